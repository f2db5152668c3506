//! The random changes of the search. Each keeps every production sound, and may lose trees.

use hashbrown::HashMap;
use rand::RngExt;
use rand::seq::IndexedRandom;
use tree_core::LimitError;

use super::hypothesis::{Hypothesis, Objective, Production};
use super::repair::Learner;
use super::state_sets::{Arguments, Bound};
use super::steps;

/// The chance, in percent, that a change starts by narrowing the bounds. More hinders the repairs,
/// which need room to generalise.
const NARROWING: u32 = 5;

/// A change, relative to a production that is picked at random.
#[derive(Clone, Copy)]
enum Change {
    /// Removes its target's unit productions, and its target's productions with the same symbol.
    DropSummands,
    /// Removes its target, and every production that uses it.
    DropNonterminal,
    /// Removes it, and a third of the productions that mention one of its nonterminals.
    DropNeighbours,
    /// Makes the intersection of its target and another nonterminal a summand of both.
    Share,
}

impl Learner<'_> {
    pub(super) fn changed(&mut self, hypothesis: &Hypothesis) -> Result<Hypothesis, LimitError> {
        let mut productions = hypothesis.productions().to_vec();
        self.work.spend(steps::ITEM * productions.len())?;
        if self.random.random_ratio(NARROWING, 100) {
            self.narrow(hypothesis, &mut productions)?;
        }
        let changes =
            [Change::DropSummands, Change::DropNonterminal, Change::DropNeighbours, Change::Share];
        let allowed = changes.len() - usize::from(self.objective == Objective::Automaton);
        let picked = productions[self.random.random_range(0..productions.len())].clone();
        let touches = |p: &Production, bound| p.bounds().any(|other| other == bound);
        match changes[self.random.random_range(0..allowed)] {
            Change::DropSummands => productions.retain(|p| {
                p.target != picked.target || p.symbol.is_some() && p.symbol != picked.symbol
            }),
            Change::DropNonterminal => productions.retain(|p| !touches(p, picked.target)),
            Change::DropNeighbours => {
                let bounds = Vec::from_iter(picked.bounds());
                let bound = bounds[self.random.random_range(0..bounds.len())];
                productions.retain(|p| {
                    *p != picked && !(touches(p, bound) && self.random.random_ratio(1, 3))
                });
            }
            Change::Share => self.share(&picked, &mut productions),
        }
        Ok(Hypothesis::new(hypothesis.root, productions))
    }

    /// The states that trees within `arguments` reach by the symbol of `production`.
    fn image(&mut self, production: &Production, arguments: &[Bound]) -> Bound {
        production
            .symbol
            .map_or_else(|| arguments[0], |f| self.state_sets.image(f, arguments, &mut self.work))
    }

    /// Shrinks each bound of a complete hypothesis to the states that its trees reach. It then fits
    /// as an argument in more places, and nonterminals that get the same bound merge.
    fn narrow(
        &mut self,
        hypothesis: &Hypothesis,
        productions: &mut [Production],
    ) -> Result<(), LimitError> {
        let empty = self.state_sets.set_of([]);
        let mut least: HashMap<_, _> =
            hypothesis.bounds().into_iter().map(|b| (b, empty)).collect();
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for production in hypothesis.productions() {
                self.work.spend(steps::LOOK_UP * (1 + production.arguments.len()))?;
                let arguments: Arguments = production.arguments.iter().map(|a| least[a]).collect();
                let (image, known) =
                    (self.image(production, &arguments), least[&production.target]);
                if !self.state_sets.is_subset(image, known) {
                    least.insert(production.target, self.state_sets.union(image, known));
                    grew = true;
                }
            }
        }
        for Production { arguments, target, .. } in productions {
            for bound in arguments.iter_mut().chain([target]) {
                *bound = least[&*bound];
            }
        }
        Ok(())
    }

    fn share(&mut self, picked: &Production, productions: &mut Vec<Production>) {
        let (own, image) = (picked.target, self.image(picked, &picked.arguments));
        let mut others = Vec::from_iter(productions.iter().map(|production| production.target));
        others.sort_unstable();
        others.dedup();
        others.retain(|&other| other != own && self.state_sets.meets(other, image));
        let Some(&other) = others.choose(&mut self.random) else { return };
        let common = self.state_sets.intersection(own, other);
        for production in productions.iter_mut().filter(|p| p.target == own || p.target == other) {
            let image = self.image(production, &production.arguments);
            if self.state_sets.is_subset(image, common) {
                production.target = common;
            }
        }
        productions.extend([own, other].map(|sum| Production::unit(common, sum)));
    }
}
