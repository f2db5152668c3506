//! The canonical resolution of the paper's theorem on closed systems.

use std::collections::BTreeSet;

use tree_core::LimitError;
use tree_core::internal::{IdVec, Work, primed};
use tree_expr::{Arena, ExprId, Node, VarId};

use crate::solve::compact::Reserved;
use crate::solve::solution::Wanted;
use crate::system::{Recorder, factorized};
use crate::{Form, Options, Solution, SolveError, StepKind, System, arden};

/// The work charged for each node that a substitution visits. It is high because the copies stay in
/// memory and can multiply exponentially: the default limit then stops the method within a second
/// or two.
const NODE_WORK: usize = 400;

/// The flat result for a sound system, with no placeholder among `reserved`.
pub(super) fn resolve(
    system: &System,
    wanted: Wanted,
    options: &Options,
    reserved: Reserved<'_>,
) -> Result<Solution, SolveError> {
    let order = elimination_order(system, &options.order)?;
    let mut run = Elimination::new(system, wanted, options);

    for &k in &order {
        run.contract(k, || primed(&format!("x{}", k.index() + 1), reserved))?;
        run.eliminated[k] = true;
        run.substitute(k, false)?;
    }
    // Now each equation mentions only variables that were eliminated after it.
    for &k in order.iter().rev() {
        run.substitute(k, true)?;
    }
    let Elimination { arena, right_sides, recorder, .. } = run;
    let mut roots = right_sides.raw.clone();
    roots.truncate(system.right_sides.len());
    roots.push(match arena.node(system.goal) {
        _ if wanted == Wanted::Variables => roots[0],
        Node::Var(first) if system.goal_is_first() => right_sides[first],
        _ => right_sides[VarId::new(system.right_sides.len())],
    });
    Ok(Solution::flat(system, wanted, (&arena, &roots), recorder.finish(&arena)))
}

/// A flat result with a name for each part that it repeats.
pub(super) fn shared(flat: Solution) -> Solution {
    let equations = flat.system.with_goal_first();
    let kept = equations.right_sides.len();
    let shared = equations
        .with_repeats_named(|_| false)
        .unwrap_or(equations)
        .without_needless_variables(kept);
    Solution::new(shared, Form::Shared, flat.steps)
}

/// The variables that `first` names, then the others from the last to the first.
fn elimination_order(system: &System, first: &[String]) -> Result<Vec<VarId>, SolveError> {
    let mut listed = IdVec::from(vec![false; system.right_sides.len()]);
    let mut order = Vec::new();
    for name in first {
        let variable =
            system.variable(name).ok_or_else(|| SolveError::UnknownInOrder(name.clone()))?;
        if std::mem::replace(&mut listed[variable], true) {
            return Err(SolveError::RepeatedInOrder(name.clone()));
        }
        order.push(variable);
    }
    order.extend(system.variables().rev().filter(|&variable| !listed[variable]));
    Ok(order)
}

struct Elimination {
    arena: Arena,
    /// The equations; the last is the goal's, if that needs one.
    right_sides: IdVec<VarId, ExprId>,
    /// For each variable, the equations in which it occurs.
    users: IdVec<VarId, BTreeSet<VarId>>,
    eliminated: IdVec<VarId, bool>,
    recorder: Recorder,
    work: Work,
}

impl Elimination {
    fn new(system: &System, wanted: Wanted, options: &Options) -> Self {
        let (mut arena, mut right_sides) = (system.arena.clone(), system.right_sides.clone());
        let mut eliminated = IdVec::from(vec![false; right_sides.len()]);
        let mut shown: Vec<_> = system.variables().collect();
        if wanted == Wanted::Goal && !system.goal_is_first() {
            // The goal takes no part in the elimination: it only receives the solutions.
            shown.insert(0, arena.variable(&system.goal_name()));
            right_sides.push(system.goal);
            eliminated.push(true);
        }
        let mut users = IdVec::from(vec![BTreeSet::new(); right_sides.len()]);
        for (user, &right_side) in right_sides.iter_enumerated() {
            for used in arena.variables_in(right_side) {
                users[used].insert(user);
            }
        }
        let mut recorder = Recorder::new(options.steps);
        recorder.record(StepKind::Start, shown.into_iter().map(|v| (v, right_sides[v])));
        Self { arena, right_sides, users, eliminated, recorder, work: Work::new(&options.limits) }
    }

    /// Splits, factorises and contracts the equation of `k`, if it is recursive.
    fn contract(&mut self, k: VarId, name: impl FnOnce() -> String) -> Result<(), LimitError> {
        if !self.users[k].remove(&k) {
            return Ok(());
        }
        self.charge(&[self.right_sides[k]])?;
        let Self { arena, recorder, right_sides, .. } = self;
        let (recursive, rest) = arena.split(right_sides[k], k);
        let split = arena.sum_without_zero(recursive, rest);
        recorder.record(StepKind::Split { variable: k, recursive, rest }, [(k, split)]);
        let c = arena.constant(&name());
        let (product, a) = factorized(arena, k, (recursive, rest), c);
        recorder.record(StepKind::Factorize(k, c), [(k, product)]);
        right_sides[k] = arden(arena, a, c, rest);
        recorder.record(StepKind::Contract(k), [(k, right_sides[k])]);
        Ok(())
    }

    /// Substitutes the equation of `k` in those that are `eliminated`, or in those that are not.
    fn substitute(&mut self, k: VarId, eliminated: bool) -> Result<(), LimitError> {
        let users: Vec<_> =
            self.users[k].extract_if(.., |&j| self.eliminated[j] == eliminated).collect();
        if users.is_empty() {
            return Ok(());
        }
        let replacement = self.right_sides[k];
        let before: Vec<_> = users.iter().map(|&j| self.right_sides[j]).collect();
        self.charge(&before)?;
        let after = self.arena.substitute_with(&before, |j| (j == k).then_some(replacement));
        // During back-substitution the replacement has no variable left.
        if !eliminated {
            self.work.spend(self.arena.postorder(&[replacement]).len())?;
            for used in self.arena.variables_in(replacement) {
                self.work.spend(20 * users.len())?;
                self.users[used].extend(&users);
            }
        }
        for (&j, &right_side) in users.iter().zip(&after) {
            self.right_sides[j] = right_side;
        }
        self.recorder.record(StepKind::Substitute(k), users.into_iter().zip(after));
        Ok(())
    }

    fn charge(&mut self, roots: &[ExprId]) -> Result<(), LimitError> {
        self.work.spend(NODE_WORK * self.arena.postorder(roots).len())
    }
}
