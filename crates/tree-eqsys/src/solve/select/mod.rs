//! Selects the best result among several descriptions of one language.
//!
//! The [`Selector`] first *prepares* each description: it factors and plans it, which gives the
//! size of its flat form. It then decides the form, writes the results that can still be the best,
//! and keeps the shortest. Ties go to the [clearest](clarity), and then to the first.
//! [`Budgets`] says what each stage may spend.

mod budgets;
mod clarity;
mod equations;
mod names;
mod selector;
mod variables;

pub use budgets::Budgets;
pub use selector::{Input, Prepared, Selection, Selector};
