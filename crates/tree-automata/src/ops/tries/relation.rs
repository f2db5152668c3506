//! The images of sets under a relation.
//!
//! An image is the union of the images of the set's two halves, and is remembered. Along a chain
//! that makes a logarithmic number of unions in each step. So if a set differs from a recent one in
//! a few members, the image of that one is corrected instead, which takes one path of nodes.

use std::collections::VecDeque;

use hashbrown::HashMap;
use tree_core::internal::Lists;

use super::{FEW, LEAF, MEMO_COST, Trie, Tries};

/// The number of recent sets. A search may take turns among several chains.
const RECENT: usize = 4;
/// A set is compared with the recent ones if it has more members than this.
const LARGE: usize = 64;
/// The converse is built if a number has at most this many images on average.
const SPARSE: usize = 16;

/// A set for each number, and the images of sets that have been found.
pub(crate) struct Relation {
    of_member: Vec<Trie>,
    of_set: HashMap<Trie, Trie>,
    /// The last large sets, each with its image. The latest is first.
    recent: VecDeque<(Trie, Trie)>,
    converse: Converse,
}

/// For each number, those that have it in their image.
enum Converse {
    NotBuilt,
    Built(Vec<Trie>),
    TooLarge,
}

impl FromIterator<Trie> for Relation {
    fn from_iter<I: IntoIterator<Item = Trie>>(images: I) -> Self {
        Self {
            of_member: images.into_iter().collect(),
            of_set: HashMap::new(),
            recent: VecDeque::new(),
            converse: Converse::NotBuilt,
        }
    }
}

impl Tries {
    /// The union of the images of the members of `set`.
    pub(crate) fn image(&mut self, relation: &mut Relation, set: Trie) -> Trie {
        if self.len(set) <= LARGE || relation.of_set.contains_key(&set) {
            return self.image_by_halves(relation, set);
        }
        for at in 0..relation.recent.len() {
            if let Some(image) = self.corrected_image(relation, relation.recent[at], set) {
                self.work += MEMO_COST;
                relation.of_set.insert(set, image);
                relation.recent.remove(at);
                relation.recent.push_front((set, image));
                return image;
            }
        }
        let image = self.image_by_halves(relation, set);
        relation.recent.truncate(RECENT - 1);
        relation.recent.push_front((set, image));
        image
    }

    fn image_by_halves(&mut self, relation: &mut Relation, set: Trie) -> Trie {
        let node = self.nodes[set];
        self.work += 1;
        if node.len == 0 {
            return set;
        }
        if node.len == 1 {
            return relation.of_member[(node.start + node.content.trailing_zeros()) as usize];
        }
        if let Some(&known) = relation.of_set.get(&set) {
            return known;
        }
        let halves = if node.level == LEAF {
            // A leaf is split as a branch is: at the highest bit in which its members differ.
            let (first, last) = (node.content.trailing_zeros(), node.content.ilog2());
            let bit = (first ^ last).ilog2();
            let high = u64::MAX << (last >> bit << bit);
            [!high, high].map(|half| self.leaf(node.start, node.content & half))
        } else {
            node.halves()
        };
        let [low, high] = halves.map(|half| self.image_by_halves(relation, half));
        let image = self.union(low, high);
        self.work += MEMO_COST;
        relation.of_set.insert(set, image);
        image
    }

    /// The image of `set`, made from that of an `earlier` set. `None` unless the two differ little.
    fn corrected_image(
        &mut self,
        relation: &mut Relation,
        (earlier, mut image): (Trie, Trie),
        set: Trie,
    ) -> Option<Trie> {
        let (mut changes, few) = ([Vec::new(), Vec::new()], FEW as usize);
        if self.len(earlier).abs_diff(self.len(set)) > few
            || !self.differences([earlier, set], few, &mut changes)
        {
            return None;
        }
        let [lost, gained] = changes.map(|members| {
            let own = members.iter().map(|&member| relation.of_member[member as usize]);
            own.fold(Trie::EMPTY, |all, own| self.union(all, own))
        });
        if self.len(lost) > few {
            return None;
        }
        for doubtful in Vec::from_iter(self.members(lost)) {
            let sources = self.converse(relation)?[doubtful];
            if self.intersection(sources, set) == Trie::EMPTY {
                image = self.without(image, doubtful as u32);
            }
        }
        Some(self.union(image, gained))
    }

    fn converse<'a>(&mut self, relation: &'a mut Relation) -> Option<&'a [Trie]> {
        if let Converse::NotBuilt = relation.converse {
            let count: usize = relation.of_member.iter().map(|&image| self.len(image)).sum();
            relation.converse = Converse::TooLarge;
            if count <= SPARSE * relation.of_member.len() {
                let mut pairs = Vec::with_capacity(count);
                for (source, &image) in relation.of_member.iter().enumerate() {
                    pairs.extend(self.members(image).map(|member| (member, source)));
                }
                let len = pairs.iter().map(|&(member, _)| member + 1).max().unwrap_or(0);
                let sources = Lists::group(len, pairs.iter().copied());
                let sets = sources.iter().map(|(_, sources)| self.of(sources.iter().copied()));
                relation.converse = Converse::Built(sets.collect());
            }
        }
        match &relation.converse {
            Converse::Built(sources) => Some(sources),
            Converse::NotBuilt | Converse::TooLarge => None,
        }
    }
}
