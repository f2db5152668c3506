//! What a text says that an [`Automaton`] does not hold.

use std::sync::Arc;

use crate::automaton::RuleId;
use crate::{Automaton, StateId, Weighting};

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
    /// How many states the text names, if the reader may have added others after them.
    pub named_states: Option<usize>,
    /// Which copies of rules the automaton has in their place.
    pub copies: Copies,
    /// The weights, if the format has any.
    pub weights: Option<Arc<Weights>>,
    /// The roots in the order of the text. An e-graph may have one twice. The list is empty for words.
    pub roots: Vec<Root>,
    /// Whether this is an e-graph with no class for a root, so that it does not say what is wanted.
    pub lacks_root: bool,
    /// The names that egglog's `let` gave to classes, as they are written and in the order of the
    /// text. A class may have several.
    pub state_names: Vec<(StateId, String)>,
}

impl Annotations {
    /// The automaton as it is written, if its epsilon rules have not been replaced.
    pub fn deferred(&self) -> Option<&EpsilonAutomaton> {
        self.as_written.as_ref().filter(|_| self.copies == Copies::Deferred)
    }
}

/// The copies of rules that replace epsilon rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Copies {
    /// Every state has all the rules that epsilon rules bring it.
    #[default]
    All,
    /// Those that another rule subsumes may be missing, so a tree may have fewer runs.
    Pruned,
    /// None has been made, so the automaton lacks trees. Only
    /// [`ReadOptions::defers_copies`](crate::ReadOptions::defers_copies) allows this.
    Deferred,
}

/// An automaton with epsilon rules. Its states are those of the automaton without them.
#[derive(Clone, Debug)]
pub struct EpsilonAutomaton {
    /// The states, and the rules that have a symbol.
    pub rules: Automaton,
    /// Each `(source, target)`: a tree that reaches the source reaches the target too.
    pub epsilons: Vec<(StateId, StateId)>,
}

/// A root of an e-graph, or a final state.
#[derive(Clone, Debug)]
pub struct Root {
    /// `None` if the text lists a root that is no class.
    pub state: Option<StateId>,
    /// Its name, if that is not the name of its state.
    pub name: Option<String>,
}

/// The weights of an automaton's rules as they are written. Of equal rules, the best counts.
#[derive(Clone, Debug)]
pub struct Weights {
    pub weighting: Weighting,
    /// The weight of each of the automaton's first rules. Its other rules are the copies that
    /// replace epsilon rules.
    pub rules: Vec<f64>,
    /// The source, the target and the weight of each epsilon rule.
    pub epsilons: Vec<(StateId, StateId, f64)>,
}

impl Weights {
    /// Removes the weight of each repeated rule, and gives the first equal rule the better one.
    pub(super) fn merge(&mut self, repeats: &[(RuleId, RuleId)]) {
        for &(repeat, first) in repeats {
            let (own, other) = (self.rules[first.index()], self.rules[repeat.index()]);
            self.rules[first.index()] = self.weighting.better(own, other);
        }
        let mut dropped = repeats.iter().map(|(repeat, _)| repeat.index()).peekable();
        let mut positions = 0..;
        self.rules.retain(|_| positions.next().is_some_and(|at| dropped.next_if_eq(&at).is_none()));
    }
}

impl From<Automaton> for Annotated {
    fn from(automaton: Automaton) -> Self {
        Self { automaton, annotations: Annotations::default() }
    }
}
