//! The usual diagram of a word automaton.

use std::collections::BTreeMap;

use tree_automata::StateId;
use tree_words::WordAutomaton;
use unicode_width::UnicodeWidthStr;

use super::{Figure, Flow, Shape, visible};

/// The label of an arrow: its letters, separated by commas and wrapped into short lines. A letter
/// that contains a comma or a bracket gets a line of its own, so that the list stays unambiguous.
fn label(letters: &[&str]) -> Vec<String> {
    const WIDEST: usize = 18;
    let mut lines: Vec<String> = Vec::new();
    let mut is_open = false;
    for letter in letters {
        let is_plain = !letter.contains([',', '(', '[', '{']);
        // A space would look like an arrow with no label, which means the empty word.
        let letter = if *letter == " " { "␣".to_owned() } else { visible(letter) };
        match lines.last_mut() {
            Some(line) if is_open && is_plain && line.width() + letter.width() + 2 <= WIDEST => {
                *line += &format!(", {letter}");
            }
            _ => lines.push(letter),
        }
        is_open = is_plain;
    }
    lines
}

impl Figure {
    /// States from left to right, and one arrow with all the letters that lead from one to another.
    /// An initial state has an incoming arrow with no source. A final one has a double border.
    pub fn of_words(words: &WordAutomaton) -> Self {
        let mut figure = Self { flow: Flow::Right, ..Self::default() };
        let shape = |state| if words.is_final(state) { Shape::DoubleRound } else { Shape::Round };
        let nodes: Vec<_> = words.states().map(|q| figure.node(words.name(q), shape(q))).collect();
        for state in words.states().filter(|&state| words.is_initial(state)) {
            let start = figure.node("", Shape::Start);
            figure.edge(start, nodes[state.index()], true);
        }
        let mut arrows: BTreeMap<(StateId, StateId), Vec<&str>> = BTreeMap::new();
        for (from, letter, to) in words.transitions() {
            arrows.entry((from, to)).or_default().push(letter);
        }
        for ((from, to), letters) in arrows {
            figure.edge(nodes[from.index()], nodes[to.index()], true).lines = label(&letters);
        }
        figure
    }
}
