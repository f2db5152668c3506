//! The checker: a plain proof of inclusion by induction on trees. It uses nothing of the engine.
//!
//! A *fact* `(p, S)` says that some tree reaches the state `p` of the left automaton, and all the
//! states `S` of the right one. The checker closes the facts under the left automaton's rules. Every
//! tree of `p` then reaches all of `S` for some fact `(p, S)`. So the inclusion holds if each fact
//! of a final state has a final state in its set.
//!
//! That argument survives dropping states from a set. A *certificate* lists, for each `p`, the
//! states to keep. A good one leaves few facts, and a wrong one can only make the proof fail.
//!
//! Rules are read one child at a time, so no rank leads to a list of tuples. Epsilon rules are
//! followed, and not expanded.

mod prefixes;
mod simulation;
mod subsets;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashSet;
pub(crate) use prefixes::Right;
use prefixes::{Prefix, Prefixes};
pub(crate) use simulation::is_simulation;
use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{LimitError, Limits, Size, SymbolId, Term};

pub(crate) use subsets::accept_same_trees;

use super::epsilon::Unexpanded;
use super::tries::Trie;
use crate::{Automaton, StateId};

/// For each state of the left automaton, the states of the right one that the proof may use.
pub(crate) type Certificate = Lists<StateId, StateId>;

/// A new set is compared with this many earlier ones, to skip it if it includes one of them.
/// Comparing it with all would be quadratic, and skipping is never needed for a right answer.
const COMPARED: usize = 32;

/// The bytes of a fact, in the queue and in the index.
const FACT_COST: usize = 64;

tree_core::define_id! {
    /// A tree whose root may still lack its last children.
    pub(crate) struct Witness;
}

/// What a fact is about. The set of a prefix holds prefixes of the right automaton.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Subject {
    Prefix(Prefix),
    State(u32),
}

/// How a [`Witness`] is made.
#[derive(Clone, Copy)]
enum Step {
    Symbol(SymbolId),
    /// The second becomes the next child of the first.
    Child(Witness, Witness),
}

/// A tree of the left automaton for which the proof failed. Without a certificate, the right
/// automaton rejects it.
pub(crate) struct Failure {
    steps: IdVec<Witness, (Step, Size)>,
    root: Witness,
}

impl Failure {
    fn size(&self) -> Size {
        self.steps[self.root].1
    }

    /// The tree, over the alphabet of `left`.
    pub(crate) fn tree(&self, left: &Automaton, limits: &Limits) -> Result<Term, LimitError> {
        limits.check_stored(tree_core::Limit::Size, self.size().0)?;
        let (mut preorder, mut stack) = (Vec::new(), vec![self.root]);
        while let Some(witness) = stack.pop() {
            match self.steps[witness].0 {
                Step::Symbol(symbol) => preorder.push(left.alphabet()[symbol].clone()),
                Step::Child(before, child) => stack.extend([child, before]),
            }
        }
        Ok(Term::from_preorder(preorder).expect("each node has its symbol's rank"))
    }
}

/// The left automaton, indexed.
struct Left<'a> {
    automaton: &'a Automaton,
    prefixes: Prefixes,
    epsilon_targets: Lists<StateId, StateId>,
    /// The certificate's set for each state.
    kept: Option<IdVec<StateId, Trie>>,
    /// The component and the place of each state, from the leaves up. With a certificate there are
    /// so few facts that their order does not matter.
    upward_order: Option<IdVec<StateId, (u32, u32)>>,
}

/// Where a fact goes in the queue. See [`Order`].
type Priority = [u32; 3];

struct Checker<'a> {
    left: &'a Left<'a>,
    right: Right,
    steps: IdVec<Witness, (Step, Size)>,
    seen: HashSet<(Subject, Trie)>,
    order: Order,
    /// The facts to apply, the least key first.
    queue: BinaryHeap<Reverse<(Priority, Witness, Subject, Trie)>>,
    /// The facts that have been applied.
    of_prefix: IdVec<Prefix, Vec<(Trie, Witness)>>,
    of_state: IdVec<StateId, Vec<(Trie, Witness)>>,
    failed: Option<Witness>,
    work: &'a mut Work,
}

