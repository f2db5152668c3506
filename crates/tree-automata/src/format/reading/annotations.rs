//! What a text says that an [`Automaton`] does not hold.

use crate::{Automaton, StateId};

/// What a reader gives: an automaton, and the rest of what its text says.
#[derive(Clone, Debug)]
pub struct Annotated {
    /// The automaton, with its epsilon rules replaced by copies of rules.
    pub automaton: Automaton,
    pub annotations: Annotations,
}

/// The parts of a text that the operations on automata do not use.
#[derive(Clone, Debug, Default)]
pub struct Annotations {
    /// The automaton as it is written, if it has epsilon rules.
    pub as_written: Option<EpsilonAutomaton>,
}

/// An automaton with epsilon rules. Its states are those of the automaton without them.
#[derive(Clone, Debug)]
pub struct EpsilonAutomaton {
    /// The states, and the rules that have a symbol.
    pub rules: Automaton,
    /// Each `(source, target)`: a tree that reaches the source reaches the target too.
    pub epsilons: Vec<(StateId, StateId)>,
}

impl From<Automaton> for Annotated {
    fn from(automaton: Automaton) -> Self {
        Self { automaton, annotations: Annotations::default() }
    }
}
