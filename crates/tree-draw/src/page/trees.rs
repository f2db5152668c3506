//! The page of a tree language.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use tree_automata::{Automaton, Candidate, Conversion};
use tree_core::{Size, Term};
use tree_eqsys::internal::Phrase;
use tree_eqsys::{Form, Method, StepKind, Steps, System};
use tree_expr::{Expression, Width};

use super::formula::{Token, Tokenizer};
use super::mathml;
use super::skeleton::{Section, Skeleton, counted, picture};
use super::steps::{self, Repeated, Step};
use crate::Figure;
use crate::svg::escaped;

/// The input's system and the equations form are left out if they are larger than this.
const LARGEST_SHOWN: Size = Size(5000);
/// After the first example, one with more nodes is given as text only, to keep the steps near.
const LARGEST_DRAWN: usize = 15;

/// Displays as one self-contained HTML page on a tree language: the answer, and then the steps.
///
/// Start from [`Page::new`], and set the fields that you have.
#[derive(Clone, Copy, Debug)]
pub struct Page<'a> {
    /// The heading.
    pub title: &'a str,
    /// The input, if it was this system and not the automaton.
    pub system: Option<&'a System>,
    /// The language as equations that may recurse.
    pub equations: Option<&'a System>,
    /// The smallest trees of the language.
    pub examples: &'a [Term],
    /// Whether the result and the equations were verified.
    pub is_verified: bool,
    /// The automaton to show if it was written with epsilon rules, which have the symbol `ε`.
    #[doc(hidden)]
    pub as_written: Option<&'a Automaton>,
    automaton: &'a Automaton,
    conversion: &'a Conversion,
    method: Method,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let method = match self.method {
            Method::Paper => "the canonical resolution",
            _ => "the compact method",
        };
        let subtitle = format!(
            "From a tree automaton to a rational expression, by Arden's lemma and {method}."
        );
        let system = match (&self.conversion.automaton, self.system) {
            (None, Some(system)) => Cow::Borrowed(system),
            (solved, _) => Cow::Owned(solved.as_ref().unwrap_or(self.automaton).to_system()),
        };
        let solution = &self.conversion.solution;
        let equations = self.equations.filter(|equations| equations.size() <= LARGEST_SHOWN);
        let shown = equations.into_iter().chain([solution.system()]);
        let texts: Vec<_> = shown.map(|s| s.text(Width::Columns(80)).to_string()).collect();
        let sections = [
            Section { id: "steps", heading: "The steps", body: &|f| self.steps(f) },
            Section { id: "automaton", heading: "The automaton", body: &|f| self.automata(f) },
            Section { id: "system", heading: "The system", body: &|f| input_system(f, &system) },
            Section {
                id: "components",
                heading: "The components",
                body: &|f| components(f, &system),
            },
        ];
        let examples = |f: &mut Formatter<'_>| self.gallery(f);
        let skeleton = Skeleton {
            title: self.title,
            subtitle: &subtitle,
            members: "trees",
            is_verified: self.is_verified,
            answer: &|f| self.answer(f),
            texts: &texts,
            examples_heading: "The smallest trees",
            examples: if self.examples.is_empty() { None } else { Some(&examples) },
            is_empty: self.automaton.is_empty(),
            sections: if solution.steps().is_some() { &sections } else { &sections[1..] },
        };
        skeleton.fmt(f)
    }
}

impl<'a> Page<'a> {
    /// The page on `conversion`, which `method` found for the language of `automaton`. It shows the
    /// steps if they were recorded.
    pub fn new(automaton: &'a Automaton, conversion: &'a Conversion, method: Method) -> Self {
        let (title, examples) = (automaton.name(), &[][..]);
        Self {
            title,
            system: None,
            as_written: None,
            equations: None,
            examples,
            is_verified: false,
            automaton,
            conversion,
            method,
        }
    }

    fn answer(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(system) = self.equations {
            f.write_str("<h3>As equations</h3>\n<p class=aside>The language is the first variable. Point at a name to see its definition and its uses.</p>\n")?;
            bounded_equations(f, system)?;
        }
        let solution = &self.conversion.solution;
        let form = match solution.form() {
            Form::Flat => "As one expression",
            Form::Shared => "As an expression with its parts named",
            _ => "As the equations that the steps end with",
        };
        writeln!(
            f,
            "<h3>{form}</h3>\n<p class=aside>It has {}. <i>E</i> ·<sub><i>x</i></sub> <i>F</i> replaces each leaf <i>x</i> of <i>E</i> by a tree of <i>F</i>. <i>E</i><sup>∗<sub><i>x</i></sub></sup> repeats <i>E</i> any number of times, putting the next copy in place of <i>x</i>.</p>",
            counted(solution.size().0 as usize, "node")
        )?;
        equations(f, solution.system())
    }

