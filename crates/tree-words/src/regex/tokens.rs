//! Turns a regular expression into tokens.

use super::spelling::{is_bracket, lists_bracket};
use super::terms::{EMPTY, EPSILON, Kind, TermId, Terms, Times};
use crate::CharSet;
use crate::word::single;

/// The textbook syntax writes a set of up to this many characters as their union, and a larger one
/// as a class.
pub(crate) const LARGEST_UNION: u64 = 256;

/// A way to write regular expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// As programs take them: `[ab]*a+|()`. It adds `<name>` for a letter of several characters, and
    /// `[]` for the empty language.
    #[default]
    Regex,
    /// As textbooks write them: `(a+b)*aa*+ε`.
    Textbook,
    /// As Python's `re` takes them, with no extension. It has no letters of several characters, so
    /// call [`check_syntax`](crate::WordAutomaton::check_syntax) first.
    Re,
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
    /// `+` as a repeat. [`Syntax::Textbook`] lacks it.
    Plus,
    /// `?`. [`Syntax::Textbook`] lacks it.
    Optional,
    /// One of these letters, which are sorted. [`Syntax::Textbook`] lacks it.
    Class(Vec<char>),
    /// One of these characters. It occurs, in any syntax, only if a letter of the automaton
    /// [stands for a set](CharSet::to_letter).
    Set(CharSet),
    /// `{min,max}`, which only the printers of this crate get.
    #[doc(hidden)]
    Count(u32, Option<u32>),
}

/// The position of a term, from the one that binds least tightly to the one that binds most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Branch,
    Factor,
    Repeated,
}

#[derive(Clone)]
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
    /// Whether the tokens go to a printer of this crate, which takes counts, and any class as a
    /// [`Piece::Set`]. Other programs get repeats written out, and classes that need no escapes.
    pub(crate) is_for_printer: bool,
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
            Kind::Letter if self.is_set(term) => return self.union(term, tasks),
            Kind::Letter => Piece::Letter(self.name(term)),
            Kind::Union => return self.union(term, tasks),
            Kind::Concat => {
                tasks.extend(parts.iter().map(|&part| Task::Term(part, Place::Factor)));
                return Place::Factor;
            }
            kind @ (Kind::Star | Kind::Plus) => {
                let sign = if kind == Kind::Star { Piece::Star } else { Piece::Plus };
                tasks.extend([Task::Term(parts[0], Place::Repeated), Task::Piece(sign)]);
                return Place::Factor;
            }
            Kind::Counted(times) => {
                self.counted(parts[0], times, tasks);
                return Place::Factor;
            }
        };
        tasks.push(Task::Piece(piece));
        Place::Repeated
    }

    fn name(self, letter: TermId) -> &'a str {
        &self.letters[Terms::letter(letter).index()]
    }

    fn is_set(self, term: TermId) -> bool {
        self.terms.kind(term) == Kind::Letter && self.terms.width(term) > 1
    }

    /// `x{2,4}`, or written out `xx(xx?)?`.
    fn counted(self, body: TermId, times: Times, tasks: &mut Vec<Task<'a>>) {
        let repeated = |sign| [Task::Term(body, Place::Repeated), Task::Piece(sign)];
        if self.is_for_printer && self.terms.is_worth_counting(body, times) {
            return tasks.extend(repeated(Piece::Count(times.min, times.max)));
        }
        let copy = Task::Term(body, Place::Factor);
        if times.max.is_none() {
            tasks.extend((1..times.min).map(|_| copy.clone()));
            return tasks.extend(repeated(Piece::Plus));
        }
        tasks.extend((0..times.min).map(|_| copy.clone()));
        for _ in 1..times.optional() {
            tasks.extend([Task::Piece(Piece::Open), copy.clone()]);
        }
        if times.optional() > 0 {
            tasks.extend(repeated(Piece::Optional));
        }
        for _ in 1..times.optional() {
            tasks.extend([Piece::Close, Piece::Optional].map(Task::Piece));
        }
    }

    /// Takes the branches that make up a class out of `branches`, and returns the class.
    fn take_class(self, branches: &mut Vec<TermId>) -> Option<Piece<'a>> {
        let has_set = branches.iter().any(|&branch| self.is_set(branch));
        if self.syntax == Syntax::Textbook && !has_set {
            return None;
        }
        let is_letter = |branch: TermId| self.terms.kind(branch) == Kind::Letter;
        let letters = branches.iter().filter(|&&branch| is_letter(branch));
        let mut set: CharSet = letters.filter_map(|&x| CharSet::of_letter(self.name(x))).collect();
        if !has_set && !self.is_for_printer {
            let is_plain = |&c: &char| !c.is_control() && !"\\[]^-<>".contains(c);
            set = set.chars().filter(is_plain).map(|c| c..=c).collect();
        } else if !has_set && self.syntax == Syntax::Regex && lists_bracket(&set) {
            set = set.chars().filter(|&c| !is_bracket(c)).map(|c| c..=c).collect();
        }
        if set.len() < 2 {
            return None;
        }
        let is_listed = |letter| single(self.name(letter)).is_some_and(|c| set.contains(c));
        branches.retain(|&x| !(self.is_set(x) || (is_letter(x) && is_listed(x))));
        let is_set = has_set || self.is_for_printer;
        Some(if is_set { Piece::Set(set) } else { Piece::Class(set.chars().collect()) })
    }

    fn union(self, term: TermId, tasks: &mut Vec<Task<'a>>) -> Place {
        let is_textbook = self.syntax == Syntax::Textbook;
        let mut others = self.terms.all_branches(term);
        let is_optional = !is_textbook && others.contains(&EPSILON);
        if is_optional {
            others.retain(|&branch| branch != EPSILON);
        }
        let class = self.take_class(&mut others);
        let is_spelled_out =
            is_textbook && matches!(&class, Some(Piece::Set(set)) if set.len() <= LARGEST_UNION);
        let is_alone = others.len() + usize::from(class.is_some()) == 1 && !is_spelled_out;
        let place = if is_alone { Place::Repeated } else { Place::Branch };
        let others = others.into_iter().map(|branch| Task::Term(branch, place));
        let needs_brackets = is_optional && !is_alone;
        if needs_brackets {
            tasks.push(Task::Piece(Piece::Open));
        }
        for (position, branch) in class.map(Task::Piece).into_iter().chain(others).enumerate() {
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
