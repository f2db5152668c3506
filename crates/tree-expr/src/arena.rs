//! The arena of hash-consed expressions: its constructors and accessors.

use hashbrown::HashSet;
use tree_core::internal::{IdVec, Names};
use tree_core::{Alphabet, Rank, Size, SymbolId};

use crate::id::Seal;
use crate::store::{Head, Kind, Store, foreign};
use crate::{ExprId, VarId};

/// The top node of an expression. The enum is exhaustive: the definition has no other case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node<'a> {
    /// `0`, the empty language.
    Zero,
    /// A variable.
    Var(VarId),
    /// `f(E1, …, En)`; a constant when there is no child.
    Apply(SymbolId, &'a [ExprId]),
    /// `E + F`.
    Sum(ExprId, ExprId),
    /// `E .c F`.
    Product(ExprId, SymbolId, ExprId),
    /// `E*c`.
    Closure(ExprId, SymbolId),
}

/// Stores expressions so that equal subexpressions are one node.
///
/// The constructors build exactly what they are given. Only [`simplify`](Self::simplify) rewrites.
///
/// ```
/// use tree_expr::Arena;
///
/// let mut arena = Arena::new();
/// let x = arena.constant("x");
/// let leaf = arena.leaf(x);
/// let step = arena.apply("h", &[leaf]);
/// let chain = arena.closure(step, x);
/// assert_eq!(arena.text(chain).to_string(), "h(x)*x");
/// ```
///
/// # Panics
///
/// Every method panics on an [`ExprId`] or a [`VarId`] of another arena, unless this arena has the
/// same expression or name under that id, as a clone does. The check compares a 31-bit fingerprint
/// that each id carries. Use [`import`](Self::import) to copy an expression over.
///
/// A [`SymbolId`] is a position in the [`alphabet`](Self::alphabet), which arenas and automata may
/// share. A method panics on a position past its end. To match the symbols of two alphabets,
/// compare their names.
#[derive(Clone, Debug, Default)]
pub struct Arena {
    alphabet: Alphabet,
    symbol_seals: IdVec<SymbolId, Seal>,
    variables: Names<usize>,
    variable_seals: IdVec<VarId, Seal>,
    nodes: Store,
}

impl Arena {
    /// An empty arena.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty arena that already has these symbols, with the same ids.
    pub fn with_alphabet(alphabet: Alphabet) -> Self {
        let symbol_seals = alphabet.iter().map(|(_, f)| Seal::of_name(f.name())).collect();
        Self { alphabet, symbol_seals, ..Self::default() }
    }

    /// Every symbol that was ever added, placeholders included.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The symbol with this name and rank, which is added if it is new.
    pub fn symbol(&mut self, name: &str, rank: Rank) -> SymbolId {
        let symbol = self.alphabet.insert(name, rank);
        if symbol.index() == self.symbol_seals.len() {
            self.symbol_seals.push(Seal::of_name(name));
        }
        symbol
    }

    /// The symbol of rank 0 with this name.
    pub fn constant(&mut self, name: &str) -> SymbolId {
        self.symbol(name, Rank(0))
    }

    /// The variable with this name, which is added if it is new.
    pub fn variable(&mut self, name: &str) -> VarId {
        let index = self.variables.insert(name);
        if index == self.variable_seals.len() {
            self.variable_seals.push(Seal::of_name(name));
        }
        self.own_variable(VarId::new(index))
    }

    /// The variable with this name, if there is one.
    pub fn find_variable(&self, name: &str) -> Option<VarId> {
        self.variables.find(name).map(|index| self.own_variable(VarId::new(index)))
    }

    /// The name of a variable.
    pub fn variable_name(&self, variable: VarId) -> &str {
        &self.variables[self.own_variable(variable).index()]
    }

    /// The number of variables that were ever added.
    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// The number of distinct nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// `0`.
    pub fn zero(&mut self) -> ExprId {
        self.intern(Kind::Zero, 0, &[])
    }

    /// A variable as an expression.
    pub fn var(&mut self, variable: VarId) -> ExprId {
        self.intern(Kind::Var, self.own_variable(variable).index(), &[])
    }

    /// A constant as an expression.
    ///
    /// # Panics
    ///
    /// If `c` is not a constant.
    pub fn leaf(&mut self, c: SymbolId) -> ExprId {
        self.apply_symbol(c, &[])
    }

    /// `name(children)`; the number of children is the symbol's rank.
    pub fn apply(&mut self, name: &str, children: &[ExprId]) -> ExprId {
        let symbol = self.symbol(name, Rank(children.len()));
        self.intern(Kind::Apply, symbol.index(), children)
    }

    /// `symbol(children)`.
    ///
    /// # Panics
    ///
    /// If the number of children is not the symbol's rank.
    pub fn apply_symbol(&mut self, symbol: SymbolId, children: &[ExprId]) -> ExprId {
        assert_eq!(self.alphabet[symbol].rank(), Rank(children.len()), "wrong number of children");
        self.intern(Kind::Apply, symbol.index(), children)
    }

