//! The cheapest terms of e-graphs, side by side with extraction-gym, as whole processes.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use kleene::Format;

use super::Bench;
use crate::files_below;
use crate::table::{self, row};

/// Each program gets the best of this many runs. Most take only milliseconds.
const RUNS: usize = 5;

pub(super) fn run(bench: &Bench, gym: &Path, corpus: &Path) -> Result<()> {
    let report = bench.path("gym.json");
    let (mut rows, mut totals, mut unfinished) = (Vec::new(), [0.0; 2], Vec::new());
    for file in files_below(corpus)?.iter().filter(|file| is_egraph(file)) {
        let name = file.file_name().unwrap_or_default().display().to_string();
        let theirs =
            bench.measure(RUNS, gym, "--extractor faster-bottom-up --out", &[&report, file])?;
        let ours = bench.measure(RUNS, &bench.kleene, "witness --best --each-root", &[file])?;
        // The peer stops at a root that is no class, and kleene has nothing to print with no root.
        if theirs.exit != Some(0) || ours.exit == Some(1) {
            unfinished.push(name);
            continue;
        }
        ensure!(ours.exit == Some(0), "{name}: {}", ours.stderr);
        let weight = |line: &str| line.rsplit_once("# ")?.1.parse::<f64>().ok();
        let our_cost: Option<f64> = fs::read_to_string(bench.stdout())?.lines().map(weight).sum();
        let our_cost = our_cost.context("kleene printed a line with no cost")?;
        totals = [totals[0] + ours.seconds, totals[1] + theirs.seconds];
        let their_cost =
            tree_cost(&fs::read_to_string(&report)?).context("the peer gave no cost")?;
        let costs = [our_cost, their_cost].map(kleene::Weight::from);
        let times = [ours.seconds, theirs.seconds].map(|seconds| format!("{:.1}", 1e3 * seconds));
        let ratio = format!("{:.2}", ours.seconds / theirs.seconds);
        rows.push(row![name, costs[0], costs[1], times[0], times[1], ratio]);
    }
    ensure!(!rows.is_empty(), "the two programs finished no e-graph of the corpus");
    println!(
        "`witness --best --each-root` and extraction-gym's `faster-bottom-up` (best of {RUNS})\n"
    );
    let columns = ["file", "cost", "the peer's cost", "kleene, ms", "the peer, ms", "ratio"];
    table::print(&columns, &rows);
    let [ours, theirs] = totals;
    println!(
        "In all kleene takes {ours:.3} s and the peer {theirs:.3} s, a ratio of {:.2}.",
        ours / theirs
    );
    if !unfinished.is_empty() {
        println!("Left out, since one of the two gives no term: {}.", unfinished.join(", "));
    }
    Ok(())
}

fn is_egraph(file: &Path) -> bool {
    fs::read_to_string(file).is_ok_and(|text| Format::detect(&text) == Ok(Format::Egraph))
}

/// The sum over the roots that the peer reports. It counts a repeated root each time.
fn tree_cost(report: &str) -> Option<f64> {
    report.split_once("\"tree\":")?.1.split(',').next()?.trim().parse().ok()
}
