//! The paper's transformations of a system, one at a time.

use tree_core::SymbolId;
use tree_expr::{Arena, ExprId, Node, VarId};

use crate::{StepError, System};

/// Arden's lemma: `A*c .c B`, the least `L` with `L = A .c L + B`.
///
/// It is the only such `L` when the tree `c` is not in `A`.
///
/// # Panics
///
/// If `c` is not a constant.
pub fn arden(arena: &mut Arena, a: ExprId, c: SymbolId, b: ExprId) -> ExprId {
    let closure = arena.closure(a, c);
    arena.product(closure, c, b)
}

/// Factorises the equation `X = recursive + rest`. Returns `A .c X + rest` and `A`, where `A` is
/// `recursive` with `c` in place of `X`.
pub(crate) fn factorized(
    arena: &mut Arena,
    variable: VarId,
    (recursive, rest): (ExprId, ExprId),
    c: SymbolId,
) -> (ExprId, ExprId) {
    let (leaf, itself) = (arena.leaf(c), arena.var(variable));
    let a = arena.substitute(recursive, variable, leaf);
    let product = arena.product(a, c, itself);
    (arena.sum_without_zero(product, rest), a)
}

/// Each of these returns a new system with the same least solution.
///
/// ```
/// use tree_eqsys::System;
///
/// let system: System = "X = b + f(X, a)".parse()?;
/// let x = system.variable("X").unwrap();
/// assert!(system.contract(x).is_err());
///
/// let factorized = system.factorize(x, "c")?;
/// assert_eq!(factorized.to_string(), "X = f(c, a) .c X + b");
/// assert_eq!(factorized.contract(x)?.to_string(), "X = f(c, a)*c .c b");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl System {
    /// The system 𝒳ᵏ: the right side of `k` is written for `k` in every other equation.
    #[must_use]
    pub fn substitute(&self, k: VarId) -> Self {
        let (mut arena, right_side) = (self.arena.clone(), self.right_side(k));
        let mut right_sides =
            arena.substitute_with(&self.right_sides.raw, |j| (j == k).then_some(right_side));
        right_sides[k.index()] = right_side;
        Self::from_parts(arena, right_sides, self.goal)
    }

    /// The system without the equation of `k`, which neither the goal nor another equation may
    /// mention. Later variables move up by one.
    ///
    /// # Errors
    ///
    /// If one does mention it.
    pub fn remove(&self, k: VarId) -> Result<Self, StepError> {
        let mut roots = self.roots();
        roots.remove(self.arena.own_variable(k).index());
        let mentions = |expr| self.arena.node(expr) == Node::Var(k);
        if self.arena.postorder(&roots).into_iter().any(mentions) {
            return Err(StepError::StillUsed(self.name(k).to_owned()));
        }
        let names = self.variables().filter(|&j| j != k).map(|j| self.name(j));
        Ok(Self::copied(&self.arena, names, &roots))
    }

    /// The equation of `k` rewritten as the sum of the two halves of its [split](Arena::split).
    #[must_use]
    pub fn split(&self, k: VarId) -> Self {
        self.rewritten(k, |arena, right_side| {
            let (recursive, rest) = arena.split(right_side, k);
            arena.sum_without_zero(recursive, rest)
        })
    }

    /// The system 𝒳ₖ: the equation `k = A .c k + B` becomes `k = A*c .c B`, by [`arden`].
    ///
    /// Other solutions than the least are kept only if the tree `c` is not in `A`.
    ///
    /// # Errors
    ///
    /// If the equation does not have that form.
    pub fn contract(&self, k: VarId) -> Result<Self, StepError> {
        let mut arena = self.arena.clone();
        let (recursive, b) = arena.split(self.right_side(k), k);
        match arena.node(recursive) {
            Node::Product(a, c, right)
                if arena.node(right) == Node::Var(k) && !arena.variables_in(a).contains(&k) =>
            {
                let mut right_sides = self.right_sides.raw.clone();
                right_sides[k.index()] = arden(&mut arena, a, c, b);
                Ok(Self::from_parts(arena, right_sides, self.goal))
            }
            _ => Err(StepError::NotFactorized(self.name(k).to_owned())),
        }
    }

    pub(crate) fn rewritten(
        &self,
        k: VarId,
        rewrite: impl FnOnce(&mut Arena, ExprId) -> ExprId,
    ) -> Self {
        let mut system = Self { places: None, ..self.clone() };
        system.right_sides[k] = rewrite(&mut system.arena, self.right_side(k));
        system
    }
}