    /// `left + right`.
    pub fn sum(&mut self, left: ExprId, right: ExprId) -> ExprId {
        self.intern(Kind::Sum, 0, &[left, right])
    }

    /// The sum of `summands`, nested to the left; `0` if there is none.
    pub fn sum_of(&mut self, summands: impl IntoIterator<Item = ExprId>) -> ExprId {
        let sum = summands.into_iter().reduce(|left, right| self.sum(left, right));
        match sum {
            Some(sum) => self.own(sum),
            None => self.zero(),
        }
    }

    /// `left .c right`.
    ///
    /// # Panics
    ///
    /// If `c` is not a constant.
    pub fn product(&mut self, left: ExprId, c: SymbolId, right: ExprId) -> ExprId {
        assert!(self.alphabet[c].is_constant(), "a product needs a constant");
        self.intern(Kind::Product, c.index(), &[left, right])
    }

    /// `body*c`.
    ///
    /// # Panics
    ///
    /// If `c` is not a constant.
    pub fn closure(&mut self, body: ExprId, c: SymbolId) -> ExprId {
        assert!(self.alphabet[c].is_constant(), "a closure needs a constant");
        self.intern(Kind::Closure, c.index(), &[body])
    }

    /// The top node of an expression.
    #[inline]
    pub fn node(&self, expr: ExprId) -> Node<'_> {
        let (head, children) = self.nodes.get(expr);
        let symbol = SymbolId::new(head.name());
        match head.kind() {
            Kind::Zero => Node::Zero,
            Kind::Var => Node::Var(self.own_variable(VarId::new(head.name()))),
            Kind::Apply => Node::Apply(symbol, children),
            Kind::Sum => Node::Sum(children[0], children[1]),
            Kind::Product => Node::Product(children[0], symbol, children[1]),
            Kind::Closure => Node::Closure(children[0], symbol),
        }
    }

    /// The arguments or operands of the root, left to right.
    #[inline]
    pub fn children(&self, expr: ExprId) -> &[ExprId] {
        self.nodes.get(expr).1
    }

    /// The number of nodes as written: 1 for each symbol, variable, `0`, `+`, product and closure.
    #[inline]
    pub fn size(&self, expr: ExprId) -> Size {
        self.nodes.size(expr)
    }

    /// The distinct subexpressions of `roots`, children before parents. A fold is a loop over this.
    pub fn postorder(&self, roots: &[ExprId]) -> Vec<ExprId> {
        // A sweep passes over every earlier node, so a small expression in a large arena is
        // searched with a hash set. One insertion costs about as much as sweeping this many nodes.
        const HASHING_COST: u64 = 16;
        let Some(&last) = roots.iter().max() else { return Vec::new() };
        let written: Size = roots.iter().map(|&root| self.size(root)).sum();
        if written.0 < last.index() as u64 / HASHING_COST {
            let mut seen: HashSet<ExprId> = HashSet::new();
            let mut stack = roots.to_vec();
            while let Some(expr) = stack.pop() {
                if seen.insert(expr) {
                    stack.extend(self.children(expr));
                }
            }
            let mut order: Vec<_> = seen.into_iter().collect();
            order.sort_unstable();
            return order;
        }
        let mut wanted = IdVec::<ExprId, bool>::from(vec![false; last.index() + 1]);
        for &root in roots {
            wanted[root] = true;
        }
        for expr in wanted.keys().rev() {
            if wanted[expr] {
                for &child in self.children(expr) {
                    wanted[child] = true;
                }
            }
        }
        wanted.keys().filter(|&expr| wanted[expr]).map(|expr| self.own(expr)).collect()
    }

    /// `expr` with its children replaced by `children`, of which there must be as many.
    #[doc(hidden)]
    pub fn with_children(&mut self, expr: ExprId, children: &[ExprId]) -> ExprId {
        let (head, old) = self.nodes.get(expr);
        if old == children { expr } else { self.intern(head.kind(), head.name(), children) }
    }

    /// `expr` with its fingerprint filled in. Panics if it belongs to another arena.
    #[inline]
    pub(crate) fn own(&self, expr: ExprId) -> ExprId {
        self.nodes.sealed(expr)
    }

    /// `variable` with its fingerprint filled in. Panics if it belongs to another arena.
    #[doc(hidden)]
    #[inline]
    pub fn own_variable(&self, variable: VarId) -> VarId {
        match self.variable_seals.get(variable) {
            Some(&seal) if variable.seal.fits(seal) => VarId { seal, ..variable },
            _ => foreign(&variable),
        }
    }

    /// `name` is the position of the node's symbol or variable, if it has one.
    #[inline]
    fn intern(&mut self, kind: Kind, name: usize, operands: &[ExprId]) -> ExprId {
        let seal = match kind {
            Kind::Zero | Kind::Sum => Seal::PLAIN,
            Kind::Var => self.variable_seals[VarId::new(name)],
            Kind::Apply | Kind::Product | Kind::Closure => self.symbol_seals[SymbolId::new(name)],
        };
        self.nodes.intern(Head::new(kind, name), seal, operands)
    }
}
