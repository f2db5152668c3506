//! Which parts of a tree expression a step has changed. Each is a whole subexpression.

use std::collections::HashSet;
use std::ops::Range;

use super::formula::{Mark, Token};

/// A mark for each of `length` tokens, with `Mark::New` on those in `ranges`.
fn marks(length: usize, ranges: Vec<Range<usize>>) -> Vec<Mark> {
    let mut marks = vec![Mark::None; length];
    for range in ranges {
        marks[range].fill(Mark::New);
    }
    marks
}

/// Follows `old` through the start of `new`, where each `variable` has become `by`, perhaps in
/// brackets. Gives the places of `by`, and the length of what was followed.
fn replacements<'a>(
    old: &[Token<'a>],
    new: &[Token<'a>],
    variable: &'a str,
    by: &[Token<'a>],
) -> Option<(Vec<Range<usize>>, usize)> {
    let (mut places, mut at) = (Vec::new(), 0);
    for token in old {
        let rest = &new[at..];
        if *token != Token::Variable(variable) {
            rest.first().filter(|&first| first == token)?;
            at += 1;
            continue;
        }
        let is_bracketed = rest.first() == Some(&Token::Open)
            && rest[1..].starts_with(by)
            && rest.get(1 + by.len()) == Some(&Token::Close);
        if !is_bracketed && !rest.starts_with(by) {
            return None;
        }
        let end = at + by.len() + if is_bracketed { 2 } else { 0 };
        places.push(at..end);
        at = end;
    }
    Some((places, at))
}

/// Marks each copy of `by` that stands where `variable` stood.
pub(super) fn substituted<'a>(
    old: &[Token<'a>],
    new: &[Token<'a>],
    variable: &'a str,
    by: &[Token<'a>],
) -> Vec<Mark> {
    match replacements(old, new, variable, by) {
        Some((places, length)) if length == new.len() => marks(new.len(), places),
        _ => rewritten(old, new),
    }
}

/// Marks each `constant` that stands where `variable` stood, and its definition at the end.
pub(super) fn bound<'a>(
    old: &[Token<'a>],
    new: &[Token<'a>],
    variable: &'a str,
    constant: &'a str,
) -> Vec<Mark> {
    for brackets in [0, 1] {
        let inside = new.get(brackets..).unwrap_or_default();
        if let Some((places, length)) =
            replacements(old, inside, variable, &[Token::Placeholder(constant)])
            && let product = length + 2 * brackets
            && new.get(product) == Some(&Token::Product(constant))
        {
            let places =
                places.into_iter().map(|place| place.start + brackets..place.end + brackets);
            let mut places: Vec<_> = places.collect();
            places.push(product + 1..new.len());
            return marks(new.len(), places);
        }
    }
    rewritten(old, new)
}

/// The places of the summands and arguments in `tokens[within]` that no bracket encloses.
pub(super) fn parts(tokens: &[Token<'_>], within: Range<usize>) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), within.start, 0);
    for at in within.clone() {
        match tokens[at] {
            Token::Open => depth += 1,
            Token::Close => depth -= 1,
            Token::Plus | Token::Comma if depth == 0 => {
                parts.push(start..at);
                start = at + 1;
            }
            _ => {}
        }
    }
    parts.push(start..within.end);
    parts
}

/// The inside of each pair of brackets that opens within the first `front` tokens and closes within
/// the last `back`, as the numbers of tokens before and after it.
fn enclosing(tokens: &[Token<'_>], front: usize, back: usize) -> HashSet<(usize, usize)> {
    let (mut pairs, mut open) = (HashSet::from([(0, 0)]), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        if *token == Token::Open {
            open.push(at + 1);
        } else if *token == Token::Close
            && let Some(before) = open.pop()
            && before <= front
            && tokens.len() - at <= back
        {
            pairs.insert((before, tokens.len() - at));
        }
    }
    pairs
}

/// Marks the new summands and arguments inside the innermost brackets that hold every difference.
pub(super) fn rewritten<'a>(old: &[Token<'a>], new: &[Token<'a>]) -> Vec<Mark> {
    let front = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let ends = old[front..].iter().rev().zip(new[front..].iter().rev());
    let back = ends.take_while(|(a, b)| a == b).count();
    let shared = &enclosing(old, front, back) & &enclosing(new, front, back);
    let (before, after) = shared.into_iter().max().unwrap_or_default();

    let kept = parts(old, before..old.len() - after).into_iter().map(|part| &old[part]);
    let kept: HashSet<&[Token<'a>]> = kept.collect();
    let mut changed: Vec<Range<usize>> = Vec::new();
    for part in parts(new, before..new.len() - after) {
        match changed.last_mut() {
            _ if kept.contains(&new[part.clone()]) => {}
            Some(last) if last.end + 1 == part.start && new[last.end] == Token::Plus => {
                last.end = part.end;
            }
            _ => changed.push(part),
        }
    }
    marks(new.len(), changed)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One token a character: a capital is a variable, and `.` is the product on `x`.
    fn tokens(text: &str) -> Vec<Token<'_>> {
        let token = |at: usize| match &text[at..=at] {
            "(" => Token::Open,
            ")" => Token::Close,
            "," => Token::Comma,
            "+" => Token::Plus,
            "." => Token::Product("x"),
            "x" => Token::Placeholder("x"),
            name if name == name.to_uppercase() => Token::Variable(name),
            name => Token::Symbol(name),
        };
        (0..text.len()).map(token).collect()
    }

    /// `text` with each marked run in square brackets.
    fn shown(text: &str, marks: &[Mark]) -> String {
        let marked = text.chars().zip(marks).map(|(c, &mark)| match mark {
            Mark::None => c.to_string(),
            _ => format!("[{c}]"),
        });
        marked.collect::<String>().replace("][", "")
    }

    #[test]
    fn a_substitution_marks_each_copy() {
        for (old, new, expected) in [
            ("f(X,a)+X", "f(a+h(a),a)+a+h(a)", "f([a+h(a)],a)+[a+h(a)]"),
            ("h(x).X", "h(x).(a+h(a))", "h(x).[(a+h(a))]"),
        ] {
            let marks = substituted(&tokens(old), &tokens(new), "X", &tokens("a+h(a)"));
            assert_eq!(shown(new, &marks), expected);
        }
    }

    #[test]
    fn a_binding_marks_the_constant_and_its_definition() {
        let new = "(f(x,b)+x).h(a)";
        let marks = bound(&tokens("f(X,b)+X"), &tokens(new), "X", "x");
        assert_eq!(shown(new, &marks), "(f([x],b)+[x]).[h(a)]");
    }

    #[test]
    fn any_other_step_marks_whole_summands_or_arguments() {
        for (old, new, expected) in [
            ("f(X,X)+b", "f(x,x).X+b", "[f(x,x).X]+b"),
            ("g(a,f(b)+f(c))", "g(a,f(b+c))", "g(a,[f(b+c)])"),
            ("f(a)+f(b)", "f(c)+f(d)", "[f(c)+f(d)]"),
            ("a+b", "b+a", "b+a"),
        ] {
            assert_eq!(shown(new, &rewritten(&tokens(old), &tokens(new))), expected);
        }
    }
}
