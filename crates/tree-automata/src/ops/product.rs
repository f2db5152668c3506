//! The product of two automata over one alphabet, built from the leaves or from the final states.
//!
//! Each direction builds only the pairs that it reaches. Bottom-up, those are few if the automata
//! are nearly deterministic. Top-down, they are few if the automata are nearly deterministic when
//! read from the root.

use hashbrown::HashMap;
use smallvec::SmallVec;
use tree_core::internal::{IdVec, Lists, Work, equal_range};
use tree_core::{Limit, LimitError, Limits, SymbolId};

use crate::automaton::RuleId;
use crate::{Automaton, StateId};

/// The work charged for a pair: its name, and its places in the tables.
const PAIR_COST: usize = 100;

/// The part of a product automaton that has been reached.
pub(super) struct Product<'a> {
    /// A pair is final if both its states are.
    pub(super) result: Automaton,
    pub(super) pairs: IdVec<StateId, [StateId; 2]>,
    ids: HashMap<[u32; 2], StateId>,
    operands: [&'a Automaton; 2],
    limits: &'a Limits,
    work: &'a mut Work,
}

fn key(pair: [StateId; 2]) -> [u32; 2] {
    pair.map(|state| state.index() as u32)
}

impl<'a> Product<'a> {
    fn new(operands: [&'a Automaton; 2], limits: &'a Limits, work: &'a mut Work) -> Self {
        work.charge(4 * (operands[0].input_size() + operands[1].input_size()));
        let result = Automaton::over(operands[1].alphabet.clone());
        Self { result, pairs: IdVec::new(), ids: HashMap::new(), operands, limits, work }
    }

    /// The state of a pair, which is added if it is new.
    fn state(&mut self, pair @ [p, q]: [StateId; 2]) -> Result<StateId, LimitError> {
        let state = *self.ids.entry(key(pair)).or_insert_with(|| {
            self.work.charge(PAIR_COST);
            self.pairs.push(pair);
            self.result
                .add_numbered_state(self.operands[0].is_final(p) && self.operands[1].is_final(q))
        });
        self.limits.check(Limit::States, self.pairs.len())?;
        self.work.spend(3).map(|()| state)
    }

    /// The pairs that some tree reaches.
    pub(super) fn bottom_up(
        operands: [&'a Automaton; 2],
        limits: &'a Limits,
        work: &'a mut Work,
    ) -> Result<Self, LimitError> {
        let mut product = Self::new(operands, limits, work);
        let mut indexes = operands.map(Index::new);
        let by_symbol = operands[1].rules_by_symbol();
        for rule in operands[0].heads.keys().filter(|&rule| operands[0].children[rule].is_empty()) {
            let others = &by_symbol[operands[0].heads[rule].0];
            others.iter().try_for_each(|&other| product.combine([rule, other], None))?;
        }
        let mut next = StateId::new(0);
        while let Some(&pair) = product.pairs.get(next) {
            indexes[0].add_partner(pair[0], pair[1]);
            indexes[1].add_partner(pair[1], pair[0]);
            // Iterate over the operand with fewer occurrences, and look the other one up.
            let occurrences = [0, 1].map(|operand| &indexes[operand].occurrences[pair[operand]]);
            let fewer = usize::from(occurrences[1].len() < occurrences[0].len());
            for group in occurrences[fewer].chunk_by(|a, b| a.slot == b.slot) {
                product.work.spend(10)?;
                let slot = group[0].slot;
                let groups = [0, 1].map(|operand| indexes[operand].at(pair[operand], slot));
                let operand = usize::from(groups[1].len() <= groups[0].len());
                let (own, other) = (&indexes[operand], &indexes[1 - operand]);
                for &Occurrence { rule, .. } in groups[operand] {
                    for matched in own
                        .matches(rule, other, groups[1 - operand], product.work)
                        .iter()
                        .copied()
                        .flatten()
                    {
                        let mut rules = [matched.rule; 2];
                        rules[operand] = rule;
                        product.combine(rules, Some((next, slot.1 as usize)))?;
                    }
                }
            }
            next = StateId::new(next.index() + 1);
        }
        Ok(product)
    }

    /// Adds the product of two rules if all its children are reached, and `newest` is the child
    /// that was reached last, with its first position. That condition adds each product rule only
    /// once.
    fn combine(
        &mut self,
        rules: [RuleId; 2],
        newest: Option<(StateId, usize)>,
    ) -> Result<(), LimitError> {
        let [left, right] = [0, 1].map(|operand| self.operands[operand].rule(rules[operand]));
        let mut children = SmallVec::<[StateId; 4]>::new();
        for (at, (&p, &q)) in left.children.iter().zip(right.children).enumerate() {
            self.work.spend(3)?;
            let fits = |&&child: &&StateId| {
                newest.is_some_and(|(newest, position)| match at.cmp(&position) {
                    std::cmp::Ordering::Less => child < newest,
                    std::cmp::Ordering::Equal => child == newest,
                    std::cmp::Ordering::Greater => child <= newest,
                })
            };
            let Some(&child) = self.ids.get(&key([p, q])).filter(fits) else { return Ok(()) };
            children.push(child);
        }
        let target = self.state([left.target, right.target])?;
        self.result.add_rule_within(left.symbol, &children, target, self.limits, self.work)
    }

    /// The pairs that lie below a final pair. For each pair and each rule of its left state,
    /// `visit` gets the pair and the number of product rules that were added for that rule.
    pub(super) fn top_down(
        operands @ [left, right]: [&'a Automaton; 2],
        limits: &'a Limits,
        work: &'a mut Work,
        mut visit: impl FnMut(StateId, usize),
    ) -> Result<Self, LimitError> {
        let mut product = Self::new(operands, limits, work);
        let finals: Vec<_> = right.final_states().collect();
        for p in left.final_states() {
            finals.iter().try_for_each(|&q| product.state([p, q]).map(drop))?;
        }
        let (own, others) = (left.rules_by_target(), right.rules_by_target_and_symbol());
        let mut target = StateId::new(0);
        while let Some(&[p, q]) = product.pairs.get(target) {
            for rule in own[p].iter().map(|&id| left.rule(id)) {
                let matches = equal_range(&others[q], |&id| right.heads[id].0, rule.symbol);
                product.work.spend(24)?;
                for &other in matches {
                    let pairs = rule.children.iter().zip(&right.children[other]);
                    let children: SmallVec<[_; 4]> =
                        pairs.map(|(&p, &q)| product.state([p, q])).collect::<Result<_, _>>()?;
                    product.result.add_rule_within(
                        rule.symbol,
                        &children,
                        target,
                        limits,
                        product.work,
                    )?;
                }
                visit(target, matches.len());
            }
            target = StateId::new(target.index() + 1);
        }
        Ok(product)
    }
}

/// A symbol and one of its positions.
type Slot = (SymbolId, u32);

/// A rule that has a given state in a slot.
#[derive(Clone, Copy)]
struct Occurrence {
    slot: Slot,
    rule: RuleId,
}

/// One operand, indexed for the bottom-up product.
struct Index<'a> {
    automaton: &'a Automaton,
    /// Where each state is a child, in the order of the slots.
    occurrences: Lists<StateId, Occurrence>,
    /// The states of the other operand that each state has been paired with.
    partners: IdVec<StateId, SmallVec<[StateId; 2]>>,
    /// How many children of each rule have no partner yet.
    missing: IdVec<RuleId, u32>,
}

impl<'a> Index<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let by_symbol = automaton.rules_by_symbol();
        let all = by_symbol.iter().flat_map(|(symbol, rules)| {
            (0..automaton.alphabet[symbol].rank().0).flat_map(move |position| {
                let slot = (symbol, position as u32);
                rules.iter().map(move |&rule| {
                    (automaton.children[rule][position], Occurrence { slot, rule })
                })
            })
        });
        Self {
            automaton,
            occurrences: Lists::group(automaton.state_count(), all),
            partners: vec![SmallVec::new(); automaton.state_count()].into(),
            missing: automaton.rules().map(|rule| rule.children.len() as u32).collect(),
        }
    }

