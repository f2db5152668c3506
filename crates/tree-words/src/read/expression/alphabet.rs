//! The alphabet as a user gives it: `ab`, `a-z0-9` or `go,stop`.

use tree_core::{Diagnostic, Span};

use super::class::{Class, Flavor};
use crate::CharSet;
use crate::classes::MOST_SINGLE_LETTERS;
use crate::word::single;

/// Reads an alphabet: the inside of a class, as in `ab`, `a-z0-9 .,` or `<go><stop>`, or letters
/// separated by commas or blanks, as in `go,stop`. There is one letter for each character.
///
/// # Errors
///
/// If a range or an escape is malformed.
pub fn parse_letters(text: &str) -> Result<Vec<String>, Diagnostic> {
    let mut letters = Vec::new();
    for class in items(text)? {
        letters.extend(class.characters(&CharSet::all()).chars().map(String::from));
        letters.extend(class.names);
    }
    Ok(letters)
}

/// As [`parse_letters`], and also reads the names `ascii` and `unicode`. Many characters come as one
/// letter that [stands for them all](CharSet::to_letter).
///
/// ```
/// assert_eq!(tree_words::parse_alphabet("a-zA-Z0-9 .,")?.len(), 65);
/// assert_eq!(tree_words::parse_alphabet("unicode")?, [tree_words::CharSet::all().to_letter()]);
/// # Ok::<(), tree_core::Diagnostic>(())
/// ```
///
/// # Errors
///
/// As for [`parse_letters`].
pub fn parse_alphabet(text: &str) -> Result<Vec<String>, Diagnostic> {
    let text = match text {
        "ascii" | "ASCII" => "\\x00-\\x7f",
        "unicode" | "Unicode" => "\\s\\S",
        _ => text,
    };
    let classes = items(text)?;
    let all: CharSet = classes.iter().map(|class| class.characters(&CharSet::all())).collect();
    if all.len() <= MOST_SINGLE_LETTERS {
        return parse_letters(text);
    }
    Ok([all.to_letter()].into_iter().chain(classes.into_iter().flat_map(|c| c.names)).collect())
}

/// The letters and ranges of the text, in order.
fn items(text: &str) -> Result<Vec<Class>, Diagnostic> {
    if let Some(inside) = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')) {
        return class(inside);
    }
    let text = text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(text);
    let items: Vec<_> = text.split([',', ' ']).filter(|item| !item.is_empty()).collect();
    if items.len() < 2 || text.contains('\\') || has_separators_as_letters(text, &items) {
        return class(text);
    }
    let is_class = |item: &str| {
        let is_range = item.split('-').all(|end| single(end).is_some());
        item.len() > 2 && (item.starts_with('<') || is_range || count_ranges(item) > Some(0))
    };
    let mut parts = Vec::new();
    for item in items {
        if is_class(item) {
            parts.extend(class(item)?);
        } else {
            parts.push(Class::named(item.into()));
        }
    }
    Ok(parts)
}

fn class(text: &str) -> Result<Vec<Class>, Diagnostic> {
    let (parts, end) = Class::members(text, 0, 0, Flavor::Extended)?;
    if end < text.len() {
        let error = Diagnostic::new("the letter `]` is written `\\]`");
        return Err(error.at(Span::new(end, end + 1), ""));
    }
    Ok(parts)
}

/// The number of ranges in `item`, if it has nothing but ranges and punctuation. A name such as
/// `log-in` has other letters too.
fn count_ranges(item: &str) -> Option<usize> {
    let chars: Vec<char> = item.chars().collect();
    let (mut rest, mut ranges) = (&chars[..], 0);
    loop {
        rest = match rest {
            [] => return Some(ranges),
            [low, '-', high, rest @ ..] if low.is_alphanumeric() && low < high => {
                ranges += 1;
                rest
            }
            [c, rest @ ..] if !c.is_alphanumeric() => rest,
            _ => return None,
        };
    }
}

/// Whether `text` is the inside of a class, as `a-z .,` is, and not a list, as `a-z, 0-9` is.
fn has_separators_as_letters(text: &str, items: &[&str]) -> bool {
    let ranges: Option<Vec<_>> = items.iter().map(|item| count_ranges(item)).collect();
    let Some(ranges) = ranges.filter(|ranges| ranges.iter().any(|&count| count > 0)) else {
        return false;
    };
    let is_stray =
        text.starts_with([',', ' ']) || text.ends_with([',', ' ']) || text.contains(" ,");
    let has_lone_blank = text.replace(", ", ",").contains(' ');
    is_stray || (has_lone_blank && ranges.iter().any(|&count| count != 1))
}
