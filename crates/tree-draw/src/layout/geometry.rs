//! Points, boxes and lines, in pixels from the top left.

use unicode_width::UnicodeWidthStr;

use crate::figure::{Node, NodeId, Shape};
use tree_core::internal::IdVec;

/// Text is set in a monospace font of this size, so that its extent is known without the font.
pub(crate) const FONT_SIZE: f64 = 14.0;
const LINE_HEIGHT: f64 = 16.0;
const CHARACTER_WIDTH: f64 = 0.61 * FONT_SIZE;
/// How far a loop sticks out from its node.
pub(super) const LOOP: f64 = 22.0;
pub(super) const MARGIN: f64 = 10.0;
/// The gap between a final state's two borders.
const RING: f64 = 3.0;

/// The positions of a figure's nodes and clusters, and for each edge its bends and its label.
pub(super) struct Placement {
    pub(super) nodes: IdVec<NodeId, Rect>,
    pub(super) clusters: Vec<Rect>,
    pub(super) bends: Vec<(Vec<Point>, Point)>,
}

impl Node {
    /// The size of the node, centred on the origin.
    pub(super) fn extent(&self) -> Rect {
        let text = Rect::around(&self.lines);
        let round = Rect { width: (text.width + 14.0).max(32.0), height: 32.0, ..text };
        match self.shape {
            Shape::Round => round,
            Shape::DoubleRound => round.grown(RING),
            Shape::Box => Rect { width: text.width + 4.0, ..text }.grown(3.0),
            Shape::Bare => text.grown(2.0),
            Shape::Start => Rect::default(),
        }
    }
}

/// Each line of a text that is centred on `centre`, with the centre of that line.
pub(crate) fn placed_lines(lines: &[String], centre: Point) -> impl Iterator<Item = (&str, Point)> {
    let top = centre.y - (lines.len() as f64 - 1.0) * LINE_HEIGHT / 2.0;
    let place = move |number: u32| Point { y: top + f64::from(number) * LINE_HEIGHT, ..centre };
    lines.iter().map(String::as_str).zip((0..).map(place))
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Point {
    /// The point that lies `share` of the way to `other`.
    pub(crate) fn towards(self, other: Self, share: f64) -> Self {
        Self { x: self.x + share * (other.x - self.x), y: self.y + share * (other.y - self.y) }
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        ((other.x - self.x).powi(2) + (other.y - self.y).powi(2)).sqrt()
    }

    pub(crate) fn moved(self, x: f64, y: f64) -> Self {
        Self { x: self.x + x, y: self.y + y }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub(crate) centre: Point,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

impl Rect {
    pub(crate) fn around(lines: &[String]) -> Self {
        let columns = lines.iter().map(|line| line.width()).max().unwrap_or(0);
        Self {
            width: columns as f64 * CHARACTER_WIDTH,
            height: lines.len() as f64 * LINE_HEIGHT,
            ..Self::default()
        }
    }

    /// The smallest box that holds all of `rects`, and an empty one if there are none.
    pub(crate) fn hull(rects: impl Iterator<Item = Self>) -> Self {
        let corners = rects.map(|rect| (rect.corner(), rect.far_corner()));
        let widen = |(a, b): (Point, Point), (c, d): (Point, Point)| {
            (Point { x: a.x.min(c.x), y: a.y.min(c.y) }, Point { x: b.x.max(d.x), y: b.y.max(d.y) })
        };
        let (near, far) = corners.reduce(widen).unwrap_or_default();
        Self { centre: near.towards(far, 0.5), width: far.x - near.x, height: far.y - near.y }
    }

    pub(crate) fn at(self, centre: Point) -> Self {
        Self { centre, ..self }
    }

    pub(crate) fn grown(self, margin: f64) -> Self {
        Self { width: self.width + 2.0 * margin, height: self.height + 2.0 * margin, ..self }
    }

    pub(crate) fn corner(self) -> Point {
        self.centre.moved(-self.width / 2.0, -self.height / 2.0)
    }

    pub(crate) fn far_corner(self) -> Point {
        self.centre.moved(self.width / 2.0, self.height / 2.0)
    }

    /// The borders that are drawn for a node of this shape, the outer one first.
    pub(crate) fn borders(self, shape: Shape) -> Vec<Self> {
        match shape {
            Shape::Round | Shape::Box => vec![self],
            Shape::DoubleRound => vec![self, self.grown(-RING)],
            Shape::Bare | Shape::Start => Vec::new(),
        }
    }

    /// The radius of the corners of a node with this shape.
    pub(crate) fn radius(self, shape: Shape) -> f64 {
        if matches!(shape, Shape::Round | Shape::DoubleRound) { self.height / 2.0 } else { 3.0 }
    }

    /// Where the line from the centre to `outside` leaves a node of this shape.
    pub(super) fn border(self, shape: Shape, outside: Point) -> Point {
        let radius = self.radius(shape);
        let is_inside = |p: Point| {
            let x = ((p.x - self.centre.x).abs() - self.width / 2.0 + radius).max(0.0);
            let y = ((p.y - self.centre.y).abs() - self.height / 2.0 + radius).max(0.0);
            x * x + y * y <= radius * radius
        };
        // Bisection, to well below a pixel.
        let (mut inner, mut outer) = (self.centre, outside);
        for _ in 0..20 {
            let middle = inner.towards(outer, 0.5);
            if is_inside(middle) {
                inner = middle;
            } else {
                outer = middle;
            }
        }
        outer
    }
}

/// The polyline through `points` with its corners rounded off over at most `rounding`, as cubic
/// Bézier segments of two controls and an end each. It stays within the hull of the points.
pub(super) fn smooth(points: &[Point], rounding: f64) -> Vec<[Point; 3]> {
    let near = |corner: Point, other: Point| {
        corner.towards(other, (rounding / corner.distance(other).max(1.0)).min(0.5))
    };
    let straight = |from: Point, to: Point| [from, from.towards(to, 0.5), to];
    let (mut segments, mut at) = (Vec::new(), points[0]);
    for &[before, corner, after] in points.array_windows() {
        let (entry, exit) = (near(corner, before), near(corner, after));
        segments.extend([
            straight(at, entry),
            [entry.towards(corner, 0.67), exit.towards(corner, 0.67), exit],
        ]);
        at = exit;
    }
    segments.push(straight(at, points[points.len() - 1]));
    segments
}
