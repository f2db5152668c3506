//! What the writers share: quoting, and lists of names.

use std::fmt::{self, Write};

use tree_core::internal::IdVec;
use tree_core::{Alphabet, SymbolId};

use super::reading::CheckedBuilder;
use crate::{Automaton, StateId};

/// Displays a name as it is if it is `plain`, and in `quote`s otherwise.
pub(super) fn quoted(name: &str, plain: bool, quote: char) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        if plain && !name.is_empty() {
            return f.write_str(name);
        }
        f.write_char(quote)?;
        name.chars().try_for_each(|c| match c {
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            _ if c == quote || c == '\\' => write!(f, "\\{c}"),
            _ => f.write_char(c),
        })?;
        f.write_char(quote)
    })
}

/// The names of an automaton's symbols and states as a format writes them, computed once.
pub(super) struct Spelling {
    pub(super) symbols: IdVec<SymbolId, String>,
    pub(super) states: IdVec<StateId, String>,
}

impl Spelling {
    pub(super) fn new(
        automaton: &Automaton,
        symbol: impl Fn(&str) -> String,
        state: impl Fn(&str) -> String,
    ) -> Self {
        Self {
            symbols: automaton.alphabet().iter().map(|(_, f)| symbol(f.name())).collect(),
            states: automaton.states().map(|q| state(automaton.state_name(q))).collect(),
        }
    }

    /// Displays states with `separator` between them.
    pub(super) fn list(
        &self,
        states: impl Iterator<Item = StateId> + Clone,
        separator: &str,
    ) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            states.clone().enumerate().try_for_each(|(position, state)| {
                f.write_str(if position == 0 { "" } else { separator })?;
                f.write_str(&self.states[state])
            })
        })
    }

    /// Writes the line `heading`, with the states after it.
    pub(super) fn line(
        &self,
        f: &mut fmt::Formatter<'_>,
        heading: &str,
        states: impl Iterator<Item = StateId>,
    ) -> fmt::Result {
        f.write_str(heading)?;
        states.into_iter().try_for_each(|state| write!(f, " {}", self.states[state]))?;
        f.write_char('\n')
    }

    /// Writes the line `heading`, with each symbol as `name:rank` after it.
    pub(super) fn declarations(
        &self,
        f: &mut fmt::Formatter<'_>,
        heading: &str,
        alphabet: &Alphabet,
    ) -> fmt::Result {
        f.write_str(heading)?;
        alphabet
            .iter()
            .try_for_each(|(id, symbol)| write!(f, " {}:{}", self.symbols[id], symbol.rank()))?;
        f.write_char('\n')
    }
}

/// Whether `text` is what `written` displays, apart from its line ends.
pub(super) fn is_text(written: impl fmt::Display, text: &str) -> bool {
    struct Expected<I>(I);
    impl<I: Iterator<Item = u8>> Write for Expected<I> {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            part.bytes().all(|byte| self.0.next() == Some(byte)).then_some(()).ok_or(fmt::Error)
        }
    }
    let mut expected = Expected(text.trim_end().bytes().filter(|&b| b != b'\r').chain([b'\n']));
    write!(expected, "{written}").is_ok() && expected.0.next().is_none()
}

/// Alto and grammars have no declarations, so the symbols that no rule uses are written as rules of
/// a state of this name, primed if it is taken.
pub(super) const UNUSED: &str = "unused";

/// The symbols that no rule uses, with their ranks.
pub(super) fn unused_symbols(automaton: &Automaton) -> impl Iterator<Item = (SymbolId, usize)> {
    let mut is_used = IdVec::from(vec![false; automaton.alphabet().len()]);
    for rule in automaton.rules() {
        is_used[rule.symbol] = true;
    }
    let unused = automaton.alphabet().iter().filter(move |&(id, _)| !is_used[id]);
    unused.map(|(id, symbol)| (id, symbol.rank().0))
}

/// Keeps the checks quiet about the states that hold unused symbols.
pub(super) fn exempt_unused(builder: &mut CheckedBuilder) {
    for state in builder.automaton().states() {
        if builder.automaton().state_name(state).trim_end_matches('\'') == UNUSED {
            builder.exempt(state);
        }
    }
}
