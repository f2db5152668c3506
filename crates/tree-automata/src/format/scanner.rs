//! What the readers and writers of all three formats share: a cursor, quoting, and declarations.

use std::borrow::Cow;
use std::fmt::{self, Write};

use hashbrown::{HashMap, HashSet};
use tree_core::internal::{Excerpt, IdVec};
use tree_core::{Alphabet, Diagnostic, Rank, Span, SymbolId};

use crate::{Automaton, StateId};

/// A name as it was read.
#[derive(Clone, Debug)]
pub(super) struct Name<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) span: Span,
    pub(super) is_quoted: bool,
}

/// White space, and the byte-order mark that joining two files leaves in the middle.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// A position in a text.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl<'a> Scanner<'a> {
    #[inline]
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Moves past `token` if it is next.
    #[inline]
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let found = self.text.as_bytes()[self.at..].starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    #[inline]
    pub(super) fn eat_arrow(&mut self) -> bool {
        self.eat("->") || self.eat("→")
    }

    /// Moves to the line break, or to the end.
    pub(super) fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    /// Moves past blanks, and a comment that starts with `marker`, but not past the line break.
    pub(super) fn skip_in_line(&mut self, marker: u8) {
        self.at =
            self.text.len() - self.rest().trim_start_matches(|c| c != '\n' && is_blank(c)).len();
        if self.peek() == Some(marker) {
            self.skip_line();
        }
    }

    pub(super) fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'\n'))
    }

    /// The next `len` bytes as a name, unless there are none.
    #[inline]
    pub(super) fn take(&mut self, len: usize) -> Option<Name<'a>> {
        let span = Span::new(self.at, self.at + len);
        self.at += len;
        (len > 0).then(|| Name { text: self.text[span.range()].into(), span, is_quoted: false })
    }

    /// The name in the quotes that start here. A backslash stays unless it makes a known escape.
    pub(super) fn quoted(&mut self, quote: char) -> Result<Name<'a>, Diagnostic> {
        let (start, mut name) = (self.at, String::new());
        let mut chars = self.rest().char_indices().skip(1).peekable();
        while let Some((offset, c)) = chars.next().filter(|&(_, c)| c != '\n') {
            let escape = |&(_, next): &(usize, char)| match c {
                '\\' => next == quote || matches!(next, '\\' | 'n' | 'r'),
                // Prolog, whose names DFTA takes, doubles a single quote.
                _ => c == '\'' && c == quote && next == quote,
            };
            match chars.next_if(escape) {
                Some((_, 'n')) => name.push('\n'),
                Some((_, 'r')) => name.push('\r'),
                Some((_, escaped)) => name.push(escaped),
                None if c == quote => {
                    self.at += offset + 1;
                    return Ok(Name {
                        text: name.into(),
                        span: Span::new(start, self.at),
                        is_quoted: true,
                    });
                }
                None => name.push(c),
            }
        }
        Err(Diagnostic::new("this quote is not closed on its line")
            .at(Span::new(start, start + 1), ""))
    }

    /// The error for what is next, in place of `expected`.
    pub(super) fn unexpected(&self, expected: &str) -> Diagnostic {
        let rest = self.rest();
        let word = rest.find(|c| is_blank(c) || "(),".contains(c)).unwrap_or(rest.len());
        let len = word.max(rest.ceil_char_boundary(1).min(rest.len()));
        let (found, span) = if self.at_line_end() {
            let end = self.text[..self.at].trim_end().len();
            (
                format!("the end of the {}", if rest.is_empty() { "input" } else { "line" }),
                Span::new(end, end),
            )
        } else {
            (Excerpt(&rest[..len]).to_string(), Span::new(self.at, self.at + len))
        };
        let error = Diagnostic::new(format!("expected {expected}, found {found}")).at(span, "");
        if ["=>", "⇒", "-->", "::="].iter().any(|arrow| rest.starts_with(arrow)) {
            return error.with_help("the arrow of a rule is written `->`");
        }
        error
    }
}

/// Displays a name as it is if it is `plain`, and in `quote`s otherwise.
pub(super) fn quoted(name: &str, plain: bool, quote: char) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        if plain && !name.is_empty() {
            return f.write_str(name);
        }
        f.write_char(quote)?;
        name.chars().try_for_each(|c| match c {
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            _ if c == quote || c == '\\' => write!(f, "\\{c}"),
            _ => f.write_char(c),
        })?;
        f.write_char(quote)
    })
}

/// The names of an automaton's symbols and states as a format spells them, each spelt once.
pub(super) struct Spelling {
    pub(super) symbols: IdVec<SymbolId, String>,
    pub(super) states: IdVec<StateId, String>,
}

