//! JFLAP's grammars. A right-linear one is an automaton whose states are its variables.

use tree_automata::ReadOptions;
use tree_automata::reading::Annotated;
use tree_core::internal::Excerpt;
use tree_core::internal::lint::{note, unsupported};
use tree_core::{Diagnostic, Limit, Parsed, ReadError, Span};

use super::{characters, is_empty_word, required, word};
use crate::read::builder::NfaBuilder;
use crate::read::xml::{Document, Element};

/// A production, with both sides split into symbols.
pub(super) struct Production<'a> {
    pub(super) left: Vec<&'a str>,
    pub(super) right: Vec<&'a str>,
    /// The elements of the two sides.
    pub(super) sides: [&'a Element; 2],
}

pub(super) struct Grammar<'a> {
    pub(super) productions: Vec<Production<'a>>,
    /// The start variable. The default is the left side of the first production.
    pub(super) start: Option<&'a str>,
    pub(super) is_variable: &'a dyn Fn(&str) -> bool,
    pub(super) header: Span,
}

/// Reads a grammar of JFLAP 4 to 7, in which each capital is a variable.
pub(super) fn read(
    text: &str,
    document: &Document,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    let mut productions = Vec::new();
    for element in document.children(document.root(), "production") {
        let sides = [required(document, element, "left")?, required(document, element, "right")?];
        options.limits.check_total(Limit::States, sides[1].text.chars().count() as u64)?;
        let (left, right) = (characters(sides[0].text.trim()), characters(sides[1].label()));
        // JFLAP's table ends in an empty row.
        if !left.is_empty() || !right.is_empty() {
            productions.push(Production { left, right, sides });
        }
    }
    let is_variable = &|symbol: &str| symbol.starts_with(char::is_uppercase);
    let grammar = Grammar { productions, start: None, is_variable, header: document.root().tag };
    grammar.automaton(text, NfaBuilder::new(options))
}

impl Grammar<'_> {
    /// Fails unless each left side is a variable, and each right side has one at most, at its end.
    fn check_right_linear(&self) -> Result<(), Diagnostic> {
        let is_variable = |symbol: &&str| (self.is_variable)(symbol);
        let refuse = |kind: &str, side: &Element, evidence: &str| {
            Err(unsupported(format!("this is {kind}, and only right-linear grammars are read"))
                .at(side.span, evidence)
                .with_help("a right-linear production is like `A → abB`, `A → ab` or `A → λ`"))
        };
        let has_one_variable = |p: &&Production<'_>| matches!(&p.left[..], [x] if is_variable(x));
        if let Some(production) = self.productions.iter().find(|p| !has_one_variable(p)) {
            return refuse("an unrestricted grammar", production.sides[0], "not one variable");
        }
        let Some(production) =
            self.productions.iter().find(|p| p.right.iter().rev().skip(1).any(is_variable))
        else {
            return Ok(());
        };
        let is_left_linear =
            self.productions.iter().all(|p| !p.right.iter().skip(1).any(is_variable));
        let kind = if is_left_linear { "a left-linear grammar" } else { "a context-free grammar" };
        let evidence = if production.right.contains(&"|") {
            "`|` is a letter in JFLAP, so a variable stands before the end"
        } else {
            "a variable stands before the end"
        };
        refuse(kind, production.sides[1], evidence)
    }

    /// The automaton of the grammar, which was read from `text`.
    pub(super) fn automaton(
        &self,
        text: &str,
        mut builder: NfaBuilder<'_>,
    ) -> Result<Parsed<Annotated>, ReadError> {
        self.check_right_linear()?;
        let Some(first) = self.productions.first() else {
            return Err(Diagnostic::new("the grammar has no productions")
                .at(self.header, "")
                .into());
        };
        let start = self.start.unwrap_or(first.left[0]);
        let initial = builder.state(start, first.sides[0].span)?;
        builder.make_initial(initial);
        if self.start.is_none() && start != "S" && self.productions.iter().any(|p| p.left == ["S"])
        {
            builder.warn("start", || {
                let start = Excerpt(start);
                note(format!("the start variable is {start}, which has the first production"))
                    .at(first.sides[0].span, "")
                    .with_hint("{} chooses another, such as `S`", [tree_core::Setting::State])
            });
        }
        let mut paths = Vec::new();
        for Production { left, right, sides } in &self.productions {
            let from = builder.state(left[0], sides[0].span)?;
            let (letters, to) = match right.split_last() {
                Some((last, before)) if (self.is_variable)(last) => {
                    (before, Some(builder.state(last, sides[1].span)?))
                }
                _ => (&right[..], None),
            };
            paths.push((from, letters, to, sides[1]));
        }
        builder.trees.end_named_states();
        let mut end = None;
        for (from, letters, to, side) in paths {
            let to = match to.or(end) {
                _ if to.is_none() && is_empty_word(letters, side, &mut builder) => {
                    builder.make_final(from);
                    continue;
                }
                Some(state) => state,
                None => {
                    let state = *end.insert(builder.new_state("end", Span::default())?);
                    builder.make_final(state);
                    state
                }
            };
            word(letters, side, from, to, &mut builder)?;
        }
        builder.finish_file(text, self.header, "a word ends with a production that has no variable")
    }
}
