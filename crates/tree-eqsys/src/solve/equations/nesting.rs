//! Gives an equation of its own to a part of a summand that takes too many lines, or drifts too
//! far to the right. Each adds one node to the size.

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};
use tree_core::Size;
use tree_core::internal::primed;
use tree_expr::{Arena, ExprId, Node};

use crate::System;
use crate::system::{Lines, Spelling, Syntax};

/// The lines are counted at the usual width, so that the equations do not depend on the printing.
const COLUMNS: usize = 100;
/// A summand may take this many lines.
const MOST_LINES: usize = 8;
/// A summand that takes more is cut into parts of about this many lines.
const PART_LINES: usize = 5;
/// Counting lines takes time, so a growing part is measured only once in this many columns.
const MEASURING_STEP: usize = 64;
/// A narrower part is not worth a name.
const NARROWEST_PART: usize = 30;
/// A smaller summand may drift, since a name would add over 5% to its size.
const SMALLEST_DRIFTING: Size = Size(20);

/// The system with more equations after its own; `None` if no summand needs to be, or can be, cut.
/// It must have no product or closure.
pub(crate) fn with_tall_parts_named(system: &System) -> Option<System> {
    let spellings =
        [Syntax::EQUATIONS, Syntax::GRAMMAR].map(|s| Spelling::quoted(&system.arena, s));
    let (arena, margins) = (system.arena.clone(), spellings.each_ref().map(Spelling::margin));
    let mut cutter =
        Cutter { arena, spellings, margins, parts: Vec::new(), variables: HashMap::new() };
    let summands = system.right_sides.iter().flat_map(|&side| system.arena.summands(side));
    let (mut tall, mut drifting) = (Vec::new(), Vec::new());
    for summand in summands {
        let layouts = cutter.layouts(summand, MOST_LINES);
        if layouts.iter().any(|lines| lines.count > MOST_LINES) {
            tall.push(summand);
        } else if layouts.iter().any(Lines::is_cramped)
            && system.arena.size(summand) >= SMALLEST_DRIFTING
        {
            drifting.push(summand);
        }
    }
    let mut is_summand: HashSet<_> = tall.iter().copied().collect();
    let mut images: HashMap<ExprId, ExprId> = HashMap::new();
    for expr in system.arena.postorder(&tall) {
        let children: Vec<_> =
            system.arena.children(expr).iter().map(|child| images[child]).collect();
        let image = cutter.with_children(expr, &children);
        images.insert(expr, cutter.shortened(image, is_summand.contains(&expr)));
    }
    for summand in drifting {
        is_summand.insert(summand);
        images.insert(summand, cutter.halved(summand));
    }
    let Cutter { mut arena, parts, .. } = cutter;
    if parts.is_empty() {
        return None;
    }
    let mut right_sides = Vec::new();
    for &right_side in &system.right_sides {
        let image =
            |summand| if is_summand.contains(&summand) { images[&summand] } else { summand };
        right_sides.push(arena.sum_of(system.arena.summands(right_side).into_iter().map(image)));
    }
    right_sides.extend(parts);
    Some(System::from_parts(arena, right_sides, system.goal))
}

struct Cutter {
    arena: Arena,
    /// The two notations, and the column in which each starts a right side.
    spellings: [Spelling; 2],
    margins: [usize; 2],
    /// The right sides of the new variables.
    parts: Vec<ExprId>,
    /// The variable of each of those, as an expression.
    variables: HashMap<ExprId, ExprId>,
}

impl Cutter {
    /// `summand` in each notation, as far as its first `most` lines and the start of the next.
    fn layouts(&self, summand: ExprId, most: usize) -> [Lines; 2] {
        std::array::from_fn(|notation| {
            let (spelling, margin) = (&self.spellings[notation], self.margins[notation]);
            let mut lines = Lines::new(margin, COLUMNS);
            lines.most = most;
            if margin + spelling.width(summand) > COLUMNS {
                spelling.write(&self.arena, summand, &mut lines);
            }
            lines
        })
    }

