//! The trees of one automaton that a deterministic one rejects. The complement is a special case.
//!
//! This is the product with the deterministic automaton and its sink, and the final states swapped.
//! Listing every tuple that leads to the sink would be exponential in the rank. So the children are
//! read one by one. Once no rule matches those read so far, the remaining children are a state that
//! accepts any tree.
//!
//! A *class* is a state of the deterministic automaton. At each child, the classes for which no
//! rule matches form ranges, the *gaps*. If many gaps are wide, a rule for each class in them is
//! quadratic. They are then covered by states for aligned *blocks* of 4, 16, 64, … classes, each
//! with a copy of its classes' rules, which takes O(m log n) rules in all.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use tree_core::internal::{IdVec, Lists, Named, Work, record_method};
use tree_core::{Limit, LimitError, Limits, Operation, SymbolId};

use super::product::Product;
use crate::automaton::rule_cost;
use crate::{Automaton, StateId};

/// The number of smaller blocks in a block. A larger number copies fewer rules, but a gap then
/// needs more blocks.
const FAN_OUT: usize = 4;
/// Blocks are harder to read, so they are used only if they halve the rules and save this many.
const LEAST_SAVING: usize = 10_000;

impl Automaton {
    /// A trimmed automaton for the trees over the [alphabet](Self::alphabet) that are not accepted.
    /// [`with_symbols`](Self::with_symbols) widens the alphabet first.
    ///
    /// It is made from the minimal automaton, but is not deterministic: a complete automaton would
    /// be exponential in the rank.
    ///
    /// # Errors
    ///
    /// If the states or rules of the minimal automaton or of the result, or the work, pass
    /// `limits`.
    pub fn complement(&self, limits: &Limits) -> Result<Self, LimitError> {
        Operation::Complement.run(|| {
            let mut work = Work::new(limits);
            let minimal = self.minimal(limits, &mut work)?.canonical();
            let mut everything = Self::over(minimal.alphabet.clone());
            let any = everything.add_numbered_state(true);
            for (id, symbol) in minimal.alphabet.iter() {
                work.spend(rule_cost(symbol.rank().0))?;
                everything.add_rule(id, std::iter::repeat_n(any, symbol.rank().0), any);
            }
            let pairs = minimal.states().map(|class| [any, class]).collect();
            SinkRules::build([&everything, &minimal], minimal.clone(), &pairs, limits, &mut work)
        })
    }

    /// The trees of `self` that `other` rejects. `other` must be deterministic, and its alphabet
    /// must start with that of `self`.
    pub(super) fn without_trees_of(
        &self,
        other: &Self,
        limits: &Limits,
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        let Product { result, pairs, .. } = Product::bottom_up([self, other], limits, work)?;
        SinkRules::build([self, other], result, &pairs, limits, work)
    }
}

/// Rules into the sink that differ in one child, which ranges over some `partners` of `state`.
struct Gap {
    symbol: SymbolId,
    target: StateId,
    position: usize,
    state: StateId,
    partners: Range<usize>,
}

/// The aligned blocks that make up a range, each as its start and its length.
fn cover(Range { mut start, end }: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    std::iter::from_fn(move || {
        let lengths = std::iter::successors(Some(1), |len| Some(len * FAN_OUT));
        let len = lengths.take_while(|len| start % len == 0 && start + len <= end).last()?;
        start += len;
        Some((start - len, len))
    })
}

/// The left sides of one symbol, sorted in the order in which their children are read.
struct Trie<'a> {
    order: Vec<usize>,
    left_sides: Vec<&'a [StateId]>,
}

