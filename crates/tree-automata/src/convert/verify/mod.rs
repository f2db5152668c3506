//! Verification: builds an automaton from a result, and compares it with the input.
//!
//! The construction shares no step with the solvers. If a result were lowered and tidied as its
//! input was, a fault in those steps would appear on both sides and cancel out.

mod free;
mod thompson;

use tree_core::internal::{Named, primed};
use tree_core::{Limits, Operation, Rank, Term};
use tree_eqsys::{SolveError, System};
use tree_expr::ExprId;

use crate::{Automaton, Difference, StateId};

/// What a result is compared with.
#[derive(Clone, Copy)]
pub enum Original<'a> {
    /// An automaton, which is taken as it is.
    Automaton(&'a Automaton),
    /// A system, whose automaton is built in the same way as the result's.
    System(&'a System),
}

/// A tree that only one of `original` and `result` has.
pub fn verify(
    original: Original<'_>,
    result: &System,
    limits: &Limits,
) -> Result<Option<Difference>, SolveError> {
    let goal = |system: &System| -> Result<Automaton, SolveError> {
        let (mut automaton, roots) = automaton_of(system, &[system.goal()], limits)?;
        automaton.finals[roots[0]] = true;
        Ok(automaton)
    };
    let result = goal(result)?;
    Ok(match original {
        Original::Automaton(automaton) => automaton.equivalence_counterexample(&result, limits)?,
        Original::System(system) => goal(system)?.equivalence_counterexample(&result, limits)?,
    })
}

/// Compares each state or variable of `original` with the variable of `result` at the same
/// position. Returns a position where the languages differ, and a tree that only one of them has. A
/// variable that `result` lacks counts as empty.
///
/// Each language is put under a symbol of its own, so that one comparison decides them all.
pub fn verify_each(
    original: Original<'_>,
    result: &System,
    limits: &Limits,
) -> Result<Option<(usize, Difference)>, SolveError> {
    let wanted = match original {
        Original::Automaton(automaton) => (automaton.clone(), automaton.states().collect()),
        Original::System(system) => automaton_of_variables(system, usize::MAX, limits)?,
    };
    let found = automaton_of_variables(result, wanted.1.len(), limits)?;

    let symbols = || [&wanted, &found].into_iter().flat_map(|(a, _)| a.alphabet().iter());
    let prefix = primed("#", |prefix| symbols().any(|(_, f)| f.name().starts_with(prefix)));
    let [wanted, found] = [wanted, found].map(|(mut automaton, roots)| {
        automaton.finals.raw.fill(false);
        let top = automaton.add_numbered_state(true);
        for (position, root) in roots.into_iter().enumerate() {
            let mark = automaton.alphabet.insert(&format!("{prefix}{position}"), Rank(1));
            automaton.add_rule(mark, [root], top);
        }
        automaton
    });
    let unmarked = |tree: Term, side: fn(Term) -> Difference| {
        let position = tree.root().name()[prefix.len()..].parse().ok();
        position.zip(tree.children().next().map(side)).expect("each accepted tree is marked")
    };
    Ok(wanted.equivalence_counterexample(&found, limits)?.map(|difference| match difference {
        Difference::OnlyFirst(tree) => unmarked(tree, Difference::OnlyFirst),
        Difference::OnlySecond(tree) => unmarked(tree, Difference::OnlySecond),
    }))
}

/// As [`automaton_of`], for the first `count` variables.
pub(crate) fn automaton_of_variables(
    system: &System,
    count: usize,
    limits: &Limits,
) -> Result<(Automaton, Vec<StateId>), SolveError> {
    // A variable that occurs nowhere has no node yet.
    let (mut goals, mut roots) = (system.clone(), Vec::new());
    for variable in system.variables().take(count) {
        goals = goals.with_goal(variable);
        roots.push(goals.goal());
    }
    automaton_of(&goals, &roots, limits)
}

/// An automaton with no final state, and in it a state for each of `roots`.
fn automaton_of(
    system: &System,
    roots: &[ExprId],
    limits: &Limits,
) -> Result<(Automaton, Vec<StateId>), SolveError> {
    system.check_sound(limits)?;
    Ok(Operation::Construction.run(|| thompson::automaton(system, roots, limits))?)
}
