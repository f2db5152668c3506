//! Sets of characters, and the letters that stand for them.

use std::fmt::{self, Display, Write};
use std::ops::RangeInclusive;

use crate::word::single;

/// The first character of the name of a letter that stands for a class. Unicode keeps it for a
/// program's internal use, so no text has it. Python's pickles hold such names.
const CLASS_MARK: char = '\u{fdd0}';

/// The code points that are no characters.
const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;
const GAP: u32 = SURROGATES.end - SURROGATES.start;

/// The characters from the easiest to read to the hardest: lower case, digits, upper case,
/// punctuation, the blank, other scripts, and last the invisible ones of Latin-1.
const READABLE_FIRST: [RangeInclusive<char>; 11] = [
    'a'..='z',
    '0'..='9',
    'A'..='Z',
    '!'..='/',
    ':'..='@',
    '['..='`',
    '{'..='~',
    ' '..=' ',
    '\u{a1}'..=char::MAX,
    '\0'..='\u{1f}',
    '\u{7f}'..='\u{a0}',
];

/// The number of characters before `c`.
pub(crate) fn position(c: char) -> u32 {
    let code = u32::from(c);
    if code < SURROGATES.start { code } else { code - GAP }
}

fn character(position: u32) -> char {
    let code = if position < SURROGATES.start { position } else { position + GAP };
    char::from_u32(code).expect("positions leave out the surrogates")
}

/// A key that orders characters from the easiest to read to the hardest.
pub fn readability(c: char) -> (u8, char) {
    (READABLE_FIRST.iter().take_while(|group| !group.contains(&c)).count() as u8, c)
}

/// A set of characters, which costs its ranges and not its members.
///
/// A letter of an automaton can stand for such a set: see [`to_letter`](Self::to_letter). It displays
/// as a class that Python, Rust and kleene read alike.
///
/// ```
/// use tree_words::CharSet;
///
/// let others = CharSet::from_iter(['a'..='z', '_'..='_']).complement();
/// assert_eq!((others.to_string().as_str(), others.len()), ("[^_a-z]", 1_112_037));
/// assert_eq!(CharSet::of_letter(&others.to_letter()), Some(others));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet {
    /// The [`position`]s at which a range starts and after which it ends, in turn and increasing.
    pub(crate) bounds: Vec<u32>,
}

impl CharSet {
    /// Every Unicode scalar value.
    pub fn all() -> Self {
        Self::from_iter(['\0'..=char::MAX])
    }

    /// The characters that a letter stands for: its one character, or its class. It is `None` for a
    /// letter with a name, such as `go`.
    pub fn of_letter(letter: &str) -> Option<Self> {
        single(letter).map(Self::from).or_else(|| Self::of_class(letter))
    }

    /// The characters of a letter that stands for several, and `None` for any other letter.
    pub fn of_class(letter: &str) -> Option<Self> {
        let bound = |hex: &str| char::from_u32(u32::from_str_radix(hex, 16).ok()?);
        let range = |text: &str| {
            let (first, last) = text.split_once('-')?;
            Some(bound(first)?..=bound(last)?)
        };
        let ranges = letter.strip_prefix(CLASS_MARK)?.split(',').map(range);
        ranges.collect::<Option<Self>>().filter(|set| !set.is_empty() && set.to_letter() == letter)
    }

    /// The name of the letter that stands for this set. For one character it is that character.
    /// Otherwise it is U+FDD0, followed by the ranges in hexadecimal: `30-39,61-66`.
    pub fn to_letter(&self) -> String {
        if self.len() == 1 {
            return character(self.bounds[0]).into();
        }
        let range = |range: RangeInclusive<char>| {
            format!("{:x}-{:x}", u32::from(*range.start()), u32::from(*range.end()))
        };
        format!("{CLASS_MARK}{}", self.ranges().map(range).collect::<Vec<_>>().join(","))
    }

    /// The characters with these code points. Surrogates are left out.
    pub(crate) fn of_codes(first: u32, last: u32) -> Self {
        let first = if SURROGATES.contains(&first) { SURROGATES.end } else { first };
        let last = if SURROGATES.contains(&last) { SURROGATES.start - 1 } else { last };
        match (char::from_u32(first), char::from_u32(last)) {
            (Some(first), Some(last)) => Self::from_iter([first..=last]),
            _ => Self::default(),
        }
    }

