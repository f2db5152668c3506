//! `equiv` and `incl`, with one other input or with several.

use std::path::{Path, PathBuf};

use kleene::{Comparison, Difference, Error, Input, Language, Setting};
use rayon::prelude::*;

use crate::args::{AnswerFormat, Compared, Global};
use crate::context::Context;
use crate::exit::{Exit, Outcome};
use crate::input::{Role, check_standard, load};
use crate::json::{Fields, Json};
use crate::notes::Notes;
use crate::progress::Progress;

/// [`Language::equivalence`] or [`Language::inclusion`].
pub(super) type Decide = fn(&Language, &Language) -> Result<Comparison, Error>;

#[derive(Clone, Copy)]
struct Question {
    decide: Decide,
    each_root: bool,
}

impl Question {
    fn answer(
        self,
        [a, b]: [&Language; 2],
        global: &Global,
        notes: &mut Notes,
    ) -> Result<Comparison, Error> {
        let comparison = if self.each_root {
            let answer = a.compare_each_root(b, self.decide)?;
            notes.warn(&answer.notes, None, global.strict)?;
            answer.value
        } else {
            (self.decide)(a, b)?
        };
        notes.warn(comparison.notes(), None, global.strict)?;
        Ok(comparison)
    }
}

pub(super) fn run(args: &Compared, decide: Decide, context: &mut Context<'_>) -> Outcome {
    let question = Question { decide, each_root: args.each_root };
    let format = context.answer_format(&args.answering);
    context.notes.given.extend(args.each_root.then_some(Setting::EachRoot));
    let [b] = &args.others[..] else {
        return with_each(&args.a, &args.others, question, format, context);
    };
    let (a, b) = context.read_pair(&args.a, b)?;
    let comparison = question.answer([&a, &b], context.global, &mut context.notes)?;
    match format {
        AnswerFormat::Text => context.lines(&[&comparison])?,
        AnswerFormat::Json => context.lines(&[Json::object(fields(&comparison))])?,
    };
    Ok(Exit::answer(comparison.holds()))
}

fn fields(comparison: &Comparison) -> Fields {
    let mut fields = vec![("answer", Json::literal(comparison.holds()))];
    if let Some(tree) = comparison.counterexample() {
        let is_in_a = matches!(comparison.difference(), Some(Difference::OnlyFirst(_)));
        fields.push(("counterexample", Json::string(tree)));
        fields.push(("in", Json::string(if is_in_a { "A" } else { "B" })));
    }
    fields
}

/// The outcome for one of several files.
struct Graded {
    name: String,
    comparison: Result<Comparison, Error>,
    /// The warnings about the model, which can depend on the file beside it.
    model_notes: Notes,
    notes: Notes,
}

impl Graded {
    fn exit(&self) -> Exit {
        match &self.comparison {
            Ok(comparison) => Exit::answer(comparison.holds()),
            Err(error) => Exit::of(error),
        }
    }

    /// The name, the answer, and the tree or the cause, with a tab between them and none inside.
    fn line(&self) -> String {
        let text = match &self.comparison {
            Ok(comparison) => comparison.to_string(),
            Err(error) => format!("error\n{error}"),
        };
        let (answer, detail) = text.split_once('\n').unwrap_or((&text, ""));
        let escaped =
            |text: &str| text.replace('\t', r"\t").replace('\n', r"\n").replace('\r', r"\r");
        format!("{}\t{answer}\t{}", escaped(&self.name), escaped(detail))
    }

    fn json(&self) -> Json {
        let outcome = match &self.comparison {
            Ok(comparison) => fields(comparison),
            Err(error) => vec![("answer", Json::null()), ("error", Json::string(error))],
        };
        Json::object([("file", Json::string(&self.name))].into_iter().chain(outcome))
    }
}

/// Compares `model` with each of `files`, in parallel. Only a bad model stops them all.
fn with_each(
    model: &Path,
    files: &[PathBuf],
    question: Question,
    format: AnswerFormat,
    context: &mut Context<'_>,
) -> Outcome {
    check_standard(files.iter().map(PathBuf::as_path).chain([model]))?;
    let global = context.global;
    let model = load(model, Role::First, global, &mut context.notes)?;
    context.progress = Progress::start(global);
    context.progress.set_files(files.len());
    let grade = |file: &PathBuf| {
        let graded = grade(&model, file, question, global, &context.notes);
        context.progress.advance();
        graded
    };
    let mut all: Vec<Graded> = files.par_iter().map(grade).collect();

    for graded in &mut all {
        context.notes.append_new(std::mem::take(&mut graded.model_notes));
    }
    let errors = || all.iter().filter_map(|graded| graded.comparison.as_ref().err());
    let is_about_model =
        |error: &&Error| error.input().is_some_and(|input| input.name() == model.source.name());
    // The model is bad if every comparison failed, and one of them on the model's own text. A limit
    // does not count, since it may be reached with one file and not with another.
    if let Some(error) = errors().filter(is_about_model).find(|e| Exit::of(e) == Exit::BadInput)
        && errors().count() == all.len()
    {
        return Err(error.clone());
    }
    for graded in &mut all {
        if let Err(error) = &graded.comparison {
            graded.notes.fail(error);
        }
        context.notes.append_under(&graded.name, std::mem::take(&mut graded.notes));
    }

    let exit = all.iter().map(Graded::exit).max().unwrap_or(Exit::Done);
    match format {
        AnswerFormat::Text => context.lines(&Vec::from_iter(all.iter().map(Graded::line)))?,
        AnswerFormat::Json => context.lines(&[Json::object([
            ("answer", Json::literal(exit == Exit::Done)),
            ("files", Json::array(all.iter().map(Graded::json))),
        ])])?,
    };
    Ok(exit)
}

/// The model is read again for each file, since each input can decide how the other is read.
fn grade(
    model: &Input,
    file: &Path,
    question: Question,
    global: &Global,
    settings: &Notes,
) -> Graded {
    let (mut model_notes, mut notes) = (settings.empty_copy(), settings.empty_copy());
    let mut compare = || {
        let input = load(file, Role::Second, global, &mut notes)?;
        let (a, b) = Language::read_pair(model.clone(), input)?;
        model_notes.warn_of_reading(&a, global.strict)?;
        notes.warn_of_reading(&b, global.strict)?;
        question.answer([&a, &b], global, &mut notes)
    };
    let comparison = compare();
    Graded { name: file.display().to_string(), comparison, model_notes, notes }
}
