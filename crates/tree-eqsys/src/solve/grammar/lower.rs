//! Lowering: turns a system into a grammar, which has no products or closures. A product binds its
//! constant, so a nonterminal is an expression together with the bindings of its free constants.
//!
//! That is how an interpreter runs `let` and `letrec` under an environment, and a variable is a
//! function of its free constants that is specialised once for each tuple of arguments. Take
//! `X = f(Y, Y .c b)`, `Y = g(x)*x .x c`:
//!
//! | Nonterminal | Expression | Bindings | Summands |
//! | --- | --- | --- | --- |
//! | `N0` | `X` | | `f(N1, N2)` |
//! | `N1` | `Y` | `x` is `N1` in the closure | `g(N1) + c` |
//! | `N2` | `Y` | `c` is `N3`, and `x` is `N2` | `g(N2) + N3` |
//! | `N3` | `b` | | `b` |

use tree_core::internal::{Component, IdVec, Interner, Lists, Work};
use tree_core::{LimitError, SymbolId};
use tree_expr::{ExprId, Node, VarId};

use super::{Grammar, GrammarBuilder, Nonterminal};
use crate::{DependencyGraph, System};

/// The bytes that one node adds to the grammar, and to the tasks that wait.
const NODE_WORK: usize = 40;
/// The bytes of one argument, or of one binding in the key of a new copy.
const ENTRY_WORK: usize = 8;
/// Visiting a node, which keeps nothing.
const VISIT_WORK: usize = 4;
/// Hashing and comparing one binding.
const KEY_WORK: usize = 2;

/// A grammar for the goal of a system that is [sound](System::check_sound). It is not tidied.
///
/// An operator above a variable replaces leaves of its trees, so a variable gets a separate
/// nonterminal for each binding of its free constants. Soundness guarantees that the bindings made
/// inside a recursive component do not affect its variables. So a whole component is copied at
/// once, and the copying terminates.
pub fn lower(system: &System, work: &mut Work) -> Result<Grammar, LimitError> {
    let graph = system.has_operators().then(|| system.dependency_graph());
    let is_recursive = |variable| {
        graph.as_ref().is_some_and(|graph| graph.has_cycle(graph.component_of(variable)))
    };
    let named = system.with_repeats_named(is_recursive);
    let variables = system.right_sides.len();
    let graph = match &named {
        Some(named) if graph.is_some() => Some(named.dependency_graph()),
        _ => graph,
    };
    let system = named.as_ref().unwrap_or(system);
    let scopes = graph.map(|graph| Scopes::new(system, graph, work)).transpose()?;
    let symbols = system.arena().alphabet().len();
    let mut lowering = Lowering {
        system,
        variables,
        scopes,
        builder: GrammarBuilder::default(),
        same_as: IdVec::default(),
        bindings: IdVec::from(vec![None; symbols]),
        leaves: IdVec::from(vec![None; symbols]),
        current: IdVec::from(vec![None; system.right_sides.len()]),
        tasks: Vec::new(),
    };
    let root = lowering.fresh(None);
    lowering.tasks.push(Task::Define(root, system.goal()));
    while let Some(task) = lowering.tasks.pop() {
        work.spend(lowering.run(task))?;
    }
    Ok(lowering.builder.finish())
}

/// The copies of the components of a system that has operators.
struct Scopes {
    graph: DependencyGraph,
    /// For each component, the operators' constants that are written in it unbound.
    free: Lists<Component, SymbolId>,
    /// The key of each copy: the component's number, then the bindings of its free constants.
    copies: Interner<usize, Option<Nonterminal>>,
    /// The first nonterminal of each copy; the others follow in the order of their variables.
    firsts: Vec<Nonterminal>,
}

