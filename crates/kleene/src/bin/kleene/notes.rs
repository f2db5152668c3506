//! What goes to standard error. It is held until the progress display is cleared, and so that
//! inputs that are converted in parallel report in order.

use std::io::Write;

use annotate_snippets::Level;
use kleene::{Diagnostic, DiagnosticKind, Error, Language, Setting, Source};

use crate::exit::{Exit, usage};
use crate::snippet;

#[derive(Default)]
pub(crate) struct Notes {
    lines: Vec<String>,
    /// The options that were given. A note that only advises one of them is left out.
    pub(crate) given: Vec<Setting>,
    /// Whether notes and remarks are left out.
    is_quiet: bool,
}

impl Notes {
    pub(crate) fn new(is_quiet: bool) -> Self {
        Self { is_quiet, ..Self::default() }
    }

    /// A place for the notes on one of several inputs.
    pub(crate) fn empty_copy(&self) -> Self {
        Self { lines: Vec::new(), given: self.given.clone(), is_quiet: self.is_quiet }
    }

    pub(crate) fn line(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    /// Holds a line that `-q` silences.
    pub(crate) fn remark(&mut self, line: impl Into<String>) {
        if !self.is_quiet {
            self.line(line);
        }
    }

    pub(crate) fn note(&mut self, message: impl Into<String>) {
        self.remark(snippet::render(Level::NOTE, &Diagnostic::new(message), None));
    }

    /// Holds warnings about the command line. `--strict` does not make them errors, since a script
    /// that gives one set of options to every command must keep working.
    pub(crate) fn warn_of_options(&mut self, messages: impl IntoIterator<Item = String>) {
        for message in messages {
            self.line(snippet::render(Level::WARNING, &Diagnostic::new(message), None));
        }
    }

    /// Holds warnings and notes about `source`. If `is_strict`, a warning is an error.
    pub(crate) fn warn(
        &mut self,
        warnings: &[Diagnostic],
        source: Option<&Source>,
        is_strict: bool,
    ) -> Result<(), Error> {
        let is_note = |warning: &Diagnostic| warning.kind == DiagnosticKind::Note;
        for warning in warnings {
            let is_followed = self.given.iter().any(|&setting| warning.mentions(setting));
            if is_note(warning) && (self.is_quiet || is_followed) {
                continue;
            }
            let level = match (is_note(warning), is_strict) {
                (true, _) => Level::NOTE,
                (false, false) => Level::WARNING,
                (false, true) => Level::ERROR,
            };
            match warning.help_with(snippet::flag) {
                // A note with no place is one line, with its advice.
                Some(help) if is_note(warning) && source.is_none() => {
                    self.note(format!("{}; {}", warning.message, help.replace('\n', "; ")));
                }
                _ => self.line(snippet::render(level, warning, source)),
            }
        }
        if is_strict && !warnings.iter().all(is_note) {
            return Err(usage("there is no result, since `--strict` makes warnings errors"));
        }
        Ok(())
    }

    /// Holds the warnings that reading `language` gave.
    pub(crate) fn warn_of_reading(
        &mut self,
        language: &Language,
        is_strict: bool,
    ) -> Result<(), Error> {
        let source = language.source();
        self.warn(language.warnings(), Some(source), is_strict).map_err(|error| error.about(source))
    }

    /// Reports an error, and returns its exit code.
    pub(crate) fn fail(&mut self, error: &Error) -> Exit {
        self.line(snippet::render(Level::ERROR, error.diagnostic(), error.input()));
        Exit::of(error)
    }

    pub(crate) fn append(&mut self, mut other: Self) {
        self.lines.append(&mut other.lines);
    }

    /// Appends the notes on one of several inputs, if there are any, after a line with its name.
    pub(crate) fn append_under(&mut self, name: &str, other: Self) {
        if !other.lines.is_empty() {
            self.line(format!("{name}:"));
            self.append(other);
        }
    }

    /// Appends the notes that are not held already.
    pub(crate) fn append_new(&mut self, mut other: Self) {
        other.lines.retain(|line| !self.lines.contains(line));
        self.append(other);
    }

    /// Prints what is held. Colour is dropped unless it goes to a terminal and `NO_COLOR` is unset.
    pub(crate) fn flush(&mut self) {
        for line in self.lines.drain(..) {
            // If standard error is closed, there is nowhere left to say so.
            let _ = writeln!(anstream::stderr(), "{line}");
        }
    }
}
