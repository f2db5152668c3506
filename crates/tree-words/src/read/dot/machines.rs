//! Recognises the diagrams of machines that are not finite automata on plain letters.

use tree_core::internal::lint::unsupported;
use tree_core::{Diagnostic, Span};

use super::graph::{Attributes, Edge, Graph, Node};
use super::labels::{items, shown};
use crate::read::builder::{advise_whole_labels, other_machine};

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
    let parts = items(label);
    if let [first, .., "L" | "R"] = parts[..]
        && ["->", "→", "/", ";"].iter().any(|sign| has_sides(first, sign))
    {
        return Some(("a Turing machine", "a move of the head"));
    }
    parts.into_iter().find_map(|part| {
        if has_sides(part, "/") && !part.starts_with('[') {
            return Some(("a Mealy machine", "an input and an output"));
        }
        let (action, weight) = part.rsplit_once(':')?;
        (!action.is_empty() && is_probability(weight))
            .then_some(("a Markov decision process", "an action and a probability"))
    })
}

/// Fails if the states or the transitions are those of another kind of machine.
pub(super) fn check_labels(states: &[&Node], edges: &[&Edge]) -> Result<(), Diagnostic> {
    let refuse = |machine, attributes: &Attributes, sign| {
        let place = attributes.label.as_ref().map(|label| label.span).unwrap_or_default();
        Err(advise_whole_labels(other_machine(machine, place, sign)))
    };
    let labelled = || edges.iter().map(|edge| (edge, shown(&edge.attributes)));
    for (edge, label) in labelled() {
        if let Some((machine, sign)) = machine_of(&label) {
            return refuse(machine, &edge.attributes, sign);
        }
    }
    if labelled().all(|(_, label)| is_probability(&label))
        && let Some((edge, _)) = labelled().find(|(_, label)| label.contains('.'))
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

/// Fails on the diagrams of MONA and Spot, whose labels are conditions on variables.
pub(super) fn check_logic(graph: &Graph) -> Result<(), Diagnostic> {
    if let Some(name) = graph.name.as_ref().filter(|name| &*name.text == "MONA_DFA") {
        let message = "this is an automaton of MONA, which is not read: its labels are patterns \
                       of bits or formulas, not letters";
        return Err(advise_whole_labels(unsupported(message).at(name.span, "")));
    }
    match infinite_words(graph) {
        Some((place, evidence)) => Err(other_machine(
            "an automaton on infinite words (Büchi or another kind, as Spot draws them)",
            place,
            evidence,
        )),
        None => Ok(()),
    }
}

/// What shows that the words are infinite, and where.
fn infinite_words(graph: &Graph) -> Option<(Span, &'static str)> {
    const CONDITIONS: [&str; 11] = [
        "büchi",
        "buchi",
        "buechi",
        "inf(",
        "fin(",
        "[rabin",
        "[streett",
        "[parity m",
        "[fin-less",
        "[all]",
        "[none]",
    ];
    let caption = shown(&graph.attributes).to_lowercase();
    if let Some(label) = graph.attributes.label.as_ref()
        && CONDITIONS.iter().any(|sign| caption.contains(sign))
    {
        return Some((label.span, "an acceptance condition"));
    }
    // Spot can leave the caption out. Its states are numbers, and its start marker is `I`.
    let is_marker = |node: &Node| &*node.name.text == "I" && node.attributes.has_style("invis");
    let is_numbered = |node: &Node| node.name.text.parse::<i64>().is_ok() || is_marker(node);
    if !graph.nodes.iter().any(is_marker) || !graph.nodes.iter().all(is_numbered) {
        return None;
    }
    let is_formula = |label: String| label.len() > 1 && label.contains(['!', '&']);
    let edge = graph.edges.iter().find(|edge| is_formula(shown(&edge.attributes)))?;
    Some((edge.label_place(), "a formula"))
}
