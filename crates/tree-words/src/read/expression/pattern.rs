//! The tokens of `re` and `regex`, with the meaning that Python gives them under `re.ASCII`.
//!
//! The parser of the regex-syntax crate would not do. It refuses a literal `{`, `{,n}`, `\Z` and
//! `(?#…)`, and reads `[`, `&&` and `--` in a class, and `\<`, as operators.

use tree_core::{Diagnostic, DiagnosticKind, Setting};

use super::assertion::Assertion;
use super::class::{Class, Flavor};
use super::lexer::{Dialect, Lexer, Times, Token};
use crate::CharSet;
use crate::read::builder::NfaBuilder;
use crate::word::{EPSILONS, read_name, unclosed_name};

/// The flags that are on.
#[derive(Clone, Copy, Default)]
struct Flags {
    ignores_case: bool,
    is_multiline: bool,
    dot_matches_all: bool,
    is_verbose: bool,
}

/// What the lexer remembers of the pattern so far.
#[derive(Default)]
pub(super) struct Context {
    flags: Flags,
    /// The flags outside each open bracket.
    outer: Vec<Flags>,
    /// Whether there was a token.
    has_begun: bool,
    /// Whether there was a token since the last `|`.
    is_inside_branch: bool,
}

fn advise_re(diagnostic: Diagnostic) -> Diagnostic {
    diagnostic
        .with_hint("with the prefix `re:`, or {}, `<` is a character", [Setting::Format("re")])
}

