//! The automaton itself: flat tables of rules.

use tree_core::internal::{IdVec, Lists, Names, Work};
use tree_core::{Alphabet, Limit, LimitError, Limits, SymbolId};

use crate::state_id::{Origin, StateId};

tree_core::define_id! {
    pub(crate) struct RuleId;
}

/// The work charged for a new rule. It covers the bytes that the rule takes while its table grows.
pub(crate) fn rule_cost(rank: usize) -> usize {
    24 + 12 * rank
}

/// The rule `symbol(children) -> target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rule<'a> {
    /// The symbol, in the automaton's alphabet.
    pub symbol: SymbolId,
    /// The states of the children, as many as the symbol's rank.
    pub children: &'a [StateId],
    /// The state that the node may take.
    pub target: StateId,
}

/// A finite bottom-up tree automaton, with no epsilon rules and no repeated rule.
///
/// Make one with a [`Builder`](crate::Builder), with [`Automaton::read`], or by parsing Timbuk.
/// [`Display`](std::fmt::Display) writes Timbuk.
///
/// Two automata are equal if they have the same name, symbols, states and rules, in the same order.
/// [`is_equivalent`](Self::is_equivalent) compares their languages.
#[derive(Clone, Default)]
pub struct Automaton {
    pub(crate) name: String,
    pub(crate) alphabet: Alphabet,
    pub(crate) states: Names<StateId>,
    pub(crate) finals: IdVec<StateId, bool>,
    pub(crate) heads: IdVec<RuleId, (SymbolId, StateId)>,
    pub(crate) children: Lists<RuleId, StateId>,
    pub(crate) origin: Origin,
}

impl PartialEq for Automaton {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
            && (&self.finals, &self.heads, &self.children)
                == (&other.finals, &other.heads, &other.children)
            && self.alphabet.iter().eq(other.alphabet.iter())
            && self.states().all(|state| self.state_name(state) == other.state_name(state))
    }
}

impl Eq for Automaton {}

impl Automaton {
    /// The name that its file gave it, or `A`.
    pub fn name(&self) -> &str {
        if self.name.is_empty() { "A" } else { &self.name }
    }

    /// The symbols that were declared or are used.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        let seal = self.origin.seal;
        self.finals.keys().map(move |state| state.sealed(seal))
    }

    /// The state with this name.
    pub fn state(&self, name: &str) -> Option<StateId> {
        self.states.find(name).map(|state| state.sealed(self.origin.seal))
    }

    /// The name of a state.
    ///
    /// # Panics
    ///
    /// If no state has its number.
    pub fn state_name(&self, state: StateId) -> &str {
        &self.states[state]
    }

    /// Whether a state is final.
    ///
    /// # Panics
    ///
    /// If no state has its number.
    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state]
    }

    /// The final states, in order.
    pub fn final_states(&self) -> impl Iterator<Item = StateId> + Clone {
        self.states().filter(|&state| self.finals[state])
    }

    /// The rules, in the order in which they were added.
    #[inline]
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        self.heads.keys().map(|id| self.rule(id))
    }

    /// The automaton whose language is the down language of `state`: the trees that can reach it.
    ///
    /// # Panics
    ///
    /// If `state` is from another automaton. Ids from a clone or from its builder are accepted.
    #[must_use]
    #[track_caller]
    pub fn down_language(&self, state: StateId) -> Self {
        self.assert_own(state);
        Self { finals: self.states().map(|other| other == state).collect(), ..self.clone() }
    }

    #[inline]
    #[track_caller]
    pub(crate) fn assert_own(&self, state: StateId) {
        let is_own = self.origin.has(state, self.state_count());
        assert!(is_own, "{state:?} is from another builder or automaton");
    }

    /// A copy to add states to. Existing ids are valid in both automata, and new ids only in the
    /// copy.
    pub(crate) fn fork(&self) -> Self {
        Self { origin: self.origin.fork(self.state_count()), ..self.clone() }
    }

    #[inline]
    pub(crate) fn rule(&self, id: RuleId) -> Rule<'_> {
        let (symbol, target) = self.heads[id];
        Rule { symbol, children: &self.children[id], target }
    }

    pub(crate) fn state_count(&self) -> usize {
        self.finals.len()
    }

    /// The total number of states, rules and children of rules. A pass over the automaton costs
    /// this.
    pub(crate) fn input_size(&self) -> usize {
        self.finals.len() + self.heads.len() + self.children.items().len()
    }

    /// The rules of each target.
    pub(crate) fn rules_by_target(&self) -> Lists<StateId, RuleId> {
        Lists::group(
            self.state_count(),
            self.heads.iter_enumerated().map(|(id, &(_, target))| (target, id)),
        )
    }

    /// The rules of each target, sorted by symbol.
    pub(crate) fn rules_by_target_and_symbol(&self) -> Lists<StateId, RuleId> {
        let by_symbol = self.rules_by_symbol();
        Lists::group(self.state_count(), by_symbol.items().iter().map(|&id| (self.heads[id].1, id)))
    }

    /// The rules of each symbol.
    pub(crate) fn rules_by_symbol(&self) -> Lists<SymbolId, RuleId> {
        Lists::group(
            self.alphabet.len(),
            self.heads.iter_enumerated().map(|(id, &(symbol, _))| (symbol, id)),
        )
    }

    /// The rules in which each state is a child, once for each position.
    pub(crate) fn rules_by_child(&self) -> Lists<StateId, RuleId> {
        let occurrences =
            self.children.iter().flat_map(|(id, children)| children.iter().map(move |&c| (c, id)));
        Lists::group(self.state_count(), occurrences)
    }

    /// An automaton with no state yet.
    pub(crate) fn over(alphabet: Alphabet) -> Self {
        Self { alphabet, ..Self::default() }
    }

    /// Adds a state under `name`, primed if a state has that name.
    pub(crate) fn add_state(&mut self, name: &str, is_final: bool) -> StateId {
        self.states.insert_fresh(name);
        self.finals.push_and_get_key(is_final)
    }

    /// Adds a state named by its number. The name is primed if a constant has it, since the two
    /// would look the same in a grammar.
    pub(crate) fn add_numbered_state(&mut self, is_final: bool) -> StateId {
        let is_constant = |name: &str| self.alphabet.find(name, tree_core::Rank(0)).is_some();
        let name = tree_core::internal::primed(&format!("q{}", self.state_count()), is_constant);
        self.add_state(&name, is_final)
    }

    /// As [`add_rule`](Self::add_rule), and fails if the rules or the work then pass their limit.
    #[inline]
    pub(crate) fn add_rule_within(
        &mut self,
        symbol: SymbolId,
        children: &[StateId],
        target: StateId,
        limits: &Limits,
        work: &mut Work,
    ) -> Result<(), LimitError> {
        self.add_rule(symbol, children.iter().copied(), target);
        limits.check(Limit::Rules, self.heads.len())?;
        work.spend(rule_cost(children.len()))
    }

    /// Adds a rule. The caller must not add the same rule twice.
    #[inline(always)]
    pub(crate) fn add_rule(
        &mut self,
        symbol: SymbolId,
        children: impl IntoIterator<Item = StateId>,
        target: StateId,
    ) {
        let seal = self.origin.seal;
        self.heads.push((symbol, target.sealed(seal)));
        self.children.push(children.into_iter().map(|child| child.sealed(seal)));
    }
}
