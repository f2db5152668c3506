//! Reads any of kleene's JSON documents that describe a language.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use tree_core::internal::wire::{Kind, Version};
use tree_core::{Diagnostic, Span, Term};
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

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Diagnostic> {
    const LONGEST_MESSAGE: usize = 300;
    let json = text.trim_start_matches('\u{feff}');
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string();
        let suffix = format!(" at line {} column {}", error.line(), error.column());
        let cause = message.strip_suffix(&suffix).unwrap_or(&message);
        let diagnostic = Diagnostic::new(format!(
            "invalid JSON: {}",
            &cause[..cause.floor_char_boundary(LONGEST_MESSAGE)]
        ));
        // A fault that is found after reading has no line; its message names the field.
        let Some(lines) = error.line().checked_sub(1) else { return diagnostic };
        let line_start: usize = json.split_inclusive('\n').take(lines).map(str::len).sum();
        let at = text.floor_char_boundary(
            text.len() - json.len() + line_start + error.column().saturating_sub(1),
        );
        diagnostic.at(Span::new(at, at), "")
    })
}
