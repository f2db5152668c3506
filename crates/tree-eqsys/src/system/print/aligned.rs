//! Equations as a table: the `=` signs in one column, and each line of a long sum led by its `+`.

use std::fmt::{self, Display};

use tree_core::internal::Quoted;
use tree_expr::{ExprId, Width};

use crate::System;

/// A longer name does not push the other equations to the right.
const WIDEST_ALIGNED: usize = 24;
/// A comment starts in this column at the latest, unless its equation reaches further.
const LAST_COMMENT_COLUMN: usize = 72;

fn columns(text: &str) -> usize {
    text.chars().count()
}

impl System {
    /// Displays the equations aligned, with a comment on each if there are any.
    pub(crate) fn aligned<'a>(
        &'a self,
        width: Width,
        comments: &'a [impl Display],
    ) -> impl Display {
        fmt::from_fn(move |f| {
            let names: Vec<_> =
                self.variables().map(|v| Quoted(self.name(v)).to_string()).collect();
            let lengths = names.iter().map(|name| columns(name));
            let pad = lengths.filter(|&length| length <= WIDEST_ALIGNED).max().unwrap_or(0);
            // Indenting would change a name that holds a line break.
            let symbols = self.arena.alphabet().iter().map(|(_, symbol)| symbol.name());
            let may_break =
                !symbols.chain(names.iter().map(String::as_str)).any(|name| name.contains('\n'));
            let limit = match width {
                Width::Columns(limit) if may_break => limit,
                _ => usize::MAX,
            };
            let equations = self.variables().zip(&names).map(|(variable, name)| {
                self.lines(format!("{name:pad$}"), self.right_side(variable), pad, limit)
            });
            let equations: Vec<_> = equations.collect();

            let ends = equations.iter().filter_map(|lines| Some(columns(lines.last()?)));
            let column = ends.filter(|&end| end <= LAST_COMMENT_COLUMN).max().unwrap_or(0);
            for (position, lines) in equations.iter().enumerate() {
                write!(f, "{}{}", if position == 0 { "" } else { "\n" }, lines.join("\n"))?;
                let Some(comment) = comments.get(position).map(ToString::to_string) else {
                    continue;
                };
                let end = lines.last().map_or(0, |line| columns(line));
                if end.max(column) + columns(&comment) + "  # ".len() <= limit {
                    write!(f, "{:gap$}  # {comment}", "", gap = column.saturating_sub(end))?;
                } else {
                    write!(f, "\n{:pad$} # {comment}", "")?;
                }
            }
            Ok(())
        })
    }

    /// The lines of one equation, each with as many summands as fit.
    fn lines(&self, left: String, right_side: ExprId, pad: usize, limit: usize) -> Vec<String> {
        let (mut lines, mut used) = (Vec::<String>::new(), 0);
        for summand in self.arena.summands(right_side) {
            let text = self.arena.text(summand).to_string();
            let length = " + ".len() + columns(&text);
            let lead = match lines.last_mut() {
                None => format!("{left} = "),
                Some(line) if length <= limit.saturating_sub(used) => {
                    line.extend([" + ", &text]);
                    used += length;
                    continue;
                }
                Some(_) => format!("{:pad$} + ", ""),
            };
            used = columns(&lead) + columns(&text);
            if used <= limit {
                lines.push(lead + &text);
                continue;
            }
            let room = Width::Columns(limit.saturating_sub(columns(&lead)));
            let broken = self.arena.text(summand).width(room).to_string();
            let leads = std::iter::once(lead).chain(std::iter::repeat(" ".repeat(pad + 3)));
            lines.extend(leads.zip(broken.split('\n')).map(|(lead, line)| lead + line));
        }
        lines
    }
}
