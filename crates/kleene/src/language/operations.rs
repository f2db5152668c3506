//! Comparisons, and the operations that give a language.

use std::fmt;

use tree_automata::{Automaton, Construction, Difference};
use tree_core::{Diagnostic, Limit, LimitError, Limits, Symbol};
use tree_eqsys::System;

use super::alignment::{Aligned, align, common_notation};
use super::classes::{readable_difference, unlimited};
use super::unexpanded::Question;
use super::{Kind, Language, note, symbols};
use crate::{Error, Notation, Tree};

/// Whether two languages are equal, or one includes the other. Displays as the command prints it.
#[derive(Clone, Debug)]
pub struct Comparison {
    difference: Option<Difference>,
    notation: Notation,
    notes: Vec<Diagnostic>,
}

impl Comparison {
    /// Whether the answer is yes.
    pub fn holds(&self) -> bool {
        self.difference.is_none()
    }

    /// Warnings and notes about the answer, such as the letters that only one language has.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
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
        if let Some(difference) = self.compare_unexpanded(other, Question::Equivalence)? {
            return Ok(self.comparison_of_trees(other, difference));
        }
        self.compare(other, &[0, 1], |[a, b], limits| a.equivalence_counterexample(b, limits))
    }

    /// Decides whether `other` includes this language, with a tree that shows it if it does not.
    pub fn inclusion(&self, other: &Self) -> Result<Comparison, Error> {
        if let Some(difference) = self.compare_unexpanded(other, Question::Inclusion)? {
            return Ok(self.comparison_of_trees(other, difference));
        }
        self.compare(other, &[0], |[a, b], limits| {
            Ok(a.inclusion_counterexample(b, limits)?.map(Difference::OnlyFirst))
        })
    }

    fn comparison_of_trees(&self, other: &Self, difference: Option<Difference>) -> Comparison {
        Comparison { difference, notation: common_notation(self, other), notes: Vec::new() }
    }

    /// Looks for a difference with `find`. `sides` are the operands that can have the tree that it
    /// finds: 0 is this language and 1 is `other`. A note lists the letters that only they have.
    fn compare(
        &self,
        other: &Self,
        sides: &[usize],
        find: impl Fn([&Automaton; 2], &Limits) -> Result<Option<Difference>, LimitError>,
    ) -> Result<Comparison, Error> {
        let pair = align(self, other)?;
        let mut difference = find(pair.automata(), &pair.limits)?;
        let mut notes = Vec::from_iter(pair.warning_of_narrowing(|wide| {
            Ok(find(wide.automata(), &wide.limits)?.is_none() == difference.is_none())
        }));
        let notation = pair.origin.notation;
        if let Some(Difference::OnlyFirst(term) | Difference::OnlySecond(term)) = &mut difference {
            *term = readable_difference(term.clone(), pair.automata());
            notes.extend(sides.iter().filter_map(|&side| pair.note_of_own_letters(side)));
            if notation == Notation::Text {
                let text = notation.display(term).to_string();
                if text.is_empty() || text.trim() != text || text.contains(char::is_control) {
                    notes.push(note(format!("in quotes, the word is {text:?}")));
                }
            }
        }
        Ok(Comparison { difference, notation, notes })
    }

    /// Whether the two languages are equal. No counterexample is built, so its size is no limit.
    pub fn is_equivalent(&self, other: &Self) -> Result<bool, Error> {
        if let Some(answer) = self.decide_unexpanded(other, Question::Equivalence)? {
            return Ok(answer);
        }
        let pair = align(self, other)?;
        let [a, b] = pair.automata();
        Ok(a.is_equivalent(b, &pair.limits)?)
    }

    /// Whether `other` includes this language. No counterexample is built.
    pub fn is_included_in(&self, other: &Self) -> Result<bool, Error> {
        if let Some(answer) = self.decide_unexpanded(other, Question::Inclusion)? {
            return Ok(answer);
        }
        let pair = align(self, other)?;
        let [a, b] = pair.automata();
        Ok(a.is_included_in(b, &pair.limits)?)
    }

    /// The trees that are in either language.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |pair| {
            let [a, b] = pair.automata();
            Ok(a.union_within(b, &pair.limits)?)
        })
    }

    /// The trees that are in both languages.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |pair| {
            let [a, b] = pair.automata();
            Ok(a.intersection(b, &pair.limits)?)
        })
    }

    /// The trees of this language that are not in `other`.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |pair| {
            in_reading_order(pair.kind, pair.automata(), |[a, b]| a.difference(b, &pair.limits))
        })
    }

    fn combine(
        &self,
        other: &Self,
        operation: impl Fn(&Aligned<'_>) -> Result<Automaton, Error>,
    ) -> Result<Self, Error> {
        let pair = align(self, other)?;
        let result = operation(&pair)?;
        let warning = pair.warning_of_narrowing(|wide| {
            let wide_result = operation(wide)?;
            let [a, b] = tree_words::classes::aligned([&result, &wide_result], &wide.limits)?;
            Ok(a.is_equivalent(&b, &wide.limits)?)
        });
        Ok(pair.result(result).with_warnings(warning))
    }

    /// The other trees over this language's own symbols. [`with_symbols`](Self::with_symbols)
    /// adds more. For words, a note among the result's [`warnings`](Self::warnings) names the letters.
    pub fn complement(&self) -> Result<Self, Error> {
        if let Some(others) = self.complement_of_constants()? {
            return Ok(others);
        }
        let others = self.directed(|automaton| automaton.complement(&self.limits))?;
        Ok(others.with_warnings(self.note_of_complement()?))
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
        let [a, b] = pair.automata();
        let widened = a.with_symbols(symbols(b));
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
    pub(super) fn regular_expression_as_written(&self) -> Result<Option<System>, Error> {
        let format = self.format().filter(|_| self.is_regular_expression());
        let (Some(format), Some(options)) = (format, &self.expression_options) else {
            return Ok(None);
        };
        let syntax = format.of_words().expect("a regular expression is a format of words");
        let options = options.as_ref().clone().limits(self.limits);
        let written =
            tree_words::tree_expression_with_classes(self.source.text(), syntax, &options);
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
        // Mirroring ends each word in `nil`, so another leaf is put back.
        Some(leaf) if leaf.name() != tree_words::END => {
            let name = |symbol: &Symbol| symbol.is_constant().then(|| vec![leaf.name().to_owned()]);
            Ok(tree_words::classes::substituted(&result, name, &unlimited())?.into_owned())
        }
        _ => Ok(result),
    }
}
