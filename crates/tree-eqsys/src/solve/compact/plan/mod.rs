//! Where each nonterminal is bound, and which ones head the loops.
//!
//! A recursive component is solved by choosing a header `h`. The rest of the component is bound
//! inside the closure of `h`. The part of it that the component's other entries reach is bound a
//! second time outside. If every nested loop has a single entry, nothing is copied. Otherwise the
//! choice of headers decides the size.

mod forest;
mod reducible;
mod search;
mod types;

pub(super) use forest::Forest;
use tree_core::internal::{IdVec, Work, components, par};
use tree_core::{LimitError, Size};
pub(crate) use types::Planning;
pub(super) use types::{Definition, Plan, Region, Vertex};

use crate::analysis::component_of_each;
use crate::solve::grammar::{Grammar, Nonterminal};

impl Plan {
    /// Plans a tidied grammar. Components are independent, so they are planned in parallel, and
    /// each may use all of `work`. `None` if the size is found to pass `largest`.
    pub(super) fn new(
        grammar: &Grammar,
        planning: Planning,
        largest: Size,
        work: &Work,
    ) -> Result<Option<Self>, LimitError> {
        let successors = grammar.successors();
        let components = components(&successors);
        let component_of = component_of_each(&components);
        let mut is_entry = IdVec::from(vec![false; grammar.len()]);
        is_entry[Grammar::ROOT] = true;
        for (user, used) in successors.iter() {
            for &n in used {
                is_entry[n] |= component_of[n] != component_of[user];
            }
        }
        let uses = grammar.uses();
        let plan_component = |members: &[Nonterminal]| {
            let region = Region::new(members, |n| &successors[n], |n| is_entry[n]);
            if members.len() <= search::LARGEST {
                return search::plan(grammar, members, &uses, &region, planning).map(Some);
            }
            let forest = Forest::up_to(&region, largest, &mut work.clone())?;
            Ok(forest.map(|forest| forest.plan(grammar, members, &region.entries)))
        };
        let large =
            components.iter().map(|(_, members)| members).filter(|members| members.len() > 1);
        let parts = par::map(large.collect(), plan_component).into_iter();
        let Some(parts) = parts.collect::<Result<Option<Vec<_>>, _>>()? else { return Ok(None) };

        let (mut plan, mut outermost, mut parts) = (Self::default(), Vec::new(), parts.into_iter());
        for (_, members) in components.iter() {
            match members {
                &[only] => outermost.push(plan.define(only, grammar.occurrences(only), [])),
                _ => outermost.extend(plan.append(&parts.next().expect("it was planned")).rev()),
            }
        }
        plan.inner.push(outermost.into_iter().rev());
        Ok(Some(plan))
    }

    /// Adds the definitions of another plan, and returns its outermost scope.
    fn append<'a>(
        &mut self,
        part: &'a Self,
    ) -> impl DoubleEndedIterator<Item = Definition> + use<'a> {
        let offset = self.nonterminals.len();
        let moved = move |definition: &Definition| Definition::new(definition.index() + offset);
        for (definition, &nonterminal) in part.nonterminals.iter_enumerated() {
            self.define(
                nonterminal,
                part.uses[definition].iter().copied(),
                part.inner[definition].iter().map(moved),
            );
        }
        part.inner[Definition::new(part.nonterminals.len())].iter().map(moved)
    }
}
