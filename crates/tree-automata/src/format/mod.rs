//! The text formats of automata. Each reader fills a `CheckedBuilder`, which runs the shared checks.

mod alto;
mod codec;
mod egraph;

mod options;
#[doc(hidden)]
pub mod reading;
mod rtg;
mod spelling;
pub(crate) mod sygus;
mod timbuk;
mod vtf;
mod writing;

use std::fmt;
use std::str::FromStr;

use codec::Codec;
#[cfg(feature = "serde")]
pub use egraph::parse_json;

pub use options::{ReadOptions, WriteError, WriteOptions, Written};
use reading::{Annotated, Cue, Head, Places};
use tree_core::{Limit, Parsed, ReadError};

use crate::Automaton;

/// A text format for automata.
///
/// This is for those who import this crate alone. With the `kleene` crate use `kleene::Format`,
/// which has every format, is detected from a text's content, and converts from this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Timbuk, in the dialects of libvata, Timbuk, Forester and DFTA.
    Timbuk,
    /// The VATA format.
    Vtf,
    /// Regular tree grammars, as Tiburon writes them or as people type them.
    Rtg,
    /// An e-graph in the JSON of egraph-serialize. It is only read, and needs the `serde` feature.
    Egraph,
    /// The grammar of a function in a SyGuS problem of version 1 or 2.
    Sygus,
    /// Alto's `.auto`.
    Alto,
}

impl Format {
    fn codec(self) -> Codec {
        match self {
            Self::Timbuk => timbuk::CODEC,
            Self::Vtf => vtf::CODEC,
            Self::Rtg => rtg::CODEC,
            Self::Egraph => egraph::CODEC,
            Self::Sygus => sygus::CODEC,
            Self::Alto => alto::CODEC,
        }
    }

    /// Whether a text has this kind of cue for the format.
    #[doc(hidden)]
    pub fn is_shown_by(self, head: &Head<'_>, cue: Cue) -> bool {
        (self.codec().detect)(head, cue)
    }
}

impl Automaton {
    /// Reads an automaton. Epsilon rules and chain rules are replaced by copies of rules.
    ///
    /// There is a warning for each part of the text that can have no effect or may be a typo, and an
    /// empty language comes with its reason.
    ///
    /// # Errors
    ///
    /// If the text is malformed, lacks what `options` ask for, or passes one of their limits.
    pub fn read(
        text: &str,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Parsed<Self>, ReadError> {
        Ok(Self::read_annotated(text, format, options)?.map(|read| read.automaton))
    }

    /// As [`read`](Self::read), with the rest of what the text says.
    #[doc(hidden)]
    pub fn read_annotated(
        text: &str,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Parsed<Annotated>, ReadError> {
        options.limits.check_total(Limit::Input, text.len() as u64)?;
        let read = |places| (format.codec().read)(text, options, places);
        let is_unedited = |automaton: &Self| format.wrote(automaton, text);
        let whole = read(Places::Dropped)?.finish(options, || read(Places::Kept).ok(), is_unedited);
        Ok(Annotated::without_symbols(whole?, options))
    }
}

/// Reads Timbuk within the default limits, and drops any warnings.
impl FromStr for Automaton {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Ok(Self::read(text, Format::Timbuk, &ReadOptions::default())?.value)
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        timbuk::write(self, f)
    }
}

/// Writes Timbuk.
impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        timbuk::write(self, f)
    }
}
