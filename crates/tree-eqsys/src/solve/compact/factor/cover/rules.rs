//! The elements to cover: the distinct rules `f(p1, …, pn)` of a grammar.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use tree_core::internal::IdVec;

use crate::solve::grammar::{Alternative, Grammar, Nonterminal};

/// The form whose size a search minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Objective {
    Flat,
    Equations,
}

/// The search uses dense bit sets, so it is skipped for a grammar beyond these bounds.
const MOST_NONTERMINALS: usize = 1024;
const MOST_RULES: usize = 16_384;
const MOST_RANK: usize = 32;

pub(crate) struct Rules<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) objective: Objective,
    /// Sorted, so that each symbol's are together.
    pub(super) all: Vec<Alternative<'a>>,
    /// For each rule, the range of the rules with the same symbol.
    pub(super) siblings: Vec<Range<usize>>,
    /// The rules of each nonterminal, including those reached through unit rules.
    pub(super) of: IdVec<Nonterminal, FixedBitSet>,
    /// The nonterminals that have each rule.
    pub(super) owners: Vec<Vec<Nonterminal>>,
}

impl<'a> Rules<'a> {
    /// `None` if the grammar is too large to search, or has no rule.
    pub(crate) fn new(grammar: &'a Grammar, objective: Objective) -> Option<Self> {
        if grammar.len() > MOST_NONTERMINALS || grammar.alternative_count() > MOST_RULES {
            return None;
        }
        let applications = grammar
            .nonterminals()
            .flat_map(|n| grammar.alternatives(n))
            .filter(|a| a.symbol.is_some());
        let mut all: Vec<_> = applications.collect();
        all.sort_unstable();
        all.dedup();
        if all.iter().map(|rule| rule.arguments.len()).max()? > MOST_RANK {
            return None;
        }
        let mut siblings = Vec::new();
        for group in all.chunk_by(|a, b| a.symbol == b.symbol) {
            let range = siblings.len()..siblings.len() + group.len();
            siblings.resize(range.end, range);
        }
        let mut owners = vec![Vec::new(); all.len()];
        let mut visitor = IdVec::<Nonterminal, _>::from(vec![None; grammar.len()]);
        let closure = |top: Nonterminal| {
            let (mut rules, mut stack) = (FixedBitSet::with_capacity(all.len()), vec![top]);
            while let Some(next) = stack.pop() {
                if visitor[next].replace(top) != Some(top) {
                    stack.extend(grammar.alternatives(next).filter_map(Alternative::unit));
                    rules.extend(
                        grammar.alternatives(next).filter_map(|rule| all.binary_search(&rule).ok()),
                    );
                }
            }
            for rule in rules.ones() {
                owners[rule].push(top);
            }
            rules
        };
        let of = grammar.nonterminals().map(closure).collect();
        Some(Self { grammar, objective, all, siblings, of, owners })
    }

    /// The number of rules.
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }
}
