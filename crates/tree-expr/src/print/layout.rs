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
    // Each attempt indents less than the one before, and the last fills its lines.
    let mut text = String::new();
    for deepest in [columns.min(1 << 12) / 2, columns.min(1 << 12) / 8, 0] {
        let docs = Docs::new();
        let mut doc = Layout { arena, docs: &docs, deepest }.build(expr);
        if let Some(name) = variable {
            let right_side = docs.line().append(doc).nest(INDENT.min(deepest) as isize).group();
            doc = docs.text(format!("{} =", Quoted(name))).append(right_side);
        }
        text.clear();
        doc.render_fmt(columns, &mut text)?;
        if !is_mostly_blank(&text) {
            break;
        }
    }
    out.write_str(&text)
}

/// Whether `text` has more white space than other characters.
pub fn is_mostly_blank(text: &str) -> bool {
    2 * text.chars().filter(|c| c.is_whitespace()).count() > text.chars().count()
}

struct Layout<'a> {
    arena: &'a Arena,
    docs: &'a Docs<'a>,
    /// Indentation stops growing at this column. If it is 0, a line breaks only when it is full.
    deepest: usize,
}

/// An expression to lay out, with the precedence that its position needs and its indentation level.
#[derive(Clone, Copy)]
struct Item {
    expr: ExprId,
    place: Precedence,
    depth: usize,
    /// Whether it continues a [`Shape::Tail`].
    is_in_tail: bool,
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
    /// An application in which only the last argument is nested, as in a list. It fills each line,
    /// and only the first of a chain of them `hangs`, or indents.
    Tail {
        symbol: SymbolId,
        hangs: bool,
    },
    /// A sum that continues such a chain, as in `a(nil + a(…))`.
    TailSum,
}

impl<'a> Layout<'a> {
    fn build(&self, expr: ExprId) -> Doc<'a> {
        enum Todo {
            Open(Item),
            Join(Shape, usize, usize),
        }
        let mut stack =
            vec![Todo::Open(Item { expr, place: Precedence::Sum, depth: 0, is_in_tail: false })];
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

