//! Operations and decisions. Each is a method of [`Automaton`](crate::Automaton).

mod boolean;
mod canonical;
mod census;
mod complement;
mod inclusion;
mod minimize;
mod partition;
mod refinement;
mod run;
mod simulation;
mod summary;
mod trim;
mod witness;

pub use census::{Census, Count};
pub use inclusion::Difference;
pub use run::Run;
pub use simulation::Simulation;
pub use summary::Summary;
