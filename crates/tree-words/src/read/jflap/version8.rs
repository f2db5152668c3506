//! JFLAP 8's `.jflap`: nested `<structure>` elements, each with a `type`.

use hashbrown::{HashMap, HashSet};
use tree_automata::ReadOptions;
use tree_automata::reading::Annotated;
use tree_core::internal::lint::unsupported;
use tree_core::internal::{Excerpt, Work};
use tree_core::{Diagnostic, LimitError, Parsed, ReadError};

use super::grammar::{Grammar, Production};
use super::{
    EPSILONS, FINALS_HELP, no_initial_state, other_type, regular_expression, required, word,
};
use crate::read::builder::NfaBuilder;
use crate::read::xml::{Document, Element};
use crate::word::single;

/// The structures that hold the layout, around the machine.
const WRAPPERS: [&str; 3] = ["editor_panel", "transition_graph", "block_tm_graph"];
/// The structures of the layout, beside it.
const LAYOUT: [&str; 4] = ["state_point_map", "control_point_map", "note_map", "state_label_map"];

fn type_of(structure: &Element) -> &str {
    structure.attribute("type").unwrap_or_default()
}

/// A machine, a grammar or an expression.
#[derive(Clone, Copy)]
struct Definition<'a> {
    document: &'a Document,
    element: &'a Element,
}

pub(super) fn read(
    text: &str,
    document: &Document,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    let mut element = document.root();
    while WRAPPERS.contains(&type_of(element)) {
        let mut inner = document.children(element, "structure");
        element = inner.find(|inner| !LAYOUT.contains(&type_of(inner))).ok_or_else(|| {
            Diagnostic::new("this `<structure>` holds no automaton").at(element.tag, "")
        })?;
    }
    let definition = Definition { document, element };
    match type_of(element) {
        "fsa" => definition.automaton(text, options),
        "grammar" => definition.grammar(text, options),
        "regex" => definition.expression(options),
        other => Err(other_type(other, element.tag).into()),
    }
}

