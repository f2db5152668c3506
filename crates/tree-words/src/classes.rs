//! Automata with letters that stand for classes of characters. Nothing here is public API.
//!
//! A letter's name says what it stands for: see [`CharSet::to_letter`]. The letters of one automaton
//! share no character, and [`aligned`] makes that hold across two. Each class is then an ordinary
//! symbol to the operations on automata.

use std::borrow::Cow;
use std::collections::BTreeSet;

use chacha20::ChaCha8Rng;
use hashbrown::HashMap;
use rand::{Rng, SeedableRng};
use tree_automata::internal::SharedTermBuilder;
use tree_automata::reading::Annotated;
use tree_automata::{Automaton, Builder, SharedTerm};
use tree_core::internal::{Excerpt, IdVec, Work};
use tree_core::{Alphabet, Limit, LimitError, Limits, Rank, Symbol, SymbolId, Term};

use crate::CharSet;
use crate::charset::position;
pub use crate::charset::readability;
use crate::regex::spelling::is_visible;
use crate::word::single;

/// The most characters that get one symbol each when a text is read. Up to here classes would save
/// little, and every format can hold the automaton.
pub(crate) const MOST_SINGLE_LETTERS: u64 = 256;

/// The characters of a symbol that stands for several.
pub fn class_of(symbol: &Symbol) -> Option<CharSet> {
    CharSet::of_class(symbol.name()).filter(|_| symbol.rank() == Rank(1))
}

/// The characters of a symbol that stands for one or several.
pub fn chars_of(symbol: &Symbol) -> Option<CharSet> {
    CharSet::of_letter(symbol.name()).filter(|_| symbol.rank() == Rank(1))
}

/// Whether some symbol stands for several characters.
pub fn has_classes(alphabet: &Alphabet) -> bool {
    alphabet.iter().any(|(_, symbol)| class_of(symbol).is_some())
}

/// All the characters of `letters`, and the letters that are names.
pub fn characters_and_names<'a>(
    letters: impl IntoIterator<Item = &'a str>,
) -> (CharSet, Vec<&'a str>) {
    let (mut sets, mut names) = (Vec::new(), Vec::new());
    for letter in letters {
        match CharSet::of_letter(letter) {
            Some(set) => sets.push(set),
            None => names.push(letter),
        }
    }
    (sets.into_iter().collect(), names)
}

/// Writes letters for a message: the characters as one class, and then the names.
pub fn display_letters(characters: &CharSet, names: &[&str]) -> String {
    /// More names would hide the rest of the message.
    const MOST_NAMES: usize = 8;
    let mut parts = Vec::new();
    if *characters == CharSet::all() {
        parts.push("all characters".to_owned());
    } else if let Some(c) =
        characters.nth(0).filter(|c| characters.len() == 1 && is_visible(*c) && *c != '`')
    {
        parts.push(format!("`{c}`"));
    } else if !characters.is_empty() {
        parts.push(Excerpt(&characters.to_string()).to_string());
    }
    parts.extend(names.iter().take(MOST_NAMES).map(|name| Excerpt(name).to_string()));
    if names.len() > MOST_NAMES {
        parts.push("…".to_owned());
    }
    parts.join(", ")
}

/// The minterms of some sets: the fewest disjoint classes of which each set is a union.
#[derive(Clone, Debug, Default)]
pub struct Partition {
    /// The positions at which a set starts or ends. They cut the characters into intervals.
    cuts: Vec<u32>,
    /// For the interval that starts at each cut, its place in `letters`, if any set has it.
    owners: Vec<Option<usize>>,
    /// The letter of each class, the easiest to read first.
    letters: Vec<String>,
}

impl Partition {
    /// The minterms of `sets`.
    pub fn new(
        sets: impl IntoIterator<Item = CharSet>,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        let sets: BTreeSet<_> = sets.into_iter().collect();
        let cuts: BTreeSet<_> = sets.iter().flat_map(|set| set.bounds.iter().copied()).collect();
        let mut partition = Self { cuts: cuts.into_iter().collect(), ..Self::default() };
        // Each set moves its part of every block to a new block. Block 0 is in no set.
        let (mut blocks, mut count) = (vec![0usize; partition.cuts.len()], 0);
        let mut work = Work::new(limits);
        for set in &sets {
            let mut moved = HashMap::new();
            for interval in partition.intervals(set) {
                work.spend(4)?;
                blocks[interval] = *moved.entry(blocks[interval]).or_insert_with(|| {
                    count += 1;
                    count
                });
            }
        }
        let mut classes: HashMap<usize, CharSet> = HashMap::new();
        for (ends, &block) in partition.cuts.windows(2).zip(&blocks) {
            if block != 0 {
                classes.entry(block).or_default().bounds.extend(ends);
            }
        }
        let mut classes: Vec<_> = classes.into_values().collect();
        classes.sort_by_cached_key(|class| class.readable_first().next().map(readability));
        let mut owners = vec![None; blocks.len()];
        for (place, class) in classes.iter().enumerate() {
            for interval in partition.intervals(class) {
                owners[interval] = Some(place);
            }
        }
        partition.owners = owners;
        partition.letters = classes.iter().map(CharSet::to_letter).collect();
        Ok(partition)
    }

