//! The cheapest terms of an e-graph, against their key.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use kleene::{Language, Weight};

use super::timed;
use crate::keys;
use crate::table::row;

pub(super) const COLUMNS: [&str; 5] = ["roots", "cost", "shared cost", "each root ms", "best ms"];

/// How many of the first root's cheapest terms are listed.
const LISTED: usize = 20;

pub(super) fn check(path: &Path, key: &keys::Row) -> Result<Vec<String>> {
    let language: Language = kleene::decode(std::fs::read(path)?)?.value.parse()?;
    let (all, extracting) = timed(|| language.best_of_each_root());
    let all = all?;
    ensure!(Some(all.trees.len()) == key.number("roots"), "{} roots have a tree", all.trees.len());
    ensure!(is_written(all.weight, key.text("total")?), "the costs add up to {}", all.weight);

    let first = key.text("first_root")?;
    let (_, root) =
        language.roots()?.find(|(name, _)| name == first).context("a root is missing")?;
    let (listed, listing) = timed(|| root.best(None)?.take(LISTED).collect::<Result<Vec<_>, _>>());
    let listed = listed?;
    ensure!(listed.is_sorted_by_key(|best| best.weight.to_f64()), "the list is out of order");
    for (place, cost) in key.text("cheapest")?.split(',').enumerate() {
        let best = listed.get(place).context("the list is too short")?;
        ensure!(is_written(best.weight, cost), "the tree at {place} costs {}", best.weight);
        ensure!(root.accepts(&best.tree)?, "the tree at {place} is not accepted");
    }
    Ok(row![all.trees.len(), all.weight, all.shared_weight, extracting, listing])
}

/// Whether `text` is `weight` to ten digits.
fn is_written(weight: Weight, text: &str) -> bool {
    text.parse::<f64>().is_ok_and(|key| Weight::from(key).to_string() == weight.to_string())
}
