//! A word automaton with no names, as the algorithms take it.

use tree_automata::{Automaton, Builder, StateId};
use tree_core::internal::Lists;
use tree_core::{Limits, Rank};

use crate::END;

tree_core::define_id! {
    /// The position of a letter in a sorted list of letters.
    pub(crate) struct Letter;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) from: StateId,
    pub(crate) letter: Letter,
    pub(crate) to: StateId,
}

/// A nondeterministic automaton that reads a word from its first letter. The three lists are
/// sorted, and have no repeats.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Nfa {
    pub(crate) len: usize,
    pub(crate) initial: Vec<StateId>,
    pub(crate) finals: Vec<StateId>,
    pub(crate) edges: Vec<Edge>,
}

impl Nfa {
    /// Puts the lists in order.
    pub(crate) fn sorted(mut self) -> Self {
        for states in [&mut self.initial, &mut self.finals] {
            states.sort_unstable();
            states.dedup();
        }
        self.edges.sort_unstable();
        self.edges.dedup();
        self
    }

    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        StateId::range(self.len)
    }

    pub(crate) fn is_initial(&self, state: StateId) -> bool {
        self.initial.binary_search(&state).is_ok()
    }

    pub(crate) fn is_final(&self, state: StateId) -> bool {
        self.finals.binary_search(&state).is_ok()
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        let differ =
            |pair: &[Edge]| (pair[0].from, pair[0].letter) != (pair[1].from, pair[1].letter);
        self.initial.len() <= 1 && self.edges.windows(2).all(differ)
    }

    /// The edges that leave each state.
    pub(crate) fn outgoing(&self) -> Lists<StateId, Edge> {
        Lists::group(self.len, self.edges.iter().map(|&edge| (edge.from, edge)))
    }

    /// The automaton for the words read backwards.
    pub(crate) fn reversed(&self) -> Self {
        let edges = self.edges.iter().map(|&e| Edge { from: e.to, to: e.from, ..e }).collect();
        Self { len: self.len, initial: self.finals.clone(), finals: self.initial.clone(), edges }
            .sorted()
    }

    /// The states that a word can reach, each with the length of a shortest one, nearest first.
    pub(crate) fn breadth_first(&self) -> Vec<(StateId, usize)> {
        let outgoing = self.outgoing();
        let mut seen: Vec<_> = self.states().map(|state| self.is_initial(state)).collect();
        let mut found: Vec<_> = self.initial.iter().map(|&state| (state, 0)).collect();
        let mut next = 0;
        while let Some(&(state, depth)) = found.get(next) {
            next += 1;
            for edge in &outgoing[state] {
                if !std::mem::replace(&mut seen[edge.to.index()], true) {
                    found.push((edge.to, depth + 1));
                }
            }
        }
        found
    }

    /// The part on the states `kept`, numbered in that order.
    pub(crate) fn restricted(&self, kept: impl IntoIterator<Item = StateId>) -> Self {
        let (mut numbers, mut len) = (vec![None; self.len], 0);
        for state in kept {
            numbers[state.index()] = Some(StateId::new(len));
            len += 1;
        }
        let number = |state: &StateId| numbers[state.index()];
        let edge = |e: &Edge| Some(Edge { from: number(&e.from)?, to: number(&e.to)?, ..*e });
        Self {
            len,
            initial: self.initial.iter().filter_map(number).collect(),
            finals: self.finals.iter().filter_map(number).collect(),
            edges: self.edges.iter().filter_map(edge).collect(),
        }
        .sorted()
    }

    /// The states on a path from an initial state to a final one, nearest to the start first.
    pub(crate) fn useful(&self) -> Vec<StateId> {
        let mut is_live = vec![false; self.len];
        self.reversed().breadth_first().iter().for_each(|(state, _)| is_live[state.index()] = true);
        let reached = self.breadth_first().into_iter().map(|(state, _)| state);
        reached.filter(|state| is_live[state.index()]).collect()
    }

    pub(crate) fn trimmed(&self) -> Self {
        self.restricted(self.useful())
    }

    /// The tree automaton with the first letter at the root. `name` must give each state a
    /// different name.
    pub(crate) fn to_automaton(
        &self,
        letters: &[String],
        name: impl Fn(StateId) -> String,
    ) -> Automaton {
        let mut builder = Builder::new();
        for letter in letters {
            builder.symbol(letter, Rank(1));
        }
        builder.symbol(END, Rank(0));
        let states: Vec<_> = self.states().map(|state| builder.state(&name(state))).collect();
        for state in &self.initial {
            builder.final_state(states[state.index()]);
        }
        for state in &self.finals {
            builder.rule(END, &[], states[state.index()]);
        }
        for Edge { from, letter, to } in &self.edges {
            builder.rule(&letters[letter.index()], &[states[to.index()]], states[from.index()]);
        }
        builder.finish(&Limits::for_any_automaton()).expect("no limit applies")
    }
}

/// The name of a state that has none of its own.
pub(crate) fn numbered(state: StateId) -> String {
    format!("q{}", state.index())
}
