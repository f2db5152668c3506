//! The formats, and the one table that says what each is.
//!
//! A format's own module has its detection, its reader and its writer. To add a format, write that
//! module and give it a variant of [`Format`] and a row of `FORMATS`.

mod json;
mod rte;
mod sexpr;

use tree_automata::reading::{Annotated, Annotations, Cue, Head};
use tree_automata::{
    Automaton, Format as TreeFormat, ReadOptions, WriteError, WriteOptions, Written,
};
use tree_core::{Diagnostic, DiagnosticKind, Parsed, ReadError, Setting, Span};
use tree_eqsys::SolveError;
use tree_words::WordFormat;

use crate::{Description, Notation};

/// A format in which a language can be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An automaton in Timbuk or one of its dialects.
    Timbuk,
    /// An automaton in the VATA format.
    Vtf,
    /// A regular tree grammar.
    Rtg,
    /// An expression, or a system of equations.
    Rte,
    /// A tree, expression, system or automaton in kleene's JSON. Needs the `serde` feature.
    Json,
    /// An e-graph in the JSON of egraph-serialize. Needs the `serde` feature.
    Egraph,
    /// The grammar of a function in a SyGuS problem of version 1 or 2.
    Sygus,
    /// An automaton in Alto's `.auto`.
    Alto,
    /// A word automaton or a regular expression in JFLAP's `.jff`.
    Jflap,
    /// A word automaton in Graphviz's DOT.
    Dot,
    /// A word automaton in mata's explicit format, or in an `@NFA` section of VTF.
    Mata,
    /// A regular expression for words as programs take it, `(a|b)*a+`. It is never detected.
    Regex,
    /// One as textbooks write it, `(a+b)*aa*`, or right-linear equations. It is never detected.
    Textbook,
    /// One tree as an S-expression, `(f a b)`, which may name its repeated parts with `let`.
    Sexpr,
    /// A regular expression with the meaning of Python's `re.fullmatch` under `re.ASCII`. It is never
    /// detected.
    Re,
}

/// Where a format is implemented.
#[derive(Clone, Copy)]
enum Module {
    Trees(TreeFormat),
    Words(WordFormat),
    Here(&'static Codec),
}

/// A format that is implemented in this crate, because it holds more than automata.
struct Codec {
    detect: fn(&Head<'_>, Cue) -> bool,
    read: fn(&str, &ReadOptions) -> Result<Parsed<Description>, ReadError>,
    write: Option<fn(&Automaton) -> String>,
}

/// What a format can do, besides being read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Property {
    /// An automaton can be written in it.
    Written,
    /// A text may hold several automata, which have names.
    Named,
    /// It is a regular expression for words.
    Regex,
}

struct Row {
    format: Format,
    name: &'static str,
    module: Module,
    /// How the format's users write trees.
    notation: Notation,
    properties: &'static [Property],
}

/// A row for each format, in the order of the variants. If a text has equally strong cues for
/// several formats, the first of them wins.
#[rustfmt::skip]
const FORMATS: &[Row] = {
    use {Module::*, Notation::*, Property::*};
    const fn row(
        format: Format, name: &'static str, module: Module, notation: Notation,
        properties: &'static [Property],
    ) -> Row {
        Row { format, name, module, notation, properties }
    }
    &[
        row(Format::Timbuk,   "timbuk",   Trees(TreeFormat::Timbuk),   Term,  &[Written, Named]),
        row(Format::Vtf,      "vtf",      Trees(TreeFormat::Vtf),      Term,  &[Written, Named]),
        row(Format::Rtg,      "rtg",      Trees(TreeFormat::Rtg),      Term,  &[Written]),
        row(Format::Rte,      "rte",      Here(&rte::CODEC),           Term,  &[]),
        row(Format::Json,     "json",     Here(&json::CODEC),          Term,  &[Written]),
        row(Format::Egraph,   "egraph",   Trees(TreeFormat::Egraph),   Sexpr, &[]),
        row(Format::Sygus,    "sygus",    Trees(TreeFormat::Sygus),    Sexpr, &[Written, Named]),
        row(Format::Alto,     "alto",     Trees(TreeFormat::Alto),     Term,  &[Written]),
        row(Format::Jflap,    "jflap",    Words(WordFormat::Jflap),    Word,  &[Written]),
        row(Format::Dot,      "dot",      Words(WordFormat::Dot),      Word,  &[Written]),
        row(Format::Mata,     "mata",     Words(WordFormat::Mata),     Word,  &[Written, Named]),
        row(Format::Regex,    "regex",    Words(WordFormat::Regex),    Word,  &[Regex]),
        row(Format::Textbook, "textbook", Words(WordFormat::Textbook), Word,  &[Regex]),
        row(Format::Sexpr,    "sexpr",    Here(&sexpr::CODEC),         Sexpr, &[]),
        row(Format::Re,       "re",       Words(WordFormat::Re),       Text,  &[Regex]),
    ]
};

impl From<WordFormat> for Format {
    fn from(format: WordFormat) -> Self {
        let row = FORMATS.iter().find(|row| matches!(row.module, Module::Words(f) if f == format));
        row.expect("every format of tree-words has a row").format
    }
}

impl From<TreeFormat> for Format {
    fn from(format: TreeFormat) -> Self {
        let row = FORMATS.iter().find(|row| matches!(row.module, Module::Trees(f) if f == format));
        row.expect("every format of tree-automata has a row").format
    }
}

impl Notation {
    /// The notation that the users of a format expect.
    pub fn of(format: Format) -> Self {
        format.row().notation
    }
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &{
        let (mut all, mut at) = ([Self::Timbuk; FORMATS.len()], 0);
        while at < all.len() {
            all[at] = FORMATS[at].format;
            assert!(all[at] as usize == at, "the rows are in the order of the variants");
            at += 1;
        }
        all
    };

