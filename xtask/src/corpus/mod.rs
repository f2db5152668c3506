//! Checks kleene on a folder of real files, and against their right answers if those are given.

mod costs;
mod trees;
mod words;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use kleene::{Automaton, Conversion, Description, Form, Format, Limits, Options, System};
use rayon::prelude::*;

use crate::table::{self, row};
use crate::{files_below, geometric_mean, keys, read};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder of automata
    folder: PathBuf,
    /// A folder of right answers; docs/contributing.md describes its tables
    #[arg(long, value_name = "DIR")]
    keys: Option<PathBuf>,
    /// Also minimise and complement each file, and check the inclusions of the keys
    #[arg(long)]
    operations: bool,
    /// A subfolder of files that kleene may refuse; may be given several times
    #[arg(long, value_name = "NAME")]
    odd: Vec<PathBuf>,
}

/// What a file is checked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Expression,
    Trees,
    Words,
    Refused,
}

impl Kind {
    fn of(path: &Path, args: &Args) -> Self {
        if args.odd.iter().any(|odd| path.starts_with(args.folder.join(odd))) && read(path).is_err()
        {
            return Self::Refused;
        }
        let format = || Format::detect(&kleene::decode(std::fs::read(path).ok()?).ok()?.value).ok();
        match format() {
            Some(Format::Egraph | Format::Sygus | Format::Alto) => Self::Trees,
            Some(format) if format.is_words() => Self::Words,
            _ => Self::Expression,
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut all = files_below(&args.folder)?;
    all.retain(|path| path.extension().is_none_or(|extension| extension != "tsv"));
    let kinds: Vec<_> = all.iter().map(|path| Kind::of(path, args)).collect();
    let of_kind = |wanted: Kind| -> Vec<PathBuf> {
        let chosen = all.iter().zip(&kinds).filter(|&(_, &kind)| kind == wanted);
        chosen.map(|(path, _)| path.clone()).collect()
    };
    let key = |path: &Path| keys::row_for(args.keys.as_deref(), path);
    let files = of_kind(Kind::Expression);
    let mut failures = each(
        args,
        &files,
        &["states", "rules", "form", "size", "of the automaton's", "candidate", "ms", "verify ms"],
        convert,
    );
    failures +=
        each(args, &of_kind(Kind::Trees), &trees::COLUMNS, |path, _| trees::check(path, key(path)));
    let costs_key = |path: &Path| keys::row_in(args.keys.as_deref(), path, "-costs");
    let mut with_costs = of_kind(Kind::Trees);
    with_costs.retain(|path| costs_key(path).is_some());
    failures += each(args, &with_costs, &costs::COLUMNS, |path, _| {
        costs::check(path, &costs_key(path).context("the key has no row")?)
    });
    failures += each(args, &of_kind(Kind::Words), &words::COLUMNS, |path, ratios| {
        words::check(path, key(path), ratios)
    });
    failures += each(args, &of_kind(Kind::Refused), &["refused because"], |path, _| {
        Ok(Vec::from_iter(read(path).err().map(|error| error.root_cause().to_string())))
    });
    if args.operations {
        failures += each(
            args,
            &files,
            &["minimal states", "minimal rules", "ms", "complement rules", "ms"],
            |path, _| operate(path, key(path)),
        );
        failures += args.keys.as_deref().map_or(Ok(0), |keys| inclusions(keys, &files))?;
    }
    ensure!(failures == 0, "{failures} checks failed");
    println!("all {} files passed", all.len());
    Ok(())
}

/// Prints a row for each file, and returns how many failed. `check` may add the ratio that its
/// column "of …" shows.
fn each(
    args: &Args,
    files: &[PathBuf],
    columns: &[&str],
    check: impl Fn(&Path, &mut Vec<f64>) -> Result<Vec<String>>,
) -> usize {
    let (mut rows, mut failures) = (Vec::new(), 0);
    let mut ratios: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for path in files {
        let name = path.strip_prefix(&args.folder).unwrap_or(path).display();
        match check(path, ratios.entry(path.parent().and_then(Path::file_name)).or_default()) {
            Ok(cells) => rows.push([row![name], cells].concat()),
            Err(error) => {
                failures += 1;
                eprintln!("FAILED {name}: {error:#}");
            }
        }
    }
    if !rows.is_empty() {
        table::print(&[&["file"], columns].concat(), &rows);
    }
    for (folder, ratios) in ratios.iter().filter(|(_, ratios)| !ratios.is_empty()) {
        let (mean, worst) = (geometric_mean(ratios), ratios.iter().copied().fold(0.0, f64::max));
        let what = columns.iter().find(|column| column.starts_with("of ")).unwrap_or(&"");
        println!(
            "{}: the size is {mean:.3} {what} (geometric mean), at most {worst:.3}",
            folder.unwrap_or_default().display()
        );
    }
    failures
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, String) {
    let started = Instant::now();
    (work(), format!("{:.1}", started.elapsed().as_secs_f64() * 1e3))
}

/// A result that was printed, read back and verified, with the times to find and to verify it.
fn convert_and_verify(input: &Description, options: &Options) -> Result<(Conversion, [String; 2])> {
    let (conversion, time) = timed(|| input.expression(options));
    let conversion = conversion?;
    let printed: System = conversion
        .solution
        .system()
        .text(kleene::tree_expr::Width::Columns(100))
        .to_string()
        .parse()?;
    ensure!(
        printed.size() == conversion.solution.size(),
        "the result reads back with another size"
    );
    let (difference, verifying) = timed(|| input.verify(&printed, &options.limits));
    ensure!(difference.clone()?.is_none(), "the result has another language: {difference:?}");
    Ok((conversion, [time, verifying]))
}

fn convert(path: &Path, ratios: &mut Vec<f64>) -> Result<Vec<String>> {
    let (input, limits) = (read(path)?, Limits::default());
    let (Conversion { solution, candidate, .. }, [time, verifying]) =
        convert_and_verify(&input, &Options::default())?;
    let automaton = input.to_automaton(&limits)?;
    let ratio = solution.size().0 as f64 / automaton.trim().to_system().size().0.max(1) as f64;
    ratios.push(ratio);
    let form = if solution.form() == Form::Flat { "flat" } else { "shared" };
    let ratio = format!("{ratio:.2}");
    Ok(row![
        automaton.states().len(),
        automaton.rules().len(),
        form,
        solution.size(),
        ratio,
        candidate,
        time,
        verifying
    ])
}

fn automaton(path: &Path) -> Result<Automaton> {
    Ok(read(path)?.to_automaton(&Limits::default())?.into_owned())
}

/// Reaching a limit is an outcome, unless the key has the answer.
fn operate(path: &Path, key: Option<keys::Row>) -> Result<Vec<String>> {
    let (input, limits) = (automaton(path)?, Limits::default());
    let (minimal, time) = timed(|| input.minimize(&limits));
    let sizes = minimal.ok().map(|minimal| (minimal.states().len(), minimal.rules().len()));
    let expected =
        key.and_then(|key| key.number("minimal_states").zip(key.number("minimal_rules")));
    ensure!(
        expected.is_none() || sizes == expected,
        "the minimal automaton has {sizes:?} states and rules, not {expected:?}"
    );
    let Some((states, rules)) = sizes else { return Ok(row!["limit", "", time, "", ""]) };
    let (complement, complementing) = timed(|| input.complement(&limits));
    let complement =
        complement.map_or("limit".to_owned(), |complement| complement.rules().len().to_string());
    Ok(row![states, rules, time, complement, complementing])
}

/// Checks each answer of `inclusion.tsv`, and each counterexample by membership.
fn inclusions(keys: &Path, files: &[PathBuf]) -> Result<usize> {
    let mut rows = keys::rows(&keys.join("inclusion.tsv"))?;
    let mut automata = BTreeMap::new();
    for path in files {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if rows.iter().any(|row| row.text("left").is_ok_and(|left| left == name)) {
            automata.insert(name, automaton(path)?);
        }
    }
    let operand = |row: &keys::Row, side| automata.get(row.text(side).ok()?);
    rows.retain(|row| operand(row, "left").and(operand(row, "right")).is_some());
    let check = |row: &keys::Row| -> Result<()> {
        let [left, right] =
            ["left", "right"].map(|side| operand(row, side).expect("the others were dropped"));
        let tree = left.inclusion_counterexample(right, &Limits::default())?;
        let pair = format!("{} in {}", row.text("left")?, row.text("right")?);
        ensure!(tree.is_none() == (row.text("included")? == "1"), "{pair}: wrong answer");
        ensure!(
            tree.is_none_or(|tree| left.accepts(&tree) && !right.accepts(&tree)),
            "{pair}: wrong counterexample"
        );
        Ok(())
    };
    let (errors, time): (Vec<_>, _) =
        timed(|| rows.par_iter().filter_map(|row| check(row).err()).collect());
    errors.iter().for_each(|error| eprintln!("FAILED {error:#}"));
    println!(
        "inclusion: {} of {} answers are right, in {time} ms",
        rows.len() - errors.len(),
        rows.len()
    );
    Ok(errors.len())
}
