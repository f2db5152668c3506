//! State diagrams in Graphviz's language. It has no notion of an automaton, so this follows the
//! usual conventions: an arrow from an invisible node marks an initial state, and a double circle a
//! final one.

mod dialect;
mod graph;
mod labels;
mod lexer;
mod machines;
mod markers;

use hashbrown::HashSet;
use tree_automata::reading::Annotated;
use tree_automata::{ReadOptions, StateId};
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, Limit, LimitError, Parsed, ReadError};

pub(crate) use self::dialect::{ALPHABET, LETTERS, STYLE_LINES};
use self::dialect::{Dialect, exact_letters};
use self::graph::{Edge, Graph, Node};
pub(crate) use self::labels::is_plain;
use self::labels::{Choice, one_letter, read_as, shown};
use self::markers::{Role, is_final, is_initial};
use super::builder::{NfaBuilder, characters};
use crate::epsilon::word_of;
use crate::exact;

pub(super) fn is_dot(text: &str) -> bool {
    lexer::Lexer::new(text)
        .is_ok_and(|mut lexer| graph::header(&mut lexer).is_ok() && lexer.next.is("{"))
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
    let graph = graph::parse(text, &options.limits)?;
    let dialect = Dialect::of(&graph, text)?;
    // An invisible edge only affects the layout.
    let edges: Vec<_> = graph.edges.iter().filter(|e| !e.attributes.has_style("invis")).collect();
    let roles = markers::roles(&graph.nodes, &edges);
    let is_state = |node: usize| roles[node] == Role::State;
    let (moves, marks): (Vec<_>, Vec<_>) =
        edges.into_iter().partition(|edge| is_state(edge.from) && is_state(edge.to));
    let ids: Vec<_> = (0..roles.len()).filter(|&id| is_state(id)).collect();
    let nodes: Vec<_> = ids.iter().map(|&id| &graph.nodes[id]).collect();
    if !options.whole_labels {
        if dialect == Dialect::Common {
            machines::check_logic(&graph)?;
            machines::check_labels(&nodes, &moves)?;
        } else if dialect == Dialect::Kleene {
            let typed: Vec<_> =
                moves.iter().copied().filter(|edge| exact_letters(edge).is_none()).collect();
            machines::check_labels(&[], &typed)?;
        }
    }

    let mut builder = NfaBuilder::new(options);
    if let Some(name) = &graph.name {
        builder.trees.inner.name(&name.text);
    }
    for warning in &graph.misspelled {
        builder.warn("keyword", || warning.clone());
    }
    for letter in graph.attributes.exact.iter().flat_map(|list| exact::decode(list)).flatten() {
        builder.letter(&letter);
    }
    let mut states = vec![None; roles.len()];
    for (id, state) in ids.into_iter().zip(add_states(&nodes, dialect, &mut builder)?) {
        states[id] = Some(state);
    }
    markers::apply(&marks, &states, &mut builder);
    if !builder.has_initial() && !dialect.may_lack_start() {
        let is_openfst = matches!(dialect, Dialect::OpenFst { .. });
        markers::infer_start(&graph, &moves, &states, is_openfst, &mut builder)?;
    }
    warn_of_other_meanings(&graph, &nodes, &moves, &mut builder);
    let mut arrows = Vec::new();
    for edge in moves {
        if let (Some(from), Some(to)) = (states[edge.from], states[edge.to]) {
            arrows.push(Arrow { edge, from, to, choices: dialect.choices(edge, &mut builder)? });
        }
    }
    builder.trees.end_named_states();
    add_transitions(&arrows, &mut builder)?;
    if dialect == Dialect::Common && !options.whole_labels {
        warn_of_words(&arrows, &mut builder);
    }
    builder.finish_file(text, graph.header, "a final state has `shape=doublecircle`")
}

/// Adds a state for each node. The labels are their names if they tell them apart.
fn add_states(
    nodes: &[&Node],
    dialect: Dialect,
    builder: &mut NfaBuilder<'_>,
) -> Result<Vec<StateId>, LimitError> {
    let labels: Vec<_> = nodes.iter().map(|node| dialect.state_name(node, builder)).collect();
    let distinct: HashSet<_> = labels.iter().map(String::as_str).collect();
    let labels_are_names = distinct.len() == nodes.len() && !distinct.contains("");
    // A typo leaves some node undeclared. If there is none, useless states are deliberate.
    let is_deliberate = dialect == Dialect::Mata || nodes.iter().all(|node| node.is_declared);
    let mut states = Vec::new();
    for (node, label) in nodes.iter().zip(&labels) {
        let name = if labels_are_names { label } else { &*node.name.text };
        let state = builder.new_state(name, node.name.span)?;
        if is_deliberate {
            builder.trees.exempt(state);
        }
        if is_final(node) {
            builder.make_final(state);
        }
        if is_initial(node) {
            builder.make_initial(state);
        }
        states.push(state);
    }
    Ok(states)
}

