//! The search for one system's shortest result, apart from writing it.

use tree_core::internal::Work;
use tree_core::{Limit, LimitError, Size};
use tree_expr::Rewrite;

use super::measure::Measured;
use super::names::{Namer, Reserved};
use super::{factor, flat, shared, stepwise, view};
use crate::grammar::{Grammar, lower};
use crate::solution::{Wanted, goes_flat};
use crate::steps::{Equation, Step};
use crate::{Effort, Form, Options, Solution, StepKind, System};

/// A result of this size or less goes through the simplifier.
const LARGEST_SIMPLIFIED: Size = Size(200_000);

/// A sound system's goal, solved as far as knowing how long the result will be. This lets a caller
/// compare several systems for one language and write only the best.
pub struct Attempt {
    /// The best grammar, if lowering kept within its budget.
    route: Option<Route>,
    /// The flat size of the system solved as written, if that is worth trying. Lowering copies
    /// what lies under operators, so their author's expression can be the shorter one.
    as_written: Option<Size>,
}

struct Route {
    grammar: Grammar,
    is_factored: bool,
    /// `None` if the flat form is not wanted, or planning it ran out of work.
    plan: Option<Measured>,
}

impl Route {
    fn flat_size(&self) -> Size {
        self.plan.as_ref().map_or(Size::SATURATED, Measured::size)
    }
}

impl Attempt {
    /// Searches for the shortest result at the effort that `options` give.
    pub fn new(system: &System, options: &Options) -> Result<Self, LimitError> {
        let has_operators = system.has_operators();
        let mut work = Work::new(&options.limits);
        if has_operators {
            let budget = 20_000_000 + 400 * system.arena.node_count() as u64;
            work = Work::of(budget.min(options.limits.get(Limit::Work)));
        }
        let route = match lower(system, &mut work) {
            Ok(grammar) => Some(best_route(grammar.tidied(), options)),
            Err(_) if has_operators => None,
            Err(error) => return Err(error),
        };
        let mut as_written = None;
        if has_operators || system.right_sides.is_empty() {
            let silent = options.clone().steps(false);
            as_written =
                Some(shared::resolve(system, Wanted::Goal, &silent, &|_| false)?.flat_size());
        }
        Ok(Self { route, as_written })
    }

    /// The size of the flat result before it is simplified.
    pub fn flat_size(&self) -> Size {
        let planned = self.route.as_ref().map_or(Size::SATURATED, Route::flat_size);
        planned.min(self.as_written.unwrap_or(Size::SATURATED))
    }

    /// Whether the flat result may end up as short as one that is `other` before it is simplified.
    pub fn may_beat(&self, other: Size) -> bool {
        is_close(self.flat_size(), other)
    }

    /// Whether the result will be flat.
    pub fn is_flat(&self, options: &Options) -> bool {
        options.wants_flat(self.flat_size())
    }

    /// Writes the result. `system` and `options` are those that the attempt was made with.
    pub fn finish(
        self,
        system: &System,
        options: &Options,
        reserved: Reserved<'_>,
    ) -> Result<Solution, LimitError> {
        let is_flat = goes_flat(self.flat_size(), options)?;
        let is_close = |size| is_close(size, self.flat_size());
        let mut results = Vec::new();
        if self.as_written.is_some_and(|size| !is_flat || is_close(size)) {
            let resolution = shared::resolve(system, Wanted::Goal, options, reserved)?;
            results.push(if is_flat { resolution.flat() } else { resolution.shared() });
        }
        match &self.route {
            Some(route @ Route { plan: Some(plan), .. }) if is_flat && is_close(plan.size()) => {
                results.push(write_flat(system, route, plan, options, reserved)?);
            }
            Some(route) if !is_flat => match write_shared(system, route, options, reserved) {
                Err(error) if results.is_empty() => return Err(error),
                result => results.extend(result),
            },
            _ => {}
        }
        let finished = results.into_iter().map(|result| simplified(result, options.effort));
        // With no limit on the size, only a plan that ran out of work leaves nothing.
        finished.min_by_key(Solution::size).ok_or_else(|| Work::new(&options.limits).exceeded())
    }
}

