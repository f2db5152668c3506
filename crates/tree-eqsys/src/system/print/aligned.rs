//! Equations as a table: the `=` signs in one column, and each line of a long sum led by its `+`.

use tree_expr::internal::is_mostly_blank;
use tree_expr::{VarId, Width};

use super::wrap::{Lines, Spelling, WIDEST_ALIGNED, columns};
use crate::System;

/// A comment starts in this column at the latest, unless its equation reaches further.
const LAST_COMMENT_COLUMN: usize = 72;

impl System {
    /// The equations, which have no product or closure, each with its comment if there are any.
    /// They are aligned, unless the text would then be mostly blank.
    pub(crate) fn aligned(&self, spelling: &Spelling, width: Width, comments: &[String]) -> String {
        let limit = if let Width::Columns(limit) = width { limit } else { usize::MAX };
        let table = Table { system: self, spelling, limit, is_dense: false };
        let text = table.write(comments);
        if is_mostly_blank(&text) {
            Table { is_dense: true, ..table }.write(comments)
        } else {
            text
        }
    }
}

struct Table<'a> {
    system: &'a System,
    spelling: &'a Spelling,
    limit: usize,
    is_dense: bool,
}

impl Table<'_> {
    fn write(&self, comments: &[String]) -> String {
        let pad = if self.is_dense { 0 } else { self.spelling.pad() };
        let mut equations: Vec<_> =
            self.system.variables().map(|v| self.equation(v, pad)).collect();

        let ends = equations.iter().map(|lines| lines.column);
        let column = ends.filter(|&end| end <= LAST_COMMENT_COLUMN && !self.is_dense).max();
        for (lines, comment) in equations.iter_mut().zip(comments).filter(|(_, c)| !c.is_empty()) {
            self.comment(lines, comment, column.unwrap_or(0), pad + 1);
        }
        Vec::from_iter(equations.into_iter().map(|lines| lines.text)).join("\n")
    }

    /// The lines of one equation, each with as many summands as fit.
    fn equation(&self, variable: VarId, pad: usize) -> Lines {
        let (arena, syntax) = (self.system.arena(), self.spelling.syntax);
        let mut out = Lines { is_dense: self.is_dense, ..Lines::new(0, self.limit) };
        out.push(&self.spelling.variables[variable]);
        out.pad_to(pad);
        let mut line = out.count;
        for (position, summand) in
            arena.summands(self.system.right_side(variable)).into_iter().enumerate()
        {
            let sign = if position == 0 { syntax.defines } else { syntax.union };
            let fits = out.has_room(sign.len() + 2 + self.spelling.width(summand));
            let is_late = position > 0 || out.column > WIDEST_ALIGNED;
            if line < out.count || (is_late && !fits) {
                out.new_line(pad + syntax.defines.len() - sign.len());
            }
            for part in [" ", sign, " "] {
                out.push(part);
            }
            line = out.count;
            self.spelling.write(arena, summand, &mut out);
        }
        out
    }

    /// Puts `comment` in `column` of the last line if it fits, and otherwise on lines of its own.
    fn comment(&self, out: &mut Lines, comment: &str, column: usize, indent: usize) {
        let sign = self.spelling.syntax.comment;
        let start = out.column.max(column) + 2;
        if start + 2 + columns(comment) <= self.limit {
            out.pad_to(start);
        } else {
            out.new_line(indent);
        }
        out.push(sign);
        for (position, word) in comment.split(' ').enumerate() {
            if position > 0 && !out.has_room(1 + columns(word)) {
                out.new_line(indent);
                out.push(sign);
            }
            out.push(" ");
            out.push(word);
        }
    }
}
