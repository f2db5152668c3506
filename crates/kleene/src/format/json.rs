//! kleene's own JSON documents. Reading and writing them needs the `serde` feature.

use tree_automata::ReadOptions;
use tree_automata::reading::{Cue, Head};
use tree_core::{Diagnostic, Limit, Parsed, ReadError};

use super::Codec;
use crate::Description;

pub(super) const CODEC: Codec = Codec {
    detect,
    read,
    #[cfg(feature = "serde")]
    write: Some(|automaton| {
        serde_json::to_string(automaton).expect("the wire format has no map") + "\n"
    }),
    #[cfg(not(feature = "serde"))]
    write: None,
};

/// Any object counts, unless another format has claimed it by its keys.
fn detect(head: &Head<'_>, cue: Cue) -> bool {
    cue == Cue::Heading && head.body.starts_with('{')
}

fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Description>, ReadError> {
    options.limits.check_total(Limit::Input, text.len() as u64)?;
    let description = parse(text)?;
    match &description {
        Description::Automaton(automaton) => automaton.check_limits(&options.limits)?,
        Description::System(system) => system.check_limits(&options.limits)?,
    }
    Ok(Description::with_chosen_state(Parsed::new(description, Vec::new()), options)?)
}

#[cfg(feature = "serde")]
fn parse(text: &str) -> Result<Description, Diagnostic> {
    use serde::Deserialize;
    use tree_automata::parse_json as parse;
    use tree_core::Term;
    use tree_core::internal::wire::{Kind, Version};
    use tree_expr::Expression;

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

#[cfg(not(feature = "serde"))]
fn parse(_: &str) -> Result<Description, Diagnostic> {
    let error = Diagnostic::new("reading JSON needs the `serde` feature of kleene");
    Err(error.with_kind(tree_core::DiagnosticKind::Unsupported))
}
