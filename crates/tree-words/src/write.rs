//! Writes JFLAP's files, and holds what the writers share.

pub(crate) mod dot;

use std::fmt::{self, Display, Write};

use quick_xml::escape::escape;
use tree_automata::Automaton;
use tree_automata::reading::checksum;
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, DiagnosticKind, Parsed};

use self::dot::ArrowStyle;
use crate::exact::{self, visible};
use crate::read::jflap::{EXACT_LETTER, UNUSED_LETTERS, WHOLE_LABELS, is_doubtful};
use crate::word::single;
use crate::{END, EpsilonNfa, FirstLetter, WordAutomaton, WordFormat, read};

fn unportable(message: String) -> Diagnostic {
    Diagnostic::new(message).with_kind(DiagnosticKind::Unportable)
}

/// The words of `automaton`, with a warning if its trees will not read back as they are.
pub(crate) fn words(automaton: &Automaton) -> Result<Parsed<WordAutomaton>, Diagnostic> {
    let words = WordAutomaton::new(automaton, FirstLetter::Root)?;
    let warning = words.leaves().iter().find(|leaf| *leaf != END).map(|leaf| {
        let effect =
            if words.leaves().len() == 1 { "is left out" } else { "becomes a last letter" };
        unportable(format!("this format holds words, so the leaf {} {effect}", Excerpt(leaf)))
            .with_help(format!("read back as trees, the words end in `{END}`"))
    });
    Ok(Parsed::new(words, Vec::from_iter(warning)))
}

/// The text of a diagram in DOT, with an edge for each transition.
pub(crate) fn write_dot(automaton: &Automaton) -> Result<Parsed<String>, Diagnostic> {
    Ok(words(automaton)?.map(|words| EpsilonNfa::from(words).dot(ArrowStyle::OnePerLetter)))
}

/// The text of a JFLAP file, with the states in columns by their distance from the start.
///
/// JFLAP has one initial state, so several get a new one before them. A letter that JFLAP will
/// misread, such as one of several characters, gives a warning. [`read`](crate::read) gives back
/// every letter as it was, also one that no transition has.
///
/// # Errors
///
/// If the automaton accepts a tree that branches.
pub fn write_jflap(automaton: &Automaton) -> Result<Parsed<String>, Diagnostic> {
    let Parsed { value: words, mut warnings, .. } = words(automaton)?;
    let used = || words.transitions().map(|(_, letter, _)| letter);
    if let Some(letter) = used().find(|letter| !fits_xml(letter) || *letter == "[") {
        let message = format!("JFLAP cannot read the letter {}", Excerpt(letter));
        warnings.push(unportable(message).with_help("kleene reads it back"));
    } else if let Some(letter) = used().find(|letter| single(letter).is_none()) {
        let message = format!("JFLAP will read the letter {} as several letters", Excerpt(letter));
        warnings.push(unportable(message).with_help("mata's format keeps it whole"));
    }
    let is_marked = used().any(|letter| single(letter).is_none_or(is_doubtful));
    let text = jflap(&words, is_marked).to_string();
    let read_back = |text: &str, options: &_| read(text, WordFormat::Jflap, options);
    Ok(Parsed::new(checksum::add_if_needed(text, ["<!--", "-->"], read_back), warnings))
}

fn fits_xml(letter: &str) -> bool {
    !letter.is_empty() && !letter.contains(is_not_xml)
}

fn is_not_xml(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

fn xml_text(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        escape(text).chars().try_for_each(|c| match c {
            _ if is_not_xml(c) => f.write_char(char::REPLACEMENT_CHARACTER),
            _ if c.is_control() => write!(f, "&#{};", u32::from(c)),
            _ => f.write_char(c),
        })
    })
}

fn jflap(words: &WordAutomaton, is_marked: bool) -> impl Display {
    /// In pixels. JFLAP draws a state 40 wide, and its loop above it.
    const MARGIN: usize = 80;
    const SPACING: usize = 140;
    let nfa = &words.nfa;
    let start = (nfa.initial.len() != 1).then_some(nfa.len);
    let mut columns = vec![0; nfa.len];
    for (state, depth) in nfa.breadth_first() {
        columns[state.index()] = depth + usize::from(start.is_some());
    }
    let mut unused: Vec<_> = words.letters.iter().map(|letter| Some(letter.as_str())).collect();
    for edge in &nfa.edges {
        unused[edge.letter.index()] = None;
    }
    unused.retain(Option::is_some);
    fmt::from_fn(move |f| {
        f.write_str("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n")?;
        if is_marked {
            writeln!(f, "{WHOLE_LABELS}")?;
        }
        if !unused.is_empty() {
            writeln!(f, "{UNUSED_LETTERS}{}-->", exact::encode(unused.iter().copied()))?;
        }
        f.write_str("<structure>\n\t<type>fa</type>\n\t<automaton>\n")?;
        let own = words.states().map(|q| {
            let is_initial = start.is_none() && words.is_initial(q);
            (q.index(), words.name(q), columns[q.index()], is_initial, words.is_final(q))
        });
        let mut heights = vec![0; nfa.len + 1];
        for (id, name, column, is_initial, is_final) in
            start.map(|id| (id, "start", 0, true, false)).into_iter().chain(own)
        {
            // Every other column is lower, so that an arrow past a state does not run through it.
            let y = MARGIN + SPACING * heights[column] + SPACING / 2 * (column % 2);
            heights[column] += 1;
            writeln!(f, "\t\t<state id=\"{id}\" name=\"{}\">", xml_text(name))?;
            writeln!(f, "\t\t\t<x>{}.0</x>\n\t\t\t<y>{y}.0</y>", MARGIN + SPACING * column)?;
            f.write_str(if is_initial { "\t\t\t<initial/>\n" } else { "" })?;
            f.write_str(if is_final { "\t\t\t<final/>\n" } else { "" })?;
            f.write_str("\t\t</state>\n")?;
        }
        let entries = start.iter().flat_map(|&id| nfa.initial.iter().map(move |&q| (id, None, q)));
        let moves = words.transitions().map(|(from, letter, to)| (from.index(), Some(letter), to));
        for (from, letter, to) in entries.chain(moves) {
            writeln!(
                f,
                "\t\t<transition>\n\t\t\t<from>{from}</from>\n\t\t\t<to>{}</to>",
                to.index()
            )?;
            match letter {
                Some(name) if !fits_xml(name) => {
                    let (code, label) = (exact::encode([letter]), visible(name));
                    write!(f, "\t\t\t<read {EXACT_LETTER}=\"{code}\">{}", xml_text(&label))?;
                }
                _ => write!(f, "\t\t\t<read>{}", xml_text(letter.unwrap_or_default()))?,
            }
            f.write_str("</read>\n\t\t</transition>\n")?;
        }
        f.write_str("\t</automaton>\n</structure>\n")
    })
}
