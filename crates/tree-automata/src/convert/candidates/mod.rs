//! Which description of the language is solved, and why. None is best everywhere, so several
//! candidates enter `tree-eqsys`'s contest, whose table of budgets also bounds their search.

mod shortened;

use std::borrow::Cow;
use std::fmt;

use hashbrown::HashSet;
use tree_core::internal::par;
use tree_core::{LimitError, Limits, Size};
use tree_eqsys::internal::{Contest, Entrant, Source, Team};
use tree_eqsys::{Form, Options, Solution, SolveError, System};

use crate::Automaton;
use crate::convert::verify::Original;
use crate::convert::{AutomatonSource, direct, naming};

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
    /// A grammar that a [search](Automaton::shorten) found behind the minimal automaton.
    Shortened,
}

/// Finds another automaton for the language of a trimmed one.
type Finder = fn(&Automaton, &Limits) -> Result<Automaton, LimitError>;

/// The candidates beside the input. Each is found from the last one that was, which is smaller.
/// Of two results that are equally good, the earlier one wins.
const RIVALS: [(Candidate, Finder); 2] =
    [(Candidate::Reduced, Automaton::reduce), (Candidate::Minimal, Automaton::minimize)];

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Input => "input",
            Self::Reduced => "reduced",
            Self::Minimal => "minimal",
            Self::Shortened => "shortened",
        })
    }
}

/// What became of a [`Candidate`]. Displays as the rest of a clause about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It gave a result of this size.
    Solved(Size),
    /// Its result was known to be far longer than another's, and was not written.
    Longer,
    /// It has over twice the states of this other one, and was not solved.
    Outclassed(Candidate),
    /// It has as many states and rules as this other one, and was taken for the same.
    Same(Candidate),
    /// It was not found within its budget.
    OverBudget,
}

impl fmt::Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solved(size) => write!(f, "gave {size}"),
            Self::Longer => f.write_str("would give far more"),
            Self::Outclassed(other) => write!(f, "is far larger than {other}"),
            Self::Same(other) => write!(f, "is the same as {other}"),
            Self::OverBudget => f.write_str("ran out of its budget"),
        }
    }
}

/// An expression for a language, and where it came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The result, which also knows [why it has its form](Solution::reason).
    pub solution: Solution,
    /// What was solved to get it.
    pub candidate: Candidate,
    /// That automaton, unless it is the input.
    pub automaton: Option<Automaton>,
    /// Why that one: what became of each candidate that was sought.
    pub fates: Vec<(Candidate, Fate)>,
}

impl Conversion {
    fn of_input(solution: Solution) -> Self {
        let fates = vec![(Candidate::Input, Fate::Solved(solution.size()))];
        Self { solution, candidate: Candidate::Input, automaton: None, fates }
    }
}

impl Automaton {
    /// A rational expression for the accepted language.
    ///
    /// The compact method solves several automata for the language, each found within a budget of
    /// work, and keeps the shortest result. [`Effort::Fast`](tree_eqsys::Effort::Fast) and
    /// [`Method::Paper`](tree_eqsys::Method::Paper) solve this one.
    /// [`Options::order`] takes the names of states.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the order does not name distinct states.
    pub fn expression(&self, options: &Options) -> Result<Conversion, SolveError> {
        let symbols: HashSet<&str> = self.alphabet.iter().map(|(_, f)| f.name()).collect();
        let reserved = |name: &str| symbols.contains(name) || self.state(name).is_some();
        let namesakes = naming::in_input(Original::Automaton(self), options);
        let contest = Contest { namesakes: &namesakes, ..Contest::new(options, &reserved) };
        if !contest.is_by_paper() {
            return Ok(select(self, &contest)?);
        }
        // The paper's automata are accessible. The other states keep their positions, with no rule.
        let productive = self.productive();
        let system = self
            .mapped(Some, |rule| self.children[rule].iter().all(|&c| productive[c]))
            .to_system();
        let options = self.with_variables_for_states(options, &system);
        let names = system.names();
        let reserved = |name: &str| reserved(name) || names(name);
        Ok(Conversion::of_input(Contest::new(&options, &reserved).paper(&system)?))
    }

