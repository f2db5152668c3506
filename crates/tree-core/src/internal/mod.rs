//! Plumbing shared by kleene's crates, which pin each other's exact version.
//!
//! Nothing here is public API.

mod graph;
mod id;
mod id_table;
mod interner;
mod lexer;
pub mod lint;
mod lists;
mod names;
pub mod par;
mod portfolio;
mod scanner;
pub mod sexpr;
#[cfg(feature = "serde")]
pub mod wire;
mod work;

pub use graph::{Component, components, flow_order, to_petgraph};
pub use id::{Id, IdVec, Seal};
pub use id_table::IdTable;
pub use interner::Interner;
pub use lexer::{Lexer, Token};
pub use lists::{Lists, equal_range};
pub use names::{Excerpt, Names, Quoted, primed};
pub use portfolio::{Portfolio, Schedule};
pub use scanner::{Name, Quoting, Scanner, is_blank};
pub use work::Work;

pub use crate::monitor::{Named, cancelled_midway, methods_used, record_method};
pub use crate::term_parser::read_term;
