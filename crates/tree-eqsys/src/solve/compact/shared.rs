//! The shared form, for any sound system: O(rules + n²) nodes for n variables.
//!
//! In a recursive component each variable `V` gets a placeholder `v` and one open definition,
//! `D = (R .u Du …)*v .v B`, in which the component's other variables are placeholders too. Its
//! value is `V = D .w W …`, over the placeholders that `D` leaves free. A variable of another
//! component stays a variable, so the operators above it reach its leaves as the system means.

use tree_core::internal::{IdVec, Lists, Work, par, primed};
use tree_core::{LimitError, Size, SymbolId};
use tree_expr::{Arena, ExprId, VarId};

use super::names::{Namer, is_taken};
use super::plan::{Forest, Region, Vertex};
use super::source::Reserved;
use crate::solve::solution::Wanted;
use crate::system::Recorder;
use crate::{Form, Options, Solution, StepKind, System, arden};

/// A system that no longer recurses. Its first variables are the wanted ones.
pub(crate) struct Resolution {
    system: System,
    wanted: Wanted,
    /// The number of wanted variables.
    kept: usize,
    recorder: Recorder,
}

pub(crate) fn resolve(
    input: &System,
    wanted: Wanted,
    options: &Options,
    reserved: Reserved<'_>,
) -> Result<Resolution, LimitError> {
    let (mut system, kept) = match wanted {
        Wanted::Goal => (input.with_goal_first(), 1),
        Wanted::Variables => (input.clone(), input.right_sides.len()),
    };
    let mut recorder = Recorder::new(options.steps);
    recorder
        .record(StepKind::Start, system.right_sides.iter_enumerated().map(|(v, &expr)| (v, expr)));
    let graph = system.dependency_graph();
    let mut needed: IdVec<VarId, bool> = system.variables().map(|v| v.index() < kept).collect();
    let mut loops = Vec::new();
    for (component, members) in graph.numbered_components().rev() {
        if members.iter().any(|&member| needed[member]) {
            if graph.has_cycle(component) {
                loops.push((members, Region::new(members, |v| graph.uses(v), |v| needed[v])));
            }
            for &used in members.iter().flat_map(|&member| graph.uses(member)) {
                needed[used] = true;
            }
        }
    }
    let forests = par::map(loops, |(members, region)| {
        Forest::new(&region, &mut Work::new(&options.limits)).map(|forest| (members, forest))
    });
    let names = input.names();
    let taken = |name: &str| names(name) || reserved(name);
    let mut writer = Writer {
        system: &mut system,
        namer: Namer::new(options.effort, &taken),
        taken: &taken,
        recorder: &mut recorder,
        work: Work::new(&options.limits),
    };
    for forest in forests {
        let (members, forest) = forest?;
        writer.component(members, &forest)?;
    }
    // What the goal does not need may still recurse, and must not be written out.
    let zero = system.arena.zero();
    for (variable, &is_needed) in needed.iter_enumerated() {
        if !is_needed {
            system.right_sides[variable] = zero;
        }
    }
    Ok(Resolution { system, wanted, kept, recorder })
}

struct Writer<'a> {
    system: &'a mut System,
    namer: Namer<'a>,
    taken: Reserved<'a>,
    recorder: &'a mut Recorder,
    work: Work,
}

/// The names and expressions that belong to one variable of the current component.
#[derive(Clone, Copy)]
struct Member {
    value: ExprId,
    placeholder: SymbolId,
    leaf: ExprId,
    definition: VarId,
}