    /// The minterms of the letters of these alphabets.
    pub fn of_alphabets<'a>(
        alphabets: impl IntoIterator<Item = &'a Alphabet>,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        let symbols = alphabets.into_iter().flat_map(Alphabet::iter);
        Self::new(symbols.filter_map(|(_, symbol)| chars_of(symbol)), limits)
    }

    fn intervals(&self, set: &CharSet) -> impl Iterator<Item = usize> {
        let place = |bound: u32| self.cuts.partition_point(|&cut| cut < bound);
        set.bounds.chunks(2).flat_map(move |range| place(range[0])..place(range[1]))
    }

    /// The letters of the classes that make up `set`, which must be a union of them.
    pub fn letters_in(&self, set: &CharSet) -> impl Iterator<Item = &str> + use<'_> {
        let places: BTreeSet<_> = self.intervals(set).filter_map(|at| self.owners[at]).collect();
        places.into_iter().map(|place| self.letters[place].as_str())
    }

    /// The letter that stands for the character that `symbol` is, if there is one.
    pub fn letter_of(&self, symbol: &Symbol) -> Option<&str> {
        let c = single(symbol.name()).filter(|_| symbol.rank() == Rank(1))?;
        let interval = self.cuts.partition_point(|&cut| cut <= position(c)).checked_sub(1)?;
        Some(&self.letters[self.owners[interval]?])
    }

    /// `automaton` with each letter split into the classes that make it up.
    pub fn split<'a>(
        &self,
        automaton: &'a Automaton,
        limits: &Limits,
    ) -> Result<Cow<'a, Automaton>, LimitError> {
        let parts = |symbol: &Symbol| {
            let parts: Vec<_> = self.letters_in(&class_of(symbol)?).map(str::to_owned).collect();
            (parts.len() > 1).then_some(parts)
        };
        substituted(automaton, parts, limits)
    }
}

/// The automata, with their classes split so that two letters are equal or share no character.
pub fn aligned<'a>(
    [first, second]: [&'a Automaton; 2],
    limits: &Limits,
) -> Result<[Cow<'a, Automaton>; 2], LimitError> {
    if !has_classes(first.alphabet()) && !has_classes(second.alphabet()) {
        return Ok([first, second].map(Cow::Borrowed));
    }
    let partition = Partition::of_alphabets([first.alphabet(), second.alphabet()], limits)?;
    Ok([partition.split(first, limits)?, partition.split(second, limits)?])
}

/// `automaton` with its classes split so that no two of its letters share a character, and so that
/// each character among the names `apart` is a letter of its own.
pub fn disjoint<'a>(
    automaton: &'a Automaton,
    apart: &[String],
    limits: &Limits,
) -> Result<Cow<'a, Automaton>, LimitError> {
    if !has_classes(automaton.alphabet()) {
        return Ok(Cow::Borrowed(automaton));
    }
    let own = automaton.alphabet().iter().filter_map(|(_, symbol)| chars_of(symbol));
    let apart = apart.iter().filter_map(|name| CharSet::of_letter(name));
    Partition::new(own.chain(apart), limits)?.split(automaton, limits)
}

/// `automaton` with one letter for each character of a class.
pub fn expanded<'a>(
    automaton: &'a Automaton,
    limits: &Limits,
) -> Result<Cow<'a, Automaton>, LimitError> {
    let sizes: IdVec<SymbolId, _> =
        automaton.alphabet().iter().map(|(_, f)| class_of(f).map(|class| class.len())).collect();
    if sizes.iter().all(Option::is_none) {
        return Ok(Cow::Borrowed(automaton));
    }
    let rules = automaton.rules().map(|rule| sizes[rule.symbol].unwrap_or(1)).sum();
    limits.check_total(Limit::Rules, sizes.iter().flatten().sum::<u64>().max(rules))?;
    let members = |symbol: &Symbol| Some(class_of(symbol)?.chars().map(String::from).collect());
    substituted(automaton, members, limits)
}

