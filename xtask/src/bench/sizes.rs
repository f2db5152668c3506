//! The size of results, by method and effort.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::Bench;
use crate::table::{self, row};
use crate::{families, files_below, geometric_mean, keys, workspace};

pub(super) fn hard(bench: &Bench) -> Result<()> {
    println!("Families built to be hard, at default effort\n");
    let families = [
        ("clique of 12", families::clique(12)),
        ("clique of 200", families::clique(200)),
        ("30th node from the root is a", families::nth_from_root(30)),
        ("binary multiples of 15", families::multiples(15)),
        ("binary multiples of 1,001", families::multiples(1001)),
        ("random, 30 states, 150 rules", families::random(30, 150, 1)),
        ("random, 100 states, 10,000 rules", families::random(100, 10_000, 1)),
        ("random, 2,000 states, 20,000 rules", families::random(2000, 20_000, 1)),
    ];
    let mut rows = Vec::new();
    for (name, automaton) in families {
        let run = bench.run(1, "expr --stats", &[&bench.save(&automaton)?])?;
        let stat = |name| run.stat(name).unwrap_or_default();
        rows.push(row![
            name,
            stat("form"),
            stat("size"),
            format!("{:.2}", run.seconds),
            format!("{:.0}", run.megabytes)
        ]);
    }
    table::print(&["automaton", "form", "size", "time, s", "peak MB"], &rows);
    Ok(())
}

pub(super) fn efforts(bench: &Bench, corpus: Option<&Path>, keys: Option<&Path>) -> Result<()> {
    const SETTINGS: [(&str, &str); 4] = [
        ("paper", "--method paper"),
        ("fast", "--effort fast"),
        ("default", "--effort default"),
        ("max", "--effort max"),
    ];
    println!(
        "Sizes by method and effort. Means are geometric, over the files that came out flat.\n"
    );
    let mut groups: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
    groups.insert(
        "the paper's automaton".into(),
        vec![workspace().join("fixtures/paper/automaton.tmb")],
    );
    for path in files_below(corpus.unwrap_or(&workspace().join("fixtures/families")))? {
        let folder = path
            .parent()
            .and_then(Path::file_name)
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        groups.entry(folder).or_default().push(path);
    }
    let mut rows = Vec::new();
    for ((group, files), (setting, flags)) in
        groups.iter().flat_map(|group| SETTINGS.map(|setting| (group, setting)))
    {
        let (mut sizes, mut ratios, mut seconds, mut megabytes) =
            (Vec::new(), Vec::new(), 0.0, 0.0f64);
        for path in files {
            let run = bench.measure(1, &bench.kleene, &format!("expr --stats {flags}"), &[path])?;
            (seconds, megabytes) = (seconds + run.seconds, megabytes.max(run.megabytes));
            let size = run
                .stat("size")
                .filter(|_| run.stat("form") == Some("flat"))
                .and_then(|size| size.parse::<f64>().ok());
            let baseline = keys::row_for(keys, path).and_then(|row| row.number("baseline_size"));
            sizes.extend(size);
            ratios.extend(size.zip(baseline).map(|(size, baseline)| size / baseline as f64));
        }
        let shown = |values: &[f64], digits: usize, summary: fn(&[f64]) -> f64| {
            if values.is_empty() { String::new() } else { format!("{:.digits$}", summary(values)) }
        };
        let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let flat = format!("{} of {}", sizes.len(), files.len());
        let sizes = row![
            shown(&sizes, 0, geometric_mean),
            shown(&ratios, 2, geometric_mean),
            shown(&ratios, 2, largest)
        ];
        rows.push(
            [
                row![group, setting, flat],
                sizes,
                row![format!("{seconds:.2}"), format!("{megabytes:.0}")],
            ]
            .concat(),
        );
    }
    table::print(
        &["files", "setting", "flat", "mean size", "over baseline", "worst", "total, s", "peak MB"],
        &rows,
    );
    Ok(())
}
