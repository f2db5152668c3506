//! Sets of numbers as hash-consed Patricia tries, with memoised operations.
//!
//! Two sets that differ in one member share all but one path of nodes. An operation on the second
//! therefore repeats only logarithmically many of its steps on the first. The n prefixes of a chain
//! take O(n log n) time and memory, where bit sets take O(n²).
//!
//! The functions here recurse on the bits of a member, so at most 32 deep for each operand.

mod relation;

use hashbrown::HashMap;
pub(crate) use relation::Relation;
use tree_core::internal::IdVec;

tree_core::define_id! {
    /// A set of numbers. Equal sets have equal ids.
    pub(crate) struct Trie;
}

impl Trie {
    pub(crate) const EMPTY: Self = Self::new(0);
}

/// The level of a leaf, which holds up to 64 members as bits.
const LEAF: u32 = 6;
/// An operation with a set of at most this many members is quicker to repeat than to remember.
const FEW: u32 = 16;
/// The bytes of a node with its share of the index, and of a remembered result.
const NODE_COST: usize = 28;
const MEMO_COST: usize = 16;

/// A set that lies within the `2^level` numbers from `start`. Both halves of a branch have members.
#[derive(Clone, Copy)]
struct Node {
    start: u32,
    level: u32,
    len: u32,
    /// The bits of a leaf, or the ids of a branch's halves.
    content: u64,
    /// The first branch that has it as its newer half, if any. Most new branches lie on a new path,
    /// so this finds them without the cache miss of a look-up in a large table.
    parent: Trie,
}

impl Node {
    fn leaf(start: u32, bits: u64) -> Self {
        Self { start, level: LEAF, len: bits.count_ones(), content: bits, parent: Trie::EMPTY }
    }

    fn halves(self) -> [Trie; 2] {
        [self.content as u32, (self.content >> 32) as u32].map(|id| Trie::new(id as usize))
    }

    /// Whether `number` is in the node's range.
    fn spans(self, number: u32) -> bool {
        u64::from(self.start ^ number) >> self.level == 0
    }

    /// The half of a branch's range that `number` is in.
    fn side_of(self, number: u32) -> usize {
        (number >> (self.level - 1) & 1) as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operator {
    Union,
    Intersection,
}

/// A family of sets.
pub(crate) struct Tries {
    nodes: IdVec<Trie, Node>,
    /// Each node that is no `parent` and no singleton, under its start plus its level, and its content.
    ids: HashMap<(u32, u64), Trie>,
    /// The set of each single number, or the empty set if that is not made yet. Most sets of an
    /// automaton's tables are such, and this is faster than `ids`.
    singletons: Vec<Trie>,
    results: HashMap<(Operator, Trie, Trie), Trie>,
    /// The work done since it was last taken.
    work: usize,
}

impl Tries {
    pub(crate) fn new() -> Self {
        let nodes = IdVec::from(vec![Node::leaf(0, 0)]);
        Self {
            nodes,
            ids: HashMap::new(),
            singletons: Vec::new(),
            results: HashMap::new(),
            work: 0,
        }
    }

    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    fn intern(&mut self, node: Node) -> Trie {
        self.work += 4;
        *self.ids.entry((node.start + node.level, node.content)).or_insert_with(|| {
            self.work += NODE_COST;
            self.nodes.push_and_get_key(node)
        })
    }

    fn leaf(&mut self, start: u32, bits: u64) -> Trie {
        if bits == 0 {
            return Trie::EMPTY;
        }
        if !bits.is_power_of_two() {
            return self.intern(Node::leaf(start, bits));
        }
        let member = (start + bits.trailing_zeros()) as usize;
        if self.singletons.len() <= member {
            self.singletons.resize(member + 1, Trie::EMPTY);
        }
        if self.singletons[member] == Trie::EMPTY {
            self.work += NODE_COST;
            self.singletons[member] = self.nodes.push_and_get_key(Node::leaf(start, bits));
        }
        self.singletons[member]
    }

    /// The union of two sets whose ranges do not overlap.
    fn branch(&mut self, a: Trie, b: Trie) -> Trie {
        if a == Trie::EMPTY || b == Trie::EMPTY {
            return a.max(b);
        }
        let (low, high) = if self.nodes[a].start < self.nodes[b].start { (a, b) } else { (b, a) };
        let (first, second) = (self.nodes[low], self.nodes[high]);
        let level = (first.start ^ second.start).ilog2() + 1;
        let node = Node {
            start: (u64::from(first.start) >> level << level) as u32,
            level,
            len: first.len + second.len,
            content: low.index() as u64 | (high.index() as u64) << 32,
            parent: Trie::EMPTY,
        };
        match self.nodes[a.max(b)].parent {
            Trie::EMPTY => {
                self.work += NODE_COST;
                let new = self.nodes.push_and_get_key(node);
                self.nodes[a.max(b)].parent = new;
                new
            }
            known if self.nodes[known].content == node.content => known,
            _ => self.intern(node),
        }
    }

    /// The set of these members, which may come in any order.
    pub(crate) fn of(&mut self, members: impl IntoIterator<Item = usize>) -> Trie {
        let mut members: smallvec::SmallVec<[u32; 8]> =
            members.into_iter().map(|member| member as u32).collect();
        members.sort_unstable();
        self.work += members.len();
        self.of_sorted(&members)
    }

    fn of_sorted(&mut self, members: &[u32]) -> Trie {
        let (Some(&first), Some(&last)) = (members.first(), members.last()) else {
            return Trie::EMPTY;
        };
        if first >> LEAF == last >> LEAF {
            let bits = members.iter().fold(0, |bits, member| bits | 1 << (member % 64));
            return self.leaf(first >> LEAF << LEAF, bits);
        }
        let bit = (first ^ last).ilog2();
        let (low, high) = members.split_at(members.partition_point(|m| m >> bit & 1 == 0));
        let (low, high) = (self.of_sorted(low), self.of_sorted(high));
        self.branch(low, high)
    }

    pub(crate) fn len(&self, set: Trie) -> usize {
        self.nodes[set].len as usize
    }

    /// The members, in order.
    pub(crate) fn members(&self, set: Trie) -> impl Iterator<Item = usize> {
        let mut pending: smallvec::SmallVec<[Trie; 32]> = smallvec::smallvec![set];
        let (mut start, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                let node = self.nodes[pending.pop()?];
                if node.level == LEAF {
                    (start, bits) = (node.start, node.content);
                } else {
                    pending.extend(node.halves().into_iter().rev());
                }
            }
            let member = start + bits.trailing_zeros();
            bits &= bits - 1;
            Some(member as usize)
        })
    }

