//! Finds the initial and the final states of a diagram.

use tree_automata::StateId;
use tree_core::Diagnostic;
use tree_core::internal::Excerpt;
use tree_core::internal::lint::note;

use super::graph::{Edge, Graph, Node};
use super::labels::shown;
use crate::read::builder::NfaBuilder;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    State,
    /// A marker whose arrows lead to initial states. One with no arrows is a caption.
    Start,
    /// The arrows into it come from final states.
    Exit,
}

/// Whether `name` is a word for the start, such as `start`, `_init` or `Start1`.
fn says_start(name: &str) -> bool {
    let word = name.trim_matches(|c: char| c == '_' || c.is_ascii_digit());
    let words = ["start", "init", "initial", "begin", "entry"];
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

fn is_named_start(node: &Node) -> bool {
    says_start(&node.name.text) || says_start(&shown(&node.attributes))
}

/// What each node is.
pub(super) fn roles(nodes: &[Node], edges: &[&Edge]) -> Vec<Role> {
    let (mut has_in, mut has_out, mut has_letter) =
        (vec![false; nodes.len()], vec![false; nodes.len()], vec![false; nodes.len()]);
    for edge in edges {
        let is_labelled = !shown(&edge.attributes).is_empty();
        (has_out[edge.from], has_in[edge.to]) = (true, true);
        has_letter[edge.from] |= is_labelled;
        has_letter[edge.to] |= is_labelled;
    }
    let role = |(id, node @ Node { name, attributes, .. }): (usize, &Node)| {
        let is_invisible = attributes.has_style("invis") || attributes.has_shape(&["point"]);
        let is_bare = attributes.has_shape(&["none", "plaintext", "plain"]);
        let is_nameless = attributes.label.as_ref().unwrap_or(name).text.trim().is_empty();
        let is_marker =
            is_invisible || name.text.starts_with("__start") || (is_bare && is_nameless);
        match (has_in[id], has_out[id], has_letter[id]) {
            (false, ..) if is_marker || is_bare => Role::Start,
            (false, true, false) if is_nameless && !is_final(node) => Role::Start,
            (true, false, false) if is_marker => Role::Exit,
            _ => Role::State,
        }
    };
    let mut roles: Vec<_> = nodes.iter().enumerate().map(role).collect();
    let is_marked = |id: usize| (roles[id] == Role::Start && has_out[id]) || is_initial(&nodes[id]);
    if !(0..nodes.len()).any(is_marked) {
        for (id, node) in nodes.iter().enumerate() {
            let only_points = has_out[id] && !has_in[id] && !has_letter[id];
            if only_points && is_named_start(node) && !is_final(node) {
                roles[id] = Role::Start;
            }
        }
    }
    roles
}

pub(super) fn is_final(Node { attributes, .. }: &Node) -> bool {
    let rings = attributes.peripheries.as_ref().and_then(|rings| rings.text.parse::<u32>().ok());
    attributes.has_shape(&["doublecircle", "doubleoctagon"])
        || attributes.has_style("accepting")
        || rings.is_some_and(|rings| rings > 1)
}

/// Whether a node itself says that it is initial.
pub(super) fn is_initial(Node { attributes, .. }: &Node) -> bool {
    attributes.has_style("initial") || attributes.is_start == Some(true)
}

/// Marks the states at the ends of `marks`, the arrows from and to markers. `states` has the state
/// of each node.
pub(super) fn apply(marks: &[&Edge], states: &[Option<StateId>], builder: &mut NfaBuilder<'_>) {
    for edge in marks {
        let label = shown(&edge.attributes);
        if !label.is_empty() && !says_start(&label) {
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
}

/// Makes a state initial in a diagram with no start marker, if one alone stands out. That needs no
/// note where `bold_is_initial` by convention.
pub(super) fn infer_start(
    graph: &Graph,
    moves: &[&Edge],
    states: &[Option<StateId>],
    bold_is_initial: bool,
    builder: &mut NfaBuilder<'_>,
) -> Result<(), Diagnostic> {
    const HELP: &str = "add `__start0 [shape=none, label=\"\"]` and `__start0 -> q0`";
    let (labelled, unlabelled): (Vec<&Edge>, Vec<&Edge>) =
        moves.iter().partition(|edge| !shown(&edge.attributes).is_empty());
    let mut only_points = vec![false; states.len()];
    for edge in unlabelled.iter().filter(|_| !labelled.is_empty()) {
        only_points[edge.from] = true;
    }
    for id in moves.iter().map(|edge| edge.to).chain(labelled.iter().map(|edge| edge.from)) {
        only_points[id] = false;
    }
    let signs: [(&str, &dyn Fn(usize) -> bool); 3] = [
        ("of its name", &|id| is_named_start(&graph.nodes[id])),
        ("it is bold", &|id| graph.nodes[id].attributes.has_style("bold")),
        ("its only arrows lead out, with no label", &|id| only_points[id]),
    ];
    for (reason, has_sign) in &signs[usize::from(bold_is_initial)..] {
        let mut found = (0..states.len()).filter_map(|id| Some((id, states[id]?)));
        let mut next = || found.find(|&(id, _)| has_sign(id));
        if let (Some((id, state)), None) = (next(), next()) {
            builder.make_initial(state);
            if !bold_is_initial {
                let name = &graph.nodes[id].name;
                let message = format!(
                    "there is no start marker, so {} is read as the initial state because {reason}",
                    Excerpt(&name.text)
                );
                builder.warn("start", || note(message).at(name.span, "").with_help(HELP));
            }
            return Ok(());
        }
    }
    Err(Diagnostic::new("the graph has no start marker, so it has no initial state")
        .at(graph.header, "")
        .with_help(HELP))
}
