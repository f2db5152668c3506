//! Reads the labels that people write on arrows. No program defines them, so wherever one can be
//! meant in two ways, a note says how it was read.

use std::ops::RangeInclusive;

use tree_core::internal::Excerpt;
use tree_core::internal::lint::note;
use tree_core::{Diagnostic, Span};

use super::graph::Attributes;
use super::lexer::Kind;
use crate::exact::replace_codes;
use crate::read::builder::{NfaBuilder, advise_whole_labels};
use crate::word::single;

/// One of the choices of a label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    EmptyWord,
    Letter(String),
    /// Each of these characters.
    Characters(RangeInclusive<char>),
    /// Each of these numbers, in decimal.
    Numbers(RangeInclusive<u64>),
    /// Each letter of the diagram, apart from these.
    AllBut(Vec<Choice>),
}

/// What programs and people write for the empty word, and hardly ever for a letter.
const EMPTY_SIGNS: [&str; 9] = ["", "ε", "ϵ", "λ", "ɛ", "𝜀", "<eps>", "<epsilon>", "@epsilon"];
/// What they write for it more often than for a letter.
const EMPTY_NAMES: [&str; 5] = ["eps", "epsilon", "varepsilon", "lambda", "Λ"];

fn is_empty_sign(text: &str) -> bool {
    EMPTY_SIGNS.contains(&text)
}

fn is_empty_name(text: &str) -> bool {
    EMPTY_NAMES.iter().any(|name| name.eq_ignore_ascii_case(text))
}

/// Whether a label with this letter, alone or in a list, reads as that letter and no other way.
pub(crate) fn is_plain(letter: &str) -> bool {
    letter.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !(is_empty_sign(letter) || is_empty_name(letter) || letter.starts_with('Σ'))
}

/// Whether a person who types `name` as a label means something other than one letter.
pub(super) fn has_other_reading(name: &str) -> bool {
    is_empty_sign(name)
        || is_empty_name(name)
        || set(name).is_some()
        || items(name).into_iter().flat_map(alternatives).count() > 1
}

/// A label as Graphviz shows it, with the blanks around it. It is empty if there is none.
pub(super) fn shown_untrimmed(attributes: &Attributes) -> String {
    let Some(label) = &attributes.label else { return String::new() };
    let (mut text, mut rest) = (String::new(), &*label.text);
    while let Some((before, after)) = rest.split_once('\\').filter(|_| label.kind == Kind::Quoted) {
        text += before;
        let mut chars = after.chars();
        match chars.next() {
            // This is for LaTeX, and does not start with a line break.
            Some('l') if after.starts_with("lambda") => text.push('l'),
            Some('n' | 'l' | 'r') => text.push('\n'),
            // The node's own name, which is also what no label means.
            Some('N') => {}
            escaped => text.push(escaped.unwrap_or('\\')),
        }
        rest = chars.as_str();
    }
    replace_codes(&(text + rest), '&', entity)
}

/// A label as Graphviz shows it, without the blanks around it.
pub(super) fn shown(attributes: &Attributes) -> String {
    shown_untrimmed(attributes).trim().to_owned()
}

/// The character of an HTML entity.
pub(super) fn entity(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => number.parse(),
        };
        return code.ok().and_then(char::from_u32);
    }
    Some(match name {
        "epsilon" | "epsi" | "varepsilon" => 'ε',
        "lambda" => 'λ',
        "Lambda" => 'Λ',
        "Sigma" => 'Σ',
        "rarr" => '→',
        "uuml" => 'ü',
        "nbsp" => ' ',
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        _ => return None,
    })
}

/// The parts of `text` between the occurrences of `separator` that are outside brackets.
fn split_outside_brackets(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0usize;
    let separates = |c: char| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == separator && depth == 0
    };
    text.split(separates).map(str::trim).collect()
}

/// The parts of a line such as `(,),,`, in which single characters alternate with `separator`.
fn single_characters<'a>(line: &'a str, separator: &str) -> Option<Vec<&'a str>> {
    let (mut parts, mut rest) = (Vec::new(), line);
    loop {
        let (part, after) = rest.split_at(rest.chars().next()?.len_utf8());
        parts.push(part);
        if after.is_empty() {
            return Some(parts);
        }
        rest = after.strip_prefix(separator)?;
    }
}