impl Spelling {
    pub(super) fn new(
        automaton: &Automaton,
        symbol: impl Fn(&str) -> String,
        state: impl Fn(&str) -> String,
    ) -> Self {
        Self {
            symbols: automaton.alphabet().iter().map(|(_, f)| symbol(f.name())).collect(),
            states: automaton.states().map(|q| state(automaton.state_name(q))).collect(),
        }
    }

    /// Displays states with `separator` between them.
    pub(super) fn list(
        &self,
        states: impl Iterator<Item = StateId> + Clone,
        separator: &str,
    ) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            states.clone().enumerate().try_for_each(|(position, state)| {
                f.write_str(if position == 0 { "" } else { separator })?;
                f.write_str(&self.states[state])
            })
        })
    }

    /// Writes the line `heading`, with the states after it.
    pub(super) fn line(
        &self,
        f: &mut fmt::Formatter<'_>,
        heading: &str,
        states: impl Iterator<Item = StateId>,
    ) -> fmt::Result {
        f.write_str(heading)?;
        states.into_iter().try_for_each(|state| write!(f, " {}", self.states[state]))?;
        f.write_char('\n')
    }

    /// Writes the line `heading`, with each symbol as `name:rank` after it.
    pub(super) fn declarations(
        &self,
        f: &mut fmt::Formatter<'_>,
        heading: &str,
        alphabet: &Alphabet,
    ) -> fmt::Result {
        f.write_str(heading)?;
        alphabet
            .iter()
            .try_for_each(|(id, symbol)| write!(f, " {}:{}", self.symbols[id], symbol.rank()))?;
        f.write_char('\n')
    }
}

/// The symbols that a file declares, and the rules that use one of their names at another rank.
#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub(super) alphabet: Alphabet,
    places: HashMap<Cow<'a, str>, (Rank, Span)>,
}

impl<'a> Declarations<'a> {
    pub(super) fn declare(&mut self, name: Name<'a>, digits: Name<'_>) -> Result<Rank, Diagnostic> {
        let invalid = |_| {
            Diagnostic::new(format!("{} is not a rank", Excerpt(&digits.text))).at(digits.span, "")
        };
        let rank = Rank(digits.text.parse::<u32>().map_err(invalid)? as usize);
        self.alphabet.insert(&name.text, rank);
        self.places
            .entry(name.text)
            .or_insert((rank, Span::new(name.span.start(), digits.span.end())));
        Ok(rank)
    }

    /// One warning for all the symbols, given with their first use, whose names are declared at
    /// other ranks only.
    pub(super) fn clashes(
        &self,
        alphabet: &Alphabet,
        uses: &[(SymbolId, Span)],
    ) -> Option<Diagnostic> {
        let mut clashes = uses.iter().filter_map(|&(id, used)| {
            let symbol = &alphabet[id];
            let declared = self.places.get(symbol.name())?;
            self.alphabet
                .find(symbol.name(), symbol.rank())
                .is_none()
                .then_some((symbol, used, declared))
        });
        let (symbol, used, &(rank, declared)) = clashes.next()?;
        let others = match clashes.count() {
            0 => String::new(),
            count => format!(", and so for {count} more"),
        };
        let (name, actual) = (Excerpt(symbol.name()), symbol.rank());
        let message = format!(
            "{name} is declared with rank {rank} and used with rank {actual}; it is read as used{others}"
        );
        Some(Diagnostic::new(message).at(used, "used here").at(declared, "declared here"))
    }
}

/// `name` without a suffix such as `:0`, if it has one.
pub(super) fn without_suffix(name: &str) -> Option<&str> {
    let digits = name.bytes().rev().take_while(u8::is_ascii_digit).count();
    name[..name.len() - digits].strip_suffix(':').filter(|_| digits > 0)
}

/// In a list of states, `q:0` means `q`, unless the rules have a state that is spelt `q:0`.
/// `read` gets the spellings to keep whole. It is run again in the rare case that there are any.
pub(super) fn with_suffixes_settled<E>(
    read: impl Fn(&HashSet<String>) -> Result<tree_core::Parsed<Automaton>, E>,
) -> Result<tree_core::Parsed<Automaton>, E> {
    let parsed = read(&HashSet::new())?;
    let names = parsed.value.states().map(|state| parsed.value.state_name(state));
    let whole: HashSet<String> =
        names.filter(|name| without_suffix(name).is_some()).map(Into::into).collect();
    if whole.is_empty() { Ok(parsed) } else { read(&whole) }
}
