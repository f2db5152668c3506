//! The trees of a weighted automaton, best first.
//!
//! The weights become whole numbers on one [`scale`]. The best tree of each state is found in
//! [`least`], and the later ones by a [`search`].

mod least;
mod scale;
mod search;

use hashbrown::{HashMap, HashSet};
use tree_core::internal::{Excerpt, IdVec, Named, Work};
use tree_core::{Alphabet, Diagnostic, LimitError, Limits, Operation, ReadError, Setting};

use self::least::CostGraph;
use self::scale::{Cost, Scale};
use self::search::{Item, Search};
use super::SharedTerm;
use super::bounded::Bound;
use super::graph::{Graph, Hyperedge, Measure, Node, Shape};
use super::store::{Store, Value};
use crate::reading::Weights;
use crate::{Automaton, StateId, Weight};

/// The trees outside a bound are skipped up to this number. The graph is then restricted to the
/// bound, which can make it much larger.
const MOST_SKIPPED: u32 = 100;

/// A tree with the weight of its best run.
#[derive(Clone, Debug)]
pub struct WeightedTerm {
    /// The tree.
    pub tree: SharedTerm,
    /// Its weight.
    pub weight: Weight,
    /// The weight of the same run with each distinct subtree counted once.
    pub shared_weight: Weight,
}

/// A best tree for each of some states.
#[derive(Clone, Debug)]
pub struct BestOfStates {
    /// The tree of each state that has one.
    pub trees: Vec<Option<WeightedTerm>>,
    /// The weight of all the trees together.
    pub weight: Weight,
    /// The same, with each distinct subtree of all the trees counted once.
    pub shared_weight: Weight,
}

/// The accepted trees in the order of their weights, and then of their sizes, each once. It ends
/// after an error.
#[derive(Debug)]
pub struct BestTrees {
    alphabet: Alphabet,
    store: Store,
    scale: Scale,
    /// The whole graph, if another search may have to be made from it.
    whole: Option<CostGraph>,
    bound: Option<Bound>,
    /// `None` once the list has ended.
    search: Option<Search>,
    /// Whether the search is one with no costs, for the trees whose cost is infinite.
    is_past_finite: bool,
    place: u32,
    skipped: u32,
    /// A new search finds these trees again.
    given: HashSet<Value>,
}

impl Automaton {
    /// The accepted trees within `bound`, best first.
    ///
    /// # Errors
    ///
    /// If a weight is no cost or probability, if no tree is best, or if `limits` are passed.
    #[doc(hidden)]
    pub fn best_trees(
        &self,
        weights: &Weights,
        bound: Option<Bound>,
        limits: &Limits,
    ) -> Result<BestTrees, ReadError> {
        let (whole, scale) = self.cost_graph(weights, self.final_states())?;
        let mut store = Store::new(Work::new(limits));
        let work = &mut store.work;
        let (search, whole) = match Operation::Listing.run(|| whole.least(work))? {
            Ok(least) if bound.is_none() && !whole.costs.contains(&None) => {
                (Search::new(whole, least), None)
            }
            Ok(least) => (Search::new(whole.with_costs(|cost| cost.clone()), least), Some(whole)),
            // Within a bound there are finitely many trees, so one of them may be best.
            Err(cycle) => {
                let bounded = bound.as_ref().map(|bound| whole.within(bound, work)?.search(work));
                let search = bounded.transpose()?.flatten();
                (search.ok_or_else(|| self.no_best(&whole, &cycle, scale))?, Some(whole))
            }
        };
        Ok(BestTrees {
            alphabet: self.alphabet.clone(),
            store,
            scale,
            whole,
            bound,
            search: Some(search),
            is_past_finite: false,
            place: 0,
            skipped: 0,
            given: HashSet::new(),
        })
    }

