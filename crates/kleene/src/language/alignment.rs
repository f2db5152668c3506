//! Brings the two operands of an operation to common terms.

use std::borrow::Cow;

use tree_automata::Automaton;
use tree_automata::internal::constants;
use tree_core::internal::par;
use tree_core::{Diagnostic, DiagnosticKind, Limits, Setting};
use tree_words::classes::{self, characters_and_names, display_letters};
use tree_words::{CharSet, letters};

use super::sygus::split_constants;
use super::{Input, Kind, Language, Origin, note, symbols};
use crate::{Error, Format, Notation};

/// Two operands, and what their result inherits.
pub(super) struct Aligned<'a> {
    /// Two of their symbols are equal, or stand for nothing in common.
    automata: [Cow<'a, Automaton>; 2],
    pub(super) kind: Kind,
    pub(super) origin: Origin,
    pub(super) limits: Limits,
    /// The operands, if both are expressions and the `.` of one ranges over the other's letters.
    narrowed: Option<[&'a Language; 2]>,
}

impl Aligned<'_> {
    pub(super) fn automata(&self) -> [&Automaton; 2] {
        [&self.automata[0], &self.automata[1]]
    }

    pub(super) fn result(self, automaton: Automaton) -> Language {
        Language::new(constants::joined(automaton, &self.limits).into(), self.origin, self.limits)
    }

    /// A warning if `.` was narrowed to another expression's letters, unless the answer `is_same`
    /// for the operands over all characters.
    pub(super) fn warning_of_narrowing(
        &self,
        is_same: impl FnOnce(&Aligned<'_>) -> Result<bool, Error>,
    ) -> Option<Diagnostic> {
        let [first, second] = self.narrowed?;
        let effect = match align_with(first, second, [None, None]).and_then(|wide| is_same(&wide)) {
            Ok(true) => return None,
            Ok(false) => "would",
            Err(_) => "may",
        };
        let message = format!(
            "`.` and negated classes range only over the letters that the two expressions name; \
             over all characters the answer {effect} differ"
        );
        let hint = "for all characters use the prefix `re:`, or {}; {} chooses the letters";
        let warning = Diagnostic::new(message).with_kind(DiagnosticKind::Doubtful);
        Some(warning.with_hint(hint, [Setting::Format("re"), Setting::Alphabet]))
    }

    /// A note on the letters that only the operand at `side` has, which often explain a difference.
    pub(super) fn note_of_own_letters(&self, side: usize) -> Option<Diagnostic> {
        if self.kind != Kind::Words {
            return None;
        }
        let other = self.automata[1 - side].alphabet();
        let own = symbols(&self.automata[side])
            .filter(|f| f.rank().0 == 1 && other.find(f.name(), f.rank()).is_none());
        let (characters, names) = characters_and_names(own.map(|letter| letter.name()));
        let noun = match characters.len() + names.len() as u64 {
            0 => return None,
            1 => "letter",
            _ => "letters",
        };
        let (operand, letters) = (["A", "B"][side], display_letters(&characters, &names));
        Some(note(format!("only {operand} has the {noun} {letters}")))
    }
}

/// Every operation on two languages starts here.
///
/// An expression with no alphabet may take the other operand's letters. Then the symbols that stand
/// for sets are split. The result has the first operand's format. If that is a format of words and
/// the second's is not, it has the second's, since it may hold trees that are not words.
pub(super) fn align<'a>(first: &'a Language, second: &'a Language) -> Result<Aligned<'a>, Error> {
    align_with(first, second, [first.with_letters_of(second)?, second.with_letters_of(first)?])
}

/// Aligns the operands, or the `readings` that take their places.
fn align_with<'a>(
    first: &'a Language,
    second: &'a Language,
    readings: [Option<Language>; 2],
) -> Result<Aligned<'a>, Error> {
    let own = if first.content.automaton().or(second.content.automaton()).is_none() {
        let (first, second) = par::join(|| first.automaton(), || second.automaton());
        [first?, second?]
    } else {
        [first.automaton()?, second.automaton()?]
    };
    let (mut automata, mut narrowed) = (own.map(Cow::Borrowed), None);
    for (automaton, reading) in automata.iter_mut().zip(readings) {
        let Some(reading) = reading else { continue };
        *automaton = Cow::Owned(reading.automaton()?.clone());
        if reading.format() == Some(Format::Regex)
            && first.is_regular_expression()
            && second.is_regular_expression()
        {
            narrowed = Some([first, second]);
        }
    }
    let split = split_sets([first, second], [&automata[0], &automata[1]], &first.limits)?;
    for (automaton, changed) in automata.iter_mut().zip(split) {
        if let Some(changed) = changed {
            *automaton = Cow::Owned(changed);
        }
    }

    let mut origin = first.origin.clone();
    origin.notation = common_notation(first, second);
    if first.format().is_some_and(Format::is_words)
        && !second.format().is_some_and(Format::is_words)
    {
        origin.format = second.format();
    }
    origin.problems.extend(second.origin.problems.iter().cloned());
    let kind = Kind::of(origin.notation, automata.iter().flat_map(|one| symbols(one)));
    Ok(Aligned { automata, kind, origin, limits: first.limits, narrowed })
}

/// The first operand's notation, or the second's if the first has the default one for terms.
pub(super) fn common_notation(first: &Language, second: &Language) -> Notation {
    if first.notation() == Notation::Term { second.notation() } else { first.notation() }
}

/// Splits the symbols that stand for sets, of characters or of literals, until any two are equal or
/// disjoint. An automaton that needs no change gives `None`.
pub(super) fn split_sets(
    languages: [&Language; 2],
    automata: [&Automaton; 2],
    limits: &Limits,
) -> Result<[Option<Automaton>; 2], Error> {
    let split = classes::aligned(automata, limits)?;
    if let Some(both) = split_constants(languages, [&split[0], &split[1]], limits)? {
        return Ok(both.map(Some));
    }
    Ok(split.map(|automaton| match automaton {
        Cow::Owned(changed) => Some(changed),
        Cow::Borrowed(_) => None,
    }))
}

impl Language {
    /// Whether it is an expression with no alphabet, whose meaning may depend on one.
    pub(super) fn borrows_letters(&self) -> bool {
        let format = self.format().and_then(Format::of_words);
        self.expression_options.as_ref().is_some_and(|options| options.letters.is_none())
            && format.is_some_and(|format| tree_words::borrows_letters(self.source.text(), format))
    }

    /// This expression read over the letters of `other`, if it takes them.
    pub(super) fn with_letters_of(&self, other: &Self) -> Result<Option<Self>, Error> {
        if !self.borrows_letters() || other.borrows_letters() {
            return Ok(None);
        }
        let letters = letters(other.automaton()?.alphabet());
        // An alphabet of most characters comes from another `.` or `[^a]`, and is no choice of letters.
        let (characters, _) = characters_and_names(letters.iter().map(String::as_str));
        let is_open = letters.is_empty() || 2 * characters.len() > CharSet::all().len();
        if is_open && self.format() == Some(Format::Regex) {
            return Ok(None);
        }
        self.read_again(letters).map(Some)
    }

    /// This expression, read with an alphabet.
    pub(super) fn read_again(&self, letters: Vec<String>) -> Result<Self, Error> {
        let options = self.expression_options.as_deref().cloned().unwrap_or_default();
        Self::read(Input {
            source: self.source.clone(),
            format: self.format(),
            notation: Some(self.notation()),
            options: options.letters(letters).limits(self.limits),
        })
    }
}
