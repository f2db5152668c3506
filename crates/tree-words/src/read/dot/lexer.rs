//! The tokens of Graphviz's language.

use std::rc::Rc;

use tree_core::internal::{Excerpt, Quoting, Scanner};
use tree_core::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a number with no quotes, which may be a keyword.
    Bare,
    /// A string. Its text keeps every backslash but that of `\"`.
    Quoted,
    /// `<…>`. Its text has no tags.
    Html,
    /// `->`, `--` or one of `{}[]=;,:+`.
    Sign,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) text: Rc<str>,
    pub(super) span: Span,
}

impl Token {
    /// Whether it is this sign or keyword.
    pub(super) fn is(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Sign | Kind::Bare) && self.text.eq_ignore_ascii_case(text)
    }

    pub(super) fn is_name(&self) -> bool {
        !matches!(self.kind, Kind::Sign | Kind::End)
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.kind {
            Kind::End => "the end of the text".to_owned(),
            _ => Excerpt(&self.text).to_string(),
        };
        Diagnostic::new(format!("expected {wanted}, found {found}")).at(self.span, "")
    }
}

/// A text, and the token that comes next in it.
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub(super) next: Token,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, Diagnostic> {
        Ok(Self { text, next: token(text, 0)? })
    }

    pub(super) fn advance(&mut self) -> Result<Token, Diagnostic> {
        let following = token(self.text, self.next.span.end())?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    pub(super) fn eat(&mut self, text: &str) -> Result<bool, Diagnostic> {
        if self.next.is(text) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<(), Diagnostic> {
        if self.eat(sign)? { Ok(()) } else { Err(self.next.unexpected(&format!("`{sign}`"))) }
    }

    /// A name. Strings that `+` joins are one.
    pub(super) fn name(&mut self, wanted: &str) -> Result<Token, Diagnostic> {
        if !self.next.is_name() {
            return Err(self.next.unexpected(wanted));
        }
        let mut name = self.advance()?;
        if name.kind == Kind::Quoted && self.next.is("+") {
            let mut text = name.text.to_string();
            while self.eat("+")? {
                if self.next.kind != Kind::Quoted {
                    return Err(self.next.unexpected("a string"));
                }
                name.span = Span::new(name.span.start(), self.next.span.end());
                text += &self.advance()?.text;
            }
            name.text = text.into();
        }
        Ok(name)
    }
}

/// The first token from `at` on.
fn token(text: &str, at: usize) -> Result<Token, Diagnostic> {
    let mut scanner = Scanner { text, at };
    scanner.skip_comments(&["//", "#"])?;
    let (start, rest) = (scanner.at, scanner.rest());
    let is_bare =
        |c: char| c.is_alphanumeric() || "_.".contains(c) || (c > '\x7f' && !c.is_whitespace());
    let error = |message: &str| Diagnostic::new(message).at(Span::new(start, start + 1), "");
    let plain = |kind, len: usize| (kind, rest[..len].to_owned(), len);
    let (kind, text, len) = match rest.chars().next() {
        None => plain(Kind::End, 0),
        Some('"') => (Kind::Quoted, scanner.quoted(&STRING)?.text.into_owned(), scanner.at - start),
        Some('<') => html(rest).ok_or_else(|| error("this `<` is never closed"))?,
        Some('-') if rest[1..].starts_with(['>', '-']) => plain(Kind::Sign, 2),
        Some('→') => (Kind::Sign, "->".to_owned(), '→'.len_utf8()),
        Some(c) if "{}[]=;,:+".contains(c) => plain(Kind::Sign, 1),
        Some(c) if is_bare(c) || c == '-' => {
            let after = rest[c.len_utf8()..].trim_start_matches(|c| is_bare(c) && c != '→');
            plain(Kind::Bare, rest.len() - after.len())
        }

        Some(_) => {
            let message = format!("{} cannot stand here in DOT", Excerpt(&rest[..1]));
            return Err(error(&message).with_help("put a name or a label in double quotes"));
        }
    };
    Ok(Token { kind, text: text.into(), span: Span::new(start, start + len) })
}

/// `\\` stays as it is, since only a label gives it a meaning. A backslash joins two lines.
const STRING: Quoting = Quoting {
    escapes: &[
        ("\\\"", "\""),
        ("\\\\", "\\\\"),
        ("\\\r\n", ""),
        ("\\\n", ""),
        ("\\\r", ""),
        ("\r\n", "\n"),
        ("\r", "\n"),
    ],
    spans_lines: true,
};

/// Reads `<…>`, and keeps only the text outside its tags.
fn html(rest: &str) -> Option<(Kind, String, usize)> {
    let (mut text, mut depth) = (String::new(), 0usize);
    for (at, c) in rest.char_indices() {
        match c {
            '<' => {
                depth += 1;
                let breaks =
                    |tag: &str| tag.eq_ignore_ascii_case("<br") || tag.eq_ignore_ascii_case("<tr");
                text.extend(
                    (depth > 1 && rest.get(at..at + 3).is_some_and(breaks)).then_some('\n'),
                );
            }
            '>' if depth == 1 => return Some((Kind::Html, text, at + 1)),
            '>' => depth -= 1,
            _ if depth == 1 => text.push(if c.is_whitespace() { ' ' } else { c }),
            _ => {}
        }
    }
    None
}
