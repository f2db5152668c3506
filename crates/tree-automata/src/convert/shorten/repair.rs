//! Adds productions until a hypothesis derives the sample, and removes those that it can do
//! without.

use chacha20::ChaCha8Rng;
use hashbrown::{HashMap, HashSet};
use rand::RngExt;
use rand::seq::SliceRandom;
use tree_core::LimitError;
use tree_core::internal::Work;

use super::hypothesis::{Hypothesis, Objective, Production};
use super::sample::{Sample, Subtree, Tree};
use super::state_sets::{Arguments, Bound, StateSets};
use super::steps;

/// How a repair prices its choices, in nodes of the expression. A new production costs its size,
/// including its `+`. An *open goal* is a subtree that a choice leaves to further productions.
#[derive(Clone, Copy)]
pub(super) struct RepairCosts {
    /// Whether unit productions may be added.
    has_sums: bool,
    /// The cost of an open goal.
    open_goal: usize,
    /// The cost of an open goal whose nonterminal is the production's own target.
    open_goal_in_loop: usize,
    /// The largest random amount that is added to a price.
    noise: usize,
    /// Whether a new production is made as general as possible, which may add nonterminals.
    generalises: bool,
}

impl RepairCosts {
    /// The costs for the first hypothesis. A new production of rank 1 costs 3, less than an open
    /// goal, so one that completes the derivation is added as near the root as it fits. An existing
    /// loop is followed for free, since a new production beside it would only hide what is missing
    /// below.
    pub(super) const PLAIN: Self =
        Self { has_sums: false, open_goal: 4, open_goal_in_loop: 0, noise: 0, generalises: true };

    /// Random costs near the plain ones, so that two repairs of the same hypothesis differ.
    pub(super) fn random(objective: Objective, random: &mut ChaCha8Rng) -> Self {
        Self {
            has_sums: objective != Objective::Automaton && random.random_ratio(4, 5),
            open_goal: random.random_range(1..=6),
            open_goal_in_loop: random.random_range(0..=4),
            noise: random.random_range(1..=3),
            generalises: random.random_ratio(1, 4),
        }
    }
}

/// The state that repairing and changing a hypothesis need.
pub(super) struct Learner<'a> {
    pub(super) state_sets: StateSets<'a>,
    pub(super) sample: Sample,
    /// For each production, the last tree that needed it. That tree is tried first when pruning.
    pub(super) witnesses: HashMap<Production, Tree>,
    pub(super) random: ChaCha8Rng,
    pub(super) work: Work,
    pub(super) objective: Objective,
}

