//! What the parts of the search cost, in the steps of `Work`, as measured in profiles.

/// A look-up in a hash table, or a binary search among the productions.
pub(super) const LOOK_UP: usize = 10;
/// Copying, sorting and trimming a production, or keeping a new set or subtree.
pub(super) const ITEM: usize = 60;
/// Building, tidying and planning a grammar, for each of its nodes.
pub(super) const MEASURING: usize = 100;
/// Planning, writing and simplifying an expression, for each of its nodes.
pub(super) const WRITING: usize = 400;
/// Building and indexing a hypothesis's automaton, for each symbol, state, rule and child.
pub(super) const INDEXING: usize = 30;
