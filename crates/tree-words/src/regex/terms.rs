//! Regular expressions in an arena: each is stored once, after its parts, with its size.

use std::ops::Add;

use smallvec::SmallVec;
use tree_core::internal::{IdVec, Interner};

use crate::CharSet;
use crate::nfa::Letter;

tree_core::define_id! {
    pub(crate) struct TermId;
}

/// The empty language: the union of nothing.
pub(crate) const EMPTY: TermId = TermId::new(0);
/// The empty word: the concatenation of nothing. `x?` is a union that has it.
pub(crate) const EPSILON: TermId = TermId::new(1);

pub(crate) type Parts = SmallVec<[TermId; 12]>;

/// The weight of a class, however many letters it has. It takes longer to read than one letter,
/// but `[a-z0-9]` takes no longer than `[0-9]`.
pub(crate) const CLASS_WEIGHT: u64 = 2;

/// The weight of `{n,m}`, which stands for all copies but one.
const COUNT_WEIGHT: u64 = 2;

/// How often something is repeated. No `max` is no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Times {
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
}

impl Times {
    pub(crate) const OPTIONAL: Self = Self { min: 0, max: Some(1) };

    pub(crate) fn exactly(count: u32) -> Self {
        Self { min: count, max: Some(count) }
    }

    /// The copies of the body when the repeat is written out: `x{2,}` is `x x+`.
    pub(crate) fn copies(self) -> u32 {
        self.max.unwrap_or(self.min.max(1))
    }

    /// How many of the copies of a bounded repeat are optional.
    pub(crate) fn optional(self) -> u32 {
        self.max.map_or(0, |max| max - self.min)
    }
}

impl Add for Times {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { min: self.min + other.min, max: self.max.zip(other.max).map(|(a, b)| a + b) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Union,
    Concat,
    Star,
    Plus,
    /// Only a finished result has it.
    Counted(Times),
    Letter,
}

impl Kind {
    /// How often a repeat matches its body.
    pub(crate) fn times(self) -> Option<Times> {
        match self {
            Self::Star => Some(Times { min: 0, max: None }),
            Self::Plus => Some(Times { min: 1, max: None }),
            Self::Counted(times) => Some(times),
            Self::Union | Self::Concat | Self::Letter => None,
        }
    }

    /// The first entry of a term's key. Each letter adds its number.
    fn tag(self) -> usize {
        match self {
            Self::Union => 0,
            Self::Concat => 1,
            Self::Star => 2,
            Self::Plus => 3,
            Self::Counted(_) => 4,
            Self::Letter => 5,
        }
    }
}

/// The key by which results are compared. The least is the easiest to read.
///
/// A loop inside a loop is the hardest part to follow, and brackets come next. So at equal weight
/// the lower star height wins, then the shallower brackets, then the smaller size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost {
    /// It is one less with a star over the whole alphabet, which is read as "anything". That counts
    /// only once, or the search would widen every class that it can.
    pub(crate) weight: u64,
    height: u32,
    depth: u32,
    size: u64,
}

#[derive(Clone, Copy, Debug)]
struct Facts {
    kind: Kind,
    is_nullable: bool,
    is_class: bool,
    /// Whether it has a star over the whole alphabet.
    has_anything: bool,
    /// The most loops inside each other.
    height: u32,
    depth: u32,
    width: u64,
    weight: u64,
    size: u64,
}

/// The arena. After [`EMPTY`] and [`EPSILON`] come the letters. Its constructors do not simplify.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    /// Each term as its kind's tag, its parts, and the bounds if it is a counted repeat.
    nodes: Interner<TermId, TermId>,
    facts: IdVec<TermId, Facts>,
    /// The most that a class weighs.
    class_weight: u64,
    /// The width of all letters together.
    alphabet_width: u64,
}

/// The number of characters or names that a letter stands for.
pub(crate) fn letter_width(name: &str) -> u64 {
    CharSet::of_class(name).map_or(1, |set| set.len())
}

