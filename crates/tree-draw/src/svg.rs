//! Writes a figure as SVG. A page can restyle it: lines use `currentColor`, and fills have the
//! classes `paper` and `shade`.

use std::fmt::{self, Display, Write};

use crate::figure::text::{FONT_SIZE, Face, INDEX_SIZE, Run, Span, letters};
use crate::figure::{Colour, Figure, Node, Shape};
use crate::layout::{
    Curve, HEADER, LABEL_LINE, Label, Layout, PADDING, Point, RULE_LINE, Rect, Route,
};

const INK: &str = "currentColor";
const PAPER: &str = r##"class="paper" fill="#fff""##;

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

fn paint(colour: Option<Colour>) -> String {
    colour.map_or(INK.to_owned(), |colour| colour.to_string())
}

/// The attributes that set `run` apart from plain text.
fn style(run: &Run) -> String {
    let mut style = String::from(match run.face {
        Face::Italic => r#" font-style="italic""#,
        Face::Upright => "",
        Face::Typewriter => r#" font-family="Latin Modern Mono, Consolas, Menlo, monospace""#,
    });
    if run.is_index {
        style += &format!(r#" font-size="{:.1}""#, INDEX_SIZE * FONT_SIZE);
    }
    if let Some(colour) = run.colour {
        style += &format!(r#" fill="{colour}""#);
    }
    style
}

/// Writes a line of text. `anchor` says whether its `start`, `middle` or `end` is at `place`.
fn text(f: &mut fmt::Formatter<'_>, spans: &[Span], place: Point, anchor: &str) -> fmt::Result {
    /// How far a subscript is lowered.
    const DROP: i8 = 3;
    let runs: Vec<Run> = spans.iter().flat_map(Span::runs).collect();
    if runs.is_empty() {
        return Ok(());
    }
    let Point { x, y } = place.moved(0.0, 0.28 * FONT_SIZE);
    write!(f, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}""#)?;
    if let [only] = &runs[..] {
        return writeln!(f, "{}>{}</text>", style(only), escaped(&only.text));
    }
    f.write_char('>')?;
    let mut is_lowered = false;
    for run in &runs {
        write!(f, "<tspan{}", style(run))?;
        if run.is_index != is_lowered {
            write!(f, r#" dy="{}""#, if run.is_index { DROP } else { -DROP })?;
            is_lowered = run.is_index;
        }
        write!(f, ">{}</tspan>", escaped(&run.text))?;
    }
    f.write_str("</text>\n")
}

fn line(f: &mut fmt::Formatter<'_>, route: &Route, has_arrow: bool, paint: &str) -> fmt::Result {
    const HEAD_LENGTH: f64 = 9.0;
    const HEAD_HALF_WIDTH: f64 = 3.6;
    let (Some(first), Some(&last)) = (route.curves.first(), route.curves.last()) else {
        return Ok(());
    };
    write!(f, r#"<path fill="none" stroke="{paint}" stroke-width="1.2" d="M{}"#, first.0[0])?;
    for Curve([_, a, b, end]) in &route.curves {
        write!(f, "C{a} {b} {end}")?;
    }
    f.write_str("\"/>\n")?;
    if !has_arrow {
        return Ok(());
    }
    let tip = last.0[3];
    let back = tip.direction(last.at(1.0 - (0.7 * HEAD_LENGTH / last.length()).min(1.0)));
    let (base, notch) = (tip.along(back, HEAD_LENGTH), tip.along(back, 0.7 * HEAD_LENGTH));
    let [left, right] = [90.0, -90.0].map(|angle| base.along(back.turned(angle), HEAD_HALF_WIDTH));
    writeln!(f, r#"<polygon points="{tip} {left} {notch} {right}" fill="{paint}"/>"#)
}

fn label(f: &mut fmt::Formatter<'_>, lines: &[String], label: &Label) -> fmt::Result {
    if label.is_opaque {
        rect(f, label.place, 3.0, PAPER)?;
    }
    let mut place = label.place.centre.moved(0.0, (LABEL_LINE - label.place.height) / 2.0);
    for line in lines {
        text(f, &letters(line), place, "middle")?;
        place.y += LABEL_LINE;
    }
    Ok(())
}

fn node(f: &mut fmt::Formatter<'_>, node: &Node, place: Rect) -> fmt::Result {
    let (name, paint) = (std::slice::from_ref(&node.label), paint(node.colour));
    let style = match node.shape {
        Shape::Box => r##"class="shade" fill="#eee" stroke="#888""##.to_owned(),
        _ => format!(r#"{PAPER} stroke="{paint}" stroke-width="1.2""#),
    };
    let mut inside = place;
    for border in place.borders(node.shape) {
        rect(f, border, border.radius(node.shape), &style)?;
        inside = border;
    }
    match node.shape {
        Shape::Start => Ok(()),
        Shape::Rules { .. } => {
            let top = inside.centre.moved(0.0, (HEADER - inside.height) / 2.0);
            let tint = format!(r#"fill="{paint}" fill-opacity="0.14""#);
            rect(f, Rect::sized(inside.width, HEADER).at(top), 3.0, &tint)?;
            text(f, name, top, "middle")?;
            let (left, right) = node.columns();
            let mut joint = top.moved((left - right) / 2.0, (HEADER + PADDING + RULE_LINE) / 2.0);
            for rule in &node.rules {
                // The gap keeps a slanted letter off the bracket.
                text(f, &rule.symbols, joint.moved(-1.0, 0.0), "end")?;
                text(f, &rule.children, joint.moved(1.0, 0.0), "start")?;
                joint.y += RULE_LINE;
            }
            Ok(())
        }
        _ => text(f, name, place.centre, "middle"),
    }
}

impl Figure {
    /// Displays the figure as an SVG file, which can also stand inside HTML.
    pub fn svg(&self) -> impl Display {
        let layout = self.layout();
        fmt::from_fn(move |f| layout.write_svg(f))
    }
}

impl Layout<'_> {
    pub(crate) fn write_svg(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rect { width, height, .. } = self.frame;
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="Latin Modern Roman, Latin Modern Math, Times New Roman, Times, Liberation Serif, serif" font-size="{FONT_SIZE}" fill="{INK}" xml:space="preserve">"#
        )?;
        writeln!(f, r#"<rect width="100%" height="100%" {PAPER}/>"#)?;
        for &cluster in &self.clusters {
            rect(f, cluster, 8.0, r##"fill="none" stroke="#888" stroke-dasharray="5 3""##)?;
        }
        for (edge, route) in self.figure.edges.iter().zip(&self.routes) {
            line(f, route, edge.has_arrow, &paint(edge.colour))?;
        }
        for (one, &place) in self.figure.nodes.iter().zip(self.nodes.iter()) {
            node(f, one, place)?;
        }
        for (edge, placed) in self.figure.edges.iter().zip(&self.labels) {
            if let Some(placed) = placed {
                label(f, &edge.lines, placed)?;
            }
        }
        if let Some((note, centre)) = self.note {
            text(f, &[Span::Sign(note)], centre, "middle")?;
        }
        f.write_str("</svg>\n")
    }
}
