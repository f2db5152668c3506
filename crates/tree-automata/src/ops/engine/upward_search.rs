//! The upward antichain search.
//!
//! It finds pairs `(p, S)` such that some tree reaches the state `p` of one automaton, and exactly
//! the states `S` of another. A smaller `S` is at least as likely to be rejected in every context,
//! so for each `p` only the minimal sets are kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tree_core::internal::{IdVec, Lists};
use tree_core::{LimitError, SymbolId};

use super::antichain::{Antichains, Entry, Pair};
use super::{BitSets, Mask, SetId, Subsets};
use crate::lhs_table::{Lhs, LhsTable};
use crate::{Automaton, StateId};

/// The pairs of one search, each with a tree that reaches it.
#[derive(Default)]
pub(crate) struct Pairs {
    /// The root of each pair's tree, in the left automaton's alphabet.
    pub(crate) symbols: IdVec<Pair, SymbolId>,
    pub(crate) children: Lists<Pair, Pair>,
    /// The size of each pair's tree. Saturates.
    pub(crate) sizes: IdVec<Pair, u64>,
    /// The pairs that were rejected.
    pub(crate) rejected: Vec<Pair>,
}

/// The left automaton, indexed for any number of searches.
pub(crate) struct UpwardSearch<'a> {
    table: &'a LhsTable,
    /// Each of its symbols in the right automaton.
    symbols: IdVec<SymbolId, Option<SymbolId>>,
    users: Lists<StateId, Lhs>,
    distinct_children: IdVec<Lhs, u32>,
}

/// A choice of pairs for the first children of a left side.
#[derive(Clone, Copy)]
struct Partial {
    mask: Mask,
    /// Whether the pair that is being expanded is among them.
    is_new: bool,
    last: Pair,
    /// The choice of the earlier children, as an index.
    previous: u32,
}

type Children = smallvec::SmallVec<[Pair; 4]>;

struct SearchState<'a, 'b, F> {
    search: &'a UpwardSearch<'a>,
    right: &'a mut Subsets<'b>,
    rejects: F,
    pairs: Pairs,
    antichains: Antichains,
    /// A direct-mapped cache of the pairs that were offered. Most offers are repeats, and skipping
    /// them saves a fifth of the time of inclusion on the ARTMC automata.
    offered: Vec<u64>,
    /// The state and the set of each pair.
    found: IdVec<Pair, (StateId, SetId)>,
    /// The pairs to expand, smallest set first and then smallest tree. Each key packs those two
    /// sizes and the pair.
    queue: BinaryHeap<Reverse<u128>>,
    partials: Vec<Partial>,
}

impl<'a> UpwardSearch<'a> {
    pub(crate) fn new(left: &Automaton, table: &'a LhsTable, right: &Automaton) -> Self {
        let (users, distinct_children) = table.users();
        Self { table, symbols: left.symbols_in(right), users, distinct_children }
    }

    /// Searches until `enough` pairs are rejected or none is left. A rejected pair is not expanded.
    /// `rejects` must be monotone: if it rejects a set with some state, it rejects its subsets too.
    pub(crate) fn run(
        &self,
        right: &mut Subsets<'_>,
        enough: usize,
        rejects: impl FnMut(&BitSets, StateId, SetId) -> bool,
    ) -> Result<Pairs, LimitError> {
        let mut missing = self.distinct_children.clone();
        let mut run = SearchState {
            search: self,
            right,
            rejects,
            pairs: Pairs::default(),
            antichains: Antichains::new(self.table.state_count()),
            offered: vec![0; (8 * self.table.state_count()).clamp(64, 1 << 16).next_power_of_two()],
            found: IdVec::new(),
            queue: BinaryHeap::new(),
            partials: Vec::new(),
        };
        for lhs in self.table.left_sides().filter(|&lhs| missing[lhs] == 0) {
            let mask =
                self.symbols[self.table.symbol(lhs)].map_or(Mask::EMPTY, |f| run.right.all(f));
            run.offer(lhs, mask, |_| Children::new());
        }
        let mut is_reached = IdVec::from(vec![false; self.table.state_count()]);
        while let Some(pair) = run.queue.pop().map(|Reverse(key)| Pair::new(key as u32 as usize)) {
            let (state, set) = run.found[pair];
            run.right.spend(std::mem::take(&mut run.antichains.work) + self.users[state].len())?;
            if !run.antichains.expand(&run.right.sets, state, (set, pair)) {
                continue;
            }
            let is_first = !std::mem::replace(&mut is_reached[state], true);
            for &lhs in &self.users[state] {
                missing[lhs] -= u32::from(is_first);
                if missing[lhs] == 0 && run.pairs.rejected.len() < enough {
                    run.expand(lhs, state, (set, pair))?;
                }
            }
            if run.pairs.rejected.len() >= enough {
                break;
            }
        }
        Ok(run.pairs)
    }
}

