//! Completes covers greedily, with some noise so that each try differs.

use fixedbitset::FixedBitSet;
use rand::RngExt;
use rand::seq::IteratorRandom;
use smallvec::SmallVec;

use super::grow::Growth;
use super::nodes::{Node, Part};
use super::state::{CoverSearch, Start};
use super::tuning::{GUESSED_SUMMANDS, LOOKUP, NOISE, SCAN, VECTOR};

impl CoverSearch<'_> {
    /// Completes the covers of the `incomplete` nodes, and of each uncovered node that they come to
    /// use. `start` is given only for the first grammar of a search. Fails with `None` if that
    /// needs more than `most_new` new nodes, or the work runs out.
    pub(super) fn cover_new(
        &mut self,
        mut incomplete: Vec<Node>,
        start: Option<Start>,
        most_new: usize,
    ) -> Option<()> {
        let (mut next, most) = (0, most_new.saturating_add(incomplete.len()));
        while let Some(&node) = incomplete.get(next) {
            next += 1;
            if incomplete.len() > most || self.work.is_spent() {
                return None;
            }
            let cover = self.refill(node, start)?;
            for &used in cover.iter().flat_map(|part| self.nodes.nodes_in(part)) {
                if self.nodes.covers[used].is_empty() && !incomplete.contains(&used) {
                    incomplete.push(used);
                }
            }
            self.set_cover(node, cover);
            if start.is_some() {
                for &node in &incomplete[self.nodes.live.len()..] {
                    self.nodes.live.push(node);
                    self.nodes.uses[node] = 1;
                }
            }
        }
        Some(())
    }

    fn refill(&mut self, node: Node, start: Option<Start>) -> Option<Vec<Part>> {
        if start == Some(Start::Given) && self.nodes.sets[node].len() > 1 {
            let set = self.nodes.sets[node].clone();
            let members: Vec<_> = set
                .iter()
                .map(|&member| Part::Node(self.nodes.of_set(&[member], &mut self.work)))
                .collect();
            if !members.contains(&Part::Node(node)) {
                return Some(self.nodes.without_redundant(members, &mut self.work));
            }
        }
        let mut cover = self.nodes.covers[node].clone();
        let mut missing = self.nodes.rules_of(Part::Node(node)).clone();
        for &part in &cover {
            missing.difference_with(self.nodes.rules_of(part));
        }
        self.work.charge(VECTOR + cover.len() * self.nodes.pass_work());
        while let Some(rule) = self.pick(&missing) {
            let mut best = None;
            for part in self.candidates(node, rule, &missing, start) {
                let gain = self.nodes.rules_of(part).intersection_count(&missing) as f32;
                let score = gain / self.added_size(part) * self.random.random_range(NOISE);
                let is_banned =
                    self.banned.is_some_and(|banned| self.nodes.nodes_in(&part).contains(&banned));
                self.work.charge(LOOKUP + 2 * self.nodes.pass_work());
                if !is_banned && best.is_none_or(|(most, _)| score > most) {
                    best = Some((score, part));
                }
            }
            if self.work.is_spent() {
                return None;
            }
            let (_, part) = best?;
            missing.difference_with(self.nodes.rules_of(part));
            cover.push(part);
        }
        Some(self.nodes.without_redundant(cover, &mut self.work))
    }

    /// A random member of a set.
    fn pick(&mut self, rules: &FixedBitSet) -> Option<usize> {
        let count = rules.count_ones(..);
        self.work.charge(4 + 2 * self.nodes.pass_work() + count / 8);
        rules.ones().nth(self.random.random_range(0..count.max(1)))
    }

    /// An estimate of what a part adds to the size. A node that is not in use has yet to be written.
    fn added_size(&self, part: Part) -> f32 {
        let extra = |&node: &Node| match self.nodes.uses[node] {
            0 => 2 + 2 * self.nodes.sets[node].len().min(GUESSED_SUMMANDS),
            _ => 0,
        };
        (self.nodes.size(part) + self.nodes.nodes_in(&part).iter().map(extra).sum::<usize>()) as f32
    }

    /// Parts of `node` that cover `rule`.
    fn candidates(
        &mut self,
        node: Node,
        rule: usize,
        missing: &FixedBitSet,
        start: Option<Start>,
    ) -> SmallVec<[Part; 16]> {
        let mut inner = None;
        if start.is_none() {
            let owner = self.nodes.rules.owners[rule].iter().choose(&mut self.random);
            inner = owner.map(|&owner| self.nodes.of_set(&[owner], &mut self.work));
        }
        let nodes = &self.nodes;
        let whole = nodes.rules_of(Part::Node(node));
        let mut parts = SmallVec::new();
        for &other in inner.iter().chain(&nodes.live) {
            let rules = nodes.rules_of(Part::Node(other));
            if rules.contains(rule) && other != node && rules.is_subset(whole) {
                parts.push(Part::Node(other));
            }
        }
        self.work.charge(SCAN + nodes.live.len() + parts.len() * nodes.pass_work());
        let growths: &[_] = match start {
            Some(_) => &[Growth::Widest, Growth::Widest],
            None => &[Growth::Known, Growth::Widest, Growth::Needed],
        };
        let siblings = nodes.rules.siblings[rule].clone();
        let rules = whole.ones().skip_while(|&other| other < siblings.start);
        let rules: Vec<_> = rules.take_while(|&other| other < siblings.end).collect();
        self.work.charge(siblings.len());
        // A single rule gives the same product however it is grown.
        let growths = if rules.len() == 1 { &growths[..1] } else { growths };
        for &growth in growths {
            parts.push(self.grow(rule, &rules, missing, growth));
        }
        parts
    }
}
