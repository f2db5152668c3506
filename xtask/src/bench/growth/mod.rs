//! Every command on every family, at n and 10n steps.

mod families;

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use kleene::Term;

use super::Bench;
use crate::table::{self, row};
use families::{FAMILIES, OTHER_FORMATS};

/// Each command with its options. `SIZE` is that of a smallest tree, `TREES` is a file with that
/// tree, and `TWICE` gives the automaton as both operands.
const COMMANDS: [&str; 23] = [
    "expr",
    "expr --verify",
    "expr --form equations --verify",
    "expr --steps",
    "solve --form shared --verify",
    "automaton",
    "equiv TWICE",
    "incl TWICE",
    "union TWICE",
    "intersect TWICE",
    "difference TWICE",
    "complement",
    "determinize",
    "minimize",
    "reduce",
    "trim",
    "info",
    "witness",
    "accepts --run --trees TREES",
    "enumerate -n 3",
    "count",
    "count --size SIZE",
    "sample --size SIZE",
];

/// Each time is the best of this many runs.
const RUNS: usize = 3;
/// An output that grows more than this is no linear answer. Numbers in names make it pass 10.
const LINEAR: f64 = 20.0;

/// A member of a family, with a smallest tree.
struct Input {
    automaton: PathBuf,
    tree: PathBuf,
    size: usize,
    /// The options that say how to read it.
    reading: &'static str,
}

impl Input {
    fn new(bench: &Bench, name: &str, extension: &str, text: String) -> Result<Self> {
        let [automaton, tree] =
            [extension, "tree"].map(|kind| bench.path(&format!("{name}.{kind}")));
        let reading = if extension == "regex" { " --from regex --notation term" } else { "" };
        fs::write(&automaton, text)?;
        // A family with too many copies for its epsilon rules has no witness within the limits.
        // Its smallest tree is a leaf, and the commands that need the copies are shown as failing.
        let found = bench.measure(1, &bench.kleene, &format!("witness{reading}"), &[&automaton])?;
        fs::rename(bench.stdout(), &tree)?;
        let size = if found.exit == Some(0) {
            fs::read_to_string(&tree)?.parse::<Term>()?.size()
        } else {
            1
        };
        Ok(Self { automaton, tree, size, reading })
    }

    /// The seconds, the megabytes and the bytes of output; `None` if the command fails.
    fn cost(&self, bench: &Bench, command: &str) -> Result<Option<[f64; 3]>> {
        let (words, first) = match command.rsplit_once(' ') {
            Some((words, "TWICE")) => (words, Some(&*self.automaton)),
            Some((words, "TREES")) => (words, Some(&*self.tree)),
            _ => (command, None),
        };
        let files: Vec<_> = first.into_iter().chain([&*self.automaton]).collect();
        let (name, options) = words.split_at(words.find(' ').unwrap_or(words.len()));
        let options = options.replace("SIZE", &self.size.to_string());
        let words = format!("{name}{}{options}", self.reading);
        let run = bench.measure(RUNS, &bench.kleene, &words, &files)?;
        let bytes = fs::metadata(bench.stdout())?.len() as f64;
        Ok((run.exit == Some(0)).then_some([run.seconds, run.megabytes, bytes]))
    }
}

/// Prints a row for each command that starts with one of `only`, or for all.
pub(super) fn run(bench: &Bench, steps: usize, only: &[String]) -> Result<()> {
    let mut inputs = Vec::new();
    for family in FAMILIES {
        for is_mirrored in [false].into_iter().chain(family.has_mirror().then_some(true)) {
            let name = format!("{}{}", family.name, if is_mirrored { "′" } else { "" });
            let input =
                |n| Input::new(bench, &format!("{name}{n}"), "tmb", family.text(n, is_mirrored));
            inputs.push((input(steps)?, input(10 * steps)?, name));
        }
    }
    for (name, extension, text) in OTHER_FORMATS {
        let input = |n| Input::new(bench, &format!("{name}{n}"), extension, text(n));
        inputs.push((input(steps)?, input(10 * steps)?, name.to_owned()));
    }
    println!(
        "From {steps} to {} steps, on {} families; ′ marks a mirrored one (best of {RUNS})\n",
        10 * steps,
        inputs.len()
    );
    let mut rows = Vec::new();
    for command in COMMANDS {
        if !only.is_empty() && !only.iter().any(|start| command.starts_with(start)) {
            continue;
        }
        let (mut times, mut memories, mut slowest, mut others) = (vec![], vec![], 0.0, vec![]);
        for (small, large, name) in &inputs {
            match small.cost(bench, command)?.zip(large.cost(bench, command)?) {
                None => others.push(format!("{name} fails")),
                Some((small, large)) if large[2] > LINEAR * small[2] => {
                    others.push(format!("{name} prints {:.0} times as much", large[2] / small[2]));
                }
                Some((small, large)) => {
                    times.push((large[0] / small[0], name));
                    memories.push((large[1] / small[1], name));
                    slowest = large[0].max(slowest);
                }
            }
        }
        times.sort_by(|a, b| a.0.total_cmp(&b.0));
        memories.sort_by(|a, b| a.0.total_cmp(&b.0));
        let named = |cell: Option<&(f64, _)>| {
            cell.map_or(String::new(), |(ratio, name)| format!("{ratio:.1} {name}"))
        };
        rows.push(row![
            format!("`{}`", command.replace(" TWICE", "")),
            times.get(times.len() / 2).map_or(String::new(), |(ratio, _)| format!("{ratio:.1}")),
            named(times.last()),
            named(memories.last()),
            format!("{slowest:.2}"),
            others.join(", ")
        ]);
    }
    let header =
        ["command", "time, median", "time, worst", "memory, worst", "slowest, s", "left out"];
    table::print(&header, &rows);
    Ok(())
}
