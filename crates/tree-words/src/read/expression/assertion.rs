//! Anchors and word boundaries, which match no letter but look at the two around them.
//!
//! An expression's automaton first has each assertion as a letter. [`resolved`] removes those with a
//! product: a new state also knows the kind of the last letter, and the kinds that may come next.

use hashbrown::HashMap;
use tree_automata::{Automaton, Builder, StateId};
use tree_core::{Limit, LimitError, Limits, Rank};

use super::class::word_characters;
use crate::{CharSet, END, WordAutomaton};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Assertion {
    /// `\A`, and `^`.
    Start,
    /// `^` with the flag `m`.
    LineStart,
    /// `\Z`.
    End,
    /// `$`, which also holds before a line break that ends the word.
    EndOfLastLine,
    /// `$` with the flag `m`.
    LineEnd,
    /// `\b`.
    Boundary,
    /// `\B`.
    NoBoundary,
}

/// What is on one side of a place in a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Nothing,
    LineBreak,
    Word,
    Other,
}

/// A set of the ways in which a word can go on, as bits.
type Next = u8;
const NOTHING: Next = 1;
const LAST_LINE_BREAK: Next = 2;
const INNER_LINE_BREAK: Next = 4;
const WORD: Next = 8;
const OTHER: Next = 16;
const ANYTHING: Next = 31;

impl Assertion {
    const ALL: [Self; 7] = [
        Self::Start,
        Self::LineStart,
        Self::End,
        Self::EndOfLastLine,
        Self::LineEnd,
        Self::Boundary,
        Self::NoBoundary,
    ];

    /// The name of its letter. It starts with a noncharacter, as no name in a text does.
    pub(super) fn letter(self) -> String {
        format!("\u{fdd1}{self:?}")
    }

    /// What may follow it, if `last` is before it.
    fn allows(self, last: Side) -> Next {
        match (self, last) {
            (Self::Start, Side::Nothing) => ANYTHING,
            (Self::LineStart, Side::Nothing | Side::LineBreak) => ANYTHING,
            (Self::Start | Self::LineStart, _) => 0,
            (Self::End, _) => NOTHING,
            (Self::EndOfLastLine, _) => NOTHING | LAST_LINE_BREAK,
            (Self::LineEnd, _) => NOTHING | LAST_LINE_BREAK | INNER_LINE_BREAK,
            (Self::Boundary, Side::Word) => ANYTHING & !WORD,
            (Self::Boundary, _) | (Self::NoBoundary, Side::Word) => WORD,
            // Python's `\B` does not match the empty word.
            (Self::NoBoundary, Side::Nothing) => ANYTHING & !WORD & !NOTHING,
            (Self::NoBoundary, _) => ANYTHING & !WORD,
        }
    }
}

#[derive(Clone, Copy)]
enum Step {
    Assertion(Assertion),
    Letter(Side),
}

impl Step {
    /// A class must lie within `\w` or outside it, and a line break must be a letter of its own.
    fn of(letter: &str) -> Self {
        if let Some(assertion) = Assertion::ALL.into_iter().find(|one| one.letter() == letter) {
            return Self::Assertion(assertion);
        }
        Self::Letter(match CharSet::of_letter(letter).and_then(|set| set.chars().next()) {
            Some('\n') => Side::LineBreak,
            Some(c) if word_characters().contains(c) => Side::Word,
            _ => Side::Other,
        })
    }

    /// The last letter and what may come next, after this step. The latter is empty if it fails.
    fn after(self, last: Side, next: Next) -> (Side, Next) {
        let only_if = |way: Next, then: Next| if next & way == 0 { 0 } else { then };
        match self {
            Self::Assertion(assertion) => (last, next & assertion.allows(last)),
            Self::Letter(Side::LineBreak) => {
                let more = only_if(INNER_LINE_BREAK, ANYTHING & !NOTHING);
                (Side::LineBreak, only_if(LAST_LINE_BREAK, NOTHING) | more)
            }
            Self::Letter(Side::Word) => (Side::Word, only_if(WORD, ANYTHING)),
            Self::Letter(side) => (side, only_if(OTHER, ANYTHING)),
        }
    }
}

/// The automaton for the words of `words` whose assertions hold, with the assertions left out.
pub(super) fn resolved(words: &WordAutomaton, limits: &Limits) -> Result<Automaton, LimitError> {
    let steps: Vec<_> = words.letters.iter().map(|letter| Step::of(letter)).collect();
    let mut builder = Builder::new();
    for (letter, step) in words.letters.iter().zip(&steps) {
        if matches!(step, Step::Letter(_)) {
            builder.symbol(letter, Rank(1));
        }
    }
    let (mut states, mut pending) = (HashMap::new(), Vec::new());
    let mut state = |key: (StateId, Side, Next), builder: &mut Builder, pending: &mut Vec<_>| {
        let number = states.len();
        *states.entry(key).or_insert_with(|| {
            let new = builder.state(&number.to_string());
            pending.push((key, new));
            new
        })
    };
    for &initial in &words.nfa.initial {
        let start = state((initial, Side::Nothing, ANYTHING), &mut builder, &mut pending);
        builder.final_state(start);
    }
    let (outgoing, mut rules) = (words.nfa.outgoing(), 0);
    while let Some(((old, last, next), from)) = pending.pop() {
        if words.is_final(old) && next & NOTHING != 0 {
            builder.rule(END, &[], from);
        }
        for edge in &outgoing[old] {
            let step = steps[edge.letter.index()];
            let (last, next) = step.after(last, next);
            if next == 0 {
                continue;
            }
            let to = state((edge.to, last, next), &mut builder, &mut pending);
            match step {
                Step::Assertion(_) => builder.epsilon(to, from),
                Step::Letter(_) => builder.rule(&words.letters[edge.letter.index()], &[to], from),
            };
            rules += 1;
            limits.check(Limit::Rules, rules)?;
        }
    }
    builder.finish(limits)
}
