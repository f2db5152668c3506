//! The tokens of Timbuk.

use std::ops::{Deref, DerefMut};

use tree_core::Diagnostic;
use tree_core::internal::{Name, Quoting, Scanner, is_blank};

/// A word that starts a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Ops,
    Automaton,
    States,
    Final,
    Transitions,
    /// A section of a full specification that says nothing of the automaton.
    Skipped,
    /// A language in Timbuk's own expressions, which are not read.
    Regexp,
}

impl Keyword {
    /// Whether the section is not part of an automaton. Inside an automaton, its keyword can be a
    /// name.
    pub(super) fn is_outside_automaton(self) -> bool {
        matches!(self, Self::Skipped | Self::Regexp)
    }

    /// The keyword that `word` is in any letter case, and whether it has the usual case.
    pub(super) fn of(word: &str) -> Option<(Self, bool)> {
        const ALL: [(&str, Keyword); 17] = [
            ("Ops", Keyword::Ops),
            ("Automaton", Keyword::Automaton),
            ("States", Keyword::States),
            ("Final", Keyword::Final),
            ("Transitions", Keyword::Transitions),
            ("Vars", Keyword::Skipped),
            ("TRS", Keyword::Skipped),
            ("Patterns", Keyword::Skipped),
            ("Equations", Keyword::Skipped),
            ("Rules", Keyword::Skipped),
            ("Set", Keyword::Skipped),
            ("Const", Keyword::Skipped),
            ("Approximation", Keyword::Skipped),
            ("Description", Keyword::Skipped),
            ("Prior", Keyword::Skipped),
            ("Regexp", Keyword::Regexp),
            ("SRegexp", Keyword::Regexp),
        ];
        let found = ALL.iter().find(|(usual, _)| usual.eq_ignore_ascii_case(word));
        found.map(|&(usual, keyword)| (keyword, usual == word))
    }
}

/// The bytes that are always part of a name. Any other byte may end one, depending on what follows.
pub(super) static ORDINARY: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'|');
        byte += 1;
    }
    table
};

/// Whether `name` reads back as itself without quotes, wherever it stands.
pub(super) fn is_plain(name: &str) -> bool {
    let is_balanced = name.matches('[').count() == name.matches(']').count()
        && name.rfind('[') <= name.rfind(']');
    is_balanced
        && !name.starts_with(['\'', '"'])
        && !name.contains(|c: char| c == ':' || is_blank(c) || c.is_control())
        && Lexer(Scanner::new(name)).word_len() == name.len()
}

