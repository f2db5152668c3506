//! Names for placeholders.

use tree_core::internal::primed;
use tree_core::{Rank, SymbolId};
use tree_expr::Arena;

use super::source::Reserved;
use crate::Effort;

pub(super) struct Namer<'a> {
    keeps_names: bool,
    taken: Reserved<'a>,
    issued: usize,
}

impl<'a> Namer<'a> {
    pub(super) fn new(effort: Effort, taken: Reserved<'a>) -> Self {
        Self { keeps_names: effort == Effort::Fast, taken, issued: 0 }
    }

    /// A new constant for the variable named `origin`. At [`Effort::Fast`] it is that name with a
    /// prime. Otherwise it is the next of `x`, `y`, …, `w`, `x1`, `x2`, ….
    pub(super) fn placeholder<'b>(
        &mut self,
        arena: &mut Arena,
        origin: impl FnOnce() -> Option<&'b str>,
    ) -> SymbolId {
        const LETTERS: [&str; 6] = ["x", "y", "z", "u", "v", "w"];
        let is_taken = |name: &str| is_taken(arena, self.taken, name);
        // A variable that is copied very often would otherwise collect a prime for each copy.
        if self.keeps_names
            && let Some(name) = origin()
            && !is_taken(&format!("{name}'''"))
        {
            return arena.constant(&primed(&format!("{name}'"), is_taken));
        }
        loop {
            self.issued += 1;
            let name = match LETTERS.get(self.issued - 1) {
                Some(&letter) => letter.to_owned(),
                None => format!("x{}", self.issued - LETTERS.len()),
            };
            if !is_taken(&name) {
                return arena.constant(&name);
            }
        }
    }
}

/// Whether `name` is reserved, or is a constant or a variable of `arena`.
pub(super) fn is_taken(arena: &Arena, reserved: Reserved<'_>, name: &str) -> bool {
    reserved(name)
        || arena.alphabet().find(name, Rank(0)).is_some()
        || arena.find_variable(name).is_some()
}