impl Scopes {
    fn new(system: &System, graph: DependencyGraph, work: &mut Work) -> Result<Self, LimitError> {
        enum Visit {
            Expr(ExprId),
            Leave(SymbolId),
        }
        let arena = system.arena();
        let mut bindable = IdVec::from(vec![false; arena.alphabet().len()]);
        for expr in ExprId::range(arena.node_count()) {
            if let Node::Product(_, c, _) | Node::Closure(_, c) = arena.node(expr) {
                bindable[c] = true;
            }
        }
        let mut depth = IdVec::<SymbolId, u32>::from(vec![0; bindable.len()]);
        let mut found_in = IdVec::from(vec![None; bindable.len()]);
        let (mut free, mut found) = (Lists::<Component, SymbolId>::default(), Vec::new());
        for (component, variables) in graph.numbered_components() {
            let mut stack: Vec<_> =
                variables.iter().map(|&v| Visit::Expr(system.right_side(v))).collect();
            while let Some(visit) = stack.pop() {
                let expr = match visit {
                    Visit::Expr(expr) => expr,
                    Visit::Leave(c) => {
                        depth[c] -= 1;
                        continue;
                    }
                };
                let node = arena.node(expr);
                let constants = match &node {
                    Node::Var(v) if graph.component_of(*v) != component => {
                        &free[graph.component_of(*v)]
                    }
                    Node::Apply(c, []) | Node::Closure(_, c) => std::slice::from_ref(c),
                    _ => &[],
                };
                work.spend(VISIT_WORK + constants.len())?;
                for &c in constants {
                    if bindable[c] && depth[c] == 0 && found_in[c] != Some(component) {
                        found_in[c] = Some(component);
                        found.push(c);
                    }
                }
                match node {
                    // Only the first operand is in the scope of `c`, and it is visited first.
                    Node::Product(left, c, right) => {
                        stack.extend([Visit::Expr(right), Visit::Leave(c), Visit::Expr(left)]);
                        depth[c] += 1;
                    }
                    Node::Closure(body, c) => {
                        stack.extend([Visit::Leave(c), Visit::Expr(body)]);
                        depth[c] += 1;
                    }
                    _ => stack.extend(arena.children(expr).iter().rev().map(|&e| Visit::Expr(e))),
                }
            }
            free.push(found.drain(..));
        }
        Ok(Self { graph, free, copies: Interner::default(), firsts: Vec::new() })
    }
}

enum Task {
    /// The expression is the nonterminal's whole right side.
    Define(Nonterminal, ExprId),
    /// The expression is among the nonterminal's summands.
    Add(Nonterminal, ExprId),
    Bind(SymbolId, Option<Nonterminal>),
    /// Starts the copy of a recursive component, whose first nonterminal is given, or ends it.
    Enter(Component, Option<Nonterminal>),
}

struct Lowering<'a> {
    system: &'a System,
    /// The number of the input's variables. Later ones were added to name repeated nodes.
    variables: usize,
    scopes: Option<Scopes>,
    builder: GrammarBuilder,
    /// For a nonterminal that is just an alias, its target; for any other, itself. Bindings store
    /// the target, so that equal copies of a component are recognised as equal.
    same_as: IdVec<Nonterminal, Nonterminal>,
    bindings: IdVec<SymbolId, Option<Nonterminal>>,
    leaves: IdVec<SymbolId, Option<Nonterminal>>,
    /// The nonterminal of each variable whose copy is being made.
    current: IdVec<VarId, Option<Nonterminal>>,
    tasks: Vec<Task>,
}

