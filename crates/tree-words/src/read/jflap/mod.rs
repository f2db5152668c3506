//! JFLAP's `.jff`: `<structure>`, its `<type>`, and `<state>` and `<transition>` elements.

mod grammar;
mod version8;

use hashbrown::HashMap;
use tree_automata::reading::Annotated;
use tree_automata::{ReadOptions, StateId};
use tree_core::internal::Excerpt;
use tree_core::internal::lint::{misspelled_keyword, note};
use tree_core::{Diagnostic, Limit, LimitError, Parsed, ReadError, Span};

use crate::exact::{self, visible};
use crate::read::builder::{NfaBuilder, advise_whole_labels, characters, other_machine};
use crate::read::expression;
use crate::read::xml::{Document, Element};
use crate::word::single;

/// The comment by which a file that kleene wrote says that each label is one letter.
pub(crate) const WHOLE_LABELS: &str = "<!--Each label is one letter.-->";
/// The start of the comment in which kleene lists the letters that no transition has.
pub(crate) const UNUSED_LETTERS: &str = "<!--The alphabet also has: ";
/// The attribute of `<read>` in which kleene repeats a letter that XML cannot hold.
pub(crate) const EXACT_LETTER: &str = "kleene_letter";
/// The labels that are read as the empty word, though JFLAP takes them for letters.
const EPSILONS: [char; 3] = ['ε', 'ϵ', 'λ'];
/// This looks the same, but release 0.2.1 wrote it as a letter with no comment to say so.
const OPEN_E: char = 'ɛ';

/// Whether a label that is this one character may not be meant as a letter.
pub(crate) fn is_doubtful(c: char) -> bool {
    c.is_whitespace() || EPSILONS.contains(&c) || c == OPEN_E
}

/// No other format starts with a tag, so any XML is taken for JFLAP, and refused by this reader.
pub(super) fn is_jflap(text: &str) -> bool {
    let text = text.trim_start();
    ["<?xml", "<!--", "<!DOCTYPE", "<structure"].iter().any(|start| text.starts_with(start))
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
    let document = Document::read(text, &options.limits)?;
    let root = document.root();
    let is_structure = root.name.eq_ignore_ascii_case("structure");
    if is_structure && root.attribute("type").is_some() && document.child(root, "type").is_none() {
        return version8::read(text, &document, options);
    }
    let kind = document.child(root, "type").filter(|_| is_structure).ok_or_else(|| {
        Diagnostic::new("this XML is not a JFLAP file that kleene reads")
            .at(root.tag, "")
            .with_help("JFLAP writes `<structure>` with `<type>fa</type>` in it")
    })?;
    match kind.text.trim().to_ascii_lowercase().as_str() {
        "fa" => automaton(text, &document, options),
        "re" => regular_expression(required(&document, root, "expression")?, options),
        "grammar" => grammar::read(text, &document, options),
        other => Err(other_type(other, kind.span).into()),
    }
}

/// The error for a file whose type is `name`.
fn other_type(name: &str, place: Span) -> Diagnostic {
    let machine = match name {
        "pda" => "a pushdown automaton",
        "turing" | "turingbb" | "block_tm" => "a Turing machine",
        "mealy" | "mealy_machine" => "a Mealy machine",
        "moore" | "moore_machine" => "a Moore machine",
        "lsystem" => "an L-system",
        _ => "a JFLAP file of another type",
    };
    other_machine(&format!("{machine} ({})", Excerpt(name)), place, "").with_help(
        "JFLAP's finite automata, regular expressions and right-linear grammars are read",
    )
}

fn no_initial_state(place: Span) -> Diagnostic {
    Diagnostic::new("the automaton has no initial state")
        .at(place, "")
        .with_help("in JFLAP, right-click a state and choose Initial")
}

const FINALS_HELP: &str = "in JFLAP, right-click a state and choose Final";

