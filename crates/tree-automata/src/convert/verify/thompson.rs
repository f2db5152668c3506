//! Thompson's construction for trees. Each node of an expression is a vertex with a language, and
//! an operator only connects vertices. "Includes" is an epsilon rule.
//!
//! | Node | Its vertex |
//! | --- | --- |
//! | `f(E, F)` | has the one rule `f(E, F)` |
//! | `E + F` | includes those of `E` and `F` |
//! | `E .c F` | is that of `E`, in which each leaf `c` is the vertex of `F` |
//! | `E*c` | includes `c` and `E`, in which each leaf `c` is this vertex |
//! | a variable | is that of its right side, built once for each binding of its free constants |

use hashbrown::HashMap;
use tree_core::internal::{Component, IdVec, Interner, Lists, Work};
use tree_core::{Limit, LimitError, Limits, SymbolId};
use tree_eqsys::System;
use tree_expr::{ExprId, Node, VarId};

use super::free::{Components, is_heavily_shared};
use crate::automaton::rule_cost;
use crate::reading::EpsilonAutomaton;
use crate::{Automaton, StateId};

tree_core::define_id! {
    struct Vertex;
}

tree_core::define_id! {
    /// The vertices that the free constants of a component are bound to.
    struct Environment;
}

/// The bytes of a vertex, and of the tasks that build it.
const VERTEX_COST: usize = 32;

/// Identifies a vertex that is built only once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Variable(VarId, Environment),
    /// A [heavily shared](is_heavily_shared) node, in one scope.
    Node(ExprId, u64),
}

enum Task {
    /// Pushes the vertex of the expression on the stack of values.
    Build(ExprId),
    /// Pops this many operands, and pushes a rule with this symbol, or without one their union.
    Join(Option<SymbolId>, usize),
    /// Pops a vertex, and binds the constant to it.
    Bind(SymbolId),
    /// Restores the constant's earlier binding, and the earlier scope.
    Unbind(SymbolId, Option<Vertex>, u64),
    /// Pops the body and the base of this loop, and pushes the loop.
    Close(Vertex),
    /// Stores the vertex on top of the stack under this key.
    Remember(Key),
}

struct Thompson<'a> {
    system: &'a System,
    components: Components,
    /// Each vertex's symbol, if it is a rule, and the number of the list of its operands.
    vertices: IdVec<Vertex, (Option<SymbolId>, u32)>,
    operands: Lists<usize, Vertex>,
    bindings: IdVec<SymbolId, Option<Vertex>>,
    /// The one vertex of each constant that is not bound.
    leaves: IdVec<SymbolId, Option<Vertex>>,
    /// Identifies the current `bindings`. It is the work count at their last change.
    scope: u64,
    environments: Interner<Environment, Option<Vertex>>,
    known: HashMap<Key, Vertex>,
    /// The recursive variables that have a vertex, and whose right side is still to be built.
    waiting: Vec<(VarId, Environment, Vertex)>,
    work: Work,
}

/// An automaton for a sound system, and in it a state for each of `roots`.
pub(super) fn automaton(
    system: &System,
    roots: &[ExprId],
    limits: &Limits,
) -> Result<(EpsilonAutomaton, Vec<StateId>), LimitError> {
    let mut work = Work::new(limits);
    let components = Components::new(system, roots, &mut work)?;
    let mut builder = Thompson {
        system,
        components,
        vertices: IdVec::new(),
        operands: Lists::default(),
        bindings: IdVec::from(vec![None; system.arena().alphabet().len()]),
        leaves: IdVec::from(vec![None; system.arena().alphabet().len()]),
        scope: 0,
        environments: Interner::default(),
        known: HashMap::new(),
        waiting: Vec::new(),
        work,
    };
    let roots =
        roots.iter().map(|&root| builder.build(root, None)).collect::<Result<Vec<_>, _>>()?;
    while let Some((variable, environment, vertex)) = builder.waiting.pop() {
        let component = builder.components.of[variable];
        let free = || builder.components.free[component].iter();
        for (&c, &bound) in free().zip(&builder.environments[environment]) {
            builder.bindings[c] = bound;
        }
        builder.work.spend(VERTEX_COST + 2 * builder.components.free[component].len())?;
        builder.scope = builder.work.spent();
        let right_side =
            builder.build(system.right_side(variable), Some((component, environment)))?;
        builder.include(vertex, &[right_side]);
        for &c in &builder.components.free[component] {
            builder.bindings[c] = None;
        }
    }
    builder.into_automaton(&roots, limits)
}

