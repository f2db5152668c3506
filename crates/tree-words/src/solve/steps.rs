//! The steps of the classroom solution, in the textbook's notation.

use std::fmt::{self, Display};
use std::iter::once;
use std::sync::Arc;

use hashbrown::HashMap;
use tree_automata::{Difference, StateId};
use tree_core::{Limits, ReadError, Size};
use tree_expr::internal::{MathName, Row, latex_equations, latex_steps, text_steps};

use crate::regex::terms::{EPSILON, TermId};
use crate::regex::tokens::Place;
use crate::regex::{NamedTerms, Piece, print, verify};
use crate::{Syntax, WordAutomaton};

/// The key of the summand that has no variable. It sorts last.
pub(super) const CONSTANT: usize = usize::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Start,
    Arden(usize),
    Substitute(usize),
    Regroup,
}

/// A right side: each variable, or [`CONSTANT`], with its coefficient.
pub(super) type Summands = Vec<(usize, TermId)>;

/// What a step did to an equation.
#[derive(Clone, Debug)]
pub(super) enum Change {
    None,
    /// The right side is `repeated* (rest)`, and has no other summand.
    Arden {
        repeated: TermId,
        rest: Summands,
    },
    /// The summand of `variable` has `by` in the variable's place.
    Substituted {
        variable: usize,
        by: Summands,
    },
    /// The summands of these variables are new. They are sorted.
    Regrouped(Vec<usize>),
}

/// An equation: the coefficient of each variable on its right side.
#[derive(Clone, Debug)]
pub(super) struct Sum {
    pub(super) variable: usize,
    pub(super) summands: Summands,
    pub(super) change: Change,
}

impl Sum {
    /// All the coefficients that are written.
    pub(super) fn terms(&self) -> impl Iterator<Item = TermId> {
        let (repeated, inner) = match &self.change {
            Change::Arden { repeated, rest } => (Some(*repeated), &rest[..]),
            Change::Substituted { by, .. } => (None, &by[..]),
            Change::None | Change::Regrouped(_) => (None, &[][..]),
        };
        self.summands.iter().chain(inner).map(|&(_, term)| term).chain(repeated)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub(super) action: Action,
    pub(super) changed: Vec<Sum>,
}

/// The equations of an automaton. They display one a line, in a text that reads back as
/// [`WordFormat::Textbook`](crate::WordFormat::Textbook).
#[derive(Clone, Debug)]
pub struct Equations(pub(super) Steps);

impl Equations {
    fn iter(&self) -> impl Iterator<Item = Equation<'_>> {
        self.0.iter().flat_map(Step::equations)
    }

    /// The number of letters, operators and variables on their right sides.
    pub fn size(&self) -> Size {
        self.0.size()
    }

    /// Displays them as paragraphs of LaTeX, for a document that loads `amsmath`.
    pub fn latex(&self) -> impl Display {
        fmt::from_fn(|f| latex_equations(f, &Vec::from_iter(self.iter().map(Equation::row))))
    }

    /// As [`Regex::verify`](crate::Regex::verify).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn verify(
        &self,
        words: &WordAutomaton,
        limits: &Limits,
    ) -> Result<Option<Difference>, ReadError> {
        verify(self, self.size(), Syntax::Textbook, words, limits)
    }
}

impl Display for Equations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|equation| writeln!(f, "{equation}"))
    }
}

/// How the equations of an automaton were solved. Displays as numbered steps, and with `{:#}` as
/// comments that may stand before an expression.
#[derive(Clone, Debug)]
pub struct Steps {
    pub(super) named: Arc<NamedTerms>,
    pub(super) variables: Vec<String>,
    /// The variable of each state that has one.
    pub(super) numbers: HashMap<StateId, usize>,
    pub(super) records: Vec<Record>,
}