impl Writer<'_> {
    fn member(&mut self, variable: VarId) -> Member {
        let name = self.system.name(variable).to_owned();
        let System { arena, right_sides, .. } = &mut *self.system;
        let placeholder = self.namer.placeholder(arena, || Some(&name));
        let is_taken = |name: &str| is_taken(arena, self.taken, name);
        let definition = arena.variable(&primed(&format!("D_{name}"), is_taken));
        right_sides.push(arena.zero());
        Member {
            value: arena.var(variable),
            placeholder,
            leaf: arena.leaf(placeholder),
            definition,
        }
    }

    fn component(&mut self, variables: &[VarId], forest: &Forest) -> Result<(), LimitError> {
        let members: IdVec<Vertex, Member> = variables.iter().map(|&v| self.member(v)).collect();
        let vertex_of = |variable: VarId| variables.binary_search(&variable).ok().map(Vertex::new);
        let System { arena, right_sides, .. } = &mut *self.system;
        for &vertex in forest.order() {
            self.work.spend(100 * (1 + forest.inner(vertex).len() + forest.free(vertex).len()))?;
            let (variable, member) = (variables[vertex.index()], members[vertex]);
            let open = |arena: &mut Arena, expr| {
                arena.substitute_with(&[expr], |used| vertex_of(used).map(|u| members[u].leaf))[0]
            };
            let close = |arena: &mut Arena, expr| {
                let free = forest.free(vertex).iter().map(|&outer| members[outer]);
                free.fold(expr, |user, outer| arena.product(user, outer.placeholder, outer.value))
            };
            let leads_back = |&summand: &ExprId| {
                let mut used = arena.variables_in(summand).into_iter().filter_map(vertex_of);
                used.any(|used| forest.contains(vertex, used))
            };
            let (recursive, rest): (Vec<_>, Vec<_>) =
                arena.summands(right_sides[variable]).into_iter().partition(leads_back);
            let (is_loop, c) = (!recursive.is_empty(), member.placeholder);
            let (recursive, rest) = (arena.sum_of(recursive), arena.sum_of(rest));
            let mut definition = open(arena, rest);
            if is_loop {
                let mut body = open(arena, recursive);
                for inner in forest.inner(vertex).iter().map(|&inner| members[inner]) {
                    let reference = arena.var(inner.definition);
                    body = arena.product(body, inner.placeholder, reference);
                }
                if self.recorder.is_on() {
                    let split = [(variable, arena.sum_without_zero(recursive, rest))];
                    self.recorder.record(StepKind::Split { variable, recursive, rest }, split);
                }
                if self.recorder.is_on() && !forest.is_nested(vertex) {
                    let product = arena.product(body, c, member.value);
                    let sum = arena.sum_without_zero(product, definition);
                    self.recorder
                        .record(StepKind::Factorize(variable, c), [(variable, close(arena, sum))]);
                }
                definition = arden(arena, body, c, definition);
            }
            let reference = arena.var(member.definition);
            right_sides[member.definition] = definition;
            let mut changed = vec![(member.definition, definition)];
            if forest.is_nested(vertex) {
                // Nothing uses this value, and writing it could take a product for each outer loop.
                right_sides[variable] = arena.zero();
            } else {
                right_sides[variable] = close(arena, reference);
                changed.insert(0, (variable, right_sides[variable]));
            }
            let kind =
                if is_loop { StepKind::Contract(variable) } else { StepKind::Bind(variable, c) };
            self.recorder.record(kind, changed);
        }
        Ok(())
    }
}

impl Resolution {
    /// The size of [`flat`](Self::flat).
    pub(crate) fn flat_size(&self) -> Size {
        let mut system = self.system.clone();
        let roots = system.inline_variables(|_| true);
        roots[..self.kept].iter().map(|&root| system.arena.size(root)).sum()
    }

    /// The result with every variable written out.
    pub(crate) fn flat(mut self) -> Solution {
        if self.recorder.is_on() {
            self.substitute_each();
        }
        let mut roots = self.system.inline_variables(|_| true);
        roots.truncate(self.kept);
        roots.push(roots[0]);
        let System { arena, right_sides, .. } = &mut self.system;
        right_sides.truncate(self.kept);
        let steps = self.recorder.finish(arena);
        Solution::flat(&self.system, self.wanted, (&self.system.arena, &roots), steps)
    }

    /// The result with only those helper variables that are used more than once.
    pub(crate) fn shared(self) -> Solution {
        let steps = self.recorder.finish(&self.system.arena);
        let mut system = self.system.with_goal(VarId::new(0));
        system = system.with_repeats_named(|_| false).unwrap_or(system);
        Solution::new(system.without_needless_variables(self.kept), Form::Shared, steps)
    }

    /// Substitutes each variable in its users, in solving order.
    fn substitute_each(&mut self) {
        let graph = self.system.dependency_graph();
        let edges = |user| graph.uses(user).iter().map(move |&used| (used, user));
        let variables = self.system.right_sides.keys();
        let users = Lists::group(variables.len(), variables.flat_map(edges));
        let System { arena, right_sides, .. } = &mut self.system;
        // The steps may be quadratic. If the work is cancelled they stop short, and are dropped.
        let mut work = Work::unlimited();
        for &variable in graph.components().flatten().filter(|&&v| !users[v].is_empty()) {
            let solved = right_sides[variable];
            for &user in &users[variable] {
                let visited = arena.size(right_sides[user]).0.min(arena.node_count() as u64);
                if work.spend(visited as usize).is_err() {
                    return;
                }
                right_sides[user] = arena.substitute(right_sides[user], variable, solved);
            }
            let changed = users[variable].iter().map(|&user| (user, right_sides[user]));
            self.recorder.record(StepKind::Substitute(variable), changed);
        }
    }
}
