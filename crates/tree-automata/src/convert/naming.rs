//! Relates the variables of a result to the input's states: for their names, for the names in the
//! steps, and for the comment that says what each stands for.

use tree_core::internal::Names;
use tree_core::{Limit, Limits};
use tree_eqsys::internal::{NameStyle, Selector};
use tree_eqsys::{Options, Solution, SolveError, Steps, System};
use tree_expr::VarId;

use super::budgets::CandidateBudgets;
use super::comparison::{Languages, Unions, matches};
use crate::convert::verify::Original;
use crate::{Automaton, StateId};

fn names(input: Original<'_>) -> Vec<&str> {
    match input {
        Original::Automaton(a) => a.states().map(|state| a.state_name(state)).collect(),
        Original::System(s) => s.variables().map(|variable| s.name(variable)).collect(),
    }
}

/// A search for names may take as much work as finding one candidate.
fn budget(options: &Options) -> Limits {
    options.limits.at_most(Limit::Work, CandidateBudgets::of(options.effort).most_work)
}

/// A function that gives, for some variables of a result, the meaningful name of a state or variable
/// of `input` with the same language.
pub(super) fn in_input<'a>(
    input: Original<'a>,
    style: NameStyle,
    options: &Options,
) -> impl Fn(&System, &[VarId]) -> Vec<(VarId, String)> + Sync + use<'a> {
    let limits = budget(options);
    let find = move |result: &System, wanted: &[VarId]| {
        let mut named: Vec<_> = names(input).into_iter().zip(0..).collect();
        named.retain(|(name, _)| style.kept(name).is_some());
        if wanted.is_empty() || named.is_empty() || limits.get(Limit::Work) == 0 {
            return None;
        }
        named.sort_unstable();
        let theirs = Languages::of(input, &limits).ok()?.only(named.iter().map(|&(_, at)| at));
        let ours = Languages::of(Original::System(result), &limits).ok()?;
        let ours = ours.only(wanted.iter().map(|variable| variable.index()));
        let (found, _) = matches(&ours, &theirs, Unions::Ignored, &limits);
        let firsts =
            wanted.iter().zip(found).filter_map(|(&v, found)| Some((v, *found.equal.first()?)));
        Some(firsts.map(|(variable, first)| (variable, named[first].0.to_owned())).collect())
    };
    move |result, wanted| find(result, wanted).unwrap_or_default()
}

/// Names the variables of the solution's steps after those of `equations` with the same language.
pub(super) fn name_steps(selector: &Selector<'_>, solution: &mut Solution, equations: &System) {
    let limits = budget(selector.options);
    selector.name_steps_after(solution, equations, |stated| {
        let languages = [stated, equations].map(|s| Languages::of(Original::System(s), &limits));
        let [Ok(ours), Ok(theirs)] = languages else {
            return vec![Vec::new(); stated.variables().len()];
        };
        let (found, _) = matches(&ours, &theirs, Unions::Ignored, &limits);
        found.into_iter().map(|found| found.equal).collect()
    });
}

/// The states or variables of the input that a variable stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin<'a> {
    /// Each of these has its language.
    Each(Vec<&'a str>),
    /// Its language is the union of theirs.
    Union(Vec<&'a str>),
    /// It has no tree, or is not made of whole states.
    None,
}

/// The origin of each variable of `result`. Unions are found only if the subset construction of
/// the input is small enough.
pub fn origins<'a>(
    input: Original<'a>,
    result: &System,
    limits: &Limits,
) -> Result<Vec<Origin<'a>>, SolveError> {
    let (ours, theirs) =
        (Languages::of(Original::System(result), limits)?, Languages::of(input, limits)?);
    let (found, error) = matches(&ours, &theirs, Unions::Wanted, limits);
    if let Some(error) = error {
        return Err(error.into());
    }
    let names = names(input);
    let named = |positions: &[usize]| positions.iter().map(|&position| names[position]).collect();
    let mut origins = Vec::new();
    for found in found {
        origins.push(match (&found.equal[..], &found.parts[..]) {
            ([], []) => Origin::None,
            ([], parts) => Origin::Union(named(parts)),
            (equal, _) => Origin::Each(named(equal)),
        });
    }
    Ok(origins)
}

impl Automaton {
    /// The automaton with each state that `name` gives a name for renamed, and primed if an earlier
    /// state has that name.
    #[doc(hidden)]
    #[must_use]
    pub fn with_state_names<'a>(&'a self, name: impl Fn(StateId) -> Option<&'a str>) -> Self {
        let mut states = Names::default();
        for state in self.states() {
            states.insert_fresh(name(state).unwrap_or(self.state_name(state)));
        }
        Self { states, ..self.clone() }
    }

    /// The automaton with the names that its variables have in `steps`, which solve it.
    pub(super) fn named_as_in(&self, steps: &Steps) -> Self {
        let variables = self.variable_names();
        self.with_state_names(|state| steps.new_name(&variables[state]).or(Some(&variables[state])))
    }
}
