//! The trees of an automaton: membership, a smallest one, and listing, counting and sampling.
//!
//! All but membership work on a [`graph`] of the binarised rules, and build their trees
//! in a [`store`]. Listing, by size or [`best`] first, takes the graph as it is. The [`census`] needs one that is
//! [`unambiguous`].

mod ambiguity;
pub(crate) mod best;
pub(crate) mod bounded;
mod census;
mod graph;
mod listing;
mod matcher;
mod run;
mod shared;
pub(crate) mod shared_builder;
mod store;
mod subsets;
mod top_down;
mod unambiguous;
mod witness;

pub use census::{Census, Count, Height};
pub use listing::Trees;
pub use matcher::Matcher;
pub use run::Run;
pub use shared::SharedTerm;
