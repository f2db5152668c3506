//! Finishes an automaton that was read, and runs the shared checks on it.

use std::cell::LazyCell;
use std::sync::Arc;

use tree_core::internal::lint::{Outline, Place, note, unknown_name};
use tree_core::internal::{Excerpt, IdVec, Lists};
use tree_core::{Diagnostic, DiagnosticKind, Parsed, ReadError};

use super::annotations::{Annotated, Annotations, Copies, EpsilonAutomaton, Root};
use super::builder::CheckedBuilder;
use crate::automaton::RuleId;
use crate::ops::epsilon::{Expansion, Unexpanded};
use crate::{Automaton, ReadOptions, StateId};

impl CheckedBuilder {
    /// The automaton with all its warnings. `again` reads the text once more and keeps the places;
    /// `is_unedited` decides whether the text is still exactly what kleene wrote.
    pub fn finish(
        mut self,
        options: &ReadOptions,
        again: impl FnOnce() -> Option<Self>,
        is_unedited: impl FnOnce(&Automaton) -> bool,
    ) -> Result<Parsed<Annotated>, ReadError> {
        let copies = self.copies(options);
        let own_rules = (self.notes_repeats && copies == Copies::All)
            .then(|| self.automaton().rules_by_target());
        let own = (!self.epsilons.is_empty()).then(|| self.automaton().clone().without_repeats());
        let deferred = (copies == Copies::Deferred).then(|| std::mem::take(&mut self.epsilons));
        let automaton = self.build(&options.limits)?;
        self.epsilons.extend(deferred.into_iter().flatten());
        self.warnings.extend(own_rules.and_then(|own| self.repeat(&automaton, &own)));
        let chosen = options.state.as_ref().map(|name| {
            let names = automaton.states().map(|state| automaton.state_name(state));
            let names = self.state_names.iter().map(|(_, name)| name.as_str()).chain(names);
            self.named_state(&automaton, name)
                .ok_or_else(|| unknown_name(self.vocabulary.node, name, names))
        });
        let chosen = chosen.transpose()?;
        let roots = chosen.map_or_else(|| automaton.final_states().collect(), |root| vec![root]);
        let mut warnings =
            Vec::from_iter(self.no_final_warning.take().filter(|_| roots.is_empty()));
        warnings.append(&mut self.warnings);
        // If the reader knows why the language is empty, the checks would only find the consequences.
        if warnings.iter().all(|warning| warning.kind != DiagnosticKind::Empty) || roots.is_empty()
        {
            warnings.splice(0..0, self.findings(&automaton, &roots, chosen, again));
        }
        warnings.sort_by_key(|w| (w.kind != DiagnosticKind::Empty, w.kind == DiagnosticKind::Note));
        if !warnings.is_empty() && is_unedited(&automaton) {
            // Having no final state is how the empty language is written.
            warnings.retain(|warning| warning.kind == DiagnosticKind::Empty && !roots.is_empty());
            for reason in &mut warnings {
                reason.kind = DiagnosticKind::Note;
            }
        }
        let finals: IdVec<StateId, bool> = match chosen {
            Some(root) => automaton.states().map(|state| state == root).collect(),
            None => automaton.finals,
        };
        let as_written = own.map(|own| EpsilonAutomaton {
            rules: Automaton { finals: finals.clone(), ..own },
            epsilons: self.epsilons,
        });
        let automaton = Automaton { finals, ..automaton };
        if chosen.is_some() {
            self.roots = vec![Root { state: chosen, name: options.state.clone() }];
        }
        let annotations = Annotations {
            as_written,
            named_states: self.first_unnamed.map(StateId::index),
            copies,
            weights: self.weights.map(Arc::new),
            roots: self.roots,
            lacks_root: self.lacks_root,
            state_names: self.state_names,
        };
        Ok(Parsed::new(Annotated { automaton, annotations }, warnings))
    }

