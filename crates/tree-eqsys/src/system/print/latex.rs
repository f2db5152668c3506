//! Systems and steps in LaTeX: as paragraphs for a document, or as rows of `aligned` for a
//! notebook, which has only math mode.

use std::fmt::{self, Display, Formatter};

use tree_core::SymbolId;
use tree_expr::internal::{MathName, Row, latex_equations, latex_steps};
use tree_expr::{Latex, VarId};

use super::Phrase;
use crate::{Step, Steps, System};

/// Writes the equations as rows of an `aligned` environment.
fn aligned(f: &mut Formatter<'_>, rows: &[Row<'_, Latex<'_>>]) -> fmt::Result {
    for (number, &(name, right_side)) in rows.iter().enumerate() {
        f.write_str(if number == 0 { "" } else { " \\\\\n" })?;
        match name {
            Some(name) => write!(f, "{} &= ", name.aligned())?,
            None => f.write_str("&")?,
        }
        right_side.aligned().fmt(f)?;
    }
    Ok(())
}

impl System {
    /// Displays the system in the paper's notation, for the body of a LaTeX document that loads
    /// `amsmath` and `amssymb`.
    pub fn latex(&self) -> impl Display {
        fmt::from_fn(move |f| latex_equations(f, &self.rows(&self.goal_name())))
    }

    /// Displays the system as one `aligned` formula, for math mode in LaTeX, MathJax or KaTeX.
    pub fn math(&self) -> impl Display {
        fmt::from_fn(move |f| {
            f.write_str("\\begin{aligned}\n")?;
            aligned(f, &self.rows(&self.goal_name()))?;
            f.write_str("\n\\end{aligned}")
        })
    }

    fn rows<'a>(&'a self, goal_name: &'a str) -> Vec<Row<'a, Latex<'a>>> {
        let row = |(name, expr): (Option<&'a str>, _)| {
            (name.map(MathName::Variable), self.arena.latex(expr).in_paragraph())
        };
        self.written_equations(goal_name).into_iter().map(row).collect()
    }
}

impl Steps {
    /// Displays the steps as a numbered list; see [`System::latex`].
    pub fn latex(&self) -> impl Display {
        fmt::from_fn(move |f| {
            let caption = |step: &Step| {
                let phrases = step.kind.caption();
                fmt::from_fn(move |f| {
                    phrases.iter().try_for_each(|phrase| match *phrase {
                        Phrase::Words(words) => f.write_str(words),
                        Phrase::Expression(e) => {
                            write!(f, "${}$", self.arena.latex(e).in_paragraph())
                        }
                        Phrase::Variable(x) => write!(f, "${}$", self.variable(x)),
                        Phrase::Constant(c) => write!(f, "${}$", self.constant(c)),
                    })
                })
            };
            latex_steps(f, self.iter().map(|step| (caption(step), self.rows(step))))
        })
    }

    /// Displays the steps as one `aligned` formula; see [`System::math`].
    pub fn math(&self) -> impl Display {
        fmt::from_fn(move |f| {
            f.write_str("\\begin{aligned}\n")?;
            for (number, step) in (1..).zip(self) {
                write!(
                    f,
                    "{}&\\text{{{number}. }}",
                    if number == 1 { "" } else { " \\\\[1ex]\n" }
                )?;
                step.kind.caption().into_iter().try_for_each(|phrase| match phrase {
                    Phrase::Words(words) => write!(f, "\\text{{{words}}}"),
                    Phrase::Expression(expr) => self.arena.latex(expr).aligned().fmt(f),
                    Phrase::Variable(x) => self.variable(x).aligned().fmt(f),
                    Phrase::Constant(c) => self.constant(c).aligned().fmt(f),
                })?;
                f.write_str(" \\\\\n")?;
                aligned(f, &self.rows(step))?;
            }
            f.write_str("\n\\end{aligned}")
        })
    }

    fn variable(&self, variable: VarId) -> MathName<'_> {
        MathName::Variable(self.arena.variable_name(variable))
    }

    fn constant(&self, constant: SymbolId) -> MathName<'_> {
        MathName::Symbol(self.arena.alphabet()[constant].name())
    }

    fn rows(&self, step: &Step) -> Vec<Row<'_, Latex<'_>>> {
        let right_side = |expr| self.arena.latex(expr).in_paragraph();
        step.changed
            .iter()
            .map(|e| (Some(self.variable(e.variable)), right_side(e.right_side)))
            .collect()
    }
}
