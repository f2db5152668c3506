//! Pictures and the page.

use kleene::{Error, ErrorKind, ExplainOptions, Language, PictureOptions, Size};
use pyo3::prelude::*;

use crate::failure::{invalid, raise_past};
use crate::names::{self, SUBJECTS};
use crate::solving::Request;
use crate::worker::run;

#[derive(Clone, Copy)]
enum PictureFormat {
    Svg,
    Tikz,
    Dot,
}

const FORMATS: &[(&str, PictureFormat)] =
    &[("svg", PictureFormat::Svg), ("tikz", PictureFormat::Tikz), ("dot", PictureFormat::Dot)];

/// The keyword arguments of a drawing. One that is absent has the library's default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Drawing {
    format: String,
    show: Option<String>,
    standalone: bool,
    max_drawing: Option<usize>,
}

pub(crate) fn draw(py: Python<'_>, language: Language, drawing: Drawing) -> PyResult<String> {
    let mut options = PictureOptions::default();
    options.max_drawing = drawing.max_drawing.unwrap_or(options.max_drawing);
    run_within(py, "drawing", options.max_drawing as u64, move || {
        let format = names::value("format of pictures", FORMATS, &drawing.format)?;
        options.subject = names::chosen("subject", SUBJECTS, &drawing.show)?;
        let figure = language.draw(&options)?;
        Ok(match (format, drawing.standalone) {
            (PictureFormat::Tikz, true) => figure.tikz_document().to_string(),
            (_, true) => return Err(invalid(r#"`standalone=` needs the format "tikz""#)),
            (PictureFormat::Svg, false) => figure.svg().to_string(),
            (PictureFormat::Tikz, false) => figure.tikz().to_string(),
            (PictureFormat::Dot, false) => figure.dot().to_string(),
        })
    })
}

pub(crate) fn explain(
    py: Python<'_>,
    language: Language,
    request: Request,
    title: Option<String>,
    max_page: Option<u64>,
) -> PyResult<String> {
    let mut options = ExplainOptions::default();
    options.title = title.unwrap_or(options.title);
    options.max_page = max_page.map_or(options.max_page, Size);
    run_within(py, "page", options.max_page.0, move || {
        options.solving = request.options()?;
        language.explain(&options)
    })
}

/// Runs `work`. If its result is too large, the `LimitError` names `limit`, whose value is `max`.
fn run_within(
    py: Python<'_>,
    limit: &str,
    max: u64,
    work: impl FnOnce() -> Result<String, Error> + Send + 'static,
) -> PyResult<String> {
    let outcome = run(py, move || match work() {
        Err(error) if error.kind() == ErrorKind::TooLarge => Ok(Err(error)),
        outcome => outcome.map(Ok),
    })?;
    outcome.map_err(|error| raise_past(py, &error, limit, max))
}
