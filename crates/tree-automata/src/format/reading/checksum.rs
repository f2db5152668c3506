//! Tells a file that kleene wrote from one that was edited since.
//!
//! A computed automaton may have useless states, which in a typed file would be mistakes. If a text
//! would get a warning when it is read back, its writer adds a last comment with a checksum. The
//! reader stays quiet while the checksum matches. Other texts get no such comment.

use tree_core::internal::is_blank;
use tree_core::{Limits, Parsed, ReadError};

use crate::{Automaton, ReadOptions};

const LABEL: &str = "kleene wrote this, and will not warn of it unless it changes: ";

/// The 32-bit FNV-1a hash of the characters of `text`, apart from white space.
fn checksum(text: &str) -> String {
    let step = |hash: u32, c: char| (hash ^ u32::from(c)).wrapping_mul(0x0100_0193);
    format!("{:08x}", text.chars().filter(|&c| !is_blank(c)).fold(0x811c_9dc5, step))
}

/// `text`, with the checksum in a comment between `open` and `close` if `read` would warn of it.
pub fn add_if_needed(
    mut text: String,
    [open, close]: [&str; 2],
    read: impl FnOnce(&str, &ReadOptions) -> Result<Parsed<Automaton>, ReadError>,
) -> String {
    let limits = Limits::for_any_automaton();
    if read(&text, &ReadOptions::default().limits(limits))
        .is_ok_and(|back| !back.warnings.is_empty())
    {
        text += open;
        text += &format!("{LABEL}{}{close}\n", checksum(&text));
    }
    text
}

/// Whether `text` ends in a comment with its own checksum.
pub fn matches(text: &str) -> bool {
    let text = text.trim_end();
    let last_line = text.rfind(['\n', '\r']).unwrap_or(0);
    text[last_line..]
        .split_once(LABEL)
        .is_some_and(|(open, sum)| sum.starts_with(&checksum(&text[..last_line + open.len()])))
}
