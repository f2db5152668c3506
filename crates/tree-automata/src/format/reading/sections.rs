//! The layout that VTF and mata share: `@` sections with `%` keys and one rule a line.
//!
//! `#` starts a comment, and a line that ends in a backslash continues on the next.

use hashbrown::HashSet;
use tree_core::internal::lint::misspelled_keyword;
use tree_core::internal::{Name, Quoting, Scanner, is_blank};
use tree_core::{Diagnostic, Span};

use super::escapes::Escapes;
use crate::ReadOptions;

/// What differs between the formats with this layout.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// The headers that are read, for a message.
    pub headers: &'static str,
    pub quoting: Quoting,
    /// Whether a round bracket or a quote ends an unquoted name.
    pub brackets_end_names: bool,
}

/// Reads the tokens of one section, a line at a time.
#[derive(Clone)]
pub struct Section<'a> {
    pub scanner: Scanner<'a>,
    /// The place of the section's type, such as `@NTA`.
    pub header: Span,
    /// Its `%Name`, or the empty string.
    pub name: String,
    pub(in crate::format) escapes: Escapes,
    dialect: Dialect,
    /// The names so far whose last character is a backslash.
    backslashed: HashSet<&'a str>,
}

impl<'a> Section<'a> {
    fn at(text: &'a str, dialect: Dialect, name: String, header: Span) -> Self {
        let scanner = Scanner { text, at: header.end() };
        Self {
            scanner,
            header,
            name,
            escapes: Escapes::default(),
            dialect,
            backslashed: HashSet::new(),
        }
    }

    /// The section of `text` that `options` choose, positioned after its header.
    pub fn open(
        text: &'a str,
        dialect: Dialect,
        options: &ReadOptions,
    ) -> Result<Self, Diagnostic> {
        let mut all = Self::at(text, dialect, String::new(), Span::default());
        let mut found: Vec<(String, Span)> = Vec::new();
        loop {
            all.scanner.skip_line_comments(&["#"]);
            match (all.scanner.peek(), found.last_mut()) {
                (None, _) => break,
                (Some(b'@'), _) => found.push((String::new(), all.expect("a section type")?.span)),
                (_, None) => return Err(all.scanner.unexpected(dialect.headers)),
                (Some(b'%'), Some((name, _)))
                    if all.expect("a key")?.text.eq_ignore_ascii_case("%Name") =>
                {
                    *name = all.next_name()?.map_or(String::new(), |name| name.text.into_owned());
                }
                _ => {}
            }
            all.scanner.skip_line();
        }
        let (name, header) = found.swap_remove(options.choose(&found)?);
        Ok(Self::at(text, dialect, name, header))
    }

    /// Moves to the next token, on this line or a later one. Returns `false` at the section's end.
    pub fn next_line(&mut self) -> bool {
        self.scanner.skip_line_comments(&["#"]);
        !matches!(self.scanner.peek(), None | Some(b'@'))
    }

    /// Reads the key with which the line starts, if it has one. Its text is in lower case, and has no `%`.
    pub fn key(&mut self) -> Result<Option<Name<'a>>, Diagnostic> {
        if !self.scanner.eat("%") {
            return Ok(None);
        }
        let key = self.next_name()?;
        let span = key.as_ref().map_or(self.scanner.span(0), |key| key.span);
        let text = key.map_or(String::new(), |key| key.text.to_ascii_lowercase());
        Ok(Some(Name { text: text.into(), span, is_quoted: false }))
    }

    /// Moves past the values of a key, since a file may have keys of its own. Returns a warning if
    /// the key is nearly one of the `known`.
    pub fn skip_key(&mut self, key: &Name<'_>, known: &[&str]) -> Option<Diagnostic> {
        while let Some(before) = self.scanner.line().trim_end().strip_suffix('\\') {
            self.scanner.at += before.len();
            let Some(next) = self.continuation(1) else { break };
            self.scanner.at = next;
        }
        self.scanner.skip_line();
        misspelled_keyword(&self.scanner.text[key.span.range()], key.span, known)
    }

    /// Reads a name, unless the line ends or a bracket is next.
    pub fn next_name(&mut self) -> Result<Option<Name<'a>>, Diagnostic> {
        let rest = self.scanner.rest();
        let name = if rest.starts_with('"') {
            let name = self.scanner.quoted(&self.dialect.quoting)?;
            self.escapes.record(self.scanner.text, &name, &['n', 'r', '\\']);
            Some(name)
        } else {
            let ends = |c: char| {
                is_blank(c)
                    || c == '#'
                    || (self.dialect.brackets_end_names && matches!(c, '(' | ')' | '"'))
            };
            let len = rest.find(ends).unwrap_or(rest.len());
            let next = self.continuation(len);
            let name = self.scanner.take(len - usize::from(next.is_some()));
            self.scanner.at = next.unwrap_or(self.scanner.at);
            name
        };
        self.skip();
        Ok(name)
    }

    /// Reads the names up to the end of the line.
    pub fn names(&mut self) -> Result<Vec<Name<'a>>, Diagnostic> {
        std::iter::from_fn(|| self.next_name().transpose()).collect()
    }

    /// Reads a name that must be there, and is `what`.
    pub fn expect(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        self.next_name()?.ok_or_else(|| self.scanner.unexpected(what))
    }

    /// Moves past `token` if it is next.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.scanner.eat(token);
        self.skip();
        found
    }

    /// Where the line goes on, if the word of `len` bytes that starts here ends it with a backslash.
    ///
    /// Release 0.2.0 wrote a name that ends in a backslash bare, also last on its `%States` and
    /// `%Root` lines. So a key is never a continuation, and a name that was seen stays a name.
    fn continuation(&mut self, len: usize) -> Option<usize> {
        let word = Some(&self.scanner.rest()[..len]).filter(|word| word.ends_with('\\'))?;
        let mut ahead = Scanner { at: self.scanner.at + len, ..self.scanner };
        ahead.skip_in_line(b'#');
        let ends_line = ahead.eat_line_break();
        ahead.skip_in_line(b'#');
        if ends_line
            && !matches!(ahead.peek(), Some(b'%' | b'@'))
            && !self.backslashed.contains(word)
        {
            return Some(ahead.at);
        }
        self.backslashed.insert(word);
        None
    }

    /// Moves past blanks, a comment, and the break of a continued line.
    fn skip(&mut self) {
        self.scanner.skip_in_line(b'#');
        while self.scanner.peek() == Some(b'\\')
            && self.scanner.rest()[1..].starts_with(is_blank)
            && let Some(next) = self.continuation(1)
        {
            self.scanner.at = next;
        }
    }
}
