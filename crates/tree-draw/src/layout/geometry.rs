//! Points, boxes and lines, in pixels from the top left.

use tree_core::internal::IdVec;

use crate::figure::text::{self, letters};
use crate::figure::{Edge, Node, NodeId, Shape};

/// The height of a line of an arrow's label.
pub(crate) const LABEL_LINE: f64 = 17.0;
/// The heights of the name and of a line of rules in a state's box, and the space around the rules.
pub(crate) const HEADER: f64 = 24.0;
pub(crate) const RULE_LINE: f64 = 20.0;
pub(crate) const PADDING: f64 = 9.0;
/// How far a loop, or the arrow to an initial state, sticks out from its node.
pub(crate) const LOOP: f64 = 28.0;
pub(super) const MARGIN: f64 = 10.0;
/// The gap between a final state's two borders.
const RING: f64 = 3.0;
/// The diameter of a state. One with a long name is stretched.
const DIAMETER: f64 = 38.0;

/// The positions of a figure's nodes and clusters, and for each edge bends that avoid the nodes.
pub(super) struct Placement {
    pub(super) nodes: IdVec<NodeId, Rect>,
    pub(super) clusters: Vec<Rect>,
    pub(super) bends: Vec<Vec<Point>>,
}

impl Node {
    /// The widths of the two columns of its rules.
    pub(crate) fn columns(&self) -> (f64, f64) {
        let (mut left, mut right) = (0.0_f64, 0.0_f64);
        for line in &self.rules {
            left = left.max(text::width(&line.symbols));
            right = right.max(text::width(&line.children));
        }
        (left, right)
    }

    /// The size of the node, centred on the origin.
    pub(super) fn extent(&self) -> Rect {
        let label = text::width(std::slice::from_ref(&self.label));
        let is_short = label + 8.0 <= DIAMETER;
        let round = Rect::sized(if is_short { DIAMETER } else { label + 22.0 }, DIAMETER);
        match self.shape {
            Shape::Round => round,
            Shape::DoubleRound => round.grown(RING / 2.0),
            Shape::Rules { is_final } => {
                let (left, right) = self.columns();
                let width = label.max(left + right).max(DIAMETER) + 2.0 * PADDING;
                let height = HEADER + self.rules.len() as f64 * RULE_LINE + PADDING;
                Rect::sized(width, height).grown(if is_final { RING } else { 0.0 })
            }
            Shape::Box => Rect::sized((label + 10.0).max(24.0), 24.0),
            Shape::Bare => Rect::sized(label + 6.0, 22.0),
            Shape::Start => Rect::default(),
        }
    }
}

impl Edge {
    /// The size of the label, centred on the origin.
    pub(super) fn label_extent(&self) -> Rect {
        let widths = self.lines.iter().map(|line| text::width(&letters(line)));
        Rect::sized(widths.fold(0.0, f64::max), self.lines.len() as f64 * LABEL_LINE)
    }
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

    /// The vector of length 1 that points to `other`.
    pub(crate) fn direction(self, other: Self) -> Self {
        let length = self.distance(other).max(1e-6);
        Self { x: (other.x - self.x) / length, y: (other.y - self.y) / length }
    }

    /// The vector turned to its left.
    pub(crate) fn turned(self, degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Self { x: self.x * cos + self.y * sin, y: self.y * cos - self.x * sin }
    }

