//! Printers.

mod latex;
mod layout;
mod pieces;
mod text;

pub use latex::{Latex, MathName, TextName, latex_document};
pub use pieces::{Piece, Pieces};
pub use text::{Text, Width};
