//! The steps, each with the system as it stands afterwards.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Formatter};

use super::formula::{Formula, Marked, Token};
use super::mathml;

/// If the system has more tokens than this, each step shows only the equations that it changes.
const LARGEST_REPEATED: usize = 700;

/// The explanation of a substitution step, for trees and for words.
pub(super) const SUBSTITUTION: &str =
    "The variable equals its right side, so it can be replaced by that.";

/// The names of the two parts in Arden's lemma, in the colours of their marks. So they are not taken
/// for variables of the same name.
pub(super) const A: &str = "<b data-part=A>A</b>";
pub(super) const B: &str = "<b data-part=B>B</b>";

pub(super) struct Step<'a> {
    /// What it does, in HTML.
    pub(super) caption: String,
    /// Why that keeps the language.
    pub(super) reason: String,
    /// Whether its equations replace all earlier ones.
    pub(super) restarts: bool,
    /// The equation to which it applies Arden's lemma, if it does.
    pub(super) premise: Option<(&'a str, Marked<'a>)>,
    pub(super) changed: Vec<(&'a str, Marked<'a>)>,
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
    fn set(&mut self, variable: &'a str, right_side: Formula<'a>) {
        self.tokens += right_side.len();
        match self.right_sides.insert(variable, right_side) {
            Some(before) => self.tokens -= before.len(),
            None => self.order.push(variable),
        }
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
    for (number, Step { caption, reason, restarts, premise, changed }) in (1..).zip(steps) {
        if restarts {
            replay = Replay::default();
        }
        let mut shown: Vec<_> = changed.iter().map(|&(variable, _)| variable).collect();
        // The equation that a step substitutes is shown one last time.
        let was_needed =
            if replay.tokens <= LARGEST_REPEATED { replay.needed() } else { HashSet::new() };
        let mut marks = HashMap::new();
        for (variable, right_side) in changed {
            replay.set(variable, right_side.tokens);
            marks.insert(variable, right_side.marks);
        }
        if replay.tokens <= LARGEST_REPEATED {
            let needed = &replay.needed() | &was_needed;
            shown.clone_from(&replay.order);
            shown.retain(|x| {
                repeated == Repeated::All || needed.contains(x) || marks.contains_key(x)
            });
        }
        writeln!(f, "<article class=step id=step-{number}>\n<h3>{number}. {caption}</h3>")?;
        writeln!(f, "<p class=aside>{reason}</p>")?;
        if let Some((variable, Marked { tokens, marks })) = &premise {
            let row =
                mathml::equation(Some(variable), mathml::formula(tokens, marks, shown.len()), "");
            writeln!(
                f,
                "<div class=\"equations premise\">\n{row}</div>\n<p class=aside>This gives:</p>"
            )?;
        }
        f.write_str("<div class=equations>\n")?;
        for (row, variable) in shown.into_iter().enumerate() {
            let marks = marks.get(variable).filter(|_| !restarts);
            let tokens = &replay.right_sides[variable];
            let right = mathml::formula(tokens, marks.map_or(&[], Vec::as_slice), row);
            let class = if marks.is_some() { "changed" } else { "" };
            write!(f, "{}", mathml::equation(Some(variable), right, class))?;
        }
        f.write_str("</div>\n</article>\n")?;
    }
    Ok(())
}
