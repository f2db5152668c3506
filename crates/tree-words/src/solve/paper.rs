//! The classroom solution: one equation for each state, solved from the last by Arden's lemma and
//! substitution, with nothing simplified.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use tree_automata::StateId;
use tree_core::internal::{Work, primed};
use tree_core::{Limit, LimitError, Limits};

use super::options::RegexOptions;
use super::steps::{Action, CONSTANT, Record, Steps, Sum};
use crate::WordAutomaton;
use crate::regex::NamedTerms;
use crate::regex::terms::{EMPTY, EPSILON, Kind, TermId, Terms};

/// The work of one summand that is built or recorded: the bytes that it keeps.
const SUMMAND_WORK: usize = 100;

/// The steps and the result. The steps own the terms, so they are returned even if none was
/// recorded.
type Solution = (Steps, TermId);

struct Solver<'a> {
    terms: Terms,
    /// Each right side, as the coefficient of each variable.
    sums: Vec<BTreeMap<usize, TermId>>,
    /// The equations that have each variable.
    users: Vec<BTreeSet<usize>>,
    variables: Vec<String>,
    records: Vec<Record>,

    work: Work,
    /// The work spent when the total size was last checked.
    checked_at: u64,
    options: &'a RegexOptions,
}

pub(super) fn solve(words: &WordAutomaton, options: &RegexOptions) -> Result<Solution, LimitError> {
    let mut solver = start(words, options)?;
    for variable in (0..solver.sums.len()).rev() {
        solver.arden(variable)?;
        solver.substitute(variable)?;
        solver.check_size(variable)?;
    }
    let result = solver.sums[0].get(&CONSTANT).copied().unwrap_or(EMPTY);
    Ok((solver.into_steps(words), result))
}

/// The automaton's equations, as a single step.
pub(super) fn equations(words: &WordAutomaton, limits: &Limits) -> Result<Steps, LimitError> {
    let options = RegexOptions::default().steps(true).limits(*limits);
    Ok(start(words, &options)?.into_steps(words))
}

fn start<'a>(words: &WordAutomaton, options: &'a RegexOptions) -> Result<Solver<'a>, LimitError> {
    let mut states = words.nfa.useful();
    states.sort_by_key(|&state| (!words.is_initial(state), state));
    let mut variables = names(words, &states);
    let nfa = words.nfa.restricted(states);
    // Unless there is one initial state, a first equation sums them.
    let shift = usize::from(nfa.initial.len() != 1);
    if shift == 1 {
        let is_taken =
            |name: &str| variables.iter().chain(&words.letters).any(|other| other == name);
        variables.insert(0, primed("L", is_taken));
    }
    let mut solver = Solver {
        terms: Terms::new(words.letters.iter().map(|_| 1)),
        sums: vec![BTreeMap::new(); variables.len()],
        users: vec![BTreeSet::new(); variables.len()],
        variables,
        records: Vec::new(),

        work: Work::new(&options.limits),
        checked_at: 0,
        options,
    };
    let variable = |state: StateId| state.index() + shift;
    if shift == 1 {
        for &state in &nfa.initial {
            solver.add(0, EPSILON, variable(state))?;
        }
    }
    for edge in &nfa.edges {
        solver.add(variable(edge.from), Terms::of_letter(edge.letter), variable(edge.to))?;
    }
    nfa.finals.iter().try_for_each(|&state| solver.add(variable(state), EPSILON, CONSTANT))?;
    solver.record(Action::Start, 0..solver.sums.len())?;
    Ok(solver)
}

/// The names of the variables: those of the states, unless one could be misread as starting with a
/// letter of the alphabet. Then they are `X1`, `X2`, ….
fn names(words: &WordAutomaton, states: &[StateId]) -> Vec<String> {
    let is_letter =
        |name: &str| words.letters.binary_search_by(|letter| letter.as_str().cmp(name)).is_ok();
    let is_clear = |name: &str| {
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'');
        is_plain && name.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_letter(&name[..1])
    };
    if states.iter().all(|&state| is_clear(words.name(state))) {
        return states.iter().map(|&state| words.name(state).to_owned()).collect();
    }
    (1..=states.len()).map(|n| format!("{}{n}", primed("X", is_letter))).collect()
}

