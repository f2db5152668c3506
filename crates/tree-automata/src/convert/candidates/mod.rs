//! From an automaton to an expression. No one automaton for a language always gives the shortest
//! result, so several *candidates* are found, and the solver selects the best result among them.

mod choice;
mod outcome;

pub use choice::Choice;
use hashbrown::HashSet;
pub use outcome::{Candidate, Conversion, Fate};
use tree_core::LimitError;
use tree_eqsys::internal::Selector;
use tree_eqsys::{Effort, Form, Options, Solution, SolveError, System};

use super::budgets::CandidateBudgets;
use super::naming;
use super::verify::Original;
use crate::Automaton;

impl Automaton {
    /// A rational expression for the accepted language.
    ///
    /// The compact method solves several automata for the language, each found within a budget of
    /// work, and keeps the shortest result. [`Effort::Fast`] and
    /// [`Method::Paper`](tree_eqsys::Method::Paper) solve this one.
    /// [`Options::order`] takes the names of states.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the order does not name distinct states.
    pub fn expression(&self, options: &Options) -> Result<Conversion, SolveError> {
        let symbols: HashSet<&str> = self.alphabet.iter().map(|(_, f)| f.name()).collect();
        let reserved = |name: &str| symbols.contains(name) || self.state(name).is_some();
        let selector = Selector::new(options, &reserved);
        if !selector.is_by_paper() {
            return compact(Original::Automaton(self), selector);
        }
        // The paper assumes that some tree reaches every state. A state that none reaches loses its
        // rules, but keeps its position, since placeholders are numbered by position.
        let productive = self.productive();
        let system = self
            .mapped(Some, |rule| self.children[rule].iter().all(|&c| productive[c]))
            .to_system();
        let options = self.with_variables_for_states(options, &system);
        let names = system.names();
        let reserved = |name: &str| reserved(name) || names(name);
        Ok(Conversion::of_input(Selector::new(&options, &reserved).expression(&system)?))
    }

    /// An expression for the down language of each state: the solution of its
    /// [system](Self::to_system). [`Options::order`] takes the names of states.
    ///
    /// # Errors
    ///
    /// As for [`expression`](Self::expression).
    pub fn solve(&self, options: &Options) -> Result<Solution, SolveError> {
        let system = self.to_system();
        system.solve(&self.with_variables_for_states(options, &system))
    }

    /// `options` with the name of each state in the order replaced by that of its variable.
    fn with_variables_for_states(&self, options: &Options, system: &System) -> Options {
        let variable = |name: &str| system.variables().nth(self.state(name)?.index());
        let renamed = options.order.iter().map(|n| variable(n).map_or(&**n, |v| system.name(v)));
        options.clone().order(renamed)
    }
}

/// As [`System::expression`], but the compact method also solves automata for the system's
/// language, as [`Automaton::expression`] does. For an expression, a flat result is never longer.
///
/// # Errors
///
/// As for [`System::expression`].
pub fn shortest_expression(system: &System, options: &Options) -> Result<Conversion, SolveError> {
    system.check_sound(&options.limits)?;
    let reserved = system.names();
    let selector = Selector::of_system(system, options, &reserved);
    if selector.is_by_paper() {
        return Ok(Conversion::of_input(selector.expression(system)?));
    }
    compact(Original::System(system), selector)
}

/// The compact method on all candidates. Its steps have the names of the equations form, unless the
/// effort is [`Effort::Fast`], or the result is shared and has names of its own.
fn compact(input: Original<'_>, selector: Selector<'_>) -> Result<Conversion, SolveError> {
    let options = selector.options;
    let namesakes = naming::in_input(input, selector.style, options);
    let selector = Selector { namesakes: &namesakes, ..selector };
    let mut conversion = choose(input, selector)?;
    let Conversion { solution, automaton, .. } = &mut conversion;
    if options.steps && options.effort != Effort::Fast && solution.form() != Form::Shared {
        let for_names = options.clone().form(Form::Equations).steps(false).examples(false);
        let equations = match solution.form() {
            Form::Equations => Ok(solution.system().clone()),
            _ => choose(input, Selector { options: &for_names, ..selector })
                .map(|conversion| conversion.solution.into_system()),
        };
        // Without equations within the limits, the steps keep the input's names.
        if let Ok(equations) = equations {
            naming::name_steps(&selector, solution, &equations);
        }
    }
    if let (Some(steps), Some(automaton)) = (solution.steps(), automaton) {
        *automaton = automaton.named_as_in(steps);
    }
    Ok(conversion)
}

/// The best result among the candidates. One with variables is found for the sorted input, so that
/// neither its equations nor their names depend on the order of the input's lines.
fn choose(input: Original<'_>, selector: Selector<'_>) -> Result<Conversion, LimitError> {
    let Options { form, effort, .. } = *selector.options;
    let is_sorted = form == Form::Equations || (form == Form::Shared && effort != Effort::Fast);
    let choice = Choice { selector, budgets: CandidateBudgets::of(effort) };
    match input {
        Original::Automaton(a) if is_sorted => {
            let sorted = a.sorted(selector.style);
            let mut conversion = choice.for_automaton(&sorted)?;
            if let Some(reduction) = &mut conversion.reduction {
                reduction.relate_to(&sorted, a);
            }
            Ok(conversion)
        }
        Original::Automaton(a) => choice.for_automaton(a),
        Original::System(system) if is_sorted => choice.for_system(&system.sorted()),
        Original::System(system) => choice.for_system(system),
    }
}
