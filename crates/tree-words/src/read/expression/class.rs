//! Sets of letters: `a`, `<name>`, `[a-f]`, `[^a]`, `\d`, `\p{Greek}` and `.`.

use regex_syntax::hir::{self, HirKind};
use tree_core::DiagnosticKind::Unsupported;
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, Span};

use crate::CharSet;
use crate::word::{dangling_backslash, read_name, single};

/// The classes that have a name, as pairs of bounds. They hold ASCII only.
const NAMED: [(&str, Option<char>, &str); 13] = [
    ("[:digit:]", Some('d'), "09"),
    ("[:word:]", Some('w'), WORD),
    ("[:space:]", Some('s'), "\t\r  "),
    ("[:alpha:]", None, "AZaz"),
    ("[:alnum:]", None, "09AZaz"),
    ("[:lower:]", None, "az"),
    ("[:upper:]", None, "AZ"),
    ("[:xdigit:]", None, "09AFaf"),
    ("[:blank:]", None, "\t\t  "),
    ("[:punct:]", None, "!/:@[`{~"),
    ("[:graph:]", None, "!~"),
    ("[:print:]", None, " ~"),
    ("[:cntrl:]", None, "\0\x1f\x7f\x7f"),
];
const WORD: &str = "09AZ__az";

fn between(bounds: &str) -> CharSet {
    bounds.as_bytes().chunks(2).map(|pair| char::from(pair[0])..=char::from(pair[1])).collect()
}

/// The characters of `\w`.
pub(super) fn word_characters() -> CharSet {
    between(WORD)
}

/// Where a class or an escape stands, which decides what some of its signs mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flavor {
    /// As in Python.
    Python,
    /// With `<name>` and `[:alpha:]` too.
    Extended,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Class {
    /// The characters that it names.
    pub(super) listed: CharSet,
    pub(super) names: Vec<String>,
    /// Those of each item between its brackets, in written order.
    items: Vec<CharSet>,
    /// Further members, as far as the alphabet has them: those of the `\D` in `[a\D]`.
    unlisted: CharSet,
    /// Whether every letter of the alphabet that is a name is a member, as in `[a\D]`.
    has_all_names: bool,
    /// Whether it holds the letters of the alphabet other than these members.
    pub(super) is_negated: bool,
}

/// What an escape, or one item between brackets, stands for.
enum Member {
    /// A code point, which may be a surrogate. It can end a range.
    Code(u32),
    Class(Class),
}

impl From<Member> for Class {
    fn from(member: Member) -> Self {
        match member {
            Member::Code(code) => CharSet::of_codes(code, code).into(),
            Member::Class(class) => class,
        }
    }
}

impl From<CharSet> for Class {
    fn from(listed: CharSet) -> Self {
        Self { listed, ..Self::default() }
    }
}

impl Class {
    /// Every letter of the alphabet but these characters.
    pub(super) fn all_but(excluded: &CharSet) -> Self {
        Self { unlisted: excluded.complement(), has_all_names: true, ..Self::default() }
    }

    pub(super) fn of(c: char) -> Self {
        CharSet::from(c).into()
    }

    pub(super) fn named(name: String) -> Self {
        match CharSet::of_letter(&name) {
            Some(set) => set.into(),
            None => Self { names: vec![name], ..Self::default() },
        }
    }

    /// Whether its meaning depends on the alphabet.
    pub(super) fn is_open(&self) -> bool {
        self.is_negated || self.has_all_names
    }

    /// The characters that it matches, where `alphabet` has those that an open class ranges over.
    pub(super) fn characters(&self, alphabet: &CharSet) -> CharSet {
        if !self.is_open() {
            return self.listed.clone();
        }
        let members = self.listed.union(&self.unlisted.intersection(alphabet));
        if self.is_negated { alphabet.difference(&members) } else { members }
    }

    /// As [`characters`](Self::characters), for the letters that are names.
    pub(super) fn matched_names(&self, alphabet: &[String]) -> Vec<String> {
        let others = alphabet.iter().filter(|name| !self.names.contains(name)).cloned();
        match (self.is_negated, self.has_all_names) {
            (false, false) => self.names.clone(),
            (false, true) => self.names.iter().cloned().chain(others).collect(),
            (true, false) => others.collect(),
            (true, true) => Vec::new(),
        }
    }

