//! The cheapest or most probable trees.

use std::fmt;

use tree_automata::internal::WeightedTerm;
use tree_automata::{Weight, Weighting};

use super::bounds::Unit;
use super::{Bounds, Language};
use crate::tree::Nodes;
use crate::{Error, Tree};

/// A tree with the weight of its best run. Displays as the command prints it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Weighted {
    /// The tree.
    pub tree: Tree,
    /// Its cost or probability.
    pub weight: Weight,
    /// The weight of the same run with each distinct subtree counted once. This one is not
    /// minimised: another tree may have a better one.
    pub shared_weight: Weight,
}

impl fmt::Display for Weighted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}  # {}", self.tree, self.weight)
    }
}

/// A best tree of each [root](Language::roots).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BestOfRoots {
    /// The name and the tree of each root that has one.
    pub trees: Vec<(String, Weighted)>,
    /// The weight of all the trees together.
    pub weight: Weight,
    /// The same, with each distinct subtree of all the trees counted once. It is not minimised.
    pub shared_weight: Weight,
}

type WeightedTrees = Box<dyn Iterator<Item = Result<Weighted, Error>> + Send>;

impl Language {
    /// What its weights are, or `None` if it has none. E-graphs, Tiburon's grammars and Alto's
    /// automata have weights, and the result of an operation has not.
    pub fn weighting(&self) -> Option<Weighting> {
        Some(self.annotations.weights.as_ref()?.weighting)
    }

    /// The distinct trees within `bounds`, in the order of their best runs and then by size, each
    /// found when it is asked for. In a language with no [weights](Self::weighting), the cost of a
    /// tree is its size.
    ///
    /// ```
    /// let grammar: kleene::Language = "q\nq -> f(q) # 0.5\nq -> a # 0.1\nq -> b # 0.4".parse()?;
    /// let first = grammar.best(None)?.take(3).map(|best| Ok(best?.to_string()));
    /// let first = first.collect::<Result<Vec<_>, kleene::Error>>()?;
    /// assert_eq!(first, ["b  # 0.4", "f(b)  # 0.2", "a  # 0.1"]);
    /// # Ok::<(), kleene::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no tree is best, since a cycle has a negative cost or a probability above 1, or if a
    /// probability is negative.
    pub fn best(
        &self,
        bounds: Option<Bounds>,
    ) -> Result<impl Iterator<Item = Result<Weighted, Error>> + Send + use<>, Error> {
        let language = self.clone();
        let Some(weights) = &self.annotations.weights else {
            let trees =
                self.enumerate(bounds)?.map(move |tree| Ok(language.weighed_by_size(tree?)));
            return Ok(Box::new(trees) as WeightedTrees);
        };
        let trees = self.automaton()?.best_trees(weights, self.listed_bound(bounds)?, &self.limits);
        Ok(Box::new(self.blame(trees)?.map(move |best| Ok(language.weighted(best?)))))
    }

    /// The first of the [best](Self::best) trees of each [root](Self::roots), all found in one pass.
    ///
    /// # Errors
    ///
    /// As for [`best`](Self::best).
    pub fn best_of_each_root(&self) -> Result<BestOfRoots, Error> {
        let Some(weights) = &self.annotations.weights else {
            return self.smallest_of_each_root();
        };
        let (names, states) = self.root_states()?;
        let best = self.blame(self.automaton()?.best_of_states(weights, &states, &self.limits))?;
        let trees = names.into_iter().zip(best.trees);
        let trees = trees.filter_map(|(name, best)| Some((name, self.weighted(best?)))).collect();
        Ok(BestOfRoots { trees, weight: best.weight, shared_weight: best.shared_weight })
    }

    fn smallest_of_each_root(&self) -> Result<BestOfRoots, Error> {
        let trees = self.witness_of_each_root()?.into_iter();
        let trees: Vec<_> = trees.map(|(name, tree)| (name, self.weighed_by_size(tree))).collect();
        let weight = trees.iter().map(|(_, best)| best.weight.to_f64()).sum::<f64>().into();
        let shared_weight = self.distinct_subtrees(trees.iter().map(|(_, best)| &best.tree));
        Ok(BestOfRoots { trees, weight, shared_weight })
    }

    fn weighted(&self, WeightedTerm { tree, weight, shared_weight }: WeightedTerm) -> Weighted {
        Weighted { tree: self.tree(tree), weight, shared_weight }
    }

    fn weighed_by_size(&self, tree: Tree) -> Weighted {
        let weight = (Unit::of(self.kind).size(tree.size()).0 as f64).into();
        Weighted { shared_weight: self.distinct_subtrees([&tree]), weight, tree }
    }

    /// The size of this language's `trees` together, with each distinct subtree counted once.
    fn distinct_subtrees<'a>(&self, trees: impl IntoIterator<Item = &'a Tree>) -> Weight {
        let mut all = std::collections::HashMap::new();
        for tree in trees {
            let Nodes::Shared(tree) = &tree.nodes else { continue };
            let mut numbers = vec![0; tree.subtrees().len()];
            for (at, (symbol, children)) in tree.subtrees().enumerate().rev() {
                let children: Vec<_> = children.iter().map(|&c| numbers[c as usize]).collect();
                let next = all.len();
                numbers[at] = *all.entry((symbol, children)).or_insert(next);
            }
        }
        (Unit::of(self.kind).size(crate::Size(all.len() as u64)).0 as f64).into()
    }
}
