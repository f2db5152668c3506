//! Introduces nonterminals for the parts of a grammar that occur more than once.

use tree_core::internal::{IdVec, Interner};

use super::{Alternative, Grammar, GrammarBuilder, Nonterminal};

tree_core::define_id! {
    /// A summand, or a sum of the first summands of a right side.
    struct Part;
}

/// A smaller part is no longer than its name and its definition together.
const SMALLEST_NAMED: usize = 4;

struct PartData {
    shape: Shape,
    size: usize,
    /// The number of distinct sums and right sides that use the part.
    users: u32,
}

#[derive(Clone, Copy)]
enum Shape {
    /// The position of the alternative.
    Summand(usize),
    Sum(Part, Part),
}

impl Grammar {
    /// The grammar with a new nonterminal for each summand, and each prefix of a right side, that
    /// occurs more than once. [`lower`](super::lower) does the same for a system's repeated nodes.
    #[must_use]
    pub fn with_repeats_named(&self) -> Self {
        let mut parts = IdVec::<Part, PartData>::new();
        let mut keys = Interner::<Part, usize>::default();
        let mut right_sides = IdVec::<Nonterminal, Option<Part>>::new();
        let mut key = Vec::new();
        for range in &self.ranges {
            let mut sum: Option<Part> = None;
            for index in range.start as usize..range.end as usize {
                let alternative = self.alternative(index);
                key.clear();
                key.push(alternative.symbol.map_or(1, |symbol| symbol.index() + 2));
                key.extend(alternative.arguments.iter().map(|argument| argument.index()));
                let (summand, is_new) = keys.insert(&key);
                if is_new {
                    parts.push(PartData {
                        shape: Shape::Summand(index),
                        size: alternative.size(),
                        users: 0,
                    });
                }
                let Some(left) = sum else {
                    sum = Some(summand);
                    continue;
                };
                let (longer, is_new) = keys.insert(&[0, left.index(), summand.index()]);
                if is_new {
                    let size = parts[left].size + parts[summand].size + 1;
                    parts.push(PartData { shape: Shape::Sum(left, summand), size, users: 0 });
                    parts[left].users += 1;
                    parts[summand].users += 1;
                }
                sum = Some(longer);
            }
            if let Some(whole) = sum {
                parts[whole].users += 1;
            }
            right_sides.push(sum);
        }

        let mut builder = GrammarBuilder::with_nonterminals_of(self);
        let name = |&PartData { size, users, .. }: &PartData| {
            (users > 1 && size >= SMALLEST_NAMED).then(|| builder.nonterminal(None))
        };
        let names: IdVec<Part, _> = parts.iter().map(name).collect();
        let own = right_sides.iter_enumerated().filter_map(|(n, &part)| Some((n, part?)));
        for (owner, whole) in own.chain(names.iter_enumerated().filter_map(|(p, &n)| Some((n?, p))))
        {
            let mut stack = vec![whole];
            while let Some(part) = stack.pop() {
                match (names[part].filter(|&name| name != owner), parts[part].shape) {
                    (Some(name), _) => builder.add(owner, None, [name]),
                    (None, Shape::Sum(left, right)) => stack.extend([right, left]),
                    (None, Shape::Summand(index)) => {
                        let Alternative { symbol, arguments } = self.alternative(index);
                        builder.add(owner, symbol, arguments.iter().copied());
                    }
                }
            }
        }
        builder.finish()
    }
}
