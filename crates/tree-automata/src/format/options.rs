//! How to read and write a text.

use std::fmt::Display;

use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, DiagnosticKind, LimitError, Limits, Parsed, ReadError, Setting, Span};

use crate::Weighting;

/// How to read a text. Start from [`ReadOptions::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Which automaton, or which function of a SyGuS problem, to take from a text that has several.
    pub automaton: Option<String>,
    /// The state, class, nonterminal or variable whose trees are wanted in place of the text's own.
    pub state: Option<String>,
    /// The alphabet of a language of words, which `.` and `[^a]` range over.
    pub letters: Option<Vec<String>>,
    /// Whether a label of a word automaton is one letter, however long.
    pub whole_labels: bool,
    /// What the weights of rules are. The default is that of the format.
    pub weighting: Option<Weighting>,
    /// The names of symbols to leave out, at every rank, with the rules that have them.
    pub without_symbols: Vec<String>,
    /// The limits.
    pub limits: Limits,
    /// Whether the reader may leave epsilon rules in place if replacing them is costly.
    #[doc(hidden)]
    pub defers_copies: bool,
}

impl ReadOptions {
    /// Sets the automaton to take.
    #[must_use]
    pub fn automaton(self, name: impl Into<String>) -> Self {
        Self { automaton: Some(name.into()), ..self }
    }

    /// Sets the state whose trees are wanted.
    #[must_use]
    pub fn state(self, name: impl Into<String>) -> Self {
        Self { state: Some(name.into()), ..self }
    }

    /// Sets the alphabet of a language of words.
    #[must_use]
    pub fn letters(self, letters: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { letters: Some(letters.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets whether a label of a word automaton is one letter.
    #[must_use]
    pub fn whole_labels(self, whole_labels: bool) -> Self {
        Self { whole_labels, ..self }
    }

    /// Sets what the weights are.
    #[must_use]
    pub fn weighting(self, weighting: Weighting) -> Self {
        Self { weighting: Some(weighting), ..self }
    }

    /// Sets the symbols to leave out.
    #[must_use]
    pub fn without_symbols(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { without_symbols: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The position of the automaton to take, among those with these names and places.
    #[doc(hidden)]
    pub fn choose(&self, found: &[(String, Span)]) -> Result<usize, Diagnostic> {
        let is_wanted =
            |&at: &usize| self.automaton.as_ref().is_none_or(|name| *name == found[at].0);
        let wanted: Vec<_> = (0..found.len()).filter(is_wanted).take(2).collect();
        let names = listed(found.iter().map(|(name, _)| name.as_str()));
        match (&wanted[..], &self.automaton) {
            (&[only], _) => Ok(only),
            (&[first, second], name) => {
                let error = match name {
                    Some(name) => {
                        Diagnostic::new(format!("two automata are named {}", Excerpt(name)))
                    }
                    None => Diagnostic::new(format!("there are {} automata: {names}", found.len()))
                        .with_kind(DiagnosticKind::Ambiguous)
                        .with_hint("choose one with {}", [Setting::Automaton]),
                };
                Err(error.at(found[second].1, "the second").at(found[first].1, "the first"))
            }
            (_, Some(name)) if !found.is_empty() => {
                let message =
                    format!("no automaton is named {}; the text has {names}", Excerpt(name));
                Err(Diagnostic::new(message).with_kind(DiagnosticKind::UnknownName))
            }
            _ => Err(Diagnostic::new("there is no automaton in this text").at(Span::default(), "")),
        }
    }
}

/// The first of `names`, for a message.
pub(super) fn listed<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    const MOST_LISTED: usize = 20;
    let first = names.by_ref().take(MOST_LISTED);
    let mut listed: Vec<_> = first.map(|name| Excerpt(name).to_string()).collect();
    listed.extend(names.next().map(|_| "…".to_owned()));
    listed.join(", ")
}

/// An automaton cannot be written in a format without changing it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// This name is a state's and a constant's, which a grammar cannot tell apart.
    #[error("{} names both a state and a constant, which a grammar cannot tell apart", Excerpt(.0))]
    StateIsConstant(String),
    /// The format cannot hold the language, or is not written at all.
    #[error(transparent)]
    Unfit(#[from] Diagnostic),
    /// The text would be larger than the limits allow.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

impl From<ReadError> for WriteError {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Limit(error) => error.into(),
            other => Diagnostic::new(other.to_string()).into(),
        }
    }
}

/// A text to display, with a warning for each name that the format's own tool will misread.
pub type Written<'a> = Parsed<Box<dyn Display + Send + Sync + 'a>>;

/// How to write an automaton. Start from [`WriteOptions::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions<'a> {
    /// The SyGuS problems that the automaton came from, each with the function that was chosen.
    /// They give the sorts, and the first is written with the automaton in place of its grammar.
    pub problems: Vec<(&'a str, Option<&'a str>)>,
    /// The limits.
    pub limits: Limits,
}

impl<'a> WriteOptions<'a> {
    /// Adds the text of a SyGuS problem, and the name of the function if one was chosen.
    #[must_use]
    pub fn problem(mut self, text: &'a str, function: Option<&'a str>) -> Self {
        self.problems.push((text, function));
        self
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
