//! Unary trees as words.

use std::fmt::{self, Display};

use tree_automata::{Run, SharedTerm};
use tree_core::internal::Quoted;
use tree_core::{Alphabet, Diagnostic, Rank, Span, Symbol, Term};
use tree_words::{END, display_word, parse_word};

use super::term;

pub(super) fn write(f: &mut fmt::Formatter<'_>, term: &Term) -> fmt::Result {
    match display_word(term) {
        Some(word) => word.fmt(f),
        None => term.fmt(f),
    }
}

pub(super) fn write_letter(f: &mut fmt::Formatter<'_>, symbol: &Symbol) -> fmt::Result {
    match symbol.rank() {
        Rank(1) => write(f, &Term::node(symbol.name(), &[Term::leaf(END)])),
        _ => symbol.fmt(f),
    }
}

pub(super) fn write_path(f: &mut fmt::Formatter<'_>, run: &Run<'_>) -> fmt::Result {
    if run.nodes().any(|(symbol, _)| symbol.rank() > Rank(1)) {
        return run.fmt(f);
    }
    run.nodes().try_for_each(|(symbol, state)| match symbol.is_constant() {
        true => Quoted(state).fmt(f),
        false => write!(f, "{} -{}-> ", Quoted(state), fmt::from_fn(|f| write_letter(f, symbol))),
    })
}

pub(super) fn parse(text: &str, alphabet: &Alphabet) -> Result<SharedTerm, Diagnostic> {
    let word = parse_word(text, alphabet);
    let is_known = |symbol: &Symbol| alphabet.find(symbol.name(), symbol.rank()).is_some();
    // A tree that is no word is printed as a term.
    if !word.as_ref().is_ok_and(|word| word.preorder().iter().all(is_known))
        && let Ok(tree) = term::parse(text)
        && tree.subtrees().all(|(symbol, _)| is_known(symbol))
        && !tree.subtrees().all(|(symbol, _)| is_in_words(symbol))
    {
        return Ok(tree);
    }
    Ok(SharedTerm::from(&word?))
}

fn is_in_words(symbol: &Symbol) -> bool {
    symbol.rank() == Rank(1) || (symbol.is_constant() && symbol.name() == END)
}

/// Each line is a word, except for the equations `T1 = …` that continue a tree that is no word.
pub(super) fn parse_all(text: &str, alphabet: &Alphabet) -> Result<Vec<SharedTerm>, Diagnostic> {
    let has_trees = !alphabet.iter().all(|(_, symbol)| is_in_words(symbol));
    let continues = |line: &&str| {
        let number = line.strip_prefix('T').and_then(|rest| rest.split_once(" = "));
        has_trees
            && number
                .is_some_and(|(number, _)| number.trim_end_matches('\'').parse::<u32>().is_ok())
    };
    let (mut lines, mut start, mut trees) = (text.split_inclusive('\n').peekable(), 0, Vec::new());
    while let Some(line) = lines.next() {
        let mut end = start + line.len();
        while let Some(line) = lines.next_if(continues) {
            end += line.len();
        }
        let tree = parse(text[start..end].trim_end_matches(['\n', '\r']), alphabet);
        trees.push(tree.map_err(|mut error| {
            for label in &mut error.labels {
                label.span = Span::new(start + label.span.start(), start + label.span.end());
            }
            error
        })?);
        start = end;
    }
    Ok(trees)
}
