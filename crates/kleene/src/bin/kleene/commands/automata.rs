//! The commands that print an automaton.

use kleene::{Error, ErrorKind, Format, Language};

use super::compare;
use crate::args::{AutomataCommand, Binary, Deterministic, Unary, Widened, Writing};
use crate::context::Context;
use crate::exit::Outcome;
use crate::extension;

type Made = Result<Language, Error>;

pub(super) fn run(command: &AutomataCommand, context: &mut Context<'_>) -> Outcome {
    use AutomataCommand as Command;
    match command {
        Command::Automaton { operand, method } => {
            unary(operand, |language| language.construct((*method).into()), context)
        }
        Command::Equiv(pair) => compare::run(pair, Language::equivalence, context),
        Command::Incl(pair) => compare::run(pair, Language::inclusion, context),
        Command::Union(args) => binary(args, Language::union, context),
        Command::Intersect(args) => binary(args, Language::intersection, context),
        Command::Difference(args) => binary(args, Language::difference, context),
        Command::Complement(args) => {
            let others = widened(args, context)?.complement()?;
            context.warn(others.warnings())?;
            print(others, &args.operand.writing, context)
        }
        Command::Determinize { operand, subset_names: false } => {
            deterministic(operand, Language::determinize, context)
        }
        Command::Determinize { operand, subset_names: true } => {
            deterministic(operand, Language::determinize_with_subset_names, context)
        }
        Command::Minimize(args) => deterministic(args, Language::minimize, context),
        Command::Reduce(args) => unary(args, Language::reduce, context),
        Command::Trim(args) => unary(args, Language::trim, context),
    }
}

fn unary(
    args: &Unary,
    operation: impl Fn(&Language) -> Made,
    context: &mut Context<'_>,
) -> Outcome {
    let result = operation(&context.read(&args.file)?)?;
    print(result, &args.writing, context)
}

fn binary(
    args: &Binary,
    operation: fn(&Language, &Language) -> Made,
    context: &mut Context<'_>,
) -> Outcome {
    let (a, b) = context.read_pair(&args.a, &args.b)?;
    let result = operation(&a, &b)?;
    context.warn(result.warnings())?;
    print(result, &args.writing, context)
}

fn deterministic(
    args: &Deterministic,
    operation: fn(&Language) -> Made,
    context: &mut Context<'_>,
) -> Outcome {
    let writing = &args.widened.operand.writing;
    let mut result = operation(&widened(&args.widened, context)?)?;
    if args.complete {
        // After completion every symbol is used.
        if writing.drop_unused_symbols {
            result = result.without_unused_symbols()?;
        }
        result = result.complete()?;
    }
    print(result, writing, context)
}

/// The input, with the symbols that the options add.
fn widened(args: &Widened, context: &mut Context<'_>) -> Made {
    let mut language = match &args.symbols_from {
        None => context.read(&args.operand.file)?,
        Some(other) => {
            let (language, other) = context.read_pair(&args.operand.file, other)?;
            language.with_symbols_of(&other)?
        }
    };
    for symbols in &args.symbols {
        language = language.with_symbols(&symbols.0)?;
    }
    Ok(language)
}

fn print(mut language: Language, writing: &Writing, context: &mut Context<'_>) -> Outcome {
    if writing.drop_unused_symbols {
        language = language.without_unused_symbols()?;
    }
    let usual = || language.output_format();
    let is_written = |name: &str| Format::named(name).filter(|format| format.writes_automata());
    let by_extension = context.extension().and_then(|found| extension::format(&found, is_written));
    let written = match language.write(writing.to.or(by_extension).unwrap_or_else(usual)) {
        Err(error)
            if error.kind() == ErrorKind::Input
                && writing.to.is_none()
                && by_extension.is_some() =>
        {
            let written = language.write(usual())?;
            context.warn_of_extension(usual().name(), &error);
            written
        }
        written => written?,
    };
    context.warn(&written.warnings)?;
    context.text(&written.value)
}
