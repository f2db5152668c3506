//! The S-expressions of SMT-LIB, in one flat vector.

use tree_core::internal::{Excerpt, Name, Scanner, sexpr};
use tree_core::{Diagnostic, Limit, Limits, ReadError, Span};

/// The commands of a text.
pub(super) struct Forest<'a> {
    pub(super) text: &'a str,
    /// Each node before its children: its place, and the position after its last descendant.
    nodes: Vec<(Span, usize)>,
}

impl<'a> Forest<'a> {
    /// Reads the commands that declare or define something. The constraints can be far longer.
    pub(super) fn read(text: &'a str, limits: &Limits) -> Result<Self, ReadError> {
        const KEPT: [&str; 4] = ["synth-", "define-", "declare-", "set-logic"];
        Self::read_if(text, limits, |head| KEPT.iter().any(|start| head.starts_with(start)))
    }

    pub(super) fn read_all(text: &'a str, limits: &Limits) -> Result<Self, ReadError> {
        Self::read_if(text, limits, |_| true)
    }

    fn read_if(
        text: &'a str,
        limits: &Limits,
        is_kept: fn(&str) -> bool,
    ) -> Result<Self, ReadError> {
        let (mut forest, mut open) = (Self { text, nodes: Vec::new() }, Vec::new());
        let mut scanner = Scanner::new(text);
        while let Some(span) = scanner.sexpr_token()? {
            let len = forest.nodes.len();
            match (&text[span.range()], open.last()) {
                ("(", _) => {
                    open.push(len);
                    forest.nodes.push((span, len + 1));
                    // Each open bracket takes about as much memory as a state does.
                    limits.check(Limit::States, open.len())?;
                }
                (token, None) => {
                    let message =
                        format!("expected a command in brackets, found {}", Excerpt(token));
                    return Err(Diagnostic::new(message).at(span, "").into());
                }
                (")", Some(&at)) => {
                    open.pop();
                    forest.nodes[at] = (Span::new(forest.nodes[at].0.start(), span.end()), len);
                    if open.is_empty() && !is_kept(Sexpr { forest: &forest, at }.head()) {
                        forest.nodes.truncate(at);
                    }
                }
                _ => forest.nodes.push((span, len + 1)),
            }
        }
        match open.first() {
            Some(&at) => Err(Diagnostic::new("this bracket is never closed")
                .at(forest.nodes[at].0, "")
                .into()),
            None => Ok(forest),
        }
    }

    pub(super) fn commands(&self) -> Siblings<'_> {
        Siblings { forest: self, at: 0, end: self.nodes.len() }
    }

    /// The place of each `BitVec` that stands first in a list, as version 1 writes that sort.
    pub(super) fn old_bit_vectors(&self) -> impl Iterator<Item = Span> {
        let (mut scanner, mut previous) = (Scanner::new(self.text), "");
        std::iter::from_fn(move || scanner.sexpr_token().ok()?).filter(move |span| {
            let token = &self.text[span.range()];
            std::mem::replace(&mut previous, token) == "(" && token == "BitVec"
        })
    }
}

/// An atom or a list.
#[derive(Clone, Copy)]
pub(super) struct Sexpr<'a> {
    forest: &'a Forest<'a>,
    at: usize,
}

#[derive(Clone)]
pub(super) struct Siblings<'a> {
    forest: &'a Forest<'a>,
    at: usize,
    end: usize,
}

impl<'a> Iterator for Siblings<'a> {
    type Item = Sexpr<'a>;

    fn next(&mut self) -> Option<Sexpr<'a>> {
        let next = (self.at < self.end).then_some(Sexpr { forest: self.forest, at: self.at })?;
        self.at = self.forest.nodes[self.at].1;
        Some(next)
    }
}

impl<'a> Sexpr<'a> {
    pub(super) fn span(self) -> Span {
        self.forest.nodes[self.at].0
    }

    pub(super) fn written(self) -> &'a str {
        &self.forest.text[self.span().range()]
    }

    pub(super) fn is_list(self) -> bool {
        self.written().starts_with('(')
    }

    pub(super) fn items(self) -> Siblings<'a> {
        Siblings { forest: self.forest, at: self.at + 1, end: self.forest.nodes[self.at].1 }
    }

    /// The first item of a list as it is written, if that is an atom.
    pub(super) fn head(self) -> &'a str {
        self.items().next().filter(|head| !head.is_list()).map_or("", Self::written)
    }

    /// The items of a list that must have `N` of them, and is `what`.
    pub(super) fn tuple<const N: usize>(self, what: &str) -> Result<[Self; N], Diagnostic> {
        self.items().take(N + 1).collect::<Vec<_>>().try_into().map_err(|_| self.unexpected(what))
    }

    /// The items of what must be a list of `what`.
    pub(super) fn list(self, what: &str) -> Result<Siblings<'a>, Diagnostic> {
        self.is_list()
            .then(|| self.items())
            .ok_or_else(|| self.unexpected(&format!("a list of {what}")))
    }

    pub(super) fn unexpected(self, expected: &str) -> Diagnostic {
        let message = format!("expected {expected}, found {}", Excerpt(self.written()));
        Diagnostic::new(message).at(self.span(), "")
    }

    /// The tokens in version 2's spelling, with no needless bars.
    pub(super) fn tokens(self) -> impl Iterator<Item = &'a str> {
        sexpr::normalized(self.written())
    }

    /// The text in a normal form that does not depend on its layout.
    pub(super) fn spelling(self) -> String {
        sexpr::joined(self.tokens())
    }

    /// An atom without its bars, or the spelling of a list.
    pub(super) fn name(self) -> Name<'a> {
        sexpr::name(self.forest.text, self.span())
    }
}
