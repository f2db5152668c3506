//! The syntax tree of a regular expression as it is written, for a picture.

use std::fmt;

use tree_automata::ReadOptions;

use super::assertion::Assertion;
use super::lexer::{Dialect, Times};
use super::parser::Node;
use super::{equation_lines, parse};
use crate::read::builder::NfaBuilder;
use crate::regex::spelling::write_class;
use crate::{CharSet, WordFormat};

/// What a node of a syntax tree shows.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyntaxLabel {
    /// A letter or a class, as it is written.
    Letters(String),
    /// The empty word or the empty language.
    Constant(&'static str),
    /// An operator.
    Operator(&'static str),
    /// A counted repeat, such as `{2,3}`.
    Count(String),
}

/// The nodes of a syntax tree in preorder, each with the index of its parent.
#[doc(hidden)]
pub type SyntaxTree = Vec<(Option<usize>, SyntaxLabel)>;

fn repeat(times: Times) -> SyntaxLabel {
    match (times.min, times.max) {
        (0, None) => SyntaxLabel::Operator("∗"),
        (1, None) => SyntaxLabel::Operator("+"),
        (0, Some(1)) => SyntaxLabel::Operator("?"),
        (min, None) => SyntaxLabel::Count(format!("{{{min},}}")),
        (min, Some(max)) if min == max => SyntaxLabel::Count(format!("{{{min}}}")),
        (min, Some(max)) => SyntaxLabel::Count(format!("{{{min},{max}}}")),
    }
}

fn anchor(assertion: Assertion) -> &'static str {
    match assertion {
        Assertion::Start => "^",
        Assertion::LineStart => "(?m:^)",
        Assertion::End => "\\Z",
        Assertion::EndOfLastLine => "$",
        Assertion::LineEnd => "(?m:$)",
        Assertion::Boundary => "\\b",
        Assertion::NoBoundary => "\\B",
    }
}

/// The syntax tree of `text`, if that is one expression. Flags have no node: with them, each class
/// shows the characters that it matches.
#[doc(hidden)]
pub fn syntax_tree(text: &str, format: WordFormat) -> Option<SyntaxTree> {
    let (dialect, union) = match format {
        WordFormat::Re => (Dialect::Re, "|"),
        WordFormat::Regex => (Dialect::Regex, "|"),
        WordFormat::Textbook if equation_lines(text).is_none() => (Dialect::Textbook(None), "+"),
        _ => return None,
    };
    let has_flags = dialect.is_pattern()
        && text.split("(?").skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_lowercase()));
    let tree = parse(text, dialect, &mut NfaBuilder::new(&ReadOptions::default())).ok()?;
    let (mut nodes, mut stack) = (Vec::new(), vec![(None, tree.root)]);
    while let Some((parent, id)) = stack.pop() {
        let (label, children) = match &tree.nodes[id] {
            Node::Class(class, _)
                if has_flags
                    && let set = class.characters(&CharSet::all())
                    && set.len() > 1 =>
            {
                let class = fmt::from_fn(|f| write_class(f, &set)).to_string();
                (SyntaxLabel::Letters(class), &[][..])
            }
            &Node::Assertion(assertion) => {
                (SyntaxLabel::Letters(anchor(assertion).into()), &[][..])
            }
            Node::Class(_, span) => match &text[span.range()] {
                "∅" | "[]" => (SyntaxLabel::Constant("∅"), &[][..]),
                " " => (SyntaxLabel::Letters("␣".to_owned()), &[][..]),
                letters => (SyntaxLabel::Letters(letters.to_owned()), &[][..]),
            },
            Node::Concat(factors) if factors.is_empty() => (SyntaxLabel::Constant("ε"), &[][..]),
            Node::Concat(factors) => (SyntaxLabel::Operator("·"), &factors[..]),
            Node::Union(branches) => (SyntaxLabel::Operator(union), &branches[..]),
            Node::Repeat(operand, times) => (repeat(*times), std::slice::from_ref(operand)),
            Node::Variable(..) => return None,
        };
        stack.extend(children.iter().rev().map(|&child| (Some(nodes.len()), child)));
        nodes.push((parent, label));
    }
    Some(nodes)
}

impl crate::Regex {
    /// The syntax tree of its text. Check its [`size`](Self::size) first.
    #[doc(hidden)]
    pub fn syntax_tree(&self) -> SyntaxTree {
        let is_textbook = self.syntax == crate::Syntax::Textbook;
        let format = if is_textbook { WordFormat::Textbook } else { WordFormat::Regex };
        let text = self.to_string();
        syntax_tree(&text, format).unwrap_or_else(|| vec![(None, SyntaxLabel::Letters(text))])
    }
}