/// Decoding entities shifts the offsets in the expression, so each message points at its whole
/// element.
fn regular_expression(
    element: &Element,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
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
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    let body = document.child(document.root(), "automaton").unwrap_or(document.root());
    let mut builder = NfaBuilder::new(options);
    // An editor may have rewrapped the comments.
    let comments = Vec::from_iter(text[..document.root().tag.start()].split_whitespace()).join(" ");
    let is_marked = comments.contains(WHOLE_LABELS);
    let unused = comments.split_once(UNUSED_LETTERS).and_then(|(_, rest)| rest.split_once("-->"));
    for letter in unused.iter().flat_map(|(list, _)| exact::decode(list)).flatten() {
        builder.letter(&letter);
    }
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
        return Err(no_initial_state(body.tag).into());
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
        let read = document.child(element, "read");
        if let Some(letter) = read.and_then(exact_letter) {
            builder.transition(from, Some(&letter), to)?;
            continue;
        }
        match read.filter(|read| !read.text.is_empty()) {
            None => builder.transition(from, None, to)?,
            Some(read) if is_marked || (options.whole_labels && single(&read.text).is_none()) => {
                builder.transition(from, Some(&read.text), to)?
            }
            Some(read) => label(read, from, to, &mut builder)?,
        }
    }
    builder.finish_file(text, body.tag, FINALS_HELP)
}

/// The letter that kleene gave beside a label, unless the label has been edited since.
fn exact_letter(read: &Element) -> Option<String> {
    let letter = exact::decode(read.attribute(EXACT_LETTER)?).pop()??;
    (visible(&letter) == read.text).then_some(letter)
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
    let label = read.label();
    builder.options.limits.check_total(Limit::States, label.chars().count() as u64)?;
    let chars: Vec<char> = label.chars().collect();
    if let ['[', low, '-', high, ']'] = chars[..]
        && low <= high
    {
        let mut add = |c: char| builder.transition(from, Some(c.encode_utf8(&mut [0; 4])), to);
        return Ok((low..=high).try_for_each(&mut add)?);
    }
    Ok(word(&characters(label), read, from, to, builder)?)
}

/// Adds a path that spells `letters`, which were read from the element `read`.
fn word(
    letters: &[&str],
    read: &Element,
    from: StateId,
    to: StateId,
    builder: &mut NfaBuilder<'_>,
) -> Result<(), LimitError> {
    if is_empty_word(letters, read, builder) {
        return builder.transition(from, None, to);
    }
    warn_of_label(letters, read, builder);
    builder.path(from, letters, to)
}

/// Whether there are no letters, or only a sign for the empty word, which gets a note.
fn is_empty_word(letters: &[&str], read: &Element, builder: &mut NfaBuilder<'_>) -> bool {
    let [only] = letters else { return letters.is_empty() };
    let is_sign = single(only).is_some_and(|c| EPSILONS.contains(&c));
    if is_sign {
        builder.warn("epsilon", || {
            note(format!("the label {} is read as the empty word", Excerpt(only)))
                .at(read.span, "")
                .with_help("JFLAP itself takes it for a letter, and wants an empty label")
        });
    }
    is_sign
}

/// Warns if the author of a label may have meant something other than these letters in a row.
fn warn_of_label(letters: &[&str], read: &Element, builder: &mut NfaBuilder<'_>) {
    let (label, count) = (letters.concat(), letters.len());
    let shown = Excerpt(&label);
    let chars: Vec<char> = letters.iter().filter_map(|letter| single(letter)).collect();
    let is_operator = |c: &char| ",+|*()[]".contains(*c) || EPSILONS.contains(c);
    let is_range = matches!(chars[..], [low, '-', high] if low.is_alphanumeric() && low < high);
    if count > 1 && (is_range || chars.iter().any(is_operator)) {
        builder.warn("choice", || {
            Diagnostic::new(format!(
                "the label {shown} is read as {count} letters in a row, as JFLAP reads it"
            ))
            .at(read.span, "")
            .with_help("for a choice, give each letter a transition or a production of its own")
        });
    } else if chars.contains(&' ') {
        builder.warn("blank", || {
            Diagnostic::new(format!("the blank in the label {shown} is a letter, as in JFLAP"))
                .at(read.span, "")
        });
    } else if chars == [OPEN_E] {
        builder.warn("open e", || {
            Diagnostic::new(format!("the label {shown} is read as a letter, as JFLAP reads it"))
                .at(read.span, "")
                .with_help("the empty word is an empty label")
        });
    } else if chars.len() > 2
        && chars[0].is_uppercase()
        && chars[1..].iter().all(|c| c.is_lowercase())
    {
        builder.warn("event", || {
            let message =
                format!("the label {shown} is read as {count} letters, as JFLAP reads it");
            advise_whole_labels(note(message).at(read.span, ""))
        });
    }
}
