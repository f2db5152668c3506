//! The usual diagram of a word automaton.

use tree_automata::StateId;
use tree_words::{EpsilonNfa, WordAutomaton, arrow_label};

use super::text::{Span, visible};
use super::{Figure, Flow, NodeId, Shape};

/// A long list of letters on two lines. A loop's label has to fit between the state's other arrows.
fn narrowed(lines: Vec<String>) -> Vec<String> {
    const WIDEST: usize = 10;
    let [line] = &lines[..] else { return lines };
    let letters: Vec<_> = line.split(", ").collect();
    if line.chars().count() <= WIDEST || line.contains('[') {
        return lines;
    }
    letters.chunks(letters.len().div_ceil(2)).map(|half| half.join(", ")).collect()
}

impl Figure {
    /// States from left to right, and one arrow with all the letters that lead from one to another.
    /// An initial state has an incoming arrow with no source. A final one has a double border.
    pub fn of_words(words: &WordAutomaton) -> Self {
        Self::of_epsilon_nfa(&words.clone().into())
    }

    /// As [`of_words`](Self::of_words), with `ε` on the moves on the empty word.
    #[doc(hidden)]
    pub fn of_epsilon_nfa(nfa: &EpsilonNfa) -> Self {
        let words = nfa.states();
        let mut figure = Self { flow: Flow::Right, words: Some(nfa.clone()), ..Self::default() };
        let shape = |state| if words.is_final(state) { Shape::DoubleRound } else { Shape::Round };
        let nodes: Vec<_> = words.states().map(|q| figure.node(words.name(q), shape(q))).collect();
        for state in words.states().filter(|&state| words.is_initial(state)) {
            let start = figure.node("", Shape::Start);
            figure.edge(start, nodes[state.index()], true);
        }
        for ((from, to), letters) in nfa.arrows() {
            let lines = arrow_label(&letters);
            figure.edge(nodes[from.index()], nodes[to.index()], true).lines =
                if from == to { narrowed(lines) } else { lines };
        }
        figure
    }

    /// Labels a state of a word automaton with another name.
    pub(crate) fn rename(&mut self, state: StateId, name: &str) {
        self.nodes[NodeId::new(state.index())].label = Span::Symbol(visible(name));
    }
}
