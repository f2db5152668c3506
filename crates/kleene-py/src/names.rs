//! The library's enums, under the names that Python gives as strings.

use std::collections::BTreeMap;

use kleene::{
    Bounds, Construction, Effort, Error, FirstLetter, Form, Format, Limit, Limits, Markup, Method,
    Notation, Subject, Syntax, Weighting,
};

use crate::failure::invalid;

type Names<T> = &'static [(&'static str, T)];

const LIMITS: Names<Limit> = &[
    ("input", Limit::Input),
    ("states", Limit::States),
    ("rules", Limit::Rules),
    ("rank", Limit::Rank),
    ("size", Limit::Size),
    ("work", Limit::Work),
];
pub(crate) const FORMS: Names<Form> = &[
    ("auto", Form::Auto),
    ("flat", Form::Flat),
    ("shared", Form::Shared),
    ("equations", Form::Equations),
];
pub(crate) const METHODS: Names<Method> = &[("compact", Method::Compact), ("paper", Method::Paper)];
pub(crate) const EFFORTS: Names<Effort> =
    &[("fast", Effort::Fast), ("default", Effort::Default), ("max", Effort::Max)];
pub(crate) const SYNTAXES: Names<Syntax> = &[
    ("regex", Syntax::Regex),
    ("re", Syntax::Re),
    ("textbook", Syntax::Textbook),
    ("latex", Syntax::Textbook),
];
pub(crate) const FIRST_LETTERS: Names<FirstLetter> =
    &[("root", FirstLetter::Root), ("leaf", FirstLetter::Leaf)];
pub(crate) const NOTATIONS: Names<Notation> = &[
    ("term", Notation::Term),
    ("sexpr", Notation::Sexpr),
    ("word", Notation::Word),
    ("text", Notation::Text),
];

pub(crate) const WEIGHTINGS: Names<Weighting> =
    &[("cost", Weighting::Cost), ("probability", Weighting::Probability)];
pub(crate) const MARKUPS: Names<Markup> = &[
    ("text", Markup::Text),
    ("latex", Markup::Latex),
    ("json", Markup::Json),
    ("dot", Markup::Dot),
];
pub(crate) const SUBJECTS: Names<Subject> = &[
    ("automaton", Subject::Automaton),
    ("graph", Subject::Graph),
    ("expression", Subject::Expression),
    ("tree", Subject::Tree),
];
pub(crate) const CONSTRUCTIONS: Names<Construction> = &[
    ("direct", Construction::Direct),
    ("equation", Construction::Equation),
    ("position", Construction::Position),
    ("follow", Construction::Follow),
    ("continuation", Construction::Continuation),
];

/// A measure's name, and the first and the last value.
pub(crate) type GivenBounds = (String, u64, u64);

pub(crate) fn bounds((measure, first, last): &GivenBounds) -> Result<Bounds, Error> {
    let all = || *first..=*last;
    let measures = [
        ("size", Bounds::size(all())),
        ("height", Bounds::height(all())),
        ("length", Bounds::length(all())),
    ];
    value("measure", &measures, measure)
}

/// The value that has `name`, among those of the kind `what`.
pub(crate) fn value<T: Copy>(what: &str, names: &[(&str, T)], name: &str) -> Result<T, Error> {
    names.iter().find(|(known, _)| *known == name).map(|&(_, value)| value).ok_or_else(|| {
        let known: Vec<_> = names.iter().map(|(known, _)| *known).collect();
        invalid(format!("there is no {what} {name:?}; there are {}", known.join(", ")))
    })
}

/// As [`value`], for an argument that may be absent.
pub(crate) fn chosen<T: Copy>(
    what: &str,
    names: Names<T>,
    name: &Option<String>,
) -> Result<Option<T>, Error> {
    name.as_deref().map(|name| value(what, names, name)).transpose()
}

pub(crate) fn notation(name: &str) -> Result<Notation, Error> {
    value("notation", NOTATIONS, name)
}

/// The name of `value`, or else that of the default, which comes first.
pub(crate) fn name<T: PartialEq>(names: Names<T>, value: &T) -> &'static str {
    names.iter().find(|(_, known)| known == value).unwrap_or(&names[0]).0
}

pub(crate) fn format(name: &str) -> Result<Format, Error> {
    value("format", &Vec::from_iter(Format::ALL.iter().map(|&f| (f.name(), f))), name)
}

/// The default limits, with those that are given in their place.
pub(crate) fn limits(given: &BTreeMap<String, u64>) -> Result<Limits, Error> {
    given.iter().try_fold(Limits::default(), |limits, (name, &max)| {
        Ok(limits.with(value("limit", LIMITS, name)?, max))
    })
}
