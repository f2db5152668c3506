//! Merges the equivalent states of a deterministic automaton, in O(m log n) steps.
//!
//! A rule with one child left open acts on that child as a letter does in a word automaton, so
//! Hopcroft's algorithm applies, in its form for partial transition functions.

use std::ops::Range;

use hashbrown::HashMap;
use tree_core::LimitError;
use tree_core::internal::{IdVec, Lists, Work};

use crate::{Automaton, StateId};

tree_core::define_id! {
    /// A prefix or a suffix of a left side: a symbol with its first children, or some last
    /// children.
    struct Part;
}

/// A symbol with all children but one: the parts before and after it.
type Letter = (Part, Part);

tree_core::define_id! {
    struct Block;
}

/// For each state of a trimmed deterministic automaton, the first one that is equivalent to it.
pub(super) fn representatives(
    automaton: &Automaton,
    work: &mut Work,
) -> Result<IdVec<StateId, StateId>, LimitError> {
    // A part is interned as a shorter part and one more child. The first ids are the symbols, and
    // the next is the empty suffix.
    let nothing = Part::new(automaton.alphabet.len());
    let mut parts = HashMap::new();
    let mut longer = |part: Part, child: StateId| {
        let fresh = Part::new(nothing.index() + 1 + parts.len());
        *parts.entry((part, child.index() as u32)).or_insert(fresh)
    };
    let mut moves: Vec<(StateId, (Letter, StateId))> = Vec::new();
    for rule in automaton.rules() {
        work.spend(40 * rule.children.len())?;
        let (start, mut before, mut after) = (moves.len(), Part::new(rule.symbol.index()), nothing);
        for (position, &child) in rule.children.iter().enumerate() {
            if position > 0 {
                before = longer(before, rule.children[position - 1]);
            }
            moves.push((rule.target, ((before, nothing), child)));
        }
        for position in (1..rule.children.len()).rev() {
            after = longer(after, rule.children[position]);
            moves[start + position - 1].1.0.1 = after;
        }
    }
    let incoming = Lists::group(automaton.state_count(), moves.iter().copied());
    drop((moves, parts));
    let mut partition = Partition::new(automaton.state_count());
    partition.split(automaton.final_states());
    // A split gives the smaller part a new number, so going through the numbers is Hopcroft's rule.
    let (mut next, mut sources) = (0, Vec::new());
    while let Some(range) = partition.blocks.raw.get(next) {
        sources.clear();
        sources.extend(partition.states[range.clone()].iter().flat_map(|&state| &incoming[state]));
        work.spend(10 * (1 + sources.len()))?;
        sources.sort_unstable_by_key(|&(letter, _): &(Letter, StateId)| letter);
        for group in sources.chunk_by(|a, b| a.0 == b.0) {
            partition.split(group.iter().map(|&(_, source)| source));
        }
        next += 1;
    }
    let mut firsts = IdVec::from(vec![None; partition.blocks.len()]);
    Ok(automaton
        .states()
        .map(|state| *firsts[partition.places[state].0].get_or_insert(state))
        .collect())
}

struct Partition {
    /// The states, block by block.
    states: Vec<StateId>,
    /// Each state's block and its position in `states`.
    places: IdVec<StateId, (Block, usize)>,
    blocks: IdVec<Block, Range<usize>>,
    /// How many states at the front of each block are marked.
    marked: IdVec<Block, usize>,
}

impl Partition {
    fn new(len: usize) -> Self {
        Self {
            states: StateId::range(len).collect(),
            places: (0..len).map(|position| (Block::new(0), position)).collect(),
            blocks: IdVec::from(vec![0..len; 1]),
            marked: IdVec::from(vec![0; 1]),
        }
    }

    /// Splits each block into the states that are among `marks`, which are distinct, and the rest.
    fn split(&mut self, marks: impl Iterator<Item = StateId>) {
        let mut touched = smallvec::SmallVec::<[Block; 8]>::new();
        for state in marks {
            let (block, position) = self.places[state];
            let front = self.blocks[block].start + self.marked[block];
            self.states.swap(position, front);
            self.places[self.states[position]].1 = position;
            self.places[state].1 = front;
            if self.marked[block] == 0 {
                touched.push(block);
            }
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            let (front, back) = (start..middle, middle..end);
            let (small, large) =
                if front.len() <= back.len() { (front, back) } else { (back, front) };
            if !small.is_empty() {
                self.blocks[block] = large;
                let fresh = self.blocks.push_and_get_key(small.clone());
                self.marked.push(0);
                for &state in &self.states[small] {
                    self.places[state].0 = fresh;
                }
            }
        }
    }
}
