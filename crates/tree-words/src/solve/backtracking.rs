//! Decides whether a backtracking engine can take exponential time on an expression.
//!
//! It can if some word leads from a position back to itself in two ways, since n copies of the word
//! then have 2ⁿ. This is Weber and Seidl's criterion for an exponential degree of ambiguity (EDA).
//! It is tested on the position automaton, in which an edge counts once for each way to take it. So
//! `(a+)+` fails, as either loop can lead from `a` to `a`.
//!
//! Every cycle lies in an outermost loop, and the positions of a loop all reach each other. So a
//! loop fails exactly if it has a double edge, or two paths that read one word, part and meet again.

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;
use tree_core::internal::{IdVec, Work};

use crate::regex::terms::{Kind, TermId, Terms, Times};

/// A repeat of this many copies is judged as a loop, since the ways to match `(a+b?){1,30}` grow
/// exponentially until the word has 30 letters.
const MANY_COPIES: u32 = 5;

/// The work of a position or a pair of them: a hash lookup, and the bytes that it occupies.
const ENTRY_WORK: usize = 30;

/// Why a loop is not shown to be safe: it is ambiguous, or the work ran out.
struct Unsafe;

tree_core::define_id! {
    /// An occurrence of a letter, or of a class.
    struct Position;
}

/// The test, with what it has found out about loops.
#[derive(Default)]
pub(super) struct Backtracking {
    /// For the body of a loop, whether the loop was shown to be safe.
    verdicts: HashMap<TermId, bool>,
}

impl Backtracking {
    /// Whether `term` is shown, within `work`, not to backtrack exponentially.
    pub(super) fn is_safe(&mut self, term: TermId, terms: &Terms, work: &mut Work) -> bool {
        let (mut pending, mut seen) = (vec![term], HashSet::new());
        let is_loop = |times: Times| times.max.is_none_or(|max| max >= MANY_COPIES);
        while let Some(term) = pending.pop() {
            if !terms.kind(term).times().is_some_and(is_loop) {
                pending.extend(terms.parts(term).iter().filter(|&&part| seen.insert(part)));
                continue;
            }
            let body = terms.parts(term)[0];
            let is_safe = self.verdicts.entry(body).or_insert_with(|| {
                let positions = Positions::of_loop(body, terms, work);
                positions.and_then(|positions| positions.check_paths(work)).is_ok()
            });
            if !*is_safe {
                return false;
            }
        }
        true
    }
}

/// The positions with which the words of a subexpression start and end, once for each way.
#[derive(Default)]
struct Ends {
    first: Vec<Position>,
    last: Vec<Position>,
    is_nullable: bool,
}

/// The position automaton of one loop.
#[derive(Default)]
struct Positions {
    /// The letters that each position reads, sorted.
    letters: IdVec<Position, SmallVec<[TermId; 4]>>,
    follow: IdVec<Position, Vec<Position>>,
}

