//! An expression's automaton in the manner of Thompson: each written node is a point with a
//! language, and an operator only wires points together.
//!
//! | Node | Its point |
//! | --- | --- |
//! | `f(E, F)` | has the one rule `f(E, F)` |
//! | `E + F` | includes those of `E` and `F` |
//! | `E .c F` | is that of `E`, in which each leaf `c` is the point of `F` |
//! | `E*c` | includes `c` and `E`, in which each leaf `c` is this point |
//! | a variable | is that of its right side, built once for each meaning of its free constants |

use hashbrown::HashMap;
use tree_core::internal::{Component, IdVec, Interner, Lists, Work};
use tree_core::{Limit, LimitError, Limits, SymbolId};
use tree_eqsys::System;
use tree_expr::{Arena, ExprId, Node, VarId};

use super::free::Components;
use crate::automaton::rule_cost;
use crate::{Automaton, StateId};

tree_core::define_id! {
    struct Point;
}

tree_core::define_id! {
    /// What the free constants of a component stand for.
    struct Meaning;
}

/// The bytes of a point, and of the tasks that build it.
const POINT_COST: usize = 32;

/// Whether `expr` is written with more nodes than its arena has. Walking such a node each time
/// that it occurs could take exponential time.
pub(super) fn repeats_itself(arena: &Arena, expr: ExprId) -> bool {
    arena.size(expr).0 > arena.node_count() as u64
}

/// What is built only once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Variable(VarId, Meaning),
    /// A node that repeats itself, in one scope.
    Node(ExprId, u64),
}

enum Task {
    /// Leaves the point of the expression on the stack of values.
    Build(ExprId),
    /// Replaces the points of these many operands by one with this symbol, or that includes them.
    Join(Option<SymbolId>, usize),
    /// Takes a value as the meaning of the constant.
    Bind(SymbolId),
    /// Gives the constant its earlier meaning, and the scope its earlier number.
    Unbind(SymbolId, Option<Point>, u64),
    /// Takes two values as the body and the base of this loop, and leaves the loop.
    Close(Point),
    Remember(Key),
}

struct Net<'a> {
    system: &'a System,
    components: Components,
    /// Each point's symbol, if it is a rule, and the number of the list of its operands.
    points: IdVec<Point, (Option<SymbolId>, u32)>,
    operands: Lists<usize, Point>,
    bindings: IdVec<SymbolId, Option<Point>>,
    /// The one point of each constant that is not bound.
    leaves: IdVec<SymbolId, Option<Point>>,
    /// Tells apart the states of `bindings`.
    scope: u64,
    meanings: Interner<Meaning, Option<Point>>,
    known: HashMap<Key, Point>,
    /// The recursive variables that have a point, and whose right side is still to be built.
    waiting: Vec<(VarId, Meaning, Point)>,
    work: Work,
}

/// An automaton for a sound system, and in it a state for each of `roots`.
pub(super) fn automaton(
    system: &System,
    roots: &[ExprId],
    limits: &Limits,
) -> Result<(Automaton, Vec<StateId>), LimitError> {
    let mut work = Work::new(limits);
    let mut net = Net {
        system,
        components: Components::new(system, &mut work)?,
        points: IdVec::new(),
        operands: Lists::default(),
        bindings: IdVec::from(vec![None; system.arena().alphabet().len()]),
        leaves: IdVec::from(vec![None; system.arena().alphabet().len()]),
        scope: 0,
        meanings: Interner::default(),
        known: HashMap::new(),
        waiting: Vec::new(),
        work,
    };
    let roots = roots.iter().map(|&root| net.build(root, None)).collect::<Result<Vec<_>, _>>()?;
    while let Some((variable, meaning, point)) = net.waiting.pop() {
        let component = net.components.of[variable];
        let free = || net.components.free[component].iter();
        free().zip(&net.meanings[meaning]).for_each(|(&c, &bound)| net.bindings[c] = bound);
        net.work.spend(POINT_COST + 2 * net.components.free[component].len())?;
        net.scope = net.work.spent();
        let right_side = net.build(system.right_side(variable), Some((component, meaning)))?;
        net.include(point, &[right_side]);
        net.components.free[component].iter().for_each(|&c| net.bindings[c] = None);
    }
    net.into_automaton(&roots, limits)
}

