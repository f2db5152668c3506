//! Operations and decisions. Each is a method of [`Automaton`](crate::Automaton).

mod alphabet;
mod boolean;
mod canonical;
mod complement;
pub(crate) mod engine;
mod inclusion;
mod lower_bound;
mod minimize;
mod partition;
mod product;
mod refinement;
mod simulation;
mod summary;
mod trim;

pub use inclusion::Difference;
pub use simulation::Simulation;
pub use summary::Summary;
