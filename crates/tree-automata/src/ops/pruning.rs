//! Replaces epsilon rules by fewer copies of rules than the plain expansion makes.
//!
//! Along a chain of n epsilon rules, each state gets the rules of all states before it. But in
//! `(a?){n}` one of them accepts all that the others do. So a state passes on only the rules that
//! none of its other rules subsumes, and every state still keeps its down language.

use hashbrown::HashSet;
use tree_core::LimitError;
use tree_core::internal::{IdVec, Lists, Work, components};

use super::epsilon::Unexpanded;
use super::tries::{Trie, Tries};
use crate::automaton::RuleId;
use crate::{Automaton, StateId};

/// Pruning gives up after this much work, and this much more for each unit of the input's size.
/// That is enough for some dozens of copies for each rule.
const BASE_WORK: u64 = 4_000_000;
const WORK_PER_SIZE: u64 = 1_000;
/// The work of passing on one rule.
const COPY_COST: usize = 24;
/// The most pairs of states that one comparison visits. It needs one for each state of the part
/// that is repeated.
const MOST_PAIRS: usize = 256;

struct Pruner<'a> {
    automaton: &'a Automaton,
    own: Lists<StateId, RuleId>,
    sources: Lists<StateId, StateId>,
    sets: Tries,
    closures: IdVec<StateId, Trie>,
    work: Work,
}

impl Unexpanded<'_> {
    /// The copies that replace the epsilon rules, each as a rule and its new target. `None` if they
    /// are still far more than the rules.
    pub(crate) fn pruned_copies(self) -> Option<Vec<(RuleId, StateId)>> {
        let mut work = Work::of(BASE_WORK + WORK_PER_SIZE * self.size() as u64);
        let mut sets = Tries::new();
        let closures = self.epsilon_closures(&mut sets, &mut work).ok()?;
        let (own, sources) = (self.rules.rules_by_target(), self.epsilon_sources());
        Pruner { automaton: self.rules, own, sources, sets, closures, work }.copies().ok()
    }
}

impl Pruner<'_> {
    fn copies(mut self) -> Result<Vec<(RuleId, StateId)>, LimitError> {
        let heads = &self.automaton.heads;
        let mut passed = IdVec::<StateId, Vec<RuleId>>::from(vec![Vec::new(); self.own.len()]);
        let mut copies = Vec::new();
        for (_, members) in components(&self.sources).iter() {
            let mut rules = Vec::new();
            for &member in members {
                rules.extend(&self.own[member]);
                for &source in &self.sources[member] {
                    self.work.spend(COPY_COST * passed[source].len())?;
                    rules.extend(&passed[source]);
                }
            }
            rules.sort_by_key(|&rule: &RuleId| heads[rule].0);
            let mut kept = Vec::new();
            for group in rules.chunk_by(|&a, &b| heads[a].0 == heads[b].0) {
                self.keep_greatest(group, &mut kept)?;
            }
            for &member in members {
                self.work.spend(COPY_COST * kept.len())?;
                let inherited = kept.iter().filter(|&&rule| heads[rule].1 != member);
                copies.extend(inherited.map(|&rule| (rule, member)));
                passed[member] = kept.clone();
            }
        }
        Ok(copies)
    }

    /// Adds rules of one symbol to `kept`, so that each rule of `group` is subsumed by one of them.
    fn keep_greatest(
        &mut self,
        group: &[RuleId],
        kept: &mut Vec<RuleId>,
    ) -> Result<(), LimitError> {
        /// A rule is compared with this many others, since comparing all would be quadratic.
        const COMPARED: usize = 8;
        let start = kept.len();
        for &rule in group {
            let mut rivals = start..kept.len().min(start + COMPARED);
            if !rivals.clone().any(|at| self.subsumes(kept[at], rule)) {
                match rivals.find(|&at| self.subsumes(rule, kept[at])) {
                    Some(at) => kept[at] = rule,
                    None => kept.push(rule),
                }
            }
            self.work.spend(self.sets.take_work())?;
        }
        Ok(())
    }

    /// Whether `large` provably has every tree of `small`, a rule of the same symbol.
    ///
    /// A state includes another if epsilon rules lead from that one to it, or if their rules match
    /// one by one, as in two copies of one subexpression. The pairs that are visited then form a
    /// simulation.
    fn subsumes(&mut self, large: RuleId, small: RuleId) -> bool {
        let Automaton { heads, children, .. } = self.automaton;
        let pairs_of = |small: RuleId, large: RuleId| {
            std::iter::zip(children[small].iter().copied(), children[large].iter().copied())
        };
        let (mut pending, mut assumed) = (Vec::from_iter(pairs_of(small, large)), HashSet::new());
        while let Some((p, q)) = pending.pop() {
            self.work.charge(4);
            if self.leads_to(p, q) || !assumed.insert((p, q)) {
                continue;
            }
            if assumed.len() > MOST_PAIRS || self.own[p].len() > self.own[q].len() {
                return false;
            }
            self.work.charge(8 + self.own[p].len() + self.sources[p].len());
            for (&rule, &answer) in std::iter::zip(&self.own[p], &self.own[q]) {
                if heads[rule].0 != heads[answer].0 {
                    return false;
                }
                pending.extend(pairs_of(rule, answer));
            }
            for (at, &source) in self.sources[p].iter().enumerate() {
                let twin = self.sources[q].get(at).filter(|_| !self.leads_to(source, q));
                pending.push((source, twin.copied().unwrap_or(q)));
            }
        }
        true
    }

    fn leads_to(&self, source: StateId, target: StateId) -> bool {
        self.sets.first_from(self.closures[source], target.index()) == Some(target.index())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::ops::epsilon::tests::{automaton, plainly_expanded};

    proptest! {
        #[test]
        fn every_state_keeps_its_language(written in automaton()) {
            prop_assume!(!written.epsilons.is_empty());
            let copies = written.unexpanded().pruned_copies().unwrap();
            let limits = Default::default();
            let pruned = written.rules.clone().with_copies(&copies, &limits).unwrap();
            let plain = plainly_expanded(&written);
            for state in plain.states() {
                prop_assert_eq!(plain.down_language(state).is_equivalent(&pruned.down_language(state), &limits), Ok(true));
            }
        }
    }
}
