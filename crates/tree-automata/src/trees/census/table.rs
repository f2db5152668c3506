//! The number of derivations of each node, at each size of its window.

use std::mem::{replace, take};

use num_bigint::BigUint;
use tree_core::LimitError;
use tree_core::internal::{IdVec, Work, par, record_method};

use super::numbers::{Arithmetic, BYTES_ADDED_PER_STEP, Exact, Modulo, Rounded};
use super::windows::{Component, TableCost, Windows};
use crate::trees::graph::{Hyperedge, Node, Shape};

/// The steps to find what one hyperedge adds to one count, beside the arithmetic.
const SUM_COST: usize = 4;

/// Which counts a table keeps. The others are freed as soon as nothing needs them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    All,
    Root,
}

pub(super) struct CountTable<'a, A: Arithmetic> {
    windows: &'a Windows,
    arithmetic: A,
    rows: IdVec<Node, Vec<A::Number>>,
    /// The bytes that were counted as work and have been freed since.
    spare: usize,
}

impl TableCost {
    /// A lower bound on the steps of filling a table, in the cheapest arithmetic.
    pub(super) fn steps(self) -> usize {
        self.sums.saturating_mul(SUM_COST).saturating_add(self.products / Modulo::PRODUCTS_PER_STEP)
    }
}

impl<'a, A: Arithmetic> CountTable<'a, A> {
    pub(super) fn new(
        windows: &'a Windows,
        arithmetic: A,
        keep: Keep,
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        let graph = &windows.graph;
        let rows = vec![Vec::new(); graph.len()].into();
        let mut table = Self { windows, arithmetic, rows, spare: 0 };
        for (index, component) in windows.components.iter().enumerate() {
            for &node in &component.nodes {
                let len = windows.of[node].len();
                let bytes = len.saturating_mul(size_of::<A::Number>());
                table.hold(bytes, work)?;
                Work::check_table(bytes)?;
                table.rows[node] = vec![A::ZERO; len];
            }
            let edges = component.nodes.iter().flat_map(|&node| &graph.edges_of[node]);
            if component.is_cyclic {
                table.fill_cycle(component, keep, work)?;
            } else {
                for &edge in edges.clone() {
                    windows.span(edge).try_for_each(|excess| table.add(edge, excess, work))?;
                }
            }
            for part in edges.flat_map(|&edge| graph.shape(edge).parts()) {
                if keep == Keep::Root && windows.asked[part].1 <= index {
                    let row = take(&mut table.rows[part]);
                    table.spare += size_of_val(&row[..]) + row.iter().map(A::bytes).sum::<usize>();
                }
            }
        }
        Ok(table)
    }

    /// Fills a cyclic component in order of excess, for all its nodes at once.
    fn fill_cycle(
        &mut self,
        component: &Component,
        keep: Keep,
        work: &mut Work,
    ) -> Result<(), LimitError> {
        let Windows { graph, of, asked, .. } = self.windows;
        let edges = component.nodes.iter().flat_map(|&node| &graph.edges_of[node]);
        let mut spans: Vec<_> = edges.map(|&edge| (edge, self.windows.span(edge))).collect();
        let mut nodes = component.nodes.clone();
        for excess in 0.. {
            spans.retain(|(_, span)| span.start.max(excess) < span.end);
            if spans.is_empty() {
                break;
            }
            work.spend(spans.len())?;
            for (edge, _) in spans.iter().filter(|(_, span)| span.start <= excess) {
                self.add(*edge, excess, work)?;
            }
            if let Some(old) = excess.checked_sub(component.lag).filter(|_| keep == Keep::Root) {
                nodes.retain(|&node| old < of[node].end.min(asked[node].0));
                for &node in &nodes {
                    self.spare += A::bytes(&replace(&mut self.rows[node][old], A::ZERO));
                }
            }
        }
        Ok(())
    }

    /// Counts newly allocated bytes as work, as far as they raise the peak.
    #[inline]
    fn hold(&mut self, bytes: usize, work: &mut Work) -> Result<(), LimitError> {
        let reused = bytes.min(self.spare);
        self.spare -= reused;
        work.spend(bytes - reused)
    }

    #[inline]
    fn add(&mut self, edge: Hyperedge, excess: usize, work: &mut Work) -> Result<(), LimitError> {
        let more = self.by_edge(edge, excess, work)?;
        let node = self.windows.graph.edges[edge].0;
        let sum = &mut self.rows[node][excess - self.windows.of[node].start];
        let before = A::bytes(sum);
        self.arithmetic.add(sum, &more);
        let after = A::bytes(sum);
        work.charge(SUM_COST + 2 * after / BYTES_ADDED_PER_STEP);
        self.hold(after - before, work)
    }

