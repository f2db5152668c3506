//! Writes a summand of the equations form over several lines. Wrapped arguments hang under the
//! first argument, and closing brackets stay on the last line:
//!
//! ```text
//! node(pair(first, second)
//!      + pair(third, fourth),
//!      rest(fifth))
//! ```

use std::borrow::Cow;

use tree_core::internal::IdVec;
use tree_core::{Symbol, SymbolId};
use tree_expr::{Arena, ExprId, Node, VarId};

/// A longer name does not push the other equations to the right.
pub(super) const WIDEST_ALIGNED: usize = 16;
/// The columns that are assumed for a variable that has no name yet.
const UNNAMED_WIDTH: usize = 8;
/// At most this many closing brackets are kept on the line of what they close.
const MOST_TRAILING: usize = 8;
/// The indent of arguments that cannot hang under the first one.
const INDENT: usize = 2;

/// The deepest indent of a text that would otherwise be mostly blank.
const DEEPEST_DENSE: usize = 10;

/// The signs of a notation for equations.
#[derive(Clone, Copy)]
pub(crate) struct Syntax {
    pub(super) defines: &'static str,
    pub(super) union: &'static str,
    pub(super) comment: &'static str,
    empty: &'static str,
    /// Whether `f(a + b, c)` is written `(f (a | b) c)`.
    is_sexpr: bool,
}

impl Syntax {
    pub(crate) const EQUATIONS: Self =
        Self { defines: "=", union: "+", comment: "#", empty: "0", is_sexpr: false };
    pub(crate) const GRAMMAR: Self =
        Self { defines: "::=", union: "|", comment: ";", empty: "∅", is_sexpr: true };
}

pub(super) fn columns(text: &str) -> usize {
    text.chars().count()
}

/// A text that is being broken into lines.
pub(crate) struct Lines {
    pub(super) text: String,
    /// The columns of the last line.
    pub(super) column: usize,
    /// The number of lines so far.
    pub(crate) count: usize,
    /// The columns that a line may have.
    pub(super) limit: usize,
    /// Whether to use as little white space as possible.
    pub(super) is_dense: bool,
    /// Writing stops when there are more lines than this.
    pub(crate) most: usize,
}

impl Lines {
    /// An empty text that starts in `column`.
    pub(crate) fn new(column: usize, limit: usize) -> Self {
        Self { text: String::new(), column, count: 1, limit, is_dense: false, most: usize::MAX }
    }

    pub(super) fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += columns(text);
    }

    pub(super) fn pad_to(&mut self, column: usize) {
        self.text.extend(std::iter::repeat_n(' ', column.saturating_sub(self.column)));
        self.column = self.column.max(column);
    }

    pub(super) fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        (self.column, self.count) = (0, self.count + 1);
        self.pad_to(indent);
    }

    pub(super) fn has_room(&self, columns: usize) -> bool {
        self.column.saturating_add(columns) <= self.limit
    }

    /// The last column in which arguments hang under the first one.
    fn deepest(&self) -> usize {
        self.limit / 5 * 3
    }

    /// Whether a line starts so far to the right that its indent no longer shows the nesting.
    pub(crate) fn is_cramped(&self) -> bool {
        self.text.lines().any(|line| line.len() - line.trim_start().len() > self.deepest())
    }
}

/// How the names of an arena with no product or closure are written, and how wide its nodes are.
pub(crate) struct Spelling {
    pub(super) syntax: Syntax,
    symbols: IdVec<SymbolId, String>,
    pub(super) variables: IdVec<VarId, String>,
    /// The columns of each node on one line. A sum is counted without brackets.
    widths: IdVec<ExprId, usize>,
}

