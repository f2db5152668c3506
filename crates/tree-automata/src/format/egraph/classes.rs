//! What an e-graph says about its classes: which are roots, their `let` names, and which hold
//! egglog's primitive values.

use hashbrown::HashSet;
use serde_json::value::RawValue;
use tree_core::internal::lint::{empty, few, no_effect, note};
use tree_core::internal::{Excerpt, IdVec, Name};
use tree_core::{Diagnostic, Setting, Span};

use super::json::{ClassData, Entries, name, span};
use crate::automaton::RuleId;
use crate::format::options::listed;
use crate::format::reading::{CheckedBuilder, Role, Root};
use crate::{Automaton, ReadOptions, StateId};

/// egglog's built-in sorts, but for containers, which have the names that a program gives them.
const PRIMITIVE_SORTS: [&str; 8] =
    ["i64", "f64", "bool", "String", "Unit", "Rational", "BigInt", "BigRat"];

pub(super) struct Classes {
    is_primitive: IdVec<StateId, bool>,
    /// The rules that are rows of a function's table if their class is primitive.
    calls: Vec<RuleId>,
    /// Where each of the builder's `state_names` is written.
    name_places: Vec<Span>,
    /// Whether the graph has data on its classes, as every graph from egglog does.
    has_data: bool,
}

impl Classes {
    /// Reads `class_data`, once `builder` has all classes, and gives the builder their names.
    pub(super) fn new(text: &str, data: Option<&RawValue>, builder: &mut CheckedBuilder) -> Self {
        let mut classes = Self {
            is_primitive: vec![false; builder.automaton().state_count()].into(),
            calls: Vec::new(),
            name_places: Vec::new(),
            has_data: data.is_some(),
        };
        let Some(data) = data else { return classes };
        let Ok(Entries::<ClassData<'_>>(entries)) = serde_json::from_str(data.get()) else {
            let message = "`class_data` is ignored, since it does not give each class an object";
            builder.warnings.push(note(message).at(span(text, data), ""));
            return classes;
        };
        for (id, data) in entries {
            let Some(class) =
                name(text, id).ok().and_then(|id| builder.automaton().state(&id.text))
            else {
                continue;
            };
            if let Some(Ok(sort)) = data.sort.map(|sort| name(text, sort)) {
                classes.is_primitive[class] = PRIMITIVE_SORTS.contains(&&*sort.text);
            }
            if let Some(Ok(names)) = data.names.map(|names| name(text, names)) {
                for own in names.text.split(',').map(str::trim).filter(|own| !own.is_empty()) {
                    builder.state_names.push((class, own.to_owned()));
                    classes.name_places.push(names.span);
                }
            }
        }
        classes
    }

    /// Looks at the builder's last rule, whose node has this `id`. Newer versions of egglog start an
    /// id with the kind of the node.
    #[inline]
    pub(super) fn observe(&mut self, id: &RawValue, builder: &CheckedBuilder) {
        if !self.has_data {
            return;
        }
        let last = RuleId::new(builder.automaton().rules().len() - 1);
        let rule = builder.automaton().rule(last);
        if id.get().starts_with("\"primitive-") {
            self.is_primitive[rule.target] = true;
        } else if id.get().starts_with("\"function-") || !rule.children.is_empty() {
            self.calls.push(last);
        }
    }

