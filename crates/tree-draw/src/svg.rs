//! Writes a figure as SVG. A page can restyle it: lines use `currentColor`, and fills have the
//! classes `paper` and `shade`.

use std::fmt::{self, Display, Write};

use crate::figure::{Figure, Shape};
use crate::layout::{FONT_SIZE, Layout, Point, Rect, Route, placed_lines};

/// Escapes text for XML and HTML, in an element or in a quoted attribute.
pub(crate) fn escaped(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        text.chars().try_for_each(|c| match c {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            _ if c.is_control() && c != '\n' => write!(f, "{}", c.escape_default()),
            _ => f.write_char(c),
        })
    })
}

impl Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

fn rect(f: &mut fmt::Formatter<'_>, rect: Rect, radius: f64, attributes: &str) -> fmt::Result {
    let (Point { x, y }, Rect { width, height, .. }) = (rect.corner(), rect);
    writeln!(
        f,
        r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{radius:.1}" {attributes}/>"#
    )
}

fn text(f: &mut fmt::Formatter<'_>, lines: &[String], centre: Point, colour: &str) -> fmt::Result {
    for (line, Point { x, y }) in placed_lines(lines, centre) {
        let (y, line) = (y + 0.33 * FONT_SIZE, escaped(line));
        writeln!(f, r#"<text x="{x:.1}" y="{y:.1}" fill="{colour}">{line}</text>"#)?;
    }
    Ok(())
}

fn arrowhead(f: &mut fmt::Formatter<'_>, route: &Route, colour: &str) -> fmt::Result {
    const LENGTH: f64 = 9.0;
    let Some(&[before, _, tip]) = route.segments.last() else { return Ok(()) };
    let base = tip.towards(before, LENGTH / tip.distance(before).max(0.1));
    let (dx, dy) = (0.4 * (tip.y - base.y), 0.4 * (base.x - tip.x));
    let (left, right) = (base.moved(dx, dy), base.moved(-dx, -dy));
    writeln!(f, r#"<polygon points="{tip} {left} {right}" fill="{colour}"/>"#)
}

impl Figure {
    /// Displays the figure as an SVG file, which can also stand inside HTML.
    pub fn svg(&self) -> impl Display {
        let layout = self.layout();
        fmt::from_fn(move |f| layout.svg().fmt(f))
    }
}

impl Layout<'_> {
    fn svg(&self) -> impl Display {
        const INK: &str = "currentColor";
        const PAPER: &str = r##"class="paper" fill="#fff""##;
        let Self { figure, width, height, .. } = self;
        fmt::from_fn(move |f| {
            writeln!(
                f,
                r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="{FONT_SIZE}" text-anchor="middle" xml:space="preserve">"#
            )?;
            writeln!(f, r#"<rect width="100%" height="100%" {PAPER}/>"#)?;
            for &cluster in &self.clusters {
                rect(f, cluster, 8.0, r##"fill="none" stroke="#888" stroke-dasharray="5 3""##)?;
            }
            let colour = |rgb: Option<u32>| rgb.map_or(INK.into(), |rgb| format!("#{rgb:06x}"));
            for (edge, route) in figure.edges.iter().zip(&self.routes) {
                write!(
                    f,
                    r#"<path fill="none" stroke="{}" stroke-width="1.2" d="M{}"#,
                    colour(edge.colour),
                    route.start
                )?;
                route.segments.iter().try_for_each(|[a, b, end]| write!(f, "C{a} {b} {end}"))?;
                f.write_str("\"/>\n")?;
                if edge.has_arrow {
                    arrowhead(f, route, &colour(edge.colour))?;
                }
            }
            for (edge, route) in
                figure.edges.iter().zip(&self.routes).filter(|(edge, _)| !edge.lines.is_empty())
            {
                rect(f, Rect::around(&edge.lines).at(route.label), 3.0, PAPER)?;
                text(f, &edge.lines, route.label, &colour(edge.colour))?;
            }
            let border = format!(r#"{PAPER} stroke="{INK}" stroke-width="1.3""#);
            for (node, &place) in figure.nodes.iter().zip(self.nodes.iter()) {
                let shaded = r##"class="shade" fill="#eee" stroke="#888""##;
                let style = if node.shape == Shape::Box { shaded } else { &border };
                for outline in place.borders(node.shape) {
                    rect(f, outline, outline.radius(node.shape), style)?;
                }
                text(f, &node.lines, place.centre, INK)?;
            }
            f.write_str("</svg>\n")
        })
    }
}
