//! Systems and steps as text and as LaTeX.

mod aligned;
mod latex;
mod phrase;
mod text;
mod wrap;

pub use phrase::Phrase;
pub(crate) use wrap::{Lines, Spelling, Syntax};
