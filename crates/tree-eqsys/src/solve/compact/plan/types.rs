//! What planning takes and gives: a strongly connected component, and a plan.

use tree_core::internal::{IdVec, Lists};

use crate::solve::grammar::Nonterminal;

tree_core::define_id! {
    /// A nonterminal together with a choice of headers for the component that it heads.
    pub(crate) struct Definition;
}

tree_core::define_id! {
    /// A member of one strongly connected component.
    pub(crate) struct Vertex;
}

/// How hard to search for the headers of each component.
#[derive(Clone, Copy, Debug)]
pub struct Planning {
    /// A component with no more candidate headers than this is searched exactly.
    pub exact_up_to: u32,
    /// The work budget. Once it is spent, headers are chosen greedily.
    pub work: u64,
}

/// A strongly connected component.
#[derive(Clone)]
pub(crate) struct Region {
    /// The edges inside it, each once.
    pub(super) successors: Lists<Vertex, Vertex>,
    /// The members that are used from outside.
    pub(super) entries: Vec<Vertex>,
}

impl Region {
    /// The part of a graph on the sorted `members`, which are numbered by their position.
    pub(crate) fn new<'a, T: Copy + Ord + 'a>(
        members: &[T],
        successors: impl Fn(T) -> &'a [T],
        is_entry: impl Fn(T) -> bool,
    ) -> Self {
        let vertex = |member: &T| members.binary_search(member).ok().map(Vertex::new);
        Self {
            successors: members.iter().map(|&m| successors(m).iter().filter_map(vertex)).collect(),
            entries: members.iter().filter(|&&m| is_entry(m)).filter_map(vertex).collect(),
        }
    }
}

/// Definitions, each after those in its scope. One definition may be in several scopes.
#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) nonterminals: IdVec<Definition, Nonterminal>,
    /// The occurrences that are counted at each definition: usually those of its right side.
    pub(crate) uses: Lists<Definition, Nonterminal>,
    /// The scope inside each definition, users first. The last list is the outermost scope.
    pub(crate) inner: Lists<Definition, Definition>,
}

impl Plan {
    pub(super) fn define(
        &mut self,
        nonterminal: Nonterminal,
        uses: impl Iterator<Item = Nonterminal>,
        inner: impl IntoIterator<Item = Definition>,
    ) -> Definition {
        self.uses.push(uses);
        self.inner.push(inner);
        self.nonterminals.push_and_get_key(nonterminal)
    }
}
