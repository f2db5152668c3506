//! Writes mata's files.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

use tree_automata::reading::checksum;
use tree_automata::{Automaton, StateId};
use tree_core::{Diagnostic, Parsed};

use crate::nfa::numbered;
use crate::write::{cannot_hold, words};
use crate::{WordAutomaton, WordFormat, read};

/// The text of mata's `@NFA-explicit`.
///
/// mata recognises a state by the `q` at the start of its name. If any name lacks it, all states
/// are renamed by number.
///
/// # Errors
///
/// If the automaton accepts a tree that branches, or has a line break in a letter.
pub fn write_mata(automaton: &Automaton) -> Result<Parsed<String>, Diagnostic> {
    let words = words(automaton)?;
    if let Some(letter) = words.value.letters.iter().find(|letter| letter.contains(['\n', '\r'])) {
        return Err(cannot_hold("mata", letter));
    }
    let read_back = |text: &str, options: &_| read(text, WordFormat::Mata, options);
    Ok(words.map(|words| checksum::add_if_needed(mata(&words).to_string(), ["# ", ""], read_back)))
}

fn is_mata_token(name: &str) -> bool {
    !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || "&|!@()%\"\\#".contains(c))
}

fn mata(words: &WordAutomaton) -> impl Display {
    let is_marked = |q| words.name(q).starts_with('q') && is_mata_token(words.name(q));
    let keeps_names = words.states().all(is_marked);
    let state = move |q: StateId| -> Cow<'_, str> {
        if keeps_names { words.name(q).into() } else { numbered(q).into() }
    };
    let token = |name: &str| match is_mata_token(name) {
        true => name.to_owned(),
        false => format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")),
    };
    let mut is_used = vec![false; words.letters.len()];
    words.nfa.edges.iter().for_each(|edge| is_used[edge.letter.index()] = true);
    fmt::from_fn(move |f| {
        f.write_str("@NFA-explicit\n")?;
        if is_used.contains(&false) {
            f.write_str("%Alphabet-enum")?;
            words.letters.iter().try_for_each(|letter| write!(f, " {}", token(letter)))?;
        } else {
            f.write_str("%Alphabet-auto")?;
        }
        for (key, states) in [("Initial", &words.nfa.initial), ("Final", &words.nfa.finals)] {
            write!(f, "\n%{key}")?;
            states.iter().try_for_each(|&q| write!(f, " {}", state(q)))?;
        }
        f.write_char('\n')?;
        words.transitions().try_for_each(|(from, letter, to)| {
            writeln!(f, "{} {} {}", state(from), token(letter), state(to))
        })
    })
}
