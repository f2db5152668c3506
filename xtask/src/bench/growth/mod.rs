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
/// tree, and `TWICE` gives the automaton as both operands. `regex` runs on the families of words.
const COMMANDS: [&str; 25] = [
    "expr",
    "expr --verify",
    "expr --form equations --verify",
    "expr --steps",
    "solve --form shared --verify",
    "regex --verify",
    "regex --form equations --verify",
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
    "accepts --trees TREES",
    "enumerate -n 3",
    "count",
    "count --size SIZE",
    "sample --size SIZE",
];

/// A family whose time grows more than this is measured again, up to this many times in all, since
/// one slow run is often noise. The best time of each size counts.
const SUSPECT: f64 = 12.0;
const MOST_RUNS: usize = 3;
/// An output that grows more than this is no linear answer. Numbers in names make it pass 10.
const LINEAR: f64 = 20.0;
/// Nor is one of this many bytes for each step, so the larger member is not even tried.
const MOST_BYTES_PER_STEP: f64 = 2_000.0;

/// A member of a family, with a smallest tree.
struct Input {
    automaton: PathBuf,
    tree: PathBuf,
    steps: usize,
    /// The nodes of that tree, or the letters of a word.
    size: usize,
    is_regex: bool,
}

struct Cost {
    cpu_seconds: f64,
    megabytes: f64,
    output_bytes: f64,
}

/// How a command fared on a family.
enum Outcome {
    /// The costs for the smaller member and the larger one.
    Measured(Cost, Cost),
    LongOutput,
    Failure,
}

impl Input {
    fn new(bench: &Bench, name: &str, steps: usize, extension: &str, text: String) -> Result<Self> {
        let [automaton, tree] =
            [extension, "tree"].map(|kind| bench.path(&format!("{name}{steps}.{kind}")));
        let mut input = Self { automaton, tree, steps, size: 0, is_regex: extension == "regex" };
        fs::write(&input.automaton, text)?;
        bench.run(1, &format!("witness{}", input.format()), &[&input.automaton])?;
        fs::rename(bench.stdout(), &input.tree)?;
        let smallest = fs::read_to_string(&input.tree)?;
        input.size = if input.is_regex {
            smallest.chars().filter(char::is_ascii_alphabetic).count()
        } else {
            smallest.parse::<Term>()?.size()
        };
        Ok(input)
    }

    /// The options that say how to read it.
    fn format(&self) -> &'static str {
        if self.is_regex { " --from regex" } else { "" }
    }

    /// `None` if the command fails.
    fn cost(&self, bench: &Bench, command: &str) -> Result<Option<Cost>> {
        let (words, first) = match command.rsplit_once(' ') {
            Some((words, "TWICE")) => (words, Some(&*self.automaton)),
            Some((words, "TREES")) => (words, Some(&*self.tree)),
            _ => (command, None),
        };
        let files: Vec<_> = first.into_iter().chain([&*self.automaton]).collect();
        let (name, options) = words.split_at(words.find(' ').unwrap_or(words.len()));
        let options = options.replace("SIZE", &self.size.to_string());
        let words = format!("{name}{}{options}", self.format());
        let run = bench.measure(1, &bench.kleene, &words, &files)?;
        let output_bytes = fs::metadata(bench.stdout())?.len() as f64;
        let cost = Cost { cpu_seconds: run.cpu_seconds, megabytes: run.megabytes, output_bytes };
        Ok((run.exit == Some(0)).then_some(cost))
    }
}

fn measure(bench: &Bench, command: &str, [smaller, larger]: &[Input; 2]) -> Result<Outcome> {
    let Some(mut small) = smaller.cost(bench, command)? else { return Ok(Outcome::Failure) };
    if small.output_bytes > MOST_BYTES_PER_STEP * smaller.steps as f64 {
        return Ok(Outcome::LongOutput);
    }
    let Some(mut large) = larger.cost(bench, command)? else { return Ok(Outcome::Failure) };
    if large.output_bytes > LINEAR * small.output_bytes {
        return Ok(Outcome::LongOutput);
    }
    for _ in 1..MOST_RUNS {
        if large.cpu_seconds <= SUSPECT * small.cpu_seconds {
            break;
        }
        for (input, best) in [(smaller, &mut small), (larger, &mut large)] {
            if let Some(again) = input.cost(bench, command)? {
                best.cpu_seconds = best.cpu_seconds.min(again.cpu_seconds);
            }
        }
    }
    Ok(Outcome::Measured(small, large))
}

/// Prints a row for each command that starts with one of `only`, or for all.
pub(super) fn run(bench: &Bench, steps: usize, only: &[String]) -> Result<()> {
    let mut inputs = Vec::new();
    for family in FAMILIES {
        for is_mirrored in [false].into_iter().chain(family.has_mirror().then_some(true)) {
            let name = format!("{}{}", family.name, if is_mirrored { "′" } else { "" });
            let input = |n| Input::new(bench, &name, n, "tmb", family.text(n, is_mirrored));
            inputs.push(([input(steps)?, input(10 * steps)?], name));
        }
    }
    for (name, extension, text) in OTHER_FORMATS {
        let input = |n| Input::new(bench, name, n, extension, text(n));
        inputs.push(([input(steps)?, input(10 * steps)?], name.to_owned()));
    }
    println!(
        "CPU time from {steps} to {} steps, on {} families; ′ marks a mirrored one\n",
        10 * steps,
        inputs.len()
    );
    let mut rows = Vec::new();
    for command in COMMANDS {
        if !only.is_empty() && !only.iter().any(|start| command.starts_with(start)) {
            continue;
        }
        let (mut times, mut memories, mut slowest, mut others) = (vec![], vec![], 0.0, vec![]);
        for (members, name) in &inputs {
            if command.starts_with("regex") && !members[0].is_regex {
                continue;
            }
            match measure(bench, command, members)? {
                Outcome::Failure => others.push(format!("{name} fails")),
                Outcome::LongOutput => others.push(format!("{name} prints too much")),
                Outcome::Measured(small, large) => {
                    times.push((large.cpu_seconds / small.cpu_seconds, name));
                    memories.push((large.megabytes / small.megabytes, name));
                    slowest = large.cpu_seconds.max(slowest);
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
