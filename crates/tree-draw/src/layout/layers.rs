//! The layout of graphs, in layers.

use std::{panic, thread};

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use tree_core::internal::IdVec;

use super::geometry::{LOOP, Placement, Point, Rect};
use crate::figure::{Edge, Figure, Flow, Node, NodeId};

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
        let mut extents: IdVec<NodeId, Rect> = self.nodes.iter().map(Node::extent).collect();
        let mut ranks = IdVec::<NodeId, usize>::from(vec![0; self.nodes.len()]);
        if self.flow == Flow::Right {
            for edge in self.edges.iter().filter(|edge| edge.from == edge.to) {
                let (extent, label) = (&mut extents[edge.from], Rect::around(&edge.lines));
                extent.width = extent.width.max(label.width);
                extent.height += 2.0 * (LOOP + label.height);
            }
            let order = self.distances().into_iter().flatten();
            for (rank, id) in order.enumerate() {
                ranks[id] = rank;
            }
        }
        // The states of a word automaton are ordered by their distance from the start. An arrow
        // against that order is laid out reversed, and turned round afterwards.
        let is_back = |edge: &Edge| ranks[edge.from] > ranks[edge.to];
        let ends = |edge: &Edge| {
            if is_back(edge) {
                (key(edge.to), key(edge.from))
            } else {
                (key(edge.from), key(edge.to))
            }
        };
        for (id, &extent) in extents.iter_enumerated() {
            graph.set_node(key(id), sized(extent));
        }
        for (number, members) in self.clusters.iter().enumerate() {
            graph.set_node(format!("c{number}"), sized(Rect::default()));
            for &member in members {
                graph.set_parent(&key(member), Some(&format!("c{number}")));
            }
        }
        for (number, edge) in self.edges.iter().enumerate() {
            let Rect { width, height, .. } = Rect::around(&edge.lines);
            let label =
                EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
            let (from, to) = ends(edge);
            if from != to || self.flow != Flow::Right {
                graph.set_edge(from, to, Some(label), Some(&number.to_string()));
            }
        }
        let (rankdir, nodesep, edgesep, ranksep) = match self.flow {
            Flow::Up if self.is_crowded => (RankDir::BT, 30.0, 26.0, 60.0),
            Flow::Up => (RankDir::BT, 34.0, 18.0, 44.0),
            Flow::Right => (RankDir::LR, 24.0, 20.0, 56.0),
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
        let nodes: IdVec<NodeId, Rect> = self
            .nodes
            .iter_enumerated()
            .map(|(id, node)| node.extent().at(rect(key(id)).centre))
            .collect();
        let bends = self.edges.iter().enumerate().map(|(number, edge)| {
            let (from, to) = ends(edge);
            let Some(placed) = graph.edge(&from, &to, Some(&number.to_string())) else {
                return Default::default();
            };
            let inner =
                placed.points.get(1..placed.points.len().saturating_sub(1)).unwrap_or_default();
            let mut bends: Vec<_> = inner.iter().map(|p| Point { x: p.x, y: p.y }).collect();
            if is_back(edge) {
                bends.reverse();
            }
            (bends, point(placed.x, placed.y))
        });
        Placement {
            bends: bends.collect(),
            clusters: (0..self.clusters.len()).map(|n| rect(format!("c{n}"))).collect(),
            nodes,
        }
    }
}
