//! S-expressions: a grammar of them, or one tree, which is read as an expression for that tree.

use tree_automata::reading::{Cue, Head};
use tree_automata::{ReadOptions, SharedTerm};
use tree_core::internal::is_blank;
use tree_core::{Alphabet, Limit, Parsed, ReadError};
use tree_eqsys::System;
use tree_expr::{Arena, Document, Expression};

use super::Codec;
use crate::notation::grammar;
use crate::{Description, Notation};

pub(super) const CODEC: Codec = Codec { detect, read, write: None };

/// A text that is also an expression, such as `(a + b)` or `x`, stays one.
fn detect(head: &Head<'_>, cue: Cue) -> bool {
    // The start symbol may have any name, also the one that opens another format.
    if cue == Cue::Comment {
        return grammar::is_detected(head.text);
    }
    let text = head.text.trim_matches(is_blank);
    let is_literal = || {
        let is_hex =
            |digits: &str| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_hexdigit());
        text.starts_with('|')
            || text.parse::<f64>().is_ok()
            || text.strip_prefix("#x").or(text.strip_prefix("#b")).is_some_and(is_hex)
    };
    // `(a*)` is more likely a regular expression than a leaf in brackets.
    let is_list = || text.starts_with('(') && text.contains(is_blank);
    cue == Cue::Opening
        && (is_list() || is_literal())
        && Notation::Sexpr.parse_shared(text, &Alphabet::new()).is_ok_and(|tree| !has_infix(&tree))
        && text.parse::<Document>().is_err()
}

/// Whether the tree has the signs of a mistyped expression, such as `(a + b c)` or `(f(a, b) c)`.
fn has_infix(tree: &SharedTerm) -> bool {
    tree.subtrees().any(|(symbol, children)| {
        let name = symbol.name();
        (children.is_empty() && (name == "+" || name.starts_with(' ')))
            || (name.len() > 1 && name.ends_with(','))
    })
}

fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Description>, ReadError> {
    options.limits.check_total(Limit::Input, text.len() as u64)?;
    if grammar::is_grammar(text) {
        let parsed = grammar::read(text, options)?.finish(options, || None, |_| false)?;
        return Ok(parsed.map(|read| read.automaton.into()));
    }
    let tree = Notation::Sexpr.parse_shared(text, &Alphabet::new())?;
    // The subtrees are listed parents first, so they are built from the last to the first.
    let (mut arena, mut built, last) = (Arena::new(), Vec::new(), tree.subtrees().len() - 1);
    for (symbol, children) in tree.subtrees().rev() {
        let children: Vec<_> = children.iter().map(|&child| built[last - child as usize]).collect();
        built.push(arena.apply(symbol.name(), &children));
    }
    let system = System::from(Expression::new(arena, built[last]).expect("a tree has no variable"));
    system.check_limits(&options.limits)?;
    Ok(Description::with_chosen_state(Parsed::new(system.into(), Vec::new()), options)?)
}
