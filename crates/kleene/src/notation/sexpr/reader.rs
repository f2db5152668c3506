//! Reads trees that are written as S-expressions, with the tokens and names of a SyGuS file.
//!
//! A tree may have any name, so this adds what SMT-LIB lacks: escapes between bars, bars and quotes
//! inside an atom, and egg's operators `|` and `||`.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use tree_automata::SharedTerm;
use tree_automata::internal::{SharedTermBuilder, Subtree};
use tree_core::internal::sexpr::{self, ends_word};
use tree_core::internal::{Quoting, Scanner};
use tree_core::{Alphabet, Diagnostic, Span};

/// The heads of the lists that are one name, unless the language has an operator of that name.
pub(super) const NAME_HEADS: [&str; 3] = ["_", "as", "Constant"];

const ESCAPED_BARS: Quoting = Quoting {
    escapes: &[("\\\\", "\\"), ("\\|", "|"), ("\\n", "\n"), ("\\r", "\r"), ("\\&", ""), ("\r", "")],
    spans_lines: true,
};

pub(in crate::notation) fn parse(
    text: &str,
    alphabet: &Alphabet,
) -> Result<SharedTerm, Diagnostic> {
    let mut reader = Reader::new(text, alphabet);
    let tree = reader.tree()?;
    match reader.peek() {
        None => Ok(tree),
        Some(_) => Err(reader.scanner.unexpected("the end of the tree")),
    }
}

pub(in crate::notation) fn parse_all(
    text: &str,
    alphabet: &Alphabet,
) -> Result<Vec<SharedTerm>, Diagnostic> {
    let mut reader = Reader::new(text, alphabet);
    std::iter::from_fn(|| reader.peek().map(|_| reader.tree())).collect()
}

/// Whether `text` is on one line, and is read as the one symbol `name`.
pub(super) fn reads_as(text: &str, name: &str) -> bool {
    let alphabet = Alphabet::new();
    let mut reader = Reader::new(text, &alphabet);
    !text.contains(['\n', '\r']) && reader.name().is_ok_and(|read| read.as_deref() == Some(name))
}

