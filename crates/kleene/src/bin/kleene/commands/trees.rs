//! The commands that print trees, and `info`.

use std::fmt::{self, Display};
use std::path::Path;

use kleene::{
    Bounds, Error, Fact, Info, Kind, Language, Limit, Notation, Setting, Size, Tree, Weight,
    Weighted, Weighting,
};

use super::accepts::{accepts, read_trees};
use super::count;
use crate::args::{AnswerFormat, Answering, BoundsArgs, Printing, Ranking, TreesCommand};
use crate::context::Context;
use crate::exit::{Exit, Outcome, usage};
use crate::json::Json;

/// How many trees `enumerate` prints unless it is told.
const USUAL_COUNT: usize = 20;

pub(super) fn run(command: &TreesCommand, context: &mut Context<'_>) -> Outcome {
    use TreesCommand as Command;
    match command {
        Command::Accepts { file, tree, trees, run, answering } => {
            let (language, trees) = read_trees(file, tree.as_deref(), trees.as_deref(), context)?;
            accepts(&language, &trees, *run, context.answer_format(answering), context)
        }
        Command::Witness { file, answering, ranking, each_root, printing } => {
            let format = witness_format(answering, *each_root, printing, context)?;
            context.notes.given.extend(each_root.then_some(Setting::EachRoot));
            let language = read_ranked(file, ranking, context)?;
            let lines = witnesses(&language, ranking, *each_root, context)?;
            match (lines.first(), format) {
                (None, _) => {
                    context.notes.note("the language is empty");
                    Ok(Exit::No)
                }
                (Some(line), AnswerFormat::Json) => print_term(&line.tree, context),
                (Some(_), AnswerFormat::Text) => print(&lines, printing, format, context),
            }
        }
        Command::Enumerate { file, count, bounds, ranking, printing, answering } => {
            let language = for_printing(read_ranked(file, ranking, context)?, printing);
            let lines = enumerate(&language, *count, bounds, ranking, context)?;
            print(&lines, printing, context.answer_format(answering), context)
        }
        Command::Count { file, bounds, each_root, answering } => {
            count::run(file, bounds, *each_root, context.answer_format(answering), context)
        }
        Command::Sample { file, bounds, count, seed, printing, answering } => {
            let language = for_printing(context.read(file)?, printing);
            let trees = language.sample(bounds.bounds(), *count, *seed)?;
            context.warn(&trees.notes)?;
            let lines: Vec<_> = trees.value.into_iter().map(Line::from).collect();
            let (format, has_trees) = (context.answer_format(answering), lines.len() == *count);
            if has_trees || format == AnswerFormat::Json {
                print(&lines, printing, format, context)?;
            }
            Ok(Exit::answer(has_trees))
        }
        Command::Info { file, answering } => {
            let info = context.read(file)?.info()?;
            match context.answer_format(answering) {
                AnswerFormat::Text => context.lines(&[info]),
                AnswerFormat::Json => context.lines(&[info_json(&info)]),
            }
        }
    }
}

fn info_json(info: &Info) -> Json {
    let value = |fact: &Fact| match fact {
        Fact::Number(number) => Json::literal(number),
        Fact::Flag(is_so) => Json::literal(is_so),
        Fact::Unknown => Json::null(),
        text => Json::string(text),
    };
    Json::object(info.iter().map(|(name, fact)| (name, value(fact))))
}

/// The JSON of `witness` is kleene's document for one tree, which every command reads.
fn witness_format(
    answering: &Answering,
    each_root: bool,
    printing: &Printing,
    context: &mut Context<'_>,
) -> Result<AnswerFormat, Error> {
    let conflict = match context.answer_format(answering) {
        AnswerFormat::Json if printing.is_shared() => {
            "`--to json` writes a tree flat, and cannot be `--form shared`"
        }
        AnswerFormat::Json if each_root => {
            "`--to json` writes one tree; choose its root with `--state`"
        }
        format => return Ok(format),
    };
    if answering.to.is_some() {
        return Err(usage(conflict));
    }
    context.warn_of_extension("text", &conflict);
    Ok(AnswerFormat::Text)
}

/// A tree to print, after the name of its root and before its weight.
struct Line {
    root: Option<String>,
    tree: Tree,
    weight: Option<Weight>,
}

impl Line {
    fn display(&self, printing: &Printing) -> impl Display {
        fmt::from_fn(|f| {
            if let Some(root) = &self.root {
                write!(f, "{root}\t")?;
            }
            if printing.is_shared() {
                write!(f, "{}", self.tree.shared())?;
            } else {
                write!(f, "{}", self.tree)?;
            }
            self.weight.map_or(Ok(()), |weight| write!(f, "  # {weight}"))
        })
    }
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

fn print_term(tree: &Tree, context: &mut Context<'_>) -> Outcome {
    let term = tree.to_term()?;
    context.emit(&|out| {
        serde_json::to_writer(&mut *out, &term)?;
        writeln!(out)
    })
}

fn print(
    lines: &[Line],
    printing: &Printing,
    format: AnswerFormat,
    context: &mut Context<'_>,
) -> Outcome {
    if !printing.is_shared() {
        lines.iter().try_for_each(|line| line.tree.flat().map(drop))?;
    }
    context.emit(&|out| {
        if format == AnswerFormat::Json {
            // The items are written one by one, so that the limit on output stops a long list.
            write!(out, "[")?;
            for (index, line) in lines.iter().enumerate() {
                let comma = if index > 0 { ", " } else { "" };
                write!(out, "{comma}{}", Json::string(line.display(printing)))?;
            }
            return writeln!(out, "]");
        }
        for (index, line) in lines.iter().enumerate() {
            // Equations take several lines for each tree.
            if index > 0 && printing.is_shared() && line.tree.notation() == Notation::Term {
                writeln!(out)?;
            }
            writeln!(out, "{}", line.display(printing))?;
        }
        Ok(())
    })
}
