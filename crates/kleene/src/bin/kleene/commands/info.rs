//! The summary of a language.

use std::path::Path;

use kleene::Description;

use super::{Context, Outcome};

pub(super) fn run(file: &Path, context: &mut Context<'_>) -> Outcome {
    let input = context.read(file)?;
    let yes_no = |is_so: bool| if is_so { "yes" } else { "no" }.to_owned();
    let mut rows: Vec<(&str, String)> = Vec::new();
    match &input.description {
        Description::System(system) if system.variables().len() == 0 => {
            rows.extend([("kind", "expression".into()), ("size", system.size().to_string())]);
        }
        Description::System(system) => rows.extend([
            ("kind", "system".into()),
            ("size", system.size().to_string()),
            ("variables", system.variables().len().to_string()),
            ("recursive", yes_no(system.dependency_graph().is_recursive())),
        ]),
        _ => rows.push(("kind", "automaton".into())),
    }
    let automaton = input.into_automaton(&context.limits)?;
    let summary = automaton.summary();
    let ranks = automaton.alphabet().iter().map(|(_, symbol)| symbol.rank().0);
    rows.extend([
        ("states", automaton.states().len().to_string()),
        ("final states", automaton.final_states().count().to_string()),
        ("rules", automaton.rules().len().to_string()),
        ("useful states", summary.useful_states.to_string()),
        ("useful rules", summary.useful_rules.to_string()),
        ("symbols", automaton.alphabet().len().to_string()),
        ("highest rank", ranks.max().unwrap_or(0).to_string()),
        ("components", summary.components.to_string()),
        ("largest component", summary.largest_component.to_string()),
        ("deterministic", yes_no(summary.is_deterministic)),
        ("empty", yes_no(summary.is_empty)),
        ("finite", yes_no(summary.is_finite)),
    ]);
    context.emit(&|out| rows.iter().try_for_each(|(name, value)| writeln!(out, "{name}: {value}")))
}
