//! The line of each edge. It is straight or one arc where that is clear, as a person would draw it,
//! and otherwise follows the bends of the layered layout.

use std::collections::HashSet;

use super::geometry::{Curve, LOOP, Placement, Point, Rect, Side};
use super::ink::Ink;
use crate::figure::{Edge, Figure, Flow, NodeId, Shape};

/// How far the controls of a loop lie from its node.
pub(crate) const LOOP_CONTROLS: f64 = 36.0;
/// The arcs that are tried, by the degrees that they leave to the left of the straight line.
const ARCS: [i8; 11] = [0, 20, -20, 30, -30, 40, -40, 50, -50, 65, -65];
/// The least gap between a line and a node that it passes.
const CLEARANCE: f64 = 9.0;
/// A route costs the pixels over which it touches other lines, about 12 for a crossing, and this
/// much for each pixel of its length, each degree of its arc, and each bend.
const LENGTH_COST: f64 = 0.05;
const DEGREE_COST: f64 = 0.2;
const BEND_COST: f64 = 12.0;

/// The kind of a line, in terms that TikZ has too.
#[derive(Clone, Debug)]
pub(crate) enum Course {
    /// It leaves this many degrees to the left of the straight line, and arrives likewise.
    Arc(i8),
    /// Straight legs, whose corners are rounded off over the length `rounding`.
    Via {
        bends: Vec<Point>,
        rounding: f64,
    },
    Loop(Side),
    /// The short arrow into an initial state.
    Entry(Side),
}

pub(crate) struct Route {
    pub(crate) course: Course,
    /// The line as it is drawn.
    pub(crate) curves: Vec<Curve>,
    /// Its parts, with no rounded corners. A label is placed along one of them.
    pub(super) legs: Vec<Curve>,
}

/// An end of an edge.
#[derive(Clone, Copy)]
struct End(Rect, Shape);

impl End {
    fn border(self, direction: Point) -> Point {
        self.0.border(self.1, direction)
    }
}

impl Route {
    fn single(course: Course, curve: Curve) -> Self {
        Self { course, curves: vec![curve], legs: vec![curve] }
    }

    fn arc(from: End, to: End, degrees: i8) -> Self {
        /// The distance of TikZ's controls from the ends, as a share of that between the ends.
        const REACH: f64 = 0.3915;
        let out = from.0.centre.direction(to.0.centre).turned(degrees.into());
        let back = to.0.centre.direction(from.0.centre).turned(-f64::from(degrees));
        let (start, end) = (from.border(out), to.border(back));
        let reach = start.distance(end) * if degrees == 0 { 1.0 / 3.0 } else { REACH };
        let curve = Curve([start, start.along(out, reach), end.along(back, reach), end]);
        Self::single(Course::Arc(degrees), curve)
    }

    /// `None` if the bends lie on a straight line.
    fn via(from: End, to: End, all_bends: &[Point]) -> Option<Self> {
        const WIDEST_ROUNDING: f64 = 40.0;
        /// A bend that makes the line longer by fewer pixels than this is dropped.
        const SLIGHTEST_DETOUR: f64 = 0.5;
        let mut bends: Vec<Point> = Vec::new();
        for (position, &bend) in all_bends.iter().enumerate() {
            let before = *bends.last().unwrap_or(&from.0.centre);
            let after = *all_bends.get(position + 1).unwrap_or(&to.0.centre);
            let detour = before.distance(bend) + bend.distance(after) - before.distance(after);
            if detour >= SLIGHTEST_DETOUR {
                bends.push(bend);
            }
        }
        let start = from.border(from.0.centre.direction(*bends.first()?));
        let end = to.border(to.0.centre.direction(*bends.last()?));
        let points = [&[start], &bends[..], &[end]].concat();
        let legs: Vec<_> = points.array_windows().map(|&[a, b]| Curve::straight(a, b)).collect();
        let rounding = legs.iter().map(|leg| leg.length() / 2.0).fold(WIDEST_ROUNDING, f64::min);

        let (mut curves, mut at) = (Vec::new(), start);
        for &[before, corner, after] in points.array_windows() {
            let entry = corner.along(corner.direction(before), rounding);
            let exit = corner.along(corner.direction(after), rounding);
            curves.push(Curve::straight(at, entry));
            curves.push(Curve([
                entry,
                entry.towards(corner, 0.6),
                exit.towards(corner, 0.6),
                exit,
            ]));
            at = exit;
        }
        curves.push(Curve::straight(at, end));
        Some(Self { course: Course::Via { bends, rounding }, curves, legs })
    }

    fn looped(End(node, shape): End, side: Side) -> Self {
        const HALF_ANGLE: f64 = 20.0;
        // On a stretched state, a loop sits as it would on a circle at that side.
        let centre =
            node.centre.moved(f64::from(side.right) * (node.width - node.height) / 2.0, 0.0);
        let circle = End(Rect::sized(node.height, node.height).at(centre), shape);
        let [out, back] = [HALF_ANGLE, -HALF_ANGLE].map(|angle| side.direction().turned(angle));
        let (start, end) = (circle.border(out), circle.border(back));
        let controls = [start.along(out, LOOP_CONTROLS), end.along(back, LOOP_CONTROLS)];
        Self::single(Course::Loop(side), Curve([start, controls[0], controls[1], end]))
    }