    fn width(&self, expr: ExprId) -> usize {
        self.spellings[0].width(expr)
    }

    fn with_children(&mut self, expr: ExprId, children: &[ExprId]) -> ExprId {
        let image = self.arena.with_children(expr, children);
        for spelling in &mut self.spellings {
            spelling.measure_new_nodes(&self.arena);
        }
        image
    }

    /// `expr` with its widest parts named until it is short enough.
    fn shortened(&mut self, mut expr: ExprId, is_summand: bool) -> ExprId {
        let Some(widest) = self.widest_child(expr) else { return expr };
        let has_grown = self.width(expr) / MEASURING_STEP > self.width(widest) / MEASURING_STEP;
        if !matches!(self.arena.node(expr), Node::Apply(..)) || !(is_summand || has_grown) {
            return expr;
        }
        while self.layouts(expr, PART_LINES).iter().any(|lines| lines.count > PART_LINES) {
            let mut children = self.arena.children(expr).to_vec();
            let mut wide: Vec<_> =
                (0..children.len()).filter(|&at| self.is_worth_naming(children[at])).collect();
            if wide.is_empty() {
                break;
            }
            wide.sort_by_key(|&at| Reverse(self.width(children[at])));
            // With a high rank, naming one argument at a time would take quadratic time.
            wide.truncate(children.len().div_ceil(PART_LINES));
            for at in wide {
                children[at] = self.with_main_part_named(children[at]);
            }
            expr = self.with_children(expr, &children);
        }
        expr
    }

    fn widest_child(&self, expr: ExprId) -> Option<ExprId> {
        self.arena.children(expr).iter().copied().max_by_key(|&child| self.width(child))
    }

    fn is_worth_naming(&self, expr: ExprId) -> bool {
        !self.arena.children(expr).is_empty() && self.width(expr) >= NARROWEST_PART
    }

    /// A variable for `top`. If `top` is mostly one sum, only that is named: its summands then
    /// each start a line.
    fn with_main_part_named(&mut self, top: ExprId) -> ExprId {
        let is_sum = |expr| matches!(self.arena.node(expr), Node::Sum(..));
        let is_most = |&part: &ExprId| 4 * self.width(part) >= 3 * self.width(top);
        let mut path = vec![top];
        while let Some(&last) = path.last().filter(|&&last| !is_sum(last)) {
            match self
                .widest_child(last)
                .filter(|part| is_most(part) && self.is_worth_naming(*part))
            {
                Some(part) => path.push(part),
                None => return self.variable_for(top),
            }
        }
        self.with_last_named(path)
    }

    /// `top` with a variable halfway down its widest branch.
    fn halved(&mut self, top: ExprId) -> ExprId {
        let next = |&part: &ExprId| self.widest_child(part).filter(|&it| self.is_worth_naming(it));
        let mut path: Vec<_> = std::iter::successors(Some(top), next).collect();
        path.truncate(path.len() / 2 + 1);
        if path.len() > 1 { self.with_last_named(path) } else { top }
    }

    /// The first node of a downward `path`, with a variable for the last.
    fn with_last_named(&mut self, mut path: Vec<ExprId>) -> ExprId {
        let mut old = path.pop().expect("the path starts at the top");
        let mut new = self.variable_for(old);
        for parent in path.into_iter().rev() {
            let children = self.arena.children(parent).iter();
            let children: Vec<_> = children.map(|&c| if c == old { new } else { c }).collect();
            (old, new) = (parent, self.with_children(parent, &children));
        }
        new
    }

    fn variable_for(&mut self, part: ExprId) -> ExprId {
        let Self { arena, parts, variables, .. } = self;
        *variables.entry(part).or_insert_with(|| {
            let name = primed(&parts.len().to_string(), |name| arena.find_variable(name).is_some());
            parts.push(part);
            let variable = arena.variable(&name);
            arena.var(variable)
        })
    }
}
