//! Substitution, the split, and copying between arenas.

use hashbrown::{HashMap, HashSet};
use tree_core::SymbolId;
use tree_core::internal::IdVec;

use crate::{Arena, ExprId, Node, VarId};

impl Arena {
    /// `expr` with `replacement` written for each occurrence of `variable`.
    ///
    /// This is plain replacement: an operator above the variable reaches the replacement's leaves.
    pub fn substitute(&mut self, expr: ExprId, variable: VarId, replacement: ExprId) -> ExprId {
        let (variable, replacement) = (self.own_variable(variable), self.own(replacement));
        self.substitute_with(&[expr], |other| (other == variable).then_some(replacement))[0]
    }

    /// `roots` with every variable replaced, at once, by what `replacement` gives for it.
    pub fn substitute_with(
        &mut self,
        roots: &[ExprId],
        replacement: impl Fn(VarId) -> Option<ExprId>,
    ) -> Vec<ExprId> {
        let mut changed: HashMap<ExprId, ExprId> = HashMap::new();
        let mut children = Vec::new();
        for expr in self.postorder(roots) {
            let image = if let Node::Var(variable) = self.node(expr) {
                replacement(variable).map_or(expr, |image| self.own(image))
            } else {
                children.clear();
                children.extend(self.children(expr).iter().map(|c| changed.get(c).unwrap_or(c)));
                self.with_children(expr, &children)
            };
            if image != expr {
                changed.insert(expr, image);
            }
        }
        roots.iter().map(|root| *changed.get(root).unwrap_or(root)).collect()
    }

    /// The variables that occur in `expr`, each once, in the order of their ids.
    pub fn variables_in(&self, expr: ExprId) -> Vec<VarId> {
        let variable = |expr| match self.node(expr) {
            Node::Var(variable) => Some(variable),
            _ => None,
        };
        let mut variables: Vec<_> =
            self.postorder(&[expr]).into_iter().filter_map(variable).collect();
        variables.sort_unstable();
        variables
    }

    /// The distinct summands of `expr`, left to right; `expr` alone if it is no sum.
    pub fn summands(&self, expr: ExprId) -> Vec<ExprId> {
        let mut seen = HashSet::new();
        let (mut stack, mut summands) = (vec![expr], Vec::new());
        while let Some(expr) = stack.pop() {
            match self.node(expr) {
                _ if !seen.insert(expr) => {}
                Node::Sum(left, right) => stack.extend([right, left]),
                _ => summands.push(expr),
            }
        }
        summands
    }

    /// The *k*-split of `expr` on `variable`: the sum of the summands in which the variable
    /// occurs, and the sum of the others. Sums with `0` are simplified, and nothing else.
    ///
    /// ```
    /// use tree_expr::Document;
    ///
    /// let Document { mut arena, definitions, .. } = "X = b + f(X, a)".parse()?;
    /// let (x, right_side) = definitions[0];
    /// let (recursive, rest) = arena.split(right_side, x);
    /// assert_eq!(arena.text(recursive).to_string(), "f(X, a)");
    /// assert_eq!(arena.text(rest).to_string(), "b");
    /// # Ok::<(), tree_core::Diagnostic>(())
    /// ```
    pub fn split(&mut self, expr: ExprId, variable: VarId) -> (ExprId, ExprId) {
        let (variable, zero) = (self.own_variable(variable), self.zero());
        let order = self.postorder(&[expr]);
        let mut in_top_sum: HashSet<ExprId> = HashSet::from([expr]);
        for &part in order.iter().rev() {
            if let Node::Sum(left, right) = self.node(part)
                && in_top_sum.contains(&part)
            {
                in_top_sum.extend([left, right]);
            }
        }
        let mut mentions = HashSet::new();
        let mut splits: HashMap<ExprId, (ExprId, ExprId)> = HashMap::new();
        for part in order {
            let occurs = self.node(part) == Node::Var(variable)
                || self.children(part).iter().any(|child| mentions.contains(child));
            if occurs {
                mentions.insert(part);
            }
            let halves = match self.node(part) {
                _ if !in_top_sum.contains(&part) => continue,
                Node::Sum(left, right) => {
                    let (left, right) = (splits[&left], splits[&right]);
                    (self.sum_without_zero(left.0, right.0), self.sum_without_zero(left.1, right.1))
                }
                _ if occurs => (part, zero),
                _ => (zero, part),
            };
            splits.insert(part, halves);
        }
        splits[&expr]
    }

    /// `left + right`, or one of them alone if the other is `0`.
    #[doc(hidden)]
    pub fn sum_without_zero(&mut self, left: ExprId, right: ExprId) -> ExprId {
        match (self.node(left), self.node(right)) {
            (Node::Zero, _) => right,
            (_, Node::Zero) => left,
            _ => self.sum(left, right),
        }
    }

    /// Whether `roots` are written exactly as `other_roots` of `other` are, one by one. Symbols and
    /// variables are matched by name, and the time is linear in the arenas' nodes.
    pub fn same_expressions(&self, roots: &[ExprId], other: &Self, other_roots: &[ExprId]) -> bool {
        let seals = roots.iter().map(|&root| self.own(root).seal);
        let mut both = Self::new();
        seals.eq(other_roots.iter().map(|&root| other.own(root).seal))
            && both.import(self, roots) == both.import(other, other_roots)
    }

    /// Copies `roots` from another arena. Symbols and variables are matched by name.
    pub fn import(&mut self, source: &Arena, roots: &[ExprId]) -> Vec<ExprId> {
        let order = source.postorder(roots);
        let len = order.last().map_or(0, |last| last.index() + 1);
        let mut images = IdVec::<ExprId, ExprId>::from(vec![ExprId::new(0); len]);
        let mut symbols = IdVec::<SymbolId, _>::from(vec![None; source.alphabet().len()]);
        let mut symbol = |arena: &mut Self, id: SymbolId| {
            let old = &source.alphabet()[id];
            *symbols[id].get_or_insert_with(|| arena.symbol(old.name(), old.rank()))
        };
        let mut children = Vec::new();
        for expr in order {
            images[expr] = match source.node(expr) {
                Node::Zero => self.zero(),
                Node::Var(variable) => {
                    let variable = self.variable(source.variable_name(variable));
                    self.var(variable)
                }
                Node::Apply(f, arguments) => {
                    children.clear();
                    children.extend(arguments.iter().map(|&argument| images[argument]));
                    let f = symbol(self, f);
                    self.apply_symbol(f, &children)
                }
                Node::Sum(left, right) => self.sum(images[left], images[right]),
                Node::Product(left, c, right) => {
                    let c = symbol(self, c);
                    self.product(images[left], c, images[right])
                }
                Node::Closure(body, c) => {
                    let c = symbol(self, c);
                    self.closure(images[body], c)
                }
            };
        }
        roots.iter().map(|&root| images[root]).collect()
    }
}
