//! A tree whose nodes own their children by reference count.
//!
//! Python builds and walks a tree one node at a time. A [`Term`] is one flat vector, so each such
//! step would copy a subtree. Here a step takes constant time. Nothing recurses on the depth.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use kleene::tree_core::{Rank, Symbol};
use kleene::tree_words::END;
use kleene::{Error, Limit, Limits, Size, Term};

/// A [`Term`] of this size takes several gigabytes.
const LARGEST: Size = Size(200_000_000);

pub(crate) struct Node {
    pub(crate) symbol: Symbol,
    pub(crate) children: Vec<Arc<Node>>,
    pub(crate) size: Size,
    pub(crate) height: u64,
    pub(crate) hash: u64,
    /// Whether it is unary, and its leaf is the one that ends a word.
    pub(crate) is_word: bool,
}

impl Node {
    pub(crate) fn new(name: &str, children: Vec<Arc<Self>>) -> Arc<Self> {
        Self::with_symbol(Symbol::new(name, Rank(children.len())), children)
    }

    fn with_symbol(symbol: Symbol, children: Vec<Arc<Self>>) -> Arc<Self> {
        let mut hasher = DefaultHasher::new();
        symbol.name().hash(&mut hasher);
        for child in &children {
            hasher.write_u64(child.hash);
        }
        Arc::new(Self {
            size: Size(1) + children.iter().map(|child| child.size).sum(),
            height: 1 + children.iter().map(|child| child.height).max().unwrap_or(0),
            hash: hasher.finish(),
            is_word: match &children[..] {
                [] => symbol.name() == END,
                [rest] => rest.is_word,
                _ => false,
            },
            symbol,
            children,
        })
    }

    pub(crate) fn of(term: &Term) -> Arc<Self> {
        term.fold(|symbol, children| Self::with_symbol(symbol.clone(), children.to_vec()))
    }

    /// Each node before its children.
    pub(crate) fn preorder(&self) -> impl Iterator<Item = &Symbol> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            stack.extend(node.children.iter().rev().map(|child| &**child));
            Some(&node.symbol)
        })
    }

    /// Fails if it is too large to write out. One child can be used many times, so a few nodes can
    /// stand for a tree that no memory holds.
    pub(crate) fn check_size(&self) -> Result<(), Error> {
        Ok(Limits::default().with(Limit::Size, LARGEST.0).check_total(Limit::Size, self.size.0)?)
    }

    pub(crate) fn to_term(&self) -> Result<Term, Error> {
        self.check_size()?;
        Ok(Term::from_preorder(self.preorder().cloned().collect()).expect("each rank is right"))
    }

    /// The order of [`Term`]: by size, and then by the symbols in preorder.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        if self.size != other.size {
            return self.size.cmp(&other.size);
        }
        // The first difference ends the search, so a pair that comes again was equal.
        let (mut stack, mut seen) = (vec![(self, other)], HashSet::new());
        while let Some((a, b)) = stack.pop() {
            if a.symbol != b.symbol {
                return a.symbol.cmp(&b.symbol);
            }
            let pair = (std::ptr::from_ref(a), std::ptr::from_ref(b));
            if pair.0 != pair.1 && (a.children.len() < 2 || seen.insert(pair)) {
                stack.extend(a.children.iter().zip(&b.children).rev().map(|(a, b)| (&**a, &**b)));
            }
        }
        Ordering::Equal
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut stack = std::mem::take(&mut self.children);
        while let Some(child) = stack.pop() {
            if let Some(mut last_owner) = Arc::into_inner(child) {
                stack.append(&mut last_owner.children);
            }
        }
    }
}
