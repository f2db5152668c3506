//! The minimal automaton of a nondeterministic one, by refining a hypothesis.
//!
//! A context is stored as the set of input states from which it accepts. Two sets of states are in
//! one class if they intersect the same contexts, and closing the classes under the symbols gives a
//! deterministic hypothesis. Two inclusion checks compare it with the input. A counterexample has a
//! node where replacing a child by its class's representative changes the outcome, and that gives a
//! context which splits the class. Since only contexts split classes, a correct hypothesis is
//! minimal.

use hashbrown::{HashMap, HashSet};
use tree_core::internal::IdVec;
use tree_core::{LimitError, Limits, SymbolId};

use crate::lhs_table::LhsTable;
use crate::ops::engine::{BitSets, Pair, Pairs, Saturation, Scratch, SetId, Subsets, UpwardSearch};
use crate::{Automaton, StateId};

/// How many counterexamples one check collects. More of them make the rounds fewer but longer.
const DIFFERENCES_PER_ROUND: usize = 200;

/// The minimal automaton of a trimmed one.
pub(super) fn minimal(
    input: &Automaton,
    table: &LhsTable,
    subsets: &mut Subsets<'_>,
    limits: &Limits,
) -> Result<Automaton, LimitError> {
    let upwards = UpwardSearch::new(input, table, input);
    // In a trimmed automaton the set of all states is a union of contexts. Such a union separates
    // classes just as validly as a single context.
    let mut contexts = vec![subsets.set_of(input.final_states()), subsets.set_of(input.states())];
    loop {
        let before = subsets.work.spent();
        let mut signatures = Signatures::new(subsets, &contexts);
        let classes =
            Saturation::new(input, subsets, limits, |s, set| signatures.of(&s.sets, set))?;
        let hypothesis = classes.to_automaton(input, subsets, limits)?;
        let own_table = LhsTable::new(&hypothesis);
        let expected: IdVec<StateId, SetId> =
            classes.representatives.iter().map(|&set| signatures.of(&subsets.sets, set)).collect();

        // Look for a tree that some context accepts, although the context rejects its class.
        let rejects = |sets: &BitSets, state, set| {
            let class = sets.members::<StateId>(set).next();
            class.is_none_or(|class| {
                !signatures.sets.is_subset(signatures.by_state[state], expected[class])
            })
        };
        let mut differences =
            Subsets::with_budget(&hypothesis, &own_table, &mut subsets.work, |own| {
                upwards.run(own, DIFFERENCES_PER_ROUND, rejects)
            })?;
        if differences.rejected.is_empty() {
            // Look for a tree that some context rejects, although the context accepts its class.
            let downwards = UpwardSearch::new(&hypothesis, &own_table, input);
            let rejects = |sets: &BitSets, class, set| signatures.of(sets, set) != expected[class];
            differences = downwards.run(subsets, DIFFERENCES_PER_ROUND, rejects)?;
        }
        if differences.rejected.is_empty() {
            return Ok(hypothesis);
        }
        let mut analysis = Analysis { subsets, signatures, classes, contexts: &contexts };
        let found = analysis.contexts_from(&differences)?;
        let work = analysis.signatures.work + input.input_size();
        subsets.spend(work)?;
        // The hypothesis only grows, so the next round takes at least the work of this one.
        subsets.work.require((subsets.work.spent() - before) as usize)?;
        contexts.extend(found);
    }
}

/// The *signature* of a set of states is the set of the numbers of the contexts that it intersects.
struct Signatures {
    sets: BitSets,
    by_state: IdVec<StateId, SetId>,
    by_set: HashMap<SetId, SetId>,
    scratch: Scratch,
    work: usize,
}

