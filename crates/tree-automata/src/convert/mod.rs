//! Both directions of Kleene's theorem.

mod derivatives;
mod direct;
mod shortest;
mod to_system;

pub use shortest::{Candidate, Conversion, shortest_expression};
use tree_core::internal::{IdVec, Work};
use tree_core::{Alphabet, Limits, SymbolId};
use tree_eqsys::{Effort, Form, Options, SolveError, System};
use tree_expr::{ExprId, Operator};

use crate::Automaton;

/// A way to build an automaton from an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// A state for each argument, with what its free constants are bound to. Polynomial on the
    /// shared form that the compact method writes.
    #[default]
    Direct,
    /// The equation automaton of Kuske and Meinecke, whose states are the partial derivatives.
    /// There are at most as many as the expression has occurrences of symbols.
    Equation,
    /// The position automaton of Laugerotte, Ouali Sebti and Ziadi: a state for the root, and one
    /// for each argument of each occurrence of a symbol.
    Position,
}

impl Automaton {
    /// A trimmed automaton for the goal of `system`. An [`Expression`](tree_expr::Expression)
    /// converts into a system.
    ///
    /// The equation and position automata are defined on flat expressions, so a system with
    /// equations is first solved. The alphabet is the system's, without the operators' constants
    /// that are replaced wherever they occur.
    pub fn from_system(
        system: &System,
        construction: Construction,
        limits: &Limits,
    ) -> Result<Self, SolveError> {
        system.check_sound(limits)?;
        if construction == Construction::Direct {
            return Ok(direct::build(system, limits)?);
        }
        let (_, alphabet) = direct::grammar(system, &mut Work::new(limits))?;
        let options = Options::default().form(Form::Flat).effort(Effort::Fast).limits(*limits);
        let solved =
            (system.variables().len() > 0).then(|| system.expression(&options)).transpose()?;
        let flat = solved.as_ref().map_or(system, |solution| solution.system());
        Ok(derivatives::build(flat.arena(), flat.goal(), construction, alphabet, limits)?)
    }
}

/// The symbols of `system` that no operator names, and those that are `used` all the same.
fn alphabet_of(system: &System, used: impl Iterator<Item = SymbolId>) -> Alphabet {
    let arena = system.arena();
    let mut is_kept = IdVec::filled(true, arena.alphabet().len());
    let constant = |expr| arena.node(expr).operator().and_then(Operator::constant);
    ExprId::range(arena.node_count()).filter_map(constant).for_each(|c| is_kept[c] = false);
    used.for_each(|symbol| is_kept[symbol] = true);
    arena.alphabet().iter().filter(|&(id, _)| is_kept[id]).map(|(_, symbol)| symbol).collect()
}