    /// An expression for the down language of each state: the solution of its
    /// [system](Self::to_system). [`Options::order`] takes the names of states.
    ///
    /// # Errors
    ///
    /// As for [`expression`](Self::expression).
    pub fn solve(&self, options: &Options) -> Result<Solution, SolveError> {
        let system = self.to_system();
        system.solve(&self.with_variables_for_states(options, &system))
    }

    /// `options` with the name of each state in the order replaced by that of its variable.
    fn with_variables_for_states(&self, options: &Options, system: &System) -> Options {
        let variable = |name: &str| system.variables().nth(self.state(name)?.index());
        let renamed = options.order.iter().map(|n| variable(n).map_or(&**n, |v| system.name(v)));
        options.clone().order(renamed)
    }
}

/// As [`System::expression`], but the compact method also solves automata for the system's
/// language, as [`Automaton::expression`] does. For an expression, a flat result is never longer.
///
/// # Errors
///
/// As for [`System::expression`].
pub fn shortest_expression(system: &System, options: &Options) -> Result<Conversion, SolveError> {
    system.check_sound(&options.limits)?;
    let (reserved, namesakes) =
        (system.names(), naming::in_input(Original::System(system), options));
    let contest =
        Contest { namesakes: &namesakes, ..Contest::of_system(system, options, &reserved) };
    if contest.is_by_paper() {
        return Ok(Conversion::of_input(contest.paper(system)?));
    }
    let rivals = || {
        let limits = contest.budgets.rival_limits(options.limits, system.arena().node_count());
        let automaton = limits.and_then(|limits| direct(system, &limits).ok());
        automaton.map_or(Vec::new(), |a| enter(&a, find_rivals(&a, None, &contest), &contest))
    };
    let (input, rivals) = par::join(|| contest.enter_system(system), rivals);
    Ok(decide((system, &input?), None, rivals, &contest)?)
}

/// The compact method's result for an automaton.
pub fn select(automaton: &Automaton, contest: &Contest<'_>) -> Result<Conversion, LimitError> {
    /// With no more rules than this for each state, the input is seldom outclassed, so it is
    /// entered while the others are sought. That changes the time, and never the result.
    const SPARSE: usize = 4;

    let input = AutomatonSource::of(automaton.trimmed());
    let trimmed = input.automaton();
    let enter_input = || contest.enter_grammar(input.grammar());
    // With no rival to seek, this thread does it all, and so uses again the memory that each
    // stage frees.
    if contest.budgets.rival_limits(contest.options.limits, trimmed.input_size()).is_none() {
        return decide((&input, &enter_input()), None, Vec::new(), contest);
    }
    let is_sparse = trimmed.rules().len() <= SPARSE * trimmed.state_count();
    let others = || {
        let rivals = find_rivals(trimmed, Some(Candidate::Input), contest);
        let fate = outclassed(trimmed, &rivals, contest);
        let late = || (fate.is_none() && !is_sparse).then(enter_input);
        (fate, par::join(late, || enter(trimmed, rivals, contest)))
    };
    let ((fate, (late, rivals)), early) = par::join(others, || is_sparse.then(enter_input));
    let entrants = early.filter(|_| fate.is_none()).or(late).unwrap_or_default();
    decide((&input, &entrants), fate, rivals, contest)
}

/// A rival, or why it is not in the contest.
type Rival<T> = (Candidate, Result<T, Fate>);

