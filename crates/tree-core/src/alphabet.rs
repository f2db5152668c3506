//! Symbols and ranked alphabets.

use std::fmt;
use std::ops::Index;
use std::sync::Arc;

use crate::internal::{IdTable, Quoted};

/// The number of children that a symbol takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank(pub usize);

impl fmt::Display for Rank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A name with a rank: `f(a)` and `f(a, b)` use two symbols. Ordered by name, then rank.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    name: Arc<str>,
    rank: Rank,
}

impl Symbol {
    /// The symbol with this name and rank. Any text is a name.
    pub fn new(name: &str, rank: Rank) -> Self {
        Self { name: name.into(), rank }
    }

    /// The symbol of rank 0 with this name.
    pub fn constant(name: &str) -> Self {
        Self::new(name, Rank(0))
    }

    /// The name, unquoted.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of children.
    pub fn rank(&self) -> Rank {
        self.rank
    }

    /// Whether the rank is 0.
    pub fn is_constant(&self) -> bool {
        self.rank == Rank(0)
    }
}

/// Writes the name as the expression syntax does, in quotes where needed.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quoted(&self.name).fmt(f)
    }
}

crate::define_id! {
    /// The position of a symbol in one [`Alphabet`].
    pub struct SymbolId;
}

/// A finite set of symbols, numbered in the order in which they were added.
#[derive(Clone, Default)]
pub struct Alphabet {
    symbols: Vec<Symbol>,
    table: IdTable<SymbolId>,
}

impl Alphabet {
    /// The empty alphabet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a symbol if it is new, and returns its id.
    #[inline]
    pub fn insert(&mut self, name: &str, rank: Rank) -> SymbolId {
        if let Some(id) = self.find(name, rank) {
            return id;
        }
        let id = SymbolId::new(self.symbols.len());
        self.symbols.push(Symbol::new(name, rank));
        self.table.add(self.table.digest((name, rank)), id);
        id
    }

    /// The id of a symbol, if the alphabet has it.
    #[inline]
    pub fn find(&self, name: &str, rank: Rank) -> Option<SymbolId> {
        let is_it = |id| self[id].rank == rank && self[id].name() == name;
        self.table.find(self.table.digest((name, rank)), is_it)
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// The symbols with their ids, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (SymbolId, &Symbol)> {
        SymbolId::range(self.len()).zip(&self.symbols)
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.symbols).finish()
    }
}

impl Index<SymbolId> for Alphabet {
    type Output = Symbol;

    #[inline]
    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }
}

impl<'a> Extend<&'a Symbol> for Alphabet {
    fn extend<I: IntoIterator<Item = &'a Symbol>>(&mut self, symbols: I) {
        for symbol in symbols {
            self.insert(symbol.name(), symbol.rank);
        }
    }
}

impl<'a> FromIterator<&'a Symbol> for Alphabet {
    fn from_iter<I: IntoIterator<Item = &'a Symbol>>(symbols: I) -> Self {
        let mut alphabet = Self::new();
        alphabet.extend(symbols);
        alphabet
    }
}
