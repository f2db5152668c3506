//! Prepares each description of a language, and writes the best result.
use tree_core::internal::{Work, par, record_method};
use tree_core::{Limit, LimitError, Size};
use tree_expr::Rewrite;

use super::budgets::Budgets;
use super::clarity::reading_obstacles;
use crate::solve::compact::{self, Measured, Objective, Reserved, Route, Source};
use crate::solve::equations::equations_size;
use crate::solve::grammar::{Grammar, lower};
use crate::solve::naming::{NameStyle, Namesakes};
use crate::solve::solution::Wanted;
use crate::solve::{Reason, paper};
use crate::{Form, Method, Options, Solution, SolveError, System};

/// Finds the best result of some grammars for one language. This is the solver's entry point.
#[derive(Clone, Copy)]
pub struct Selector<'a> {
    /// What is asked for.
    pub options: &'a Options,
    /// What may be spent.
    pub budgets: &'a Budgets,
    /// The names of the input, which nothing new may take.
    pub reserved: Reserved<'a>,
    /// Whether a nonterminal has the language of its origin in the input. An operator can change
    /// it.
    pub keeps_origins: bool,
    /// Which of the input's names are kept, and how the other variables are named.
    pub style: NameStyle,
    /// Finds more of the input's names for the equations form.
    pub namesakes: Namesakes<'a>,
}

/// A description of the language.
pub enum Input<'a> {
    /// A sound system.
    System(&'a System),
    /// A tidied grammar.
    Grammar(Grammar),
    /// A tidied grammar that needs no more factoring.
    Factored(Grammar),
}

/// The variants of an [`Input`] that may give its best result. The default has none.
#[derive(Default)]
pub struct Prepared(pub(super) Vec<Variant>);

impl Prepared {
    /// The least planned size of a flat form.
    pub(super) fn shortest_flat(&self) -> Size {
        self.0.iter().map(Variant::flat_size).min().unwrap_or(Size::SATURATED)
    }
}

/// An input after one choice of factoring, with the plan of its flat form.
pub(super) struct Variant {
    /// `None` for a system that is solved as written. Lowering copies what lies under operators,
    /// so their author's expression can be the shorter one.
    pub(super) route: Option<Route>,
    /// The size of the flat form before it is simplified; saturated if that is too long to be
    /// wanted, and an error if planning it ran out of work.
    flat: Result<Size, LimitError>,
}

impl Variant {
    fn flat_size(&self) -> Size {
        self.flat.unwrap_or(Size::SATURATED)
    }
}

/// How well a result's size is known before it is written. An exact size is preferred. The size of
/// a shared form can only be estimated, from its grammar.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    Exact,
    Shared,
}

/// The outcome of [`Selector::best`].
pub struct Selection {
    /// The best result.
    pub solution: Solution,
    /// The position of the input that gave it.
    pub chosen: usize,
    /// The size of each input's best result, if one was written.
    pub sizes: Vec<Option<Size>>,
}

/// No form of a grammar is shorter: writing in place saves at most a node for each nonterminal.
fn least_size(grammar: &Grammar) -> Size {
    Size((grammar.written_size() - grammar.len()) as u64)
}

impl<'a> Selector<'a> {
    /// A selector with the budgets of the effort in `options`.
    pub fn new(options: &'a Options, reserved: Reserved<'a>) -> Self {
        Self {
            options,
            budgets: Budgets::of(options.effort),
            reserved,
            keeps_origins: true,
            style: if options.states_are_eclasses { NameStyle::Classes } else { NameStyle::States },
            namesakes: &|_, _| Vec::new(),
        }
    }

    /// The same, for an input that is a system.
    pub fn of_system(system: &System, options: &'a Options, reserved: Reserved<'a>) -> Self {
        Self {
            keeps_origins: !system.has_operators(),
            style: NameStyle::Variables,
            ..Self::new(options, reserved)
        }
    }

