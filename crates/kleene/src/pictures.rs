//! The picture and the page of a [`Description`].

use tree_automata::internal::verify_through;
use tree_automata::reading::Annotations;
use tree_automata::{Automaton, Difference};
use tree_core::{Limit, LimitError, Limits, Size, Term};
use tree_draw::{Figure, Page, WordPage};
use tree_eqsys::{Form, Method, Options, SolveError, Steps, System};
use tree_expr::Expression;
use tree_words::classes::{renamed_term, representative};
use tree_words::{EpsilonNfa, FirstLetter, RegexOptions, Solved, Syntax, WordAutomaton};

use crate::Description;

/// What a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// An automaton for the language.
    Automaton,
    /// The dependency graph of its system.
    Graph,
    /// The syntax tree of its expression, which for words is a regular expression.
    Expression,
    /// A smallest tree.
    Tree,
}

/// The settings of [`Description::draw`]. Start from [`DrawOptions::default`], and set its fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawOptions {
    /// What to show. The default is what was described, and for equations their graph.
    pub subject: Option<Subject>,
    /// The most nodes and lines together; by default [`Figure::MOST_READABLE`].
    pub max_elements: usize,
    /// Whether the language is one of words, which gets their usual diagram. It is drawn as trees
    /// all the same if one of them branches.
    pub as_words: bool,
    /// The limits on finding what is shown.
    pub limits: Limits,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            subject: None,
            max_elements: Figure::MOST_READABLE,
            as_words: false,
            limits: Limits::default(),
        }
    }
}

/// The settings of [`Description::explain`]. Start from [`PageOptions::default`], and set its fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PageOptions {
    /// The page's heading.
    pub title: String,
    /// The resolution to explain, and the limits. Its steps are always recorded.
    pub solving: Options,
    /// The most expression nodes in the result and all the steps together. The default, 300,000,
    /// is some tens of megabytes, which a browser still opens.
    pub max_size: Size,
    /// Whether the language is one of words, as in [`DrawOptions::as_words`]. Its page shows the
    /// classroom solution if that fits, and of `solving` only the effort, the order and the
    /// limits count.
    pub as_words: bool,
}

impl Default for PageOptions {
    fn default() -> Self {
        Self {
            title: "A language".into(),
            solving: Options::default(),
            max_size: Size(300_000),
            as_words: false,
        }
    }
}

/// Why there is no picture or no page.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DrawError {
    /// The picture passes [`DrawOptions::max_elements`].
    #[error(
        "the drawing is too large to read: it has at least {elements} nodes and lines, past the limit of {max}"
    )]
    #[non_exhaustive]
    TooLarge {
        /// A lower bound on its nodes and lines.
        elements: Size,
        /// The option's value.
        max: usize,
    },
    /// The page passes [`PageOptions::max_size`].
    #[error("the steps are too long for a page: they have {size} nodes, past the limit of {max}")]
    #[non_exhaustive]
    TooLong {
        /// The nodes of the result and the steps.
        size: Size,
        /// The option's value.
        max: Size,
    },
    /// [`Subject::Tree`] was asked of the empty language.
    #[error("the language is empty, so there is no tree to draw")]
    NoTree,
    /// The result, as the second language, differs from the input. That is a bug in kleene.
    #[error("verification failed: the result {}", match .0 {
        Difference::OnlyFirst(tree) => format!("lacks the tree {tree}"),
        Difference::OnlySecond(tree) => format!("has the extra tree {tree}"),
    })]
    Unverified(Difference),
    /// A limit was reached, or the system cannot be solved.
    #[error(transparent)]
    Solve(#[from] SolveError),
}

impl From<LimitError> for DrawError {
    fn from(error: LimitError) -> Self {
        Self::Solve(error.into())
    }
}