impl Net<'_> {
    fn point(&mut self, symbol: Option<SymbolId>, operands: &[Point]) -> Point {
        let list = self.operands.push(operands.iter().copied());
        self.points.push_and_get_key((symbol, list as u32))
    }

    /// Makes `point` the union of `parts`.
    fn include(&mut self, point: Point, parts: &[Point]) {
        self.points[point].1 = self.operands.push(parts.iter().copied()) as u32;
    }

    fn leaf(&mut self, c: SymbolId) -> Point {
        let point = self.bindings[c].or(self.leaves[c]).unwrap_or_else(|| self.point(Some(c), &[]));
        self.leaves[c] = self.leaves[c].or(self.bindings[c].is_none().then_some(point));
        point
    }

    /// The point of `root`, which may be a right side in a recursive component with a meaning.
    fn build(
        &mut self,
        root: ExprId,
        within: Option<(Component, Meaning)>,
    ) -> Result<Point, LimitError> {
        let (mut tasks, mut values) = (vec![Task::Build(root)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Build(expr) => {
                    self.work.spend(POINT_COST)?;
                    values.extend(self.open(expr, within, &mut tasks));
                }
                Task::Join(symbol, count) => {
                    let operands = values.split_off(values.len() - count);
                    values.push(self.point(symbol, &operands));
                }
                Task::Bind(c) => (self.bindings[c], self.scope) = (values.pop(), self.work.spent()),
                Task::Unbind(c, bound, scope) => (self.bindings[c], self.scope) = (bound, scope),
                Task::Close(point) => {
                    self.include(point, &values.split_off(values.len() - 2));
                    values.push(point);
                }
                Task::Remember(key) => self.known.extend(values.last().map(|&point| (key, point))),
            }
        }
        Ok(values[0])
    }

    /// The point of `expr` if that is known at once, or else the tasks that leave it. A value that
    /// is returned with tasks is their first operand.
    fn open(
        &mut self,
        expr: ExprId,
        within: Option<(Component, Meaning)>,
        tasks: &mut Vec<Task>,
    ) -> Option<Point> {
        let arena = self.system.arena();
        if repeats_itself(arena, expr) {
            let key = Key::Node(expr, self.scope);
            if let Some(&point) = self.known.get(&key) {
                return Some(point);
            }
            tasks.push(Task::Remember(key));
        }
        let unbind = |net: &Self, c| Task::Unbind(c, net.bindings[c], net.scope);
        let (body, c, base) = match arena.node(expr) {
            Node::Var(variable) => return self.variable(variable, within, tasks),
            Node::Apply(c, []) => return Some(self.leaf(c)),
            Node::Closure(body, c) => (body, c, None),
            Node::Product(left, c, right) => match arena.node(left) {
                // `A*c .c B` is one loop, whose base is `B`.
                Node::Closure(body, d) if d == c => (body, c, Some(right)),
                _ => {
                    tasks.extend([
                        unbind(self, c),
                        Task::Build(left),
                        Task::Bind(c),
                        Task::Build(right),
                    ]);
                    return None;
                }
            },
            node => {
                let symbol = if let Node::Apply(f, _) = node { Some(f) } else { None };
                tasks.push(Task::Join(symbol, arena.children(expr).len()));
                tasks.extend(arena.children(expr).iter().rev().map(|&e| Task::Build(e)));
                return None;
            }
        };
        let (point, leaf) = (self.point(None, &[]), base.is_none().then(|| self.leaf(c)));
        tasks.push(Task::Close(point));
        tasks.extend(base.map(Task::Build));
        tasks.extend([unbind(self, c), Task::Build(body)]);
        (self.bindings[c], self.scope) = (Some(point), self.work.spent());
        leaf
    }

    fn variable(
        &mut self,
        variable: VarId,
        within: Option<(Component, Meaning)>,
        tasks: &mut Vec<Task>,
    ) -> Option<Point> {
        let component = self.components.of[variable];
        let meaning = match within {
            // By soundness, no operator of a component replaces a leaf of its own variables.
            Some((own, meaning)) if own == component => meaning,
            _ => {
                let free = &self.components.free[component];
                self.work.charge(4 * free.len());
                self.meanings.insert(&Vec::from_iter(free.iter().map(|&c| self.bindings[c]))).0
            }
        };
        let key = Key::Variable(variable, meaning);
        if self.components.recurses[component] && !self.known.contains_key(&key) {
            let point = self.point(None, &[]);
            self.known.insert(key, point);
            self.waiting.push((variable, meaning, point));
        }
        if !self.known.contains_key(&key) {
            tasks.extend([Task::Remember(key), Task::Build(self.system.right_side(variable))]);
        }
        self.known.get(&key).copied()
    }

    /// A state for each root and each operand of a rule, with the rules of all that it includes.
    fn into_automaton(
        mut self,
        roots: &[Point],
        limits: &Limits,
    ) -> Result<(Automaton, Vec<StateId>), LimitError> {
        let mut automaton = Automaton::over(self.system.arena().alphabet().clone());
        let mut states = IdVec::<Point, Option<StateId>>::from(vec![None; self.points.len()]);
        let mut state = |point: Point, automaton: &mut Automaton, waiting: &mut Vec<_>| {
            *states[point].get_or_insert_with(|| {
                let state = automaton.add_numbered_state(false);
                waiting.push((point, state));
                state
            })
        };
        let mut waiting = Vec::new();
        let roots = roots.iter().map(|&root| state(root, &mut automaton, &mut waiting)).collect();
        let mut visitor = IdVec::<Point, Option<StateId>>::from(vec![None; self.points.len()]);
        while let Some((whole, target)) = waiting.pop() {
            let mut parts = vec![whole];
            while let Some(part) = parts.pop() {
                if visitor[part].replace(target) == Some(target) {
                    continue;
                }
                let (symbol, list) = self.points[part];
                let operands = &self.operands[list as usize];
                self.work.spend(rule_cost(operands.len()))?;
                let Some(symbol) = symbol else {
                    parts.extend(operands);
                    continue;
                };
                let children = operands.iter().map(|&p| state(p, &mut automaton, &mut waiting));
                let children: Vec<_> = children.collect();
                automaton.add_rule(symbol, children, target);
            }
            limits.check(Limit::States, automaton.state_count())?;
            limits.check(Limit::Rules, automaton.rules().len())?;
        }
        Ok((automaton.without_repeats(), roots))
    }
}
