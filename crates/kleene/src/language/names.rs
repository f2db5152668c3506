//! What a result tells of the input's names.

use std::borrow::Cow;
use std::collections::HashMap;

use tree_automata::StateId;
use tree_automata::internal::{Origin, origins};
use tree_eqsys::{Method, Options, Solution};

use super::Language;
use crate::{Description, Error, Format, SolveOptions};

impl Language {
    /// The options of the solver for trees.
    pub(super) fn solver(&self, options: &SolveOptions) -> Result<Options, Error> {
        let mut solver = options.for_trees(self.limits)?;
        solver.states_are_eclasses = self.format() == Some(Format::Egraph);
        Ok(solver)
    }

    /// The description to solve. A class that egglog's `let` binds has that name, with a `$` in
    /// front, unless the paper's method needs the names of the input.
    pub(super) fn named_description(&self, solver: &Options) -> Cow<'_, Description> {
        let mut names = HashMap::new();
        for (state, name) in &self.annotations.state_names {
            let name = format!("${}", name.trim_start_matches('$'));
            let first = names.entry(state.index()).or_insert_with(|| name.clone());
            *first = name.min(first.clone());
        }
        match self.description() {
            Description::Automaton(automaton)
                if !names.is_empty() && solver.method != Method::Paper =>
            {
                let name = |state: StateId| names.get(&state.index()).map(String::as_str);
                Cow::Owned(automaton.with_state_names(name).into())
            }
            description => Cow::Borrowed(description),
        }
    }

    /// The equations, each with a comment on the states or variables that it stands for.
    pub(super) fn with_origins(&self, equations: Solution) -> Result<Solution, Error> {
        let mut remarks = Vec::new();
        for origin in origins(self.description().original(), equations.system(), &self.limits)? {
            remarks.push(match origin {
                Origin::Each(names) => format!("stands for {}", names.join(", ")),
                Origin::Union(names) => format!("stands for the union of {}", names.join(", ")),
                Origin::None => String::new(),
            });
        }
        Ok(equations.with_remarks(remarks))
    }
}
