//! The layout of graphs that are too large for layers: in linear time, and with no recursion.

use tree_core::internal::IdVec;

use super::geometry::{MARGIN, Placement, Point, Rect};
use crate::figure::{Figure, Flow, Node, NodeId, Shape};

const GAP: f64 = 60.0;

impl Figure {
    /// A row for each distance from a source, and straight lines. Crossings are not avoided.
    pub(super) fn rows(&self) -> Placement {
        let mut nodes: IdVec<NodeId, Rect> = self.nodes.iter().map(Node::extent).collect();
        let sign = if self.flow == Flow::Up { -1.0 } else { 1.0 };
        let mut y = 0.0;
        for row in self.distances() {
            let height = row.iter().map(|&id| nodes[id].height).fold(0.0, f64::max);
            let mut x = 0.0;
            for id in row {
                nodes[id].centre =
                    Point { x: x + nodes[id].width / 2.0, y: sign * (y + height / 2.0) };
                x += nodes[id].width + GAP;
            }
            y += height + GAP;
        }

        if self.flow == Flow::Right {
            // Rows become columns, with room for a label between two of them.
            let turned = |Point { x, y }| Point { x: 2.0 * y, y: x };
            for node in &mut nodes {
                node.centre = turned(node.centre);
            }
        }
        let boxed =
            |members: &Vec<NodeId>| Rect::hull(members.iter().map(|&id| nodes[id])).grown(MARGIN);
        Placement {
            bends: vec![Vec::new(); self.edges.len()],
            clusters: self.clusters.iter().map(boxed).collect(),
            nodes,
        }
    }

    /// The nodes grouped by their distance from the sources. Unreachable nodes come last.
    pub(super) fn distances(&self) -> Vec<Vec<NodeId>> {
        let mut successors = IdVec::<NodeId, Vec<NodeId>>::from(vec![Vec::new(); self.nodes.len()]);
        let mut is_entered = IdVec::<NodeId, bool>::from(vec![false; self.nodes.len()]);
        for edge in &self.edges {
            successors[edge.from].push(edge.to);
            is_entered[edge.to] = true;
        }
        let mut is_placed = IdVec::<NodeId, bool>::from(vec![false; self.nodes.len()]);
        let is_source = |&id: &NodeId| match self.flow {
            Flow::Right => self.nodes[id].shape == Shape::Start,
            _ => !is_entered[id],
        };
        let sources = self.nodes.keys().filter(is_source).collect();
        let mut rows = Vec::new();
        for mut row in
            std::iter::once::<Vec<_>>(sources).chain(self.nodes.keys().map(|id| vec![id]))
        {
            loop {
                row.retain(|&id| !std::mem::replace(&mut is_placed[id], true));
                if row.is_empty() {
                    break;
                }
                let next = row.iter().flat_map(|&id| &successors[id]).copied().collect();
                rows.push(std::mem::replace(&mut row, next));
            }
        }
        rows
    }
}
