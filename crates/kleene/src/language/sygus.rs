//! What SyGuS adds to plain trees: a leaf for any literal, several spellings of one symbol, and
//! answers that are definitions.

use std::sync::Arc;

use tree_automata::internal::constants::{self, Spellings};
use tree_automata::internal::definitions;
use tree_automata::{Automaton, ReadOptions, SharedTerm};
use tree_core::{Limits, Symbol};
use tree_words::classes::renamed;

use super::Language;
use crate::tree::Nodes;
use crate::{Error, Notation, Source, Tree};

/// The automata of two languages with `(Constant T)` split into the literals that they name and the
/// rest, unless they need no change.
pub(super) fn split_constants(
    languages: [&Language; 2],
    automata: [&Automaton; 2],
    limits: &Limits,
) -> Result<Option<[Automaton; 2]>, Error> {
    let are_sygus = languages.iter().all(|language| language.spellings() == Spellings::Equal);
    let spellings = if are_sygus { Spellings::Equal } else { Spellings::Distinct };
    Ok(constants::aligned(automata, spellings, limits)?)
}

impl Language {
    fn spellings(&self) -> Spellings {
        if self.origin.problems.is_empty() { Spellings::Distinct } else { Spellings::Equal }
    }

    /// The complement, if a `(Constant T)` has to be split for it.
    pub(super) fn complement_of_constants(&self) -> Result<Option<Self>, Error> {
        let automaton = self.automaton()?;
        let split = constants::aligned([automaton; 2], Spellings::Distinct, &self.limits)?;
        let Some([split, _]) = split else { return Ok(None) };
        Ok(Some(self.derived(constants::joined(split.complement(&self.limits)?, &self.limits))))
    }

    /// An automaton that names the literals of `tree`, and the tree in its spellings, unless the
    /// language's own automaton will do.
    pub(super) fn with_literals_of(
        &self,
        tree: &Tree,
    ) -> Result<Option<(Automaton, SharedTerm)>, Error> {
        let spellings = self.spellings();
        if spellings == Spellings::Distinct && !constants::has_templates(self.alphabet()?) {
            return Ok(None);
        }
        let automaton = self.automaton()?;
        let align = |tree| constants::aligned_with_tree(automaton, tree, spellings, &self.limits);
        Ok(match &tree.nodes {
            Nodes::Shared(tree) => align(tree)?,
            Nodes::Flat(term) => align(&SharedTerm::from(term))?,
        })
    }

    /// Whether a tree's `symbol` that the alphabet lacks is a literal or another spelling.
    pub(super) fn knows_by_another_name(&self, symbol: &Symbol) -> bool {
        self.alphabet().is_ok_and(|own| constants::covers(own, symbol, self.spellings()))
    }

    /// The terms that a solver's answer in `source` defines the language's function by. There are none
    /// if the text is no such answer.
    pub(super) fn parse_definitions(&self, source: &Arc<Source>) -> Result<Vec<Tree>, Error> {
        let Some((problem, function)) = self.origin.problems.first() else { return Ok(Vec::new()) };
        let mut options = ReadOptions::default().limits(self.limits);
        options.automaton.clone_from(function);
        let (text, alphabet) = (source.text(), self.alphabet()?);
        let found = definitions(text, problem.text(), &options);
        let mut trees = Vec::new();
        for definition in found.map_err(|error| Error::from(error).about(source))? {
            // Blanks in place of what comes before keep the places of errors right.
            let term = " ".repeat(definition.term.start) + &text[definition.term];
            let tree = Notation::Sexpr.parse_shared(&term, alphabet);
            let tree = tree.map_err(|error| Error::from(error).about(source))?;
            trees.push(self.tree(renamed(&tree, |symbol| {
                let mut parameters = definition.parameters.iter().filter(|_| symbol.is_constant());
                parameters.find(|(given, _)| given == symbol.name()).map(|(_, own)| own.into())
            })));
        }
        Ok(trees)
    }
}
