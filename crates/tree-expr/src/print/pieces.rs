//! An expression as a sequence of tokens. Each notation decides how to write a token.

use tree_core::SymbolId;

use crate::{Arena, ExprId, Node, VarId};

/// A token of a written expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Piece {
    Zero,
    Var(VarId),
    Symbol(SymbolId),
    Open,
    Close,
    Comma,
    Plus,
    Product(SymbolId),
    Closure(SymbolId),
}

/// How tightly a node binds. An operand needs brackets if it binds less tightly than its position
/// requires.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Sum,
    Product,
    Closure,
}

impl Precedence {
    pub(super) fn of(node: Node<'_>) -> Self {
        match node {
            Node::Sum(..) => Self::Sum,
            Node::Product(..) => Self::Product,
            _ => Self::Closure,
        }
    }
}

enum Todo {
    Piece(Piece),
    Expr(ExprId, Precedence),
}

/// Streams the pieces of an expression, left to right, in memory proportional to its depth.
pub struct Pieces<'a> {
    arena: &'a Arena,
    stack: Vec<Todo>,
}

impl<'a> Pieces<'a> {
    /// The pieces of `expr`.
    pub fn new(arena: &'a Arena, expr: ExprId) -> Self {
        Self { arena, stack: vec![Todo::Expr(expr, Precedence::Sum)] }
    }
}

impl Iterator for Pieces<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        loop {
            let (expr, place) = match self.stack.pop()? {
                Todo::Piece(piece) => return Some(piece),
                Todo::Expr(expr, place) => (expr, place),
            };
            let node = self.arena.node(expr);
            if Precedence::of(node) < place {
                self.stack.extend([Todo::Piece(Piece::Close), Todo::Expr(expr, Precedence::Sum)]);
                return Some(Piece::Open);
            }
            match node {
                Node::Zero => return Some(Piece::Zero),
                Node::Var(variable) => return Some(Piece::Var(variable)),
                Node::Apply(symbol, children) => {
                    if !children.is_empty() {
                        self.stack.push(Todo::Piece(Piece::Close));
                    }
                    for (position, &child) in children.iter().enumerate().rev() {
                        let before = if position == 0 { Piece::Open } else { Piece::Comma };
                        self.stack
                            .extend([Todo::Expr(child, Precedence::Sum), Todo::Piece(before)]);
                    }
                    return Some(Piece::Symbol(symbol));
                }
                Node::Sum(left, right) => self.stack.extend([
                    Todo::Expr(right, Precedence::Product),
                    Todo::Piece(Piece::Plus),
                    Todo::Expr(left, Precedence::Sum),
                ]),
                Node::Product(left, c, right) => self.stack.extend([
                    Todo::Expr(right, Precedence::Closure),
                    Todo::Piece(Piece::Product(c)),
                    Todo::Expr(left, Precedence::Product),
                ]),
                Node::Closure(body, c) => self.stack.extend([
                    Todo::Piece(Piece::Closure(c)),
                    Todo::Expr(body, Precedence::Closure),
                ]),
            }
        }
    }
}
