//! Builds the diagnostics that readers give.

use crate::{Diagnostic, DiagnosticKind};

/// The warnings for the first few of `findings`, which are of one kind. The last counts the rest.
pub fn few<T>(
    findings: impl IntoIterator<Item = T>,
    describe: impl FnMut(T) -> Diagnostic,
) -> Vec<Diagnostic> {
    /// Enough to show a pattern, and all kinds together still fit on a screen or two.
    const SHOWN: usize = 3;
    let mut findings = findings.into_iter().fuse();
    let mut warnings: Vec<_> = findings.by_ref().take(SHOWN).map(describe).collect();
    if let (Some(last), rest @ 1..) = (warnings.last_mut(), findings.count()) {
        last.message += &format!(" (and {rest} more of this kind)");
    }
    warnings
}

/// The warning that the language is empty, for this reason.
pub fn empty(reason: &str) -> Diagnostic {
    Diagnostic::new(format!("the language is empty: {reason}")).with_kind(DiagnosticKind::Empty)
}

/// A warning about a part that can have no effect.
pub fn no_effect(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).with_kind(DiagnosticKind::NoEffect)
}

/// A warning about a part that is read in one way and may be meant in another.
pub fn doubtful(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).with_kind(DiagnosticKind::Doubtful)
}

/// The error for a text that is well-formed, but of a kind that is not read or written.
pub fn unsupported(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).with_kind(DiagnosticKind::Unsupported)
}

/// A remark that is not a warning.
pub fn note(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).with_kind(DiagnosticKind::Note)
}