    fn entry(state: End, side: Side) -> Self {
        let end = state.border(side.direction());
        Self::single(Course::Entry(side), Curve::straight(end.along(side.direction(), LOOP), end))
    }

    /// What lies where the label of a loop would stand. Unlike other labels, it has no other place.
    fn loop_label_cost(&self, edge: &Edge, index: usize, ink: &Ink) -> f64 {
        match self.course {
            Course::Loop(side) if !edge.lines.is_empty() => {
                ink.foreign(edge.label_extent().beside(self.legs[0].at(0.5), side), index)
            }
            _ => 0.0,
        }
    }

    fn cost(&self, ink: &Ink) -> f64 {
        let shape = match &self.course {
            Course::Arc(degrees) => DEGREE_COST * f64::from(degrees.abs()),
            Course::Via { bends, .. } => BEND_COST * (1 + bends.len()) as f64,
            // The usual side is worth a near miss, but not a crossing.
            Course::Loop(Side::ABOVE) | Course::Entry(Side::LEFT) => 0.0,
            Course::Loop(Side::BELOW) => 4.0,
            Course::Loop(_) | Course::Entry(_) => 8.0,
        };
        let points =
            self.curves.iter().flat_map(|curve| curve.points(curve.length().max(1.0) / 8.0));
        let points: Vec<Point> = points.collect();
        let length: f64 = points.array_windows().map(|&[a, b]| a.distance(b)).sum();
        ink.touched(&self.curves) + LENGTH_COST * length + shape
    }
}

impl Figure {
    /// The route of each edge. Without `ink` nothing is avoided, and this takes linear time.
    pub(super) fn routes(&self, placement: &Placement, mut ink: Option<&mut Ink>) -> Vec<Route> {
        let nodes = &placement.nodes;
        let pairs: HashSet<_> = self.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        // Short lines have the least choice, so they come first. They include the loops.
        let length = |edge: &Edge| nodes[edge.from].centre.distance(nodes[edge.to].centre);
        let mut order: Vec<usize> = (0..self.edges.len()).collect();
        order.sort_by(|&a, &b| length(&self.edges[a]).total_cmp(&length(&self.edges[b])));
        // A loop or an entry can take any free side, so it waits for the lines that cannot.
        let aside = order.iter().take_while(|&&index| length(&self.edges[index]) == 0.0).count();
        order.rotate_left(aside);

        let mut routes = Vec::new();
        for index in order {
            let edge = &self.edges[index];
            let has_opposite = pairs.contains(&(edge.to, edge.from));
            let mut choices = self.choices(edge, has_opposite, placement, &placement.bends[index]);
            let route = match &mut ink {
                None => choices.next(),
                Some(ink) => {
                    let rated = choices.map(|route| {
                        let cost = route.cost(ink) + route.loop_label_cost(edge, index, ink);
                        (self.obstruction(edge, &route, placement), cost, route)
                    });
                    let best = rated.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
                    best.map(|(.., route)| route)
                        .inspect(|route| ink.add_line(index, &route.curves))
                }
            };
            routes.push((index, route.expect("every edge has a choice")));
        }
        routes.sort_by_key(|&(index, _)| index);
        routes.into_iter().map(|(_, route)| route).collect()
    }

    /// The routes that `edge` may take, the plainest first.
    fn choices(
        &self,
        edge: &Edge,
        has_opposite: bool,
        placement: &Placement,
        bends: &[Point],
    ) -> Box<dyn Iterator<Item = Route>> {
        let end = |id: NodeId| End(placement.nodes[id], self.nodes[id].shape);
        let (from, to) = (end(edge.from), end(edge.to));
        if from.1 == Shape::Start {
            let sides = [Side::LEFT, Side::ABOVE, Side::BELOW];
            return Box::new(sides.into_iter().map(move |side| Route::entry(to, side)));
        }
        if edge.from == edge.to {
            let sides: &[Side] = match self.flow {
                Flow::Right => &[Side::ABOVE, Side::BELOW, Side::RIGHT, Side::LEFT],
                _ => &[Side::RIGHT],
            };
            return Box::new(sides.iter().map(move |&side| Route::looped(to, side)));
        }
        // Two opposite arrows both bend to their left, so that they mirror each other.
        let arcs = ARCS.into_iter().filter(move |&degrees| degrees > 0 || !has_opposite);
        let arcs = arcs.map(move |degrees| Route::arc(from, to, degrees));
        Box::new(arcs.chain(Route::via(from, to, bends)))
    }

    /// How much of the route lies behind nodes other than its ends, and how much too close to them.
    fn obstruction(&self, edge: &Edge, route: &Route, placement: &Placement) -> (usize, usize) {
        // The layered layout has left room for its own bends, though less.
        let gap = if matches!(route.course, Course::Via { .. }) { 1.0 } else { CLEARANCE };
        let (mut hidden, mut close) = (0, 0);
        for curve in &route.curves {
            let hull = Rect::hull(curve.0.iter().map(|&point| Rect::default().at(point)));
            for (id, node) in self.nodes.iter_enumerated() {
                let place = placement.nodes[id];
                let is_other = id != edge.from && id != edge.to && node.shape != Shape::Start;
                if !is_other || !place.grown(gap).overlaps(hull) {
                    continue;
                }
                for point in curve.points(CLEARANCE) {
                    hidden += usize::from(place.covers(node.shape, point));
                    close += usize::from(place.grown(gap).covers(node.shape, point));
                }
            }
        }
        (hidden, close)
    }
}
