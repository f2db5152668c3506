//! Trees over a ranked alphabet.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;

use crate::{Rank, Symbol};

/// A tree, stored flat so that no depth can overflow the stack.
///
/// Trees are ordered by size, then by their symbols from the root down and left to right.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    preorder: Vec<Symbol>,
}

impl Term {
    /// The tree of one node.
    pub fn leaf(name: &str) -> Self {
        Self { preorder: vec![Symbol::constant(name)] }
    }

    /// The tree `name(children)`; the number of children is the root's rank.
    pub fn node(name: &str, children: &[Term]) -> Self {
        let mut preorder = vec![Symbol::new(name, Rank(children.len()))];
        preorder.extend(children.iter().flat_map(|child| child.preorder.iter().cloned()));
        Self { preorder }
    }

    /// The tree whose symbols, in written order, are these; `None` unless their ranks make one tree.
    pub fn from_preorder(preorder: Vec<Symbol>) -> Option<Self> {
        (subtree_size(&preorder) == Some(preorder.len())).then_some(Self { preorder })
    }

    /// The symbols in written order: each node before its children.
    pub fn preorder(&self) -> &[Symbol] {
        &self.preorder
    }

    /// The symbol at the root.
    pub fn root(&self) -> &Symbol {
        &self.preorder[0]
    }

    /// The root's children, left to right.
    pub fn children(&self) -> impl Iterator<Item = Term> {
        let mut rest = &self.preorder[1..];
        std::iter::from_fn(move || {
            let child;
            (child, rest) = rest.split_at(subtree_size(rest)?);
            Some(Self { preorder: child.to_vec() })
        })
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.preorder.len()
    }

    /// The number of nodes on a longest branch, so a leaf has height 1.
    pub fn height(&self) -> usize {
        self.fold(|_, heights: &[usize]| 1 + heights.iter().max().unwrap_or(&0))
    }

    /// The set St(*t*): this tree and every tree below one of its nodes.
    pub fn subtrees(&self) -> BTreeSet<Term> {
        let subtree = |start| {
            let rest = &self.preorder[start..];
            Some(Self { preorder: rest[..subtree_size(rest)?].to_vec() })
        };
        (0..self.size()).filter_map(subtree).collect()
    }

    /// Computes a value for each node from those of its children, and returns the root's.
    ///
    /// Nodes are visited in the reverse of [`preorder`](Self::preorder).
    pub fn fold<T>(&self, mut combine: impl FnMut(&Symbol, &[T]) -> T) -> T {
        let mut values = Vec::new();
        for symbol in self.preorder.iter().rev() {
            let first = values.len() - symbol.rank().0;
            values[first..].reverse();
            let value = combine(symbol, &values[first..]);
            values.truncate(first);
            values.push(value);
        }
        values.pop().expect("a term has a root")
    }
}

/// The size of the tree with which `preorder` starts, if it holds a whole one.
fn subtree_size(preorder: &[Symbol]) -> Option<usize> {
    let mut missing = 1usize;
    let last = preorder.iter().position(|symbol| {
        missing = (missing - 1).saturating_add(symbol.rank().0);
        missing == 0
    })?;
    Some(last + 1)
}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.size(), &self.preorder).cmp(&(other.size(), &other.preorder))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut missing: Vec<usize> = Vec::new();
        for symbol in &self.preorder {
            write!(f, "{symbol}")?;
            if !symbol.is_constant() {
                f.write_str("(")?;
                missing.push(symbol.rank().0);
                continue;
            }
            while missing.pop_if(|children| *children == 1).is_some() {
                f.write_str(")")?;
            }
            if let Some(children) = missing.last_mut() {
                *children -= 1;
                f.write_str(", ")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
