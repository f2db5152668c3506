//! The ids of states, and the check that an id belongs to an automaton.

use tree_core::internal::Seal;

tree_core::define_id! {
    /// A state of one [`Automaton`](crate::Automaton). States are numbered from 0, in the order in
    /// which they were declared or first used, and ids compare by that number.
    ///
    /// An id records the builder or automaton that it came from. A method that makes an automaton
    /// from ids panics on one from elsewhere. A method that only looks a state up uses the number.
    pub struct StateId: Sealed;
}

impl StateId {
    #[inline]
    pub(crate) fn sealed(self, seal: Seal) -> Self {
        Self { seal, ..self }
    }
}

/// Decides which ids belong to an automaton.
#[derive(Clone)]
pub(crate) struct Origin {
    pub(crate) seal: Seal,
    /// The automata that this one was forked from, each with its number of states at that time.
    inherited: Vec<(Seal, usize)>,
}

impl Default for Origin {
    fn default() -> Self {
        Self { seal: Seal::unique(), inherited: Vec::new() }
    }
}

impl Origin {
    /// The origin of a copy that shares the first `states` states, and then adds its own.
    pub(crate) fn fork(&self, states: usize) -> Self {
        let inherited = self.inherited.iter().copied().chain([(self.seal, states)]).collect();
        Self { inherited, ..Self::default() }
    }

    /// Whether `state` is one of the automaton's `states` states.
    #[inline]
    pub(crate) fn has(&self, state: StateId, states: usize) -> bool {
        let is_inherited = |&(seal, len): &(Seal, usize)| state.seal == seal && state.index() < len;
        state.index() < states
            && (state.seal.fits(self.seal) || self.inherited.iter().any(is_inherited))
    }
}