/// Proves that `right` accepts every tree of `left`, and then returns `None`.
pub(crate) fn check_inclusion(
    left: Unexpanded<'_>,
    right: Unexpanded<'_>,
    certificate: Option<&Certificate>,
    work: &mut Work,
) -> Result<Option<Failure>, LimitError> {
    /// A larger tree is worth a second search, which gets this many times the work of the first.
    const READABLE: Size = Size(30);
    const SECOND_SEARCH: u64 = 4;
    let before = work.spent();
    let failure = close(left, right, certificate, Order::SmallSets, work)?;
    if failure.as_ref().is_some_and(|failure| failure.size() > READABLE) {
        let share = (SECOND_SEARCH * (work.spent() - before)).min(work.left() / 2);
        let again = |work: &mut Work| close(left, right, certificate, Order::SmallTrees, work);
        if let Ok(Some(smaller)) = work.with_share(share, again) {
            return Ok(Some(smaller));
        }
    }
    Ok(failure)
}

/// Which facts are applied first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// This is faster, since small sets make larger ones needless. Its trees can be exponential.
    /// Lower components go first, so that a chain passes on only its last facts.
    SmallSets,
    SmallTrees,
}

/// Closes the facts under the rules, or stops at the first that fails.
fn close(
    left: Unexpanded<'_>,
    right: Unexpanded<'_>,
    certificate: Option<&Certificate>,
    order: Order,
    work: &mut Work,
) -> Result<Option<Failure>, LimitError> {
    let alphabet = right.rules.alphabet();
    let mut right = Right::new(right, |_| true, work)?;
    let set_of = |(_, states): (_, &[StateId])| right.sets.of(states.iter().map(|q| q.index()));
    let left = Left {
        automaton: left.rules,
        prefixes: Prefixes::new(left.rules, |_| true, work)?,
        epsilon_targets: left.epsilon_targets(),
        kept: certificate.map(|certificate| certificate.iter().map(set_of).collect()),
        upward_order: (certificate.is_none() && order == Order::SmallSets)
            .then(|| left.upward_order()),
    };
    let mut checker = Checker {
        left: &left,
        right,
        steps: IdVec::new(),
        seen: HashSet::new(),
        order,
        queue: BinaryHeap::new(),
        of_prefix: IdVec::from(vec![Vec::new(); left.prefixes.longer.len()]),
        of_state: IdVec::from(vec![Vec::new(); left.automaton.state_count()]),
        failed: None,
        work,
    };
    for (id, symbol) in left.automaton.alphabet().iter() {
        let same = alphabet.find(symbol.name(), symbol.rank());
        let set = checker.right.sets.of(same.map(SymbolId::index));
        checker.add_prefix(Prefix::new(id.index()), set, Step::Symbol(id))?;
    }
    while checker.failed.is_none()
        && let Some(Reverse((_, witness, subject, set))) = checker.queue.pop()
    {
        checker.apply(subject, set, witness)?;
    }
    Ok(checker.failed.map(|root| Failure { steps: checker.steps, root }))
}

