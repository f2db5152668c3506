//! The lists of symbols and states that Timbuk and VTF have before their rules.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use tree_core::internal::lint::{doubtful, few, is_near, is_typo};
use tree_core::internal::{Excerpt, Name};
use tree_core::{Alphabet, Diagnostic, Rank, Span, SymbolId};

use super::builder::CheckedBuilder;

/// The symbols that a file declares, and the rules that use one of their names at another rank.
#[derive(Default)]
pub(in crate::format) struct Declarations<'a> {
    pub(in crate::format) alphabet: Alphabet,
    places: HashMap<Cow<'a, str>, (Rank, Span)>,
}

impl<'a> Declarations<'a> {
    pub(in crate::format) fn declare(
        &mut self,
        name: Name<'a>,
        digits: Name<'_>,
    ) -> Result<Rank, Diagnostic> {
        let invalid = |_| {
            Diagnostic::new(format!("{} is not a rank", Excerpt(&digits.text))).at(digits.span, "")
        };
        let rank = Rank(digits.text.parse::<u32>().map_err(invalid)? as usize);
        self.alphabet.insert(&name.text, rank);
        self.places
            .entry(name.text)
            .or_insert((rank, Span::new(name.span.start(), digits.span.end())));
        Ok(rank)
    }

    /// Whether this name is declared, at any rank.
    pub(in crate::format) fn has(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    /// A warning for each symbol, given with its first use, that is not declared and is spelled nearly
    /// like a declared one.
    pub(in crate::format) fn typos(
        &self,
        builder: &CheckedBuilder,
        uses: &[(SymbolId, Span)],
    ) -> Vec<Diagnostic> {
        /// Bounds the comparisons. A file with more undeclared symbols was not typed by hand.
        const MOST_COMPARED: usize = 100;
        let automaton = builder.automaton();
        let undeclared = uses.iter().filter(|(id, _)| !self.has(automaton.alphabet[*id].name()));
        if self.places.is_empty() || undeclared.clone().next().is_none() {
            return Vec::new();
        }
        let used: HashSet<_> = automaton.rules().map(|rule| rule.symbol).collect();
        let typos = undeclared.take(MOST_COMPARED).filter_map(|&(id, span)| {
            let symbol = &automaton.alphabet[id];
            automaton.alphabet.iter().find_map(|(other_id, other)| {
                // A declared symbol that no rule uses is more likely to have been meant.
                let is_alike = if used.contains(&other_id) { is_typo } else { is_near };
                let &(_, declared) = self.places.get(other.name())?;
                (other.rank() == symbol.rank() && is_alike(symbol.name(), other.name()))
                    .then_some((symbol.name(), span, other.name(), declared))
            })
        });
        few(typos, |(name, span, meant, declared)| {
            doubtful(format!("{} is not declared, and is read as a new symbol", Excerpt(name)))
                .at(span, "")
                .at(declared, "this is declared")
                .with_help(format!("did you mean {}?", Excerpt(meant)))
        })
    }

    /// One warning for all the symbols, given with their first use, whose names are declared at
    /// other ranks only.
    pub(in crate::format) fn clashes(
        &self,
        alphabet: &Alphabet,
        uses: &[(SymbolId, Span)],
    ) -> Option<Diagnostic> {
        let mut clashes = uses.iter().filter_map(|&(id, used)| {
            let symbol = &alphabet[id];
            let declared = self.places.get(symbol.name())?;
            self.alphabet
                .find(symbol.name(), symbol.rank())
                .is_none()
                .then_some((symbol, used, declared))
        });
        let (symbol, used, &(rank, declared)) = clashes.next()?;
        let others = match clashes.count() {
            0 => String::new(),
            count => format!(" (and {count} more of this kind)"),
        };
        let (name, actual) = (Excerpt(symbol.name()), symbol.rank());
        let message = format!(
            "{name} is declared with rank {rank} and used with rank {actual}; it is read as used{others}"
        );
        Some(doubtful(message).at(used, "used here").at(declared, "declared here"))
    }
}

/// `name` without a suffix such as `:0`, if it has one.
pub(in crate::format) fn without_suffix(name: &str) -> Option<&str> {
    let digits = name.bytes().rev().take_while(u8::is_ascii_digit).count();
    name[..name.len() - digits].strip_suffix(':').filter(|_| digits > 0)
}

/// Runs a reader whose lists of states may be decorated. There `q:0` and `{q}` mean `q`, unless a
/// rule has a state with exactly that name. `read` is given those exact names, so in the rare case
/// that there are any it runs twice.
pub(in crate::format) fn read_with_exact_names<E>(
    read: impl Fn(&HashSet<String>) -> Result<CheckedBuilder, E>,
) -> Result<CheckedBuilder, E> {
    let builder = read(&HashSet::new())?;
    let names = builder.automaton().states().map(|state| builder.automaton().state_name(state));
    let is_marked = |name: &&str| {
        without_suffix(name).is_some() || name.starts_with(['{', '=']) || name.ends_with('}')
    };
    let whole: HashSet<String> = names.filter(is_marked).map(Into::into).collect();
    if whole.is_empty() { Ok(builder) } else { read(&whole) }
}
