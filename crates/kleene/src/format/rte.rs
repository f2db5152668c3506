//! Expressions and systems of equations, which `tree-eqsys` reads.

use tree_automata::reading::{Cue, Head};
use tree_automata::{Automaton, Construction, ReadOptions};
use tree_core::{Limit, Limits, Parsed, ReadError};
use tree_eqsys::System;

use super::Codec;
use crate::Description;

pub(super) const CODEC: Codec = Codec { detect, read, write: None };

/// A system is tested for emptiness as it is read only within this much work: a few milliseconds,
/// and far more than one that is typed by hand needs.
const EMPTINESS_WORK: u64 = 1_000_000;
const MOST_NODES_TESTED: usize = 10_000;

fn detect(head: &Head<'_>, cue: Cue) -> bool {
    cue == Cue::Shape
        && head.may_be_expression()
        && !head.body.is_empty()
        && !head.body.starts_with("```")
}

fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Description>, ReadError> {
    let (variable, limits) = (options.state.as_deref(), &options.limits);
    let parsed = System::read_goal(text, variable, limits, |system| is_empty(system, limits))?;
    Ok(parsed.map(Description::System))
}

/// Whether `system` has no tree. It is `false` if finding out would take long.
fn is_empty(system: &System, limits: &Limits) -> bool {
    let limits = limits.at_most(Limit::Work, EMPTINESS_WORK);
    system.arena().node_count() <= MOST_NODES_TESTED
        && Automaton::from_system(system, Construction::Direct, &limits).is_ok_and(|a| a.is_empty())
}
