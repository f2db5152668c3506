//! The automaton as its file has it, with its epsilon rules. It is only shown: the operations work
//! on the automaton without them.

use std::borrow::Cow;
use std::sync::Arc;

use tree_automata::Automaton;
use tree_automata::reading::EpsilonAutomaton;
use tree_words::{EpsilonNfa, FirstLetter, WordAutomaton};

use super::{Language, symbols};
use crate::Error;

impl Language {
    /// The automaton of a language of words, with its moves on the empty word.
    pub(super) fn epsilon_nfa(&self) -> Result<EpsilonNfa, Error> {
        Ok(match &self.annotations.as_written {
            Some(written) => EpsilonNfa::new(written)?,
            None => WordAutomaton::new(self.automaton()?, FirstLetter::Root)?.into(),
        })
    }

    /// The automaton, with a symbol `ε` of rank 1 for its epsilon rules if it has any.
    pub(super) fn automaton_as_written(&self) -> Result<Cow<'_, Automaton>, Error> {
        Ok(match &self.annotations.as_written {
            Some(written) => Cow::Owned(written.with_epsilon_symbol().0),
            None => Cow::Borrowed(self.automaton()?),
        })
    }

    /// Keeps the epsilon rules of `original`, from which this language differs only by unused symbols.
    pub(super) fn with_epsilon_rules_of(mut self, original: &Self) -> Result<Self, Error> {
        let automaton = self.automaton()?;
        // Splitting a class of characters changes the rules.
        if let Some(written) = &original.annotations.as_written
            && automaton.rules().len() == original.automaton()?.rules().len()
        {
            let rules = written.rules.with_symbols(symbols(automaton));
            Arc::make_mut(&mut self.annotations).as_written =
                Some(EpsilonAutomaton { rules, epsilons: written.epsilons.clone() });
        }
        Ok(self)
    }
}
