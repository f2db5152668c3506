//! Writes a figure in DOT, Graphviz's language.

use std::fmt::{self, Display, Write};

use tree_words::ArrowStyle;

use crate::figure::{Figure, Flow, Shape};

/// Lines of text as a quoted label. Graphviz reads entities and backslash escapes even there.
fn label(lines: &[String]) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('"')?;
        for (number, line) in lines.iter().enumerate() {
            f.write_str(if number == 0 { "" } else { "\\n" })?;
            line.chars().try_for_each(|c| match c {
                '"' | '\\' => write!(f, "\\{c}"),
                '&' => f.write_str("&amp;"),
                _ => f.write_char(c),
            })?;
        }
        f.write_char('"')
    })
}

impl Figure {
    /// Displays the figure in Graphviz's language.
    pub fn dot(&self) -> impl Display {
        fmt::from_fn(move |f| {
            if let Some(words) = &self.words {
                return f.write_str(&words.dot(ArrowStyle::Merged));
            }
            f.write_str("digraph {\n")?;
            f.write_str(match self.flow {
                Flow::Up => "  rankdir=BT;\n",
                Flow::Down => "",
                Flow::Right => "  rankdir=LR;\n",
                Flow::Trees => "  ordering=out;\n  ranksep=0.3;\n",
            })?;
            f.write_str("  node [fontname=\"monospace\", width=0.3, height=0.3, margin=0.06];\n")?;
            f.write_str("  edge [fontname=\"monospace\", fontsize=11];\n")?;
            for (id, node) in self.nodes.iter_enumerated() {
                let shape = match node.shape {
                    Shape::Round => "shape=ellipse",
                    Shape::DoubleRound => "shape=ellipse, peripheries=2",
                    Shape::Box => "shape=box, style=filled, fillcolor=\"#eeeeee\"",
                    Shape::Bare | Shape::Start => "shape=none",
                };
                writeln!(f, "  n{} [label={}, {shape}];", id.index(), label(&node.lines))?;
            }
            for (number, members) in self.clusters.iter().enumerate() {
                write!(f, "  subgraph cluster_{number} {{ style=\"rounded,dashed\";")?;
                members.iter().try_for_each(|member| write!(f, " n{};", member.index()))?;
                f.write_str(" }\n")?;
            }
            for edge in &self.edges {
                let mut attributes = Vec::new();
                if !edge.lines.is_empty() {
                    attributes.push(format!("label={}", label(&edge.lines)));
                }
                if !edge.has_arrow {
                    attributes.push("arrowhead=none".to_owned());
                }
                if let Some(rgb) = edge.colour {
                    attributes.push(format!("color=\"#{rgb:06x}\", fontcolor=\"#{rgb:06x}\""));
                }
                let (from, to) = (edge.from.index(), edge.to.index());
                writeln!(f, "  n{from} -> n{to} [{}];", attributes.join(", "))?;
            }
            f.write_str("}\n")
        })
    }
}
