//! An automaton over unary trees, seen as the usual automaton on words.

use std::collections::BTreeSet;

use tree_automata::{Automaton, Rule, StateId};
use tree_core::internal::{Excerpt, primed};
use tree_core::{Diagnostic, DiagnosticKind};

use crate::nfa::{Edge, Letter, Nfa};
use crate::{END, letters};

/// Where a unary tree has the first letter of its word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FirstLetter {
    /// `a(b(nil))` is `ab`. This is how every word format is read.
    #[default]
    Root,
    /// `a(b(nil))` is `ba`: the order in which a bottom-up automaton reads.
    Leaf,
}

/// An automaton that reads a word from its first letter, with initial and final states.
///
/// ```
/// use tree_words::{FirstLetter, WordAutomaton};
///
/// let trees = "Final States p  Transitions nil -> q  a(q) -> p".parse()?;
/// let words = WordAutomaton::new(&trees, FirstLetter::Root)?;
/// let (from, letter, to) = words.transitions().next().unwrap();
/// assert_eq!((words.name(from), letter, words.name(to)), ("p", "a", "q"));
/// assert!(words.is_initial(from) && words.is_final(to));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct WordAutomaton {
    pub(crate) nfa: Nfa,
    /// Sorted.
    pub(crate) letters: Vec<String>,
    pub(crate) names: Vec<String>,
    pub(crate) leaves: Vec<String>,
    /// The states from this number on were added by a reader, and need no equation of their own.
    pub(crate) named: usize,
}

impl WordAutomaton {
    /// The words of an automaton whose trees are all unary. The states keep their ids and names.
    ///
    /// If the trees all have one leaf, whatever its name, it only marks the end of the tree. If
    /// they have several, each but [`END`] is a letter, which leads to one further state.
    ///
    /// # Errors
    ///
    /// If the automaton accepts a tree that branches.
    pub fn new(automaton: &Automaton, first: FirstLetter) -> Result<Self, Diagnostic> {
        let leaves = leaves(automaton)?;
        let is_letter = |leaf: &str| leaves.len() > 1 && leaf != END;
        let mut letters = letters(automaton.alphabet());
        letters.extend(leaves.iter().filter(|leaf| is_letter(leaf)).cloned());
        letters.sort_unstable();
        letters.dedup();
        let mut names: Vec<_> =
            automaton.states().map(|q| automaton.state_name(q).into()).collect();
        let mut nfa = Nfa { initial: automaton.final_states().collect(), ..Nfa::default() };
        let end = StateId::new(names.len());
        if leaves.len() > 1 {
            names.push(primed("end", |name| automaton.state(name).is_some()));
            nfa.finals.push(end);
        }
        nfa.len = names.len();
        let position = |name: &str| letters.binary_search_by(|letter| letter.as_str().cmp(name));
        for Rule { symbol, children, target: from, .. } in automaton.rules() {
            let name = automaton.alphabet()[symbol].name();
            match (children, position(name).map(Letter::new)) {
                ([], _) if !is_letter(name) => nfa.finals.push(from),
                ([], Ok(letter)) => nfa.edges.push(Edge { from, letter, to: end }),
                (&[to], Ok(letter)) => nfa.edges.push(Edge { from, letter, to }),
                // No accepted tree uses this rule.
                _ => {}
            }
        }
        let nfa = if first == FirstLetter::Root { nfa.sorted() } else { nfa.reversed() };
        Ok(Self { named: nfa.len, nfa, letters, names, leaves })
    }

    /// The states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        self.nfa.states()
    }

    /// The name of a state.
    ///
    /// # Panics
    ///
    /// If the automaton has no such state.
    pub fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    /// Whether a word may start in `state`.
    pub fn is_initial(&self, state: StateId) -> bool {
        self.nfa.is_initial(state)
    }

    /// Whether a word may end in `state`.
    pub fn is_final(&self, state: StateId) -> bool {
        self.nfa.is_final(state)
    }

    /// Whether there is at most one initial state, and one transition for a state and a letter.
    pub fn is_deterministic(&self) -> bool {
        self.nfa.is_deterministic()
    }

    /// Each transition as its source, its letter and its target, in that order.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = (StateId, &str, StateId)> + Clone {
        self.nfa.edges.iter().map(|e| (e.from, self.letters[e.letter.index()].as_str(), e.to))
    }

    /// The names of the leaves of the trees that it was made from, sorted.
    pub fn leaves(&self) -> &[String] {
        &self.leaves
    }

    /// The automaton over trees with the first letter at the root and the leaf [`END`].
    pub fn to_automaton(&self) -> Automaton {
        self.nfa.to_automaton(&self.letters, |state| self.name(state).to_owned())
    }
}

/// The leaves of an automaton's trees, which must all be unary. The automaton is trimmed first only
/// if a useless rule could change the answer.
fn leaves(automaton: &Automaton) -> Result<Vec<String>, Diagnostic> {
    let not_unary = |automaton: &Automaton| -> BTreeSet<_> {
        let rules = automaton.rules().filter(|rule| rule.children.len() != 1);
        rules.map(|rule| automaton.alphabet()[rule.symbol].clone()).collect()
    };
    let mut symbols = not_unary(automaton);
    if symbols.len() > 1 || symbols.iter().any(|symbol| !symbol.is_constant()) {
        symbols = not_unary(&automaton.trim());
    }
    match symbols.iter().find(|symbol| !symbol.is_constant()) {
        Some(symbol) => Err(Diagnostic::new(format!(
            "this is not a language of words: its trees use {} with {} children",
            Excerpt(symbol.name()),
            symbol.rank()
        ))
        .with_kind(DiagnosticKind::Unsupported)),
        None => Ok(symbols.iter().map(|symbol| symbol.name().to_owned()).collect()),
    }
}

/// The automaton for the same words read backwards, with the same states.
///
/// A tree automaton reads from the leaf, which is a word's end. So the automaton that is
/// deterministic or minimal in the usual sense is the mirror of that of the mirror.
///
/// ```
/// use tree_words::{WordFormat, mirror, read};
///
/// let words = read("(a|b)*a(a|b)", WordFormat::Regex, &Default::default())?.value;
/// let minimal = mirror(&mirror(&words)?.minimize(&Default::default())?)?;
/// assert_eq!(minimal.states().len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the automaton accepts a tree that branches.
pub fn mirror(automaton: &Automaton) -> Result<Automaton, Diagnostic> {
    Ok(WordAutomaton::new(automaton, FirstLetter::Leaf)?.to_automaton())
}
