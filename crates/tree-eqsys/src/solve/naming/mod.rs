//! Chooses the names of variables, in one pass over a finished system. The first rule that applies
//! gives the name:
//!
//! | A variable | Is named |
//! | --- | --- |
//! | has a meaningful name in the input | by that name |
//! | is the result | `L` |
//! | is a class of an e-graph with a short smallest term | `Pow_x_2` |
//! | has only trees that start with one word | `Red`, or `Red1`, `Red2`, … |
//! | any other | `A`, `B`, …, `Z`, `A1`, `B1`, … |

mod roots;
mod words;

use hashbrown::{HashMap, HashSet};
use tree_core::internal::{IdVec, primed};
use tree_core::{Alphabet, Size};
use tree_expr::{Node, VarId};
use words::LONGEST;
pub use words::NameStyle;

use super::compact::Reserved;
use super::equations::Smallest;
use crate::System;

/// A callback that looks for names in the input. It gets a system and some of its variables. For
/// some of those, it returns the name of a state with exactly that variable's language.
pub(crate) type Namesakes<'a> = &'a (dyn Fn(&System, &[VarId]) -> Vec<(VarId, String)> + Sync);

/// `I` and `O` look like digits, and `L` is the result.
const LETTERS: &str = "ABCDEFGHJKMNPQRSTUVWXYZ";

