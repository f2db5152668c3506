//! The solver's steps on a tree language, as the page shows them.

use std::collections::HashMap;

use tree_eqsys::internal::Phrase;
use tree_eqsys::{StepKind, Steps, System};
use tree_expr::{Arena, VarId};

use super::changes;
use super::formula::{Formula, Mark, Marked, Token, Tokenizer};
use super::mathml;
use super::steps::{self, A, B, Step};

/// The system that `steps` go on to solve, after any merging of summands. Its names are theirs.
#[doc(hidden)]
pub fn stated_system(steps: &Steps) -> Option<System> {
    let stated = steps.iter().take_while(|step| step.kind.variable().is_none()).last()?;
    let mut arena = Arena::default();
    let name = |equation: &tree_eqsys::Equation| steps.arena().variable_name(equation.variable);
    let variables: Vec<VarId> = stated.changed.iter().map(|e| arena.variable(name(e))).collect();
    let roots: Vec<_> = stated.changed.iter().map(|equation| equation.right_side).collect();
    let right_sides = arena.import(steps.arena(), &roots);
    let goal = arena.var(*variables.first()?);
    System::new(arena, right_sides, goal).ok()
}

pub(super) fn page_steps(steps: &Steps) -> impl Iterator<Item = Step<'_>> {
    let (arena, changed) = (steps.arena(), steps.iter().flat_map(|step| &step.changed));
    let tokenizer =
        Tokenizer::new(arena, &Vec::from_iter(changed.map(|changed| changed.right_side)));
    let constant = |c| arena.alphabet()[c].name();
    let mut current: HashMap<VarId, Formula<'_>> = HashMap::new();
    steps.iter().map(move |step| {
        let restarts = step.kind.variable().is_none();
        if restarts {
            current.clear();
        }
        let arden = steps.arden_parts(step).map(|parts| {
            (tokenizer.formula(parts.a), constant(parts.constant), tokenizer.formula(parts.b))
        });
        let (mut changed, mut premise) = (Vec::new(), None);
        for equation in &step.changed {
            let (name, new) =
                (arena.variable_name(equation.variable), tokenizer.formula(equation.right_side));
            let marks = match (step.kind, current.get(&equation.variable), &arden) {
                (StepKind::Contract(x), _, Some((a, c, b))) if x == equation.variable => {
                    let signs = [Token::Product(c), Token::Variable(name)];
                    premise = Some((name, Marked::premise(a, &signs, b)));
                    solution_marks(&new, a)
                }
                (StepKind::Substitute(x), Some(old), _) if current.contains_key(&x) => {
                    changes::substituted(old, &new, arena.variable_name(x), &current[&x])
                }
                (StepKind::Bind(x, c), Some(old), _) => {
                    changes::bound(old, &new, arena.variable_name(x), constant(c))
                }
                (_, Some(old), _) => changes::rewritten(old, &new),
                (_, None, _) => vec![Mark::None; new.len()],
            };
            current.insert(equation.variable, new.clone());
            changed.push((name, Marked { tokens: new, marks }));
        }
        let caption = caption(step.kind, arena, &tokenizer);
        Step { caption, reason: reason(step.kind), restarts, premise, changed }
    })
}

/// The marks of `A*c .c B`, where `a` may stand in brackets.
fn solution_marks(solution: &[Token<'_>], a: &[Token<'_>]) -> Vec<Mark> {
    let is_bare =
        solution.starts_with(a) && matches!(solution.get(a.len()), Some(Token::Closure(_)));
    let closure = if is_bare { a.len() } else { a.len() + 2 };
    let mark = |at: usize| match at.checked_sub(closure) {
        None => Mark::A,
        Some(0 | 1) => Mark::None,
        Some(_) => Mark::B,
    };
    (0..solution.len()).map(mark).collect()
}

/// What a step of this kind does, in HTML.
fn caption(kind: StepKind, arena: &Arena, tokenizer: &Tokenizer<'_>) -> String {
    let phrase = |(at, phrase): (usize, Phrase)| match phrase {
        Phrase::Words(words) => words.to_owned(),
        Phrase::Variable(x) => mathml::inline(Token::Variable(arena.variable_name(x))).to_string(),
        Phrase::Constant(c) => {
            mathml::inline(Token::Placeholder(arena.alphabet()[c].name())).to_string()
        }
        // Counting down keeps these row numbers apart from those of the step's equations.
        Phrase::Expression(expr) => {
            mathml::formula(&tokenizer.formula(expr), &[], usize::MAX - at).to_string()
        }
    };
    kind.caption().into_iter().enumerate().map(phrase).collect()
}

/// Why a step of this kind keeps the language.
fn reason(kind: StepKind) -> String {
    String::from(match kind {
        StepKind::Start => {
            "Each variable stands for a set of trees. The language is that of the first variable."
        }
        StepKind::Factor => {
            "Summands with the same symbol are merged, and a sum that occurs several times gets a variable of its own."
        }
        StepKind::Substitute(_) => steps::SUBSTITUTION,
        StepKind::Split { .. } => {
            "The summands that lead back to the variable are separated from those that end the recursion."
        }
        StepKind::Factorize(..) => {
            "A new constant takes the place of the variable. The product then replaces that constant by the variable, so the language is the same."
        }
        StepKind::Contract(_) => {
            return format!(
                "The least solution of <i>X</i> = {A} ·<sub><i>c</i></sub> <i>X</i> + {B} is {A}<sup>∗<sub><i>c</i></sub></sup> ·<sub><i>c</i></sub> {B}: repeat {A} any number of times, and end with {B}."
            );
        }
        StepKind::Bind(..) => {
            "A constant takes the place of the variable, and a product defines it. So the right side is written once, however often the variable occurs."
        }
        StepKind::Restore(_) => {
            "The loop is entered at another variable here, so this equation is solved again."
        }
        StepKind::Assemble(_) => {
            "The remaining steps are like those above. They are not shown, because each would repeat a very long equation."
        }
        _ => "The laws of the products give a shorter expression for the same trees.",
    })
}
