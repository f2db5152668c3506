//! The checks on symbols. A name that has no rule is read as a symbol, so a mistyped nonterminal
//! silently becomes a new symbol.

use std::cell::{Cell, LazyCell};

use hashbrown::{HashMap, HashSet};

use super::outline::{Outline, Vocabulary};
use super::report::few;
use super::similarity::{
    LONGEST_TYPED, equal_ignoring_case, hidden_bar, hidden_operand, hidden_word, is_capital,
    is_typo, stem,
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
enum Suspicion<'a> {
    /// A typo of this node.
    Typo(usize),
    /// A node that is named in the same pattern as this one, and whose rule is missing.
    Sibling(usize),
    /// Two alternatives with a bar between them.
    Bar,
    /// A name, and the semicolon that ends its rule.
    Semicolon,
    /// An operator with this operand, among others.
    Operator(&'a str),
    /// These letters, and then this node.
    Word(&'a str, &'a str),
}

impl<'a, I: Id + 'a, R: Iterator<Item = (I, &'a [I])> + Clone> Outline<'a, I, R> {
    pub(super) fn doubtful_symbols(&self, suggested: &mut Vec<usize>) -> Vec<Diagnostic> {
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
        let unused_nodes = LazyCell::new(|| self.unused_nodes(names.len()));
        // If nodes are named after symbols, as `Cons2` is after `cons`, similar names are
        // deliberate.
        let operators = LazyCell::new(|| {
            let operators = self.alphabet.iter().filter(|(_, symbol)| !symbol.is_constant());
            operators.map(|(_, symbol)| symbol.name().to_lowercase()).collect::<HashSet<_>>()
        });
        let is_named_after_symbol =
            |name: &str| operators.contains(&stem(name).unwrap_or(name).to_lowercase());
        let convention = LazyCell::new(|| {
            self.has_naming_convention(&names)
                && (self.vocabulary.capitals_mark_nodes
                    || !names.iter().any(|(_, name)| is_named_after_symbol(name)))
        });
        let compared = Cell::new(0);
        let suspicion = |symbol: SymbolId| {
            let name = self.alphabet[symbol].name();
            if name.len() > LONGEST_TYPED || !self.alphabet[symbol].is_constant() {
                return hidden_bar(name).then_some(Suspicion::Bar);
            }
            if let Some(operand) = hidden_operand(name, self.is_defined)
                && !is_typo(name, operand)
            {
                return Some(Suspicion::Operator(operand));
            }
            if let Some((letters, node)) = hidden_word(name, self.is_defined) {
                return Some(Suspicion::Word(letters, node));
            }
            // `Nil = nil` is common and deliberate. A one-letter name that differs only in case is
            // suspect only if nothing else uses the node.
            let is_meant = |&&(node, other): &&(usize, &str)| match is_typo(name, other) {
                true => !alternatives.contains(&(symbol, node)) && !operators.contains(name),
                false => {
                    name.len() == other.len()
                        && equal_ignoring_case(name, other)
                        && unused_nodes[node]
                        && !whole_trees.contains(&symbol)
                }
            };
            let is_affordable = compared.replace(compared.get() + names.len()) < MOST_COMPARISONS;
            let typo = is_affordable.then(|| names.iter().find(is_meant)).flatten();
            let sibling =
                || families.get(stem(name).filter(|_| !is_named_after_symbol(name))?).copied();
            let follows_convention = || {
                (self.looks_like_node(name) && *convention && !whole_trees.contains(&symbol))
                    .then(|| names[0].0)
            };
            match typo {
                Some(&(node, _)) => Some(Suspicion::Typo(node)),
                None if hidden_bar(name) => Some(Suspicion::Bar),
                None if name.strip_suffix(';').is_some_and(is_word) => Some(Suspicion::Semicolon),
                None => sibling().or_else(follows_convention).map(Suspicion::Sibling),
            }
        };
        let suspicions =
            self.bare.iter().filter_map(|&(id, span)| Some((id, span, suspicion(id)?)));
        few(suspicions, |(symbol, span, suspicion)| {
            if let Suspicion::Typo(node) = suspicion {
                suggested.push(node);
            }
            self.describe(symbol, span, &suspicion).with_kind(DiagnosticKind::Doubtful)
        })
    }

    /// Which nodes are suspiciously unused. If some node other than a root is used, these are the
    /// nodes that are not. So is the only node of a text that has no recursion.
    fn unused_nodes(&self, named: usize) -> Vec<bool> {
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

    /// Whether `name` is spelled as people spell a nonterminal.
    fn looks_like_node(&self, name: &str) -> bool {
        let is_bracketed = name.len() > 2 && name.starts_with('<') && name.ends_with('>');
        is_capital(name)
            || (self.vocabulary.capitals_mark_nodes
                && (is_bracketed || name.starts_with(char::is_uppercase)))
    }

    /// Whether every node looks like a nonterminal and no symbol with children does, so that a
    /// constant that looks like one is suspect.
    fn has_naming_convention(&self, names: &[(usize, &str)]) -> bool {
        let mut operators = self.alphabet.iter().filter(|(_, symbol)| !symbol.is_constant());
        let (used, are_roots) = (self.used(), self.are_roots());
        names.iter().all(|(_, name)| self.looks_like_node(name))
            && operators.all(|(_, symbol)| !symbol.name().starts_with(char::is_uppercase))
            && (self.vocabulary.capitals_mark_nodes
                || names.iter().any(|&(node, _)| used[node] && !are_roots[node]))
            && !names.is_empty()
    }

    fn describe(&self, symbol: SymbolId, span: Span, suspicion: &Suspicion<'_>) -> Diagnostic {
        let Vocabulary { node: noun, rule, as_symbol, .. } = self.vocabulary;
        let name = Excerpt(self.alphabet[symbol].name());
        let spelled = |node| Excerpt(self.name_of(node).unwrap_or_default());
        let undefined = format!("{name} has no {rule}, so it is read as a constant");
        let one_name = format!("{name} is read as one name");
        let (message, label, fix) = match *suspicion {
            Suspicion::Typo(node) => (
                undefined,
                format!("it looks like the {noun} {}", spelled(node)),
                format!("did you mean {}?", spelled(node)),
            ),
            Suspicion::Sibling(node) => (
                undefined,
                format!("it looks like the {noun} {}", spelled(node)),
                format!("is its {rule} missing?"),
            ),
            Suspicion::Bar => (
                one_name,
                "this bar is part of the name".to_owned(),
                format!("write each alternative as a {rule} of its own, or put blanks around `|`"),
            ),
            Suspicion::Semicolon => (
                one_name,
                "the semicolon is part of it".to_owned(),
                "leave out the semicolon".to_owned(),
            ),
            Suspicion::Operator(operand) => (
                one_name,
                format!("it contains the {noun} {}", Excerpt(operand)),
                format!("an operator comes before its children, as in `f({operand}, …)`"),
            ),
            Suspicion::Word(letters, node) => (
                one_name,
                format!("it contains the {noun} {}", Excerpt(node)),
                format!("write `{letters}({node})`"),
            ),
        };
        let mut warning = Diagnostic::new(message)
            .at(span, label)
            .with_help(format!("{fix}\nif it is meant as a symbol, {as_symbol}"));
        if matches!(suspicion, Suspicion::Word(..)) {
            warning = warning
                .with_hint("equations for words are read with {}", [Setting::Format("textbook")]);
        }
        warning
    }
}
