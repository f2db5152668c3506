//! Sets of letters: `a`, `<name>`, `[a-f]`, `[^a]`, `\d` and `.`.

use std::ops::RangeInclusive;

use tree_core::DiagnosticKind::Unsupported;
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, Span};

use crate::word::{dangling_backslash, read_name, single, unescaped};

/// The classes that have a name, as pairs of bounds. They hold ASCII only.
const NAMED: [(&str, Option<char>, &str); 8] = [
    ("[:digit:]", Some('d'), "09"),
    ("[:word:]", Some('w'), "09AZ__az"),
    ("[:space:]", Some('s'), "\t\r  "),
    ("[:alpha:]", None, "AZaz"),
    ("[:alnum:]", None, "09AZaz"),
    ("[:lower:]", None, "az"),
    ("[:upper:]", None, "AZ"),
    ("[:xdigit:]", None, "09AFaf"),
];

#[derive(Clone, Debug, Default)]
pub(super) struct Class {
    ranges: Vec<RangeInclusive<char>>,
    names: Vec<String>,
    /// Whether it holds the letters of the alphabet other than these.
    pub(super) is_negated: bool,
}

impl Class {
    pub(super) fn any() -> Self {
        Self { is_negated: true, ..Self::default() }
    }

    pub(super) fn of(c: char) -> Self {
        Self { ranges: vec![c..=c], ..Self::default() }
    }

    pub(super) fn named(name: String) -> Self {
        single(&name).map_or(Self { names: vec![name], ..Self::default() }, Self::of)
    }

    fn between(bounds: &str) -> Self {
        let ranges =
            bounds.as_bytes().chunks(2).map(|pair| char::from(pair[0])..=char::from(pair[1]));
        Self { ranges: ranges.collect(), ..Self::default() }
    }

    /// The letters that it names, whether it is negated or not.
    pub(super) fn listed(&self) -> impl Iterator<Item = String> {
        self.ranges.iter().cloned().flatten().map(String::from).chain(self.names.iter().cloned())
    }

    /// A bound on the number of the letters that it names.
    pub(super) fn len(&self) -> u64 {
        let lens = self.ranges.iter().map(|range| range.size_hint().0 as u64);
        lens.sum::<u64>() + self.names.len() as u64
    }

    /// The letters of `alphabet` that a negated class matches, or else the letters that it lists.
    pub(super) fn letters(&self, alphabet: &[String]) -> Vec<String> {
        match self.is_negated {
            true => alphabet.iter().filter(|letter| !self.lists(letter)).cloned().collect(),
            false => self.listed().collect(),
        }
    }

    fn lists(&self, letter: &str) -> bool {
        match single(letter) {
            Some(c) => self.ranges.iter().any(|range| range.contains(&c)),
            None => self.names.iter().any(|name| name == letter),
        }
    }

    fn only_char(&self) -> Option<char> {
        self.ranges.first().map(|range| *range.start()).filter(|_| self.len() == 1)
    }

    /// Reads the escape whose backslash is at `at`, and gives its end.
    pub(super) fn escape(text: &str, at: usize) -> Result<(Self, usize), Diagnostic> {
        let c = text[at + 1..].chars().next().ok_or_else(|| dangling_backslash(at))?;
        let end = at + 1 + c.len_utf8();
        let refuse = |what: &str| {
            let span = Span::new(at, end);
            Diagnostic::new(format!("{} is {what}", Excerpt(&text[span.range()]))).at(span, "")
        };
        if let Some((.., bounds)) =
            NAMED.iter().find(|class| class.1 == Some(c.to_ascii_lowercase()))
        {
            return Ok((Self { is_negated: c.is_uppercase(), ..Self::between(bounds) }, end));
        }
        match c {
            '1'..='9' | 'k' | 'g' => {
                Err(refuse("a back-reference, which is not regular").with_kind(Unsupported))
            }
            'b' | 'B' => {
                Err(refuse("look-around (a word boundary), which is not read")
                    .with_kind(Unsupported))
            }
            'x' | 'u' => {
                let len = if c == 'x' { 2 } else { 4 };
                let code =
                    text.get(end..end + len).and_then(|hex| u32::from_str_radix(hex, 16).ok());
                let c = code.and_then(char::from_u32);
                Ok((
                    Self::of(
                        c.ok_or_else(|| refuse(&format!("not followed by {len} hex digits")))?,
                    ),
                    end + len,
                ))
            }
            _ if c.is_ascii_alphanumeric() && unescaped(c) == c => Err(refuse("an unknown escape")),
            _ => Ok((Self::of(unescaped(c)), end)),
        }
    }

