//! Writes a word automaton in DOT, in the layout that AALpy's line-by-line reader needs.

use std::fmt::{self, Display};

use tree_automata::reading::checksum;
use unicode_width::UnicodeWidthStr;

use crate::classes::characters_and_names;
use crate::epsilon::word_of;
use crate::exact::{self, visible};
use crate::read::dot::{ALPHABET, LETTERS, STYLE_LINES, is_plain};
use crate::{CharSet, EpsilonNfa, WordFormat, read_annotated};

/// The lines of an arrow's label: its letters, separated by commas. A letter that contains a comma
/// or a bracket gets a line of its own, so that the list stays clear. `None` is the empty word.
pub fn arrow_label(letters: &[Option<&str>]) -> Vec<String> {
    const WIDEST: usize = 18;
    let mut lines: Vec<String> = Vec::new();
    let mut is_open = false;
    for shown in shown_letters(letters) {
        let shares_line = !shown.contains([',', '(', '[', '{']);
        match lines.last_mut() {
            Some(line) if is_open && shares_line && line.width() + shown.width() + 2 <= WIDEST => {
                *line += &format!(", {shown}");
            }
            _ => lines.push(shown),
        }
        is_open = shares_line;
    }
    lines
}

/// The text of each letter. If one stands for a set, all characters are shown as one class.
fn shown_letters(letters: &[Option<&str>]) -> Vec<String> {
    let mut shown = Vec::new();
    if letters.contains(&None) {
        shown.push("ε".to_owned());
    }
    let mut names: Vec<_> = letters.iter().flatten().copied().collect();
    if names.iter().any(|name| CharSet::of_class(name).is_some()) {
        let (characters, others) = characters_and_names(names);
        shown.push(characters.to_string());
        names = others;
    }
    for name in names {
        shown.push(match name {
            // Each of these would look like a move on the empty word.
            "ε" => "\\ε".to_owned(),
            " " => "␣".to_owned(),
            "" => "‹›".to_owned(),
            _ => visible(word_of(name).unwrap_or(name)),
        });
    }
    shown
}

/// Whether the letters that lead from one state to another share an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrowStyle {
    /// For people: one arrow lists them.
    Merged,
    /// For programs, which take a label for one letter.
    OnePerLetter,
}

/// Graphviz reads entities and backslash escapes even in quotes.
fn escaped(line: &str) -> String {
    line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

impl EpsilonNfa {
    /// The diagram in DOT. It reads back with the same words and the same alphabet.
    pub fn dot(&self, style: ArrowStyle) -> String {
        let read_back = |text: &str, options: &_| {
            Ok(read_annotated(text, WordFormat::Dot, options)?.map(|read| read.automaton))
        };
        checksum::add_if_needed(self.graph(style).to_string(), ["// ", ""], read_back)
    }

    fn graph(&self, style: ArrowStyle) -> impl Display {
        fmt::from_fn(move |f| {
            let words = &self.words;
            // AALpy takes any line with `label` for a state.
            let alphabet = exact::encode(self.letters().map(Some)).replace("label", "%6c;abel");
            writeln!(f, "digraph {{\n  rankdir=LR;\n  {ALPHABET}=\"{alphabet}\";")?;
            for line in STYLE_LINES {
                writeln!(f, "  {line}")?;
            }
            for state in words.states() {
                let shape = if words.is_final(state) { "doublecircle" } else { "circle" };
                // AALpy takes any line with `->` for a transition.
                let name = escaped(&visible(words.name(state))).replace("->", "-&gt;");
                writeln!(f, "  n{} [label=\"{name}\", shape={shape}];", state.index())?;
            }
            let mut initial: Vec<_> = words.nfa.initial.iter().map(|q| q.index()).collect();
            if initial.is_empty() {
                initial.push(words.states().len());
                writeln!(f, "  n{} [label=\"start\", shape=circle];", initial[0])?;
            }
            for (number, state) in initial.iter().enumerate() {
                writeln!(f, "  __start{number} [label=\"\", shape=none];")?;
                writeln!(f, "  __start{number} -> n{state};")?;
            }
            for ((from, to), letters) in self.arrows() {
                let together = if style == ArrowStyle::Merged { letters.len() } else { 1 };
                for letters in letters.chunks(together) {
                    writeln!(f, "  n{} -> n{} [{}];", from.index(), to.index(), label(letters))?;
                }
            }
            f.write_str("}\n")
        })
    }
}

/// The attributes of an arrow. They repeat its letters if the label could be misread.
fn label(letters: &[Option<&str>]) -> String {
    let lines: Vec<_> = arrow_label(letters).iter().map(|l| escaped(l)).collect();
    let label = format!("label=\"{}\"", lines.join("\\n"));
    if letters.iter().flatten().all(|letter| is_plain(letter)) {
        return label;
    }
    format!("{label}, {LETTERS}=\"{}\"", exact::encode(letters.iter().copied()))
}
