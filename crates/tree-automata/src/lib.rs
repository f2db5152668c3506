//! Finite tree automata: their formats, operations and decisions, and both directions of Kleene's
//! theorem.
//!
//! An [`Automaton`] is bottom-up and nondeterministic, with symbols of any rank.
//!
//! ```
//! use tree_automata::{Automaton, Construction};
//! use tree_core::Limits;
//!
//! let even: Automaton = "
//!     Final States even
//!     Transitions
//!     zero -> even   succ(even) -> odd   succ(odd) -> even"
//!     .parse()?;
//! assert!(even.accepts(&"succ(succ(zero))".parse()?));
//!
//! let solution = even.expression(&Default::default())?.solution;
//! assert_eq!(solution.to_string(), "succ(succ(x))*x .x zero");
//!
//! let limits = Limits::default();
//! let back = Automaton::from_system(solution.system(), Construction::Direct, &limits)?;
//! assert!(back.is_equivalent(&even, &limits)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Whatever can blow up takes [`Limits`](tree_core::Limits), and fails with no partial result.
//!
//! # Features
//!
//! - `rayon` (default) uses several threads. Results do not depend on it.
//! - `serde` gives [`Automaton`] a versioned, validated wire format.

mod automaton;
mod builder;
mod convert;
mod format;
mod lhs_table;
mod ops;
mod state_id;
mod trees;
mod weight;
#[cfg(feature = "serde")]
mod wire;

pub use automaton::{Automaton, Rule};
pub use builder::Builder;
pub use convert::{Candidate, Construction, Conversion, Fate, shortest_expression};
pub use format::*;
pub use ops::*;
pub use state_id::StateId;
pub use trees::*;
pub use weight::{Weight, Weighting};

/// Plumbing shared by kleene's crates. Nothing here is public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::convert::budgets::CandidateBudgets;
    pub use crate::convert::candidates::Choice;
    pub use crate::convert::direct::automaton_in_linear_time;
    pub use crate::convert::naming::{Origin, origins};
    pub use crate::convert::verify::{
        Intermediates, Original, Route, Verdict, verify, verify_each, verify_through,
    };
    pub use crate::format::sygus::answer::{Definition, definitions};
    pub use crate::format::sygus::constants;
    pub use crate::trees::best::{BestOfStates, BestTrees, WeightedTerm};
    pub use crate::trees::bounded::Bound;
    pub use crate::trees::shared_builder::{SharedTermBuilder, Subtree};
}
