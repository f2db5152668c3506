//! mata's `@NFA-explicit` and `@NFA-intervals`, and VTF's `@NFA`: `%` keys, and transitions
//! `source letter target`.

use std::borrow::Cow;

use hashbrown::HashSet;
use tree_automata::reading::{Annotated, Dialect, Section};
use tree_automata::{ReadOptions, StateId};
use tree_core::internal::lint::{note, unsupported};
use tree_core::internal::{Excerpt, Name, Quoting, Scanner};
use tree_core::{Diagnostic, Parsed, ReadError, Span};

use super::builder::NfaBuilder;
use super::intervals::Intervals;
use crate::CharSet;
use crate::classes::{self, MOST_SINGLE_LETTERS};

/// The starts of the section types that hold some machine on words, and what each is.
const KINDS: [(&str, &str); 7] = [
    ("@nfa-bits", "an automaton with formulas over bits for letters"),
    ("@nfa", "an automaton of an unknown kind"),
    ("@dfa", "an automaton of an unknown kind"),
    ("@afa", "an alternating automaton"),
    ("@nft", "a transducer"),
    ("@lvlfa", "a transducer"),
    ("@sfa", "a symbolic automaton"),
];
const EXPLICIT: [&str; 4] = ["@nfa", "@nfa-explicit", "@dfa", "@dfa-explicit"];
const INTERVALS: [&str; 2] = ["@nfa-intervals", "@dfa-intervals"];

fn kind_of(header: &str) -> Option<&'static str> {
    let header = header.to_ascii_lowercase();
    KINDS.iter().find(|(start, _)| header.starts_with(start)).map(|&(_, kind)| kind)
}

pub(super) fn is_mata(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    scanner.skip_line_comments(&["#"]);
    scanner.peek() == Some(b'@') && kind_of(scanner.line()).is_some()
}

const DIALECT: Dialect = Dialect {
    headers: "`@NFA-explicit` or `@NFA`",
    quoting: Quoting { escapes: &[("\\\"", "\""), ("\\\\", "\\")], spans_lines: false },
    brackets_end_names: false,
};
const KEYS: [&str; 5] = ["Initial", "Final", "States", "Alphabet", "Epsilon"];

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
    let mut section = Section::open(text, DIALECT, options)?;
    let header = section.header;
    check_type(&text[header.range()], header)?;
    section.scanner.skip_line();
    let mut labels = Labels { epsilons: epsilon_letters(section.clone())?, intervals: None };
    let mut builder = NfaBuilder::new(options);
    if INTERVALS.iter().any(|kind| kind.eq_ignore_ascii_case(&text[header.range()])) {
        let intervals = labels.intervals.insert(Intervals::of(section.clone())?);
        if intervals.has_all {
            builder.letter(&CharSet::all().to_letter());
        }
        if intervals.has_numbers {
            builder
                .trees
                .warnings
                .push(note("each number is read as the character with that code"));
        }
    }
    builder.trees.inner.name(&section.name);
    let (mut initial, mut finals) = (None::<Vec<_>>, Vec::new());
    while section.next_line() {
        let Some(key) = section.key()? else {
            transition(&section.names()?, &labels, &mut builder)?;
            continue;
        };
        match &*key.text {
            "initial" => initial.get_or_insert_default().push(section.names()?),
            "final" => finals.push(section.names()?),
            "states" | "states-enum" => {
                for name in section.names()? {
                    let state = builder.state(&name.text, name.span)?;
                    builder.trees.exempt(state);
                }
            }
            "alphabet" if labels.intervals.is_some() => section.scanner.skip_line(),
            "alphabet" | "alphabet-enum" => {
                for token in section.names()? {
                    if !labels.epsilons.contains(&*token.text)
                        && let Some(letter) = labels.letter(&token)?
                    {
                        builder.letter(&letter);
                    }
                }
            }
            _ => builder.trees.warnings.extend(section.skip_key(&key, &KEYS)),
        }
    }
    let initial = initial.ok_or_else(|| {
        Diagnostic::new("the automaton has no initial state")
            .at(header, "")
            .with_help("list the initial states as `%Initial q0`")
    })?;
    let initial = Selection::all(&initial, &mut builder)?;
    let finals = Selection::all(&finals, &mut builder)?;
    for state in builder.trees.automaton().states() {
        if initial.has(state) {
            builder.make_initial(state);
        }
        if finals.has(state) {
            builder.make_final(state);
        }
    }
    let mut parsed = builder.finish_file(text, header, "list the final states as `%Final q1`")?;
    if labels.intervals.is_some() {
        let symbols = parsed.value.automaton.alphabet().iter();
        let all: CharSet = symbols.filter_map(|(_, symbol)| classes::chars_of(symbol)).collect();
        if all.len() <= MOST_SINGLE_LETTERS {
            classes::rewrite(&mut parsed.value, classes::expanded, &options.limits)?;
        }
    }
    Ok(parsed)
}

/// What the tokens in the middle of a transition mean.
struct Labels {
    /// Those that stand for the empty word.
    epsilons: HashSet<String>,
    intervals: Option<Intervals>,
}

