//! Equations as a grammar of S-expressions: `Start ::= x | 0 | (+ Start Start)`.
//!
//! A name is a nonterminal exactly when it has a rule, and the first is the start symbol. A choice
//! inside a term is in brackets, as in `(f (a | b) c)`, and `∅` is the empty language.

use std::fmt;

use tree_automata::reading::{CheckedBuilder, NONTERMINALS, Places, Role};
use tree_automata::{ReadOptions, StateId};
use tree_core::internal::lint::Vocabulary;
use tree_core::internal::{Name, is_blank};
use tree_core::{Alphabet, Diagnostic, Limit, ReadError, Span, Symbol};

use super::reader::{NAME_HEADS, Reader};
use super::{Lists, between_bars, spell};

const DEFINES: &str = "::=";
const EMPTY: &str = "∅";
/// How the other formats start a comment. No grammar starts so, since it would be taken for one.
const COMMENT_SIGNS: [char; 3] = ['#', '%', '/'];

const VOCABULARY: Vocabulary =
    Vocabulary { as_symbol: "put it between bars", capitals_mark_nodes: false, ..NONTERMINALS };

/// A symbol or a nonterminal as it is written in a grammar.
pub(crate) fn name(symbol: &Symbol, is_variable: bool) -> String {
    let name = symbol.name();
    let needs_bars = [DEFINES, EMPTY].contains(&name)
        || NAME_HEADS.contains(&name)
        || name.is_empty()
        || name.starts_with(is_blank)
        || (is_variable && name.starts_with(COMMENT_SIGNS));
    let write = |f: &mut fmt::Formatter<'_>| {
        if needs_bars { between_bars(f, name, true) } else { spell(f, symbol, Lists::Name) }
    };
    fmt::from_fn(write).to_string()
}

/// Whether `text` starts with a name and `::=`.
pub(crate) fn is_grammar(text: &str) -> bool {
    if !text.contains(DEFINES) {
        return false;
    }
    let alphabet = Alphabet::new();
    let mut reader = Reader::new(text, &alphabet);
    !reader.word().starts_with(COMMENT_SIGNS)
        && matches!(reader.name(), Ok(Some(_)))
        && reader.word() == DEFINES
}

/// Whether `text` is a grammar that cannot be one in the format RTG, which also has `::=`: it starts
/// with a comment after `;`, or has an alternative in brackets.
pub(crate) fn is_detected(text: &str) -> bool {
    let has_list = || Parser(Reader::new(text, &Alphabet::new())).has_list();
    is_grammar(text) && (text.trim_start_matches(is_blank).starts_with(';') || has_list())
}

/// A node of an alternative. The nodes are listed children first.
enum Node<'a> {
    Empty,
    Leaf(Name<'a>),
    /// A symbol, and the number of its children.
    Apply(Name<'a>, usize),
    /// A choice among this many.
    Choice(usize),
}

/// A nonterminal and one of its alternatives.
type Production<'a> = (Name<'a>, Vec<Node<'a>>);

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<CheckedBuilder, ReadError> {
    let alphabet = Alphabet::new();
    let productions = Parser(Reader::new(text, &alphabet)).productions()?;
    let mut builder = CheckedBuilder::new(VOCABULARY, Places::Kept);
    let start = builder.state(&productions[0].0, Role::Final);
    let lefts: Vec<_> =
        productions.iter().map(|(left, _)| builder.state(left, Role::Target)).collect();
    let named = builder.automaton().states().len();
    builder.end_named_states();
    for ((_, nodes), left) in productions.iter().zip(lefts) {
        let mut states: Vec<StateId> = Vec::new();
        for (position, node) in nodes.iter().enumerate() {
            let target = (position + 1 == nodes.len()).then_some(left);
            let nonterminal = |name: &Name<'_>| {
                builder.automaton().state(&name.text).filter(|state| state.index() < named)
            };
            let state = match node {
                Node::Leaf(name) if let Some(state) = nonterminal(name) => {
                    builder.mention(state, Role::Child, name.span);
                    builder.epsilons.extend(target.map(|target| (state, target)));
                    state
                }
                Node::Leaf(name) => {
                    let symbol = builder.symbol(name, 0, !name.is_quoted);
                    builder.node(symbol, &[], target)
                }
                Node::Apply(name, _) if nonterminal(name).is_some() => {
                    let error =
                        Diagnostic::new("a nonterminal takes no arguments").at(name.span, "");
                    return Err(error.with_help("a choice is written `(A | B)`").into());
                }
                Node::Apply(name, rank) => {
                    options.limits.check(Limit::Rank, *rank)?;
                    let (symbol, children) =
                        (builder.symbol(name, *rank, false), states.split_off(states.len() - rank));
                    builder.node(symbol, &children, target)
                }
                Node::Choice(count) => {
                    let choice = target.unwrap_or_else(|| builder.unnamed_state());
                    let parts = states.drain(states.len() - count..);
                    builder.epsilons.extend(parts.map(|part| (part, choice)));
                    choice
                }
                Node::Empty => {
                    let empty = target.unwrap_or_else(|| builder.unnamed_state());
                    builder.exempt(empty);
                    // A lone `q -> q` says that the language is meant to be empty.
                    if empty == start {
                        builder.epsilons.push((start, start));
                    }
                    empty
                }
            };
            states.push(state);
            builder.check(&options.limits)?;
        }
    }
    Ok(builder)
}

