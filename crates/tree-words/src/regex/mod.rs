//! A regular expression as a result.

pub(crate) mod counting;
pub(crate) mod nesting;
pub(crate) mod print;
pub(crate) mod spelling;
pub(crate) mod terms;
pub(crate) mod tokens;

use std::fmt::{self, Display, Write};
use std::sync::Arc;

use tree_automata::{Difference, ReadOptions};
use tree_core::internal::Work;
use tree_core::{Limit, LimitError, Limits, ReadError, Size};

use self::terms::{TermId, Terms};
pub use self::tokens::{Piece, Syntax};
use self::tokens::{Place, Writer};
use crate::{WordAutomaton, WordFormat, classes, mirror, read_annotated};

/// Terms with the names of their letters.
#[derive(Debug)]
pub(crate) struct NamedTerms {
    pub(crate) terms: Terms,
    pub(crate) letters: Vec<String>,
}

impl NamedTerms {
    pub(crate) fn writer(&self, syntax: Syntax) -> Writer<'_> {
        Writer { terms: &self.terms, letters: &self.letters, syntax, is_for_printer: false }
    }
}

/// A regular expression, which matches whole words. It displays on one line, in the [`Syntax`] that
/// it was made for.
#[derive(Clone)]
pub struct Regex {
    pub(crate) named: Arc<NamedTerms>,
    pub(crate) root: TermId,
    pub(crate) syntax: Syntax,
}

impl Regex {
    /// The occurrences of letters. A class counts each of its letters, and a counted repeat each of
    /// its copies.
    pub fn width(&self) -> u64 {
        self.named.terms.width(self.root)
    }

    /// The number of letters and operators, with concatenation as one, and counted repeats written
    /// out. A letter that stands for a set counts once.
    pub fn size(&self) -> Size {
        Size(self.named.terms.size(self.root))
    }

    /// Its tokens, in written order, so that you can print it in a notation of your own.
    /// Counted repeats are written out.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        self.named.writer(self.syntax).pieces(self.root, Place::Branch)
    }

    pub(crate) fn printed_pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let writer = Writer { is_for_printer: true, ..self.named.writer(self.syntax) };
        writer.pieces(self.root, Place::Branch)
    }

    /// Displays it for LaTeX's math mode, with `amsmath`. Letters stay text.
    pub fn latex(&self) -> impl Display {
        fmt::from_fn(|f| print::latex(self.printed_pieces(), self.syntax, f))
    }

    /// Decides whether it has the language of `words`. Returns `None` if it does. Otherwise it
    /// returns a word that is in only one of the two, with `words` as the first language.
    ///
    /// The printed text is read back and compared, so the check shares no code with the search.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn verify(
        &self,
        words: &WordAutomaton,
        limits: &Limits,
    ) -> Result<Option<Difference>, ReadError> {
        verify(self, self.size(), self.syntax, words, limits)
    }
}

/// Prints `result`, which has this `size`, reads it back, and compares it with `words`.
pub(crate) fn verify(
    result: &dyn Display,
    size: Size,
    syntax: Syntax,
    words: &WordAutomaton,
    limits: &Limits,
) -> Result<Option<Difference>, ReadError> {
    let text = printed(result, size, limits)?;
    let format = match syntax {
        Syntax::Regex => WordFormat::Regex,
        Syntax::Re => WordFormat::Re,
        Syntax::Textbook => WordFormat::Textbook,
    };
    let options = ReadOptions::default().limits(limits.with(Limit::Input, u64::MAX));
    let own = read_annotated(&text, format, &options)?.value.automaton;
    let wanted = words.to_automaton();
    let [own, wanted] = classes::aligned([&own, &wanted], limits)?;
    // The comparison reads words backwards. If that is nondeterministic, try the mirror images.
    if !words.nfa.reversed().is_deterministic()
        && mirror(&wanted)?.is_equivalent(&mirror(&own)?, limits)?
    {
        return Ok(None);
    }
    Ok(wanted.equivalence_counterexample(&own, limits)?)
}

/// The text of `result`. Shared terms can make it exponentially long, so each byte counts as work.
fn printed(result: &dyn Display, size: Size, limits: &Limits) -> Result<String, LimitError> {
    struct Counted(String, Work);
    impl Write for Counted {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.1.spend(text.len()).map_err(|_| fmt::Error)?;
            self.0.write_str(text)
        }
    }
    // The reader numbers its nodes in 32 bits, so no limit admits a larger text.
    limits.with(Limit::Size, u32::MAX.into()).check_total(Limit::Size, size.0)?;
    let mut counted = Counted(String::new(), Work::new(limits));
    write!(counted, "{result}").map_err(|_| counted.1.exceeded())?;
    Ok(counted.0)
}

impl Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let union = if self.syntax == Syntax::Textbook { "+" } else { "|" };
        print::text(self.printed_pieces(), self.syntax, union, f)
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