/// Applies `change`, such as [`expanded`], to an automaton that was read, and to its form with moves
/// on the empty word.
pub(crate) fn rewrite(
    read: &mut Annotated,
    change: impl for<'a> Fn(&'a Automaton, &Limits) -> Result<Cow<'a, Automaton>, LimitError>,
    limits: &Limits,
) -> Result<(), LimitError> {
    let Cow::Owned(changed) = change(&read.automaton, limits)? else { return Ok(()) };
    read.automaton = changed;
    if let Some(written) = &mut read.annotations.as_written {
        written.rules = change(&written.rules, limits)?.into_owned();
        let states: Vec<_> = written.rules.states().collect();
        for (source, target) in &mut written.epsilons {
            (*source, *target) = (states[source.index()], states[target.index()]);
        }
    }
    Ok(())
}

/// `automaton` with each symbol for which `names` gives a list replaced by those symbols, of the
/// same rank. A rule is copied for each. The states keep their names and their order.
pub fn substituted<'a>(
    automaton: &'a Automaton,
    names: impl Fn(&Symbol) -> Option<Vec<String>>,
    limits: &Limits,
) -> Result<Cow<'a, Automaton>, LimitError> {
    let alphabet = automaton.alphabet();
    let names: Vec<_> = alphabet.iter().map(|(_, symbol)| names(symbol)).collect();
    if names.iter().all(Option::is_none) {
        return Ok(Cow::Borrowed(automaton));
    }
    let names: IdVec<SymbolId, Vec<String>> = (names.into_iter().zip(alphabet.iter()))
        .map(|(names, (_, symbol))| names.unwrap_or_else(|| vec![symbol.name().to_owned()]))
        .collect();
    let rules = automaton.rules().map(|rule| names[rule.symbol].len() as u64).sum();
    limits.check_stored(Limit::Rules, rules)?;
    let mut builder = Builder::new();
    builder.name(automaton.name());
    let states: Vec<_> =
        automaton.states().map(|state| builder.state(automaton.state_name(state))).collect();
    for state in automaton.final_states() {
        builder.final_state(states[state.index()]);
    }
    for (id, symbol) in alphabet.iter() {
        for name in &names[id] {
            builder.symbol(name, symbol.rank());
        }
    }
    for rule in automaton.rules() {
        let children: Vec<_> = rule.children.iter().map(|child| states[child.index()]).collect();
        for name in &names[rule.symbol] {
            builder.rule(name, &children, states[rule.target.index()]);
        }
    }
    builder.finish(limits).map(Cow::Owned)
}

/// `tree` with each symbol for which `name` gives one renamed.
pub fn renamed<'a>(
    tree: &SharedTerm,
    mut name: impl FnMut(&Symbol) -> Option<Cow<'a, str>>,
) -> SharedTerm {
    let (mut builder, last) = (SharedTermBuilder::default(), tree.subtrees().len() - 1);
    let mut made = Vec::new();
    for (symbol, children) in tree.subtrees().rev() {
        let children: Vec<_> = children.iter().map(|&child| made[last - child as usize]).collect();
        made.push(builder.node(name(symbol).as_deref().unwrap_or(symbol.name()), &children));
    }
    builder.finish(made[last])
}

/// `term` with each symbol for which `name` gives one renamed.
pub fn renamed_term<'a>(
    term: &Term,
    mut name: impl FnMut(&Symbol) -> Option<Cow<'a, str>>,
) -> Term {
    let symbols = term.preorder().iter().map(|symbol| match name(symbol) {
        Some(name) => Symbol::new(&name, symbol.rank()),
        None => symbol.clone(),
    });
    Term::from_preorder(symbols.collect()).expect("the ranks are the same")
}

/// The member of a class that is the easiest to read. It is `None` for any other symbol.
pub fn representative(symbol: &Symbol) -> Option<Cow<'static, str>> {
    Some(class_of(symbol)?.readable_first().next()?.to_string().into())
}

/// A function that gives a member of a class, drawn uniformly, and `None` for any other symbol.
pub fn random_members(seed: u64) -> impl FnMut(&Symbol) -> Option<Cow<'static, str>> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    // Stream 0 of the same seed chooses the classes.
    random.set_stream(1);
    let mut classes = HashMap::new();
    move |symbol| {
        let class = classes.entry(symbol.clone()).or_insert_with(|| class_of(symbol)).as_ref()?;
        // A class has under 2²¹ members, so the remainder's bias is below 2⁻⁴³.
        Some(class.nth(random.next_u64() % class.len())?.to_string().into())
    }
}
