//! Factoring rewrites a grammar with fewer summands: `f(p, r) + f(q, r)` is `f(p + q, r)`.

mod cover;
mod merge;

pub(crate) use cover::Objective;
use cover::{Rules, Start};
use merge::Sums;
use tree_core::internal::par;

use crate::solve::grammar::Grammar;

/// How hard to search for fewer summands.
#[derive(Clone, Copy, Debug)]
pub struct Factoring {
    /// Whether to also try merging with one shared nonterminal for equal sums.
    pub shares_sums: bool,
    /// The number of covering searches, each with a seed of its own.
    pub searches: usize,
    /// The work budget of each search.
    pub work: u64,
}

enum Strategy<'a> {
    Merge(Sums),
    Cover(&'a Rules<'a>, Start, u64),
}

/// Factors the grammar in several ways, in parallel, and applies `then` to each result. The flag
/// tells whether plain merging found any summands to merge.
pub(crate) fn variants<T: Send>(
    grammar: &Grammar,
    Factoring { shares_sums, searches, work }: Factoring,
    objective: Objective,
    then: impl Fn(Grammar) -> T + Sync + Send,
) -> (Vec<T>, bool) {
    // Unshared sums add no new entry to any loop, so a reducible grammar stays reducible.
    let mut strategies = vec![Strategy::Merge(Sums::Apart)];
    if shares_sums {
        strategies.push(Strategy::Merge(Sums::Shared));
    }
    let rules = if searches > 0 { Rules::new(grammar, objective) } else { None };
    if let Some(rules) = &rules {
        let starts = [Start::TopDown, Start::Given].into_iter().cycle().take(searches);
        strategies.extend(starts.zip(0..).map(|(start, seed)| Strategy::Cover(rules, start, seed)));
    }
    let variant = |strategy| match strategy {
        Strategy::Merge(sums) => merge::merged(grammar, sums),
        Strategy::Cover(rules, start, seed) => cover::search(rules, start, seed, work),
    };
    let variants = par::map(strategies, |strategy| variant(strategy).map(&then));
    let merges = variants[0].is_some();
    (variants.into_iter().flatten().collect(), merges)
}
