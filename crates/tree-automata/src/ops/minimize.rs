//! Deterministic automata.

use tree_core::internal::Work;
use tree_core::{LimitError, Limits};

use super::{partition, refinement};
use crate::Automaton;
use crate::engine::{Saturation, Subsets, Table};

impl Automaton {
    /// The subset construction, on the trimmed automaton, with no state for the empty set.
    ///
    /// This can be exponential even where [`minimize`](Self::minimize) is quick.
    pub fn determinize(&self, limits: &Limits) -> Result<Self, LimitError> {
        let trimmed = self.trimmed();
        let table = Table::new(&trimmed);
        let mut subsets = Subsets::new(&trimmed, &table, Work::new(limits));
        Saturation::new(&trimmed, &mut subsets, limits, |_, set| set)?.to_automaton(
            &trimmed,
            &mut subsets,
            limits,
        )
    }

    /// The minimal deterministic automaton, with no sink state.
    ///
    /// It is canonical: automata with one language and one alphabet give the same symbols, states
    /// and rules in the same order. The subset construction is never built.
    pub fn minimize(&self, limits: &Limits) -> Result<Self, LimitError> {
        let trimmed = self.trimmed();
        let minimal = if trimmed.is_deterministic() {
            let leaders = partition::leaders(&trimmed, &mut Work::new(limits))?;
            let on_leaders =
                |rule| trimmed.children[rule].iter().all(|&child| leaders[child] == child);
            trimmed.mapped(|state| Some(leaders[state]), on_leaders)
        } else {
            refinement::minimal(&trimmed, &Table::new(&trimmed), limits)?
        };
        Ok(minimal.canonical())
    }
}
