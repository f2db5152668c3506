//! Widens one rule to a product, a position at a time.

use fixedbitset::FixedBitSet;
use rand::seq::SliceRandom;
use smallvec::SmallVec;
use tree_core::internal::IdVec;

use super::nodes::{Part, Set};
use super::state::{CoverSearch, Tally};
use super::tuning::VECTOR;
use crate::solve::grammar::Nonterminal;

/// How a product's argument is chosen from the nonterminals that may stand there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Growth {
    /// All of them.
    Widest,
    /// The largest set that is already the node of some argument.
    Known,
    /// Only those that cover a missing rule.
    Needed,
}

impl CoverSearch<'_> {
    /// A product that contains `rule`, and only rules among `rules`, which all have its symbol.
    pub(super) fn grow(
        &mut self,
        rule: usize,
        rules: &[usize],
        missing: &FixedBitSet,
        growth: Growth,
    ) -> Part {
        let all = &self.nodes.rules.all;
        let seed = all[rule].arguments;
        let mut sets: SmallVec<[Set; 2]> =
            seed.iter().map(|&argument| Set::from_elem(argument, 1)).collect();
        let varies = |&position: &usize| {
            rules.iter().any(|&other| all[other].arguments[position] != seed[position])
        };
        let mut positions: SmallVec<[usize; 4]> = (0..seed.len()).filter(varies).collect();
        positions.shuffle(&mut self.random);
        self.work.charge(VECTOR + seed.len() * (2 + rules.len() / 2));

        let tallies = &mut self.tallies;
        for &at in &positions {
            tallies[seed[at]].positions |= 1 << at;
        }
        for &position in &positions {
            let (mut found, mut fitting) = (Set::new(), 0);
            'rules: for &other in rules {
                let arguments = all[other].arguments;
                for &at in &positions {
                    if at != position && tallies[arguments[at]].positions >> at & 1 == 0 {
                        continue 'rules;
                    }
                }
                let tally = &mut tallies[arguments[position]];
                if tally.rules == 0 {
                    found.push(arguments[position]);
                }
                (tally.rules, fitting) = (tally.rules + 1, fitting + 1);
                tally.is_needed |= missing.contains(other);
            }
            self.work.charge(VECTOR + 3 * rules.len() + 4 * fitting);

            // A nonterminal may be added here if there is a rule for each choice of the others.
            let tuples: usize = sets.iter().map(Set::len).product();
            let allows = |tallies: &IdVec<Nonterminal, Tally>, n: Nonterminal| {
                tallies[n].rules as usize == tuples
                    && (growth != Growth::Needed || tallies[n].is_needed)
            };
            let mut known: Option<&Set> = None;
            if growth == Growth::Known {
                self.work.charge(2 * self.nodes.live.len());
                for &node in self.nodes.live.iter().filter(|&&node| Some(node) != self.banned) {
                    let set = &self.nodes.sets[node];
                    if known.is_none_or(|known| known.len() <= set.len())
                        && set.iter().all(|&n| allows(tallies, n))
                        && set.contains(&seed[position])
                    {
                        known = Some(set);
                    }
                }
            }
            sets[position] = match known {
                Some(known) => Set::from_slice(known),
                None => found.iter().copied().filter(|&n| allows(tallies, n)).collect(),
            };
            sets[position].sort_unstable();
            for &n in &found {
                (tallies[n].rules, tallies[n].is_needed) = (0, false);
            }
            tallies[seed[position]].positions &= !(1 << position);
            for &n in &sets[position] {
                tallies[n].positions |= 1 << position;
            }
        }
        for &n in positions.iter().flat_map(|&at| &sets[at]) {
            tallies[n].positions = 0;
        }
        self.nodes.product(rule, &sets, &mut self.work)
    }
}
