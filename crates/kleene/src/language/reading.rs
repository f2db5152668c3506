//! From one text, or two that are to be compared, to languages.

use std::str::FromStr;
use std::sync::Arc;

use tree_automata::ReadOptions;
use tree_core::internal::{Excerpt, par};
use tree_core::{Diagnostic, DiagnosticKind, Setting};

use super::{Kind, Language, Origin, note};
use crate::{Description, Error, Format, Notation, Source};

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

    /// Whether it has `.` or `[^a]`, and no alphabet for those to range over.
    fn lacks_letters(&self) -> bool {
        self.options.letters.is_none()
            && self.format.is_some_and(|format| format.needs_letters(self.source.text()))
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
        let Input { mut source, notation, options, .. } = input;
        if let Some(name) = options.automaton.as_ref().filter(|_| !format.names_automata()) {
            let (name, format) = (Excerpt(name), format.name());
            let cause = format!("no automaton is named {name}: the format {format} has no names");
            return Err(unknown_name(cause).about(&source));
        }
        let parsed = format.read(source.text(), &options);
        let (parsed, annotations) = parsed.map_err(|error| Error::from(error).about(&source))?;
        let (description, mut warnings) = (parsed.value, parsed.warnings);

        let notation = notation.unwrap_or(Notation::of(format));
        let mut origin = Origin { format: Some(format), notation, problems: Vec::new() };
        if format == Format::Sygus {
            origin.problems.push((Arc::clone(&source), options.automaton));
        }
        let is_automaton = matches!(description, Description::Automaton(_));
        // Once symbols are left out, the text no longer describes the language.
        let is_regular_expression =
            format.is_regular_expression() && options.without_symbols.is_empty();
        if is_automaton && warnings.is_empty() && !is_regular_expression {
            source = Source::new(source.name(), "").into();
        }
        let language = Self::new(description, origin, options.limits);
        if notation == Notation::Word && language.kind != Kind::Words {
            warnings.push(note(
                "this is taken as trees, and sizes count nodes: words have only symbols with one \
                 child, and one leaf",
            ));
        }
        let annotations = annotations.into();
        Ok(Self {
            source,
            annotations,
            is_regular_expression,
            warnings: warnings.into(),
            ..language
        })
    }

    /// Reads two inputs that are to be compared or combined.
    ///
    /// A regular expression with `.` or `[^a]` and no alphabet takes the letters of the other input.
    /// If both inputs ask for an automaton of one name, it is enough that one of them has it.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_pair(first: Input, second: Input) -> Result<(Self, Self), Error> {
        let name = first.options.automaton.clone();
        let shared_name = name.filter(|name| second.options.automaton.as_ref() == Some(name));
        let read = |input| read_operand(input, shared_name.is_some());
        let read_with_letters = |mut input: Input, other: &Operand| {
            let letters = tree_words::letters(other.language.automaton()?.alphabet());
            input.options.letters = Some(letters);
            read(input)
        };
        let (first, second) = match (first.lacks_letters(), second.lacks_letters()) {
            (true, false) => {
                let second = read(second)?;
                (read_with_letters(first, &second)?, second)
            }
            (false, true) => {
                let first = read(first)?;
                let second = read_with_letters(second, &first)?;
                (first, second)
            }
            _ => {
                let (first, second) = par::join(|| read(first), || read(second));
                (first?, second?)
            }
        };
        if let Some(name) = shared_name.filter(|_| !first.has_name && !second.has_name) {
            let cause = format!("neither input has an automaton named {}", Excerpt(&name));
            return Err(unknown_name(cause));
        }
        Ok((first.language, second.language))
    }
}

/// One of two inputs.
struct Operand {
    language: Language,
    /// Whether it has the automaton that was asked for by name.
    has_name: bool,
}

/// Reads `input`. If the automaton's name `may_be_absent` and is, it is read as if none was given.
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
