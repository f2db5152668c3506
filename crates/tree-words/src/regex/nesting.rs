//! Keeps the brackets of an expression shallow, since engines parse them by recursion.
//!
//! Unions and concatenations around a part `x` distribute: together they are `u x v | r`, where `r`
//! is the same with `x` left out. That takes `x` out of all their brackets but one. It writes `u`
//! and `v` twice, and adds no way to match a word.

use hashbrown::HashMap;

use super::terms::{EMPTY, EPSILON, Kind, TermId, Terms, Times};

/// Python's `re` overflows its stack at some 300 levels, and PCRE refuses more than 250.
pub(crate) const MOST_NESTED: u32 = 200;

/// How many levels are distributed at once. A depth of n becomes about n / 32 + 32.
const LEVELS: u32 = 32;

/// `root` with at most [`MOST_NESTED`] levels of brackets, unless it is loops that nest so deeply.
pub(crate) fn shallow(mut root: TermId, terms: &mut Terms) -> TermId {
    while terms.depth(root) > MOST_NESTED {
        let mut copies = HashMap::new();
        for term in terms.subterms(root) {
            let depth = terms.depth(term);
            let is_new_level = terms.parts(term).iter().all(|&part| terms.depth(part) < depth);
            let copy = if terms.parts(term).is_empty() {
                term
            } else if is_new_level && depth.is_multiple_of(LEVELS) && distributes(terms.kind(term))
            {
                distributed(term, &copies, terms)
            } else {
                let parts: Vec<_> = terms.parts(term).iter().map(|part| copies[part]).collect();
                terms.node(terms.kind(term), &parts)
            };
            copies.insert(term, copy);
        }
        // A pass can double the width, which a small gain is not worth.
        if terms.depth(copies[&root]) > terms.depth(root) / 2 {
            break;
        }
        root = copies[&root];
    }
    root
}

fn distributes(kind: Kind) -> bool {
    matches!(kind, Kind::Union | Kind::Concat | Kind::Counted(Times::OPTIONAL))
}

/// `term` with its outer levels distributed over its deepest part. `copies` has all its subterms.
fn distributed(term: TermId, copies: &HashMap<TermId, TermId>, terms: &mut Terms) -> TermId {
    let (mut path, mut inner) = (Vec::new(), term);
    while terms.depth(inner) + LEVELS > terms.depth(term) && distributes(terms.kind(inner)) {
        let parts = terms.parts(inner);
        let Some(at) = (0..parts.len()).max_by_key(|&at| terms.depth(parts[at])) else { break };
        path.push((inner, at));
        inner = parts[at];
    }
    let (mut with_inner, mut without) = (copies[&inner], EMPTY);
    for (outer, at) in path.into_iter().rev() {
        let mut parts: Vec<_> = terms.parts(outer).iter().map(|part| copies[part]).collect();
        if terms.kind(outer) == Kind::Concat {
            parts[at] = with_inner;
            with_inner = terms.flat(Kind::Concat, &parts);
            if without != EMPTY {
                parts[at] = without;
                without = terms.flat(Kind::Concat, &parts);
            }
        } else {
            parts[at] = without;
            if terms.kind(outer) != Kind::Union {
                parts.push(EPSILON);
            }
            without = terms.flat(Kind::Union, &parts);
        }
    }
    terms.flat(Kind::Union, &[with_inner, without])
}