    /// A key that puts the letters that it matches in the order in which it lists them.
    pub(super) fn written_order(&self, letter: &str) -> usize {
        let c = single(letter).filter(|_| !self.is_open());
        self.items.iter().take_while(|item| c.is_none_or(|c| !item.contains(c))).count()
    }

    /// Adds the other case of each ASCII letter that it lists.
    pub(super) fn ignore_case(&mut self) {
        let letters = self.listed.intersection(&between("AZaz"));
        let cases = letters.chars().flat_map(|c| [c.to_ascii_lowercase(), c.to_ascii_uppercase()]);
        self.listed = self.listed.union(&cases.map(|c| c..=c).collect());
    }

    /// Reads the escape whose backslash is at `at`, outside brackets, and gives its end.
    pub(super) fn escape(text: &str, at: usize) -> Result<(Self, usize), Diagnostic> {
        let digits = octal_digits(&text[at + 1..]);
        if text[at + 1..].starts_with(|c| matches!(c, '1'..='9' | 'k' | 'g')) && digits.len() < 3 {
            let error = about(text, at, at + 2, "a back-reference, which is not regular");
            return Err(error.with_kind(Unsupported));
        }
        escape(text, at).map(|(member, end)| (member.into(), end))
    }

    /// Reads letters and ranges from `at` up to a `]` or the end of the text, and gives that place.
    /// A `]` before `closes_from` is a letter.
    pub(super) fn members(
        text: &str,
        mut at: usize,
        closes_from: usize,
        flavor: Flavor,
    ) -> Result<(Vec<Self>, usize), Diagnostic> {
        let ends = |at| at == text.len() || (at >= closes_from && text[at..].starts_with(']'));
        let mut parts = Vec::new();
        while !ends(at) {
            let start = at;
            let mut first;
            (first, at) = member(text, at, flavor)?;
            if let Member::Code(low) = first
                && text[at..].starts_with('-')
                && !ends(at + 1)
            {
                let last;
                (last, at) = member(text, at + 1, flavor)?;
                first = match last {
                    Member::Code(high) if low <= high => {
                        Member::Class(CharSet::of_codes(low, high).into())
                    }
                    _ => {
                        let help =
                            "a range goes from a character to a later one; `\\-` is the letter";
                        return Err(about(text, start, at, "not a range").with_help(help));
                    }
                };
            }
            parts.push(first.into());
        }
        Ok((parts, at))
    }

    /// The class that has the members of all the `parts`.
    pub(super) fn union(parts: Vec<Self>) -> Self {
        let mut class = Self::default();
        for mut part in parts {
            if part.is_negated {
                part = Self::all_but(&part.listed);
            }
            if part.has_all_names {
                class.unlisted = class.unlisted.union(&part.unlisted);
                class.has_all_names = true;
            }
            class.items.push(part.listed);
            class.names.append(&mut part.names);
        }
        Self { listed: class.items.iter().cloned().collect(), ..class }
    }
}

/// The error that the text from `start` to `end` is `what`.
fn about(text: &str, start: usize, end: usize, what: &str) -> Diagnostic {
    Diagnostic::new(format!("{} is {what}", Excerpt(&text[start..end])))
        .at(Span::new(start, end), "")
}

/// The octal digits with which `text` starts, at most three.
fn octal_digits(text: &str) -> &str {
    &text[..text.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count()]
}

