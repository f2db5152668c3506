//! A word automaton as its file has it, with its moves on the empty word.

use std::collections::BTreeMap;

use tree_automata::reading::EpsilonAutomaton;
use tree_automata::{Automaton, Builder, StateId};
use tree_core::internal::{Work, equal_range};
use tree_core::{Diagnostic, LimitError, Limits, Rank};
use tree_eqsys::Method;

use crate::nfa::{Edge, Letter};
use crate::{END, FirstLetter, RegexOptions, Solved, WordAutomaton};

/// A word automaton that may have moves on the empty word. It is for showing, and the operations
/// work on the automaton without such moves.
#[derive(Clone, Debug)]
pub struct EpsilonNfa {
    /// The automaton, in which the empty word is one more letter.
    pub(crate) words: WordAutomaton,
    /// That letter, if there are such moves.
    pub(crate) epsilon: Option<Letter>,
}

/// The letters that lead from one state to another. `None` is the empty word, and comes first.
pub type Arrows<'a> = BTreeMap<(StateId, StateId), Vec<Option<&'a str>>>;

impl From<WordAutomaton> for EpsilonNfa {
    fn from(words: WordAutomaton) -> Self {
        Self { words, epsilon: None }
    }
}

impl EpsilonNfa {
    /// The words of an automaton with epsilon rules.
    ///
    /// # Errors
    ///
    /// If the automaton accepts a tree that branches.
    pub fn new(written: &EpsilonAutomaton) -> Result<Self, Diagnostic> {
        let (automaton, name) = written.with_epsilon_symbol();
        let words = WordAutomaton::new(&automaton, FirstLetter::Root)?;
        let epsilon = words.letters.binary_search(&name).ok().map(Letter::new);
        Ok(Self { words, epsilon })
    }

    /// The automaton whose states, initial states and final states are this one's.
    pub fn states(&self) -> &WordAutomaton {
        &self.words
    }

    fn letter(&self, letter: Letter) -> Option<&str> {
        (Some(letter) != self.epsilon).then(|| self.words.letters[letter.index()].as_str())
    }

    /// The alphabet, sorted.
    pub fn letters(&self) -> impl Iterator<Item = &str> {
        (0..self.words.letters.len()).filter_map(|at| self.letter(Letter::new(at)))
    }

    /// Each transition as its source, its letter and its target. `None` is the empty word.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = (StateId, Option<&str>, StateId)> {
        self.words.nfa.edges.iter().map(|edge| (edge.from, self.letter(edge.letter), edge.to))
    }

    /// The transitions, grouped as the arrows of a diagram.
    pub fn arrows(&self) -> Arrows<'_> {
        let mut arrows = Arrows::new();
        for (from, letter, to) in self.transitions() {
            arrows.entry((from, to)).or_default().push(letter);
        }
        for letters in arrows.values_mut() {
            letters.sort_by_key(Option::is_some);
        }
        arrows
    }

    /// The number of moves on the empty word.
    pub fn empty_moves(&self) -> usize {
        self.transitions().filter(|(_, letter, _)| letter.is_none()).count()
    }

    /// Whether it is deterministic, which rules out moves on the empty word.
    pub fn is_deterministic(&self) -> bool {
        self.epsilon.is_none() && self.words.is_deterministic()
    }

    /// Whether it has an initial state, and a transition for each state and each letter.
    pub fn is_complete(&self) -> bool {
        let edges = self.words.nfa.edges.iter().filter(|edge| Some(edge.letter) != self.epsilon);
        let mut pairs: Vec<_> = edges.map(|edge| (edge.from, edge.letter)).collect();
        pairs.dedup();
        let needed = self.words.states().len().saturating_mul(self.letters().count());
        !self.words.nfa.initial.is_empty() && pairs.len() == needed
    }

    /// The classroom solution, in whose equations a move on the empty word is a lone variable.
    ///
    /// # Errors
    ///
    /// If the limit on the size or on the work is reached.
    pub fn classroom_solution(&self, options: &RegexOptions) -> Result<Solved, LimitError> {
        let options = options.clone().method(Method::Paper);
        self.words.regex(&RegexOptions { epsilon: self.epsilon, ..options })
    }

    /// The states that the automaton can be in before `word`, and after each of its letters. Each
    /// set is sorted, and closed under moves on the empty word. The list ends at the first empty set.
    ///
    /// # Errors
    ///
    /// If the work passes `limits`.
    pub fn trace<'a>(
        &self,
        word: impl IntoIterator<Item = &'a str>,
        limits: &Limits,
    ) -> Result<Vec<Vec<StateId>>, LimitError> {
        /// A state of a set is stored, and later printed.
        const WORK_PER_STATE: usize = 100;
        let mut work = Work::new(limits);
        let mut is_member = vec![false; self.words.states().len()];
        let mut sets = vec![self.closure(self.words.nfa.initial.clone(), &mut is_member)];
        for name in word {
            let Some(last) = sets.last().filter(|last| !last.is_empty()) else { break };
            let found = self.words.letters.binary_search_by(|letter| letter.as_str().cmp(name));
            let letter = found.ok().map(Letter::new).filter(|&letter| Some(letter) != self.epsilon);
            let next: Vec<_> = last.iter().flat_map(|&from| self.targets(from, letter)).collect();
            work.spend(WORK_PER_STATE * last.len() + next.len())?;
            sets.push(self.closure(next, &mut is_member));
        }
        Ok(sets)
    }

    fn targets(&self, from: StateId, letter: Option<Letter>) -> impl Iterator<Item = StateId> {
        let key = |edge: &Edge| (edge.from, Some(edge.letter));
        equal_range(&self.words.nfa.edges, key, (from, letter)).iter().map(|edge| edge.to)
    }

    /// `is_member` is scratch space, which is all false before and after.
    fn closure(&self, mut pending: Vec<StateId>, is_member: &mut [bool]) -> Vec<StateId> {
        let mut members = Vec::new();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_member[state.index()], true) {
                members.push(state);
                pending.extend(self.targets(state, self.epsilon));
            }
        }
        for state in &members {
            is_member[state.index()] = false;
        }
        members.sort_unstable();
        members
    }

    /// The tree automaton that reads a word from its first letter, which is therefore at the leaf.
    /// Each rule also leads wherever moves on the empty word go from its target.
    ///
    /// # Errors
    ///
    /// If it passes `limits`.
    pub fn reading_forwards(&self, limits: &Limits) -> Result<Automaton, LimitError> {
        let (words, mut builder) = (&self.words, Builder::new());
        for letter in self.letters() {
            builder.symbol(letter, Rank(1));
        }
        builder.symbol(END, Rank(0));
        let states: Vec<_> = words.states().map(|q| builder.state(words.name(q))).collect();
        for state in &words.nfa.initial {
            builder.rule(END, &[], states[state.index()]);
        }
        for state in &words.nfa.finals {
            builder.final_state(states[state.index()]);
        }
        for (from, letter, to) in self.transitions() {
            let (from, to) = (states[from.index()], states[to.index()]);
            match letter {
                Some(letter) => builder.rule(letter, &[from], to),
                None => builder.epsilon(from, to),
            };
        }
        builder.finish(limits)
    }
}
