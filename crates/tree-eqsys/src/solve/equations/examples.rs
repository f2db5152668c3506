//! A smallest tree of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;

use tree_core::internal::{IdVec, Lists};
use tree_core::{Alphabet, Size, Term};

use crate::solve::grammar::{Alternative, Grammar, Nonterminal};

/// A larger tree is no help in a comment, and the trees of a chain would take quadratic space.
const LARGEST_SHOWN: Size = Size(1_000);

/// The comment on an equation: a smallest tree of its variable, if that can be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Example {
    None,
    Tree(Term),
    TooLarge(Size),
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("no tree"),
            // A line break in a name would end the comment.
            Self::Tree(tree) => {
                f.write_str(&tree.to_string().replace('\n', "\\n").replace('\r', "\\r"))
            }
            Self::TooLarge(size) => write!(f, "a smallest tree has {size} nodes"),
        }
    }
}

/// For each nonterminal, the size of a smallest tree and the rule at its root.
pub(super) struct Smallest<'a>(IdVec<Nonterminal, Option<(Size, Alternative<'a>)>>);

impl<'a> Smallest<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let owned = |n| grammar.alternatives(n).map(move |alternative| (n, alternative));
        let all: Vec<_> = grammar.nonterminals().flat_map(owned).collect();
        let uses = all
            .iter()
            .enumerate()
            .flat_map(|(at, (_, a))| a.arguments.iter().map(move |&n| (n, at)));
        let users = Lists::group(grammar.len(), uses);
        // How many arguments each alternative still waits for, and its size without them.
        let start =
            |(_, a): &(_, Alternative<'_>)| (a.arguments.len(), Size(a.symbol.is_some().into()));
        let mut waiting: Vec<_> = all.iter().map(start).collect();
        let leaves = (0..all.len()).filter(|&at| waiting[at].0 == 0);
        let mut queue: BinaryHeap<_> = leaves.map(|at| Reverse((Size(1), at))).collect();

        let mut best = IdVec::<Nonterminal, Option<_>>::from(vec![None; grammar.len()]);
        while let Some(Reverse((size, at))) = queue.pop() {
            let (owner, alternative) = all[at];
            if best[owner].is_some() {
                continue;
            }
            best[owner] = alternative.unit().map_or(Some((size, alternative)), |unit| best[unit]);
            for &user in &users[owner] {
                waiting[user] = (waiting[user].0 - 1, waiting[user].1 + size);
                if waiting[user].0 == 0 {
                    queue.push(Reverse((waiting[user].1, user)));
                }
            }
        }
        Self(best)
    }

    pub(super) fn example(&self, root: Nonterminal, alphabet: &Alphabet) -> Option<Example> {
        let (size, _) = self.0[root]?;
        if size > LARGEST_SHOWN {
            return Some(Example::TooLarge(size));
        }
        let (mut preorder, mut stack) = (Vec::new(), vec![root]);
        while let Some(nonterminal) = stack.pop() {
            let (_, Alternative { symbol, arguments }) = self.0[nonterminal]?;
            preorder.push(alphabet[symbol?].clone());
            stack.extend(arguments.iter().rev());
        }
        Term::from_preorder(preorder).map(Example::Tree)
    }
}