    fn steps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(all) = self.conversion.solution.steps() else { return Ok(()) };
        if self.conversion.automaton.is_some() {
            f.write_str("<p>The steps solve a smaller automaton that accepts the same trees. It is <a href=#automaton>drawn below</a>.</p>\n")?;
        }
        let repeated = if self.method == Method::Paper { Repeated::All } else { Repeated::Needed };
        steps::list(f, page_steps(all), repeated)
    }

    fn gallery(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<div class=gallery id=trees>\n")?;
        for (number, tree) in self.examples.iter().enumerate() {
            let text = tree.to_string();
            if number > 0 && tree.size() > LARGEST_DRAWN {
                writeln!(f, "<p>{}</p>", escaped(&text))?;
                continue;
            }
            let figure = Figure::of_expressions(&Expression::from(tree).into());
            let (svg, caption) = (figure.svg(), escaped(&text));
            writeln!(f, "<figure>{svg}<figcaption>{caption}</figcaption></figure>")?;
        }
        f.write_str("</div>\n")
    }

    fn automata(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let summary = |a: &Automaton| {
            let (states, rules) = (a.states().len(), a.rules().len());
            format!("{} and {}", counted(states, "state"), counted(rules, "rule"))
        };
        let shown = self.as_written.unwrap_or(self.automaton);
        let subject =
            if self.system.is_none() { "The input" } else { "An automaton for the input" };
        writeln!(
            f,
            "<p>{subject} has {}. In a rule, numbered lines lead from the children to the symbol, and an arrow to the target; lines with the same number are alternatives. Final states have a double border.</p>",
            summary(shown)
        )?;
        if self.as_written.is_some() {
            f.write_str("<p>A tree that reaches the source of an arrow with ε also reaches its target. In the equations, the target has a copy of each rule of the source.</p>\n")?;
        }
        picture(f, shown.states().len(), || Figure::of_automaton(shown))?;
        let Some(solved) = &self.conversion.automaton else { return Ok(()) };
        let kind = match self.conversion.candidate {
            Candidate::Minimal => "its minimal deterministic automaton",
            Candidate::Reduced => "its reduction by simulation",
            _ => "a smaller nondeterministic automaton",
        };
        writeln!(
            f,
            "<p>The shortest result came from {kind}, which accepts the same trees and has {}. The steps solve this automaton.</p>",
            summary(solved)
        )?;
        picture(f, solved.states().len(), || Figure::of_automaton(solved))
    }
}

fn input_system(f: &mut Formatter<'_>, system: &System) -> fmt::Result {
    f.write_str("<p>Each variable has one equation. For an automaton, each state is a variable, which stands for the trees that reach that state.</p>\n")?;
    bounded_equations(f, system)
}

fn bounded_equations(f: &mut Formatter<'_>, system: &System) -> fmt::Result {
    match system.size() {
        size if size <= LARGEST_SHOWN => equations(f, system),
        size => writeln!(
            f,
            "<p class=aside>The equations have {size} nodes, too many to show here.</p>"
        ),
    }
}

fn equations(f: &mut Formatter<'_>, system: &System) -> fmt::Result {
    let goal_name = system.goal_name();
    let (names, roots): (Vec<_>, Vec<_>) = system.written_equations(&goal_name).into_iter().unzip();
    let tokenizer = Tokenizer::new(system.arena(), &roots);
    f.write_str("<div class=equations>\n")?;
    for (row, (name, root)) in names.into_iter().zip(roots).enumerate() {
        mathml::equation(name, mathml::formula(&tokenizer.formula(root), None, row), "").fmt(f)?;
    }
    f.write_str("</div>\n")
}

fn components(f: &mut Formatter<'_>, system: &System) -> fmt::Result {
    const MOST_LISTED: usize = 200;
    if system.variables().len() == 0 {
        return f.write_str("<p>The input is one expression, so there is no variable.</p>\n");
    }
    f.write_str("<p>An arrow leads from each variable to those in its equation. A box holds variables that depend on themselves. Solving them needs Arden's lemma.</p>\n")?;
    picture(f, system.variables().len(), || Figure::of_dependencies(system))?;
    let graph = system.dependency_graph();
    if system.variables().len() > MOST_LISTED {
        return writeln!(f, "<p>There are {}.</p>", counted(graph.components().len(), "component"));
    }
    f.write_str("<p>Each component uses only those before it:")?;
    for members in graph.components() {
        let name = |&member| mathml::inline(Token::Variable(system.name(member))).to_string();
        let names: Vec<_> = members.iter().map(name).collect();
        write!(f, " <span class=component>{}</span>", names.join(", "))?;
    }
    f.write_str("</p>\n")
}

fn page_steps(steps: &Steps) -> impl Iterator<Item = Step<'_>> {
    let (arena, changed) = (steps.arena(), steps.iter().flat_map(|step| &step.changed));
    let tokenizer =
        Tokenizer::new(arena, &Vec::from_iter(changed.map(|changed| changed.right_side)));
    steps.iter().map(move |step| {
        let phrase = |(at, phrase): (usize, Phrase)| match phrase {
            Phrase::Words(words) => words.to_owned(),
            Phrase::Variable(x) => {
                mathml::inline(Token::Variable(arena.variable_name(x))).to_string()
            }
            Phrase::Constant(c) => {
                mathml::inline(Token::Placeholder(arena.alphabet()[c].name())).to_string()
            }
            // Counting down keeps these row numbers apart from those of the step's equations.
            Phrase::Expression(expr) => {
                mathml::formula(&tokenizer.formula(expr), None, usize::MAX - at).to_string()
            }
        };
        let changed = step.changed.iter();
        Step {
            caption: step.kind.caption().into_iter().enumerate().map(phrase).collect(),
            reason: reason(step.kind),
            restarts: step.kind.variable().is_none(),
            changed: changed
                .map(|e| (arena.variable_name(e.variable), tokenizer.formula(e.right_side)))
                .collect(),
        }
    })
}

/// Why a step of this kind keeps the language.
fn reason(kind: StepKind) -> &'static str {
    match kind {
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
            "The least solution repeats the recursive part any number of times, and ends with the rest."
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
    }
}
