//! An automaton's rules, read one child at a time.

use hashbrown::HashMap;
use tree_core::internal::{Lists, Work};
use tree_core::{Alphabet, LimitError, SymbolId};

use crate::ops::epsilon::Unexpanded;
use crate::ops::tries::{Relation, Trie, Tries};
use crate::{Automaton, SharedTerm, StateId};

tree_core::define_id! {
    /// A symbol with the first children of a rule, such as `f(p, …`. The symbols come first.
    pub(super) struct Prefix;
}

/// The rules of an automaton, as a trie of their left sides.
pub(super) struct Prefixes {
    /// The prefixes that are one child longer, each with that child.
    pub(super) longer: Lists<Prefix, (StateId, Prefix)>,
    /// The prefixes that end with each state, each with the prefix before it.
    pub(super) ending_with: Lists<StateId, (Prefix, Prefix)>,
    /// The targets of each prefix that is a whole left side.
    pub(super) targets: Lists<Prefix, StateId>,
}

impl Prefixes {
    /// The prefixes of the rules whose states are all `used`.
    pub(super) fn new(
        automaton: &Automaton,
        used: impl Fn(StateId) -> bool,
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        work.spend(24 * automaton.input_size())?;
        let symbols = automaton.alphabet().len();
        let (mut known, mut steps, mut targets) = (HashMap::new(), Vec::new(), Vec::new());
        for rule in automaton.rules() {
            if !used(rule.target) || !rule.children.iter().all(|&child| used(child)) {
                continue;
            }
            let mut prefix = Prefix::new(rule.symbol.index());
            for &child in rule.children {
                prefix = *known.entry((prefix, child.index() as u32)).or_insert_with(|| {
                    let longer = Prefix::new(symbols + steps.len());
                    steps.push((prefix, child, longer));
                    longer
                });
            }
            targets.push((prefix, rule.target));
        }
        let (len, steps) = (symbols + steps.len(), steps.iter());
        let by_child = steps.clone().map(|&(prefix, child, longer)| (child, (prefix, longer)));
        Ok(Self {
            longer: Lists::group(
                len,
                steps.map(|&(prefix, child, longer)| (prefix, (child, longer))),
            ),
            ending_with: Lists::group(automaton.state_count(), by_child),
            targets: Lists::group(len, targets.iter().copied()),
        })
    }
}

/// The right automaton, as functions on sets of its states and of its prefixes.
pub(crate) struct Right {
    pub(super) sets: Tries,
    longer: Relation,
    ending_with: Relation,
    /// The targets of each prefix, with all that epsilon rules reach from them.
    targets: Relation,
    finals: Trie,
}

impl Right {
    /// It has only the rules whose states are all `used`.
    pub(crate) fn new(
        automaton: Unexpanded<'_>,
        used: impl Fn(StateId) -> bool,
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        let (prefixes, mut sets) = (Prefixes::new(automaton.rules, used, work)?, Tries::new());
        let mut reached: Relation =
            automaton.epsilon_closures(&mut sets, work)?.into_iter().collect();
        let (mut longer, mut targets) = (Vec::new(), Vec::new());
        for (prefix, next) in prefixes.longer.iter() {
            longer.push(sets.of(next.iter().map(|(_, longer)| longer.index())));
            let own = sets.of(prefixes.targets[prefix].iter().map(|target| target.index()));
            targets.push(if automaton.epsilons.is_empty() {
                own
            } else {
                sets.image(&mut reached, own)
            });
            work.spend(sets.take_work())?;
        }
        let uses = prefixes.ending_with.iter();
        Ok(Self {
            longer: longer.into_iter().collect(),
            ending_with: uses
                .map(|(_, uses)| sets.of(uses.iter().map(|(_, p)| p.index())))
                .collect(),
            targets: targets.into_iter().collect(),
            finals: sets.of(automaton.rules.final_states().map(StateId::index)),
            sets,
        })
    }

    /// The prefixes that add one of `states` to one of `prefixes`.
    pub(super) fn extend(&mut self, prefixes: Trie, states: Trie) -> Trie {
        let (longer, ending) = (self.longer(prefixes), self.ending_with(states));
        self.sets.intersection(longer, ending)
    }

    /// The prefixes that add any state to one of `prefixes`.
    pub(super) fn longer(&mut self, prefixes: Trie) -> Trie {
        self.sets.image(&mut self.longer, prefixes)
    }

    /// The prefixes whose last child is one of `states`.
    pub(super) fn ending_with(&mut self, states: Trie) -> Trie {
        self.sets.image(&mut self.ending_with, states)
    }

    /// The states that `prefixes` reach, which are whole left sides.
    pub(super) fn targets(&mut self, prefixes: Trie) -> Trie {
        self.sets.image(&mut self.targets, prefixes)
    }

    pub(super) fn has_final(&mut self, states: Trie) -> bool {
        self.sets.intersection(states, self.finals) != Trie::EMPTY
    }

    /// Whether the automaton, whose alphabet this is, accepts `tree`.
    pub(crate) fn accepts(
        &mut self,
        alphabet: &Alphabet,
        tree: &SharedTerm,
        work: &mut Work,
    ) -> Result<bool, LimitError> {
        let mut reached = vec![Trie::EMPTY; tree.subtrees().len()];
        for (at, (symbol, children)) in tree.subtrees().enumerate().rev() {
            let symbol = alphabet.find(symbol.name(), symbol.rank());
            let mut prefixes = self.sets.of(symbol.map(SymbolId::index));
            for &child in children {
                prefixes = self.extend(prefixes, reached[child as usize]);
            }
            reached[at] = self.targets(prefixes);
            work.spend(self.sets.take_work())?;
        }
        Ok(self.has_final(reached[0]))
    }
}
