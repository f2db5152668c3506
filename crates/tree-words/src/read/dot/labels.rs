//! Reads the labels of a diagram, and recognises those of other kinds of machine.

use quick_xml::escape::{resolve_xml_entity, unescape_with};
use tree_core::Diagnostic;

use super::graph::{Attributes, Edge, Node};
use super::lexer::Kind;
use crate::read::builder::{advise_whole_labels, other_machine};

/// A label as Graphviz shows it, without the blanks around it. It is empty if there is none.
pub(super) fn shown(attributes: &Attributes) -> String {
    let Some(label) = &attributes.label else { return String::new() };
    let (mut text, mut chars) = (String::new(), label.text.chars());
    while let Some(c) = chars.next() {
        match (c == '\\' && label.kind == Kind::Quoted).then(|| chars.next()).flatten() {
            Some('n' | 'l' | 'r') => text.push('\n'),
            // The node's own name, which is also what no label means.
            Some('N') => {}
            escaped => text.push(escaped.unwrap_or(c)),
        }
    }
    let entity = |name: &str| match name {
        "epsilon" => Some("ε"),
        "lambda" => Some("λ"),
        _ => resolve_xml_entity(name),
    };
    unescape_with(&text, entity).as_deref().unwrap_or(&text).trim().to_owned()
}

/// The parts of a label that are separated by line breaks, or by commas outside brackets.
pub(super) fn choices(label: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for line in label.lines().map(str::trim) {
        let mut depth = 0usize;
        let separates = |c: char| {
            match c {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            c == ',' && depth == 0 && line != ","
        };
        parts.extend(line.split(separates).map(str::trim).filter(|part| !part.is_empty()));
    }
    // A comma that separates nothing is a letter, or part of one.
    if parts.len() > 1 { parts } else { vec![label] }
}

fn is_probability(text: &str) -> bool {
    let text = text.trim();
    text.starts_with(['0', '1', '.']) && text.parse().is_ok_and(|p: f64| p <= 1.0)
}

/// The kind of machine that has such a label on a transition, and what in the label shows that.
fn machine_of(label: &str) -> Option<(&'static str, &'static str)> {
    let has_sides =
        |part: &str, sign: &str| part.split_once(sign).is_some_and(|(a, _)| !a.trim().is_empty());
    let is_move =
        |sign| has_sides(label, sign) && label.split(sign).next().is_some_and(|a| a.contains(','));
    if (label.contains('/') && (label.contains("push(") || label.contains("pop(")))
        || ["->", "→"].into_iter().any(is_move)
    {
        return Some(("a pushdown automaton", "an action on a stack"));
    }
    choices(label).into_iter().find_map(|part| {
        if has_sides(part, "/") {
            return Some(("a Mealy machine", "an input and an output"));
        }
        let (action, weight) = part.rsplit_once(':')?;
        (!action.is_empty() && is_probability(weight))
            .then_some(("a Markov decision process", "an action and a probability"))
    })
}

/// Fails if the states or the transitions are those of another kind of machine.
pub(super) fn check_machine(states: &[&Node], edges: &[(&Edge, String)]) -> Result<(), Diagnostic> {
    let place =
        |attributes: &Attributes| attributes.label.as_ref().map(|l| l.span).unwrap_or_default();
    let refuse = |machine, attributes, sign| {
        Err(advise_whole_labels(other_machine(machine, place(attributes), sign)))
    };
    for (edge, label) in edges {
        if let Some((machine, sign)) = machine_of(label) {
            return refuse(machine, &edge.attributes, sign);
        }
    }
    if let Some((edge, _)) = edges.iter().find(|(_, label)| label.contains('.'))
        && edges.iter().all(|(_, label)| is_probability(label))
    {
        return refuse("a Markov chain", &edge.attributes, "a probability");
    }
    // `[p|q]` and `(p|q)` name the states of a product.
    let has_output = |node: &&&Node| {
        let label = shown(&node.attributes);
        label.contains(['|', '/']) && !label.starts_with(['[', '('])
    };
    let is_record = |node: &&Node| node.attributes.has_shape(&["record", "Mrecord"]);
    match states.iter().find(has_output) {
        Some(node) if is_record(node) || states.iter().all(|node| has_output(&node)) => {
            refuse("a Moore machine", &node.attributes, "a state and its output")
        }
        _ => Ok(()),
    }
}
