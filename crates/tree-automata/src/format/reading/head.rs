//! The start of a text, from which its format is detected.

use tree_core::internal::{Quoting, Scanner, is_blank};

const ARROWS: [&str; 5] = ["->", "→", "=>", "⇒", "::="];
/// What Alto puts after a final state.
pub(in crate::format) const FINAL_MARKS: [char; 2] = ['!', '°'];

/// A kind of evidence for a format. Every format is asked for one kind before any is for the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    /// A comment that names the format.
    Comment,
    /// The first token, such as `{` or `digraph`.
    Opening,
    /// A first line that is a section's heading or a grammar's start symbol.
    Heading,
    /// A mark that only this format has, anywhere among the rules.
    Mark,
    /// The shape of the rules.
    Shape,
}

impl Cue {
    /// All kinds, the strongest first.
    pub const ALL: [Self; 5] =
        [Self::Comment, Self::Opening, Self::Heading, Self::Mark, Self::Shape];
}

/// A text, split at its first word that is not in a comment.
#[derive(Clone, Copy, Debug)]
pub struct Head<'a> {
    /// The whole text.
    pub text: &'a str,
    /// The comments and white space before the first word.
    pub comments: &'a str,
    /// The text from the first word on.
    pub body: &'a str,
    /// The first word.
    pub word: &'a str,
}

impl<'a> Head<'a> {
    /// Finds the first word.
    pub fn new(text: &'a str) -> Self {
        let body = skip_comments(text);
        Self { text, comments: &text[..text.len() - body.len()], body, word: split_word(body).0 }
    }

    /// The lines of the body, without their indentation.
    pub(in crate::format) fn lines(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.body.lines().map(trim)
    }

    pub(in crate::format) fn comment_lines(&self) -> impl Iterator<Item = &'a str> {
        self.comments.lines().map(|line| trim(line).trim_end())
    }

    /// The first line of the body, up to a comment or a quote.
    pub fn first_line(&self) -> &'a str {
        self.body.split(['\n', '#', '"']).next().unwrap_or_default().trim_end()
    }

    /// The text from the second word on.
    pub(in crate::format) fn after_word(&self) -> &'a str {
        skip_comments(&self.body[self.word.len()..])
    }

    /// The two sides of each line that has an arrow.
    pub(in crate::format) fn rules(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.lines().filter_map(|line| ARROWS.iter().find_map(|arrow| line.split_once(arrow)))
    }

    /// Whether the first line has an arrow.
    pub(in crate::format) fn has_arrow(&self) -> bool {
        starts_rule(self.body) || ARROWS.iter().any(|arrow| self.first_line().contains(arrow))
    }

    /// Whether this may be an expression, which has no arrows and whose comments start with `#`.
    pub fn may_be_expression(&self) -> bool {
        let is_foreign = |line: &str| line.starts_with('%') || line.starts_with("/*");
        !self.has_arrow() && !self.comment_lines().any(is_foreign)
    }

    /// Whether the first word is alone on its line and a rule follows, as in a grammar.
    pub(in crate::format) fn has_start_line(&self) -> bool {
        let next = self.after_word();
        self.body[self.word.len()..self.body.len() - next.len()].contains('\n')
            && !next.starts_with(['+', '|', '.', '*'])
            && starts_rule(next)
    }
}

pub(in crate::format) fn trim(text: &str) -> &str {
    text.trim_start_matches(is_blank)
}

pub(in crate::format) fn starts_with_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.starts_with(arrow))
}

/// Whether `text` starts with one name and an arrow.
pub(in crate::format) fn starts_rule(text: &str) -> bool {
    let (word, after) = split_word(text);
    !word.is_empty() && starts_with_arrow(trim(trim(after).trim_start_matches(FINAL_MARKS)))
}

/// The text after white space and the comments of every format but SyGuS.
fn skip_comments(text: &str) -> &str {
    let mut scanner = Scanner::new(text);
    // A comment that is never closed stays, for the reader to report.
    let _ = scanner.skip_comments(&["%", "#", "//"]);
    scanner.rest()
}

/// The first word, quoted or not, and the rest.
pub(in crate::format) fn split_word(text: &str) -> (&str, &str) {
    let len = match text.as_bytes().first() {
        Some(b'"') => Scanner::new(text).quoted(&Quoting::ESCAPED).ok().map(|name| name.span.end()),
        _ => {
            let ends = |&(at, c): &(usize, char)| {
                c.is_whitespace() || "(=%".contains(c) || starts_with_arrow(&text[at..])
            };
            text.char_indices().find(ends).map(|(at, _)| at)
        }
    };
    text.split_at(len.unwrap_or(text.len()))
}
