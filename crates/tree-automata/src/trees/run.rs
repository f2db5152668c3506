//! Runs on a tree.

use std::fmt;

use tree_core::internal::Quoted;
use tree_core::{Symbol, Term};

use crate::{Automaton, StateId};

/// An accepting run: a state for each node of a tree.
///
/// [`Display`](fmt::Display) writes a line for each node, indented by its depth.
#[derive(Clone, Debug)]
pub struct Run<'a> {
    pub(super) automaton: &'a Automaton,
    pub(super) term: &'a Term,
    pub(super) states: Vec<StateId>,
}

impl Run<'_> {
    /// The state of each node, in the order of [`Term::preorder`].
    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    /// The symbol of each node, in that order, with the name of its state.
    pub fn nodes(&self) -> impl Iterator<Item = (&Symbol, &str)> {
        let names = self.states.iter().map(|&state| self.automaton.state_name(state));
        self.term.preorder().iter().zip(names)
    }

    /// Displays the run with each symbol as `name` writes it.
    pub fn display_with<'s, D: fmt::Display>(
        &'s self,
        name: impl Fn(&'s Symbol) -> D,
    ) -> impl fmt::Display {
        self.display_through(name, &[])
    }

    /// As [`display_with`](Self::display_with), with the states that epsilon rules lead through
    /// `before` that of each node.
    #[doc(hidden)]
    pub fn display_through<'s, D: fmt::Display>(
        &'s self,
        name: impl Fn(&'s Symbol) -> D,
        before: &'s [Vec<&'s str>],
    ) -> impl fmt::Display {
        /// Deeper nodes are not indented further, so that the text stays linear in the tree.
        const DEEPEST: usize = 32;
        fmt::from_fn(move |f| {
            let mut depths = vec![0];
            for (at, (symbol, state)) in self.nodes().enumerate() {
                let depth: usize = depths.pop().unwrap_or_default();
                let (gap, indent) = (if depth == 0 { "" } else { "\n" }, 2 * depth.min(DEEPEST));
                write!(f, "{gap}{:indent$}{}", "", name(symbol))?;
                for state in before.get(at).into_iter().flatten().chain([&state]) {
                    write!(f, " -> {}", Quoted(state))?;
                }
                depths.extend(std::iter::repeat_n(depth + 1, symbol.rank().0));
            }
            Ok(())
        })
    }
}

impl fmt::Display for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_with(|symbol| symbol).fmt(f)
    }
}