impl Learner<'_> {
    /// Makes `hypothesis`, which came from `old`, derive the sample, with no unneeded production.
    pub(super) fn repair(
        &mut self,
        hypothesis: &mut Hypothesis,
        old: &Hypothesis,
        costs: RepairCosts,
    ) -> Result<(), LimitError> {
        self.sample.invalidate();
        let missed =
            self.sample.trees().filter(|&t| !self.sample.derives(hypothesis, t, &mut self.work));
        let mut missed = Vec::from_iter(missed);
        missed.shuffle(&mut self.random);
        // A small tree lacks few productions, so it shows best which one to add.
        missed.sort_by_key(|&tree| self.sample.subtrees(tree).len());
        for tree in missed {
            if !self.sample.derives(hypothesis, tree, &mut self.work) {
                self.derive(hypothesis, tree, costs)?;
                self.sample.invalidate();
            }
        }
        self.prune(hypothesis, old)
    }

    /// Walks down `tree`, and takes the cheapest production at each subtree that is not derived.
    fn derive(
        &mut self,
        hypothesis: &mut Hypothesis,
        tree: Tree,
        costs: RepairCosts,
    ) -> Result<(), LimitError> {
        let mut bounds = hypothesis.bounds();
        let mut goals =
            Vec::from_iter(self.sample.subtrees(tree).last().map(|&t| (t, hypothesis.root)));
        let mut seen = HashSet::new();
        while let Some((subtree, bound)) = goals.pop() {
            if self.is_derived(subtree, bound) || !seen.insert((subtree, bound)) {
                continue;
            }
            self.work.spend(steps::ITEM + 2 * (hypothesis.productions().len() + bounds.len()))?;
            let mut options = self.options(hypothesis, &bounds, subtree, bound, costs);
            options.push(self.invent(hypothesis, subtree, bound, costs));
            let price = |production: Production| {
                let size =
                    1 + usize::from(production.symbol.is_some()) + production.arguments.len();
                let own = if hypothesis.contains(&production) { 0 } else { size };
                let owed =
                    self.goals(subtree, &production).filter(|&(t, b)| !self.is_derived(t, b));
                // Binding a new nonterminal costs one more node.
                let open_goal = |(_, other)| {
                    if other == bound {
                        costs.open_goal_in_loop
                    } else {
                        costs.open_goal + usize::from(!bounds.contains(&other))
                    }
                };
                let price = own + owed.map(open_goal).sum::<usize>();
                let (noise, tie_break) =
                    (self.random.random_range(0..=costs.noise), self.random.random::<u8>());
                (price + noise, if costs.noise > 0 { tie_break } else { 0 }, production)
            };
            let (.., chosen) = options.into_iter().map(price).min().expect("one was invented");
            goals.extend(self.goals(subtree, &chosen));
            for &argument in &chosen.arguments {
                if !bounds.contains(&argument) {
                    bounds.push(argument);
                }
            }
            hypothesis.insert(chosen);
        }
        Ok(())
    }

    fn is_derived(&self, subtree: Subtree, bound: Bound) -> bool {
        self.sample.nodes[subtree].derivers.contains(&bound)
    }

    /// What is left to derive when `production` is applied to `subtree`.
    fn goals(
        &self,
        subtree: Subtree,
        production: &Production,
    ) -> impl Iterator<Item = (Subtree, Bound)> {
        let children = &self.sample.nodes[subtree].children;
        let part = move |at: usize| production.symbol.map_or(subtree, |_| children[at]);
        production.arguments.iter().enumerate().map(move |(at, &bound)| (part(at), bound))
    }

    /// The hypothesis's productions of `target` that could derive `subtree`, and new unit
    /// productions.
    fn options(
        &self,
        hypothesis: &Hypothesis,
        bounds: &[Bound],
        subtree: Subtree,
        target: Bound,
        costs: RepairCosts,
    ) -> Vec<Production> {
        let holds = |(t, bound): (Subtree, Bound)| {
            self.state_sets.is_subset(self.sample.nodes[t].class, bound)
        };
        let symbol = self.sample.nodes[subtree].symbol;
        let present = hypothesis.productions().iter().filter(|p| {
            p.target == target
                && p.symbol.is_none_or(|f| f == symbol)
                && self.goals(subtree, p).all(holds)
        });
        let parts = bounds.iter().filter(|&&part| {
            costs.has_sums
                && part != target
                && holds((subtree, part))
                && self.state_sets.is_subset(part, target)
        });
        present.cloned().chain(parts.map(|&part| Production::unit(part, target))).collect()
    }

    /// A new sound production of `target` for `subtree`. It starts as the minimal automaton's rule.
    /// Each argument is then widened to a nonterminal that derives the child, or else as far as is
    /// sound.
    fn invent(
        &mut self,
        hypothesis: &Hypothesis,
        subtree: Subtree,
        target: Bound,
        costs: RepairCosts,
    ) -> Production {
        let Self { sample, state_sets, random, work, .. } = self;
        let (symbol, children) = (sample.nodes[subtree].symbol, &sample.nodes[subtree].children);
        let mut arguments: Arguments = children.iter().map(|&c| sample.nodes[c].class).collect();
        let mut positions = Vec::from_iter(0..children.len());
        positions.shuffle(random);
        for position in positions {
            let widest = state_sets.widest(symbol, &arguments, position, target, work);
            let derivers = sample.nodes[children[position]].derivers.iter().copied();
            let fitting = derivers.filter(|&bound| state_sets.is_subset(bound, widest));
            arguments[position] =
                fitting.max_by_key(|&bound| state_sets.len(bound)).unwrap_or(widest);
        }
        let mut production = Production { symbol: Some(symbol), arguments, target };
        // A production that the hypothesis has is an option already, so widening stops short of it.
        let mut widened = |production: &Production, position: usize| {
            let widest = state_sets.widest(symbol, &production.arguments, position, target, work);
            let mut wider = production.clone();
            wider.arguments[position] = widest;
            work.charge(children.len());
            (wider != *production && !hypothesis.contains(&wider))
                .then(|| (state_sets.len(widest), wider))
        };
        while costs.generalises
            && let Some((_, wider)) =
                (0..children.len()).filter_map(|at| widened(&production, at)).max()
        {
            production = wider;
        }
        production
    }

    /// Removes the productions that the sample does not need, first those that `old` has too.
    fn prune(&mut self, hypothesis: &mut Hypothesis, old: &Hypothesis) -> Result<(), LimitError> {
        hypothesis.trim();
        let mut order = hypothesis.productions().to_vec();
        self.work.spend(steps::ITEM * order.len())?;
        // A nonterminal's only production is not tried. Trimming removes it with its last use.
        order.sort_by_key(|production| production.target);
        let removable = order.chunk_by(|a, b| a.target == b.target).filter(|own| own.len() > 1);
        let mut order = Vec::from_iter(removable.flatten());
        order.shuffle(&mut self.random);
        order.sort_by_cached_key(|production| !old.contains(production));
        for production in order {
            if !hypothesis.remove(production) {
                continue;
            }
            self.sample.invalidate();
            let mut trees = self
                .witnesses
                .get(production)
                .copied()
                .into_iter()
                .chain(self.sample.trees().rev());
            match trees.find(|&tree| !self.sample.derives(hypothesis, tree, &mut self.work)) {
                Some(tree) => {
                    self.witnesses.insert(production.clone(), tree);
                    hypothesis.insert(production.clone());
                }
                None => hypothesis.trim(),
            }
            self.work.spend(steps::ITEM)?;
        }
        Ok(())
    }
}
