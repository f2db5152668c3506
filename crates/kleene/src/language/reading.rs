//! From one text, or two that are to be compared, to languages.

use std::str::FromStr;
use std::sync::Arc;

use tree_automata::ReadOptions;
use tree_core::internal::{Excerpt, par};
use tree_core::{Diagnostic, DiagnosticKind, Setting};

use super::{Kind, Language, Origin, beside_words, note};
use crate::{Description, Error, Format, Notation, Source};

/// A text of fewer bytes is read in less time than it takes to start a thread. Doing without one
/// saves a tenth of an inclusion between ARTMC automata.
const WORTH_A_THREAD: usize = 500_000;

/// A text, and how to read it.
///
/// ```
/// use kleene::{Format, Input, Kind, Language};
///
/// let words = Language::read(Input::new("(a|b)*abb").format(Format::Regex))?;
/// assert_eq!(words.kind(), Kind::Words);
/// assert_eq!(words.minimize()?.automaton()?.states().len(), 4);
/// # Ok::<(), kleene::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The text.
    pub source: Arc<Source>,
    /// Its format. By default it is [detected](Format::detect).
    pub format: Option<Format>,
    /// How trees are printed and taken. The default is [that of the format](Notation::of).
    pub notation: Option<Notation>,
    /// What to take from the text, and the limits, which the language keeps.
    pub options: ReadOptions,
}

impl Input {
    /// A text with no name. For a named one, convert a [`Source`].
    pub fn new(text: impl Into<String>) -> Self {
        Source::new("", text).into()
    }

    /// Sets the format.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the notation.
    #[must_use]
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// Sets the options.
    #[must_use]
    pub fn options(self, options: ReadOptions) -> Self {
        Self { options, ..self }
    }

    fn detected_format(&self) -> Result<Format, Error> {
        Format::given_or_detected(self.format, self.source.text())
            .map_err(|error| Error::from(error).about(&self.source))
    }
}

impl From<Source> for Input {
    fn from(source: Source) -> Self {
        Self { source: source.into(), format: None, notation: None, options: Default::default() }
    }
}

impl Language {
    /// Reads an automaton, a grammar, an expression or equations. Look at its
    /// [`warnings`](Self::warnings): they show likely typos, and say why a language is empty.
    ///
    /// # Errors
    ///
    /// If the text is malformed, or has no automaton or state of the name that was asked for.
    pub fn read(input: Input) -> Result<Self, Error> {
        let format = input.detected_format()?;
        let Input { mut source, notation, mut options, .. } = input;
        let notation = notation.unwrap_or(Notation::of(format));
        options.defers_copies = !notation.is_for_words();
        if let Some(name) = options.automaton.as_ref().filter(|_| !format.names_automata()) {
            let (name, format) = (Excerpt(name), format.name());
            let cause = format!("no automaton is named {name}: the format {format} has no names");
            return Err(unknown_name(cause).about(&source));
        }
        let parsed = format.read(source.text(), &options);
        let (parsed, annotations) = parsed.map_err(|error| Error::from(error).about(&source))?;
        let (description, mut warnings) = (parsed.value, parsed.warnings);

        let mut origin = Origin { format: Some(format), notation, problems: Vec::new() };
        if format == Format::Sygus {
            origin.problems.push((Arc::clone(&source), options.automaton.clone()));
        }
        let is_automaton = matches!(description, Description::Automaton(_));
        let expression_options = format.is_regular_expression().then(|| Arc::new(options.clone()));
        if is_automaton && warnings.is_empty() && expression_options.is_none() {
            source = Source::new(source.name(), "").into();
        }
        let language = Self::new(description, origin, options.limits);
        if notation.is_for_words() && language.kind != Kind::Words {
            warnings.push(note(
                "this is taken as trees, and sizes count nodes: words have only symbols with one \
                 child, and one leaf",
            ));
        }
        let annotations = annotations.into();
        Ok(Self { source, annotations, expression_options, warnings: warnings.into(), ..language })
    }

