//! The nodes of an arena: each stored once, in twenty bytes and eight for each child.

use std::num::NonZeroU32;

use hashbrown::HashMap;
use tree_core::Size;
use tree_core::internal::IdTable;

use crate::ExprId;
use crate::id::Seal;

/// The cases of a [`Node`](crate::Node).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Zero,
    Var,
    Apply,
    Sum,
    Product,
    Closure,
}

/// A node without its children: its kind in the low bits, then its symbol or its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Head(u32);

impl Head {
    const KIND_BITS: u32 = 3;

    #[inline]
    pub(crate) fn new(kind: Kind, name: usize) -> Self {
        assert!(name >> (u32::BITS - Self::KIND_BITS) == 0, "an arena has under 2^29 names");
        Self((name as u32) << Self::KIND_BITS | kind as u32)
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        match self.0 & ((1 << Self::KIND_BITS) - 1) {
            0 => Kind::Zero,
            1 => Kind::Var,
            2 => Kind::Apply,
            3 => Kind::Sum,
            4 => Kind::Product,
            _ => Kind::Closure,
        }
    }

    /// The position of the symbol or of the variable.
    #[inline]
    pub(crate) fn name(self) -> usize {
        (self.0 >> Self::KIND_BITS) as usize
    }
}

/// The position of a node plus one, so that `None` needs no extra space.
type Link = Option<NonZeroU32>;

#[derive(Clone, Copy, Debug)]
struct Entry {
    head: Head,
    seal: Seal,
    /// Where the children end. They start where those of the node before end.
    end: u32,
    /// The size as written, or [`HUGE`].
    size: u32,
    /// The first node that was made with this one as its newest child. A lookup tries it before the
    /// hash table. That answers most lookups, and avoids the table's cache misses.
    first_parent: Link,
}

/// Stands for a size that is kept in [`Store::huge_sizes`].
const HUGE: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    entries: Vec<Entry>,
    children: Vec<ExprId>,
    huge_sizes: HashMap<ExprId, Size>,
    /// The nodes with no child, by symbol and by variable.
    leaves: Vec<Link>,
    occurrences: Vec<Link>,
    zero: Link,
    /// Finds the nodes that no [`Link`] points to.
    table: IdTable<u32>,
}

impl Store {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The entry of a node. Every read goes through here, so an id of another arena always panics.
    #[inline]
    fn entry(&self, expr: ExprId) -> &Entry {
        match self.entries.get(expr.index()) {
            Some(entry) if expr.seal.fits(entry.seal) => entry,
            _ => foreign(&expr),
        }
    }

    /// `expr` with its seal, which an id that was made from a position lacks.
    #[inline]
    pub(crate) fn sealed(&self, expr: ExprId) -> ExprId {
        ExprId { seal: self.entry(expr).seal, ..expr }
    }

    #[inline]
    pub(crate) fn get(&self, expr: ExprId) -> (Head, &[ExprId]) {
        let entry = self.entry(expr);
        let start = expr.index().checked_sub(1).map_or(0, |before| self.entries[before].end);
        (entry.head, &self.children[start as usize..entry.end as usize])
    }

    #[inline]
    pub(crate) fn size(&self, expr: ExprId) -> Size {
        match self.entry(expr).size {
            HUGE => self.huge_sizes[&expr],
            size => Size(size.into()),
        }
    }

    /// The node with this head and these children. `name` is the seal of the head's name.
    pub(crate) fn intern(&mut self, head: Head, name: Seal, operands: &[ExprId]) -> ExprId {
        let seals = operands.iter().map(|&child| self.entry(child).seal);
        let seal = Seal::of_node(name, head.kind() as u32, seals);
        let new = ExprId { seal, ..ExprId::new(self.len()) };
        let link = match (operands.iter().max(), head.kind()) {
            (Some(newest), _) => &mut self.entries[newest.index()].first_parent,
            (None, Kind::Apply) => slot(&mut self.leaves, head.name()),
            (None, Kind::Var) => slot(&mut self.occurrences, head.name()),
            (None, _) => &mut self.zero,
        };
        let first = link.get_or_insert(NonZeroU32::MIN.saturating_add(new.position)).get() - 1;
        if first != new.position {
            let same = |position| self.get(ExprId::new(position as usize)) == (head, operands);
            if same(first) {
                return ExprId { position: first, seal };
            }
            let digest = self.table.digest((head, operands));
            if let Some(position) = self.table.find(digest, same) {
                return ExprId { position, seal };
            }
            self.table.add(digest, new.position);
        }
        let mut size = Size(1);
        for &child in operands {
            size = size + self.size(child);
            self.children.push(self.sealed(child));
        }
        let short = u32::try_from(size.0).unwrap_or(HUGE);
        if short == HUGE {
            self.huge_sizes.insert(new, size);
        }
        let end = u32::try_from(self.children.len()).expect("an arena has under 2^32 children");
        self.entries.push(Entry { head, seal, end, size: short, first_parent: None });
        new
    }
}

/// The link at `index`, with the list grown to hold it.
fn slot(links: &mut Vec<Link>, index: usize) -> &mut Link {
    links.resize(links.len().max(index + 1), None);
    &mut links[index]
}

#[cold]
pub(crate) fn foreign(id: &dyn std::fmt::Debug) -> ! {
    panic!("{id:?} belongs to another arena; `Arena::import` copies an expression over")
}