impl Terms {
    /// An arena over letters that have these widths. A class of n letters has width n.
    pub(crate) fn new(widths: impl IntoIterator<Item = u64>, class_weight: u64) -> Self {
        let mut terms = Self {
            nodes: Interner::default(),
            facts: IdVec::new(),
            class_weight,
            alphabet_width: 0,
        };
        terms.node(Kind::Union, &[]);
        terms.node(Kind::Concat, &[]);
        for (letter, width) in widths.into_iter().enumerate() {
            terms.alphabet_width += width;
            terms.nodes.insert(&[TermId::new(Kind::Letter.tag() + letter)]);
            terms.facts.push(Facts {
                kind: Kind::Letter,
                is_nullable: false,
                is_class: true,
                has_anything: false,
                height: 0,
                depth: 0,
                width,
                weight: width.min(class_weight),
                size: 1,
            });
        }
        terms
    }

    /// An arena over the letters that have these names.
    pub(crate) fn over(letters: &[String]) -> Self {
        Self::new(letters.iter().map(|name| letter_width(name)), CLASS_WEIGHT)
    }

    pub(crate) fn of_letter(letter: Letter) -> TermId {
        TermId::new(EPSILON.index() + 1 + letter.index())
    }

    /// The letter of a term of [`Kind::Letter`].
    pub(crate) fn letter(term: TermId) -> Letter {
        Letter::new(term.index() - EPSILON.index() - 1)
    }

    /// The term with these parts. A union or a concatenation of one part is that part.
    pub(crate) fn node(&mut self, kind: Kind, parts: &[TermId]) -> TermId {
        if let (Kind::Union | Kind::Concat, &[only]) = (kind, parts) {
            return only;
        }
        let mut key = Parts::with_capacity(parts.len() + 1);
        key.push(TermId::new(kind.tag()));
        key.extend_from_slice(parts);
        if let Kind::Counted(Times { min, max }) = kind {
            key.extend([min, max.unwrap_or(0)].map(|bound| TermId::new(bound as usize)));
        }
        let (term, is_new) = self.nodes.insert(&key);
        if is_new {
            self.facts.push(self.facts_of(kind, parts));
        }
        term
    }

    fn facts_of(&self, kind: Kind, parts: &[TermId]) -> Facts {
        let mut facts = Facts {
            kind,
            is_nullable: kind != Kind::Union,
            is_class: kind == Kind::Union,
            has_anything: false,
            height: 0,
            depth: 0,
            width: 0,
            weight: 0,
            size: 0,
        };
        let (mut letters_weight, mut has_brackets) = (0, false);
        for &id in parts {
            let part = &self.facts[id];
            if kind == Kind::Union {
                facts.is_nullable |= part.is_nullable;
                has_brackets |= !part.is_class && id != EPSILON;
            } else {
                facts.is_nullable &= part.is_nullable;
                has_brackets |= kind != Kind::Concat && !part.is_class && part.kind != Kind::Union;
            }
            if kind == Kind::Union && part.is_class {
                letters_weight += part.weight;
            } else {
                facts.weight = facts.weight.saturating_add(part.weight);
            }
            facts.is_class &= part.is_class;
            facts.has_anything |= part.has_anything;
            facts.height = facts.height.max(part.height);
            facts.depth = facts.depth.max(part.depth);
            facts.width = facts.width.saturating_add(part.width);
            facts.size = facts.size.saturating_add(part.size);
        }
        facts.weight = facts.weight.saturating_add(letters_weight.min(self.class_weight));
        facts.depth += u32::from(has_brackets);
        facts.has_anything |=
            kind == Kind::Star && self.is_class(parts[0]) && facts.width == self.alphabet_width;
        let mut operators = parts.len().saturating_sub(1).max(1) as u64;
        if let Some(times) = kind.times() {
            let (copies, is_loop) = (u64::from(times.copies()), times.max.is_none());
            facts.is_nullable |= times.min == 0;
            facts.height += u32::from(is_loop);
            facts.width = facts.width.saturating_mul(copies);
            facts.size = facts.size.saturating_mul(copies);
            // Counts of one letter are so cheap that the search would trade loops for lists of them.
            let is_read_once = self.width(parts[0]) > 1 && self.is_worth_counting(parts[0], times);
            facts.weight = if is_read_once {
                facts.weight.saturating_add(COUNT_WEIGHT)
            } else {
                facts.weight.saturating_mul(copies)
            };
            operators = copies - 1 + 2 * u64::from(times.optional()) + u64::from(is_loop);
        }
        facts.size = facts.size.saturating_add(operators);
        facts
    }

