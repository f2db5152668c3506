//! The programs that write DOT in a way of their own, and how each spells its letters.

use tree_automata::reading::dropped_weights;
use tree_core::internal::Excerpt;
use tree_core::internal::lint::unsupported;
use tree_core::{Diagnostic, Span};

use super::graph::{Edge, Graph, Node};
use super::labels::{self, Choice, entity, shown, shown_untrimmed, whole};
use super::lexer::Kind;
use crate::exact;
use crate::read::builder::{NfaBuilder, advise_whole_labels, other_machine};
use crate::word::single;
use crate::write::dot::arrow_label;

/// The attribute of a graph in which kleene lists the alphabet.
pub(crate) const ALPHABET: &str = "kleene_alphabet";
/// The attribute of an edge in which kleene lists the letters of its label.
pub(crate) const LETTERS: &str = "kleene_letters";
/// The lines with which every release of kleene starts a picture.
pub(crate) const STYLE_LINES: [&str; 2] = [
    "node [fontname=\"monospace\", width=0.3, height=0.3, margin=0.06];",
    "edge [fontname=\"monospace\", fontsize=11];",
];

/// Who wrote a diagram.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// A person, or a program that follows the usual conventions.
    Common,
    /// kleene, which repeats the letters that a label cannot spell.
    Kleene,
    /// kleene 0.2.1, which wrote letters as they are, and no moves on the empty word.
    OldKleene,
    Pyformlang,
    Mata,
    OpenFst {
        /// Whether each label is `input:output`.
        has_outputs: bool,
        /// Whether each label is a number, as it is when `fstdraw` has no symbol table.
        is_numeric: bool,
    },
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// An OpenFst label without its weight, and whether it had one.
fn without_weight(label: &str) -> (&str, bool) {
    match label.rsplit_once('/') {
        Some((symbols, weight)) if !symbols.is_empty() && weight.parse::<f64>().is_ok() => {
            (symbols, true)
        }
        _ => (label, false),
    }
}

/// The symbol `x` of a label `x:x`.
fn copied_symbol(pair: &str) -> Option<&str> {
    let (input, rest) = pair.split_at_checked(pair.len() / 2)?;
    (rest.strip_prefix(':') == Some(input)).then_some(input)
}

impl Dialect {
    /// The dialect of `graph`, which was read from `text`.
    pub(super) fn of(graph: &Graph, text: &str) -> Result<Self, Diagnostic> {
        let is_named = |wanted: &str| graph.name.as_ref().is_some_and(|name| &*name.text == wanted);
        let is_mata_node = |node: &Node| is_number(node.name.text.trim_start_matches('i'));
        if graph.attributes.exact.is_some() {
            Ok(Self::Kleene)
        } else if STYLE_LINES.iter().all(|line| text.contains(line)) {
            if text.contains("rankdir=LR") {
                return Ok(Self::OldKleene);
            }
            let message = "this is a picture of trees, and only diagrams of word automata are read";
            Err(unsupported(message).at(graph.header, ""))
        } else if graph.nodes.iter().any(|node| node.attributes.is_start.is_some()) {
            Ok(Self::Pyformlang)
        } else if is_named("finiteAutomaton") && graph.nodes.iter().all(is_mata_node) {
            match graph.nodes.iter().find(|node| shown(&node.attributes).contains(':')) {
                Some(node) => Err(other_machine("a transducer of mata", node.name.span, "a level")),
                None => Ok(Self::Mata),
            }
        } else if is_named("FST") && graph.nodes.iter().all(|node| is_number(&node.name.text)) {
            let labels: Vec<_> = graph.edges.iter().map(|edge| shown(&edge.attributes)).collect();
            let mut symbols = labels.iter().map(|label| without_weight(label).0);
            Ok(Self::OpenFst {
                has_outputs: symbols.clone().all(|pair| pair.len() > 2 && pair.contains(':')),
                is_numeric: symbols.all(|pair| pair.split(':').all(is_number)),
            })
        } else {
            Ok(Self::Common)
        }
    }

