//! The tokens of every syntax, and the lexer of the textbook's. After lexing, the syntaxes differ only
//! in their messages.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use tree_automata::{ReadOptions, StateId};
use tree_core::internal::Excerpt;
use tree_core::internal::lint::{is_typo, stem};
use tree_core::{Diagnostic, DiagnosticKind, Span};

use super::assertion::Assertion;
use super::class::{Class, Flavor};
use super::pattern::{Context, next_square_bracket};
use crate::CharSet;
use crate::classes::{MOST_SINGLE_LETTERS, characters_and_names};
use crate::read::builder::NfaBuilder;
use crate::word::{EPSILONS, SIGNS, dangling_backslash, read_name, unclosed_name, unescaped};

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
    /// As in Python.
    Re,
    /// The same, with `<name>` and `[]`.
    Regex,
    /// With variables, it is the right side of an equation.
    Textbook(Option<&'a Variables<'a>>),
    /// The textbook syntax, in which `<` is a letter.
    Jflap,
}

impl Dialect<'_> {
    /// Whether it is written as programs take it.
    pub(super) fn is_pattern(self) -> bool {
        matches!(self, Self::Re | Self::Regex)
    }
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
    Assertion(Assertion),
    Epsilon,
    Variable(StateId),
    Open,
    Close,
    Union,
    Repeat(Times),
}

const UNION_HELP: &str = "a choice is `+` or `∪`; the letter is `\\U`";

const STAR: Token = Token::Repeat(Times { min: 0, max: None });

pub(super) struct Lexer<'a> {
    /// The text up to the end of the expression.
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// The offset at which the current token starts.
    pub(super) start: usize,
    pub(super) context: Context,
    /// The alphabet, if there is one.
    given: Option<&'a [String]>,
    /// Whether there is an alphabet that lacks part of ASCII.
    pub(super) has_chosen_alphabet: bool,
    /// The end of the last word that was reported as a mistyped variable.
    reported_until: usize,
    pub(super) dialect: Dialect<'a>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(
        text: &'a str,
        span: Span,
        dialect: Dialect<'a>,
        options: &'a ReadOptions,
    ) -> Self {
        let (at, given) = (span.start(), options.letters.as_deref());
        let lacks_ascii = |letters: &[String]| {
            let (characters, _) = characters_and_names(letters.iter().map(String::as_str));
            !('\0'..='\x7f').all(|c| characters.contains(c))
        };
        Self {
            text: &text[..span.end()],
            at,
            start: at,
            context: Context::default(),
            given,
            has_chosen_alphabet: dialect.is_pattern() && given.is_some_and(lacks_ascii),
            reported_until: 0,
            dialect,
        }
    }

    /// The place of the last token, or of the end.
    pub(super) fn span(&self) -> Span {
        Span::new(self.start, self.at)
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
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
                Dialect::Re | Dialect::Regex => self.pattern(c, builder)?,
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

    /// The name of the letter `<name>`, after its `<`.
    pub(super) fn name(&mut self) -> Result<String, Diagnostic> {
        let (name, len) = read_name(self.rest()).ok_or_else(|| unclosed_name(self.start))?;
        self.at += len;
        Ok(name)
    }

    /// Whether the alphabet names this letter.
    pub(super) fn is_given(&self, letter: &str) -> bool {
        self.given.is_some_and(|letters| letters.iter().any(|given| given == letter))
    }

    /// The letter `c`, with a warning that it is one, unless the alphabet has it.
    pub(super) fn doubtful(
        &self,
        c: char,
        help: &'static str,
        builder: &mut NfaBuilder<'_>,
    ) -> Token {
        if !self.is_given(c.encode_utf8(&mut [0; 4])) {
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
            '<' => Token::Class(Class::named(self.name()?)),
            '[' if let Some(class) = self.large_class() => Token::Class(class),
            _ if SIGNS.contains(&c) || (c == 'U' && self.is_infix()) => return Ok(self.sign(c, builder)),
            '\\' => {
                let c = self.rest().chars().next().ok_or_else(|| dangling_backslash(self.start))?;
                self.at += c.len_utf8();
                Token::Class(Class::of(unescaped(c)))
            }
            'U' if self.is_between_small_operands() => self.doubtful(c, UNION_HELP, builder),
            '?' | '[' | '{' | '.' | '^' | '=' | '²' | '³' => self.doubtful(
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

    /// The meaning of a sign that release 0.2.1 wrote as a letter. It is that letter still, with a
    /// warning, unless there is an alphabet and that lacks it.
    fn sign(&self, c: char, builder: &mut NfaBuilder<'_>) -> Option<Token> {
        let (token, meaning, help) = match c {
            'Σ' | '∑' => (
                Some(Token::Class(Class::all_but(&CharSet::default()))),
                "any letter of the alphabet",
                "for any letter, give the alphabet or write `(a+b)`; the letter takes a backslash",
            ),
            'ɛ' | 'Λ' => (
                Some(Token::Epsilon),
                "the empty word",
                "the empty word is `ε`; if the letter is meant, put a backslash before it",
            ),
            'φ' | 'ϕ' | 'Φ' => (
                Some(Token::Class(Class::default())),
                "the empty language",
                "the empty language is `∅`; the letter takes a backslash",
            ),
            '⋅' | '∘' | '•' => {
                (None, "concatenation", "concatenation needs no sign; the letter takes a backslash")
            }
            '⁺' => (
                Some(Token::Repeat(Times { min: 1, max: None })),
                "one or more repeats",
                "one or more of `a` is `aa*`; the letter is `\\⁺`",
            ),
            _ => (Some(Token::Union), "a choice", UNION_HELP),
        };
        if self.given.is_none() || self.is_given(c.encode_utf8(&mut [0; 4])) {
            return Some(self.doubtful(c, help, builder));
        }
        builder.warn(meaning, || {
            self.about(&format!("is read as {meaning}")).with_kind(DiagnosticKind::Note)
        });
        token
    }

    /// Whether the token stands apart between two operands, as in `a U b`.
    fn is_infix(&self) -> bool {
        let (before, after) = (&self.text[..self.start], self.rest());
        before.ends_with(' ')
            && after.starts_with(' ')
            && !before.trim_end().ends_with(['+', '|', '∪', '(', '=', '>', '→'])
            && after.trim_start().starts_with(|c| !"+|∪)*".contains(c))
    }

    /// Whether the token joins two operands that are no capitals, as in `aUb` and `0*U(01)`.
    fn is_between_small_operands(&self) -> bool {
        let is_small = |c: char| c.is_lowercase() || c.is_ascii_digit();
        self.text[..self.start].ends_with(|c| is_small(c) || matches!(c, ')' | '*'))
            && self.rest().starts_with(|c| is_small(c) || c == '(')
    }

    /// Reads what follows a `[`, if that is a class too large to be written as a sum.
    fn large_class(&mut self) -> Option<Class> {
        let is_negated = self.rest().starts_with('^');
        let inside = self.at + usize::from(is_negated);
        // The search ends at the next `[`, so that many of them do not take quadratic time.
        next_square_bracket(&self.text[inside..]).filter(|&c| c == ']')?;
        let (parts, end) = Class::members(self.text, inside, inside, Flavor::Python).ok()?;
        let mut class = Class::union(parts);
        class.is_negated = is_negated;
        let characters = class.characters(&CharSet::all());
        if end == self.text.len() || characters.len() <= MOST_SINGLE_LETTERS {
            return None;
        }
        self.at = end + 1;
        Some(characters.into())
    }
}