struct Parser<'a>(Reader<'a>);

impl<'a> Parser<'a> {
    /// All productions, of which there is at least one.
    fn productions(&mut self) -> Result<Vec<Production<'a>>, Diagnostic> {
        let mut productions = Vec::new();
        while productions.is_empty() || self.0.peek().is_some() {
            let start = self.0.scanner;
            let left = match self.name()? {
                Some(left) if self.0.word() == DEFINES => left,
                _ => {
                    let help = "a term is written `(+ a b)`, and `|` separates the alternatives";
                    return Err(start.unexpected("`|` or the next rule").with_help(help));
                }
            };
            self.0.eat(DEFINES);
            productions.push((left.clone(), self.alternative()?));
            while self.eat_bar() {
                productions.push((left.clone(), self.alternative()?));
            }
        }
        Ok(productions)
    }

    /// Whether there is an alternative in brackets after nothing but names, `::=` and `|`.
    fn has_list(&mut self) -> bool {
        // Two names in a row are the end of one rule and the start of the next.
        let mut must_be_left = true;
        while matches!(self.name(), Ok(Some(_))) {
            let has_sign = self.0.eat(DEFINES) || (!must_be_left && self.eat_bar());
            if has_sign && self.0.peek() == Some(b'(') {
                return true;
            }
            if must_be_left && !has_sign {
                break;
            }
            must_be_left = !has_sign;
        }
        false
    }

    fn alternative(&mut self) -> Result<Vec<Node<'a>>, Diagnostic> {
        // The lists that are open: each with its bracket, its symbol unless it is a choice, and the
        // number of its parts so far.
        let (mut nodes, mut open) = (Vec::new(), Vec::<(Span, Option<Name<'a>>, usize)>::new());
        loop {
            self.0.peek();
            let bracket = self.0.scanner.span(1);
            if self.0.word() == EMPTY {
                self.0.eat(EMPTY);
                nodes.push(Node::Empty);
            } else if let Some(name) = self.name()? {
                if self.0.scanner.rest().starts_with('(') && !name.is_quoted {
                    let error = self.0.scanner.unexpected("a blank");
                    return Err(error.with_help("`f(a, b)` is written `(f a b)` here"));
                }
                nodes.push(Node::Leaf(name));
            } else if self.0.eat("(") {
                open.push((bracket, self.operator()?, 0));
                continue;
            } else {
                return Err(self.0.scanner.unexpected("a term"));
            }
            while let Some((bracket, symbol, mut parts)) = open.pop() {
                parts += 1;
                let goes_on = match symbol {
                    Some(_) => !matches!(self.0.peek(), None | Some(b')')) && !self.is_at_bar(),
                    None => self.eat_bar(),
                };
                if goes_on {
                    open.push((bracket, symbol, parts));
                    break;
                }
                let help = "a choice inside a term needs its own brackets: `(f (a | b) c)`";
                let is_at_bar = self.is_at_bar();
                self.0
                    .expect_close(bracket)
                    .map_err(|e| if is_at_bar { e.with_help(help) } else { e })?;
                nodes.push(symbol.map_or(Node::Choice(parts), |name| Node::Apply(name, parts)));
            }
            if open.is_empty() {
                return Ok(nodes);
            }
        }
    }

    /// Reads the symbol after an opening bracket, unless the list is a choice.
    fn operator(&mut self) -> Result<Option<Name<'a>>, Diagnostic> {
        let (word, start) = (self.0.word(), self.0.scanner);
        let is_bars = !word.is_empty() && word.bytes().all(|byte| byte == b'|');
        if is_bars && start.rest()[word.len()..].starts_with(is_blank) {
            return Ok(self.0.scanner.take(word.len()));
        }
        let name = self.name()?.filter(|_| !self.is_at_bar() && self.0.peek() != Some(b')'));
        if name.is_none() {
            self.0.scanner = start;
        }
        Ok(name)
    }

    /// Reads a name, if one is next.
    fn name(&mut self) -> Result<Option<Name<'a>>, Diagnostic> {
        if self.is_at_bar() || self.0.word() == DEFINES {
            return Ok(None);
        }
        let start = self.0.scanner;
        let Some(text) = self.0.name()? else { return Ok(None) };
        let span = Span::new(start.at, self.0.scanner.at);
        let is_quoted = start.rest().starts_with(['|', '"', '(']);
        if !is_quoted && text.contains('|') {
            let error =
                Diagnostic::new("this may be one name or several alternatives").at(span, "");
            return Err(error.with_help("put blanks around `|`; one name is written `|a\\|b|`"));
        }
        Ok(Some(Name { text, span, is_quoted }))
    }

    /// Whether the `|` between two alternatives is next. One that starts a name has no blank after it.
    fn is_at_bar(&mut self) -> bool {
        self.0.peek() == Some(b'|')
            && self.0.scanner.rest()[1..].chars().next().is_none_or(is_blank)
    }

    fn eat_bar(&mut self) -> bool {
        self.is_at_bar() && self.0.eat("|")
    }
}
