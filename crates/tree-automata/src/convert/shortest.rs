//! Chooses the automaton to solve. None is best everywhere, so several are tried.

use std::borrow::Cow;
use std::fmt;

use hashbrown::HashSet;
use tree_core::{Limit, LimitError, Limits, Size};
use tree_eqsys::internal::{Attempt, Reserved, join, map, resolve_named};
use tree_eqsys::{Effort, Form, Method, Options, Solution, SolveError, System};

use crate::Automaton;

/// The description of the language that a result was solved from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Candidate {
    /// The input, without its useless parts.
    Input,
    /// Its [reduction](Automaton::reduce) by simulation.
    Reduced,
    /// The [minimal](Automaton::minimize) deterministic automaton.
    Minimal,
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Input => "input",
            Self::Reduced => "reduced",
            Self::Minimal => "minimal",
        })
    }
}

/// An expression for a language, and where it came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The result.
    pub solution: Solution,
    /// What was solved to get it.
    pub candidate: Candidate,
    /// That automaton, unless it is the input.
    pub automaton: Option<Automaton>,
}

impl Automaton {
    /// A rational expression for the accepted language.
    ///
    /// The compact method solves several automata for the language, each found within a budget of
    /// work, and keeps the shortest result. [`Effort::Fast`] and [`Method::Paper`] solve this one.
    /// [`Options::order`] takes the names of states.
    pub fn expression(&self, options: &Options) -> Result<Conversion, SolveError> {
        let symbols: HashSet<&str> = self.alphabet.iter().map(|(_, f)| f.name()).collect();
        let reserved = |name: &str| symbols.contains(name) || self.state(name).is_some();
        if options.method != Method::Paper {
            return Ok(shortest(self, options, &reserved)?);
        }
        // The paper's automata are accessible. The other states keep their positions, with no rule.
        let productive = self.productive();
        let system = self
            .mapped(Some, |rule| self.children[rule].iter().all(|&c| productive[c]))
            .to_system();
        let options = options.clone().order(self.order_of_variables(&system, &options.order));
        Ok(Conversion {
            solution: resolve_named(&system, &options, &reserved)?,
            candidate: Candidate::Input,
            automaton: None,
        })
    }

    /// An expression for the down language of each state: the solution of its
    /// [system](Self::to_system). [`Options::order`] takes the names of states.
    pub fn solve(&self, options: &Options) -> Result<Solution, SolveError> {
        let system = self.to_system();
        system.solve(&options.clone().order(self.order_of_variables(&system, &options.order)))
    }

    /// `order` with the name of each state replaced by that of its variable in `system`.
    fn order_of_variables(&self, system: &System, order: &[String]) -> Vec<String> {
        let variable = |name: &str| system.variables().nth(self.state(name)?.index());
        order
            .iter()
            .map(|name| variable(name).map_or(name.as_str(), |v| system.name(v)).to_owned())
            .collect()
    }
}

/// As [`System::expression`], but the compact method also solves automata for the system's
/// language, as [`Automaton::expression`] does. For an expression, the result is never longer.
pub fn shortest_expression(system: &System, options: &Options) -> Result<Conversion, SolveError> {
    if options.method == Method::Paper || options.effort == Effort::Fast {
        return Ok(Conversion {
            solution: system.expression(options)?,
            candidate: Candidate::Input,
            automaton: None,
        });
    }
    system.check_sound(&options.limits)?;
    let automaton =
        super::direct::build(system, &search_limits(options, system.arena().node_count()));
    let symbols: HashSet<&str> = system.arena().alphabet().iter().map(|(_, f)| f.name()).collect();
    let reserved = |name: &str| symbols.contains(name) || system.variable(name).is_some();
    let mut entrants = vec![Entrant {
        candidate: Candidate::Input,
        automaton: None,
        system: Cow::Borrowed(system),
    }];
    if let Ok(automaton) = automaton {
        entrants.extend(map(rivals(&automaton, options, true), Entrant::of));
    }
    Ok(contest(entrants, options, &reserved)?)
}

/// The conversion of an automaton by the compact method.
fn shortest(
    automaton: &Automaton,
    options: &Options,
    reserved: Reserved<'_>,
) -> Result<Conversion, LimitError> {
    let trimmed = automaton.trimmed();
    let rivals =
        if options.effort == Effort::Fast { Vec::new() } else { rivals(&trimmed, options, false) };
    let mut entrants = Vec::new();
    if options.effort == Effort::Max || !rivals.iter().any(|(_, rival)| outclasses(rival, &trimmed))
    {
        entrants.push(Entrant {
            candidate: Candidate::Input,
            automaton: None,
            system: Cow::Owned(trimmed.to_system()),
        });
    }
    drop(trimmed);
    entrants.extend(map(rivals, Entrant::of));
    contest(entrants, options, reserved)
}

