//! A tree that a [`Language`](crate::Language) gives or takes.

use std::borrow::Cow;
use std::fmt::{self, Display};

use tree_automata::SharedTerm;
use tree_core::{Limit, LimitError, Limits, Setting, Size, Term};

use crate::{Error, Notation};

/// A tree, or a word, with the notation of its language.
///
/// Even the smallest tree of a language can be exponentially large, so equal subtrees are stored
/// once. It displays [flat](Self::flat) if that is within the limit on size, and otherwise
/// [shared](Self::shared).
#[derive(Clone, Debug)]
pub struct Tree {
    pub(crate) nodes: Nodes,
    notation: Notation,
    /// Why it cannot be written out, if it passes the limit of its language.
    too_large: Option<LimitError>,
}

#[derive(Clone, Debug)]
pub(crate) enum Nodes {
    Flat(Term),
    Shared(SharedTerm),
}

impl Tree {
    /// A tree of a language. `too_large` is the error for writing it out, if it passes the limit.
    pub(crate) fn of_language(
        tree: SharedTerm,
        notation: Notation,
        too_large: Option<LimitError>,
    ) -> Self {
        Self { nodes: Nodes::Shared(tree), notation, too_large }
    }

    /// How it is written.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// The same tree in another notation.
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// The number of nodes.
    pub fn size(&self) -> Size {
        match &self.nodes {
            Nodes::Flat(term) => Size(term.size() as u64),
            Nodes::Shared(tree) => tree.size(),
        }
    }

    /// The tree with every node written out.
    ///
    /// # Errors
    ///
    /// If it is larger than the limits of its language allow.
    pub fn to_term(&self) -> Result<Cow<'_, Term>, Error> {
        match (&self.nodes, self.too_large) {
            (_, Some(error)) => Err(error.into()),
            (Nodes::Flat(term), None) => Ok(Cow::Borrowed(term)),
            (Nodes::Shared(tree), None) => {
                Ok(Cow::Owned(tree.to_term(&Limits::default().with(Limit::Size, tree.size().0))?))
            }
        }
    }

    /// Displays every node, on one line.
    ///
    /// # Errors
    ///
    /// If it is larger than the limits of its language allow.
    pub fn flat(&self) -> Result<impl Display, Error> {
        match self.too_large {
            None => Ok(self),
            Some(error) => Err(too_large_to_write_flat(error)),
        }
    }

    /// Displays it with its repeated parts named, as [`Notation::display_shared`] does.
    pub fn shared(&self) -> impl Display {
        fmt::from_fn(|f| match &self.nodes {
            Nodes::Flat(term) => self.notation.display(term).fmt(f),
            Nodes::Shared(tree) => self.notation.display_shared(tree).fmt(f),
        })
    }
}

/// The error for a tree that passes the limit on size, with the advice to write it shared.
pub(crate) fn too_large_to_write_flat(error: LimitError) -> Error {
    Error::from(error).with_hint("{} writes each repeated part once", [Setting::Form("shared")])
}

impl Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.nodes {
            Nodes::Shared(tree) if self.too_large.is_none() => {
                self.notation.display_flat(tree).fmt(f)
            }
            _ => self.shared().fmt(f),
        }
    }
}

/// A tree that is written as a term.
impl From<Term> for Tree {
    fn from(term: Term) -> Self {
        Self { nodes: Nodes::Flat(term), notation: Notation::Term, too_large: None }
    }
}
