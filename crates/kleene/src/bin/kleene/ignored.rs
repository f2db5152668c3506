//! Finds the options that were given and have no effect.

use clap::ArgMatches;
use clap::parser::ValueSource;
use kleene::{Format, Language};

use crate::args::Global;

/// The commands that print neither a tree nor an expression, so that no limit on size applies.
const WITHOUT_SIZE: &[&str] = &[
    "automaton",
    "union",
    "intersect",
    "difference",
    "complement",
    "determinize",
    "minimize",
    "reduce",
    "trim",
    "info",
];
/// The commands that read nothing, and the only arguments that they use.
const MANUALS: &[&str] = &["completions", "man"];
const OF_MANUALS: &[&str] = &["shell", "output", "max_output", "quiet"];

/// A warning for each option that the command ignores, whatever its input is.
pub(crate) fn by_command(matches: &ArgMatches) -> Vec<String> {
    let Some((command, matches)) = matches.subcommand() else { return Vec::new() };
    let has = |id: &str, value: &str| {
        let values = matches.try_get_raw(id).ok().flatten();
        values.is_some_and(|mut values| values.any(|given| given == value))
    };
    let is_solving = command == "expr" || command == "solve";
    let is_equations = has("form", "equations");
    let mut warnings = Vec::new();
    for id in matches.ids().map(clap::Id::as_str) {
        // The id of a group of options is the name of its type.
        let is_option = id.starts_with(char::is_lowercase);
        if !is_option || matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let condition = match id {
            _ if MANUALS.contains(&command) && !OF_MANUALS.contains(&id) => "",
            "max_size" if WITHOUT_SIZE.contains(&command) => "",
            "weights" if command != "witness" && command != "enumerate" => "",
            "weights" if !has("best", "true") => " without `--best`",
            "notation" if command == "regex" => "; `--to` chooses the syntax",
            "notation" if is_solving && !has(id, "sexpr") && !has(id, "term") => {
                "; `kleene regex` prints words"
            }
            "notation" if is_solving && has(id, "sexpr") && !is_equations => {
                " without `--form equations`"
            }
            "effort" | "method" if command == "regex" && is_equations => " with `--form equations`",
            "effort" if has("method", "paper") && !is_equations && command != "explain" => {
                " with `--method paper`"
            }
            _ => continue,
        };
        warnings.push(format!("`{command}` ignores `--{}`{condition}", id.replace('_', "-")));
    }
    warnings
}

/// A warning for each option that applies to none of the `inputs`.
pub(crate) fn by_inputs(global: &Global, inputs: &[&Language]) -> Vec<String> {
    let has_format =
        |test: fn(Format) -> bool| inputs.iter().any(|input| input.format().is_some_and(test));
    let mut warnings = Vec::new();
    if global.alphabet.is_some() && !has_format(Format::is_words) {
        warnings.push("`--alphabet` is ignored: it applies only to the formats of words");
    }
    if global.whole_labels && !has_format(|format| matches!(format, Format::Jflap | Format::Dot)) {
        warnings.push("`--whole-labels` is ignored: it applies only to JFLAP and DOT");
    }
    warnings.into_iter().map(String::from).collect()
}
