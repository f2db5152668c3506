//! One expression that owns its nodes.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Add;
use std::str::FromStr;

use tree_core::{Diagnostic, FiniteLanguage, Size, Term};

use crate::{Arena, Assignment, Document, ExprId, Node, Rewrite};

/// A rational tree expression with no variables.
///
/// [`Display`](fmt::Display) streams it on one line. Shared nodes are written out each time, so
/// look at [`size`](Self::size) before printing an expression from an unknown source.
///
/// The combinators do not simplify. Two expressions are equal when they are written the same, so `a
/// + b` is not `b + a`. To compare their languages, convert them to automata.
///
/// ```
/// use tree_expr::Expression;
///
/// let item = Expression::leaf("a") + Expression::leaf("b");
/// let step = Expression::apply("cons", [item, Expression::leaf("x")]);
/// let lists = step.closure("x").product("x", Expression::leaf("nil"));
/// assert_eq!(lists, "cons(a + b, x)*x .x nil".parse()?);
/// # Ok::<(), tree_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expression {
    arena: Arena,
    root: ExprId,
}

impl Expression {
    /// The expression at `root`; `None` if it has a variable.
    ///
    /// # Panics
    ///
    /// If `root` belongs to another arena.
    pub fn new(arena: Arena, root: ExprId) -> Option<Self> {
        let root = arena.own(root);
        let closed = arena.variable_count() == 0
            || arena.postorder(&[root]).into_iter().all(|e| !matches!(arena.node(e), Node::Var(_)));
        closed.then_some(Self { arena, root })
    }

    /// `0`, the empty language.
    pub fn zero() -> Self {
        Self::combine([], |arena, _| arena.zero())
    }

    /// The constant with this name.
    pub fn leaf(name: &str) -> Self {
        Self::apply(name, [])
    }

    /// `name(children)`; the number of children is the symbol's rank.
    pub fn apply(name: &str, children: impl IntoIterator<Item = Self>) -> Self {
        Self::combine(children, |arena, children| arena.apply(name, children))
    }

    /// `self + other`, which the operator `+` also gives.
    #[must_use]
    pub fn sum(self, other: Self) -> Self {
        Self::combine([self, other], |arena, both| arena.sum(both[0], both[1]))
    }

    /// `self .c other`.
    #[must_use]
    pub fn product(self, c: &str, other: Self) -> Self {
        Self::combine([self, other], |arena, both| {
            let c = arena.constant(c);
            arena.product(both[0], c, both[1])
        })
    }

    /// `self*c`.
    #[must_use]
    pub fn closure(self, c: &str) -> Self {
        Self::combine([self], |arena, body| {
            let c = arena.constant(c);
            arena.closure(body[0], c)
        })
    }

    /// A new node with these operands. The smaller operands are copied into the arena of the
    /// largest, so building n nodes in any order takes O(n log n) copies.
    fn combine(
        operands: impl IntoIterator<Item = Self>,
        root: impl FnOnce(&mut Arena, &[ExprId]) -> ExprId,
    ) -> Self {
        let mut operands = Vec::from_iter(operands);
        let largest = (0..operands.len()).rev().max_by_key(|&at| operands[at].arena.node_count());
        let mut arena =
            largest.map_or_else(Arena::new, |at| std::mem::take(&mut operands[at].arena));
        let mut children = Vec::new();
        for (at, operand) in operands.iter().enumerate() {
            if Some(at) == largest {
                children.push(operand.root);
            } else {
                children.extend(arena.import(&operand.arena, &[operand.root]));
            }
        }
        Self { root: root(&mut arena, &children), arena }
    }

    /// The nodes.
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// The expression's id in its [`arena`](Self::arena).
    pub fn root(&self) -> ExprId {
        self.root
    }

    /// The arena and the root.
    pub fn into_parts(self) -> (Arena, ExprId) {
        (self.arena, self.root)
    }

    /// The number of nodes as written.
    pub fn size(&self) -> Size {
        self.arena.size(self.root)
    }

    /// The trees of at most `max_size` nodes; see [`Arena::language_up_to`].
    pub fn language_up_to(&self, max_size: usize) -> FiniteLanguage {
        self.arena.language_up_to(self.root, &Assignment::new(), max_size)
    }

    /// An expression for the same language that is no longer; see [`Arena::simplify`].
    #[must_use]
    pub fn simplify(mut self) -> Self {
        self.root = self.arena.simplify(self.root, Rewrite::ALL);
        self
    }
}

impl Add for Expression {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.sum(other)
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        self.arena.same_expressions(&[self.root], &other.arena, &[other.root])
    }
}

impl Eq for Expression {}

impl Hash for Expression {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.arena.own(self.root).seal.hash(state);
    }
}

/// Equal when they define the same names, in the same order, by equal expressions.
impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        let documents = [self, other];
        let [names, other_names] = documents.map(|Self { arena, definitions, .. }| {
            definitions.iter().map(|&(variable, _)| arena.variable_name(variable))
        });
        let [roots, other_roots] = documents.map(|Self { root, definitions, .. }| {
            Vec::from_iter(definitions.iter().map(|&(_, right_side)| right_side).chain([*root]))
        });
        names.eq(other_names) && self.arena.same_expressions(&roots, &other.arena, &other_roots)
    }
}

impl Eq for Document {}

impl From<&Term> for Expression {
    fn from(term: &Term) -> Self {
        let mut arena = Arena::new();
        let root = term.fold(|symbol, children| arena.apply(symbol.name(), children));
        Self { arena, root }
    }
}

/// Fails on a syntax error, and on a text of equations, which is a [`Document`].
impl FromStr for Expression {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let Document { arena, root, definitions, places } = text.parse()?;
        match definitions.first() {
            None => Ok(Self { arena, root }),
            Some(&(variable, _)) => Err(Diagnostic::new("expected an expression, found equations")
                .at(places.definition(variable), "")),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.arena.text(self.root).fmt(f)
    }
}