    /// Makes the `listed_roots` final or, if there are none, the classes that have a name.
    pub(super) fn take_roots(&self, listed_roots: Vec<Name<'_>>, builder: &mut CheckedBuilder) {
        let (mut roots, mut stale) = (Vec::new(), Vec::new());
        if listed_roots.is_empty() && !self.name_places.is_empty() {
            let names = listed(builder.state_names.iter().map(|(_, name)| name.as_str()));
            let message = format!("there is no `root_eclasses`, so the roots are {names}");
            builder.warnings.push(note(message));
            for ((class, name), &span) in builder.state_names.clone().iter().zip(&self.name_places)
            {
                builder.mention(*class, Role::Final, span);
                roots.push(Root { state: Some(*class), name: Some(name.clone()) });
            }
        }
        for root in listed_roots {
            let state = builder.automaton().state(&root.text);
            roots.push(Root { state, name: state.is_none().then(|| root.text.to_string()) });
            match state {
                Some(class) => builder.mention(class, Role::Final, root.span),
                None => stale.push(root),
            }
        }
        builder.roots = roots;
        let automaton = &builder.inner.automaton;
        let is_stale = |root: &Name<'_>| format!("the root {} is not a class", Excerpt(&root.text));
        let choose = "choose a class with {}";
        let count = automaton.final_states().count();
        if count > 1 {
            let message = format!(
                "the e-graph has {count} roots, which are separate programs; this is their union"
            );
            let advice = "{} takes them one by one, for a witness, a count or a comparison";
            builder.warnings.push(note(message).with_hint(advice, [Setting::EachRoot]));
        }
        if count > 0 {
            builder.warnings.extend(few(&stale, |root| {
                let warning = no_effect(is_stale(root)).at(root.span, "so it adds no tree");
                warning.with_hint(choose, [Setting::State])
            }));
            return;
        }
        let reason = match stale.first() {
            Some(root) => empty(&is_stale(root)).at(root.span, ""),
            None => empty("the e-graph has no `root_eclasses`"),
        };
        let mut reason = reason.with_hint(choose, [Setting::State]);
        let parents = automaton.rules_by_child();
        let tops = automaton.states().filter(|&class| parents[class].is_empty());
        let tops = listed(tops.map(|class| automaton.state_name(class)));
        if !tops.is_empty() {
            reason = reason.with_hint(format!("no node has these classes as children: {tops}"), []);
        }
        if !builder.state_names.is_empty() {
            let names = listed(builder.state_names.iter().map(|(_, name)| name.as_str()));
            reason = reason.with_hint(format!("`let` gave these names to classes: {names}"), []);
        }
        builder.no_final_warning = Some(reason);
        builder.lacks_root = true;
    }

    /// The note that names the operators below the roots that are likely functions and not
    /// constructors. egglog never extracts those, but its file does not mark them.
    pub(super) fn note_on_table_rows(
        &self,
        builder: &CheckedBuilder,
        options: &ReadOptions,
    ) -> Option<Diagnostic> {
        let automaton = builder.automaton();
        let rows = self.calls.iter().map(|&id| automaton.rule(id));
        let rows: Vec<_> = rows.filter(|rule| self.is_primitive[rule.target]).collect();
        if rows.is_empty() {
            return None;
        }
        let roots = match &options.state {
            Some(name) => Vec::from_iter(builder.named_state(automaton, name)),
            None => automaton.final_states().collect(),
        };
        let is_below = below(automaton, roots, &options.without_symbols);
        let mut seen: HashSet<&str> = options.without_symbols.iter().map(String::as_str).collect();
        let rows = rows.iter().filter(|rule| is_below[rule.target]);
        let operators = rows.map(|rule| automaton.alphabet[rule.symbol].name());
        let operators: Vec<_> = operators.filter(|name| seen.insert(name)).collect();
        if operators.is_empty() {
            return None;
        }
        let message = format!(
            "these are likely rows of egglog's function tables, which are no terms: {}",
            listed(operators.iter().copied())
        );
        let advice = format!("leave them out with {{}} {}", operators.join(","));
        Some(note(message).with_hint(advice, [Setting::WithoutSymbols]))
    }
}

/// Which states are reached from `roots`, through rules whose symbols are not `omitted`.
fn below(
    automaton: &Automaton,
    mut stack: Vec<StateId>,
    omitted: &[String],
) -> IdVec<StateId, bool> {
    let by_target = automaton.rules_by_target();
    let mut is_below = IdVec::from(vec![false; automaton.state_count()]);
    while let Some(state) = stack.pop() {
        if std::mem::replace(&mut is_below[state], true) {
            continue;
        }
        for rule in by_target[state].iter().map(|&id| automaton.rule(id)) {
            if !omitted.iter().any(|name| name == automaton.alphabet[rule.symbol].name()) {
                stack.extend(rule.children);
            }
        }
    }
    is_below
}
