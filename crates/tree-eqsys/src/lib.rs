//! Equation systems over tree languages, solved by Arden's lemma.
//!
//! A [`System`] gives each variable a rational expression over the variables. Its least solution
//! is a tuple of regular tree languages, and solving finds an expression for each.
//!
//! ```
//! use tree_eqsys::{Method, Options, System};
//!
//! let lists: System = "Even = nil + cons(a, Odd)   Odd = cons(a, Even)".parse()?;
//!
//! let short = lists.expression(&Options::default())?;
//! assert_eq!(short.to_string(), "cons(a, cons(a, x))*x .x nil");
//!
//! let canonical = lists.expression(&Options::default().method(Method::Paper))?;
//! assert_eq!(canonical.to_string(), "cons(a, cons(a, x1))*x1 .x1 nil");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The steps of the paper's method are also there one by one: [`System::substitute`],
//! [`System::split`], [`System::factorize`], [`System::contract`] and [`arden`].
//!
//! # Features
//!
//! - `rayon` (default) solves components in parallel. Results do not depend on it.
//! - `serde` gives [`System`] a versioned, validated wire format, and writes [`Steps`].

// Each module uses only those before it.
mod error;

mod system;

mod analysis;

mod solve;

pub use analysis::{DependencyGraph, UnguardedCycle};
pub use error::{SolveError, StepError, SystemError, Unsound};
pub use solve::{Effort, Form, Method, Options, Reason, Solution};
pub use system::{Equation, Step, StepKind, Steps, System, SystemBuilder, arden};

/// Plumbing shared by kleene's crates. Nothing here is public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::solve::compact::Source;
    pub use crate::solve::grammar::{Alternative, Grammar, GrammarBuilder, Nonterminal, lower};
    pub use crate::solve::naming::NameStyle;
    pub use crate::solve::select::{Budgets, Input, Prepared, Selection, Selector};
    pub use crate::system::{ArdenParts, Phrase};
}
