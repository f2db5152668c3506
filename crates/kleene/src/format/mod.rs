//! The formats, and writing an automaton in one.

use tree_automata::{Automaton, WriteError, WriteOptions, Written};
use tree_core::{Diagnostic, DiagnosticKind, Parsed};
use tree_words::WordFormat;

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
}

/// The formats that [`tree_automata`] reads and writes, under both names.
const AUTOMATA: [(Format, tree_automata::Format); 6] = [
    (Format::Timbuk, tree_automata::Format::Timbuk),
    (Format::Vtf, tree_automata::Format::Vtf),
    (Format::Rtg, tree_automata::Format::Rtg),
    (Format::Egraph, tree_automata::Format::Egraph),
    (Format::Sygus, tree_automata::Format::Sygus),
    (Format::Alto, tree_automata::Format::Alto),
];

/// The formats that [`tree_words`] reads, under both names.
const WORDS: [(Format, WordFormat); 5] = [
    (Format::Jflap, WordFormat::Jflap),
    (Format::Dot, WordFormat::Dot),
    (Format::Mata, WordFormat::Mata),
    (Format::Regex, WordFormat::Regex),
    (Format::Textbook, WordFormat::Textbook),
];

impl From<WordFormat> for Format {
    fn from(format: WordFormat) -> Self {
        let found = WORDS.into_iter().find(|&(_, other)| other == format);
        found.expect("every format of tree-words is listed").0
    }
}

impl From<tree_automata::Format> for Format {
    fn from(format: tree_automata::Format) -> Self {
        let found = AUTOMATA.into_iter().find(|&(_, other)| other == format);
        found.expect("every format of tree-automata is listed").0
    }
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Timbuk,
        Self::Vtf,
        Self::Rtg,
        Self::Rte,
        Self::Json,
        Self::Egraph,
        Self::Sygus,
        Self::Alto,
        Self::Jflap,
        Self::Dot,
        Self::Mata,
        Self::Regex,
        Self::Textbook,
    ];

    /// The name of the variant, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Timbuk => "timbuk",
            Self::Vtf => "vtf",
            Self::Rtg => "rtg",
            Self::Rte => "rte",
            Self::Json => "json",
            Self::Egraph => "egraph",
            Self::Sygus => "sygus",
            Self::Alto => "alto",
            Self::Jflap => "jflap",
            Self::Dot => "dot",
            Self::Mata => "mata",
            Self::Regex => "regex",
            Self::Textbook => "textbook",
        }
    }

    /// The format that has this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.name() == name)
    }

    /// Whether the format holds languages of words, which are read as unary trees.
    pub fn is_words(self) -> bool {
        self.of_words().is_some()
    }

    /// Whether `text` has `.` or `[^a]`, so that reading it needs
    /// [`letters`](crate::ReadOptions::letters).
    pub fn needs_letters(self, text: &str) -> bool {
        self.of_words().is_some_and(|format| tree_words::needs_alphabet(text, format))
    }

    pub(crate) fn of_words(self) -> Option<WordFormat> {
        WORDS.into_iter().find(|&(format, _)| format == self).map(|(_, format)| format)
    }

    pub(crate) fn of_automata(self) -> Option<tree_automata::Format> {
        AUTOMATA.into_iter().find(|&(format, _)| format == self).map(|(_, format)| format)
    }

    /// `automaton` in this format, with a warning wherever the program that owns the format will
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
        let boxed = |text: Parsed<String>| -> Written<'a> { text.map(|text| Box::new(text) as _) };
        match (self, self.of_automata()) {
            (_, Some(format)) => automaton.write(format, options),
            (Self::Jflap, _) => Ok(boxed(tree_words::write_jflap(automaton)?)),
            (Self::Mata, _) => Ok(boxed(tree_words::write_mata(automaton)?)),
            #[cfg(feature = "serde")]
            (Self::Json, _) => {
                let json = serde_json::to_string(automaton).expect("the wire format has no map");
                Ok(boxed(Parsed::new(json + "\n", Vec::new())))
            }
            _ => {
                let error =
                    Diagnostic::new(format!("an automaton is not written as {}", self.name()));
                Err(error.with_kind(DiagnosticKind::Unsupported).into())
            }
        }
    }
}
