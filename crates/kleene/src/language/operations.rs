//! Comparisons, and the operations that give a language.

use std::fmt;

use tree_automata::{Automaton, Builder, Construction, Difference, ReadOptions};
use tree_core::{Limit, LimitError, Symbol};
use tree_eqsys::System;

use super::alignment::align;
use super::{Kind, Language, symbols};
use crate::{Error, Notation, Tree};

/// Whether two languages are equal, or one includes the other. Displays as the command prints it.
#[derive(Clone, Debug)]
pub struct Comparison {
    difference: Option<Difference>,
    notation: Notation,
}

impl Comparison {
    /// Whether the answer is yes.
    pub fn holds(&self) -> bool {
        self.difference.is_none()
    }

    /// A tree that shows that the answer is no, and the language that has it.
    pub fn difference(&self) -> Option<&Difference> {
        self.difference.as_ref()
    }

    /// That tree, in the notation of the languages.
    pub fn counterexample(&self) -> Option<Tree> {
        let (Difference::OnlyFirst(term) | Difference::OnlySecond(term)) = self.difference()?;
        Some(Tree::from(term.clone()).with_notation(self.notation))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (term, place) = match &self.difference {
            None => return f.write_str("yes"),
            Some(Difference::OnlyFirst(term)) => (term, "in A, not in B"),
            Some(Difference::OnlySecond(term)) => (term, "in B, not in A"),
        };
        write!(f, "no\n{}  # {place}", self.notation.display(term))
    }
}

impl Language {
    /// Decides whether the two languages are equal, with a tree that shows it if they are not.
    ///
    /// ```
    /// use kleene::Language;
    ///
    /// let (all, even): (Language, Language) = ("s(x)*x .x z".parse()?, "E = z + s(s(E))".parse()?);
    /// assert!(even.inclusion(&all)?.holds());
    /// assert_eq!(even.equivalence(&all)?.to_string(), "no\ns(z)  # in B, not in A");
    /// # Ok::<(), kleene::Error>(())
    /// ```
    pub fn equivalence(&self, other: &Self) -> Result<Comparison, Error> {
        let pair = align(self, other)?;
        let [a, b] = pair.automata;
        let difference = a.equivalence_counterexample(b, &pair.limits)?;
        Ok(Comparison { difference, notation: pair.origin.notation })
    }

    /// Decides whether `other` includes this language, with a tree that shows it if it does not.
    pub fn inclusion(&self, other: &Self) -> Result<Comparison, Error> {
        let pair = align(self, other)?;
        let [a, b] = pair.automata;
        let difference = a.inclusion_counterexample(b, &pair.limits)?.map(Difference::OnlyFirst);
        Ok(Comparison { difference, notation: pair.origin.notation })
    }

    /// Whether the two languages are equal. No counterexample is built, so its size is no limit.
    pub fn is_equivalent(&self, other: &Self) -> Result<bool, Error> {
        let pair = align(self, other)?;
        Ok(pair.automata[0].is_equivalent(pair.automata[1], &pair.limits)?)
    }

    /// Whether `other` includes this language. No counterexample is built.
    pub fn is_included_in(&self, other: &Self) -> Result<bool, Error> {
        let pair = align(self, other)?;
        Ok(pair.automata[0].is_included_in(pair.automata[1], &pair.limits)?)
    }

