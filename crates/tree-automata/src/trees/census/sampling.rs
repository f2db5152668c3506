//! Draws trees from the root down. Each hyperedge, and each split of the size between two parts, is
//! chosen with a probability proportional to its number of trees.
//!
//! The counts are rounded to 53 bits, which keeps the table small and quick where exact counts have
//! thousands of digits. Sums and products of positive numbers lose no precision by cancelling.

use chacha20::ChaCha8Rng;
use hashbrown::HashMap;
use rand::{Rng, SeedableRng};
use tree_core::LimitError;
use tree_core::internal::Work;

use super::numbers::{Arithmetic, Float, Rounded};
use super::table::{CountTable, Keep};
use super::windows::Windows;
use crate::trees::graph::{Hyperedge, Node, Shape};
use crate::trees::store::{Choice, Store, Value};

/// A node, and an excess in its window.
type Cell = (Node, usize);

pub(super) struct Sampler<'a> {
    windows: &'a Windows,
    table: CountTable<'a, Rounded>,
    /// The excesses at which the root has trees, with the running sum of their shares.
    excesses: Vec<(usize, f64)>,
    random: ChaCha8Rng,
    /// The hyperedges that make trees in a cell, with their counts and the running sum of their
    /// shares.
    edges: HashMap<Cell, Vec<(Hyperedge, Float, f64)>>,
    forced: HashMap<Cell, Value>,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(
        windows: &'a Windows,
        seed: u64,
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        work.require(windows.cost().products / 2)?;
        let table = CountTable::new(windows, Rounded, Keep::All, work)?;
        let counts = windows.of[Node::ROOT].clone().map(|at| (at, table.get(Node::ROOT, at)));
        let (mut total, mut sum, mut excesses) = (Rounded::ZERO, 0.0, Vec::new());
        for (_, count) in counts.clone() {
            Rounded.add(&mut total, count);
        }
        for (excess, count) in counts.filter(|(_, count)| !count.is_zero()) {
            sum += count.share_of(total);
            excesses.push((excess, sum));
        }
        Ok(Self {
            windows,
            table,
            excesses,
            random: ChaCha8Rng::seed_from_u64(seed),
            edges: HashMap::new(),
            forced: HashMap::new(),
        })
    }

    /// One of the trees in the root's window, if there are any.
    pub(super) fn draw(&mut self, store: &mut Store) -> Result<Option<Value>, LimitError> {
        let excess = match self.excesses.len() {
            0 => return Ok(None),
            1 => self.excesses[0].0,
            len => {
                let point = self.point();
                self.excesses[self.excesses[..len - 1].partition_point(|&(_, sum)| sum <= point)].0
            }
        };
        let mut forced = std::mem::take(&mut self.forced);
        let tree =
            store.grow((Node::ROOT, excess), &mut forced, |cell, work| self.choose(cell, work));
        self.forced = forced;
        tree.map(Some)
    }

    fn choose(&mut self, cell: Cell, work: &mut Work) -> Result<Choice<Cell>, LimitError> {
        work.spend(16)?;
        let (node, excess) = cell;
        let count = *self.table.get(node, excess);
        let (edge, trees) = match self.windows.graph.edges_of[node] {
            [only] => (only, count),
            _ => self.choose_edge(cell, count, work)?,
        };
        let total = excess - self.windows.slack[edge];
        let shape = match self.windows.graph.shape(edge) {
            Shape::Pair(left, right) => {
                let own = self.choose_split([left, right], total, trees, work);
                Shape::Pair((left, own), (right, total - own))
            }
            shape => shape.map(|part| (part, total)),
        };
        Ok(Choice { shape, is_forced: count == Float::ONE })
    }

    fn choose_edge(
        &mut self,
        (node, excess): Cell,
        count: Float,
        work: &mut Work,
    ) -> Result<(Hyperedge, Float), LimitError> {
        /// The bytes of a hyperedge in the cache, and of a cell's entry there.
        const CACHED: usize = 64;
        let point = self.point();
        let edges = self.edges.entry((node, excess)).or_default();
        if edges.is_empty() {
            let (all, mut sum) = (&self.windows.graph.edges_of[node], 0.0);
            for &edge in all.iter().filter(|&&edge| self.windows.span(edge).contains(&excess)) {
                let trees = self.table.by_edge(edge, excess, work)?;
                sum += trees.share_of(count);
                if !trees.is_zero() {
                    edges.push((edge, trees, sum));
                }
            }
            work.spend(4 * all.len() + CACHED * (1 + edges.len()))?;
        }
        let (edge, trees, _) =
            edges[edges[..edges.len() - 1].partition_point(|edge| edge.2 <= point)];
        Ok((edge, trees))
    }

    /// The excess of the left part. Splits are tried from both ends inwards, so finding one costs
    /// the size of its smaller part, and a whole tree costs n log n.
    fn choose_split(
        &mut self,
        [left, right]: [Node; 2],
        total: usize,
        count: Float,
        work: &mut Work,
    ) -> usize {
        let splits = self.windows.splits(left, right, total);
        let (mut rest, mut chosen) = (self.point(), splits.start);
        for turn in 0..splits.len() {
            work.charge(2);
            let own =
                if turn % 2 == 0 { splits.start + turn / 2 } else { splits.end - 1 - turn / 2 };
            let trees = self.table.get(left, own).times(*self.table.get(right, total - own));
            if !trees.is_zero() {
                (rest, chosen) = (rest - trees.share_of(count), own);
            }
            if rest < 0.0 {
                break;
            }
        }
        chosen
    }

    /// A random number from 0 up to 1.
    fn point(&mut self) -> f64 {
        let bits = f64::MANTISSA_DIGITS;
        (self.random.next_u64() >> (64 - bits)) as f64 / (1u64 << bits) as f64
    }
}
