//! Regular tree grammars: systems with no product or closure, in flat tables.

mod lower;
mod repeats;
mod tidy;

use std::ops::Range;

pub use lower::lower;
use tree_core::SymbolId;
use tree_core::internal::{IdVec, Lists};
use tree_expr::VarId;

tree_core::define_id! {
    /// A variable of a [`Grammar`].
    pub struct Nonterminal;
}

/// A summand of a nonterminal's right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Alternative<'a> {
    /// The symbol, or `None` if the summand is a lone nonterminal: a unit rule.
    pub symbol: Option<SymbolId>,
    /// The arguments.
    pub arguments: &'a [Nonterminal],
}

impl Alternative<'_> {
    /// The nonterminal, if this is a unit rule.
    pub fn unit(self) -> Option<Nonterminal> {
        self.symbol.is_none().then(|| self.arguments[0])
    }

    /// The size as written.
    pub fn size(self) -> usize {
        usize::from(self.symbol.is_some()) + self.arguments.len()
    }
}

/// Each nonterminal is a sum of [`Alternative`]s. The symbols are those of the system that it came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    /// The alternatives of each nonterminal, as a range of `symbols` and `arguments`.
    ranges: IdVec<Nonterminal, Range<u32>>,
    symbols: Vec<Option<SymbolId>>,
    arguments: Lists<usize, Nonterminal>,
    /// The variable of the system that a nonterminal stands for, if any.
    origins: IdVec<Nonterminal, Option<VarId>>,
}

impl Grammar {
    /// The start symbol.
    pub const ROOT: Nonterminal = Nonterminal::new(0);

    /// The nonterminals.
    pub fn nonterminals(
        &self,
    ) -> impl ExactSizeIterator<Item = Nonterminal> + DoubleEndedIterator + Clone + use<> {
        self.ranges.keys()
    }

    /// The summands of a nonterminal.
    pub fn alternatives(
        &self,
        nonterminal: Nonterminal,
    ) -> impl ExactSizeIterator<Item = Alternative<'_>> + DoubleEndedIterator + Clone {
        let Range { start, end } = self.ranges[nonterminal];
        (start as usize..end as usize).map(|index| self.alternative(index))
    }

    /// The variable that a nonterminal stands for, if any.
    pub fn origin(&self, nonterminal: Nonterminal) -> Option<VarId> {
        self.origins[nonterminal]
    }

    fn alternative(&self, index: usize) -> Alternative<'_> {
        Alternative { symbol: self.symbols[index], arguments: &self.arguments[index] }
    }

    /// The number of nonterminals.
    #[allow(clippy::len_without_is_empty, reason = "there is always the root")]
    pub fn len(&self) -> usize {
        self.ranges.len()
    }

    /// The number of alternatives in all.
    pub fn alternative_count(&self) -> usize {
        self.symbols.len()
    }

    /// Each occurrence of a nonterminal in the right side of this one.
    pub fn occurrences(
        &self,
        nonterminal: Nonterminal,
    ) -> impl Iterator<Item = Nonterminal> + Clone {
        self.alternatives(nonterminal).flat_map(|alternative| alternative.arguments.iter().copied())
    }

    /// The size of a right side as written.
    pub fn size(&self, nonterminal: Nonterminal) -> usize {
        self.alternatives(nonterminal).map(|a| a.size() + 1).sum::<usize>().max(2) - 1
    }

    /// The size of all right sides as written.
    pub fn written_size(&self) -> usize {
        self.nonterminals().map(|nonterminal| self.size(nonterminal)).sum()
    }

    /// Whether the right side is one constant.
    pub fn is_leaf(&self, nonterminal: Nonterminal) -> bool {
        let mut alternatives = self.alternatives(nonterminal);
        alternatives.len() == 1 && alternatives.all(|only| only.arguments.is_empty())
    }

    /// How often each nonterminal occurs on the right sides.
    pub fn uses(&self) -> IdVec<Nonterminal, u32> {
        let mut uses = IdVec::from(vec![0; self.len()]);
        for &used in self.arguments.items() {
            uses[used] += 1;
        }
        uses
    }

    /// For each nonterminal, those on its right side, each once.
    pub(crate) fn successors(&self) -> Lists<Nonterminal, Nonterminal> {
        let mut last_user = IdVec::from(vec![None; self.len()]);
        let mut successors = Lists::default();
        for user in self.nonterminals() {
            successors.push(
                self.occurrences(user).filter(|&used| last_user[used].replace(user) != Some(user)),
            );
        }
        successors
    }
}

/// Builds a [`Grammar`] from alternatives that are added in any order.
#[derive(Default)]
pub struct GrammarBuilder {
    owners: Vec<Nonterminal>,
    unsorted: Grammar,
}

impl GrammarBuilder {
    /// A builder that has the nonterminals of `grammar`, with no summands yet.
    pub(crate) fn with_nonterminals_of(grammar: &Grammar) -> Self {
        let unsorted = Grammar { origins: grammar.origins.clone(), ..Grammar::default() };
        Self { owners: Vec::new(), unsorted }
    }

    /// A new nonterminal. The first is the root.
    pub fn nonterminal(&mut self, origin: Option<VarId>) -> Nonterminal {
        self.unsorted.origins.push_and_get_key(origin)
    }

    /// Adds a summand to the right side of `owner`.
    pub fn add(
        &mut self,
        owner: Nonterminal,
        symbol: Option<SymbolId>,
        arguments: impl IntoIterator<Item = Nonterminal>,
    ) {
        self.owners.push(owner);
        self.unsorted.symbols.push(symbol);
        self.unsorted.arguments.push(arguments);
    }

    /// The grammar, with each nonterminal's summands in the order in which they were added.
    pub fn finish(self) -> Grammar {
        let Self { owners, mut unsorted } = self;
        let origins = std::mem::take(&mut unsorted.origins);
        let groups = Lists::group(origins.len(), owners.iter().copied().zip(0u32..));
        let mut grammar = Grammar { origins, ..Grammar::default() };
        for (_, group) in groups.iter() {
            let start = grammar.symbols.len() as u32;
            for alternative in group.iter().map(|&index| unsorted.alternative(index as usize)) {
                grammar.symbols.push(alternative.symbol);
                grammar.arguments.push(alternative.arguments.iter().copied());
            }
            grammar.ranges.push(start..grammar.symbols.len() as u32);
        }
        grammar
    }
}
