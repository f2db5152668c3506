//! The nodes and edges of a picture, before they are laid out.

mod boxes;
mod regex;
pub(crate) mod text;
mod words;

use tree_core::internal::IdVec;
use tree_eqsys::System;
use tree_expr::{ExprId, Node as ExprNode};

use self::text::{Span, visible};

tree_core::define_id! {
    pub(crate) struct NodeId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A state or a variable.
    Round,
    /// A final state.
    DoubleRound,
    /// The state of a tree automaton: a box with its name above its rules.
    Rules { is_final: bool },
    /// An operator.
    Box,
    /// A symbol, with no border.
    Bare,
    /// Where the arrow to an initial state starts. Nothing is drawn.
    Start,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) label: Span,
    pub(crate) shape: Shape,
    /// The lines under the label, for [`Shape::Rules`].
    pub(crate) rules: Vec<RuleLine>,
    pub(crate) colour: Option<Colour>,
}

/// A line in a state's box. It has two columns, so that the opening brackets line up.
#[derive(Clone, Debug)]
pub(crate) struct RuleLine {
    pub(crate) symbols: Vec<Span>,
    pub(crate) children: Vec<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(crate) from: NodeId,
    pub(crate) to: NodeId,
    /// The label of an arrow in a word automaton.
    pub(crate) lines: Vec<String>,
    pub(crate) has_arrow: bool,
    pub(crate) colour: Option<Colour>,
}

/// The colour of a state, which its box, its name and its arrows share. Displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Colour {
    pub(crate) name: &'static str,
    pub(crate) rgb: u32,
}

impl Colour {
    /// Colours that most people can distinguish, on a white or a dark background.
    const ALL: [Self; 8] = [
        Self { name: "azure", rgb: 0x1f77b4 },
        Self { name: "rust", rgb: 0xd15500 },
        Self { name: "jade", rgb: 0x14916b },
        Self { name: "rose", rgb: 0xcc3377 },
        Self { name: "iris", rgb: 0x8460cc },
        Self { name: "ochre", rgb: 0x9c7c10 },
        Self { name: "slate", rgb: 0x737b87 },
        Self { name: "lagoon", rgb: 0x1193ab },
    ];
}

impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:06x}", self.rgb)
    }
}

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
    pub(crate) nodes: IdVec<NodeId, Node>,
    pub(crate) edges: Vec<Edge>,
    /// Nodes that are boxed together.
    pub(crate) clusters: Vec<Vec<NodeId>>,
    /// A sentence under the picture.
    pub(crate) note: Option<&'static str>,
    /// The word automaton that it shows, if any. Its DOT is a file that reads back.
    pub(crate) words: Option<tree_words::EpsilonNfa>,
}

impl Figure {
    /// A picture with more [elements](Self::elements) than this is too large to read.
    pub const MOST_READABLE: usize = 600;

    /// The number of nodes and lines. A line of rules in a state's box counts as one.
    pub fn elements(&self) -> usize {
        self.nodes.iter().map(|node| 1 + node.rules.len()).sum::<usize>() + self.edges.len()
    }

    fn labelled(&mut self, label: Span, shape: Shape) -> NodeId {
        self.nodes.push_and_get_key(Node { label, shape, rules: Vec::new(), colour: None })
    }

    /// Adds a node with a name from the input.
    fn node(&mut self, name: &str, shape: Shape) -> NodeId {
        let is_variable = shape == Shape::Round && self.flow != Flow::Right;
        let name = visible(name);
        self.labelled(
            if is_variable { Span::Variable(name, None) } else { Span::Symbol(name) },
            shape,
        )
    }

    fn edge(&mut self, from: NodeId, to: NodeId, has_arrow: bool) -> &mut Edge {
        self.edges.push_mut(Edge { from, to, lines: Vec::new(), has_arrow, colour: None })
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
                ExprNode::Zero => self.labelled(Span::Sign("0"), Shape::Box),
                ExprNode::Var(variable) => self.node(system.name(variable), Shape::Round),
                ExprNode::Apply(symbol, _) => self.node(name(symbol), Shape::Bare),
                ExprNode::Sum(..) => self.labelled(Span::Sign("+"), Shape::Box),
                ExprNode::Product(_, c, _) => {
                    self.labelled(Span::Product(visible(name(c))), Shape::Box)
                }
                ExprNode::Closure(_, c) => {
                    self.labelled(Span::Closure(visible(name(c))), Shape::Box)
                }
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
