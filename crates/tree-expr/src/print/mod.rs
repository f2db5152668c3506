//! Printers.

mod latex;
mod latex_names;
mod layout;
mod pieces;
mod steps;
mod text;

pub use latex::{Latex, latex_document};
pub use latex_names::{MathName, TextName};
pub use layout::is_mostly_blank;
pub use pieces::{Piece, Pieces};
pub use steps::{Row, latex_equations, latex_steps, text_steps};
pub use text::{Text, Width};
