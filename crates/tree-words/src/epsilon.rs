//! A word automaton as its file has it, with its moves on the empty word, and with the arrows that
//! read several letters in a row.

use std::collections::BTreeMap;

use tree_automata::reading::{Annotations, EpsilonAutomaton};
use tree_automata::{Automaton, Builder, StateId};
use tree_core::internal::{Work, equal_range};
use tree_core::{Diagnostic, LimitError, Limits, Rank};
use tree_eqsys::Method;

use crate::nfa::{Edge, Letter, Nfa};
use crate::word::single;
use crate::{END, Equations, FirstLetter, RegexOptions, Solved, WordAutomaton};

/// An arrow that reads several characters in a row has one letter: this mark, and then those
/// characters. The mark is a Unicode noncharacter, so ordinary names do not start with it.
const WORD_MARK: char = '\u{fdd2}';

/// The characters that `letter` stands for, if it is the label of an arrow that reads several.
pub(crate) fn word_of(letter: &str) -> Option<&str> {
    letter.strip_prefix(WORD_MARK).filter(|word| !word.is_empty())
}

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

    /// `words` as the text with these `annotations` has it. Its states may have other numbers.
    pub fn as_drawn(words: WordAutomaton, annotations: &Annotations) -> Self {
        let written = annotations.as_written.as_ref().and_then(|written| Self::new(written).ok());
        let nfa = written.unwrap_or_else(|| words.into());
        match annotations.named_states {
            Some(named) if named < nfa.words.states().len() => nfa.with_paths_joined(named),
            _ => nfa,
        }
    }

    /// Joins each path through unnamed states into one arrow. The first states are the `named` ones.
    /// A path with a sign such as `,` stays, since its label would read as a choice.
    fn with_paths_joined(&self, named: usize) -> Self {
        let (words, outgoing) = (&self.words, self.words.nfa.outgoing());
        let incoming = words.nfa.reversed().outgoing();
        let is_one_plain = |edges: &[Edge]| {
            matches!(edges, [edge]
                if self.letter(edge.letter).and_then(single).is_some_and(char::is_alphanumeric))
        };
        let is_inner = |state: StateId| {
            state.index() >= named
                && !(words.is_initial(state) || words.is_final(state))
                && is_one_plain(&incoming[state])
                && is_one_plain(&outgoing[state])
        };
        let (mut letters, mut arrows) = (words.letters.clone(), Vec::new());
        for (from, letter, mut to) in words.transitions().filter(|&(from, ..)| !is_inner(from)) {
            let mut label = letter.to_owned();
            if is_inner(to) {
                label.insert(0, WORD_MARK);
                while is_inner(to) {
                    label += &words.letters[outgoing[to][0].letter.index()];
                    to = outgoing[to][0].to;
                }
                letters.push(label.clone());
            }
            arrows.push((from, label, to));
        }
        letters.sort_unstable();
        letters.dedup();
        let letter = |name: &String| Letter::new(letters.partition_point(|other| other < name));
        let epsilon = self.epsilon.map(|old| letter(&words.letters[old.index()]));
        let edges = arrows.into_iter().map(|(from, l, to)| Edge { from, letter: letter(&l), to });
        let kept: Vec<_> = words.states().filter(|&state| !is_inner(state)).collect();
        let nfa = Nfa { edges: edges.collect(), ..words.nfa.clone() }.restricted(kept.clone());
        let names = kept.into_iter().map(|state| words.name(state).to_owned()).collect();
        Self {
            words: WordAutomaton { nfa, letters, names, leaves: words.leaves.clone(), named },
            epsilon,
        }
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
        let letters = (0..self.words.letters.len()).filter_map(|at| self.letter(Letter::new(at)));
        letters.filter(|letter| word_of(letter).is_none())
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

    /// The equations that the classroom solution starts from.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn equations(&self, limits: &Limits) -> Result<Equations, LimitError> {
        crate::solve::paper::equations(&self.words, self.epsilon, limits)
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
