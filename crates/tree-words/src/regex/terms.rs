//! Regular expressions in an arena: each is stored once, after its parts, with its size.

use smallvec::SmallVec;
use tree_core::internal::{IdVec, Interner};

use crate::nfa::Letter;

tree_core::define_id! {
    pub(crate) struct TermId;
}

/// The empty language: the union of nothing.
pub(crate) const EMPTY: TermId = TermId::new(0);
/// The empty word: the concatenation of nothing. `x?` is a union that has it.
pub(crate) const EPSILON: TermId = TermId::new(1);

pub(crate) type Parts = SmallVec<[TermId; 12]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Union,
    Concat,
    Star,
    Plus,
    Letter,
}

#[derive(Clone, Copy, Debug)]
struct Facts {
    kind: Kind,
    is_nullable: bool,
    width: u64,
    size: u64,
}

/// The arena. After [`EMPTY`] and [`EPSILON`] come the letters. Its constructors do not simplify.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    /// The parts of each term, preceded by one entry that encodes its kind.
    nodes: Interner<TermId, TermId>,
    facts: IdVec<TermId, Facts>,
}

impl Terms {
    /// An arena over letters that have these widths. A class of n letters has width n.
    pub(crate) fn new(widths: impl IntoIterator<Item = u64>) -> Self {
        let mut terms = Self { nodes: Interner::default(), facts: IdVec::new() };
        terms.node(Kind::Union, &[]);
        terms.node(Kind::Concat, &[]);
        for (letter, width) in widths.into_iter().enumerate() {
            terms.nodes.insert(&[TermId::new(Kind::Letter as usize + letter)]);
            terms.facts.push(Facts {
                kind: Kind::Letter,
                is_nullable: false,
                width,
                size: 2 * width - 1,
            });
        }
        terms
    }

    pub(crate) fn of_letter(letter: Letter) -> TermId {
        TermId::new(EPSILON.index() + 1 + letter.index())
    }

    /// The letter of a term of [`Kind::Letter`].
    pub(crate) fn letter(term: TermId) -> Letter {
        Letter::new(term.index() - EPSILON.index() - 1)
    }

    /// The term with these parts. A union or a concatenation of one part is that part.
    pub(crate) fn node(&mut self, kind: Kind, parts: &[TermId]) -> TermId {
        if let (Kind::Union | Kind::Concat, &[only]) = (kind, parts) {
            return only;
        }
        let mut key = Parts::with_capacity(parts.len() + 1);
        key.push(TermId::new(kind as usize));
        key.extend_from_slice(parts);
        let (term, is_new) = self.nodes.insert(&key);
        if is_new {
            let facts = || parts.iter().map(|&part| &self.facts[part]);
            let is_nullable = match kind {
                Kind::Union => facts().any(|part| part.is_nullable),
                _ => kind == Kind::Star || facts().all(|part| part.is_nullable),
            };
            let width = facts().map(|part| part.width).fold(0, u64::saturating_add);
            let operators = parts.len().saturating_sub(1).max(1) as u64;
            let size = facts().map(|part| part.size).fold(operators, u64::saturating_add);
            self.facts.push(Facts { kind, is_nullable, width, size });
        }
        term
    }

    /// As [`node`](Self::node), with each part of the same kind replaced by its own parts.
    pub(crate) fn flat(&mut self, kind: Kind, parts: &[TermId]) -> TermId {
        let parts: Parts =
            parts.iter().flat_map(|part| self.operands(kind, part)).copied().collect();
        self.node(kind, &parts)
    }

    pub(crate) fn kind(&self, term: TermId) -> Kind {
        self.facts[term].kind
    }

    pub(crate) fn parts(&self, term: TermId) -> &[TermId] {
        &self.nodes[term][1..]
    }

    /// The parts of `term` if it has this kind, and otherwise `term` alone. A term with very many
    /// parts is not flattened, or solving a chain of n states would take n² copies.
    pub(crate) fn operands<'a>(&'a self, kind: Kind, term: &'a TermId) -> &'a [TermId] {
        const LONGEST: usize = 128;
        let is_open = self.kind(*term) == kind && self.parts(*term).len() <= LONGEST;
        if is_open { self.parts(*term) } else { std::slice::from_ref(term) }
    }

    pub(crate) fn is_nullable(&self, term: TermId) -> bool {
        self.facts[term].is_nullable
    }

    /// The occurrences of letters. Saturates.
    pub(crate) fn width(&self, term: TermId) -> u64 {
        self.facts[term].width
    }

    /// The letters and the operators. Saturates.
    pub(crate) fn size(&self, term: TermId) -> u64 {
        self.facts[term].size
    }

    /// The key by which results are compared: first the width, then the size.
    pub(crate) fn cost(&self, term: TermId) -> (u64, u64) {
        (self.width(term), self.size(term))
    }

    /// `root` and the terms in it, each once, parts first.
    pub(crate) fn subterms(&self, root: TermId) -> Vec<TermId> {
        let (mut found, mut seen) = (vec![root], hashbrown::HashSet::new());
        let mut next = 0;
        while let Some(&term) = found.get(next) {
            found.extend(self.parts(term).iter().filter(|&&part| seen.insert(part)));
            next += 1;
        }
        found.sort_unstable();
        found
    }
}
