//! The tokens of both syntaxes. After lexing, the two differ only in their messages.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use tree_automata::StateId;
use tree_core::internal::Excerpt;
use tree_core::internal::lint::{is_typo, stem};
use tree_core::{Diagnostic, DiagnosticKind, Setting, Span};

use super::class::Class;
use crate::read::builder::NfaBuilder;
use crate::word::{EPSILONS, dangling_backslash, read_name, unclosed_name, unescaped};

pub(super) fn is_in_variable(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// The variables of a system, each with its state.
#[derive(Default)]
pub(super) struct Variables<'a> {
    states: HashMap<&'a str, StateId>,
    names: Vec<&'a str>,
    lengths: BTreeSet<usize>,
}

impl<'a> Variables<'a> {
    pub(super) fn insert(&mut self, name: &'a str, state: StateId) {
        self.states.insert(name, state);
        self.names.push(name);
        self.lengths.insert(name.len());
    }

    /// The variable that `word` was probably meant as: one that is spelled nearly like it, or that
    /// differs only in its number.
    fn resembling(&self, word: &str) -> Option<&'a str> {
        /// Bounds the comparisons. Larger systems are not typed by hand.
        const MOST_COMPARED: usize = 200;
        let is_alike =
            |name: &&str| is_typo(word, name) || (stem(word).is_some() && stem(word) == stem(name));
        self.names.iter().copied().take(MOST_COMPARED).find(is_alike)
    }

    /// The longest variable with which `text` starts, and its length.
    fn starting(&self, text: &str) -> Option<(StateId, usize)> {
        self.lengths.iter().rev().find_map(|&len| Some((*self.states.get(text.get(..len)?)?, len)))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Dialect<'a> {
    Regex,
    /// With variables, it is the right side of an equation.
    Textbook(Option<&'a Variables<'a>>),
    /// The textbook syntax, in which `<` is a letter.
    Jflap,
}

/// How often something is repeated. No `max` is no bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Times {
    pub(super) min: u64,
    pub(super) max: Option<u64>,
}

pub(super) enum Token {
    /// An empty class is the empty language.
    Class(Class),
    Epsilon,
    Variable(StateId),
    Open,
    Close,
    Union,
    Repeat(Times),
}

const STAR: Token = Token::Repeat(Times { min: 0, max: None });