impl Lowering<'_> {
    fn fresh(&mut self, origin: Option<VarId>) -> Nonterminal {
        let fresh = self.builder.nonterminal(origin.filter(|v| v.index() < self.variables));
        self.same_as.push_and_get_key(fresh)
    }

    /// Does one task, and returns the work that it took.
    fn run(&mut self, task: Task) -> usize {
        let (owner, expr, whole) = match task {
            Task::Define(owner, expr) => (owner, expr, true),
            Task::Add(owner, expr) => (owner, expr, false),
            Task::Bind(c, value) => {
                self.bindings[c] = value.map(|value| self.same_as[value]);
                return 1;
            }
            Task::Enter(component, first) => {
                let variables =
                    self.scopes.as_ref().map_or(&[][..], |s| s.graph.component(component));
                for (position, &variable) in variables.iter().enumerate() {
                    self.current[variable] = first.map(|n| Nonterminal::new(n.index() + position));
                }
                return variables.len();
            }
        };
        let arena = self.system.arena();
        let mut work = NODE_WORK;
        match arena.node(expr) {
            Node::Zero => {}
            Node::Sum(left, right) => {
                self.tasks.extend([Task::Add(owner, right), Task::Add(owner, left)])
            }
            Node::Apply(c, []) if self.bindings[c].is_none() => {
                self.builder.add(owner, Some(c), [])
            }
            Node::Var(_) | Node::Apply(_, []) => {
                let target = self.nonterminal_for(expr, &mut work);
                self.builder.add(owner, None, [target]);
                if whole {
                    self.same_as[owner] = self.same_as[target];
                }
            }
            Node::Apply(f, children) => {
                let arguments: smallvec::SmallVec<[_; 4]> =
                    children.iter().map(|&child| self.nonterminal_for(child, &mut work)).collect();
                self.builder.add(owner, Some(f), arguments);
            }
            Node::Closure(body, c) => {
                let fixed = self.fixed_point(owner, whole, body, c);
                match self.bindings[c] {
                    Some(outer) => self.builder.add(fixed, None, [outer]),
                    None => self.builder.add(fixed, Some(c), []),
                }
            }
            Node::Product(left, c, right) => match arena.node(left) {
                Node::Closure(body, d) if d == c => {
                    let fixed = self.fixed_point(owner, whole, body, c);
                    self.tasks.push(Task::Add(fixed, right));
                }
                _ => {
                    let inside =
                        if whole { Task::Define(owner, left) } else { Task::Add(owner, left) };
                    self.tasks.extend([
                        Task::Bind(c, self.bindings[c]),
                        inside,
                        Task::Bind(c, None),
                    ]);
                    // The right operand is outside the binding, so its tasks go on top.
                    let bind = self.tasks.len() - 1;
                    self.tasks[bind] = Task::Bind(c, Some(self.nonterminal_for(right, &mut work)));
                }
            },
        }
        work
    }

    /// The nonterminal of a loop on `c`, with its body to be added. The caller adds its base.
    fn fixed_point(
        &mut self,
        owner: Nonterminal,
        whole: bool,
        body: ExprId,
        c: SymbolId,
    ) -> Nonterminal {
        let fixed = if whole { owner } else { self.fresh(None) };
        if !whole {
            self.builder.add(owner, None, [fixed]);
        }
        let outer = self.bindings[c];
        self.tasks.extend([
            Task::Bind(c, outer),
            Task::Add(fixed, body),
            Task::Bind(c, Some(fixed)),
        ]);
        fixed
    }

    /// A nonterminal for `expr` under the current bindings.
    fn nonterminal_for(&mut self, expr: ExprId, work: &mut usize) -> Nonterminal {
        *work += ENTRY_WORK;
        match self.system.arena().node(expr) {
            Node::Var(variable) => match self.current[variable] {
                Some(nonterminal) => nonterminal,
                None => self.copy(variable, work),
            },
            Node::Apply(c, []) => self.bindings[c].or(self.leaves[c]).unwrap_or_else(|| {
                let leaf = self.fresh(None);
                self.builder.add(leaf, Some(c), []);
                *self.leaves[c].insert(leaf)
            }),
            _ => {
                let fresh = self.fresh(None);
                self.tasks.push(Task::Define(fresh, expr));
                fresh
            }
        }
    }

    /// The nonterminal of a variable that is used from outside its component.
    fn copy(&mut self, variable: VarId, work: &mut usize) -> Nonterminal {
        let Some(scopes) = &mut self.scopes else {
            // With no operators there is one copy of everything, and it is never left.
            let fresh = self.fresh(Some(variable));
            self.tasks.push(Task::Define(fresh, self.system.right_side(variable)));
            return *self.current[variable].insert(fresh);
        };
        let component = scopes.graph.component_of(variable);
        let bound = scopes.free[component].iter().map(|&c| self.bindings[c]);
        let key: Vec<_> =
            [Some(Nonterminal::new(component.index()))].into_iter().chain(bound).collect();
        *work += KEY_WORK * key.len();
        let (copy, is_new) = scopes.copies.insert(&key);
        let members = scopes.graph.component(component);
        let position = members.partition_point(|&member| member < variable);
        if is_new {
            *work += ENTRY_WORK * key.len();
            let first = Nonterminal::new(self.same_as.len());
            scopes.firsts.push(first);
            let (members, is_recursive) = (members.to_vec(), scopes.graph.has_cycle(component));
            if is_recursive {
                self.tasks.push(Task::Enter(component, None));
            }
            for member in members {
                let fresh = self.fresh(Some(member));
                self.tasks.push(Task::Define(fresh, self.system.right_side(member)));
            }
            if is_recursive {
                self.tasks.push(Task::Enter(component, Some(first)));
            }
            return Nonterminal::new(first.index() + position);
        }
        Nonterminal::new(scopes.firsts[copy].index() + position)
    }
}
