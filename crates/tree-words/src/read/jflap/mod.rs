//! JFLAP's `.jff`: `<structure>`, its `<type>`, and `<state>` and `<transition>` elements.

use hashbrown::HashMap;
use tree_automata::reading::Annotated;
use tree_automata::{ReadOptions, StateId};
use tree_core::internal::Excerpt;
use tree_core::internal::lint::{misspelled_keyword, note};
use tree_core::{Diagnostic, Limit, Parsed, ReadError};

use super::builder::{NfaBuilder, advise_whole_labels, other_machine};
use super::expression;
use super::xml::{Document, Element};
use crate::word::{EPSILONS, single};

/// The comment by which a file that kleene wrote says that each label is one letter.
pub(crate) const WHOLE_LABELS: &str = "<!--Each label is one letter.-->";

/// No other format starts with a tag, so any XML is taken for JFLAP, and refused by this reader.
pub(super) fn is_jflap(text: &str) -> bool {
    let text = text.trim_start();
    ["<?xml", "<!--", "<!DOCTYPE", "<structure"].iter().any(|start| text.starts_with(start))
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
    let document = Document::read(text, &options.limits)?;
    let root = document.root();
    let is_structure = root.name.eq_ignore_ascii_case("structure");
    let kind = document.child(root, "type").filter(|_| is_structure).ok_or_else(|| {
        Diagnostic::new("this XML is not a JFLAP file that kleene reads")
            .at(root.tag, "")
            .with_help("JFLAP 4 to 7 write `<structure>` with `<type>fa</type>` in it")
    })?;
    let machine = match kind.text.trim().to_ascii_lowercase().as_str() {
        "fa" => {
            let is_marked = text[..root.tag.start()].contains(WHOLE_LABELS);
            return automaton(text, &document, is_marked, options);
        }
        "re" => return regular_expression(&document, options),
        "pda" => "a pushdown automaton (`pda`)".to_owned(),
        "turing" | "turingbb" => "a Turing machine (`turing`)".to_owned(),
        "mealy" => "a Mealy machine (`mealy`)".to_owned(),
        "moore" => "a Moore machine (`moore`)".to_owned(),
        "grammar" => "a grammar".to_owned(),
        "lsystem" => "an L-system (`lsystem`)".to_owned(),
        other => format!("a JFLAP file of type {}", Excerpt(other)),
    };
    let error = other_machine(&machine, kind.span, "");
    Err(error.with_help("JFLAP's types `fa` and `re` are read").into())
}

/// Decoding entities shifts the offsets in the expression, so each message points at its whole
/// element.
fn regular_expression(
    document: &Document,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    let element = required(document, document.root(), "expression")?;
    let placed = |mut diagnostic: Diagnostic| {
        diagnostic.labels.clear();
        diagnostic.at(element.span, "")
    };
    match expression::read_jflap(&element.text, options) {
        Ok(parsed) => {
            Ok(Parsed::new(parsed.value, parsed.warnings.into_iter().map(placed).collect()))
        }
        Err(ReadError::Invalid(error)) => Err(placed(error).into()),
        Err(error) => Err(error),
    }
}

fn required<'a>(
    document: &'a Document,
    parent: &'a Element,
    name: &'a str,
) -> Result<&'a Element, Diagnostic> {
    document.child(parent, name).ok_or_else(|| {
        Diagnostic::new(format!("this `<{}>` has no `<{name}>`", parent.name)).at(parent.tag, "")
    })
}