impl Positions {
    /// The automaton of `body+`. Fails if it has a double edge.
    fn of_loop(body: TermId, terms: &Terms, work: &mut Work) -> Result<Self, Unsafe> {
        let mut positions = Self::default();
        // A term is visited twice. The second time, the ends of its parts are on `done`.
        let (mut pending, mut done) = (vec![(body, None)], Vec::new());
        while let Some((term, start)) = pending.pop() {
            work.spend(ENTRY_WORK).map_err(|_| Unsafe)?;
            let kind = terms.kind(term);
            if let Some(start) = start {
                let parts = done.split_off(start);
                done.push(positions.combine(kind, parts, work)?);
                continue;
            }
            pending.push((term, Some(done.len())));
            if matches!(kind, Kind::Letter | Kind::Union) {
                let (letters, others): (Vec<_>, _) = (terms.all_branches(term).into_iter())
                    .partition(|&branch| terms.kind(branch) == Kind::Letter);
                if !letters.is_empty() {
                    done.push(positions.add(&letters));
                }
                pending.extend(others.into_iter().map(|branch| (branch, None)));
            } else {
                for _ in 0..kind.times().map_or(1, Times::copies) {
                    pending.extend(terms.parts(term).iter().rev().map(|&part| (part, None)));
                }
            }
        }
        positions.combine(Kind::Plus, done, work)?;
        for targets in positions.follow.iter_mut() {
            targets.sort_unstable();
            if targets.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err(Unsafe);
            }
        }
        Ok(positions)
    }

    fn add(&mut self, letters: &[TermId]) -> Ends {
        let mut letters = SmallVec::from(letters);
        letters.sort_unstable();
        self.letters.push(letters);
        let position = self.follow.push_and_get_key(Vec::new());
        Ends { first: vec![position], last: vec![position], is_nullable: false }
    }

    /// The ends of a term from those of its parts, which for a repeat are its copies. Fails if the
    /// term matches the empty word in two ways.
    fn combine(&mut self, kind: Kind, parts: Vec<Ends>, work: &mut Work) -> Result<Ends, Unsafe> {
        let cost = parts.iter().map(|part| part.first.len() + part.last.len()).sum();
        work.charge(cost);
        let mut whole = Ends::default();
        if matches!(kind, Kind::Letter | Kind::Union) {
            for part in parts {
                whole.add_alternative(part)?;
            }
            return Ok(whole);
        }
        let times = kind.times().unwrap_or(Times::exactly(parts.len() as u32));
        if times.max.is_none()
            && let Some(looped) = parts.last()
        {
            if looped.is_nullable {
                return Err(Unsafe);
            }
            self.connect(&looped.last, &looped.first, work)?;
        }
        // From the right, as in `x x (x (x)?)?`.
        whole.is_nullable = true;
        for (at, mut part) in parts.into_iter().enumerate().rev() {
            self.connect(&part.last, &whole.first, work)?;
            if part.is_nullable {
                part.first.append(&mut whole.first);
            }
            if whole.is_nullable {
                whole.last.append(&mut part.last);
            }
            whole.first = part.first;
            whole.is_nullable &= part.is_nullable;
            if at as u32 >= times.min {
                whole.add_alternative(Ends { is_nullable: true, ..Ends::default() })?;
            }
        }
        Ok(whole)
    }

    fn connect(
        &mut self,
        from: &[Position],
        to: &[Position],
        work: &mut Work,
    ) -> Result<(), Unsafe> {
        work.spend(4 * from.len() * to.len()).map_err(|_| Unsafe)?;
        for &position in from {
            self.follow[position].extend(to);
        }
        Ok(())
    }

    fn share_a_letter(&self, a: Position, b: Position) -> bool {
        self.letters[a].iter().any(|letter| self.letters[b].binary_search(letter).is_ok())
    }

    /// Fails if two paths that read the same word part and meet again.
    fn check_paths(&self, work: &mut Work) -> Result<(), Unsafe> {
        let mut pending: Vec<_> = Position::range(self.follow.len()).map(|p| (p, p)).collect();
        let mut seen = HashSet::new();
        while let Some((a, b)) = pending.pop() {
            let steps = ENTRY_WORK + 2 * self.follow[a].len() * self.follow[b].len();
            work.spend(steps).map_err(|_| Unsafe)?;
            for &next_a in &self.follow[a] {
                for &next_b in &self.follow[b] {
                    if next_a == next_b {
                        if a != b {
                            return Err(Unsafe);
                        }
                    } else if self.share_a_letter(next_a, next_b)
                        && seen.insert((next_a.min(next_b), next_a.max(next_b)))
                    {
                        pending.push((next_a, next_b));
                    }
                }
            }
        }
        Ok(())
    }
}

impl Ends {
    fn add_alternative(&mut self, mut other: Self) -> Result<(), Unsafe> {
        if self.is_nullable && other.is_nullable {
            return Err(Unsafe);
        }
        self.is_nullable |= other.is_nullable;
        self.first.append(&mut other.first);
        self.last.append(&mut other.last);
        Ok(())
    }
}

#[cfg(test)]
mod tests;