/// What a [`Step`] does. Displays as a caption.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind<'a> {
    /// States one equation for each state on an accepting path. The first is the result's.
    Start,
    /// Applies Arden's lemma to the equation of this variable.
    Arden(&'a str),
    /// Replaces this variable by its right side in the equations that are still to be solved, and
    /// in the result's.
    Substitute(&'a str),
    /// Multiplies out the brackets of the step before, and collects the summands of each variable.
    Regroup,
}

/// The part that a run of tokens plays in its step. A run other than `Unchanged` is a whole
/// subexpression.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The step left it as it was, or it is an operator between other runs.
    Unchanged,
    /// The step put it there.
    Changed,
    /// The `A` of Arden's lemma, which turns `X = AX + B` into `X = A*B`.
    ArdenA,
    /// The `B` of Arden's lemma.
    ArdenB,
}

/// Tokens that are streamed, since a coefficient can be exponentially long.
type Run<'a> = Box<dyn Iterator<Item = Piece<'a>> + Send + Sync + 'a>;

fn sign(piece: Piece<'_>) -> (Role, Run<'_>) {
    (Role::Unchanged, Box::new(once(piece)))
}

/// One step.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    steps: &'a Steps,
    record: &'a Record,
}

/// A right-linear equation. Displays as `X = aX + bY + ε`.
#[derive(Clone, Copy, Debug)]
pub struct Equation<'a> {
    steps: &'a Steps,
    sum: &'a Sum,
}

impl Steps {
    /// The steps, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        self.records.iter().map(|record| Step { steps: self, record })
    }

    /// The variable of a state, unless no accepted word passes it.
    #[doc(hidden)]
    pub fn variable_of(&self, state: StateId) -> Option<&str> {
        Some(&self.variables[*self.numbers.get(&state)?])
    }

    /// The letters, operators and variables of all their equations.
    pub fn size(&self) -> Size {
        let terms = self.records.iter().flat_map(|r| &r.changed).flat_map(Sum::terms);
        terms.map(|coefficient| Size(self.named.terms.size(coefficient)) + Size(2)).sum()
    }

    /// Displays them as a numbered list in LaTeX, for a document that loads `amsmath`.
    pub fn latex(&self) -> impl Display {
        fmt::from_fn(|f| {
            let items = self.iter().map(|step| {
                let caption = match step.kind().caption() {
                    (words, Some(name)) => format!("{words} ${}$", MathName::Symbol(name)),
                    (words, None) => words.to_owned(),
                };
                (caption, step.equations().map(Equation::row).collect())
            });
            latex_steps(f, items)
        })
    }
}

impl Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin = if f.alternate() { "# " } else { "" };
        text_steps(f, margin, self.iter().map(|step| (step.kind(), step.equations())))?;
        f.write_str("\n")
    }
}

impl<'a> StepKind<'a> {
    /// The words of the caption, and the variable that follows them.
    #[doc(hidden)]
    pub fn caption(self) -> (&'static str, Option<&'a str>) {
        match self {
            Self::Start => ("The equations", None),
            Self::Arden(variable) => ("Arden's lemma on", Some(variable)),
            Self::Substitute(variable) => ("Substitute", Some(variable)),
            Self::Regroup => ("Regroup", None),
        }
    }
}

impl Display for StepKind<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.caption() {
            (words, Some(variable)) => write!(f, "{words} {variable}"),
            (words, None) => f.write_str(words),
        }
    }
}

impl<'a> Step<'a> {
    /// What it does.
    pub fn kind(self) -> StepKind<'a> {
        match self.record.action {
            Action::Start => StepKind::Start,
            Action::Arden(variable) => StepKind::Arden(&self.steps.variables[variable]),
            Action::Substitute(variable) => StepKind::Substitute(&self.steps.variables[variable]),
            Action::Regroup => StepKind::Regroup,
        }
    }

    /// The equations that it changed, as they are afterwards.
    pub fn equations(self) -> impl ExactSizeIterator<Item = Equation<'a>> {
        self.record.changed.iter().map(move |sum| Equation { steps: self.steps, sum })
    }
}