/// A list that is still open, and what it waits for.
enum Open<'a> {
    /// The next child of a symbol, whose children start at this position of the stack of trees.
    Apply(Cow<'a, str>, usize),
    /// The value of the last of the names of a `let`, whose values start at this position.
    Binding(Vec<Cow<'a, str>>, usize),
    /// The body of a `let` that binds these names.
    Body(Vec<Cow<'a, str>>),
}

pub(super) struct Reader<'a> {
    pub(super) scanner: Scanner<'a>,
    name_heads: Vec<&'static str>,
    /// The language's names that can be written with a backslash between bars.
    unusual_names: HashSet<&'a str>,
    /// The values that the open `let`s give to each name, the innermost last.
    scope: HashMap<Cow<'a, str>, Vec<Subtree>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, language: &'a Alphabet) -> Self {
        let is_operator = |head| language.iter().any(|(_, f)| !f.is_constant() && f.name() == head);
        let name_heads =
            NAME_HEADS.into_iter().filter(|&h| text.contains(h) && !is_operator(h)).collect();
        let mut unusual_names = HashSet::new();
        if text.contains('\\') {
            let names = language.iter().map(|(_, symbol)| symbol.name());
            unusual_names
                .extend(names.filter(|name| name.contains(|c| ends_word(c) || "\\|".contains(c))));
        }
        Self { scanner: Scanner::new(text), name_heads, unusual_names, scope: HashMap::new() }
    }

    fn tree(&mut self) -> Result<SharedTerm, Diagnostic> {
        let mut builder = SharedTermBuilder::default();
        let (mut open, mut trees) = (Vec::<(Open<'a>, Span)>::new(), Vec::new());
        while trees.is_empty() || !open.is_empty() {
            self.peek();
            let bracket = self.scanner.span(1);
            if let Some(name) = self.name()? {
                let bound = self.scope.get(&name).and_then(|values| values.last().copied());
                trees.push(bound.unwrap_or_else(|| builder.node(&name, &[])));
            } else if self.eat_let() {
                open.push((Open::Binding(vec![self.expect_name()?], trees.len()), bracket));
                continue;
            } else if self.eat("(") {
                open.push((Open::Apply(self.operator()?, trees.len()), bracket));
            } else {
                return Err(self.scanner.unexpected("a symbol"));
            }
            self.close(&mut open, &mut trees, &mut builder)?;
        }
        // `f(a)` is surely not meant as the two trees `f` and `(a)`.
        let Scanner { text, at } = self.scanner;
        if text[at..].starts_with('(') && !text[..at].ends_with(')') {
            return Err(self
                .scanner
                .unexpected("a blank")
                .with_help("`f(a, b)` is written `(f a b)` here"));
        }
        Ok(builder.finish(trees[0]))
    }

    /// Closes the lists that end here, and moves to where the next tree starts.
    fn close(
        &mut self,
        open: &mut Vec<(Open<'a>, Span)>,
        trees: &mut Vec<Subtree>,
        builder: &mut SharedTermBuilder,
    ) -> Result<(), Diagnostic> {
        while let Some((list, bracket)) = open.pop() {
            if matches!(list, Open::Apply(..)) && !matches!(self.peek(), None | Some(b')')) {
                open.push((list, bracket));
                break;
            }
            self.expect_close(bracket)?;
            match list {
                Open::Apply(name, first) => {
                    let tree = builder.node(&name, &trees[first..]);
                    trees.truncate(first);
                    trees.push(tree);
                }
                Open::Binding(mut names, first) if self.eat("(") => {
                    names.push(self.expect_name()?);
                    open.push((Open::Binding(names, first), bracket));
                    break;
                }
                Open::Binding(names, first) => {
                    self.expect_close(bracket)?;
                    for (name, value) in names.iter().zip(trees.drain(first..)) {
                        self.scope.entry(name.clone()).or_default().push(value);
                    }
                    open.push((Open::Body(names), bracket));
                    break;
                }
                Open::Body(names) => {
                    for name in names {
                        self.scope.entry(name).or_default().pop();
                    }
                }
            }
        }
        Ok(())
    }

    /// Moves past `(let ((` if a binding starts here. An operator named `let` is never followed so,
    /// unless its first child has a list for a name.
    fn eat_let(&mut self) -> bool {
        let start = self.scanner;
        let is_let = ["(", "let", "(", "("].iter().all(|token| self.eat(token))
            && !NAME_HEADS.contains(&self.word());
        if !is_let {
            self.scanner = start;
        }
        is_let
    }

    /// Reads the head of a list.
    fn operator(&mut self) -> Result<Cow<'a, str>, Diagnostic> {
        let word = self.word();
        let is_bars = !word.is_empty() && word.bytes().all(|byte| byte == b'|');
        if is_bars && self.scanner.rest()[word.len()..].starts_with(char::is_whitespace) {
            self.scanner.at += word.len();
            return Ok(word.into());
        }
        self.expect_name()
    }

    fn expect_name(&mut self) -> Result<Cow<'a, str>, Diagnostic> {
        self.name()?.ok_or_else(|| self.scanner.unexpected("a symbol"))
    }

    /// Reads a name, if one is next.
    pub(super) fn name(&mut self) -> Result<Option<Cow<'a, str>>, Diagnostic> {
        let span = match self.peek() {
            None | Some(b')') => None,
            Some(b'|') => return self.bars().map(Some),
            Some(b'(') => self.list_name()?,
            Some(b'"') => self.scanner.sexpr_token()?,
            Some(_) => {
                let len = self.word().len();
                return Ok(self.scanner.take(len).map(|atom| atom.text));
            }
        };
        Ok(span.map(|span| sexpr::name(self.scanner.text, span).text))
    }

    /// Moves past the list that starts here if it is one name, and returns its place.
    fn list_name(&mut self) -> Result<Option<Span>, Diagnostic> {
        let start = self.scanner;
        self.eat("(");
        let head = self.word();
        if !self.name_heads.contains(&head) {
            self.scanner = start;
            return Ok(None);
        }
        let mut depth = 1usize;
        while depth > 0 {
            match self.peek() {
                None | Some(b')') => {
                    self.expect_close(start.span(1))?;
                    depth -= 1;
                }
                Some(next) => {
                    self.scanner.sexpr_token()?;
                    depth += usize::from(next == b'(');
                }
            }
        }
        Ok(Some(Span::new(start.at, self.scanner.at)))
    }

    /// Reads a name between bars. A SyGuS file has no escapes, so if the language has the name only
    /// as it is written, that is what is meant.
    fn bars(&mut self) -> Result<Cow<'a, str>, Diagnostic> {
        let mut verbatim = self.scanner;
        let escaped = self.scanner.quoted(&ESCAPED_BARS).map(|name| name.text);
        let is_known = |name: &Cow<'_, str>| self.unusual_names.contains(&**name);
        let name = verbatim.quoted(&Quoting::VERBATIM)?.text;
        if is_known(&name) && !escaped.as_ref().is_ok_and(is_known) {
            self.scanner = verbatim;
            return Ok(name);
        }
        escaped
    }

    /// Moves past white space and comments, and returns the byte after them.
    pub(super) fn peek(&mut self) -> Option<u8> {
        self.scanner.skip_line_comments(&[";"]);
        self.scanner.peek()
    }

    /// The text from the next token up to a blank or a bracket.
    pub(super) fn word(&mut self) -> &'a str {
        self.peek();
        self.scanner.rest().split(ends_word).next().unwrap_or_default()
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        self.peek();
        self.scanner.eat(token)
    }

    pub(super) fn expect_close(&mut self, bracket: Span) -> Result<(), Diagnostic> {
        if self.eat(")") {
            Ok(())
        } else {
            Err(self.scanner.unexpected("`)`").at(bracket, "opened here"))
        }
    }
}
