//! Ranked alphabets, trees and finite tree languages.
//!
//! This is the bottom layer of kleene. It holds the objects of the theory at their plainest, with
//! the *c*-product and its closure computed by definition, and the errors and [`Limits`] that the
//! layers above share.
//!
//! ```
//! use tree_core::{FiniteLanguage, Symbol, Term};
//!
//! let pair: Term = "f(c, c)".parse()?;
//! assert_eq!((pair.size(), pair.height()), (3, 2));
//!
//! // In a c-product each leaf `c` chooses its replacement for itself.
//! let leaves: FiniteLanguage = "a b".parse()?;
//! let pairs = FiniteLanguage::from(pair).product(&Symbol::constant("c"), &leaves);
//! assert_eq!(pairs.to_string(), "{f(a, a), f(a, b), f(b, a), f(b, b)}");
//! # Ok::<(), tree_core::Diagnostic>(())
//! ```
//!
//! # Features
//!
//! - `rayon` lets the layers above use several threads.
//! - `serde` gives [`Term`] a versioned, validated wire format.

mod alphabet;
mod diagnostic;
mod hint;
#[doc(hidden)]
pub mod internal;
mod language;
mod limits;
mod monitor;
mod term;
mod term_parser;
#[cfg(feature = "serde")]
mod term_wire;

pub use alphabet::{Alphabet, Rank, Symbol, SymbolId};
pub use diagnostic::*;
pub use hint::Setting;
pub use language::{FiniteLanguage, Language};
pub use limits::{Limit, LimitError, Limits, Size};
pub use monitor::{Cancelled, Monitor, Operation, Progress};
pub use term::*;
