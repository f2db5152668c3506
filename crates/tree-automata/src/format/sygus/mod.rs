//! SyGuS, versions 1 and 2: the grammar of one function that a problem asks to synthesise.

pub(crate) mod answer;
pub mod constants;
mod grammar;
mod literals;
mod problem;
mod sexpr;
mod sorts;
mod theory;
mod typing;
mod upgrade;
mod writer;

use tree_core::ReadError;

use super::codec::{Codec, Writer};
use super::reading::head::{Cue, Head, trim};
use super::reading::{CheckedBuilder, Places};
use crate::ReadOptions;

pub(super) const CODEC: Codec = Codec { detect, read, writer: Writer::Custom(writer::write) };

fn detect(head: &Head<'_>, cue: Cue) -> bool {
    const COMMANDS: [&str; 9] = [
        "set-logic",
        "set-option",
        "set-info",
        "set-feature",
        "synth-",
        "define-",
        "declare-",
        "check-synth",
        "inv-constraint",
    ];
    let command = head.body.strip_prefix('(').map_or("", trim);
    cue == Cue::Opening
        && (head.body.starts_with(';') || COMMANDS.iter().any(|start| command.starts_with(start)))
}

fn read(text: &str, options: &ReadOptions, places: Places) -> Result<CheckedBuilder, ReadError> {
    let forest = sexpr::Forest::read(text, &options.limits)?;
    let problem = problem::Problem::new(&forest, options)?;
    Ok(grammar::Grammar::new(&problem, &options.limits, places)?.builder)
}
