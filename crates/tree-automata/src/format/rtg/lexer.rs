//! The tokens of a grammar. Tiburon allows nearly any character in a name. So a bar, a comma, `#`
//! and `@` are punctuation only where Tiburon would fail, or where nobody would mean a name.

use tree_core::internal::{Name, Quoting, Scanner, is_blank};
use tree_core::{Diagnostic, Span};

use crate::format::reading::escapes::Escapes;

/// Tiburon's first line. It identifies a grammar even if the start symbol is a Timbuk keyword.
pub(super) const HEADER: &str = "% TYPE RTG";
pub(super) const TOOL: &str = "Tiburon";

/// The arrow of a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrow {
    Tiburon,
    /// `::=`, which Tiburon does not read, so a bar or a semicolon is never part of a name.
    Bnf,
}

/// The length of the name that Tiburon would read at the start of `text`, cut short where `ends`
/// says.
fn name_len(text: &str, mut ends: impl FnMut(usize, char) -> bool) -> usize {
    let end =
        text.char_indices().find(|&(at, c)| is_blank(c) || "()%\"".contains(c) || ends(at, c));
    end.map_or(text.len(), |(at, _)| at)
}

fn trim(text: &str) -> &str {
    text.trim_start_matches(|c| c != '\n' && is_blank(c))
}

/// The number after the `marker` at the start of `text`, and what follows it.
fn marked_number(text: &str, marker: char) -> Option<(f64, &str)> {
    let text = trim(text.strip_prefix(marker)?);
    let len = name_len(text, |_, c| "#@|;".contains(c));
    Some((text[..len].parse().ok()?, trim(&text[len..])))
}

fn is_line_end(text: &str) -> bool {
    text.is_empty() || text.starts_with(['\n', '%'])
}

/// Whether `text` is a weight, a tie or both, and then the end of the line.
fn is_annotation(text: &str) -> bool {
    let after = |text, marker| marked_number(text, marker).map_or(text, |(_, rest)| rest);
    is_line_end(after(after(text, '#'), '@'))
}

/// Whether the comma at `at` groups the digits of a number, as in `1,000`.
fn groups_digits(text: &str, at: usize) -> bool {
    let digits = text[at + 1..].bytes().take(4).take_while(u8::is_ascii_digit).count();
    digits == 3 && text[..at].ends_with(|c: char| c.is_ascii_digit())
}

pub(super) struct Lexer<'a> {
    pub(super) scanner: Scanner<'a>,
    pub(super) escapes: Escapes,
    /// Whether the text starts with Tiburon's header.
    pub(super) is_tiburon: bool,
}

impl<'a> Lexer<'a> {
    /// Moves to the next token, on this line or a later one, and returns whether there is one.
    pub(super) fn next_line(&mut self) -> bool {
        loop {
            self.scanner.skip_in_line(b'%');
            let rest = self.scanner.rest();
            if !self.is_tiburon
                && (rest.starts_with('#') || rest.starts_with("//"))
                && !self.at_rule()
            {
                self.scanner.skip_line();
            }
            if !self.scanner.eat_line_break() {
                return self.scanner.peek().is_some();
            }
        }
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let found = self.scanner.eat(token);
        self.scanner.skip_in_line(b'%');
        found
    }

