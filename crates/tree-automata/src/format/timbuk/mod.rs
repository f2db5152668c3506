//! Timbuk: `Ops`, `Automaton`, `States`, `Final States`, and `Transitions` such as `f(p, q) -> r`.

mod draft;
mod lexer;
mod reader;
mod usual;

use std::fmt;

pub(super) use reader::read;

use super::scanner::{Spelling, quoted};
use crate::Automaton;

/// Writes all five sections, each on the one line that libvata expects.
pub(super) fn write(automaton: &Automaton, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // A symbol is followed by `:`, `(` or `->`, so it cannot be taken for a keyword.
    let symbol = |name: &str| quoted(name, lexer::is_plain(name), '\'').to_string();
    let state = |name: &str| {
        quoted(name, lexer::is_plain(name) && lexer::Keyword::of(name).is_none(), '\'').to_string()
    };
    let names = Spelling::new(automaton, symbol, state);
    names.declarations(f, "Ops", automaton.alphabet())?;
    writeln!(f, "\nAutomaton {}", state(automaton.name()))?;
    names.line(f, "States", automaton.states())?;
    names.line(f, "Final States", automaton.final_states())?;
    f.write_str("Transitions\n")?;
    automaton.rules().try_for_each(|rule| {
        let (symbol, target) = (&names.symbols[rule.symbol], &names.states[rule.target]);
        match rule.children {
            [] => writeln!(f, "{symbol} -> {target}"),
            children => {
                writeln!(f, "{symbol}({}) -> {target}", names.list(children.iter().copied(), ", "))
            }
        }
    })
}
