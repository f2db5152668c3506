//! The page of a tree language.

use std::fmt::{self, Display, Formatter};

use tree_automata::{Automaton, Candidate, Conversion};
use tree_core::{Size, Term};
use tree_eqsys::{Form, Method, System};
use tree_expr::{Expression, Width};

use super::formula::{Token, Tokenizer};
use super::mathml;
use super::skeleton::{LARGEST_SYNTAX_TREE, Section, Skeleton, counted, picture};
use super::steps::{self, Repeated};
use super::tree_steps::{page_steps, stated_system};
use crate::Figure;
use crate::svg::escaped;

/// The input's system and the equations form are left out if they are larger than this.
const LARGEST_SHOWN: Size = Size(5000);
/// A larger expression is harder to read than the equations, so it comes after them.
const LARGEST_LEADING: Size = Size(60);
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
        let solution = &self.conversion.solution;
        let solved = self.conversion.solved_automaton(self.automaton);
        let system = solution.steps().and_then(stated_system).or_else(|| self.system.cloned());
        let system = system.unwrap_or_else(|| solved.to_system());
        let equations = self.equations.filter(|equations| equations.size() <= LARGEST_SHOWN);
        let shown = equations.into_iter().chain([solution.system()]);
        let texts: Vec<_> = shown.map(|s| s.text(Width::Columns(80)).to_string()).collect();
        let syntax_tree = (solution.size() <= LARGEST_SYNTAX_TREE)
            .then(|| Figure::of_expressions(solution.system()));

        let (automaton, steps) = (
            |f: &mut Formatter<'_>| self.solved(f, &solved),
            |f: &mut Formatter<'_>| self.steps(f),
        );
        let (components, input) =
            (|f: &mut Formatter<'_>| components(f, &system), |f: &mut Formatter<'_>| self.input(f));
        let is_replaced = self.conversion.automaton.is_some();
        let mut sections = Vec::new();
        if is_replaced || self.system.is_none() {
            sections.push(Section { id: "automaton", heading: "The automaton", body: &automaton });
        }
        if solution.steps().is_some() {
            sections.push(Section { id: "steps", heading: "The steps", body: &steps });
        }
        sections.push(Section { id: "components", heading: "The components", body: &components });
        if is_replaced || self.system.is_some() || self.as_written.is_some() {
            sections.push(Section { id: "input", heading: "The input", body: &input });
        }
        let examples = |f: &mut Formatter<'_>| self.gallery(f);
        let skeleton = Skeleton {
            title: self.title,
            subtitle: &subtitle,
            members: "trees",
            is_verified: self.is_verified,
            answer: &|f| self.answer(f),
            texts: &texts,
            syntax_tree: syntax_tree.as_ref(),
            examples_heading: "The smallest trees",
            examples: if self.examples.is_empty() { None } else { Some(&examples) },
            is_empty: self.automaton.is_empty(),
            sections: &sections,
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
        let expression_leads = self.conversion.solution.size() <= LARGEST_LEADING;
        if expression_leads {
            self.expression(f)?;
        }
        if let Some(system) = self.equations {
            f.write_str("<h3>As equations</h3>\n")?;
            bounded_equations(f, system)?;
            f.write_str("<p class=aside>The language is the first variable. Point at a name to see its definition and its uses.</p>\n")?;
        }
        if !expression_leads {
            self.expression(f)?;
        }
        Ok(())
    }

    fn expression(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let solution = &self.conversion.solution;
        let form = match solution.form() {
            Form::Flat => "As one expression",
            Form::Shared => "As an expression with its parts named",
            _ => "As the equations that the steps end with",
        };
        writeln!(f, "<h3>{form}</h3>")?;
        equations(f, solution.system())?;
        writeln!(
            f,
            "<p class=aside>It has {}. The product ·<sub><i>x</i></sub> replaces each leaf <i>x</i> on its left by a tree from its right. The closure <sup>∗<sub><i>x</i></sub></sup> repeats what it follows any number of times, putting the next copy in place of <i>x</i>.</p>",
            counted(solution.size().0 as usize, "node")
        )
    }

    fn steps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(all) = self.conversion.solution.steps() else { return Ok(()) };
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

    /// Describes the automaton that the steps solve, whose states have the names of their variables.
    fn solved(&self, f: &mut Formatter<'_>, solved: &Automaton) -> fmt::Result {
        if self.conversion.automaton.is_some() {
            let kind = match self.conversion.candidate {
                Candidate::Minimal => "the input's minimal deterministic automaton",
                Candidate::Reduced => "the input's reduction by simulation",
                _ => "a smaller nondeterministic automaton",
            };
            writeln!(
                f,
                "<p>The steps solve {kind}, which has {}. It accepts the same trees as <a href=#input>the input</a>.</p>",
                summary(solved)
            )?;
        } else {
            write!(f, "<p>It has {}.", summary(solved))?;
            let states = self.automaton.states().zip(solved.states());
            let names = |(old, new)| (self.automaton.state_name(old), solved.state_name(new));
            renamings(f, states.map(names))?;
            f.write_str("</p>\n")?;
        }
        picture(f, solved.states().len(), || Figure::of_automaton(solved))?;
        f.write_str("<p class=aside>Each state is a box with the rules that lead to it, and | separates alternatives. An arrow leads to each box that uses the state. A final state has a double border.</p>\n")
    }

    /// Describes the input, where it is not what the steps solve. It has names of its own, so it is
    /// folded away.
    fn input(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(system) = self.system {
            f.write_str("<details><summary>As it was given</summary>\n")?;
            bounded_equations(f, system)?;
            return f.write_str("</details>\n");
        }
        let given = self.as_written.unwrap_or(self.automaton);
        writeln!(f, "<details><summary>As it was given, with {}</summary>", summary(given))?;
        picture(f, given.states().len(), || Figure::of_automaton(given))?;
        if self.as_written.is_some() {
            f.write_str("<p class=aside>A rule ε(<i>q</i>) takes in every tree of <i>q</i>. In the steps, a copy of each rule of <i>q</i> stands in its place.</p>\n")?;
        }
        f.write_str("</details>\n")
    }
}

fn summary(automaton: &Automaton) -> String {
    let (states, rules) = (automaton.states().len(), automaton.rules().len());
    format!("{} and {}", counted(states, "state"), counted(rules, "rule"))
}

/// Lists each state whose old name differs from its new one, if those are few.
pub(super) fn renamings<'a>(
    f: &mut Formatter<'_>,
    names: impl Iterator<Item = (&'a str, &'a str)>,
) -> fmt::Result {
    const MOST_LISTED: usize = 60;
    let mut pairs = Vec::new();
    for (old, new) in names {
        if old != new {
            let new = mathml::inline(Token::Variable(new));
            pairs.push(format!("<code>{}</code> is {new}", escaped(old)));
        }
    }
    if pairs.is_empty() || pairs.len() > MOST_LISTED {
        return Ok(());
    }
    write!(f, " A state has the name of its variable: {}.", pairs.join(", "))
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
    f.write_str(mathml::start_equations(system.size()))?;
    for (row, (name, root)) in names.into_iter().zip(roots).enumerate() {
        mathml::equation(name, mathml::formula(&tokenizer.formula(root), &[], row), "").fmt(f)?;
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
