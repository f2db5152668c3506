//! Lists, counts and samples the trees of a language.

use std::ops::RangeInclusive;

use tree_automata::{Count, Height, SharedTerm};
use tree_core::{Diagnostic, Setting, Size};

use super::{Answer, Kind, Language, note};
use crate::{Error, Tree};

/// A way to say how large a tree is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The number of nodes. For [words](Kind::Words) it is the length.
    Size,
    /// The number of nodes on a longest branch. For words it is the length.
    Height,
    /// The number of letters of a word, which is one less than its number of nodes.
    Length,
}

/// What the user's sizes count, and the words for it.
#[derive(Clone, Copy)]
struct Unit {
    member: &'static str,
    setting: Setting,
    /// The nodes that a size leaves out.
    uncounted: Size,
}

impl Unit {
    const NODES: Self = Self { member: "tree", setting: Setting::Size, uncounted: Size(0) };
    /// The leaf that ends a word is no letter.
    const LETTERS: Self = Self { member: "word", setting: Setting::Length, uncounted: Size(1) };

    fn nodes(self, size: u64) -> Size {
        Size(size) + self.uncounted
    }

    fn size(self, nodes: Size) -> Size {
        if nodes == Size::SATURATED { nodes } else { Size(nodes.0 - self.uncounted.0) }
    }
}

impl Language {
    /// A smallest tree, or `None` if the language is empty.
    pub fn witness(&self) -> Result<Option<Tree>, Error> {
        Ok(self.automaton()?.shared_witness().map(|tree| self.tree(tree)))
    }

    /// The trees, smallest first, each found when it is asked for. With `max_size`, the list ends
    /// after those of that [size](Measure::Size).
    ///
    /// ```
    /// let numbers: kleene::Language = "N = z + s(N)".parse()?;
    /// let first = numbers.enumerate(None)?.take(3).map(|tree| Ok(tree?.to_string()));
    /// assert_eq!(first.collect::<Result<Vec<_>, kleene::Error>>()?, ["z", "s(z)", "s(s(z))"]);
    /// # Ok::<(), kleene::Error>(())
    /// ```
    pub fn enumerate(
        &self,
        max_size: Option<u64>,
    ) -> Result<impl Iterator<Item = Result<Tree, Error>> + Send + use<>, Error> {
        let most = max_size.map_or(Size::SATURATED, |size| self.unit(Measure::Size).nodes(size));
        let (trees, language) = (self.automaton()?.trees(&self.limits).up_to(most), self.clone());
        Ok(trees.shared().map(move |tree| Ok(language.tree(tree?))))
    }

    /// The number of distinct trees, or `None` if there are infinitely many.
    pub fn count(&self) -> Result<Answer<Option<Count>>, Error> {
        if let Some(total) = self.automaton()?.census(&self.limits).total()? {
            return Ok(Answer::new(Some(total), None));
        }
        let unit = self.unit(Measure::Size);
        let (member, measure, least) = (unit.member, unit.setting.name(), self.least(unit)?);
        let advice = format!("{{}} counts the {member}s of one {measure}{least}");
        let infinite = note("the language is infinite").with_hint(advice, [unit.setting]);
        Ok(Answer::new(None, [infinite]))
    }

    /// The number of distinct trees for each of these sizes, heights or lengths.
    pub fn counts(&self, by: Measure, range: RangeInclusive<u64>) -> Result<Vec<Count>, Error> {
        let census = self.automaton()?.census(&self.limits);
        let [first, last] = [range.start(), range.end()].map(|&n| self.unit(by).nodes(n));
        Ok(match by {
            Measure::Height => census.counts_by_height(Height(first.0)..=Height(last.0))?,
            Measure::Size | Measure::Length => census.counts(first..=last)?,
        })
    }

    /// `count` trees of a size or a length, each drawn uniformly, or none if there is no such tree.
    /// With no size they are drawn from the whole language. The same seed gives the same trees.
    ///
    /// # Errors
    ///
    /// If there is no size and the language is infinite, or the measure is the height.
    pub fn sample(
        &self,
        size: Option<(Measure, u64)>,
        count: usize,
        seed: u64,
    ) -> Result<Answer<Vec<Tree>>, Error> {
        let measure = size.map_or(Measure::Size, |(measure, _)| measure);
        if measure == Measure::Height {
            return Err(
                Diagnostic::new("trees are sampled by size or length, not by height").into()
            );
        }
        let (automaton, unit) = (self.automaton()?, self.unit(measure));
        let nodes = size.map(|(_, size)| unit.nodes(size));
        let trees = automaton.census(&self.limits).sample_shared(nodes, count, seed)?;
        if trees.len() == count {
            return Ok(Answer::new(trees.into_iter().map(|tree| self.tree(tree)).collect(), None));
        }
        let (member, measure, least) = (unit.member, unit.setting.name(), self.least(unit)?);
        let why = match size {
            Some((_, size)) => format!("the language has no {member} of {measure} {size}{least}"),
            None if automaton.is_empty() => "the language is empty".to_owned(),
            None => {
                let advice = format!("{{}} draws from the {member}s of one {measure}{least}");
                let error = Diagnostic::new("an infinite language has no uniform sample");
                return Err(error.with_hint(advice, [unit.setting]).into());
            }
        };
        Ok(Answer::new(Vec::new(), [note(why)]))
    }

    fn unit(&self, measure: Measure) -> Unit {
        if measure == Measure::Length || self.kind == Kind::Words {
            Unit::LETTERS
        } else {
            Unit::NODES
        }
    }

    /// A clause that says where the sizes start, if there are any.
    fn least(&self, unit: Unit) -> Result<String, Error> {
        let clause = |tree: SharedTerm| format!("; the least is {}", unit.size(tree.size()));
        Ok(self.automaton()?.shared_witness().map(clause).unwrap_or_default())
    }

    /// One of this language's trees, in its notation and under its limit on size.
    pub(super) fn tree(&self, tree: SharedTerm) -> Tree {
        let uncounted = self.unit(Measure::Size).uncounted;
        Tree::of_language(tree, self.notation(), &self.limits, uncounted)
    }
}
