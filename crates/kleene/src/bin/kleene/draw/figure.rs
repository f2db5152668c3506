//! What is in a picture, apart from where.

use std::collections::BTreeMap;

use kleene::tree_automata::StateId;
use kleene::tree_core::internal::IdVec;
use kleene::tree_expr::{ExprId, Node as ExprNode};
use kleene::{Automaton, System};

kleene::tree_core::define_id! {
    pub(super) struct NodeId;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// A state or a variable.
    Round,
    /// A final state.
    DoubleRound,
    /// The junction of a rule, or an operator.
    Box,
    /// A symbol, with no border.
    Bare,
}

pub(super) struct Node {
    pub(super) lines: Vec<String>,
    pub(super) shape: Shape,
}

pub(super) struct Edge {
    pub(super) from: NodeId,
    pub(super) to: NodeId,
    pub(super) lines: Vec<String>,
    pub(super) has_arrow: bool,
    /// Edges with one hue belong together: those that leave one state.
    pub(super) hue: Option<usize>,
}

/// Colours that stay apart for most eyes, on white and on a dark ground, as `0xRRGGBB`.
pub(super) const HUES: [u32; 8] =
    [0x1f77b4, 0xd95f02, 0x1b9e77, 0xcc3377, 0x8866cc, 0xa6861d, 0x22a0c0, 0x808080];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Flow {
    /// From the leaves up to the final states.
    Up,
    #[default]
    Down,
    /// Down, as trees whose children keep their order. Each node comes after its parent.
    Trees,
}

#[derive(Default)]
pub(crate) struct Figure {
    pub(super) flow: Flow,
    pub(super) nodes: IdVec<NodeId, Node>,
    pub(super) edges: Vec<Edge>,
    /// Nodes that are boxed together.
    pub(super) clusters: Vec<Vec<NodeId>>,
}

/// A name as one line of visible text.
fn visible(name: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    name.chars()
        .map(|c| if is_hidden(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

impl Figure {
    /// The number of nodes and lines.
    pub(crate) fn elements(&self) -> usize {
        self.nodes.len() + self.edges.len()
    }

    fn node(&mut self, label: &str, shape: Shape) -> NodeId {
        self.nodes.add(Node { lines: vec![visible(label)], shape })
    }

    fn edge(&mut self, from: NodeId, to: NodeId, has_arrow: bool) -> &mut Edge {
        self.edges.push_mut(Edge { from, to, lines: Vec::new(), has_arrow, hue: None })
    }

    /// A rule is a hyperedge: numbered lines lead from its children to its symbol, and an arrow from
    /// there to its target. Rules that differ only in their symbol are drawn as one.
    pub(crate) fn of_automaton(automaton: &Automaton) -> Self {
        /// With more lines than this, they cross too often to follow in one colour.
        const MOST_PLAIN: usize = 30;
        let mut figure = Self { flow: Flow::Up, ..Self::default() };
        let shape =
            |state| if automaton.is_final(state) { Shape::DoubleRound } else { Shape::Round };
        let states: IdVec<StateId, NodeId> =
            automaton.states().map(|q| figure.node(automaton.state_name(q), shape(q))).collect();
        let mut hyperedges: BTreeMap<(StateId, &[StateId]), Vec<String>> = BTreeMap::new();
        for rule in automaton.rules() {
            hyperedges
                .entry((rule.target, rule.children))
                .or_default()
                .push(visible(automaton.alphabet()[rule.symbol].name()));
        }
        for ((target, children), lines) in hyperedges {
            if let &[child] = children
                && child != target
            {
                let edge = figure.edge(states[child], states[target], true);
                (edge.lines, edge.hue) = (lines, Some(child.index()));
                continue;
            }
            let junction = figure.nodes.add(Node {
                lines,
                shape: if children.is_empty() { Shape::Bare } else { Shape::Box },
            });
            let mut positions: BTreeMap<StateId, Vec<String>> = BTreeMap::new();
            (1..).zip(children).for_each(|(position, &child)| {
                positions.entry(child).or_default().push(format!("{position}"))
            });
            for (child, positions) in positions {
                let edge = figure.edge(states[child], junction, false);
                edge.lines.extend((children.len() > 1).then(|| positions.join(",")));
                edge.hue = Some(child.index());
            }
            figure.edge(junction, states[target], true);
        }
        if figure.edges.len() <= MOST_PLAIN {
            figure.edges.iter_mut().for_each(|edge| edge.hue = None);
        }
        figure
    }

    /// An arrow from each variable to those in its equation, with each recursive component boxed.
    pub(crate) fn of_dependencies(system: &System) -> Self {
        let (mut figure, graph) = (Self::default(), system.dependency_graph());
        let node = |variable: &kleene::tree_expr::VarId| NodeId::new(variable.index());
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

    /// The syntax tree of the goal, and of each equation under its variable. A chain of sums is one node.
    pub(crate) fn of_expressions(system: &System) -> Self {
        let (mut figure, arena) = (Self { flow: Flow::Trees, ..Self::default() }, system.arena());
        if system
            .variables()
            .next()
            .is_none_or(|first| arena.node(system.goal()) != ExprNode::Var(first))
        {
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