    /// The least member that is at least `from`.
    pub(crate) fn first_from(&self, set: Trie, from: usize) -> Option<usize> {
        let node = self.nodes[set];
        let skipped = from.saturating_sub(node.start as usize);
        if skipped as u64 >> node.level != 0 {
            None
        } else if node.level == LEAF {
            let bits = node.content >> skipped << skipped;
            (bits != 0).then(|| (node.start + bits.trailing_zeros()) as usize)
        } else {
            node.halves().into_iter().find_map(|half| self.first_from(half, from))
        }
    }

    pub(crate) fn union(&mut self, a: Trie, b: Trie) -> Trie {
        self.combine(Operator::Union, a, b)
    }

    pub(crate) fn intersection(&mut self, a: Trie, b: Trie) -> Trie {
        self.combine(Operator::Intersection, a, b)
    }

    fn combine(&mut self, operator: Operator, a: Trie, b: Trie) -> Trie {
        let is_union = operator == Operator::Union;
        if a == b || a == Trie::EMPTY || b == Trie::EMPTY {
            return if is_union { a.max(b) } else { a.min(b) };
        }
        self.work += 2;
        let is_wider = (self.nodes[a].level, a) > (self.nodes[b].level, b);
        let (a, b) = if is_wider { (a, b) } else { (b, a) };
        let (wide, narrow) = (self.nodes[a], self.nodes[b]);
        if !wide.spans(narrow.start) {
            return if is_union { self.branch(a, b) } else { Trie::EMPTY };
        }
        if wide.level == LEAF {
            let bits = if is_union {
                wide.content | narrow.content
            } else {
                wide.content & narrow.content
            };
            return match bits {
                _ if bits == wide.content => a,
                _ if bits == narrow.content => b,
                _ => self.leaf(wide.start, bits),
            };
        }
        let mut halves = wide.halves();
        if wide.level > narrow.level {
            let side = wide.side_of(narrow.start);
            halves[side] = self.combine(operator, halves[side], b);
            return if is_union { self.branch(halves[0], halves[1]) } else { halves[side] };
        }
        let is_remembered = wide.len.min(narrow.len) > FEW;
        if is_remembered && let Some(&known) = self.results.get(&(operator, a, b)) {
            return known;
        }
        let low = self.combine(operator, halves[0], narrow.halves()[0]);
        let high = self.combine(operator, halves[1], narrow.halves()[1]);
        let result = match [low, high] {
            same if same == halves => a,
            same if same == narrow.halves() => b,
            _ => self.branch(low, high),
        };
        if is_remembered {
            self.work += MEMO_COST;
            self.results.insert((operator, a, b), result);
        }
        result
    }

    pub(crate) fn is_subset(&mut self, part: Trie, whole: Trie) -> bool {
        self.work += 1;
        if part == whole || part == Trie::EMPTY {
            return true;
        }
        let (inner, outer) = (self.nodes[part], self.nodes[whole]);
        if inner.len >= outer.len || inner.level > outer.level || !outer.spans(inner.start) {
            false
        } else if outer.level == LEAF {
            inner.content & !outer.content == 0
        } else if inner.level < outer.level {
            self.is_subset(part, outer.halves()[outer.side_of(inner.start)])
        } else if inner.len > FEW * 64 {
            // This is remembered, so that a long comparison is not made again.
            self.intersection(part, whole) == part
        } else {
            std::iter::zip(inner.halves(), outer.halves()).all(|(a, b)| self.is_subset(a, b))
        }
    }

