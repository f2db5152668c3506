//! The classroom solution: one equation for each state, solved by Arden's lemma and substitution,
//! with nothing simplified.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use tree_automata::StateId;
use tree_core::internal::{Names, Work, primed};
use tree_core::{Limit, LimitError, Limits};
use tree_eqsys::SolveError;

use super::options::RegexOptions;
use super::steps::{Action, CONSTANT, Change, Equations, Record, Steps, Sum};
use crate::WordAutomaton;
use crate::epsilon::word_of;
use crate::nfa::Letter;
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
    /// The variable of each state that has one.
    numbers: HashMap<StateId, usize>,
    /// The variables in the order of their elimination.
    order: Vec<usize>,
    is_eliminated: Vec<bool>,
    records: Vec<Record>,
    work: Work,
    /// The work spent when the total size was last checked.
    checked_at: u64,
    options: &'a RegexOptions,
}

pub(super) fn solve(words: &WordAutomaton, options: &RegexOptions) -> Result<Solution, LimitError> {
    let mut solver = start(words, options)?;
    for variable in std::mem::take(&mut solver.order) {
        if !std::mem::replace(&mut solver.is_eliminated[variable], true) {
            solver.arden(variable)?;
            solver.substitute(variable)?;
            solver.check_size()?;
        }
    }
    let result = solver.sums[0].get(&CONSTANT).copied().unwrap_or(EMPTY);
    Ok((solver.into_steps(words), result))
}

/// The automaton's equations, in which the letter `epsilon` is the empty word.
pub(crate) fn equations(
    words: &WordAutomaton,
    epsilon: Option<Letter>,
    limits: &Limits,
) -> Result<Equations, LimitError> {
    let options = RegexOptions { epsilon, ..RegexOptions::default().steps(true).limits(*limits) };
    Ok(Equations(start(words, &options)?.into_steps(words)))
}

/// The states that `names` stand for. A name is that of a variable, or else of a state.
pub(super) fn named_states(
    words: &WordAutomaton,
    order: &[String],
) -> Result<Vec<StateId>, SolveError> {
    let states = equation_states(words);
    let variables = names(words, &states);
    let mut by_name: HashMap<_, _> = words.states().map(|q| (words.name(q), q)).collect();
    by_name.extend(variables.iter().map(String::as_str).zip(states));
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for name in order {
        let &state =
            by_name.get(name.as_str()).ok_or_else(|| SolveError::UnknownInOrder(name.clone()))?;
        if !seen.insert(state) {
            return Err(SolveError::RepeatedInOrder(name.clone()));
        }
        found.push(state);
    }
    Ok(found)
}

/// The states that get an equation, the initial ones first.
fn equation_states(words: &WordAutomaton) -> Vec<StateId> {
    let mut states = words.nfa.useful();
    states.sort_by_key(|&state| (!words.is_initial(state), state));
    states
}

fn start<'a>(words: &WordAutomaton, options: &'a RegexOptions) -> Result<Solver<'a>, LimitError> {
    let states = equation_states(words);
    let mut variables = names(words, &states);
    let nfa = words.nfa.restricted(states.iter().copied());
    // Unless there is one initial state, a first equation sums them.
    let shift = usize::from(nfa.initial.len() != 1);
    if shift == 1 {
        let is_taken =
            |name: &str| variables.iter().chain(&words.letters).any(|other| other == name);
        variables.insert(0, primed("L", is_taken));
    }
    let numbers: HashMap<_, _> = states.into_iter().zip(shift..).collect();
    let first = options.order.iter().filter_map(|state| numbers.get(state).copied());
    let mut solver = Solver {
        order: first.chain((0..variables.len()).rev()).collect(),
        numbers,
        is_eliminated: vec![false; variables.len()],
        terms: Terms::over(&words.letters),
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
        let is_empty = Some(edge.letter) == options.epsilon;
        let label = match spelling(words, edge.letter) {
            _ if is_empty => EPSILON,
            Some(letters) => solver.terms.node(Kind::Concat, &letters),
            None => Terms::of_letter(edge.letter),
        };
        solver.add(variable(edge.from), label, variable(edge.to))?;
    }
    nfa.finals.iter().try_for_each(|&state| solver.add(variable(state), EPSILON, CONSTANT))?;
    // An inner loop has later states than the loop around it.
    for state in (words.named..words.states().len()).rev() {
        solver.inline(StateId::new(state))?;
    }
    if options.steps {
        let all = (0..solver.sums.len()).filter(|&variable| solver.is_open(variable));
        let all = all.map(|variable| solver.copy(variable, Change::None));
        solver.record(Action::Start, all.collect())?;
    }
    Ok(solver)
}

/// The letters that `label` stands for, if it reads several in a row.
fn spelling(words: &WordAutomaton, label: Letter) -> Option<Vec<TermId>> {
    let term = |c: char| {
        Some(Terms::of_letter(Letter::new(words.letters.binary_search(&c.to_string()).ok()?)))
    };
    word_of(&words.letters[label.index()])?.chars().map(term).collect()
}

