//! Writes characters and classes so that Python, Rust and kleene, and where possible `grep`, read
//! them alike.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;

use crate::CharSet;

/// Three characters are as short as their range, and easier to read.
const SHORTEST_RANGE: usize = 4;

/// Few readers know the order of ASCII's punctuation, so a range through it must save this much.
const SHORTEST_MIXED_RANGE: usize = 24;

/// The ends of a range longer than this are known by their codes, as in `[\u4e00-\u9fa5]`.
const LONGEST_ALPHABET: usize = 256;

/// Whether a character leaves a mark of its own in print.
pub(crate) fn is_visible(c: char) -> bool {
    // After a letter, `escape_debug` leaves exactly the printable characters alone.
    c.is_ascii_graphic() || !c.is_whitespace() && format!("a{c}").escape_debug().count() == 2
}

/// Writes a character as itself if it is visible or a blank, and otherwise as an escape.
pub(super) fn write_char(f: &mut dyn Write, c: char, is_special: bool) -> fmt::Result {
    match c {
        _ if is_special || c == '\\' => write!(f, "\\{c}"),
        ' '..='~' => f.write_char(c),
        // Engines disagree on the escape for a character beyond 16 bits.
        _ if c > '\u{ffff}' || is_visible(c) => f.write_char(c),
        _ => write_code(f, c),
    }
}

fn write_code(f: &mut dyn Write, c: char) -> fmt::Result {
    match c {
        '\t' | '\n' | '\r' => write!(f, "{}", c.escape_default()),
        ..='\u{ff}' => write!(f, "\\x{:02x}", u32::from(c)),
        ..='\u{ffff}' => write!(f, "\\u{:04x}", u32::from(c)),
        _ => write!(f, "\\U{:08x}", u32::from(c)),
    }
}

/// Writes a set that is not empty as `.`, `[^…]` or `[…]`. The first two range over all of Unicode.
pub(crate) fn write_class(f: &mut dyn Write, set: &CharSet) -> fmt::Result {
    let others = set.complement();
    if others.is_empty() {
        return f.write_str("[\\s\\S]");
    }
    if others == CharSet::from('\n') {
        return f.write_char('.');
    }
    let is_negated = others.len() < set.len();
    let mut items = items(if is_negated { &others } else { set });
    if !is_negated && items.len() > 1 && *items[0].start() == '^' {
        items.swap(0, 1);
    }
    f.write_str(if is_negated { "[^" } else { "[" })?;
    let has_codes = set.len().min(others.len()) > LONGEST_ALPHABET as u64;
    let member = |f: &mut dyn Write, c: char| {
        if has_codes && !c.is_ascii() { write_code(f, c) } else { write_char(f, c, is_bracket(c)) }
    };
    for item in items {
        member(f, *item.start())?;
        if item.start() != item.end() {
            f.write_char('-')?;
            member(f, *item.end())?;
        }
    }
    f.write_char(']')
}

pub(super) fn is_bracket(c: char) -> bool {
    matches!(c, '[' | ']')
}

/// Whether the class has `\[` or `\]` in it, which `grep` would misread.
pub(super) fn lists_bracket(set: &CharSet) -> bool {
    items(set).iter().any(|item| is_bracket(*item.start()))
}

/// The ranges and single characters that a class lists, in written order.
///
/// Digits and Latin letters come first, so that none stands between `<` and `>` like a name. `-`
/// comes last, where it needs no backslash.
fn items(set: &CharSet) -> Vec<RangeInclusive<char>> {
    let mut items = Vec::new();
    let mut add = |range: RangeInclusive<char>, is_range: bool| {
        if is_range && range.size_hint().0 >= SHORTEST_RANGE {
            items.push(range);
        } else {
            items.extend(range.map(|c| c..=c));
        }
    };
    let is_operator = |c: &char| matches!(c, '-' | '^' | '[' | ']');
    for mut range in set.ranges() {
        let is_mixed = range.start().is_ascii_graphic() || *range.start() == ' ';
        if is_mixed && range.size_hint().0 < SHORTEST_MIXED_RANGE {
            let chars: Vec<_> = range.collect();
            for run in chars.chunk_by(|a, b| a.is_alphanumeric() == b.is_alphanumeric()) {
                add(run[0]..=run[run.len() - 1], run[0].is_alphanumeric());
            }
            continue;
        }
        while is_operator(range.start())
            && let Some(first) = range.next()
        {
            add(first..=first, false);
        }
        while is_operator(range.end())
            && let Some(last) = range.next_back()
        {
            add(last..=last, false);
        }
        add(range, true);
    }
    let is_word = |item: &RangeInclusive<char>| item.clone().all(|c| c.is_ascii_alphanumeric());
    items.sort_by_cached_key(|item| (*item.start() == '-', !is_word(item), *item.start()));
    items
}
