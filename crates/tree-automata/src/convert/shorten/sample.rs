//! Trees of the language that some hypothesis has missed. A hypothesis that has them all is likely
//! complete.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use smallvec::SmallVec;
use tree_core::SymbolId;
use tree_core::internal::{IdVec, Lists, Work};

use super::hypothesis::Hypothesis;
use super::state_sets::{Arguments, Bound, StateSets};
use super::steps;
use crate::ops::engine::{Pair, Pairs};

tree_core::define_id! {
    /// A distinct subtree. Its children come before it.
    pub(super) struct Subtree;
}

tree_core::define_id! {
    /// A tree of the sample.
    pub(super) struct Tree;
}

type Children = SmallVec<[Subtree; 4]>;

pub(super) struct Node {
    pub(super) symbol: SymbolId,
    pub(super) children: Children,
    /// The one state of the minimal automaton that it reaches.
    pub(super) class: Bound,
    /// The nonterminals that derive it. They are valid while `version` is the sample's.
    pub(super) derivers: Arguments,
    version: u64,
}

#[derive(Default)]
pub(super) struct Sample {
    pub(super) nodes: IdVec<Subtree, Node>,
    ids: HashMap<(SymbolId, Children), Subtree>,
    /// The subtrees of each tree, in order, so that the root is last.
    trees: Lists<Tree, Subtree>,
    version: u64,
}

impl Sample {
    pub(super) fn trees(&self) -> impl DoubleEndedIterator<Item = Tree> + use<> {
        Tree::range(self.trees.len())
    }

    pub(super) fn subtrees(&self, tree: Tree) -> &[Subtree] {
        &self.trees[tree]
    }

    /// Adds the rejected trees of a search.
    pub(super) fn add(&mut self, pairs: &Pairs, state_sets: &mut StateSets<'_>, work: &mut Work) {
        for &root in &pairs.rejected {
            let (mut below, mut stack) = (BTreeSet::new(), vec![root]);
            while let Some(pair) = stack.pop() {
                if below.insert(pair) {
                    stack.extend(&pairs.children[pair]);
                }
            }
            let mut subtrees: HashMap<Pair, Subtree> = HashMap::new();
            for pair in below {
                work.charge(steps::ITEM + steps::LOOK_UP * pairs.children[pair].len());
                let children = pairs.children[pair].iter().map(|child| subtrees[child]).collect();
                let key = (pairs.symbols[pair], children);
                let subtree = self.ids.entry(key).or_insert_with_key(|(symbol, children)| {
                    let states: Arguments = children.iter().map(|&c| self.nodes[c].class).collect();
                    let (symbol, children) = (*symbol, children.clone());
                    let (class, derivers) =
                        (state_sets.image(symbol, &states, work), Arguments::new());
                    self.nodes.push_and_get_key(Node {
                        symbol,
                        children,
                        class,
                        derivers,
                        version: 0,
                    })
                });
                subtrees.insert(pair, *subtree);
            }
            let mut subtrees = Vec::from_iter(subtrees.into_values());
            subtrees.sort_unstable();
            subtrees.dedup();
            self.trees.push(subtrees);
        }
    }

    /// Must be called between two calls of [`derives`](Self::derives) with different hypotheses.
    pub(super) fn invalidate(&mut self) {
        self.version += 1;
    }

    /// Whether the hypothesis's root derives `tree`. This also updates the `derivers` of its
    /// subtrees.
    pub(super) fn derives(&mut self, hypothesis: &Hypothesis, tree: Tree, work: &mut Work) -> bool {
        let (subtrees, mut spent) = (&self.trees[tree], 0);
        for &subtree in subtrees {
            let Node { symbol, children, version, .. } = &self.nodes[subtree];
            if *version == self.version {
                continue;
            }
            let mut derivers = Arguments::new();
            let mut apply = |first| {
                for production in hypothesis.starting(Some(*symbol), first) {
                    let mut others = production.arguments.iter().zip(children).skip(1);
                    spent += children.len();
                    if others.all(|(bound, &child)| self.nodes[child].derivers.contains(bound))
                        && !derivers.contains(&production.target)
                    {
                        derivers.push(production.target);
                    }
                }
            };
            match children.first() {
                None => apply(None),
                Some(&first) => self.nodes[first].derivers.iter().for_each(|&b| apply(Some(b))),
            }
            hypothesis.add_sums(&mut derivers);
            spent += steps::LOOK_UP * (1 + derivers.len());
            (self.nodes[subtree].derivers, self.nodes[subtree].version) = (derivers, self.version);
        }
        work.charge(spent + subtrees.len());
        subtrees.last().is_some_and(|&root| self.nodes[root].derivers.contains(&hypothesis.root))
    }
}