    /// Whether the program draws an automaton with no initial state without a start marker.
    pub(super) fn may_lack_start(self) -> bool {
        matches!(self, Self::OldKleene | Self::Pyformlang | Self::Mata)
    }

    /// The name that a node's label gives its state.
    pub(super) fn state_name(self, node: &Node, builder: &mut NfaBuilder<'_>) -> String {
        let label = shown(&node.attributes);
        match (self, without_weight(&label)) {
            (Self::OpenFst { .. }, (name, true)) => {
                builder.warn("weight", || dropped_weights("weights").at(node.name.span, ""));
                name.to_owned()
            }
            _ => label,
        }
    }

    /// The choices of an edge's label.
    pub(super) fn choices(
        self,
        edge: &Edge,
        builder: &mut NfaBuilder<'_>,
    ) -> Result<Vec<Choice>, Diagnostic> {
        let (label, place) = (shown_untrimmed(&edge.attributes), edge.label_place());
        if let Some(choices) = exact_letters(edge) {
            return Ok(choices);
        }
        match self {
            Self::Pyformlang => pyformlang(edge).map(|choice| vec![choice]),
            Self::OpenFst { .. } if builder.options.whole_labels => {
                Ok(vec![whole(copied_symbol(&label).unwrap_or(&label))])
            }
            _ if builder.options.whole_labels => Ok(vec![whole(label.trim())]),
            Self::Common | Self::Kleene => Ok(labels::read(&label, place, builder)),
            Self::OldKleene => Ok(old_kleene(&label, place, builder)),
            Self::Mata => mata(edge, &label),
            Self::OpenFst { has_outputs, is_numeric } => {
                let (mut symbol, has_weight) = without_weight(&label);
                if has_weight {
                    builder.warn("weight", || dropped_weights("weights").at(place, ""));
                }
                if has_outputs {
                    symbol = copied_symbol(symbol).ok_or_else(|| {
                        let evidence = "an input and another output";
                        let error = other_machine("a transducer of OpenFst", place, evidence);
                        error.with_help("`fstproject` keeps one side")
                    })?;
                }
                // In OpenFst's usual semirings, nothing passes an arc of this weight.
                if label.ends_with("/Infinity") {
                    return Ok(Vec::new());
                }
                if is_numeric && symbol == "0" {
                    builder.warn("zero", || {
                        let message = "the label `0` is read as the empty word, as it is in \
                                       OpenFst when there is no symbol table";
                        advise_whole_labels(Diagnostic::new(message).at(place, ""))
                    });
                    return Ok(vec![Choice::EmptyWord]);
                }
                Ok(vec![whole(symbol)])
            }
        }
    }
}

/// The letters that kleene listed beside a label, unless the label has been edited since.
pub(super) fn exact_letters(edge: &Edge) -> Option<Vec<Choice>> {
    let letters = exact::decode(edge.attributes.exact.as_ref()?);
    let written = arrow_label(&Vec::from_iter(letters.iter().map(Option::as_deref))).join("\n");
    let choices =
        letters.into_iter().map(|letter| letter.map_or(Choice::EmptyWord, Choice::Letter));
    (written == shown_untrimmed(&edge.attributes)).then(|| choices.collect())
}

/// pyformlang has an edge for each symbol, and does not escape its name.
fn pyformlang(edge: &Edge) -> Result<Choice, Diagnostic> {
    let label = edge.attributes.label.as_ref().map_or("", |label| &label.text);
    if label.contains("\" -> ") {
        let machine = if label.contains(" / ") { "a pushdown automaton" } else { "a transducer" };
        return Err(other_machine(machine, edge.label_place(), "as pyformlang writes it"));
    }
    // A name in angle brackets gets no quotes, which makes it look like HTML.
    if edge.attributes.label.as_ref().is_some_and(|label| label.kind == Kind::Html) {
        return Ok(Choice::Letter(format!("<{label}>")));
    }
    Ok(if matches!(label, "ɛ" | "") { Choice::EmptyWord } else { Choice::Letter(label.into()) })
}

