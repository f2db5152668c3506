//! Finite tree languages, with every operation computed by its definition.

use std::collections::{BTreeSet, btree_set};
use std::fmt;
use std::str::FromStr;

use crate::{Diagnostic, Symbol, Term};

/// A finite set of trees. This is the preferred name of [`Language`], since `kleene::Language` is
/// any regular language.
pub type FiniteLanguage = Language;

/// A finite set of trees, in the order of [`Term`]. New code calls it [`FiniteLanguage`].
///
/// These operations list every tree of their result. They are the reference that the fast
/// algorithms are tested against, and are meant for small languages.
///
/// A product never shrinks a tree. The `_up_to` operations are therefore exact on infinite
/// languages too, given their operands' trees up to the same size.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Language {
    terms: BTreeSet<Term>,
}

impl Language {
    /// The empty language.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of trees.
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// Whether there is no tree.
    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether `term` is one of the trees.
    pub fn contains(&self, term: &Term) -> bool {
        self.terms.contains(term)
    }

    /// Whether every tree is also in `other`.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.terms.is_subset(&other.terms)
    }

    /// The trees, smallest first.
    pub fn iter(&self) -> btree_set::Iter<'_, Term> {
        self.terms.iter()
    }

    /// The trees of at most `max_size` nodes.
    #[must_use]
    pub fn up_to(&self, max_size: usize) -> Self {
        self.iter().take_while(|term| term.size() <= max_size).cloned().collect()
    }

    /// The trees of either language.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.iter().chain(other).cloned().collect()
    }

    /// The set St(*L*): the subtrees of all trees.
    #[must_use]
    pub fn subtrees(&self) -> Self {
        self.iter().flat_map(Term::subtrees).collect()
    }

    /// The trees of `name(L1, …, Ln)` that have at most `max_size` nodes.
    pub fn apply_up_to(name: &str, children: &[&Self], max_size: usize) -> Self {
        let root = Symbol::new(name, crate::Rank(children.len()));
        let slots = std::iter::once(Slot::Fixed(&root));
        fill(slots.chain(children.iter().map(|child| Slot::Any(child))).collect(), max_size)
            .collect()
    }

    /// The *c*-product: each leaf `c` is replaced by a tree of `right`, each choosing for itself.
    ///
    /// A `c` that is not a constant is no leaf, so nothing is replaced.
    #[must_use]
    pub fn product(&self, c: &Symbol, right: &Self) -> Self {
        self.product_up_to(c, right, usize::MAX)
    }

    /// The trees of the *c*-product that have at most `max_size` nodes.
    #[must_use]
    pub fn product_up_to(&self, c: &Symbol, right: &Self, max_size: usize) -> Self {
        let replace = |term| {
            let slots = Term::preorder(term).iter().map(|symbol| {
                if symbol == c && c.is_constant() { Slot::Any(right) } else { Slot::Fixed(symbol) }
            });
            fill(slots.collect(), max_size)
        };
        self.iter().flat_map(replace).collect()
    }

    /// The iterated product: L⁰ = {*c*}, and Lⁿ⁺¹ = Lⁿ ∪ L ·*c* Lⁿ.
    #[must_use]
    pub fn iterated_product(&self, c: &Symbol, n: usize) -> Self {
        let start = Self::from(Term::leaf(c.name()));
        (0..n).fold(start, |power, _| power.union(&self.product(c, &power)))
    }

    /// The trees of the *c*-closure, the union of all iterated products, up to `max_size` nodes.
    #[must_use]
    pub fn closure_up_to(&self, c: &Symbol, max_size: usize) -> Self {
        let mut power = Self::from(Term::leaf(c.name())).up_to(max_size);
        loop {
            let next = power.union(&self.product_up_to(c, &power, max_size));
            if next.len() == power.len() {
                return power;
            }
            power = next;
        }
    }
}

/// A position in a tree's preorder: one symbol, or any tree of a language.
enum Slot<'a> {
    Fixed(&'a Symbol),
    Any(&'a Language),
}

/// Every tree that fills the slots with at most `max_size` nodes.
fn fill(slots: Vec<Slot<'_>>, max_size: usize) -> impl Iterator<Item = Term> + use<> {
    let mut prefixes = if slots.len() <= max_size { vec![Vec::new()] } else { Vec::new() };
    for (position, slot) in slots.iter().enumerate() {
        // Each later slot takes at least one node.
        let room = max_size.saturating_sub(slots.len() - position - 1);
        match slot {
            Slot::Fixed(symbol) => prefixes.iter_mut().for_each(|p| p.push((*symbol).clone())),
            Slot::Any(language) => {
                let mut longer = Vec::new();
                for prefix in &prefixes {
                    let fitting = language.iter().take_while(|t| prefix.len() + t.size() <= room);
                    longer.extend(fitting.map(|term| [prefix, term.preorder()].concat()));
                }
                prefixes = longer;
            }
        }
    }
    prefixes.into_iter().filter_map(Term::from_preorder)
}

impl From<Term> for Language {
    fn from(term: Term) -> Self {
        Self::from_iter([term])
    }
}

impl FromIterator<Term> for Language {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        Self { terms: terms.into_iter().collect() }
    }
}

impl<'a> IntoIterator for &'a Language {
    type Item = &'a Term;
    type IntoIter = btree_set::Iter<'a, Term>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Reads trees separated by white space.
impl FromStr for Language {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Ok(Term::parse_all(text)?.into_iter().collect())
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.terms)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
