//! The checks that all readers share. A part of a text that can have no effect is a sign of a
//! mistake: [`Outline`] finds such parts, in whatever format they were written.

mod outline;
mod productivity;
mod report;
mod similarity;
mod symbols;

pub use outline::{Outline, Place, Vocabulary};
pub use report::{doubtful, empty, few, no_effect, note, unsupported};
pub use similarity::{is_near, is_typo, misspelled_keyword, stem, unknown_name};
