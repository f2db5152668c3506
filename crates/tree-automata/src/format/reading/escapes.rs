//! Warns of escapes in quoted names that a format's own tool does not know.

use tree_core::internal::Name;
use tree_core::internal::lint::{doubtful, few};
use tree_core::{Diagnostic, Span};

/// The escapes in quoted names, which the format's own tool takes for a backslash and a letter.
#[derive(Clone, Default)]
pub(in crate::format) struct Escapes(Vec<Span>);

impl Escapes {
    /// Records the first escape in `name` that has one of `letters` after its backslash.
    pub(in crate::format) fn record(&mut self, text: &str, name: &Name<'_>, letters: &[char]) {
        let inside = &text[name.span.start()..name.span.end() - 1];
        let is_escape = |at: &usize| inside[at + 1..].starts_with(letters);
        let found = inside.match_indices('\\').map(|(at, _)| at).find(is_escape);
        self.0.extend(found.map(|at| name.span.start() + at).map(|at| Span::new(at, at + 2)));
    }

    pub(in crate::format) fn warnings(mut self, text: &str, tool: &str) -> Vec<Diagnostic> {
        self.0.sort_by_key(|span| span.start());
        self.0.dedup();
        few(self.0, |span| {
            let escape = &text[span.range()];
            let meaning = match escape {
                r"\n" => "a line break",
                r"\r" => "a carriage return",
                r"\\" => "one backslash",
                _ => "a quote",
            };
            doubtful(format!("`{escape}` is read as {meaning}; {tool} would keep the backslash"))
                .at(span, "")
                .with_help(r"for a backslash, leave out the quotes, or write `\\`")
        })
    }
}
