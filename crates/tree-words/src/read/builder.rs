//! The readers' shared builder, in the terms of word automata.

use tree_automata::reading::{Annotated, CheckedBuilder, Places, Role, STATES, checksum};
use tree_automata::{Automaton, ReadOptions, StateId};
use tree_core::internal::lint::{Vocabulary, empty, unsupported};
use tree_core::internal::primed;
use tree_core::{Diagnostic, DiagnosticKind, LimitError, Parsed, Rank, ReadError, Setting, Span};

use crate::END;

const WORDS: Vocabulary = Vocabulary { is_words: true, ..STATES };

/// The transition `p -a-> q` is the rule `a(q) -> p`, so initial and final states change places.
pub(super) struct NfaBuilder<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) trees: CheckedBuilder,
    has_final: bool,
    /// The first warning on each topic, and how many more followed.
    warnings: Vec<(&'static str, Diagnostic, usize)>,
}

impl<'a> NfaBuilder<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        let trees = CheckedBuilder::new(WORDS, Places::Kept);
        let mut builder = Self { options, trees, has_final: false, warnings: Vec::new() };
        for letter in options.letters.iter().flatten() {
            builder.letter(letter);
        }
        builder
    }

    /// The state with this name, which is added if it is new. Warnings show its first `place`.
    pub(super) fn state(&mut self, name: &str, place: Span) -> Result<StateId, LimitError> {
        let state = self.trees.inner.state(name);
        self.trees.mention(state, Role::Child, place);
        self.trees.check(&self.options.limits)?;
        Ok(state)
    }

    pub(super) fn has_state(&self, name: &str) -> bool {
        self.trees.automaton().state(name).is_some()
    }

    /// A new state, named `wanted` if that is free, and otherwise by its number.
    pub(super) fn new_state(&mut self, wanted: &str, place: Span) -> Result<StateId, LimitError> {
        if !wanted.is_empty() && !self.has_state(wanted) {
            return self.state(wanted, place);
        }
        let numbered = format!("q{}", self.trees.automaton().states().len());
        self.state(&primed(&numbered, |name| self.has_state(name)), place)
    }

    /// A new state that the text does not name, such as one between two letters.
    pub(super) fn unnamed_state(&mut self) -> Result<StateId, LimitError> {
        self.new_state("", Span::default())
    }

    /// Puts a letter in the alphabet, even if no transition has it.
    pub(super) fn letter(&mut self, letter: &str) {
        self.trees.inner.symbol(letter, Rank(1));
    }

    /// The alphabet so far.
    pub(super) fn letters(&self) -> Vec<String> {
        crate::letters(self.trees.automaton().alphabet())
    }

    pub(super) fn make_initial(&mut self, state: StateId) {
        self.trees.inner.final_state(state);
    }

    pub(super) fn has_initial(&self) -> bool {
        self.trees.automaton().final_states().next().is_some()
    }

    pub(super) fn make_final(&mut self, state: StateId) {
        self.has_final = true;
        self.trees.inner.rule(END, &[], state);
    }

    /// Adds a transition on a letter, or on the empty word.
    pub(super) fn transition(
        &mut self,
        from: StateId,
        letter: Option<&str>,
        to: StateId,
    ) -> Result<(), LimitError> {
        if let Some(letter) = letter {
            self.trees.inner.rule(letter, &[to], from);
        } else {
            self.trees.epsilons.push((to, from));
        }
        self.trees.check(&self.options.limits)
    }

    /// Adds a path that spells `letters`. A state on it is named after the way there: `q0_ab`.
    pub(super) fn path(
        &mut self,
        from: StateId,
        letters: &[&str],
        to: StateId,
    ) -> Result<(), LimitError> {
        /// A longer name is no help, and those of a long path would take quadratic space.
        const LONGEST_NAME: usize = 24;
        let mut name = format!("{}_", self.trees.automaton().state_name(from));
        let mut state = from;
        for (at, letter) in letters.iter().enumerate() {
            name += letter;
            let is_plain =
                name.len() <= LONGEST_NAME && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            let next = if at + 1 == letters.len() {
                to
            } else {
                self.new_state(if is_plain { &name } else { "" }, Span::default())?
            };
            self.transition(state, Some(letter), next)?;
            state = next;
        }
        Ok(())
    }

    /// Keeps the first warning on each `topic`, and counts the others.
    pub(super) fn warn(&mut self, topic: &'static str, warning: impl FnOnce() -> Diagnostic) {
        if let Some((.., more)) = self.warnings.iter_mut().find(|(other, ..)| *other == topic) {
            *more += 1;
            return;
        }
        let mut warning = warning();
        if warning.kind == DiagnosticKind::Invalid {
            warning.kind = DiagnosticKind::Doubtful;
        }
        self.warnings.push((topic, warning, 0));
    }

    fn into_trees(mut self) -> CheckedBuilder {
        self.trees.inner.symbol(END, Rank(0));
        for (_, mut warning, more) in self.warnings {
            if more > 0 {
                warning.message += &format!(" (and {more} more of this kind)");
            }
            self.trees.warnings.push(warning);
        }
        self.trees
    }

    /// The automaton of an expression. Its states are not the user's, so they are not checked.
    pub(super) fn finish_expression(self) -> Result<Parsed<Automaton>, ReadError> {
        let (limits, mut trees) = (&self.options.limits, self.into_trees());
        Ok(Parsed::new(trees.build(limits)?, trees.warnings))
    }

    /// The automaton of the file `text`, checked for likely mistakes. `header` is where it starts,
    /// and `finals_help` says how the format marks a final state.
    pub(super) fn finish_file(
        self,
        text: &str,
        header: Span,
        finals_help: &str,
    ) -> Result<Parsed<Annotated>, ReadError> {
        let (options, has_final, mut trees) = (self.options, self.has_final, self.into_trees());
        if has_final {
            trees.no_final_warning = Some(empty("there is no initial state").at(header, ""));
        } else {
            trees
                .warnings
                .push(empty("there is no final state").at(header, "").with_help(finals_help));
        }
        trees.finish(options, || None, |_| checksum::matches(text))
    }
}

/// The error for a machine that is not a finite automaton, such as `a Turing machine`. `evidence`
/// says what shows that at `place`.
pub(super) fn other_machine(machine: &str, place: Span, evidence: &str) -> Diagnostic {
    unsupported(format!("this is {machine}, not a finite automaton that accepts words"))
        .at(place, evidence)
}

/// Each character of `text`.
pub(super) fn characters(text: &str) -> Vec<&str> {
    text.split_inclusive(|_| true).collect()
}

/// Adds the advice to read each label as one letter.
pub(super) fn advise_whole_labels(diagnostic: Diagnostic) -> Diagnostic {
    diagnostic.with_hint("{} reads each label as one letter", [Setting::WholeLabels])
}
