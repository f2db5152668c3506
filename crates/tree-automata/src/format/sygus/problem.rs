//! The functions of a problem, and the choice of one.

use hashbrown::HashSet;
use tree_core::internal::lint::{note, unsupported};
use tree_core::internal::{Excerpt, Work};
use tree_core::{Diagnostic, DiagnosticKind, ReadError, Setting, Span};

use super::sexpr::{Forest, Sexpr};
use super::sorts::Sorts;
use crate::ReadOptions;
use crate::format::options::listed;

/// A `synth-fun` or a `synth-inv`.
#[derive(Clone, Copy)]
pub(super) struct Function<'a> {
    pub(super) name: Sexpr<'a>,
    pub(super) parameters: Sexpr<'a>,
    /// The list of nonterminals that version 2 has before the rules.
    pub(super) declarations: Option<Sexpr<'a>>,
    pub(super) rules: Option<Sexpr<'a>>,
}

impl<'a> Function<'a> {
    fn new(command: Sexpr<'a>) -> Result<Self, Diagnostic> {
        let items: Vec<_> = command.items().skip(1).collect();
        let malformed = || command.unexpected("`(synth-fun name (parameters) Sort grammar)`");
        let header = if command.head() == "synth-inv" { 2 } else { 3 };
        let (declarations, rules) = match items.get(header..).ok_or_else(malformed)? {
            [] => (None, None),
            &[rules] => (None, Some(rules)),
            &[declarations, rules] => (Some(declarations), Some(rules)),
            [_, _, extra, ..] => return Err(extra.unexpected("the end of the function")),
        };
        Ok(Self { name: items[0], parameters: items[1], declarations, rules })
    }

    /// Where the grammar is written.
    pub(super) fn grammar_span(self) -> Option<Span> {
        let rules = self.rules?;
        Some(Span::new(self.declarations.unwrap_or(rules).span().start(), rules.span().end()))
    }
}

pub(super) struct Problem<'a> {
    pub(super) sorts: Sorts<'a>,
    pub(super) functions: Vec<Function<'a>>,
    pub(super) chosen: Function<'a>,
    /// The rules of the chosen function.
    pub(super) rules: Sexpr<'a>,
    /// The names that the other commands may have declared.
    pub(super) declared: HashSet<&'a str>,
    pub(super) note: Option<Diagnostic>,
}

impl<'a> Problem<'a> {
    /// Takes the function that `options` name, or else the first that has a grammar.
    pub(super) fn new(forest: &'a Forest<'a>, options: &ReadOptions) -> Result<Self, ReadError> {
        let (mut sorts, mut functions, mut declared) = (Sorts::new(), Vec::new(), HashSet::new());
        let mut work = Work::new(&options.limits);
        for command in forest.commands() {
            match command.head() {
                "synth-fun" | "synth-inv" => functions.push(Function::new(command)?),
                "declare-term-types" => {
                    let error = unsupported("this is a SemGuS problem, which is not read");
                    let help = "write its term types as the grammar of a SyGuS `synth-fun`";
                    return Err(error.at(command.span(), "").with_help(help).into());
                }
                "set-logic" => {}
                "define-sort" => sorts.define(command, &mut work, &options.limits)?,
                head if head.starts_with("declare-datatype") => declared.extend(command.tokens()),
                _ => declared.extend(command.items().skip(1).take(1).flat_map(Sexpr::tokens)),
            }
        }
        let names: Vec<_> = functions.iter().map(|function| function.name.name()).collect();
        let with_grammar = || (0..names.len()).filter(|&at| functions[at].rules.is_some());
        let choices = listed(with_grammar().map(|at| &*names[at].text));
        let position = match &options.automaton {
            _ if functions.is_empty() => {
                let error =
                    unsupported("there is no `synth-fun` or `synth-inv`, and so no grammar");
                return Err(error.at(Span::default(), "").into());
            }
            Some(wanted) => {
                names.iter().position(|name| name.text == **wanted).ok_or_else(|| {
                    let all = listed(names.iter().map(|name| &*name.text));
                    Diagnostic::new(format!(
                        "no function is named {}; the text has {all}",
                        Excerpt(wanted)
                    ))
                    .with_kind(DiagnosticKind::UnknownName)
                })?
            }
            None => with_grammar().next().unwrap_or(0),
        };
        let (chosen, name) = (functions[position], Excerpt(&names[position].text));
        let rules = chosen.rules.ok_or_else(|| {
            let help = match choices.is_empty() {
                true => "a solver may then use any term of the logic; add a grammar".to_owned(),
                false => format!("these functions have a grammar: {choices}"),
            };
            unsupported(format!("the function {name} has no grammar"))
                .at(chosen.name.span(), "")
                .with_help(help)
        })?;
        let note = (options.automaton.is_none() && with_grammar().nth(1).is_some()).then(|| {
            note(format!("this is the grammar of {name}, the first of {choices}"))
                .with_hint("choose another with {}", [Setting::Automaton])
        });
        Ok(Self { sorts, functions, chosen, rules, declared, note })
    }
}
