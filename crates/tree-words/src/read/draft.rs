//! The automaton that a reader builds, in the terms of words.

use tree_automata::{Automaton, Builder, ReadOptions, StateId};
use tree_core::internal::primed;
use tree_core::{
    Diagnostic, DiagnosticKind, Limit, LimitError, Parsed, Rank, ReadError, Setting, Span,
};

use crate::END;

/// The transition `p -a-> q` is the rule `a(q) -> p`, so initial and final states change places.
pub(super) struct Draft<'a> {
    pub(super) options: &'a ReadOptions,
    builder: Builder,
    names: hashbrown::HashSet<String>,
    transitions: usize,
    has_final: bool,
    /// Each warning with the kind that it was given under, and how many more of that kind followed.
    warnings: Vec<(&'static str, Diagnostic, usize)>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        let mut draft = Self {
            options,
            builder: Builder::new(),
            names: Default::default(),
            transitions: 0,
            has_final: false,
            warnings: Vec::new(),
        };
        options.letters.iter().flatten().for_each(|letter| draft.letter(letter));
        draft
    }

    pub(super) fn name(&mut self, name: &str) {
        self.builder.name(name);
    }

    /// The state with this name, which is added if it is new.
    pub(super) fn state(&mut self, name: &str) -> Result<StateId, LimitError> {
        let state = self.builder.state(name);
        if state.index() == self.names.len() {
            self.names.insert(name.to_owned());
            self.options.limits.check(Limit::States, self.names.len())?;
        }
        Ok(state)
    }

    pub(super) fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        StateId::range(self.names.len())
    }

    pub(super) fn has_state(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// A new state under the name `wanted` if that is free, and otherwise under its number.
    pub(super) fn new_state(&mut self, wanted: &str) -> Result<StateId, LimitError> {
        if !wanted.is_empty() && !self.has_state(wanted) {
            return self.state(wanted);
        }
        self.state(&primed(&format!("q{}", self.names.len()), |name| self.has_state(name)))
    }

    /// Puts a letter in the alphabet, even if no transition has it.
    pub(super) fn letter(&mut self, letter: &str) {
        self.builder.symbol(letter, Rank(1));
    }

    pub(super) fn make_initial(&mut self, state: StateId) {
        self.builder.final_state(state);
    }

    pub(super) fn make_final(&mut self, state: StateId) {
        self.has_final = true;
        self.builder.rule(END, &[], state);
    }

    /// Adds a transition on a letter, or on the empty word.
    pub(super) fn transition(
        &mut self,
        from: StateId,
        letter: Option<&str>,
        to: StateId,
    ) -> Result<(), LimitError> {
        match letter {
            Some(letter) => self.builder.rule(letter, &[to], from),
            None => self.builder.epsilon(to, from),
        };
        self.transitions += 1;
        self.options.limits.check(Limit::Rules, self.transitions)
    }

    /// Keeps the first warning of each `kind`, and counts the others.
    pub(super) fn warn(&mut self, kind: &'static str, warning: impl FnOnce() -> Diagnostic) {
        match self.warnings.iter_mut().find(|(other, ..)| *other == kind) {
            Some((.., more)) => *more += 1,
            None => {
                let mut warning = warning();
                if warning.kind != DiagnosticKind::Note {
                    warning.kind = DiagnosticKind::Doubtful;
                }
                self.warnings.push((kind, warning, 0));
            }
        }
    }

    /// The automaton of an expression.
    pub(super) fn finish(mut self) -> Result<Parsed<Automaton>, ReadError> {
        self.builder.symbol(END, Rank(0));
        let counted = self.warnings.into_iter().map(|(_, mut warning, more)| {
            if more > 0 {
                warning.message += &format!(" (and {more} more like it)");
            }
            warning
        });
        Ok(Parsed::new(self.builder.finish(&self.options.limits)?, counted.collect()))
    }

    /// The automaton of a file, with a warning if no state is final. The file starts at `place`,
    /// and `finals` says how its format marks a final state.
    pub(super) fn finish_file(
        self,
        place: Span,
        finals: &str,
    ) -> Result<Parsed<Automaton>, ReadError> {
        let has_final = self.has_final;
        let mut parsed = self.finish()?;
        if !has_final {
            let warning = Diagnostic::new("there is no final state, so the language is empty");
            parsed
                .warnings
                .push(warning.with_kind(DiagnosticKind::Empty).at(place, "").with_help(finals));
        } else if parsed.value.is_empty() {
            let warning = Diagnostic::new(
                "the language is empty: no final state can be reached from an initial one",
            );
            parsed.warnings.insert(0, warning.with_kind(DiagnosticKind::Empty));
        }
        Ok(parsed)
    }
}

/// The error for a machine that is not a finite automaton, such as `a Turing machine`.
pub(super) fn other_machine(machine: &str, place: Span, sign: &str) -> Diagnostic {
    Diagnostic::new(format!("this is {machine}, not a finite automaton that accepts words"))
        .with_kind(DiagnosticKind::Unsupported)
        .at(place, sign)
}

pub(super) fn note(message: String) -> Diagnostic {
    Diagnostic::new(message).with_kind(DiagnosticKind::Note)
}

/// Adds the advice to read each label as one letter.
pub(super) fn advise_whole_labels(diagnostic: Diagnostic) -> Diagnostic {
    diagnostic.with_hint("{} reads each label as one letter", [Setting::WholeLabels])
}
