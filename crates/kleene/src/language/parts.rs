//! An automaton as lists of names, and from such lists back to a language.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use tree_automata::Builder;
use tree_automata::reading::EpsilonAutomaton;
use tree_core::internal::primed;
use tree_core::{Limits, Rank};
use tree_words::END;

use super::{Kind, Language, Origin};
use crate::{Error, Format, Notation};

/// A rule `symbol(children) -> target`, in that order.
pub type NamedRule = (String, Vec<String>, String);

/// The source, the letter and the target of a transition. The letter `""` is the empty word.
pub type NamedTransition = (String, String, String);

/// A language's automaton by the names of its states. See [`Language::parts`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parts {
    /// The states.
    pub states: Vec<String>,
    /// The states in which a tree is accepted, or in which a word may end.
    pub final_states: Vec<String>,
    /// The rules of a bottom-up automaton that accepts the language's trees in the
    /// [final states](Self::final_states). It has no epsilon rules.
    ///
    /// A word automaton accepts the tree of a word in an initial state, since a tree is read from
    /// its leaf. So for words, each final state `q` is called `q'` in these rules, and the name of
    /// the first final state is given to a new state that accepts the whole words.
    pub rules: Vec<NamedRule>,
    /// For words, the states in which a word may start.
    pub initial_states: Vec<String>,
    /// For words, the transitions, with the moves on the empty word that the input has.
    pub transitions: Vec<NamedTransition>,
}

impl Language {
    /// The language of a bottom-up automaton.
    ///
    /// ```
    /// use kleene::Language;
    ///
    /// let lists: Language = "List = nil + cons(a, List)".parse()?;
    /// let parts = lists.parts()?;
    /// let again = Language::from_rules(&parts.rules, &parts.final_states, *lists.limits())?;
    /// assert!(again.is_equivalent(&lists)?);
    /// # Ok::<(), kleene::Error>(())
    /// ```
    pub fn from_rules(
        rules: &[NamedRule],
        final_states: &[String],
        limits: Limits,
    ) -> Result<Self, Error> {
        let mut builder = Builder::new();
        for (symbol, children, target) in rules {
            let children: Vec<_> = children.iter().map(|name| builder.state(name)).collect();
            let target = builder.state(target);
            builder.rule(symbol, &children, target);
        }
        for name in final_states {
            let state = builder.state(name);
            builder.final_state(state);
        }
        Ok(Self::new(builder.finish(&limits)?.into(), Origin::default(), limits))
    }

    /// The language of a word automaton, which may have moves on the empty word.
    pub fn from_transitions(
        transitions: &[NamedTransition],
        initial_states: &[String],
        final_states: &[String],
        limits: Limits,
    ) -> Result<Self, Error> {
        // The first letter is at the root, so each rule leads against its transition.
        let (mut builder, mut epsilons) = (Builder::new(), Vec::new());
        for name in initial_states {
            let state = builder.state(name);
            builder.final_state(state);
        }
        for (source, letter, target) in transitions {
            let (source, target) = (builder.state(source), builder.state(target));
            if letter.is_empty() {
                epsilons.push((target, source));
            } else {
                builder.rule(letter, &[target], source);
            }
        }
        builder.symbol(END, Rank(0));
        for name in final_states {
            let state = builder.state(name);
            builder.rule(END, &[], state);
        }
        epsilons.sort_unstable();
        epsilons.dedup();
        let written = EpsilonAutomaton { rules: builder.finish(&limits)?, epsilons };
        let origin =
            Origin { format: Some(Format::Mata), notation: Notation::Word, problems: Vec::new() };
        if written.epsilons.is_empty() {
            return Ok(Self::new(written.rules.into(), origin, limits));
        }
        let mut language = Self::new(written.expanded(&limits)?.into(), origin, limits);
        Arc::make_mut(&mut language.annotations).as_written = Some(written);
        Ok(language)
    }

    /// Its automaton as lists of names, which [`from_rules`](Self::from_rules) and for words
    /// [`from_transitions`](Self::from_transitions) take back. Each character of a
    /// [class](Self::has_classes) is a letter of its own.
    pub fn parts(&self) -> Result<Parts, Error> {
        if self.has_classes() {
            return self.with_single_letters()?.parts();
        }
        let automaton = self.automaton()?;
        let name = |state| automaton.state_name(state).to_owned();
        let mut parts = Parts {
            states: automaton.states().map(name).collect(),
            final_states: automaton.final_states().map(name).collect(),
            ..Parts::default()
        };
        for rule in automaton.rules() {
            let symbol = automaton.alphabet()[rule.symbol].name().to_owned();
            let children = rule.children.iter().map(|&child| name(child)).collect();
            parts.rules.push((symbol, children, name(rule.target)));
        }
        if self.kind == Kind::Trees {
            return Ok(parts);
        }

        let nfa = self.epsilon_nfa()?;
        let words = nfa.states();
        let name = |state| words.name(state).to_owned();
        let accepting = words.states().filter(|&state| words.is_final(state)).map(name).collect();
        parts.initial_states = std::mem::replace(&mut parts.final_states, accepting);
        for (source, letter, target) in nfa.transitions() {
            parts.transitions.push((name(source), letter.unwrap_or("").to_owned(), name(target)));
        }
        parts.rules = accepting_in_final_states(&parts);
        Ok(parts)
    }
}

/// The rules for words, changed as [`Parts::rules`] describes. Unchanged, they would give another
/// language when they are passed to [`Language::from_rules`] with the final states.
fn accepting_in_final_states(parts: &Parts) -> Vec<NamedRule> {
    let Some(root) = parts.final_states.first() else { return parts.rules.clone() };
    let initials: HashSet<&String> = parts.initial_states.iter().collect();
    let mut taken: HashSet<String> = parts.states.iter().cloned().collect();
    let mut new_names = HashMap::new();
    for state in &parts.final_states {
        let name = primed(state, |name| taken.contains(name));
        taken.insert(name.clone());
        new_names.insert(state, name);
    }
    let renamed = |state: &String| new_names.get(state).unwrap_or(state).clone();
    let mut rules = Vec::new();
    for (symbol, children, target) in &parts.rules {
        let children: Vec<_> = children.iter().map(renamed).collect();
        rules.push((symbol.clone(), children.clone(), renamed(target)));
        if initials.contains(target) {
            rules.push((symbol.clone(), children, root.clone()));
        }
    }
    rules
}
