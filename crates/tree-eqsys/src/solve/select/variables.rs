//! The choice of a result for every variable of a system.

use tree_core::internal::par;
use tree_core::{LimitError, Size};
use tree_expr::Arena;

use super::selector::{Prepared, Selector};
use crate::solve::compact;
use crate::solve::solution::Wanted;
use crate::{Effort, Form, Solution, SolveError, Steps, System};

impl Selector<'_> {
    /// The result for each variable of a sound system, by the method in the options.
    pub fn variables(&self, system: &System) -> Result<Solution, SolveError> {
        if self.is_by_paper() {
            return self.by_paper(system, Wanted::Variables);
        }
        if self.options.form == Form::Equations {
            return Ok(self.each_as_equations(system)?);
        }
        let nodes = system.right_sides.len().saturating_mul(system.arena.node_count());
        if self.may_be_flat(Size(0)) && nodes <= self.budgets.most_solved_apart {
            let fast = self.options.clone().effort(Effort::Fast);
            let is_searched = nodes <= self.budgets.most_searched_apart;
            let selector = if is_searched { *self } else { Selector::new(&fast, self.reserved) };
            if let Some(solution) = selector.each_flat(system)? {
                return Ok(solution);
            }
        }
        let resolution = compact::resolve(system, Wanted::Variables, self.options, self.reserved)?;
        let size = if self.may_be_flat(Size(0)) { resolution.flat_size() } else { Size::SATURATED };
        let reason = self.reason(Ok(size))?;
        if reason.form() == Form::Flat {
            return Ok(resolution.flat().because(reason));
        }
        Ok(self.named_shared(system, resolution.shared(), system.variables().len()).because(reason))
    }

    /// Each variable's own flat expression, unless together they are too long to be written flat.
    fn each_flat(&self, system: &System) -> Result<Option<Solution>, LimitError> {
        let for_goal = |variable| system.clone().with_goal(variable);
        let variants =
            par::map(system.variables().collect(), |v| self.system_variants(&for_goal(v)));
        let variants = variants.into_iter().collect::<Result<Vec<_>, _>>()?;
        if !self.is_worth_writing(variants.iter().map(Prepared::shortest_flat).sum())? {
            return Ok(None);
        }

        let (mut arena, mut roots) = (Arena::new(), Vec::new());
        let mut steps = self.options.steps.then(Steps::default);
        for (variable, variants) in system.variables().zip(variants) {
            let part = self.write(&[(&for_goal(variable), &variants)], Form::Flat)?.solution;
            roots.extend(arena.import(part.system.arena(), &[part.system.goal()]));
            if let (Some(steps), Some(part)) = (&mut steps, part.steps()) {
                steps.append(part);
            }
        }
        roots.push(roots[0]);
        let solution = Solution::flat(system, Wanted::Variables, (&arena, &roots), steps);
        let reason = self.reason(Ok(solution.size()))?;
        Ok((reason.form() == Form::Flat).then(|| solution.because(reason)))
    }
}