/// The simplifier can turn the order of two results, but seldom of two that are far apart.
fn is_close(size: Size, shortest: Size) -> bool {
    size <= shortest || (size <= LARGEST_SIMPLIFIED && size.0 / 2 <= shortest.0)
}

/// Plans each way to factor `grammar`, and keeps the shortest.
fn best_route(grammar: Grammar, options: &Options) -> Route {
    let plan = |grammar: Grammar, is_factored| {
        let wanted = options.form != Form::Shared;
        let plan = wanted.then(|| Measured::new(&grammar, options).ok()).flatten();
        Route { grammar, is_factored, plan }
    };
    let (mut routes, merges) =
        factor::variants(&grammar, options.effort, |variant| plan(variant, true));
    // The grammar as it is can only lose to its own summands merged.
    if !merges {
        routes.insert(0, plan(grammar, false));
    }
    let cost = |route: &Route| match options.wants_flat(route.flat_size()) {
        true => (false, route.flat_size()),
        false => (true, Size(route.grammar.written_size() as u64)),
    };
    routes.into_iter().min_by_key(cost).expect("there is a grammar")
}

fn write_flat(
    system: &System,
    route: &Route,
    plan: &Measured,
    options: &Options,
    reserved: Reserved<'_>,
) -> Result<Solution, LimitError> {
    let names = system.names();
    let taken = |name: &str| names(name) || reserved(name);
    let mut arena = tree_expr::Arena::with_alphabet(system.arena.alphabet().clone());
    let mut namer = Namer::new(options.effort, &taken);
    let placeholders = plan.placeholders(&route.grammar, |nonterminal| {
        let origin = route.grammar.origin(nonterminal).map(|variable| system.name(variable));
        namer.placeholder(&mut arena, origin)
    });
    if options.steps {
        let view =
            view::View::new(system, &route.grammar, arena, &taken, |n| placeholders[n].is_some());
        let mut solution = stepwise::write(view, &route.grammar, plan, &placeholders, options)?;
        start_from(system, route.is_factored, &mut solution);
        return Ok(solution);
    }
    let goal = flat::write(&mut arena, &route.grammar, plan, &placeholders);
    Ok(Solution { system: System::from_parts(arena, [], goal), form: Form::Flat, steps: None })
}

fn write_shared(
    system: &System,
    route: &Route,
    options: &Options,
    reserved: Reserved<'_>,
) -> Result<Solution, LimitError> {
    let names = system.names();
    let taken = |name: &str| names(name) || reserved(name);
    let arena = tree_expr::Arena::with_alphabet(system.arena.alphabet().clone());
    let uses = route.grammar.uses();
    let plain =
        view::View::new(system, &route.grammar, arena, &taken, |n| uses[n] > 1).into_system();
    let mut solution = shared::resolve(&plain, Wanted::Goal, options, &taken)?.shared();
    start_from(system, route.is_factored, &mut solution);
    Ok(solution)
}

/// Puts `system` before steps that start from a grammar of it, if the grammar reads differently.
fn start_from(system: &System, is_factored: bool, solution: &mut Solution) {
    let Some(later) = &mut solution.steps else { return };
    if is_factored || system.has_operators() {
        let mut steps = system.with_goal_first().as_steps();
        later.steps[0].kind = StepKind::Factor;
        steps.append(later);
        *later = steps;
    }
}

/// A flat result after the simplifier; any other result as it is.
fn simplified(mut solution: Solution, effort: Effort) -> Solution {
    if solution.form != Form::Flat || solution.size() > LARGEST_SIMPLIFIED {
        return solution;
    }
    let System { arena, goal, .. } = &mut solution.system;
    let shorter = arena.simplify(*goal, if effort == Effort::Fast { &[] } else { Rewrite::ALL });
    if shorter != *goal {
        if let Some(steps) = &mut solution.steps {
            let statement = steps.steps.iter().rfind(|step| step.kind.variable().is_none());
            let variable = statement.expect("steps start from a system").changed[0].variable;
            let changed =
                vec![Equation { variable, right_side: steps.arena.import(arena, &[shorter])[0] }];
            steps.steps.push(Step { kind: StepKind::Simplify(variable), changed });
        }
        solution.system = System::of_expression(arena, shorter);
    }
    solution
}
