//! A smallest tree.

use hashbrown::HashMap;
use tree_core::internal::Work;
use tree_core::{Limit, LimitError, Limits, Size, SymbolId, Term};

use super::SharedTerm;
use super::graph::{Graph, Measure, Node};
use super::store::Store;
use crate::ops::epsilon::Unexpanded;
use crate::{Automaton, StateId};

impl Unexpanded<'_> {
    pub(crate) fn shared_witness(self) -> Option<SharedTerm> {
        let graph = Graph::with_epsilons(self, Measure::Nodes);
        let finals = graph.edges_of[Node::ROOT].iter().flat_map(|&edge| graph.shape(edge).parts());
        let (_, node) = finals.filter_map(|node| Some((graph.smallest[node]?, node))).min()?;
        let mut store = Store::new(Work::unlimited());
        let tree = store.smallest(&graph, node, &mut HashMap::new());
        Some(store.export(tree, &self.rules.alphabet))
    }
}

impl Automaton {
    /// An accepted tree with the fewest nodes; `None` if the language is empty.
    ///
    /// # Errors
    ///
    /// If it passes [`Limit::Size`]. Even the smallest tree can be exponential in the number of
    /// states.
    pub fn witness(&self, limits: &Limits) -> Result<Option<Term>, LimitError> {
        self.shared_witness().map(|tree| tree.to_term(limits)).transpose()
    }

    /// As [`witness`](Self::witness), for a tree of any size.
    pub fn shared_witness(&self) -> Option<SharedTerm> {
        Unexpanded::from(self).shared_witness()
    }

    /// A smallest tree of each of `states` that has one, all found in one pass.
    #[doc(hidden)]
    pub fn shared_witnesses(&self, states: &[StateId]) -> Vec<Option<SharedTerm>> {
        let graph = Graph::of(self, Measure::Nodes);
        let (mut store, mut known) = (Store::new(Work::unlimited()), HashMap::new());
        let witness = |&state: &StateId| {
            graph.smallest[Node::of(state)]?;
            let tree = store.smallest(&graph, Node::of(state), &mut known);
            Some(store.export(tree, &self.alphabet))
        };
        states.iter().map(witness).collect()
    }

    /// Writes out a tree of `size` nodes that is given with its equal subtrees shared.
    pub(crate) fn unfold<'a, N: Copy + 'a>(
        &self,
        root: N,
        size: Size,
        node: impl Fn(N) -> (SymbolId, &'a [N]),
        limits: &Limits,
    ) -> Result<Term, LimitError> {
        limits.check_stored(Limit::Size, size.0)?;
        let (mut preorder, mut stack) = (Vec::new(), vec![root]);
        while let Some((symbol, children)) = stack.pop().map(&node) {
            preorder.push(self.alphabet[symbol].clone());
            stack.extend(children.iter().rev());
        }
        Ok(Term::from_preorder(preorder).expect("each node has its symbol's rank"))
    }
}
