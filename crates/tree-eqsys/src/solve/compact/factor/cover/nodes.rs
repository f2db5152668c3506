//! The grammar that the search changes: nodes, their covers, and its size.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use tree_core::SymbolId;
use tree_core::internal::{IdVec, Interner, Work};

use super::rules::{Objective, Rules};
use super::tuning::{LOOKUP, NEW_ENTRY, NEW_SET_PASSES, SCAN, VECTOR};
use crate::solve::grammar::{Grammar, GrammarBuilder, Nonterminal};

tree_core::define_id! {
    /// A set of rules.
    pub(super) struct Node;
}

tree_core::define_id! {
    /// A symbol over nodes.
    pub(super) struct Product;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// A smaller node. It is a proper subset of the covered one, so unit rules form no cycle.
    Node(Node),
    Product(Product),
}

/// A sorted set of nonterminals of the input grammar.
pub(super) type Set = smallvec::SmallVec<[Nonterminal; 6]>;

struct ProductData {
    symbol: Option<SymbolId>,
    arguments: smallvec::SmallVec<[Node; 4]>,
    rules: FixedBitSet,
}

pub(super) struct Nodes<'a> {
    pub(super) rules: &'a Rules<'a>,
    contents: IdVec<Node, FixedBitSet>,
    by_content: HashMap<FixedBitSet, Node>,
    by_set: HashMap<Set, Node>,
    /// The nonterminals whose rules together are the node's, if it was made from nonterminals.
    pub(super) sets: IdVec<Node, Set>,
    /// Empty until the node is first covered. A node that falls out of use keeps its cover.
    pub(super) covers: IdVec<Node, Vec<Part>>,
    products: IdVec<Product, ProductData>,
    /// Finds a product. The key is the first rule with its symbol, then each argument's length and
    /// members.
    by_arguments: Interner<Product, u32>,
    /// The nodes that the root reaches, and how often each is used, in the last accepted grammar.
    pub(super) live: Vec<Node>,
    pub(super) uses: IdVec<Node, u32>,
    /// The same for the grammar that was last estimated, which may still be rejected.
    reached: Vec<Node>,
    counts: IdVec<Node, u32>,
    last_work: usize,
}

impl<'a> Nodes<'a> {
    pub(super) const ROOT: Node = Node::new(0);

    pub(super) fn new(rules: &'a Rules<'a>) -> Self {
        let (contents, by_content, by_set, sets, covers, products) = Default::default();
        let (by_arguments, live, uses, reached, counts) = Default::default();
        let mut nodes = Self {
            rules,
            contents,
            by_content,
            by_set,
            sets,
            covers,
            products,
            by_arguments,
            live,
            uses,
            reached,
            counts,
            last_work: 0,
        };
        nodes.of_set(&[Grammar::ROOT], &mut Work::of(0));
        nodes
    }

    /// The work of one pass over a set of rules.
    pub(super) fn pass_work(&self) -> usize {
        2 + self.rules.len() / 256
    }

    fn with_content(&mut self, content: FixedBitSet) -> Node {
        *self.by_content.entry(content).or_insert_with_key(|content| {
            self.sets.push(Set::new());
            self.covers.push(Vec::new());
            self.uses.push(0);
            self.counts.push(0);
            self.contents.push_and_get_key(content.clone())
        })
    }

    /// The node for the union of these nonterminals' languages.
    pub(super) fn of_set(&mut self, set: &[Nonterminal], work: &mut Work) -> Node {
        work.charge(LOOKUP + set.len());
        if let Some(&node) = self.by_set.get(set) {
            return node;
        }
        work.charge(NEW_ENTRY + (NEW_SET_PASSES + set.len()) * self.pass_work());
        let mut content = FixedBitSet::with_capacity(self.rules.len());
        for &member in set {
            content.union_with(&self.rules.of[member]);
        }
        let node = self.with_content(content);
        if set.len() > self.sets[node].len() {
            self.sets[node] = set.into();
        }
        self.by_set.insert(set.into(), node);
        node
    }

    /// The node that these parts cover.
    pub(super) fn union(&mut self, parts: &[Part], work: &mut Work) -> Node {
        work.charge(SCAN + VECTOR + (NEW_SET_PASSES + parts.len()) * self.pass_work());
        let mut content = FixedBitSet::with_capacity(self.rules.len());
        for &part in parts {
            content.union_with(self.rules_of(part));
        }
        self.with_content(content)
    }

    /// The product of `sets` under the symbol of `rule`. Each of its tuples must be a rule.
    pub(super) fn product(&mut self, rule: usize, sets: &[Set], work: &mut Work) -> Part {
        let siblings = self.rules.siblings[rule].clone();
        let mut key = smallvec::SmallVec::<[u32; 32]>::from_elem(siblings.start as u32, 1);
        for set in sets {
            key.push(set.len() as u32);
            for member in set {
                key.push(member.index() as u32);
            }
        }
        work.charge(SCAN + 4 * sets.len());
        let (product, is_new) = self.by_arguments.insert(&key);
        if is_new {
            work.charge(NEW_ENTRY + 3 * siblings.len() + NEW_SET_PASSES * self.pass_work());
            let is_inside = |&rule: &usize| {
                self.rules.all[rule].arguments.iter().zip(sets).all(|(n, set)| set.contains(n))
            };
            let mut rules = FixedBitSet::with_capacity(self.rules.len());
            rules.extend(siblings.filter(is_inside));
            let arguments = sets.iter().map(|set| self.of_set(set, work)).collect();
            self.products.push(ProductData {
                symbol: self.rules.all[rule].symbol,
                arguments,
                rules,
            });
        }
        Part::Product(product)
    }

