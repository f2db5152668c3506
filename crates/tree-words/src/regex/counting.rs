//! Finds the counted repeats in an expression: `x x (x x?)?` is `x{2,4}`.
//!
//! No rewrite here adds a letter, or a way to match a word.

use hashbrown::HashMap;

use super::terms::{EPSILON, Kind, TermId, Terms, Times};

/// The most factors in a block that is found to repeat. Each length costs a pass over the factors.
const LONGEST_BLOCK: usize = 32;

/// A term seen as a repeat. Any term is itself once.
#[derive(Clone, Copy)]
struct Repeat {
    body: TermId,
    times: Times,
}

impl Repeat {
    fn of(term: TermId, terms: &Terms) -> Self {
        match terms.kind(term).times() {
            Some(times) => Self { body: terms.parts(term)[0], times },
            None => Self { body: term, times: Times::exactly(1) },
        }
    }

    fn to_term(self, terms: &mut Terms) -> TermId {
        let kind = match (self.times.min, self.times.max) {
            (1, Some(1)) => return self.body,
            (0, None) => Kind::Star,
            (1, None) => Kind::Plus,
            _ => Kind::Counted(self.times),
        };
        terms.node(kind, &[self.body])
    }
}

/// `root` with every run of copies as one counted repeat, and `x?` as `x{0,1}`. The printer writes
/// out those that are too short to count.
pub(crate) fn counted(root: TermId, terms: &mut Terms) -> TermId {
    let mut copies = HashMap::new();
    for term in terms.subterms(root) {
        let parts: Vec<_> = terms.parts(term).iter().map(|part| copies[part]).collect();
        let copy = match terms.kind(term) {
            _ if parts.is_empty() => term,
            Kind::Union => union(&parts, terms),
            Kind::Concat => concat(&parts, terms),
            kind => terms.node(kind, &parts),
        };
        copies.insert(term, copy);
    }
    copies[&root]
}

/// `x{1,2} | x{3}` is `x{1,3}`, and `ε | x{1,3}` is `x{0,3}`.
fn union(parts: &[TermId], terms: &mut Terms) -> TermId {
    let others = parts.iter().filter(|&&part| part != EPSILON);
    let mut repeats: Vec<_> = others.map(|&part| Repeat::of(part, terms)).collect();
    repeats.sort_by_key(|repeat| (repeat.body, repeat.times.min));
    repeats.dedup_by(|next, kept| {
        let touches = kept.times.max.is_none_or(|max| next.times.min <= max + 1);
        let is_joined = next.body == kept.body && touches;
        if is_joined {
            kept.times.max = kept.times.max.zip(next.times.max).map(|(a, b)| a.max(b));
        }
        is_joined
    });
    let branches: Vec<_> = repeats.iter().map(|repeat| repeat.to_term(terms)).collect();
    let union = terms.node(Kind::Union, &branches);
    if !parts.contains(&EPSILON) {
        return union;
    }
    let Repeat { body, times } = Repeat::of(union, terms);
    if times.min <= 1 {
        Repeat { body, times: Times { min: 0, ..times } }.to_term(terms)
    } else {
        Repeat { body: union, times: Times::OPTIONAL }.to_term(terms)
    }
}

fn concat(parts: &[TermId], terms: &mut Terms) -> TermId {
    let mut factors: Vec<_> =
        parts.iter().flat_map(|part| terms.operands(Kind::Concat, part)).copied().collect();
    loop {
        let before = factors.len();
        factors = join_neighbours(&factors, terms);
        factors = absorb_copies(&factors, terms);
        factors = count_blocks(&factors, terms);
        if factors.len() == before {
            return terms.node(Kind::Concat, &factors);
        }
    }
}

/// `x{1,2} x{3}` is `x{4,5}`.
fn join_neighbours(factors: &[TermId], terms: &mut Terms) -> Vec<TermId> {
    let mut repeats: Vec<_> = factors.iter().map(|&factor| Repeat::of(factor, terms)).collect();
    repeats.dedup_by(|next, kept| {
        if next.body == kept.body {
            kept.times = kept.times + next.times;
        }
        next.body == kept.body
    });
    repeats.iter().map(|repeat| repeat.to_term(terms)).collect()
}

/// `x y (x y){2} x y` is `(x y){4}`.
fn absorb_copies(mut factors: &[TermId], terms: &mut Terms) -> Vec<TermId> {
    let mut done = Vec::new();
    while let Some(&factor) = factors.split_off_first() {
        let mut repeat = Repeat::of(factor, terms);
        if repeat.body != factor && repeat.body != EPSILON {
            let body = repeat.body;
            let block = terms.operands(Kind::Concat, &body);
            while done.ends_with(block) {
                done.truncate(done.len() - block.len());
                repeat.times = repeat.times + Times::exactly(1);
            }
            while let Some(rest) = factors.strip_prefix(block) {
                factors = rest;
                repeat.times = repeat.times + Times::exactly(1);
            }
        }
        done.push(repeat.to_term(terms));
    }
    done
}

/// `x y x y x y` is `(x y){3}`. Of the blocks that start at one place, the one that saves most wins.
fn count_blocks(mut factors: &[TermId], terms: &mut Terms) -> Vec<TermId> {
    let mut done = Vec::new();
    while !factors.is_empty() {
        let (mut len, mut copies) = (1, 1);
        for tried in 2..=LONGEST_BLOCK.min(factors.len() / 2) {
            let found = factors.chunks(tried).take_while(|&next| next == &factors[..tried]).count();
            if tried * (found - 1) > len * (copies - 1) {
                (len, copies) = (tried, found);
            }
        }
        let body = terms.node(Kind::Concat, &factors[..len]);
        done.push(Repeat { body, times: Times::exactly(copies as u32) }.to_term(terms));
        factors = &factors[len * copies..];
    }
    done
}
