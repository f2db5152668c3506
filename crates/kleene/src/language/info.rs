//! The summary of a language.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use tree_automata::Automaton;
use tree_automata::reading::Copies;
use tree_core::{Limit, Size};
use tree_words::{CharSet, EpsilonNfa};

use super::{Kind, Language, symbols};
use crate::{Description, Error};

/// A summary takes linear time, so the search for an ambiguous tree gets a few hundredths of a
/// second, and a few passes over the automaton.
const AMBIGUITY_WORK: u64 = 20_000_000;
const AMBIGUITY_WORK_PER_NODE: u64 = 500;
/// A larger tree is written with its repeated parts named.
const LARGEST_FLAT_TREE: Size = Size(100_000);

/// The value of one line of an [`Info`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fact {
    /// A count or a size.
    Number(u64),
    /// Yes or no.
    Flag(bool),
    /// A name or a tree.
    Text(String),
    /// Finding out would have taken too long.
    Unknown,
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => Size(*number).fmt(f),
            Self::Flag(is_so) => f.write_str(if *is_so { "yes" } else { "no" }),
            Self::Text(text) => f.write_str(text),
            Self::Unknown => f.write_str("unknown"),
        }
    }
}

/// Named facts about a language. Displays as the lines of `kleene info`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Info(Vec<(&'static str, Fact)>);

impl Info {
    /// The fact of this name, such as `states` or `deterministic`.
    pub fn get(&self, name: &str) -> Option<&Fact> {
        self.iter().find(|(known, _)| *known == name).map(|(_, fact)| fact)
    }

