//! From an automaton to an expression. No one automaton for a language always gives the shortest
//! result, so several *candidates* are found, and the solver selects the best result among them.

mod choice;
mod outcome;

pub use choice::Choice;
use hashbrown::HashSet;
pub use outcome::{Candidate, Conversion, Fate};
use tree_eqsys::internal::Selector;
use tree_eqsys::{Options, Solution, SolveError, System};

use super::budgets::CandidateBudgets;
use super::naming;
use super::verify::Original;
use crate::Automaton;

impl Automaton {
    /// A rational expression for the accepted language.
    ///
    /// The compact method solves several automata for the language, each found within a budget of
    /// work, and keeps the shortest result. [`Effort::Fast`](tree_eqsys::Effort::Fast) and
    /// [`Method::Paper`](tree_eqsys::Method::Paper) solve this one.
    /// [`Options::order`] takes the names of states.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the order does not name distinct states.
    pub fn expression(&self, options: &Options) -> Result<Conversion, SolveError> {
        let symbols: HashSet<&str> = self.alphabet.iter().map(|(_, f)| f.name()).collect();
        let reserved = |name: &str| symbols.contains(name) || self.state(name).is_some();
        let namesakes = naming::in_input(Original::Automaton(self), options);
        let selector = Selector { namesakes: &namesakes, ..Selector::new(options, &reserved) };
        if !selector.is_by_paper() {
            let budgets = CandidateBudgets::of(options.effort);
            return Ok(Choice { selector, budgets }.for_automaton(self)?);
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
    let (reserved, namesakes) =
        (system.names(), naming::in_input(Original::System(system), options));
    let selector =
        Selector { namesakes: &namesakes, ..Selector::of_system(system, options, &reserved) };
    if selector.is_by_paper() {
        return Ok(Conversion::of_input(selector.expression(system)?));
    }
    Ok(Choice { selector, budgets: CandidateBudgets::of(options.effort) }.for_system(system)?)
}
