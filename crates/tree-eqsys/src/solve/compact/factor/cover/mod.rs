//! A search for the shortest cover of a grammar's rules by products.
//!
//! A *rule* is a summand `f(p, q)` of the input grammar. Any set of rules denotes a language, and
//! can be a *node*: a nonterminal of the new grammar. A node is covered by *parts*, which are
//! smaller nodes, and products `f(P, Q)` whose arguments are the nodes of sets of nonterminals.
//! Parts may overlap. Every choice of covers gives the same language, so a local search can change
//! them freely. It keeps a move unless the grammar grows by more than a threshold, which falls to
//! zero over the search.
//!
//! For example, let `S` have the rules `f(p, p)`, `f(p, q)`, `f(q, p)`, `f(q, q)`, `f(q, r)`,
//! `f(r, q)` and `f(r, r)`. One cover is `f(P, P) + f(R, R)`, where `P` is the node with the rules
//! of `p` and `q`, and `R` that of `q` and `r`; both products hold `f(q, q)`. A move might drop
//! `f(R, R)`, pick the uncovered `f(r, q)`, widen it to `f(R, q)`, and go on until all is covered.
//!
//! Dropping a part of a solution and rebuilding it greedily, under a falling threshold, is the
//! method of Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, *Record Breaking Optimization Results
//! Using the Ruin and Recreate Principle* (2000). The moves here ruin, and [`refill`] recreates.

mod grow;
mod nodes;
mod refill;
mod rules;
mod state;
mod tuning;

use chacha20::ChaCha8Rng;
use nodes::{Node, Nodes, Part};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
pub(crate) use rules::Objective;
pub(super) use rules::Rules;
use state::CoverSearch;
pub(super) use state::Start;
use tree_core::internal::Work;
use tuning::{DROP_NODE, DROP_PARTS, FIRST_THRESHOLD, VECTOR};

use crate::solve::grammar::Grammar;

/// The shortest grammar that a search from `start` finds within `budget`. Building the first
/// grammar has a separate budget of twice that, and the result is `None` if it runs out.
pub(super) fn search(rules: &Rules<'_>, start: Start, seed: u64, budget: u64) -> Option<Grammar> {
    /// A small grammar does not need the whole budget. So the search also stops after one round for
    /// each this much of the budget, where a round has as many moves as there are parts.
    const BUDGET_PER_ROUND: u64 = 30_000;
    let begin = |start| {
        let (nodes, random) = (Nodes::new(rules), ChaCha8Rng::seed_from_u64(seed));
        let mut search = CoverSearch {
            nodes,
            random,
            work: Work::of(2 * budget),
            undo: Vec::new(),
            banned: None,
            tallies: vec![Default::default(); rules.grammar.len()].into(),
        };
        // From the top down, the sets can multiply as they do in a subset construction.
        let most_nodes =
            if start == Start::TopDown { 16 + 3 * rules.grammar.len() } else { usize::MAX };
        search.cover_new(vec![Nodes::ROOT], Some(start), most_nodes).map(|()| search)
    };
    let mut search = match begin(start) {
        None if start == Start::TopDown => begin(Start::Given)?,
        search => search?,
    };
    search.work = Work::of(budget);
    let mut cost = search.nodes.estimate(&mut search.work);
    search.nodes.accept();
    let mut best = (cost, search.nodes.snapshot());
    let most_moves = budget / BUDGET_PER_ROUND * search.nodes.part_count() as u64;
    for change in 0..most_moves {
        let by_work = search.work.spent() as f64 / budget as f64;
        let progress = by_work.max(change as f64 / most_moves as f64);
        if progress >= 1.0 || search.work.is_spent() {
            break;
        }
        search.undo.clear();
        let threshold =
            (FIRST_THRESHOLD * (1.0 - progress) * search.random.random::<f64>()) as usize;
        let changed = search.random_move().map(|()| search.nodes.estimate(&mut search.work));
        if let Some(changed) = changed.filter(|&changed| changed <= cost + threshold) {
            cost = changed;
            let work = search.nodes.accept();
            search.work.charge(work);
            if cost < best.0 {
                best = (cost, search.nodes.snapshot());
            }
        } else {
            for (node, cover) in search.undo.drain(..).rev() {
                search.nodes.covers[node] = cover;
            }
        }
    }
    Some(search.nodes.to_grammar(&best.1))
}