impl Labels {
    /// The letter that a token stands for, or `None` for an empty class.
    fn letter<'a>(&self, token: &'a Name<'_>) -> Result<Option<Cow<'a, str>>, Diagnostic> {
        match &self.intervals {
            Some(intervals) => Ok(intervals.letter(token)?.map(Cow::Owned)),
            None => Ok(Some(Cow::Borrowed(&token.text))),
        }
    }
}

/// Fails unless the section has a letter or a class on each transition.
fn check_type(header: &str, place: Span) -> Result<(), Diagnostic> {
    if EXPLICIT.iter().chain(&INTERVALS).any(|kind| kind.eq_ignore_ascii_case(header)) {
        return Ok(());
    }
    let message = match kind_of(header) {
        Some(kind) => format!("{} is {kind}, which is not read", Excerpt(header)),
        None => format!("{} is not a word automaton", Excerpt(header)),
    };
    let help = "`@NFA-explicit`, `@NFA-intervals` and `@NFA` are read";
    Err(unsupported(message).at(place, "").with_help(help))
}

/// The letters that stand for the empty word. `%Epsilon` may come after the transitions that use them.
fn epsilon_letters(mut section: Section<'_>) -> Result<HashSet<String>, Diagnostic> {
    let mut letters = HashSet::new();
    while section.next_line() {
        if section.key()?.is_some_and(|key| key.text == "epsilon") {
            letters.extend(section.names()?.into_iter().map(|name| name.text.into_owned()));
        }
        section.scanner.skip_line();
    }
    Ok(letters)
}

fn transition(
    line: &[Name<'_>],
    labels: &Labels,
    builder: &mut NfaBuilder<'_>,
) -> Result<(), ReadError> {
    let is = |token: &Name<'_>, sign: &str| !token.is_quoted && token.text == sign;
    let is_choice = |tokens: &[Name<'_>]| {
        tokens.len() % 2 == 1 && tokens.iter().skip(1).step_by(2).all(|token| is(token, "|"))
    };
    let (from, label, to) = match line {
        [from, open, close, to] if is(open, "(") && is(close, ")") => (from, None, to),
        [from, letter, to] if is(letter, "()") || labels.epsilons.contains(&*letter.text) => {
            (from, None, to)
        }
        [from, label @ .., to]
            if label.len() == 1 || (labels.intervals.is_some() && is_choice(label)) =>
        {
            (from, Some(label), to)
        }
        [] => return Ok(()),
        _ => {
            let span = Span::new(line[0].span.start(), line[line.len() - 1].span.end());
            let message = format!("a transition has three parts, and this has {}", line.len());
            let help = "write `source letter target`, with `()` for the empty word";
            return Err(Diagnostic::new(message).at(span, "").with_help(help).into());
        }
    };
    let (from, to) = (builder.state(&from.text, from.span)?, builder.state(&to.text, to.span)?);
    let Some(label) = label else { return Ok(builder.transition(from, None, to)?) };
    for token in label.iter().step_by(2) {
        if let Some(letter) = labels.letter(token)? {
            builder.transition(from, Some(&letter), to)?;
        }
    }
    Ok(())
}

/// The states of the `%Initial` or the `%Final` lines.
#[derive(Default)]
struct Selection {
    listed: HashSet<StateId>,
    /// For a formula such as `!p & !q`, which selects every state but these.
    all_but: Option<HashSet<StateId>>,
}

impl Selection {
    fn all(lines: &[Vec<Name<'_>>], builder: &mut NfaBuilder<'_>) -> Result<Self, ReadError> {
        let mut selection = Self::default();
        lines.iter().try_for_each(|line| selection.add(line, builder))?;
        Ok(selection)
    }

    /// Adds a list, a disjunction of states, or a conjunction of negated states.
    fn add(&mut self, line: &[Name<'_>], builder: &mut NfaBuilder<'_>) -> Result<(), ReadError> {
        let (mut plain, mut negated) = (Vec::new(), HashSet::new());
        let (mut signs, mut is_negated) = (String::new(), false);
        for token in line {
            let is_sign = |c: char| "!&|".contains(c);
            let is_whole = token.is_quoted || builder.has_state(&token.text);
            for piece in token.text.split_inclusive(|c| !is_whole && is_sign(c)) {
                let name = if is_whole { piece } else { piece.trim_end_matches(is_sign) };
                let sign = &piece[name.len()..];
                match if is_whole { name } else { name.trim_matches(['(', ')']) } {
                    "" | "\\false" if !is_whole => {}
                    "\\true" if !is_whole => signs.push('!'),
                    name if std::mem::take(&mut is_negated) => {
                        negated.insert(builder.state(name, token.span)?);
                    }
                    name => plain.push(builder.state(name, token.span)?),
                }
                is_negated |= sign == "!";
                signs += sign;
            }
        }
        if !signs.contains(['!', '&']) {
            self.listed.extend(plain);
        } else if plain.is_empty() && !signs.contains('|') {
            self.all_but.get_or_insert_with(|| negated.clone()).retain(|q| negated.contains(q));
        } else {
            let span = Span::new(line[0].span.start(), line[line.len() - 1].span.end());
            let error = Diagnostic::new("this formula is not a set of states").at(span, "");
            return Err(error.with_help("write `p q`, `p | q` or `!p & !q`").into());
        }
        Ok(())
    }

    fn has(&self, state: StateId) -> bool {
        self.listed.contains(&state)
            || self.all_but.as_ref().is_some_and(|but| !but.contains(&state))
    }
}
