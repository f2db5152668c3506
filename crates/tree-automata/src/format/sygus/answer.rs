//! A solver's answer: `(define-fun f ((x Int)) Int TERM)`, perhaps in a list with others.

use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, ReadError, Setting};

use super::problem::Problem;
use super::sexpr::{Forest, Sexpr};
use crate::ReadOptions;

/// The term of a `define-fun`.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Where it is written.
    pub term: std::ops::Range<usize>,
    /// The name of each of its parameters, and the name that the problem has for it.
    pub parameters: Vec<(String, String)>,
}

/// The definitions in `text` of the function that `options` choose from `problem`. There are none if
/// the text is no answer.
///
/// # Errors
///
/// If it is malformed, or defines only other functions.
pub fn definitions(
    text: &str,
    problem: &str,
    options: &ReadOptions,
) -> Result<Vec<Definition>, ReadError> {
    // Older solvers print `unsat` before their answer.
    let start = text.trim_start().strip_prefix("unsat").map_or(0, |rest| text.len() - rest.len());
    let unmarked = " ".repeat(start) + &text[start..];
    if !text.contains("define-fun") || !unmarked.trim_start().starts_with(['(', ';']) {
        return Ok(Vec::new());
    }
    let forest = Forest::read_all(&unmarked, &options.limits)?;
    let mut defined = Vec::new();
    for command in forest.commands().flat_map(|outer| outer.items().chain([outer])) {
        if command.head() == "define-fun" {
            let [_, name, parameters, _, term] =
                command.tuple("`(define-fun name (parameters) Sort term)`")?;
            defined.push((name, parameters, term));
        }
    }
    let Some(&(first, ..)) = defined.first() else { return Ok(Vec::new()) };
    let problem_forest = Forest::read(problem, &options.limits)?;
    let problem = Problem::new(&problem_forest, options)?;
    let (wanted, given) = (problem.chosen.name.name().text, first.name().text);
    let is_another = problem.functions.iter().any(|function| function.name.name().text == given);
    if defined.iter().any(|(name, ..)| name.name().text == wanted) {
        defined.retain(|(name, ..)| name.name().text == wanted);
    } else if defined.len() > 1 || (is_another && options.automaton.is_none()) {
        let (given, wanted) = (Excerpt(&given), Excerpt(&wanted));
        let error =
            Diagnostic::new(format!("this defines {given}, and the grammar is that of {wanted}"));
        let error = error.at(first.span(), "");
        return Err(error.with_hint("choose the function with {}", [Setting::Automaton]).into());
    }
    let own = parameter_names(problem.chosen.parameters)?;
    let definition = |(_, parameters, term): (_, Sexpr<'_>, Sexpr<'_>)| {
        let names = parameter_names(parameters)?;
        if names.len() != own.len() {
            let expected = format!("as many parameters as the problem has, {}", own.len());
            return Err(parameters.unexpected(&expected).into());
        }
        let parameters = names.into_iter().zip(own.iter().cloned()).collect();
        Ok(Definition { term: term.span().range(), parameters })
    };
    defined.into_iter().map(definition).collect()
}

fn parameter_names(parameters: Sexpr<'_>) -> Result<Vec<String>, Diagnostic> {
    let name = |parameter: Sexpr<'_>| {
        let [name, _] = parameter.tuple("a parameter such as `(x Int)`")?;
        Ok(name.name().text.into_owned())
    };
    parameters.list("parameters")?.map(name).collect()
}
