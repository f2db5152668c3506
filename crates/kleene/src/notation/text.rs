//! Words as they are, with no escapes.

use std::fmt;

use tree_automata::SharedTerm;
use tree_core::{Rank, Symbol, Term};
use tree_words::{END, display_word};

use super::word;

pub(super) fn write(f: &mut fmt::Formatter<'_>, term: &Term) -> fmt::Result {
    if display_word(term).is_none() {
        return word::write(f, term);
    }
    for letter in &term.preorder()[..term.size() - 1] {
        match letter.name().chars().count() {
            1 => f.write_str(letter.name())?,
            _ => word::write_letter(f, letter)?,
        }
    }
    Ok(())
}

pub(super) fn parse(text: &str) -> SharedTerm {
    let letters = text.chars().map(|c| Symbol::new(c.encode_utf8(&mut [0; 4]), Rank(1)));
    let symbols = letters.chain([Symbol::constant(END)]).collect();
    SharedTerm::from(&Term::from_preorder(symbols).expect("letters and a leaf make a tree"))
}