    /// The point that lies `length` away in `direction`.
    pub(crate) fn along(self, direction: Self, length: f64) -> Self {
        self.moved(direction.x * length, direction.y * length)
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
    pub(crate) fn sized(width: f64, height: f64) -> Self {
        Self { width, height, ..Self::default() }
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

    /// The same box as a label on `side` of `point`.
    pub(super) fn beside(self, point: Point, side: Side) -> Self {
        const GAP: f64 = 3.5;
        self.at(point.moved(
            f64::from(side.right) * (self.width / 2.0 + GAP),
            f64::from(side.down) * (self.height + GAP) / 2.0,
        ))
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

    pub(super) fn overlaps(self, other: Self) -> bool {
        2.0 * (self.centre.x - other.centre.x).abs() <= self.width + other.width
            && 2.0 * (self.centre.y - other.centre.y).abs() <= self.height + other.height
    }

    /// The borders that are drawn for a node of this shape, the outer one first.
    pub(crate) fn borders(self, shape: Shape) -> Vec<Self> {
        match shape {
            Shape::Round | Shape::Box | Shape::Rules { is_final: false } => vec![self],
            Shape::DoubleRound | Shape::Rules { is_final: true } => vec![self, self.grown(-RING)],
            Shape::Bare | Shape::Start => Vec::new(),
        }
    }

    /// The radius of the corners of a node with this shape.
    pub(crate) fn radius(self, shape: Shape) -> f64 {
        if matches!(shape, Shape::Round | Shape::DoubleRound) { self.height / 2.0 } else { 4.0 }
    }

    /// Whether a node of this shape covers `point`.
    pub(super) fn covers(self, shape: Shape, point: Point) -> bool {
        let radius = self.radius(shape);
        let x = ((point.x - self.centre.x).abs() - self.width / 2.0 + radius).max(0.0);
        let y = ((point.y - self.centre.y).abs() - self.height / 2.0 + radius).max(0.0);
        x * x + y * y <= radius * radius
    }

    /// Where the ray from the centre in `direction` leaves a node of this shape.
    pub(super) fn border(self, shape: Shape, direction: Point) -> Point {
        // Bisection, to well below a pixel.
        let mut inner = self.centre;
        let mut outer = self.centre.along(direction, self.width + self.height);
        for _ in 0..20 {
            let middle = inner.towards(outer, 0.5);
            if self.covers(shape, middle) {
                inner = middle;
            } else {
                outer = middle;
            }
        }
        outer
    }
}

/// A cubic Bézier curve: the start, two controls and the end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve(pub(crate) [Point; 4]);

impl Curve {
    pub(super) fn straight(from: Point, to: Point) -> Self {
        Self([from, from.towards(to, 1.0 / 3.0), from.towards(to, 2.0 / 3.0), to])
    }

    /// The point at `time`, which runs from 0 to 1.
    pub(crate) fn at(self, time: f64) -> Point {
        let [a, b, c, d] = self.0;
        let [ab, bc, cd] = [a.towards(b, time), b.towards(c, time), c.towards(d, time)];
        ab.towards(bc, time).towards(bc.towards(cd, time), time)
    }

    /// An upper bound on its length.
    pub(crate) fn length(self) -> f64 {
        self.0.array_windows().map(|&[a, b]| a.distance(b)).sum()
    }

    /// Points along it, about `step` apart.
    pub(super) fn points(self, step: f64) -> impl Iterator<Item = Point> {
        let count = (self.length() / step).ceil().max(1.0) as u32;
        (0..=count).map(move |number| self.at(f64::from(number) / f64::from(count)))
    }
}

/// One of the eight directions of the compass. Displays as TikZ names it, such as `above left`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    pub(crate) right: i8,
    pub(crate) down: i8,
}

impl Side {
    pub(crate) const ABOVE: Self = Self { right: 0, down: -1 };
    pub(crate) const BELOW: Self = Self { right: 0, down: 1 };
    pub(crate) const LEFT: Self = Self { right: -1, down: 0 };
    pub(crate) const RIGHT: Self = Self { right: 1, down: 0 };
    pub(super) const ALL: [Self; 8] = [
        Self::ABOVE,
        Self::BELOW,
        Self::LEFT,
        Self::RIGHT,
        Self { right: -1, down: -1 },
        Self { right: 1, down: -1 },
        Self { right: -1, down: 1 },
        Self { right: 1, down: 1 },
    ];

    pub(crate) fn direction(self) -> Point {
        Point::default().direction(Point { x: self.right.into(), y: self.down.into() })
    }
}

impl std::fmt::Display for Side {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let vertical = ["above", "", "below"][(self.down + 1) as usize];
        let horizontal = ["left", "", "right"][(self.right + 1) as usize];
        f.write_str(format!("{vertical} {horizontal}").trim())
    }
}
