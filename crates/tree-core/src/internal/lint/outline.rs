//! A format-independent outline of a grammar or automaton, and the checks on its rules.

use hashbrown::HashSet;

use super::productivity;
use super::report::{few, no_effect};
use super::similarity::{distance, stem};
use crate::internal::{Excerpt, Id};
use crate::{Alphabet, Diagnostic, DiagnosticKind, Span, SymbolId};

/// What a format calls its parts.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary {
    /// `state`, `nonterminal`, `variable`.
    pub node: &'static str,
    /// `final state`, `start symbol`.
    pub root: &'static str,
    /// `rule`, `equation`.
    pub rule: &'static str,
    /// How to say that a name is meant as a symbol.
    pub as_symbol: &'static str,
    /// Whether people capitalise the nodes of this format, so that any capitalised constant is
    /// suspect. Otherwise only a single capital letter is.
    pub capitals_mark_nodes: bool,
    /// Whether the rules are the transitions of a word automaton. Its initial states are then the
    /// roots, and its final states are those with a rule that has no children.
    pub is_words: bool,
}

/// A place that a warning shows.
#[derive(Clone, Copy, Debug)]
pub enum Place<I> {
    /// Where the node is first a root or a child.
    Use(I),
    /// The node's first rule.
    Rule(I),
}

/// The rules of a text without their symbols. A *node* is a state, nonterminal or variable, and
/// nodes are numbered from 0.
///
/// The callbacks are used only once something is suspect, so they may be slow.
pub struct Outline<'a, I, R> {
    /// What the format calls its parts.
    pub vocabulary: Vocabulary,
    /// The number of nodes.
    pub len: usize,
    /// Each target with its children.
    pub rules: R,
    /// The nodes whose trees are the language.
    pub roots: &'a [I],
    /// Whether every node is already known to have a tree.
    pub all_have_trees: bool,
    /// The nodes that no declaration names, so that a typo in a rule may have made them.
    pub undeclared: &'a [I],
    /// The name of a node. An inner node of a right side has none.
    pub name: &'a dyn Fn(I) -> Option<&'a str>,
    /// Whether a node has this name.
    pub is_defined: &'a dyn Fn(&str) -> bool,
    /// The symbols.
    pub alphabet: &'a Alphabet,
    /// The first use of each symbol that is neither declared nor quoted.
    pub bare: &'a [(SymbolId, Span)],
    /// The pairs of a constant `c` and a node `N` that has the rule `N -> c`.
    pub alternatives: &'a dyn Fn() -> HashSet<(SymbolId, usize)>,
    /// Finds a place.
    pub place: &'a dyn Fn(Place<I>) -> Option<Span>,
}

/// Why some nodes have no tree.
enum Cause {
    NoRule(usize),
    NoBaseCase(Vec<usize>),
}

