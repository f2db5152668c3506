//! Writes out a shared tree. Each name is spelled once, so a node costs a copy of a few bytes.

use std::fmt::{self, Write};

use tree_automata::SharedTerm;

use tree_core::Symbol;

/// The bytes that are collected before the formatter is called.
const BUFFERED: usize = 1 << 16;

/// A node with children is written as `before`, its name, `after`, its children separated by
/// `between`, and a closing bracket.
pub(super) fn write(
    f: &mut fmt::Formatter<'_>,
    tree: &SharedTerm,
    spell: impl Fn(&mut fmt::Formatter<'_>, &Symbol) -> fmt::Result,
    [before, after, between]: [&str; 3],
) -> fmt::Result {
    let (mut heads, mut subtrees) = (String::new(), Vec::with_capacity(tree.subtrees().len()));
    for (symbol, children) in tree.subtrees() {
        let (start, name) = (heads.len(), fmt::from_fn(|f| spell(f, symbol)));
        match children {
            [] => write!(heads, "{name}")?,
            _ => write!(heads, "{before}{name}{after}")?,
        }
        subtrees.push((start..heads.len(), children));
    }
    let (mut text, mut open, mut next) = (String::new(), Vec::new(), Some(&0));
    while let Some((head, children)) = next.map(|&at| &subtrees[at as usize]) {
        text.push_str(&heads[head.clone()]);
        if children.is_empty() {
            while open.pop_if(|rest: &mut &[u32]| rest.is_empty()).is_some() {
                text.push(')');
            }
            text.push_str(if open.is_empty() { "" } else { between });
        } else {
            open.push(children);
        }
        next = open.last_mut().and_then(|rest| rest.split_off_first());
        if text.len() > BUFFERED || next.is_none() {
            f.write_str(&text)?;
            text.clear();
        }
    }
    Ok(())
}
