//! Closes a family of state sets under the symbols, which gives a deterministic automaton.
//!
//! The rules are found in product form, after Gallagher, Ajspur and Kafle: at each position the
//! classes that enable the same left sides form one group, and only tuples of groups are visited.

use hashbrown::HashMap;
use smallvec::SmallVec;
use tree_core::internal::{IdVec, Lists};
use tree_core::{Limit, LimitError, Limits, Rank, SymbolId};

use super::{Mask, SetId, Successors};
use crate::automaton::rule_cost;
use crate::lhs_table::Lhs;
use crate::{Automaton, StateId};

tree_core::define_id! {
    /// The classes that enable the same left sides at one position of one symbol.
    struct Group;
}

/// The groups at one position of one symbol.
#[derive(Clone, Default)]
struct Position {
    groups: Vec<(Group, Mask)>,
    /// For each left side, the positions in `groups` of those that enable it. It covers only the
    /// first `indexed` groups, and is extended on demand.
    by_lhs: HashMap<Lhs, SmallVec<[u32; 2]>>,
    indexed: usize,
}

impl Position {
    /// The groups that enable a left side in `mask`, in order, each with those left sides.
    fn meeting(
        &mut self,
        mask: Mask,
        subsets: &mut impl Successors,
    ) -> Result<SmallVec<[(Group, Mask); 4]>, LimitError> {
        let places = self.places(mask, subsets);
        let tried = places.as_ref().map_or(self.groups.len(), SmallVec::len);
        let meeting = (0..tried).filter_map(|at| {
            let (group, own) =
                self.groups[places.as_ref().map_or(at, |places| places[at] as usize)];
            Some((group, subsets.meet(mask, own))).filter(|&(_, both)| both != Mask::EMPTY)
        });
        let meeting = meeting.collect();
        subsets.spend(3 + 3 * tried).map(|()| meeting)
    }

    /// The positions of the groups that enable a left side in `mask`; `None` if it is faster to try
    /// every group.
    fn places(&mut self, mask: Mask, subsets: &mut impl Successors) -> Option<SmallVec<[u32; 4]>> {
        /// Up to this many groups are simply all tried.
        const FEW: usize = 8;
        let len = self.groups.len();
        if len <= FEW || subsets.left_sides(mask).nth(len).is_some() {
            return None;
        }
        for (place, &(_, own)) in self.groups.iter().enumerate().skip(self.indexed) {
            let index = |lhs| self.by_lhs.entry(lhs).or_default().push(place as u32);
            let count = subsets.left_sides(own).map(index).count();
            subsets.work().charge(8 * count);
        }
        self.indexed = len;
        let lists = subsets.left_sides(mask).filter_map(|lhs| self.by_lhs.get(&lhs));
        let mut places: SmallVec<_> = lists.flatten().copied().take(2 * len).collect();
        subsets.work().charge(2 * places.len());
        (places.len() < 2 * len).then(|| {
            places.sort_unstable();
            places.dedup();
            places
        })
    }
}

/// A deterministic automaton with no sink, whose states are classes of state sets.
#[derive(Default)]
pub(crate) struct Saturation {
    /// The first set that was found in each class. Some tree reaches exactly that set.
    pub(crate) representatives: IdVec<StateId, SetId>,
    classes: HashMap<SetId, StateId>,
    groups: IdVec<Group, SmallVec<[StateId; 2]>>,
    /// The symbol and target of each product rule, and its groups.
    heads: Vec<(SymbolId, StateId)>,
    arguments: Lists<usize, Group>,
}