    /// Whether the paper's method gives the result, so that there is nothing to select.
    pub fn is_by_paper(&self) -> bool {
        self.options.method == Method::Paper && self.options.form != Form::Equations
    }

    /// The result for the goal of a sound system, by the method in the options.
    pub fn expression(&self, system: &System) -> Result<Solution, SolveError> {
        if self.is_by_paper() {
            return self.by_paper(system, Wanted::Goal);
        }
        Ok(self.best(&[(system, &self.system_variants(system)?)])?.solution)
    }

    pub(super) fn by_paper(&self, system: &System, wanted: Wanted) -> Result<Solution, SolveError> {
        let flat = paper::resolve(system, wanted, self.options, self.reserved)?;
        let reason = self.reason(Ok(flat.size()))?;
        Ok(if reason.form() == Form::Flat { flat } else { paper::shared(flat) }.because(reason))
    }

    /// Factors and plans an input. Several inputs can be prepared in parallel.
    pub fn prepare(&self, input: Input<'_>) -> Result<Prepared, LimitError> {
        match input {
            Input::System(system) => self.system_variants(system),
            Input::Grammar(grammar) => Ok(Prepared(self.factorings(grammar))),
            Input::Factored(grammar) => Ok(Prepared(vec![self.planned(grammar, true)])),
        }
    }

    /// The size of the result of a tidied grammar, with no factoring and no simplifying.
    pub fn estimate(&self, grammar: &Grammar, work: &mut Work) -> Result<Size, LimitError> {
        if self.options.form == Form::Equations {
            return Ok(equations_size(grammar));
        }
        let plan = Measured::new(grammar, self.budgets.planning, Size::SATURATED, work)?;
        Ok(plan.map_or(Size::SATURATED, |plan| plan.size()))
    }

    /// The variants of a sound system: as written if it has operators, and as a grammar. It fails
    /// only if there is neither.
    pub(super) fn system_variants(&self, system: &System) -> Result<Prepared, LimitError> {
        let mut max_work = self.options.limits.get(Limit::Work);
        if self.options.form == Form::Equations {
            return Ok(Prepared(self.factorings(lower(system, &mut Work::of(max_work))?.tidied())));
        }
        let has_operators = system.has_operators();
        if has_operators {
            let Budgets { lowering_base, lowering_per_node, .. } = self.budgets;
            max_work =
                max_work.min(lowering_base + lowering_per_node * system.arena.node_count() as u64);
        }
        let (mut variants, mut first_error) = (Vec::new(), None);
        if system.right_sides.is_empty() {
            variants.push(Variant { route: None, flat: Ok(system.size()) });
        } else if has_operators {
            let silent = self.options.clone().steps(false);
            match compact::resolve(system, Wanted::Goal, &silent, &|_| false) {
                Ok(written) => {
                    variants.push(Variant { route: None, flat: Ok(written.flat_size()) })
                }
                Err(error) => first_error = Some(error),
            }
        }
        match lower(system, &mut Work::of(max_work)) {
            Ok(grammar) => variants.extend(self.factorings(grammar.tidied())),
            Err(error) if variants.is_empty() => return Err(first_error.unwrap_or(error)),
            Err(_) => record_method("OnlyAsWritten"),
        }
        Ok(Prepared(variants))
    }

    /// The best factoring of a tidied grammar; several if their flat forms have the same size.
    fn factorings(&self, grammar: Grammar) -> Vec<Variant> {
        let objective = if self.options.form == Form::Equations {
            Objective::Equations
        } else {
            Objective::Flat
        };
        let plan = |factored| self.planned(factored, true);
        let (mut variants, merges) =
            compact::variants(&grammar, self.budgets.factoring, objective, plan);
        let best =
            |variants: &[Variant]| variants.iter().map(|variant| self.expected_size(variant)).min();
        // Merging can hide a loop's base among its other summands, so the unfactored grammar is a
        // variant too, unless it is certain to be longer.
        let may_be_best = |(tier, size)| tier == Tier::Exact && least_size(&grammar) <= size;
        if !merges || best(&variants).is_none_or(may_be_best) {
            variants.insert(0, self.planned(grammar, false));
        }
        let (tier, size) = best(&variants).expect("there is a grammar");
        variants.retain(|variant| self.expected_size(variant) == (tier, size));
        // Only the simplifier can break a tie.
        if tier != Tier::Exact
            || objective != Objective::Flat
            || size > self.budgets.largest_simplified
        {
            variants.truncate(1);
        }
        variants
    }

