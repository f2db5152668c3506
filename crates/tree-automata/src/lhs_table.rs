//! An automaton's rules, grouped by left side.

use tree_core::SymbolId;
use tree_core::internal::{IdVec, Lists};

use crate::automaton::RuleId;
use crate::{Automaton, StateId};

tree_core::define_id! {
    /// A distinct left side `f(p1, …, pn)`.
    pub(crate) struct Side;
}

/// A hash of a symbol and some states that costs one multiplication for each.
#[inline]
pub(crate) fn hash<'a>(symbol: SymbolId, states: impl IntoIterator<Item = &'a StateId>) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64, id: usize| (hash.rotate_left(23) ^ id as u64).wrapping_mul(GOLDEN_RATIO);
    let hash = states.into_iter().fold(mix(0, symbol.index()), |hash, q| mix(hash, q.index()));
    hash ^ hash >> 32
}

/// The distinct left sides, each with all its targets.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    symbols: IdVec<Side, SymbolId>,
    children: Lists<Side, StateId>,
    /// The number of each target, which takes half the room of its id.
    targets: Lists<Side, u32>,
    by_rule: IdVec<RuleId, Side>,
    states: usize,
}

impl Table {
    pub(crate) fn new(automaton: &Automaton) -> Self {
        let (mut symbols, mut children) = (IdVec::<Side, _>::new(), Lists::<Side, _>::default());
        // Open addressing that never grows, which takes half the time of a general table. A place
        // holds a side's number and 1, or 0 if it is free.
        let mut places = vec![0u32; (automaton.rules().len() * 4 / 3 + 1).next_power_of_two()];
        let (last, mut hashes) = (places.len() - 1, Vec::new());
        let mut by_rule = IdVec::with_capacity(automaton.rules().len());
        for rule in automaton.rules() {
            let key = hash(rule.symbol, rule.children) as u32;
            let mut at = key as usize & last;
            by_rule.push(loop {
                let Some(side) = places[at].checked_sub(1).map(Side) else {
                    symbols.push(rule.symbol);
                    hashes.push(key);
                    places[at] = hashes.len() as u32;
                    break children.push(rule.children.iter().copied());
                };
                if hashes[side.index()] == key
                    && symbols[side] == rule.symbol
                    && children[side] == *rule.children
                {
                    break side;
                }
                at = (at + 1) & last;
            });
        }
        drop((places, hashes));
        let targets = automaton.heads.iter().map(|(_, target)| target.index() as u32);
        let targets = Lists::group(symbols.len(), by_rule.iter().copied().zip(targets));
        Self { symbols, children, targets, by_rule, states: automaton.state_count() }
    }

    pub(crate) fn sides(&self) -> impl ExactSizeIterator<Item = Side> + Clone + use<> {
        Side::range(self.symbols.len())
    }

    pub(crate) fn side_of(&self, rule: RuleId) -> Side {
        self.by_rule[rule]
    }

    #[inline]
    pub(crate) fn symbol(&self, side: Side) -> SymbolId {
        self.symbols[side]
    }

    #[inline]
    pub(crate) fn children(&self, side: Side) -> &[StateId] {
        &self.children[side]
    }

    #[inline]
    pub(crate) fn targets(&self, side: Side) -> impl ExactSizeIterator<Item = StateId> + Clone {
        self.targets[side].iter().map(|&target| StateId::new(target as usize))
    }

    #[inline]
    pub(crate) fn target_numbers(&self, side: Side) -> &[u32] {
        &self.targets[side]
    }

    pub(crate) fn state_count(&self) -> usize {
        self.states
    }

    /// For each state the sides that have it as a child, each once; and for each side the number
    /// of its distinct children.
    pub(crate) fn users(&self) -> (Lists<StateId, Side>, IdVec<Side, u32>) {
        let mut last_user = IdVec::from(vec![None; self.states]);
        let mut distinct = IdVec::from(vec![0; self.symbols.len()]);
        let mut uses = Vec::with_capacity(self.children.items().len());
        for (side, children) in self.children.iter() {
            for &child in children {
                if last_user[child].replace(side) != Some(side) {
                    distinct[side] += 1;
                    uses.push((child, side));
                }
            }
        }
        (Lists::group(self.states, uses.iter().copied()), distinct)
    }
}
