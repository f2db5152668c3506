//! Where each part of a figure goes, in pixels from the top left.

mod geometry;
mod layers;
mod rows;
mod trees;

pub(crate) use geometry::{FONT_SIZE, Point, Rect, placed_lines};
use geometry::{LOOP, MARGIN, Placement, smooth};
use tree_core::internal::{IdVec, Work};

use crate::figure::{Edge, Figure, Flow, NodeId};

/// How far from a bend a line starts to turn. In a word automaton, lines are arcs throughout.
const ROUNDING: f64 = 18.0;
/// The layered layout takes quadratic time or more: a second for a chain of this many elements.
const MOST_LAYERED: usize = 4000;

/// A smooth line: a start, then cubic Bézier segments of two controls and an end each.
pub(crate) struct Route {
    pub(crate) start: Point,
    pub(crate) segments: Vec<[Point; 3]>,
    pub(crate) label: Point,
}

pub(crate) struct Layout<'a> {
    pub(crate) figure: &'a Figure,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) nodes: IdVec<NodeId, Rect>,
    pub(crate) routes: Vec<Route>,
    pub(crate) clusters: Vec<Rect>,
}

impl Figure {
    pub(crate) fn layout(&self) -> Layout<'_> {
        // The layered layout cannot be interrupted, so it is not started once the work is cancelled.
        let is_cancelled = Work::unlimited().spend(1).is_err();
        let Placement { nodes, clusters, bends } = match self.flow {
            Flow::Trees => self.tidy_trees(),
            _ if self.elements() <= MOST_LAYERED && !is_cancelled => self.layers(),
            _ => self.rows(),
        };
        let rounding = if self.flow == Flow::Right { 3.0 * ROUNDING } else { ROUNDING };
        let route = |(edge, (bends, label)): (&Edge, (Vec<Point>, Point))| {
            let (from, to) = (nodes[edge.from], nodes[edge.to]);
            let (bends, label) =
                if edge.from == edge.to { self.self_loop(edge, from) } else { (bends, label) };
            let start =
                from.border(self.nodes[edge.from].shape, *bends.first().unwrap_or(&to.centre));
            let end = to.border(self.nodes[edge.to].shape, *bends.last().unwrap_or(&from.centre));
            Route {
                start,
                segments: smooth(&[&[start], &bends[..], &[end]].concat(), rounding),
                label,
            }
        };
        let routes = self.edges.iter().zip(bends).map(route).collect();
        Layout { figure: self, width: 0.0, height: 0.0, nodes, routes, clusters }.framed()
    }

    /// The bends and the label of a loop at `node`. It sticks out at a right angle to the flow.
    fn self_loop(&self, edge: &Edge, node: Rect) -> (Vec<Point>, Point) {
        let label = Rect::around(&edge.lines);
        if self.flow == Flow::Right {
            let top = node.centre.moved(0.0, -node.height / 2.0 - LOOP);
            return (
                vec![top.moved(-15.0, 0.0), top.moved(15.0, 0.0)],
                top.moved(0.0, -label.height / 2.0 - 2.0),
            );
        }
        let side = node.centre.moved(node.width / 2.0 + LOOP, 0.0);
        (
            vec![side.moved(0.0, -16.0), side.moved(0.0, 16.0)],
            side.moved(label.width / 2.0 + 2.0, 0.0),
        )
    }
}

impl Layout<'_> {
    /// Moves everything into a frame that holds it, with a margin. A curve lies within the hull of
    /// its control points, and the margin has room for arrowheads.
    fn framed(mut self) -> Self {
        let edges = self.figure.edges.iter().zip(&self.routes);
        let labels = edges.filter(|(edge, _)| !edge.lines.is_empty());
        let labels = labels.map(|(edge, route)| Rect::around(&edge.lines).at(route.label));
        let points = self.routes.iter().flat_map(|route| route.segments.iter().flatten());
        let boxes = self.nodes.iter().chain(&self.clusters).copied().chain(labels);
        let frame = Rect::hull(boxes.chain(points.map(|&p| Rect::default().at(p)))).grown(MARGIN);
        let origin = frame.corner();
        let centres = self.nodes.iter_mut().chain(&mut self.clusters).map(|rect| &mut rect.centre);
        let points = self.routes.iter_mut().flat_map(|Route { start, segments, label }| {
            segments.iter_mut().flatten().chain([start, label])
        });
        for point in centres.chain(points) {
            *point = point.moved(-origin.x, -origin.y);
        }
        Self { width: frame.width, height: frame.height, ..self }
    }
}
