//! Writes mata's files.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};

use tree_automata::reading::checksum;
use tree_automata::{Automaton, StateId};
use tree_core::{Diagnostic, Parsed};

use crate::classes::characters_and_names;
use crate::nfa::numbered;
use crate::word::write_name;
use crate::write::words;
use crate::{CharSet, WordAutomaton, WordFormat, read_annotated};

/// The text of mata's `@NFA-explicit`. If a letter stands for a [class](CharSet), or has a line break,
/// it is `@NFA-intervals`.
///
/// mata recognises a state by the `q` at the start of its name. If any name lacks it, all states
/// are renamed by number, except that a `q` is put before names of subsets such as `{p,q}`.
///
/// # Errors
///
/// If the automaton accepts a tree that branches.
pub fn write_mata(automaton: &Automaton) -> Result<Parsed<String>, Diagnostic> {
    let read_back = |text: &str, options: &_| {
        Ok(read_annotated(text, WordFormat::Mata, options)?.map(|read| read.automaton))
    };
    let text = |words| checksum::add_if_needed(mata(&words).to_string(), ["# ", ""], read_back);
    Ok(words(automaton)?.map(text))
}

fn is_token(name: &str) -> bool {
    let is_special = |c: char| c.is_whitespace() || "&|!@()%\"\\#\u{feff}".contains(c);
    !name.is_empty() && !name.contains(is_special)
}

fn token(name: &str) -> String {
    if is_token(name) {
        return name.to_owned();
    }
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

fn state_names(words: &WordAutomaton) -> Vec<String> {
    let names = words.states().map(|state| words.name(state));
    let are_tokens = names.clone().all(is_token);
    if are_tokens && names.clone().all(|name| name.starts_with('q')) {
        names.map(str::to_owned).collect()
    } else if are_tokens && names.clone().any(|name| name.starts_with('{')) {
        names.map(|name| format!("q{name}")).collect()
    } else {
        words.states().map(numbered).collect()
    }
}

fn mata(words: &WordAutomaton) -> impl Display {
    let names = state_names(words);
    let has_intervals = (words.letters.iter())
        .any(|letter| letter.contains(['\n', '\r']) || CharSet::of_class(letter).is_some());
    fmt::from_fn(move |f| {
        if has_intervals { interval_header(f, words) } else { explicit_header(f, words) }?;
        for (key, states) in [("Initial", &words.nfa.initial), ("Final", &words.nfa.finals)] {
            write!(f, "\n%{key}")?;
            states.iter().try_for_each(|state| write!(f, " {}", names[state.index()]))?;
        }
        f.write_char('\n')?;
        let mut line = |from: StateId, label: &str, to: StateId| {
            writeln!(f, "{} {label} {}", names[from.index()], names[to.index()])
        };
        if !has_intervals {
            return words.transitions().try_for_each(|(p, letter, q)| line(p, &token(letter), q));
        }
        let mut arrows: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (from, letter, to) in words.transitions() {
            arrows.entry((from, to)).or_default().push(letter);
        }
        let has_all = has_all_characters(words);
        for ((from, to), letters) in arrows {
            labels(letters, has_all).iter().try_for_each(|label| line(from, label, to))?;
        }
        Ok(())
    })
}

fn explicit_header(f: &mut fmt::Formatter<'_>, words: &WordAutomaton) -> fmt::Result {
    let mut is_used = vec![false; words.letters.len()];
    for edge in &words.nfa.edges {
        is_used[edge.letter.index()] = true;
    }
    if !is_used.contains(&false) {
        return f.write_str("@NFA-explicit\n%Alphabet-auto");
    }
    f.write_str("@NFA-explicit\n%Alphabet-enum")?;
    words.letters.iter().try_for_each(|letter| write!(f, " {}", token(letter)))
}

fn has_all_characters(words: &WordAutomaton) -> bool {
    characters_and_names(words.letters.iter().map(String::as_str)).0 == CharSet::all()
}

fn interval_header(f: &mut fmt::Formatter<'_>, words: &WordAutomaton) -> fmt::Result {
    f.write_str("@NFA-intervals")?;
    let mut listed: Vec<_> = words.letters.iter().map(String::as_str).collect();
    if has_all_characters(words) {
        f.write_str("\n%Alphabet-utf")?;
        listed = characters_and_names(listed).1;
    }
    if listed.is_empty() {
        return Ok(());
    }
    write!(f, "\n%Alphabet-enum {}", labels(listed, false).join(" "))
}

/// One class for all the characters of `letters`, and a token `<name>` for each other letter.
fn labels(letters: Vec<&str>, may_negate: bool) -> Vec<String> {
    let (characters, names) = characters_and_names(letters);
    let mut labels = Vec::new();
    if !characters.is_empty() {
        labels.push(class(&characters, may_negate));
    }
    for name in names {
        labels.push(token(&fmt::from_fn(|f| write_name(f, name)).to_string()));
    }
    labels
}

/// Every sign is written by its number, since mata gives many of them a meaning.
fn class(set: &CharSet, may_negate: bool) -> String {
    let member = |c: char| -> String {
        if c.is_ascii_alphanumeric() { c.into() } else { c.escape_unicode().to_string() }
    };
    let others = set.complement();
    let is_negated = may_negate && !others.is_empty() && others.len() < set.len();
    let mut text = String::from(if is_negated { "[^" } else { "[" });
    for range in if is_negated { &others } else { set }.ranges() {
        text += &member(*range.start());
        if range.start() < range.end() {
            text += &format!("-{}", member(*range.end()));
        }
    }
    text + "]"
}