    /// The trees that are in either language.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        let pair = align(self, other)?;
        let either = pair.automata[0].union_within(pair.automata[1], &pair.limits)?;
        Ok(pair.result(either))
    }

    /// The trees that are in both languages.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        let pair = align(self, other)?;
        let both = pair.automata[0].intersection(pair.automata[1], &pair.limits)?;
        Ok(pair.result(both))
    }

    /// The trees of this language that are not in `other`.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        let pair = align(self, other)?;
        let rest =
            in_reading_order(pair.kind, pair.automata, |[a, b]| a.difference(b, &pair.limits))?;
        Ok(pair.result(rest))
    }

    /// The other trees over this language's own symbols. [`with_symbols`](Self::with_symbols)
    /// adds more.
    pub fn complement(&self) -> Result<Self, Error> {
        self.directed(|automaton| automaton.complement(&self.limits))
    }

    /// The same language, with the deterministic automaton of the subset construction.
    pub fn determinize(&self) -> Result<Self, Error> {
        self.directed(|automaton| automaton.determinize(&self.limits))
    }

    /// The same language, with its minimal deterministic automaton, canonically numbered.
    pub fn minimize(&self) -> Result<Self, Error> {
        self.directed(|automaton| automaton.minimize(&self.limits))
    }

    /// The same language, with a sink state added if its automaton lacks a rule for some symbol
    /// and states.
    pub fn complete(&self) -> Result<Self, Error> {
        self.directed(|automaton| automaton.complete(&self.limits))
    }

    /// The same language, with its automaton reduced by downward simulation.
    pub fn reduce(&self) -> Result<Self, Error> {
        Ok(self.derived(self.automaton()?.reduce(&self.limits)?))
    }

    /// The same language, without the states that no accepted tree uses.
    pub fn trim(&self) -> Result<Self, Error> {
        Ok(self.derived(self.automaton()?.trim()))
    }

    /// The same language, with these symbols added to its alphabet.
    pub fn with_symbols(&self, symbols: &[Symbol]) -> Result<Self, Error> {
        for symbol in symbols {
            self.limits.check_total(Limit::Rank, symbol.rank().0 as u64)?;
        }
        self.derived(self.automaton()?.with_symbols(symbols)).with_epsilon_rules_of(self)
    }

    /// The same language, with the symbols of `other` added to its alphabet.
    pub fn with_symbols_of(&self, other: &Self) -> Result<Self, Error> {
        let pair = align(self, other)?;
        let widened = pair.automata[0].with_symbols(symbols(pair.automata[1]));
        pair.result(widened).with_epsilon_rules_of(self)
    }

    /// The same language, with only the symbols that a rule uses in its alphabet.
    pub fn without_unused_symbols(&self) -> Result<Self, Error> {
        Ok(self.derived(self.automaton()?.without_unused_symbols()))
    }

    /// The same language, with the automaton that a construction makes of its expression.
    pub fn construct(&self, construction: Construction) -> Result<Self, Error> {
        if construction == Construction::Direct {
            return self.automaton().map(|_| self.clone());
        }
        let system = match self.regular_expression_as_written()? {
            Some(system) => system,
            None => self.description().to_system().into_owned(),
        };
        Ok(self.derived(self.blame(Automaton::from_system(&system, construction, &self.limits))?))
    }

    /// A regular expression is read as a reduced automaton, so its own shape needs a second reading.
    fn regular_expression_as_written(&self) -> Result<Option<System>, Error> {
        let Some(format) = self.format().filter(|_| self.is_regular_expression) else {
            return Ok(None);
        };
        let syntax = format.of_words().expect("a regular expression is a format of words");
        let letters = tree_words::letters(self.automaton()?.alphabet());
        let options = ReadOptions::default().limits(self.limits).letters(letters);
        let written = tree_words::tree_expression(self.source.text(), syntax, &options);
        Ok(self.blame(written)?.map(System::from))
    }

    /// Runs an operation whose result depends on the direction in which an automaton reads.
    pub(super) fn directed(
        &self,
        operation: impl FnOnce(&Automaton) -> Result<Automaton, LimitError>,
    ) -> Result<Self, Error> {
        let result = in_reading_order(self.kind, [self.automaton()?], |[only]| operation(only))?;
        Ok(self.derived(result))
    }
}

/// A tree automaton reads a word from its end. So words are mirrored for `operation`, and its
/// result is then deterministic from the first letter, as people read.
fn in_reading_order<const N: usize>(
    kind: Kind,
    operands: [&Automaton; N],
    operation: impl FnOnce([&Automaton; N]) -> Result<Automaton, LimitError>,
) -> Result<Automaton, Error> {
    if kind != Kind::Words {
        return Ok(operation(operands)?);
    }
    let mirrored = operands.map(tree_words::mirror).into_iter().collect::<Result<Vec<_>, _>>()?;
    let result = tree_words::mirror(&operation(std::array::from_fn(|at| &mirrored[at]))?)?;
    match operands.into_iter().flat_map(symbols).find(|symbol| symbol.is_constant()) {
        Some(leaf) if leaf.name() != tree_words::END => Ok(with_leaf(&result, leaf)),
        _ => Ok(result),
    }
}

/// The automaton of words with `leaf` at their end, in the place of the one that mirroring gives.
fn with_leaf(words: &Automaton, leaf: &Symbol) -> Automaton {
    let renamed =
        |symbol: &Symbol| if symbol.is_constant() { leaf.clone() } else { symbol.clone() };
    let mut builder = Builder::new();
    let states: Vec<_> = words.states().map(|q| builder.state(words.state_name(q))).collect();
    for symbol in symbols(words).map(renamed) {
        builder.symbol(symbol.name(), symbol.rank());
    }
    for state in words.final_states() {
        builder.final_state(states[state.index()]);
    }
    for rule in words.rules() {
        let children: Vec<_> = rule.children.iter().map(|child| states[child.index()]).collect();
        let symbol = renamed(&words.alphabet()[rule.symbol]);
        builder.rule(symbol.name(), &children, states[rule.target.index()]);
    }
    let unlimited = tree_core::Limits::default().with(Limit::States, u64::MAX);
    builder.finish(&unlimited.with(Limit::Rules, u64::MAX)).expect("nothing is added")
}
