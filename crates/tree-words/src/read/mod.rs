//! The formats in which a language of words is given.

mod builder;
pub(crate) mod dot;
pub(crate) mod expression;
mod intervals;
pub(crate) mod jflap;
mod mata;
mod xml;

pub use expression::{
    borrows_letters, needs_alphabet, parse_alphabet, parse_letters, tree_expression,
    tree_expression_with_classes,
};
use tree_automata::reading::Annotated;
use tree_automata::{Automaton, ReadOptions};
use tree_core::{Diagnostic, Limit, Parsed, ReadError};

use crate::classes;

/// A format for a language of words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WordFormat {
    /// JFLAP's `.jff`: a finite automaton or a regular expression.
    Jflap,
    /// A state diagram in Graphviz's language, as AALpy and LearnLib write it.
    Dot,
    /// mata's `@NFA-explicit` and `@NFA-intervals`, and VTF's `@NFA`.
    Mata,
    /// A regular expression as programs take it: `(a|b)*a+`.
    Regex,
    /// A regular expression as textbooks write it, `(a+b)*aa*`, or right-linear equations.
    Textbook,
    /// A regular expression with the meaning of Python's `re.fullmatch` under `re.ASCII`.
    Re,
}

impl WordFormat {
    /// The format of a text that is one of the three kinds of file.
    ///
    /// An expression is never detected, since `a+b` is valid in both syntaxes.
    pub fn detect(text: &str) -> Option<Self> {
        [Self::Jflap, Self::Dot, Self::Mata].into_iter().find(|format| format.is_shown_by(text))
    }

    /// Whether `text` starts as a file in this format does.
    #[doc(hidden)]
    pub fn is_shown_by(self, text: &str) -> bool {
        let text = text.trim_start_matches('\u{feff}');
        match self {
            Self::Jflap => jflap::is_jflap(text),
            Self::Dot => dot::is_dot(text),
            Self::Mata => mata::is_mata(text),
            Self::Regex | Self::Textbook | Self::Re => false,
        }
    }

    /// `automaton` in this format, if this crate writes it.
    #[doc(hidden)]
    pub fn write(self, automaton: &Automaton) -> Option<Result<Parsed<String>, Diagnostic>> {
        match self {
            Self::Jflap => Some(crate::write_jflap(automaton)),
            Self::Mata => Some(crate::write_mata(automaton)),
            Self::Dot => Some(crate::write::write_dot(automaton)),
            Self::Regex | Self::Textbook | Self::Re => None,
        }
    }
}

/// Reads a language of words, as an automaton over unary trees with the first letter at the root.
///
/// The [`letters`](ReadOptions::letters) of the options join the alphabet. `.` and `[^a]` range
/// over those, and in [`WordFormat::Regex`] also over the letters that the expression names. The
/// automaton has one symbol for each letter, however large a class is.
///
/// # Errors
///
/// If the text is malformed, holds another kind of machine, or passes a limit; or if it
/// [needs an alphabet](needs_alphabet) and the options have none.
pub fn read(
    text: &str,
    format: WordFormat,
    options: &ReadOptions,
) -> Result<Parsed<Automaton>, ReadError> {
    expression::require_alphabet(text, format, options)?;
    let mut parsed = read_annotated(text, format, options)?;
    classes::rewrite(&mut parsed.value, classes::expanded, &options.limits)?;
    Ok(parsed.map(|read| read.automaton))
}

/// As [`read`], with the rest of what the text says, and with letters that stand for classes. With no
/// alphabet, `.` and `[^a]` range over all characters.
#[doc(hidden)]
pub fn read_annotated(
    text: &str,
    format: WordFormat,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    options.limits.check_total(Limit::Input, text.len() as u64)?;
    let mut parsed = match format {
        WordFormat::Jflap => jflap::read(text, options),
        WordFormat::Dot => dot::read(text, options),
        WordFormat::Mata => mata::read(text, options),
        WordFormat::Regex => expression::read_regex(text, options),
        WordFormat::Textbook => expression::read_textbook(text, options),
        WordFormat::Re => expression::read_re(text, options),
    }?;
    classes::rewrite(
        &mut parsed.value,
        |automaton, limits| classes::disjoint(automaton, &options.without_symbols, limits),
        &options.limits,
    )?;
    Ok(parsed)
}
