//! The exit codes, and the errors that only the command can have.

use std::io;
use std::path::Path;

use kleene::{Diagnostic, Error, ErrorKind};

/// The exit codes. With several inputs, the highest is the command's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Done = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
    Unverified = 4,
}

impl Exit {
    pub(crate) fn answer(is_yes: bool) -> Self {
        if is_yes { Self::Done } else { Self::No }
    }

    pub(crate) fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Limit(_) | ErrorKind::TooLarge => Self::Limit,
            ErrorKind::Unverified => Self::Unverified,
            _ => Self::BadInput,
        }
    }
}

pub(crate) type Outcome = Result<Exit, Error>;

/// The arguments ask for something that cannot be done.
pub(crate) fn usage(message: impl Into<String>) -> Error {
    Diagnostic::new(message).into()
}

/// A file cannot be read, written or created. The system's error number is left out.
pub(crate) fn io_error(action: &str, path: &Path, error: &io::Error) -> Error {
    let text = error.to_string();
    let cause = text.split(" (os error").next().unwrap_or_default().to_lowercase();
    usage(format!("cannot {action} {}: {cause}", path.display()))
}