/// The character of `'+'`, as the diagrams of lexers write it.
fn quoted(part: &str) -> Option<&str> {
    part.strip_prefix('\'')?.strip_suffix('\'').filter(|inner| single(inner).is_some())
}

/// The parts of a label that are separated by line breaks, or by commas outside brackets.
pub(super) fn items(label: &str) -> Vec<&str> {
    // automata-lib sorts the letters, so a blank comes first.
    if let Some(parts) = single_characters(label, ",").filter(|_| label.starts_with(" ,")) {
        return parts;
    }
    if label.split(", ").all(|part| quoted(part).is_some()) {
        return label.split(", ").collect();
    }
    let mut parts = Vec::new();
    for line in label.lines().map(str::trim) {
        let characters = single_characters(line, ", ").or_else(|| single_characters(line, ","));
        parts.extend(characters.unwrap_or_else(|| split_outside_brackets(line, ',')));
    }
    parts.retain(|part| !part.is_empty());
    // A comma that separates nothing is a letter, or part of one.
    if parts.len() > 1 { parts } else { vec![label.trim()] }
}

/// The parts of `a|b`, `a+b` or `a or b`. A `+` between names, as in `SYN+ACK`, joins them.
fn alternatives(item: &str) -> Vec<&str> {
    if quoted(item).is_some() {
        return vec![item];
    }
    let sums = split_outside_brackets(item, '+');
    if sums.iter().all(|part| single(part).is_some()) {
        return sums;
    }
    let worded = item.split(" or ").map(str::trim).collect();
    [split_outside_brackets(item, '|'), split_outside_brackets(item, '∪'), worded]
        .into_iter()
        .find(|parts| parts.len() > 1 && !parts.contains(&""))
        .unwrap_or_else(|| vec![item])
}

/// The characters from `low` to `high`, if both are digits, or letters of one case.
fn range(low: &str, high: &str) -> Option<Choice> {
    let (low, high) = (single(low.trim())?, single(high.trim())?);
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let is_range = low < high && kinds.iter().any(|is_kind| is_kind(&low) && is_kind(&high));
    is_range.then_some(Choice::Characters(low..=high))
}

/// The members of a class such as `a-z0-9_`.
fn members(class: &str) -> Vec<Choice> {
    let chars: Vec<_> = class.chars().map(String::from).collect();
    let (mut members, mut rest) = (Vec::new(), &chars[..]);
    while let [first, after @ ..] = rest {
        if let [dash, last, later @ ..] = after
            && let Some(range) = range(first, last).filter(|_| dash == "-")
        {
            members.push(range);
            rest = later;
        } else {
            members.push(Choice::Letter(first.clone()));
            rest = after;
        }
    }
    members
}

/// The letters of `0-9`, `a..z`, `a-zA-Z`, `[a-z_]`, `[^a]`, `Σ` or `Σ - {a, b}`.
fn set(text: &str) -> Option<Vec<Choice>> {
    if let Some(rest) = text.strip_prefix('Σ').map(str::trim) {
        let listed = rest.trim_start_matches(['-', '−', '∖', '\\']).trim();
        let names = match listed.strip_prefix('{').and_then(|list| list.strip_suffix('}')) {
            Some(list) => items(list),
            None if rest.is_empty() => Vec::new(),
            None if listed.len() < rest.len() && !listed.is_empty() => vec![listed],
            None => return None,
        };
        let excluded = names.into_iter().map(|name| Choice::Letter(name.to_owned()));
        return Some(vec![Choice::AllBut(excluded.collect())]);
    }
    let class = text.strip_prefix('[').and_then(|class| class.strip_suffix(']'));
    if let Some(excluded) = class.and_then(|class| class.strip_prefix('^')) {
        return (!excluded.is_empty()).then(|| vec![Choice::AllBut(members(excluded))]);
    }
    let inner = class.unwrap_or(text);
    for sign in ["-", "–", "...", "..", "…"] {
        if let Some(range) = inner.split_once(sign).and_then(|(low, high)| range(low, high)) {
            return Some(vec![range]);
        }
    }
    let members = members(inner);
    let ranges = members.iter().filter(|m| matches!(m, Choice::Characters(_))).count();
    (ranges > 0 && (class.is_some() || ranges == members.len())).then_some(members)
}