/// The other automata for the language of a trimmed one, which is itself `entered` or not.
fn find_rivals(
    automaton: &Automaton,
    entered: Option<Candidate>,
    contest: &Contest<'_>,
) -> Vec<Rival<Automaton>> {
    let Some(limits) = contest.budgets.rival_limits(contest.options.limits, automaton.input_size())
    else {
        return Vec::new();
    };
    let counts = |a: &Automaton| (a.state_count(), a.rules().len());
    let mut rivals: Vec<Rival<Automaton>> = Vec::new();
    for (candidate, find) in RIVALS {
        let last = rivals.iter().rev().find_map(|(_, rival)| rival.as_ref().ok());
        let rival = find(last.unwrap_or(automaton), &limits)
            .map_err(|_| Fate::OverBudget)
            .and_then(|rival| {
                let earlier =
                    rivals.iter().filter_map(|(c, other)| Some((*c, other.as_ref().ok()?)));
                let same = entered.map(|c| (c, automaton)).into_iter().chain(earlier).find(
                    |(_, other)| {
                        counts(other) == counts(&rival)
                            && other.is_deterministic() == rival.is_deterministic()
                    },
                );
                same.map_or(Ok(rival), |(other, _)| Err(Fate::Same(other)))
            });
        rivals.push((candidate, rival));
    }
    for at in 0..rivals.len() {
        let fate =
            rivals[at].1.as_ref().ok().and_then(|a| outclassed(a, &rivals[at + 1..], contest));
        fate.into_iter().for_each(|fate| rivals[at].1 = Err(fate));
    }
    rivals
}

/// Why `large` is not worth solving beside one of `rivals`, if it is not.
fn outclassed(
    large: &Automaton,
    rivals: &[Rival<Automaton>],
    contest: &Contest<'_>,
) -> Option<Fate> {
    // The size as equations, with a node to spare, which that form promises not to pass.
    let written = |a: &Automaton| {
        a.input_size() + a.rules().len() + 2 * a.final_states().count() - 2 * a.state_count()
    };
    let outclasses = |small: &Automaton| {
        large.input_size() > contest.budgets.quick_weight.max(small.input_size())
            && large.state_count() > 2 * small.state_count()
            && (contest.options.form != Form::Equations || written(small) <= written(large))
    };
    let (winner, _) = rivals.iter().find(|(_, rival)| rival.as_ref().is_ok_and(outclasses))?;
    Some(Fate::Outclassed(*winner))
}

/// An automaton with its ways to a result.
type Entered = (AutomatonSource<'static>, Vec<Entrant>);

/// Enters the `rivals` of a trimmed automaton, and last the grammar that a search finds for it.
fn enter(
    automaton: &Automaton,
    rivals: Vec<Rival<Automaton>>,
    contest: &Contest<'_>,
) -> Vec<Rival<Entered>> {
    let enter = |(candidate, rival): Rival<Automaton>| {
        let entered = |automaton| {
            let equations = AutomatonSource::of(Cow::Owned(automaton));
            let entrants = contest.enter_grammar(equations.grammar());
            (equations, entrants)
        };
        (candidate, rival.map(entered))
    };
    let (entered, shortened) =
        par::join(|| par::map(rivals, enter), || shortened::enter(automaton, contest));
    entered.into_iter().chain(shortened).collect()
}

/// The winner among the input, which has no entrant if it already has a `fate`, and its rivals.
fn decide(
    input: Team<'_>,
    fate: Option<Fate>,
    mut rivals: Vec<Rival<Entered>>,
    contest: &Contest<'_>,
) -> Result<Conversion, LimitError> {
    let (mut teams, mut fates) = (vec![input], vec![(Candidate::Input, fate)]);
    for (candidate, rival) in &rivals {
        let team = rival.as_ref().map(|(source, entrants)| (source as &dyn Source, &entrants[..]));
        teams.push(team.unwrap_or((input.0, &[])));
        fates.push((*candidate, team.err().copied()));
    }
    let decision = contest.decide(&teams)?;
    let fate = |((candidate, fate), size): ((_, Option<Fate>), Option<Size>)| {
        (candidate, fate.or(size.map(Fate::Solved)).unwrap_or(Fate::Longer))
    };
    let fates: Vec<_> = fates.into_iter().zip(decision.sizes).map(fate).collect();
    let winner = decision.winner.checked_sub(1).and_then(|at| rivals.swap_remove(at).1.ok());
    Ok(Conversion {
        solution: decision.solution,
        candidate: fates[decision.winner].0,
        automaton: winner.map(|(equations, _)| equations.into_automaton()),
        fates,
    })
}