    /// `set` without `member`.
    fn without(&mut self, set: Trie, member: u32) -> Trie {
        let node = self.nodes[set];
        if set == Trie::EMPTY || !node.spans(member) {
            return set;
        }
        if node.level == LEAF {
            return self.leaf(node.start, node.content & !(1 << (member % 64)));
        }
        let (mut halves, side) = (node.halves(), node.side_of(member));
        halves[side] = self.without(halves[side], member);
        self.branch(halves[0], halves[1])
    }

    /// Adds to `found` the members that are only in the first set, and those only in the second.
    /// Returns `false`, and stops, once there are more than `most`.
    fn differences(&mut self, sets: [Trie; 2], most: usize, found: &mut [Vec<u32>; 2]) -> bool {
        if sets[0] == sets[1] {
            return true;
        }
        self.work += 2;
        let nodes = sets.map(|set| self.nodes[set]);
        let room = most - found[0].len() - found[1].len();
        let wide = usize::from(nodes[1].level > nodes[0].level);
        if sets.contains(&Trie::EMPTY) || !nodes[wide].spans(nodes[1 - wide].start) {
            if (nodes[0].len + nodes[1].len) as usize > room {
                return false;
            }
            for (set, own) in std::iter::zip(sets, found) {
                own.extend(self.members(set).map(|member| member as u32));
            }
            return true;
        }
        if nodes[wide].level == LEAF {
            let differing = nodes[0].content ^ nodes[1].content;
            if differing.count_ones() as usize > room {
                return false;
            }
            for (node, own) in std::iter::zip(nodes, found) {
                let mut bits = node.content & differing;
                while bits != 0 {
                    own.push(node.start + bits.trailing_zeros());
                    bits &= bits - 1;
                }
            }
            return true;
        }
        let mut halves = [nodes[wide].halves(); 2];
        if nodes[0].level == nodes[1].level {
            halves[1 - wide] = nodes[1 - wide].halves();
        } else {
            halves[1 - wide] = [Trie::EMPTY; 2];
            halves[1 - wide][nodes[wide].side_of(nodes[1 - wide].start)] = sets[1 - wide];
        }
        (0..2).all(|side| self.differences([halves[0][side], halves[1][side]], most, found))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;

    const UNIVERSE: usize = 3_000;

    /// Scattered members and long runs.
    fn set() -> impl Strategy<Value = BTreeSet<usize>> {
        let run = (0..UNIVERSE, prop_oneof![1..3usize, 1..UNIVERSE]);
        let members = |(start, len): (usize, usize)| start..UNIVERSE.min(start + len);
        prop::collection::vec(run, 0..5)
            .prop_map(move |runs| runs.into_iter().flat_map(members).collect())
    }

    proptest! {
        #[test]
        fn the_operations_are_those_of_plain_sets(a in set(), b in set(), factor in 1..50usize) {
            let mut tries = Tries::new();
            let [x, y, both, either] = [&a, &b, &(&a & &b), &(&a | &b)].map(|set| tries.of(set.iter().copied()));
            prop_assert!(tries.members(x).eq(a.iter().copied()) && tries.len(x) == a.len());
            prop_assert_eq!((tries.intersection(x, y), tries.union(x, y)), (both, either));
            prop_assert_eq!(tries.first_from(x, 59 * factor), a.range(59 * factor..).next().copied());
            prop_assert_eq!(tries.is_subset(x, y), a.is_subset(&b));
            prop_assert!(tries.is_subset(both, y) && tries.is_subset(x, either));
            let related = |member: usize| [member * factor % 1_000, member / factor];
            let mut relation = (0..UNIVERSE).map(|member| tries.of(related(member))).collect();
            for (trie, plain) in [(x, a), (y, b)] {
                let expected = tries.of(plain.into_iter().flat_map(related));
                prop_assert_eq!(tries.image(&mut relation, trie), expected);
            }
        }

        #[test]
        fn an_image_follows_small_changes(
            mut plain in set(),
            changes in prop::collection::vec(prop::collection::vec(0..UNIVERSE, 1..4), 1..20),
            factor in 1..50usize,
        ) {
            let mut tries = Tries::new();
            let related = |member: usize| [member * factor % 1_000, member / factor, member + 1];
            let mut relation = (0..UNIVERSE).map(|member| tries.of(related(member))).collect();
            for toggled in changes {
                plain = &plain ^ &BTreeSet::from_iter(toggled);
                let set = tries.of(plain.iter().copied());
                let expected = tries.of(plain.iter().copied().flat_map(related));
                prop_assert_eq!(tries.image(&mut relation, set), expected);
            }
        }
    }
}
