//! Verification: builds an automaton from a result, and compares it with the input.
//!
//! The construction shares no step with the solvers. If a result were lowered and tidied as its
//! input was, a fault in those steps would appear on both sides and cancel out.

mod certificate;
mod compare;
mod free;
mod placeholders;
mod thompson;

use compare::compare;
pub use compare::{Intermediates, Route, Verdict};
use tree_core::internal::{Named, Work, primed};
use tree_core::{Limits, Operation, Rank, Term};
use tree_eqsys::{SolveError, System};
use tree_expr::ExprId;

use crate::reading::EpsilonAutomaton;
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
    Ok(verify_through(original, &Intermediates::default(), result, limits)?.difference)
}

/// As [`verify`], given the automata `between` the original and the result, which make the proof
/// shorter.
pub fn verify_through(
    original: Original<'_>,
    between: &Intermediates,
    result: &System,
    limits: &Limits,
) -> Result<Verdict, SolveError> {
    let goal = |system: &System| -> Result<EpsilonAutomaton, SolveError> {
        let (mut automaton, roots) = automaton_of(system, &[system.goal()], limits)?;
        automaton.rules.finals[roots[0]] = true;
        Ok(automaton)
    };
    let result = goal(result)?;
    let result = result.unexpanded();
    Ok(match original {
        Original::Automaton(automaton) => compare(automaton.into(), result, between, limits)?,
        Original::System(system) => compare(goal(system)?.unexpanded(), result, between, limits)?,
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
) -> Result<Verdict<(usize, Difference)>, SolveError> {
    let wanted = match original {
        Original::Automaton(automaton) => {
            let whole = EpsilonAutomaton { rules: automaton.clone(), epsilons: Vec::new() };
            (whole, automaton.states().collect())
        }
        Original::System(system) => variables_of(system, usize::MAX, limits)?,
    };
    let found = variables_of(result, wanted.1.len(), limits)?;

    let symbols = || [&wanted, &found].into_iter().flat_map(|(a, _)| a.rules.alphabet().iter());
    let prefix = primed("#", |prefix| symbols().any(|(_, f)| f.name().starts_with(prefix)));
    let [wanted, found] = [wanted, found].map(|(mut marked, roots)| {
        let automaton = &mut marked.rules;
        automaton.finals.raw.fill(false);
        let top = automaton.add_numbered_state(true);
        for (position, root) in roots.into_iter().enumerate() {
            let mark = automaton.alphabet.insert(&format!("{prefix}{position}"), Rank(1));
            automaton.add_rule(mark, [root], top);
        }
        marked
    });
    let unmarked = |tree: Term, side: fn(Term) -> Difference| {
        let position = tree.root().name()[prefix.len()..].parse().ok();
        position.zip(tree.children().next().map(side)).expect("each accepted tree is marked")
    };
    let verdict = compare(wanted.unexpanded(), found.unexpanded(), &Default::default(), limits)?;
    Ok(verdict.map(|difference| match difference {
        Difference::OnlyFirst(tree) => unmarked(tree, Difference::OnlyFirst),
        Difference::OnlySecond(tree) => unmarked(tree, Difference::OnlySecond),
    }))
}

/// As [`variables_of`], without epsilon rules. The variables' states are final.
pub(crate) fn automaton_of_variables(
    system: &System,
    count: usize,
    limits: &Limits,
) -> Result<(Automaton, Vec<StateId>), SolveError> {
    let (mut automaton, roots) = variables_of(system, count, limits)?;
    for &root in &roots {
        automaton.rules.finals[root] = true;
    }
    Ok((automaton.unexpanded().copied(limits, &mut Work::new(limits))?, roots))
}

/// As [`automaton_of`], for the first `count` variables.
fn variables_of(
    system: &System,
    count: usize,
    limits: &Limits,
) -> Result<(EpsilonAutomaton, Vec<StateId>), SolveError> {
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
) -> Result<(EpsilonAutomaton, Vec<StateId>), SolveError> {
    system.check_sound(limits)?;
    Ok(Operation::Construction.run(|| thompson::automaton(system, roots, limits))?)
}