pub(super) struct Lexer<'a> {
    /// The text up to the end of the expression.
    text: &'a str,
    at: usize,
    /// The offset at which the current token starts.
    start: usize,
    /// Whether the expression or one of its branches starts here.
    is_first: bool,
    /// The number of open brackets.
    depth: usize,
    /// The end of the last word that was reported as a mistyped variable.
    reported_until: usize,
    pub(super) dialect: Dialect<'a>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, span: Span, dialect: Dialect<'a>) -> Self {
        let at = span.start();
        Self {
            text: &text[..span.end()],
            at,
            start: at,
            is_first: true,
            depth: 0,
            reported_until: 0,
            dialect,
        }
    }

    /// The place of the last token, or of the end.
    pub(super) fn span(&self) -> Span {
        Span::new(self.start, self.at)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    /// A diagnostic at the current token, whose message is the token followed by `what`.
    pub(super) fn about(&self, what: &str) -> Diagnostic {
        let token = Excerpt(&self.text[self.span().range()]);
        Diagnostic::new(format!("{token} {what}")).at(self.span(), "")
    }

    pub(super) fn next(
        &mut self,
        builder: &mut NfaBuilder<'_>,
    ) -> Result<Option<Token>, Diagnostic> {
        loop {
            self.start = self.at;
            let Some(c) = self.rest().chars().next() else { return Ok(None) };
            if let Dialect::Textbook(Some(variables)) = self.dialect
                && let Some((state, len)) = variables.starting(self.rest())
            {
                self.at += len;
                return Ok(Some(Token::Variable(state)));
            }
            self.check_spelling(builder);
            self.at += c.len_utf8();
            let token = match self.dialect {
                Dialect::Regex => self.regex(c, builder)?,
                _ => self.textbook(c, builder)?,
            };
            if token.is_some() {
                return Ok(token);
            }
        }
    }

    /// Warns if the letters from here to the end of the summand look like a mistyped variable.
    fn check_spelling(&mut self, builder: &mut NfaBuilder<'_>) {
        /// Bounds the look-ahead, so that a long word does not take quadratic time.
        const LONGEST_VARIABLE: usize = 32;
        let Dialect::Textbook(Some(variables)) = self.dialect else { return };
        let rest = self.rest();
        let len = rest
            .chars()
            .take(LONGEST_VARIABLE)
            .take_while(|&c| is_in_variable(c))
            .map(char::len_utf8)
            .sum();
        let (word, after) = rest.split_at(len);
        if len < 2 || self.at < self.reported_until {
            return;
        }
        let is_last = after.trim_start().chars().next().is_none_or(|c| "+|∪)".contains(c));
        // In `aX` only the end is a variable, and it is spelled correctly.
        let ends_in_variable =
            || word.char_indices().any(|(at, _)| variables.states.contains_key(&word[at..]));
        if is_last
            && !ends_in_variable()
            && let Some(meant) = variables.resembling(word)
        {
            self.reported_until = self.at + len;
            builder.warn("variable", || {
                Diagnostic::new(format!(
                    "{} has no equation, so it is read as letters",
                    Excerpt(word)
                ))
                .at(Span::new(self.at, self.at + len), "")
                .with_help(format!(
                    "did you mean {}?\nif letters are meant, put blanks between them",
                    Excerpt(meant)
                ))
            });
        }
    }

    /// The letter `<name>`, after its `<`.
    fn name(&mut self) -> Result<Token, Diagnostic> {
        let (name, len) = read_name(self.rest()).ok_or_else(|| unclosed_name(self.start))?;
        self.at += len;
        Ok(Token::Class(Class::named(name)))
    }

    /// The letter `c`, with a warning that it is one, unless the alphabet has it.
    fn doubtful(&self, c: char, help: &'static str, builder: &mut NfaBuilder<'_>) -> Token {
        if !builder.options.letters.iter().flatten().any(|letter| letter.chars().eq([c])) {
            builder.warn(help, || self.about("is read as a letter").with_help(help));
        }
        Token::Class(Class::of(c))
    }

    /// The token that starts with `c`, if that is not to be skipped.
    fn textbook(
        &mut self,
        c: char,
        builder: &mut NfaBuilder<'_>,
    ) -> Result<Option<Token>, Diagnostic> {
        let is_jflap = matches!(self.dialect, Dialect::Jflap);
        Ok(Some(match c {
            '(' => Token::Open,
            ')' => Token::Close,
            '+' | '|' | '∪' => Token::Union,
            '*' | '∗' => STAR,
            '∅' | 'ø' | 'Ø' => Token::Class(Class::default()),
            _ if c == '!' || EPSILONS.contains(&c) => Token::Epsilon,
            _ if c == '·' || c.is_whitespace() => return Ok(None),
            _ if is_jflap => Token::Class(Class::of(c)),
            '<' => self.name()?,
            '\\' => {
                let c = self.rest().chars().next().ok_or_else(|| dangling_backslash(self.start))?;
                self.at += c.len_utf8();
                Token::Class(Class::of(unescaped(c)))
            }
            '?' | '[' | '{' | '.' | '^' | '=' => self.doubtful(
                c,
                "the textbook syntax has only `+`, `*` and brackets; if the letter is meant, put a backslash before it",
                builder,
            ),
            _ if c.is_uppercase() && self.start >= self.reported_until && matches!(self.dialect, Dialect::Textbook(Some(_))) => {
                let after = self.rest().trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
                match after.is_empty() || after.starts_with(['+', '|']) {
                    true => self.doubtful(c, "a name is a variable only if it has an equation", builder),
                    false => Token::Class(Class::of(c)),
                }
            }
            _ => Token::Class(Class::of(c)),
        }))
    }

    /// The token that starts with `c`, if that is not to be skipped.
    fn regex(
        &mut self,
        c: char,
        builder: &mut NfaBuilder<'_>,
    ) -> Result<Option<Token>, Diagnostic> {
        let is_first = std::mem::replace(&mut self.is_first, c == '|');
        let is_last = self.rest().is_empty() || self.rest().starts_with('|');
        Ok(Some(match c {
            '(' => {
                self.depth += 1;
                self.group()?
            }
            ')' => {
                self.depth = self.depth.saturating_sub(1);
                Token::Close
            }
            '|' => Token::Union,
            '*' => STAR,
            '+' => Token::Repeat(Times { min: 1, max: None }),
            '?' => Token::Repeat(Times { min: 0, max: Some(1) }),
            '{' => Token::Repeat(self.times()?),
            '.' => Token::Class(Class::any()),
            '<' => self.name()?,
            '[' => {
                let is_negated = self.eat("^");
                let (mut class, end) = Class::members(self.text, self.at)?;
                if end == self.text.len() {
                    return Err(self.about("is never closed"));
                }
                (class.is_negated, self.at) = (is_negated, end + 1);
                Token::Class(class)
            }
            '\\' => {
                let class;
                (class, self.at) = Class::escape(self.text, self.start)?;
                Token::Class(class)
            }
            // The whole word is matched anyway.
            '^' if is_first && self.depth == 0 => return Ok(None),
            '$' if is_last && self.depth == 0 => return Ok(None),
            '^' | '$' => {
                let help =
                    "an expression matches whole words; for the letter, put a backslash before it";
                return Err(self.about("is an anchor inside the expression").with_help(help));
            }
            '\n' | '\r' => {
                let error =
                    Diagnostic::new("a regular expression has one line").at(self.span(), "");
                return Err(
                    error.with_hint("equations are read with {}", [Setting::Format("textbook")])
                );
            }
            ']' => self.doubtful(c, "`[]` is the empty language, and the letter is `\\]`", builder),
            ' ' if is_first || is_last || self.text[..self.start].ends_with(" +") => self.doubtful(
                c,
                "in this syntax a blank is a letter, and a choice is `a|b`",
                builder,
            ),
            _ if c == '∅' || EPSILONS.contains(&c) => self.doubtful(
                c,
                "in this syntax the empty word is `()`, and the empty language `[]`",
                builder,
            ),
            _ => Token::Class(Class::of(c)),
        }))
    }

    /// Reads what follows a `(`. A group's name is ignored.
    fn group(&mut self) -> Result<Token, Diagnostic> {
        const REFUSED: [(&str, &str); 5] = [
            ("?=", "is look-around (a look-ahead), which is not read"),
            ("?!", "is look-around (a negative look-ahead), which is not read"),
            ("?<=", "is look-around (a look-behind), which is not read"),
            ("?<!", "is look-around (a negative look-behind), which is not read"),
            ("?P=", "is a back-reference, which is not regular"),
        ];
        if let Some((_, what)) = REFUSED.iter().find(|(start, _)| self.eat(start)) {
            return Err(self.about(what).with_kind(DiagnosticKind::Unsupported));
        }
        if self.eat("?P<") || self.eat("?<") {
            self.at += read_name(self.rest()).ok_or_else(|| unclosed_name(self.at - 1))?.1;
        } else if !self.eat("?:") && self.eat("?") {
            return Err(self.about("starts flags or a special group, which are not read"));
        }
        Ok(Token::Open)
    }

    /// Reads what follows a `{`. A number too large for 64 bits becomes the largest, which passes
    /// every limit.
    fn times(&mut self) -> Result<Times, Diagnostic> {
        let number = |lexer: &mut Self| {
            let rest = lexer.rest();
            let digits =
                &rest[..rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len()];
            lexer.at += digits.len();
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))
        };
        let min = number(self);
        let max = if self.eat(",") { number(self) } else { min };
        if min.or(max).is_none() || !self.eat("}") {
            let help = "write `{2}`, `{2,5}` or `{2,}`; the letter is `\\{`";
            return Err(self.about("is not a number of repeats").with_help(help));
        }
        let min = min.unwrap_or(0);
        match max.is_some_and(|max| max < min) {
            true => Err(self.about("has its larger number first")),
            false => Ok(Times { min, max }),
        }
    }
}