    /// The count of a node at an excess in its window.
    #[inline]
    pub(super) fn get(&self, node: Node, excess: usize) -> &A::Number {
        &self.rows[node][excess - self.windows.of[node].start]
    }

    /// What `edge` adds to its node at an excess in its span.
    #[inline]
    pub(super) fn by_edge(
        &self,
        edge: Hyperedge,
        excess: usize,
        work: &mut Work,
    ) -> Result<A::Number, LimitError> {
        let total = excess - self.windows.slack[edge];
        let under = |symbol, trees: &A::Number| match self.windows.multiplicities[symbol] {
            1 => trees.clone(),
            factor => self.arithmetic.scale(trees, factor),
        };
        let (left, right) = match self.windows.graph.shape(edge) {
            Shape::Leaf(symbol) => return Ok(under(symbol, &self.arithmetic.one())),
            Shape::Apply(symbol, part) => return Ok(under(symbol, self.get(part, total))),
            Shape::Same(part) => return Ok(self.get(part, total).clone()),
            Shape::Pair(left, right) => (left, right),
        };
        let splits = self.windows.splits(left, right, total);
        let counts = |node: Node, first: usize| {
            &self.rows[node][first - self.windows.of[node].start..][..splits.len()]
        };
        let (lefts, rights) = (counts(left, splits.start), counts(right, total + 1 - splits.end));
        if left != right || lefts.len() == 1 {
            return self.arithmetic.convolve(lefts, rights, work);
        }
        // In a square, each product but the middle one occurs twice.
        let (half, rest) = (lefts.len() / 2, lefts.len().div_ceil(2));
        let outer = self.arithmetic.convolve(&lefts[..half], &rights[rest..], work)?;
        let mut sum = self.arithmetic.convolve(&lefts[half..rest], &rights[half..rest], work)?;
        self.arithmetic.add(&mut sum, &outer);
        self.arithmetic.add(&mut sum, &outer);
        Ok(sum)
    }
}

impl Windows {
    /// The exact counts in the window of the root.
    ///
    /// A product of numbers of n words costs n², but their n remainders cost n. So where products
    /// outweigh sums, the table is filled once for each modulus, and the Chinese remainder theorem
    /// gives the counts. A rounded table tells how many moduli that takes.
    pub(super) fn count(&self, work: &mut Work) -> Result<Vec<BigUint>, LimitError> {
        /// A product of remainders is about this many times as quick as the division that follows.
        const PRODUCTS_PER_SUM: usize = 16;
        let cost = self.cost();
        if cost.products / PRODUCTS_PER_SUM <= cost.sums {
            return self.root(Exact, work);
        }
        work.require(cost.products / 2)?;
        let bits = self.root(Rounded, work)?.iter().map(|count| count.bits()).max().unwrap_or(0);
        let (len, needed) = (self.of[Node::ROOT].len(), Modulo::needed(bits));
        // Finding the moduli, and putting each count together, are quadratic in their number.
        let joining = needed.saturating_mul(needed).saturating_mul(len / 2 + 64);
        work.spend(cost.steps().saturating_mul(needed).saturating_add(joining))?;
        let moduli: Vec<_> = Modulo::coprime().take(needed).collect();
        // The work of these tables was counted above.
        let remainders =
            par::map(moduli.clone(), |modulo| self.root(modulo, &mut Work::unlimited()));
        record_method("Remainders");
        let product: BigUint = moduli.iter().map(|modulo| modulo.0).product();
        let mut counts = vec![BigUint::ZERO; len];
        for (Modulo(modulus), remainders) in moduli.into_iter().zip(remainders) {
            let others = &product / modulus;
            let unit = others.modinv(&modulus.into()).expect("the moduli are coprime") * others;
            for (count, rest) in counts.iter_mut().zip(remainders?) {
                *count += &unit * rest;
            }
        }
        Ok(counts.into_iter().map(|count| count % &product).collect())
    }

    fn root<A: Arithmetic>(&self, of: A, work: &mut Work) -> Result<Vec<A::Number>, LimitError> {
        Ok(take(&mut CountTable::new(self, of, Keep::Root, work)?.rows[Node::ROOT]))
    }
}
