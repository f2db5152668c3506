//! Names for placeholders.

use tree_core::internal::primed;
use tree_core::{Rank, SymbolId};
use tree_expr::Arena;

use crate::Effort;

/// Tells the names of the input, which no placeholder may have.
pub(crate) type Reserved<'a> = &'a (dyn Fn(&str) -> bool + Sync);

pub(super) struct Namer<'a> {
    keeps_names: bool,
    taken: Reserved<'a>,
    issued: usize,
}

impl<'a> Namer<'a> {
    pub(super) fn new(effort: Effort, taken: Reserved<'a>) -> Self {
        Self { keeps_names: effort == Effort::Fast, taken, issued: 0 }
    }

    /// A new constant for the variable named `origin`: that name primed, or a short one.
    pub(super) fn placeholder<'b>(
        &mut self,
        arena: &mut Arena,
        origin: impl FnOnce() -> Option<&'b str>,
    ) -> SymbolId {
        const LETTERS: [&str; 6] = ["x", "y", "z", "u", "v", "w"];
        let is_taken = |name: &str| {
            (self.taken)(name)
                || arena.alphabet().find(name, Rank(0)).is_some()
                || arena.find_variable(name).is_some()
        };
        // A variable that is copied very often would otherwise collect a prime for each copy.
        let kept =
            self.keeps_names.then(origin).flatten().filter(|name| !is_taken(&format!("{name}'''")));
        let name = match kept {
            Some(name) => primed(&format!("{name}'"), is_taken),
            None => loop {
                self.issued += 1;
                let name = match LETTERS.get(self.issued - 1) {
                    Some(&letter) => letter.to_owned(),
                    None => format!("x{}", self.issued - LETTERS.len()),
                };
                if !is_taken(&name) {
                    break name;
                }
            },
        };
        arena.constant(&name)
    }
}