/// An application or a sum whose arguments or summands are being written.
struct Frame<'a> {
    items: Cow<'a, [ExprId]>,
    next: usize,
    is_sum: bool,
    /// Whether only the last item is nested, as in a list. That item then starts on the same line.
    is_link: bool,
    /// Whether it is part of a long chain of links, which all have one indent.
    is_chain: bool,
    indent: usize,
    /// The columns that follow it before a line can break.
    trailing: usize,
    /// The line on which the previous item started.
    line: usize,
}

impl Spelling {
    pub(crate) fn new(arena: &Arena, syntax: Syntax, name: &dyn Fn(&Symbol) -> String) -> Self {
        let symbols = arena.alphabet().iter().map(|(_, symbol)| name(symbol)).collect();
        let variable = |variable| name(&Symbol::constant(arena.variable_name(variable)));
        let variables = VarId::range(arena.variable_count()).map(variable).collect();
        let mut spelling = Self { syntax, symbols, variables, widths: IdVec::new() };
        spelling.measure_new_nodes(arena);
        spelling
    }

    /// With the names of the expression syntax.
    pub(crate) fn quoted(arena: &Arena, syntax: Syntax) -> Self {
        Self::new(arena, syntax, &Symbol::to_string)
    }

    /// Takes in what was added to the arena.
    pub(crate) fn measure_new_nodes(&mut self, arena: &Arena) {
        self.variables.resize(arena.variable_count(), "X".repeat(UNNAMED_WIDTH));
        for expr in (self.widths.len()..arena.node_count()).map(ExprId::new) {
            let width = match arena.node(expr) {
                Node::Sum(left, right) => self.widths[left] + " + ".len() + self.widths[right],
                Node::Apply(_, children @ [_, ..]) => {
                    let signs =
                        if self.syntax.is_sexpr { children.len() + 2 } else { 2 * children.len() };
                    let inside: usize =
                        children.iter().map(|&c| self.argument_width(arena, c)).sum();
                    columns(self.head(arena, expr)) + signs + inside
                }
                _ => columns(self.head(arena, expr)),
            };
            self.widths.push(width);
        }
    }

    /// The columns that the left sides are padded to.
    pub(super) fn pad(&self) -> usize {
        let lengths = self.variables.iter().map(|name| columns(name));
        lengths.filter(|&length| length <= WIDEST_ALIGNED).max().unwrap_or(0)
    }

    /// The column in which the right sides start.
    pub(crate) fn margin(&self) -> usize {
        self.pad() + self.syntax.defines.len() + 2
    }

    /// The columns of `expr` on one line.
    pub(crate) fn width(&self, expr: ExprId) -> usize {
        self.widths[expr]
    }

    fn argument_width(&self, arena: &Arena, expr: ExprId) -> usize {
        let has_brackets = self.syntax.is_sexpr && matches!(arena.node(expr), Node::Sum(..));
        self.widths[expr] + 2 * usize::from(has_brackets)
    }

    /// The first name in `expr`.
    fn head(&self, arena: &Arena, mut expr: ExprId) -> &str {
        loop {
            match arena.node(expr) {
                Node::Zero => return self.syntax.empty,
                Node::Var(variable) => return &self.variables[variable],
                Node::Apply(symbol, _) => return &self.symbols[symbol],
                _ => expr = arena.children(expr)[0],
            }
        }
    }

    /// Writes a summand, starting where `out` ends.
    pub(crate) fn write(&self, arena: &Arena, summand: ExprId, out: &mut Lines) {
        let margin = out.column.min(out.limit / 2);
        let mut frames = Vec::from_iter(self.open(arena, summand, (margin, None), out));
        while let Some(frame) = frames.last_mut().filter(|_| out.count <= out.most) {
            let has_bracket = self.syntax.is_sexpr || !frame.is_sum;
            let Some(&item) = frame.items.get(frame.next) else {
                if has_bracket {
                    if !out.has_room(1) && out.column > frame.indent {
                        out.new_line(frame.indent);
                    }
                    out.push(")");
                }
                frames.pop();
                continue;
            };
            let trailing = if frame.next + 1 == frame.items.len() {
                (frame.trailing + usize::from(has_bracket)).min(MOST_TRAILING)
            } else {
                usize::from(!self.syntax.is_sexpr && !frame.is_sum)
            };
            self.separate(arena, frame, trailing, out);
            (frame.next, frame.line) = (frame.next + 1, out.count);
            if let Some(inner) = self.open(arena, item, (frame.indent, Some(frame)), out) {
                frames.push(Frame { trailing, ..inner });
            }
        }
    }

