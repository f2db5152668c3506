//! [`kleene::Language`], one call for one call.

use std::collections::BTreeMap;

use kleene::tree_automata::Count;
use kleene::tree_core::{Rank, Symbol};
use kleene::tree_words::parse_alphabet;
use kleene::{
    Description, Error, Fact, Format, Input, Kind, Limit, NamedRule, NamedTransition, ReadOptions,
    Source,
};
use pyo3::prelude::*;

use crate::failure::{Report, invalid, raise, warnings};
use crate::names::{self, CONSTRUCTIONS, GivenBounds, NOTATIONS, WEIGHTINGS};
use crate::pictures::{self, Drawing};
use crate::solving::{self, Request, Solved, SolvedWords};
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
    alphabet: Option<String>,
    whole_labels: bool,
    without_symbols: Vec<String>,
    weights: Option<String>,
    /// Whether the data is a pattern in UTF-8, and not the contents of a file.
    is_pattern: bool,
}

/// A tree, or its text in the notation of the language.
#[derive(FromPyObject)]
enum Member {
    Tree(Tree),
    Text(String),
}

impl Member {
    fn in_language(&self, language: &kleene::Language) -> Result<kleene::Tree, Error> {
        match self {
            Self::Tree(tree) => tree.to_library(),
            Self::Text(text) => language.parse_tree(text),
        }
    }
}

#[derive(IntoPyObject)]
struct Parts {
    states: Vec<String>,
    final_states: Vec<String>,
    rules: Vec<NamedRule>,
    initial_states: Vec<String>,
    transitions: Vec<NamedTransition>,
}

#[derive(IntoPyObject)]
enum Value {
    Number(u64),
    Flag(bool),
    Text(String),
}

