//! E-graphs in the JSON of egraph-serialize: a state for each class, and a rule for each node.

use std::borrow::Cow;
use std::fmt;

use hashbrown::HashMap;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use tree_core::internal::lint::{Vocabulary, doubtful, empty, few};
use tree_core::internal::{Excerpt, Name};
use tree_core::{Diagnostic, DiagnosticKind, Limit, ReadError, Setting, Span};

use crate::ReadOptions;
use crate::format::options::listed;
use crate::format::reading::{CheckedBuilder, Places, Role, STATES, dropped_weights};

const CLASSES: Vocabulary =
    Vocabulary { node: "class", root: "root class", rule: "node", ..STATES };

/// The operator of the node that egglog leaves where it cut a graph short.
const CUT_SHORT: &str = "[...]";

/// Names are borrowed as raw JSON, so that their places in the text are known.
#[derive(Deserialize)]
struct Egraph<'a> {
    #[serde(borrow, deserialize_with = "in_order")]
    nodes: Vec<(&'a RawValue, Node<'a>)>,
    #[serde(borrow, default)]
    root_eclasses: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(expecting = "a node, with `op`, `children` and `eclass`")]
struct Node<'a> {
    #[serde(borrow)]
    op: &'a RawValue,
    #[serde(borrow, default)]
    children: Vec<&'a RawValue>,
    #[serde(borrow)]
    eclass: &'a RawValue,
    #[serde(borrow)]
    cost: Option<&'a RawValue>,
    #[serde(default)]
    subsumed: bool,
}

fn in_order<'de, D: Deserializer<'de>>(
    map: D,
) -> Result<Vec<(&'de RawValue, Node<'de>)>, D::Error> {
    struct Entries;
    impl<'de> Visitor<'de> for Entries {
        type Value = Vec<(&'de RawValue, Node<'de>)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object with a node for each id")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    map.deserialize_map(Entries)
}

/// The name that `value`, a part of `text`, spells.
fn name<'a>(text: &str, value: &'a RawValue) -> Result<Name<'a>, Diagnostic> {
    let raw = value.get();
    let start = raw.as_ptr().addr() - text.as_ptr().addr();
    let span = Span::new(start, start + raw.len());
    let invalid = || Diagnostic::new(format!("expected a string, found {}", Excerpt(raw)));
    let text = match raw.as_bytes()[0] {
        b'"' if !raw.contains('\\') => Cow::Borrowed(&raw[1..raw.len() - 1]),
        b'0'..=b'9' | b'-' => Cow::Borrowed(raw),
        _ => Cow::Owned(serde_json::from_str(raw).map_err(|_| invalid().at(span, ""))?),
    };
    Ok(Name { text, span, is_quoted: true })
}

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    places: Places,
) -> Result<CheckedBuilder, ReadError> {
    let Egraph { nodes, root_eclasses } = parse_json(text)?;
    let mut builder = CheckedBuilder::new(CLASSES, places);
    builder.is_generated = true;
    // A child is a node's id, which stands for the class of that node.
    let (mut by_id, mut ids, mut replaced) = (HashMap::new(), Vec::new(), Vec::new());
    for (position, (id, node)) in nodes.iter().enumerate() {
        let (id, class) = (name(text, id)?, builder.state(&name(text, node.eclass)?, Role::Target));
        if let Some((earlier, _)) = by_id.insert(id.text.clone(), (position, class)) {
            replaced.push((earlier, id.span));
        }
        ids.push(id);
        builder.check(&options.limits)?;
    }
    let (mut children, mut cuts) = (Vec::new(), Vec::new());
    for (position, ((_, node), id)) in nodes.iter().zip(&ids).enumerate() {
        let (last, class) = by_id[&id.text];
        if node.subsumed || last != position {
            continue;
        }
        options.limits.check_total(Limit::Rank, node.children.len() as u64)?;
        children.clear();
        for child in &node.children {
            let child = name(text, child)?;
            let &(_, class) = by_id.get(&child.text).ok_or_else(|| {
                Diagnostic::new(format!("there is no node {}", Excerpt(&child.text)))
                    .at(child.span, "")
                    .with_help("a child is the id of a node, which stands for that node's class")
            })?;
            builder.mention(class, Role::Child, child.span);
            children.push(class);
        }
        let op = name(text, node.op)?;
        if op.text == CUT_SHORT {
            cuts.push(op.span);
        }
        let symbol = builder.symbol(&op, children.len(), false);
        builder.rule(symbol, &children, class);
        builder.check(&options.limits)?;
    }
    builder.warnings.extend(few(replaced, |(earlier, span)| {
        doubtful(format!(
            "two nodes have the id {}; the later one is used",
            Excerpt(&ids[earlier].text)
        ))
        .at(span, "the later")
        .at(ids[earlier].span, "the earlier")
    }));
    builder.warnings.extend(few(cuts, |span| {
        doubtful("egglog cut the graph short here, so trees are missing")
            .at(span, "")
            .with_help("serialize it again with higher limits on functions and on their calls")
    }));
    if options.state.is_none() {
        let roots = root_eclasses.iter().map(|root| name(text, root));
        take_roots(&mut builder, roots.collect::<Result<_, _>>()?);
    }
    if nodes.iter().any(|(_, node)| node.cost.is_some()) {
        builder.warnings.push(dropped_weights("costs"));
    }
    Ok(builder)
}

fn take_roots(builder: &mut CheckedBuilder, mut roots: Vec<Name<'_>>) {
    // Only the roots that are not classes stay in the list.
    roots.retain(|root| {
        let Some(class) = builder.automaton().state(&root.text) else { return true };
        builder.mention(class, Role::Final, root.span);
        false
    });
    let automaton = &builder.inner.automaton;
    let stale = |root: &Name<'_>| format!("the root {} is not a class", Excerpt(&root.text));
    let choose = "choose a class with {}";
    if automaton.final_states().next().is_some() {
        builder.warnings.extend(few(&roots, |root| {
            let warning = Diagnostic::new(stale(root)).with_kind(DiagnosticKind::NoEffect);
            warning.at(root.span, "so it adds no tree").with_hint(choose, [Setting::State])
        }));
        return;
    }
    let reason = match roots.first() {
        Some(root) => empty(&stale(root)).at(root.span, ""),
        None => empty("the e-graph has no `root_eclasses`"),
    };
    let parents = automaton.rules_by_child();
    let tops = automaton.states().filter(|&class| parents[class].is_empty());
    let mut reason = reason.with_hint(choose, [Setting::State]);
    let tops = listed(tops.map(|class| automaton.state_name(class)));
    if !tops.is_empty() {
        reason = reason.with_hint(format!("no node has these classes as children: {tops}"), []);
    }
    builder.no_final_warning = Some(reason);
}

/// Reads JSON. An error has the place of the fault.
#[doc(hidden)]
pub fn parse_json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Diagnostic> {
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
