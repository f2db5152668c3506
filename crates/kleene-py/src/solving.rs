//! The options of solving, and its result.

use kleene::tree_eqsys::Steps;
use kleene::{Error, Language, Limit, Size, SolveOptions};
use pyo3::prelude::*;

use crate::failure::{Report, warnings};
use crate::names::{self, EFFORTS, FIRST_LETTERS, FORMS, METHODS, SYNTAXES};

/// MathJax takes seconds for a formula of this size, and a larger one is shown as text.
const LARGEST_MATH: Size = Size(3000);

/// The keyword arguments. One that is absent has the library's default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Request {
    #[pyo3(default)]
    form: Option<String>,
    method: Option<String>,
    effort: String,
    #[pyo3(default)]
    order: Vec<String>,
    verify: bool,
    #[pyo3(default)]
    steps: bool,
    #[pyo3(default)]
    syntax: Option<String>,
    #[pyo3(default)]
    first_letter: Option<String>,
}

impl Request {
    pub(crate) fn options(&self) -> Result<SolveOptions, Error> {
        let mut options = SolveOptions::default()
            .form(names::chosen("form", FORMS, &self.form)?.unwrap_or_default())
            .effort(names::value("effort", EFFORTS, &self.effort)?)
            .syntax(names::chosen("syntax", SYNTAXES, &self.syntax)?.unwrap_or_default());
        options.method = names::chosen("method", METHODS, &self.method)?;
        options.first_letter =
            names::chosen("first letter", FIRST_LETTERS, &self.first_letter)?.unwrap_or_default();
        Ok(options.order(&self.order).steps(self.steps).verify(self.verify))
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
    })
}
