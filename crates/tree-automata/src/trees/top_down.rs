//! Finds a run from the root down: the one that takes the first final state, and at each node the
//! first rule that leads to a run.

use hashbrown::HashMap;
use tree_core::internal::{Lists, Work, equal_range};
use tree_core::{Alphabet, LimitError, SymbolId, Term};

use crate::automaton::RuleId;
use crate::ops::engine::{BitSets, SetId};
use crate::{Automaton, StateId};

/// The nodes of a tree in preorder, each with the size of its subtree.
pub(super) struct Nodes(pub(super) Vec<(SymbolId, usize)>);

impl Nodes {
    /// `None` if the tree has a symbol that the alphabet lacks.
    pub(super) fn new(term: &Term, alphabet: &Alphabet) -> Option<Self> {
        let mut nodes = Vec::with_capacity(term.size());
        term.fold(|symbol, sizes: &[usize]| {
            let size = 1 + sizes.iter().sum::<usize>();
            nodes.extend(alphabet.find(symbol.name(), symbol.rank()).map(|symbol| (symbol, size)));
            size
        });
        nodes.reverse();
        (nodes.len() == term.size()).then_some(Self(nodes))
    }

    /// The places of the children of the node at `at`.
    pub(super) fn children(&self, at: usize) -> impl Iterator<Item = usize> {
        let after = |&child: &usize| Some(child + self.0.get(child)?.1);
        std::iter::successors(Some(at + 1), after).take_while(move |&c| c < at + self.0[at].1)
    }

    /// The run that has `root` at the root, and the rule that `choose` gives for a place and a
    /// state.
    fn run(
        &self,
        automaton: &Automaton,
        root: StateId,
        choose: impl Fn(usize, StateId) -> Option<RuleId>,
    ) -> Option<Vec<StateId>> {
        let mut states = vec![root; self.0.len()];
        for at in 0..states.len() {
            let children = &automaton.children[choose(at, states[at])?];
            for (child, &state) in self.children(at).zip(children) {
                states[child] = state;
            }
        }
        Some(states)
    }
}

/// The rules, indexed for finding runs.
pub(super) struct TopDown {
    finals: Vec<StateId>,
    /// Sorted by symbol.
    by_target: Lists<StateId, RuleId>,
    by_child: Lists<StateId, RuleId>,
}

impl TopDown {
    pub(super) fn new(automaton: &Automaton) -> Self {
        Self {
            finals: automaton.final_states().collect(),
            by_target: automaton.rules_by_target_and_symbol(),
            by_child: automaton.rules_by_child(),
        }
    }

    /// The rules with this target and this symbol, in order.
    fn rules(&self, automaton: &Automaton, target: StateId, symbol: SymbolId) -> &[RuleId] {
        equal_range(&self.by_target[target], |&rule| automaton.heads[rule].0, symbol)
    }

    /// Finds the run without backtracking, given the states that each node can take.
    pub(super) fn run_from_sets(
        &self,
        automaton: &Automaton,
        nodes: &Nodes,
        sets: &BitSets,
        reached: &[SetId],
    ) -> Option<Vec<StateId>> {
        let root = sets.members(reached[0]).find(|&state| automaton.is_final(state))?;
        // The rules that use a state of a child. Each state also yields a `None`, so that a state
        // with no use counts as a step.
        let uses = |child: usize| {
            let uses = sets.members::<StateId>(reached[child]).map(|state| &self.by_child[state]);
            uses.flat_map(|uses| uses.iter().copied().map(Some).chain([None]))
        };
        nodes.run(automaton, root, |at, state| {
            let symbol = nodes.0[at].0;
            let fits = |&rule: &RuleId| {
                let mut children = nodes.children(at).zip(&automaton.children[rule]);
                automaton.heads[rule] == (symbol, state)
                    && children.all(|(child, &state)| sets.contains(reached[child], state))
            };
            // Either the state's rules or a child's uses can be very many. Scanning both with a
            // bound that doubles takes time proportional to the shorter list.
            (0..usize::BITS).map(|power| 1 << power).find_map(|most| {
                self.rules(automaton, state, symbol).iter().copied().take(most).find(fits).or_else(
                    || {
                        let child = nodes.children(at).find(|&c| uses(c).nth(most).is_none())?;
                        uses(child).flatten().filter(fits).min()
                    },
                )
            })
        })
    }

    /// Finds the run by backtracking, trying no state twice at one node.
    pub(super) fn backtrack(
        &self,
        automaton: &Automaton,
        nodes: &Nodes,
        mut work: Work,
    ) -> Result<Option<Vec<StateId>>, LimitError> {
        let mut chosen: HashMap<(usize, StateId), Option<RuleId>> = HashMap::new();
        for &root in &self.finals {
            let mut stack = vec![((0, root), 0)];
            while let Some(&mut ((at, state), ref mut failed)) = stack.last_mut() {
                let rule = self.rules(automaton, state, nodes.0[at].0).get(*failed).copied();
                let states = rule.map_or(&[][..], |rule| &automaton.children[rule]);
                work.spend(1 + states.len())?;
                let mut children = nodes.children(at).zip(states.iter().copied());
                match children.find(|child| !matches!(chosen.get(child), Some(Some(_)))) {
                    Some(child) if chosen.contains_key(&child) => *failed += 1,
                    Some(child) => stack.push((child, 0)),
                    None => {
                        chosen.insert((at, state), rule);
                        stack.pop();
                    }
                }
            }
            if chosen[&(0, root)].is_some() {
                return Ok(nodes.run(automaton, root, |at, state| chosen[&(at, state)]));
            }
        }
        Ok(None)
    }
}