    fn add_partner(&mut self, state: StateId, partner: StateId) {
        if self.partners[state].is_empty() {
            for own in &self.occurrences[state] {
                self.missing[own.rule] -= 1;
            }
        }
        self.partners[state].push(partner);
    }

    fn at(&self, state: StateId, slot: Slot) -> &[Occurrence] {
        equal_range(&self.occurrences[state], |own| own.slot, slot)
    }

    /// Lists of rules of `other` that include every one of `candidates` that can be paired with
    /// `rule` now. If the candidates are many, a shorter list is looked up through the partners of
    /// one child. Without that, two automata with many leaves take quadratic time.
    fn matches<'b>(
        &self,
        rule: RuleId,
        other: &'b Index<'_>,
        candidates: &'b [Occurrence],
        work: &mut Work,
    ) -> SmallVec<[&'b [Occurrence]; 2]> {
        /// Up to this many candidates are simply all tried.
        const FEW: usize = 4;
        work.charge(2);
        if self.missing[rule] > 0 {
            return SmallVec::new();
        }
        let (mut best, mut fewest) = (smallvec::smallvec![candidates], candidates.len());
        let rule = self.automaton.rule(rule);
        for (position, partners) in (0..).zip(rule.children.iter().map(|&c| &self.partners[c])) {
            if fewest <= FEW {
                break;
            }
            if 2 * partners.len() < fewest {
                work.charge(4 * partners.len());
                let lists: SmallVec<_> =
                    partners.iter().map(|&q| other.at(q, (rule.symbol, position))).collect();
                let count = lists.iter().map(|list: &&[_]| list.len()).sum();
                if count < fewest {
                    (best, fewest) = (lists, count);
                }
            }
        }
        best
    }
}
