//! Turns a regular expression into tokens, and writes those as text or as LaTeX.

use std::fmt::{self, Write};

use tree_expr::internal::{MathName, TextName};

use super::terms::{EMPTY, EPSILON, Kind, TermId, Terms};
use crate::word::{EPSILONS, single, write_escaped, write_name};

/// A way to write regular expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// As programs take them: `[ab]*a+|()`.
    #[default]
    Regex,
    /// As textbooks write them: `(a+b)*aa*+ε`.
    Textbook,
}

/// A token of a written expression or equation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece<'a> {
    /// A letter, by its name.
    Letter(&'a str),
    /// A variable of an equation.
    Variable(&'a str),
    /// The empty word.
    Epsilon,
    /// The empty language.
    Empty,
    /// `(`.
    Open,
    /// `)`.
    Close,
    /// The operator between two branches of a union.
    Union,
    /// `*`.
    Star,
    /// `+` as a repeat. Only [`Syntax::Regex`] has it.
    Plus,
    /// `?`. Only [`Syntax::Regex`] has it.
    Optional,
    /// One of these letters, which are sorted. Only [`Syntax::Regex`] has it.
    Class(Vec<char>),
}

/// The position of a term, from the one that binds least tightly to the one that binds most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Branch,
    Factor,
    Repeated,
}

enum Task<'a> {
    Piece(Piece<'a>),
    Term(TermId, Place),
}

/// Turns terms into tokens.
#[derive(Clone, Copy)]
pub(crate) struct Writer<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) letters: &'a [String],
    pub(crate) syntax: Syntax,
}

impl<'a> Writer<'a> {
    pub(crate) fn pieces(self, term: TermId, place: Place) -> impl Iterator<Item = Piece<'a>> {
        let mut stack = vec![Task::Term(term, place)];
        std::iter::from_fn(move || {
            loop {
                let (term, place) = match stack.pop()? {
                    Task::Piece(piece) => return Some(piece),
                    Task::Term(term, place) => (term, place),
                };
                let start = stack.len();
                if place > self.expand(term, &mut stack) {
                    stack.insert(start, Task::Piece(Piece::Open));
                    stack.push(Task::Piece(Piece::Close));
                }
                stack[start..].reverse();
            }
        })
    }

    /// Adds the tasks for `term` in written order. Returns the tightest position in which the term
    /// needs no brackets.
    fn expand(self, term: TermId, tasks: &mut Vec<Task<'a>>) -> Place {
        let parts = self.terms.parts(term);
        let piece = match self.terms.kind(term) {
            _ if term == EMPTY => Piece::Empty,
            _ if term == EPSILON => Piece::Epsilon,
            Kind::Letter => Piece::Letter(&self.letters[Terms::letter(term).index()]),
            Kind::Union => return self.union(parts, tasks),
            Kind::Concat => {
                tasks.extend(parts.iter().map(|&part| Task::Term(part, Place::Factor)));
                return Place::Factor;
            }
            kind @ (Kind::Star | Kind::Plus) => {
                let sign = if kind == Kind::Star { Piece::Star } else { Piece::Plus };
                tasks.extend([Task::Term(parts[0], Place::Repeated), Task::Piece(sign)]);
                return Place::Factor;
            }
        };
        tasks.push(Task::Piece(piece));
        Place::Repeated
    }

    fn union(self, parts: &[TermId], tasks: &mut Vec<Task<'a>>) -> Place {
        let is_regex = self.syntax == Syntax::Regex;
        let is_optional = is_regex && parts.contains(&EPSILON);
        // Engines disagree on these characters inside a class.
        let in_class = |&part: &TermId| {
            if !is_regex || self.terms.kind(part) != Kind::Letter {
                return None;
            }
            let c = single(&self.letters[Terms::letter(part).index()]);
            c.filter(|&c| !c.is_control() && !"\\[]^-<>".contains(c))
        };
        let mut class: Vec<char> = parts.iter().filter_map(in_class).collect();
        class.sort_unstable();
        class.dedup();
        let has_class = class.len() > 1;
        let others = parts.iter().filter(|&part| {
            !((is_optional && *part == EPSILON) || (has_class && in_class(part).is_some()))
        });
        let is_alone = others.clone().count() + usize::from(has_class) == 1;
        let place = if is_alone { Place::Repeated } else { Place::Branch };
        let mut branches: Vec<_> = others.map(|&part| Task::Term(part, place)).collect();
        if has_class {
            branches.insert(0, Task::Piece(Piece::Class(class)));
        }
        let needs_brackets = is_optional && !is_alone;
        if needs_brackets {
            tasks.push(Task::Piece(Piece::Open));
        }
        for (position, branch) in branches.into_iter().enumerate() {
            if position > 0 {
                tasks.push(Task::Piece(Piece::Union));
            }
            tasks.push(branch);
        }
        if needs_brackets {
            tasks.push(Task::Piece(Piece::Close));
        }
        if !is_optional {
            return place;
        }
        tasks.push(Task::Piece(Piece::Optional));
        Place::Factor
    }
}

