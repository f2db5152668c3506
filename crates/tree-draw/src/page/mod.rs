//! One self-contained page: the answer first, and then the solver's own steps.

mod changes;
mod formula;
mod mathml;
mod skeleton;
mod steps;
mod tree_steps;
mod trees;
mod words;

pub use tree_steps::stated_system;
pub use trees::Page;
pub use words::WordPage;