/// Hands out names that differ from each other, and cannot be taken for a symbol.
pub(super) struct Namer<'a> {
    style: NameStyle,
    /// The names of the input. Reusing one for a different language would mislead.
    reserved: Reserved<'a>,
    symbols: HashSet<&'a str>,
    /// The symbols in lower case.
    folded: HashSet<String>,
    /// The stems of the numbered symbols, in lower case: `bot` for `bot2`.
    numbered: HashSet<String>,
    claimed: HashSet<String>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(alphabet: &'a Alphabet, reserved: Reserved<'a>, style: NameStyle) -> Self {
        let names = || alphabet.iter().map(|(_, symbol)| symbol.name());
        let stem = |name: &str| name.trim_end_matches(char::is_numeric).to_lowercase();
        Self {
            style,
            reserved,
            symbols: names().collect(),
            folded: names().map(str::to_lowercase).collect(),
            numbered: names().filter(|name| name.ends_with(char::is_numeric)).map(stem).collect(),
            claimed: HashSet::new(),
        }
    }

    /// Takes `name` as it is, unless a symbol or another variable has it.
    pub(super) fn claim(&mut self, name: &str) -> bool {
        !self.symbols.contains(name) && self.claimed.insert(name.to_owned())
    }

    /// Takes the name to keep for a name of the input, if it is meaningful.
    pub(super) fn keep(&mut self, name: &str) -> Option<String> {
        let kept = self.style.kept(name).filter(|_| (self.reserved)(name))?;
        if !(self.reserved)(kept) && self.claim(kept) {
            return Some(kept.to_owned());
        }
        self.claim(name).then(|| name.to_owned())
    }

    /// Takes a new name. It may differ by case alone only from the symbol that it is made `from`.
    fn claim_new(&mut self, name: &str, from: Option<&str>) -> bool {
        let folded = name.to_lowercase();
        let is_source = from.is_some_and(|symbol| symbol.to_lowercase() == folded);
        (is_source || !self.folded.contains(&folded)) && !(self.reserved)(name) && self.claim(name)
    }

    /// Takes a name for the result.
    pub(super) fn result(&mut self) -> String {
        let is_taken = |name: &str| {
            (self.reserved)(name) || self.symbols.contains(name) || self.claimed.contains(name)
        };
        let name = if is_taken("L") { primed("Result", is_taken) } else { "L".to_owned() };
        self.claim(&name);
        name
    }

    /// Names the variables of `system` that have none in `names`. They are numbered in `order`.
    pub(super) fn complete(
        mut self,
        system: &System,
        order: &[VarId],
        mut names: IdVec<VarId, Option<String>>,
    ) -> IdVec<VarId, String> {
        if let Node::Var(result) = system.arena.node(system.goal)
            && names[result].is_none()
        {
            names[result] = Some(self.result());
        }
        if self.style == NameStyle::Classes {
            self.name_after_terms(system, order, &mut names);
        }
        self.name_after_roots(system, order, &mut names);
        let mut letters = self.letters();
        for &variable in order {
            if names[variable].is_none() {
                names[variable] = letters.find(|name| self.claim_new(name, None));
            }
        }
        names.into_iter().map(|name| name.expect("the letters never end")).collect()
    }

    fn name_after_terms(
        &mut self,
        system: &System,
        order: &[VarId],
        names: &mut IdVec<VarId, Option<String>>,
    ) {
        let arena = &system.arena;
        let is_operator = |expr| matches!(arena.node(expr), Node::Product(..) | Node::Closure(..));
        if arena.postorder(&system.right_sides.raw).into_iter().any(is_operator) {
            return;
        }
        let smallest = Smallest::new(system);
        for &variable in order {
            let right_side = system.right_sides[variable];
            let size = smallest.size(right_side);
            if names[variable].is_some() || size > Size(LONGEST as u64 / 2) {
                continue;
            }
            // A term that comes from another variable is that one's to be named after.
            let is_own = |&summand: &_| {
                matches!(arena.node(summand), Node::Apply(..)) && smallest.size(summand) == size
            };
            if let Some(summand) = arena.summands(right_side).into_iter().find(is_own)
                && let Some(term) = smallest.tree(summand)
                && let Some(name) = words::of_term(&term)
                && self.claim_new(&name, Some(term.root().name()))
            {
                names[variable] = Some(name);
            }
        }
    }

    fn name_after_roots(
        &mut self,
        system: &System,
        order: &[VarId],
        names: &mut IdVec<VarId, Option<String>>,
    ) {
        let (roots, mut groups) = (roots::only_roots(system), Vec::<(&str, Vec<VarId>)>::new());
        let mut positions = HashMap::new();
        for &variable in order.iter().filter(|&&variable| names[variable].is_none()) {
            let Some(symbol) = roots[variable] else { continue };
            let position = *positions.entry(symbol).or_insert(groups.len());
            if position == groups.len() {
                groups.push((symbol, Vec::new()));
            }
            groups[position].1.push(variable);
        }
        // The last number of each stem. Two long symbols can be cut to one stem.
        let mut numbers = HashMap::<String, usize>::new();
        for (symbol, variables) in groups {
            let Some(word) = words::of_symbol(symbol) else { continue };
            // The symbol `Add` already has its capital.
            let suffix = match self.style {
                _ if !self.symbols.contains(&*word) => "",
                NameStyle::Classes => "Term",
                NameStyle::States | NameStyle::Variables => "Tree",
            };
            let cut = |number: &str| {
                words::shortened(&word, LONGEST.saturating_sub(suffix.len() + number.len()))
                    + suffix
            };
            if let [only] = variables[..]
                && !self.numbered.contains(&cut("").to_lowercase())
                && self.claim_new(&cut(""), Some(symbol))
            {
                names[only] = Some(cut(""));
                continue;
            }
            let stem = cut(&variables.len().to_string());
            if self.numbered.contains(&stem.to_lowercase()) {
                continue;
            }
            // After `Red` comes `Red2`.
            let first = usize::from(self.claimed.contains(&stem));
            let number = numbers.entry(stem).or_insert(first);
            for variable in variables {
                while names[variable].is_none() {
                    *number += 1;
                    let name = cut(&number.to_string()) + &number.to_string();
                    names[variable] = self.claim_new(&name, None).then_some(name);
                }
            }
        }
    }

    /// `A`, `B`, …, then `A1`, `B1`, …, without a letter that numbered symbols start with.
    fn letters(&self) -> impl Iterator<Item = String> + use<> {
        let is_free = |letter: &char| !self.numbered.contains(&letter.to_lowercase().to_string());
        let plain: Vec<_> = LETTERS.chars().filter(is_free).map(String::from).collect();
        // `E1` is the variable of a state named `1`.
        let mut stems: Vec<_> = plain.iter().filter(|letter| *letter != "E").cloned().collect();
        if stems.is_empty() {
            stems.push("Var".to_owned());
        }
        let numbered =
            (0..).map(move |at| format!("{}{}", stems[at % stems.len()], at / stems.len() + 1));
        plain.into_iter().chain(numbered)
    }
}
