//! A grammar whose nonterminals are sets of states of the minimal automaton.

use hashbrown::HashSet;
use tree_core::{Alphabet, SymbolId};
use tree_eqsys::internal::{Grammar, GrammarBuilder, Nonterminal};

use super::state_sets::{Arguments, Bound};
use crate::{Automaton, StateId};

/// The size that a search minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Objective {
    /// The flat expression.
    Flat,
    /// The equations.
    Equations,
    /// The flat expression of a grammar with no sum as an argument, which is an automaton.
    Automaton,
}

/// The summand `symbol(arguments)` of `target`. With no symbol it is a unit production, whose
/// summand is its one argument.
///
/// Every production is *sound*: trees within the arguments' bounds give trees within the target's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Production {
    pub(super) symbol: Option<SymbolId>,
    pub(super) arguments: Arguments,
    pub(super) target: Bound,
}

impl Production {
    pub(super) fn unit(part: Bound, target: Bound) -> Self {
        Self { symbol: None, arguments: smallvec::smallvec![part], target }
    }

    pub(super) fn bounds(&self) -> impl Iterator<Item = Bound> {
        self.arguments.iter().copied().chain([self.target])
    }
}

/// A symbol and a first argument, packed so that they are in the order of the productions.
fn key(symbol: Option<SymbolId>, first: Option<Bound>) -> u64 {
    let symbol = symbol.map_or(0, |symbol| symbol.index() as u64 + 1);
    symbol << 32 | first.map_or(0, |first| first.index() as u64)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Hypothesis {
    /// The final states.
    pub(super) root: Bound,
    /// In order, each once.
    productions: Vec<Production>,
    keys: Vec<u64>,
}

impl Hypothesis {
    pub(super) fn new(root: Bound, productions: impl IntoIterator<Item = Production>) -> Self {
        let mut productions = Vec::from_iter(productions);
        productions.retain(|p| p.symbol.is_some() || p.arguments[0] != p.target);
        productions.sort_unstable();
        productions.dedup();
        let keys = productions.iter().map(|p| key(p.symbol, p.arguments.first().copied()));
        Self { root, keys: keys.collect(), productions }
    }

    pub(super) fn productions(&self) -> &[Production] {
        &self.productions
    }

    pub(super) fn contains(&self, production: &Production) -> bool {
        self.productions.binary_search(production).is_ok()
    }

    pub(super) fn insert(&mut self, production: Production) {
        if let Err(at) = self.productions.binary_search(&production) {
            self.keys.insert(at, key(production.symbol, production.arguments.first().copied()));
            self.productions.insert(at, production);
        }
    }

    /// Removes a production, and returns whether it was there.
    pub(super) fn remove(&mut self, production: &Production) -> bool {
        let found = self.productions.binary_search(production);
        found.map(|at| (self.keys.remove(at), self.productions.remove(at))).is_ok()
    }

    /// The productions with this symbol and this first argument.
    #[inline]
    pub(super) fn starting(
        &self,
        symbol: Option<SymbolId>,
        first: Option<Bound>,
    ) -> impl Iterator<Item = &Production> {
        let wanted = key(symbol, first);
        let start = self.keys.partition_point(|&key| key < wanted);
        (start..self.keys.len())
            .take_while(move |&at| self.keys[at] == wanted)
            .map(|at| &self.productions[at])
    }

    /// The nonterminals, in order.
    pub(super) fn bounds(&self) -> Vec<Bound> {
        let mut bounds = Vec::from_iter(self.productions.iter().flat_map(Production::bounds));
        bounds.push(self.root);
        bounds.sort_unstable();
        bounds.dedup();
        bounds
    }

    /// Drops the productions that the root does not lead to.
    pub(super) fn trim(&mut self) {
        let mut by_target = Vec::from_iter(&self.productions);
        by_target.sort_unstable_by_key(|production| production.target);
        let (mut reached, mut stack) = (HashSet::<_>::from([self.root]), vec![self.root]);
        while let Some(bound) = stack.pop() {
            let own = &by_target[by_target.partition_point(|p| p.target < bound)..];
            let used = own.iter().take_while(|p| p.target == bound).flat_map(|p| &p.arguments);
            stack.extend(used.filter(|&&used| reached.insert(used)));
        }
        let mut is_kept = self.productions.iter().map(|p| reached.contains(&p.target));
        self.keys.retain(|_| is_kept.next() == Some(true));
        self.productions.retain(|p| reached.contains(&p.target));
    }

    /// The tidied grammar.
    pub(super) fn to_grammar(&self) -> Grammar {
        let (bounds, mut builder) = (self.bounds(), GrammarBuilder::default());
        let nonterminal = |bound| Nonterminal::new(1 + bounds.partition_point(|&b| b < bound));
        for _ in 0..=bounds.len() {
            builder.nonterminal(None);
        }
        builder.add(Grammar::ROOT, None, [nonterminal(self.root)]);
        for Production { symbol, arguments, target } in &self.productions {
            builder.add(nonterminal(*target), *symbol, arguments.iter().map(|&a| nonterminal(a)));
        }
        builder.finish().tidied()
    }

    /// The automaton, with the unit productions eliminated.
    pub(super) fn to_automaton(&self, alphabet: &Alphabet) -> Automaton {
        let (bounds, mut automaton) = (self.bounds(), Automaton::over(alphabet.clone()));
        let state = |bound| StateId::new(bounds.partition_point(|&b| b < bound));
        for &bound in bounds.iter() {
            automaton.add_numbered_state(bound == self.root);
        }
        for same_lhs in
            self.productions.chunk_by(|a, b| (a.symbol, &a.arguments) == (b.symbol, &b.arguments))
        {
            let Some(symbol) = same_lhs[0].symbol else { continue };
            let mut targets = same_lhs.iter().map(|production| production.target).collect();
            self.add_sums(&mut targets);
            for target in targets {
                automaton.add_rule(
                    symbol,
                    same_lhs[0].arguments.iter().map(|&a| state(a)),
                    state(target),
                );
            }
        }
        automaton
    }

    /// Closes `bounds` under unit productions: adds each nonterminal that has one of them as a
    /// summand.
    #[inline]
    pub(super) fn add_sums(&self, bounds: &mut Arguments) {
        let mut next = 0;
        while let Some(&part) = bounds.get(next) {
            for sum in self.starting(None, Some(part)) {
                if !bounds.contains(&sum.target) {
                    bounds.push(sum.target);
                }
            }
            next += 1;
        }
    }
}
