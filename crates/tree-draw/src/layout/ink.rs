//! A coarse record of what has been drawn, so that later lines and labels can keep clear of it.

use std::collections::HashMap;

use super::geometry::{Curve, Point, Rect};
use crate::figure::Shape;

/// The side of a cell, in pixels.
pub(super) const CELL: f64 = 3.0;

type Cell = (i32, i32);

/// What lies in a cell, or next to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// Only the line of the edge with this index.
    Line(usize),
    /// Several lines, a node or a label.
    Other,
}

#[derive(Default)]
pub(super) struct Ink {
    cells: HashMap<Cell, Mark>,
}

fn cell(point: Point) -> Cell {
    ((point.x / CELL).floor() as i32, (point.y / CELL).floor() as i32)
}

fn cells(rect: Rect) -> impl Iterator<Item = Cell> {
    let ((left, top), (right, bottom)) = (cell(rect.corner()), cell(rect.far_corner()));
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
}

impl Ink {
    pub(super) fn add_line(&mut self, edge: usize, curves: &[Curve]) {
        for point in curves.iter().flat_map(|curve| curve.points(CELL)) {
            for near in cells(Rect::default().at(point).grown(CELL)) {
                let mark = self.cells.entry(near).or_insert(Mark::Line(edge));
                if *mark != Mark::Line(edge) {
                    *mark = Mark::Other;
                }
            }
        }
    }

    pub(super) fn add_area(&mut self, rect: Rect, shape: Shape) {
        for (x, y) in cells(rect) {
            let centre = Point { x: (f64::from(x) + 0.5) * CELL, y: (f64::from(y) + 0.5) * CELL };
            if rect.covers(shape, centre) {
                self.cells.insert((x, y), Mark::Other);
            }
        }
    }

    /// The length, in pixels, over which `curves` would cross or run along what is drawn.
    pub(super) fn touched(&self, curves: &[Curve]) -> f64 {
        let points = curves.iter().flat_map(|curve| curve.points(CELL));
        CELL * points.filter(|&point| self.cells.contains_key(&cell(point))).count() as f64
    }

    /// The number of cells in `rect` that hold anything but the line of `edge`.
    pub(super) fn foreign(&self, rect: Rect, edge: usize) -> f64 {
        let marks = cells(rect).filter_map(|cell| self.cells.get(&cell));
        marks.filter(|&&mark| mark != Mark::Line(edge)).count() as f64
    }
}
