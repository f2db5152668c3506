//! Writes a result in the equations form.

use tree_core::internal::primed;
use tree_core::{LimitError, Rank};
use tree_expr::VarId;

use super::selector::Selector;
use crate::solve::compact::{Route, Source};
use crate::solve::equations::{
    Outline, Smallest, VariableOrder, with_summands_sorted, with_tall_parts_named,
};
use crate::solve::grammar::Grammar;
use crate::{Form, Solution, System};

/// How often summands that are too tall are looked for. The second round seldom finds one.
const CUTTING_ROUNDS: usize = 4;

impl Selector<'_> {
    /// The equations of a route's goal.
    pub(super) fn equations(&self, source: &dyn Source, route: &Route) -> Solution {
        let outline = Outline::new(&route.grammar, source.alphabet(), vec![Some(Grammar::ROOT)]);
        self.finish(source, &outline, &[])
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

        let names: Vec<_> = system.variables().map(|variable| system.name(variable)).collect();
        let mut heads = vec![None; names.len()];
        for alternative in grammar.alternatives(Grammar::ROOT) {
            let mark = alternative.symbol.expect("no other nonterminal shares a mark");
            heads[mark.index() - first_mark] = Some(alternative.arguments[0]);
        }
        Ok(self.finish(system, &Outline::new(grammar, system.alphabet(), heads), &names))
    }

    /// Orders, names and writes the equations. The first have the `kept` names, and stay in place.
    fn finish(&self, source: &dyn Source, outline: &Outline<'_>, kept: &[&str]) -> Solution {
        let system = with_summands_sorted(outline.write(), VariableOrder::BySize);
        let origin =
            |origin: Option<VarId>| Some(source.name(origin.filter(|_| self.keeps_origins)?));
        let mut own = self.own_names(&system, kept, outline.origins().map(origin));
        let named = |system: &System, own: &_| {
            let (named, order) = self.named(system, own, kept.len());
            (with_summands_sorted(named, VariableOrder::AsDefined), order)
        };
        let (mut system, mut order) = named(&system, &own);
        // The lines of a summand depend on the names, and naming a part can renumber other names.
        for _ in 0..CUTTING_ROUNDS {
            let Some(cut) = with_tall_parts_named(&system) else { break };
            own = order.iter().map(|&variable| own[variable].clone()).collect();
            own.resize(cut.variables().len(), None);
            (system, order) = named(&cut, &own);
        }
        let steps = self.options.steps.then(|| system.as_steps().after_factoring(&source.system()));
        let mut examples = Vec::new();
        if self.options.examples {
            let smallest = Smallest::new(&system);
            examples.extend(system.variables().map(|variable| smallest.example(variable)));
        }
        let mut solution = Solution::new(system, Form::Equations, steps);
        solution.examples = examples;
        solution
    }
}
