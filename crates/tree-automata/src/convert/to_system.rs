//! The equations of an automaton: as a system, and as the grammar that the compact method solves.

use std::borrow::Cow;
use std::sync::OnceLock;

use hashbrown::HashSet;
use tree_core::Alphabet;
use tree_core::internal::{IdVec, Names, primed};
use tree_eqsys::System;
use tree_eqsys::internal::{Grammar, GrammarBuilder, Source};
use tree_expr::{Arena, VarId};

use crate::{Automaton, StateId};

impl Automaton {
    /// The system with an equation `q = f(p1, …, pn) + …` for each state, in order, whose goal is
    /// the sum of the final states. Its one solution is the states' down languages.
    ///
    /// A variable has its state's name, with `E` in front of a number, and primed if a symbol or an
    /// earlier variable has that name.
    pub fn to_system(&self) -> System {
        let (mut arena, names) =
            (Arena::with_alphabet(self.alphabet.clone()), self.variable_names());
        let variable = |state: StateId| {
            let variable = arena.variable(&names[state]);
            arena.var(variable)
        };
        let variables: IdVec<StateId, _> = self.states().map(variable).collect();

        let (mut right_sides, mut summands, mut children) = (Vec::new(), Vec::new(), Vec::new());
        for (_, rules) in self.rules_by_target().iter() {
            for rule in rules.iter().map(|&id| self.rule(id)) {
                children.clear();
                children.extend(rule.children.iter().map(|&child| variables[child]));
                summands.push(arena.apply_symbol(rule.symbol, &children));
            }
            right_sides.push(arena.sum_of(summands.drain(..)));
        }
        let goal = arena.sum_of(self.final_states().map(|state| variables[state]));
        System::new(arena, right_sides, goal).expect("each variable has a new name and an equation")
    }

    pub(super) fn variable_names(&self) -> Names<StateId> {
        let symbols: HashSet<&str> = self.alphabet.iter().map(|(_, f)| f.name()).collect();
        let mut names = Names::default();
        for name in self.states().map(|state| self.state_name(state)) {
            let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
            if !is_number && !symbols.contains(name) {
                names.insert(name);
                continue;
            }
            let wish = if is_number { format!("E{name}") } else { name.to_owned() };
            let is_taken = |name: &str| {
                symbols.contains(name) || names.find(name).is_some() || self.state(name).is_some()
            };
            names.insert(&primed(&wish, is_taken));
        }
        names
    }
}

/// An automaton as the solver's input. The variables' names are made only if a result shows them.
pub(crate) struct AutomatonSource<'a> {
    automaton: Cow<'a, Automaton>,
    names: OnceLock<Names<StateId>>,
}

impl<'a> AutomatonSource<'a> {
    pub(crate) fn of(automaton: Cow<'a, Automaton>) -> Self {
        Self { automaton, names: OnceLock::new() }
    }

    pub(crate) fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    pub(crate) fn into_automaton(self) -> Automaton {
        self.automaton.into_owned()
    }

    /// The tidied grammar. The origin of a state's nonterminal is the variable with the state's
    /// number.
    pub(crate) fn grammar(&self) -> Grammar {
        let (automaton, mut builder) = (self.automaton(), GrammarBuilder::default());
        let root = builder.nonterminal(None);
        let nonterminal = |state: StateId| builder.nonterminal(Some(VarId::new(state.index())));
        let nonterminals: IdVec<StateId, _> = automaton.states().map(nonterminal).collect();
        for state in automaton.final_states() {
            builder.add(root, None, [nonterminals[state]]);
        }
        for rule in automaton.rules() {
            let children = rule.children.iter().map(|&child| nonterminals[child]);
            builder.add(nonterminals[rule.target], Some(rule.symbol), children);
        }
        let grammar = builder.finish();
        // A summand repeats only if its left side has several targets.
        if automaton.is_deterministic() { grammar } else { grammar.with_repeats_named() }.tidied()
    }
}

impl Source for AutomatonSource<'_> {
    fn alphabet(&self) -> &Alphabet {
        &self.automaton.alphabet
    }

    fn name(&self, origin: VarId) -> &str {
        &self.names.get_or_init(|| self.automaton.variable_names())[StateId::new(origin.index())]
    }

    fn system(&self) -> Cow<'_, System> {
        Cow::Owned(self.automaton.to_system())
    }
}
