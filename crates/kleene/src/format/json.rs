//! Reads any of kleene's JSON documents that describe a language.

use serde::Deserialize;
use tree_automata::parse_json as parse;
use tree_core::internal::wire::{Kind, Version};
use tree_core::{Diagnostic, Term};
use tree_expr::Expression;

use crate::Description;

/// The fields that say what the rest is. The version is checked before anything that it governs.
#[derive(Deserialize)]
struct Header {
    kind: Kind,
    #[serde(rename = "version")]
    _version: Version,
}

/// What `--steps` writes: the result, beside the steps.
#[derive(Deserialize)]
struct Resolution<T> {
    result: T,
}

pub(crate) fn read(text: &str) -> Result<Description, Diagnostic> {
    Ok(match parse::<Header>(text)?.kind {
        Kind::Automaton => Description::Automaton(parse(text)?),
        Kind::System => Description::System(parse(text)?),
        Kind::Expression => parse::<Expression>(text)?.into(),
        Kind::Term => Expression::from(&parse::<Term>(text)?).into(),
        Kind::Resolution => match parse::<Resolution<Header>>(text)?.result.kind {
            Kind::System => Description::System(parse::<Resolution<_>>(text)?.result),
            _ => parse::<Resolution<Expression>>(text)?.result.into(),
        },
        Kind::Steps => return Err(Diagnostic::new("this document holds steps, and no language")),
    })
}
