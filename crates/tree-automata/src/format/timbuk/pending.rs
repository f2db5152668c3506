//! One automaton of a Timbuk file, while it is being read.

use tree_core::internal::lint::{doubtful, empty, few};
use tree_core::internal::{Excerpt, IdVec, Name};
use tree_core::{Diagnostic, Limit, LimitError, Limits, Rank, Span, SymbolId};

use crate::format::reading::declarations::Declarations;
use crate::format::reading::{CheckedBuilder, Places, Role, STATES};
use crate::{Automaton, StateId};

pub(super) struct PendingAutomaton<'a> {
    pub(super) builder: CheckedBuilder,
    /// Where `Final States` is written.
    pub(super) finals: Option<Span>,
    /// Where `Transitions` is written.
    pub(super) transitions: Option<Span>,
    /// The rules `p -> q` whose `p` is no declared constant, each with the number of other rules
    /// before it. Whether `p` is a state is known only at the end.
    undecided: Vec<(Name<'a>, StateId, usize)>,
    /// Where each symbol that a rule added to the alphabet is first used.
    first_uses: Vec<(SymbolId, Span)>,
}

impl<'a> PendingAutomaton<'a> {
    pub(super) fn new(places: Places) -> Self {
        let builder = CheckedBuilder::new(STATES, places);
        Self {
            builder,
            finals: None,
            transitions: None,
            undecided: Vec::new(),
            first_uses: Vec::new(),
        }
    }

    /// The symbol that a rule uses at `place`.
    pub(super) fn symbol(&mut self, name: &str, rank: usize, place: Span) -> SymbolId {
        let known = self.builder.automaton().alphabet.len();
        let symbol = self.builder.inner.symbol(name, Rank(rank));
        if symbol.index() == known {
            self.first_uses.push((symbol, place));
        }
        symbol
    }

    pub(super) fn rule(&mut self, name: &Name<'_>, children: &[StateId], target: StateId) {
        let symbol = self.symbol(&name.text, children.len(), name.span);
        self.builder.rule(symbol, children, target);
    }

    /// Adds `name -> target`, which is a leaf rule or an epsilon rule.
    pub(super) fn bare_rule(
        &mut self,
        name: Name<'a>,
        target: StateId,
        declared: &Declarations<'_>,
    ) {
        if declared.alphabet.find(&name.text, Rank(0)).is_some() {
            self.rule(&name, &[], target);
        } else {
            self.undecided.push((name, target, self.builder.automaton().heads.len()));
        }
    }

    /// Fails early if there are already too many rules to hold.
    #[inline]
    pub(super) fn check(&self, limits: &Limits) -> Result<(), LimitError> {
        limits.check(Limit::States, self.builder.automaton().state_count())?;
        limits.check(Limit::Rules, self.builder.automaton().heads.len() + self.undecided.len())
    }

    /// Resolves what was left open while reading. `is_from_libvata` says that the file looks as if
    /// libvata wrote it, and libvata has no epsilon rules.
    pub(super) fn finish(
        mut self,
        place: Span,
        declared: &Declarations<'_>,
        is_from_libvata: bool,
    ) -> Result<CheckedBuilder, Diagnostic> {
        let finals = self.finals.ok_or_else(|| {
            Diagnostic::new("the automaton has no `Final States` section")
                .at(self.transitions.unwrap_or(place), "")
                .with_help("add a line such as `Final States q` before `Transitions`")
        })?;
        if self.transitions.is_none() {
            let reason = empty("there is no `Transitions` section").at(place, "");
            self.builder.warnings.push(reason.with_help("was the file cut short?"));
        } else {
            self.builder.no_final_warning =
                Some(empty("no state is final").at(finals, "this list is empty"));
        }
        let mut undefined = self.builder.undefined_states();
        self.undecided.iter().for_each(|&(_, target, _)| undefined[target] = false);
        let mut sources = if self.undecided.is_empty() {
            Vec::new()
        } else {
            self.resolve_bare_rules(&undefined)
        };
        let mut constants = self.builder.constants_as_children(&undefined);
        if self.builder.automaton().heads.is_empty()
            && let Some(&(_, _, span)) = sources.iter().find(|(source, target, _)| source != target)
        {
            let reason = empty("every rule starts at a state, as top-down rules do").at(span, "");
            self.builder.warnings.push(reason.with_help("turn each rule round, as in `a -> q`"));
            sources.clear();
        }
        let (builder, uses) = (&mut self.builder, &self.first_uses);
        let is_declared = |state| {
            !declared.alphabet.is_empty() || (!is_from_libvata && builder.is_declared(state))
        };
        let doubts = sources
            .into_iter()
            .filter(|&(source, target, _)| source == target || !is_declared(source));
        let mut warnings = few(doubts, |(source, _, span)| {
            let name = Excerpt(builder.automaton().state_name(source));
            doubtful(format!(
                "{name} is a state, so this is read as an epsilon rule; to libvata it is a constant"
            ))
            .at(span, "")
            .with_help(
                "if it is a constant, declare it in `Ops` or add `()`\n\
                            if it is a state, list all the constants in `Ops`",
            )
        });
        constants.sort_unstable();
        let children =
            uses.iter().filter(|(c, _)| is_from_libvata && constants.binary_search(c).is_ok());
        warnings.extend(few(children, |&(constant, span)| {
            let name = Excerpt(builder.automaton().alphabet[constant].name());
            doubtful(format!(
                "the child {name} is read as this constant; to libvata it is a state with no rule"
            ))
            .at(span, "")
            .with_help("declare it in `Ops` or in `States`")
        }));
        warnings.extend(declared.clashes(&builder.automaton().alphabet, uses));
        warnings.extend(declared.typos(builder, uses));
        builder.warnings.append(&mut warnings);
        Ok(self.builder)
    }

    /// Makes each undecided rule an epsilon rule or a leaf rule, keeping the written order of the
    /// rules. Returns the epsilon rules with their places.
    fn resolve_bare_rules(
        &mut self,
        undefined: &IdVec<StateId, bool>,
    ) -> Vec<(StateId, StateId, Span)> {
        let automaton = &mut self.builder.inner.automaton;
        let (heads, children) =
            (std::mem::take(&mut automaton.heads), std::mem::take(&mut automaton.children));
        let (mut rules, mut epsilons) = (heads.iter_enumerated().peekable(), Vec::new());
        let mut copy_before = |automaton: &mut Automaton, end: usize| {
            while let Some((id, &(symbol, target))) = rules.next_if(|(id, _)| id.index() < end) {
                automaton.add_rule(symbol, children[id].iter().copied(), target);
            }
        };
        for (name, target, before) in std::mem::take(&mut self.undecided) {
            copy_before(&mut self.builder.inner.automaton, before);
            if let Some(source) =
                self.builder.automaton().state(&name.text).filter(|&q| !undefined[q])
            {
                self.builder.mention(source, Role::Child, name.span);
                self.builder.epsilons.push((source, target));
                epsilons.push((source, target, name.span));
            } else {
                let known = self.builder.automaton().alphabet.len();
                let constant = self.builder.symbol(&name, 0, !name.is_quoted);
                if constant.index() == known {
                    self.first_uses.push((constant, name.span));
                }
                self.builder.rule(constant, &[], target);
            }
        }
        copy_before(&mut self.builder.inner.automaton, usize::MAX);
        epsilons
    }
}