    pub(super) fn rules_of(&self, part: Part) -> &FixedBitSet {
        match part {
            Part::Node(node) => &self.contents[node],
            Part::Product(product) => &self.products[product].rules,
        }
    }

    pub(super) fn symbol(&self, part: Part) -> Option<SymbolId> {
        match part {
            Part::Node(_) => None,
            Part::Product(product) => self.products[product].symbol,
        }
    }

    /// The nodes that a part is written with.
    pub(super) fn nodes_in<'b>(&'b self, part: &'b Part) -> &'b [Node] {
        match part {
            Part::Node(node) => std::slice::from_ref(node),
            Part::Product(product) => &self.products[*product].arguments,
        }
    }

    /// The size of a part as a summand, with its `+`.
    pub(super) fn size(&self, part: Part) -> usize {
        1 + usize::from(self.symbol(part).is_some()) + self.nodes_in(&part).len()
    }

    /// Removes, from first to last, each part whose rules the other parts also cover.
    pub(super) fn without_redundant(&self, mut parts: Vec<Part>, work: &mut Work) -> Vec<Part> {
        work.charge(VECTOR + 6 * parts.len() * self.pass_work());
        let mut once = FixedBitSet::with_capacity(self.rules.len());
        let mut twice = once.clone();
        self.count_twice(&parts, &mut once, &mut twice);
        for index in 0..parts.len() {
            while parts.get(index).is_some_and(|&part| self.rules_of(part).is_subset(&twice)) {
                parts.remove(index);
                work.charge(2 * parts.len() * self.pass_work());
                self.count_twice(&parts, &mut once, &mut twice);
            }
        }
        parts
    }

    /// Sets `once` to the rules that some part has, and `twice` to those that several parts have.
    fn count_twice(&self, parts: &[Part], once: &mut FixedBitSet, twice: &mut FixedBitSet) {
        once.clear();
        twice.clear();
        for &part in parts {
            let counters = once.as_mut_slice().iter_mut().zip(twice.as_mut_slice());
            for ((once, twice), bits) in counters.zip(self.rules_of(part).as_slice()) {
                *twice |= *once & bits;
                *once |= bits;
            }
        }
    }

    /// Estimates the size of the result: exactly for equations, and for a flat expression as if
    /// nothing had to be copied. A node that is used once is inlined, and any other is named or
    /// bound.
    pub(super) fn estimate(&mut self, work: &mut Work) -> usize {
        let (mut reached, mut counts) =
            (std::mem::take(&mut self.reached), std::mem::take(&mut self.counts));
        for node in reached.drain(..) {
            counts[node] = 0;
        }
        reached.push(Self::ROOT);
        counts[Self::ROOT] = 1;
        let (mut size, mut next) = (0, 0);
        while let Some(&node) = reached.get(next) {
            next += 1;
            for part in &self.covers[node] {
                size += self.size(*part);
                for &used in self.nodes_in(part) {
                    if counts[used] == 0 {
                        reached.push(used);
                    }
                    counts[used] += 1;
                }
            }
        }
        self.last_work = size / 2;
        work.charge(self.last_work);
        let is_leaf =
            |node: Node| matches!(self.covers[node][..], [only] if self.nodes_in(&only).is_empty());
        let inlined = reached.iter().filter(|&&node| counts[node] == 1 || is_leaf(node)).count();
        // `size` counts a `+` for every summand, which is one too many for each right side. In the
        // flat form, the product that binds a node takes that place.
        let spare = match self.rules.objective {
            Objective::Flat => inlined,
            Objective::Equations => reached.len() - usize::from(counts[Self::ROOT] == 1),
        };
        (self.reached, self.counts) = (reached, counts);
        size + 1 - inlined - spare
    }

    /// Accepts the grammar that was last estimated, and returns the work that this took.
    pub(super) fn accept(&mut self) -> usize {
        for &node in &self.live {
            self.uses[node] = 0;
        }
        self.live.clone_from(&self.reached);
        for &node in &self.live {
            self.uses[node] = self.counts[node];
        }
        self.last_work
    }

    pub(super) fn part_count(&self) -> usize {
        self.live.iter().map(|&node| self.covers[node].len()).sum()
    }

    /// The live nodes, the root first, with their covers.
    pub(super) fn snapshot(&self) -> Vec<(Node, Vec<Part>)> {
        self.live.iter().map(|&node| (node, self.covers[node].clone())).collect()
    }

    pub(super) fn to_grammar(&self, snapshot: &[(Node, Vec<Part>)]) -> Grammar {
        let mut builder = GrammarBuilder::default();
        let Rules { grammar, of, .. } = self.rules;
        let mut origins = HashMap::new();
        for nonterminal in grammar.nonterminals() {
            if let Some(origin) = grammar.origin(nonterminal) {
                origins.entry(&of[nonterminal]).or_insert(origin);
            }
        }
        let mut names = HashMap::new();
        for &(node, _) in snapshot {
            names.insert(node, builder.nonterminal(origins.get(&self.contents[node]).copied()));
        }
        for (node, cover) in snapshot {
            let mut cover = cover.clone();
            cover.sort_by_key(|&part| self.symbol(part));
            for part in &cover {
                let arguments = self.nodes_in(part).iter().map(|used| names[used]);
                builder.add(names[node], self.symbol(*part), arguments);
            }
        }
        builder.finish().tidied()
    }
}
