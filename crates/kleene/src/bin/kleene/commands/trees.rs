//! The commands that take, print or count trees.

use std::path::Path;

use kleene::{Language, Measure, Notation, Tree};

use super::accepts::{accepts, read_trees};
use crate::args::{Numbers, Printing, TreeFormat, TreesCommand};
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
        Command::Witness { file, to, printing } => witness(file, *to, printing, context),
        Command::Enumerate { file, count, printing } => {
            let max_size = context.global.max_size;
            let count = count.unwrap_or(if max_size.is_some() { usize::MAX } else { USUAL_COUNT });
            let trees = context.read(file)?.enumerate(max_size)?.take(count);
            print(&trees.collect::<Result<Vec<_>, _>>()?, printing, context)
        }
        Command::Count { file, size, height, length } => {
            let bounds =
                [(Measure::Size, size), (Measure::Height, height), (Measure::Length, length)];
            let bound = bounds.into_iter().find_map(|(by, numbers)| Some((by, numbers.as_ref()?)));
            count(&context.read(file)?, bound, context)
        }
        Command::Sample { file, size, length, count, seed, printing } => {
            let size = size.map(|n| (Measure::Size, n)).or(length.map(|n| (Measure::Length, n)));
            let trees = context.read(file)?.sample(size, *count, *seed)?;
            context.warn(&trees.notes)?;
            if trees.value.len() < *count {
                return Ok(Exit::No);
            }
            print(&trees.value, printing, context)
        }
        Command::Info { file } => {
            let info = context.read(file)?.info()?;
            context.lines(&[info])
        }
    }
}

fn witness(file: &Path, to: TreeFormat, printing: &Printing, context: &mut Context<'_>) -> Outcome {
    if to == TreeFormat::Json && printing.is_shared() {
        return Err(usage("`--to json` writes a tree flat, and cannot be `--form shared`"));
    }
    let Some(tree) = context.read(file)?.witness()? else {
        context.notes.note("the language is empty");
        return Ok(Exit::No);
    };
    match to {
        TreeFormat::Text => print(&[tree], printing, context),
        TreeFormat::Json => {
            let term = tree.to_term()?;
            context.emit(&|out| {
                serde_json::to_writer(&mut *out, &term)?;
                writeln!(out)
            })
        }
    }
}

fn count(
    language: &Language,
    bound: Option<(Measure, &Numbers)>,
    context: &mut Context<'_>,
) -> Outcome {
    let Some((measure, numbers)) = bound else {
        let total = language.count()?;
        context.warn(&total.notes)?;
        return context.lines(&[total.value.map_or("infinite".to_owned(), |n| n.to_string())]);
    };
    let counts = language.counts(measure, numbers.all.clone())?;
    if !numbers.is_range {
        return context.lines(&counts);
    }
    let rows = numbers.all.clone().zip(&counts);
    context.emit(&|out| rows.clone().try_for_each(|(n, count)| writeln!(out, "{n}\t{count}")))
}

fn print(trees: &[Tree], printing: &Printing, context: &mut Context<'_>) -> Outcome {
    if !printing.is_shared() {
        return context.lines(&trees.iter().map(Tree::flat).collect::<Result<Vec<_>, _>>()?);
    }
    context.emit(&|out| {
        for (index, tree) in trees.iter().enumerate() {
            // Equations take several lines for each tree.
            if index > 0 && tree.notation() == Notation::Term {
                writeln!(out)?;
            }
            writeln!(out, "{}", tree.shared())?;
        }
        Ok(())
    })
}
