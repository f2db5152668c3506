//! The builder that every reader of automata fills. It remembers what the warnings need.

use tree_core::internal::lint::{Vocabulary, note};
use tree_core::internal::{IdVec, Interner, Name};
use tree_core::{Diagnostic, Limit, LimitError, Limits, Rank, Setting, Span, SymbolId};

use super::annotations::{Root, Weights};
use crate::{Automaton, Builder, StateId, Weighting};

/// The terms of a format that lists states and rules.
pub const STATES: Vocabulary = Vocabulary {
    node: "state",
    root: "final state",
    rule: "rule",
    as_symbol: "declare it or put it in quotes",
    capitals_mark_nodes: false,
    is_words: false,
};

/// The terms of a grammar.
pub const NONTERMINALS: Vocabulary = Vocabulary {
    node: "nonterminal",
    root: "start symbol",
    rule: "rule",
    as_symbol: "put it in double quotes",
    capitals_mark_nodes: true,
    is_words: false,
};

/// Whether a reader records where each state is written. That takes time, so a reader may drop the
/// places and read the text again if there is a warning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Places {
    Dropped,
    Kept,
}

/// The role in which a state is written at some place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Declared,
    Final,
    Child,
    Target,
}

/// An automaton that is being read. [`finish`](Self::finish) checks it for likely mistakes.
pub struct CheckedBuilder {
    pub inner: Builder,
    /// Whether only programs write this format, so that unused parts are not mistakes.
    pub is_generated: bool,
    /// The states that the text itself shows to be useless on purpose.
    pub(super) exempt: Vec<StateId>,
    pub warnings: Vec<Diagnostic>,
    /// The first use of each symbol that is neither declared nor quoted.
    pub bare: Vec<(SymbolId, Span)>,
    /// The warning to give if no state turns out to be final.
    pub no_final_warning: Option<Diagnostic>,
    pub epsilons: Vec<(StateId, StateId)>,
    /// Whether to add a note if a nonterminal derives one production twice. The automaton keeps
    /// one.
    pub notes_repeats: bool,
    /// These four become the [annotations](super::Annotations) of the same names.
    pub(crate) weights: Option<Weights>,
    pub(crate) roots: Vec<Root>,
    pub(crate) lacks_root: bool,
    pub(crate) state_names: Vec<(StateId, String)>,
    pub(super) vocabulary: Vocabulary,
    declared: IdVec<StateId, bool>,
    /// The first use and the first rule of each state, if places are kept.
    pub(super) places: Option<IdVec<StateId, [Option<Span>; 2]>>,
    /// The states from this one on stand for inner nodes of right sides.
    pub(super) first_unnamed: Option<StateId>,
    /// The distinct inner nodes, each as its symbol (stored as a state id) and its children.
    inner_nodes: Interner<usize, StateId>,
    /// The state of each inner node.
    inner_states: Vec<StateId>,
}

impl CheckedBuilder {
    pub fn new(vocabulary: Vocabulary, places: Places) -> Self {
        Self {
            inner: Builder::new(),
            is_generated: false,
            exempt: Vec::new(),
            warnings: Vec::new(),
            bare: Vec::new(),
            no_final_warning: None,
            epsilons: Vec::new(),
            notes_repeats: false,
            weights: None,
            roots: Vec::new(),
            lacks_root: false,
            state_names: Vec::new(),
            vocabulary,
            declared: IdVec::new(),
            places: (places == Places::Kept).then(IdVec::new),
            first_unnamed: None,
            inner_nodes: Interner::default(),
            inner_states: Vec::new(),
        }
    }

    #[inline]
    pub fn automaton(&self) -> &Automaton {
        &self.inner.automaton
    }

    /// The state with this name, which is added if it is new.
    #[inline]
    pub fn state(&mut self, name: &Name<'_>, role: Role) -> StateId {
        let state = self.inner.state(&name.text);
        self.mention(state, role, name.span);
        state
    }

    #[inline]
    pub fn mention(&mut self, state: StateId, role: Role, span: Span) {
        let len = self.inner.automaton.state_count();
        if role == Role::Declared {
            self.declared.resize(len, false);
            self.declared[state] = true;
        } else if let Some(places) = &mut self.places {
            places.resize(len, [None; 2]);
            places[state][usize::from(role == Role::Target)].get_or_insert(span);
        }
        if role == Role::Final && !self.automaton().is_final(state) {
            self.roots.push(Root { state: Some(state), name: None });
            self.inner.final_state(state);
        }
    }

    /// Says that `state` may be useless on purpose, so that it gets no warning.
    pub fn exempt(&mut self, state: StateId) {
        self.mention(state, Role::Declared, Span::default());
        self.exempt.push(state);
    }

    pub fn is_declared(&self, state: StateId) -> bool {
        self.declared.get(state) == Some(&true)
    }

    /// The symbol with this name and rank. One that `is_bare` is checked for being a mistyped state.
    pub fn symbol(&mut self, name: &Name<'_>, rank: usize, is_bare: bool) -> SymbolId {
        let known = self.automaton().alphabet.len();
        let symbol = self.inner.symbol(&name.text, Rank(rank));
        if is_bare && symbol.index() == known {
            self.bare.push((symbol, name.span));
        }
        symbol
    }

    #[inline]
    pub fn rule(&mut self, symbol: SymbolId, children: &[StateId], target: StateId) {
        self.inner.automaton.add_rule(symbol, children.iter().copied(), target);
    }

