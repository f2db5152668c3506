//! The commands that compare languages or print an automaton.

use kleene::{Comparison, Error, Language, Setting};

use crate::args::{AutomataCommand, Binary, Compared, Deterministic, Unary, Widened, Writing};
use crate::context::Context;
use crate::exit::{Exit, Outcome};

type Made = Result<Language, Error>;

pub(super) fn run(command: &AutomataCommand, context: &mut Context<'_>) -> Outcome {
    use AutomataCommand as Command;
    match command {
        Command::Automaton { operand, method } => {
            unary(operand, |language| language.construct((*method).into()), context)
        }
        Command::Equiv(pair) => compare(pair, Language::equivalence, context),
        Command::Incl(pair) => compare(pair, Language::inclusion, context),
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

fn compare(
    Compared { pair, each_root }: &Compared,
    decide: fn(&Language, &Language) -> Result<Comparison, Error>,
    context: &mut Context<'_>,
) -> Outcome {
    context.notes.given.extend(each_root.then_some(Setting::EachRoot));
    let (a, b) = context.read_pair(&pair.a, &pair.b)?;
    let comparison = if *each_root {
        let answer = a.compare_each_root(&b, decide)?;
        context.warn(&answer.notes)?;
        answer.value
    } else {
        decide(&a, &b)?
    };
    context.warn(comparison.notes())?;
    context.lines(&[&comparison])?;
    Ok(Exit::answer(comparison.holds()))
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
    let (a, b) = context.read_pair(&args.pair.a, &args.pair.b)?;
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
    let written = language.write(writing.to.unwrap_or_else(|| language.output_format()))?;
    context.warn(&written.warnings)?;
    context.text(&written.value)
}
