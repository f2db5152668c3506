//! Proves that every deterministic automaton for a language is too large, without building one.
//!
//! The usual cause is that it must remember its last k steps. Take a tree, and two *steps* `u` and
//! `v` that each put one more node on top. For words of a given length over these steps, two sets
//! of states are tracked: those that every word reaches (*surely*), and those that some word
//! reaches (*maybe*). Suppose that at each of k positions, one step surely leads to acceptance in
//! some context and the other cannot. Then any two of the 2ᵏ words are separated by a context, and
//! each needs a state of its own.

use tree_core::internal::record_method;
use tree_core::{Limit, LimitError, Limits, Rank, SymbolId};

use crate::Automaton;
use crate::ops::engine::{SetId, Subsets};

/// How many trees, steps and contexts are tried, smallest first.
const TRIED: usize = 8;
/// The search for a proof gives up after a few milliseconds, or after a sixteenth of the remaining
/// work.
const MOST_WORK: u64 = 2_000_000;
const PART_OF_WORK: u64 = 16;

/// A node with a hole at `position`, whose other children all reach the set `siblings`.
#[derive(Clone, Copy)]
struct Step {
    symbol: SymbolId,
    rank: Rank,
    position: usize,
    siblings: SetId,
}

impl Step {
    fn children(self, set: SetId) -> impl Iterator<Item = SetId> {
        (0..self.rank.0).map(move |at| if at == self.position { set } else { self.siblings })
    }
}

/// Fails if the language of a trimmed automaton provably needs more states than `limits` allow.
pub(super) fn check(
    input: &Automaton,
    subsets: &mut Subsets<'_>,
    limits: &Limits,
) -> Result<(), LimitError> {
    // One of the words may lead to the sink, which is not counted.
    let max = limits.get(Limit::States);
    let places = max.saturating_add(1).ilog2() as usize + 1;
    let end =
        subsets.work.spent().saturating_add(MOST_WORK.min(subsets.work.left() / PART_OF_WORK));
    let mut proof = Proof { subsets, places, end, contexts: Vec::new() };
    if places <= input.state_count() && proof.is_found(input) {
        record_method("LowerBound");
        limits.check(Limit::States, usize::try_from(max).map_or(0, |max| max.saturating_add(1)))?;
    }
    Ok(())
}

struct Proof<'a, 'b> {
    subsets: &'a mut Subsets<'b>,
    /// The length of the words.
    places: usize,
    /// The work at which to give up.
    end: u64,
    /// For each context, the states from which it accepts.
    contexts: Vec<SetId>,
}

/// Adds a set that is new and not empty, unless there are [`TRIED`] already.
fn collect(sets: &mut Vec<SetId>, set: SetId) {
    if sets.len() < TRIED && set != SetId::EMPTY && !sets.contains(&set) {
        sets.push(set);
    }
}

impl Proof<'_, '_> {
    fn is_found(&mut self, input: &Automaton) -> bool {
        let mut trees = Vec::new();
        for rule in input.rules().filter(|rule| rule.children.is_empty()) {
            collect(&mut trees, self.subsets.successor(rule.symbol, []));
        }
        collect(&mut self.contexts, self.subsets.set_of(input.final_states()));
        let mut all_steps = Vec::new();
        let mut next = 0;
        while let Some(&tree) = trees.get(next) {
            let enabled: Vec<_> = self.subsets.enabled(tree).take(TRIED).collect();
            for (symbol, position, _) in enabled {
                let rank = input.alphabet[symbol].rank();
                for siblings in 0..if rank == Rank(1) { 1 } else { trees.len() } {
                    let step = Step { symbol, rank, position, siblings: trees[siblings] };
                    let above = self.apply(step, tree);
                    collect(&mut trees, above);
                    if above != SetId::EMPTY {
                        all_steps.push((tree, step));
                    }
                }
            }
            next += 1;
        }
        if all_steps.array_windows().all(|[a, b]| a.0 != b.0) {
            return false;
        }
        self.find_contexts(input, &trees);
        all_steps.chunk_by(|a, b| a.0 == b.0).any(|steps| {
            let steps = &steps[..steps.len().min(TRIED)];
            let mut pairs =
                (0..steps.len()).flat_map(|i| (0..i).map(move |j| (steps[i], steps[j])));
            pairs.any(|((tree, u), (_, v))| self.remembers(tree, [u, v]))
        })
    }

    /// Adds the contexts that are a few steps deep.
    fn find_contexts(&mut self, input: &Automaton, trees: &[SetId]) {
        let mut next = 0;
        while let Some(&goal) = self.contexts.get(next) {
            let into_goal =
                input.rules().filter(|rule| self.subsets.sets.contains(goal, rule.target));
            for rule in into_goal.take(TRIED).collect::<Vec<_>>() {
                if self.subsets.work.has_reached(self.end) {
                    return;
                }
                for children in trees.iter().map(|&siblings| vec![siblings; rule.children.len()]) {
                    for position in 0..children.len().min(TRIED) {
                        let context =
                            self.subsets.predecessors(rule.symbol, &children, position, goal);
                        collect(&mut self.contexts, context);
                    }
                }
            }
            next += 1;
        }
    }

    fn apply(&mut self, step: Step, set: SetId) -> SetId {
        self.subsets.work.charge(8 * step.rank.0);
        self.subsets.successor(step.symbol, step.children(set))
    }

    /// The bounds `[surely, maybe]` after either of two steps.
    fn advance(&mut self, [surely, maybe]: [SetId; 2], steps: [Step; 2]) -> [SetId; 2] {
        let ([a, b], [c, d]) =
            (steps.map(|s| self.apply(s, surely)), steps.map(|s| self.apply(s, maybe)));
        [self.subsets.sets.intersection(a, b), self.subsets.union(c, d)]
    }

    /// Whether the words over `steps`, put on top of `tree`, can all be told apart.
    fn remembers(&mut self, tree: SetId, steps @ [u, v]: [Step; 2]) -> bool {
        let mut bounds = [tree; 2];
        (0..self.places).rev().all(|later| {
            let [surely, maybe] = bounds;
            bounds = self.advance(bounds, steps);
            [(u, v), (v, u)].into_iter().any(|(one, other)| {
                let split = [self.apply(one, surely), self.apply(other, maybe)];
                self.is_separated(split, steps, later)
            })
        })
    }

    /// Whether, after at least `later` more steps, some context accepts a state of the first bound
    /// and no state of the second.
    fn is_separated(&mut self, mut bounds: [SetId; 2], steps: [Step; 2], later: usize) -> bool {
        for distance in 0.. {
            let ([surely, maybe], sets) = (bounds, &self.subsets.sets);
            let tells =
                |&context: &SetId| sets.meets(surely, context) && !sets.meets(maybe, context);
            if distance >= later && self.contexts.iter().any(tells) {
                return true;
            }
            let is_lost = sets.is_subset(surely, maybe)
                || distance > later + self.subsets.table.state_count();
            if is_lost || self.subsets.spend(20).is_err() || self.subsets.work.has_reached(self.end)
            {
                break;
            }
            bounds = self.advance(bounds, steps);
        }
        false
    }
}
