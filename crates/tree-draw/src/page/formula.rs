//! A formula as a sequence of tokens, and what each name in it refers to.

use std::collections::{BTreeSet, HashMap};

use tree_core::SymbolId;
use tree_expr::internal::{Piece, Pieces};
use tree_expr::{Arena, ExprId, Node};

/// A token of a tree expression or of a regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Token<'a> {
    /// A token that is written as it is: `0`, `ε`.
    Plain(char),
    Letter(&'a str),
    /// A repetition operator of a regular expression, written as a superscript.
    Repeat(char),
    Variable(&'a str),
    Symbol(&'a str),
    /// A constant that some product or closure replaces.
    Placeholder(&'a str),
    Open,
    Close,
    Comma,
    Plus,
    Product(&'a str),
    Closure(&'a str),
}

pub(super) type Formula<'a> = Vec<Token<'a>>;

/// Why a token is highlighted. A run of tokens with one mark is a whole subexpression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    None,
    /// The step put it there.
    New,
    /// The part that Arden's lemma repeats.
    A,
    /// The part with which Arden's lemma ends.
    B,
}

/// A formula with a mark for each token.
#[derive(Default)]
pub(super) struct Marked<'a> {
    pub(super) tokens: Formula<'a>,
    pub(super) marks: Vec<Mark>,
}

impl<'a> Marked<'a> {
    pub(super) fn push(&mut self, tokens: &[Token<'a>], mark: Mark) {
        self.tokens.extend(tokens);
        self.marks.resize(self.tokens.len(), mark);
    }

    /// The right side `A X + B` to which Arden's lemma applies. `variable` has the tokens of ` X`.
    pub(super) fn premise(a: &[Token<'a>], variable: &[Token<'a>], b: &[Token<'a>]) -> Self {
        let mut premise = Self::default();
        if super::changes::parts(a, 0..a.len()).len() > 1 {
            premise.push(&[&[Token::Open], a, &[Token::Close]].concat(), Mark::A);
        } else {
            premise.push(a, Mark::A);
        }
        premise.push(variable, Mark::None);
        premise.push(&[Token::Plus], Mark::None);
        premise.push(b, Mark::B);
        premise
    }
}

/// Turns the expressions of one arena into tokens.
pub(super) struct Tokenizer<'a> {
    arena: &'a Arena,
    placeholders: BTreeSet<SymbolId>,
}

impl<'a> Tokenizer<'a> {
    pub(super) fn new(arena: &'a Arena, roots: &[ExprId]) -> Self {
        let bound = |expr| match arena.node(expr) {
            Node::Product(_, c, _) | Node::Closure(_, c) => Some(c),
            _ => None,
        };
        Self { arena, placeholders: arena.postorder(roots).into_iter().filter_map(bound).collect() }
    }

    pub(super) fn formula(&self, expr: ExprId) -> Formula<'a> {
        let arena = self.arena;
        let name = |symbol| arena.alphabet()[symbol].name();
        let token = |piece| match piece {
            Piece::Zero => Token::Plain('0'),
            Piece::Var(variable) => Token::Variable(arena.variable_name(variable)),
            Piece::Symbol(c) if self.placeholders.contains(&c) => Token::Placeholder(name(c)),
            Piece::Symbol(symbol) => Token::Symbol(name(symbol)),
            Piece::Open => Token::Open,
            Piece::Close => Token::Close,
            Piece::Comma => Token::Comma,
            Piece::Plus => Token::Plus,
            Piece::Product(c) => Token::Product(name(c)),
            Piece::Closure(c) => Token::Closure(name(c)),
        };
        Pieces::new(arena, expr).map(token).collect()
    }
}

/// For each placeholder, closure and product, the position of the product that binds it. One name
/// can be bound twice, as in `f(x .x a, x) .x b`.
///
/// A free placeholder has no binder. Nor has one whose product contains a variable, because that
/// product also binds the free placeholders of other equations.
pub(super) fn binders(formula: &[Token<'_>]) -> Vec<Option<usize>> {
    struct Scope<'a> {
        name: &'a str,
        at: usize,
        depth: usize,
        variables: usize,
    }
    let mut binders = vec![None; formula.len()];
    let mut is_open = vec![false; formula.len()];
    let (mut scopes, mut by_name) = (Vec::<Scope<'_>>::new(), HashMap::<_, Vec<usize>>::new());
    let (mut depth, mut variables) = (1, 0);
    // The scope of a product extends leftwards, to the start of its summand.
    let tokens = formula.iter().copied().enumerate().rev().chain([(0, Token::Open)]);
    for (at, token) in tokens {
        match token {
            Token::Product(name) => {
                scopes.push(Scope { name, at, depth, variables });
                by_name.entry(name).or_default().push(at);
                binders[at] = Some(at);
            }
            Token::Placeholder(name) | Token::Closure(name) => {
                binders[at] = by_name.get(name).and_then(|products| products.last().copied());
            }
            Token::Variable(_) => variables += 1,
            Token::Close => depth += 1,
            Token::Open | Token::Comma | Token::Plus => {
                while let Some(ended) = scopes.pop_if(|scope| scope.depth == depth) {
                    by_name.entry(ended.name).or_default().pop();
                    is_open[ended.at] = ended.variables < variables;
                }
                depth -= usize::from(token == Token::Open);
            }
            _ => {}
        }
    }
    binders.into_iter().map(|binder| binder.filter(|&at| !is_open[at])).collect()
}

#[cfg(test)]
mod tests {
    use tree_eqsys::System;

    use super::*;

    /// The binder of each `x`, as a leaf or on an operator, in the first equation.
    fn binders_of_x(text: &str) -> Vec<Option<usize>> {
        let system: System = text.parse().unwrap();
        let root = system.right_side(system.variables().next().unwrap());
        let formula = Tokenizer::new(system.arena(), &[root]).formula(root);
        let is_x = |token: &Token<'_>| {
            matches!(token, Token::Placeholder("x") | Token::Closure("x") | Token::Product("x"))
        };
        let tokens = formula.iter().zip(binders(&formula));
        tokens.filter(|(token, _)| is_x(token)).map(|(_, binder)| binder).collect()
    }

    #[test]
    fn a_placeholder_belongs_to_the_nearest_enclosing_product() {
        assert_eq!(binders_of_x("L = f(x .x a, x) .x b"), [3, 3, 8, 8].map(Some));
        assert_eq!(binders_of_x("L = h(x)*x .x g(x) .x a"), [5, 5, 5, 10, 10].map(Some));
        assert_eq!(binders_of_x("L = x + x .x a"), [None, Some(3), Some(3)]);
        assert_eq!(binders_of_x("L = f(x, M) .x a  M = g(x)"), [None, None]);
    }
}