impl Description {
    /// A picture, as `kleene draw` gives it.
    ///
    /// ```
    /// let numbers: kleene::Description = "Final States n  Transitions z -> n  s(n) -> n".parse()?;
    /// let svg = numbers.draw(&Default::default())?.svg().to_string();
    /// assert!(svg.starts_with("<svg ") && svg.contains(">z</text>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the picture is too large, if there is no tree to draw, or if finding the subject fails.
    pub fn draw(&self, options: &DrawOptions) -> Result<Figure, DrawError> {
        self.draw_as_written(&Annotations::default(), options)
    }

    /// As [`draw`](Self::draw), showing the automaton as its file has it.
    pub(crate) fn draw_as_written(
        &self,
        annotations: &Annotations,
        options: &DrawOptions,
    ) -> Result<Figure, DrawError> {
        let DrawOptions { subject, max_elements: max, as_words, limits } = options;
        let subject = subject.or(as_words.then_some(Subject::Automaton));
        // Each figure is bounded before it is built, since sharing can make it exponential.
        let within = |elements: Size| check_elements(elements, *max);
        let expressions =
            |system: &System| within(system.size()).map(|()| Figure::of_expressions(system));
        let figure = match (subject, self) {
            (None, Self::System(system)) if system.variables().len() == 0 => expressions(system)?,
            (Some(Subject::Graph), _) | (None, Self::System(_)) => {
                Figure::of_dependencies(&self.to_system())
            }
            (Some(Subject::Automaton) | None, _) => {
                let automaton = self.to_automaton(limits)?;
                within(Size(automaton.states().len() as u64))?;
                match (words(&automaton, *as_words), &annotations.as_written) {
                    (Some(words), _) => {
                        Figure::of_epsilon_nfa(&EpsilonNfa::as_drawn(words, annotations))
                    }
                    (None, Some(written)) => Figure::of_automaton(&written.with_epsilon_symbol().0),
                    (None, None) => Figure::of_automaton(&automaton),
                }
            }
            (Some(Subject::Expression), _)
                if *as_words && let Some(words) = words(&*self.to_automaton(limits)?, true) =>
            {
                let regex = words.regex(&RegexOptions::default().limits(*limits))?.regex;
                within(regex.size())?;
                Figure::of_regex(&regex)
            }
            (Some(Subject::Expression), Self::System(system)) => expressions(system)?,
            (Some(Subject::Expression), _) => expressions(
                self.expression(&Options::default().limits(*limits))?.solution.system(),
            )?,
            (Some(Subject::Tree), _) => {
                let tree = self.to_automaton(limits)?.witness(limits)?.ok_or(DrawError::NoTree)?;
                expressions(&Expression::from(&renamed_term(&tree, representative)).into())?
            }
        };
        within(Size(figure.elements() as u64))?;
        Ok(figure)
    }

    /// One self-contained HTML page on the language and its resolution, as `kleene explain` gives it.
    /// If the verification reaches a limit, the page says that it is not verified.
    ///
    /// # Errors
    ///
    /// If solving fails, if the steps are too long, or if the result fails its verification.
    pub fn explain(&self, options: &PageOptions) -> Result<String, DrawError> {
        self.explain_as_written(&Annotations::default(), options)
    }

    /// As [`explain`](Self::explain), showing the automaton as its file has it.
    pub(crate) fn explain_as_written(
        &self,
        annotations: &Annotations,
        options: &PageOptions,
    ) -> Result<String, DrawError> {
        let (solving, limits) = (options.solving.clone().steps(true), &options.solving.limits);
        let automaton = self.to_automaton(limits)?;
        if let Some(words) = words(&automaton, options.as_words) {
            return explain_words(&words, annotations, options);
        }
        let conversion = self.expression(&solving)?;
        let solution = &conversion.solution;
        let size = solution.size() + solution.steps().map_or(Size(0), Steps::size);
        if size > options.max_size {
            return Err(DrawError::TooLong { size, max: options.max_size });
        }
        // The steps' own equations, and not a second solution, so that the page has one set of names.
        let equations = solution.steps().and_then(tree_draw::stated_system);
        let equations = equations.filter(uses_variables);
        let answers = equations.iter().chain([solution.system()]);
        let examples = examples(&automaton, limits);
        let written = annotations.as_written.as_ref();
        let as_written = written.map(|written| written.with_epsilon_symbol().0);
        let mut page = Page::new(&automaton, &conversion, solving.method);
        page.as_written = as_written.as_ref();
        page.title = &options.title;
        page.system = if let Self::System(system) = self { Some(system) } else { None };
        page.equations = equations.as_ref().filter(|_| solution.form() != Form::Equations);
        page.examples = &examples;
        let (_, between) = conversion.clone().into_parts();
        let verdict = |answer| verify_through(self.original(), &between, answer, limits).ok();
        page.is_verified = verified(answers.map(|answer| Some(verdict(answer)?.difference)))?;
        Ok(page.to_string())
    }
}

