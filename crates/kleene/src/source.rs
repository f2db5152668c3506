//! A text that is read, under the name that messages give it.

use std::fmt;

use tree_core::Diagnostic;

/// A text, and the name that messages call it by, such as a file's path.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// A named text. For the bytes of a file, call [`decode`](crate::decode) first.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// A pattern in the format [`Re`](crate::Format::Re) that does not come from a file. In a file,
    /// line breaks at the end and a byte-order mark at the start are dropped. Here they are kept, by
    /// putting an empty group after or before them.
    pub fn pattern(name: impl Into<String>, pattern: &str) -> Self {
        const EMPTY_GROUP: &str = "(?:)";
        let mut text = pattern.to_owned();
        if pattern[pattern.trim_end().len()..].contains(['\n', '\r']) {
            text.push_str(EMPTY_GROUP);
        }
        if pattern.starts_with('\u{feff}') {
            text.insert_str(0, EMPTY_GROUP);
        }
        Self::new(name, text)
    }

    /// The name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The main place of a diagnostic about this text. Both numbers count from 1.
    pub fn line_and_column(&self, diagnostic: &Diagnostic) -> Option<(usize, usize)> {
        Some(diagnostic.labels.first()?.span.line_and_column(&self.text))
    }
}

/// The text is left out, since it may be very long.
impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}
