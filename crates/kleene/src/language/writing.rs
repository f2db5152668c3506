//! Writes a language's automaton.

use tree_automata::{WriteOptions, Written};

use super::{Kind, Language, symbols};
use crate::{Error, Format, Notation};

impl Language {
    /// The format that suits its automaton: Timbuk for trees, and for words that were read in a
    /// format of words, JFLAP's if it was that one and there are no classes, and otherwise mata's.
    pub fn output_format(&self) -> Format {
        let holds_words = |automaton| Kind::of(Notation::Word, symbols(automaton)) == Kind::Words;
        match self.format() {
            Some(format) if format.is_words() && self.automaton().is_ok_and(holds_words) => {
                if format == Format::Jflap && !self.has_classes() {
                    Format::Jflap
                } else {
                    Format::Mata
                }
            }
            _ => Format::Timbuk,
        }
    }

    /// Its automaton as text, with a warning wherever the format's own tool will misread it.
    ///
    /// Only mata's format and the DOT of words hold [classes](Self::has_classes). The others get one
    /// symbol for each character.
    ///
    /// ```
    /// let language: kleene::Language = "f(a, a)".parse()?;
    /// let text = language.minimize()?.write(kleene::Format::Vtf)?.value.to_string();
    /// assert!(text.parse::<kleene::Language>()?.is_equivalent(&language)?);
    /// # Ok::<(), kleene::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the format does not [hold automata](Format::writes_automata), or cannot hold this one.
    pub fn write(&self, format: Format) -> Result<Written<'_>, Error> {
        let holds_classes =
            format == Format::Mata || (format == Format::Dot && self.kind == Kind::Words);
        if self.has_classes() && !holds_classes {
            let expanded = self.with_single_letters()?;
            return Ok(expanded.write(format)?.map(|text| Box::new(text.to_string()) as _));
        }
        #[cfg(feature = "draw")]
        if format == Format::Dot && self.kind == Kind::Trees {
            let figure = tree_draw::Figure::of_automaton(self.automaton()?);
            let text = std::fmt::from_fn(move |f| write!(f, "{}", figure.dot()));
            return Ok(Written::new(Box::new(text), Vec::new()));
        }
        let mut options = WriteOptions::default().limits(self.limits);
        for (problem, function) in &self.origin.problems {
            options = options.problem(problem.text(), function.as_deref());
        }
        Ok(format.write(self.automaton()?, &options)?)
    }
}
