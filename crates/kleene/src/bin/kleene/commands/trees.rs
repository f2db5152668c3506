//! The commands that take, print or count trees.

use std::path::Path;

use kleene::{
    Bounds, Diagnostic, DiagnosticKind, Error, Kind, Language, Limit, Notation, Setting, Size,
    Tree, Weight, Weighted, Weighting,
};

use super::accepts::{accepts, read_trees};
use crate::args::{BoundsArgs, Printing, Ranking, TreeFormat, TreesCommand};
use crate::context::Context;
use crate::exit::{Exit, Outcome, usage};

/// How many trees `enumerate` prints unless it is told.
const USUAL_COUNT: usize = 20;

pub(super) fn run(command: &TreesCommand, context: &mut Context<'_>) -> Outcome {
    use TreesCommand as Command;
    match command {
        Command::Accepts { file, tree, trees, run } => {
            let (language, trees) = read_trees(file, tree.as_deref(), trees.as_deref(), context)?;
            accepts(&language, &trees, *run, context)
        }
        Command::Witness { file, to, ranking, each_root, printing } => {
            if *to == TreeFormat::Json && printing.is_shared() {
                return Err(usage("`--to json` writes a tree flat, and cannot be `--form shared`"));
            }
            if *to == TreeFormat::Json && *each_root {
                return Err(usage("`--to json` writes one tree; choose its root with `--state`"));
            }
            context.notes.given.extend(each_root.then_some(Setting::EachRoot));
            let language = read_ranked(file, ranking, context)?;
            let lines = witnesses(&language, ranking, *each_root, context)?;
            match (lines.first(), to) {
                (None, _) => {
                    context.notes.note("the language is empty");
                    Ok(Exit::No)
                }
                (Some(line), TreeFormat::Json) => print_json(&line.tree, context),
                (Some(_), TreeFormat::Text) => print(&lines, printing, context),
            }
        }
        Command::Enumerate { file, count, bounds, ranking, printing } => {
            let language = for_printing(read_ranked(file, ranking, context)?, printing);
            let lines = enumerate(&language, *count, bounds, ranking, context)?;
            print(&lines, printing, context)
        }
        Command::Count { file, bounds, each_root } => count(file, bounds, *each_root, context),
        Command::Sample { file, bounds, count, seed, printing } => {
            let language = for_printing(context.read(file)?, printing);
            let trees = language.sample(bounds.bounds(), *count, *seed)?;
            context.warn(&trees.notes)?;
            if trees.value.len() < *count {
                return Ok(Exit::No);
            }
            print(&trees.value.into_iter().map(Line::from).collect::<Vec<_>>(), printing, context)
        }
        Command::Info { file } => {
            let info = context.read(file)?.info()?;
            context.lines(&[info])
        }
    }
}

/// A tree to print, after the name of its root and before its weight.
struct Line {
    root: Option<String>,
    tree: Tree,
    weight: Option<Weight>,
}

impl From<Tree> for Line {
    fn from(tree: Tree) -> Self {
        Self { root: None, tree, weight: None }
    }
}

impl From<Weighted> for Line {
    fn from(best: Weighted) -> Self {
        Self { root: None, tree: best.tree, weight: Some(best.weight) }
    }
}

fn read_ranked(
    file: &Path,
    ranking: &Ranking,
    context: &mut Context<'_>,
) -> Result<Language, Error> {
    context.notes.given.extend(ranking.best.then_some(Setting::Best));
    let language = context.read(file)?;
    if ranking.best && language.weighting().is_none() {
        context.notes.note("the input has no weights, so the cost of a tree is its size");
    }
    Ok(language)
}

/// The limit on size does not apply to trees that are printed shared.
fn for_printing(language: Language, printing: &Printing) -> Language {
    if !printing.is_shared() {
        return language;
    }
    language.with_limits(language.limits().with(Limit::Size, Size::SATURATED.0))
}

fn witnesses(
    language: &Language,
    ranking: &Ranking,
    each_root: bool,
    context: &mut Context<'_>,
) -> Result<Vec<Line>, Error> {
    let named = |root: String, line: Line| Line { root: Some(root), ..line };
    Ok(match (ranking.best, each_root) {
        (false, false) => Vec::from_iter(language.witness()?.map(Line::from)),
        (false, true) => {
            let trees = language.witness_of_each_root()?.into_iter();
            trees.map(|(root, tree)| named(root, tree.into())).collect()
        }
        (true, false) => best(language, None, 1, ranking, context)?,
        (true, true) => {
            let all = language.best_of_each_root()?;
            if ranking.stats {
                context.notes.line(format!("roots: {}", all.trees.len()));
                report(language, all.weight, all.shared_weight, context);
            }
            all.trees.into_iter().map(|(root, best)| named(root, best.into())).collect()
        }
    })
}

