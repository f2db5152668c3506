//! The *window* of each node: the range of tree sizes for which a count needs its numbers.
//!
//! A size is written as its *excess*: the number of steps by which it exceeds the node's smallest
//! tree, where the step divides every such difference. Binary trees, for one, have a step of 2. A
//! node's window ends where its smallest context leaves no more room, or at its largest tree, and
//! it starts at the least excess that another node asks for. So a smallest tree of millions of
//! nodes costs nothing.

use std::ops::{Range, RangeInclusive};

use tree_core::Size;
use tree_core::internal::{IdVec, Lists, components};

use super::numbers::{Multiplicities, gcd};
use crate::trees::graph::{Graph, Hyperedge, Node, Shape, Useful};

pub(super) struct Windows {
    pub(super) graph: Graph,
    pub(super) multiplicities: Multiplicities,
    /// The number of nodes in one step. It is 0 if all sizes are counted together, with the excess
    /// 0.
    step: u64,
    /// The excess of the smallest tree that each hyperedge makes.
    pub(super) slack: IdVec<Hyperedge, usize>,
    /// The window of each node.
    pub(super) of: IdVec<Node, Range<usize>>,
    /// Each after those that it uses.
    pub(super) components: Vec<Component>,
    /// For each node, the least excess that a later component needs, and the last such component.
    pub(super) asked: IdVec<Node, (usize, usize)>,
}

/// Nodes that use each other, in the order in which those of one excess can be counted.
pub(super) struct Component {
    pub(super) nodes: Vec<Node>,
    pub(super) is_cyclic: bool,
    /// How many steps back the component looks into its own counts.
    pub(super) lag: usize,
}

/// About how many counts are added, and how many are multiplied, to fill the windows.
#[derive(Clone, Copy, Default)]
pub(super) struct TableCost {
    pub(super) sums: usize,
    pub(super) products: usize,
}

impl Windows {
    /// The largest excess. A sum of three must fit in a `usize`.
    pub(super) const WIDEST: u64 = usize::MAX as u64 / 4;

    /// The windows for the accepted trees of `sizes`, which end at the bound of `useful`. With no
    /// sizes, the language must be finite, and all its trees are counted as one size.
    pub(super) fn new(
        useful: Useful,
        sizes: Option<&RangeInclusive<Size>>,
        multiplicities: &Multiplicities,
    ) -> Self {
        let graph = &useful.graph;
        let surplus = |edge: Hyperedge| {
            graph.least_by(edge).map_or(0, |size| size.0 - graph.least(graph.edges[edge].0).0)
        };
        let edges = Hyperedge::range(graph.edges.len());
        let step = sizes.map_or(0, |_| edges.clone().map(surplus).fold(0, gcd).max(1));
        let steps = |nodes: u64| nodes.checked_div(step).unwrap_or(0).min(Self::WIDEST);
        let slack = edges.map(|edge| steps(surplus(edge)) as usize).collect();
        let mut of: IdVec<Node, _> = vec![0..0; graph.len()].into();
        for &node in &graph.order {
            let least = useful.context(node) + graph.least(node);
            of[node].end = 1 + steps(useful.bound.0 - least.0) as usize;
        }
        let mut asked: IdVec<Node, _> = vec![(usize::MAX, 0); graph.len()].into();
        let least = graph.smallest[Node::ROOT].map_or(0, |(size, _)| size.0);
        let first = sizes.map_or(0, |sizes| sizes.start().0.saturating_sub(least));
        asked[Node::ROOT].0 = steps(first.saturating_add(step.saturating_sub(1))) as usize;
        let components = Component::all(graph);
        let multiplicities = multiplicities.clone();
        let mut windows =
            Self { graph: useful.graph, multiplicities, step, slack, of, components, asked };
        windows.end_at_largest_trees();
        windows.start_where_asked();
        windows
    }

    fn end_at_largest_trees(&mut self) {
        for component in self.components.iter().filter(|component| !component.is_cyclic) {
            let node = component.nodes[0];
            let ends = self.graph.edges_of[node].iter().map(|&edge| self.reach(edge).end);
            self.of[node].end = self.of[node].end.min(ends.max().unwrap_or(0));
        }
    }

