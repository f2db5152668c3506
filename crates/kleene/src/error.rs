//! Why an operation on a [`Language`](crate::Language) failed.

use std::fmt;
use std::sync::Arc;

use tree_automata::WriteError;
use tree_core::{Diagnostic, LimitError, ReadError, Setting};
use tree_eqsys::SolveError;

use crate::Source;

/// What went wrong, for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or the operation does not apply to it with these options.
    Input,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit(LimitError),
    /// A picture, a page or a text would be larger than its own option allows.
    TooLarge,
    /// Verification found that a result differs from the input. That is a bug in kleene.
    Unverified,
}

/// The error of every operation on a [`Language`](crate::Language).
///
/// ```
/// use kleene::{ErrorKind, Language};
///
/// let error = "f(a,\n  b + )".parse::<Language>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Input);
/// assert_eq!(error.line_and_column(), Some((2, 7)));
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    diagnostic: Diagnostic,
    input: Option<Arc<Source>>,
}

impl Error {
    /// An error that concerns no input in particular.
    pub fn new(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        Self(Box::new(Details { kind, diagnostic, input: None }))
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, its places in the [input](Self::input), and advice.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0.diagnostic
    }

    /// The text that the error concerns.
    pub fn input(&self) -> Option<&Source> {
        self.0.input.as_deref()
    }

    /// The main place of the error in its input. Both numbers count from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.input()?.line_and_column(self.diagnostic())
    }

    /// Adds a line of advice, as [`Diagnostic::with_hint`] does.
    #[must_use]
    pub fn with_hint(
        mut self,
        text: impl Into<String>,
        settings: impl IntoIterator<Item = Setting>,
    ) -> Self {
        self.0.diagnostic = self.0.diagnostic.with_hint(text, settings);
        self
    }

    /// Names the text that the error concerns, unless one is named already.
    #[must_use]
    pub fn about(mut self, input: &Arc<Source>) -> Self {
        self.0.input.get_or_insert_with(|| Arc::clone(input));
        self
    }

    /// An error for a result that is larger than `setting` allows.
    pub(crate) fn past(kind: ErrorKind, cause: &dyn fmt::Display, setting: Setting) -> Self {
        Self::new(kind, Diagnostic::new(cause.to_string()))
            .with_hint("{} raises the limit", [setting])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.line_and_column() {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.diagnostic().message)
    }
}

impl std::error::Error for Error {}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(ErrorKind::Input, diagnostic)
    }
}

impl From<LimitError> for Error {
    fn from(error: LimitError) -> Self {
        Self::past(ErrorKind::Limit(error), &error, Setting::Limit(error.limit))
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Invalid(diagnostic) => diagnostic.into(),
            ReadError::Limit(error) => error.into(),
            other => Diagnostic::new(other.to_string()).into(),
        }
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Unfit(diagnostic) => diagnostic.into(),
            WriteError::Limit(error) => error.into(),
            other => Diagnostic::new(other.to_string()).into(),
        }
    }
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Unsound(unsound) => unsound.diagnostic().into(),
            SolveError::Limit(error) => error.into(),
            other => Diagnostic::new(other.to_string()).into(),
        }
    }
}
