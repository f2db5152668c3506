//! Writes the tokens of a regular expression as text or as LaTeX.

use std::fmt::{self, Display, Write};

use smallvec::{SmallVec, smallvec};
use tree_expr::internal::{MathName, TextName};

use super::spelling::{write_char, write_class};
use super::tokens::{LARGEST_UNION, Piece, Syntax};
use crate::word::{EPSILONS, SIGNS, single, write_escaped, write_name};

/// `pieces` with each set that the textbook syntax does not write as a class replaced by a union.
/// Its characters are sets of one.
fn spelled_out<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    syntax: Syntax,
) -> impl Iterator<Item = Piece<'a>> {
    pieces.flat_map(move |piece| -> SmallVec<[Piece<'a>; 1]> {
        match piece {
            Piece::Set(set) if syntax == Syntax::Textbook && set.len() <= LARGEST_UNION => {
                set.chars().flat_map(|c| [Piece::Union, Piece::Set(c.into())]).skip(1).collect()
            }
            Piece::Class(class) => smallvec![Piece::Set(class.iter().map(|&c| c..=c).collect())],
            _ => smallvec![piece],
        }
    })
}

/// The character that a piece stands for, if it is exactly one.
fn character(piece: &Piece<'_>) -> Option<char> {
    match piece {
        Piece::Letter(name) => single(name),
        Piece::Set(set) if set.len() == 1 => set.chars().next(),
        _ => None,
    }
}

/// `2`, `2,` or `2,5`.
fn bounds(min: u32, max: Option<u32>) -> impl Display {
    fmt::from_fn(move |f| match max {
        Some(max) if max == min => write!(f, "{min}"),
        Some(max) => write!(f, "{min},{max}"),
        None => write!(f, "{min},"),
    })
}

/// Writes pieces as text. `union` is the union operator, with any spaces around it.
pub(crate) fn text<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    syntax: Syntax,
    union: &str,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let is_textbook = syntax == Syntax::Textbook;
    let (mut pieces, mut previous) = (spelled_out(pieces, syntax).peekable(), None);
    while let Some(piece) = pieces.next() {
        match (&piece, character(&piece)) {
            // Between two operands it would look like a union.
            (_, Some('U'))
                if is_textbook && !matches!(previous, None | Some(Piece::Union | Piece::Open)) =>
            {
                f.write_str("\\U")
            }
            (_, Some(c)) if is_textbook => write_escaped(f, c, is_textbook_sign(c)),
            (_, Some(c)) if needs_class(c, syntax, previous.as_ref(), pieces.peek()) => {
                write!(f, "[{c}]")
            }
            (_, Some(c)) => write_char(f, c, "()[]{}|*+?.^$".contains(c)),
            (Piece::Letter(name), _) => write_name(f, name),
            (Piece::Variable(name), _) => {
                let is_apart = matches!(previous, None | Some(Piece::Union | Piece::Open))
                    || name.starts_with(char::is_uppercase);
                write!(f, "{}{name}", if is_apart { "" } else { " " })
            }
            (Piece::Epsilon, _) => f.write_str(if is_textbook { "ε" } else { "()" }),
            (Piece::Empty, _) => f.write_str(match syntax {
                Syntax::Regex => "[]",
                Syntax::Textbook => "∅",
                Syntax::Re => "[^\\s\\S]",
            }),
            (Piece::Open, _) => f.write_char('('),
            (Piece::Close, _) => f.write_char(')'),
            (Piece::Union, _) => f.write_str(union),
            (Piece::Star, _) => f.write_char('*'),
            (Piece::Plus, _) => f.write_char('+'),
            (Piece::Optional, _) => f.write_char('?'),
            (&Piece::Count(min, max), _) => write!(f, "{{{}}}", bounds(min, max)),
            (Piece::Set(set), _) if is_textbook => set.fmt(f),
            (Piece::Set(set), _) => write_class(f, set),
            (Piece::Class(_), _) => unreachable!("a class was made a set"),
        }?;
        previous = Some(piece);
    }
    Ok(())
}

