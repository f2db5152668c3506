//! Trees as S-expressions, in the manner of SMT-LIB and of egg.
//!
//! A name is an atom, a string with its quotes, or any text between bars. Three kinds of list are
//! one name too: `(_ extract 3 0)`, `(as nil L)`, and SyGuS's `(Constant Int)`, the leaf named
//! `Constant Int`.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

use tree_automata::SharedTerm;
use tree_core::internal::Excerpt;
use tree_core::{Alphabet, Diagnostic, Rank, Span, Symbol, Term};

/// The heads of the lists that are one name, unless the language has an operator of that name.
const NAME_HEADS: [&str; 3] = ["_", "as", "Constant"];
const ANY_CONSTANT: &str = "Constant ";

/// What a list with such a head is read as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lists {
    Name,
    Apply,
}

pub(super) fn write(f: &mut fmt::Formatter<'_>, term: &Term) -> fmt::Result {
    let mut missing: Vec<usize> = Vec::new();
    let is_head = |symbol: &Symbol| !symbol.is_constant() && NAME_HEADS.contains(&symbol.name());
    let lists = if term.preorder().iter().any(is_head) { Lists::Apply } else { Lists::Name };
    for symbol in term.preorder() {
        if !symbol.is_constant() {
            f.write_char('(')?;
            spell(f, symbol, lists)?;
            missing.push(symbol.rank().0);
        } else {
            spell(f, symbol, lists)?;
            while missing.pop_if(|children| *children == 1).is_some() {
                f.write_char(')')?;
            }
            let Some(children) = missing.last_mut() else { break };
            *children -= 1;
        }
        f.write_char(' ')?;
    }
    Ok(())
}

/// Binds each part by a `let` of its own, since a part may use those before it.
pub(super) fn write_shared(f: &mut fmt::Formatter<'_>, tree: &SharedTerm) -> fmt::Result {
    let parts = tree.parts();
    for (name, part) in parts[1..].iter().rev() {
        write!(f, "(let (({} {})) ", name.name(), fmt::from_fn(|f| write(f, part)))?;
    }
    write(f, &parts[0].1)?;
    parts[1..].iter().try_for_each(|_| f.write_char(')'))
}

pub(super) fn write_name(f: &mut fmt::Formatter<'_>, symbol: &Symbol) -> fmt::Result {
    spell(f, symbol, Lists::Name)
}

fn spell(f: &mut fmt::Formatter<'_>, symbol: &Symbol, lists: Lists) -> fmt::Result {
    let name = symbol.name();
    let reads_as =
        |text: &str, name| (lists == Lists::Name || text.starts_with('"')) && reads_as(text, name);
    let is_atom = !name.is_empty() && !name.contains(|c| ends_atom(c) || c == '|' || c == '"');
    if is_atom || (!symbol.is_constant() && is_bars(name)) || reads_as(name, name) {
        return f.write_str(name);
    }
    if name.starts_with(ANY_CONSTANT) && reads_as(&format!("({name})"), name) {
        return write!(f, "({name})");
    }
    f.write_char('|')?;
    // At the head of a list, bars before a blank would be an operator.
    if !symbol.is_constant() && name.chars().next().is_none_or(char::is_whitespace) {
        f.write_str("\\&")?;
    }
    name.chars().try_for_each(|c| match c {
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        '|' | '\\' => write!(f, "\\{c}"),
        _ => f.write_char(c),
    })?;
    f.write_char('|')
}

fn ends_atom(c: char) -> bool {
    c.is_whitespace() || matches!(c, '(' | ')' | ';' | '\u{feff}')
}

/// Whether `name` is an operator like `|` or `||`.
fn is_bars(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte == b'|')
}

/// Whether `text` is a string or a list, on one line, that is read as `name`.
fn reads_as(text: &str, name: &str) -> bool {
    let read = || Reader::new(text, &Alphabet::new()).name().ok().flatten();
    text.starts_with(['"', '(']) && !text.contains(['\n', '\r']) && read().as_deref() == Some(name)
}

pub(super) fn parse(text: &str, alphabet: &Alphabet) -> Result<Term, Diagnostic> {
    let mut reader = Reader::new(text, alphabet);
    let term = reader.term()?;
    match reader.peek() {
        None => Ok(term),
        Some(_) => Err(reader.unexpected("the end of the tree")),
    }
}

