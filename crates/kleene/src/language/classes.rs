//! Symbols that stand for sets: from a user's tree to the automaton's symbols, and back.

use std::borrow::Cow;
use std::collections::HashSet;

use tree_automata::internal::constants;
use tree_automata::{Automaton, Census, Matcher, SharedTerm, Trees};
use tree_core::{Diagnostic, Limit, LimitError, Limits, Setting, Symbol, Term};
use tree_words::classes::{self, Partition, class_of, has_classes, renamed, renamed_term};

use super::{Kind, Language, note};
use crate::{Description, Error};

/// The name of a member of the set that `symbol` stands for, if it stands for one.
pub(super) fn representative(symbol: &Symbol) -> Option<Cow<'static, str>> {
    classes::representative(symbol).or_else(|| constants::representative(symbol).map(Cow::Owned))
}

/// The limits for what takes about as much room as the automaton that it is made from.
pub(super) fn unlimited() -> Limits {
    Limits::for_any_automaton().with(Limit::Work, u64::MAX)
}

/// A tree that only one of the aligned `automata` accepts, made from `term`, which is such a tree
/// over their symbols. Letters that are easy to read take the place of others where they can.
pub(super) fn readable_difference(mut term: Term, automata: [&Automaton; 2]) -> Term {
    /// Each replacement that is tried costs a pass over the tree.
    const LARGEST_TREE: usize = 200;
    const MOST_TRIED: usize = 16;
    if term.size() <= LARGEST_TREE && automata.iter().any(|one| has_classes(one.alphabet())) {
        let key = |symbol: &Symbol| {
            Some(classes::readability(classes::chars_of(symbol)?.readable_first().next()?))
        };
        let all = automata.into_iter().flat_map(super::symbols);
        let mut letters: Vec<_> = all.filter_map(|letter| Some((key(letter)?, letter))).collect();
        letters.sort_unstable();
        letters.dedup();
        letters.truncate(MOST_TRIED);
        let mut matchers = automata.map(Matcher::new);
        let mut answers = |term: &Term| matchers.each_mut().map(|matcher| matcher.accepts(term));
        let wanted = answers(&term);
        for at in 0..term.size() {
            let Some(own) = key(&term.preorder()[at]) else { continue };
            for &(_, letter) in letters.iter().take_while(|(key, _)| *key < own) {
                let mut symbols = term.preorder().to_vec();
                symbols[at] = letter.clone();
                let changed = Term::from_preorder(symbols).expect("the ranks are the same");
                if answers(&changed) == wanted {
                    term = changed;
                    break;
                }
            }
        }
    }
    renamed_term(&term, representative)
}

type Listed = Box<dyn Iterator<Item = Result<SharedTerm, LimitError>> + Send>;

impl Language {
    /// Whether a letter of its [automaton](Self::automaton) stands for a class of characters.
    ///
    /// That is so for more than 256 characters, as with `.` and `[^a]` over all of Unicode.
    /// [`CharSet::of_letter`](tree_words::CharSet::of_letter) gives the characters of such a letter.
    pub fn has_classes(&self) -> bool {
        self.partition().is_some()
    }

    /// The classes of its automaton, if it has any.
    fn partition(&self) -> Option<&Partition> {
        let find = || {
            // A system's automaton can be costly to build, and has no symbol that the system lacks.
            if let Description::System(system) = self.description()
                && !has_classes(system.arena().alphabet())
            {
                return None;
            }
            let alphabet = self.automaton().ok()?.alphabet();
            has_classes(alphabet).then(|| Partition::of_alphabets([alphabet], &unlimited()).ok())?
        };
        self.partition.get_or_init(find).as_ref()
    }

    /// The same language, with one letter for each character of a class.
    pub(super) fn with_single_letters(&self) -> Result<Self, Error> {
        let expanded = classes::expanded(self.automaton()?, &self.limits).map_err(|error| {
            let hint = "here each character of a class is a symbol of its own; {} chooses fewer";
            Error::from(error).with_hint(hint, [Setting::Alphabet])
        })?;
        Ok(self.derived(expanded.into_owned()))
    }

