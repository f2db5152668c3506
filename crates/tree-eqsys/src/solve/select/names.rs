//! Names the variables of a finished result, and those of its steps.

use hashbrown::HashSet;
use tree_core::internal::IdVec;
use tree_expr::{Node, VarId};

use super::selector::Selector;
use crate::solve::compact::Source;
use crate::solve::equations::reading_order;
use crate::solve::naming::Namer;
use crate::{Effort, Solution, Steps, System};

/// A name for some of the variables of a system.
type Names = IdVec<VarId, Option<String>>;

impl Selector<'_> {
    fn namer<'a>(&'a self, system: &'a System) -> Namer<'a> {
        Namer::new(system.arena.alphabet(), self.reserved, self.style)
    }

    /// The input's names for equations: the `kept` ones, then a meaningful one of each variable's
    /// origin, or else of any state with the same language.
    pub(super) fn own_names<'a>(
        &self,
        system: &System,
        kept: &[&str],
        origins: impl Iterator<Item = Option<&'a str>>,
    ) -> Names {
        let (mut namer, mut names) = (self.namer(system), Names::new());
        for (position, origin) in origins.enumerate() {
            names.push(match kept.get(position) {
                Some(&name) => namer.claim(name).then(|| name.to_owned()),
                None => origin.and_then(|name| namer.keep(name)),
            });
        }
        let unnamed: Vec<_> = system.variables().filter(|&v| names[v].is_none()).collect();
        for (variable, name) in (self.namesakes)(system, &unnamed) {
            names[variable] = namer.keep(&name);
        }
        names
    }

    /// The system in reading order, with a new name for each variable that has none of its `own`,
    /// and the old variable at each position. The first `kept` variables stay in place.
    pub(super) fn named(&self, system: &System, own: &Names, kept: usize) -> (System, Vec<VarId>) {
        let mut namer = self.namer(system);
        for name in own.iter().flatten() {
            namer.claim(name);
        }
        let order = reading_order(system, kept, |variable| own[variable].is_none());
        let names = namer.complete(system, &order, own.clone());
        (system.rearranged(&order, |variable| &names[variable]), order)
    }

    /// A shared result with its variables named, but for the first `kept`. At [`Effort::Fast`] all
    /// the input's variables keep their names.
    pub(super) fn named_shared(
        &self,
        source: &dyn Source,
        mut solution: Solution,
        kept: usize,
    ) -> Solution {
        let input = (self.options.effort == Effort::Fast || kept > 0).then(|| source.system());
        let is_fixed =
            |name: &str| input.as_ref().is_some_and(|input| input.variable(name).is_some());
        let old = &solution.system.clone();
        let mut namer = self.namer(old);
        let own_name =
            |name: &str| if is_fixed(name) { Some(name.to_owned()) } else { namer.keep(name) };
        let own: Names = old.variables().map(|variable| old.name(variable)).map(own_name).collect();
        let (named, order) = self.named(old, &own, kept);
        if let Some(steps) = &mut solution.steps {
            let stated = steps.stated();
            let fixed = |v| Some(stated.name(v)).filter(|name| is_fixed(name)).map(str::to_owned);
            let mut names: Names = stated.variables().map(fixed).collect();
            for (&before, after) in order.iter().zip(named.variables()) {
                if let Some(variable) = stated.variable(old.name(before)) {
                    names[variable] = Some(named.name(after).to_owned());
                }
            }
            *steps = self.renamed_steps(steps, &stated, names, &named);
        }
        solution.system = named;
        solution
    }

    /// Gives each variable of the solution's steps the name of a variable of `equations` that has
    /// the same language, and a name that `equations` does not use if there is none. `equals` finds
    /// those variables for each variable of a system.
    pub fn name_steps_after(
        &self,
        solution: &mut Solution,
        equations: &System,
        equals: impl FnOnce(&System) -> Vec<Vec<usize>>,
    ) {
        let Some(steps) = &mut solution.steps else { return };
        let stated = steps.stated();
        // Under a product, a variable of the input can stand for other trees than its own.
        let right_sides = steps.statements().flat_map(|step| &step.changed).map(|e| e.right_side);
        let nodes = stated.arena.postorder(&Vec::from_iter(right_sides));
        if nodes
            .into_iter()
            .any(|e| matches!(stated.arena.node(e), Node::Product(..) | Node::Closure(..)))
        {
            return;
        }
        let equals = equals(&stated);
        let mut names = Names::from(vec![None; equals.len()]);
        if solution.system == *equations {
            for name in equations.variables().map(|variable| equations.name(variable)) {
                names[stated.variable(name).expect("the result is stated")] = Some(name.to_owned());
            }
        }
        let mut is_decided: IdVec<VarId, _> = names.iter().map(Option::is_some).collect();
        for statement in steps.statements().rev() {
            let mut variables: Vec<_> = statement.changed.iter().map(|e| e.variable).collect();
            // Of `X = Y`, it is `Y` that is solved.
            variables
                .sort_by_key(|&v| matches!(stated.arena.node(stated.right_side(v)), Node::Var(_)));
            let mut used: HashSet<_> = variables.iter().filter_map(|&v| names[v].clone()).collect();
            for variable in variables {
                if std::mem::replace(&mut is_decided[variable], true) {
                    continue;
                }
                let name = |&position: &usize| equations.name(VarId::new(position)).to_owned();
                let mut wishes: Vec<_> = equals[variable.index()].iter().map(name).collect();
                wishes.sort_by_key(|name| name != stated.name(variable));
                names[variable] = wishes.into_iter().find(|name| used.insert(name.clone()));
            }
        }
        *steps = self.renamed_steps(steps, &stated, names, equations);
    }

    /// `steps`, which state `stated`, with these `names`, and others that `result` does not use.
    fn renamed_steps(
        &self,
        steps: &Steps,
        stated: &System,
        mut names: Names,
        result: &System,
    ) -> Steps {
        let mut namer = self.namer(stated);
        for name in result.variables().map(|variable| result.name(variable)) {
            namer.claim(name);
        }
        for name in names.iter().flatten() {
            namer.claim(name);
        }
        let order: Vec<_> = stated.variables().collect();
        for &variable in &order {
            if names[variable].is_none() {
                names[variable] = namer.keep(stated.name(variable));
            }
        }
        for result in steps.statements().rev().map(|step| step.changed[0].variable) {
            names[result].get_or_insert_with(|| namer.result());
        }
        steps.renamed(&namer.complete(stated, &order, names))
    }
}
