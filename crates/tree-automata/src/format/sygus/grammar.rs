//! From the grammar of a function to states and rules.

use hashbrown::{HashMap, HashSet};
use tree_core::internal::lint::{Vocabulary, doubtful, note, unsupported};
use tree_core::internal::{Excerpt, IdVec, Name, Work};
use tree_core::{Diagnostic, Limit, Limits, ReadError, Span, SymbolId};

use super::literals::{Basic, Template};
use super::problem::Problem;
use super::sexpr::{Sexpr, Siblings};
use crate::StateId;
use crate::format::reading::{CheckedBuilder, NONTERMINALS, Places, Role};

const VOCABULARY: Vocabulary =
    Vocabulary { as_symbol: "declare it, or put it between bars", ..NONTERMINALS };

/// The constants of SMT-LIB's theories that a nonterminal may be named after.
const BUILT_IN: [&str; 7] = ["true", "false", "RNE", "RNA", "RTP", "RTN", "RTZ"];

/// What an item of a right side is.
enum Term<'a> {
    Leaf(Sexpr<'a>),
    /// `(Constant T)`, with `T`.
    Template(Sexpr<'a>),
    /// `(Variable T)`, with `T`.
    Parameters(Sexpr<'a>),
    Apply(Sexpr<'a>, Siblings<'a>),
}

impl<'a> Term<'a> {
    fn new(term: Sexpr<'a>) -> Result<Self, Diagnostic> {
        let mut items = term.items();
        let Some(head) = items.next() else {
            return if term.is_list() {
                Err(term.unexpected("a term"))
            } else {
                Ok(Self::Leaf(term))
            };
        };
        let sort = || term.tuple("one sort in these brackets").map(|[_, sort]| sort);
        Ok(match term.head() {
            "_" | "as" => Self::Leaf(term),
            "Constant" => Self::Template(sort()?),
            "Variable" | "InputVariable" => Self::Parameters(sort()?),
            binder @ ("let" | "LocalVariable" | "forall" | "exists" | "lambda" | "match") => {
                return Err(unsupported(format!("`{binder}` in a grammar is not read"))
                    .at(head.span(), "")
                    .with_help(
                        "a tree automaton has no bound variables; use a `define-fun` in its place",
                    ));
            }
            _ if head.is_list() && !matches!(head.head(), "_" | "as") => {
                return Err(head.unexpected("an operator"));
            }
            _ if items.clone().next().is_none() => Self::Leaf(head),
            _ => Self::Apply(head, items),
        })
    }
}

pub(super) struct Grammar<'a> {
    pub(super) builder: CheckedBuilder,
    /// The sort of each state. A grammar does not give that of a nested term.
    pub(super) sorts: IdVec<StateId, Option<String>>,
    /// How each symbol is written.
    pub(super) spellings: IdVec<SymbolId, String>,
    pub(super) start: StateId,
    problem: &'a Problem<'a>,
    limits: &'a Limits,
    work: Work,
    nonterminals: usize,
    /// The parameters of each sort, and the state for them as a nested term, once there is one.
    parameters: HashMap<String, (Vec<Sexpr<'a>>, Option<StateId>)>,
    parameter_names: HashSet<String>,
    template: Option<Span>,
}

impl<'a> Grammar<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        limits: &'a Limits,
        places: Places,
    ) -> Result<Self, ReadError> {
        let mut grammar = Self {
            builder: CheckedBuilder::new(VOCABULARY, places),
            sorts: IdVec::new(),
            spellings: IdVec::new(),
            start: StateId::new(0),
            problem,
            limits,
            work: Work::new(limits),
            nonterminals: 0,
            parameters: HashMap::new(),
            parameter_names: HashSet::new(),
            template: None,
        };
        grammar.builder.inner.name(&problem.chosen.name.name().text);
        grammar.builder.warnings.extend(problem.note.clone());
        for parameter in problem.chosen.parameters.list("parameters")? {
            let [name, sort] = parameter.tuple("a parameter such as `(x Int)`")?;
            let sort = grammar.sort(sort)?;
            grammar.parameters.entry(sort).or_default().0.push(name);
            grammar.parameter_names.insert(name.name().text.into_owned());
        }
        let groups = problem.rules.list("nonterminals")?;
        let groups = groups.map(|group| group.tuple("a nonterminal such as `(N Int (0 (+ N N)))`"));
        let groups: Vec<[_; 3]> = groups.collect::<Result<_, _>>()?;
        grammar.declare(&groups)?;
        for [name, _, terms] in groups {
            let left = grammar.builder.state(&name.name(), Role::Target);
            terms.list("terms")?.try_for_each(|term| grammar.add(term, left))?;
        }
        grammar.sorts.resize(grammar.builder.automaton().state_count(), None);
        grammar.builder.warnings.extend(grammar.template.map(|span| {
            note("`(Constant …)` is listed and counted as one leaf, so those trees are templates")
                .at(span, "it matches any literal of this sort")
        }));
        grammar.builder.notes_repeats = true;
        Ok(grammar)
    }

    fn sort(&mut self, sort: Sexpr<'a>) -> Result<String, ReadError> {
        self.problem.sorts.resolve(sort, &mut self.work, self.limits)
    }

    fn give_sort(&mut self, state: StateId, sort: String) {
        self.sorts.resize(self.builder.automaton().state_count(), None);
        self.sorts[state] = Some(sort);
    }

    /// Adds the nonterminals. The start is the first in version 2, and `Start` in version 1.
    fn declare(&mut self, groups: &[[Sexpr<'a>; 3]]) -> Result<(), ReadError> {
        let declarations = self.problem.chosen.declarations;
        let mut pairs = Vec::new();
        for pair in
            declarations.map(|list| list.list("nonterminals")).transpose()?.into_iter().flatten()
        {
            pairs.push(pair.tuple("a nonterminal such as `(N Int)`")?);
        }
        pairs.extend(groups.iter().map(|&[name, sort, _]| [name, sort]));
        for &[name, sort] in &pairs {
            if name.is_list() {
                return Err(name.unexpected("the name of a nonterminal").into());
            }
            if self.builder.state(&name.name(), Role::Declared).index() == self.sorts.len() {
                let sort = self.sort(sort)?;
                self.sorts.push(Some(sort));
            }
            self.builder.check(self.limits)?;
        }
        self.nonterminals = self.sorts.len();
        let mut names = pairs.iter().map(|[name, _]| name.name());
        let first =
            names.clone().next().ok_or_else(|| self.problem.rules.unexpected("a nonterminal"))?;
        let start = names.find(|name| declarations.is_some() || name.text == "Start");
        if start.is_none() {
            let message =
                format!("there is no `Start`, so the start is the first, {}", Excerpt(&first.text));
            self.builder
                .warnings
                .push(doubtful(message).at(first.span, "").with_help("rename it `Start`"));
        }
        self.start = self.builder.state(&start.unwrap_or(first), Role::Final);
        Ok(())
    }

    /// Adds `term` as a right side of `left`.
    fn add(&mut self, mut term: Sexpr<'a>, left: StateId) -> Result<(), ReadError> {
        // Each open application: its operator, the arguments to come, and where its states start.
        let (mut open, mut states) = (Vec::<(Sexpr<'a>, Siblings<'a>, usize)>::new(), Vec::new());
        loop {
            let root = open.is_empty().then_some(left);
            match Term::new(term)? {
                Term::Apply(head, arguments) => open.push((head, arguments, states.len())),
                Term::Leaf(leaf) => states.push(self.leaf(leaf, root)),
                Term::Parameters(sort) => states.push(self.parameters(term, sort, root)?),
                Term::Template(sort) => {
                    self.template.get_or_insert(term.span());
                    // The name must show the sort, whatever `define-sort` calls it.
                    let (sort, mut name) = (self.sort(sort)?, term.name());
                    if let Some(basic) = Basic::named(&sort) {
                        name.text = Template::whole(basic).name().into();
                    }
                    let state = self.node(&name, term, &[], root);
                    // Version 2 allows `(Constant T)` only as a whole right side, so the writer
                    // must give it a nonterminal, which needs a sort.
                    if root.is_none() {
                        self.give_sort(state, sort);
                    }
                    states.push(state);
                }
            }
            term = loop {
                self.builder.check(self.limits)?;
                let Some((head, arguments, first)) = open.last_mut() else { return Ok(()) };
                self.limits.check(Limit::Rank, states.len() - *first)?;
                if let Some(argument) = arguments.next() {
                    break argument;
                }
                let (head, children) = (*head, states.split_off(*first));
                open.pop();
                states.push(self.node(
                    &head.name(),
                    head,
                    &children,
                    open.is_empty().then_some(left),
                ));
            };
        }
    }

    fn leaf(&mut self, leaf: Sexpr<'a>, left: Option<StateId>) -> StateId {
        let name = leaf.name();
        match self.builder.automaton().state(&name.text).filter(|q| q.index() < self.nonterminals) {
            Some(state) => {
                self.builder.mention(state, Role::Child, name.span);
                self.builder.epsilons.extend(left.map(|left| (state, left)));
                state
            }
            None => self.node(&name, leaf, &[], left),
        }
    }

    /// Adds each parameter of a sort, as `left` or as the state that stands for them all.
    fn parameters(
        &mut self,
        term: Sexpr<'a>,
        sort: Sexpr<'a>,
        left: Option<StateId>,
    ) -> Result<StateId, ReadError> {
        let sort = self.sort(sort)?;
        let (names, nested) = self.parameters.entry(sort.clone()).or_default();
        if let (None, Some(state)) = (left, *nested) {
            return Ok(state);
        }
        let state = left.unwrap_or_else(|| *nested.insert(self.builder.unnamed_state()));
        for name in names.clone() {
            self.node(&name.name(), name, &[], Some(state));
        }
        if left.is_none() {
            self.builder.mention(state, Role::Child, term.span());
            self.give_sort(state, sort);
        }
        Ok(state)
    }

    fn node(
        &mut self,
        name: &Name<'_>,
        written: Sexpr<'a>,
        children: &[StateId],
        left: Option<StateId>,
    ) -> StateId {
        let is_unknown = children.is_empty()
            && !name.is_quoted
            && !self.parameter_names.contains(&*name.text)
            && !self.problem.declared.contains(&*name.text)
            && !BUILT_IN.contains(&&*name.text);
        let symbol = self.builder.symbol(name, children.len(), is_unknown);
        if symbol.index() == self.spellings.len() {
            self.spellings.push(written.spelling());
        }
        self.builder.node(symbol, children, left)
    }
}
