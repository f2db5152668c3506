//! [`kleene::Language`], one call for one call.

use std::collections::BTreeMap;

use kleene::tree_automata::Builder;
use kleene::{
    Bounds, Description, Error, Format, Input, Limit, PictureOptions, ReadOptions, Source, Subject,
};
use pyo3::prelude::*;

use crate::failure::{Report, invalid, raise, warnings};
use crate::names::{self, NOTATIONS};
use crate::solving::{self, Request, Solved};
use crate::tree::{Tree, Trees};
use crate::worker::run;

type GivenLimits = BTreeMap<String, u64>;

#[pyclass(frozen, from_py_object, module = "kleene._native")]
#[derive(Clone)]
pub(crate) struct Language(kleene::Language);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reading {
    format: Option<String>,
    notation: Option<String>,
    automaton: Option<String>,
    state: Option<String>,
    letters: Option<Vec<String>>,
    whole_labels: bool,
}

impl Language {
    /// Runs `work` on another thread, where Ctrl-C can stop it.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&kleene::Language) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let language = self.0.clone();
        run(py, move || work(&language))
    }
}

#[pymethods]
impl Language {
    /// The language, and the warnings.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        data: &[u8],
        reading: Reading,
        limits: GivenLimits,
    ) -> PyResult<(Self, Vec<Report>)> {
        let data = data.to_vec();
        run(py, move || {
            let mut options = ReadOptions::default().limits(names::limits(&limits)?);
            (options.automaton, options.state) = (reading.automaton, reading.state);
            (options.letters, options.whole_labels) = (reading.letters, reading.whole_labels);
            options.limits.check(Limit::Input, data.len())?;
            let decoded = kleene::decode(data)?;
            let mut input = Input::from(Source::new("<text>", decoded.value)).options(options);
            input.format = reading.format.as_deref().map(names::format).transpose()?;
            input.notation = reading.notation.as_deref().map(names::notation).transpose()?;
            let mut reports = warnings(&decoded.warnings, Some(&input.source));
            let language = kleene::Language::read(input)?;
            reports.extend(warnings(language.warnings(), Some(language.source())));
            Ok((Self(language), reports))
        })
    }

    /// The most bytes of an input.
    #[staticmethod]
    fn max_input(py: Python<'_>, limits: GivenLimits) -> PyResult<u64> {
        Ok(names::limits(&limits).map_err(|e| raise(py, &e))?.get(Limit::Input))
    }

    #[staticmethod]
    fn from_rules(
        py: Python<'_>,
        rules: Vec<(String, Vec<String>, String)>,
        finals: Vec<String>,
        limits: GivenLimits,
    ) -> PyResult<Self> {
        run(py, move || {
            let (mut builder, limits) = (Builder::new(), names::limits(&limits)?);
            for (symbol, children, target) in &rules {
                let children: Vec<_> = children.iter().map(|name| builder.state(name)).collect();
                let target = builder.state(target);
                builder.rule(symbol, &children, target);
            }
            for name in &finals {
                let state = builder.state(name);
                builder.final_state(state);
            }
            Ok(Self(kleene::Language::from(builder.finish(&limits)?).with_limits(limits)))
        })
    }

    fn with_limits(&self, py: Python<'_>, limits: GivenLimits) -> PyResult<Self> {
        Ok(Self(self.0.with_limits(names::limits(&limits).map_err(|e| raise(py, &e))?)))
    }

    fn notation(&self) -> &'static str {
        names::name(NOTATIONS, &self.0.notation())
    }

    /// The description itself as JSON, which keeps shared nodes shared.
    fn json(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |language| {
            let json = match language.description() {
                Description::System(system) => serde_json::to_string(system),
                _ => serde_json::to_string(language.automaton()?),
            };
            json.map_err(|error| invalid(error.to_string()))
        })
    }

    /// The description itself as text.
    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |language| match language.description() {
            Description::System(system) => {
                language.limits().check_total(Limit::Size, system.size().0)?;
                Ok(system.to_string())
            }
            _ if language.has_classes() => Ok(language.write(Format::Mata)?.value.to_string()),
            _ => Ok(language.automaton()?.to_string()),
        })
    }

    fn write(&self, py: Python<'_>, format: String) -> PyResult<(String, Vec<Report>)> {
        self.ask(py, move |language| {
            let written = language.write(names::format(&format)?)?;
            Ok((written.value.to_string(), warnings(&written.warnings, None)))
        })
    }

    fn summary(&self) -> String {
        format!("{:?}", self.0)
    }

    /// Its automaton's picture, unless that is too large or cannot be had.
    fn svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.ask(py, |language| {
            let mut options = PictureOptions::default();
            options.subject = Some(Subject::Automaton);
            Ok(language.draw(&options).ok().map(|figure| figure.svg().to_string()))
        })
    }

    fn complement(&self, py: Python<'_>) -> PyResult<Self> {
        self.ask(py, kleene::Language::complement).map(Self)
    }

    fn minimize(&self, py: Python<'_>) -> PyResult<Self> {
        self.ask(py, kleene::Language::minimize).map(Self)
    }

    fn reduce(&self, py: Python<'_>) -> PyResult<Self> {
        self.ask(py, kleene::Language::reduce).map(Self)
    }

    fn union(&self, py: Python<'_>, other: Self) -> PyResult<Self> {
        self.ask(py, move |language| language.union(&other.0)).map(Self)
    }

    fn intersection(&self, py: Python<'_>, other: Self) -> PyResult<Self> {
        self.ask(py, move |language| language.intersection(&other.0)).map(Self)
    }

    fn difference(&self, py: Python<'_>, other: Self) -> PyResult<Self> {
        self.ask(py, move |language| language.difference(&other.0)).map(Self)
    }

    /// Whether `other` includes this language, and with `both_ways` also the reverse.
    fn is_included(
        &self,
        py: Python<'_>,
        other: Self,
        both_ways: bool,
    ) -> PyResult<(bool, Vec<Report>)> {
        self.ask(py, move |a| {
            let b = &other.0;
            // Only two regular expressions can warn. Otherwise no counterexample need be built.
            if ![a, b].iter().all(|it| it.format().is_some_and(Format::is_regular_expression)) {
                let holds = if both_ways { a.is_equivalent(b) } else { a.is_included_in(b) }?;
                return Ok((holds, Vec::new()));
            }
            let comparison = if both_ways { a.equivalence(b) } else { a.inclusion(b) }?;
            Ok((comparison.holds(), warnings(comparison.notes(), None)))
        })
    }

    /// The warnings of the operation that made it.
    fn warnings(&self) -> Vec<Report> {
        warnings(self.0.warnings(), None)
    }

    fn counterexample(
        &self,
        py: Python<'_>,
        other: Self,
        both_ways: bool,
    ) -> PyResult<Option<Tree>> {
        self.ask(py, move |a| {
            let comparison =
                if both_ways { a.equivalence(&other.0) } else { a.inclusion(&other.0) };
            comparison?.counterexample().map(Tree::written_out).transpose()
        })
    }

    fn is_empty(&self, py: Python<'_>) -> PyResult<bool> {
        self.ask(py, kleene::Language::is_empty)
    }

    fn is_finite(&self, py: Python<'_>) -> PyResult<bool> {
        self.ask(py, kleene::Language::is_finite)
    }

    fn accepts_text(&self, py: Python<'_>, text: String) -> PyResult<bool> {
        self.ask(py, move |language| language.accepts(&language.parse_tree(&text)?))
    }

    fn accepts(&self, py: Python<'_>, tree: Tree) -> PyResult<bool> {
        self.ask(py, move |language| language.accepts(&tree.to_library()))
    }

    /// The number of trees of a size, as bytes from the lowest on.
    fn count(&self, py: Python<'_>, size: u64) -> PyResult<Vec<u8>> {
        self.ask(py, move |language| {
            Ok(language.counts(Bounds::size(size..=size))?[0].to_bytes_le())
        })
    }

    fn sample(&self, py: Python<'_>, size: u64, count: usize, seed: u64) -> PyResult<Vec<Tree>> {
        self.ask(py, move |language| {
            let trees = language.sample(Some(Bounds::size(size..=size)), count, seed)?.value;
            trees.into_iter().map(Tree::written_out).collect()
        })
    }

    fn trees(&self, py: Python<'_>) -> PyResult<Trees> {
        self.ask(py, |language| Ok(Trees::new(language.enumerate(None)?)))
    }

    fn solve(&self, py: Python<'_>, request: Request, each: bool) -> PyResult<Solved> {
        self.ask(py, move |language| solving::solve(language, &request, each))
    }

    fn regex(&self, py: Python<'_>, request: Request) -> PyResult<String> {
        self.ask(py, move |language| Ok(language.regex(&request.options()?)?.to_string()))
    }
}