    /// The copies that the automaton will get for its epsilon rules.
    fn copies(&self, options: &ReadOptions) -> Copies {
        let may_defer = options.defers_copies
            && options.without_symbols.is_empty()
            && !self.vocabulary.is_words;
        match (Unexpanded { rules: self.automaton(), epsilons: &self.epsilons }).expansion() {
            Expansion::Pruned(_) => Copies::Pruned,
            Expansion::Large if may_defer => Copies::Deferred,
            Expansion::Large | Expansion::Plain => Copies::All,
        }
    }

    /// The note on a state that gets one rule twice: among its `own`, or through chain rules.
    fn repeat(&self, automaton: &Automaton, own: &Lists<StateId, RuleId>) -> Option<Diagnostic> {
        let kept = automaton.rules_by_target();
        let mut derived: IdVec<StateId, _> = own.iter().map(|(_, rules)| rules.len()).collect();
        self.epsilons.iter().for_each(|&(source, target)| derived[target] += kept[source].len());
        let state = automaton.states().find(|&state| derived[state] > kept[state].len())?;
        let name = Excerpt(automaton.state_name(state));
        Some(note(format!("{name} derives one production in two ways, which count as one")))
    }

    /// The warnings of the shared checks. For a text with no mistake this is one productivity
    /// search.
    fn findings(
        &self,
        automaton: &Automaton,
        roots: &[StateId],
        chosen: Option<StateId>,
        again: impl FnOnce() -> Option<Self>,
    ) -> Vec<Diagnostic> {
        let productive = if self.epsilons.is_empty() {
            automaton.productive()
        } else {
            let written =
                EpsilonAutomaton { rules: automaton.clone(), epsilons: self.epsilons.clone() };
            written.with_epsilon_symbol().0.productive()
        };
        let has_tree = roots.iter().any(|&root| productive[root]);
        // A lone `q -> q` is how a grammar writes the empty language.
        let says_empty = matches!(*roots, [root] if self.exempt.contains(&root) && self.epsilons.contains(&(root, root)));
        if self.is_generated && has_tree {
            return Vec::new();
        }
        // The checks take an exempt state to have a tree, unless that would hide why there is none.
        let exempt = if has_tree || says_empty { &self.exempt[..] } else { &[] };
        let exempt = exempt.iter().map(|&state| (state, &[][..]));
        let is_named = |state: StateId| self.first_unnamed.is_none_or(|first| state < first);
        // If the user chose a state, the parts that it does not use are not mistakes.
        let is_undeclared =
            |&state: &StateId| chosen.is_none() && is_named(state) && !self.is_declared(state);
        let reread =
            LazyCell::new(|| again().and_then(|builder| builder.places).unwrap_or_default());
        let epsilons =
            self.epsilons.iter().map(|(source, target)| (*target, std::slice::from_ref(source)));
        let outline = Outline {
            vocabulary: self.vocabulary,
            len: automaton.state_count(),
            rules: automaton
                .rules()
                .map(|rule| (rule.target, rule.children))
                .chain(epsilons)
                .chain(exempt),
            roots,
            all_have_trees: !productive.contains(&false),
            undeclared: &automaton.states().filter(is_undeclared).collect::<Vec<_>>(),
            name: &|state| is_named(state).then(|| automaton.state_name(state)),
            is_defined: &|name| automaton.state(name).is_some_and(is_named),
            alphabet: &automaton.alphabet,
            bare: &self.bare,
            alternatives: &|| {
                let leaves = automaton.rules().filter(|rule| rule.children.is_empty());
                let named = leaves.filter(|rule| is_named(rule.target));
                named.map(|rule| (rule.symbol, rule.target.index())).collect()
            },
            place: &|place| {
                let (Place::Use(state) | Place::Rule(state)) = place;
                let [used, defined] =
                    *self.places.as_ref().unwrap_or_else(|| &reread).get(state)?;
                if matches!(place, Place::Use(_)) { used.or(defined) } else { defined.or(used) }
            },
        };
        let mut warnings = outline.warnings();
        warnings.retain(|w| !self.is_generated || w.kind == DiagnosticKind::Empty);
        warnings
    }
}
