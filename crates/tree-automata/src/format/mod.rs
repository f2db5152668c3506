//! The text formats of automata.

mod rtg;
mod scanner;
mod timbuk;
mod vtf;

use std::fmt::{self, Display};
use std::str::FromStr;

use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, Limit, Limits, Parsed, ReadError, Span};

use crate::Automaton;

/// A text format for automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Timbuk, in the dialects of libvata, Timbuk, Forester, AutoQ and DFTA.
    Timbuk,
    /// The VATA format.
    Vtf,
    /// Regular tree grammars, as Tiburon writes them.
    Rtg,
}

/// How to read a text. Start from [`ReadOptions::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Which automaton to take from a text that has several.
    pub automaton: Option<String>,
    /// The limits.
    pub limits: Limits,
}

impl ReadOptions {
    /// Sets the automaton to take.
    #[must_use]
    pub fn automaton(self, name: impl Into<String>) -> Self {
        Self { automaton: Some(name.into()), ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The position of the automaton to take, among those with these names and places.
    fn choose(&self, found: &[(String, Span)]) -> Result<usize, Diagnostic> {
        const MOST_LISTED: usize = 20;
        let is_wanted =
            |&at: &usize| self.automaton.as_ref().is_none_or(|name| *name == found[at].0);
        let wanted: Vec<_> = (0..found.len()).filter(is_wanted).take(2).collect();
        let mut names: Vec<_> =
            found.iter().take(MOST_LISTED).map(|(name, _)| Excerpt(name).to_string()).collect();
        names.extend((found.len() > MOST_LISTED).then(|| "…".to_owned()));
        let names = names.join(", ");
        match (&wanted[..], &self.automaton) {
            (&[only], _) => Ok(only),
            (&[first, second], name) => {
                let error = match name {
                    Some(name) => {
                        Diagnostic::new(format!("two automata are named {}", Excerpt(name)))
                    }
                    None => Diagnostic::new(format!("there are {} automata: {names}", found.len()))
                        .with_help("choose one with `--automaton NAME`"),
                };
                Err(error.at(found[second].1, "the second").at(found[first].1, "the first"))
            }
            (_, Some(name)) if !found.is_empty() => Err(Diagnostic::new(format!(
                "no automaton is named {}; there is {names}",
                Excerpt(name)
            ))),
            _ => Err(Diagnostic::new("there is no automaton in this text").at(Span::default(), "")),
        }
    }
}

/// An automaton cannot be written in a format without changing it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// This name is a state's and a constant's, which a grammar cannot tell apart.
    #[error("{} names both a state and a constant, which a grammar cannot tell apart", Excerpt(.0))]
    StateIsConstant(String),
}

impl Automaton {
    /// Reads an automaton. Epsilon rules and chain rules are replaced by copies of rules.
    pub fn read(
        text: &str,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Parsed<Self>, ReadError> {
        options.limits.check_total(Limit::Input, text.len() as u64)?;
        match format {
            Format::Timbuk => timbuk::read(text, options),
            Format::Vtf => vtf::read(text, options),
            Format::Rtg => rtg::read(text, options),
        }
    }

    /// Displays the automaton in a format that [`read`](Self::read) gives the same language and
    /// alphabet for. A name is quoted where the format needs it.
    pub fn display(&self, format: Format) -> Result<impl Display, WriteError> {
        if format == Format::Rtg {
            rtg::check_names(self)?;
        }
        Ok(fmt::from_fn(move |f| match format {
            Format::Timbuk => timbuk::write(self, f),
            Format::Vtf => vtf::write(self, f),
            Format::Rtg => rtg::write(self, f),
        }))
    }
}

/// Reads Timbuk within the default limits, and drops any warnings.
impl FromStr for Automaton {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Ok(Self::read(text, Format::Timbuk, &ReadOptions::default())?.value)
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        timbuk::write(self, f)
    }
}

/// Writes Timbuk.
impl Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        timbuk::write(self, f)
    }
}