impl<'a, I: Id + 'a, R: Iterator<Item = (I, &'a [I])> + Clone> Outline<'a, I, R> {
    /// The warnings. If there are roots and none has a tree, the first says why, and is of the kind
    /// [`Empty`](DiagnosticKind::Empty).
    pub fn warnings(&self) -> Vec<Diagnostic> {
        // A node that is suggested as the fix of a typo needs no second warning for being unused.
        let mut suggested = Vec::new();
        let mut warnings =
            if self.all_have_trees { Vec::new() } else { self.unproductive(&mut suggested) };
        warnings.extend(self.doubtful_symbols(&mut suggested));
        if !self.undeclared.is_empty() {
            warnings.extend(self.unused(&suggested));
        }
        warnings
    }

    pub(super) fn name_of(&self, node: usize) -> Option<&'a str> {
        (self.name)(I::from(node))
    }

    pub(super) fn named(&self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        (0..self.len).filter_map(|node| Some((node, self.name_of(node)?)))
    }

    fn marked(&self, nodes: impl Iterator<Item = I>) -> Vec<bool> {
        let mut marks = vec![false; self.len];
        nodes.for_each(|node| marks[node.into()] = true);
        marks
    }

    pub(super) fn are_roots(&self) -> Vec<bool> {
        self.marked(self.roots.iter().copied())
    }

    /// Which nodes are a root or a child.
    pub(super) fn used(&self) -> Vec<bool> {
        let children = self.rules.clone().flat_map(|(_, children)| children);
        self.marked(children.chain(self.roots).copied())
    }

    fn defined(&self) -> Vec<bool> {
        self.marked(self.rules.clone().map(|(target, _)| target))
    }

    /// The other node among the `wanted` whose name is nearest, with `preferred` ones first.
    fn nearest(
        &self,
        node: usize,
        wanted: &[bool],
        preferred: impl Fn(usize) -> bool,
    ) -> Option<(usize, &'a str)> {
        let name = self.name_of(node)?;
        // Word automata often have useless states, and `s5` among `s0`, `s1`, … is no typo.
        let is_sibling = |other: &str| {
            self.vocabulary.is_words && stem(name).is_some_and(|own| stem(other) == Some(own))
        };
        let others = self
            .named()
            .filter(|&(other, spelled)| other != node && wanted[other] && !is_sibling(spelled));
        let ranked = others.filter_map(|(other, spelled)| {
            Some(((!preferred(other), distance(name, spelled)?), other, spelled))
        });
        ranked.min().map(|(_, other, spelled)| (other, spelled))
    }

    /// The warnings about nodes that have no tree. Only the first causes are reported.
    fn unproductive(&self, suggested: &mut Vec<usize>) -> Vec<Diagnostic> {
        let productive = productivity::productive(self.len, self.rules.clone());
        if !productive.contains(&false) {
            return Vec::new();
        }
        let (used, defined, are_roots) = (self.used(), self.defined(), self.are_roots());
        let blockers = productivity::blockers(self.rules.clone(), &productive);
        let no_rule = (0..self.len).filter(|&node| used[node] && !defined[node]).map(Cause::NoRule);
        let mut causes: Vec<_> = no_rule
            .chain(productivity::closed_cycles(&blockers).into_iter().map(Cause::NoBaseCase))
            .collect();
        let roots: Vec<_> = self.roots.iter().map(|&root| root.into()).collect();
        let is_empty = !roots.is_empty() && roots.iter().all(|&root| !productive[root]);
        // A trap state, which loops and accepts nothing, is the usual way to complete a word automaton.
        if self.vocabulary.is_words && !is_empty {
            causes.retain(|cause| matches!(cause, Cause::NoRule(_)));
        }
        let needed = productivity::needed(&blockers, roots);
        causes.sort_by_key(|cause| match cause {
            Cause::NoRule(node) => (!needed[*node], !are_roots[*node]),
            Cause::NoBaseCase(nodes) => (!needed[nodes[0]], true),
        });
        let mut warnings = few(causes, |cause| match cause {
            Cause::NoRule(node) => {
                let fix = self.nearest(node, &defined, |other| !used[other]);
                suggested.extend(fix.map(|(other, _)| other));
                self.no_rule(node, are_roots[node], fix.map(|(_, name)| name))
            }
            Cause::NoBaseCase(nodes) => self.no_base_case(&nodes),
        });
        if let Some(first) = warnings.first_mut().filter(|_| is_empty) {
            first.message.insert_str(0, "the language is empty: ");
            first.kind = DiagnosticKind::Empty;
        }
        warnings
    }

    fn no_rule(&self, node: usize, is_root: bool, fix: Option<&str>) -> Diagnostic {
        let Vocabulary { node: noun, root, rule, is_words, .. } = self.vocabulary;
        if is_words {
            let name = Excerpt(self.name_of(node).unwrap_or_default());
            let message = format!(
                "no final state can be reached from {name}, which has no outgoing transition"
            );
            let help = match fix {
                Some(other) => format!("did you mean {}?", Excerpt(other)),
                None => "make it final, give it a transition, or remove it".to_owned(),
            };
            return self.no_effect(message, Place::Use(I::from(node)), "").with_help(help);
        }
        let (what, label) = match is_root {
            true => (root, "so it adds no tree"),
            false => (noun, "so this can never match"),
        };
        let subject = match self.name_of(node) {
            Some(name) => format!("the {what} {}", Excerpt(name)),
            None => "this part".to_owned(),
        };
        let help = match fix {
            Some(other) => format!("did you mean {}?", Excerpt(other)),
            None if is_root => format!("add its {rule}, or remove it"),
            None => format!("add its {rule}; if it is meant as a constant, declare that"),
        };
        self.no_effect(format!("{subject} has no {rule}"), Place::Use(I::from(node)), label)
            .with_help(help)
    }

    fn no_base_case(&self, nodes: &[usize]) -> Diagnostic {
        let mut named = nodes.iter().filter_map(|&node| Some((node, Excerpt(self.name_of(node)?))));
        let (node, name) = named.next().unwrap_or((nodes[0], Excerpt("")));
        let way = named.next().map_or(String::new(), |(_, other)| format!(", through {other}"));
        if self.vocabulary.is_words {
            let message = format!(
                "no final state can be reached from {name}, since every path from it runs in a loop"
            );
            return self.no_effect(message, Place::Rule(I::from(node)), "");
        }
        let noun = self.vocabulary.node;
        let message = format!(
            "the {noun} {name} has no tree, since it has no base case and recurses forever{way}"
        );
        self.no_effect(message, Place::Rule(I::from(node)), "")
            .with_help(format!("add a base case, such as a constant that is a tree of {name}"))
    }

    fn unused(&self, suggested: &[usize]) -> Vec<Diagnostic> {
        let (used, defined) = (self.used(), self.defined());
        let nodes = self.undeclared.iter().map(|&node| node.into());
        let unused =
            nodes.filter(|node| defined[*node] && !used[*node] && !suggested.contains(node));
        let Vocabulary { node: noun, root, rule, is_words, .. } = self.vocabulary;
        few(unused, |node| {
            let name = Excerpt(self.name_of(node).unwrap_or_default());
            let help = match self.nearest(node, &used, |other| !defined[other]) {
                Some((_, other)) => format!("did you mean {}?", Excerpt(other)),
                None if is_words => "lead to it from elsewhere, or remove it".to_owned(),
                None => format!("use it as a child or as the {root}, or remove the {rule}"),
            };
            let message = if is_words {
                format!("the {noun} {name} is never reached, so it has no effect")
            } else {
                format!("the {noun} {name} is never used, so this {rule} has no effect")
            };
            self.no_effect(message, Place::Rule(I::from(node)), "").with_help(help)
        })
    }

    fn no_effect(&self, message: String, place: Place<I>, label: &str) -> Diagnostic {
        match (self.place)(place) {
            Some(span) => no_effect(message).at(span, label),
            None => no_effect(message),
        }
    }
}