impl CoverSearch<'_> {
    /// Makes one random move; `None` if it failed or changed nothing.
    fn random_move(&mut self) -> Option<()> {
        /// A move that needs more new nodes than this fails.
        const MOST_NEW: usize = 8;
        self.work.charge(VECTOR);
        self.banned = None;
        let node = *self.nodes.live.choose(&mut self.random)?;
        let mut incomplete = Vec::new();
        match self.random.random_range(0..10) {
            0..DROP_PARTS => self.drop_parts(node, &mut incomplete),
            DROP_PARTS..DROP_NODE if node != Nodes::ROOT => self.drop_node(node, &mut incomplete),
            _ => self.extract(node, &mut incomplete)?,
        }
        self.cover_new(incomplete, None, MOST_NEW)
    }

    /// Drops all of a node's parts with one random symbol, and none, half or all of its others.
    fn drop_parts(&mut self, node: Node, incomplete: &mut Vec<Node>) {
        let mut cover = self.nodes.covers[node].clone();
        let symbol = cover.choose(&mut self.random).map(|&part| self.nodes.symbol(part));
        let share = self.random.random_range(0..3);
        cover.retain(|&part| {
            Some(self.nodes.symbol(part)) != symbol && self.random.random_range(0..2) >= share
        });
        self.set_cover(node, cover);
        incomplete.push(node);
    }

    /// Drops every part that uses a node.
    fn drop_node(&mut self, node: Node, incomplete: &mut Vec<Node>) {
        self.banned = Some(node);
        for user in self.nodes.live.clone() {
            let uses = |part: &Part| self.nodes.nodes_in(part).contains(&node);
            self.work.charge(self.nodes.covers[user].len());
            if user != node && self.nodes.covers[user].iter().any(uses) {
                let cover =
                    self.nodes.covers[user].iter().copied().filter(|part| !uses(part)).collect();
                self.set_cover(user, cover);
                incomplete.push(user);
            }
        }
    }

    /// Makes a node of what this one has in common with another, and uses it wherever it helps.
    fn extract(&mut self, node: Node, incomplete: &mut Vec<Node>) -> Option<()> {
        let nodes = &self.nodes;
        let part = *nodes.covers[node].choose(&mut self.random)?;
        let holds = |other: Node, part: Part| {
            nodes.rules_of(part).is_subset(nodes.rules_of(Part::Node(other)))
        };
        let mut others = nodes.live.clone();
        others.retain(|&other| other != node && holds(other, part));
        self.work.charge(nodes.live.len() * nodes.pass_work());
        let other = *others.choose(&mut self.random)?;
        let common: Vec<_> =
            nodes.covers[node].iter().copied().filter(|&part| holds(other, part)).collect();
        let helper = self.nodes.union(&common, &mut self.work);
        if self.nodes.uses[helper] == 0 {
            self.set_cover(helper, common);
        }
        for user in others.into_iter().chain([node]).filter(|&user| user != helper) {
            let (nodes, part) = (&self.nodes, Part::Node(helper));
            if nodes.rules_of(part).is_subset(nodes.rules_of(Part::Node(user))) {
                let old = &nodes.covers[user];
                let cover = nodes.without_redundant([&old[..], &[part]].concat(), &mut self.work);
                if cover.len() <= old.len() && cover != *old {
                    self.set_cover(user, cover);
                }
            }
        }
        let &(first_changed, _) = self.undo.first()?;
        incomplete.push(first_changed);
        Some(())
    }
}
