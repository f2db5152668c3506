//! The constructions of an automaton from an expression.

/// A way to build an automaton from an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// A state for each argument, with what its free constants are bound to. Polynomial on the
    /// shared form that the compact method writes.
    #[default]
    Direct,
    /// The equation automaton of Kuske and Meinecke, whose states are the partial derivatives.
    /// Beside the expression itself, there is at most one for each occurrence of a symbol, where a
    /// closure's constant counts as one.
    Equation,
    /// The position automaton of Laugerotte, Ouali Sebti and Ziadi: a state for the root, and one
    /// for each argument of each occurrence of a symbol.
    Position,
    /// The follow automaton of Mignot, Ouali Sebti and Ziadi: the position automaton, with one
    /// state for the positions at which the same occurrences and constants can stand.
    Follow,
    /// Their *k*-C-continuation automaton, whose states are the positions, each with the expression
    /// for what lies below it. It is isomorphic to the position automaton. The state `f_3_2` is
    /// argument 2 of the third symbol that is no constant, which is an `f`.
    Continuation,
}