/// Whether the textbook syntax gives `c` a meaning, or would warn of it.
fn is_textbook_sign(c: char) -> bool {
    c.is_whitespace()
        || EPSILONS.contains(&c)
        || SIGNS.contains(&c)
        || "()+|∪*∗∅øØ!·<>?[{.^=→²³\u{feff}".contains(c)
}

/// Whether a letter is written as a class of one, which every tool reads as that letter.
///
/// A blank at either end could be trimmed, and one beside `|` or after `+` looks like layout.
/// `grep` takes `\<` and `\>` for word boundaries, and a leading `-` for an option. In
/// [`Syntax::Regex`], `<` starts a name, and `ε` gets a warning.
fn needs_class(c: char, syntax: Syntax, before: Option<&Piece>, after: Option<&Piece>) -> bool {
    if c == ' ' {
        return matches!(before, None | Some(Piece::Union | Piece::Plus | Piece::Letter("+")))
            || matches!(after, None | Some(Piece::Union));
    }
    syntax == Syntax::Regex
        && ("<>∅".contains(c) || EPSILONS.contains(&c) || (before.is_none() && c == '-'))
}

/// Writes pieces for LaTeX's math mode.
pub(crate) fn latex<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    syntax: Syntax,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    /// TeX breaks a formula only at `+` and where it is told, and reads lines of a bounded length.
    const PIECES_PER_BREAK: usize = 8;
    let mut unbroken = 0;
    for piece in spelled_out(pieces, syntax) {
        unbroken += match &piece {
            Piece::Letter(name) => name.len(),
            Piece::Set(set) if set.len() > 1 => PIECES_PER_BREAK / 2,
            _ => 1,
        };
        let is_sign = matches!(
            piece,
            Piece::Star | Piece::Plus | Piece::Optional | Piece::Count(..) | Piece::Union
        );
        if unbroken > PIECES_PER_BREAK && !is_sign {
            f.write_str("\\allowbreak\n")?;
            unbroken = 0;
        }
        if let Some(c) = character(&piece) {
            if c.is_ascii_alphanumeric() {
                f.write_char(c)?;
            } else {
                write!(f, "\\texttt{{{}}}", TextName(&c.to_string()))?;
            }
            continue;
        }
        match piece {
            Piece::Letter(name) => write!(f, "\\langle\\texttt{{{}}}\\rangle ", TextName(name)),
            Piece::Variable(name) => write!(f, "\\,{}", MathName::Symbol(name)),
            Piece::Epsilon => f.write_str("\\varepsilon "),
            Piece::Empty => f.write_str("\\emptyset "),
            Piece::Open => f.write_char('('),
            Piece::Close => f.write_char(')'),
            Piece::Union => f.write_str(if syntax == Syntax::Textbook { " + " } else { " \\mid " }),
            Piece::Star => f.write_str("^{*}"),
            Piece::Plus => f.write_str("^{+}"),
            Piece::Optional => f.write_str("^{?}"),
            Piece::Count(min, max) if max == Some(min) => write!(f, "^{{{min}}}"),
            Piece::Count(min, max) => write!(f, "^{{\\{{{}\\}}}}", bounds(min, max)),
            Piece::Set(set) => latex_class(&set.to_string(), f),
            Piece::Class(_) => unreachable!("a class was made a set"),
        }?;
    }
    Ok(())
}

/// Writes the text of a class in typewriter type, in parts between which a line may break.
fn latex_class(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    const CHARACTERS_PER_BREAK: usize = 24;
    for (at, part) in Vec::from_iter(text.chars()).chunks(CHARACTERS_PER_BREAK).enumerate() {
        let gap = if at == 0 { "" } else { "\\allowbreak\n" };
        write!(f, "{gap}\\texttt{{{}}}", TextName(&String::from_iter(part)))?;
    }
    Ok(())
}