/// The length of what libvata takes for the symbol at the start of `text`.
fn symbol_len(text: &str) -> usize {
    let ends = |&(at, c): &(usize, char)| {
        is_blank(c) || c.is_control() || "(),:".contains(c) || text[at..].starts_with("->")
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

/// Whether `name` reads back without quotes as a symbol that is declared: `%`, `;`, `=>`, `[`.
pub(super) fn is_operator(name: &str) -> bool {
    !name.starts_with(['\'', '"'])
        && !name.contains("/*")
        && symbol_len(name) == name.len()
        && !name.chars().skip(1).any(|c| "→⇒".contains(c))
}

/// Prolog, whose names DFTA takes, also doubles a single quote.
const SINGLE_QUOTES: Quoting = Quoting {
    escapes: &[("\\'", "'"), ("''", "'"), ("\\\\", "\\"), ("\\n", "\n"), ("\\r", "\r")],
    spans_lines: false,
};

/// A scanner that knows Timbuk's names and comments.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a>(pub(super) Scanner<'a>);

impl<'a> Deref for Lexer<'a> {
    type Target = Scanner<'a>;

    fn deref(&self) -> &Scanner<'a> {
        &self.0
    }
}

impl DerefMut for Lexer<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'a> Lexer<'a> {
    /// The symbol that starts here as libvata reads it, and the rest of the text, unless it is an
    /// ordinary name or a quoted one. What follows returns whether it is meant as a symbol.
    #[inline]
    pub(super) fn operator(&self) -> Option<(&'a str, &'a str)> {
        let rest = self.rest();
        let end = rest.bytes().find(|&byte| !ORDINARY[usize::from(byte)]);
        if matches!(end, None | Some(b' ' | b'(' | b'\n')) || rest.starts_with("/*") {
            return None;
        }
        let mut ahead = *self;
        let is_quoted = rest.starts_with(['\'', '"'])
            && ahead.name().is_ok()
            && ahead.rest().starts_with([':', '(', '-', '→']);
        let (name, after) = rest.split_at(symbol_len(rest));
        let has_arrow = name.chars().skip(1).any(|c| c == '→');
        let starts_word = self.text[..self.at].chars().next_back().is_none_or(is_blank);
        (starts_word && !is_quoted && !has_arrow && !name.is_empty()).then_some((name, after))
    }

    /// Moves past one comment or one run of stray punctuation, and returns whether there is one.
    #[inline]
    pub(super) fn skip_stray(&mut self) -> Result<bool, Diagnostic> {
        match self.peek() {
            Some(b'%' | b'/') => self.skip_rare_trivia(),
            Some(b'.' | b';' | b',') if self.word_len() == 0 => {
                self.at = self.text.len() - self.rest().trim_start_matches(['.', ';', ',']).len();
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// Moves past white space and comments.
    #[inline]
    pub(super) fn skip_trivia(&mut self) -> Result<(), Diagnostic> {
        loop {
            match self.peek() {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.at += 1,
                Some(b'%' | b'/' | 0x0b | 0x0c | 0x80..) if self.skip_rare_trivia()? => {}
                _ => return Ok(()),
            }
        }
    }

    #[cold]
    fn skip_rare_trivia(&mut self) -> Result<bool, Diagnostic> {
        let start = self.at;
        if self.peek() == Some(b'%') {
            self.skip_line();
        } else if !self.skip_block_comment()? {
            self.at +=
                self.rest().chars().next().filter(|&c| is_blank(c)).map_or(0, char::len_utf8);
        }
        Ok(self.at > start)
    }

    /// The name that starts here, if one does, and moves past the trivia after it.
    #[inline]
    pub(super) fn name(&mut self) -> Result<Option<Name<'a>>, Diagnostic> {
        let name = match self.peek() {
            Some(b'\'') => Some(self.quoted(&SINGLE_QUOTES)?),
            Some(b'"') => Some(self.quoted(&Quoting::ESCAPED)?),
            _ => {
                let len = self.word_len();
                self.take(len)
            }
        };
        self.skip_trivia()?;
        Ok(name)
    }

    /// The length of the unquoted name that starts here.
    #[inline]
    pub(super) fn word_len(&self) -> usize {
        let rest = &self.text.as_bytes()[self.at..];
        let len = rest.iter().position(|&byte| !ORDINARY[usize::from(byte)]).unwrap_or(rest.len());
        match rest.get(len) {
            None | Some(b' ' | b'\n' | b'(' | b')' | b',') => len,
            _ => self.unusual_word(len),
        }
    }

    /// The word that starts here, up to the `=` or `{` of `States={p, q}` if it starts so.
    pub(super) fn heading_word(&mut self) -> Option<Name<'a>> {
        let word = &self.rest()[..self.word_len()];
        let before = self.text[..self.at].trim_end_matches([' ', '\t']);
        let is_heading = before.is_empty()
            || before.ends_with('\n')
            || before
                .get(before.len().saturating_sub(5)..)
                .is_some_and(|w| w.eq_ignore_ascii_case("Final"));
        let set = word
            .find(['=', '{'])
            .filter(|&at| is_heading && word[..at].eq_ignore_ascii_case("States"));
        self.take(set.unwrap_or(word.len()))
    }

    fn unusual_word(&self, mut len: usize) -> usize {
        let text = self.rest();
        let ends = |rest: &str| {
            rest.chars().next().is_none_or(|c| is_blank(c) || "(),%→⇒".contains(c))
                || ["->", "=>", "-->", "/*"].iter().any(|token| rest.starts_with(token))
        };
        loop {
            let rest = &text[len..];
            // A full stop or semicolon ends a line in some dialects. Inside a word it is part of
            // the name.
            let stops = rest.len() - rest.trim_start_matches(['.', ';']).len();
            if ends(&rest[stops..]) {
                return len;
            }
            len += bracketed(rest).unwrap_or(stops.max(rest.ceil_char_boundary(1)));
        }
    }
}

/// The length of `[…]` at the start of `text`. Commas and blanks in it belong to the name.
fn bracketed(text: &str) -> Option<usize> {
    // A bound keeps a line full of unclosed brackets from taking quadratic time.
    const LONGEST: usize = 2000;
    let mut depth = 0usize;
    for (offset, byte) in text.bytes().enumerate().take(LONGEST) {
        match byte {
            b'[' => depth += 1,
            b']' if depth == 1 => return Some(offset + 1),
            b']' if depth > 1 => depth -= 1,
            b'\n' | b'(' | b')' => return None,
            _ if depth == 0 => return None,
            _ => {}
        }
    }
    None
}