/// Release 0.2.1 put `, ` between letters, and gave a letter with a comma a line of its own.
fn old_kleene(label: &str, place: Span, builder: &mut NfaBuilder<'_>) -> Vec<Choice> {
    if label.is_empty() {
        return vec![Choice::EmptyWord];
    }
    let mut choices = Vec::new();
    for line in label.split('\n') {
        let is_list = line.split(", ").all(|name| !name.contains([',', '(', '[', '{']));
        for name in if is_list { line.split(", ").collect() } else { vec![line] } {
            let code = name.strip_prefix("\\u{").and_then(|code| code.strip_suffix('}'));
            let letter = match (name, code.and_then(|code| entity(&format!("#x{code}")))) {
                (_, Some(c)) => String::from(c),
                ("␣", _) => " ".to_owned(),
                ("\\n", _) => "\n".to_owned(),
                ("\\r", _) => "\r".to_owned(),
                ("\\t", _) => "\t".to_owned(),
                _ => name.to_owned(),
            };
            if letter == name && labels::has_other_reading(name) {
                builder.warn("old letter", || {
                    let name = Excerpt(name);
                    Diagnostic::new(format!(
                        "{name} is read as one letter, as kleene 0.2.1 wrote it"
                    ))
                    .at(place, "")
                    .with_help("if you typed it, remove the line `edge [fontname=…]`")
                });
            }
            choices.push(Choice::Letter(letter));
        }
    }
    choices
}

/// mata lists symbols and intervals such as `[a-z]`, with commas between them.
fn mata(edge: &Edge, label: &str) -> Result<Vec<Choice>, Diagnostic> {
    let label = match &edge.attributes.tooltip {
        Some(full) if label.ends_with("...") => exact::replace_codes(full, '&', entity),
        _ if label.is_empty() => {
            return Err(Diagnostic::new("mata drew this transition without its letters")
                .at(edge.arrow, "")
                .with_help("print the automaton with no `max_label_length`"));
        }
        _ => label.to_owned(),
    };
    let (mut choices, mut rest) = (Vec::new(), &label[..]);
    while let Some(first) = rest.chars().next() {
        let (choice, after) = mata_interval(rest).unwrap_or_else(|| {
            // A symbol is never empty, so a first comma is one.
            let length = rest[first.len_utf8()..].find(',').map(|at| at + first.len_utf8());
            let (symbol, after) = rest.split_at(length.unwrap_or(rest.len()));
            (mata_symbol(symbol), after)
        });
        choices.push(choice);
        rest = after.strip_prefix(',').unwrap_or(after);
    }
    Ok(choices)
}

fn mata_symbol(symbol: &str) -> Choice {
    match (symbol, mata_character(symbol)) {
        // Older versions print the number of the empty word, which is the largest.
        ("<eps>" | "4294967295" | "18446744073709551615", _) => Choice::EmptyWord,
        (_, Some(c)) => Choice::Letter(c.into()),
        _ => Choice::Letter(symbol.to_owned()),
    }
}

/// A character as it is, or by its code, as in `<32>`.
fn mata_character(symbol: &str) -> Option<char> {
    let code = || symbol.strip_prefix('<')?.strip_suffix('>')?.parse().ok();
    single(symbol).or_else(|| char::from_u32(code()?))
}

/// The interval with which `text` starts, and the text after it. Its ends may be `-` or `]`.
fn mata_interval(text: &str) -> Option<(Choice, &str)> {
    /// The longest end is a number of 64 bits in angle brackets.
    const LONGEST_END: usize = 22;
    let split =
        |text: &'_ str, sign| text.bytes().take(LONGEST_END + 1).skip(1).position(|b| b == sign);
    let inner = text.strip_prefix('[')?;
    let (low, rest) = inner.split_at(1 + split(inner, b'-')?);
    let (high, after) = rest[1..].split_at(1 + split(&rest[1..], b']')?);
    let choice = match (low.parse(), high.parse()) {
        (Ok(low), Ok(high)) => Choice::Numbers(low..=high),
        _ => Choice::Characters(mata_character(low)?..=mata_character(high)?),
    };
    Some((choice, &after[1..]))
}
