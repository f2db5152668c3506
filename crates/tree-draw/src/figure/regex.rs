//! The syntax tree of a regular expression.

use tree_words::{Regex, SyntaxLabel, SyntaxTree};

use super::text::{Span, visible};
use super::{Figure, Flow, NodeId, Shape};

impl Figure {
    /// The syntax tree of a regular expression, with the operators of its syntax. Check
    /// [`Regex::size`] first.
    #[doc(hidden)]
    pub fn of_regex(regex: &Regex) -> Self {
        Self::of_syntax_tree(regex.syntax_tree())
    }

    /// As [`of_regex`](Self::of_regex), for an expression as it was typed.
    #[doc(hidden)]
    pub fn of_syntax_tree(tree: SyntaxTree) -> Self {
        let mut figure = Self { flow: Flow::Trees, ..Self::default() };
        for (parent, label) in tree {
            let (label, shape) = match label {
                SyntaxLabel::Letters(text) => (Span::Letter(visible(&text)), Shape::Bare),
                SyntaxLabel::Constant(sign) => (Span::Sign(sign), Shape::Bare),
                SyntaxLabel::Operator(sign) => (Span::Sign(sign), Shape::Box),
                SyntaxLabel::Count(text) => (Span::Letter(text), Shape::Box),
            };
            let node = figure.labelled(label, shape);
            if let Some(parent) = parent {
                figure.edge(NodeId::new(parent), node, false);
            }
        }
        figure
    }
}
