//! The nodes and edges of a picture, before they are laid out.

mod words;

use std::collections::{BTreeMap, BTreeSet};

use tree_automata::{Automaton, Rule, StateId};
use tree_core::internal::IdVec;
use tree_eqsys::System;
use tree_expr::{ExprId, Node as ExprNode};

tree_core::define_id! {
    pub(crate) struct NodeId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A state or a variable.
    Round,
    /// A final state.
    DoubleRound,
    /// The junction of a rule, or an operator.
    Box,
    /// A symbol, with no border.
    Bare,
    /// Where the arrow to an initial state starts. Nothing is drawn.
    Start,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) lines: Vec<String>,
    pub(crate) shape: Shape,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(crate) from: NodeId,
    pub(crate) to: NodeId,
    pub(crate) lines: Vec<String>,
    pub(crate) has_arrow: bool,
    /// The colour as `0xRRGGBB`. Edges that leave the same state share one.
    pub(crate) colour: Option<u32>,
}

/// Colours that most people can distinguish, on a white or a dark background, as `0xRRGGBB`.
const PALETTE: [u32; 8] =
    [0x1f77b4, 0xd95f02, 0x1b9e77, 0xcc3377, 0x8866cc, 0xa6861d, 0x22a0c0, 0x808080];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Flow {
    /// From the leaves up to the final states.
    Up,
    #[default]
    Down,
    /// In the direction in which a word is read.
    Right,
    /// Down, as trees whose children keep their order. Each node comes after its parent.
    Trees,
}

/// The nodes and edges of a picture. It is written as [DOT](Self::dot), [SVG](Self::svg) or
/// [TikZ](Self::tikz).
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub(crate) flow: Flow,
    /// Whether it has so many edges that they need extra spacing.
    pub(crate) is_crowded: bool,
    pub(crate) nodes: IdVec<NodeId, Node>,
    pub(crate) edges: Vec<Edge>,
    /// Nodes that are boxed together.
    pub(crate) clusters: Vec<Vec<NodeId>>,
    /// The word automaton that it shows, if any. Its DOT is a file that reads back.
    pub(crate) words: Option<tree_words::EpsilonNfa>,
}

