//! The cursor that every reader moves through its text, with comments and quoted names.

use std::borrow::Cow;

use super::names::Excerpt;
use crate::{Diagnostic, Span};

/// A name as it was read.
#[derive(Clone, Debug)]
pub struct Name<'a> {
    /// The name, without its quotes and with its escapes replaced.
    pub text: Cow<'a, str>,
    /// Where it is written, with any quotes.
    pub span: Span,
    /// Whether it is written in quotes.
    pub is_quoted: bool,
}

/// How a format writes a name in quotes.
#[derive(Clone, Copy, Debug)]
pub struct Quoting {
    /// Each sequence that stands for something else, and what it stands for. A sequence starts
    /// with a backslash, the quote or a carriage return. Any other backslash is part of the name.
    pub escapes: &'static [(&'static str, &'static str)],
    /// Whether the name may go on past a line break.
    pub spans_lines: bool,
}

impl Quoting {
    /// No escapes. Carriage returns are dropped, so that line endings do not change a name.
    pub const VERBATIM: Self = Self { escapes: &[("\r", "")], spans_lines: true };
    /// Double quotes on one line, with the escapes of C.
    pub const ESCAPED: Self = Self {
        escapes: &[("\\\"", "\""), ("\\\\", "\\"), ("\\n", "\n"), ("\\r", "\r")],
        spans_lines: false,
    };
}

/// White space, and the byte-order mark that joining two files leaves in the middle.
#[inline]
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// A position in a text. Copy it to look ahead.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<'a> {
    /// The whole text.
    pub text: &'a str,
    /// The offset of the next byte.
    pub at: usize,
}

impl<'a> Scanner<'a> {
    /// Starts at the beginning of `text`.
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The text that is still to be read.
    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next byte.
    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// The place of the next `len` bytes.
    #[inline]
    pub fn span(&self, len: usize) -> Span {
        Span::new(self.at, self.at + len)
    }

    /// Moves past `token` if it is next.
    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.text.as_bytes()[self.at..].starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    /// Moves past `->` or `→` if it is next.
    #[inline]
    pub fn eat_arrow(&mut self) -> bool {
        self.eat("->") || self.eat("→")
    }

    /// Moves past a line break of any kind if it is next.
    #[inline]
    pub fn eat_line_break(&mut self) -> bool {
        self.eat("\n") || self.eat("\r\n") || self.eat("\r")
    }

    /// Whether the line or the text ends here.
    #[inline]
    pub fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'\n' | b'\r'))
    }

    /// What is left of this line.
    #[inline]
    pub fn line(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len())]
    }

    /// Moves to the end of the line.
    #[inline]
    pub fn skip_line(&mut self) {
        self.at += self.line().len();
    }

    /// Moves past white space, line breaks included.
    #[inline]
    pub fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches(is_blank).len();
    }

    /// Moves past blanks, and a comment that starts with `marker`, but not past the line break.
    #[inline]
    pub fn skip_in_line(&mut self, marker: u8) {
        let rest = self.rest().trim_start_matches(|c| c != '\n' && c != '\r' && is_blank(c));
        self.at = self.text.len() - rest.len();
        if self.peek() == Some(marker) {
            self.skip_line();
        }
    }

    /// Moves past white space, and comments from one of `markers` to the end of the line.
    #[inline]
    pub fn skip_line_comments(&mut self, markers: &[&str]) {
        self.skip_blanks();
        while markers.iter().any(|marker| self.eat(marker)) {
            self.skip_line();
            self.skip_blanks();
        }
    }

    /// As [`skip_line_comments`](Self::skip_line_comments), and also past `/* … */`.
    #[inline]
    pub fn skip_comments(&mut self, markers: &[&str]) -> Result<(), Diagnostic> {
        self.skip_line_comments(markers);
        while self.skip_block_comment()? {
            self.skip_line_comments(markers);
        }
        Ok(())
    }

    /// Moves past a comment `/* … */`, and returns whether one starts here.
    #[inline]
    pub fn skip_block_comment(&mut self) -> Result<bool, Diagnostic> {
        let Some(inside) = self.rest().strip_prefix("/*") else { return Ok(false) };
        let unclosed = || Diagnostic::new("this comment is never closed").at(self.span(2), "");
        self.at += inside.find("*/").ok_or_else(unclosed)? + "/**/".len();
        Ok(true)
    }

    /// The next `len` bytes as a name, unless `len` is 0.
    #[inline]
    pub fn take(&mut self, len: usize) -> Option<Name<'a>> {
        let span = self.span(len);
        self.at += len;
        (len > 0).then(|| Name { text: self.text[span.range()].into(), span, is_quoted: false })
    }

    /// Reads a quoted name. The next byte is its opening quote, and the same one closes it.
    pub fn quoted(&mut self, quoting: &Quoting) -> Result<Name<'a>, Diagnostic> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        // `unescaped` holds the name up to the offset `copied`.
        let (mut unescaped, mut copied, mut at) = (String::new(), start + 1, start + 1);
        while let Some(&byte) = bytes.get(at).filter(|&&b| b != b'\n' || quoting.spans_lines) {
            let is_next = |(written, _): &&(&str, _)| bytes[at..].starts_with(written.as_bytes());
            if (byte == b'\\' || byte == b'\r' || byte == bytes[start])
                && let Some((written, meaning)) = quoting.escapes.iter().find(is_next)
            {
                unescaped.extend([&self.text[copied..at], meaning]);
                at += written.len();
                copied = at;
            } else if byte == bytes[start] {
                let last = &self.text[copied..at];
                let text =
                    if unescaped.is_empty() { last.into() } else { (unescaped + last).into() };
                self.at = at + 1;
                return Ok(Name { text, span: Span::new(start, self.at), is_quoted: true });
            } else {
                at += 1;
            }
        }
        let quote = if bytes[start] == b'|' { "bar" } else { "quote" };
        let fault = if quoting.spans_lines { "never closed" } else { "not closed on its line" };
        Err(Diagnostic::new(format!("this {quote} is {fault}")).at(self.span(1), ""))
    }

    /// The error for finding what is next in place of `expected`.
    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let rest = self.rest();
        let (found, span) = if self.at_line_end() {
            let end = self.text[..self.at].trim_end().len();
            let what = if rest.is_empty() { "input" } else { "line" };
            (format!("the end of the {what}"), Span::new(end, end))
        } else {
            let word = rest.find(|c| is_blank(c) || "(),".contains(c)).unwrap_or(rest.len());
            let len = word.max(rest.ceil_char_boundary(1));
            (Excerpt(&rest[..len]).to_string(), self.span(len))
        };
        let error = Diagnostic::new(format!("expected {expected}, found {found}")).at(span, "");
        if ["=>", "⇒", "-->", "::="].iter().any(|arrow| rest.starts_with(arrow)) {
            return error.with_help("the arrow of a rule is written `->`");
        }
        error
    }
}
