//! The state of one cover search.

use chacha20::ChaCha8Rng;
use tree_core::internal::{IdVec, Work};

use super::nodes::{Node, Nodes, Part};
use crate::solve::grammar::Nonterminal;

/// How a search builds its first grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// From the input's nonterminals: a set of them is covered by their sum.
    Given,
    /// From the root down: each set is covered by products of its own. This suits a deterministic
    /// automaton, whose states distinguish more than a short grammar needs.
    TopDown,
}

/// What is counted for a nonterminal while a product grows. Between two products it is all zero.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// A bit for each argument position at which the product has the nonterminal so far.
    pub(super) positions: u32,
    /// How many rules have it at the position being widened, and match the product elsewhere.
    pub(super) rules: u32,
    /// Whether one of those rules is not yet covered.
    pub(super) is_needed: bool,
}

pub(super) struct CoverSearch<'a> {
    pub(super) nodes: Nodes<'a>,
    pub(super) random: ChaCha8Rng,
    pub(super) work: Work,
    /// The covers that the current move replaced, oldest first.
    pub(super) undo: Vec<(Node, Vec<Part>)>,
    /// The node that the current move must not use.
    pub(super) banned: Option<Node>,
    pub(super) tallies: IdVec<Nonterminal, Tally>,
}

impl CoverSearch<'_> {
    pub(super) fn set_cover(&mut self, node: Node, cover: Vec<Part>) {
        self.undo.push((node, std::mem::replace(&mut self.nodes.covers[node], cover)));
    }
}