/// The names of the variables: those of the states, unless one could be misread as starting with a
/// letter of the alphabet. Then they are `X1`, `X2`, …, with the states' own numbers if they have any.
fn names(words: &WordAutomaton, states: &[StateId]) -> Vec<String> {
    let is_letter =
        |name: &str| words.letters.binary_search_by(|letter| letter.as_str().cmp(name)).is_ok();
    let is_clear = |name: &str| {
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'');
        is_plain && name.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_letter(&name[..1])
    };
    let is_number = |name: &str| !name.is_empty() && name.bytes().all(|b| b.is_ascii_digit());
    let is_named = |state: StateId| state.index() < words.named;
    let own = || states.iter().filter(|&&state| is_named(state)).map(|&state| words.name(state));
    let (are_clear, are_numbers) = (own().all(is_clear), own().all(is_number));
    let (stem, mut names) = (primed("X", is_letter), Names::<StateId>::default());
    for (position, &state) in states.iter().enumerate() {
        names.insert_fresh(&match words.name(state) {
            name if is_named(state) && are_clear => name.to_owned(),
            name if is_named(state) && are_numbers => format!("{stem}{name}"),
            _ => format!("{stem}{}", position + 1),
        });
    }
    StateId::range(states.len()).map(|id| names[id].to_owned()).collect()
}

/// Drops the size from an error about a partial result, since the whole would be larger.
pub(super) fn still_growing(mut error: LimitError) -> LimitError {
    error.needed = None;
    error
}

impl Solver<'_> {
    fn into_steps(self, words: &WordAutomaton) -> Steps {
        let named = Arc::new(NamedTerms { terms: self.terms, letters: words.letters.clone() });
        Steps { named, variables: self.variables, numbers: self.numbers, records: self.records }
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

    /// Eliminates a state that the text does not name, with no step, so that the equations are as
    /// they were typed. One with a long right side stays, since copies could grow exponentially.
    fn inline(&mut self, state: StateId) -> Result<(), LimitError> {
        const LARGEST: u64 = 100;
        let Some(&variable) = self.numbers.get(&state).filter(|&&variable| variable > 0) else {
            return Ok(());
        };
        if self.sums[variable].values().map(|&term| self.terms.size(term)).sum::<u64>() > LARGEST {
            return Ok(());
        }
        self.numbers.remove(&state);
        self.is_eliminated[variable] = true;
        self.arden(variable)?;
        self.substitute(variable)?;
        self.records.clear();
        Ok(())
    }

    /// Whether an equation can still change: it is not yet eliminated, or it is the result's.
    fn is_open(&self, equation: usize) -> bool {
        equation == 0 || !self.is_eliminated[equation]
    }

    /// Fails if the open equations together pass the size limit, since the result will contain
    /// them all. The check runs only when the work has doubled, so it adds a constant factor.
    fn check_size(&mut self) -> Result<(), LimitError> {
        if self.work.spent() < 2 * self.checked_at {
            return Ok(());
        }
        self.checked_at = self.work.spent();
        let open = (0..self.sums.len()).filter(|&equation| self.is_open(equation));
        let coefficients = open.flat_map(|equation| self.sums[equation].values());
        let weight = coefficients.map(|&term| self.terms.weight(term)).fold(0, u64::saturating_add);
        self.options.limits.check_total(Limit::Size, weight).map_err(still_growing)
    }

    /// `X = A X + B` becomes `X = A* B`, which is then multiplied out.
    fn arden(&mut self, variable: usize) -> Result<(), LimitError> {
        let Some(repeated) = self.sums[variable].remove(&variable) else { return Ok(()) };
        let rest = std::mem::take(&mut self.sums[variable]);
        let star = self.terms.node(Kind::Star, &[repeated]);
        self.add_all(variable, star, &rest)?;
        if !self.options.steps {
            return Ok(());
        }
        let change = Change::Arden { repeated, rest: rest.clone().into_iter().collect() };
        let solved = Sum { variable, summands: Vec::new(), change };
        self.record(Action::Arden(variable), vec![solved])?;
        if rest.len() > 1 {
            let regrouped = self.copy(variable, Change::Regrouped(rest.into_keys().collect()));
            self.record(Action::Regroup, vec![regrouped])?;
        }
        Ok(())
    }

    /// Replaces `variable` by its right side in the open equations, and regroups those.
    fn substitute(&mut self, variable: usize) -> Result<(), LimitError> {
        let mut users = std::mem::take(&mut self.users[variable]);
        users.retain(|&user| self.is_open(user) && self.sums[user].contains_key(&variable));
        let sum = self.sums[variable].clone();
        let (mut substituted, mut regrouped) = (Vec::new(), Vec::new());
        for user in users {
            let mut needs_regrouping = false;
            if self.options.steps {
                let has_brackets = sum.len() > 1 && self.sums[user][&variable] != EPSILON;
                needs_regrouping =
                    has_brackets || sum.keys().any(|key| self.sums[user].contains_key(key));
                let by = sum.clone().into_iter().collect();
                substituted.push(self.copy(user, Change::Substituted { variable, by }));
            }
            if let Some(coefficient) = self.sums[user].remove(&variable) {
                self.add_all(user, coefficient, &sum)?;
            }
            if needs_regrouping {
                regrouped.push(self.copy(user, Change::Regrouped(sum.keys().copied().collect())));
            }
        }
        self.record(Action::Substitute(variable), substituted)?;
        self.record(Action::Regroup, regrouped)
    }

    fn copy(&self, variable: usize, change: Change) -> Sum {
        Sum { variable, summands: self.sums[variable].clone().into_iter().collect(), change }
    }

    /// Records a step, unless it changed nothing.
    fn record(&mut self, action: Action, changed: Vec<Sum>) -> Result<(), LimitError> {
        self.work.spend(changed.iter().map(|sum| SUMMAND_WORK * sum.terms().count()).sum())?;
        if !changed.is_empty() {
            self.records.push(Record { action, changed });
        }
        Ok(())
    }
}