fn enumerate(
    language: &Language,
    count: Option<usize>,
    args: &BoundsArgs,
    ranking: &Ranking,
    context: &mut Context<'_>,
) -> Result<Vec<Line>, Error> {
    // Here `--max-size` ends the list, where it otherwise makes a larger tree an error.
    let max_size = context.global.max_size;
    let most = max_size.unwrap_or(u64::MAX);
    let bounds = args.up_to(most).or(max_size.map(|size| Bounds::size(0..=size)));
    let count = count.unwrap_or(if bounds.is_some() { usize::MAX } else { USUAL_COUNT });
    if ranking.best {
        return best(language, bounds, count, ranking, context);
    }
    let fits = |tree: &Tree| language.kind() == Kind::Words || tree.size().0 <= most;
    let trees = language.enumerate(bounds)?.take_while(|tree| tree.as_ref().map_or(true, fits));
    trees.take(count).map(|tree| Ok(tree?.into())).collect()
}

fn best(
    language: &Language,
    bounds: Option<Bounds>,
    count: usize,
    ranking: &Ranking,
    context: &mut Context<'_>,
) -> Result<Vec<Line>, Error> {
    let mut lines = Vec::new();
    for best in language.best(bounds)?.take(count) {
        let best = best?;
        if ranking.stats {
            report(language, best.weight, best.shared_weight, context);
        }
        lines.push(best.into());
    }
    Ok(lines)
}

/// The lines of `--stats` for a weight.
fn report(language: &Language, weight: Weight, shared: Weight, context: &mut Context<'_>) {
    let is_probability = language.weighting() == Some(Weighting::Probability);
    let name = if is_probability { "probability" } else { "cost" };
    context.notes.line(format!("{name}: {weight}"));
    context.notes.line(format!("{name} with shared subtrees counted once: {shared}"));
}

fn count(file: &Path, args: &BoundsArgs, each_root: bool, context: &mut Context<'_>) -> Outcome {
    context.notes.given.extend(each_root.then_some(Setting::EachRoot));
    let language = context.read(file)?;
    let is_bounded = |size: u64| args.bounds().is_some() && args.bounds() == args.up_to(size);
    if let Some(size) = context.global.max_size.filter(|&size| !is_bounded(size)) {
        let first = if language.kind() == Kind::Words { 0 } else { 1 };
        let warning =
            Diagnostic::new("`--max-size` is a limit, and does not bound what is counted")
                .with_kind(DiagnosticKind::NoEffect)
                .with_help(format!("`--size {first}..{size}` counts each size up to {size}"));
        context.warn(&[warning])?;
    }
    if !each_root {
        let (rows, notes) = count_rows(&language, args)?;
        context.warn(&notes)?;
        return context.lines(&rows);
    }
    let mut lines = Vec::new();
    for (name, root) in language.roots()? {
        if !root.automaton()?.is_empty() {
            lines.extend(count_rows(&root, args)?.0.iter().map(|row| format!("{name}\t{row}")));
        }
    }
    context.lines(&lines)
}

/// The count, or for a range its table, and the notes on it.
fn count_rows(
    language: &Language,
    args: &BoundsArgs,
) -> Result<(Vec<String>, Vec<Diagnostic>), Error> {
    let Some(bounds) = args.bounds() else {
        let total = language.count()?;
        return Ok((
            vec![total.value.map_or("infinite".to_owned(), |n| n.to_string())],
            total.notes,
        ));
    };
    let rows = bounds.range().zip(language.counts(bounds)?);
    let row =
        |(n, count)| if args.is_range() { format!("{n}\t{count}") } else { format!("{count}") };
    Ok((rows.map(row).collect(), Vec::new()))
}

fn print_json(tree: &Tree, context: &mut Context<'_>) -> Outcome {
    let term = tree.to_term()?;
    context.emit(&|out| {
        serde_json::to_writer(&mut *out, &term)?;
        writeln!(out)
    })
}

fn print(lines: &[Line], printing: &Printing, context: &mut Context<'_>) -> Outcome {
    if !printing.is_shared() {
        lines.iter().try_for_each(|line| line.tree.flat().map(drop))?;
    }
    context.emit(&|out| {
        for (index, Line { root, tree, weight }) in lines.iter().enumerate() {
            // Equations take several lines for each tree.
            if index > 0 && printing.is_shared() && tree.notation() == Notation::Term {
                writeln!(out)?;
            }
            if let Some(root) = root {
                write!(out, "{root}\t")?;
            }
            if printing.is_shared() {
                write!(out, "{}", tree.shared())?;
            } else {
                write!(out, "{tree}")?;
            }
            match weight {
                Some(weight) => writeln!(out, "  # {weight}")?,
                None => writeln!(out)?,
            }
        }
        Ok(())
    })
}
