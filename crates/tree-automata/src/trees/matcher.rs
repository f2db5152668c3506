//! Membership, for one tree after another.

use std::borrow::{Borrow, Cow};
use std::fmt;

use tree_core::internal::{Work, record_method};
use tree_core::{Limit, Limits, Term};

use super::top_down::{Nodes, TopDown};
use super::{Run, SharedTerm};
use crate::lhs_table::LhsTable;
use crate::ops::engine::{SetId, Subsets};
use crate::{Automaton, StateId};

/// An automaton with its rules indexed, to be asked about many trees.
///
/// It can borrow the automaton, own it, or share it through an `Arc`. It remembers the sets of
/// states that it has met, up to a bound, so it gets quicker with use.
///
/// ```
/// use tree_automata::{Automaton, Matcher};
///
/// let even: Automaton = "Final States e  Transitions z -> e  s(e) -> o  s(o) -> e".parse()?;
/// let mut matcher = Matcher::new(even);
/// assert!(matcher.accepts(&"s(s(z))".parse()?));
/// assert!(matcher.run(&"s(z)".parse()?).is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Matcher<A = Automaton> {
    automaton: A,
    subsets: Subsets<'static>,
    finals: SetId,
    /// Made when it is first needed.
    top_down: Option<TopDown>,
}

/// The result of whichever search finished first.
enum Outcome {
    /// The states that each node can take.
    Sets(Vec<SetId>),
    /// An accepting run, if there is one.
    Run(Option<Vec<StateId>>),
}

impl<A: Borrow<Automaton>> Matcher<A> {
    /// Indexes the rules, in linear time.
    pub fn new(automaton: A) -> Self {
        let (subsets, finals) = Self::subsets(automaton.borrow());
        Self { automaton, subsets, finals, top_down: None }
    }

    /// The automaton.
    pub fn automaton(&self) -> &Automaton {
        self.automaton.borrow()
    }

    /// Whether some run on `term` ends in a final state.
    pub fn accepts(&mut self, term: &Term) -> bool {
        let nodes = Nodes::new(term, &self.automaton().alphabet);
        nodes.is_some_and(|nodes| match self.search(&nodes) {
            Outcome::Sets(reached) => self.subsets.sets.meets(reached[0], self.finals),
            Outcome::Run(states) => states.is_some(),
        })
    }

    /// As [`accepts`](Self::accepts), for a tree that may be too large to write out.
    #[doc(hidden)]
    pub fn accepts_shared(&mut self, tree: &SharedTerm) -> bool {
        /// A tree that grows at most this much is written out, so that the top-down search applies.
        const MOST_GROWTH: u64 = 8;
        let stored = (tree.symbols.len() + tree.children.items().len()) as u64;
        if let Ok(term) = tree.to_term(&Limits::default().with(Limit::Size, MOST_GROWTH * stored)) {
            return self.accepts(&term);
        }
        self.limit_cache();
        let mut reached = vec![SetId::EMPTY; tree.symbols.len()];
        for (at, (symbol, children)) in tree.subtrees().enumerate().rev() {
            let Some(symbol) = self.automaton().alphabet.find(symbol.name(), symbol.rank()) else {
                return false;
            };
            reached[at] = self
                .subsets
                .successor(symbol, children.iter().map(|&child| reached[child as usize]));
            if self.subsets.spend(0).is_err() {
                return false;
            }
        }
        self.subsets.sets.meets(reached[0], self.finals)
    }

    /// The output δ(*t*): every state that a run on `term` can end in, in order.
    pub fn output(&mut self, term: &Term) -> Vec<StateId> {
        let nodes = Nodes::new(term, &self.automaton().alphabet);
        let root = nodes.map_or(SetId::EMPTY, |nodes| self.label(&nodes, u64::MAX).0[0]);
        self.subsets.sets.members(root).collect()
    }