impl Lexer<'_> {
    /// The token that starts with `c`, if that is not to be skipped.
    pub(super) fn pattern(
        &mut self,
        c: char,
        builder: &mut NfaBuilder<'_>,
    ) -> Result<Option<Token>, Diagnostic> {
        let mut token = self.pattern_token(c, builder)?;
        if let Some(token) = &mut token {
            self.context.has_begun = true;
            self.context.is_inside_branch = c != '|';
            if let Token::Class(class) = token
                && self.context.flags.ignores_case
            {
                class.ignore_case();
            }
        }
        Ok(token)
    }

    fn pattern_token(
        &mut self,
        c: char,
        builder: &mut NfaBuilder<'_>,
    ) -> Result<Option<Token>, Diagnostic> {
        let (flags, is_outermost) = (self.context.flags, self.context.outer.is_empty());
        Ok(Some(match c {
            ' ' | '\t'..='\r' if flags.is_verbose => return Ok(None),
            '#' if flags.is_verbose => {
                self.at += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
                return Ok(None);
            }
            '(' => return self.group(),
            ')' => {
                self.context.flags = self.context.outer.pop().unwrap_or(flags);
                Token::Close
            }
            '|' => Token::Union,
            '*' => self.repeat(Times { min: 0, max: None })?,
            '+' => self.repeat(Times { min: 1, max: None })?,
            '?' => self.repeat(Times { min: 0, max: Some(1) })?,
            '{' if let Some(times) = self.times()? => self.repeat(times)?,
            '.' => Token::Class(self.dot()),
            '[' => Token::Class(self.class(builder)?),
            '\\' => self.escape()?,
            // These hold anyway, since the whole word is matched.
            '^' if is_outermost && !self.context.is_inside_branch => return Ok(None),
            '$' if is_outermost && self.is_at_end_of_branch() => return Ok(None),
            '^' if flags.is_multiline => Token::Assertion(Assertion::LineStart),
            '^' => Token::Assertion(Assertion::Start),
            '$' if flags.is_multiline => Token::Assertion(Assertion::LineEnd),
            '$' => Token::Assertion(Assertion::EndOfLastLine),
            _ if matches!(self.dialect, Dialect::Regex) => self.regex_letter(c, builder)?,
            '\n' | '\r' => {
                builder.warn("line break", || {
                    Diagnostic::new("this line break is read as a letter")
                        .at(self.span(), "")
                        .with_help(
                            "the letter is `\\n`; a pattern of several lines starts with `(?x)`",
                        )
                });
                Token::Class(Class::of(c))
            }
            _ => Token::Class(Class::of(c)),
        }))
    }

    fn is_at_end_of_branch(&self) -> bool {
        self.rest().is_empty() || self.rest().starts_with('|')
    }

    /// A letter in the syntax `regex`, which has names, and warns of signs from other syntaxes.
    fn regex_letter(&mut self, c: char, builder: &mut NfaBuilder<'_>) -> Result<Token, Diagnostic> {
        let is_beside_union = !self.context.is_inside_branch
            || self.is_at_end_of_branch()
            || self.text[..self.start].ends_with(" +");
        let help = match c {
            '<' => return self.checked_name(builder),
            '\n' | '\r' => {
                return Err(Diagnostic::new("a regular expression has one line")
                    .at(self.span(), "")
                    .with_hint("equations are read with {}", [Setting::Format("textbook")]));
            }
            ']' => "`[]` is the empty language, and the letter is `\\]`",
            '{' => "a repeat is `{2}`, `{2,5}` or `{2,}`, and the letter is `\\{`",
            ' ' if is_beside_union => "in this syntax a blank is a letter, and a choice is `a|b`",
            _ if c == '∅' || EPSILONS.contains(&c) => {
                "in this syntax the empty word is `()`, and the empty language `[]`"
            }
            _ => return Ok(Token::Class(Class::of(c))),
        };
        Ok(self.doubtful(c, help, builder))
    }

    /// The letter `<name>`, after its `<`. It gets a warning unless it looks like a name or is given.
    fn checked_name(&mut self, builder: &mut NfaBuilder<'_>) -> Result<Token, Diagnostic> {
        let name = self.name().map_err(advise_re)?;
        let is_plain = name.chars().count() > 1
            && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-');
        if !is_plain && !self.is_given(&name) {
            builder.warn("name", || advise_re(self.about("is read as one letter")));
        }
        Ok(Token::Class(Class::named(name)))
    }

    /// `.` leaves out the line break. But in `regex` it is any letter of an alphabet that was chosen
    /// by hand, which is one that lacks part of ASCII.
    fn dot(&self) -> Class {
        let is_any_letter = matches!(self.dialect, Dialect::Regex) && self.has_chosen_alphabet;
        if is_any_letter || self.context.flags.dot_matches_all {
            Class::all_but(&CharSet::default())
        } else {
            Class::all_but(&'\n'.into())
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Result<Token, Diagnostic> {
        const ASSERTIONS: [(&str, Assertion); 5] = [
            ("A", Assertion::Start),
            ("Z", Assertion::End),
            ("z", Assertion::End),
            ("b", Assertion::Boundary),
            ("B", Assertion::NoBoundary),
        ];
        if let Some(&(_, assertion)) = ASSERTIONS.iter().find(|(name, _)| self.eat(name)) {
            return Ok(Token::Assertion(assertion));
        }
        let class;
        (class, self.at) = Class::escape(self.text, self.start)?;
        Ok(Token::Class(class))
    }

    /// Reads what follows a `[`.
    fn class(&mut self, builder: &mut NfaBuilder<'_>) -> Result<Class, Diagnostic> {
        let is_negated = self.eat("^");
        let flavor =
            if matches!(self.dialect, Dialect::Re) { Flavor::Python } else { Flavor::Extended };
        // A first `]` is a letter. In `regex` it closes `[]`, unless that leaves a later `]` over.
        let has_first_bracket = self
            .rest()
            .strip_prefix(']')
            .is_some_and(|rest| flavor == Flavor::Python || next_square_bracket(rest) == Some(']'));
        let closes_from = self.at + usize::from(has_first_bracket);
        let (parts, end) = Class::members(self.text, self.at, closes_from, flavor)?;
        let mut class = Class::union(parts);
        if end == self.text.len() {
            return Err(self.about("is never closed"));
        }
        let inside = &self.text[self.at..end];
        (class.is_negated, self.at) = (is_negated, end + 1);
        if flavor == Flavor::Python && inside.contains("[:") && inside.ends_with(':') {
            builder.warn("named class", || {
                self.about("is a class of these characters, as in Python")
                    .with_hint("{} has named classes", [Setting::Format("regex")])
            });
        }
        Ok(class)
    }

    /// Reads what follows a `(`. A group's name is ignored, and so is a comment.
    fn group(&mut self) -> Result<Option<Token>, Diagnostic> {
        const REFUSED: [(&str, &str); 7] = [
            ("?=", "is look-around (a look-ahead), which is not read"),
            ("?!", "is look-around (a negative look-ahead), which is not read"),
            ("?<=", "is look-around (a look-behind), which is not read"),
            ("?<!", "is look-around (a negative look-behind), which is not read"),
            ("?P=", "is a back-reference, which is not regular"),
            ("?(", "is a conditional on a group, which is not read"),
            ("?>", "is an atomic group, which is not read"),
        ];
        if let Some((start, what)) = REFUSED.iter().find(|(start, _)| self.eat(start)) {
            let mut error = self.about(what).with_kind(DiagnosticKind::Unsupported);
            if matches!(*start, "?=" | "?!") {
                error = error.with_help(
                    "write the condition as a second pattern, and take the intersection or the \
                     difference",
                );
            }
            return Err(error);
        }
        let outer = self.context.flags;
        if self.eat("?#") {
            self.at += 1 + self.rest().find(')').ok_or_else(|| self.about("is never closed"))?;
            return Ok(None);
        } else if self.eat("?P<") || self.eat("?<") {
            self.at += read_name(self.rest()).ok_or_else(|| unclosed_name(self.at - 1))?.1;
        } else if self.eat("?") && self.flags()? == ')' {
            if self.context.has_begun {
                let help = "put them first, or around their part: `(?i:…)`";
                return Err(self.about("sets flags inside the expression").with_help(help));
            }
            return Ok(None);
        }
        self.context.outer.push(outer);
        Ok(Some(Token::Open))
    }

    /// Reads and sets the flags after `(?`. Gives the `:` or `)` that ends them.
    fn flags(&mut self) -> Result<char, Diagnostic> {
        let mut is_on = true;
        loop {
            let c = self.rest().chars().next().ok_or_else(|| self.about("is never closed"))?;
            self.at += c.len_utf8();
            let flags = &mut self.context.flags;
            match c {
                ':' | ')' => return Ok(c),
                '-' if is_on => is_on = false,
                'i' => flags.ignores_case = is_on,
                'm' => flags.is_multiline = is_on,
                's' => flags.dot_matches_all = is_on,
                'x' => flags.is_verbose = is_on,
                'a' if is_on => {}
                _ => {
                    let help = "the flags are `a`, `i`, `m`, `s` and `x`; Unicode's classes are \
                                written `\\p{L}`";
                    let error = self.about("starts a flag or a special group that is not read");
                    return Err(error.with_kind(DiagnosticKind::Unsupported).with_help(help));
                }
            }
        }
    }

    /// Reads what follows a repeat. A lazy one matches the same whole words as a greedy one.
    fn repeat(&mut self, times: Times) -> Result<Token, Diagnostic> {
        if !self.eat("?") && self.eat("+") {
            let error = self.about("is a possessive repeat, which is not read");
            let help = "to repeat a repeat, use brackets, as in `(a?)+`";
            return Err(error.with_kind(DiagnosticKind::Unsupported).with_help(help));
        }
        Ok(Token::Repeat(times))
    }

    /// Reads what follows a `{`, if that is a number of repeats. A number too large for 64 bits
    /// becomes the largest, which passes every limit.
    fn times(&mut self) -> Result<Option<Times>, Diagnostic> {
        let number = |lexer: &mut Self| {
            let rest = lexer.rest();
            let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
            lexer.at += digits.len();
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))
        };
        let inside = self.at;
        let min = number(self);
        let max = if self.eat(",") { number(self) } else { min };
        if self.at == inside || !self.eat("}") {
            self.at = inside;
            return Ok(None);
        }
        let min = min.unwrap_or(0);
        if max.is_some_and(|max| max < min) {
            return Err(self.about("has its larger number first"));
        }
        Ok(Some(Times { min, max }))
    }
}

/// The first `[` or `]` of `text` that has no backslash before it.
pub(super) fn next_square_bracket(text: &str) -> Option<char> {
    let mut chars = text.chars();
    loop {
        match chars.next()? {
            c @ ('[' | ']') => return Some(c),
            '\\' => _ = chars.next(),
            _ => {}
        }
    }
}
