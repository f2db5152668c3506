//! The test of safety, and the rewrites of a finished result, against counting the ways to match.

use std::collections::{BTreeMap, BTreeSet};

use chacha20::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::nfa::Letter;
use crate::regex::counting::counted;
use crate::regex::terms::{CLASS_WEIGHT, EPSILON};

/// A random expression over two letters, in which no loop has a body that may be empty.
fn random_term(letters: u32, terms: &mut Terms, random: &mut ChaCha8Rng) -> TermId {
    let term = if letters == 1 {
        Terms::of_letter(Letter::new(random.random_range(0..2)))
    } else {
        let left = random.random_range(1..letters);
        let parts = [left, letters - left].map(|n| random_term(n, terms, random));
        let kind = if random.random_ratio(1, 3) { Kind::Union } else { Kind::Concat };
        // `counted` would merge equal branches, as every result has.
        let is_repeated = |x: &TermId| terms.all_branches(parts[1]).contains(x);
        let is_clash = terms.all_branches(parts[0]).iter().any(is_repeated);
        terms.flat(if is_clash { Kind::Concat } else { kind }, &parts)
    };
    match random.random_range(0..8) {
        _ if terms.is_nullable(term) => term,
        0 => terms.node(Kind::Star, &[term]),
        1 => terms.node(Kind::Plus, &[term]),
        2 => terms.flat(Kind::Union, &[EPSILON, term]),
        _ => term,
    }
}

/// For each end, the ways in which `term` matches `word` from `start` to there.
fn ways(term: TermId, word: &[TermId], start: usize, terms: &Terms) -> BTreeMap<usize, u64> {
    let then = |reached: &BTreeMap<usize, u64>, part: TermId| {
        let mut next = BTreeMap::new();
        for (&middle, &before) in reached {
            for (end, after) in ways(part, word, middle, terms) {
                *next.entry(end).or_default() += before * after;
            }
        }
        next
    };
    let (parts, mut reached) = (terms.parts(term), BTreeMap::from([(start, 1)]));
    let mut alternatives = Vec::new();
    match terms.kind(term) {
        Kind::Letter if word.get(start) == Some(&term) => return [(start + 1, 1)].into(),
        Kind::Letter => {}
        Kind::Concat => return parts.iter().fold(reached, |reached, &part| then(&reached, part)),
        Kind::Union => alternatives.extend(parts.iter().map(|&part| then(&reached, part))),
        kind => {
            let Times { min, max } = kind.times().unwrap();
            for count in 0..=max.unwrap_or(word.len() as u32) {
                let next = then(&reached, parts[0]);
                if count >= min {
                    alternatives.push(reached);
                }
                reached = next;
            }
        }
    }
    let mut all = BTreeMap::new();
    for (end, count) in alternatives.into_iter().flatten() {
        *all.entry(end).or_default() += count;
    }
    all
}

fn all_words(len: usize) -> impl Iterator<Item = Vec<TermId>> {
    let letter = |bit: usize| Terms::of_letter(Letter::new(bit & 1));
    (0..1 << len).map(move |bits: usize| (0..len).map(|at| letter(bits >> at)).collect())
}

/// An expression has EDA exactly if one of its loops matches some word in two ways. For so few
/// letters, a short word shows it.
fn has_ambiguous_loop(root: TermId, terms: &Terms) -> bool {
    let is_loop = |&term: &TermId| terms.kind(term).times().is_some_and(|x| x.max.is_none());
    terms.subterms(root).into_iter().filter(is_loop).any(|term| {
        all_words(8).any(|word| ways(term, &word, 0, terms).values().any(|&count| count > 1))
    })
}

#[test]
fn the_verdict_is_that_of_counting_the_ways_to_match() {
    let (mut random, mut verdicts) = (ChaCha8Rng::seed_from_u64(1), BTreeSet::new());
    for case in 0..300 {
        let mut terms = Terms::new([1, 1], CLASS_WEIGHT);
        let mut term = random_term(1 + case % 4, &mut terms, &mut random);
        if !terms.is_nullable(term) {
            term = terms.node(Kind::Plus, &[term]);
        }
        let printed = counted(term, &mut terms);
        let is_safe = Backtracking::default().is_safe(printed, &terms, &mut Work::unlimited());
        assert_eq!(is_safe, !has_ambiguous_loop(printed, &terms), "case {case}");
        verdicts.insert(is_safe);
    }
    assert_eq!(verdicts.len(), 2);
}

#[test]
fn counting_keeps_the_words_and_adds_no_way_to_match() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for case in 0..300 {
        let mut terms = Terms::new([1, 1], CLASS_WEIGHT);
        let [x, y] = [1 + case % 3, 2].map(|letters| random_term(letters, &mut terms, &mut random));
        let tail = terms.flat(Kind::Union, &[EPSILON, x]);
        let factors: Vec<_> = (0..4).map(|_| [x, x, y, tail][random.random_range(0..4)]).collect();
        let term = terms.flat(Kind::Concat, &factors);
        let printed = counted(term, &mut terms);
        assert!(terms.width(printed) <= terms.width(term));
        for word in all_words(6) {
            let [old, new] = [term, printed].map(|term| ways(term, &word, 0, &terms));
            assert!(old.keys().eq(new.keys()), "case {case}");
            assert!(new.iter().all(|(end, count)| *count <= old[end]), "case {case}");
        }
    }
}

#[test]
fn a_loop_around_the_empty_word_or_many_ambiguous_copies_is_unsafe() {
    let mut terms = Terms::new([1, 1], CLASS_WEIGHT);
    let [a, b] = [0, 1].map(|letter| Terms::of_letter(Letter::new(letter)));
    let star = terms.node(Kind::Star, &[a]);
    let parts = [terms.node(Kind::Plus, &[a]), terms.node(Kind::Union, &[EPSILON, b])];
    let block = terms.node(Kind::Concat, &parts);
    for (term, expected) in [
        (terms.node(Kind::Star, &[star]), false),
        (terms.node(Kind::Plus, &[block]), false),
        (terms.flat(Kind::Concat, &[block; 30]), false),
        (terms.flat(Kind::Concat, &[block; 2]), true),
    ] {
        let printed = counted(term, &mut terms);
        let is_safe = Backtracking::default().is_safe(printed, &terms, &mut Work::unlimited());
        assert_eq!(is_safe, expected);
    }
}
