//! Trees as S-expressions, in the manner of SMT-LIB and of egg.
//!
//! A name is an atom, a string with its quotes, or any text between bars. Three kinds of list are
//! one name too: `(_ extract 3 0)`, `(as nil L)`, and SyGuS's `(Constant Int)`, the leaf named
//! `Constant Int`.

pub(crate) mod grammar;
mod reader;

use std::fmt::{self, Write};

pub(super) use reader::{parse, parse_all};
use tree_automata::SharedTerm;
use tree_core::internal::is_blank;
use tree_core::internal::sexpr::ends_word;
use tree_core::{Symbol, Term};

use self::reader::{NAME_HEADS, reads_as};
use super::flat;

/// How a list that starts with one of [`NAME_HEADS`] will be read back.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lists {
    Name,
    /// The tree has such an operator, so a name that is a list needs bars.
    Apply,
}

impl Lists {
    fn among<'a>(mut symbols: impl Iterator<Item = &'a Symbol>) -> Self {
        let is_head =
            |symbol: &Symbol| !symbol.is_constant() && NAME_HEADS.contains(&symbol.name());
        if symbols.any(is_head) { Self::Apply } else { Self::Name }
    }
}

pub(super) fn write(f: &mut fmt::Formatter<'_>, term: &Term) -> fmt::Result {
    write_term(f, term, Lists::among(term.preorder().iter()))
}

pub(super) fn write_flat(f: &mut fmt::Formatter<'_>, tree: &SharedTerm) -> fmt::Result {
    let lists = Lists::among(tree.subtrees().map(|(symbol, _)| symbol));
    flat::write(f, tree, |f, symbol| spell(f, symbol, lists), ["(", " ", " "])
}

fn write_term(f: &mut fmt::Formatter<'_>, term: &Term, lists: Lists) -> fmt::Result {
    let mut missing: Vec<usize> = Vec::new();
    for symbol in term.preorder() {
        if !symbol.is_constant() {
            f.write_char('(')?;
            spell(f, symbol, lists)?;
            missing.push(symbol.rank().0);
        } else {
            spell(f, symbol, lists)?;
            while missing.pop_if(|children| *children == 1).is_some() {
                f.write_char(')')?;
            }
            let Some(children) = missing.last_mut() else { break };
            *children -= 1;
        }
        f.write_char(' ')?;
    }
    Ok(())
}

/// Binds each part by a `let` of its own, since a part may use those before it.
pub(super) fn write_shared(f: &mut fmt::Formatter<'_>, tree: &SharedTerm) -> fmt::Result {
    let (parts, lists) = (tree.parts(), Lists::among(tree.subtrees().map(|(symbol, _)| symbol)));
    for (name, part) in parts[1..].iter().rev() {
        write!(f, "(let (({} {})) ", name.name(), fmt::from_fn(|f| write_term(f, part, lists)))?;
    }
    write_term(f, &parts[0].1, lists)?;
    parts[1..].iter().try_for_each(|_| f.write_char(')'))
}

pub(super) fn write_name(f: &mut fmt::Formatter<'_>, symbol: &Symbol) -> fmt::Result {
    spell(f, symbol, Lists::Name)
}

fn spell(f: &mut fmt::Formatter<'_>, symbol: &Symbol, lists: Lists) -> fmt::Result {
    let name = symbol.name();
    let is_atom = !name.is_empty() && !name.contains(|c| ends_word(c) || c == '|' || c == '"');
    let is_operator = !symbol.is_constant() && !name.is_empty() && name.bytes().all(|b| b == b'|');
    let is_whole = name.starts_with('"') || (name.starts_with('(') && lists == Lists::Name);
    if is_atom || is_operator || (is_whole && reads_as(name, name)) {
        return f.write_str(name);
    }
    if name.starts_with("Constant ") && lists == Lists::Name && reads_as(&format!("({name})"), name)
    {
        return write!(f, "({name})");
    }
    between_bars(f, name, !symbol.is_constant())
}

/// At the head of a list and in a grammar, a bar before a blank `may_be_operator`. The escape `\&`,
/// which stands for nothing, then keeps them apart.
fn between_bars(f: &mut fmt::Formatter<'_>, name: &str, may_be_operator: bool) -> fmt::Result {
    f.write_char('|')?;
    if may_be_operator && name.chars().next().is_none_or(is_blank) {
        f.write_str("\\&")?;
    }
    for (at, c) in name.char_indices() {
        // A backslash that starts no escape is written as in a SyGuS file.
        let starts_escape =
            || name[at + 1..].chars().next().is_none_or(|c| "\\|nr&\n\r".contains(c));
        match c {
            '\n' => f.write_str("\\n")?,
            '\r' => f.write_str("\\r")?,
            '|' => f.write_str("\\|")?,
            '\\' if starts_escape() => f.write_str("\\\\")?,
            _ => f.write_char(c)?,
        }
    }
    f.write_char('|')
}