/// A name as one line of visible text.
fn visible(name: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    name.chars()
        .map(|c| if is_hidden(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// A target, and the states that may stand at each position.
type Hyperedge = (StateId, Vec<Vec<StateId>>);

/// The rules as hyperedges, each with the names of its symbols.
fn hyperedges(automaton: &Automaton, merges_children: bool) -> BTreeMap<Hyperedge, Vec<String>> {
    /// Each position takes a pass over all rules, so only the first ones are merged.
    const MOST_MERGED: usize = 12;
    let as_hyperedge = |rule: Rule<'_>| {
        (rule.symbol, (rule.target, rule.children.iter().map(|&child| vec![child]).collect()))
    };
    let mut rules: Vec<(_, Hyperedge)> = automaton.rules().map(as_hyperedge).collect();
    let rank = automaton.rules().map(|rule| rule.children.len()).max().unwrap_or(0);
    let merged_positions = if merges_children { rank.min(MOST_MERGED) } else { 0 };
    for position in 0..merged_positions {
        let mut groups: BTreeMap<_, BTreeSet<StateId>> = BTreeMap::new();
        for (symbol, (target, mut children)) in rules.drain(..) {
            let options = children.get_mut(position).map(std::mem::take).unwrap_or_default();
            groups.entry((symbol, (target, children))).or_default().extend(options);
        }
        for ((symbol, (target, mut children)), options) in groups {
            if let Some(slot) = children.get_mut(position) {
                slot.extend(options);
            }
            rules.push((symbol, (target, children)));
        }
    }
    let mut hyperedges: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (symbol, hyperedge) in rules {
        hyperedges.entry(hyperedge).or_default().push(visible(automaton.alphabet()[symbol].name()));
    }
    hyperedges
}

impl Figure {
    /// A picture with more [elements](Self::elements) than this is too large to read.
    pub const MOST_READABLE: usize = 600;

    /// The number of nodes and lines.
    pub fn elements(&self) -> usize {
        self.nodes.len() + self.edges.len()
    }

    fn node(&mut self, label: &str, shape: Shape) -> NodeId {
        self.nodes.push_and_get_key(Node { lines: vec![visible(label)], shape })
    }

    fn edge(&mut self, from: NodeId, to: NodeId, has_arrow: bool) -> &mut Edge {
        self.edges.push_mut(Edge { from, to, lines: Vec::new(), has_arrow, colour: None })
    }

    /// A rule is a hyperedge: numbered lines lead from its children to its symbol, and an arrow from
    /// there to its target. Rules that differ only in their symbol are drawn as one.
    ///
    /// In an automaton of more than 16 rules, rules that differ in one child are also drawn as one.
    /// Lines with the same number are then alternatives, and each line has the colour of its state.
    pub fn of_automaton(automaton: &Automaton) -> Self {
        const MOST_UNCROWDED: usize = 16;
        let is_crowded = automaton.rules().len() > MOST_UNCROWDED;
        let mut figure = Self { flow: Flow::Up, is_crowded, ..Self::default() };
        let shape =
            |state| if automaton.is_final(state) { Shape::DoubleRound } else { Shape::Round };
        let states: IdVec<StateId, NodeId> =
            automaton.states().map(|q| figure.node(automaton.state_name(q), shape(q))).collect();
        for ((target, children), lines) in hyperedges(automaton, is_crowded) {
            let colour =
                |child: StateId| is_crowded.then_some(PALETTE[child.index() % PALETTE.len()]);
            if let [only] = &children[..]
                && let &[child] = &only[..]
                && child != target
            {
                let edge = figure.edge(states[child], states[target], true);
                (edge.lines, edge.colour) = (lines, colour(child));
                continue;
            }
            let junction = figure.nodes.push_and_get_key(Node {
                lines,
                shape: if children.is_empty() { Shape::Bare } else { Shape::Box },
            });
            let mut positions: BTreeMap<StateId, Vec<String>> = BTreeMap::new();
            for (position, options) in (1..).zip(&children) {
                for &child in options {
                    positions.entry(child).or_default().push(format!("{position}"));
                }
            }
            for (child, positions) in positions {
                let edge = figure.edge(states[child], junction, false);
                if children.len() > 1 {
                    edge.lines.push(positions.join(","));
                }
                edge.colour = colour(child);
            }
            figure.edge(junction, states[target], true);
        }
        figure
    }

    /// An arrow from each variable to those in its equation, with each recursive component boxed.
    pub fn of_dependencies(system: &System) -> Self {
        let (mut figure, graph) = (Self::default(), system.dependency_graph());
        let node = |variable: &tree_expr::VarId| NodeId::new(variable.index());
        for variable in system.variables() {
            figure.node(system.name(variable), Shape::Round);
            for used in graph.uses(variable) {
                figure.edge(node(&variable), node(used), true);
            }
        }
        let recursive = graph
            .components()
            .filter(|members| members.len() > 1 || graph.is_recursive_equation(members[0]));
        figure.clusters = recursive.map(|members| members.iter().map(node).collect()).collect();
        figure
    }

    /// The syntax tree of the goal, and of each equation under its variable. A chain of sums is one
    /// node. Shared subexpressions are drawn each time, so check [`System::size`] first.
    pub fn of_expressions(system: &System) -> Self {
        let mut figure = Self { flow: Flow::Trees, ..Self::default() };
        if !system.goal_is_first() {
            figure.tree(system, None, system.goal());
        }
        for variable in system.variables() {
            let name = figure.node(system.name(variable), Shape::Round);
            figure.tree(system, Some(name), system.right_side(variable));
        }
        figure
    }

    fn tree(&mut self, system: &System, parent: Option<NodeId>, root: ExprId) {
        let arena = system.arena();
        let name = |symbol| arena.alphabet()[symbol].name();
        let mut stack = vec![(parent, root)];
        while let Some((parent, expr)) = stack.pop() {
            let node = match arena.node(expr) {
                ExprNode::Zero => self.node("0", Shape::Box),
                ExprNode::Var(variable) => self.node(system.name(variable), Shape::Round),
                ExprNode::Apply(symbol, _) => self.node(name(symbol), Shape::Bare),
                ExprNode::Sum(..) => self.node("+", Shape::Box),
                ExprNode::Product(_, c, _) => self.node(&format!(".{}", name(c)), Shape::Box),
                ExprNode::Closure(_, c) => self.node(&format!("*{}", name(c)), Shape::Box),
            };
            if let Some(parent) = parent {
                self.edge(parent, node, false);
            }
            let is_sum = matches!(arena.node(expr), ExprNode::Sum(..));
            let children =
                if is_sum { arena.summands(expr) } else { arena.children(expr).to_vec() };
            stack.extend(children.into_iter().rev().map(|child| (Some(node), child)));
        }
    }
}
