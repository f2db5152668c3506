//! Small automata inside the universal automaton of the language.
//!
//! A set of states of the minimal automaton stands for the words that all of them accept. An edge
//! between two such sets is sound if it adds no word: on a letter, if the letter leads from the
//! one into the other; on the empty word, if the one is part of the other. Any choice of sound
//! edges accepts part of the language, so it is enough to check that a choice loses no word.
//!
//! For "contains `ab`", the minimal automaton has an edge back for a mismatch. Among the sound
//! edges is the loop on `a` at the start, and with it the edge back can go.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use tree_core::internal::Work;

use super::bits::{Bits, members};
use super::dfa::Dfa;
use super::eliminate::{Gnfa, MOST_SEARCHED};
use crate::nfa::Letter;
use crate::regex::terms::{EPSILON, Terms};

/// An edge between positions in a list of sets. The last letter is the empty word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    from: usize,
    letter: usize,
    to: usize,
}

/// The state that is the start and the end, as in a [`Gnfa`].
const OUTSIDE: usize = Bits::BITS as usize - 1;

/// The most pairs of a state and a set that a check visits. Past them it fails, which is safe.
const MOST_PAIRS: usize = 1000;

/// A choice of sound edges that accepts the whole language.
#[derive(Clone, Default)]
pub(super) struct Subautomaton(Vec<Edge>);

pub(super) struct Universal<'a> {
    dfa: &'a Dfa,
    sets: Vec<Bits>,
    /// The targets of the sound edges, by source and letter.
    sound: Table,
    /// Once this much work is spent every check fails, so that no more edges are dropped.
    deadline: u64,
}

/// The targets of edges, by source and letter.
#[derive(Clone)]
struct Table {
    stride: usize,
    targets: Vec<Bits>,
}

impl Table {
    fn new(letters: usize) -> Self {
        Self { stride: letters + 1, targets: vec![0; (OUTSIDE + 1) * (letters + 1)] }
    }

    fn get(&self, from: usize, letter: usize) -> Bits {
        self.targets[from * self.stride + letter]
    }

    fn toggle(&mut self, Edge { from, letter, to }: Edge) {
        self.targets[from * self.stride + letter] ^= 1 << to;
    }

    /// `set` and the states to which the empty word leads from it, among those `allowed`.
    fn closure(&self, mut set: Bits, allowed: Bits) -> Bits {
        let mut fresh = set;
        while fresh != 0 {
            fresh = self.step(fresh, self.stride - 1) & allowed & !set;
            set |= fresh;
        }
        set
    }

    fn step(&self, set: Bits, letter: usize) -> Bits {
        members(set & !(1 << OUTSIDE)).fold(0, |image, from| image | self.get(from, letter))
    }
}

impl<'a> Universal<'a> {
    /// The states are the sets that correspond to the minimal automaton's states, then those of the
    /// reversed language's minimal automaton, then their intersections, up to 127 in all.
    pub(super) fn new(dfa: &'a Dfa, deadline: u64, work: &mut Work) -> Self {
        let mut sets = dfa.supersets(work);
        let add = |sets: &mut Vec<Bits>, set| {
            if set != 0 && sets.len() < OUTSIDE && !sets.contains(&set) {
                sets.push(set);
            }
        };
        let mut columns = vec![dfa.finals];
        let mut next = 0;
        while let Some(&column) = columns.get(next) {
            for letter in 0..dfa.letters {
                add(&mut columns, dfa.before(column, letter));
            }
            next += 1;
        }
        for &column in &columns {
            add(&mut sets, column);
        }
        for next in 0..OUTSIDE {
            let Some(&set) = sets.get(next) else { break };
            for &column in &columns {
                add(&mut sets, set & column);
            }
        }
        let mut sound = Table::new(dfa.letters);
        work.charge(4 * sets.len() * sets.len() * dfa.letters);
        let epsilon = dfa.letters;
        for (from, &set) in sets.iter().enumerate().chain([(OUTSIDE, &1)]) {
            let letters = (0..dfa.letters).filter(|_| from != OUTSIDE);
            let images = letters.filter_map(|letter| Some((letter, dfa.after(set, letter)?)));
            for (letter, image) in images.chain([(epsilon, set)]) {
                for (to, &target) in sets.iter().enumerate() {
                    if image & !target == 0 && (letter, to) != (epsilon, from) {
                        sound.toggle(Edge { from, letter, to });
                    }
                }
            }
            if set & !dfa.finals == 0 {
                sound.toggle(Edge { from, letter: epsilon, to: OUTSIDE });
            }
        }
        Self { dfa, sets, sound, deadline }
    }

    /// Whether the edges of `table` among the states `allowed` are shown to accept every word.
    fn covers(&self, table: &Table, allowed: Bits, work: &mut Work) -> bool {
        let allowed = allowed | 1 << OUTSIDE;
        let start = table.closure(table.get(OUTSIDE, self.dfa.letters) & allowed, allowed);
        let mut found = vec![(0, start)];
        let mut next = 0;
        while let Some(&(state, set)) = found.get(next) {
            next += 1;
            if self.dfa.finals >> state & 1 == 1 && set >> OUTSIDE == 0 {
                return false;
            }
            for letter in 0..self.dfa.letters {
                let Some(to) = self.dfa.next(state, letter) else { continue };
                let image = table.closure(table.step(set, letter) & allowed, allowed);
                work.charge(
                    10 + 2 * (set.count_ones() + image.count_ones()) as usize + found.len() / 2,
                );
                if image == 0 || found.len() > MOST_PAIRS || work.has_reached(self.deadline) {
                    return false;
                }
                // Whatever a smaller set accepts, this one does.
                if !found.iter().any(|&(other, smaller)| other == to && smaller & !image == 0) {
                    found.push((to, image));
                }
            }
        }
        true
    }

