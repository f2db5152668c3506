//! A local search among the expressions for one language.
//!
//! A move changes one place: it drops a part, or adds or drops `*`, `+` or `?`. It is kept if the
//! position automata show that the language is unchanged, so no algebraic law is needed. Moves that
//! save no letter matter because they make other parts redundant: `(a|ab)*` becomes `(ab?|ab)*`,
//! and then `(ab?)*`.

use hashbrown::HashSet;
use rand::{Rng, RngExt};
use tree_core::LimitError;
use tree_core::internal::Work;

use super::algebra::Algebra;
use super::bits::{Bits, members};
use crate::regex::terms::{EPSILON, Kind, Parts, TermId, Terms};

/// The largest size that is searched, which also bounds the depth of the recursion here.
const LARGEST: u64 = 1000;
/// The position before the first letter. The others are the occurrences of letters.
const START: Bits = 1;
/// The most pairs of sets that a comparison visits before it gives up.
const MOST_PAIRS: usize = 400;

/// The search ends after this many fruitless moves per node, which tries each about three times.
const PATIENCE: u64 = 30;

/// The position automaton of an expression.
struct Positions {
    follow: Vec<Bits>,
    /// The positions of each letter.
    of_letter: Vec<Bits>,
    last: Bits,
}

impl Positions {
    fn new(term: TermId, letters: usize, terms: &Terms) -> Option<Self> {
        let mut positions = Self { follow: vec![0], of_letter: vec![0; letters], last: 0 };
        if terms.size(term) > LARGEST {
            return None;
        }
        let (first, last) = positions.add(term, terms)?;
        positions.follow[0] = first;
        positions.last = last | if terms.is_nullable(term) { START } else { 0 };
        Some(positions)
    }

    /// Gives the first and the last positions of `term`, unless there are too many.
    fn add(&mut self, term: TermId, terms: &Terms) -> Option<(Bits, Bits)> {
        let kind = terms.kind(term);
        if kind == Kind::Letter {
            let position = START.checked_shl(self.follow.len() as u32)?;
            self.follow.push(0);
            self.of_letter[Terms::letter(term).index()] |= position;
            return Some((position, position));
        }
        let (mut first, mut last, mut is_nullable) = (0, 0, true);
        for &part in terms.parts(term) {
            let (own_first, own_last) = self.add(part, terms)?;
            if kind == Kind::Concat {
                for position in members(last) {
                    self.follow[position] |= own_first;
                }
                if is_nullable {
                    first |= own_first;
                }
                last = own_last | if terms.is_nullable(part) { last } else { 0 };
                is_nullable &= terms.is_nullable(part);
            } else {
                (first, last) = (first | own_first, last | own_last);
            }
        }
        if matches!(kind, Kind::Star | Kind::Plus) {
            for position in members(last) {
                self.follow[position] |= first;
            }
        }
        Some((first, last))
    }

    /// Whether the two are shown to have one language.
    fn equals(&self, other: &Self, work: &mut Work) -> bool {
        let (mut found, mut next) = (vec![(START, START)], 0);
        while let Some(&(own, others)) = found.get(next) {
            next += 1;
            if (own & self.last == 0) != (others & other.last == 0) || found.len() > MOST_PAIRS {
                return false;
            }
            let follow = |this: &Self, set| {
                members(set).fold(0, |all, position| all | this.follow[position])
            };
            let (own, others) = (follow(self, own), follow(other, others));
            work.charge(20 + self.of_letter.len() * (4 + found.len() / 4));
            for (a, b) in self.of_letter.iter().zip(&other.of_letter) {
                let pair = (own & a, others & b);
                if (pair.0 == 0) != (pair.1 == 0) {
                    return false;
                }
                if pair.0 != 0 && !found.contains(&pair) {
                    found.push(pair);
                }
            }
        }
        true
    }
}