    fn start_where_asked(&mut self) {
        let Self { graph, slack, of, components, asked, .. } = self;
        let mut place: IdVec<Node, _> = vec![None; graph.len()].into();
        for (index, component) in components.iter_mut().enumerate().rev() {
            for &node in component.nodes.iter() {
                place[node] = Some(index);
            }
            let is_asked = component.nodes.iter().any(|&node| asked[node].0 < of[node].end);
            for &node in &component.nodes {
                if !(component.is_cyclic && is_asked) {
                    of[node].start = asked[node].0.min(of[node].end);
                }
                for &edge in graph.edges_of[node].iter().filter(|_| !of[node].is_empty()) {
                    graph.shape(edge).each_part(|part, sibling| {
                        let back = slack[edge] + sibling.map_or(0, |sibling| of[sibling].end - 1);
                        if place[part] == Some(index) {
                            component.lag = component.lag.max(back);
                        } else {
                            let (least, last) = asked[part];
                            let own = of[node].start.saturating_sub(back);
                            asked[part] = (least.min(own), last.max(index));
                        }
                    });
                }
            }
        }
    }

    /// The excess of the accepted trees of `size` nodes, if there can be any.
    pub(super) fn excess(&self, size: Size) -> Option<usize> {
        let surplus = size.0.checked_sub(self.graph.smallest[Node::ROOT]?.0.0)?;
        let excess = usize::try_from(surplus / self.step).ok()?;
        (surplus.is_multiple_of(self.step) && self.of[Node::ROOT].contains(&excess))
            .then_some(excess)
    }

    /// The excesses that `edge` can produce from the windows of its parts.
    fn reach(&self, edge: Hyperedge) -> Range<usize> {
        let alone = self.slack[edge]..self.slack[edge] + 1;
        self.graph.shape(edge).parts().map(|part| &self.of[part]).fold(alone, |all, part| {
            let is_empty = all.is_empty() || part.is_empty();
            if is_empty { 0..0 } else { all.start + part.start..all.end + part.end - 1 }
        })
    }

    /// The excesses in its node's window to which `edge` can add.
    #[inline]
    pub(super) fn span(&self, edge: Hyperedge) -> Range<usize> {
        let (reach, window) = (self.reach(edge), &self.of[self.graph.edges[edge].0]);
        reach.start.max(window.start)..reach.end.min(window.end)
    }

    /// The excesses that `left` can have where it and `right` have `total` together.
    #[inline]
    pub(super) fn splits(&self, left: Node, right: Node, total: usize) -> Range<usize> {
        let (left, right) = (&self.of[left], &self.of[right]);
        left.start.max((total + 1).saturating_sub(right.end))..left.end.min(total + 1 - right.start)
    }

    pub(super) fn cost(&self) -> TableCost {
        let mut cost = TableCost::default();
        for (edge, span) in
            Hyperedge::range(self.graph.edges.len()).map(|edge| (edge, self.span(edge)))
        {
            cost.sums = cost.sums.saturating_add(span.len());
            if let Shape::Pair(left, right) = self.graph.shape(edge)
                && !span.is_empty()
            {
                let usual =
                    self.splits(left, right, span.start + span.len() / 2 - self.slack[edge]);
                let usual = if left == right { usual.len().div_ceil(2) } else { usual.len() };
                cost.products = cost.products.saturating_add(span.len().saturating_mul(usual));
            }
        }
        cost
    }
}

impl Component {
    fn all(graph: &Graph) -> Vec<Self> {
        let parts = |edges: &[Hyperedge]| {
            edges.iter().flat_map(|&edge| graph.shape(edge).parts()).collect::<Vec<_>>()
        };
        let parts: Lists<Node, Node> =
            graph.edges_of.iter().map(|(_, edges)| parts(edges)).collect();
        let mut turn: IdVec<Node, _> = vec![0; graph.len()].into();
        for (index, &node) in graph.order.iter().enumerate() {
            turn[node] = index;
        }
        let component = |members: &[Node]| {
            let mut nodes = members.to_vec();
            nodes.sort_unstable_by_key(|&node| turn[node]);
            let is_cyclic = nodes.len() > 1 || parts[nodes[0]].contains(&nodes[0]);
            Self { nodes, is_cyclic, lag: 0 }
        };
        let all = components(&parts);
        let used = all.iter().filter(|(_, members)| graph.smallest[members[0]].is_some());
        used.map(|(_, members)| component(members)).collect()
    }
}