impl Saturation {
    /// Two sets are in one class when `key` gives them the same value.
    pub(crate) fn new<S: Successors>(
        input: &Automaton,
        subsets: &mut S,
        limits: &Limits,
        mut key: impl FnMut(&mut S, SetId) -> SetId,
    ) -> Result<Self, LimitError> {
        let mut all = Self::default();
        let mut add = |all: &mut Self, subsets: &mut S, symbol, groups: &[Group], mask| {
            let set = subsets.targets(mask);
            let class = all
                .classes
                .entry(key(subsets, set))
                .or_insert_with(|| all.representatives.push_and_get_key(set));
            all.heads.push((symbol, *class));
            all.arguments.push(groups.iter().copied());
            limits.check(Limit::States, all.representatives.len())?;
            limits.check(Limit::Rules, all.heads.len())?;
            subsets.spend(rule_cost(groups.len()))
        };
        for (symbol, _) in input.alphabet().iter().filter(|(_, symbol)| symbol.is_constant()) {
            if subsets.all(symbol) != Mask::EMPTY {
                let mask = subsets.all(symbol);
                add(&mut all, subsets, symbol, &[], mask)?;
            }
        }
        // Each symbol's positions, and how many of them have a group.
        let mut symbols =
            IdVec::<SymbolId, (Vec<Position>, usize)>::from(vec![
                Default::default();
                input.alphabet().len()
            ]);
        let mut known: HashMap<(usize, Mask), Group> = HashMap::new();
        let (mut next, mut stack) = (0, Vec::new());
        while let Some(&set) = all.representatives.raw.get(next) {
            for (symbol, position, mask) in subsets.enabled(set) {
                let fresh = Group::new(all.groups.len());
                let group = *known
                    .entry((position, mask))
                    .or_insert_with(|| all.groups.push_and_get_key(SmallVec::new()));
                all.groups[group].push(StateId::new(next));
                subsets.spend(10)?;
                if group != fresh {
                    continue;
                }
                // Each tuple is visited once: when the last of its groups is made.
                let ((positions, filled), Rank(rank)) =
                    (&mut symbols[symbol], input.alphabet()[symbol].rank());
                positions.resize(rank, Position::default());
                *filled += usize::from(positions[position].groups.is_empty());
                positions[position].groups.push((group, mask));
                let mut options = |at: usize, before, subsets: &mut S| {
                    let own = || Ok(smallvec::smallvec![(group, before)]);
                    if at == position { own() } else { positions[at].meeting(before, subsets) }
                };
                // Groups tend to be made from left to right, so the next position often has none
                // that fits. Checking that first avoids time quadratic in the rank.
                let is_early = position > 1 && position + 1 < rank;
                if *filled < rank || (is_early && options(position + 1, mask, subsets)?.is_empty())
                {
                    continue;
                }
                let mut chosen = SmallVec::<[Group; 4]>::new();
                stack.push(options(0, mask, subsets)?.into_iter());
                while let Some(remaining) = stack.last_mut() {
                    let Some((option, mask)) = remaining.next() else {
                        stack.pop();
                        continue;
                    };
                    chosen.truncate(stack.len() - 1);
                    chosen.push(option);
                    if chosen.len() == rank {
                        add(&mut all, subsets, symbol, &chosen, mask)?;
                    } else {
                        stack.push(options(chosen.len(), mask, subsets)?.into_iter());
                    }
                }
            }
            next += 1;
        }
        Ok(all)
    }

    /// The class with this key.
    pub(crate) fn class(&self, key: SetId) -> Option<StateId> {
        self.classes.get(&key).copied()
    }

    /// The automaton with each product rule written out.
    pub(crate) fn to_automaton(
        &self,
        input: &Automaton,
        subsets: &mut impl Successors,
        limits: &Limits,
    ) -> Result<Automaton, LimitError> {
        let members = |group: &Group| &self.groups[*group];
        let (mut rules, mut cost) = (0usize, 0usize);
        for (_, groups) in self.arguments.iter() {
            let count = groups
                .iter()
                .fold(1usize, |count, group| count.saturating_mul(members(group).len()));
            rules = rules.saturating_add(count);
            cost = cost.saturating_add(count.saturating_mul(rule_cost(groups.len())));
        }
        limits.at_most(Limit::Rules, u32::MAX.into()).check(Limit::Rules, rules)?;
        subsets.spend(0)?;
        subsets.work().require(cost)?;
        let finals = subsets.set_of(input.final_states());
        let mut automaton = Automaton::over(input.alphabet().clone());
        for &set in self.representatives.iter() {
            automaton.add_numbered_state(subsets.meets(set, finals));
        }
        for (&(symbol, target), (_, groups)) in self.heads.iter().zip(self.arguments.iter()) {
            let mut choice = SmallVec::<[usize; 4]>::from_elem(0, groups.len());
            loop {
                subsets.work().spend(rule_cost(groups.len()))?;
                automaton.add_rule(
                    symbol,
                    groups.iter().zip(&choice).map(|(g, &at)| members(g)[at]),
                    target,
                );
                let Some(position) =
                    (0..groups.len()).rfind(|&i| choice[i] + 1 < members(&groups[i]).len())
                else {
                    break;
                };
                choice[position] += 1;
                choice[position + 1..].fill(0);
            }
        }
        Ok(automaton)
    }
}