    /// Each fact with its name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Fact)> {
        self.0.iter().map(|(name, fact)| (*name, fact))
    }

    fn number(&mut self, name: &'static str, number: usize) {
        self.0.push((name, Fact::Number(number as u64)));
    }

    fn flag(&mut self, name: &'static str, is_so: bool) {
        self.0.push((name, Fact::Flag(is_so)));
    }

    fn text(&mut self, name: &'static str, text: impl Into<String>) {
        self.0.push((name, Fact::Text(text.into())));
    }
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.iter().map(|(name, fact)| format!("{name}: {fact}")).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl Language {
    /// Whether the language has no tree.
    pub fn is_empty(&self) -> Result<bool, Error> {
        Ok(match self.unexpanded()? {
            Some(written) => written.with_epsilon_symbol().0.is_empty(),
            None => self.automaton()?.is_empty(),
        })
    }

    /// Whether the language has finitely many trees.
    pub fn is_finite(&self) -> Result<bool, Error> {
        Ok(match self.unexpanded()? {
            Some(written) => written.is_finite(),
            None => self.automaton()?.is_finite(),
        })
    }

    /// Sizes and components, and whether it is deterministic, complete, ambiguous, empty and finite.
    ///
    /// These describe the automaton as it was written, with its epsilon rules. For ambiguity, runs
    /// that differ only in those count as one.
    pub fn info(&self) -> Result<Info, Error> {
        let mut info = self.description_facts();
        let unexpanded = self.unexpanded()?;
        let (automaton, shown) = match &unexpanded {
            Some(written) => (&written.rules, Cow::Owned(written.with_epsilon_symbol().0)),
            None => (self.automaton()?, self.automaton_as_written()?),
        };
        let written = unexpanded.or(self.annotations.as_written.as_ref());
        let mut summary = shown.summary();
        let (is_deterministic, is_complete);
        if self.kind == Kind::Words {
            let nfa = self.epsilon_nfa()?;
            (is_deterministic, is_complete) = (nfa.is_deterministic(), nfa.is_complete());
            let nfa = EpsilonNfa::as_drawn(nfa.states().clone(), &self.annotations);
            let words = nfa.states();
            if words.states().len() < shown.states().len() {
                summary = words.to_automaton().summary();
            }
            info.number("states", words.states().len());
            info.number("initial states", words.states().filter(|&q| words.is_initial(q)).count());
            info.number("final states", words.states().filter(|&q| words.is_final(q)).count());
            info.number("transitions", nfa.transitions().len());
            info.number("moves on the empty word", nfa.empty_moves());
            info.number("useful states", summary.useful_states);
            let letters = tree_words::letters(automaton.alphabet());
            let members = |letter: &String| CharSet::of_class(letter).map_or(1, |set| set.len());
            info.number("letters", letters.iter().map(members).sum::<u64>() as usize);
            if self.has_classes() {
                info.number("classes of letters", letters.len());
            }
        } else {
            let own = written.map_or(automaton, |written| &written.rules);
            is_deterministic = summary.is_deterministic && written.is_none();
            is_complete = has_every_left_side(own);
            info.number("states", shown.states().len());
            info.number("final states", shown.final_states().count());
            info.number("rules", shown.rules().len());
            if written.is_some() {
                info.number("epsilon rules", shown.rules().len() - own.rules().len());
            }
            info.number("useful states", summary.useful_states);
            info.number("useful rules", summary.useful_rules);
            info.number("symbols", automaton.alphabet().len());
            info.number("highest rank", symbols(automaton).map(|f| f.rank().0).max().unwrap_or(0));
        }
        info.number("components", summary.components);
        info.number("largest component", summary.largest_component);
        info.flag("deterministic", is_deterministic);
        info.flag("complete", is_complete);
        info.flag("empty", summary.is_empty);
        // A cycle of epsilon rules adds no tree.
        info.flag(
            "finite",
            summary.is_finite || written.is_some_and(|written| written.is_finite()),
        );
        if is_deterministic {
            info.flag("ambiguous", false);
        } else if unexpanded.is_some() {
            info.0.push(("ambiguous", Fact::Unknown));
        } else {
            self.add_ambiguity(automaton, &mut info);
        }
        Ok(info)
    }

    /// The facts about the input as it was given.
    fn description_facts(&self) -> Info {
        let mut info = Info::default();
        match self.description() {
            Description::System(system) if self.annotations.deferred().is_none() => {
                let variables = system.variables().len();
                info.text("kind", if variables == 0 { "expression" } else { "system" });
                info.0.push(("size", Fact::Number(system.size().0)));
                if variables > 0 {
                    info.number("variables", variables);
                    info.flag("recursive", system.dependency_graph().is_recursive());
                }
            }
            _ if self.is_regular_expression() => info.text("kind", "regular expression"),
            _ if self.kind == Kind::Words => info.text("kind", "word automaton"),
            _ => info.text("kind", "automaton"),
        }
        info
    }

    fn add_ambiguity(&self, automaton: &Automaton, info: &mut Info) {
        let nodes: usize = automaton.rules().map(|rule| 1 + rule.children.len()).sum();
        let work = AMBIGUITY_WORK + AMBIGUITY_WORK_PER_NODE * nodes as u64;
        match automaton.shared_ambiguous_tree(&self.limits.at_most(Limit::Work, work)) {
            Ok(Some(tree)) => {
                let tree = self.with_representatives(tree);
                let text = if tree.size() <= LARGEST_FLAT_TREE {
                    self.notation().display_flat(&tree).to_string()
                } else {
                    self.notation().display_shared(&tree).to_string().replace('\n', "; ")
                };
                info.flag("ambiguous", true);
                info.text("two runs on", text);
            }
            Ok(None) if self.annotations.copies != Copies::Pruned => info.flag("ambiguous", false),
            _ => info.0.push(("ambiguous", Fact::Unknown)),
        }
    }
}

/// Whether there is a rule for each symbol and each choice of states for its children.
fn has_every_left_side(automaton: &Automaton) -> bool {
    let states = automaton.states().len();
    let tuples = |rank: usize| states.saturating_pow(u32::try_from(rank).unwrap_or(u32::MAX));
    let needed = symbols(automaton).map(|f| tuples(f.rank().0)).fold(0, usize::saturating_add);
    let left_sides = || automaton.rules().map(|rule| (rule.symbol, rule.children));
    needed <= automaton.rules().len() && left_sides().collect::<HashSet<_>>().len() == needed
}