impl<'a> Trie<'a> {
    /// Orders the children from left to right, or by their number of distinct states if that gives
    /// a smaller trie.
    fn new(left_sides: Vec<&'a [StateId]>) -> Self {
        let written: Vec<_> = (0..left_sides.first().map_or(0, |lhs| lhs.len())).collect();
        let mut by_variety = written.clone();
        by_variety.sort_by_cached_key(|&at| {
            left_sides.iter().map(|lhs| lhs[at]).collect::<HashSet<_>>().len()
        });
        let sorted = |order: Vec<usize>| {
            let mut left_sides = left_sides.clone();
            left_sides.sort_unstable_by(|a, b| {
                order.iter().map(|&at| a[at]).cmp(order.iter().map(|&at| b[at]))
            });
            Self { order, left_sides }
        };
        let other = (by_variety != written).then_some(by_variety);
        [written]
            .into_iter()
            .chain(other)
            .map(sorted)
            .min_by_key(Self::nodes)
            .expect("there is one")
    }

    /// The number of nodes, without those on the path of the first left side.
    fn nodes(&self) -> usize {
        let own =
            |[a, b]: &[&[StateId]; 2]| self.order.iter().skip_while(|&&at| a[at] == b[at]).count();
        self.left_sides.array_windows().map(own).sum()
    }
}

struct SinkRules<'a> {
    result: Automaton,
    /// For each state of the left operand, the classes that its trees reach, in order. Each comes
    /// with the product's state for that pair.
    partners: Lists<StateId, (StateId, StateId)>,
    /// For each state of the left operand, the state for its trees that reach no class.
    sinks: IdVec<StateId, StateId>,
    /// For each state of the left operand, the state for all its trees.
    anys: IdVec<StateId, StateId>,
    /// The gaps, and the children of each.
    gaps: Vec<Gap>,
    gap_children: Lists<usize, StateId>,
    limits: &'a Limits,
    work: &'a mut Work,
}

impl<'a> SinkRules<'a> {
    /// Adds the rules into the sink to `result`, the product of the operands, whose states are
    /// `pairs`.
    fn build(
        [left, right]: [&Automaton; 2],
        mut result: Automaton,
        pairs: &IdVec<StateId, [StateId; 2]>,
        limits: &'a Limits,
        work: &'a mut Work,
    ) -> Result<Automaton, LimitError> {
        result.finals =
            pairs.iter().map(|&[p, class]| left.is_final(p) && !right.is_final(class)).collect();
        let mut sorted: Vec<_> =
            pairs.iter_enumerated().map(|(pair, &[p, class])| (p, (class, pair))).collect();
        sorted.sort_unstable();
        let mut outside = Self {
            partners: Lists::group(left.state_count(), sorted.iter().copied()),
            sinks: left.states().map(|p| result.add_numbered_state(left.is_final(p))).collect(),
            anys: left.states().map(|_| result.add_numbered_state(false)).collect(),
            result,
            gaps: Vec::new(),
            gap_children: Lists::default(),
            limits,
            work,
        };
        let theirs = right.rules_by_symbol();
        for (symbol, rules) in left.rules_by_symbol().iter().filter(|(_, rules)| !rules.is_empty())
        {
            let trie =
                Trie::new(theirs[symbol].iter().map(|&rule| &right.children[rule]).collect());
            rules.iter().try_for_each(|&rule| outside.walk(left.rule(rule), &trie))?;
        }
        outside.fill_gaps(pairs)?;
        let result = outside.result.into_trimmed();
        limits.check_total(Limit::States, result.state_count() as u64).map(|()| result)
    }

    fn add(
        &mut self,
        symbol: SymbolId,
        children: &[StateId],
        target: StateId,
    ) -> Result<(), LimitError> {
        self.result.add_rule_within(symbol, children, target, self.limits, self.work)
    }