    /// As [`node`](Self::node), with each part of the same kind replaced by its own parts.
    pub(crate) fn flat(&mut self, kind: Kind, parts: &[TermId]) -> TermId {
        let parts: Parts =
            parts.iter().flat_map(|part| self.operands(kind, part)).copied().collect();
        self.node(kind, &parts)
    }

    pub(crate) fn kind(&self, term: TermId) -> Kind {
        self.facts[term].kind
    }

    pub(crate) fn parts(&self, term: TermId) -> &[TermId] {
        let key = &self.nodes[term];
        if key[0].index() == Kind::Counted(Times::OPTIONAL).tag() { &key[1..2] } else { &key[1..] }
    }

    /// The parts of `term` if it has this kind, and otherwise `term` alone. A term with very many
    /// parts is not flattened, or solving a chain of n states would take n² copies.
    pub(crate) fn operands<'a>(&'a self, kind: Kind, term: &'a TermId) -> &'a [TermId] {
        const LONGEST: usize = 128;
        let is_open = self.kind(*term) == kind && self.parts(*term).len() <= LONGEST;
        if is_open { self.parts(*term) } else { std::slice::from_ref(term) }
    }

    /// The branches of a union and of the unions in it, in order. Any other term is one branch.
    pub(crate) fn all_branches(&self, term: TermId) -> Vec<TermId> {
        let (mut pending, mut branches) = (vec![term], Vec::new());
        while let Some(term) = pending.pop() {
            if self.kind(term) == Kind::Union {
                pending.extend(self.parts(term).iter().rev());
            } else {
                branches.push(term);
            }
        }
        branches
    }

    /// Whether it is a letter, or a union of letters.
    pub(crate) fn is_class(&self, term: TermId) -> bool {
        self.facts[term].is_class
    }

    /// Whether a count reads better than the copies. It does for a class, for several optional
    /// copies, and where it is shorter: `a{5}`, but `www` and `banana`.
    pub(crate) fn is_worth_counting(&self, body: TermId, times: Times) -> bool {
        let Facts { is_class, width, weight, .. } = self.facts[body];
        let signs = if is_class { "{n}".len() } else { "(){n}".len() };
        let saved = weight.saturating_mul(u64::from(times.copies()) - 1);
        times.copies() > 1
            && ((is_class && width > 1) || times.optional() > 1 || saved > signs as u64)
    }

    /// About the most brackets inside each other.
    pub(crate) fn depth(&self, term: TermId) -> u32 {
        self.facts[term].depth
    }

    /// The letters as they are read: the width, but with a bound on what one class counts, and with
    /// the body of a counted repeat once. Saturates.
    pub(crate) fn weight(&self, term: TermId) -> u64 {
        self.facts[term].weight
    }

    pub(crate) fn is_nullable(&self, term: TermId) -> bool {
        self.facts[term].is_nullable
    }

    /// The occurrences of letters. Saturates.
    pub(crate) fn width(&self, term: TermId) -> u64 {
        self.facts[term].width
    }

    /// The letters and the operators. Saturates.
    pub(crate) fn size(&self, term: TermId) -> u64 {
        self.facts[term].size
    }

    pub(crate) fn cost(&self, term: TermId) -> Cost {
        let Facts { weight, has_anything, height, depth, size, .. } = self.facts[term];
        Cost { weight: weight - u64::from(has_anything), height, depth, size }
    }

    /// `root` and the terms in it, each once, parts first.
    pub(crate) fn subterms(&self, root: TermId) -> Vec<TermId> {
        let (mut found, mut seen) = (vec![root], hashbrown::HashSet::new());
        let mut next = 0;
        while let Some(&term) = found.get(next) {
            found.extend(self.parts(term).iter().filter(|&&part| seen.insert(part)));
            next += 1;
        }
        found.sort_unstable();
        found
    }
}
