//! The input that a grammar was made from, as far as a result needs it.

use std::borrow::Cow;

use tree_core::Alphabet;
use tree_expr::VarId;

use crate::System;

/// Whether a name occurs in the input, so that no new placeholder or variable may take it.
pub(crate) type Reserved<'a> = &'a (dyn Fn(&str) -> bool + Sync);

/// What a grammar was made from: a system, or an automaton.
pub trait Source: Sync {
    /// The grammar's symbols.
    fn alphabet(&self) -> &Alphabet;
    /// The name of the variable or state that a nonterminal stands for.
    fn name(&self, origin: VarId) -> &str;
    /// The input as equations, which the first step shows.
    fn system(&self) -> Cow<'_, System>;
}

impl Source for System {
    fn alphabet(&self) -> &Alphabet {
        self.arena.alphabet()
    }

    fn name(&self, origin: VarId) -> &str {
        self.name(origin)
    }

    fn system(&self) -> Cow<'_, System> {
        Cow::Borrowed(self)
    }
}
