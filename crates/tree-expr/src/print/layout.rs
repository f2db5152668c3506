//! Line breaks and indentation: one binding a line, and a loop's summands inside its brackets.

use std::fmt;

use pretty::{DocAllocator, DocBuilder};
use tree_core::SymbolId;
use tree_core::internal::Quoted;

use super::pieces::Precedence;
use crate::{Arena, ExprId, Node};

type Docs<'a> = pretty::Arena<'a>;
type Doc<'a> = DocBuilder<'a, Docs<'a>>;

const INDENT: usize = 2;

pub(super) fn write(
    arena: &Arena,
    variable: Option<&str>,
    expr: ExprId,
    columns: usize,
    out: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let docs = Docs::new();
    let layout = Layout { arena, docs: &docs, deepest: columns.min(1 << 12) / 2 };
    let mut doc = layout.build(expr);
    if let Some(name) = variable {
        let right_side = docs.line().append(doc).nest(INDENT as isize).group();
        doc = docs.text(format!("{} =", Quoted(name))).append(right_side);
    }
    doc.render_fmt(columns, out)
}

struct Layout<'a> {
    arena: &'a Arena,
    docs: &'a Docs<'a>,
    /// Indentation stops growing at this column, or a deep expression would be mostly blanks.
    deepest: usize,
}

/// An expression to lay out, with the precedence that its position needs and its indentation level.
#[derive(Clone, Copy)]
struct Item {
    expr: ExprId,
    place: Precedence,
    depth: usize,
}

/// The kind of a node, with a chain of sums or of products taken as one node.
enum Shape {
    Leaf(String),
    Bracket,
    Sum,
    /// The constant before each operand but the first, and whether it gives a loop its base.
    Product(Vec<(SymbolId, bool)>),
    Closure(SymbolId),
    Apply(SymbolId),
    /// An application in which only the last argument is nested, as in a list. It is not indented,
    /// and fills each line.
    Tail(SymbolId),
}

impl<'a> Layout<'a> {
    fn build(&self, expr: ExprId) -> Doc<'a> {
        enum Todo {
            Open(Item),
            Join(Shape, usize, usize),
        }
        let mut stack = vec![Todo::Open(Item { expr, place: Precedence::Sum, depth: 0 })];
        let mut built: Vec<Doc<'a>> = Vec::new();
        while let Some(todo) = stack.pop() {
            match todo {
                Todo::Open(item) => {
                    let (shape, parts) = self.open(item);
                    stack.push(Todo::Join(shape, built.len(), item.depth));
                    stack.extend(parts.into_iter().rev().map(Todo::Open));
                }
                Todo::Join(shape, first, depth) => {
                    let parts = built.split_off(first);
                    built.push(self.join(shape, parts, depth));
                }
            }
        }
        built.pop().expect("the root was joined last")
    }

    fn open(&self, Item { expr, place, depth }: Item) -> (Shape, Vec<Item>) {
        let arena = self.arena;
        let inner = |expr, place| Item { expr, place, depth: depth + 1 };
        let is_leaf = |&expr: &ExprId| arena.children(expr).is_empty();
        let leaf = |text: String| (Shape::Leaf(text), Vec::new());
        match arena.node(expr) {
            node if Precedence::of(node) < place => {
                (Shape::Bracket, vec![inner(expr, Precedence::Sum)])
            }
            Node::Zero => leaf("0".into()),
            Node::Var(variable) => leaf(Quoted(arena.variable_name(variable)).to_string()),
            Node::Apply(symbol, []) => leaf(arena.alphabet()[symbol].to_string()),
            Node::Apply(symbol, children @ [front @ .., last])
                if front.iter().all(is_leaf) && matches!(arena.node(*last), Node::Apply(..)) =>
            {
                let item = |&expr| Item { expr, place: Precedence::Sum, depth };
                (Shape::Tail(symbol), children.iter().map(item).collect())
            }
            Node::Apply(symbol, children) => {
                let item = |&child| inner(child, Precedence::Sum);
                (Shape::Apply(symbol), children.iter().map(item).collect())
            }
            Node::Closure(body, c) => {
                (Shape::Closure(c), vec![Item { expr: body, place: Precedence::Closure, depth }])
            }
            Node::Sum(..) => {
                let (mut rest, mut parts) = (expr, Vec::new());
                while let Node::Sum(left, right) = arena.node(rest) {
                    parts.push(inner(right, Precedence::Product));
                    rest = left;
                }
                parts.push(Item { expr: rest, place: Precedence::Product, depth });
                parts.reverse();
                (Shape::Sum, parts)
            }
            Node::Product(..) => {
                let (mut rest, mut parts, mut constants) = (expr, Vec::new(), Vec::new());
                while let Node::Product(left, c, right) = arena.node(rest) {
                    let previous = match arena.node(left) {
                        Node::Product(_, _, operand) => operand,
                        _ => left,
                    };
                    let is_base = matches!(arena.node(previous), Node::Closure(_, d) if d == c);
                    parts.push(Item { expr: right, place: Precedence::Closure, depth });
                    constants.push((c, is_base));
                    rest = left;
                }
                parts.push(Item { expr: rest, place: Precedence::Closure, depth });
                parts.reverse();
                constants.reverse();
                (Shape::Product(constants), parts)
            }
        }
    }

    fn join(&self, shape: Shape, parts: Vec<Doc<'a>>, depth: usize) -> Doc<'a> {
        let docs = self.docs;
        let indent = if depth * INDENT < self.deepest { INDENT as isize } else { 0 };
        let name = |symbol: SymbolId| &self.arena.alphabet()[symbol];
        let bracket = |open: String, inside: Doc<'a>| {
            let inside = docs.line_().append(inside).nest(indent);
            docs.text(open).append(inside).append(docs.line_()).append(")").group()
        };
        let mut parts = parts.into_iter();
        let first = parts.next().unwrap_or(docs.nil());
        match shape {
            Shape::Leaf(text) => docs.text(text),
            Shape::Bracket => bracket("(".into(), first),
            Shape::Closure(c) => first.append(format!("*{}", name(c))),
            Shape::Apply(symbol) => {
                let comma = |all: Doc<'a>, next| all.append(",").append(docs.line()).append(next);
                bracket(format!("{}(", name(symbol)), parts.fold(first, comma))
            }
            Shape::Tail(symbol) => {
                let comma =
                    |all: Doc<'a>, next| all.append(",").append(docs.softline()).append(next);
                let open = docs.text(format!("{}(", name(symbol))).append(docs.softline_());
                open.append(parts.fold(first, comma)).append(docs.softline_()).append(")")
            }
            Shape::Sum => {
                let plus = |all: Doc<'a>, next: Doc<'a>| {
                    all.append(docs.line()).append("+ ").append(next.nest(indent))
                };
                parts.fold(first, plus).group()
            }
            Shape::Product(constants) => {
                let bind = |all: Doc<'a>, ((c, is_base), next): ((SymbolId, bool), Doc<'a>)| {
                    let gap = if is_base { docs.softline() } else { docs.line() };
                    all.append(gap).append(format!(".{} ", name(c))).append(next)
                };
                constants.into_iter().zip(parts).fold(first, bind).group()
            }
        }
    }
}