impl<'a> Equation<'a> {
    /// The left side.
    pub fn variable(self) -> &'a str {
        &self.steps.variables[self.sum.variable]
    }

    /// The tokens of the right side, in [`Syntax::Textbook`].
    pub fn pieces(self) -> impl Iterator<Item = Piece<'a>> {
        self.runs().into_iter().flat_map(|(_, run)| run)
    }

    /// The same tokens, cut into runs by the part that they play in the step.
    #[doc(hidden)]
    pub fn runs(self) -> Vec<(Role, Run<'a>)> {
        if let Change::Arden { repeated, rest } = &self.sum.change {
            let mut runs = vec![(Role::ArdenA, self.term(*repeated, Place::Repeated))];
            runs.push(sign(Piece::Star));
            runs.extend(self.factor(rest).map(|run| (Role::ArdenB, run)));
            return runs;
        }
        let mut runs = Vec::new();
        for &(variable, coefficient) in &self.sum.summands {
            if !runs.is_empty() {
                runs.push(sign(Piece::Union));
            }
            match &self.sum.change {
                Change::Substituted { variable: replaced, by } if *replaced == variable => {
                    if coefficient == EPSILON {
                        runs.push((Role::Changed, self.summands(by)));
                    } else if let Some(factor) = self.factor(by) {
                        runs.push((Role::Unchanged, self.term(coefficient, Place::Factor)));
                        runs.push((Role::Changed, factor));
                    } else {
                        runs.push((Role::Changed, self.term(coefficient, Place::Branch)));
                    }
                }
                Change::Regrouped(new) if new.binary_search(&variable).is_ok() => {
                    runs.push((Role::Changed, self.summand(variable, coefficient)));
                }
                _ => runs.push((Role::Unchanged, self.summand(variable, coefficient))),
            }
        }
        if runs.is_empty() {
            runs.push(sign(Piece::Empty));
        }
        runs
    }

    /// The tokens of `A` and of `B`, if Arden's lemma gave this equation. Unlike
    /// [`runs`](Self::runs), it has no outer brackets, and has a `B` that is the empty word.
    #[doc(hidden)]
    pub fn arden(self) -> Option<[Run<'a>; 2]> {
        let Change::Arden { repeated, rest } = &self.sum.change else { return None };
        Some([self.term(*repeated, Place::Branch), self.summands(rest)])
    }

    fn term(self, term: TermId, place: Place) -> Run<'a> {
        Box::new(self.steps.named.writer(Syntax::Textbook).pieces(term, place))
    }

    fn summand(self, variable: usize, coefficient: TermId) -> Run<'a> {
        if variable == CONSTANT {
            return self.term(coefficient, Place::Branch);
        }
        let variable = once(Piece::Variable(&self.steps.variables[variable]));
        if coefficient == EPSILON {
            return Box::new(variable);
        }
        Box::new(self.term(coefficient, Place::Factor).chain(variable))
    }

    fn summands(self, summands: &'a Summands) -> Run<'a> {
        let each = summands.iter().flat_map(move |&(variable, coefficient)| {
            once(Piece::Union).chain(self.summand(variable, coefficient))
        });
        Box::new(each.skip(1))
    }

    /// A right side as the last factor of a product. It is `None` for the empty word, which is not
    /// written there.
    fn factor(self, summands: &'a Summands) -> Option<Run<'a>> {
        Some(match summands[..] {
            [(CONSTANT, EPSILON)] => return None,
            [(CONSTANT, term)] => self.term(term, Place::Factor),
            [(variable, coefficient)] => self.summand(variable, coefficient),
            _ => Box::new(once(Piece::Open).chain(self.summands(summands)).chain([Piece::Close])),
        })
    }

    fn row(self) -> Row<'a, impl Display> {
        let right_side = fmt::from_fn(move |f| print::latex(self.pieces(), Syntax::Textbook, f));
        (Some(MathName::Symbol(self.variable())), right_side)
    }
}

impl Display for Equation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = ", self.variable())?;
        print::text(self.pieces(), Syntax::Textbook, " + ", f)
    }
}
