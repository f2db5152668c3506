//! State diagrams in Graphviz's language. It has no notion of an automaton, so this follows the
//! usual conventions: an arrow from an invisible node marks an initial state, and a double circle a
//! final one.

mod graph;
mod labels;
mod lexer;

use hashbrown::HashSet;
use tree_automata::reading::Annotated;
use tree_automata::{ReadOptions, StateId};
use tree_core::internal::Excerpt;
use tree_core::internal::lint::note;
use tree_core::{Diagnostic, LimitError, Parsed, ReadError};

use self::graph::{Edge, Graph, Node};
use self::labels::{check_machine, choices, shown};
use super::builder::{NfaBuilder, advise_whole_labels};
use crate::word::{EPSILONS, single};

pub(super) fn is_dot(text: &str) -> bool {
    lexer::Lexer::new(text)
        .is_ok_and(|mut lexer| graph::header(&mut lexer).is_ok() && lexer.next.is("{"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    State,
    /// A marker whose arrows lead to initial states. One with no arrows is a caption.
    Start,
    /// The arrows into it come from final states.
    Exit,
}

/// What each node is, given the edges with their labels.
fn roles(nodes: &[Node], edges: &[(&Edge, String)]) -> Vec<Role> {
    let (mut has_in, mut has_out, mut has_letter) =
        (vec![false; nodes.len()], vec![false; nodes.len()], vec![false; nodes.len()]);
    for (edge, label) in edges {
        (has_out[edge.from], has_in[edge.to]) = (true, true);
        has_letter[edge.from] |= !label.is_empty();
        has_letter[edge.to] |= !label.is_empty();
    }
    let role = |(id, Node { name, attributes, .. }): (usize, &Node)| {
        let is_invisible = attributes.has_style("invis") || attributes.has_shape(&["point"]);
        let is_bare = attributes.has_shape(&["none", "plaintext", "plain"]);
        let is_nameless = attributes.label.as_ref().unwrap_or(name).text.trim().is_empty();
        let is_marker =
            is_invisible || name.text.starts_with("__start") || (is_bare && is_nameless);
        match (has_in[id], has_out[id], has_letter[id]) {
            (false, ..) if is_marker || is_bare => Role::Start,
            (false, true, false) if is_nameless => Role::Start,
            (true, false, false) if is_marker => Role::Exit,
            _ => Role::State,
        }
    };
    nodes.iter().enumerate().map(role).collect()
}

fn is_final(Node { attributes, .. }: &Node) -> bool {
    let rings = attributes.peripheries.as_ref().and_then(|rings| rings.text.parse::<u32>().ok());
    attributes.has_shape(&["doublecircle", "doubleoctagon"])
        || attributes.has_style("accepting")
        || rings.is_some_and(|rings| rings > 1)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
    let graph = graph::parse(text, &options.limits)?;
    let mut edges: Vec<_> =
        graph.edges.iter().map(|edge| (edge, shown(&edge.attributes))).collect();
    // An invisible edge only affects the layout.
    edges.retain(|(edge, _)| !edge.attributes.has_style("invis"));
    let roles = roles(&graph.nodes, &edges);
    let is_state = |node: usize| roles[node] == Role::State;
    let (moves, marks): (Vec<_>, Vec<_>) =
        edges.into_iter().partition(|(edge, _)| is_state(edge.from) && is_state(edge.to));
    let nodes: Vec<_> =
        (0..roles.len()).filter(|&id| is_state(id)).map(|id| &graph.nodes[id]).collect();
    if !options.whole_labels {
        check_machine(&nodes, &moves)?;
    }
    let mut builder = NfaBuilder::new(options);
    if let Some(name) = &graph.name {
        builder.trees.inner.name(&name.text);
    }
    for warning in &graph.misspelled {
        builder.warn("keyword", || warning.clone());
    }
    let labels: HashSet<_> = nodes.iter().map(|node| shown(&node.attributes)).collect();
    let labels_are_names = labels.len() == nodes.len() && !labels.contains("");
    // A typo leaves some node undeclared. If there is none, useless states are deliberate.
    let all_are_declared = nodes.iter().all(|node| node.is_declared);
    let mut states = vec![None; roles.len()];
    for (id, node) in graph.nodes.iter().enumerate().filter(|&(id, _)| is_state(id)) {
        let name =
            if labels_are_names { shown(&node.attributes) } else { node.name.text.to_string() };
        let state = *states[id].insert(builder.new_state(&name, node.name.span)?);
        if all_are_declared {
            builder.trees.exempt(state);
        }
        if is_final(node) {
            builder.make_final(state);
        }
        if node.attributes.has_style("initial") {
            builder.make_initial(state);
        }
    }
    for (edge, label) in marks {
        if !label.is_empty() && !["start", "init", "initial"].contains(&&*label.to_lowercase()) {
            builder.warn("marker", || {
                let message = format!(
                    "{} is not read as a letter: this arrow marks the start",
                    Excerpt(&label)
                );
                Diagnostic::new(message).at(edge.arrow, "")
            });
        }
        match (states[edge.from], states[edge.to]) {
            (None, Some(state)) => builder.make_initial(state),
            (Some(state), None) => builder.make_final(state),
            _ => {}
        }
    }
    if !builder.has_initial() {
        return Err(Diagnostic::new("the graph has no start marker, so it has no initial state")
            .at(graph.header, "")
            .with_help("add `__start0 [shape=none, label=\"\"]` and `__start0 -> q0`")
            .into());
    }
    warn_of_other_meanings(&graph, &nodes, &moves, &mut builder);
    for (edge, label) in &moves {
        if let (Some(from), Some(to)) = (states[edge.from], states[edge.to]) {
            transitions(edge, label, from, to, &mut builder)?;
        }
    }
    builder.finish_file(text, graph.header, "a final state has `shape=doublecircle`")
}

fn transitions(
    edge: &Edge,
    label: &str,
    from: StateId,
    to: StateId,
    builder: &mut NfaBuilder<'_>,
) -> Result<(), LimitError> {
    let place = edge.attributes.label.as_ref().map_or(edge.arrow, |label| label.span);
    let letters = if builder.options.whole_labels { vec![label] } else { choices(label) };
    if letters.len() > 1 {
        builder.warn("choice", || {
            let message = format!(
                "the label {} is read as a choice of {} letters",
                Excerpt(label),
                letters.len()
            );
            advise_whole_labels(note(message).at(place, ""))
        });
    }
    for letter in letters {
        if ["eps", "epsilon", "lambda"].contains(&letter) && !builder.options.whole_labels {
            builder.warn("epsilon", || {
                Diagnostic::new(format!("the label {} is read as a letter", Excerpt(letter)))
                    .at(place, "")
                    .with_help("the empty word is `ε`, or an empty label")
            });
        }
        let is_empty = matches!(letter, "" | "@epsilon")
            || single(letter).is_some_and(|c| EPSILONS.contains(&c));
        // A blank would be invisible on an arrow, so it is drawn as `␣`.
        let letter = if letter == "␣" { " " } else { letter };
        builder.transition(from, (!is_empty).then_some(letter), to)?;
    }
    Ok(())
}

/// Warns of diagrams that can be read as finite automata, but may well mean something else.
fn warn_of_other_meanings(
    graph: &Graph,
    nodes: &[&Node],
    moves: &[(&Edge, String)],
    builder: &mut NfaBuilder<'_>,
) {
    for node in nodes.iter().filter(|node| node.attributes.has_style("dashed")) {
        builder.warn("dashed", || {
            Diagnostic::new(
                "this may be a three-valued automaton: a dashed state is read as any other",
            )
            .at(node.name.span, "")
            .with_help("LearnLib draws a state dashed if it is not known whether it accepts")
        });
    }
    let labels: Vec<_> = nodes.iter().map(|node| shown(&node.attributes)).collect();
    let procedures: HashSet<_> = labels.iter().filter_map(|l| Some(l.split_once(' ')?.0)).collect();
    let mut pairs = HashSet::new();
    for (edge, label) in moves {
        if edge.attributes.has_style("bold") && procedures.contains(label.as_str()) {
            builder.warn("call", || {
                let message = format!(
                    "this may be a system of procedural automata: the call {} is read as a letter",
                    Excerpt(label)
                );
                Diagnostic::new(message).at(edge.arrow, "")
            });
        }
        if graph.is_strict && !pairs.insert((edge.from, edge.to)) {
            builder.warn("strict", || {
                Diagnostic::new(
                    "this second edge between two states is read, though Graphviz draws one",
                )
                .at(edge.arrow, "")
                .with_help("remove `strict`")
            });
        }
    }
}
