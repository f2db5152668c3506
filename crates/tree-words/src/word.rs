//! Single words and letters, as text.

use std::fmt::{self, Display, Write};

use tree_core::{Alphabet, Diagnostic, Rank, Span, Symbol, Term};

use crate::CharSet;
use crate::classes::class_of;

/// The leaf that ends every word. A letter may have the same name, since it has another rank.
pub const END: &str = "nil";

/// The signs that people write for the empty word.
pub(crate) const EPSILONS: [char; 3] = ['ε', 'ϵ', 'λ'];

/// The signs of textbooks that are letters where the alphabet has them, or is not known.
pub(crate) const SIGNS: [char; 11] = ['Σ', '∑', 'ɛ', 'Λ', 'φ', 'ϕ', 'Φ', '⋅', '∘', '•', '⁺'];

/// The letters of an alphabet, which are its symbols of rank 1, in order.
pub fn letters(alphabet: &Alphabet) -> Vec<String> {
    let unary = alphabet.iter().filter(|(_, symbol)| symbol.rank() == Rank(1));
    unary.map(|(_, symbol)| symbol.name().to_owned()).collect()
}

/// The character of a letter that has exactly one.
pub(crate) fn single(letter: &str) -> Option<char> {
    let mut chars = letter.chars();
    chars.next().filter(|_| chars.next().is_none())
}

/// Writes `c`, after a backslash if it `is_special`. A line break is written as `\n` or `\r`.
pub(crate) fn write_escaped(f: &mut dyn Write, c: char, is_special: bool) -> fmt::Result {
    match c {
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        _ if is_special || c == '\\' => write!(f, "\\{c}"),
        _ => f.write_char(c),
    }
}

/// The character that `c` stands for after a backslash.
pub(crate) fn unescaped(c: char) -> char {
    match c {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        _ => c,
    }
}

/// Writes a letter as `<name>`.
pub(crate) fn write_name(f: &mut dyn Write, name: &str) -> fmt::Result {
    f.write_char('<')?;
    name.chars().try_for_each(|c| write_escaped(f, c, c == '>'))?;
    f.write_char('>')
}

/// The name with which `text` starts, just after a `<`, and its length in bytes with the `>`.
pub(crate) fn read_name(text: &str) -> Option<(String, usize)> {
    let (mut name, mut chars) = (String::new(), text.char_indices());
    loop {
        match chars.next()? {
            (at, '>') => return Some((name, at + 1)),
            (_, '\\') => name.push(unescaped(chars.next()?.1)),
            (_, c) => name.push(c),
        }
    }
}

/// The error for a `<` at `at` that [`read_name`] finds no end for.
pub(crate) fn unclosed_name(at: usize) -> Diagnostic {
    Diagnostic::new("this `<` is never closed")
        .at(Span::new(at, at + 1), "")
        .with_help("`<name>` is one letter; the letter `<` is written `\\<`")
}

/// Displays a tree as a word: `a(b(nil))` as `ab`, `go(nil)` as `<go>`, and `nil` as `ε`.
///
/// It is `None` unless the tree is unary and its leaf is [`END`].
pub fn display_word(tree: &Term) -> Option<impl Display> {
    let (leaf, word) = tree.preorder().split_last()?;
    let is_word = leaf.name() == END && word.iter().all(|symbol| symbol.rank() == Rank(1));
    is_word.then_some(fmt::from_fn(move |f| {
        if word.is_empty() {
            return f.write_char('ε');
        }
        word.iter().enumerate().try_for_each(|(at, letter)| match single(letter.name()) {
            // A blank at either end would be invisible, so there it is written `< >`.
            Some(c) if !c.is_whitespace() || (0 < at && at + 1 < word.len()) => {
                write_escaped(f, c, c == '<' || EPSILONS.contains(&c))
            }
            _ => write_name(f, letter.name()),
        })
    }))
}

/// Reads a word, as [`display_word`] writes it. No text at all, `λ` and `()` are the empty word too.
///
/// `alphabet` is that of the language in question, and may be empty. If it has letters of several
/// characters, they may also be separated by blanks or commas: `5c gum` for `<5c><gum>`.
///
/// # Errors
///
/// If a `<` is not closed, or the text ends in a backslash.
pub fn parse_word(text: &str, alphabet: &Alphabet) -> Result<Term, Diagnostic> {
    let classes: CharSet = alphabet.iter().filter_map(|(_, symbol)| class_of(symbol)).collect();
    let has = |name: &str| {
        alphabet.find(name, Rank(1)).is_some() || single(name).is_some_and(|c| classes.contains(c))
    };
    let is_letter = |c: char| has(c.encode_utf8(&mut [0; 4]));
    let listed = || text.split([' ', ',']).filter(|name| !name.is_empty());
    let is_name =
        |f: &Symbol| f.rank() == Rank(1) && single(f.name()).is_none() && class_of(f).is_none();
    let has_names = alphabet.iter().any(|(_, symbol)| is_name(symbol));
    let mut word = Vec::new();
    let mut push = |name: &str| word.push(Symbol::new(name, Rank(1)));
    if has_names && !text.chars().all(is_letter) && listed().all(has) {
        listed().for_each(push);
    } else if text != "()" || text.chars().all(is_letter) {
        let mut rest = text;
        while let Some(mut c) = rest.chars().next() {
            let at = text.len() - rest.len();
            rest = &rest[c.len_utf8()..];
            match c {
                '<' if rest.contains('>') || !is_letter(c) => {
                    let (name, len) = read_name(rest).ok_or_else(|| unclosed_name(at))?;
                    push(&name);
                    rest = &rest[len..];
                    continue;
                }
                '\\' => {
                    let escaped = rest.chars().next().ok_or_else(|| dangling_backslash(at))?;
                    rest = &rest[escaped.len_utf8()..];
                    c = unescaped(escaped);
                }
                ' ' if has_names && !is_letter(c) => continue,
                _ if c == 'ε' || (EPSILONS.contains(&c) && !is_letter(c)) => continue,
                _ => {}
            }
            push(c.encode_utf8(&mut [0; 4]));
        }
    }
    word.push(Symbol::constant(END));
    Ok(Term::from_preorder(word).expect("unary symbols and a leaf make a tree"))
}

/// The error for a backslash at `at` with nothing after it.
pub(crate) fn dangling_backslash(at: usize) -> Diagnostic {
    Diagnostic::new("nothing follows this backslash")
        .at(Span::new(at, at + 1), "")
        .with_help("the letter `\\` is written `\\\\`")
}
