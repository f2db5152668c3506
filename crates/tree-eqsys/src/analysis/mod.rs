//! Properties of a system that can be decided without solving it.

mod graph;
mod soundness;
mod uniqueness;

pub use graph::DependencyGraph;
pub(crate) use graph::component_of_each;
pub use uniqueness::UnguardedCycle;
