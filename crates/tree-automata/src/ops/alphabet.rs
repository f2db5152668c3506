//! Changes to the alphabet, and completion over it. None changes the language.

use tree_core::internal::{IdVec, Named, Work, primed};
use tree_core::{Alphabet, Limit, LimitError, Limits, Operation, Rank, Symbol};

use crate::automaton::rule_cost;
use crate::{Automaton, StateId};

impl Automaton {
    /// The same automaton, with `symbols` added to its alphabet. Its
    /// [complement](Self::complement) then has the trees that use them.
    ///
    /// ```
    /// use tree_automata::Automaton;
    /// use tree_core::Symbol;
    ///
    /// let only_a: Automaton = "Final States q  Transitions a -> q".parse()?;
    /// let others = only_a.with_symbols([&Symbol::constant("b")]).complement(&Default::default())?;
    /// assert!(others.accepts(&"b".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_symbols<'a>(&self, symbols: impl IntoIterator<Item = &'a Symbol>) -> Self {
        let mut extended = self.clone();
        extended.alphabet.extend(symbols);
        extended
    }

    /// The same automaton, with only the symbols that a rule uses.
    #[must_use]
    pub fn without_unused_symbols(&self) -> Self {
        let mut is_used = IdVec::from(vec![false; self.alphabet.len()]);
        for rule in self.rules() {
            is_used[rule.symbol] = true;
        }
        let used = self.alphabet.iter().filter(|&(id, _)| is_used[id]).map(|(_, symbol)| symbol);
        self.clone().moved_to(used.collect())
    }

    /// The same automaton over an alphabet that has all the symbols of its rules.
    pub(crate) fn moved_to(mut self, alphabet: Alphabet) -> Self {
        let old = std::mem::replace(&mut self.alphabet, alphabet);
        let ids: IdVec<_, _> =
            old.iter().map(|(_, f)| self.alphabet.find(f.name(), f.rank())).collect();
        for (symbol, _) in self.heads.iter_mut() {
            *symbol = ids[*symbol].expect("the alphabet has every symbol in use");
        }
        self
    }

    /// The automaton with a rule for every left side over its alphabet. Those that were missing
    /// lead to a new last state, `sink`, which is not final. If none is missing, nothing is added.
    ///
    /// A deterministic automaton stays so, and the [minimal](Self::minimize) one becomes the
    /// minimal complete one.
    ///
    /// # Errors
    ///
    /// If the states, the rules or the work would pass `limits`. A symbol of rank k has a rule for
    /// each k-tuple of states.
    pub fn complete(&self, limits: &Limits) -> Result<Self, LimitError> {
        let by_symbol = self.rules_by_symbol();
        let distinct_left_sides = |symbol| {
            let mut left_sides: Vec<_> =
                by_symbol[symbol].iter().map(|&rule| &self.children[rule]).collect();
            left_sides.sort_unstable();
            left_sides.dedup();
            left_sides
        };
        let symbols: Vec<_> =
            self.alphabet.iter().map(|(id, f)| (id, f.rank(), distinct_left_sides(id))).collect();
        let missing = |states: usize| {
            symbols.iter().map(move |(_, Rank(rank), left_sides)| {
                let all = (states as u64).saturating_pow(u32::try_from(*rank).unwrap_or(u32::MAX));
                if all == u64::MAX { all } else { all - left_sides.len() as u64 }
            })
        };
        let mut result = self.fork();
        if missing(self.state_count()).all(|count| count == 0) {
            return Ok(result);
        }
        Operation::Determinization.run(|| {
            let states = self.state_count() + 1;
            limits.check_total(Limit::States, states as u64)?;
            limits.check_stored(
                Limit::Rules,
                missing(states).fold(self.rules().len() as u64, u64::saturating_add),
            )?;
            // In a grammar, a state would look the same as a constant of its name.
            let is_taken = |name: &str| {
                self.state(name).is_some() || self.alphabet.find(name, Rank(0)).is_some()
            };
            let (sink, mut work) =
                (result.add_state(&primed("sink", is_taken), false), Work::new(limits));
            for (symbol, Rank(rank), left_sides) in &symbols {
                let (mut left_sides, mut tuple) =
                    (left_sides.iter().peekable(), vec![StateId::new(0); *rank]);
                loop {
                    work.spend(rule_cost(*rank))?;
                    if left_sides.next_if(|lhs| ***lhs == tuple).is_none() {
                        result.add_rule(*symbol, tuple.iter().copied(), sink);
                    }
                    let Some(position) = tuple.iter().rposition(|&state| state != sink) else {
                        break;
                    };
                    tuple[position] = StateId::new(tuple[position].index() + 1);
                    tuple[position + 1..].fill(StateId::new(0));
                }
            }
            Ok(result)
        })
    }
}
