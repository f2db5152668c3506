//! What the readers share, in this crate and in the crates above it. Nothing here is public API.

mod annotations;
mod builder;
mod checks;
pub mod checksum;
pub(super) mod declarations;
mod epsilons;
pub(super) mod escapes;
pub(super) mod head;
mod omission;
mod sections;

pub use annotations::{Annotated, Annotations, Copies, EpsilonAutomaton, Root, Weights};
pub use builder::{
    CheckedBuilder, NONTERMINALS, Places, Role, STATES, dropped_weights, unused_weights,
};
pub use head::{Cue, Head};
pub use sections::{Dialect, Section};
