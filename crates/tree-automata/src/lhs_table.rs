//! An automaton's rules, grouped by left side.

use tree_core::SymbolId;
use tree_core::internal::{IdTable, IdVec, Lists};

use crate::automaton::RuleId;
use crate::{Automaton, StateId};

tree_core::define_id! {
    /// A distinct left side `f(p1, …, pn)`.
    pub(crate) struct Lhs;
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
pub(crate) struct LhsTable {
    symbols: IdVec<Lhs, SymbolId>,
    children: Lists<Lhs, StateId>,
    /// The targets as plain numbers, which take half the memory of ids.
    targets: Lists<Lhs, u32>,
    by_rule: IdVec<RuleId, Lhs>,
    states: usize,
}

impl LhsTable {
    pub(crate) fn new(automaton: &Automaton) -> Self {
        let (mut symbols, mut children) = (IdVec::<Lhs, _>::new(), Lists::<Lhs, _>::default());
        let mut known = IdTable::<Lhs>::with_capacity(automaton.rules().len());
        let mut by_rule = IdVec::with_capacity(automaton.rules().len());
        for rule in automaton.rules() {
            let digest = known.digest(hash(rule.symbol, rule.children));
            let is_it = |lhs| symbols[lhs] == rule.symbol && children[lhs] == *rule.children;
            let earlier = known.find_or_add(digest, is_it, Lhs::new(symbols.len()));
            by_rule.push(earlier.unwrap_or_else(|| {
                symbols.push(rule.symbol);
                children.push(rule.children.iter().copied())
            }));
        }
        drop(known);
        let targets = automaton.heads.iter().map(|(_, target)| target.index() as u32);
        let targets = Lists::group(symbols.len(), by_rule.iter().copied().zip(targets));
        Self { symbols, children, targets, by_rule, states: automaton.state_count() }
    }

    pub(crate) fn left_sides(&self) -> impl ExactSizeIterator<Item = Lhs> + Clone + use<> {
        Lhs::range(self.symbols.len())
    }

    pub(crate) fn lhs_of(&self, rule: RuleId) -> Lhs {
        self.by_rule[rule]
    }

    #[inline]
    pub(crate) fn symbol(&self, lhs: Lhs) -> SymbolId {
        self.symbols[lhs]
    }

    #[inline]
    pub(crate) fn children(&self, lhs: Lhs) -> &[StateId] {
        &self.children[lhs]
    }

    #[inline]
    pub(crate) fn targets(&self, lhs: Lhs) -> impl ExactSizeIterator<Item = StateId> + Clone {
        self.targets[lhs].iter().map(|&target| StateId::new(target as usize))
    }

    #[inline]
    pub(crate) fn target_numbers(&self, lhs: Lhs) -> &[u32] {
        &self.targets[lhs]
    }

    pub(crate) fn state_count(&self) -> usize {
        self.states
    }

    /// For each state the left sides that have it as a child, each once; and for each left side the
    /// number of its distinct children.
    pub(crate) fn users(&self) -> (Lists<StateId, Lhs>, IdVec<Lhs, u32>) {
        let mut last_user = IdVec::from(vec![None; self.states]);
        let mut distinct = IdVec::from(vec![0; self.symbols.len()]);
        let mut uses = Vec::with_capacity(self.children.items().len());
        for (lhs, children) in self.children.iter() {
            for &child in children {
                if last_user[child].replace(lhs) != Some(lhs) {
                    distinct[lhs] += 1;
                    uses.push((child, lhs));
                }
            }
        }
        (Lists::group(self.states, uses.iter().copied()), distinct)
    }
}