    /// Says that the format has weights.
    pub(crate) fn expect_weights(&mut self, weighting: Weighting) {
        self.weights = Some(Weights { weighting, rules: Vec::new(), epsilons: Vec::new() });
    }

    /// Gives the last rule its weight. The rules before it that have none get the neutral one.
    #[inline]
    pub(crate) fn weigh_rule(&mut self, weight: f64) {
        if let Some(weights) = &mut self.weights {
            weights.rules.resize(self.inner.automaton.heads.len() - 1, weights.weighting.neutral());
            weights.rules.push(weight);
        }
    }

    /// Gives the last epsilon rule its weight.
    pub(crate) fn weigh_epsilon(&mut self, weight: f64) {
        if let (Some(weights), Some(&(source, target))) = (&mut self.weights, self.epsilons.last())
        {
            weights.epsilons.push((source, target, weight));
        }
    }

    /// The state of `automaton` that a user means by `name`: its own name, or one that `let` gave
    /// it. egglog starts those with `$`, which may be left out.
    pub(crate) fn named_state(&self, automaton: &Automaton, name: &str) -> Option<StateId> {
        let names = || self.state_names.iter();
        let is_like = |own: &str| own.trim_start_matches('$') == name.trim_start_matches('$');
        let given = names().find(|(_, own)| own == name);
        let given = given.or_else(|| names().find(|(_, own)| is_like(own)));
        automaton.state(name).or(given.map(|&(state, _)| state))
    }

    /// Reserves space for the rules of a text of this length. Unused capacity is never touched,
    /// whereas growing a vector step by step touches twice as many pages.
    pub fn expect_rules(&mut self, bytes: usize) {
        /// About the length of a short binary rule.
        const BYTES_PER_RULE: usize = 16;
        /// A larger vector grows in place.
        const MOST: usize = 1 << 15;
        let (rules, automaton) = ((bytes / BYTES_PER_RULE).min(MOST), &mut self.inner.automaton);
        automaton.heads.reserve(rules);
        automaton.children.reserve(rules, 2 * rules);
    }

    /// A new state that has no name in the text. All named states must have been added before.
    pub fn unnamed_state(&mut self) -> StateId {
        let state = self.inner.automaton.add_numbered_state(false);
        self.first_unnamed.get_or_insert(state);
        state
    }

    /// Says that the states added from now on have no name in the text.
    pub fn end_named_states(&mut self) {
        self.first_unnamed = Some(StateId::new(self.automaton().state_count()));
    }

    /// Adds a node of a right side, and returns its state: `left` at the root, and otherwise a state
    /// that equal nodes share.
    pub fn node(
        &mut self,
        symbol: SymbolId,
        children: &[StateId],
        left: Option<StateId>,
    ) -> StateId {
        let target = match left {
            Some(left) => left,
            None => {
                let key = [&[StateId::new(symbol.index())], children].concat();
                if let (number, false) = self.inner_nodes.insert(&key) {
                    return self.inner_states[number];
                }
                let state = self.unnamed_state();
                self.inner_states.push(state);
                state
            }
        };
        self.rule(symbol, children, target);
        target
    }

    /// Which states are only ever children: not declared, not final, and the target of no rule.
    pub fn undefined_states(&self) -> IdVec<StateId, bool> {
        let automaton = self.automaton();
        let is_unlisted = |state| !self.is_declared(state) && !automaton.is_final(state);
        let mut undefined: IdVec<StateId, _> = automaton.states().map(is_unlisted).collect();
        if undefined.contains(&true) {
            automaton.heads.iter().for_each(|&(_, target)| undefined[target] = false);
        }
        undefined
    }

    /// Reads each `undefined` state that has the name of a constant as that constant, by giving it
    /// a leaf rule. Returns those constants.
    pub fn constants_as_children(&mut self, undefined: &IdVec<StateId, bool>) -> Vec<SymbolId> {
        let mut constants = Vec::new();
        for state in undefined.keys().filter(|&state| undefined[state]) {
            let automaton = self.automaton();
            if let Some(constant) = automaton.alphabet.find(automaton.state_name(state), Rank(0)) {
                self.rule(constant, &[], state);
                constants.push(constant);
            }
        }
        constants
    }

    /// Fails if the limits are already passed, so that a huge text is not read to its end.
    #[inline]
    pub fn check(&self, limits: &Limits) -> Result<(), LimitError> {
        limits.check(Limit::States, self.automaton().state_count())?;
        limits.check(Limit::Rules, self.automaton().heads.len() + self.epsilons.len())
    }

    /// Takes the automaton out, with its epsilon rules replaced.
    pub fn build(&mut self, limits: &Limits) -> Result<Automaton, LimitError> {
        let mut builder = std::mem::take(&mut self.inner);
        for &(source, target) in &self.epsilons {
            builder.epsilon(source, target);
        }
        builder.finish_with(limits, |repeats| {
            if let Some(weights) = &mut self.weights {
                weights.merge(repeats);
            }
        })
    }
}

/// The note that `what`, such as weights, are ignored.
pub fn dropped_weights(what: &str) -> Diagnostic {
    note(format!("{what} are dropped, so a shortest word may not be the best"))
}

/// The note that `what`, such as costs, play no part unless the best trees are asked for.
pub fn unused_weights(what: &str) -> Diagnostic {
    note(format!(
        "{what} are not used here, so a smallest tree may not be the cheapest or most probable"
    ))
    .with_hint("{} finds or lists the best trees", [Setting::Best])
}