impl Signatures {
    fn new(subsets: &mut Subsets<'_>, contexts: &[SetId]) -> Self {
        let mut met =
            IdVec::<StateId, Vec<usize>>::from(vec![Vec::new(); subsets.table.state_count()]);
        for (number, &context) in contexts.iter().enumerate() {
            subsets.sets.members(context).for_each(|state: StateId| met[state].push(number));
        }
        let (mut sets, mut scratch) = (BitSets::default(), Scratch::new(contexts.len()));
        let work = met.iter().map(|numbers| 10 + 2 * numbers.len()).sum();
        let signature = |numbers: &Vec<usize>| {
            for &number in numbers.iter() {
                scratch.insert(number);
            }
            sets.insert(scratch.drain())
        };
        Self {
            by_state: met.iter().map(signature).collect(),
            sets,
            by_set: HashMap::new(),
            scratch,
            work,
        }
    }

    fn of(&mut self, state_sets: &BitSets, set: SetId) -> SetId {
        *self.by_set.entry(set).or_insert_with(|| {
            for state in state_sets.members::<StateId>(set) {
                let words = &self.sets[self.by_state[state]];
                self.work += 1 + words.len();
                for &word in words.iter() {
                    self.scratch.add(word);
                }
            }
            self.sets.insert(self.scratch.drain())
        })
    }
}

/// Finds the contexts that a hypothesis lacks.
struct Analysis<'a, 'b> {
    subsets: &'a mut Subsets<'b>,
    signatures: Signatures,
    classes: Saturation,
    contexts: &'a [SetId],
}

impl Analysis<'_, '_> {
    fn signature(&mut self, set: SetId) -> SetId {
        self.signatures.of(&self.subsets.sets, set)
    }

    /// A new context for each lowest node of a counterexample at which the hypothesis has the wrong
    /// class.
    fn contexts_from(&mut self, pairs: &Pairs) -> Result<Vec<SetId>, LimitError> {
        let mut is_needed = IdVec::from(vec![false; pairs.symbols.len()]);
        for &pair in pairs.rejected.iter() {
            is_needed[pair] = true;
        }
        for pair in is_needed.keys().rev() {
            if is_needed[pair] {
                for &child in &pairs.children[pair] {
                    is_needed[child] = true;
                }
            }
        }
        // For each node that has the right class: its actual set, and the class's representative.
        let mut agreed = IdVec::<Pair, Option<(SetId, SetId)>>::from(vec![None; is_needed.len()]);
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        for pair in is_needed.keys().filter(|&pair| is_needed[pair]) {
            let children = pairs.children[pair].iter().map(|&child| agreed[child]);
            let Some((sets, representatives)) = children.collect::<Option<(Vec<_>, Vec<_>)>>()
            else {
                continue;
            };
            self.subsets.spend(20 + 10 * sets.len())?;
            let symbol = pairs.symbols[pair];
            let actual = self.subsets.successor(symbol, sets.iter().copied());
            let assumed = self.subsets.successor(symbol, representatives.iter().copied());
            let signature = self.signature(assumed);
            if self.signature(actual) == signature {
                let class = self.classes.class(signature);
                agreed[pair] =
                    Some((actual, class.map_or(SetId::EMPTY, |c| self.classes.representatives[c])));
            } else {
                let context = self.separate(symbol, sets, &representatives)?;
                if seen.insert(context) {
                    found.push(context);
                }
            }
        }
        Ok(found)
    }

    /// Swaps each child for its representative in turn, until the successor changes its class.
    /// Returns a context that separates that child from its representative.
    fn separate(
        &mut self,
        symbol: SymbolId,
        mut children: Vec<SetId>,
        representatives: &[SetId],
    ) -> Result<SetId, LimitError> {
        let before = self.subsets.successor(symbol, children.iter().copied());
        for (position, &representative) in representatives.iter().enumerate() {
            self.subsets.spend(4 * children.len())?;
            children[position] = representative;
            let after = self.subsets.successor(symbol, children.iter().copied());
            let (one, other) = (self.signature(before), self.signature(after));
            let sets = &self.signatures.sets;
            let only_in = |a, b| sets.members::<usize>(a).find(|&number| !sets.contains(b, number));
            if let Some(number) = only_in(one, other).or_else(|| only_in(other, one)) {
                return Ok(self.subsets.predecessors(
                    symbol,
                    &children,
                    position,
                    self.contexts[number],
                ));
            }
        }
        unreachable!("the first and the last successor are in different classes")
    }
}
