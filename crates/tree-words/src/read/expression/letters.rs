//! From the classes of an expression to the letters of its automaton.

use hashbrown::HashMap;
use tree_automata::ReadOptions;
use tree_core::{Limit, LimitError};

use super::class::{Class, word_characters};
use super::lexer::Dialect;
use super::parser::Tree;
use crate::CharSet;
use crate::classes::{MOST_SINGLE_LETTERS, Partition, characters_and_names};

/// The most transitions for which `re` gets a letter for each character. That many are built and
/// reduced in some hundredths of a second.
const MOST_SINGLE_TRANSITIONS: u64 = 100_000;

/// Whether a letter may stand for several characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Classes {
    Kept,
    Expanded,
}

pub(super) struct Letters<'a> {
    /// The alphabet, without the letters that only the options name.
    pub(super) all: Vec<String>,
    matched: HashMap<&'a Class, Vec<String>>,
}

impl<'a> Letters<'a> {
    pub(super) fn new(
        tree: &'a Tree,
        dialect: Dialect<'_>,
        options: &ReadOptions,
        classes: Classes,
    ) -> Result<Self, LimitError> {
        let limits = &options.limits;
        let (open, open_names) = range_of_open_classes(tree, dialect, options);
        let mut sets: HashMap<&Class, CharSet> = HashMap::new();
        for (class, _) in tree.classes() {
            sets.entry(class).or_insert_with(|| class.characters(&open));
        }
        let mut all: CharSet = sets.values().cloned().collect();
        if tree.open_class().is_some() {
            all = all.union(&open);
        }

        let transitions = tree.expanded_size(|class| sets[class].len());
        let is_small = all.len() <= MOST_SINGLE_LETTERS
            && (!matches!(dialect, Dialect::Re) || transitions <= MOST_SINGLE_TRANSITIONS);
        let mut partition = None;
        if classes == Classes::Kept && !is_small {
            let mut distinct = vec![all.clone()];
            if tree.has_assertions() {
                distinct.extend([word_characters(), '\n'.into()].map(|set| set.intersection(&all)));
            }
            partition = Some(Partition::new(sets.values().cloned().chain(distinct), limits)?);
        }
        let letters = |set: &CharSet| -> Vec<String> {
            match &partition {
                Some(partition) => partition.letters_in(set).map(str::to_owned).collect(),
                None => set.chars().map(String::from).collect(),
            }
        };

        let (mut matched, mut total) = (HashMap::new(), 0);
        for (&class, set) in &sets {
            let mut own = letters(set);
            own.extend(class.matched_names(&open_names));
            total += own.len();
            limits.check(Limit::Rules, total)?;
            matched.insert(class, own);
        }
        let mut all = letters(&all);
        all.extend(tree.classes().flat_map(|(class, _)| class.names.iter().cloned()));
        all.sort_unstable();
        all.dedup();
        Ok(Self { all, matched })
    }

    /// The letters that a class of the tree matches.
    pub(super) fn of(&self, class: &Class) -> &[String] {
        &self.matched[class]
    }
}

/// The characters and the names that `.` and `[^a]` range over.
fn range_of_open_classes(
    tree: &Tree,
    dialect: Dialect<'_>,
    options: &ReadOptions,
) -> (CharSet, Vec<String>) {
    let Some(given) = &options.letters else { return (CharSet::all(), Vec::new()) };
    let (mut characters, mut names) = characters_and_names(given.iter().map(String::as_str));
    if !matches!(dialect, Dialect::Re) {
        let listed = tree.classes().map(|(class, _)| class.listed.clone());
        characters = listed.chain([characters]).collect();
        names.extend(tree.classes().flat_map(|(class, _)| &class.names).map(String::as_str));
    }
    names.sort_unstable();
    names.dedup();
    (characters, names.into_iter().map(str::to_owned).collect())
}