    /// Reads two inputs that are to be compared or combined.
    ///
    /// Beside words, a text with no given format is read as a regular expression if only one such
    /// reading fits. An expression's warnings are those that still apply beside the other input.
    /// If both inputs ask for an automaton of one name, it is enough that one of them has it.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read), and if several readings fit and give different languages.
    pub fn read_pair(first: Input, second: Input) -> Result<(Self, Self), Error> {
        let name = first.options.automaton.clone();
        let shared_name = name.filter(|name| second.options.automaton.as_ref() == Some(name));
        let read = |input: &Input| read_operand(input.clone(), shared_name.is_some());
        let is_short = |input: &Input| input.source.text().len() < WORTH_A_THREAD;
        let (mut a, mut b) = if is_short(&first) || is_short(&second) {
            (read(&first), read(&second))
        } else {
            par::join(|| read(&first), || read(&second))
        };
        let is_words = |operand: &Operand| operand.language.format().is_some_and(Format::is_words);
        let beside = |input, side, own: Result<Operand, Error>, words: &Operand| {
            let has_name = own.as_ref().is_ok_and(|own| own.has_name);
            let own = own.map(|own| own.language);
            let language = beside_words::read(input, side, own, &words.language)?;
            Ok(Operand { language, has_name })
        };
        if let Ok(words) = &b
            && is_words(words)
        {
            a = beside(&first, 0, a, words);
        } else if let Ok(words) = &a
            && is_words(words)
        {
            b = beside(&second, 1, b, words);
        }
        let (first, second) = (a?, b?);
        if let Some(name) = shared_name.filter(|_| !first.has_name && !second.has_name) {
            let cause = format!("neither input has an automaton named {}", Excerpt(&name));
            return Err(unknown_name(cause));
        }
        let (a, b) = (first.language, second.language);
        Ok((a.clone().with_warnings_beside(&b)?, b.with_warnings_beside(&a)?))
    }

    /// An expression with the warnings that it gives over the letters of `other`. A doubtful sign
    /// is no typo if `other` has it as a letter. That does not count if `other` is an expression
    /// with doubtful signs too.
    pub(super) fn with_warnings_beside(self, other: &Self) -> Result<Self, Error> {
        let is_doubtful = |language: &Self| {
            language.expression_options.as_ref().is_some_and(|options| options.letters.is_none())
                && language.warnings.iter().any(|warning| warning.kind == DiagnosticKind::Doubtful)
        };
        let reading = match self.with_letters_of(other)? {
            Some(reading) => reading,
            None if is_doubtful(&self) && !is_doubtful(other) && !self.borrows_letters() => {
                self.read_again(tree_words::letters(other.automaton()?.alphabet()))?
            }
            None => return Ok(self),
        };
        // The note on how the format was chosen has no place, and still applies.
        let is_kept = |old: &&Diagnostic| {
            old.kind == DiagnosticKind::Note
                && old.labels.is_empty()
                && !reading.warnings.contains(old)
        };
        let warnings = reading.warnings.iter().chain(self.warnings.iter().filter(is_kept));
        Ok(Self { warnings: warnings.cloned().collect(), ..self })
    }
}

/// One of two inputs.
struct Operand {
    language: Language,
    /// Whether it has the automaton that was asked for by name.
    has_name: bool,
}

/// Reads `input`. With `may_be_absent`, a text that lacks the named automaton is read as if no name
/// was given.
fn read_operand(mut input: Input, may_be_absent: bool) -> Result<Operand, Error> {
    if !may_be_absent {
        return Ok(Operand { language: Language::read(input)?, has_name: true });
    }
    let error = match Language::read(input.clone()) {
        Ok(language) => return Ok(Operand { language, has_name: true }),
        Err(error) if error.diagnostic().kind == DiagnosticKind::UnknownName => error,
        Err(error) => return Err(error),
    };
    input.options.automaton = None;
    let names_automata = input.detected_format()?.names_automata();
    match Language::read(input) {
        // Of a text with several automata, this one would be a guess.
        Ok(language) if !language.was_chosen_by_default() => {
            Ok(Operand { language, has_name: false })
        }
        Err(other) if !names_automata => Err(other),
        _ => Err(error),
    }
}

impl Language {
    /// Whether its text has several automata, of which the reader took one without being told which.
    fn was_chosen_by_default(&self) -> bool {
        self.warnings.iter().any(|warning| warning.mentions(Setting::Automaton))
    }
}

fn unknown_name(cause: String) -> Error {
    Diagnostic::new(cause).with_kind(DiagnosticKind::UnknownName).into()
}

/// Reads a text in the format that its content shows, with the default limits.
impl FromStr for Language {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(Input::new(text))
    }
}