impl Thompson<'_> {
    fn vertex(&mut self, symbol: Option<SymbolId>, operands: &[Vertex]) -> Vertex {
        let list = self.operands.push(operands.iter().copied());
        self.vertices.push_and_get_key((symbol, list as u32))
    }

    /// Makes `vertex` the union of `parts`.
    fn include(&mut self, vertex: Vertex, parts: &[Vertex]) {
        self.vertices[vertex].1 = self.operands.push(parts.iter().copied()) as u32;
    }

    fn leaf(&mut self, c: SymbolId) -> Vertex {
        if let Some(vertex) = self.bindings[c].or(self.leaves[c]) {
            return vertex;
        }
        let vertex = self.vertex(Some(c), &[]);
        self.leaves[c] = Some(vertex);
        vertex
    }

    /// The vertex of `root`. If that is a right side in a recursive component, `within` is the
    /// component and its environment.
    fn build(
        &mut self,
        root: ExprId,
        within: Option<(Component, Environment)>,
    ) -> Result<Vertex, LimitError> {
        let (mut tasks, mut values) = (vec![Task::Build(root)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Build(expr) => {
                    self.work.spend(VERTEX_COST)?;
                    values.extend(self.open(expr, within, &mut tasks));
                }
                Task::Join(symbol, count) => {
                    let operands = values.split_off(values.len() - count);
                    values.push(self.vertex(symbol, &operands));
                }
                Task::Bind(c) => (self.bindings[c], self.scope) = (values.pop(), self.work.spent()),
                Task::Unbind(c, bound, scope) => (self.bindings[c], self.scope) = (bound, scope),
                Task::Close(vertex) => {
                    self.include(vertex, &values.split_off(values.len() - 2));
                    values.push(vertex);
                }
                Task::Remember(key) => {
                    self.known.extend(values.last().map(|&vertex| (key, vertex)))
                }
            }
        }
        Ok(values[0])
    }

    /// Returns the vertex of `expr` if it is known, or else pushes the tasks that build it. If it
    /// pushes tasks and also returns a vertex, that is their first operand.
    fn open(
        &mut self,
        expr: ExprId,
        within: Option<(Component, Environment)>,
        tasks: &mut Vec<Task>,
    ) -> Option<Vertex> {
        let arena = self.system.arena();
        if is_heavily_shared(arena, expr) {
            let key = Key::Node(expr, self.scope);
            if let Some(&vertex) = self.known.get(&key) {
                return Some(vertex);
            }
            tasks.push(Task::Remember(key));
        }
        let unbind = |builder: &Self, c| Task::Unbind(c, builder.bindings[c], builder.scope);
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
        let (vertex, leaf) = (self.vertex(None, &[]), base.is_none().then(|| self.leaf(c)));
        tasks.push(Task::Close(vertex));
        tasks.extend(base.map(Task::Build));
        tasks.extend([unbind(self, c), Task::Build(body)]);
        (self.bindings[c], self.scope) = (Some(vertex), self.work.spent());
        leaf
    }

    fn variable(
        &mut self,
        variable: VarId,
        within: Option<(Component, Environment)>,
        tasks: &mut Vec<Task>,
    ) -> Option<Vertex> {
        let component = self.components.of[variable];
        let environment = match within {
            // By soundness, no operator of a component replaces a leaf of its own variables.
            Some((own, environment)) if own == component => environment,
            _ => {
                let free = &self.components.free[component];
                self.work.charge(4 * free.len());
                self.environments.insert(&Vec::from_iter(free.iter().map(|&c| self.bindings[c]))).0
            }
        };
        let key = Key::Variable(variable, environment);
        if self.components.recurses[component] && !self.known.contains_key(&key) {
            let vertex = self.vertex(None, &[]);
            self.known.insert(key, vertex);
            self.waiting.push((variable, environment, vertex));
        }
        if !self.known.contains_key(&key) {
            tasks.extend([Task::Remember(key), Task::Build(self.system.right_side(variable))]);
        }
        self.known.get(&key).copied()
    }

    /// A state for each root, each operand of a rule, and each union that is used twice. Any other
    /// vertex gives its rules to the states that include it.
    fn into_automaton(
        mut self,
        roots: &[Vertex],
        limits: &Limits,
    ) -> Result<(EpsilonAutomaton, Vec<StateId>), LimitError> {
        let mut uses = IdVec::<Vertex, u8>::from(vec![0; self.vertices.len()]);
        for &vertex in self.operands.items().iter().chain(roots) {
            uses[vertex] = uses[vertex].saturating_add(1);
        }
        let mut automaton = Automaton::over(self.system.arena().alphabet().clone());
        let mut states = IdVec::<Vertex, Option<StateId>>::from(vec![None; self.vertices.len()]);
        let mut state = |vertex: Vertex, automaton: &mut Automaton, waiting: &mut Vec<_>| {
            *states[vertex].get_or_insert_with(|| {
                let state = automaton.add_numbered_state(false);
                waiting.push((vertex, state));
                state
            })
        };
        let (mut waiting, mut parts, mut epsilons) = (Vec::new(), Vec::new(), Vec::new());
        let roots = roots.iter().map(|&root| state(root, &mut automaton, &mut waiting)).collect();
        while let Some((whole, target)) = waiting.pop() {
            parts.push(whole);
            while let Some(part) = parts.pop() {
                let (symbol, list) = self.vertices[part];
                let operands = &self.operands[list as usize];
                self.work.spend(rule_cost(operands.len()))?;
                if let Some(symbol) = symbol {
                    let children = operands.iter().map(|&p| state(p, &mut automaton, &mut waiting));
                    let children: Vec<_> = children.collect();
                    automaton.add_rule(symbol, children, target);
                    continue;
                }
                for &operand in operands {
                    if self.vertices[operand].0.is_none() && uses[operand] > 1 {
                        epsilons.push((state(operand, &mut automaton, &mut waiting), target));
                    } else {
                        parts.push(operand);
                    }
                }
            }
            limits.check(Limit::States, automaton.state_count())?;
            limits.check(Limit::Rules, automaton.rules().len())?;
        }
        Ok((EpsilonAutomaton { rules: automaton.without_repeats(), epsilons }, roots))
    }
}
