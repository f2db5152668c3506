//! One self-contained page: the answer first, and then the solver's own steps.

mod formula;
mod mathml;
mod skeleton;
mod steps;
mod trees;
mod words;

pub use trees::Page;
pub use words::WordPage;