    /// The sound edges among `states`. An edge on a letter is left out if another edge on that
    /// letter, followed by an ε-edge, reaches the same target.
    fn edges_among(&self, states: Bits) -> Vec<Edge> {
        let (states, epsilon) = (states | 1 << OUTSIDE, self.dfa.letters);
        let mut edges = Vec::new();
        for (from, letter) in members(states).flat_map(|from| (0..=epsilon).map(move |a| (from, a)))
        {
            let mut targets = self.sound.get(from, letter) & states;
            if letter != epsilon {
                targets &= !self.sound.step(targets, epsilon);
            }
            edges.extend(members(targets).map(|to| Edge { from, letter, to }));
        }
        edges
    }

    /// Drops each of `edges`, in their order, if no word is lost.
    ///
    /// An ε-edge adds no letter to the expression, but it connects more states. Neither effect
    /// always wins, so half the time the ε-edges are tried last.
    fn pruned(&self, mut edges: Vec<Edge>, random: &mut impl Rng, work: &mut Work) -> Subautomaton {
        if random.random_ratio(1, 2) {
            edges.sort_by_key(|edge| edge.letter == self.dfa.letters);
        }
        let mut table = Table::new(self.dfa.letters);
        for &edge in &edges {
            table.toggle(edge);
        }
        edges.retain(|&edge| {
            table.toggle(edge);
            let is_needed = !self.covers(&table, Bits::MAX, work);
            if is_needed {
                table.toggle(edge);
            }
            is_needed
        });
        Subautomaton(edges)
    }

    /// The choice that is the minimal automaton.
    pub(super) fn minimal(&self) -> Subautomaton {
        let epsilon = self.dfa.letters;
        let mut edges = vec![Edge { from: OUTSIDE, letter: epsilon, to: 0 }];
        edges.extend(members(self.dfa.finals).map(|from| Edge {
            from,
            letter: epsilon,
            to: OUTSIDE,
        }));
        for from in 0..self.dfa.len() {
            for letter in 0..self.dfa.letters {
                edges.extend(self.dfa.next(from, letter).map(|to| Edge { from, letter, to }));
            }
        }
        Subautomaton(edges)
    }

    /// A choice of few states, and of few edges among them.
    pub(super) fn fresh(&self, random: &mut impl Rng, work: &mut Work) -> Subautomaton {
        let mut order: Vec<_> = (0..self.sets.len()).collect();
        order.shuffle(random);
        // Half the time the minimal automaton's own states are tried last.
        let rows = self.dfa.len();
        if random.random_ratio(1, 2) {
            order.sort_by_key(|&state| state < rows);
        }
        let mut states: Bits = order.iter().map(|state| 1 << state).sum();
        for state in order {
            if self.covers(&self.sound, states ^ 1 << state, work) {
                states ^= 1 << state;
            }
        }
        let mut edges = self.edges_among(states);
        edges.shuffle(random);
        self.pruned(edges, random, work)
    }

    /// A choice near `choice`: some sound edges are added, and the old ones are dropped first.
    pub(super) fn near(
        &self,
        choice: &Subautomaton,
        random: &mut impl Rng,
        work: &mut Work,
    ) -> Subautomaton {
        let used = choice.states();
        let mut pick = |set: Bits| {
            members(set)
                .nth(random.random_range(0..set.count_ones().max(1) as usize))
                .map_or(0, |q| 1 << q)
        };
        let all = (1 << self.sets.len()) - 1;
        let focus: Bits = pick(all) | pick(used) | pick(all);
        let mut added = self.edges_among(used | focus);
        added.retain(|edge| {
            (focus >> edge.from | focus >> edge.to) & 1 == 1 && !choice.0.contains(edge)
        });
        work.charge(20 * added.len());
        let mut edges = choice.0.clone();
        edges.shuffle(random);
        added.shuffle(random);
        edges.append(&mut added);
        self.pruned(edges, random, work)
    }

    /// The automaton of a choice, if it is small enough to search an order for.
    pub(super) fn to_gnfa(&self, choice: &Subautomaton, is_reversed: bool) -> Option<Gnfa> {
        let states = choice.states();
        let number = |state: usize| (states & ((1 << state) - 1)).count_ones() as usize;
        let edge = |&Edge { from, letter, to }: &Edge| {
            let is_epsilon = letter == self.dfa.letters;
            let term = if is_epsilon { EPSILON } else { Terms::of_letter(Letter::new(letter)) };
            let (from, to) = if is_reversed { (to, from) } else { (from, to) };
            (number(from), term, number(to))
        };
        let mut gnfa = Gnfa { len: number(OUTSIDE), edges: choice.0.iter().map(edge).collect() };
        gnfa.edges.sort_unstable();
        (gnfa.len <= MOST_SEARCHED).then_some(gnfa)
    }
}

impl Subautomaton {
    fn states(&self) -> Bits {
        self.0.iter().fold(0, |states, edge| states | 1 << edge.from | 1 << edge.to)
            & !(1 << OUTSIDE)
    }
}