    /// The quoted name that starts here, or the bare one that is as long as `len` says.
    fn name(
        &mut self,
        what: &str,
        len: impl FnOnce(&str) -> usize,
    ) -> Result<Name<'a>, Diagnostic> {
        let rest = self.scanner.rest();
        let literal = |scanner: &mut Scanner<'a>, len: usize| {
            let name = scanner.take(len)?;
            Some(Name { text: rest[1..len - 1].into(), is_quoted: true, ..name })
        };
        let name = if rest.starts_with(r#"""""#) {
            literal(&mut self.scanner, 3)
        } else if rest.starts_with('"') {
            match self.scanner.quoted(&Quoting::ESCAPED) {
                Ok(name) => {
                    self.escapes.record(self.scanner.text, &name, &['n', 'r', '\\', '"']);
                    Some(name)
                }
                // To Tiburon, the quote of `"a\"` closes the name.
                Err(error) => {
                    let close = self.scanner.line()[1..].find('"').ok_or(error)?;
                    literal(&mut self.scanner, close + 2)
                }
            }
        } else {
            self.scanner.take(len(rest))
        };
        let name = name.ok_or_else(|| self.scanner.unexpected(what))?;
        self.scanner.skip_in_line(b'%');
        Ok(name)
    }

    /// The start symbol or a left side. An arrow ends it, unless another follows.
    pub(super) fn nonterminal(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        let arrows = &["->", "→", "=>", "⇒", "::="][..if self.is_tiburon { 4 } else { 5 }];
        self.name(what, |rest| {
            let whole = name_len(rest, |_, _| false);
            if trim(&rest[whole..]).starts_with("->") {
                return whole;
            }
            name_len(rest, |at, _| arrows.iter().any(|arrow| rest[at..].starts_with(arrow)))
        })
    }

    pub(super) fn left_side(&mut self) -> Result<(Name<'a>, Arrow), Diagnostic> {
        let name = self.nonterminal("a nonterminal")?;
        if self.eat("->") || self.eat("→") {
            Ok((name, Arrow::Tiburon))
        } else if self.eat("::=") {
            Ok((name, Arrow::Bnf))
        } else {
            Err(self.scanner.unexpected("`->`"))
        }
    }

    pub(super) fn at_rule(&mut self) -> bool {
        let start = self.scanner;
        let is_rule = self.left_side().is_ok();
        self.scanner = start;
        is_rule
    }

    /// Moves to an alternative, which may be on a later line and start with a bar of its own there.
    pub(super) fn next_alternative(&mut self) {
        let line_end = self.scanner;
        if !line_end.at_line_end() {
            return;
        }
        if !self.next_line() || self.at_rule() {
            self.scanner = line_end;
        } else if self
            .scanner
            .rest()
            .strip_prefix('|')
            .is_some_and(|rest| rest.starts_with(is_blank))
        {
            self.eat("|");
        }
    }

    /// The root of a right side.
    pub(super) fn root(&mut self, arrow: Arrow) -> Result<Name<'a>, Diagnostic> {
        self.name("the rule's right side", |rest| {
            name_len(rest, |at, c| match c {
                _ if at == 0 => false,
                '#' | '@' => is_annotation(&rest[at..]),
                '|' | ';' if arrow == Arrow::Bnf => true,
                // In `a| b` the bar separates alternatives, since the name `a|` could not be
                // followed by `b`.
                '|' => {
                    let after = trim(&rest[at + 1..]);
                    rest[at + 1..].starts_with(is_blank)
                        && !after.starts_with('(')
                        && !is_annotation(after)
                }
                _ => false,
            })
        })
    }

    /// A child. A comma ends it, unless that is in brackets, in a number or in a name that `is_defined`.
    pub(super) fn child(
        &mut self,
        is_defined: impl Fn(&str) -> bool,
    ) -> Result<Name<'a>, Diagnostic> {
        /// A bound keeps a long list with no blanks from taking quadratic time.
        const LONGEST_WITH_COMMAS: usize = 256;
        self.name("a child or `)`", |rest| {
            let mut depth = 0usize;
            let len = name_len(rest, |at, c| {
                depth += usize::from("[{<".contains(c) && !rest[at + 1..].starts_with(','));
                depth -= usize::from(depth > 0 && "]}>".contains(c));
                let continues = || !trim(&rest[at + 1..]).starts_with(['(', ')']);
                let is_outside = || depth == 0 || rest[at + 1..].starts_with(is_blank);
                c == ',' && at > 0 && is_outside() && !groups_digits(rest, at) && continues()
            });
            if !rest[len..].starts_with(',') {
                return len;
            }
            let whole = &rest[..name_len(rest, |at, _| at > len + LONGEST_WITH_COMMAS)];
            let names = [whole, whole.strip_suffix(',').unwrap_or(whole)];
            names.into_iter().find(|name| is_defined(name)).map_or(len, str::len)
        })
    }

    /// Moves past a comma that stands between children, and gives its place. One with a blank on each
    /// side, or with children of its own, is a symbol.
    pub(super) fn separator(&mut self) -> Option<Span> {
        let Scanner { text, at } = self.scanner;
        let after = self.scanner.rest().strip_prefix(',')?;
        let is_apart = text[..at].ends_with(is_blank) && after.starts_with(is_blank);
        let is_symbol = is_apart || trim(after).starts_with(['(', ')']);
        (!is_symbol && self.eat(",")).then(|| Span::new(at, at + 1))
    }

    /// Moves past `# weight` and `@ tie`, and gives the weight, if any, and the place of both. A
    /// `#` with no number after it starts a comment.
    pub(super) fn annotations(&mut self) -> Result<(Option<f64>, Option<Span>), Diagnostic> {
        let (start, mut weight) = (self.scanner.at, None);
        let mut end = start;
        while let Some(marker @ (b'#' | b'@')) = self.scanner.peek() {
            match marked_number(self.scanner.rest(), marker.into()) {
                Some((number, rest)) => {
                    weight = if marker == b'#' { Some(number) } else { weight };
                    self.scanner.at = self.scanner.text.len() - rest.len();
                    end = self.scanner.text[..self.scanner.at].trim_end().len();
                }
                None if marker == b'#' => self.scanner.skip_line(),
                None => {
                    self.eat("@");
                    return Err(self.scanner.unexpected("the number of a tie"));
                }
            }
        }
        self.scanner.skip_in_line(b'%');
        Ok((weight, (end > start).then(|| Span::new(start, end))))
    }
}
