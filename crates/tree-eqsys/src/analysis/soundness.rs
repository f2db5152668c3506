//! The condition under which factorisation keeps the language.

use hashbrown::{HashMap, HashSet};
use tree_core::internal::{Interner, Quoted, Work};
use tree_core::{LimitError, Limits, SymbolId};
use tree_expr::{ExprId, Node, VarId};

use crate::system::factorized;
use crate::{SolveError, StepError, System, Unsound};

impl System {
    /// Checks what the solvers need: where a variable lies in the left operand of `.c`, or under
    /// `*c`, in an equation of its own recursive component, none of its trees has the leaf `c`.
    ///
    /// The paper's [closedness](Self::closedness) neither implies this nor follows from it.
    ///
    /// ```
    /// use tree_eqsys::System;
    ///
    /// let system: System = "X = g(X) .c b + f(c)*c".parse()?;
    /// assert!(system.closedness().is_closed());
    /// assert!(system.check_sound(&Default::default()).is_err());
    /// # Ok::<(), tree_core::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`SolveError::Unsound`] if it does not hold, or the limit on work.
    pub fn check_sound(&self, limits: &Limits) -> Result<(), SolveError> {
        if self.right_sides.is_empty() || !self.has_operators() {
            return Ok(());
        }
        let graph = self.dependency_graph();
        let mut checker = Checker::new(self, limits);
        for owner in self.variables() {
            let component = graph.component_of(owner);
            if graph.has_cycle(component) {
                checker.equation(owner, |variable| graph.component_of(variable) == component)?;
            }
        }
        Ok(())
    }

    /// The recursive equation of `k` rewritten as `A .c k + B`, with a new constant named `c`.
    ///
    /// # Errors
    ///
    /// If the equation is not recursive, `c` is a name of the system, or `k` lies under an
    /// operator that replaces a leaf of its trees.
    pub fn factorize(&self, k: VarId, c: &str) -> Result<Self, StepError> {
        if !self.arena.variables_in(self.right_side(k)).contains(&k) {
            return Err(StepError::NotRecursive(self.name(k).to_owned()));
        }
        if self.names()(c) {
            return Err(StepError::NameTaken(c.to_owned()));
        }
        Checker::new(self, &Limits::default()).equation(k, |variable| variable == k)?;
        Ok(self.rewritten(k, |arena, right_side| {
            let (halves, c) = (arena.split(right_side, k), arena.constant(c));
            factorized(arena, k, halves, c).0
        }))
    }
}

/// Whether a language has a tree with the constant in question as a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Status {
    /// It has no tree at all.
    Empty,
    /// It has trees, but none with that leaf.
    WithoutLeaf,
    /// Some tree has that leaf.
    WithLeaf,
}

tree_core::define_id! {
    /// The status of the language that each constant is bound to. Constants that are not listed
    /// have [`Status::WithoutLeaf`].
    struct Scope;
}

/// Decides exactly whether a variable has a tree with a given leaf.
///
/// Emptiness matters, since `f(c, 0)` has no tree at all, and it depends on what the enclosing
/// products bind. So the equations are evaluated over [`Status`], once for each scope that occurs.
struct Checker<'a> {
    system: &'a System,
    scopes: Interner<Scope, (SymbolId, Status)>,
    /// Lower bounds, which are exact for the keys in `settled`.
    values: HashMap<(ExprId, Scope), Status>,
    settled: HashSet<(ExprId, Scope)>,
    work: Work,
}

impl<'a> Checker<'a> {
    fn new(system: &'a System, limits: &Limits) -> Self {
        let (values, settled) = Default::default();
        Self { system, scopes: Interner::default(), values, settled, work: Work::new(limits) }
    }

    /// Checks each occurrence, in the equation of `owner`, of a variable for which `is_checked`
    /// holds.
    fn equation(
        &mut self,
        owner: VarId,
        is_checked: impl Fn(VarId) -> bool,
    ) -> Result<(), SolveError> {
        let system = self.system;
        let arena = system.arena();
        let mut mentions = HashSet::new();
        for expr in arena.postorder(&[system.right_side(owner)]) {
            self.work.spend(10)?;
            let node = arena.node(expr);
            if matches!(node, Node::Var(variable) if is_checked(variable))
                || arena.children(expr).iter().any(|child| mentions.contains(child))
            {
                mentions.insert(expr);
            }
            let (operand, sign, c) = match node {
                Node::Product(left, c, _) if mentions.contains(&left) => (left, '.', c),
                Node::Closure(body, c) if mentions.contains(&body) => (body, '*', c),
                _ => continue,
            };
            self.work.spend(arena.size(operand).0.min(arena.node_count() as u64) as usize * 4)?;
            for variable in arena.variables_in(operand).into_iter().filter(|&v| is_checked(v)) {
                if self.has_leaf(variable, c)? {
                    let constant = arena.alphabet()[c].name();
                    let places = system.places.as_ref();
                    return Err(SolveError::Unsound(Box::new(Unsound {
                        equation: system.name(owner).to_owned(),
                        variable: system.name(variable).to_owned(),
                        constant: constant.to_owned(),
                        operator: format!("{sign}{}", Quoted(constant)),
                        places: places.and_then(|places| places.under(owner, variable, expr)),
                    })));
                }
            }
        }
        Ok(())
    }