pub(super) fn parse_all(text: &str, alphabet: &Alphabet) -> Result<Vec<Term>, Diagnostic> {
    let mut reader = Reader::new(text, alphabet);
    std::iter::from_fn(|| reader.peek().map(|_| reader.term())).collect()
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    name_heads: Vec<&'static str>,
    /// Lets equal symbols share their name.
    symbols: Alphabet,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, language: &Alphabet) -> Self {
        let is_operator = |head| language.iter().any(|(_, f)| !f.is_constant() && f.name() == head);
        let name_heads = NAME_HEADS.into_iter().filter(|&h| text.contains(h) && !is_operator(h));
        Self { text, at: 0, name_heads: name_heads.collect(), symbols: Alphabet::new() }
    }

    fn term(&mut self) -> Result<Term, Diagnostic> {
        let mut nodes: Vec<(Cow<'_, str>, usize)> = Vec::new();
        let mut open: Vec<(usize, Span)> = Vec::new();
        while nodes.is_empty() || !open.is_empty() {
            if let Some(&(parent, bracket)) = open.last() {
                match self.peek() {
                    Some(')') => {
                        self.at += 1;
                        open.pop();
                        continue;
                    }
                    None => return Err(self.unexpected("`)`").at(bracket, "opened here")),
                    Some(_) => nodes[parent].1 += 1,
                }
            }
            let mut name = self.name()?;
            if name.is_none() && self.peek() == Some('(') {
                open.push((nodes.len(), self.span(1)));
                self.at += 1;
                name = self.bars().map_or_else(|| self.name(), |bars| Ok(Some(bars.into())))?;
            }
            nodes.push((name.ok_or_else(|| self.unexpected("a symbol"))?, 0));
        }
        // `f(a)` is surely not meant as the two trees `f` and `(a)`.
        if self.rest().starts_with('(') && !self.text[..self.at].ends_with(')') {
            return Err(self
                .unexpected("a blank")
                .with_help("`f(a, b)` is written `(f a b)` here"));
        }
        let symbols = nodes.iter().map(|(name, rank)| {
            let id = self.symbols.insert(name, Rank(*rank));
            self.symbols[id].clone()
        });
        Ok(Term::from_preorder(symbols.collect()).expect("ranks were counted"))
    }

    /// Moves past an operator like `|` at the head of a list.
    fn bars(&mut self) -> Option<&'a str> {
        self.peek();
        let after = self.rest().trim_start_matches('|');
        let len = self.rest().len() - after.len();
        (len > 0 && after.starts_with(char::is_whitespace)).then(|| self.take(len))
    }

    /// Moves past a name, if one comes next.
    fn name(&mut self) -> Result<Option<Cow<'a, str>>, Diagnostic> {
        if self.peek() != Some('(') {
            return self.atom();
        }
        let bracket = self.span(1);
        self.at += 1;
        self.peek();
        let head = self.rest().split(ends_atom).next().unwrap_or_default();
        self.at = bracket.start();
        if !self.name_heads.contains(&head) {
            return Ok(None);
        }
        let (mut name, mut depth) = (String::new(), 0usize);
        while name.is_empty() || depth > 0 {
            let next =
                self.peek().ok_or_else(|| self.unexpected("`)`").at(bracket, "opened here"))?;
            if next != ')' && !name.is_empty() && !name.ends_with('(') {
                name.push(' ');
            }
            depth = depth + usize::from(next == '(') - usize::from(next == ')');
            name += &self.atom()?.unwrap_or_else(|| self.take(1).into());
        }
        let inner = &name[1..name.len() - 1];
        Ok(Some(if head == ANY_CONSTANT.trim_end() { inner.to_owned() } else { name }.into()))
    }

    /// Moves past an atom, a string or a name in bars, if one comes next.
    fn atom(&mut self) -> Result<Option<Cow<'a, str>>, Diagnostic> {
        let unclosed =
            |what: &str, span| Diagnostic::new(format!("this {what} is never closed")).at(span, "");
        let (first, rest) = (self.peek(), self.rest());
        let len = match first {
            None | Some('(' | ')') => return Ok(None),
            Some('"') => {
                // Two quotes in a row stand for one.
                let mut len = 0;
                while rest[len..].starts_with('"') {
                    len += 2 + rest[len + 1..]
                        .find('"')
                        .ok_or_else(|| unclosed("quote", self.span(1)))?;
                }
                len
            }
            Some('|') => {
                let (mut name, mut chars) = (String::new(), rest.char_indices().skip(1));
                loop {
                    match chars.next().ok_or_else(|| unclosed("bar", self.span(1)))? {
                        (end, '|') => {
                            self.at += end + 1;
                            return Ok(Some(name.into()));
                        }
                        (_, '\\') => name.extend(chars.next().and_then(|(_, c)| match c {
                            'n' => Some('\n'),
                            'r' => Some('\r'),
                            '&' => None,
                            _ => Some(c),
                        })),
                        (_, c) => name.push(c),
                    }
                }
            }
            Some(_) => rest.find(ends_atom).unwrap_or(rest.len()),
        };
        Ok(Some(self.take(len).into()))
    }

    /// Moves past blanks and comments, and gives the character after them.
    fn peek(&mut self) -> Option<char> {
        loop {
            let rest = self.rest();
            match rest.chars().next()? {
                ';' => self.at += rest.find(['\n', '\r']).unwrap_or(rest.len()),
                c if ends_atom(c) && c != '(' && c != ')' => self.at += c.len_utf8(),
                c => return Some(c),
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, len: usize) -> &'a str {
        self.at += len;
        &self.text[self.at - len..self.at]
    }

    fn span(&self, len: usize) -> Span {
        Span::new(self.at, self.at + len)
    }

    /// The error for finding what comes next in place of `expected`.
    fn unexpected(&self, expected: &str) -> Diagnostic {
        let error =
            |found: &dyn Display| Diagnostic::new(format!("expected {expected}, found {found}"));
        let rest = self.rest();
        if rest.is_empty() {
            let end = self.text.trim_end().len();
            return error(&"the end of the input").at(Span::new(end, end), "");
        }
        let len = rest.find(ends_atom).unwrap_or(rest.len()).max(1);
        error(&Excerpt(&rest[..len])).at(self.span(len), "")
    }
}
