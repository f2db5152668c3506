//! Leaves out the symbols that [`ReadOptions::without_symbols`] names.

use hashbrown::HashSet;
use tree_core::internal::lint::{empty, unknown_name};
use tree_core::{Alphabet, DiagnosticKind, Parsed, Symbol};

use super::Annotated;
use crate::{Automaton, ReadOptions};

impl Annotated {
    /// What was read, without the symbols that `options` leave out and without their rules. A name
    /// that is no symbol gets a warning.
    pub fn without_symbols(mut read: Parsed<Self>, options: &ReadOptions) -> Parsed<Self> {
        if options.without_symbols.is_empty() {
            return read;
        }
        let Self { automaton, annotations } = &mut read.value;
        let names = || automaton.alphabet.iter().map(|(_, symbol)| symbol.name());
        for name in &options.without_symbols {
            if !names().any(|known| known == name) {
                let warning = unknown_name("symbol", name, names());
                read.warnings.push(warning.with_kind(DiagnosticKind::NoEffect));
            }
        }
        let omitted: HashSet<&str> = options.without_symbols.iter().map(String::as_str).collect();
        let is_kept = |symbol: &Symbol| !omitted.contains(symbol.name());
        if let Some(weights) = &mut annotations.weights {
            let mut symbols = automaton.rules().map(|rule| &automaton.alphabet[rule.symbol]);
            std::sync::Arc::make_mut(weights).rules.retain(|_| symbols.next().is_some_and(is_kept));
        }
        if let Some(as_written) = &mut annotations.as_written {
            as_written.rules.retain_symbols(is_kept);
        }
        let had_trees = !automaton.is_empty();
        automaton.retain_symbols(is_kept);
        if had_trees && automaton.is_empty() {
            read.warnings.insert(0, empty("every tree has a symbol that is left out"));
        }
        read
    }
}

impl Automaton {
    /// Removes the other symbols, with their rules. The states stay as they are.
    fn retain_symbols(&mut self, is_kept: impl Fn(&Symbol) -> bool) {
        let kept: Alphabet = self.alphabet.iter().map(|(_, f)| f).filter(|f| is_kept(f)).collect();
        let rules = self.heads.iter_enumerated();
        let dropped = rules.filter(|(_, (symbol, _))| !is_kept(&self.alphabet[*symbol]));
        let dropped: Vec<_> = dropped.map(|(id, _)| id).collect();
        *self = std::mem::take(self).without_rules(&dropped).moved_to(kept);
    }
}