/// Drops the size from an error about a partial result, since the whole would be larger.
pub(super) fn still_growing(mut error: LimitError) -> LimitError {
    error.needed = None;
    error
}

impl Solver<'_> {
    fn into_steps(self, words: &WordAutomaton) -> Steps {
        let named = Arc::new(NamedTerms { terms: self.terms, letters: words.letters.clone() });
        Steps { named, variables: self.variables, records: self.records }
    }

    /// Adds the summand `coefficient variable` to an equation.
    fn add(
        &mut self,
        equation: usize,
        coefficient: TermId,
        variable: usize,
    ) -> Result<(), LimitError> {
        let sum = self.sums[equation].entry(variable).or_insert(EMPTY);
        if !self.terms.operands(Kind::Union, sum).contains(&coefficient) {
            *sum = self.terms.flat(Kind::Union, &[*sum, coefficient]);
        }
        self.options
            .limits
            .check_total(Limit::Size, self.terms.size(*sum))
            .map_err(still_growing)?;
        if let Some(users) = self.users.get_mut(variable) {
            users.insert(equation);
        }
        self.work.spend(SUMMAND_WORK)
    }

    /// Adds `factor` times each summand of `sum` to an equation.
    fn add_all(
        &mut self,
        equation: usize,
        factor: TermId,
        sum: &BTreeMap<usize, TermId>,
    ) -> Result<(), LimitError> {
        for (&variable, &coefficient) in sum {
            let product = self.terms.flat(Kind::Concat, &[factor, coefficient]);
            self.add(equation, product, variable)?;
        }
        Ok(())
    }

    /// Fails if the unsolved equations together pass the size limit, since the result will contain
    /// them all. The check runs only when the work has doubled, so it adds a constant factor.
    fn check_size(&mut self, solved: usize) -> Result<(), LimitError> {
        if self.work.spent() < 2 * self.checked_at {
            return Ok(());
        }
        self.checked_at = self.work.spent();
        let coefficients = self.sums[..solved].iter().flat_map(BTreeMap::values);
        let width = coefficients.map(|&term| self.terms.width(term)).fold(0, u64::saturating_add);
        self.options.limits.check_total(Limit::Size, width).map_err(still_growing)
    }

    /// `X = A X + B` becomes `X = A* B`.
    fn arden(&mut self, variable: usize) -> Result<(), LimitError> {
        let Some(loop_term) = self.sums[variable].remove(&variable) else { return Ok(()) };
        let rest = std::mem::take(&mut self.sums[variable]);
        let star = self.terms.node(Kind::Star, &[loop_term]);
        self.add_all(variable, star, &rest)?;
        self.record(Action::Arden(variable), [variable])
    }

    /// Replaces `variable` by its right side in the equations that are still to be solved.
    fn substitute(&mut self, variable: usize) -> Result<(), LimitError> {
        let users: Vec<_> = self.users[variable].range(..variable).copied().collect();
        let sum = self.sums[variable].clone();
        for &user in &users {
            if let Some(coefficient) = self.sums[user].remove(&variable) {
                self.add_all(user, coefficient, &sum)?;
            }
        }
        if users.is_empty() { Ok(()) } else { self.record(Action::Substitute(variable), users) }
    }

    fn record(
        &mut self,
        action: Action,
        changed: impl IntoIterator<Item = usize>,
    ) -> Result<(), LimitError> {
        if self.options.steps {
            let copy = |variable: usize| Sum {
                variable,
                summands: self.sums[variable].clone().into_iter().collect(),
            };
            let changed: Vec<_> = changed.into_iter().map(copy).collect();
            self.work.spend(changed.iter().map(|sum| SUMMAND_WORK * sum.summands.len()).sum())?;
            self.records.push(Record { action, changed });
        }
        Ok(())
    }
}
