//! Operations and decisions. Each is a method of [`Automaton`](crate::Automaton).

mod alphabet;
mod boolean;
mod canonical;
pub(crate) mod checker;
mod complement;
pub(crate) mod engine;
pub(crate) mod epsilon;
mod inclusion;
mod lower_bound;
mod minimize;
mod mirror;
mod partition;
mod product;
mod pruning;
pub(crate) mod reduction;
mod refinement;
mod simulation;
mod summary;
mod tries;
mod trim;
mod unexpanded;

pub use inclusion::Difference;
pub use simulation::Simulation;
pub use summary::Summary;