/// Reads one item between brackets, and gives its end.
fn member(text: &str, at: usize, flavor: Flavor) -> Result<(Member, usize), Diagnostic> {
    let rest = &text[at..];
    if flavor == Flavor::Extended {
        if let Some((name, _, bounds)) = NAMED.iter().find(|(name, ..)| rest.starts_with(name)) {
            return Ok((Member::Class(between(bounds).into()), at + name.len()));
        }
        if rest.starts_with("[:") {
            let error = Diagnostic::new("this named class is not known");
            return Err(error.at(Span::new(at, at + 2), ""));
        }
        // `<` and `>` in a class are usually letters, so only a plain `<name>` is read as one
        // letter.
        let is_name = |inside: &str| {
            let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
            after.starts_with('>') && inside.len() - after.len() > 1
        };
        if let Some((name, len)) = rest.strip_prefix('<').filter(|r| is_name(r)).and_then(read_name)
        {
            let member = match single(&name) {
                Some(c) => Member::Code(c.into()),
                None => Member::Class(Class::named(name)),
            };
            return Ok((member, at + 1 + len));
        }
    }
    match rest.chars().next() {
        Some(c) if c != '\\' => Ok((Member::Code(c.into()), at + c.len_utf8())),
        _ => escape(text, at),
    }
}

/// Reads the escape whose backslash is at `at`, as it is read between brackets, and gives its end.
fn escape(text: &str, at: usize) -> Result<(Member, usize), Diagnostic> {
    let c = text[at + 1..].chars().next().ok_or_else(|| dangling_backslash(at))?;
    let mut end = at + 1 + c.len_utf8();
    if let Some((.., bounds)) = NAMED.iter().find(|class| class.1 == Some(c.to_ascii_lowercase())) {
        let class = Class { is_negated: c.is_uppercase(), ..between(bounds).into() };
        return Ok((Member::Class(class), end));
    }
    let code = match c {
        'p' | 'P' => return property(text, at),
        'a' => 0x07,
        'b' => 0x08,
        't' => 0x09,
        'n' => 0x0a,
        'v' => 0x0b,
        'f' => 0x0c,
        'r' => 0x0d,
        '0'..='7' => {
            let digits = octal_digits(&text[at + 1..]);
            end = at + 1 + digits.len();
            let code = u8::from_str_radix(digits, 8);
            code.map_err(|_| about(text, at, end, "past `\\377`, the last octal escape"))?.into()
        }
        'x' | 'u' | 'U' => {
            let len = match c {
                'x' => 2,
                'u' => 4,
                _ => 8,
            };
            let code = (text.get(end..end + len))
                .filter(|hex| hex.bytes().all(|digit| digit.is_ascii_hexdigit()))
                .and_then(|hex| u32::from_str_radix(hex, 16).ok())
                .ok_or_else(|| {
                    about(text, at, end, &format!("not followed by {len} hex digits"))
                })?;
            end += len;
            if code > char::MAX.into() {
                return Err(about(text, at, end, "past the last character of Unicode"));
            }
            code
        }
        'N' => {
            let error = about(text, at, end, "a character by its name, which is not read");
            return Err(error
                .with_kind(Unsupported)
                .with_help("write its number, as in `\\u2014`"));
        }
        _ if c.is_ascii_alphanumeric() => return Err(about(text, at, end, "an unknown escape")),
        _ => c.into(),
    };
    Ok((Member::Code(code), end))
}

/// Reads the `\pL`, `\p{Greek}` or `\P{Greek}` at `at`, and gives its end.
fn property(text: &str, at: usize) -> Result<(Member, usize), Diagnostic> {
    let rest = &text[at + 2..];
    let len = match rest.chars().next() {
        Some('{') => rest.find('}').map_or(1, |close| close + 1),
        first => first.map_or(0, char::len_utf8),
    };
    let end = at + 2 + len;
    let parsed = regex_syntax::parse(&format!("\\p{}", &rest[..len])).map(hir::Hir::into_kind);
    let set: CharSet = match parsed {
        Ok(HirKind::Class(hir::Class::Unicode(class))) => {
            class.iter().map(|range| range.start()..=range.end()).collect()
        }
        // The crate gives a class of one character as that character.
        Ok(HirKind::Literal(only)) => {
            String::from_utf8_lossy(&only.0).chars().map(|c| c..=c).collect()
        }
        _ => {
            let help =
                "name a category, a script or a property: `\\p{Lu}`, `\\p{Greek}`, `\\p{Emoji}`";
            return Err(about(text, at, end, "not a known Unicode class").with_help(help));
        }
    };
    let class = if text[at..].starts_with("\\P") { Class::all_but(&set) } else { set.into() };
    Ok((Member::Class(class), end))
}