/// The name and the value of each line of `info`.
type Facts = Vec<(&'static str, Option<Value>)>;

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
            if let Some(alphabet) = &reading.alphabet {
                options.letters.get_or_insert_default().extend(parse_alphabet(alphabet)?);
            }
            options.without_symbols = reading.without_symbols;
            options.weighting = names::chosen("kind of weights", WEIGHTINGS, &reading.weights)?;
            options.limits.check(Limit::Input, data.len())?;
            let (source, decoding_warnings) = if reading.is_pattern {
                (Source::pattern("<text>", &String::from_utf8_lossy(&data)), Vec::new())
            } else {
                let decoded = kleene::decode(data)?;
                (Source::new("<text>", decoded.value), decoded.warnings)
            };
            let mut input = Input::from(source).options(options);
            input.format = reading.format.as_deref().map(names::format).transpose()?;
            input.notation = reading.notation.as_deref().map(names::notation).transpose()?;
            let mut reports = warnings(&decoding_warnings, Some(&input.source));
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
        rules: Vec<NamedRule>,
        finals: Vec<String>,
        limits: GivenLimits,
    ) -> PyResult<Self> {
        run(py, move || kleene::Language::from_rules(&rules, &finals, names::limits(&limits)?))
            .map(Self)
    }

    #[staticmethod]
    fn from_transitions(
        py: Python<'_>,
        transitions: Vec<NamedTransition>,
        initial: Vec<String>,
        finals: Vec<String>,
        limits: GivenLimits,
    ) -> PyResult<Self> {
        run(py, move || {
            let limits = names::limits(&limits)?;
            kleene::Language::from_transitions(&transitions, &initial, &finals, limits).map(Self)
        })
    }

    fn parts(&self, py: Python<'_>) -> PyResult<Parts> {
        let kleene::Parts { states, final_states, rules, initial_states, transitions, .. } =
            self.ask(py, kleene::Language::parts)?;
        Ok(Parts { states, final_states, rules, initial_states, transitions })
    }

    fn is_words(&self) -> bool {
        self.0.kind() == Kind::Words
    }

    /// The text of the summary, and its facts.
    fn info(&self, py: Python<'_>) -> PyResult<(String, Facts)> {
        let info = self.ask(py, kleene::Language::info)?;
        let value = |fact: &Fact| match fact {
            Fact::Number(number) => Some(Value::Number(*number)),
            Fact::Flag(is_so) => Some(Value::Flag(*is_so)),
            Fact::Unknown => None,
            text => Some(Value::Text(text.to_string())),
        };
        Ok((info.to_string(), info.iter().map(|(name, fact)| (name, value(fact))).collect()))
    }

    fn roots(&self, py: Python<'_>) -> PyResult<Vec<(String, Self)>> {
        self.ask(py, |all| Ok(all.roots()?.map(|(name, root)| (name, Self(root))).collect()))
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

    fn draw(&self, py: Python<'_>, drawing: Drawing) -> PyResult<String> {
        pictures::draw(py, self.0.clone(), drawing)
    }

    fn explain(
        &self,
        py: Python<'_>,
        request: Request,
        title: Option<String>,
        max_page: Option<u64>,
    ) -> PyResult<String> {
        pictures::explain(py, self.0.clone(), request, title, max_page)
    }

    fn determinize(&self, py: Python<'_>, subset_names: bool) -> PyResult<Self> {
        if subset_names {
            return self.ask(py, kleene::Language::determinize_with_subset_names).map(Self);
        }
        self.ask(py, kleene::Language::determinize).map(Self)
    }

    fn complete(&self, py: Python<'_>) -> PyResult<Self> {
        self.ask(py, kleene::Language::complete).map(Self)
    }

    fn trim(&self, py: Python<'_>) -> PyResult<Self> {
        self.ask(py, kleene::Language::trim).map(Self)
    }

    fn construct(&self, py: Python<'_>, method: String) -> PyResult<Self> {
        self.ask(py, move |it| it.construct(names::value("method", CONSTRUCTIONS, &method)?))
            .map(Self)
    }

    fn with_symbols(&self, py: Python<'_>, symbols: Vec<(String, usize)>) -> PyResult<Self> {
        let symbols = Vec::from_iter(symbols.iter().map(|(name, n)| Symbol::new(name, Rank(*n))));
        self.ask(py, move |language| language.with_symbols(&symbols)).map(Self)
    }

    fn with_symbols_of(&self, py: Python<'_>, other: Self) -> PyResult<Self> {
        self.ask(py, move |language| language.with_symbols_of(&other.0)).map(Self)
    }

    fn without_unused_symbols(&self, py: Python<'_>) -> PyResult<Self> {
        self.ask(py, kleene::Language::without_unused_symbols).map(Self)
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
    ) -> PyResult<(Option<Tree>, Vec<Report>)> {
        self.ask(py, move |a| {
            let comparison =
                if both_ways { a.equivalence(&other.0) } else { a.inclusion(&other.0) }?;
            let tree = comparison.counterexample().map(Tree::written_out).transpose()?;
            Ok((tree, warnings(comparison.notes(), None)))
        })
    }

    fn is_empty(&self, py: Python<'_>) -> PyResult<bool> {
        self.ask(py, kleene::Language::is_empty)
    }

    fn is_finite(&self, py: Python<'_>) -> PyResult<bool> {
        self.ask(py, kleene::Language::is_finite)
    }

    fn accepts(&self, py: Python<'_>, tree: Member) -> PyResult<bool> {
        self.ask(py, move |language| language.accepts(&tree.in_language(language)?))
    }

    fn run(&self, py: Python<'_>, tree: Member) -> PyResult<Option<String>> {
        self.ask(py, move |language| language.run(&tree.in_language(language)?))
    }

    fn witness(&self, py: Python<'_>) -> PyResult<Option<Tree>> {
        self.ask(py, |language| language.witness()?.map(Tree::written_out).transpose())
    }

    /// The number of trees at each value of the bounds, or of all, as bytes from the lowest on.
    /// `None` is infinitely many.
    fn counts(
        &self,
        py: Python<'_>,
        bounds: Option<GivenBounds>,
    ) -> PyResult<Option<Vec<Vec<u8>>>> {
        self.ask(py, move |language| {
            let counts = match &bounds {
                Some(bounds) => Some(language.counts(names::bounds(bounds)?)?),
                None => language.count()?.value.map(|total| vec![total]),
            };
            Ok(counts.map(|counts| counts.iter().map(Count::to_bytes_le).collect()))
        })
    }

    fn sample(
        &self,
        py: Python<'_>,
        bounds: Option<GivenBounds>,
        count: usize,
        seed: u64,
    ) -> PyResult<Vec<Tree>> {
        self.ask(py, move |language| {
            let bounds = bounds.as_ref().map(names::bounds).transpose()?;
            language.sample(bounds, count, seed)?.value.into_iter().map(Tree::written_out).collect()
        })
    }

    fn trees(&self, py: Python<'_>, bounds: Option<GivenBounds>) -> PyResult<Trees> {
        self.ask(py, move |language| {
            let trees = language.enumerate(bounds.as_ref().map(names::bounds).transpose()?)?;
            Ok(Trees::new(trees.map(|tree| Ok((tree?, None)))))
        })
    }

    fn best(&self, py: Python<'_>, bounds: Option<GivenBounds>) -> PyResult<Trees> {
        self.ask(py, move |language| {
            let trees = language.best(bounds.as_ref().map(names::bounds).transpose()?)?;
            Ok(Trees::new(trees.map(|best| best.map(|it| (it.tree, Some(it.weight.to_f64()))))))
        })
    }

    fn solve(&self, py: Python<'_>, request: Request, each: bool) -> PyResult<Solved> {
        self.ask(py, move |language| solving::solve(language, &request, each))
    }

    fn regex(&self, py: Python<'_>, request: Request) -> PyResult<SolvedWords> {
        self.ask(py, move |language| solving::regex(language, &request))
    }
}