    /// A best tree of each of `states`, all found in one pass.
    ///
    /// # Errors
    ///
    /// As for [`best_trees`](Self::best_trees).
    #[doc(hidden)]
    pub fn best_of_states(
        &self,
        weights: &Weights,
        states: &[StateId],
        limits: &Limits,
    ) -> Result<BestOfStates, ReadError> {
        let (graph, scale) = self.cost_graph(weights, states.iter().copied())?;
        let mut store = Store::new(Work::new(limits));
        let least = Operation::Listing.run(|| graph.least(&mut store.work))?;
        let least = least.map_err(|cycle| self.no_best(&graph, &cycle, scale))?;
        let has_infinite_costs = graph.costs.contains(&None);
        let mut search = Search::new(graph, least);
        let (mut trees, mut items, mut total) = (Vec::new(), Vec::new(), Cost::ZERO);
        for &state in states {
            let item = (Node::of(state), 0);
            let mut tree = None;
            if let Some(key) = search.key(item) {
                total += &key.cost;
                items.push(item);
                tree = Some(weighted(&mut search, item, scale, &mut store, &self.alphabet));
            }
            trees.push(tree);
            store.work.spend(0)?;
        }
        let mut totals = [total, search.shared_cost(items, &mut store)].map(Some);
        if has_infinite_costs {
            let weight = scale.weight(None);
            for (best, smallest) in trees.iter_mut().zip(self.shared_witnesses(states)) {
                if let (None, Some(tree)) = (&best, smallest) {
                    *best = Some(WeightedTerm { tree, weight, shared_weight: weight });
                    totals = [None, None];
                }
            }
        }
        let [weight, shared_weight] = totals.map(|cost| scale.weight(cost.as_ref()));
        Ok(BestOfStates { trees, weight, shared_weight })
    }

    /// The graph of the rules as they were written, whose root has the trees of `roots`.
    fn cost_graph(
        &self,
        weights: &Weights,
        roots: impl Iterator<Item = StateId>,
    ) -> Result<(CostGraph, Scale), Diagnostic> {
        let (len, mut edges) = Graph::edges_for(self, weights.rules.len(), roots);
        // Few graphs have many distinct weights, and converting one takes its decimal digits.
        let mut known = HashMap::<u64, Option<Cost>>::new();
        let chain_weights = weights.epsilons.iter().map(|(.., weight)| weight);
        for weight in weights.rules.iter().chain(chain_weights) {
            known.entry(weight.to_bits()).or_default();
        }
        let scale = Scale::new(weights.weighting, known.keys().map(|&bits| f64::from_bits(bits)));
        for (&bits, cost) in &mut known {
            let weight = Some(f64::from_bits(bits)).filter(|&weight| scale.admits(weight));
            *cost = weight.and_then(|weight| scale.cost(weight));
        }
        let cost = |weight: f64, node: Node| {
            if scale.admits(weight) {
                return Ok(known[&weight.to_bits()].clone());
            }
            let state = Excerpt(self.state_name(node.state()));
            let error = Diagnostic::new(format!("a rule of {state} has the weight {weight}"));
            Err(if weight.is_finite() {
                let advice = "a probability is not negative; {} takes the weights as costs";
                error.with_hint(advice, [Setting::Weights("cost")])
            } else {
                error.with_help("no tree is best with a weight that is not a finite number")
            })
        };
        let mut costs = IdVec::with_capacity(edges.len() + weights.epsilons.len());
        let mut rules = weights.rules.iter();
        for &(node, shape) in &edges {
            costs.push(match shape.symbol().and_then(|_| rules.next()) {
                Some(&weight) => cost(weight, node)?,
                None => Some(Cost::ZERO),
            });
        }
        for &(source, target, weight) in &weights.epsilons {
            edges.push((Node::of(target), Shape::Same(Node::of(source))));
            costs.push(cost(weight, Node::of(target))?);
        }
        let graph = Graph::indexed(len, edges, Measure::Nodes);
        Ok((CostGraph { graph, costs }, scale))
    }

