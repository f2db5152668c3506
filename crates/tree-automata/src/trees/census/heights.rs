//! Counts by height.
//! For each height, the number of new trees of a node is propagated to the nodes that use it. A
//! node therefore costs nothing at heights where it has no tree, or where its context would pass
//! the bound.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::mem::take;

use num_bigint::BigUint;
use tree_core::internal::{IdVec, Work};
use tree_core::{LimitError, Size};

use super::numbers::{Arithmetic, BYTES_ADDED_PER_STEP, Exact, Multiplicities};
use crate::trees::graph::{Node, Shape, Useful};

/// The steps to find a node in an ordered map.
const ENTRY_COST: usize = 24;

type Increases = BTreeMap<Node, BigUint>;

impl Useful {
    /// The number of derivations of each height from `first` up to the bound, in a graph that is
    /// measured by height. Zeros at the end may be left out.
    pub(super) fn count_heights(
        &self,
        first: u64,
        multiplicities: &Multiplicities,
        work: &mut Work,
    ) -> Result<Vec<BigUint>, LimitError> {
        let graph = &self.graph;
        let mut next = Increases::new();
        for &(node, shape) in graph.edges.iter() {
            if let Shape::Leaf(symbol) = shape {
                *next.entry(node).or_default() += multiplicities[symbol];
            }
        }
        let mut totals: IdVec<Node, _> = vec![BigUint::ZERO; graph.len()].into();
        let mut by_depth = graph.order.clone();
        by_depth.sort_by_key(|&node| Reverse(self.context(node)));
        let (mut by_depth, mut counts) = (by_depth.into_iter().peekable(), Vec::new());
        let (mut height, mut held, mut peak) = (0, 0, 0);
        while !next.is_empty() {
            height += 1;
            let is_of_use = |node: Node, height| self.context(node) + Size(height) <= self.bound;
            while let Some(node) = by_depth.next_if(|&node| !is_of_use(node, height)) {
                held -= Exact::bytes(&take(&mut totals[node]));
            }
            let (mut now, mut accepted) = (take(&mut next), BigUint::ZERO);
            while let Some((node, more)) = now.pop_first() {
                for &(user, shape) in graph.uses[node].iter().map(|&edge| &graph.edges[edge]) {
                    let own_height = height + u64::from(shape.symbol().is_some());
                    if !is_of_use(user, own_height) {
                        work.spend(1)?;
                        continue;
                    }
                    work.spend(ENTRY_COST + Exact::bytes(&more) / BYTES_ADDED_PER_STEP)?;
                    match shape {
                        Shape::Pair(left, right) => {
                            let sibling = &totals[if left == node { right } else { left }];
                            let square = (left == right).then(|| sibling * 2u8 + &more);
                            let sibling = square.as_ref().unwrap_or(sibling);
                            if *sibling != BigUint::ZERO {
                                *now.entry(user).or_default() +=
                                    Exact::multiply(&more, sibling, work)?;
                            }
                        }
                        Shape::Same(_) => accepted += &more,
                        Shape::Apply(symbol, _) if multiplicities[symbol] > 1 => {
                            *next.entry(user).or_default() += &more * multiplicities[symbol];
                        }
                        _ => *next.entry(user).or_default() += &more,
                    }
                }
                held -= Exact::bytes(&totals[node]);
                totals[node] += more;
                held += Exact::bytes(&totals[node]);
                // The increases for this height and the next can each take as many bytes as the
                // totals.
                work.spend(3 * held.saturating_sub(peak))?;
                peak = peak.max(held);
            }
            if height >= first {
                work.spend(Exact::bytes(&accepted))?;
                counts.push(accepted);
            }
        }
        Ok(counts)
    }
}