    fn row(self) -> &'static Row {
        &FORMATS[self as usize]
    }

    /// The name of the variant, in lower case.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The format that has this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.name() == name)
    }

    /// Whether the format holds languages of words, which are read as unary trees.
    pub fn is_words(self) -> bool {
        self.of_words().is_some()
    }

    /// Whether an automaton can be written in this format. [`write`](Self::write) writes DOT only
    /// for words, and trees are drawn as a picture.
    pub fn writes_automata(self) -> bool {
        self.row().properties.contains(&Property::Written)
    }

    /// Whether [`ReadOptions::automaton`] chooses anything in this format.
    pub(crate) fn names_automata(self) -> bool {
        self.row().properties.contains(&Property::Named)
    }

    /// Whether a text in this format is a regular expression for words.
    pub fn is_regular_expression(self) -> bool {
        self.row().properties.contains(&Property::Regex)
    }

    /// Whether `text` has `.` or `[^a]`, so that reading it needs
    /// [`letters`](crate::ReadOptions::letters).
    pub fn needs_letters(self, text: &str) -> bool {
        self.of_words().is_some_and(|format| tree_words::needs_alphabet(text, format))
    }

    pub(crate) fn of_words(self) -> Option<WordFormat> {
        match self.row().module {
            Module::Words(format) => Some(format),
            _ => None,
        }
    }

    /// The format of `text`.
    ///
    /// # Errors
    ///
    /// If the text is empty, could be in two formats, or is of a kind that is not read.
    pub fn detect(text: &str) -> Result<Self, Diagnostic> {
        let head = Head::new(text);
        for cue in Cue::ALL {
            let is_shown = |row: &&Row| match row.module {
                Module::Trees(format) => format.is_shown_by(&head, cue),
                Module::Words(format) => cue == Cue::Opening && format.is_shown_by(text),
                Module::Here(codec) => (codec.detect)(&head, cue),
            };
            if let Some(row) = FORMATS.iter().find(is_shown) {
                return Ok(row.format);
            }
        }
        Err(undetected(&head))
    }

    /// The format in which [`Description::read`](crate::Description::read) reads `text`: the `given`
    /// one, or else the detected one. VTF that holds a word automaton is [`Mata`](Self::Mata).
    ///
    /// # Errors
    ///
    /// As for [`detect`](Self::detect), if none is given.
    pub fn given_or_detected(given: Option<Self>, text: &str) -> Result<Self, Diagnostic> {
        match given {
            Some(Self::Vtf) if WordFormat::Mata.is_shown_by(text) => Ok(Self::Mata),
            Some(format) => Ok(format),
            None => Self::detect(text),
        }
    }

    pub(crate) fn read(
        self,
        text: &str,
        options: &ReadOptions,
    ) -> Result<(Parsed<Description>, Annotations), ReadError> {
        let mut annotations = Annotations::default();
        let mut split = |read: Annotated| {
            annotations = read.annotations;
            match annotations.deferred() {
                Some(written) => Description::from(written.to_system()),
                None => Description::from(read.automaton),
            }
        };
        let mut parsed = match self.row().module {
            Module::Trees(format) => {
                Automaton::read_annotated(text, format, options)?.map(&mut split)
            }
            Module::Words(format) => {
                let parsed = tree_words::read_annotated(text, format, options)?.map(&mut split);
                Description::with_chosen_state(parsed, options)?
            }
            Module::Here(codec) => (codec.read)(text, options)?,
        };
        // The readers of trees have left the symbols out already.
        if !options.without_symbols.is_empty() && !matches!(self.row().module, Module::Trees(_)) {
            let automaton = match parsed.value.to_automaton(&options.limits) {
                Ok(automaton) => automaton.into_owned(),
                Err(SolveError::Limit(error)) => return Err(error.into()),
                Err(other) => return Err(Diagnostic::new(other.to_string()).into()),
            };
            let whole = parsed.map(|_| Annotated { automaton, annotations });
            let Parsed { value, warnings, .. } = Annotated::without_symbols(whole, options);
            (parsed, annotations) =
                (Parsed::new(value.automaton.into(), warnings), value.annotations);
        }
        Ok((parsed, annotations))
    }

    /// `automaton` in this format, with a warning wherever the format's own tool will
    /// misread it. See [`Automaton::write`].
    ///
    /// ```
    /// use kleene::tree_automata::WriteOptions;
    /// use kleene::{Description, Format, Limits};
    ///
    /// let problem = "(synth-fun f ((x Int)) Int ((S Int)) ((S Int (x (- S) (- (- S))))))";
    /// let limits = Limits::default();
    /// let minimal = problem.parse::<Description>()?.to_automaton(&limits)?.minimize(&limits)?;
    /// let written = Format::Sygus.write(&minimal, &WriteOptions::default().problem(problem, None))?;
    /// assert!(written.value.to_string().contains("((q0 Int (x (- q0))))"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the format does not hold automata, or cannot hold this one.
    pub fn write<'a>(
        self,
        automaton: &'a Automaton,
        options: &WriteOptions<'_>,
    ) -> Result<Written<'a>, WriteError> {
        let text = match self.row().module {
            Module::Trees(format) => return automaton.write(format, options),
            Module::Words(format) => format.write(automaton).transpose()?,
            Module::Here(codec) => {
                codec.write.map(|write| Parsed::new(write(automaton), Vec::new()))
            }
        };
        let Some(text) = text else {
            let error = Diagnostic::new(format!("an automaton is not written as {}", self.name()));
            return Err(error.with_kind(DiagnosticKind::Unsupported).into());
        };
        Ok(text.map(|text| Box::new(text) as _))
    }
}

/// The error for a text that has no cue for any format.
fn undetected(head: &Head<'_>) -> Diagnostic {
    let place = Span::new(head.comments.len(), head.comments.len() + head.word.len());
    if head.body.is_empty() {
        return Diagnostic::new("the input is empty").at(Span::default(), "").with_help(
            "the empty language is written `0`, or as an automaton with no final state",
        );
    }
    if head.body.starts_with("```") {
        return Diagnostic::new("no format has Markdown fences")
            .with_kind(DiagnosticKind::Unsupported)
            .at(place, "")
            .with_help("remove these lines");
    }
    let message = "the format is ambiguous: this may be Timbuk with no `Final States`, \
                   or a grammar with no start symbol";
    let hint = "put `Final States …` and `Transitions`, or the start symbol, before the rules; \
                or name the format, as with {}";
    Diagnostic::new(message)
        .with_kind(DiagnosticKind::Ambiguous)
        .at(place, "")
        .with_hint(hint, [Setting::Format("rtg")])
}
