//! The checks on symbols. A name with no rule is a symbol, so a slip makes a new one in silence.

use std::cell::{Cell, LazyCell};

use hashbrown::{HashMap, HashSet};

use super::outline::{Outline, Vocabulary};
use super::report::few;
use super::similarity::{
    LONGEST_TYPED, hidden_bar, hidden_operand, hidden_word, is_capital, is_typo, same_but_for_case,
    stem,
};
use crate::internal::{Excerpt, Id, Lists, components};
use crate::{Diagnostic, DiagnosticKind, Setting, Span, SymbolId};

/// Every constant is compared with every name until this many pairs are done, which takes about a
/// millisecond and covers any file that is typed by hand.
const MOST_COMPARISONS: usize = 200_000;

fn is_word(name: &str) -> bool {
    !name.is_empty() && name.chars().all(char::is_alphanumeric)
}

/// What a symbol may have been meant as.
enum Doubt<'a> {
    /// This node.
    Typo(usize),
    /// One more node of the family of this one.
    Sibling(usize),
    /// Alternatives.
    Bar,
    /// A name, and the semicolon that ends its rule.
    Semicolon,
    /// An operator with this operand, among others.
    Operator(&'a str),
    /// These letters, and then this node.
    Word(&'a str, &'a str),
}

impl<'a, I: Id + 'a, R: Iterator<Item = (I, &'a [I])> + Clone> Outline<'a, I, R> {
    pub(super) fn doubtful_symbols(&self, offered: &mut Vec<usize>) -> Vec<Diagnostic> {
        let names = LazyCell::new(|| self.named().collect::<Vec<_>>());
        let alternatives = LazyCell::new(self.alternatives);
        let whole_trees =
            LazyCell::new(|| alternatives.iter().map(|&(c, _)| c).collect::<HashSet<_>>());
        let families = LazyCell::new(|| {
            let stems = names.iter().filter_map(|&(node, name)| Some((stem(name)?, node)));
            let mut stems: Vec<_> = stems.collect();
            stems.dedup_by_key(|&mut (stem, _)| stem);
            stems.into_iter().rev().collect::<HashMap<_, _>>()
        });
        let idle = LazyCell::new(|| self.idle(names.len()));
        // Where nodes are named after symbols, as `Cons2` is after `cons`, likeness is no accident.
        let operators = LazyCell::new(|| {
            let operators = self.alphabet.iter().filter(|(_, symbol)| !symbol.is_constant());
            operators.map(|(_, symbol)| symbol.name().to_lowercase()).collect::<HashSet<_>>()
        });
        let is_after_symbol =
            |name: &str| operators.contains(&stem(name).unwrap_or(name).to_lowercase());
        let convention = LazyCell::new(|| {
            self.convention(&names)
                && (self.words.doubts_capitalised
                    || !names.iter().any(|(_, name)| is_after_symbol(name)))
        });
        let compared = Cell::new(0);
        let doubt = |symbol: SymbolId| {
            let name = self.alphabet[symbol].name();
            if name.len() > LONGEST_TYPED || !self.alphabet[symbol].is_constant() {
                return hidden_bar(name).then_some(Doubt::Bar);
            }
            if let Some(operand) = hidden_operand(name, self.is_defined)
                && !is_typo(name, operand)
            {
                return Some(Doubt::Operator(operand));
            }
            if let Some((letters, node)) = hidden_word(name, self.is_defined) {
                return Some(Doubt::Word(letters, node));
            }
            // `Nil = nil` is a habit. One letter counts only if nothing else uses the node.
            let is_meant = |&&(node, other): &&(usize, &str)| match is_typo(name, other) {
                true => !alternatives.contains(&(symbol, node)) && !operators.contains(name),
                false => {
                    name.len() == other.len()
                        && same_but_for_case(name, other)
                        && idle[node]
                        && !whole_trees.contains(&symbol)
                }
            };
            let is_affordable = compared.replace(compared.get() + names.len()) < MOST_COMPARISONS;
            let slip = is_affordable.then(|| names.iter().find(is_meant)).flatten();
            let sibling = || families.get(stem(name).filter(|_| !is_after_symbol(name))?).copied();
            let follows_convention = || {
                (self.is_shaped(name) && *convention && !whole_trees.contains(&symbol))
                    .then(|| names[0].0)
            };
            match slip {
                Some(&(node, _)) => Some(Doubt::Typo(node)),
                None if hidden_bar(name) => Some(Doubt::Bar),
                None if name.strip_suffix(';').is_some_and(is_word) => Some(Doubt::Semicolon),
                None => sibling().or_else(follows_convention).map(Doubt::Sibling),
            }
        };
        let doubts = self.bare.iter().filter_map(|&(id, span)| Some((id, span, doubt(id)?)));
        few(doubts, |(symbol, span, doubt)| {
            if let Doubt::Typo(node) = doubt {
                offered.push(node);
            }
            self.describe(symbol, span, &doubt).with_kind(DiagnosticKind::Doubtful)
        })
    }

    /// The nodes that one would expect to be a child and that are not: the others beside the root,
    /// once any is, and a lone node with several alternatives, which was meant to recurse.
    fn idle(&self, named: usize) -> Vec<bool> {
        let (used, are_roots) = (self.used(), self.are_roots());
        let any_is_used = self.named().any(|(node, _)| used[node] && !are_roots[node]);
        let is_lone = named == 1 && !(self.alternatives)().is_empty() && !self.recurses();
        used.into_iter().map(|is_used| is_lone || (any_is_used && !is_used)).collect()
    }

    /// Whether some node is among its own descendants.
    fn recurses(&self) -> bool {
        let edges = self.rules.clone().flat_map(|(from, to)| to.iter().map(move |&to| (from, to)));
        let children = Lists::group(self.len, edges);
        let is_cycle = |nodes: &[I]| {
            nodes.len() > 1 || children[nodes[0]].iter().any(|&c| c.into() == nodes[0].into())
        };
        components(&children).iter().any(|(_, nodes)| is_cycle(nodes))
    }

    /// Whether `name` is spelt as people spell a nonterminal.
    fn is_shaped(&self, name: &str) -> bool {
        let is_bracketed = name.len() > 2 && name.starts_with('<') && name.ends_with('>');
        is_capital(name)
            || (self.words.doubts_capitalised
                && (is_bracketed || name.starts_with(char::is_uppercase)))
    }

    /// Whether the text spells all its nodes in that way, and none of its symbols with children.
    fn convention(&self, names: &[(usize, &str)]) -> bool {
        let mut operators = self.alphabet.iter().filter(|(_, symbol)| !symbol.is_constant());
        let (used, are_roots) = (self.used(), self.are_roots());
        names.iter().all(|(_, name)| self.is_shaped(name))
            && operators.all(|(_, symbol)| !symbol.name().starts_with(char::is_uppercase))
            && (self.words.doubts_capitalised
                || names.iter().any(|&(node, _)| used[node] && !are_roots[node]))
            && !names.is_empty()
    }

    fn describe(&self, symbol: SymbolId, span: Span, doubt: &Doubt<'_>) -> Diagnostic {
        let Vocabulary { node: noun, rule, as_symbol, .. } = self.words;
        let name = Excerpt(self.alphabet[symbol].name());
        let spelt = |node| Excerpt(self.name_of(node).unwrap_or_default());
        let undefined = format!("{name} has no {rule}, so it is read as a constant");
        let one_name = format!("{name} is read as one name");
        let (message, label, mend) = match *doubt {
            Doubt::Typo(node) => (
                undefined,
                format!("it looks like the {noun} {}", spelt(node)),
                format!("did you mean {}?", spelt(node)),
            ),
            Doubt::Sibling(node) => (
                undefined,
                format!("it looks like the {noun} {}", spelt(node)),
                format!("is its {rule} missing?"),
            ),
            Doubt::Bar => (
                one_name,
                "this bar is part of the name".to_owned(),
                format!("write each alternative as a {rule} of its own, or put blanks around `|`"),
            ),
            Doubt::Semicolon => {
                (one_name, "the semicolon is part of it".to_owned(), "leave that out".to_owned())
            }
            Doubt::Operator(operand) => (
                one_name,
                format!("it hides the {noun} {}", Excerpt(operand)),
                format!("an operator comes before its children, as in `f({operand}, …)`"),
            ),
            Doubt::Word(letters, node) => (
                one_name,
                format!("it hides the {noun} {}", Excerpt(node)),
                format!("write `{letters}({node})`"),
            ),
        };
        let mut warning = Diagnostic::new(message)
            .at(span, label)
            .with_help(format!("{mend}\nif it is meant as a symbol, {as_symbol}"));
        if matches!(doubt, Doubt::Word(..)) {
            warning = warning
                .with_hint("equations for words are read with {}", [Setting::Format("textbook")]);
        }
        warning
    }
}
