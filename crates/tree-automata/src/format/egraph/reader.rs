//! E-graphs in the JSON of egraph-serialize: a state for each class, and a rule for each node.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use tree_core::internal::Excerpt;
use tree_core::internal::lint::{Vocabulary, doubtful, few};
use tree_core::{Diagnostic, Limit, ReadError};

use super::classes::Classes;
use super::json::{Egraph, name, parse_json, span};
use crate::format::reading::{CheckedBuilder, Places, Role, STATES, unused_weights};
use crate::{ReadOptions, Weighting};

const CLASSES: Vocabulary =
    Vocabulary { node: "class", root: "root class", rule: "node", ..STATES };

/// The operator that egglog puts in a class whose nodes it did not write. It is no term.
const PLACEHOLDER: &str = "[...]";

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    places: Places,
) -> Result<CheckedBuilder, ReadError> {
    let Egraph { nodes, root_eclasses, class_data } = parse_json(text)?;
    let nodes = nodes.0;
    let mut builder = CheckedBuilder::new(CLASSES, places);
    builder.is_generated = true;
    builder.expect_weights(options.weighting.unwrap_or(Weighting::Cost));
    // A child is a node's id, which stands for the class of that node.
    let mut positions = HashMap::with_capacity(nodes.len());
    // The class of each node, unless a later node has its id.
    let (mut class_of, mut replaced) = (Vec::with_capacity(nodes.len()), Vec::new());
    for (position, (id, node)) in nodes.iter().enumerate() {
        class_of.push(Some(builder.state(&name(text, node.eclass)?, Role::Target)));
        match positions.entry(name(text, id)?.text) {
            Entry::Vacant(entry) => _ = entry.insert(position),
            Entry::Occupied(mut entry) => {
                let earlier = entry.insert(position);
                class_of[earlier] = None;
                replaced.push((entry.key().clone(), span(text, nodes[earlier].0), span(text, id)));
            }
        }
        builder.check(&options.limits)?;
    }
    let mut classes = Classes::new(text, class_data, &mut builder);
    let (mut children, mut placeholders, mut has_costs) = (Vec::new(), Vec::new(), false);
    for ((id, node), &class) in nodes.iter().zip(&class_of) {
        let Some(class) = class.filter(|_| !node.subsumed) else { continue };
        options.limits.check_total(Limit::Rank, node.children.len() as u64)?;
        children.clear();
        for child in &node.children {
            let child = name(text, child)?;
            let class =
                positions.get(&child.text).and_then(|&at| class_of[at]).ok_or_else(|| {
                    Diagnostic::new(format!("there is no node {}", Excerpt(&child.text)))
                        .at(child.span, "")
                        .with_help(
                            "a child is the id of a node, which stands for that node's class",
                        )
                })?;
            builder.mention(class, Role::Child, child.span);
            children.push(class);
        }
        let op = name(text, node.op)?;
        if op.text == PLACEHOLDER {
            placeholders.push(op.span);
            continue;
        }
        let symbol = builder.symbol(&op, children.len(), false);
        builder.rule(symbol, &children, class);
        builder.weigh_rule(node.cost);
        classes.observe(id, &builder);
        has_costs |= node.cost != 1.0;
        builder.check(&options.limits)?;
    }
    builder.warnings.extend(few(replaced, |(id, earlier, later)| {
        doubtful(format!("two nodes have the id {}; the later one is used", Excerpt(&id)))
            .at(later, "the later")
            .at(earlier, "the earlier")
    }));
    builder.warnings.extend(few(placeholders, |span| {
        doubtful("egglog cut the graph short here, or the class was deleted, so trees are missing")
            .at(span, "this is no term, and is left out")
            .with_help("serialize it again with higher limits on functions and on their calls")
    }));
    if options.state.is_none() {
        let roots = root_eclasses.iter().map(|root| name(text, root));
        classes.take_roots(roots.collect::<Result<_, _>>()?, &mut builder);
    }
    let table_rows = classes.note_on_table_rows(&builder, options);
    builder.warnings.extend(table_rows);
    if has_costs {
        builder.warnings.push(unused_weights("costs"));
    }
    Ok(builder)
}