    /// The name of the symbol that stands for a tree's `symbol`, if that is in a set.
    pub(super) fn own_name(&self, symbol: &Symbol) -> Option<Cow<'_, str>> {
        self.partition()?.letter_of(symbol).map(Cow::Borrowed)
    }

    /// `term` as the automaton reads it.
    pub(super) fn in_own_symbols<'a>(&self, term: &'a Term) -> Cow<'a, Term> {
        if term.preorder().iter().all(|symbol| self.own_name(symbol).is_none()) {
            return Cow::Borrowed(term);
        }
        Cow::Owned(renamed_term(term, |symbol| self.own_name(symbol)))
    }

    /// As [`in_own_symbols`](Self::in_own_symbols).
    pub(super) fn shared_in_own_symbols<'a>(&self, tree: &'a SharedTerm) -> Cow<'a, SharedTerm> {
        if tree.subtrees().all(|(symbol, _)| self.own_name(symbol).is_none()) {
            return Cow::Borrowed(tree);
        }
        Cow::Owned(renamed(tree, |symbol| self.own_name(symbol)))
    }

    /// A tree over the automaton's symbols, with a readable member in place of each class.
    pub(super) fn with_representatives(&self, tree: SharedTerm) -> SharedTerm {
        if self.has_classes() { renamed(&tree, classes::representative) } else { tree }
    }

    /// Trees over the automaton's symbols, with a member drawn for each occurrence of a class.
    pub(super) fn with_random_members(
        &self,
        mut trees: Vec<SharedTerm>,
        seed: u64,
    ) -> Result<Vec<SharedTerm>, Error> {
        if self.has_classes() {
            let mut draw = classes::random_members(seed);
            for tree in &mut trees {
                *tree = SharedTerm::from(&renamed_term(&tree.to_term(&self.limits)?, &mut draw));
            }
        }
        Ok(trees)
    }

    /// The census in which a class counts as its members.
    pub(super) fn census(&self) -> Result<Census, Error> {
        let members = |symbol: &Symbol| class_of(symbol).map_or(1, |class| class.len());
        Ok(self.automaton()?.census(&self.limits).with_multiplicities(members))
    }

    /// The list that `list` makes of the automaton's trees, with the members of each class in turn.
    pub(super) fn listing(
        &self,
        list: impl Fn(&Automaton) -> Result<Trees, LimitError> + Send + 'static,
    ) -> Result<Listed, Error> {
        let automaton = self.automaton()?;
        if !self.has_classes() {
            return Ok(Box::new(list(automaton)?.shared()));
        }
        let mut listing = Listing {
            automaton: automaton.clone(),
            limits: self.limits,
            list,
            members: 1,
            last_members: HashSet::new(),
            trees: Box::new(std::iter::empty()),
            given: 0,
        };
        listing.widen()?;
        Ok(Box::new(std::iter::from_fn(move || listing.next().transpose())))
    }

    /// For words, a note that says which letters the complement is taken over.
    pub(super) fn note_of_complement(&self) -> Result<Option<Diagnostic>, Error> {
        if self.kind != Kind::Words {
            return Ok(None);
        }
        let letters = tree_words::letters(self.automaton()?.alphabet());
        let (characters, names) = classes::characters_and_names(letters.iter().map(String::as_str));
        let mut letters = classes::display_letters(&characters, &names);
        if letters.is_empty() {
            letters = "no letters".to_owned();
        }
        let used = note(format!("the complement is taken over {letters}"));
        if characters.complement().is_empty() {
            return Ok(Some(used));
        }
        Ok(Some(used.with_hint("{} adds others", [Setting::Alphabet])))
    }
}

/// Lists trees by size, and those of one size with the characters that are easiest to read first.
///
/// It lists an automaton that has only the first few members of each class. That list is right up
/// to the first tree with the last of those members, and there it starts again with more of them.
struct Listing<F> {
    automaton: Automaton,
    limits: Limits,
    list: F,
    /// How many members of each class are in use.
    members: usize,
    /// The last member in use of each class that has more.
    last_members: HashSet<String>,
    /// Its symbols have one more character before their names, which puts them in order.
    trees: Listed,
    given: usize,
}

impl<F: Fn(&Automaton) -> Result<Trees, LimitError>> Listing<F> {
    fn widen(&mut self) -> Result<(), LimitError> {
        /// Starting again then adds only a third to the time.
        const GROWTH: usize = 4;
        self.members *= GROWTH;
        let sortable = |c: char| format!("{}{c}", char::from(b'a' + classes::readability(c).0));
        let names = |symbol: &Symbol| match classes::chars_of(symbol) {
            Some(set) => set.readable_first().take(self.members).map(sortable).collect(),
            None => vec![format!("z{}", symbol.name())],
        };
        self.last_members = super::symbols(&self.automaton)
            .filter(|symbol| class_of(symbol).is_some_and(|set| set.len() > self.members as u64))
            .filter_map(|symbol| names(symbol).pop())
            .collect();
        let narrow = classes::substituted(&self.automaton, |f| Some(names(f)), &self.limits)?;
        let mut trees = (self.list)(&narrow)?.shared();
        trees.by_ref().take(self.given).try_for_each(|tree| tree.map(drop))?;
        self.trees = Box::new(trees);
        Ok(())
    }

    fn next(&mut self) -> Result<Option<SharedTerm>, LimitError> {
        while let Some(tree) = self.trees.next().transpose()? {
            if tree.subtrees().all(|(symbol, _)| !self.last_members.contains(symbol.name())) {
                self.given += 1;
                return Ok(Some(renamed(&tree, |f| Some(f.name()[1..].to_owned().into()))));
            }
            // After an error the list has ended.
            self.trees = Box::new(std::iter::empty());
            self.widen()?;
        }
        Ok(None)
    }
}
