//! The labels of mata's `@NFA-intervals`: `[a-z]`, `[^\u{22}]`, `[\min-9]`.

use tree_automata::reading::Section;
use tree_core::Diagnostic;
use tree_core::internal::{Excerpt, Name};

use crate::CharSet;
use crate::word::read_name;

/// How a section writes its classes.
pub(super) struct Intervals {
    /// The characters that `[^a]`, `\min` and `\max` refer to.
    alphabet: CharSet,
    /// Whether the section declares that all characters are letters.
    pub(super) has_all: bool,
    /// Whether a class holds code points in decimal, as in `[97-122]`.
    pub(super) has_numbers: bool,
}

impl Intervals {
    /// Reads the `%Alphabet` keys of a section, which may come after the transitions.
    pub(super) fn of(mut section: Section<'_>) -> Result<Self, Diagnostic> {
        let mut this = Self { alphabet: CharSet::all(), has_all: false, has_numbers: false };
        let mut listed = Vec::new();
        while section.next_line() {
            let key = section.key()?.map(|key| key.text.into_owned()).unwrap_or_default();
            let scheme = match key.strip_prefix("alphabet") {
                Some("") => section.names()?.first().map(|name| name.text.to_string()),
                scheme => scheme.map(|scheme| scheme.trim_start_matches('-').to_owned()),
            };
            match scheme.as_deref() {
                Some("utf" | "utf-8" | "chars") => this.has_all = true,
                Some("numbers") => this.has_numbers = true,
                Some("enum") => listed.extend(section.names()?),
                _ => {}
            }
            section.scanner.skip_line();
        }
        if !listed.is_empty() && !this.has_all {
            let mut sets = Vec::new();
            for token in &listed {
                sets.extend(this.letter(token)?.and_then(|letter| CharSet::of_letter(&letter)));
            }
            this.alphabet = sets.into_iter().collect();
        }
        Ok(this)
    }

    /// The letter that a token stands for, or `None` for an empty class. A token that is no class is
    /// a name, which may be written `<name>` with escapes.
    pub(super) fn letter(&self, token: &Name<'_>) -> Result<Option<String>, Diagnostic> {
        let text = &*token.text;
        let Some(inside) = text.strip_prefix('[').filter(|_| !token.is_quoted) else {
            let name = text.strip_prefix('<').and_then(read_name);
            let name = name.filter(|(_, len)| 1 + len == text.len());
            return Ok(Some(name.map_or_else(|| text.to_owned(), |(name, _)| name)));
        };
        let set =
            inside.strip_suffix(']').and_then(|inside| self.class(inside)).ok_or_else(|| {
                Diagnostic::new(format!("{} is not a class of characters", Excerpt(text)))
                    .at(token.span, "")
                    .with_help(
                        "write `[a-z]` or `[^a-z]`, with `\\u{20}` for a character by its number",
                    )
            })?;
        Ok((!set.is_empty()).then(|| set.to_letter()))
    }

    fn class(&self, inside: &str) -> Option<CharSet> {
        let (mut rest, mut sets) = (inside.strip_prefix('^').unwrap_or(inside), Vec::new());
        while !rest.is_empty() {
            let first = self.code(&mut rest)?;
            let mut last = first;
            if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
                rest = after;
                last = self.code(&mut rest).filter(|&last| first <= last)?;
            }
            sets.push(CharSet::of_codes(first, last));
        }
        let set: CharSet = sets.into_iter().collect();
        Some(if inside.starts_with('^') { self.alphabet.difference(&set) } else { set })
    }

    /// Takes one character from the start of `rest`, and gives its code point.
    fn code(&self, rest: &mut &str) -> Option<u32> {
        let (code, after) = if let Some(after) = rest.strip_prefix("\\min") {
            ((*self.alphabet.ranges().next()?.start()).into(), after)
        } else if let Some(after) = rest.strip_prefix("\\max") {
            ((*self.alphabet.ranges().last()?.end()).into(), after)
        } else if let Some(after) = rest.strip_prefix("\\u{") {
            let (hex, after) = after.split_once('}')?;
            (u32::from_str_radix(hex, 16).ok()?, after)
        } else if self.has_numbers {
            let (digits, after) =
                rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            (digits.parse().ok()?, after)
        } else {
            let escaped = rest.strip_prefix('\\');
            let mut chars = escaped.unwrap_or(rest).chars();
            // The format gives `\d` and `\n` no meaning, so any reading would be a guess.
            let c = chars.next().filter(|c| escaped.is_none() || !c.is_ascii_alphanumeric())?;
            (c.into(), chars.as_str())
        };
        *rest = after;
        (code <= char::MAX.into()).then_some(code)
    }
}