    /// The longest ranges, in order.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = RangeInclusive<char>> + Clone {
        self.bounds.chunks(2).map(|range| character(range[0])..=character(range[1] - 1))
    }

    /// The members, in order.
    pub fn chars(&self) -> impl Iterator<Item = char> + Clone {
        self.ranges().flatten()
    }

    /// The members, from the easiest to read to the hardest.
    #[doc(hidden)]
    pub fn readable_first(&self) -> impl Iterator<Item = char> {
        READABLE_FIRST.iter().flat_map(|group| {
            self.ranges()
                .flat_map(|range| *range.start().max(group.start())..=*range.end().min(group.end()))
        })
    }

    /// The member that has `index` members before it.
    pub(crate) fn nth(&self, mut index: u64) -> Option<char> {
        for range in self.bounds.chunks(2) {
            match index.checked_sub(u64::from(range[1] - range[0])) {
                Some(rest) => index = rest,
                None => return Some(character(range[0] + index as u32)),
            }
        }
        None
    }

    /// The number of members.
    pub fn len(&self) -> u64 {
        self.bounds.chunks(2).map(|range| u64::from(range[1] - range[0])).sum()
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    /// Whether `c` is a member.
    pub fn contains(&self, c: char) -> bool {
        self.has_position(position(c))
    }

    fn has_position(&self, position: u32) -> bool {
        self.bounds.partition_point(|&bound| bound <= position) % 2 == 1
    }

    /// The characters that are in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.combined(other, |in_self, in_other| in_self || in_other)
    }

    /// The characters that are in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.combined(other, |in_self, in_other| in_self && in_other)
    }

    /// The members that `other` lacks.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.combined(other, |in_self, in_other| in_self && !in_other)
    }

    /// All other characters.
    #[must_use]
    pub fn complement(&self) -> Self {
        Self::all().difference(self)
    }

    fn combined(&self, other: &Self, is_member: impl Fn(bool, bool) -> bool) -> Self {
        let mut cuts = [&self.bounds[..], &other.bounds[..]].concat();
        cuts.sort();
        let mut bounds = Vec::new();
        for cut in cuts {
            let is_inside = bounds.len() % 2 == 1;
            if is_member(self.has_position(cut), other.has_position(cut)) != is_inside {
                bounds.push(cut);
            }
        }
        Self { bounds }
    }
}

impl From<char> for CharSet {
    fn from(c: char) -> Self {
        Self::from_iter([c..=c])
    }
}

/// The ranges may overlap, and come in any order.
impl FromIterator<RangeInclusive<char>> for CharSet {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<char>>>(ranges: I) -> Self {
        let ranges = ranges.into_iter().filter(|range| !range.is_empty());
        let mut ranges: Vec<_> =
            ranges.map(|range| (position(*range.start()), position(*range.end()) + 1)).collect();
        ranges.sort_unstable();
        let mut bounds: Vec<u32> = Vec::new();
        for (start, end) in ranges {
            match bounds.last_mut() {
                Some(last) if start <= *last => *last = end.max(*last),
                _ => bounds.extend([start, end]),
            }
        }
        Self { bounds }
    }
}

/// The union of the sets.
impl FromIterator<CharSet> for CharSet {
    fn from_iter<I: IntoIterator<Item = CharSet>>(sets: I) -> Self {
        let mut ranges = Vec::new();
        for set in sets {
            ranges.extend(set.ranges());
        }
        ranges.into_iter().collect()
    }
}

/// Writes `[a-f]`, or `[^a-f]` if that has fewer ranges. All characters are `[\s\S]`.
impl Display for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Three characters are as short as their range, and easier to read.
        const SHORTEST_RANGE: u32 = 4;
        let others = self.complement();
        if others.is_empty() {
            return f.write_str("[\\s\\S]");
        }
        let is_negated = others.bounds.len() < self.bounds.len()
            || (others.bounds.len() == self.bounds.len() && others.len() < self.len());
        f.write_str(if is_negated { "[^" } else { "[" })?;
        for range in if is_negated { &others } else { self }.ranges() {
            if position(*range.end()) - position(*range.start()) + 1 < SHORTEST_RANGE {
                range.into_iter().try_for_each(|c| write_member(f, c))?;
            } else {
                write_member(f, *range.start())?;
                f.write_char('-')?;
                write_member(f, *range.end())?;
            }
        }
        f.write_char(']')
    }
}

/// Writes a character inside a class. Only visible ASCII stands for itself.
fn write_member(f: &mut fmt::Formatter<'_>, c: char) -> fmt::Result {
    match c {
        '\\' | '[' | ']' | '^' | '-' => write!(f, "\\{c}"),
        '\t' | '\n' | '\r' => write!(f, "{}", c.escape_default()),
        ' '..='~' => f.write_char(c),
        ..='\u{ff}' => write!(f, "\\x{:02x}", u32::from(c)),
        ..='\u{ffff}' => write!(f, "\\u{:04x}", u32::from(c)),
        _ => write!(f, "\\U{:08x}", u32::from(c)),
    }
}
