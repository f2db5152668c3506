//! The steps, each with the system as it stands afterwards.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Formatter};

use super::formula::{Formula, Token};
use super::mathml;

/// If the system has more tokens than this, each step shows only the equations that it changes.
const LARGEST_REPEATED: usize = 700;

/// The explanation of a substitution step, for trees and for words.
pub(super) const SUBSTITUTION: &str =
    "The variable equals its right side, so it can be replaced by that.";

pub(super) struct Step<'a> {
    /// What it does, in HTML.
    pub(super) caption: String,
    /// Why that keeps the language.
    pub(super) reason: &'static str,
    /// Whether its equations replace all earlier ones.
    pub(super) restarts: bool,
    pub(super) changed: Vec<(&'a str, Formula<'a>)>,
}

/// Which equations of a small system each step repeats.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repeated {
    All,
    /// Those that the first one still depends on.
    Needed,
}

/// The system during the replay.
#[derive(Default)]
struct Replay<'a> {
    order: Vec<&'a str>,
    right_sides: HashMap<&'a str, Formula<'a>>,
    tokens: usize,
}

impl<'a> Replay<'a> {
    /// Sets an equation, and returns its earlier right side.
    fn set(&mut self, variable: &'a str, right_side: Formula<'a>) -> Option<Formula<'a>> {
        self.tokens += right_side.len();
        let before = self.right_sides.insert(variable, right_side);
        self.tokens -= before.as_ref().map_or(0, Vec::len);
        if before.is_none() {
            self.order.push(variable);
        }
        before
    }

    /// The variables that the first one still depends on.
    fn needed(&self) -> HashSet<&'a str> {
        let (mut needed, mut stack) = (HashSet::new(), Vec::from_iter(self.order.first().copied()));
        while let Some(variable) = stack.pop() {
            if needed.insert(variable) {
                for token in self.right_sides.get(variable).into_iter().flatten() {
                    if let Token::Variable(used) = token {
                        stack.push(used);
                    }
                }
            }
        }
        needed
    }
}

pub(super) fn list<'a>(
    f: &mut Formatter<'_>,
    steps: impl Iterator<Item = Step<'a>>,
    repeated: Repeated,
) -> fmt::Result {
    f.write_str(
        "<nav hidden><button id=previous>← Previous</button> <span id=counter aria-live=polite></span> \
         <button id=next>Next →</button> <label><input type=checkbox id=all> Show all</label></nav>\n",
    )?;
    let mut replay = Replay::default();
    for (number, Step { caption, reason, restarts, changed }) in (1..).zip(steps) {
        if restarts {
            replay = Replay::default();
        }
        let mut shown: Vec<_> = changed.iter().map(|&(variable, _)| variable).collect();
        let earlier: HashMap<_, _> =
            changed.into_iter().map(|(x, right_side)| (x, replay.set(x, right_side))).collect();
        if replay.tokens <= LARGEST_REPEATED {
            let needed = replay.needed();
            shown.clone_from(&replay.order);
            shown.retain(|x| {
                repeated == Repeated::All || needed.contains(x) || earlier.contains_key(x)
            });
        }
        writeln!(f, "<article class=step id=step-{number}>\n<h3>{number}. {caption}</h3>")?;
        writeln!(f, "<p class=aside>{reason}</p>\n<div class=equations>")?;
        for (row, variable) in shown.into_iter().enumerate() {
            let before = earlier.get(variable).filter(|_| !restarts);
            let old = before.and_then(Option::as_deref);
            let right = mathml::formula(&replay.right_sides[variable], old, row);
            let class = if before.is_some() { "changed" } else { "" };
            write!(f, "{}", mathml::equation(Some(variable), right, class))?;
        }
        f.write_str("</div>\n</article>\n")?;
    }
    Ok(())
}