/// Whether a name looks as if it stood for several letters, a word or a formula.
fn is_doubtful(name: &str) -> bool {
    const CLASSES: [&str; 5] = ["other", "others", "otherwise", "else", "any"];
    let is_bracketed = name.starts_with(['[', '{']) && name.ends_with([']', '}']);
    single(name).is_none()
        && (is_bracketed
            || name.starts_with(['¬', '!', '~'])
            || ["*", "→", "->", "&", "∧", "∨", ".."].iter().any(|sign| name.contains(sign))
            || name.split([' ', ';', ':', '-', '|', '+', '(', ')']).all(|p| p.chars().count() < 2)
            || CLASSES.contains(&name))
}

/// The letter `name`, or the empty word if it is a sign for that.
pub(super) fn whole(name: &str) -> Choice {
    match name {
        _ if is_empty_sign(name) => Choice::EmptyWord,
        // A blank would be invisible on an arrow, so it is drawn as `␣`.
        "␣" => Choice::Letter(" ".to_owned()),
        _ => Choice::Letter(name.to_owned()),
    }
}

/// The note that `text` is read as `meaning`.
pub(super) fn read_as(text: &str, meaning: &str, place: Span) -> Diagnostic {
    let message = format!("the label {} is read as {meaning}", Excerpt(text));
    advise_whole_labels(note(message).at(place, ""))
}

/// The choices of a label, which is at `place`.
pub(super) fn read(label: &str, place: Span, builder: &mut NfaBuilder<'_>) -> Vec<Choice> {
    let parts: Vec<_> = items(label).into_iter().flat_map(alternatives).collect();
    let (mut choices, mut has_set) = (Vec::new(), false);
    for (at, &part) in parts.iter().enumerate() {
        let is_ellipsis = ["...", "..", "…"].contains(&part) && 0 < at && at + 1 < parts.len();
        let between = is_ellipsis.then(|| range(parts[at - 1], parts[at + 1])).flatten();
        // dot2tex takes labels in LaTeX.
        let bare = part.strip_prefix('$').and_then(|p| p.strip_suffix('$')).unwrap_or(part);
        if let Some(set) = between.map(|range| vec![range]).or_else(|| set(part)) {
            has_set |= !matches!(set[..], [Choice::AllBut(_)]);
            choices.extend(set);
        } else if let Some(letter) = quoted(part) {
            builder.warn("quotes", || read_as(part, "the character in the quotes", place));
            choices.push(Choice::Letter(letter.to_owned()));
        } else if is_empty_name(bare.trim_start_matches('\\')) {
            builder.warn("epsilon", || read_as(part, "the empty word", place));
            choices.push(Choice::EmptyWord);
        } else {
            if !part.is_empty() && !is_empty_sign(part) && is_doubtful(part) {
                builder.warn("letter", || one_letter(part, place));
            }
            choices.push(whole(part));
        }
    }
    let text = label.trim();
    if has_set {
        builder.warn("range", || read_as(text, "any one letter of the range", place));
    } else if parts.len() > 1 {
        let count = parts.len();
        builder.warn("choice", || read_as(text, &format!("a choice of {count} letters"), place));
    } else if text.is_empty() && !label.is_empty() {
        builder.warn("blank", || {
            note("this blank label is read as the empty word")
                .at(place, "")
                .with_help("a blank as a letter is written `␣`")
        });
    }
    choices
}

/// The note on a name that may have been meant as more than one letter.
pub(super) fn one_letter(name: &str, place: Span) -> Diagnostic {
    note(format!("the label {} is read as one letter", Excerpt(name)))
        .at(place, "")
        .with_help("a choice is `a, b` or `a-z`, and a word needs an arrow for each letter")
}