fn automaton(
    text: &str,
    document: &Document,
    is_marked: bool,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    let body = document.child(document.root(), "automaton").unwrap_or(document.root());
    let mut builder = NfaBuilder::new(options);
    let mut states = HashMap::new();
    warn_of_misspelled(document, body, &["state", "transition"], &mut builder);
    for element in document.children(body, "state") {
        let no_id = || Diagnostic::new("this state has no `id`").at(element.tag, "");
        let id = element.attribute("id").ok_or_else(no_id)?.trim();
        let name = element.attribute("name").map(str::trim).filter(|name| !name.is_empty());
        let state = builder.new_state(name.unwrap_or(&format!("q{id}")), element.tag)?;
        warn_of_misspelled(document, element, &["initial", "final"], &mut builder);
        if let Some((_, first)) = states.insert(id, (state, element.tag)) {
            let error = Diagnostic::new(format!("two states have the id {}", Excerpt(id)));
            return Err(error.at(element.tag, "the second").at(first, "the first").into());
        }
        if document.child(element, "initial").is_some() {
            builder.make_initial(state);
        }
        if document.child(element, "final").is_some() {
            builder.make_final(state);
        }
    }
    builder.trees.end_named_states();
    if !builder.has_initial() {
        let error = Diagnostic::new("the automaton has no initial state").at(body.tag, "");
        return Err(error.with_help("in JFLAP, right-click a state and choose Initial").into());
    }
    for element in document.children(body, "transition") {
        let state = |end| {
            let end = required(document, element, end)?;
            let id = end.text.trim();
            states.get(id).map(|&(state, _)| state).ok_or_else(|| {
                Diagnostic::new(format!("no state has the id {}", Excerpt(id)))
                    .at(end.span, "")
                    .with_help("a transition gives a state's `id`, not its `name`")
            })
        };
        warn_of_misspelled(document, element, &["read"], &mut builder);
        let (from, to) = (state("from")?, state("to")?);
        match document.child(element, "read").filter(|read| !read.text.is_empty()) {
            None => builder.transition(from, None, to)?,
            Some(read) if is_marked || (options.whole_labels && single(&read.text).is_none()) => {
                builder.transition(from, Some(&read.text), to)?
            }
            Some(read) => label(read, from, to, &mut builder)?,
        }
    }
    builder.finish_file(text, body.tag, "in JFLAP, right-click a state and choose Final")
}

/// Warns of each element in `parent` that is nearly one of the `known`.
fn warn_of_misspelled(
    document: &Document,
    parent: &Element,
    known: &[&str],
    builder: &mut NfaBuilder<'_>,
) {
    for child in document.all_children(parent) {
        if let Some(warning) = misspelled_keyword(&child.name, child.tag, known) {
            builder.warn("keyword", || warning);
        }
    }
}

/// Adds the transitions of a label as JFLAP reads it: a range such as `[0-9]`, or a word.
fn label(
    read: &Element,
    from: StateId,
    to: StateId,
    builder: &mut NfaBuilder<'_>,
) -> Result<(), ReadError> {
    // A formatter may have put the label on a line of its own.
    let label = if read.text.contains('\n') { read.text.trim() } else { &read.text };
    let shown = Excerpt(label);
    builder.options.limits.check_total(Limit::States, label.chars().count() as u64)?;
    let chars: Vec<char> = label.chars().collect();
    if let ['[', low, '-', high, ']'] = chars[..]
        && low <= high
    {
        let mut add = |c: char| builder.transition(from, Some(c.encode_utf8(&mut [0; 4])), to);
        return Ok((low..=high).try_for_each(&mut add)?);
    }
    if single(label).is_some_and(|c| EPSILONS.contains(&c)) {
        builder.warn("epsilon", || {
            note(format!("the label {shown} is read as the empty word"))
                .at(read.span, "")
                .with_help("JFLAP itself takes it for a letter, and wants an empty label")
        });
        return Ok(builder.transition(from, None, to)?);
    }
    let is_operator = |c: &char| ",+|*()[]".contains(*c) || EPSILONS.contains(c);
    if chars.len() > 1 && chars.iter().any(is_operator) {
        builder.warn("choice", || {
            let count = chars.len();
            Diagnostic::new(format!(
                "the label {shown} is read as {count} letters in a row, as JFLAP reads it"
            ))
            .at(read.span, "")
            .with_help("for a choice, draw one transition for each letter")
        });
    } else if chars.contains(&' ') {
        builder.warn("blank", || {
            Diagnostic::new(format!("the blank in the label {shown} is a letter, as in JFLAP"))
                .at(read.span, "")
        });
    } else if chars.len() > 2
        && chars[0].is_uppercase()
        && chars[1..].iter().all(|c| c.is_lowercase())
    {
        builder.warn("event", || {
            let message =
                format!("the label {shown} is read as {} letters, as JFLAP reads it", chars.len());
            advise_whole_labels(note(message).at(read.span, ""))
        });
    }
    let Some((last, before)) = chars.split_last() else {
        return Ok(builder.transition(from, None, to)?);
    };
    let mut state = from;
    for c in before {
        let next = builder.unnamed_state()?;
        builder.transition(state, Some(c.encode_utf8(&mut [0; 4])), next)?;
        state = next;
    }
    Ok(builder.transition(state, Some(last.encode_utf8(&mut [0; 4])), to)?)
}
