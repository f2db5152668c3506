//! Names for the variables of the equations form.

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;
use tree_core::internal::{IdVec, Lists, components};
use tree_core::{Alphabet, SymbolId};

use crate::solve::compact::Reserved;
use crate::solve::grammar::{Alternative, Grammar, Nonterminal};

/// Whether a name is meaningful, as `Forest`, `list2` and a grammar's `S` are. Names such as `q`,
/// `q17`, `3`, `state_4` and `[q1|p2]` only number the states.
pub fn says_something(name: &str) -> bool {
    const GENERIC_WORDS: [&str; 7] = ["state", "st", "class", "eclass", "var", "nt", "id"];
    let is_word = |word: &str| {
        word.chars().nth(1).is_some()
            && !GENERIC_WORDS.iter().any(|empty| word.eq_ignore_ascii_case(empty))
    };
    let mut letters = name.trim_end_matches('\'').chars();
    let is_initial = letters.next().is_some_and(|c| c.is_alphabetic() && !c.is_lowercase());
    (is_initial && letters.next().is_none())
        || name.split(|c: char| !c.is_alphabetic()).any(is_word)
}

/// The first few symbols at the roots of a nonterminal's trees: one list for symbols with
/// arguments, and one for constants. A name uses at most two, so three are enough to know that
/// there are more.
pub(super) type RootSymbols = [SmallVec<[SymbolId; 3]>; 2];

pub(super) fn root_symbols(grammar: &Grammar) -> IdVec<Nonterminal, RootSymbols> {
    let units = |n| grammar.alternatives(n).filter_map(Alternative::unit);
    let units: Lists<Nonterminal, Nonterminal> = grammar.nonterminals().map(units).collect();
    let mut all = IdVec::<Nonterminal, RootSymbols>::from(vec![Default::default(); grammar.len()]);
    // A tidied grammar has no cycle of unit rules.
    for &nonterminal in components(&units).items() {
        let own = grammar
            .alternatives(nonterminal)
            .filter_map(|a| Some((a.arguments.is_empty(), a.symbol?)));
        let below = units[nonterminal].iter().flat_map(|&unit| {
            let [inner, leaves] = &all[unit];
            inner.iter().map(|&f| (false, f)).chain(leaves.iter().map(|&c| (true, c)))
        });
        let mut found = RootSymbols::default();
        for (is_leaf, symbol) in own.chain(below) {
            let found = &mut found[usize::from(is_leaf)];
            if found.len() < found.inline_size() && !found.contains(&symbol) {
                found.push(symbol);
            }
        }
        for symbols in &mut found {
            symbols.sort_unstable();
        }
        all[nonterminal] = found;
    }
    all
}

/// Hands out names that differ from each other and from every symbol's.
pub(super) struct Namer<'a> {
    alphabet: &'a Alphabet,
    symbols: HashSet<&'a str>,
    claimed: HashSet<String>,
    /// The last number that each stem was given.
    numbers: HashMap<String, usize>,
    /// The names of the input. Reusing one for a different language would mislead.
    reserved: Reserved<'a>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(alphabet: &'a Alphabet, reserved: Reserved<'a>) -> Self {
        let symbols = alphabet.iter().map(|(_, symbol)| symbol.name()).collect();
        Self { alphabet, symbols, claimed: HashSet::new(), numbers: HashMap::new(), reserved }
    }

    /// Takes `name`, unless it is taken.
    pub(super) fn claim(&mut self, name: &str) -> bool {
        !self.symbols.contains(name) && self.claimed.insert(name.to_owned())
    }

    /// A new name made from root symbols: `Cons`, `Black_or_red`, `Plus_etc`, `Cons2`. A constant
    /// such as the `nil` of a list is included only if that distinguishes two variables.
    pub(super) fn name_after(&mut self, [inner, leaves]: &RootSymbols) -> String {
        let stem = self.stem(if inner.is_empty() { leaves } else { inner });
        if let (&[symbol], &[leaf]) = (&inner[..], &leaves[..])
            && self.numbers.contains_key(&stem)
        {
            let name = self.stem(&[symbol, leaf]);
            if !(self.reserved)(&name) && self.claim(&name) {
                return name;
            }
        }
        let gap = if stem.ends_with(|c: char| c.is_numeric()) { "_" } else { "" };
        loop {
            let number = self.numbers.entry(stem.clone()).or_default();
            *number += 1;
            let name = if *number == 1 { stem.clone() } else { format!("{stem}{gap}{number}") };
            if !(self.reserved)(&name) && self.claim(&name) {
                return name;
            }
        }
    }

    fn stem(&self, root_symbols: &[SymbolId]) -> String {
        /// Two symbols are both named only if they have at most this many letters together.
        const LONGEST_JOINED: usize = 14;
        let mut words: Vec<_> =
            root_symbols.iter().map(|&f| word(self.alphabet[f].name())).collect();
        words.dedup();
        match &words[..] {
            [] => "Empty".to_owned(),
            [only] => only.clone(),
            [one, other] if one.len() + other.len() <= LONGEST_JOINED => {
                format!("{one}_or_{}", other.to_lowercase())
            }
            [first, ..] => format!("{first}_etc"),
        }
    }
}

/// A symbol as a capitalised word that needs no quotes.
fn word(symbol: &str) -> String {
    /// The characters that are kept of a long name.
    const LONGEST: usize = 16;
    const SIGNS: [(&str, &str); 14] = [
        ("+", "Plus"),
        ("-", "Minus"),
        ("*", "Times"),
        ("/", "Over"),
        ("%", "Mod"),
        ("^", "Power"),
        ("=", "Equal"),
        ("==", "Equal"),
        ("<", "Less"),
        ("<=", "AtMost"),
        (">", "Greater"),
        (">=", "AtLeast"),
        ("=>", "Implies"),
        (".", "Dot"),
    ];
    if let Some((_, word)) = SIGNS.iter().find(|(sign, _)| *sign == symbol) {
        return (*word).to_owned();
    }
    let parts = symbol.split(|c: char| !c.is_alphanumeric());
    let capitalised = parts.flat_map(|part| {
        let mut letters = part.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    let word: String = capitalised.filter(|c| c.is_alphanumeric()).take(LONGEST).collect();
    if word.starts_with(char::is_alphabetic) { word } else { format!("X{word}") }
}