    fn open(&self, Item { expr, place, depth, is_in_tail }: Item) -> (Shape, Vec<Item>) {
        let arena = self.arena;
        let inner = |expr, place| Item { expr, place, depth: depth + 1, is_in_tail: false };
        let is_leaf = |&expr: &ExprId| arena.children(expr).is_empty();
        let leaf = |text: String| (Shape::Leaf(text), Vec::new());
        match arena.node(expr) {
            node if Precedence::of(node) < place => {
                (Shape::Bracket, vec![inner(expr, Precedence::Sum)])
            }
            Node::Zero => leaf("0".into()),
            Node::Var(variable) => leaf(Quoted(arena.variable_name(variable)).to_string()),
            Node::Apply(symbol, []) => leaf(arena.alphabet()[symbol].to_string()),
            Node::Apply(symbol, children) if self.tail(expr).is_some() => {
                // A block at the end of the chain is indented already.
                let chain = std::iter::successors(Some(expr), |&link| self.tail(link));
                let hangs = !is_in_tail
                    && (children.len() > 1
                        || chain.last().is_some_and(|end| arena.children(end).iter().all(is_leaf)));
                let depth = depth + usize::from(hangs);
                let item = |&expr| Item { expr, place: Precedence::Sum, depth, is_in_tail: true };
                (Shape::Tail { symbol, hangs }, children.iter().map(item).collect())
            }
            Node::Apply(symbol, children) => {
                let item = |&child| inner(child, Precedence::Sum);
                (Shape::Apply(symbol), children.iter().map(item).collect())
            }
            Node::Closure(body, c) => (
                Shape::Closure(c),
                vec![Item { expr: body, place: Precedence::Closure, depth, is_in_tail }],
            ),
            Node::Sum(left, right) if is_in_tail && self.tail(expr).is_some() => {
                let item = |expr| Item { expr, place: Precedence::Product, depth, is_in_tail };
                (Shape::TailSum, vec![item(left), item(right)])
            }
            Node::Sum(..) => {
                let (mut rest, mut parts) = (expr, Vec::new());
                while let Node::Sum(left, right) = arena.node(rest) {
                    parts.push(inner(right, Precedence::Product));
                    rest = left;
                }
                parts.push(Item { expr: rest, place: Precedence::Product, depth, is_in_tail });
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
                    parts.push(Item { expr: right, place: Precedence::Closure, depth, is_in_tail });
                    constants.push((c, is_base));
                    rest = left;
                }
                parts.push(Item { expr: rest, place: Precedence::Closure, depth, is_in_tail });
                parts.reverse();
                constants.reverse();
                (Shape::Product(constants), parts)
            }
        }
    }

    /// The last operand of `expr`, if `expr` is a [`Shape::Tail`] or a [`Shape::TailSum`].
    fn tail(&self, expr: ExprId) -> Option<ExprId> {
        let arena = self.arena;
        let is_leaf = |&expr: &ExprId| arena.children(expr).is_empty();
        let nested = |expr| {
            let (&last, front) = arena.children(expr).split_last()?;
            front.iter().all(is_leaf).then_some(last)
        };
        let is_apply = |expr| matches!(arena.node(expr), Node::Apply(..));
        let is_tail_sum = |expr| {
            matches!(arena.node(expr), Node::Sum(..))
                && nested(expr).is_some_and(|last| is_apply(last) && nested(last).is_some())
        };
        nested(expr).filter(|&last| {
            is_tail_sum(expr) || (is_apply(expr) && (is_apply(last) || is_tail_sum(last)))
        })
    }

    fn join(&self, shape: Shape, parts: Vec<Doc<'a>>, depth: usize) -> Doc<'a> {
        let docs = self.docs;
        let indent = if depth * INDENT < self.deepest { INDENT as isize } else { 0 };
        let name = |symbol: SymbolId| &self.arena.alphabet()[symbol];
        let fills = self.deepest == 0;
        let line = || if fills { docs.softline() } else { docs.line() };
        let edge = || if fills { docs.softline_() } else { docs.line_() };
        let bracket = |open: String, inside: Doc<'a>| {
            let inside = edge().append(inside).nest(indent);
            docs.text(open).append(inside).append(edge()).append(")").group()
        };
        let mut parts = parts.into_iter();
        let first = parts.next().unwrap_or(docs.nil());
        match shape {
            Shape::Leaf(text) => docs.text(text),
            Shape::Bracket => bracket("(".into(), first),
            Shape::Closure(c) => first.append(format!("*{}", name(c))),
            Shape::Apply(symbol) => {
                let comma = |all: Doc<'a>, next| all.append(",").append(line()).append(next);
                bracket(format!("{}(", name(symbol)), parts.fold(first, comma))
            }
            Shape::Tail { symbol, hangs } => {
                let comma =
                    |all: Doc<'a>, next| all.append(",").append(docs.softline()).append(next);
                let inside = docs.softline_().append(parts.fold(first, comma));
                let rest = inside.append(docs.softline_()).append(")");
                docs.text(format!("{}(", name(symbol))).append(rest.nest(if hangs {
                    indent
                } else {
                    0
                }))
            }
            Shape::TailSum => first.append(docs.softline()).append("+ ").append(docs.concat(parts)),
            Shape::Sum => {
                let plus = |all: Doc<'a>, next: Doc<'a>| {
                    all.append(line()).append("+ ").append(next.nest(indent))
                };
                parts.fold(first, plus).group()
            }
            Shape::Product(constants) => {
                let bind = |all: Doc<'a>, ((c, is_base), next): ((SymbolId, bool), Doc<'a>)| {
                    let gap = if is_base { docs.softline() } else { line() };
                    all.append(gap).append(format!(".{} ", name(c))).append(next)
                };
                constants.into_iter().zip(parts).fold(first, bind).group()
            }
        }
    }
}
