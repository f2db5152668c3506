//! State elimination, and the search for its order.
//!
//! To eliminate `q` is to solve its equation by Arden's lemma and substitute it: each pair of edges
//! `p -x-> q -z-> r` around the loop `y` adds `x y* z` to the edge from `p` to `r`.

use tree_automata::StateId;
use tree_core::LimitError;

use super::algebra::Algebra;
use crate::nfa::Nfa;
use crate::regex::terms::{EMPTY, EPSILON, TermId, Terms};

/// The most states whose order is searched for. A set of them is one machine word.
pub(super) const MOST_SEARCHED: usize = 64;

/// The estimated growth ignores simplification, so the beam search tries this many eliminations for
/// each one that it keeps.
const TRIED_FOR_EACH_KEPT: usize = 3;

/// A generalised NFA: an automaton with expressions on its edges. State `len` is both the start and
/// the end. Its outgoing edges leave the start, and its incoming edges reach the end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Gnfa {
    pub(super) len: usize,
    pub(super) edges: Vec<(usize, TermId, usize)>,
}

impl Gnfa {
    pub(super) fn of(nfa: &Nfa) -> Self {
        let (len, index) = (nfa.len, |state: &StateId| state.index());
        let entries = nfa.initial.iter().map(|state| (len, EPSILON, index(state)));
        let exits = nfa.finals.iter().map(|state| (index(state), EPSILON, len));
        let moves =
            nfa.edges.iter().map(|e| (index(&e.from), Terms::of_letter(e.letter), index(&e.to)));
        Self { len, edges: entries.chain(exits).chain(moves).collect() }
    }

    /// The shortest expression that a beam search over orders finds, with `beam` orders at a time.
    /// There must be at most [`MOST_SEARCHED`] states. Gives up, with `None`, once the edges together
    /// are about to be heavier than `bound`, if there is one.
    pub(super) fn solve(
        &self,
        beam: usize,
        bound: Option<u64>,
        algebra: &mut Algebra,
    ) -> Result<Option<TermId>, LimitError> {
        let side = self.len + 1;
        let mut first = Matrix { side, cells: vec![EMPTY; side * side], eliminated: 0, weight: 0 };
        for &(from, term, to) in &self.edges {
            first.add(from, term, to, algebra);
        }
        let mut layer = vec![first];
        for steps in (1..=self.len as i128).rev() {
            let mut moves = Vec::new();
            for matrix in &layer {
                algebra.work.spend(side * side)?;
                let all_degrees = matrix.all_degrees(&algebra.terms);
                for state in (0..self.len).filter(|state| matrix.eliminated >> state & 1 == 0) {
                    moves.push((
                        matrix.weight as i128 + all_degrees[state].growth(),
                        matrix,
                        state,
                    ));
                }
            }
            moves.sort_by_key(|&(estimate, ..)| estimate);
            let weight = moves[0].1.weight as i128;
            let future_growth = (moves[0].0 - weight).max(0) * steps;
            if bound.is_some_and(|bound| weight + future_growth > i128::from(bound)) {
                return Ok(None);
            }
            let tried = moves.into_iter().take(TRIED_FOR_EACH_KEPT * beam);
            let mut next = Vec::new();
            for (_, matrix, state) in tried {
                algebra.work.spend(0)?;
                next.push(matrix.without(state, algebra));
            }
            // Of the orders that eliminate one set of states, only the best goes on.
            next.sort_by_key(|matrix| (matrix.eliminated, matrix.weight));
            next.dedup_by_key(|matrix| matrix.eliminated);
            next.sort_by_key(|matrix| matrix.weight);
            next.truncate(beam);

            layer = next;
        }
        Ok(Some(layer[0].cells[side * side - 1]))
    }
}

/// The numbers and the weights of the edges at a state.
#[derive(Clone, Copy, Default)]
pub(super) struct Degrees {
    pub(super) ins: i128,
    pub(super) outs: i128,
    pub(super) in_weight: i128,
    pub(super) out_weight: i128,
    pub(super) loop_weight: i128,
}

impl Degrees {
    /// By how many letters the edges grow if the state is eliminated and nothing simplifies.
    pub(super) fn growth(self) -> i128 {
        self.in_weight * (self.outs - 1)
            + self.out_weight * (self.ins - 1)
            + self.loop_weight * (self.ins * self.outs - 1)
    }
}

/// A small [`Gnfa`] as an adjacency matrix, which is cheap to copy.
#[derive(Clone)]
struct Matrix {
    side: usize,
    cells: Vec<TermId>,
    /// The states that are eliminated, as bits.
    eliminated: u64,
    weight: u128,
}

impl Matrix {
    fn add(&mut self, from: usize, term: TermId, to: usize, algebra: &mut Algebra) {
        let old = self.take(from, to, &algebra.terms);
        let union = algebra.union(old, term);
        self.cells[from * self.side + to] = union;
        self.weight += u128::from(algebra.terms.weight(union));
    }

    fn take(&mut self, from: usize, to: usize, terms: &Terms) -> TermId {
        let term = std::mem::replace(&mut self.cells[from * self.side + to], EMPTY);
        self.weight -= u128::from(terms.weight(term));
        term
    }

    fn all_degrees(&self, terms: &Terms) -> Vec<Degrees> {
        let mut all_degrees = vec![Degrees::default(); self.side];
        for (from, row) in self.cells.chunks(self.side).enumerate() {
            for (to, &term) in row.iter().enumerate().filter(|&(_, &term)| term != EMPTY) {
                let weight = i128::from(terms.weight(term));
                if from == to {
                    all_degrees[from].loop_weight = weight;
                } else {
                    all_degrees[from].outs += 1;
                    all_degrees[from].out_weight += weight;
                    all_degrees[to].ins += 1;
                    all_degrees[to].in_weight += weight;
                }
            }
        }
        all_degrees
    }

    fn without(&self, state: usize, algebra: &mut Algebra) -> Self {
        algebra.work.charge(self.cells.len() / 4 + 8 * self.side);
        let mut next = Self { eliminated: self.eliminated | 1 << state, ..self.clone() };
        let self_loop = next.take(state, state, &algebra.terms);
        let star = algebra.star(self_loop);
        let exits = (0..self.side).map(|to| (next.take(state, to, &algebra.terms), to));
        let exits: Vec<_> = exits.filter(|&(exit, _)| exit != EMPTY).collect();
        for from in 0..self.side {
            let entry = next.take(from, state, &algebra.terms);
            if entry == EMPTY {
                continue;
            }
            for &(exit, to) in &exits {
                let path = algebra.concat(&[entry, star, exit]);
                next.add(from, path, to, algebra);
            }
        }
        next
    }
}