/// The limits within which other automata are sought for an input of this weight.
fn search_limits(options: &Options, weight: usize) -> Limits {
    let (work, states, rules) = match options.effort {
        Effort::Max => (2_000_000_000, 10_000, 1_000_000),
        _ => ((10_000_000 + 1_000 * weight as u64).min(100_000_000), 500, 20_000),
    };
    let bounds = [
        (Limit::Work, work),
        (Limit::States, states + weight as u64),
        (Limit::Rules, rules + 4 * weight as u64),
    ];
    bounds
        .into_iter()
        .fold(options.limits, |limits, (limit, max)| limits.with(limit, max.min(limits.get(limit))))
}

/// The other automata for the language of a trimmed one that are worth solving. One that has as
/// many states and rules as `automaton` is the same, and is left out unless `keeps_same`.
fn rivals(
    automaton: &Automaton,
    options: &Options,
    keeps_same: bool,
) -> Vec<(Candidate, Automaton)> {
    /// Below this much work for each part of the automaton, neither search could finish.
    const LEAST_WORK: u64 = 60;
    let limits = search_limits(options, automaton.weight());
    if limits.get(Limit::Work) < LEAST_WORK * automaton.weight() as u64 {
        return Vec::new();
    }
    let (reduced, minimal) = join(|| automaton.reduce(&limits), || automaton.minimize(&limits));
    let counts = |automaton: &Automaton| (automaton.state_count(), automaton.rules().len());
    let mut rivals: Vec<(Candidate, Automaton)> = Vec::new();
    for (candidate, rival) in [(Candidate::Reduced, reduced), (Candidate::Minimal, minimal)] {
        let Ok(rival) = rival else { continue };
        let mut earlier =
            rivals.iter().map(|(_, other)| other).chain((!keeps_same).then_some(automaton));
        if !earlier.any(|other| {
            counts(other) == counts(&rival) && other.is_deterministic() == rival.is_deterministic()
        }) {
            rivals.retain(|(_, other)| options.effort == Effort::Max || !outclasses(&rival, other));
            rivals.push((candidate, rival));
        }
    }
    rivals
}

/// Whether `large` is not worth solving beside `small`. A smaller automaton can be the more
/// tangled one, so a large one that is still quick to solve stays in.
fn outclasses(small: &Automaton, large: &Automaton) -> bool {
    const QUICK: usize = 1_000;
    large.weight() > QUICK
        && large.state_count() > 2 * small.state_count()
        && large.weight() > small.weight()
}

struct Entrant<'a> {
    candidate: Candidate,
    automaton: Option<Automaton>,
    system: Cow<'a, System>,
}

impl Entrant<'_> {
    fn of((candidate, automaton): (Candidate, Automaton)) -> Self {
        Self { candidate, system: Cow::Owned(automaton.to_system()), automaton: Some(automaton) }
    }
}

/// The shortest result; a flat one before any that is shared, and on a tie the earliest.
fn contest(
    entrants: Vec<Entrant<'_>>,
    options: &Options,
    reserved: Reserved<'_>,
) -> Result<Conversion, LimitError> {
    let attempts = map(entrants, |entrant| {
        Attempt::new(&entrant.system, options).map(|attempt| (entrant, attempt))
    });
    let shortest = attempts
        .iter()
        .flatten()
        .map(|(_, attempt)| attempt)
        .min_by_key(|attempt| attempt.flat_size());
    let flat = shortest.filter(|attempt| attempt.is_flat(options)).map(Attempt::flat_size);
    let finalists = attempts.into_iter().filter(|entry| {
        entry
            .as_ref()
            .map_or(true, |(_, attempt)| flat.is_none_or(|shortest| attempt.may_beat(shortest)))
    });
    let results = map(finalists.collect(), |entry| {
        let (Entrant { candidate, automaton, system }, attempt) = entry?;
        Ok(Conversion {
            solution: attempt.finish(&system, options, reserved)?,
            candidate,
            automaton,
        })
    });
    let rank = |result: &Result<Conversion, LimitError>| match result {
        Ok(Conversion { solution, .. }) => (false, solution.form() != Form::Flat, solution.size()),
        Err(error) => (true, true, error.needed.map_or(Size::SATURATED, Size)),
    };
    results.into_iter().min_by_key(rank).expect("there is an entrant")
}