    /// Reads letters and ranges from `at` up to a `]` or the end of the text, and gives that place.
    pub(super) fn members(text: &str, mut at: usize) -> Result<(Self, usize), Diagnostic> {
        let ends = |at: usize| at == text.len() || text[at..].starts_with(']');
        let mut class = Self::default();
        while !ends(at) {
            let start = at;
            let mut member;
            (member, at) = Self::member(text, at)?;
            if let Some(low) =
                member.only_char().filter(|_| text[at..].starts_with('-') && !ends(at + 1))
            {
                (member, at) = Self::member(text, at + 1)?;
                let high = member.only_char().filter(|&high| low <= high).ok_or_else(|| {
                    Diagnostic::new(format!("{} is not a range", Excerpt(&text[start..at])))
                        .at(Span::new(start, at), "")
                        .with_help(
                            "a range goes from a character to a later one; `\\-` is the letter",
                        )
                })?;
                member.ranges = vec![low..=high];
            }
            if member.is_negated {
                let error = Diagnostic::new("a negated class cannot stand inside another");
                return Err(error.at(Span::new(start, at), ""));
            }
            class.ranges.append(&mut member.ranges);
            class.names.append(&mut member.names);
        }
        Ok((class, at))
    }

    fn member(text: &str, at: usize) -> Result<(Self, usize), Diagnostic> {
        let rest = &text[at..];
        if let Some((name, _, bounds)) = NAMED.iter().find(|(name, ..)| rest.starts_with(name)) {
            return Ok((Self::between(bounds), at + name.len()));
        }
        // `<` and `>` in a class are usually letters, so only a plain `<name>` is read as one
        // letter.
        let is_name = |inside: &str| {
            let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
            after.starts_with('>') && inside.len() - after.len() > 1
        };
        if let Some((name, len)) = rest.strip_prefix('<').filter(|r| is_name(r)).and_then(read_name)
        {
            return Ok((Self::named(name), at + 1 + len));
        }
        match rest.chars().next() {
            Some('[') if rest[1..].starts_with(':') => {
                Err(Diagnostic::new("this named class is not known").at(Span::new(at, at + 2), ""))
            }
            Some(c) if c != '\\' => Ok((Self::of(c), at + c.len_utf8())),
            _ => Self::escape(text, at),
        }
    }
}

/// Reads an alphabet: the inside of a class, as in `ab`, `a-z0-9` or `<go><stop>`, or letters
/// separated by commas, as in `go,stop`.
///
/// # Errors
///
/// If a range or an escape is malformed.
pub fn parse_letters(text: &str) -> Result<Vec<String>, Diagnostic> {
    let class =
        |text: &str| {
            let (class, end) = Class::members(text, 0)?;
            match end == text.len() {
                true => Ok(class.listed().collect::<Vec<_>>()),
                false => Err(Diagnostic::new("the letter `]` is written `\\]`")
                    .at(Span::new(end, end + 1), "")),
            }
        };
    if let Some(inside) = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')) {
        return class(inside);
    }
    let text = text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(text);
    let items: Vec<_> = text.split([',', ' ']).filter(|item| !item.is_empty()).collect();
    if items.len() < 2 || text.contains('\\') {
        return class(text);
    }
    let is_class = |item: &str| {
        item.len() > 2
            && (item.starts_with('<') || item.split('-').all(|end| single(end).is_some()))
    };
    let letters = items
        .into_iter()
        .map(|item| if is_class(item) { class(item) } else { Ok(vec![item.to_owned()]) });
    Ok(letters.collect::<Result<Vec<_>, _>>()?.concat())
}