/// An edge between two states, with its label read.
struct Arrow<'a> {
    edge: &'a Edge,
    from: StateId,
    to: StateId,
    choices: Vec<Choice>,
}

/// The letters that a choice names. Those of `AllBut` are the ones that it leaves out.
fn named_letters(choice: &Choice) -> Box<dyn Iterator<Item = String> + '_> {
    match choice {
        Choice::EmptyWord => Box::new(std::iter::empty()),
        Choice::Letter(letter) => Box::new(std::iter::once(letter.clone())),
        Choice::Characters(range) => Box::new(range.clone().map(String::from)),
        Choice::Numbers(range) => Box::new(range.clone().map(|number| number.to_string())),
        Choice::AllBut(excluded) => Box::new(excluded.iter().flat_map(named_letters)),
    }
}

fn add_transitions(arrows: &[Arrow<'_>], builder: &mut NfaBuilder<'_>) -> Result<(), LimitError> {
    let mut complements = Vec::new();
    for arrow @ &Arrow { from, to, .. } in arrows {
        for choice in &arrow.choices {
            if let Choice::Numbers(range) = choice {
                let count = range.end().saturating_sub(*range.start());
                builder.options.limits.check_total(Limit::Rules, count)?;
            }
            match choice {
                Choice::EmptyWord => builder.transition(from, None, to)?,
                Choice::Letter(letter) if let Some(word) = word_of(letter) => {
                    builder.path(from, &characters(word), to)?;
                }
                Choice::AllBut(_) => {
                    let excluded: HashSet<_> = named_letters(choice).collect();
                    named_letters(choice).for_each(|letter| builder.letter(&letter));
                    complements.push((arrow, excluded));
                }
                _ => {
                    for letter in named_letters(choice) {
                        builder.transition(from, Some(&letter), to)?;
                    }
                }
            }
        }
    }
    // These need the whole alphabet, so they come last.
    let alphabet = builder.letters();
    for (&Arrow { edge, from, to, .. }, excluded) in complements {
        let (label, place) = (shown(&edge.attributes), edge.label_place());
        if alphabet.is_empty() {
            builder.warn("letter", || one_letter(&label, place));
            builder.transition(from, Some(&label), to)?;
            continue;
        }
        let letters: Vec<_> = alphabet.iter().filter(|&l| !excluded.contains(l)).collect();
        builder.warn("alphabet", || {
            let meaning = format!("a choice of {} of the diagram's letters", letters.len());
            read_as(&label, &meaning, place)
        });
        for letter in letters {
            builder.transition(from, Some(letter), to)?;
        }
    }
    Ok(())
}

/// Warns of letters that stand out from the others: `ab` beside `a` and `b`, which may be a word,
/// and `e` beside `0` and `1`, which may be the empty word.
fn warn_of_words(arrows: &[Arrow<'_>], builder: &mut NfaBuilder<'_>) {
    const TEXTBOOK_LETTERS: [&str; 6] = ["0", "1", "2", "a", "b", "c"];
    const STAND_INS: [&str; 6] = ["e", "E", "&", "$", "_", "€"];
    let alphabet: HashSet<_> = builder.letters().into_iter().collect();
    let is_letter = |c: char| alphabet.contains(&String::from(c));
    // Letters that are numbered go on from 9 to 10.
    let is_numbered = ('1'..='9').all(is_letter);
    let unusual = alphabet.iter().filter(|name| !TEXTBOOK_LETTERS.contains(&name.as_str())).count();
    for arrow in arrows {
        let place = arrow.edge.label_place();
        for choice in &arrow.choices {
            let Choice::Letter(name) = choice else { continue };
            if !is_numbered && name.chars().count() > 1 && name.chars().all(is_letter) {
                builder.warn("letter", || one_letter(name, place));
            } else if unusual == 1 && alphabet.len() > 1 && STAND_INS.contains(&name.as_str()) {
                builder.warn("stand-in", || {
                    one_letter(name, place).with_help("the empty word is `ε`, or an empty label")
                });
            }
        }
    }
}

/// Warns of diagrams that can be read as finite automata, but may well mean something else.
fn warn_of_other_meanings(
    graph: &Graph,
    nodes: &[&Node],
    moves: &[&Edge],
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
    for edge in moves {
        let label = &shown(&edge.attributes);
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
