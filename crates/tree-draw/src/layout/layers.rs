//! The layout of graphs, in layers.

use std::{panic, thread};

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use tree_core::internal::IdVec;

use super::geometry::{LOOP, Placement, Point, Rect};
use crate::figure::{Edge, Figure, Flow, Node, NodeId, Shape};

impl Figure {
    /// A layered layout.
    ///
    /// dagre recurses along each path, and takes up to a few kilobytes for a node. So it gets a
    /// thread whose stack grows with the figure, where the platform has threads.
    pub(super) fn layers(&self) -> Placement {
        const STACK_PER_NODE: usize = 32 << 10;
        let thread = thread::Builder::new().stack_size((self.nodes.len() + 64) * STACK_PER_NODE);
        thread::scope(|scope| match thread.spawn_scoped(scope, || self.by_dagre()) {
            Ok(running) => running.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            Err(_) => self.by_dagre(),
        })
    }

    fn by_dagre(&self) -> Placement {
        let mut graph =
            Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
        let sized =
            |Rect { width, height, .. }| Some(NodeLabel { width, height, ..NodeLabel::default() });
        let key = |id: NodeId| format!("n{}", id.index());
        let is_start = |id: NodeId| self.nodes[id].shape == Shape::Start;
        let mut extents: IdVec<NodeId, Rect> = self.nodes.iter().map(Node::extent).collect();
        // A loop takes no part in the layout, but gets room on both sides of its state.
        let is_loop_aside = |edge: &Edge| edge.from == edge.to && self.flow == Flow::Right;
        for edge in self.edges.iter().filter(|edge| is_loop_aside(edge)) {
            let (extent, label) = (&mut extents[edge.from], edge.label_extent());
            extent.width = extent.width.max(label.width);
            extent.height += 2.0 * (LOOP + label.height);
        }
        let order = match self.flow {
            Flow::Right => self.distances().concat(),
            Flow::Up => self.children_first(),
            _ => Vec::new(),
        };
        let mut ranks = IdVec::<NodeId, usize>::from(vec![0; self.nodes.len()]);
        for (rank, id) in order.into_iter().enumerate() {
            ranks[id] = rank;
        }
        // An arrow against that order is laid out reversed, and turned round afterwards.
        let is_back = |edge: &Edge| ranks[edge.from] > ranks[edge.to];
        let ends = |edge: &Edge| {
            if is_back(edge) {
                (key(edge.to), key(edge.from))
            } else {
                (key(edge.from), key(edge.to))
            }
        };
        for (id, &extent) in extents.iter_enumerated() {
            if !is_start(id) {
                graph.set_node(key(id), sized(extent));
            }
        }
        for (number, members) in self.clusters.iter().enumerate() {
            graph.set_node(format!("c{number}"), sized(Rect::default()));
            for &member in members {
                graph.set_parent(&key(member), Some(&format!("c{number}")));
            }
        }
        for (number, edge) in self.edges.iter().enumerate() {
            // The label stands on one side of its line, and which one is decided later.
            let Rect { width, height, .. } = edge.label_extent();
            let height = 1.5 * height;
            let label =
                EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
            let (from, to) = ends(edge);
            if !is_loop_aside(edge) && !is_start(edge.from) {
                graph.set_edge(from, to, Some(label), Some(&number.to_string()));
            }
        }
        let (rankdir, nodesep, edgesep, ranksep) = match self.flow {
            Flow::Up => (RankDir::BT, 26.0, 14.0, 44.0),
            Flow::Right => (RankDir::LR, 30.0, 14.0, 56.0),
            _ => (RankDir::TB, 34.0, 18.0, 44.0),
        };
        let spacing = LayoutOptions { nodesep, edgesep, ranksep, ..LayoutOptions::default() };
        if !self.nodes.is_empty() {
            dagre::layout(&mut graph, Some(LayoutOptions { rankdir, ..spacing }));
        }
        let point =
            |x: Option<f64>, y: Option<f64>| Point { x: x.unwrap_or(0.0), y: y.unwrap_or(0.0) };
        let rect = |key: String| {
            graph.node(&key).map_or(Rect::default(), |n| Rect {
                centre: point(n.x, n.y),
                width: n.width,
                height: n.height,
            })
        };
        let mut nodes: IdVec<NodeId, Rect> = self
            .nodes
            .iter_enumerated()
            .map(|(id, node)| node.extent().at(rect(key(id)).centre))
            .collect();
        for edge in self.edges.iter().filter(|edge| is_start(edge.from)) {
            nodes[edge.from].centre = nodes[edge.to].centre;
        }
        let bends = self.edges.iter().enumerate().map(|(number, edge)| {
            let (from, to) = ends(edge);
            let Some(placed) = graph.edge(&from, &to, Some(&number.to_string())) else {
                return Vec::new();
            };
            let inner =
                placed.points.get(1..placed.points.len().saturating_sub(1)).unwrap_or_default();
            let mut bends: Vec<_> = inner.iter().map(|p| Point { x: p.x, y: p.y }).collect();
            if is_back(edge) {
                bends.reverse();
            }
            bends
        });
        Placement {
            bends: bends.collect(),
            clusters: (0..self.clusters.len()).map(|n| rect(format!("c{n}"))).collect(),
            nodes,
        }
    }

    /// The states in the order in which a depth-first search from the final ones leaves them. Only
    /// an arrow that closes a cycle runs against it, so the final states end up on top.
    fn children_first(&self) -> Vec<NodeId> {
        let mut children = IdVec::<NodeId, Vec<NodeId>>::from(vec![Vec::new(); self.nodes.len()]);
        for edge in &self.edges {
            children[edge.to].push(edge.from);
        }
        let is_final = |&id: &NodeId| self.nodes[id].shape == Shape::Rules { is_final: true };
        let mut is_seen = IdVec::<NodeId, bool>::from(vec![false; self.nodes.len()]);
        let mut order = Vec::new();
        // A final state in a cycle is on top of it only if the search enters the cycle there.
        let used = self.edges.iter().map(|edge| edge.from);
        for root in used.chain(self.nodes.keys()).filter(is_final).chain(self.nodes.keys()) {
            if std::mem::replace(&mut is_seen[root], true) {
                continue;
            }
            let mut path = vec![root];
            while let Some(&last) = path.last() {
                match children[last].pop() {
                    Some(child) if !is_seen[child] => {
                        is_seen[child] = true;
                        path.push(child);
                    }
                    Some(_) => {}
                    None => order.extend(path.pop()),
                }
            }
        }
        order
    }
}
