//! Reads trees, and decides whether a language has them.

use std::sync::{Arc, PoisonError};

use tree_automata::{Matcher, SharedTerm};
use tree_core::{Alphabet, Diagnostic, Setting, Symbol};

use super::{Answer, Content, Kind, Language, note};
use crate::tree::Nodes;
use crate::{Error, Notation, Source, Tree};

impl Language {
    /// Reads a tree, or a word, in the language's [notation](Self::notation), flat or shared. For
    /// SyGuS it also reads a solver's answer, `(define-fun …)`.
    ///
    /// # Errors
    ///
    /// At the first place where the text is not a tree.
    pub fn parse_tree(&self, text: &str) -> Result<Tree, Error> {
        let source = Arc::new(Source::new("<tree>", text));
        let mut defined = self.parse_definitions(&source)?;
        if defined.len() > 1 {
            return Err(
                Error::from(Diagnostic::new("this defines the function twice")).about(&source)
            );
        }
        if let Some(tree) = defined.pop() {
            return Ok(tree);
        }
        let tree =
            self.parse(&source, |notation, alphabet| notation.parse_shared(text, alphabet))?;
        Ok(self.tree(tree))
    }

    /// Reads any number of trees, such as one a line. In a text of words, each line is one.
    ///
    /// # Errors
    ///
    /// At the first place where the text is not a tree.
    pub fn parse_trees(&self, source: &Arc<Source>) -> Result<Vec<Tree>, Error> {
        let (text, defined) = (source.text(), self.parse_definitions(source)?);
        if !defined.is_empty() {
            return Ok(defined);
        }
        let trees =
            self.parse(source, |notation, symbols| notation.parse_all_shared(text, symbols))?;
        Ok(trees.into_iter().map(|tree| self.tree(tree)).collect())
    }

    /// Runs `parse` in the language's notation. Its error names another notation that would do.
    fn parse<T>(
        &self,
        source: &Arc<Source>,
        parse: impl Fn(Notation, &Alphabet) -> Result<T, Diagnostic>,
    ) -> Result<T, Error> {
        let alphabet = self.alphabet()?;
        parse(self.notation(), alphabet).map_err(|error| {
            let error = Error::from(error).about(source);
            if parse(Notation::Term, alphabet).is_ok() {
                error.with_hint("{} reads this", [Setting::Notation("term")])
            } else if source.text().starts_with('(') && parse(Notation::Sexpr, alphabet).is_ok() {
                error.with_hint("{} reads this", [Setting::Notation("sexpr")])
            } else {
                error
            }
        })
    }

    /// Whether the language has this tree.
    pub fn accepts(&self, tree: &Tree) -> Result<bool, Error> {
        Ok(self.answers(std::slice::from_ref(tree))?[0])
    }

    fn answers(&self, trees: &[Tree]) -> Result<Vec<bool>, Error> {
        let mut answers = match self.unexpanded()?.filter(|_| !self.has_classes()) {
            Some(written) => {
                let shared = |tree: &Tree| match &tree.nodes {
                    Nodes::Flat(term) => SharedTerm::from(term),
                    Nodes::Shared(tree) => tree.clone(),
                };
                written.accepts_each(&Vec::from_iter(trees.iter().map(shared)), &self.limits)?
            }
            None => self.with_matcher(|matcher| {
                let accepts = |tree: &Tree| match &tree.nodes {
                    Nodes::Flat(term) => matcher.accepts(&self.in_own_symbols(term)),
                    Nodes::Shared(tree) => {
                        matcher.accepts_shared(&self.shared_in_own_symbols(tree))
                    }
                };
                trees.iter().map(accepts).collect()
            })?,
        };
        for (tree, is_accepted) in std::iter::zip(trees, &mut answers) {
            if !*is_accepted && let Some((wider, tree)) = self.with_literals_of(tree)? {
                *is_accepted = Matcher::new(&wider).accepts_shared(&tree);
            }
        }
        Ok(answers)
    }

    /// Whether the language has each of these trees. A note names a symbol that a rejected tree has
    /// and the language lacks, since that is often a typo.
    pub fn accepts_each(&self, trees: &[Tree]) -> Result<Answer<Vec<bool>>, Error> {
        let answers = self.answers(trees)?;
        let alphabet = self.alphabet()?;
        let is_unknown = |symbol: &&Symbol| {
            alphabet.find(symbol.name(), symbol.rank()).is_none()
                && self.own_name(symbol).is_none()
                && !self.knows_by_another_name(symbol)
        };
        let mut rejected = trees.iter().zip(&answers).filter(|(_, is_accepted)| !**is_accepted);
        let unknown = rejected.find_map(|(tree, _)| match &tree.nodes {
            Nodes::Flat(term) => term.preorder().iter().find(is_unknown),
            Nodes::Shared(tree) => tree.subtrees().map(|(symbol, _)| symbol).find(is_unknown),
        });
        let notes = unknown.map(|symbol| {
            let (name, rank) = (self.notation().display_symbol(symbol), symbol.rank());
            note(if self.kind == Kind::Words && rank.0 == 1 {
                format!("the language has no letter `{name}`")
            } else {
                format!("the language has no symbol `{name}` of rank {rank}")
            })
        });
        Ok(Answer::new(answers, notes))
    }

    /// The matcher is taken out while in use, so that no call waits for another.
    pub(super) fn with_matcher<T>(
        &self,
        ask: impl FnOnce(&mut Matcher<Content>) -> T,
    ) -> Result<T, Error> {
        self.automaton()?;
        let slot = || self.matcher.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = slot().take();
        let mut matcher = kept.unwrap_or_else(|| Matcher::new(self.content.clone()));
        let answer = ask(&mut matcher);
        *slot() = Some(matcher);
        Ok(answer)
    }
}