impl Checker<'_> {
    /// Draws every conclusion from a fact and those that were applied before it.
    fn apply(&mut self, subject: Subject, set: Trie, witness: Witness) -> Result<(), LimitError> {
        let (left, sets) = (self.left, &mut self.right.sets);
        let applied = match subject {
            Subject::Prefix(prefix) => &mut self.of_prefix[prefix],
            Subject::State(state) => &mut self.of_state[StateId::new(state as usize)],
        };
        if applied.iter().take(COMPARED).any(|&(earlier, _)| sets.is_subset(earlier, set)) {
            return Ok(());
        }
        if applied.len() <= COMPARED {
            applied.retain(|&(earlier, _)| !sets.is_subset(set, earlier));
        }
        applied.push((set, witness));
        match subject {
            Subject::Prefix(prefix) => {
                self.work.spend(left.prefixes.longer[prefix].len())?;
                for &(child, longer) in &left.prefixes.longer[prefix] {
                    for at in 0..self.of_state[child].len() {
                        self.extend(longer, (set, witness), self.of_state[child][at])?;
                    }
                }
            }
            Subject::State(state) => {
                let state = StateId::new(state as usize);
                self.work.spend(left.prefixes.ending_with[state].len())?;
                for &target in &left.epsilon_targets[state] {
                    self.add_state(target, set, witness)?;
                }
                for &(prefix, longer) in &left.prefixes.ending_with[state] {
                    for at in 0..self.of_prefix[prefix].len() {
                        self.extend(longer, self.of_prefix[prefix][at], (set, witness))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn extend(
        &mut self,
        longer: Prefix,
        (prefixes, before): (Trie, Witness),
        (states, child): (Trie, Witness),
    ) -> Result<(), LimitError> {
        let set = self.right.extend(prefixes, states);
        self.add_prefix(longer, set, Step::Child(before, child))
    }

    fn add_prefix(&mut self, prefix: Prefix, set: Trie, step: Step) -> Result<(), LimitError> {
        self.work.spend(8 + self.right.sets.take_work())?;
        let size = match step {
            Step::Symbol(_) => Size(1),
            Step::Child(before, child) => self.steps[before].1 + self.steps[child].1,
        };
        let (witness, queued) = (self.steps.push_and_get_key((step, size)), self.queue.len());
        let targets = &self.left.prefixes.targets[prefix];
        if targets.is_empty() {
            self.enqueue(Subject::Prefix(prefix), set, witness);
        } else {
            let states = self.right.targets(set);
            for &target in targets {
                self.add_state(target, states, witness)?;
            }
        }
        if self.queue.len() == queued && self.failed.is_none() {
            self.steps.pop();
        }
        Ok(())
    }

    fn add_state(&mut self, state: StateId, set: Trie, witness: Witness) -> Result<(), LimitError> {
        let set = match &self.left.kept {
            Some(kept) => self.right.sets.intersection(set, kept[state]),
            None => set,
        };
        if self.enqueue(Subject::State(state.index() as u32), set, witness)
            && self.left.automaton.is_final(state)
            && !self.right.has_final(set)
        {
            self.failed.get_or_insert(witness);
        }
        self.work.spend(4 + self.right.sets.take_work())
    }

    /// Returns whether the fact is new.
    fn enqueue(&mut self, subject: Subject, set: Trie, witness: Witness) -> bool {
        let is_new = self.seen.insert((subject, set));
        if is_new {
            self.work.charge(FACT_COST);
            let key = match (self.order, subject) {
                (Order::SmallTrees, _) => {
                    let size = u32::try_from(self.steps[witness].1.0).unwrap_or(u32::MAX);
                    let is_state = matches!(subject, Subject::State(_));
                    [size, if is_state { self.right.sets.len(set) as u32 } else { 0 }, 0]
                }
                (Order::SmallSets, Subject::Prefix(_)) => [0; 3],
                (Order::SmallSets, Subject::State(state)) => {
                    let (component, place) = match &self.left.upward_order {
                        Some(order) => order[StateId::new(state as usize)],
                        None => (0, 0),
                    };
                    [component, self.right.sets.len(set) as u32, place]
                }
            };
            self.queue.push(Reverse((key, witness, subject, set)));
        }
        is_new
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ops::epsilon::tests::{STATES, automaton, plainly_expanded};

    proptest! {
        #[test]
        fn no_certificate_proves_a_false_inclusion(
            left in automaton(),
            right in automaton(),
            dropped in prop::collection::vec((0..STATES, 0..STATES), 0..10),
        ) {
            let (limits, work) = (Limits::default(), &mut Work::unlimited());
            let (a, b) = (plainly_expanded(&left), plainly_expanded(&right));
            let (left, right) = (left.unexpanded(), right.unexpanded());
            let holds = a.is_included_in(&b, &limits).unwrap();
            let failure = check_inclusion(left, right, None, work).unwrap();
            prop_assert_eq!(failure.is_none(), holds);
            if let Some(failure) = failure {
                let tree = failure.tree(&a, &limits).unwrap();
                prop_assert!(a.accepts(&tree) && !b.accepts(&tree));
            }
            let dropped = &dropped;
            let kept = |p| (0..STATES).filter(move |&q| !dropped.contains(&(p, q))).map(StateId::new);
            let certificate = (0..STATES).map(kept).collect();
            prop_assert!(holds || !is_simulation(&a, &b, &certificate, work).unwrap());
            prop_assert!(holds || check_inclusion(left, right, Some(&certificate), work).unwrap().is_some());
        }
    }

    #[test]
    fn a_wrong_certificate_fails_a_true_inclusion() {
        let even: Automaton =
            "Final States p Transitions z -> p s(p) -> q s(q) -> p".parse().unwrap();
        let is_proved = |states: [usize; 2]| {
            let certificate = states.map(|state| [StateId::new(state)]).into_iter().collect();
            let (side, work) = (Unexpanded::from(&even), &mut Work::unlimited());
            let is_proved = is_simulation(&even, &even, &certificate, work).unwrap();
            let failure = check_inclusion(side, side, Some(&certificate), work).unwrap();
            assert_eq!(failure.is_none(), is_proved);
            is_proved
        };
        assert_eq!([[0, 1], [1, 0], [0, 0]].map(is_proved), [true, false, false]);
    }
}
