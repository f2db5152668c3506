//! Letters in a form that any attribute or comment can hold.
//!
//! The labels of JFLAP and DOT cannot spell every letter, and neither format has an alphabet. So
//! kleene writes such letters a second time, where other programs ignore them. A list has blanks
//! between its letters. Apart from `_`, a character that is no letter or digit is `%`, its code in
//! hexadecimal, and `;`.

use std::fmt::Write;

/// The letter whose name has no characters.
const NAMELESS: &str = "%;";
/// The empty word, in the list of an arrow.
const EMPTY_WORD: &str = "()";

/// The list of these letters. `None` is the empty word.
pub(crate) fn encode<'a>(letters: impl IntoIterator<Item = Option<&'a str>>) -> String {
    let mut list = String::new();
    for letter in letters {
        if !list.is_empty() {
            list.push(' ');
        }
        match letter {
            None => list += EMPTY_WORD,
            Some("") => list += NAMELESS,
            Some(letter) => {
                for c in letter.chars() {
                    if c.is_alphanumeric() || c == '_' {
                        list.push(c);
                    } else {
                        write!(list, "%{:x};", u32::from(c)).expect("a string takes any text");
                    }
                }
            }
        }
    }
    list
}

/// The letters of a list. A `%` that starts no code stands for itself.
pub(crate) fn decode(list: &str) -> Vec<Option<String>> {
    let letter = |item: &str| match item {
        EMPTY_WORD => None,
        NAMELESS => Some(String::new()),
        _ => Some(replace_codes(item, '%', |code| {
            u32::from_str_radix(code, 16).ok().and_then(char::from_u32)
        })),
    };
    list.split_whitespace().map(letter).collect()
}

/// `text`, with each code between `open` and `;` that has a `meaning` replaced by it.
pub(crate) fn replace_codes(
    text: &str,
    open: char,
    meaning: impl Fn(&str) -> Option<char>,
) -> String {
    let mut pieces = text.split(open);
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let known = piece.split_once(';').and_then(|(code, rest)| Some((meaning(code)?, rest)));
        let (c, rest) = known.unwrap_or((open, piece));
        result.push(c);
        result += rest;
    }
    result
}

/// A name as one line of visible text.
pub(crate) fn visible(name: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    name.chars()
        .map(|c| if is_hidden(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}
