//! Builds an automaton from names.

use tree_core::internal::{IdTable, IdVec, Lists, Work};
use tree_core::{Limit, LimitError, Limits, Rank, SymbolId};

use crate::automaton::RuleId;
use crate::lhs_table::{LhsTable, hash};
use crate::ops::epsilon::{Expansion, Unexpanded};
use crate::{Automaton, Rule, StateId};

/// Collects states, symbols and rules, in any order.
///
/// ```
/// use tree_automata::Builder;
///
/// let mut builder = Builder::new();
/// let list = builder.state("list");
/// let item = builder.state("item");
/// builder.rule("nil", &[], list).rule("a", &[], item).rule("cons", &[item, list], list);
/// builder.final_state(list);
/// let lists = builder.finish(&Default::default())?;
/// assert!(lists.accepts(&"cons(a, nil)".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Builder {
    pub(crate) automaton: Automaton,
    pub(crate) epsilons: Vec<(StateId, StateId)>,
}

/// Existing states belong to both builders. A state that one adds later is foreign to the other.
impl Clone for Builder {
    fn clone(&self) -> Self {
        Self { automaton: self.automaton.fork(), epsilons: self.epsilons.clone() }
    }
}

impl Builder {
    /// A builder with no state and no symbol.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the automaton.
    pub fn name(&mut self, name: &str) -> &mut Self {
        name.clone_into(&mut self.automaton.name);
        self
    }

    /// The state with this name, which is added if it is new.
    #[inline]
    pub fn state(&mut self, name: &str) -> StateId {
        let state = self.automaton.states.insert(name);
        if state.index() == self.automaton.finals.len() {
            self.automaton.finals.push(false);
        }
        state.sealed(self.automaton.origin.seal)
    }

    /// Makes a state final.
    ///
    /// # Panics
    ///
    /// If `state` is from another builder or automaton.
    #[track_caller]
    pub fn final_state(&mut self, state: StateId) -> &mut Self {
        self.automaton.assert_own(state);
        self.automaton.finals[state] = true;
        self
    }

    /// Declares a symbol. It stays in the alphabet even if no rule uses it.
    #[inline]
    pub fn symbol(&mut self, name: &str, rank: Rank) -> SymbolId {
        self.automaton.alphabet.insert(name, rank)
    }

    /// Adds the rule `symbol(children) -> target`.
    ///
    /// # Panics
    ///
    /// If a state is from another builder or automaton.
    #[track_caller]
    pub fn rule(&mut self, symbol: &str, children: &[StateId], target: StateId) -> &mut Self {
        for &state in children.iter().chain([&target]) {
            self.automaton.assert_own(state);
        }
        let symbol = self.symbol(symbol, Rank(children.len()));
        self.automaton.add_rule(symbol, children.iter().copied(), target);
        self
    }

    /// Adds the epsilon rule `source -> target`: a tree that reaches `source` reaches `target` too.
    ///
    /// # Panics
    ///
    /// If a state is from another builder or automaton.
    #[track_caller]
    pub fn epsilon(&mut self, source: StateId, target: StateId) -> &mut Self {
        self.automaton.assert_own(source);
        self.automaton.assert_own(target);
        self.epsilons.push((source, target));
        self
    }

    /// The automaton, with repeated rules dropped and epsilon rules replaced by copies of rules.
    /// Every state keeps its id and its down language. If the copies would be far more than the
    /// rules, those that another rule of their state subsumes may be left out.
    ///
    /// # Errors
    ///
    /// If the states, the rules, a rank or the work of copying pass `limits`.
    pub fn finish(self, limits: &Limits) -> Result<Automaton, LimitError> {
        self.finish_with(limits, |_| {})
    }

    /// As [`finish`](Self::finish), and shows the [`repeats`](Automaton::repeats) that are dropped to
    /// `observe`. The other rules keep their order, and the copies come after them.
    pub(crate) fn finish_with(
        self,
        limits: &Limits,
        observe: impl FnOnce(&[(RuleId, RuleId)]),
    ) -> Result<Automaton, LimitError> {
        let Self { automaton, epsilons } = self;
        let repeats: Vec<_> = automaton.repeats(|rule| rule).collect();
        observe(&repeats);
        let dropped: Vec<_> = repeats.iter().map(|&(repeat, _)| repeat).collect();
        let mut automaton = automaton.without_rules(&dropped);
        automaton.check_limits(limits)?;
        if let Expansion::Pruned(copies) =
            (Unexpanded { rules: &automaton, epsilons: &epsilons }).expansion()
        {
            return automaton.with_copies(&copies, limits);
        }
        if !epsilons.is_empty() {
            automaton.follow_epsilons(&epsilons, limits)?;
        }
        Ok(automaton)
    }
}

impl Automaton {
    /// Fails if the automaton is larger than `limits` allow.
    #[doc(hidden)]
    pub fn check_limits(&self, limits: &Limits) -> Result<(), LimitError> {
        limits.check_total(Limit::States, self.state_count() as u64)?;
        limits.check_total(Limit::Rules, self.heads.len() as u64)?;
        self.alphabet
            .iter()
            .try_for_each(|(_, f)| limits.check_total(Limit::Rank, f.rank().0 as u64))
    }

    /// The rules whose `key` is that of an earlier rule, in order, each with the first such rule.
    pub(crate) fn repeats<'a>(
        &'a self,
        key: impl Fn(Rule<'a>) -> Rule<'a>,
    ) -> impl Iterator<Item = (RuleId, RuleId)> {
        let mut seen = IdTable::<RuleId>::with_capacity(self.heads.len());
        self.heads.keys().filter_map(move |id| {
            let rule = key(self.rule(id));
            let digest = seen.digest(hash(rule.symbol, rule.children.iter().chain([&rule.target])));
            Some((id, seen.find_or_add(digest, |other| key(self.rule(other)) == rule, id)?))
        })
    }

    /// Keeps the first of each group of equal rules.
    pub(crate) fn without_repeats(self) -> Self {
        let repeats: Vec<_> = self.repeats(|rule| rule).map(|(repeat, _)| repeat).collect();
        self.without_rules(&repeats)
    }

    /// Removes the `dropped` rules, which are in order.
    pub(crate) fn without_rules(mut self, dropped: &[RuleId]) -> Self {
        if !dropped.is_empty() {
            let (heads, children) =
                (std::mem::take(&mut self.heads), std::mem::take(&mut self.children));
            for (id, &(symbol, target)) in heads.iter_enumerated() {
                if dropped.binary_search(&id).is_err() {
                    self.add_rule(symbol, children[id].iter().copied(), target);
                }
            }
        }
        self
    }

    /// Gives each left side every state that epsilon rules reach from its targets.
    fn follow_epsilons(
        &mut self,
        epsilons: &[(StateId, StateId)],
        limits: &Limits,
    ) -> Result<(), LimitError> {
        let next = Lists::group(self.state_count(), epsilons.iter().copied());
        let table = LhsTable::new(self);
        let mut work = Work::new(limits);
        let mut reached_by = IdVec::from(vec![None; self.state_count()]);
        for lhs in table.left_sides() {
            let mut stack = Vec::from_iter(table.targets(lhs));
            for &target in stack.iter() {
                reached_by[target] = Some(lhs);
            }
            while let Some(source) = stack.pop() {
                for &target in &next[source] {
                    work.spend(2)?;
                    if reached_by[target].replace(lhs) != Some(lhs) {
                        self.add_rule_within(
                            table.symbol(lhs),
                            table.children(lhs),
                            target,
                            limits,
                            &mut work,
                        )?;
                        stack.push(target);
                    }
                }
            }
        }
        Ok(())
    }
}
