//! The roots of an e-graph, or the final states of an automaton, as separate languages.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use tree_automata::reading::{Annotations, Root};
use tree_automata::{Automaton, StateId};
use tree_core::internal::Excerpt;
use tree_core::internal::lint::doubtful;
use tree_core::{Diagnostic, Setting};

use super::{Answer, Comparison, Language, note};
use crate::{Error, Tree};

/// The name of the one root of a language that lists none, such as an expression.
const ONLY_ROOT: &str = "start";

/// A root's name, and its state unless it is no class.
type NamedRoot = (String, Option<StateId>);

impl Language {
    /// The distinct roots in the order of the text, each with its name and its own language, which
    /// keeps the weights. The language is their union.
    ///
    /// The roots of an automaton are its final states. An expression, a system of equations, a
    /// language of words and the result of an operation have the one root `start`.
    ///
    /// ```
    /// let both: kleene::Language = "Final States q p  Transitions a -> p  f(p) -> q".parse()?;
    /// let (name, first) = both.roots()?.next().expect("there are two");
    /// assert_eq!((&*name, first.witness()?.unwrap().to_string()), ("q", "f(a)".into()));
    /// # Ok::<(), kleene::Error>(())
    /// ```
    pub fn roots(&self) -> Result<impl Iterator<Item = (String, Self)> + Send + use<>, Error> {
        let language = self.clone();
        let roots = distinct(self.listed_roots()?).into_iter();
        Ok(roots.map(move |root| (root.0.clone(), language.at_root(Some(&root)))))
    }

    /// A smallest tree of each [root](Self::roots) that has one, all found in one pass.
    pub fn witness_of_each_root(&self) -> Result<Vec<(String, Tree)>, Error> {
        if self.annotations.roots.is_empty() {
            return Ok(Vec::from_iter(self.witness()?.map(|tree| (ONLY_ROOT.to_owned(), tree))));
        }
        let (names, states) = self.root_states()?;
        let trees = names.into_iter().zip(self.automaton()?.shared_witnesses(&states));
        Ok(trees.filter_map(|(name, tree)| Some((name, self.tree(tree?)))).collect())
    }

    /// Compares each [root](Self::roots) with its counterpart in `other`, by
    /// [`equivalence`](Self::equivalence) or [`inclusion`](Self::inclusion). It gives the first
    /// comparison that does not hold, with a note that names its roots, or else the last.
    ///
    /// Roots are paired in the order of the texts, or by name if both take the same `let` names as
    /// their roots. A root with no counterpart is compared with the empty language.
    ///
    /// # Errors
    ///
    /// If either is an e-graph with no root.
    pub fn compare_each_root(
        &self,
        other: &Self,
        compare: impl Fn(&Self, &Self) -> Result<Comparison, Error>,
    ) -> Result<Answer<Comparison>, Error> {
        self.require_root()?;
        other.require_root()?;
        let (firsts, seconds) = paired(self, other)?;
        let mut notes = Vec::new();
        if firsts.len() != seconds.len() {
            let (a, b) = (firsts.len(), seconds.len());
            notes.push(doubtful(format!(
                "the numbers of distinct roots differ, {a} in A and {b} in B; a root with no \
                 counterpart is compared with the empty language"
            )));
        }
        let mut at = 0;
        loop {
            let (a, b) = (firsts.get(at), seconds.get(at));
            let comparison = compare(&self.at_root(a), &other.at_root(b))?;
            at += 1;
            if !comparison.holds() {
                let roots = [(a, "A"), (b, "B")].into_iter().filter_map(|(root, input)| {
                    Some(format!("the root {} of {input}", Excerpt(&root?.0)))
                });
                notes.push(note(format!("this is for {}", Vec::from_iter(roots).join(" and "))));
            }
            if !comparison.holds() || at >= firsts.len().max(seconds.len()) {
                return Ok(Answer::new(comparison, notes));
            }
        }
    }

    /// Fails for an e-graph with no root. It has no trees, so any two would be equal.
    pub(super) fn require_root(&self) -> Result<(), Error> {
        if !self.annotations.lacks_root {
            return Ok(());
        }
        let error = Diagnostic::new("this e-graph has no root, so there is nothing to compare");
        self.blame(Err(error.with_hint("choose a class with {}", [Setting::State])))
    }

    /// The names and the states of the distinct roots that are states.
    pub(super) fn root_states(&self) -> Result<(Vec<String>, Vec<StateId>), Error> {
        let roots = distinct(self.listed_roots()?).into_iter();
        Ok(roots.filter_map(|(name, state)| Some((name, state?))).unzip())
    }

    /// The roots as the text lists them, with any repeats.
    fn listed_roots(&self) -> Result<Vec<NamedRoot>, Error> {
        let automaton = self.automaton()?;
        if self.annotations.roots.is_empty() && !self.annotations.lacks_root {
            return Ok(vec![(ONLY_ROOT.to_owned(), None)]);
        }
        let named = |root: &Root| {
            let own = root.state.map_or("", |state| automaton.state_name(state));
            (root.name.as_deref().unwrap_or(own).to_owned(), root.state)
        };
        Ok(self.annotations.roots.iter().map(named).collect())
    }

    /// The language of one of the [`listed_roots`](Self::listed_roots). With no root it is empty.
    fn at_root(&self, root: Option<&NamedRoot>) -> Self {
        let (name, state) = match root {
            Some(_) if self.annotations.roots.is_empty() => return self.clone(),
            Some((name, Some(state))) => (name, *state),
            _ => return self.derived(Automaton::default()),
        };
        let automaton = self.content.automaton().expect("a language with roots is an automaton");
        let mut annotations = Annotations::clone(&self.annotations);
        annotations.roots = vec![Root { state: Some(state), name: Some(name.clone()) }];
        if let Some(as_written) = &mut annotations.as_written {
            as_written.rules = as_written.rules.down_language(state);
        }
        let source = Arc::clone(&self.source);
        Self {
            annotations: annotations.into(),
            source,
            ..self.derived(automaton.down_language(state))
        }
    }
}

fn distinct(mut roots: Vec<NamedRoot>) -> Vec<NamedRoot> {
    let mut seen = HashSet::new();
    roots.retain(|(name, state)| seen.insert(state.ok_or_else(|| name.clone())));
    roots
}

/// The roots of two languages, with counterparts at the same position.
fn paired(a: &Language, b: &Language) -> Result<(Vec<NamedRoot>, Vec<NamedRoot>), Error> {
    let (firsts, seconds) = (a.listed_roots()?, b.listed_roots()?);
    let are_let_names =
        |language: &Language| language.annotations.roots.iter().all(|root| root.name.is_some());
    if firsts.len() == seconds.len() && are_let_names(a) && are_let_names(b) {
        let by_name: HashMap<_, _> = seconds.iter().map(|root| (&root.0, root)).collect();
        let matched = firsts.iter().map(|(name, _)| Some((*by_name.get(name)?).clone()));
        if let Some(seconds) = matched.collect::<Option<Vec<_>>>() {
            return Ok((firsts, seconds));
        }
    }
    let [own, other] = [&firsts, &seconds].map(|roots| distinct(roots.clone()));
    // Where one graph has merged two roots, it lists that class for both.
    if own.len() != other.len() && firsts.len() == seconds.len() {
        return Ok((firsts, seconds));
    }
    Ok((own, other))
}