impl<F: FnMut(&BitSets, StateId, SetId) -> bool> SearchState<'_, '_, F> {
    /// Applies `left side` to each choice of expanded pairs that includes `new`, a pair of `state`.
    #[inline]
    fn expand(&mut self, lhs: Lhs, state: StateId, new: Entry) -> Result<(), LimitError> {
        let table = self.search.table;
        let (Some(symbol), children @ &[_, _]) =
            (self.search.symbols[table.symbol(lhs)], table.children(lhs))
        else {
            return self.expand_by_layers(lhs, state, new);
        };
        // With two children there are no partial choices to merge.
        for position in (0..2).filter(|&position| children[position] == state) {
            let (own, sibling) = (self.right.mask(new.0, symbol, position), children[1 - position]);
            for at in 0..self.antichains.expanded(sibling).len() {
                let (set, pair) = self.antichains.expanded(sibling)[at];
                let other = self.right.mask(set, symbol, 1 - position);
                let mask = self.right.meet(own, other);
                let pairs = if position == 0 { [new.1, pair] } else { [pair, new.1] };
                self.offer(lhs, mask, |_| Children::from_slice(&pairs));
                self.right.work.spend(8 + std::mem::take(&mut self.antichains.work))?;
            }
        }
        Ok(())
    }

    /// [`expand`](Self::expand) for any rank. The children are chosen one position at a time, and
    /// partial choices with equal masks are merged.
    #[inline(never)]
    fn expand_by_layers(&mut self, lhs: Lhs, state: StateId, new: Entry) -> Result<(), LimitError> {
        /// Up to this many choices are not merged, since that needs a sort.
        const FEW: usize = 4;
        let children = self.search.table.children(lhs);
        let symbol = self.search.symbols[self.search.table.symbol(lhs)];
        let last_chance = children.iter().rposition(|&child| child == state);
        self.partials.clear();
        self.partials.push(Partial { mask: Mask::EMPTY, is_new: false, last: new.1, previous: 0 });
        let mut layer = 0..1;
        for (position, &child) in children.iter().enumerate() {
            let is_forced = Some(position) == last_chance;
            let mut options = self.antichains.expanded(child);
            if is_forced && !self.partials[layer.clone()].iter().any(|partial| partial.is_new) {
                options = std::slice::from_ref(&new);
            }
            self.right.spend(4 + 4 * options.len() * layer.len())?;
            for &(set, last) in options {
                let own = symbol.map_or(Mask::EMPTY, |f| self.right.mask(set, f, position));
                for previous in layer.clone() {
                    let before = self.partials[previous];
                    let is_new = before.is_new || last == new.1;
                    if is_new || !is_forced {
                        let mask =
                            if position == 0 { own } else { self.right.meet(before.mask, own) };
                        self.partials.push(Partial {
                            mask,
                            is_new,
                            last,
                            previous: previous as u32,
                        });
                    }
                }
            }
            layer = layer.end..self.partials.len();
            // After the last position, `offer` drops the repeats.
            if layer.len() > FEW && position + 1 < children.len() {
                let mut merged = self.partials.split_off(layer.start);
                merged.sort_by_key(|partial| (partial.mask, !partial.is_new));
                merged.dedup_by_key(|partial| partial.mask);
                self.partials.append(&mut merged);
                layer.end = self.partials.len();
            }
        }
        for index in layer {
            self.offer(lhs, self.partials[index].mask, |partials| {
                let chain =
                    std::iter::successors(Some(index), |&at| Some(partials[at].previous as usize));
                let mut chosen: Children =
                    chain.take_while(|&at| at != 0).map(|at| partials[at].last).collect();
                chosen.reverse();
                chosen
            });
            self.right.work.spend(std::mem::take(&mut self.antichains.work))?;
        }
        Ok(())
    }

    /// Adds the pairs of the left side's targets, unless smaller sets are known for them.
    #[inline]
    fn offer(&mut self, lhs: Lhs, mask: Mask, children: impl Fn(&[Partial]) -> Children) {
        let set = self.right.targets(mask);
        let targets = self.search.table.targets(lhs);
        self.right.work.charge(2 * targets.len());
        for state in targets {
            let slot =
                (set.index().wrapping_mul(0x9e37_79b9) ^ state.index()) & (self.offered.len() - 1);
            let offer = !((state.index() as u64) << 32 | set.index() as u64);
            if std::mem::replace(&mut self.offered[slot], offer) != offer
                && !self.antichains.covers(&self.right.sets, state, set, None)
            {
                self.admit(lhs, state, set, children(&self.partials));
            }
        }
    }

    fn admit(&mut self, lhs: Lhs, state: StateId, set: SetId, children: Children) {
        let sets = &self.right.sets;
        self.found.push((state, set));
        self.right.work.charge(60 + 4 * children.len());
        let size =
            children.iter().fold(1u64, |size, &child| size.saturating_add(self.pairs.sizes[child]));
        self.pairs.sizes.push(size);
        self.pairs.children.push(children);
        let pair = self.pairs.symbols.push_and_get_key(self.search.table.symbol(lhs));
        if (self.rejects)(sets, state, set) {
            self.pairs.rejected.push(pair);
            return;
        }
        self.antichains.insert(sets, state, (set, pair));
        let sizes = u128::from(sets.count(set)) << 64 | u128::from(size);
        self.queue.push(Reverse(sizes << 32 | pair.index() as u128));
    }
}

impl Automaton {
    /// Each symbol's id in `other`, if it has one there.
    pub(crate) fn symbols_in(&self, other: &Self) -> IdVec<SymbolId, Option<SymbolId>> {
        self.alphabet.iter().map(|(_, f)| other.alphabet.find(f.name(), f.rank())).collect()
    }
}
