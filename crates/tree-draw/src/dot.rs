//! Writes a figure in DOT, Graphviz's language.

use std::fmt::{self, Display, Write};

use tree_words::ArrowStyle;

use crate::figure::text::{Span, plain};
use crate::figure::{Figure, Flow, Node, Shape};
use crate::svg::escaped;

/// Text as a quoted label. Graphviz reads entities and backslash escapes even there.
fn label(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('"')?;
        text.chars().try_for_each(|c| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            '&' => f.write_str("&amp;"),
            _ => f.write_char(c),
        })?;
        f.write_char('"')
    })
}

/// Text inside an HTML-like label, in which Graphviz still reads backslash escapes.
fn html(spans: &[Span]) -> String {
    let mut html = String::new();
    for span in spans {
        let text = escaped(&plain(std::slice::from_ref(span))).to_string().replace('\\', "\\\\");
        // Graphviz refuses an element with no text.
        let text = if text.is_empty() { "&quot;&quot;".to_owned() } else { text };
        match span {
            Span::Variable(_, Some(colour)) => {
                html += &format!("<font color=\"{colour}\">{text}</font>");
            }
            Span::Symbol(_) => html += &format!("<b>{text}</b>"),
            _ => html += &text,
        }
    }
    html
}

/// The attributes of a state's box: a table with its name above its rules.
fn rules(node: &Node, is_final: bool) -> impl Display {
    fmt::from_fn(move |f| {
        let colour = node.colour.map_or("#000000".to_owned(), |colour| colour.to_string());
        let borders = 1 + u8::from(is_final);
        writeln!(f, "shape=box, margin=0, color=\"{colour}\", peripheries={borders}, label=<")?;
        f.write_str("    <table border=\"0\" cellspacing=\"0\" cellpadding=\"3\">\n")?;
        let name = html(std::slice::from_ref(&node.label));
        writeln!(f, "    <tr><td bgcolor=\"{colour}24\">{name}</td></tr>")?;
        for rule in &node.rules {
            let (symbols, children) = (html(&rule.symbols), html(&rule.children));
            writeln!(f, "    <tr><td align=\"left\">{symbols}{children}</td></tr>")?;
        }
        f.write_str("    </table>>")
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
                    Shape::Rules { is_final } => {
                        writeln!(f, "  n{} [{}];", id.index(), rules(node, is_final))?;
                        continue;
                    }
                    Shape::Round => "shape=ellipse",
                    Shape::DoubleRound => "shape=ellipse, peripheries=2",
                    Shape::Box => "shape=box, style=filled, fillcolor=\"#eeeeee\"",
                    Shape::Bare | Shape::Start => "shape=none",
                };
                let text = plain(std::slice::from_ref(&node.label));
                writeln!(f, "  n{} [label={}, {shape}];", id.index(), label(&text))?;
            }
            for (number, members) in self.clusters.iter().enumerate() {
                write!(f, "  subgraph cluster_{number} {{ style=\"rounded,dashed\";")?;
                members.iter().try_for_each(|member| write!(f, " n{};", member.index()))?;
                f.write_str(" }\n")?;
            }
            for edge in &self.edges {
                let mut attributes = Vec::new();
                if !edge.has_arrow {
                    attributes.push("arrowhead=none".to_owned());
                }
                if let Some(colour) = edge.colour {
                    attributes.push(format!("color=\"{colour}\""));
                }
                let (from, to) = (edge.from.index(), edge.to.index());
                writeln!(f, "  n{from} -> n{to} [{}];", attributes.join(", "))?;
            }
            if let Some(note) = self.note {
                writeln!(f, "  label=\"{note}\";")?;
            }
            f.write_str("}\n")
        })
    }
}