    /// An accepting run on `term`, if there is one.
    pub fn run<'a>(&'a mut self, term: &'a Term) -> Option<Run<'a>> {
        let nodes = Nodes::new(term, &self.automaton().alphabet)?;
        let states = match self.search(&nodes) {
            Outcome::Run(states) => states?,
            Outcome::Sets(reached) => {
                let automaton = self.automaton.borrow();
                let top_down = self.top_down.get_or_insert_with(|| TopDown::new(automaton));
                top_down.run_from_sets(automaton, &nodes, &self.subsets.sets, &reached)?
            }
        };
        Some(Run { automaton: self.automaton(), term, states })
    }

    /// The subset engine and the set of final states. Membership is polynomial, so it has no
    /// budget.
    fn subsets(automaton: &Automaton) -> (Subsets<'static>, SetId) {
        let table = Cow::Owned(LhsTable::new(automaton));
        let mut subsets = Subsets::with(automaton, table, Work::unlimited());
        let finals = subsets.set_of(automaton.final_states());
        (subsets, finals)
    }

    /// Labels the tree with sets of states from the leaves up. Those sets can be large if the
    /// automaton is deterministic only from the root, as a word automaton is. So if that takes more
    /// than linear work, a top-down search is tried before it continues.
    fn search(&mut self, nodes: &Nodes) -> Outcome {
        /// The work for each node: enough for several new small sets, or for several rules that
        /// fail.
        const UPWARD: u64 = 1024;
        const DOWNWARD: u64 = 64;
        let size = nodes.0.len() as u64;
        if let (reached, true) = self.label(nodes, UPWARD * size) {
            return Outcome::Sets(reached);
        }
        let automaton = self.automaton.borrow();
        let top_down = self.top_down.get_or_insert_with(|| TopDown::new(automaton));
        match top_down.backtrack(automaton, nodes, Work::of(DOWNWARD * size)) {
            Ok(states) => {
                record_method("TopDownRun");
                Outcome::Run(states)
            }
            Err(_) => Outcome::Sets(self.label(nodes, u64::MAX).0),
        }
    }

    /// Forgets the remembered sets if they have grown too large. It also does so after cancelled
    /// work, which must not affect the next tree.
    fn limit_cache(&mut self) {
        /// The work, and so about the bytes, that the sets may take.
        const MOST_REMEMBERED: u64 = 256 << 20;
        let automaton = self.automaton.borrow();
        if self.subsets.work.has_reached(MOST_REMEMBERED.max(1024 * automaton.input_size() as u64))
        {
            (self.subsets, self.finals) = Self::subsets(automaton);
        }
    }

    /// The states that each node can take, and whether `budget` was enough to find them all.
    fn label(&mut self, nodes: &Nodes, budget: u64) -> (Vec<SetId>, bool) {
        self.limit_cache();
        let mut reached = vec![SetId::EMPTY; nodes.0.len()];
        let end = self.subsets.work.spent().saturating_add(budget);
        let is_whole = nodes.0.iter().enumerate().rev().all(|(at, &(symbol, _))| {
            reached[at] = self.subsets.successor(symbol, nodes.children(at).map(|c| reached[c]));
            self.subsets.spend(0).is_ok() && self.subsets.work.spent() <= end
        });
        (reached, is_whole)
    }
}

impl<A: Borrow<Automaton>> fmt::Debug for Matcher<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("automaton", self.automaton()).finish_non_exhaustive()
    }
}

impl Automaton {
    /// Whether some run on `term` ends in a final state. For many trees, keep a [`Matcher`].
    pub fn accepts(&self, term: &Term) -> bool {
        Matcher::new(self).accepts(term)
    }

    /// [`accepts`](Self::accepts) for many trees, with the rules indexed once.
    pub fn accepts_each(&self, terms: &[Term]) -> Vec<bool> {
        let mut matcher = Matcher::new(self);
        terms.iter().map(|term| matcher.accepts(term)).collect()
    }

    /// The output δ(*t*): every state that a run on `term` can end in, in order.
    pub fn output(&self, term: &Term) -> Vec<StateId> {
        Matcher::new(self).output(term)
    }

    /// An accepting run on `term`, if there is one.
    pub fn run<'a>(&'a self, term: &'a Term) -> Option<Run<'a>> {
        Some(Run { automaton: self, term, states: Matcher::new(self).run(term)?.states })
    }
}
