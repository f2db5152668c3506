//! From tokens to the tree of an expression.

use tree_automata::StateId;
use tree_core::internal::IdVec;
use tree_core::{Diagnostic, Span};

use super::assertion::Assertion;
use super::class::Class;
use super::lexer::{Lexer, Times, Token};
use crate::read::builder::NfaBuilder;

tree_core::define_id! {
    pub(super) struct NodeId;
}

pub(super) enum Node {
    Class(Class, Span),
    Assertion(Assertion),
    Variable(StateId, Span),
    /// With no factor, it is the empty word.
    Concat(Vec<NodeId>),
    Union(Vec<NodeId>),
    Repeat(NodeId, Times),
}

/// The nodes, children first.
pub(super) struct Tree {
    pub(super) nodes: IdVec<NodeId, Node>,
    pub(super) root: NodeId,
}

/// The whole expression, or brackets that are still open.
#[derive(Default)]
struct Group {
    bracket: Span,
    branches: Vec<NodeId>,
    factors: Vec<NodeId>,
}

impl Group {
    fn end_branch(&mut self, nodes: &mut IdVec<NodeId, Node>) {
        let factors = std::mem::take(&mut self.factors);
        self.branches.push(match factors[..] {
            [only] => only,
            _ => nodes.push_and_get_key(Node::Concat(factors)),
        });
    }

    fn end(mut self, nodes: &mut IdVec<NodeId, Node>) -> NodeId {
        self.end_branch(nodes);
        match self.branches[..] {
            [only] => only,
            _ => nodes.push_and_get_key(Node::Union(self.branches)),
        }
    }
}

impl Tree {
    pub(super) fn parse(
        mut lexer: Lexer<'_>,
        builder: &mut NfaBuilder<'_>,
    ) -> Result<Self, Diagnostic> {
        let is_regex = lexer.dialect.is_pattern();
        let (mut nodes, mut group, mut outer) = (IdVec::new(), Group::default(), Vec::new());
        let mut was_repeat = false;
        loop {
            let token = lexer.next(builder)?;
            let is_needed = match token {
                Some(Token::Union) | None => true,
                Some(Token::Close) => !group.branches.is_empty(),
                _ => false,
            };
            if is_needed && group.factors.is_empty() && !is_regex {
                return Err(Diagnostic::new("an operand is missing here")
                    .at(lexer.span(), "")
                    .with_help(
                        "in the textbook syntax `+` is a choice, and the empty word is `ε`",
                    ));
            }
            let follows_repeat =
                std::mem::replace(&mut was_repeat, matches!(token, Some(Token::Repeat(_))));
            let node = match token {
                None if outer.is_empty() => {
                    let root = group.end(&mut nodes);
                    return Ok(Self { nodes, root });
                }
                None => {
                    return Err(Diagnostic::new("this `(` is never closed").at(group.bracket, ""));
                }
                Some(Token::Open) => {
                    let inner = Group { bracket: lexer.span(), ..Group::default() };
                    outer.push(std::mem::replace(&mut group, inner));
                    continue;
                }
                Some(Token::Close) => {
                    let parent = outer.pop().ok_or_else(|| lexer.about("closes no bracket"))?;
                    let inner = std::mem::replace(&mut group, parent).end(&mut nodes);
                    group.factors.push(inner);
                    continue;
                }
                Some(Token::Union) => {
                    group.end_branch(&mut nodes);
                    continue;
                }
                Some(Token::Repeat(_)) if follows_repeat && is_regex => {
                    let help = "engines disagree on what that means; use brackets, as in `(a+)?`";
                    return Err(lexer.about("is a second repeat in a row").with_help(help));
                }
                Some(Token::Repeat(times)) => {
                    let nothing = || lexer.about("has nothing before it to repeat");
                    Node::Repeat(group.factors.pop().ok_or_else(nothing)?, times)
                }
                Some(Token::Class(class)) => Node::Class(class, lexer.span()),
                Some(Token::Assertion(assertion)) => Node::Assertion(assertion),
                Some(Token::Variable(state)) => Node::Variable(state, lexer.span()),
                Some(Token::Epsilon) => Node::Concat(Vec::new()),
            };
            group.factors.push(nodes.push_and_get_key(node));
        }
    }

    pub(super) fn classes(&self) -> impl Iterator<Item = (&Class, Span)> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Class(class, span) => Some((class, *span)),
            _ => None,
        })
    }

    /// The place of the first class that depends on the alphabet.
    pub(super) fn open_class(&self) -> Option<Span> {
        self.classes().find(|(class, _)| class.is_open()).map(|(_, span)| span)
    }

    pub(super) fn has_assertions(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Assertion(_)))
    }

    /// The size with the counted repeats written out, where a class has its `class_size`. Saturates.
    pub(super) fn expanded_size(&self, class_size: impl Fn(&Class) -> u64) -> u64 {
        let mut sizes: IdVec<NodeId, u64> = IdVec::new();
        for node in &self.nodes {
            let size = match node {
                Node::Class(class, _) => class_size(class),
                Node::Assertion(_) | Node::Variable(..) => 1,
                Node::Concat(parts) | Node::Union(parts) => {
                    parts.iter().fold(0, |sum, &part| sizes[part].saturating_add(sum))
                }
                &Node::Repeat(body, Times { min, max }) => {
                    sizes[body].saturating_mul(max.unwrap_or(min).max(1))
                }
            };
            sizes.push(size.max(1));
        }
        sizes[self.root]
    }
}
