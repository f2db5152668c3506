//! The expression syntax.

use std::fmt;

use tree_core::Size;
use tree_core::internal::Quoted;

use super::{Piece, Pieces, layout};
use crate::{Arena, ExprId, VarId};

/// The length of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Width {
    /// Everything on one line.
    #[default]
    Unlimited,
    /// Break and indent lines to fit this many columns, where the names allow it.
    Columns(usize),
}

/// A layout is built in memory, so an expression larger than this is streamed on one line.
const LARGEST_LAYOUT: Size = Size(100_000);

/// Displays an expression in the syntax that the parser reads back. See [`Arena::text`].
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    arena: &'a Arena,
    expr: ExprId,
    variable: Option<&'a str>,
    width: Width,
}

impl Arena {
    /// Displays `expr` as text, on one line unless [`Text::width`] is set.
    pub fn text(&self, expr: ExprId) -> Text<'_> {
        Text { arena: self, expr: self.own(expr), variable: None, width: Width::Unlimited }
    }

    /// Displays `variable = expr` as text.
    pub fn equation_text(&self, variable: VarId, expr: ExprId) -> Text<'_> {
        self.text(expr).named(self.variable_name(variable))
    }
}

impl<'a> Text<'a> {
    /// Lays the text out at a width. An expression of over 100,000 nodes stays on one line.
    #[must_use]
    pub fn width(self, width: Width) -> Self {
        Self { width, ..self }
    }

    /// Puts `name = ` in front.
    #[doc(hidden)]
    #[must_use]
    pub fn named(self, name: &'a str) -> Self {
        Self { variable: Some(name), ..self }
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { arena, expr, variable, width } = *self;
        if let Width::Columns(columns) = width
            && arena.size(expr) <= LARGEST_LAYOUT
        {
            return layout::write(arena, variable, expr, columns, f);
        }
        if let Some(name) = variable {
            write!(f, "{} = ", Quoted(name))?;
        }
        let alphabet = arena.alphabet();
        Pieces::new(arena, expr).try_for_each(|piece| match piece {
            Piece::Zero => f.write_str("0"),
            Piece::Var(variable) => Quoted(arena.variable_name(variable)).fmt(f),
            Piece::Symbol(symbol) => alphabet[symbol].fmt(f),
            Piece::Open => f.write_str("("),
            Piece::Close => f.write_str(")"),
            Piece::Comma => f.write_str(", "),
            Piece::Plus => f.write_str(" + "),
            Piece::Product(c) => write!(f, " .{} ", alphabet[c]),
            Piece::Closure(c) => write!(f, "*{}", alphabet[c]),
        })
    }
}
