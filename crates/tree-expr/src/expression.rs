//! One expression that owns its nodes.

use std::fmt;
use std::str::FromStr;

use tree_core::{Diagnostic, Language, Size, Term};

use crate::{Arena, Assignment, Document, ExprId, Node, Rewrite};

/// A rational tree expression with no variables.
///
/// [`Display`](fmt::Display) streams it on one line. Shared nodes are written out each time, so
/// look at [`size`](Self::size) before printing an expression from an unknown source.
#[derive(Clone, Debug)]
pub struct Expression {
    arena: Arena,
    root: ExprId,
}

impl Expression {
    /// The expression at `root`; `None` if it has a variable.
    pub fn new(arena: Arena, root: ExprId) -> Option<Self> {
        let closed = arena.variable_count() == 0
            || arena.postorder(&[root]).into_iter().all(|e| !matches!(arena.node(e), Node::Var(_)));
        closed.then_some(Self { arena, root })
    }

    /// The nodes.
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// The expression's id in its [`arena`](Self::arena).
    pub fn root(&self) -> ExprId {
        self.root
    }

    /// The arena and the root.
    pub fn into_parts(self) -> (Arena, ExprId) {
        (self.arena, self.root)
    }

    /// The number of nodes as written.
    pub fn size(&self) -> Size {
        self.arena.size(self.root)
    }

    /// The trees of at most `max_size` nodes; see [`Arena::language_up_to`].
    pub fn language_up_to(&self, max_size: usize) -> Language {
        self.arena.language_up_to(self.root, &Assignment::new(), max_size)
    }

    /// An expression for the same language that is no longer; see [`Arena::simplify`].
    #[must_use]
    pub fn simplify(mut self) -> Self {
        self.root = self.arena.simplify(self.root, Rewrite::ALL);
        self
    }
}

impl From<&Term> for Expression {
    fn from(term: &Term) -> Self {
        let mut arena = Arena::new();
        let root = term.fold(|symbol, children| arena.apply(symbol.name(), children));
        Self { arena, root }
    }
}

impl FromStr for Expression {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let Document { arena, root, definitions, places } = text.parse()?;
        match definitions.first() {
            None => Ok(Self { arena, root }),
            Some(&(variable, _)) => Err(Diagnostic::new("expected an expression, found equations")
                .at(places.definition(variable), "")),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.arena.text(self.root).fmt(f)
    }
}
