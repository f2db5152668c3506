//! Reads a grammar, in Tiburon's form or with `|`, commas and `::=`.

use hashbrown::{HashMap, HashSet};
use tree_core::internal::lint::{doubtful, few, note};
use tree_core::internal::{Excerpt, IdVec, Name, Scanner};
use tree_core::{Diagnostic, Limit, Limits, ReadError, Setting, Span, SymbolId};

use super::lexer::{Arrow, HEADER, Lexer, TOOL};
use crate::format::reading::escapes::Escapes;
use crate::format::reading::{CheckedBuilder, NONTERMINALS, Places, Role, unused_weights};
use crate::format::spelling::exempt_unused;
use crate::{ReadOptions, StateId, Weighting};

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    places: Places,
) -> Result<CheckedBuilder, ReadError> {
    let is_tiburon = text.lines().next() == Some(HEADER);
    let lexer = Lexer { scanner: Scanner::new(text), escapes: Escapes::default(), is_tiburon };
    let weighting = options.weighting.unwrap_or(Weighting::Probability);
    let mut reader = Reader {
        lexer,
        weighting,
        limits: &options.limits,
        builder: CheckedBuilder::new(NONTERMINALS, places),
        nonterminals: Nonterminals::default(),
        nodes: Vec::new(),
        seen: Observations::default(),
    };
    reader.builder.expect_weights(weighting);
    let start = reader.start()?;
    reader.left_sides(&start)?;
    let mut rule = None;
    while reader.lexer.next_line() {
        rule = Some(reader.line(rule)?);
    }
    Ok(reader.finish())
}

/// Quotes are part of a name to Tiburon, so `"dog"` is not the nonterminal `dog`.
#[derive(Default)]
struct Nonterminals {
    /// Whether each is quoted on its first left side.
    are_quoted: IdVec<StateId, bool>,
    /// If both `dog` and `"dog"` have rules, the state of the one that came second.
    other_spellings: HashMap<StateId, StateId>,
}

impl Nonterminals {
    fn find(&self, builder: &CheckedBuilder, name: &str, is_quoted: bool) -> Option<StateId> {
        let state = builder.automaton().state(name)?;
        match *self.are_quoted.get(state)? == is_quoted {
            true => Some(state),
            false => self.other_spellings.get(&state).copied(),
        }
    }
}

/// What the warnings at the end are made from.
#[derive(Default)]
struct Observations {
    /// Whether the text has a construct that kleene's writer never uses.
    is_other_layout: bool,
    weight: Option<Span>,
    /// The weights of the rules that are left out, since their probability is 0.
    zero_weights: Vec<Span>,
    separators: Vec<Span>,
    /// The commas that are read as constants.
    lone_commas: Vec<Span>,
    stars: Vec<Span>,
    /// Whether each symbol is quoted at its first use.
    are_quoted: IdVec<SymbolId, bool>,
    /// The later uses that differ from the first in that.
    requoted: Vec<(SymbolId, Span)>,
}