    /// The error for a `cycle` of negative cost.
    fn no_best(&self, graph: &CostGraph, cycle: &[Hyperedge], scale: Scale) -> Diagnostic {
        // States come before rows, and every cycle has one.
        let node = cycle.iter().map(|&edge| graph.graph.edges[edge].0).min();
        let state = Excerpt(self.state_name(node.expect("a cycle has a node").state()));
        match scale {
            Scale::Decimal(_) => Diagnostic::new(format!(
                "no tree is cheapest: a cycle through {state} has a negative cost, so each turn \
                 makes a tree cheaper"
            )),
            Scale::Logarithmic => Diagnostic::new(format!(
                "no tree is most probable: a cycle through {state} has a probability above 1, so \
                 each turn makes a tree more probable"
            ))
            .with_hint("{} takes the weights as costs", [Setting::Weights("cost")]),
        }
    }
}

impl CostGraph {
    fn with_costs(&self, convert: impl Fn(&Option<Cost>) -> Option<Cost>) -> Self {
        Self { graph: self.graph.clone(), costs: self.costs.iter().map(convert).collect() }
    }

    fn within(&self, bound: &Bound, work: &mut Work) -> Result<Self, LimitError> {
        let measured =
            Graph::new(self.graph.len(), self.graph.edges.clone().into(), bound.measure());
        let (graph, origins) = measured.within(bound, work)?;
        Ok(Self { graph, costs: origins.iter().map(|&edge| self.costs[edge].clone()).collect() })
    }

    /// A search of the graph, unless it has a cycle of negative cost.
    fn search(self, work: &mut Work) -> Result<Option<Search>, LimitError> {
        Ok(self.least(work)?.ok().map(|least| Search::new(self, least)))
    }
}

fn weighted(
    search: &mut Search,
    item: Item,
    scale: Scale,
    store: &mut Store,
    alphabet: &Alphabet,
) -> WeightedTerm {
    let tree = search.tree(item, store);
    WeightedTerm {
        tree: store.export(tree, alphabet),
        weight: scale.weight(search.key(item).map(|key| &key.cost)),
        shared_weight: scale.weight(Some(&search.shared_cost(vec![item], store))),
    }
}

impl BestTrees {
    fn find(&mut self) -> Result<Option<WeightedTerm>, LimitError> {
        while let Some(search) = &mut self.search {
            let item = (Node::ROOT, self.place);
            if !search.reach(self.place, &mut self.store)? {
                let has_infinite = self.whole.as_ref().is_some_and(|g| g.costs.contains(&None));
                if self.is_past_finite || !has_infinite {
                    break;
                }
                self.is_past_finite = true;
                self.search_again()?;
                continue;
            }
            self.place += 1;
            let value = search.tree(item, &mut self.store);
            if self.whole.is_some() && !self.given.insert(value) {
                continue;
            }
            let mut best = weighted(search, item, self.scale, &mut self.store, &self.alphabet);
            self.store.work.spend(0)?;
            if self.bound.as_ref().is_none_or(|bound| bound.contains(&best.tree)) {
                if self.is_past_finite {
                    best.weight = self.scale.weight(None);
                    best.shared_weight = best.weight;
                }
                return Ok(Some(best));
            }
            self.skipped += 1;
            if self.skipped == MOST_SKIPPED {
                self.search_again()?;
            }
        }
        Ok(None)
    }

    /// Starts a search that finds only trees within the bound.
    fn search_again(&mut self) -> Result<(), LimitError> {
        let whole = self.whole.as_ref().expect("the graph is kept for this");
        let work = &mut self.store.work;
        let mut graph = whole
            .with_costs(|cost| if self.is_past_finite { Some(Cost::ZERO) } else { cost.clone() });
        if let Some(bound) = &self.bound {
            graph = graph.within(bound, work)?;
        }
        self.search = graph.search(work)?;
        self.place = 0;
        Ok(())
    }
}

impl Iterator for BestTrees {
    type Item = Result<WeightedTerm, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = Operation::Listing.run(|| self.find()).transpose();
        if !matches!(next, Some(Ok(_))) {
            self.search = None;
        }
        next
    }
}
