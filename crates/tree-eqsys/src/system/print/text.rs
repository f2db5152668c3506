//! The expression syntax.

use std::fmt;

use tree_core::internal::Quoted;
use tree_expr::Width;
use tree_expr::internal::text_steps;

use super::Phrase;
use crate::{Equation, Step, Steps, System};

impl System {
    /// Displays the system in the syntax that it is read from, laid out at `width`.
    ///
    /// A goal other than the first variable comes first, as the equation of a new variable.
    pub fn text(&self, width: Width) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let goal_name = self.goal_name();
            for (position, (name, expr)) in
                self.written_equations(&goal_name).into_iter().enumerate()
            {
                let text = self.arena.text(expr).width(width);
                let gap = if position == 0 { "" } else { "\n" };
                write!(f, "{gap}{}", name.map_or(text, |name| text.named(name)))?;
            }
            Ok(())
        })
    }
}

/// The text, or only the size if that is too large to be useful.
impl fmt::Debug for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LARGEST_SHOWN: tree_core::Size = tree_core::Size(100_000);
        match self.size() {
            size if size <= LARGEST_SHOWN => fmt::Display::fmt(self, f),
            size => write!(f, "a system of size {size}"),
        }
    }
}

/// One equation a line, with no line break at the end.
impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text(Width::Unlimited).fmt(f)
    }
}

/// Each step numbered, with the equations that it changed below it.
impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arena = &self.arena;
        let caption = |step: &Step| {
            let phrases = step.kind.caption();
            fmt::from_fn(move |f| {
                phrases.iter().try_for_each(|phrase| match *phrase {
                    Phrase::Words(words) => f.write_str(words),
                    Phrase::Variable(variable) => Quoted(arena.variable_name(variable)).fmt(f),
                    Phrase::Constant(c) => arena.alphabet()[c].fmt(f),
                    Phrase::Expression(expr) => arena.text(expr).fmt(f),
                })
            })
        };
        let text = |e: &Equation| arena.equation_text(e.variable, e.right_side);
        text_steps(f, "", self.iter().map(|step| (caption(step), step.changed.iter().map(text))))
    }
}
