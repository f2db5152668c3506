//! Trees under construction, with equal ones stored once.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::convert::Infallible;
use std::hash::Hash;

use hashbrown::HashMap;
use smallvec::SmallVec;
use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{Alphabet, Size};

use super::SharedTerm;
use super::graph::{Graph, Measure, Node, Shape};

tree_core::define_id! {
    /// A tree, or a row of trees. It has a higher number than its parts.
    pub(super) struct Value;
}

/// The bytes of a value with its entry in the table, or of a node of a [`SharedTerm`].
const VALUE_COST: usize = 64;

#[derive(Debug)]
pub(super) struct Store {
    pub(super) work: Work,
    values: IdVec<Value, (Shape<Value>, Size)>,
    known: HashMap<Shape<Value>, Value>,
    /// The outcomes of long comparisons.
    compared: HashMap<(Value, Value), Ordering>,
}

/// How to make the tree for a key of [`Store::grow`].
pub(super) struct Choice<K> {
    pub(super) shape: Shape<K>,
    /// Whether the key always gives the same tree, which then is built once.
    pub(super) is_forced: bool,
}

impl Store {
    pub(super) fn new(work: Work) -> Self {
        Self { work, values: IdVec::default(), known: HashMap::new(), compared: HashMap::new() }
    }

    #[inline]
    pub(super) fn size(&self, value: Value) -> Size {
        self.values[value].1
    }

    #[inline]
    pub(super) fn size_of(&self, shape: Shape<Value>) -> Size {
        Measure::Nodes.of(shape.map(|part| self.size(part)))
    }

    /// The same tree, as a shape other than [`Shape::Same`], so that it can be compared with any.
    #[inline]
    pub(super) fn plain(&self, shape: Shape<Value>) -> Shape<Value> {
        if let Shape::Same(value) = shape { self.values[value].0 } else { shape }
    }

    pub(super) fn add(&mut self, shape: Shape<Value>) -> Value {
        if let Shape::Same(value) = shape {
            return value;
        }
        let size = self.size_of(shape);
        *self.known.entry(shape).or_insert_with(|| {
            self.work.charge(VALUE_COST);
            self.values.push_and_get_key((shape, size))
        })
    }

    /// Orders two trees, or two rows of one length, by their symbols in written order.
    pub(super) fn compare(
        &mut self,
        mut a: Shape<Value>,
        mut b: Shape<Value>,
        alphabet: &Alphabet,
    ) -> Ordering {
        /// One pair in this many on a comparison's way down is cached, since their parents tend to
        /// be compared next.
        const LONG: usize = 8;
        let (mut passed, mut depth) = (SmallVec::<[_; 2]>::new(), 0);
        let ordering = loop {
            if let Some((f, g)) = a.symbol().zip(b.symbol()).filter(|(f, g)| f != g) {
                break alphabet[f].cmp(&alphabet[g]);
            }
            let Some((x, y)) = a.parts().zip(b.parts()).find(|(x, y)| x != y) else {
                break Ordering::Equal;
            };
            let (key, is_swapped) = ((x.min(y), x.max(y)), y < x);
            if let Some(&ordering) = self.compared.get(&key) {
                break if is_swapped { ordering.reverse() } else { ordering };
            }
            if depth % LONG == 0 {
                passed.push((key, is_swapped));
            }
            (a, b, depth) = (self.values[x].0, self.values[y].0, depth + 1);
        };
        self.work.charge(4 + 4 * depth);
        for &(key, is_swapped) in &passed[..depth / LONG] {
            self.work.charge(VALUE_COST);
            self.compared.insert(key, if is_swapped { ordering.reverse() } else { ordering });
        }
        ordering
    }

    /// Builds the tree for `key` from the root down. `forced` caches the trees that involve no
    /// choice.
    pub(super) fn grow<K: Copy + Eq + Hash, E>(
        &mut self,
        key: K,
        forced: &mut HashMap<K, Value>,
        mut choose: impl FnMut(K, &mut Work) -> Result<Choice<K>, E>,
    ) -> Result<Value, E> {
        let (mut tasks, mut done) = (vec![(key, None::<Choice<K>>)], Vec::new());
        while let Some((key, choice)) = tasks.pop() {
            self.work.charge(8);
            if let Some(Choice { shape, is_forced }) = choice {
                let value = self.add(shape.map(|_| done.pop().expect("the parts came first")));
                if is_forced {
                    forced.insert(key, value);
                }
                done.push(value);
            } else if let Some(&value) = forced.get(&key) {
                done.push(value);
            } else {
                let choice = choose(key, &mut self.work)?;
                let parts = choice.shape.parts();
                tasks.push((key, Some(choice)));
                tasks.extend(parts.map(|part| (part, None)));
            }
        }
        Ok(done[0])
    }

    /// A smallest tree of a node that has trees. `known` caches such trees, for one graph.
    pub(super) fn smallest(
        &mut self,
        graph: &Graph,
        node: Node,
        known: &mut HashMap<Node, Value>,
    ) -> Value {
        let Ok(tree) = self.grow(node, known, |node, _| {
            let (_, edge) = graph.smallest[node].expect("the node has a tree");
            Ok::<_, Infallible>(Choice { shape: graph.shape(edge), is_forced: true })
        });
        tree
    }

    /// Copies a tree out of the store.
    pub(super) fn export(&mut self, tree: Value, alphabet: &Alphabet) -> SharedTerm {
        let (mut subtrees, mut queue) = (Vec::new(), BinaryHeap::from([tree]));
        while let Some(value) = queue.pop() {
            if subtrees.last() != Some(&value) {
                subtrees.push(value);
                queue.extend(self.children_backwards(value));
            }
        }
        let (mut symbols, mut children) = (Vec::with_capacity(subtrees.len()), Lists::default());
        let place = |child: Value| subtrees.partition_point(|&other| other > child) as u32;
        let mut row = Vec::new();
        for &value in &subtrees {
            symbols.extend(self.values[value].0.symbol().map(|symbol| alphabet[symbol].clone()));
            row.extend(self.children_backwards(value).map(place));
            children.push(row.drain(..).rev());
        }
        self.work.charge(VALUE_COST * (2 + symbols.len()) + 8 * children.items().len());
        SharedTerm { symbols, children, size: self.size(tree) }
    }

    fn children_backwards(&self, tree: Value) -> impl Iterator<Item = Value> {
        let mut rest = self.values[tree].0.parts().next();
        std::iter::from_fn(move || {
            let row = rest.take()?;
            let Shape::Pair(before, last) = self.values[row].0 else { return Some(row) };
            rest = Some(before);
            Some(last)
        })
    }
}
