//! Chooses the automaton to solve. None is best everywhere, so several are tried.

use std::fmt;

use tree_core::{Limit, LimitError, Size};
use tree_eqsys::internal::{Attempt, Reserved, join, map, resolve_named};
use tree_eqsys::{Effort, Method, Options, Solution, SolveError, System};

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
        let symbols: hashbrown::HashSet<&str> =
            self.alphabet.iter().map(|(_, f)| f.name()).collect();
        let reserved = |name: &str| symbols.contains(name) || self.state(name).is_some();
        if options.method != Method::Paper {
            return Ok(shortest(None, Some(self), options, &reserved)?);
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
    let automaton = super::direct::build(system, &budget(options, 0, 1)).ok();
    let symbols: hashbrown::HashSet<&str> =
        system.arena().alphabet().iter().map(|(_, f)| f.name()).collect();
    let reserved = |name: &str| symbols.contains(name) || system.variable(name).is_some();
    Ok(shortest(Some(system), automaton.as_ref(), options, &reserved)?)
}

fn budget(options: &Options, weight: usize, factor: u64) -> tree_core::Limits {
    let work = (20_000_000 + 2000 * weight as u64).min(400_000_000) * factor;
    let work = if options.effort == Effort::Max { 10 * work } else { work };
    options.limits.with(Limit::Work, work.min(options.limits.get(Limit::Work)))
}

fn shortest(
    system: Option<&System>,
    automaton: Option<&Automaton>,
    options: &Options,
    reserved: Reserved<'_>,
) -> Result<Conversion, LimitError> {
    let mut systems = Vec::new();
    systems.extend(system.map(|s| (Candidate::Input, s.clone())));
    if let Some(automaton) = automaton {
        let trimmed = automaton.trimmed();
        if system.is_none() {
            systems.push((Candidate::Input, trimmed.to_system()));
        }
        if options.effort != Effort::Fast {
            let limits = budget(options, trimmed.weight(), 1);
            let (minimal, reduced) = join(|| trimmed.minimize(&limits), || trimmed.reduce(&limits));
            systems.extend(reduced.ok().map(|a| (Candidate::Reduced, a.to_system())));
            systems.extend(minimal.ok().map(|a| (Candidate::Minimal, a.to_system())));
        }
    }
    let results = map(systems, |(candidate, system)| {
        let solution = Attempt::new(&system, options)?.finish(&system, options, reserved)?;
        Ok::<_, LimitError>(Conversion { solution, candidate, automaton: None })
    });
    let key = |r: &Result<Conversion, LimitError>| {
        r.as_ref().map_or((true, Size::SATURATED), |c| {
            (c.solution.form() != tree_eqsys::Form::Flat, c.solution.size())
        })
    };
    results.into_iter().min_by_key(key).expect("there is an input")
}
