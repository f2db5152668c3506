//! `expr`, `solve` and `regex`.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use kleene::tree_eqsys::Reason;
use kleene::{Error, Form, Kind, Markup, Notation, PrintOptions, Resolution, Size, SolveOptions};

use crate::args::{
    ExprArgs, ExprFormat, Global, Presentation, RegexArgs, RegexFormat, SolveArgs, Solving,
};
use crate::context::Context;
use crate::exit::{Outcome, usage};
use crate::notes::Notes;
use crate::output;

/// A flat expression of this size fills about a line.
const AT_A_GLANCE: Size = Size(30);
pub(super) const VERIFIED: &str = "verified: the result has exactly the input's language";

/// How `expr` and `solve` solve, and how they print the result.
pub(super) fn options(
    solving: &Solving,
    presentation: &Presentation,
    context: &mut Context<'_>,
) -> Result<(SolveOptions, PrintOptions), Error> {
    let global = context.global;
    let format = context.format(presentation.to).unwrap_or(ExprFormat::Text);
    if presentation.to.is_none()
        && format != ExprFormat::Text
        && let Err(error) = presentation.options(format, solving, global)
    {
        let as_text = presentation.options(ExprFormat::Text, solving, global)?;
        context.warn_of_extension("text", &error);
        return Ok(as_text);
    }
    if format != ExprFormat::Text {
        let given =
            [("width", presentation.width.is_some()), ("notation", global.notation.is_some())];
        let ignored = given.into_iter().filter(|(_, is_given)| *is_given);
        context.notes.warn_of_options(
            ignored.map(|(name, _)| format!("`--{name}` is ignored: it applies only to text")),
        );
    }
    presentation.options(format, solving, global)
}

pub(super) fn expr(args: &ExprArgs, context: &mut Context<'_>) -> Outcome {
    let [file] = &args.files[..] else {
        return Err(usage("several inputs need a folder for their results")
            .with_hint("add `--out-dir DIR`", []));
    };
    let (options, printing) = options(&args.solving, &args.presentation, context)?;
    let started = Instant::now();
    let language = context.read(file)?;
    let reading = started.elapsed();
    let resolution = language.expression(&options)?;
    report(&resolution, VERIFIED, reading, context.global, &mut context.notes)?;
    let exit = print(&resolution, &printing, context)?;

    let is_on_screen = context.global.output.is_none() && std::io::stdout().is_terminal();
    let solution = resolution.result();
    if is_on_screen && printing.markup == Markup::Text {
        if language.kind() == Kind::Words {
            let advice = "this has the words as trees; `kleene regex` prints a regular expression";
            context.notes.note(advice);
        } else if language.notation() == Notation::Sexpr {
            if solution.form() != Form::Equations || printing.notation != Notation::Sexpr {
                let advice =
                    "`--form equations --notation sexpr` prints a grammar of S-expressions";
                context.notes.note(advice);
            }
        } else if solution.reason() == Reason::Short && solution.size() > AT_A_GLANCE {
            let advice =
                "`--form equations` gives the same language in a form that is easier to read";
            context.notes.note(advice);
        }
    }
    Ok(exit)
}

pub(super) fn solve(args: &SolveArgs, context: &mut Context<'_>) -> Outcome {
    let (options, printing) = options(&args.solving, &args.presentation, context)?;
    let started = Instant::now();
    let language = context.read(&args.file)?;
    let reading = started.elapsed();
    let resolution = language.solve(&options)?;
    let verified = "verified: each variable has exactly its language in the input";
    report(&resolution, verified, reading, context.global, &mut context.notes)?;
    print(&resolution, &printing, context)
}

pub(super) fn regex(args: &RegexArgs, context: &mut Context<'_>) -> Outcome {
    let (options, printing) =
        args.options(context.format(args.to).unwrap_or(RegexFormat::Regex))?;
    let started = Instant::now();
    let language = context.read(&args.file)?;
    let reading = started.elapsed();
    let resolution = language.regex(&options)?;
    report(&resolution, VERIFIED, reading, context.global, &mut context.notes)?;
    output::check_len(resolution.least_len(), context.global.max_output)?;
    context.text(&resolution.write(&printing)?)
}

fn print(resolution: &Resolution, printing: &PrintOptions, context: &mut Context<'_>) -> Outcome {
    output::check_len(resolution.least_len(printing.markup), context.global.max_output)?;
    context.text(&resolution.write(printing)?)
}

/// Holds the notes of a resolution, the line that says that it is `verified`, and its statistics.
pub(super) fn report<T>(
    resolution: &Resolution<T>,
    verified: &str,
    reading: Duration,
    global: &Global,
    notes: &mut Notes,
) -> Result<(), Error> {
    notes.warn(resolution.notes(), None, global.strict)?;
    if resolution.is_verified() {
        notes.remark(verified);
    }
    for (name, value) in resolution.stats() {
        if *name == "solving" {
            notes.line(format!("reading: {:.1} ms", reading.as_secs_f64() * 1e3));
        }
        notes.line(format!("{name}: {value}"));
    }
    Ok(())
}
