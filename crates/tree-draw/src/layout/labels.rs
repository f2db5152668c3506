//! The label of each arrow, beside its line and clear of everything else.

use super::geometry::{Placement, Point, Rect, Side};
use super::ink::{CELL, Ink};
use super::routes::{Course, Route};
use crate::figure::{Figure, Shape};

/// The places along a leg that are tried, as shares of it.
const TIMES: [f64; 9] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88];
/// Another line within this distance could be taken for the label's own.
const NEIGHBOURHOOD: f64 = 6.0;
/// A place costs this much for each cell of ink under the label, for each one in its neighbourhood,
/// and for being a whole leg away from the middle.
const COVERED_COST: f64 = 10.0;
const NEIGHBOUR_COST: f64 = 0.3;
const OFF_CENTRE_COST: f64 = 12.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    /// It stands on `side` of the point at `time` of the route's leg with the index `leg`.
    pub(crate) leg: usize,
    pub(crate) time: f64,
    pub(crate) side: Side,
    pub(crate) place: Rect,
    /// Whether no free place was found, so that it must hide the lines behind it.
    pub(crate) is_opaque: bool,
}

/// The places for a label of this `extent` along `route`, each with what it costs on empty paper.
fn choices(route: &Route, extent: Rect) -> Vec<(Label, f64)> {
    let mut choices = Vec::new();
    for (leg, curve) in route.legs.iter().enumerate() {
        for time in TIMES {
            let point = curve.at(time);
            let to_corner = curve.length() * time.min(1.0 - time);
            if matches!(route.course, Course::Via { rounding, .. } if to_corner < rounding - 1.0) {
                continue;
            }
            let left = curve.at(time - 0.01).direction(curve.at(time + 0.01)).turned(90.0);
            // An arc has its label outside, and a straight line above.
            let usual = match route.course {
                Course::Arc(1..) | Course::Loop(_) => left,
                Course::Arc(..=-1) => left.turned(180.0),
                _ => Point { x: 0.0, y: -1.0 },
            };
            for side in Side::ALL {
                let cosine =
                    |other: Point| side.direction().x * other.x + side.direction().y * other.y;
                let squareness = cosine(left).abs();
                if squareness < 0.5 {
                    continue;
                }
                let label =
                    Label { leg, time, side, place: extent.beside(point, side), is_opaque: false };
                let off_centre = (leg as f64 + time - route.legs.len() as f64 / 2.0).abs();
                let unusual = if cosine(usual) < 0.0 { 2.0 } else { 0.0 };
                choices.push((
                    label,
                    OFF_CENTRE_COST * off_centre + 8.0 * (1.0 - squareness) + unusual,
                ));
            }
        }
    }
    choices.sort_by(|a, b| a.1.total_cmp(&b.1));
    choices
}

/// The cheapest of `choices` for the edge with this index, given what is drawn.
fn best(choices: Vec<(Label, f64)>, edge: usize, route: &Route, ink: &Ink) -> Option<Label> {
    let own: Vec<Point> = route.curves.iter().flat_map(|curve| curve.points(CELL)).collect();
    let (mut best, mut least) = (None, f64::INFINITY);
    for (label, plain_cost) in choices {
        if plain_cost >= least {
            break;
        }
        let crossed = own.iter().filter(|&&point| label.place.overlaps(Rect::default().at(point)));
        // Ink is recorded a cell wider than it is.
        let covered =
            ink.foreign(label.place.grown(-CELL / 2.0), edge) + 3.0 * crossed.count() as f64;
        let near = ink.foreign(label.place.grown(NEIGHBOURHOOD), edge);
        let cost = plain_cost + COVERED_COST * covered + NEIGHBOUR_COST * near;
        if cost < least {
            (best, least) = (Some(Label { is_opaque: covered > 0.0, ..label }), cost);
        }
    }
    best
}

impl Figure {
    /// The label of each edge that has one. Without `ink` it takes the usual place.
    pub(super) fn labels(
        &self,
        placement: &Placement,
        routes: &[Route],
        mut ink: Option<Ink>,
    ) -> Vec<Option<Label>> {
        if let Some(ink) = &mut ink
            && self.edges.iter().any(|edge| !edge.lines.is_empty())
        {
            for (node, &place) in self.nodes.iter().zip(placement.nodes.iter()) {
                ink.add_area(place.grown(CELL), node.shape);
            }
        }
        let mut labels = Vec::new();
        for (index, (edge, route)) in self.edges.iter().zip(routes).enumerate() {
            if edge.lines.is_empty() {
                labels.push(None);
                continue;
            }
            let extent = edge.label_extent();
            let choices = choices(route, extent);
            let found = match &ink {
                Some(ink) => best(choices, index, route, ink),
                None => choices.first().map(|&(label, _)| Label { is_opaque: true, ..label }),
            };
            // A line of no length has no side.
            let place = extent.at(route.legs[0].at(0.5));
            let on_line = Label { leg: 0, time: 0.5, side: Side::ABOVE, place, is_opaque: true };
            let label = found.unwrap_or(on_line);
            if let Some(ink) = &mut ink {
                ink.add_area(label.place.grown(CELL), Shape::Box);
            }
            labels.push(Some(label));
        }
        labels
    }
}
