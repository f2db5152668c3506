//! `count`.

use std::path::Path;

use kleene::tree_automata::Count;
use kleene::{Diagnostic, DiagnosticKind, Error, Kind, Language, Setting};

use crate::args::{AnswerFormat, BoundsArgs};
use crate::context::Context;
use crate::exit::Outcome;
use crate::json::{Fields, Json};

/// What is printed for one language.
enum Counted {
    /// `None` is infinitely many.
    One(Option<Count>),
    /// The count at each size, height or length of a range.
    Table(Vec<(u64, Count)>),
}

impl Counted {
    fn of(language: &Language, args: &BoundsArgs) -> Result<(Self, Vec<Diagnostic>), Error> {
        let Some(bounds) = args.bounds() else {
            let total = language.count()?;
            return Ok((Self::One(total.value), total.notes));
        };
        let mut counts = language.counts(bounds)?;
        if args.is_range() {
            return Ok((Self::Table(bounds.range().zip(counts).collect()), Vec::new()));
        }
        Ok((Self::One(counts.pop()), Vec::new()))
    }

    fn lines(&self) -> Vec<String> {
        match self {
            Self::One(None) => vec!["infinite".to_owned()],
            Self::One(Some(count)) => vec![count.to_string()],
            Self::Table(rows) => rows.iter().map(|(n, count)| format!("{n}\t{count}")).collect(),
        }
    }

    fn fields(&self, args: &BoundsArgs) -> Fields {
        match self {
            Self::One(None) => vec![("count", Json::string("infinite"))],
            Self::One(Some(count)) => vec![("count", Json::literal(count))],
            Self::Table(rows) => {
                let row = |(n, count): &(u64, Count)| {
                    Json::object([
                        (args.measure(), Json::literal(n)),
                        ("count", Json::literal(count)),
                    ])
                };
                vec![("counts", Json::array(rows.iter().map(row)))]
            }
        }
    }
}

pub(super) fn run(
    file: &Path,
    args: &BoundsArgs,
    each_root: bool,
    format: AnswerFormat,
    context: &mut Context<'_>,
) -> Outcome {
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
        let (counted, notes) = Counted::of(&language, args)?;
        context.warn(&notes)?;
        return match format {
            AnswerFormat::Text => context.lines(&counted.lines()),
            AnswerFormat::Json => context.lines(&[Json::object(counted.fields(args))]),
        };
    }
    let (mut lines, mut roots) = (Vec::new(), Vec::new());
    for (name, root) in language.roots()? {
        if root.is_empty()? {
            continue;
        }
        let (counted, _) = Counted::of(&root, args)?;
        match format {
            AnswerFormat::Text => {
                lines.extend(counted.lines().iter().map(|line| format!("{name}\t{line}")));
            }
            AnswerFormat::Json => {
                let name = [("root", Json::string(name))];
                roots.push(Json::object(name.into_iter().chain(counted.fields(args))));
            }
        }
    }
    if format == AnswerFormat::Json {
        lines.push(Json::object([("roots", Json::array(roots))]).to_string());
    }
    context.lines(&lines)
}
