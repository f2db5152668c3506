//! Where each part of a figure goes, in pixels from the top left: first the nodes, then the lines,
//! and last their labels.

mod geometry;
mod ink;
mod labels;
mod layers;
mod routes;
mod rows;
mod trees;

use tree_core::internal::{IdVec, Work};

pub(crate) use self::geometry::{
    Curve, HEADER, LABEL_LINE, LOOP, PADDING, Point, RULE_LINE, Rect, Side,
};
use self::geometry::{MARGIN, Placement};
use self::ink::Ink;
pub(crate) use self::labels::Label;
pub(crate) use self::routes::{Course, LOOP_CONTROLS, Route};
use crate::figure::text::{self, Span};
use crate::figure::{Figure, Flow, NodeId};

/// The layered layout takes quadratic time or more: a second for a chain of this many nodes and edges.
const MOST_LAYERED: usize = 4000;

pub(crate) struct Layout<'a> {
    pub(crate) figure: &'a Figure,
    /// What holds everything, with a margin.
    pub(crate) frame: Rect,
    pub(crate) nodes: IdVec<NodeId, Rect>,
    /// The route and the label of each edge.
    pub(crate) routes: Vec<Route>,
    pub(crate) labels: Vec<Option<Label>>,
    pub(crate) clusters: Vec<Rect>,
    /// The figure's note, and its centre.
    pub(crate) note: Option<(&'static str, Point)>,
}

impl Figure {
    pub(crate) fn layout(&self) -> Layout<'_> {
        // The layered layout cannot be interrupted, so it is not started once the work is cancelled.
        let is_cancelled = Work::unlimited().spend(1).is_err();
        let is_small = self.nodes.len() + self.edges.len() <= MOST_LAYERED;
        let (placement, mut ink) = match self.flow {
            Flow::Trees => (self.tidy_trees(), None),
            _ if is_small && !is_cancelled => (self.layers(), Some(Ink::default())),
            _ => (self.rows(), None),
        };
        let routes = self.routes(&placement, ink.as_mut());
        let labels = self.labels(&placement, &routes, ink);
        let Placement { nodes, clusters, .. } = placement;
        let frame = Rect::default();
        Layout { figure: self, frame, nodes, routes, labels, clusters, note: None }.framed()
    }
}

impl Layout<'_> {
    /// Adds the note, and moves everything into a frame whose corner is the origin. The margin has
    /// room for arrowheads.
    fn framed(mut self) -> Self {
        /// A curve strays by less than the margin from this many steps along it.
        const STEPS: f64 = 16.0;
        let curves = self.routes.iter().flat_map(|route| &route.curves);
        let points = curves.flat_map(|curve| curve.points(curve.length().max(1.0) / STEPS));
        let labels = self.labels.iter().flatten().map(|label| label.place);
        let boxes = self.nodes.iter().chain(&self.clusters).copied().chain(labels);
        let mut hull = Rect::hull(boxes.chain(points.map(|point| Rect::default().at(point))));
        if let Some(note) = self.figure.note {
            let centre = hull.centre.moved(0.0, hull.height / 2.0 + RULE_LINE);
            let place = Rect::sized(text::width(&[Span::Sign(note)]), RULE_LINE).at(centre);
            hull = Rect::hull([hull, place].into_iter());
            self.note = Some((note, centre));
        }
        self.frame = hull.grown(MARGIN);

        let origin = self.frame.corner();
        let shift = |point: &mut Point| *point = point.moved(-origin.x, -origin.y);
        let labels = self.labels.iter_mut().flatten().map(|label| &mut label.place);
        for rect in self.nodes.iter_mut().chain(&mut self.clusters).chain(labels) {
            shift(&mut rect.centre);
        }
        for route in &mut self.routes {
            route.curves.iter_mut().flat_map(|curve| &mut curve.0).for_each(shift);
            if let Course::Via { bends, .. } = &mut route.course {
                bends.iter_mut().for_each(shift);
            }
        }
        if let Some((_, centre)) = &mut self.note {
            shift(centre);
        }
        shift(&mut self.frame.centre);
        self
    }
}