/// Writes pieces as text. `union` is the union operator, with any spaces around it.
pub(crate) fn text<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    syntax: Syntax,
    union: &str,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let is_regex = syntax == Syntax::Regex;
    let mut previous = None;
    for piece in pieces {
        match &piece {
            Piece::Letter(name) => match single(name) {
                Some(c) if is_regex => regex_letter(c, previous.is_none(), f),
                Some(c) => write_escaped(f, c, is_textbook_sign(c)),
                None => write_name(f, name),
            },
            Piece::Variable(name) => {
                let is_apart = matches!(previous, None | Some(Piece::Union))
                    || name.starts_with(char::is_uppercase);
                write!(f, "{}{name}", if is_apart { "" } else { " " })
            }
            Piece::Epsilon => f.write_str(if is_regex { "()" } else { "ε" }),
            Piece::Empty => f.write_str(if is_regex { "[]" } else { "∅" }),
            Piece::Open => f.write_char('('),
            Piece::Close => f.write_char(')'),
            Piece::Union => f.write_str(union),
            Piece::Star => f.write_char('*'),
            Piece::Plus => f.write_char('+'),
            Piece::Optional => f.write_char('?'),
            Piece::Class(class) => write!(f, "[{}]", with_ranges(class)),
        }?;
        previous = Some(piece);
    }
    Ok(())
}

/// Whether the textbook syntax gives `c` a meaning, or would warn of it.
fn is_textbook_sign(c: char) -> bool {
    c.is_whitespace() || EPSILONS.contains(&c) || "()+|∪*∗∅øØ!·<>?[{.^=→\u{feff}".contains(c)
}

/// Writes a letter so that common tools read it as itself. `grep` takes `\<` and `\>` for word
/// boundaries, and a leading `-` for an option. A space could be trimmed, and `ε` could be read as
/// the empty word. Those are written as a class of one letter, which every tool understands.
fn regex_letter(c: char, is_first: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let is_blank = (c.is_whitespace() || c == '\u{feff}') && !matches!(c, '\n' | '\r');
    if is_blank || "<>∅".contains(c) || EPSILONS.contains(&c) || (is_first && c == '-') {
        return write!(f, "[{c}]");
    }
    write_escaped(f, c, "()[]{}|*+?.^$".contains(c))
}

/// Only runs of digits or of Latin letters become ranges, since others depend on the locale.
fn with_ranges(class: &[char]) -> String {
    const SHORTEST_RANGE: usize = 4;
    let follows = |a: &char, b: &char| {
        a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() && *a as u8 + 1 == *b as u8
    };
    let spell = |run: &[char]| match run {
        [first, .., last] if run.len() >= SHORTEST_RANGE => format!("{first}-{last}"),
        _ => run.iter().collect(),
    };
    class.chunk_by(follows).map(spell).collect()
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
    for piece in pieces {
        unbroken += if let Piece::Letter(name) = piece { name.len() } else { 1 };
        if unbroken > PIECES_PER_BREAK
            && !matches!(piece, Piece::Star | Piece::Plus | Piece::Optional | Piece::Union)
        {
            f.write_str("\\allowbreak\n")?;
            unbroken = 0;
        }
        match piece {
            Piece::Letter(name) => match single(name) {
                Some(c) if c.is_ascii_alphanumeric() => f.write_char(c),
                Some(_) => write!(f, "\\texttt{{{}}}", TextName(name)),
                None => write!(f, "\\langle\\texttt{{{}}}\\rangle ", TextName(name)),
            },
            Piece::Variable(name) => write!(f, "\\,{}", MathName::Symbol(name)),
            Piece::Epsilon => f.write_str("\\varepsilon "),
            Piece::Empty => f.write_str("\\emptyset "),
            Piece::Open => f.write_char('('),
            Piece::Close => f.write_char(')'),
            Piece::Union => f.write_str(if syntax == Syntax::Regex { " \\mid " } else { " + " }),
            Piece::Star => f.write_str("^{*}"),
            Piece::Plus => f.write_str("^{+}"),
            Piece::Optional => f.write_str("^{?}"),
            Piece::Class(class) => write!(f, "\\texttt{{[{}]}}", TextName(&with_ranges(&class))),
        }?;
    }
    Ok(())
}
