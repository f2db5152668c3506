//! Rational tree expressions: an arena, a parser, printers, a simplifier, and their meaning.
//!
//! | Text | Meaning |
//! | --- | --- |
//! | `0` | no tree |
//! | `f(E, F)` | the trees with root `f` and children from `E` and `F` |
//! | `E + F` | union |
//! | `E .c F` | the *c*-product: each leaf `c` of a tree of `E` becomes a tree of `F` |
//! | `E*c` | the *c*-closure: the product repeated any number of times |
//!
//! An [`Expression`] is one expression that owns its nodes: parse it, or build it from smaller ones,
//! and take it apart with [`Expression::fold`]. To work on many that share nodes, or on expressions
//! with variables, use an [`Arena`].
//!
//! ```
//! use tree_expr::Expression;
//!
//! let numbers: Expression = "zero + succ(succ(n)*n .n zero)".parse()?;
//! assert_eq!(numbers.language_up_to(3).to_string(), "{zero, succ(zero), succ(succ(zero))}");
//! assert_eq!(numbers.simplify().to_string(), "succ(n)*n .n zero");
//! # Ok::<(), tree_core::Diagnostic>(())
//! ```
//!
//! Nothing here recurses on an expression's depth.
//!
//! # Features
//!
//! `serde` gives [`Expression`] a versioned, validated wire format that keeps shared nodes shared.

mod arena;
mod closedness;
mod document;
mod expression;
mod fold;
mod id;
mod meaning;
mod parser;
mod print;
mod simplify;
mod store;
mod transform;
#[cfg(feature = "serde")]
mod wire;

pub use arena::{Arena, Node};
pub use closedness::{Closedness, Operator};
pub use document::Document;
pub use expression::Expression;
pub use fold::Layer;
pub use id::{ExprId, VarId};
pub use meaning::Assignment;
pub use print::{Latex, Text, Width};
pub use simplify::Rewrite;

/// Helpers shared by kleene's crates. Nothing here is public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::document::Places;
    pub use crate::print::{
        MathName, Piece, Pieces, Row, TextName, is_mostly_blank, latex_document, latex_equations,
        latex_steps, text_steps,
    };
    #[cfg(feature = "serde")]
    pub use crate::wire::{NodeTable, WireNode};
}
