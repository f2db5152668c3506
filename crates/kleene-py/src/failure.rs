//! The library's errors and warnings on their way to Python's.

use kleene::{Diagnostic, DiagnosticKind, Error, ErrorKind, Setting, Source};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// A message with its advice, and its line and column.
pub(crate) type Report = (String, Option<(usize, usize)>);

/// A setting as it is written in Python.
fn keyword(setting: Setting) -> String {
    let name = setting.name();
    match (setting, setting.choice()) {
        (Setting::Limit(kleene::Limit::Input), _) => r#"limits={"input": ...}"#.to_owned(),
        (Setting::Limit(_), Some(limit)) => {
            format!(r#"limits={{"{limit}": ...}}` or `with_limits({limit}=...)"#)
        }
        (Setting::Operation(_) | Setting::Best, _) => format!("{name}()"),
        (Setting::EachRoot, _) => "roots()".to_owned(),
        (_, Some(choice)) => format!("{name}={choice:?}"),
        (_, None) => format!("{name}="),
    }
}

fn report(diagnostic: &Diagnostic, source: Option<&Source>) -> Report {
    let mut text = diagnostic.message.clone();
    for line in diagnostic.help_with(keyword).unwrap_or_default().lines() {
        text = format!("{text}; {line}");
    }
    (text, source.and_then(|source| source.line_and_column(diagnostic)))
}

/// The warnings among `diagnostics`. Notes are left out.
pub(crate) fn warnings(diagnostics: &[Diagnostic], source: Option<&Source>) -> Vec<Report> {
    let warnings = diagnostics.iter().filter(|found| found.kind != DiagnosticKind::Note);
    warnings.map(|warning| report(warning, source)).collect()
}

pub(crate) fn invalid(message: impl Into<String>) -> Error {
    Diagnostic::new(message).into()
}

/// The exception for an error.
pub(crate) fn raise(py: Python<'_>, error: &Error) -> PyErr {
    let (message, place) = report(error.diagnostic(), error.input());
    match error.kind() {
        ErrorKind::Limit(cause) => {
            let limit = Setting::Limit(cause.limit).choice();
            exception(py, "LimitError", (message, limit, cause.max))
        }
        ErrorKind::Unverified => PyRuntimeError::new_err(message),
        _ => exception(py, "InputError", (message, place.unzip().0, place.unzip().1)),
    }
}

/// The exception for an error at the limit of this name, whose value is `max`.
pub(crate) fn raise_past(py: Python<'_>, error: &Error, limit: &str, max: u64) -> PyErr {
    exception(py, "LimitError", (report(error.diagnostic(), None).0, limit, max))
}

fn exception<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> PyErr {
    let made = py.import("kleene._errors").and_then(|errors| errors.call_method1(class, arguments));
    made.map_or_else(|error| error, PyErr::from_value)
}
