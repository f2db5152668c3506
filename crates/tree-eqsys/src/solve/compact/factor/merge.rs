//! Merges summands that differ in one argument, a position at a time. This takes linear time.

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Interner};

use crate::solve::grammar::{Alternative, Grammar, GrammarBuilder, Nonterminal};

/// Whether equal sums of nonterminals become one nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sums {
    Apart,
    Shared,
}

tree_core::define_id! {
    /// A sorted set of nonterminals.
    struct Sum;
}

/// Merging is quadratic in the rank, so at most this many argument positions are tried.
const MOST_POSITIONS: usize = 32;

/// The grammar with its summands merged; `None` if none merge.
pub(super) fn merged(grammar: &Grammar, mode: Sums) -> Option<Grammar> {
    let mut builder = GrammarBuilder::with_nonterminals_of(grammar);
    let mut sums = Interner::<Sum, Nonterminal>::default();
    let mut names: HashMap<Sum, Nonterminal> = HashMap::new();
    let (mut alternatives, mut has_merged) = (Vec::new(), false);
    for owner in grammar.nonterminals() {
        alternatives.clear();
        alternatives.extend(grammar.alternatives(owner));
        alternatives.sort_by_key(|alternative| alternative.symbol);
        for group in alternatives.chunk_by(|a, b| a.symbol == b.symbol) {
            let Some(products) = merge_group(group, &mut sums) else {
                for a in group {
                    builder.add(owner, a.symbol, a.arguments.iter().copied());
                }
                continue;
            };
            has_merged = true;
            for product in products {
                let mut arguments = Vec::new();
                for sum in product {
                    arguments.push(match (&sums[sum], names.get(&sum)) {
                        (&[only], _) => only,
                        (_, Some(&name)) if mode == Sums::Shared => name,
                        (summands, _) => {
                            let name = builder.nonterminal(None);
                            for &summand in summands {
                                builder.add(name, None, [summand]);
                            }
                            names.insert(sum, name);
                            name
                        }
                    });
                }
                builder.add(owner, group[0].symbol, arguments);
            }
        }
    }
    has_merged.then(|| builder.finish())
}

/// Merges summands that have the same symbol into products of sums; `None` if none merge.
fn merge_group(
    group: &[Alternative<'_>],
    sums: &mut Interner<Sum, Nonterminal>,
) -> Option<Vec<Vec<Sum>>> {
    if group.len() < 2 || group[0].symbol.is_none() {
        return None;
    }
    let varies = |&i: &usize| group.iter().any(|a| a.arguments[i] != group[0].arguments[i]);
    let forwards: Vec<_> =
        (0..group[0].arguments.len()).filter(varies).take(MOST_POSITIONS).collect();
    let singletons =
        |a: &Alternative<'_>| a.arguments.iter().map(|&n| sums.insert(&[n]).0).collect();
    let products: Vec<Vec<Sum>> = group.iter().map(singletons).collect();
    let backwards: Vec<_> = forwards.iter().rev().copied().collect();
    let results = [forwards, backwards].map(|positions| {
        positions.into_iter().fold(products.clone(), |products, i| merge_at(products, i, sums))
    });
    let size = |products: &Vec<Vec<Sum>>| -> usize {
        products
            .iter()
            .map(|product| 2 + product.iter().map(|&s| 2 * sums[s].len() - 1).sum::<usize>())
            .sum()
    };
    results.into_iter().min_by_key(size).filter(|best| best.len() < group.len())
}

/// Joins the products that are equal except at `position`.
fn merge_at(
    products: Vec<Vec<Sum>>,
    position: usize,
    sums: &mut Interner<Sum, Nonterminal>,
) -> Vec<Vec<Sum>> {
    let mut others = Interner::<usize, Sum>::default();
    let mut groups = IdVec::<usize, (Vec<Sum>, Vec<Nonterminal>)>::default();
    for mut product in products {
        let sum = std::mem::replace(&mut product[position], Sum::new(0));
        let (group, is_new) = others.insert(&product);
        if is_new {
            groups.push((product, Vec::new()));
        }
        groups[group].1.extend(&sums[sum]);
    }
    let join = |(mut product, mut summands): (Vec<Sum>, Vec<Nonterminal>)| {
        summands.sort_unstable();
        summands.dedup();
        product[position] = sums.insert(&summands).0;
        product
    };
    groups.drain(..).map(join).collect()
}
