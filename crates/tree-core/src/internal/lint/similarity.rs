//! Heuristics for names: which are typos of others, and which contain syntax by mistake.

use super::report::no_effect;
use crate::internal::Excerpt;
use crate::{Diagnostic, DiagnosticKind, Span};

/// Nobody types a longer name by hand, and comparing two takes the product of their lengths.
pub(super) const LONGEST_TYPED: usize = 64;

/// The error for asking for `name`, which is none of `names`. It offers the nearest of them.
pub fn unknown_name<'a>(
    what: &str,
    name: &str,
    names: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let cut = |name: &str| name[..name.floor_char_boundary(LONGEST_TYPED)].to_lowercase();
    let (wanted, message) = (cut(name), format!("there is no {what} {}", Excerpt(name)));
    let error = Diagnostic::new(message).with_kind(DiagnosticKind::UnknownName);
    match names.min_by_key(|other| strsim::osa_distance(&wanted, &cut(other))) {
        Some(nearest) => error.with_help(format!("the nearest name is {}", Excerpt(nearest))),
        None => error,
    }
}

/// The warning for a `word` that is ignored, if it is nearly one of the `keywords`.
pub fn misspelled_keyword(word: &str, span: Span, keywords: &[&str]) -> Option<Diagnostic> {
    if keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(word)) {
        return None;
    }
    let meant = keywords.iter().find(|keyword| is_near(word, keyword))?;
    let warning = no_effect(format!("{} is not known, and is ignored", Excerpt(word)));
    Some(warning.at(span, "").with_help(format!("did you mean `{meant}`?")))
}

/// `name` without the brackets and punctuation around it.
fn without_punctuation(name: &str) -> &str {
    name.trim_matches(|c| "{}[]<>\"',;.:!".contains(c))
}

pub(super) fn equal_ignoring_case(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// The edit distance from a name that is known to be wrong to `other`, if it is small enough to
/// suggest `other`.
pub(super) fn distance(wrong: &str, other: &str) -> Option<usize> {
    let (wrong, other) = (without_punctuation(wrong), without_punctuation(other));
    let most = 1 + usize::from(wrong.len() > 5);
    if wrong.len() > LONGEST_TYPED || wrong.len().abs_diff(other.len()) > most {
        return None;
    }
    let distance = strsim::osa_distance(&wrong.to_lowercase(), &other.to_lowercase());
    (distance <= most && distance < wrong.len().max(other.len())).then_some(distance)
}

/// Whether a name that is known to be wrong is near enough to `other` to suggest it.
pub fn is_near(wrong: &str, other: &str) -> bool {
    distance(wrong, other).is_some()
}

/// Whether `name`, which is valid as it stands, is probably a typo of `defined`. This is stricter
/// than [`is_near`]: short names and numbers are all close to each other, so they do not count.
pub fn is_typo(name: &str, defined: &str) -> bool {
    if name.len() > LONGEST_TYPED || name.len().abs_diff(defined.len()) > 2 {
        return false;
    }
    let (inner, other) = (without_punctuation(name), without_punctuation(defined));
    let (Some(first), Some(other_first)) = (inner.chars().next(), other.chars().next()) else {
        return false;
    };
    if !first.is_alphabetic() || !first.to_lowercase().eq(other_first.to_lowercase()) {
        return false;
    }
    let shortest = inner.len().min(other.len());
    inner == other
        || (inner.len() > first.len_utf8() && equal_ignoring_case(inner, other))
        || (first == other_first
            && shortest >= if first.is_uppercase() { 3 } else { 4 }
            && strsim::osa_distance(inner, other) == 1)
}

/// `E` for `E12`: what numbered names have in common.
pub fn stem(name: &str) -> Option<&str> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.len() < name.len() && stem.starts_with(char::is_alphabetic)).then_some(stem)
}

/// Whether `name` is one capital, perhaps with digits or primes.
pub(super) fn is_capital(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(char::is_uppercase) && chars.all(|c| c.is_ascii_digit() || c == '\'')
}

/// Whether a bar stands between two words of `name`, outside any brackets: `nil|cons`.
pub(super) fn hidden_bar(name: &str) -> bool {
    !name.contains(['[', '<', '{'])
        && name.split_once('|').is_some_and(|(left, right)| {
            left.ends_with(char::is_alphanumeric) && right.starts_with(char::is_alphanumeric)
        })
}

/// The first operand, if `name` looks like an infix expression over `defined` names: `e+e`,
/// `[a|b]`.
pub(super) fn hidden_operand(name: &str, defined: impl Fn(&str) -> bool) -> Option<&str> {
    let is_operator = |c: char| {
        (c.is_ascii_punctuation() && !matches!(c, '_' | '\'')) || "（）｜＋，·".contains(c)
    };
    // In `f[q]`, only the part in the brackets is an operand.
    let inside = name.find(['[', '{', '（']).map_or(name, |at| &name[at..]);
    let mut operands = inside.split(is_operator).filter(|operand| !operand.is_empty());
    let first = operands.clone().next().filter(|first| first.len() < name.len())?;
    operands
        .all(|operand| operand.contains(char::is_alphabetic) && defined(operand))
        .then_some(first)
}

/// Splits a name such as `aX` into letters and a `defined` name, as an equation for words would.
pub(super) fn hidden_word(name: &str, defined: impl Fn(&str) -> bool) -> Option<(&str, &str)> {
    /// More letters in front of a capital make an ordinary name, such as `emptyL`.
    const MOST_LETTERS: usize = 3;
    let is_letter = |&(_, c): &(usize, char)| c.is_lowercase() || c.is_ascii_digit();
    let ends = name.char_indices().take(MOST_LETTERS).take_while(is_letter);
    ends.map(|(at, c)| name.split_at(at + c.len_utf8())).find(|&(letters, rest)| {
        let is_marked = rest.starts_with(char::is_uppercase) || stem(rest).is_some();
        (is_capital(rest) || (letters.len() == 1 && is_marked)) && defined(rest)
    })
}