    /// Writes what comes before the next item of `frame`, with a line break if one is needed.
    fn separate(&self, arena: &Arena, frame: &Frame<'_>, trailing: usize, out: &mut Lines) {
        let (item, is_first) = (frame.items[frame.next], frame.next == 0);
        if frame.is_sum && is_first {
            return;
        }
        if !frame.is_sum && !is_first && !self.syntax.is_sexpr {
            out.push(",");
        }
        let (is_last, is_leaf) =
            (frame.next + 1 == frame.items.len(), arena.children(item).is_empty());
        let sign = if frame.is_sum { "+ ".len() } else { 0 };
        let gap = usize::from(!is_first || self.syntax.is_sexpr);
        let mut needed = sign + self.argument_width(arena, item) + trailing;
        let must_wrap = frame.indent + needed > out.limit;
        if !is_leaf && (frame.is_chain || out.is_dense || (frame.is_link && must_wrap)) {
            let start = [item, arena.children(item)[0]].map(|part| columns(self.head(arena, part)));
            needed = needed.min(sign + start[0] + "((".len() + start[1]);
        }
        // After an item of several lines, only a last leaf stays on the line.
        let may_stay = is_first || out.is_dense || (is_last && is_leaf);
        let follows_block = frame.line < out.count && !may_stay;
        if follows_block || (!out.has_room(gap + needed) && out.column > frame.indent) {
            out.new_line(frame.indent);
        } else if gap > 0 {
            out.push(" ");
        }
        if frame.is_sum {
            out.push(self.syntax.union);
            out.push(" ");
        }
    }

    /// Writes a leaf, or the start of a node with items. `outer` is the indent around it.
    fn open<'a>(
        &self,
        arena: &'a Arena,
        expr: ExprId,
        (outer, parent): (usize, Option<&Frame<'_>>),
        out: &mut Lines,
    ) -> Option<Frame<'a>> {
        let is_sum = matches!(arena.node(expr), Node::Sum(..));
        let items: Cow<'_, [ExprId]> =
            if is_sum { arena.summands(expr).into() } else { arena.children(expr).into() };
        if self.syntax.is_sexpr && !items.is_empty() {
            out.push("(");
        }
        if !is_sum {
            out.push(self.head(arena, expr));
        }
        let (last, front) = items.split_last()?;
        if !self.syntax.is_sexpr && !is_sum {
            out.push("(");
        }
        let is_leaf = |&item: &ExprId| arena.children(item).is_empty();
        let is_link = front.iter().all(is_leaf) && !is_leaf(last);
        let is_long = self.widths[expr] / 2 > out.limit;
        let is_chain = parent.is_some_and(|parent| parent.is_chain) && front.iter().all(is_leaf)
            || (is_link && is_long && parent.is_some_and(|parent| parent.is_link));
        let first_item = out.column + usize::from(self.syntax.is_sexpr && !is_sum);
        let deepest = out.deepest();
        let indent = if out.is_dense {
            if parent.is_some() { outer } else { (outer + INDENT).min(DEEPEST_DENSE) }
        } else if is_chain {
            outer
        } else if first_item <= deepest {
            first_item
        } else {
            (outer + INDENT).min(deepest + INDENT)
        };
        Some(Frame {
            items,
            next: 0,
            is_sum,
            is_link,
            is_chain,
            indent,
            trailing: 0,
            line: out.count,
        })
    }
}
