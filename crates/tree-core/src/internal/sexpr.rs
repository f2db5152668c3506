//! The tokens and names of SMT-LIB's S-expressions, for SyGuS files and for trees.

use super::scanner::{Name, Quoting, Scanner, is_blank};
use crate::{Diagnostic, Span};

/// In a string, `""` is a quote.
const STRING: Quoting = Quoting { escapes: &[("\"\"", "\"")], spans_lines: true };

impl Scanner<'_> {
    /// Moves past the next token of an S-expression, and returns its place. A token is a bracket,
    /// a string, a name between bars or an atom.
    pub fn sexpr_token(&mut self) -> Result<Option<Span>, Diagnostic> {
        self.skip_line_comments(&[";"]);
        let rest = self.rest();
        let token = match self.peek() {
            Some(b'(' | b')') => self.take(1),
            Some(b'|') => Some(self.quoted(&Quoting::VERBATIM)?),
            Some(b'"') => Some(self.quoted(&STRING)?),
            _ => {
                self.take(rest.find(|c| ends_word(c) || c == '"' || c == '|').unwrap_or(rest.len()))
            }
        };
        Ok(token.map(|token| token.span))
    }
}

/// Whether `c` is white space, a bracket or the start of a comment.
pub fn ends_word(c: char) -> bool {
    is_blank(c) || matches!(c, '(' | ')' | ';')
}

/// Whether `name` is what SMT-LIB calls a simple symbol, which needs no bars.
pub fn is_simple(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c))
}

fn without_bars(token: &str) -> &str {
    token.strip_prefix('|').and_then(|inside| inside.strip_suffix('|')).unwrap_or(token)
}

/// The tokens of a well-formed `text`, with no needless bars, and with the `(BitVec 8)` of SyGuS 1
/// as `(_ BitVec 8)`.
pub fn normalized(text: &str) -> impl Iterator<Item = &str> {
    let (mut scanner, mut previous) = (Scanner::new(text), "");
    std::iter::from_fn(move || scanner.sexpr_token().ok()?).flat_map(move |span| {
        let token = &text[span.range()];
        let is_old = std::mem::replace(&mut previous, token) == "(" && token == "BitVec";
        let plain = Some(without_bars(token)).filter(|name| is_simple(name));
        is_old.then_some("_").into_iter().chain([plain.unwrap_or(token)])
    })
}

/// Joins tokens with one blank between two, and none after `(` or before `)`.
pub fn joined<'a>(tokens: impl IntoIterator<Item = &'a str>) -> String {
    let (mut text, mut previous) = (String::new(), "(");
    for token in tokens {
        if previous != "(" && token != ")" {
            text.push(' ');
        }
        text.extend(token.split('\r'));
        previous = token;
    }
    text
}

/// The name of the symbol that is written at `span`. An atom loses its bars, and a string keeps its
/// quotes. A list such as `(_ bv0 8)` has one name whatever its layout, and SyGuS's
/// `(Constant Int)` is named `Constant Int`.
pub fn name(text: &str, span: Span) -> Name<'_> {
    let written = &text[span.range()];
    let text = if written.starts_with('(') {
        let list = joined(normalized(written));
        if list.starts_with("(Constant ") {
            list[1..list.len() - 1].to_owned().into()
        } else {
            list.into()
        }
    } else if written.contains('\r') {
        without_bars(written).replace('\r', "").into()
    } else {
        without_bars(written).into()
    };
    Name { text, span, is_quoted: written.starts_with(['(', '|', '"']) }
}
