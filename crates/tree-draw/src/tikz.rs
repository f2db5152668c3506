//! Writes a figure as TikZ, using no TikZ library.

use std::fmt::{self, Display};

use tree_expr::internal::{self, TextName};

use crate::figure::{Figure, Shape};
use crate::layout::{FONT_SIZE, Layout, Point, Rect, placed_lines};

/// TeX points per pixel, so that text is set at 10 points.
const SCALE: f64 = 10.0 / FONT_SIZE;

/// TeX cannot measure more than about 16,000 points.
const LONGEST_SIDE: f64 = 14_000.0;

/// Displays a whole LaTeX document around `body`, such as [`System::latex`](tree_eqsys::System::latex)
/// gives. pdfLaTeX compiles it, whatever characters the names hold.
pub fn latex_document(body: &dyn Display) -> impl Display {
    internal::latex_document("", body)
}

impl Figure {
    /// Displays the figure as a `tikzpicture`, which needs no TikZ library.
    pub fn tikz(&self) -> impl Display {
        let layout = self.layout();
        fmt::from_fn(move |f| layout.tikz().fmt(f))
    }

    /// Displays a whole LaTeX document, whose one page fits the figure.
    pub fn tikz_document(&self) -> impl Display {
        let layout = self.layout();
        fmt::from_fn(move |f| {
            let body = format!("\\noindent{}", layout.tikz());
            internal::latex_document(&layout.preamble(), &body).fmt(f)
        })
    }
}

impl Layout<'_> {
    fn scale(&self) -> f64 {
        SCALE.min(LONGEST_SIDE / self.width.max(self.height))
    }

    /// The preamble of a document whose one page fits the picture.
    fn preamble(&self) -> String {
        /// The extra width, in points, of a character that is printed as its code, `[U+6728]`.
        const CODE: f64 = 42.0;
        let edges = self.figure.edges.iter().flat_map(|edge| &edge.lines);
        let lines = self.figure.nodes.iter().flat_map(|node| &node.lines).chain(edges);
        let codes = lines.map(|line| line.chars().filter(|&c| c > 'ÿ').count()).max().unwrap_or(0);
        let width =
            (self.width * self.scale() + 24.0 + CODE * codes as f64).min(LONGEST_SIDE + 24.0);
        let height = self.height * self.scale() + 36.0;
        format!(
            "\\usepackage{{tikz}}\n\\geometry{{paperwidth={width:.0}pt,paperheight={height:.0}pt,margin=10pt}}\n"
        )
    }

    fn tikz(&self) -> impl Display {
        let scale = self.scale();
        // TeX's bound on lengths also applies to coordinates before they are scaled.
        let shrink = (LONGEST_SIDE / self.width.max(self.height)).min(1.0);
        let at = move |point: Point| Point::default().towards(point, shrink);
        let rect = move |f: &mut fmt::Formatter<'_>, rect: Rect, radius: f64, style: &str| {
            let (corner, radius) = (rect.corner(), radius * scale * 0.99);
            let (corner, far) = (at(corner), at(rect.far_corner()));
            writeln!(
                f,
                "\\draw[{style}, rounded corners={radius:.1}pt] ({corner}) rectangle ({far});"
            )
        };
        let text = move |f: &mut fmt::Formatter<'_>, lines: &[String], centre, style: &str| {
            for (line, place) in placed_lines(lines, centre) {
                writeln!(f, "\\node[{style}] at ({}) {{\\strut {}}};", at(place), TextName(line))?;
            }
            Ok(())
        };
        let colour = |rgb: Option<u32>| match rgb.map(u32::to_be_bytes) {
            Some([_, r, g, b]) => format!("color={{rgb,255:red,{r};green,{g};blue,{b}}}"),
            None => "black".to_owned(),
        };
        fmt::from_fn(move |f| {
            let (size, unit) = ((FONT_SIZE * scale).max(1.0), scale / shrink);
            writeln!(
                f,
                "\\begin{{tikzpicture}}[x={unit:.4}pt, y=-{unit:.4}pt, >=stealth, inner sep=0pt, font=\\fontsize{{{size:.0}}}{{{size:.0}}}\\ttfamily]"
            )?;
            self.clusters.iter().try_for_each(|&cluster| rect(f, cluster, 8.0, "gray, dashed"))?;
            for (edge, route) in self.figure.edges.iter().zip(&self.routes) {
                write!(
                    f,
                    "\\draw[{}{}] ({})",
                    if edge.has_arrow { "->, " } else { "" },
                    colour(edge.colour),
                    at(route.start)
                )?;
                if let Some(([.., end], curves)) = route.segments.split_last() {
                    curves.iter().try_for_each(|curve| {
                        let [a, b, end] = curve.map(at);
                        write!(f, " .. controls ({a}) and ({b}) .. ({end})")
                    })?;
                    write!(f, " -- ({})", at(*end))?;
                }
                f.write_str(";\n")?;
            }
            for (edge, route) in self.figure.edges.iter().zip(&self.routes) {
                text(f, &edge.lines, route.label, &format!("{}, fill=white", colour(edge.colour)))?;
            }
            for (node, &place) in self.figure.nodes.iter().zip(self.nodes.iter()) {
                let style =
                    if node.shape == Shape::Box { "gray, fill=black!7" } else { "fill=white" };
                for outline in place.borders(node.shape) {
                    rect(f, outline, outline.radius(node.shape), style)?;
                }
                text(f, &node.lines, place.centre, "black")?;
            }
            f.write_str("\\end{tikzpicture}\n")
        })
    }
}
