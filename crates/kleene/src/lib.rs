//! Short, checked rational expressions for tree automata, and a toolkit for regular tree languages.
//!
//! ```
//! use kleene::{Language, SolveOptions};
//!
//! let lists: Language = "Final States l  Transitions nil -> l  a -> x  cons(x, l) -> l".parse()?;
//! let result = lists.expression(&SolveOptions::default().verify(true))?;
//! assert_eq!(result.to_string(), "cons(a, y)*y .y nil");
//! # Ok::<(), kleene::Error>(())
//! ```
//!
//! Start from [`Language`]. It reads any [`Format`], and has every operation of the `kleene` command
//! as a method. The layers below it are re-exported, and each can be imported alone.
//!
//! | Crate | Holds |
//! | --- | --- |
//! | [`tree_core`] | symbols, trees, finite languages, limits |
//! | [`tree_expr`] | expressions: the arena, the parser, printers, the simplifier |
//! | [`tree_eqsys`] | equation systems, Arden's lemma, both solvers, steps |
//! | [`tree_automata`] | automata, their formats and operations, the conversions |
//! | [`tree_words`] | words as unary trees: their formats, and regular expressions |
//! | `tree_draw` | pictures and the page, with the feature `draw` |
//!
//! # Features
//!
//! - `cli` (default) builds the `kleene` command, and turns on the others. A library user will
//!   want `default-features = false`.
//! - `draw` gives pictures and the page.
//! - `rayon` uses several threads. Results do not depend on it.
//! - `serde` reads JSON, and makes the types serializable.

mod decode;
mod description;
mod error;
mod format;
mod language;
mod notation;
#[cfg(feature = "draw")]
mod pictures;
mod resolution;
mod source;
mod tree;

pub use decode::decode;
pub use description::*;
pub use error::{Error, ErrorKind};
pub use format::Format;
pub use language::*;
pub use notation::Notation;
#[cfg(feature = "draw")]
pub use pictures::{DrawError, DrawOptions, PageOptions, Subject};
pub use resolution::*;
pub use source::Source;
pub use tree::Tree;
pub use tree_automata::{
    self, Automaton, Construction, Conversion, Difference, ReadOptions, Weight, Weighting,
    WriteError, WriteOptions, Written,
};
pub use tree_core::{
    self, Diagnostic, DiagnosticKind, Limit, LimitError, Limits, Monitor, Parsed, ReadError,
    Setting, Size, Span, Term,
};
#[cfg(feature = "draw")]
pub use tree_draw::{self, Figure};
pub use tree_eqsys::{self, Effort, Form, Method, Options, Solution, SolveError, System};
pub use tree_expr::{self, Expression};
pub use tree_words::{self, FirstLetter, Regex, RegexOptions, Syntax, WordAutomaton};

/// The Rust in the manual is tested with the crate's own examples.
#[cfg(all(doctest, feature = "draw"))]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
