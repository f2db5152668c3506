//! The tokens of the expression syntax.

use std::borrow::Cow;

use super::names::Excerpt;
use super::scanner::{Quoting, Scanner};
use crate::{Diagnostic, Span};

/// A token. The input-only spellings `|`, `·` and `∅` read as `+`, `.` and `0`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Token<'a> {
    Name(Cow<'a, str>),
    Zero,
    Plus,
    Dot,
    Star,
    Open,
    Close,
    Comma,
    Equals,
    Semicolon,
    End,
}

/// Reads a text one token ahead.
#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    text: &'a str,
    token: Token<'a>,
    span: Span,
    previous: Span,
}

/// Letters and digits of any script, with the marks that combine with them, `_` and `'`.
#[inline]
fn is_name_char(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_' || c == '\''
    } else {
        c.is_alphanumeric() || (unicode_ident::is_xid_continue(c) && c != '·')
    }
}

impl<'a> Lexer<'a> {
    /// Starts at the first token.
    pub fn new(text: &'a str) -> Result<Self, Diagnostic> {
        let start = Span::default();
        let mut lexer = Self { text, token: Token::End, span: start, previous: start };
        lexer.advance()?;
        Ok(lexer)
    }

    /// The current token.
    #[inline]
    pub fn token(&self) -> &Token<'a> {
        &self.token
    }

    /// The place of the current token.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The place of the token before the current one.
    #[inline]
    pub fn previous(&self) -> Span {
        self.previous
    }

    /// Moves past the current token if it is `token`.
    #[inline]
    pub fn eat(&mut self, token: &Token<'_>) -> Result<bool, Diagnostic> {
        let found = std::mem::discriminant(&self.token) == std::mem::discriminant(token);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Moves past the current token if it is a name, and returns the name.
    #[inline]
    pub fn eat_name(&mut self) -> Result<Option<Cow<'a, str>>, Diagnostic> {
        let Token::Name(name) = &mut self.token else { return Ok(None) };
        let name = std::mem::take(name);
        self.advance()?;
        Ok(Some(name))
    }

    /// The error for finding the current token in place of `expected`.
    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        if self.token == Token::End {
            let end = Span::new(self.previous.end(), self.previous.end());
            let message = format!("expected {expected}, found the end of the input");
            return Diagnostic::new(message).at(end, "");
        }
        let found = Excerpt(&self.text[self.span.range()]);
        Diagnostic::new(format!("expected {expected}, found {found}")).at(self.span, "")
    }

    /// Moves to the next token.
    pub fn advance(&mut self) -> Result<(), Diagnostic> {
        self.previous = self.span;
        let mut scanner = Scanner { text: self.text, at: self.span.end() };
        scanner.skip_line_comments(&["#"]);
        let (start, rest) = (scanner.at, scanner.rest());
        let Some(first) = rest.chars().next() else {
            (self.token, self.span) = (Token::End, Span::new(start, start));
            return Ok(());
        };
        let mut len = first.len_utf8();
        self.token = match first {
            '(' => Token::Open,
            ')' => Token::Close,
            ',' => Token::Comma,
            '+' | '|' => Token::Plus,
            '.' | '·' => Token::Dot,
            '*' => Token::Star,
            '=' => Token::Equals,
            ';' => Token::Semicolon,
            '∅' => Token::Zero,
            '"' => {
                let name = scanner.quoted(&QUOTING)?;
                check_escapes(self.text, name.span)?;
                len = scanner.at - start;
                Token::Name(name.text)
            }
            _ if is_name_char(first) => {
                len = rest.find(|c| !is_name_char(c)).unwrap_or(rest.len());
                if &rest[..len] == "0" { Token::Zero } else { Token::Name(rest[..len].into()) }
            }
            _ => {
                let help = match first {
                    '/' | '%' => {
                        "a comment starts with `#`; a name with this sign goes in double quotes"
                    }
                    '^' => "a closure is written `E*c`",
                    _ => "a name with such a character goes in double quotes",
                };
                return Err(Diagnostic::new(format!("unexpected {}", Excerpt(&rest[..len])))
                    .at(Span::new(start, start + len), "")
                    .with_help(help));
            }
        };
        self.span = Span::new(start, start + len);
        Ok(())
    }
}

const QUOTING: Quoting = Quoting { escapes: &[("\\\"", "\""), ("\\\\", "\\")], spans_lines: true };

/// Fails if the quoted name at `span` has a backslash that starts no escape.
fn check_escapes(text: &str, span: Span) -> Result<(), Diagnostic> {
    let mut bytes = text[span.range()].bytes().zip(span.start()..);
    while let Some((byte, at)) = bytes.next() {
        if byte == b'\\' && !matches!(bytes.next(), Some((b'"' | b'\\', _))) {
            return Err(Diagnostic::new("unknown escape in a quoted name")
                .at(Span::new(at, at + 1), "")
                .with_help(r#"the escapes are `\"` and `\\`"#));
        }
    }
    Ok(())
}
