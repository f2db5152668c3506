//! Bounds on the trees that are counted, listed or drawn.

use std::ops::RangeInclusive;

use tree_automata::internal::Bound;
use tree_core::{Setting, Size};

use super::Kind;

/// The trees whose size, height or length is in a range.
///
/// ```
/// use kleene::{Bounds, Language};
///
/// let binary: Language = "T = leaf + pair(T, T)".parse()?;
/// assert_eq!(binary.enumerate(Some(Bounds::height(1..=3)))?.count(), 5);
/// assert_eq!(binary.counts(Bounds::size(7..=7))?[0].to_u64(), Some(5));
/// # Ok::<(), kleene::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    measure: Measure,
    first: u64,
    last: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Measure {
    Size,
    Height,
    Length,
}

impl Bounds {
    /// Bounds the number of nodes. For [words](Kind::Words) that is the length.
    pub fn size(range: RangeInclusive<u64>) -> Self {
        Self::new(Measure::Size, &range)
    }

    /// Bounds the number of nodes on a longest branch. For words that is the length.
    pub fn height(range: RangeInclusive<u64>) -> Self {
        Self::new(Measure::Height, &range)
    }

    /// Bounds the number of letters of a word, which is one less than its number of nodes.
    pub fn length(range: RangeInclusive<u64>) -> Self {
        Self::new(Measure::Length, &range)
    }

    fn new(measure: Measure, range: &RangeInclusive<u64>) -> Self {
        Self { measure, first: *range.start(), last: *range.end() }
    }

    /// The sizes, heights or lengths.
    pub fn range(self) -> RangeInclusive<u64> {
        self.first..=self.last
    }

    pub(super) fn unit(self, kind: Kind) -> Unit {
        if self.measure == Measure::Length { Unit::LETTERS } else { Unit::of(kind) }
    }

    /// The same bounds, counted in nodes. The height of a word is its size.
    pub(super) fn in_nodes(self, kind: Kind) -> Bound {
        let unit = self.unit(kind);
        let nodes = unit.nodes(self.first).0..=unit.nodes(self.last).0;
        if self.measure == Measure::Height && kind == Kind::Trees {
            Bound::Height(nodes)
        } else {
            Bound::Size(nodes)
        }
    }
}

/// What the user's sizes count, and the words for it.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) member: &'static str,
    pub(super) setting: Setting,
    /// The nodes that a size leaves out.
    uncounted: Size,
}

impl Unit {
    const NODES: Self = Self { member: "tree", setting: Setting::Size, uncounted: Size(0) };
    /// The leaf that ends a word is no letter.
    const LETTERS: Self = Self { member: "word", setting: Setting::Length, uncounted: Size(1) };

    pub(super) fn of(kind: Kind) -> Self {
        if kind == Kind::Words { Self::LETTERS } else { Self::NODES }
    }

    fn nodes(self, size: u64) -> Size {
        Size(size) + self.uncounted
    }

    pub(super) fn size(self, nodes: Size) -> Size {
        if nodes == Size::SATURATED {
            nodes
        } else {
            Size(nodes.0.saturating_sub(self.uncounted.0))
        }
    }
}