/// Fails if a picture has more than `max` nodes and lines.
pub(crate) fn check_elements(elements: Size, max: usize) -> Result<(), DrawError> {
    if elements.0 > max as u64 {
        return Err(DrawError::TooLarge { elements, max });
    }
    Ok(())
}

/// Whether `system` is more than one expression with a name.
fn uses_variables(system: &System) -> bool {
    let graph = system.dependency_graph();
    system.variables().len() > 1 || system.variables().any(|x| graph.is_recursive_equation(x))
}

fn words(automaton: &Automaton, as_words: bool) -> Option<WordAutomaton> {
    as_words.then(|| WordAutomaton::new(automaton, FirstLetter::Root).ok())?
}

fn explain_words(
    words: &WordAutomaton,
    annotations: &Annotations,
    options: &PageOptions,
) -> Result<String, DrawError> {
    let nfa = EpsilonNfa::as_drawn(words.clone(), annotations);
    let Options { effort, limits, .. } = options.solving;
    let textbook = RegexOptions::default().syntax(Syntax::Textbook).effort(effort).limits(limits);
    let regex = words.regex(&textbook)?.regex;
    let max = options.max_size;
    if regex.size() > max {
        return Err(DrawError::TooLong { size: regex.size(), max });
    }
    let paper =
        textbook.method(Method::Paper).steps(true).limits(limits.at_most(Limit::Size, max.0));
    let paper = paper.order(nfa.states().elimination_order(&options.solving.order)?);
    let fits =
        |solved: &Solved| solved.steps.iter().all(|steps| steps.size() + regex.size() <= max);
    let classroom = nfa.classroom_solution(&paper).ok().filter(fits);
    let answers = classroom.iter().map(|solved| &solved.regex).chain([&regex]);
    let examples = examples(&words.to_automaton(), &limits);
    let mut page = WordPage::new(words, &regex);
    page.title = &options.title;
    page.as_written = Some(&nfa);
    page.classroom = classroom.as_ref();
    page.examples = &examples;
    page.is_verified = verified(answers.map(|answer| answer.verify(words, &limits).ok()))?;
    Ok(page.to_string())
}

/// Whether every comparison was completed, which is `Some`, and found no difference.
fn verified(verdicts: impl Iterator<Item = Option<Option<Difference>>>) -> Result<bool, DrawError> {
    let mut is_complete = true;
    for verdict in verdicts {
        is_complete &= verdict.is_some();
        verdict.flatten().map_or(Ok(()), |difference| Err(DrawError::Unverified(difference)))?;
    }
    Ok(is_complete)
}

/// The smallest trees. They only illustrate, so a page does without them if they are hard to find.
fn examples(automaton: &Automaton, limits: &Limits) -> Vec<Term> {
    const TREES: usize = 5;
    const LARGEST_TREE: Size = Size(200);
    const LISTING_WORK: u64 = 100_000_000;
    let modest = limits.at_most(Limit::Work, LISTING_WORK);
    let trees = automaton.census(&modest).enumerate(TREES, Some(LARGEST_TREE)).unwrap_or_default();
    trees.iter().map(|tree| renamed_term(tree, representative)).collect()
}
