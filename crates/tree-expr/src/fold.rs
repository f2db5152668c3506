//! A bottom-up fold over an expression.

use tree_core::Symbol;
use tree_core::internal::IdVec;

use crate::{ExprId, Expression, Node};

/// A node of an [`Expression`] with a computed value in place of each child. The callback of
/// [`fold`](Expression::fold) receives one for each node. The enum is exhaustive.
#[derive(Debug, PartialEq, Eq)]
pub enum Layer<'a, T> {
    /// `0`.
    Zero,
    /// `f(E1, …, En)`; a constant when there is no child.
    Apply(&'a Symbol, &'a [&'a T]),
    /// `E + F`.
    Sum(&'a T, &'a T),
    /// `E .c F`.
    Product(&'a T, &'a Symbol, &'a T),
    /// `E*c`.
    Closure(&'a T, &'a Symbol),
}

impl Expression {
    /// Computes a value for each node from those of its children, and returns the root's.
    ///
    /// Equal subexpressions are visited once, so the time is linear in the distinct nodes. A value
    /// is dropped as soon as its last parent has been visited.
    ///
    /// ```
    /// use tree_expr::{Expression, Layer};
    ///
    /// let nested: Expression = "f(g(y)*y, x)*x .x a".parse()?;
    /// let star_height = nested.fold(|layer: Layer<'_, u32>| match layer {
    ///     Layer::Zero => 0,
    ///     Layer::Apply(_, children) => children.iter().map(|&&height| height).max().unwrap_or(0),
    ///     Layer::Sum(left, right) | Layer::Product(left, _, right) => *left.max(right),
    ///     Layer::Closure(body, _) => body + 1,
    /// });
    /// assert_eq!(star_height, 2);
    /// # Ok::<(), tree_core::Diagnostic>(())
    /// ```
    #[allow(clippy::missing_panics_doc, reason = "a value outlives its parents' visits")]
    pub fn fold<T>(&self, mut combine: impl FnMut(Layer<'_, T>) -> T) -> T {
        let (arena, root) = (self.arena(), self.root());
        let (alphabet, order) = (arena.alphabet(), arena.postorder(&[root]));
        let mut last_parent = IdVec::<ExprId, _>::from(vec![root; root.index() + 1]);
        for &expr in &order {
            for &child in arena.children(expr) {
                last_parent[child] = expr;
            }
        }
        let mut values: IdVec<ExprId, Option<T>> = last_parent.iter().map(|_| None).collect();
        for expr in order {
            let children = arena.children(expr);
            let args: Vec<&T> = children.iter().flat_map(|&child| &values[child]).collect();
            values[expr] = Some(combine(match arena.node(expr) {
                Node::Zero => Layer::Zero,
                Node::Apply(f, _) => Layer::Apply(&alphabet[f], &args),
                Node::Sum(..) => Layer::Sum(args[0], args[1]),
                Node::Product(_, c, _) => Layer::Product(args[0], &alphabet[c], args[1]),
                Node::Closure(_, c) => Layer::Closure(args[0], &alphabet[c]),
                Node::Var(_) => unreachable!("an expression has no variable"),
            }));
            for &child in children.iter().filter(|&&child| last_parent[child] == expr) {
                values[child] = None;
            }
        }
        values[root].take().expect("the root has no parent")
    }
}
