//! What the module of a format provides.

use std::fmt;

use tree_core::{Parsed, ReadError};

use super::options::{ReadOptions, WriteError, WriteOptions};
use super::reading::head::{Cue, Head};
use super::reading::{CheckedBuilder, Places};
use crate::Automaton;

/// A format's detection, reader and writer.
pub(super) struct Codec {
    /// Whether a text has this kind of cue for the format.
    pub(super) detect: fn(&Head<'_>, Cue) -> bool,
    pub(super) read: fn(&str, &ReadOptions, Places) -> Result<CheckedBuilder, ReadError>,
    pub(super) writer: Writer,
}

pub(super) enum Writer {
    /// The format lists states and rules, and can hold any automaton.
    Rules(RuleWriter),
    /// The format needs more than the automaton, which it takes from the options.
    Custom(fn(&Automaton, &WriteOptions<'_>) -> Result<Parsed<String>, WriteError>),
}

pub(super) struct RuleWriter {
    pub(super) write: fn(&Automaton, &mut fmt::Formatter<'_>) -> fmt::Result,
    /// Fails if the format cannot hold one of the names.
    pub(super) check_names: fn(&Automaton) -> Result<(), WriteError>,
    /// What starts a comment, for the [checksum](super::reading::checksum). It is `None` for a
    /// format that declares its states, where a typo shows as a name that is not declared.
    pub(super) comment: Option<&'static str>,
    /// The program that defines the format, for messages.
    pub(super) tool: &'static str,
    /// Whether that program reads this name of a state of this automaton correctly.
    pub(super) tool_reads_state: fn(&str, &Automaton) -> bool,
    /// Whether it reads this name of a symbol correctly.
    pub(super) tool_reads_symbol: fn(&str) -> bool,
}
