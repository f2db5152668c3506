//! Lists, counts and samples the trees of a language.

use tree_automata::internal::Bound;
use tree_automata::{Count, Height, SharedTerm};
use tree_core::{Diagnostic, Limit, LimitError, Size};

use super::bounds::Unit;
use super::{Answer, Bounds, Language, note};
use crate::tree::too_large_to_write_flat;
use crate::{Error, Tree};

impl Language {
    /// A smallest tree, or `None` if the language is empty.
    pub fn witness(&self) -> Result<Option<Tree>, Error> {
        if self.has_classes() {
            // The list starts with the members that are easiest to read.
            return self.enumerate(None)?.next().transpose();
        }
        Ok(self.smallest()?.map(|tree| self.tree(tree)))
    }

    /// A smallest tree over the automaton's symbols.
    fn smallest(&self) -> Result<Option<SharedTerm>, Error> {
        Ok(match self.unexpanded()? {
            Some(written) => written.shared_witness(),
            None => self.automaton()?.shared_witness(),
        })
    }

    /// The trees within `bounds`, smallest first, each found when it is asked for.
    ///
    /// ```
    /// let numbers: kleene::Language = "N = z + s(N)".parse()?;
    /// let first = numbers.enumerate(None)?.take(3).map(|tree| Ok(tree?.to_string()));
    /// assert_eq!(first.collect::<Result<Vec<_>, kleene::Error>>()?, ["z", "s(z)", "s(s(z))"]);
    /// # Ok::<(), kleene::Error>(())
    /// ```
    pub fn enumerate(
        &self,
        bounds: Option<Bounds>,
    ) -> Result<impl Iterator<Item = Result<Tree, Error>> + Send + use<>, Error> {
        let bound = self.listed_bound(bounds)?.unwrap_or(Bound::Size(0..=Size::SATURATED.0));
        let (limits, language) = (self.limits, self.clone());
        let trees = match self.unexpanded()?.filter(|_| !self.has_classes()) {
            Some(written) => Box::new(written.trees_within(&bound, &limits)?.shared()),
            None => self.listing(move |automaton| automaton.trees_within(&bound, &limits))?,
        };
        Ok(trees.map(move |tree| Ok(language.tree(tree?))))
    }

    /// The number of distinct trees, or `None` if there are infinitely many.
    pub fn count(&self) -> Result<Answer<Option<Count>>, Error> {
        let may_be_finite = self.unexpanded()?.is_none_or(|written| written.is_finite());
        if may_be_finite && let Some(total) = self.census()?.total()? {
            return Ok(Answer::new(Some(total), None));
        }
        let unit = Unit::of(self.kind);
        let (member, measure, least) = (unit.member, unit.setting.name(), self.least(unit)?);
        let advice = format!("{{}} counts the {member}s of one {measure}{least}");
        let infinite = note("the language is infinite").with_hint(advice, [unit.setting]);
        Ok(Answer::new(None, [infinite]))
    }

    /// The number of distinct trees for each size, height or length within `bounds`.
    pub fn counts(&self, bounds: Bounds) -> Result<Vec<Count>, Error> {
        let census = self.census()?;
        Ok(match bounds.in_nodes(self.kind) {
            Bound::Height(all) => {
                census.counts_by_height(Height(*all.start())..=Height(*all.end()))
            }
            Bound::Size(all) => census.counts(Size(*all.start())..=Size(*all.end())),
        }?)
    }

    /// `count` trees, each drawn uniformly from all those within `bounds`, or none if there is no
    /// such tree. The same seed gives the same trees.
    ///
    /// # Errors
    ///
    /// If there are no bounds and the language is infinite.
    pub fn sample(
        &self,
        bounds: Option<Bounds>,
        count: usize,
        seed: u64,
    ) -> Result<Answer<Vec<Tree>>, Error> {
        let (automaton, bound) = (self.automaton()?, self.listed_bound(bounds)?);
        // Most trees of a range are near its end.
        if let Some(Bound::Size(all) | Bound::Height(all)) = &bound
            && let Err(error) = self.check_size(Size(*all.end()))
            && !automaton.is_finite()
        {
            return Err(too_large_to_write_flat(error));
        }
        let trees = self.census()?.sample_within(bound.as_ref(), count, seed)?;
        let trees = self.with_random_members(trees, seed)?;
        if trees.len() == count {
            return Ok(Answer::new(trees.into_iter().map(|tree| self.tree(tree)).collect(), None));
        }
        let unit = bounds.map_or(Unit::of(self.kind), |bounds| bounds.unit(self.kind));
        let (member, measure, least) = (unit.member, unit.setting.name(), self.least(unit)?);
        let why = match bounds.map(Bounds::range) {
            Some(range) => {
                let (first, last) = range.into_inner();
                let range =
                    if first == last { first.to_string() } else { format!("{first} to {last}") };
                if matches!(bound, Some(Bound::Height(_))) {
                    format!("the language has no tree of height {range}")
                } else {
                    format!("the language has no {member} of {measure} {range}{least}")
                }
            }
            None if automaton.is_empty() => "the language is empty".to_owned(),
            None => {
                let advice = format!("{{}} draws from the {member}s of one {measure}{least}");
                let error = Diagnostic::new("an infinite language has no uniform sample");
                return Err(error.with_hint(advice, [unit.setting]).into());
            }
        };
        Ok(Answer::new(Vec::new(), [note(why)]))
    }

    /// `bounds` in nodes, unless every tree within them would pass the limit on size.
    pub(super) fn listed_bound(&self, bounds: Option<Bounds>) -> Result<Option<Bound>, Error> {
        let bound = bounds.map(|bounds| bounds.in_nodes(self.kind));
        if let Some(Bound::Size(all) | Bound::Height(all)) = &bound {
            self.check_size(Size(*all.start())).map_err(too_large_to_write_flat)?;
        }
        Ok(bound)
    }

    /// Checks a tree of this many nodes against the limit on size, which for words counts letters.
    fn check_size(&self, nodes: Size) -> Result<(), LimitError> {
        self.limits.check_total(Limit::Size, Unit::of(self.kind).size(nodes).0)
    }

    /// A clause that says where the sizes start, if there are any.
    fn least(&self, unit: Unit) -> Result<String, Error> {
        let clause = |tree: SharedTerm| format!("; the least is {}", unit.size(tree.size()));
        Ok(self.smallest()?.map(clause).unwrap_or_default())
    }

    /// One of this language's trees, in its notation and under its limit on size.
    pub(super) fn tree(&self, tree: SharedTerm) -> Tree {
        let tree = self.with_representatives(tree);
        let too_large = self.check_size(tree.size()).err();
        Tree::of_language(tree, self.notation(), too_large)
    }
}