struct Reader<'a, 'b> {
    lexer: Lexer<'a>,
    limits: &'b Limits,
    weighting: Weighting,
    builder: CheckedBuilder,
    nonterminals: Nonterminals,
    /// The right side that was read last: each name after its children, with their number.
    nodes: Vec<(Name<'a>, usize)>,
    seen: Observations,
}

impl<'a> Reader<'a, '_> {
    /// The start symbol: the first line, or else the first left side.
    fn start(&mut self) -> Result<Name<'a>, Diagnostic> {
        self.lexer.next_line();
        let first_line = self.lexer.scanner;
        if let Ok((name, arrow)) = self.lexer.left_side() {
            let message =
                format!("the start symbol is the first left side, {}", Excerpt(&name.text));
            if arrow == Arrow::Tiburon {
                self.builder.warnings.push(note(message));
            }
            (self.lexer.scanner, self.seen.is_other_layout) = (first_line, true);
            return Ok(name);
        }
        self.lexer.scanner = first_line;
        let name = self.lexer.nonterminal("the start symbol")?;
        self.lexer.annotations()?;
        if !self.lexer.scanner.at_line_end() {
            let error = self.lexer.scanner.unexpected("the end of the line");
            let help = error.help.clone().unwrap_or_else(|| {
                "the first line of a grammar is its start symbol, alone".to_owned()
            });
            return Err(error.with_help(help));
        }
        Ok(name)
    }

    /// A leaf is a nonterminal exactly when it has a rule, so the left sides are collected first.
    fn left_sides(&mut self, start: &Name<'_>) -> Result<(), ReadError> {
        let first_rule = self.lexer.scanner;
        let root = self.builder.inner.state(&start.text);
        let (mut spellings, mut other_spellings) =
            (IdVec::<StateId, _>::from(vec![None]), Vec::new());
        let mut previous = None;
        while self.lexer.next_line() {
            if let Ok((name, _)) = self.lexer.left_side() {
                let state = self.builder.inner.state(&name.text);
                spellings.resize(self.builder.automaton().state_count(), None);
                self.seen.is_other_layout |=
                    previous.replace(state) != Some(state) && spellings[state].is_some();
                if *spellings[state].get_or_insert(name.is_quoted) != name.is_quoted {
                    other_spellings.push((state, name));
                }
                self.builder.check(self.limits)?;
            }
            self.lexer.scanner.skip_line();
        }
        let are_quoted =
            spellings.into_iter().map(|is_quoted| is_quoted.unwrap_or(start.is_quoted));
        self.nonterminals.are_quoted = are_quoted.collect();
        for (state, name) in other_spellings {
            let automaton = &mut self.builder.inner.automaton;
            self.nonterminals
                .other_spellings
                .entry(state)
                .or_insert_with(|| automaton.add_state(&name.text, false));
        }
        self.builder.mention(self.find(start).unwrap_or(root), Role::Final, start.span);
        self.lexer.scanner = first_rule;
        Ok(())
    }

    fn find(&self, name: &Name<'_>) -> Option<StateId> {
        self.nonterminals.find(&self.builder, &name.text, name.is_quoted)
    }

    /// Reads a rule, or more alternatives of the `previous` one.
    fn line(&mut self, previous: Option<(StateId, Arrow)>) -> Result<(StateId, Arrow), ReadError> {
        let continues = self.lexer.scanner.peek() == Some(b'|') && !self.lexer.at_rule();
        let (left, arrow) = match previous.filter(|_| continues && self.lexer.eat("|")) {
            Some(rule) => rule,
            None => {
                let (name, arrow) = self.lexer.left_side()?;
                let left = self.find(&name).ok_or_else(|| {
                    Diagnostic::new("a rule must start on a line of its own").at(name.span, "")
                })?;
                self.builder.mention(left, Role::Target, name.span);
                (left, arrow)
            }
        };
        self.seen.is_other_layout |= continues;
        loop {
            self.lexer.next_alternative();
            self.right_side(arrow)?;
            let (weight, place) = self.lexer.annotations()?;
            self.seen.weight = self.seen.weight.or(place);
            self.seen.is_other_layout |=
                place.is_some_and(|span| &self.lexer.scanner.text[span.range()] != "# 1");
            if weight == Some(0.0) && self.weighting == Weighting::Probability {
                self.seen.zero_weights.extend(place);
            } else {
                self.add(left, weight.unwrap_or(self.weighting.neutral()))?;
            }
            if !self.lexer.eat("|") {
                break;
            }
            self.seen.is_other_layout = true;
        }
        self.lexer.eat(";");
        if self.lexer.scanner.at_line_end() {
            return Ok((left, arrow));
        }
        let help = "a right side is one tree, such as `f(A b)`, and `|` separates alternatives; \
                    a grammar for words, such as `S -> a S b`, is not read";
        Err(self.lexer.scanner.unexpected("the end of the rule").with_help(help).into())
    }

    /// Reads one tree into `nodes`.
    fn right_side(&mut self, arrow: Arrow) -> Result<(), ReadError> {
        // Each symbol whose children are being read, with their number so far.
        let mut open = Vec::<(Name<'a>, usize)>::new();
        self.nodes.clear();
        loop {
            let name = match open.last_mut() {
                None => self.lexer.root(arrow)?,
                Some((parent, rank)) => {
                    *rank += 1;
                    self.limits.check(Limit::Rank, *rank)?;
                    let Self { nonterminals, builder, .. } = self;
                    let child =
                        self.lexer.child(|name| nonterminals.find(builder, name, false).is_some());
                    child.map_err(|error| error.at(parent.span, "among the children of this"))?
                }
            };
            if self.lexer.eat("(") && !self.lexer.eat(")") {
                open.push((name, 0));
                self.limits.check(Limit::States, open.len())?;
                continue;
            }
            let is_between = open.last().is_some_and(|(_, rank)| *rank > 1)
                && self.lexer.scanner.peek() != Some(b')');
            if is_between && !name.is_quoted && name.text == "," {
                self.seen.lone_commas.push(name.span);
            }
            self.nodes.push((name, 0));
            while let Some(node) = open.pop_if(|_| self.lexer.eat(")")) {
                self.nodes.push(node);
            }
            if open.is_empty() {
                return Ok(());
            }
            self.seen.separators.extend(self.lexer.separator());
        }
    }

    /// Adds the tree in `nodes` as a right side of `left`.
    fn add(&mut self, left: StateId, weight: f64) -> Result<(), ReadError> {
        let mut states = Vec::new();
        for (position, (name, rank)) in self.nodes.iter().enumerate() {
            let left = (position + 1 == self.nodes.len()).then_some(left);
            if let Some(state) = (*rank == 0).then(|| self.find(name)).flatten() {
                self.builder.mention(state, Role::Child, name.span);
                if let Some(left) = left {
                    self.builder.epsilons.push((state, left));
                    self.builder.weigh_epsilon(weight);
                }
                states.push(state);
                continue;
            }
            let symbol = self.builder.symbol(name, *rank, !name.is_quoted);
            let seen = &mut self.seen;
            seen.are_quoted.resize(self.builder.automaton().alphabet.len(), name.is_quoted);
            if seen.are_quoted[symbol] != name.is_quoted {
                seen.requoted.push((symbol, name.span));
            }
            if *rank == 0 && !name.is_quoted && name.text == "*" {
                seen.stars.push(name.span);
            }
            seen.is_other_layout |= left.is_none();
            let first = states.len() - rank;
            let state = self.builder.node(symbol, &states[first..], left);
            if left.is_some() {
                self.builder.weigh_rule(weight);
            }
            states.truncate(first);
            states.push(state);
            self.builder.check(self.limits)?;
        }
        Ok(())
    }

    fn finish(self) -> CheckedBuilder {
        let Self { lexer, mut builder, seen, .. } = self;
        let text = lexer.scanner.text;
        let mut warnings = lexer.escapes.warnings(text, TOOL);
        // A file with weights is meant for Tiburon, to which a comma is an ordinary character.
        let is_handwritten = seen.weight.is_none();
        warnings.extend(few(seen.separators.iter().filter(|_| !is_handwritten), |&span| {
            doubtful(
                "this comma is read as a separator of children; to Tiburon it is part of a name",
            )
            .at(span, "")
            .with_help("leave it out, or put the name in double quotes")
        }));
        warnings.extend(few(seen.lone_commas.into_iter().filter(|_| is_handwritten), |span| {
            doubtful("a comma with a blank on each side is read as a constant, as Tiburon reads it")
                .at(span, "")
                .with_help("between children write `a, b` or `a b`; for the constant, `\",\"`")
        }));
        warnings.extend(few(seen.stars, |span| {
            doubtful("`*` is read as a constant; Tiburon would take it for a state")
                .at(span, "")
                .with_help("put it in double quotes")
        }));
        let mut symbols = HashSet::new();
        let requoted = seen.requoted.into_iter().filter(|&(symbol, _)| symbols.insert(symbol));
        warnings.extend(few(requoted, |(symbol, span)| {
            let name = Excerpt(builder.automaton().alphabet[symbol].name());
            doubtful(format!(
                "{name} with and without quotes is read as one symbol; to Tiburon it is two"
            ))
            .at(span, "")
            .with_help("spell it in one way, or rename one of the two")
        }));
        warnings
            .extend(seen.weight.map(|span| unused_weights("weights").at(span, "the first one")));
        if let Some(&span) = seen.zero_weights.first() {
            let count = seen.zero_weights.len();
            warnings.push(
                note(format!("rules of weight 0 are left out, as Tiburon does: {count}"))
                    .at(span, "the first one")
                    .with_hint("with {} they are rules of no cost", [Setting::Weights("cost")]),
            );
        }
        // kleene itself writes escapes and `# 1` where a name needs them, so in a file with its layout
        // they are not worth a warning. The names in such a file are checked like any others.
        let is_bare = |line: &str| !line.is_empty() && !line.starts_with(['%', ' ', '\t']);
        if lexer.is_tiburon
            && !seen.is_other_layout
            && seen.separators.is_empty()
            && text.lines().skip(1).all(is_bare)
        {
            exempt_unused(&mut builder);
            for (source, target) in builder.epsilons.clone() {
                // This is how a state with no rule is written.
                if source == target {
                    builder.exempt(source);
                }
            }
        } else {
            builder.warnings.append(&mut warnings);
        }
        builder
    }
}
