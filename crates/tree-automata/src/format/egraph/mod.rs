//! E-graphs in the JSON of egraph-serialize. They are read, and not written.

#[cfg(feature = "serde")]
mod classes;
#[cfg(feature = "serde")]
mod json;
#[cfg(feature = "serde")]
mod reader;

#[cfg(feature = "serde")]
pub use json::parse_json;

use tree_core::internal::lint::unsupported;

use super::codec::{Codec, Writer};
use super::reading::head::{Cue, Head, trim};

pub(super) const CODEC: Codec = Codec {
    detect,
    #[cfg(feature = "serde")]
    read: reader::read,
    #[cfg(not(feature = "serde"))]
    read: |_, _, _| Err(unsupported("e-graphs need the `serde` feature").into()),
    writer: Writer::Custom(|_, _| Err(unsupported("e-graphs are read, and not written").into())),
};

/// Looks for the keys of an e-graph. In kleene's own JSON, `nodes` is a list and not an object.
fn detect(head: &Head<'_>, cue: Cue) -> bool {
    let has = |key: &str, start: char| {
        let mut values =
            head.body.split(key).skip(1).filter_map(|rest| trim(rest).strip_prefix(':'));
        values.any(|value| trim(value).starts_with(start))
    };
    cue == Cue::Opening
        && head.body.starts_with('{')
        && !head.body.starts_with(r#"{"kind""#)
        && (has(r#""nodes""#, '{') || has(r#""root_eclasses""#, '['))
}
