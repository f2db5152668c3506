//! The compact method. `E .x F` writes `F` once however often `x` occurs in `E`, so each variable
//! gets a placeholder and is bound, where the paper's method copies it.
//!
//! A system is lowered to a grammar, whose summands are [factored](factor). A [plan] says in which
//! scope each nonterminal is bound, and which nonterminals are loop headers. The plan is then
//! written as one [flat] expression. The [shared] form is computed from the grammar directly.

mod factor;
mod flat;
mod measure;
mod names;
mod plan;
mod route;
mod shared;
mod source;
mod stepwise;
mod view;

pub(super) use factor::Factoring;
pub(super) use factor::{Objective, variants};
pub(super) use measure::Measured;
pub(super) use plan::Planning;
pub(super) use route::Route;
pub(super) use shared::resolve;
pub(super) use source::Reserved;
pub use source::Source;
