//! Writes a grammar in the flat or the shared form.

use tree_core::LimitError;
use tree_core::internal::Work;
use tree_expr::Arena;

use super::measure::Measured;
use super::names::Namer;
use super::source::{Reserved, Source};
use super::view::NamedGrammar;
use super::{flat, shared, stepwise};
use crate::solve::grammar::Grammar;
use crate::solve::solution::Wanted;
use crate::{Form, Options, Solution, System};

/// A tidied grammar, ready to be written.
pub(crate) struct Route {
    pub(crate) grammar: Grammar,
    /// Whether factoring changed its summands.
    pub(crate) is_factored: bool,
    /// `None` if the flat form is not wanted, or would be too large.
    pub(crate) plan: Option<Measured>,
}

impl Route {
    /// The flat form, which must have been planned.
    pub(crate) fn flat(
        &self,
        source: &dyn Source,
        options: &Options,
        taken: Reserved<'_>,
    ) -> Result<Solution, LimitError> {
        let (grammar, plan) = (&self.grammar, self.plan.as_ref().expect("it was planned"));
        let mut arena = Arena::with_alphabet(source.alphabet().clone());
        let mut namer = Namer::new(options.effort, taken);
        let placeholders = plan.placeholders(grammar, |nonterminal| {
            namer.placeholder(&mut arena, || Some(source.name(grammar.origin(nonterminal?)?)))
        });
        if options.steps {
            let view =
                NamedGrammar::new(source, grammar, arena, taken, |n| placeholders[n].is_some());
            let solution = stepwise::write(view, grammar, plan, &placeholders, options)?;
            return Ok(self.started_from(source, solution));
        }
        let goal =
            flat::write(&mut arena, grammar, plan, &placeholders, &mut Work::new(&options.limits))?;
        Ok(Solution::new(System::from_parts(arena, [], goal), Form::Flat, None))
    }

    pub(crate) fn shared(
        &self,
        source: &dyn Source,
        options: &Options,
        taken: Reserved<'_>,
    ) -> Result<Solution, LimitError> {
        let (arena, uses) = (Arena::with_alphabet(source.alphabet().clone()), self.grammar.uses());
        let plain =
            NamedGrammar::new(source, &self.grammar, arena, taken, |n| uses[n] > 1).into_system();
        let solution = shared::resolve(&plain, Wanted::Goal, options, taken)?.shared();
        Ok(self.started_from(source, solution))
    }

    /// If the grammar differs from the input, adds the input as the first step.
    fn started_from(&self, source: &dyn Source, mut solution: Solution) -> Solution {
        solution.steps = solution.steps.map(|steps| match source.system() {
            system if self.is_factored || system.has_operators() => steps.after_factoring(&system),
            _ => steps,
        });
        solution
    }
}
