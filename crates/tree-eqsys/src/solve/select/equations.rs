//! Writes a result in the equations form.

use tree_core::internal::primed;
use tree_core::{LimitError, Rank};

use super::selector::Selector;
use crate::solve::compact::{Route, Source};
use crate::solve::equations::{Head, Outline};
use crate::solve::grammar::Grammar;
use crate::{Form, Solution, System};

impl Selector<'_> {
    /// The equations of a route's goal.
    pub(super) fn equations(&self, source: &dyn Source, route: &Route) -> Solution {
        let goal = Head { name: None, nonterminal: Some(Grammar::ROOT) };
        self.finish(source, Outline::new(&route.grammar, source.alphabet(), vec![goal]))
    }

    /// The equations of every variable of a sound system, and then those that they need.
    pub(super) fn each_as_equations(&self, system: &System) -> Result<Solution, LimitError> {
        // One grammar holds all variables, each under a marker symbol of its own. The marker has
        // the variable as both arguments, so that the search cannot assume that it is written in
        // place.
        let (mut marked, mut summands) = (system.clone(), Vec::new());
        let first_mark = system.arena.alphabet().len();
        for variable in system.variables() {
            let arena = &mut marked.arena;
            let is_taken = |name: &str| arena.alphabet().find(name, Rank(2)).is_some();
            let (mark, twice) = (primed(system.name(variable), is_taken), [arena.var(variable); 2]);
            summands.push(arena.apply(&mark, &twice));
        }
        marked.goal = marked.arena.sum_of(summands);
        let variants = self.system_variants(&marked)?;
        let grammar = &variants.0[0].route.as_ref().expect("equations need a grammar").grammar;

        let head = |variable| Head { name: Some(system.name(variable).into()), nonterminal: None };
        let mut heads: Vec<_> = system.variables().map(head).collect();
        for alternative in grammar.alternatives(Grammar::ROOT) {
            let mark = alternative.symbol.expect("no other nonterminal shares a mark");
            heads[mark.index() - first_mark].nonterminal = Some(alternative.arguments[0]);
        }
        Ok(self.finish(system, Outline::new(grammar, system.alphabet(), heads)))
    }

    fn finish(&self, source: &dyn Source, mut outline: Outline<'_>) -> Solution {
        let origin = |origin| self.keeps_origins.then(|| source.name(origin));
        outline.name(origin, self.namesakes, self.reserved);
        let system = outline.write();
        let steps = self.options.steps.then(|| system.as_steps().after_factoring(&source.system()));
        let mut solution = Solution::new(system, Form::Equations, steps);
        solution.examples = if self.options.examples { outline.examples() } else { Vec::new() };
        solution
    }
}
