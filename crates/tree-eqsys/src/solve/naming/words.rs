//! Which of the input's names are kept, and the words that new names are made of.

use tree_core::Term;

/// The most characters in a new name.
pub(super) const LONGEST: usize = 12;

/// What the input's names belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameStyle {
    /// The states of an automaton, or the nonterminals of a grammar.
    States,
    /// The variables of equations. A person chose them, so `X1` is kept too.
    Variables,
    /// The classes of an e-graph. An id with a digit was made by a program.
    Classes,
}

impl NameStyle {
    /// The name to keep for a name of the input, if that is meaningful as `Forest`, `list2`, a
    /// grammar's `S` or `<e>`, and egglog's `$x` are. Names such as `q`, `q17`, `3`, `state_4` and
    /// `[q1|p2]` only number the states.
    pub fn kept(self, name: &str) -> Option<&str> {
        const GENERIC_WORDS: [&str; 7] = ["state", "st", "class", "eclass", "var", "nt", "id"];
        if self == Self::Classes {
            match name.strip_prefix('$') {
                Some(bound) if !bound.is_empty() => return Some(bound),
                _ if name.contains(char::is_numeric) => return None,
                _ => {}
            }
        }
        let inside = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let name = inside.unwrap_or(name);
        let is_word = |word: &str| {
            word.chars().nth(1).is_some()
                && !GENERIC_WORDS.iter().any(|empty| word.eq_ignore_ascii_case(empty))
        };
        let mut letters = name.trim_end_matches('\'').chars();
        let is_initial = letters
            .next()
            .is_some_and(|c| c.is_alphabetic() && (inside.is_some() || !c.is_lowercase()))
            && letters.all(|c| self == Self::Variables && (c.is_numeric() || c == '_'));
        (is_initial || name.split(|c: char| !c.is_alphabetic()).any(is_word)).then_some(name)
    }
}

/// A symbol with a capital, if it is a word of several letters: `Red` for `red`, `StrLen` for
/// `str.len` and `Nil` for `NIL`.
pub(super) fn of_symbol(symbol: &str) -> Option<String> {
    let is_word = symbol.chars().all(|c| c.is_alphabetic() || "_-.".contains(c))
        && symbol.starts_with(char::is_alphabetic)
        && symbol.chars().filter(|c| c.is_alphabetic()).count() > 1;
    is_word.then(|| symbol.split(['_', '-', '.']).map(capitalized).collect())
}

/// At most `most` letters of a capitalised word. Where it is made of several, whole ones are kept.
/// Otherwise it is abbreviated before a vowel, as `Multiplication` is to `Mult`.
pub(super) fn shortened(word: &str, most: usize) -> String {
    const SHORTEST_ABBREVIATION: usize = 4;
    let letters: Vec<char> = word.chars().collect();
    if letters.len() <= most {
        return word.to_owned();
    }
    let starts_word = |&at: &usize| letters[at].is_uppercase() && letters[at - 1].is_lowercase();
    let is_vowel = |at: usize| "aeiou".contains(letters[at]);
    let abbreviated =
        || (SHORTEST_ABBREVIATION..=most).find(|&at| is_vowel(at) && !is_vowel(at - 1));
    letters[..(2..=most).rfind(starts_word).or_else(abbreviated).unwrap_or(most)].iter().collect()
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    let name = if word.contains(char::is_lowercase) {
        first.chain(letters).collect::<String>()
    } else {
        first.chain(letters.flat_map(char::to_lowercase)).collect()
    };
    // Changing the case can add a combining mark, which would need quotes.
    name.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// A term as a name, if that is short and can be read: `Pow_x_2` for `(pow x 2)`, `X` for `x` and
/// `Zero` for `0`.
pub(super) fn of_term(term: &Term) -> Option<String> {
    const DIGITS: [&str; 10] =
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    let parts = term.preorder().iter().map(|symbol| part(symbol.name()));
    let mut parts = parts.collect::<Option<Vec<_>>>()?;
    let is_glued = |parts: &[String]| {
        parts[0].starts_with(char::is_numeric)
            || parts.windows(2).any(|two| {
                two[0].ends_with(char::is_numeric) && two[1].starts_with(char::is_numeric)
            })
    };
    if is_glued(&parts) {
        for part in parts.iter_mut().filter(|part| part.len() == 1) {
            if let Ok(digit) = part.parse::<usize>() {
                *part = DIGITS[digit].to_owned();
            }
        }
    }
    match &parts[..] {
        [number] if number.chars().all(char::is_numeric) => parts.insert(0, "num".to_owned()),
        // `X1` would look like the symbol `x1`, or like a numbered name.
        [leaf] if leaf.contains(char::is_numeric) && !term.root().name().starts_with('-') => {
            return None;
        }
        _ => {}
    }
    // `Not_or_a_b` would read as a choice between two things.
    if is_glued(&parts) || parts[1..].iter().any(|part| part == "or") {
        return None;
    }
    parts[0] = capitalized(&parts[0]);
    Some(parts.join("_")).filter(|name| name.chars().count() <= LONGEST)
}

/// A symbol as letters and digits, if that does not change what it says.
fn part(symbol: &str) -> Option<String> {
    const SIGNS: [(&str, &str); 18] = [
        ("+", "add"),
        ("-", "sub"),
        ("*", "mul"),
        ("/", "div"),
        ("%", "mod"),
        ("^", "pow"),
        ("=", "eq"),
        ("==", "eq"),
        ("!=", "ne"),
        ("<", "lt"),
        ("<=", "le"),
        (">", "gt"),
        (">=", "ge"),
        ("<<", "shl"),
        (">>", "shr"),
        ("&&", "and"),
        ("||", "or"),
        ("!", "not"),
    ];
    if let Some((_, word)) = SIGNS.iter().find(|(sign, _)| *sign == symbol) {
        return Some((*word).to_owned());
    }
    let is_plain = |text: &str| !text.is_empty() && text.chars().all(char::is_alphanumeric);
    let symbol = symbol.trim_matches('"');
    match symbol.strip_prefix('-') {
        Some(number) if number.parse::<u64>().is_ok() => Some(format!("neg{number}")),
        _ if is_plain(symbol) => Some(symbol.to_owned()),
        _ => of_symbol(symbol),
    }
}
