//! The layout of trees.

use tree_core::internal::IdVec;

use super::geometry::{Placement, Point, Rect};
use crate::figure::{Figure, Node, NodeId};

impl Figure {
    /// Gives each subtree a column of its own. Unlike the layered layout, this keeps children in
    /// order.
    pub(super) fn tidy_trees(&self) -> Placement {
        const GAP: f64 = 10.0;
        const LEVEL: f64 = 48.0;
        let mut nodes: IdVec<NodeId, Rect> = self.nodes.iter().map(Node::extent).collect();
        let mut parents = IdVec::<NodeId, Option<NodeId>>::from(vec![None; nodes.len()]);
        for edge in &self.edges {
            parents[edge.to] = Some(edge.from);
        }
        let mut below = IdVec::<NodeId, f64>::from(vec![0.0; nodes.len()]);
        let column = |node: Rect, below: f64| (node.width + GAP).max(below);
        for id in nodes.keys().rev() {
            if let Some(parent) = parents[id] {
                below[parent] += column(nodes[id], below[id]);
            }
        }
        // Where the next child of each node starts, and the next tree.
        let (mut next, mut next_tree) = (below.clone(), 0.0);
        for id in nodes.keys() {
            let width = column(nodes[id], below[id]);
            let left = parents[id].map_or(&mut next_tree, |parent| &mut next[parent]);
            let x = std::mem::replace(left, *left + width) + width / 2.0;
            let y = parents[id].map_or(0.0, |parent| nodes[parent].centre.y + LEVEL);
            nodes[id].centre = Point { x, y };
            next[id] = x - below[id] / 2.0;
        }
        // A parent sits midway between its first and last child.
        let mut span = IdVec::<NodeId, Option<(f64, f64)>>::from(vec![None; nodes.len()]);
        for id in nodes.keys().rev() {
            let slack = (column(nodes[id], below[id]) - nodes[id].width - GAP) / 2.0;
            let x = &mut nodes[id].centre.x;
            *x = span[id].map_or(*x, |(first, last)| {
                f64::midpoint(first, last).clamp(*x - slack.abs(), *x + slack.abs())
            });
            if let Some(parent) = parents[id] {
                span[parent] = Some((*x, span[parent].map_or(*x, |(_, last)| last)));
            }
        }
        Placement { nodes, clusters: Vec::new(), bends: vec![Vec::new(); self.edges.len()] }
    }
}