    /// What is known of the size of a variant's result before it is written. Less is better.
    fn expected_size(&self, variant: &Variant) -> (Tier, Size) {
        match &variant.route {
            Some(route) if self.options.form == Form::Equations => {
                (Tier::Exact, equations_size(&route.grammar))
            }
            Some(route) if !self.may_be_flat(variant.flat_size()) => {
                (Tier::Shared, Size(route.grammar.written_size() as u64))
            }
            _ => (Tier::Exact, variant.flat_size()),
        }
    }

    /// Plans the flat form of a tidied grammar. If it `is_factored`, that is shown as a step.
    fn planned(&self, grammar: Grammar, is_factored: bool) -> Variant {
        let (mut work, mut largest) = (self.options.limits.get(Limit::Work), Size(u64::MAX - 1));
        if self.options.form != Form::Flat {
            (work, largest) = (work.min(self.budgets.auto_planning), Form::LARGEST_AUTO_FLAT);
        }
        let (mut plan, mut flat) = (None, Ok(Size::SATURATED));
        if self.may_be_flat(least_size(&grammar)) {
            match Measured::new(&grammar, self.budgets.planning, largest, &mut Work::of(work)) {
                Ok(Some(measured)) => (flat, plan) = (Ok(measured.size()), Some(measured)),
                Ok(None) => {}
                Err(error) => flat = Err(error),
            }
        }
        Variant { route: Some(Route { grammar, is_factored, plan }), flat }
    }

    /// The best result of the inputs, each given with what it was made from. At least one of them
    /// must have a variant.
    pub fn best(&self, inputs: &[(&dyn Source, &Prepared)]) -> Result<Selection, LimitError> {
        let shortest = inputs
            .iter()
            .map(|(_, prepared)| prepared.shortest_flat())
            .min()
            .unwrap_or(Size::SATURATED);
        let mut flat = Ok(shortest);
        if self.is_worth_writing(shortest)? {
            let selection = self.write(inputs, Form::Flat)?;
            flat = Ok(selection.solution.size());
            if let reason @ (Reason::Short | Reason::Asked(_)) = self.reason(flat)? {
                return Ok(Selection { solution: selection.solution.because(reason), ..selection });
            }
        }
        // A plan that ran out of work might have been short enough, so that is the reason to give.
        let mut planned =
            inputs.iter().flat_map(|(_, prepared)| &prepared.0).map(|variant| variant.flat);
        let reason = self.reason(planned.find(Result::is_err).unwrap_or(flat))?;
        let selection = self.write(inputs, reason.form())?;
        Ok(Selection { solution: selection.solution.because(reason), ..selection })
    }

    /// The form of a result whose flat form has this size, or could not be planned. It is an error
    /// if the result must be flat and cannot.
    pub(super) fn reason(&self, flat: Result<Size, LimitError>) -> Result<Reason, LimitError> {
        let Options { form, limits, .. } = *self.options;
        let largest = Form::LARGEST_AUTO_FLAT.min(Size(limits.get(Limit::Size)));
        Ok(match (form, flat) {
            (Form::Flat, _) => {
                limits.check_total(Limit::Size, flat?.0).map(|()| Reason::Asked(form))?
            }
            (Form::Auto, Ok(size)) if size <= largest => Reason::Short,
            (Form::Auto, Ok(_)) => Reason::TooLong { largest },
            (Form::Auto, Err(error)) => Reason::OutOfWork { budget: error.max },
            _ => Reason::Asked(form),
        })
    }

