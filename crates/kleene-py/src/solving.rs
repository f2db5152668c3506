//! The options of solving, and its result.

use std::sync::Arc;

use kleene::tree_eqsys::Steps;
use kleene::tree_expr::Width;
use kleene::{Error, Language, Limit, Markup, PrintOptions, Size, SolveOptions, WordSolution};
use pyo3::prelude::*;

use crate::failure::{Report, invalid, warnings};
use crate::names::{self, EFFORTS, FIRST_LETTERS, FORMS, MARKUPS, METHODS, SYNTAXES};
use crate::worker::run;

/// MathJax takes seconds for a formula of this size, and a larger one is shown as text.
const LARGEST_MATH: Size = Size(3000);

/// The keyword arguments. One that is absent has the library's default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Request {
    form: String,
    method: Option<String>,
    effort: String,
    order: Vec<String>,
    verify: bool,
    steps: bool,
    #[pyo3(default)]
    examples: bool,
    #[pyo3(default)]
    origins: bool,
    #[pyo3(default)]
    syntax: Option<String>,
    #[pyo3(default)]
    first_letter: Option<String>,
}

impl Request {
    pub(crate) fn options(&self) -> Result<SolveOptions, Error> {
        let mut options = SolveOptions::default()
            .form(names::value("form", FORMS, &self.form)?)
            .effort(names::value("effort", EFFORTS, &self.effort)?)
            .syntax(names::chosen("syntax", SYNTAXES, &self.syntax)?.unwrap_or_default());
        options.method = names::chosen("method", METHODS, &self.method)?;
        options.first_letter =
            names::chosen("first letter", FIRST_LETTERS, &self.first_letter)?.unwrap_or_default();
        let options = options.order(&self.order).examples(self.examples).origins(self.origins);
        Ok(options.steps(self.steps).verify(self.verify))
    }
}

/// A result for trees, which can be written in several ways.
#[pyclass(frozen, module = "kleene._native")]
pub(crate) struct Resolution(Arc<kleene::Resolution>);

#[pymethods]
impl Resolution {
    fn write(
        &self,
        py: Python<'_>,
        format: String,
        standalone: bool,
        notation: String,
        width: Option<u16>,
    ) -> PyResult<String> {
        let resolution = Arc::clone(&self.0);
        run(py, move || {
            let markup = match (names::value("format", MARKUPS, &format)?, standalone) {
                (markup, false) => markup,
                (Markup::Latex, true) => Markup::LatexDocument,
                (_, true) => return Err(invalid(r#"`standalone=` needs the format "latex""#)),
            };
            let mut options = PrintOptions::from(markup);
            options.notation = names::notation(&notation)?;
            options.width = width.map(|columns| match columns {
                0 => Width::Unlimited,
                columns => Width::Columns(columns.into()),
            });
            Ok(resolution.write(&options)?.to_string())
        })
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Solved {
    text: String,
    math: Option<String>,
    size: u64,
    form: &'static str,
    /// The text and the mathematics of the steps.
    steps: Option<(String, Option<String>)>,
    warnings: Vec<Report>,
    resolution: Resolution,
}

/// An expression for the language, or with `each` for every variable.
pub(crate) fn solve(language: &Language, request: &Request, each: bool) -> Result<Solved, Error> {
    let options = request.options()?;
    let resolution = if each { language.solve(&options) } else { language.expression(&options) }?;
    let solution = resolution.result();
    // Steps share their nodes, so their text can be far larger than they are.
    language.limits().check_total(Limit::Size, solution.steps().map_or(Size(0), Steps::size).0)?;
    let steps = |steps: &Steps| {
        (steps.to_string(), (steps.size() <= LARGEST_MATH).then(|| steps.math().to_string()))
    };
    Ok(Solved {
        text: resolution.to_string(),
        math: (solution.size() <= LARGEST_MATH).then(|| solution.system().math().to_string()),
        size: solution.size().0,
        form: names::name(FORMS, &solution.form()),
        steps: solution.steps().map(steps),
        warnings: warnings(resolution.notes(), None),
        resolution: Resolution(Arc::new(resolution)),
    })
}

#[derive(IntoPyObject)]
pub(crate) struct SolvedWords {
    text: String,
    steps: Option<String>,
    warnings: Vec<Report>,
}

/// A regular expression. As LaTeX, the text has the steps too.
pub(crate) fn regex(language: &Language, request: &Request) -> Result<SolvedWords, Error> {
    let resolution = language.regex(&request.options()?)?;
    language.limits().check_total(Limit::Size, resolution.least_len())?;
    let steps = match resolution.result() {
        WordSolution::Regex(solved) => solved.steps.as_ref().map(ToString::to_string),
        _ => None,
    };
    let text = if request.syntax.as_deref() == Some("latex") {
        resolution.write(&Markup::Latex.into())?.to_string()
    } else {
        resolution.to_string()
    };
    Ok(SolvedWords { text, steps, warnings: warnings(resolution.notes(), None) })
}
