//! What is needed to show an automaton with its epsilon rules.

use hashbrown::HashMap;
use tree_core::Rank;
use tree_core::internal::{Lists, primed};

use super::EpsilonAutomaton;
use crate::{Automaton, Run, StateId};

impl EpsilonAutomaton {
    /// The automaton in which each epsilon rule is a rule for a new symbol of rank 1, and the name
    /// of that symbol, which is `ε` if that is free.
    pub fn with_epsilon_symbol(&self) -> (Automaton, String) {
        let mut automaton = self.rules.fork();
        let name = primed("ε", |name| automaton.alphabet.find(name, Rank(1)).is_some());
        let symbol = automaton.alphabet.insert(&name, Rank(1));
        for &(source, target) in &self.epsilons {
            automaton.add_rule(symbol, [source], target);
        }
        (automaton.without_repeats(), name)
    }

    /// Recovers the epsilon rules of a run of the automaton without them. For each node, this gives
    /// the states that come before the run's own: first the target of the node's rule, and then those
    /// that epsilon rules lead through. They are as few as possible.
    pub fn states_before(&self, run: &Run<'_>) -> Vec<Vec<StateId>> {
        let rules = &self.rules;
        let own = rules.rules_by_target();
        let reversed = self.epsilons.iter().map(|&(source, target)| (target, source));
        let sources = Lists::group(rules.state_count(), reversed);
        let (mut paths, mut subtrees) = (Vec::new(), Vec::new());
        let nodes: Vec<_> = run.nodes().zip(run.states()).collect();
        for ((symbol, _), &state) in nodes.into_iter().rev() {
            let first_child = subtrees.len() - symbol.rank().0;
            let children: Vec<_> = subtrees.drain(first_child..).rev().collect();
            subtrees.push(state);
            let id = rules.alphabet.find(symbol.name(), symbol.rank());
            let has_rule = |target: StateId| {
                let mut own = own[target].iter();
                own.any(|&rule| Some(rules.heads[rule].0) == id && rules.children[rule] == children)
            };
            paths.push(path_to(state, &sources, has_rule));
        }
        paths.reverse();
        paths
    }
}

/// A shortest path of epsilon rules from a state that `is_start` to `goal`, without `goal`.
fn path_to(
    goal: StateId,
    sources: &Lists<StateId, StateId>,
    is_start: impl Fn(StateId) -> bool,
) -> Vec<StateId> {
    let mut queue = vec![goal];
    let mut towards_goal: HashMap<StateId, StateId> = HashMap::from([(goal, goal)]);
    let (mut path, mut next) = (Vec::new(), 0);
    while let Some(mut state) = queue.get(next).copied() {
        next += 1;
        if is_start(state) {
            while state != goal {
                path.push(state);
                state = towards_goal[&state];
            }
            break;
        }
        for &source in &sources[state] {
            if towards_goal.try_insert(source, state).is_ok() {
                queue.push(source);
            }
        }
    }
    path
}