    fn has_leaf(&mut self, variable: VarId, c: SymbolId) -> Result<bool, LimitError> {
        let root =
            (self.system.right_side(variable), self.scopes.insert(&[(c, Status::WithLeaf)]).0);
        while !self.settled.contains(&root) && self.values.get(&root) != Some(&Status::WithLeaf) {
            self.round(root)?;
        }
        Ok(self.values[&root] == Status::WithLeaf)
    }

    /// One round of the fixed-point iteration: evaluates everything that `root` depends on, depth
    /// first. If nothing changes, all those values are final.
    fn round(&mut self, root: (ExprId, Scope)) -> Result<(), LimitError> {
        let mut seen: HashSet<_> = HashSet::new();
        let mut stack = vec![(root, false)];
        let mut changed = false;
        while let Some((key, resumed)) = stack.pop() {
            self.work.spend(40)?;
            if !resumed && !seen.insert(key) {
                continue;
            }
            let mut missing = Vec::new();
            let value = self.evaluate(key, |checker, operand| {
                let known = seen.contains(&operand) || checker.settled.contains(&operand);
                if !known {
                    missing.push((operand, false));
                    return None;
                }
                Some(checker.values.get(&operand).copied().unwrap_or(Status::Empty))
            });
            if let Some(value) = value {
                let stored = self.values.entry(key).or_insert(Status::Empty);
                changed |= value > *stored;
                *stored = value.max(*stored);
            } else {
                stack.push((key, true));
                stack.append(&mut missing);
            }
        }
        if !changed {
            self.settled.extend(seen);
        }
        Ok(())
    }

    /// The value of a node from those of its operands; `None` if `get` does not know one yet.
    fn evaluate(
        &mut self,
        (expr, scope): (ExprId, Scope),
        mut get: impl FnMut(&Self, (ExprId, Scope)) -> Option<Status>,
    ) -> Option<Status> {
        let arena = self.system.arena();
        match arena.node(expr) {
            Node::Zero => Some(Status::Empty),
            Node::Var(variable) => get(self, (self.system.right_side(variable), scope)),
            Node::Apply(c, []) => Some(self.meaning(scope, c)),
            node @ (Node::Apply(..) | Node::Sum(..)) => {
                // Every operand is asked for, so that the caller learns of all missing ones at once.
                let operands: Vec<_> =
                    arena.children(expr).iter().map(|&child| get(self, (child, scope))).collect();
                let values: Vec<_> = operands.into_iter().collect::<Option<_>>()?;
                let is_empty = matches!(node, Node::Apply(..)) && values.contains(&Status::Empty);
                if is_empty { Some(Status::Empty) } else { values.into_iter().max() }
            }
            Node::Product(left, c, right) => {
                let value = get(self, (right, scope))?;
                let inner = self.bind(scope, c, value);
                get(self, (left, inner))
            }
            Node::Closure(body, c) => {
                let mut value = self.meaning(scope, c);
                loop {
                    let inner = self.bind(scope, c, value);
                    match get(self, (body, inner))? {
                        next if next > value => value = next,
                        _ => return Some(value),
                    }
                }
            }
        }
    }

    fn meaning(&self, scope: Scope, c: SymbolId) -> Status {
        self.scopes[scope]
            .iter()
            .find(|(d, _)| *d == c)
            .map_or(Status::WithoutLeaf, |&(_, value)| value)
    }

    fn bind(&mut self, scope: Scope, c: SymbolId, value: Status) -> Scope {
        let mut bindings = self.scopes[scope].to_vec();
        bindings.retain(|&(d, _)| d != c);
        if value != Status::WithoutLeaf {
            bindings.push((c, value));
        }
        bindings.sort_unstable();
        self.work.charge(8 * bindings.len());
        self.scopes.insert(&bindings).0
    }
}
