//! Brings the two operands of an operation to common terms.

use tree_automata::Automaton;
use tree_core::Limits;
use tree_core::internal::par;

use super::{Kind, Language, Origin, symbols};
use crate::{Error, Format, Notation};

/// Two operands, and what their result inherits.
pub(super) struct Aligned<'a> {
    pub(super) automata: [&'a Automaton; 2],
    pub(super) kind: Kind,
    pub(super) origin: Origin,
    pub(super) limits: Limits,
}

impl Aligned<'_> {
    pub(super) fn result(self, automaton: Automaton) -> Language {
        Language::new(automaton.into(), self.origin, self.limits)
    }
}

/// Every operation on two languages starts here.
///
/// The notation is the first that is not the plain one for terms. The format is the first operand's,
/// unless only that is a format of words, which could not hold the result.
pub(super) fn align<'a>(first: &'a Language, second: &'a Language) -> Result<Aligned<'a>, Error> {
    let automata = if first.content.automaton().or(second.content.automaton()).is_none() {
        let (first, second) = par::join(|| first.automaton(), || second.automaton());
        [first?, second?]
    } else {
        [first.automaton()?, second.automaton()?]
    };
    let mut origin = first.origin.clone();
    if origin.notation == Notation::Term {
        origin.notation = second.notation();
    }
    if first.format().is_some_and(Format::is_words)
        && !second.format().is_some_and(Format::is_words)
    {
        origin.format = second.format();
    }
    origin.problems.extend(second.origin.problems.iter().cloned());
    let kind = Kind::of(origin.notation, automata.into_iter().flat_map(symbols));
    Ok(Aligned { automata, kind, origin, limits: first.limits })
}
