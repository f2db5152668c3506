//! The wire format of expressions: a table of nodes, children first, so that sharing survives.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use tree_core::SymbolId;
use tree_core::internal::wire::{self, Kind, Version, WireSymbol};

use crate::{Arena, ExprId, Expression, Node, VarId};

/// A node as it is written. Every number is a position in one of the document's lists.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[allow(missing_docs)]
pub enum WireNode {
    Zero,
    Variable(usize),
    Apply { symbol: usize, children: Vec<usize> },
    Sum(usize, usize),
    Product { left: usize, constant: usize, right: usize },
    Closure { body: usize, constant: usize },
}

/// The nodes and symbols that some expressions use, renumbered from 0.
pub struct NodeTable<'a> {
    /// The symbols.
    pub symbols: Vec<WireSymbol<'a>>,
    /// The nodes.
    pub nodes: Vec<WireNode>,
    /// The position of each expression in `nodes`.
    pub roots: Vec<usize>,
}

impl<'a> NodeTable<'a> {
    /// The table of `roots`. A variable is written as its id.
    pub fn write(arena: &'a Arena, roots: &[ExprId]) -> Self {
        let order = arena.postorder(roots);
        let node = |expr: ExprId| order.partition_point(|&other| other < expr);
        let mut symbols = Vec::new();
        let mut numbers = vec![None; arena.alphabet().len()];
        let mut symbol = |id: SymbolId| {
            *numbers[id.index()].get_or_insert_with(|| {
                symbols.push(WireSymbol::from(&arena.alphabet()[id]));
                symbols.len() - 1
            })
        };
        let nodes = order.iter().map(|&expr| match arena.node(expr) {
            Node::Zero => WireNode::Zero,
            Node::Var(variable) => WireNode::Variable(variable.index()),
            Node::Apply(f, children) => WireNode::Apply {
                symbol: symbol(f),
                children: children.iter().map(|&child| node(child)).collect(),
            },
            Node::Sum(left, right) => WireNode::Sum(node(left), node(right)),
            Node::Product(left, c, right) => {
                WireNode::Product { left: node(left), constant: symbol(c), right: node(right) }
            }
            Node::Closure(body, c) => WireNode::Closure { body: node(body), constant: symbol(c) },
        });
        let nodes = nodes.collect();
        Self { symbols, nodes, roots: roots.iter().map(|&root| node(root)).collect() }
    }

    /// Validates the table and builds it. The ids of `variables` are their positions.
    pub fn read(&self, variables: &[Cow<'_, str>]) -> Result<(Arena, Vec<ExprId>), String> {
        wire::names::<VarId>("variables", variables)?;
        let mut arena = Arena::with_alphabet(wire::alphabet(&self.symbols)?);
        for name in variables {
            arena.variable(name);
        }
        let mut built = Vec::with_capacity(self.nodes.len());
        for (position, node) in self.nodes.iter().enumerate() {
            let expr = build(&mut arena, &built, node);
            built.push(expr.map_err(|cause| format!("nodes[{position}]: {cause}"))?);
        }
        let root = |&index| wire::id::<usize>("node", index, built.len()).map(|index| built[index]);
        Ok((arena, self.roots.iter().map(root).collect::<Result<_, _>>()?))
    }
}

fn build(arena: &mut Arena, built: &[ExprId], node: &WireNode) -> Result<ExprId, String> {
    let earlier = |index: &usize| {
        let cause =
            || format!("node {index} is not an earlier node; a node must come after its children");
        built.get(*index).copied().ok_or_else(cause)
    };
    let symbol = |arena: &Arena, index, rank| wire::symbol(arena.alphabet(), index, rank);
    Ok(match node {
        WireNode::Zero => arena.zero(),
        WireNode::Variable(index) => {
            arena.var(wire::id("variable", *index, arena.variable_count())?)
        }
        WireNode::Apply { symbol: f, children } => {
            let children: Vec<_> = children.iter().map(earlier).collect::<Result<_, _>>()?;
            arena.apply_symbol(symbol(arena, *f, children.len())?, &children)
        }
        WireNode::Sum(left, right) => arena.sum(earlier(left)?, earlier(right)?),
        WireNode::Product { left, constant, right } => {
            arena.product(earlier(left)?, symbol(arena, *constant, 0)?, earlier(right)?)
        }
        WireNode::Closure { body, constant } => {
            arena.closure(earlier(body)?, symbol(arena, *constant, 0)?)
        }
    })
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WireExpression<'a> {
    kind: Kind,
    version: Version,
    symbols: Vec<WireSymbol<'a>>,
    nodes: Vec<WireNode>,
    root: usize,
}

impl Serialize for Expression {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let NodeTable { symbols, nodes, roots } = NodeTable::write(self.arena(), &[self.root()]);
        WireExpression { kind: Kind::Expression, version: Version, symbols, nodes, root: roots[0] }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Expression {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let WireExpression { kind, symbols, nodes, root, .. } =
            WireExpression::deserialize(deserializer)?;
        kind.expect(Kind::Expression)?;
        let table = NodeTable { symbols, nodes, roots: vec![root] };
        let (arena, roots) = table.read(&[]).map_err(D::Error::custom)?;
        Ok(Self::new(arena, roots[0]).expect("the table was read with no variable"))
    }
}