impl<'a> Definition<'a> {
    /// The elements called `name` in the structure of type `part`.
    fn items(self, part: &'a str, name: &'a str) -> impl Iterator<Item = &'a Element> {
        let parts = self.document.children(self.element, "structure");
        parts
            .filter(move |structure| type_of(structure) == part)
            .flat_map(move |structure| self.document.children(structure, name))
    }

    fn symbols(self, part: &'a str) -> impl Iterator<Item = &'a str> {
        self.items(part, "symbol").map(|symbol| symbol.text.trim()).filter(|name| !name.is_empty())
    }

    /// The letters of an alphabet. A sign for the empty word is not read as one.
    fn letters(self, part: &'a str) -> impl Iterator<Item = &'a str> {
        self.symbols(part).filter(|name| !single(name).is_some_and(|c| EPSILONS.contains(&c)))
    }

    fn automaton(self, text: &str, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
        let (document, mut builder) = (self.document, NfaBuilder::new(options));
        self.letters("input_alph").for_each(|letter| builder.letter(letter));
        // JFLAP writes its sets in no particular order.
        let mut listed = Vec::new();
        for element in self.items("state_set", "state") {
            listed.push((required(document, element, "id")?.text.trim(), element));
        }
        listed.sort_by_key(|&(id, _)| (id.len(), id));
        let mut states = HashMap::new();
        for (id, element) in listed {
            let name = document.child(element, "name").map_or("", |name| name.text.trim());
            if states.insert(id, builder.new_state(name, element.span)?).is_some() {
                let error = Diagnostic::new(format!("two states have the id {}", Excerpt(id)));
                return Err(error.at(element.span, "").into());
            }
        }
        builder.trees.end_named_states();
        let state = |element: &'a Element| {
            let id = required(document, element, "id")?;
            states.get(id.text.trim()).copied().ok_or_else(|| {
                let message = format!("no state has the id {}", Excerpt(id.text.trim()));
                Diagnostic::new(message).at(id.span, "")
            })
        };
        let start = self.items("start_state", "state").next();
        builder.make_initial(state(start.ok_or_else(|| no_initial_state(self.element.tag))?)?);
        for element in self.items("final_states", "state") {
            builder.make_final(state(element)?);
        }
        let mut splitter = Splitter::new(self.symbols("input_alph"), options);
        for element in self.items("transition_set", "fsa_trans") {
            let from = state(required(document, element, "from")?)?;
            let to = state(required(document, element, "to")?)?;
            let input = required(document, element, "input")?;
            let letters = match input.text.trim() {
                label if options.whole_labels && !label.is_empty() => vec![label],
                label => splitter.split(label)?,
            };
            word(&letters, input, from, to, &mut builder)?;
        }
        builder.finish_file(text, self.element.tag, FINALS_HELP)
    }

    fn grammar(self, text: &str, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
        let variables: HashSet<_> = self.symbols("variable_alph").collect();
        let symbols = self.symbols("terminal_alph").chain(variables.iter().copied());
        let mut splitter = Splitter::new(symbols, options);
        let mut productions = Vec::new();
        for element in self.items("production_set", "production") {
            let side = |name| required(self.document, element, name);
            let sides = [side("lhs")?, side("rhs")?];
            let (left, right) = (splitter.split(&sides[0].text)?, splitter.split(&sides[1].text)?);
            productions.push(Production { left, right, sides });
        }
        let header = self.element.tag;
        let start = self.items("start_var", "value").next().map(|value| value.text.trim());
        let start = start
            .filter(|start| !start.is_empty())
            .ok_or_else(|| Diagnostic::new("the grammar has no start variable").at(header, ""))?;
        let mut builder = NfaBuilder::new(options);
        self.letters("terminal_alph").for_each(|letter| builder.letter(letter));
        let is_variable = &|symbol: &str| variables.contains(symbol);
        Grammar { productions, start: Some(start), is_variable, header }.automaton(text, builder)
    }

    fn expression(self, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
        let header = self.element.tag;
        if let Some(long) = self.symbols("input_alph").find(|name| single(name).is_none()) {
            let message = format!(
                "an expression of JFLAP 8 with a long symbol, such as {}, is not read",
                Excerpt(long)
            );
            let help = "convert it to a finite automaton in JFLAP";
            return Err(unsupported(message).at(header, "").with_help(help).into());
        }
        let element = self.items("exp", "exp").next();
        let element =
            element.ok_or_else(|| Diagnostic::new("there is no expression").at(header, ""))?;
        let mut options = options.clone();
        let letters = self.letters("input_alph").map(String::from);
        options.letters.get_or_insert_default().extend(letters);
        regular_expression(element, &options)
    }
}

/// JFLAP 8 writes a string of symbols with nothing between them, though a symbol may be long.
struct Splitter<'a> {
    symbols: HashSet<&'a str>,
    /// The lengths of the symbols in bytes, longest first.
    lengths: Vec<usize>,
    work: Work,
}

impl<'a> Splitter<'a> {
    fn new(symbols: impl Iterator<Item = &'a str>, options: &ReadOptions) -> Self {
        let symbols: HashSet<_> = symbols.collect();
        let mut lengths: Vec<_> = symbols.iter().map(|symbol| symbol.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Self { symbols, lengths, work: Work::new(&options.limits) }
    }

    /// Splits as JFLAP does: at blanks, then with the fewest unknown characters, and then into the
    /// fewest symbols.
    fn split<'t>(&mut self, text: &'t str) -> Result<Vec<&'t str>, LimitError> {
        let mut symbols = Vec::new();
        for piece in text.split_whitespace() {
            self.work.spend(piece.len().saturating_mul(self.lengths.iter().sum()))?;
            // For the text from each position on: the unknown characters and the symbols of its
            // best split, and the length of the first symbol.
            let mut best = vec![((0usize, 0usize), 0usize); piece.len() + 1];
            for (at, c) in piece.char_indices().rev() {
                let (unknown, count) = best[at + c.len_utf8()].0;
                best[at] = ((unknown + 1, count + 1), c.len_utf8());
                for &length in &self.lengths {
                    if piece.get(at..at + length).is_some_and(|name| self.symbols.contains(name)) {
                        let (unknown, count) = best[at + length].0;
                        if (unknown, count + 1) < best[at].0 {
                            best[at] = ((unknown, count + 1), length);
                        }
                    }
                }
            }
            let mut at = 0;
            while at < piece.len() {
                symbols.push(&piece[at..at + best[at].1]);
                at += best[at].1;
            }
        }
        Ok(symbols)
    }
}
