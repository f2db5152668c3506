//! Builds a [`SharedTerm`] from the leaves up, for the readers of trees.

use tree_core::internal::{IdVec, Interner, Lists};
use tree_core::{Alphabet, Rank, Size, SymbolId, Term};

use super::shared::SharedTerm;

tree_core::define_id! {
    /// A tree in a [`SharedTermBuilder`]. It has a higher number than its children.
    pub struct Subtree;
}

/// Collects trees, and stores equal ones once.
#[derive(Debug, Default)]
pub struct SharedTermBuilder {
    alphabet: Alphabet,
    /// The position of each tree's symbol, followed by those of its children.
    nodes: Interner<Subtree, usize>,
    sizes: IdVec<Subtree, Size>,
    /// The entry that is being looked up, kept to save an allocation for each node.
    key: Vec<usize>,
}

impl SharedTermBuilder {
    /// The tree `name(children)`.
    pub fn node(&mut self, name: &str, children: &[Subtree]) -> Subtree {
        self.key.clear();
        self.key.push(self.alphabet.insert(name, Rank(children.len())).index());
        self.key.extend(children.iter().map(|child| child.index()));
        let (tree, is_new) = self.nodes.insert(&self.key);
        if is_new {
            self.sizes.push(Size(1) + children.iter().map(|&child| self.sizes[child]).sum());
        }
        tree
    }

    /// The tree `term`, in which each leaf that `variable` knows stands for the tree that it gives.
    pub fn term(&mut self, term: &Term, variable: impl Fn(&str) -> Option<Subtree>) -> Subtree {
        term.fold(|symbol, children| {
            let value = if children.is_empty() { variable(symbol.name()) } else { None };
            value.unwrap_or_else(|| self.node(symbol.name(), children))
        })
    }

    /// The tree `root`, without the trees that are no part of it.
    pub fn finish(self, root: Subtree) -> SharedTerm {
        let entry = |at: usize| &self.nodes[Subtree::new(at)];
        // Counting down from the root meets every parent before its children.
        let (mut positions, mut parts) = (vec![None; root.index() + 1], Vec::new());
        positions[root.index()] = Some(0);
        for at in (0..positions.len()).rev() {
            if positions[at].is_some() {
                positions[at] = Some(parts.len() as u32);
                parts.push(entry(at));
                for &child in &entry(at)[1..] {
                    positions[child] = Some(0);
                }
            }
        }
        let (mut symbols, mut children) = (Vec::new(), Lists::default());
        for part in parts {
            symbols.push(self.alphabet[SymbolId::new(part[0])].clone());
            children.push(part[1..].iter().filter_map(|&child| positions[child]));
        }
        SharedTerm { symbols, children, size: self.sizes[root] }
    }
}

impl From<&Term> for SharedTerm {
    fn from(term: &Term) -> Self {
        let mut builder = SharedTermBuilder::default();
        let root = builder.term(term, |_| None);
        builder.finish(root)
    }
}
