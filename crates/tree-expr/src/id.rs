//! Ids that an arena can tell from another arena's.
//!
//! An id is a position and a [`Seal`], here a fingerprint of what it names. An arena accepts the id
//! if it holds the same thing at that position. One seal for each arena would not be enough, since
//! two clones of an arena can add different nodes at the same position.

pub(crate) use tree_core::internal::Seal;

tree_core::define_id! {
    /// An expression in one [`Arena`](crate::Arena). Equal expressions have equal ids, and a
    /// node's id is greater than its children's. Another arena [panics](crate::Arena#panics) on it.
    pub struct ExprId: Sealed;
}

tree_core::define_id! {
    /// A variable of one [`Arena`](crate::Arena). Another arena [panics](crate::Arena#panics) on it.
    pub struct VarId: Sealed;
}