    /// Matches a rule of the left operand against the trie of its symbol, and records the gaps.
    fn walk(&mut self, rule: crate::Rule<'_>, trie: &Trie<'_>) -> Result<(), LimitError> {
        let (symbol, target) = (rule.symbol, self.sinks[rule.target]);
        let open: Vec<_> = rule.children.iter().map(|&child| self.anys[child]).collect();
        self.add(symbol, &open, self.anys[rule.target])?;
        if trie.left_sides.is_empty() {
            return self.add(symbol, &open, target);
        }
        // The left sides that agree on the children read so far, with the pairs of those children.
        let mut nodes = vec![(&trie.left_sides[..], open)];
        for (depth, &position) in trie.order.iter().enumerate() {
            let state = rule.children[position];
            for (mut left_sides, mut children) in std::mem::take(&mut nodes) {
                let partners = &self.partners[state];
                let (mut gap, mut at) = (0, 0);
                loop {
                    // Advance in both sorted lists, to the next partner that a left side has here.
                    while let (Some(lhs), Some(&(class, _))) =
                        (left_sides.first(), partners.get(at))
                        && lhs[position] != class
                    {
                        self.work.spend(8)?;
                        at += partners[at..].partition_point(|&(other, _)| other < lhs[position]);
                        left_sides =
                            &left_sides[left_sides.partition_point(|lhs| lhs[position] < class)..];
                    }
                    let end = if left_sides.is_empty() { partners.len() } else { at };
                    self.work.spend(rule_cost(children.len()))?;
                    if gap < end {
                        self.gaps.push(Gap { symbol, target, position, state, partners: gap..end });
                        self.gap_children.push(children.iter().copied());
                    }
                    let Some(&(class, pair)) = partners.get(end) else { break };
                    let branch;
                    (branch, left_sides) = left_sides
                        .split_at(left_sides.partition_point(|lhs| lhs[position] == class));
                    children[position] = pair;
                    if depth + 1 < trie.order.len() {
                        nodes.push((branch, children.clone()));
                    }
                    (gap, at) = (end + 1, end + 1);
                }
                children[position] = self.sinks[state];
                self.add(symbol, &children, target)?;
            }
        }
        Ok(())
    }

    /// Whether the gaps among each state's partners are to be covered by blocks.
    fn should_use_blocks(&self, pairs: &IdVec<StateId, [StateId; 2]>) -> IdVec<StateId, bool> {
        let mut rules = IdVec::<StateId, _>::from(vec![(0, 0); self.partners.len()]);
        for Gap { state, partners, .. } in &self.gaps {
            rules[*state].0 += partners.len();
            rules[*state].1 += cover(partners.clone()).count();
        }
        for &[state, _] in self.result.rules().filter_map(|rule| pairs.get(rule.target)) {
            rules[state].1 += self.partners[state].len().ilog(FAN_OUT) as usize;
        }
        rules
            .iter()
            .map(|&(listed, covered)| listed >= covered + covered.max(LEAST_SAVING))
            .collect()
    }

    fn fill_gaps(&mut self, pairs: &IdVec<StateId, [StateId; 2]>) -> Result<(), LimitError> {
        let use_blocks = self.should_use_blocks(pairs);
        if use_blocks.contains(&true) {
            record_method("Blocks");
        }
        let mut blocks = HashMap::new();
        // Each pair, with a block that holds it.
        let mut held = Vec::new();
        for (number, gap) in std::mem::take(&mut self.gaps).into_iter().enumerate() {
            let Gap { symbol, target, position, state, partners } = gap;
            let mut children = self.gap_children[number].to_vec();
            let parts: Vec<_> = if use_blocks[state] {
                cover(partners).collect()
            } else {
                partners.map(|start| (start, 1)).collect()
            };
            for (start, len) in parts {
                children[position] = match &self.partners[state][start..start + len] {
                    [(_, pair)] => *pair,
                    members => *blocks.entry((state, start, len)).or_insert_with(|| {
                        let block = self.result.add_numbered_state(false);
                        held.extend(members.iter().map(|&(_, pair)| (pair, block)));
                        block
                    }),
                };
                self.add(symbol, &children, target)?;
            }
        }
        let holders = Lists::group(pairs.len(), held.iter().copied());
        for id in self.result.heads.keys() {
            let (symbol, target) = self.result.heads[id];
            if pairs.get(target).is_some() {
                let children = self.result.children[id].to_vec();
                holders[target].iter().try_for_each(|&block| self.add(symbol, &children, block))?;
            }
        }
        Ok(())
    }
}