/// Walks from `term` until it stops gaining, or the work has reached `deadline`. Each expression
/// that is shorter than those before goes to `offer`, and counts as a gain if that accepts it.
/// Until it has accepted one, it gets them all.
pub(super) fn local_search(
    term: TermId,
    letters: usize,
    deadline: u64,
    random: &mut impl Rng,
    algebra: &mut Algebra,
    mut offer: impl FnMut(TermId, &mut Algebra) -> bool,
) -> Result<(), LimitError> {
    let Some(language) = Positions::new(term, letters, &algebra.terms) else { return Ok(()) };
    let (mut current, mut best, mut idle) = (term, term, 0);
    let mut has_accepted = offer(term, algebra);
    let mut refuted = HashSet::new();
    while idle < PATIENCE * algebra.terms.size(best) && !algebra.work.has_reached(deadline) {
        idle += 1;
        algebra.work.spend(60)?;
        let place = random.random_range(0..algebra.terms.size(current));
        let next = mutate_at(current, place, random, algebra);
        if next == current
            || algebra.terms.weight(next) > algebra.terms.weight(best)
            || refuted.contains(&next)
        {
            continue;
        }
        algebra.work.charge(100 + 12 * algebra.terms.size(next) as usize);
        let positions = Positions::new(next, letters, &algebra.terms);
        if !positions.is_some_and(|positions| positions.equals(&language, &mut algebra.work)) {
            refuted.insert(next);
            continue;
        }
        current = next;
        let is_shorter = algebra.terms.cost(next) < algebra.terms.cost(best);
        if (is_shorter || !has_accepted) && offer(next, algebra) {
            (best, idle, has_accepted) = (next, 0, true);
        }
    }
    Ok(())
}

/// `term` with a random change at its node number `place`.
fn mutate_at(term: TermId, mut place: u64, random: &mut impl Rng, algebra: &mut Algebra) -> TermId {
    let mut parts = Parts::from(algebra.terms.parts(term));
    for at in 0..parts.len() {
        match place.checked_sub(algebra.terms.size(parts[at])) {
            Some(later) => place = later,
            None if algebra.terms.kind(term) == Kind::Union && random.random_ratio(1, 8) => {
                parts.remove(at);
                return algebra.make(Kind::Union, &parts);
            }
            None => {
                parts[at] = mutate_at(parts[at], place, random, algebra);
                return algebra.make(algebra.terms.kind(term), &parts);
            }
        }
    }
    let kind = algebra.terms.kind(term);
    if parts.len() < 2 {
        return mutate(term, random, algebra);
    }
    // Some neighbouring factors, or some branches, are changed as one.
    if kind == Kind::Union {
        let offset = random.random_range(0..parts.len());
        parts.rotate_left(offset);
    }
    let start = random.random_range(0..parts.len() - 1);
    let end = random.random_range(start + 2..=parts.len());
    let group = algebra.make(kind, &parts[start..end]);
    parts.drain(start + 1..end);
    parts[start] = mutate(group, random, algebra);
    algebra.make(kind, &parts)
}

/// `term` made optional or repeated, cut to one part or to nothing, or with its parts rearranged.
fn mutate(term: TermId, random: &mut impl Rng, algebra: &mut Algebra) -> TermId {
    let parts = Parts::from(algebra.terms.parts(term));
    let kind = algebra.terms.kind(term);
    let part = parts.get(random.random_range(0..parts.len().max(1))).copied();
    match (random.random_range(0..8), part) {
        (0, _) => algebra.union(term, EPSILON),
        (1, _) => algebra.star(term),
        (2, _) if algebra.has_plus => algebra.plus(term),
        (3, Some(part)) => part,
        (4, Some(part)) if kind == Kind::Star && algebra.has_plus => algebra.plus(part),
        (4, Some(_)) if kind == Kind::Concat => algebra.make(Kind::Union, &parts),
        (5 | 6, Some(_)) if kind == Kind::Concat => {
            let mut parts = parts;
            if random.random_ratio(1, 2) {
                parts.rotate_left(1)
            } else {
                parts.rotate_right(1)
            }
            algebra.concat(&parts)
        }
        (4..=6, Some(part)) if kind == Kind::Union => {
            let others: Parts = parts.iter().copied().filter(|&other| other != part).collect();
            let others = algebra.make(Kind::Union, &others);
            let optional = if random.random_ratio(1, 2) {
                algebra.star(part)
            } else {
                algebra.union(part, EPSILON)
            };
            let is_first = random.random_ratio(1, 2);
            algebra.concat(&if is_first { [optional, others] } else { [others, optional] })
        }
        _ => EPSILON,
    }
}
