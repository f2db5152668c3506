//! The commands that compare automata or print one.

use kleene::tree_automata::Format;
use kleene::{Automaton, Construction, Difference, LimitError, Limits};

use super::{Context, Outcome};
use crate::args::{AutomatonFormat, Binary, Pair, Unary};
use crate::failure::{Exit, Failure};
use crate::{draw, output};

pub(super) fn construct(
    args: &Unary,
    construction: Construction,
    context: &mut Context<'_>,
) -> Outcome {
    let input = context.read(&args.file)?;
    let automaton = match construction {
        Construction::Direct => input.into_automaton(&context.limits)?,
        _ => input.blame(Automaton::from_system(
            &input.description.to_system(),
            construction,
            &context.limits,
        ))?,
    };
    print(&automaton, args.to, context)
}

pub(super) fn unary(
    args: &Unary,
    operation: fn(&Automaton, &Limits) -> Result<Automaton, LimitError>,
    context: &mut Context<'_>,
) -> Outcome {
    let result = operation(&context.automaton(&args.file)?, &context.limits)?;
    print(&result, args.to, context)
}

pub(super) fn binary(
    args: &Binary,
    operation: fn(&Automaton, &Automaton, &Limits) -> Result<Automaton, LimitError>,
    context: &mut Context<'_>,
) -> Outcome {
    let (a, b) = context.automata(&args.pair)?;
    print(&operation(&a, &b, &context.limits)?, args.to, context)
}

fn print(automaton: &Automaton, format: AutomatonFormat, context: &mut Context<'_>) -> Outcome {
    let format = match format {
        AutomatonFormat::Timbuk => Format::Timbuk,
        AutomatonFormat::Vtf => Format::Vtf,
        AutomatonFormat::Rtg => Format::Rtg,
        AutomatonFormat::Json => return context.emit(&|out| output::json(out, automaton)),
        AutomatonFormat::Dot => {
            let figure = draw::Figure::of_automaton(automaton);
            return context.emit(&|out| write!(out, "{}", figure.dot()));
        }
    };
    let text = automaton.display(format).map_err(|error| {
        Failure::usage(error.to_string()).with_help("`kleene minimize` gives the states new names")
    })?;
    context.emit(&|out| write!(out, "{text}"))
}

pub(super) fn inclusion(pair: &Pair, context: &mut Context<'_>) -> Outcome {
    let (a, b) = context.automata(pair)?;
    answer(a.inclusion_counterexample(&b, &context.limits)?.map(Difference::OnlyFirst), context)
}

pub(super) fn equivalence(pair: &Pair, context: &mut Context<'_>) -> Outcome {
    let (a, b) = context.automata(pair)?;
    answer(a.equivalence_counterexample(&b, &context.limits)?, context)
}

fn answer(difference: Option<Difference>, context: &mut Context<'_>) -> Outcome {
    context.emit(&|out| match &difference {
        None => writeln!(out, "yes"),
        Some(Difference::OnlyFirst(tree)) => writeln!(out, "no\n{tree}  # in A, not in B"),
        Some(Difference::OnlySecond(tree)) => writeln!(out, "no\n{tree}  # in B, not in A"),
    })?;
    Ok(Exit::answer(difference.is_none()))
}
