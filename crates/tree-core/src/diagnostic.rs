//! Errors and warnings that point into a text.

use std::fmt;
use std::ops::Range;

use crate::LimitError;
use crate::hint::{Hint, Setting};

/// A range of bytes in the text that was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    start: usize,
    end: usize,
}

impl Span {
    /// The bytes from `start` up to, not including, `end`.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The offset of the first byte.
    pub fn start(self) -> usize {
        self.start
    }

    /// The offset after the last byte.
    pub fn end(self) -> usize {
        self.end
    }

    /// The span as a range, to slice the text with.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The line and the column, in characters, at which the span starts in `text`; both from 1.
    pub fn line_and_column(self, text: &str) -> (usize, usize) {
        let before = &text[..text.floor_char_boundary(self.start)];
        let line = before.rfind('\n').map_or(before, |newline| &before[newline + 1..]);
        (before.bytes().filter(|&byte| byte == b'\n').count() + 1, line.chars().count() + 1)
    }
}

/// A place in the text, and what is to be seen there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// A few words on it; may be empty.
    pub text: String,
}

/// What a [`Diagnostic`] is about, for a program to act on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// An error: the input is malformed.
    #[default]
    Invalid,
    /// An error: the input is something that kleene does not read or write, such as a transducer.
    Unsupported,
    /// An error: the text could be in two formats, or holds several automata, and none was named.
    Ambiguous,
    /// An error: the state, variable or automaton that was asked for is not there.
    UnknownName,
    /// A warning: the language is empty, and this is why.
    Empty,
    /// A warning: a part of the input can have no effect.
    NoEffect,
    /// A warning: a part is read in one way, and its author or the format's own tool may mean another.
    Doubtful,
    /// A warning: the format's own tool will misread what was written.
    Unportable,
    /// Not a warning: nothing is wrong, but this is worth knowing.
    Note,
}

/// An error, a warning or a note: its cause, the places that it concerns, and perhaps a remedy.
///
/// The wording is for people and may change between releases. Programs go by the kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What it is about.
    pub kind: DiagnosticKind,
    /// The cause.
    pub message: String,
    /// The places, the main one first.
    pub labels: Vec<Label>,
    /// How to fix it, one piece of advice a line. Settings are named as in Rust.
    pub help: Option<String>,
    /// The lines of the help that name a setting.
    hints: Box<[Hint]>,
}

impl Diagnostic {
    /// A diagnostic of the kind [`Invalid`](DiagnosticKind::Invalid), with no place yet.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            kind: DiagnosticKind::Invalid,
            message: message.into(),
            labels: Vec::new(),
            help: None,
            hints: Box::default(),
        }
    }

    /// Sets the kind.
    #[must_use]
    pub fn with_kind(self, kind: DiagnosticKind) -> Self {
        Self { kind, ..self }
    }

    /// Adds a place.
    #[must_use]
    pub fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    /// Sets the remedy.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Adds a line to the help. It has `{}` in the place of each of `settings`.
    #[must_use]
    pub fn with_hint(
        mut self,
        text: impl Into<String>,
        settings: impl IntoIterator<Item = Setting>,
    ) -> Self {
        let hint = Hint { text: text.into(), settings: settings.into_iter().collect() };
        let line = hint.spelled(&|setting| setting.to_string());
        self.help = Some(match self.help {
            Some(earlier) => format!("{earlier}\n{line}"),
            None => line,
        });
        self.hints = self.hints.into_iter().chain([hint]).collect();
        self
    }

    /// Whether the help names this setting.
    pub fn mentions(&self, setting: Setting) -> bool {
        self.hints.iter().any(|hint| hint.settings.contains(&setting))
    }

    /// The help, with each setting as `spell` writes it.
    ///
    /// ```
    /// use tree_core::{Diagnostic, Setting};
    ///
    /// let error = Diagnostic::new("there is no root").with_hint("give {}", [Setting::State]);
    /// assert_eq!(error.help.as_deref(), Some("give `ReadOptions::state`"));
    /// let for_a_shell = error.help_with(|setting| format!("--{}", setting.name()));
    /// assert_eq!(for_a_shell.as_deref(), Some("give `--state`"));
    /// ```
    pub fn help_with(&self, spell: impl Fn(Setting) -> String) -> Option<String> {
        let mut help = self.help.clone()?;
        for hint in &self.hints {
            let in_rust = hint.spelled(&|setting| setting.to_string());
            help = help.replacen(&in_rust, &hint.spelled(&spell), 1);
        }
        Some(help)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        match self.labels.first() {
            Some(label) => write!(f, " (at byte {})", label.span.start),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Diagnostic {}

/// Why a text could not be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The text is malformed.
    #[error(transparent)]
    Invalid(#[from] Diagnostic),
    /// The text is larger than the limits allow.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

/// What was read from a text, with the warnings that reading gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed<T> {
    /// What the text describes.
    pub value: T,
    /// Doubtful places and how each was read, and [notes](DiagnosticKind::Note).
    pub warnings: Vec<Diagnostic>,
}

impl<T> Parsed<T> {
    /// A value with its warnings.
    pub fn new(value: T, warnings: Vec<Diagnostic>) -> Self {
        Self { value, warnings }
    }

    /// Converts the value and keeps the warnings.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Parsed<U> {
        Parsed::new(convert(self.value), self.warnings)
    }
}