    pub(super) fn may_be_flat(&self, planned: Size) -> bool {
        let form = self.options.form;
        form == Form::Flat || (form == Form::Auto && planned <= Form::LARGEST_AUTO_FLAT)
    }

    /// Whether to write the flat form of this planned size. A small one is judged by its size once
    /// it is simplified, and a large one, which will not be, is judged now.
    pub(super) fn is_worth_writing(&self, planned: Size) -> Result<bool, LimitError> {
        Ok(self.may_be_flat(planned)
            && planned < Size::SATURATED
            && (planned <= self.budgets.largest_simplified
                || self.reason(Ok(planned))?.form() == Form::Flat))
    }

    /// Writes, in `form`, each variant that can be the best. It fails only if they all do.
    pub(super) fn write(
        &self,
        inputs: &[(&dyn Source, &Prepared)],
        form: Form,
    ) -> Result<Selection, LimitError> {
        let mut shortlist: Vec<(usize, &Variant)> = Vec::new();
        for (input, (_, prepared)) in inputs.iter().enumerate() {
            shortlist.extend(prepared.0.iter().map(|variant| (input, variant)));
        }
        let mut sizes = vec![None; inputs.len()];
        if form == Form::Flat {
            let (_, shortest) = *shortlist
                .iter()
                .min_by_key(|(_, variant)| variant.flat_size())
                .expect("there is a variant");
            let close =
                (shortest.flat_size() + Size(1)).0.saturating_mul(self.budgets.closeness) - 1;
            let longest = Size(close).min(self.budgets.largest_simplified);
            shortlist.retain(|&(_, variant)| {
                std::ptr::eq(variant, shortest) || variant.flat_size() <= longest
            });
        } else if form == Form::Equations {
            for &(input, variant) in &shortlist {
                sizes[input] = Some(self.expected_size(variant).1);
            }
            // These sizes are exact, so only the shortest is written.
            shortlist.sort_by_key(|&(input, _)| sizes[input]);
            shortlist.truncate(1);
        }
        let results = par::map(shortlist, |(input, variant)| {
            (input, self.write_one(inputs[input].0, variant, form))
        });

        for (input, result) in &results {
            if let Ok(solution) = result {
                sizes[*input] = Some(solution.size().min(sizes[*input].unwrap_or(Size::SATURATED)));
            }
        }
        let breaks_ties = form == Form::Flat && results.len() > 1;
        // Every result comes before every error.
        let rank = |(_, result): &(usize, Result<Solution, LimitError>)| match result {
            Ok(solution) if breaks_ties => {
                Ok((solution.size(), reading_obstacles(solution.system())))
            }
            Ok(solution) => Ok((solution.size(), 0)),
            Err(_) => Err(()),
        };
        let (chosen, solution) = results.into_iter().min_by_key(rank).expect("there is a variant");
        Ok(Selection { solution: solution?, chosen, sizes })
    }

    /// Writes one variant in `form`.
    fn write_one(
        &self,
        source: &dyn Source,
        variant: &Variant,
        form: Form,
    ) -> Result<Solution, LimitError> {
        let Self { options, budgets, reserved, .. } = *self;
        let as_written = || compact::resolve(&source.system(), Wanted::Goal, options, reserved);
        let solution = match (form, &variant.route) {
            (Form::Flat, Some(route)) => route.flat(source, options, reserved)?,
            (Form::Flat, None) if source.system().right_sides.is_empty() && !options.steps => {
                Solution::new(source.system().into_owned(), form, None)
            }
            (Form::Flat, None) => as_written()?.flat(),
            (Form::Equations, Some(route)) => self.equations(source, route),
            (_, Some(route)) => {
                self.named_shared(source, route.shared(source, options, reserved)?, 0)
            }
            (_, None) => self.named_shared(source, as_written()?.shared(), 0),
        };
        if form == Form::Flat && solution.size() <= budgets.largest_simplified {
            return Ok(solution.simplified(if budgets.rewrites { Rewrite::ALL } else { &[] }));
        }
        Ok(solution)
    }
}
