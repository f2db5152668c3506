//! Regular expressions in every syntax, and right-linear equations.

mod alphabet;
mod assertion;
mod build;
mod class;
mod letters;
mod lexer;
mod parser;
mod pattern;
pub(crate) mod syntax;
mod trees;

use tree_automata::ReadOptions;
use tree_automata::reading::Annotated;
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, Limit, Parsed, ReadError, Setting, Span};
use tree_expr::Expression;

pub use self::alphabet::{parse_alphabet, parse_letters};
use self::build::Construction;
use self::letters::{Classes, Letters};
use self::lexer::{Dialect, Lexer, Variables};
use self::parser::Tree;
use super::builder::NfaBuilder;
use crate::nfa::numbered;
use crate::word::SIGNS;
use crate::{FirstLetter, WordAutomaton, WordFormat};

/// The budget for merging the states of an expression's automaton: some milliseconds. Merging only
/// makes the automaton simpler.
const TIDYING_WORK: u64 = 5_000_000;
/// What each state adds to that if the automaton is nondeterministic. It is enough for the chain of a
/// counted repeat such as `(a+){n}`, which then loses its needless transitions.
const TIDYING_WORK_PER_STATE: u64 = 1_500;

/// The place of `part`, which is a slice of `text`.
fn span_of(part: &str, text: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    Span::new(start, start + part.len())
}

/// The text without the white space around it. A blank after a backslash is a letter, and stays.
fn trimmed(text: &str) -> &str {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let short = text.trim_end();
    let is_escaped = (short.len() - short.trim_end_matches('\\').len()) % 2 == 1;
    let blank =
        text[short.len()..].chars().next().filter(|c| is_escaped && !matches!(c, '\n' | '\r'));
    &text[..short.len() + blank.map_or(0, char::len_utf8)]
}

/// The text after the lines that start with `#`. A last line is the expression, whatever it starts with.
fn without_comments(mut text: &str) -> &str {
    while let Some((line, rest)) = text.split_once(['\n', '\r'])
        && trimmed(line).chars().next().is_none_or(|c| c == '#')
        && !rest.trim_start().is_empty()
    {
        text = rest;
    }
    text
}

/// The part of `text` that is the expression.
///
/// A pattern with no line break was typed as an argument, so the blanks at its ends are letters. In
/// `re` they always are.
fn expression_in<'a>(text: &'a str, dialect: Dialect<'_>) -> &'a str {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    match dialect {
        Dialect::Re => {
            let visible = text.trim_end().len();
            text[visible..].find(['\n', '\r']).map_or(text, |blanks| &text[..visible + blanks])
        }
        Dialect::Regex if !text.contains(['\n', '\r']) => text,
        _ => trimmed(without_comments(text)),
    }
}

fn parse(
    text: &str,
    dialect: Dialect<'_>,
    builder: &mut NfaBuilder<'_>,
) -> Result<Tree, Diagnostic> {
    let expression = expression_in(text, dialect);
    let span = span_of(expression, text);
    if expression.is_empty() {
        let [word, language] = match dialect {
            Dialect::Re => ["()", "[^\\s\\S]"],
            Dialect::Regex => ["()", "[]"],
            _ => ["ε", "∅"],
        };
        let help = format!("the empty word is `{word}`, and the empty language `{language}`");
        return Err(Diagnostic::new("the expression is empty").at(span, "").with_help(help));
    }
    let visible = trimmed(expression);
    if matches!(dialect, Dialect::Re) && span.end() < text.len() && !expression.ends_with(visible) {
        builder.warn("last blank", || {
            Diagnostic::new("the blank at the end of this line is part of the pattern")
                .at(Span::new(span_of(visible, text).end(), span.end()), "")
                .with_help("if it is meant, write `[ ]`")
        });
    }
    Tree::parse(Lexer::new(text, span, dialect, builder.options), builder)
}

/// The place of the first `.` or `[^a]` of an expression in the syntax `regex`.
fn open_class(text: &str) -> Option<Span> {
    parse(text, Dialect::Regex, &mut NfaBuilder::new(&ReadOptions::default())).ok()?.open_class()
}

/// Whether `text` is a regular expression with `.` or `[^a]`, whose meaning depends on the alphabet.
pub fn needs_alphabet(text: &str, format: WordFormat) -> bool {
    format == WordFormat::Regex && open_class(text).is_some()
}

/// Whether `text` may mean something else over the letters of the language that it is compared with.
#[doc(hidden)]
pub fn borrows_letters(text: &str, format: WordFormat) -> bool {
    needs_alphabet(text, format)
        || (format == WordFormat::Textbook && (text.contains(SIGNS) || text.contains(" U ")))
}

/// Fails if `text` needs an alphabet and `options` have none. Without classes, all of Unicode would
/// be a million letters.
pub(super) fn require_alphabet(
    text: &str,
    format: WordFormat,
    options: &ReadOptions,
) -> Result<(), ReadError> {
    options.limits.check_total(Limit::Input, text.len() as u64)?;
    if format == WordFormat::Regex
        && options.letters.is_none()
        && let Some(span) = open_class(text)
    {
        let error =
            Diagnostic::new("this matches letters of the alphabet, but no alphabet is given");
        return Err(error
            .at(span, "")
            .with_hint("{} gives the alphabet", [Setting::Alphabet])
            .into());
    }
    Ok(())
}

pub(super) fn read_re(text: &str, options: &ReadOptions) -> Result<Parsed<Annotated>, ReadError> {
    read_expression(text, Dialect::Re, options)
}

pub(super) fn read_regex(
    text: &str,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    read_expression(text, Dialect::Regex, options)
}

pub(super) fn read_jflap(
    text: &str,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    read_expression(text, Dialect::Jflap, options)
}

/// The lines of `text`, if they are equations.
fn equation_lines(text: &str) -> Option<impl Iterator<Item = &str>> {
    let lines = text.split(['\n', '\r']).map(trimmed);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#')).peekable();
    lines.peek().copied().and_then(equation).map(|_| lines)
}

pub(super) fn read_textbook(
    text: &str,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    match equation_lines(text) {
        Some(lines) => read_equations(text, lines, options),
        None => read_expression(text, Dialect::Textbook(None), options),
    }
}

/// The rational expression with the shape of the regular expression `text`, for the constructions
/// that follow an expression's shape: its position automaton is Glushkov's.
///
/// It is `None` if `text` is anything but one expression, or has an anchor inside it.
///
/// ```
/// use tree_words::{WordFormat, tree_expression};
///
/// let expression = tree_expression("a*b", WordFormat::Regex, &Default::default())?.unwrap();
/// assert_eq!(expression.to_string(), "a(nil)*nil .nil b(nil)");
/// # Ok::<(), tree_core::ReadError>(())
/// ```
///
/// # Errors
///
/// Where [`read`](crate::read) fails on the expression.
pub fn tree_expression(
    text: &str,
    format: WordFormat,
    options: &ReadOptions,
) -> Result<Option<Expression>, ReadError> {
    require_alphabet(text, format, options)?;
    shape(text, format, options, Classes::Expanded)
}

/// As [`tree_expression`], with letters that stand for classes.
#[doc(hidden)]
pub fn tree_expression_with_classes(
    text: &str,
    format: WordFormat,
    options: &ReadOptions,
) -> Result<Option<Expression>, ReadError> {
    shape(text, format, options, Classes::Kept)
}

fn shape(
    text: &str,
    format: WordFormat,
    options: &ReadOptions,
    classes: Classes,
) -> Result<Option<Expression>, ReadError> {
    let dialect = match format {
        WordFormat::Re => Dialect::Re,
        WordFormat::Regex => Dialect::Regex,
        WordFormat::Textbook if equation_lines(text).is_none() => Dialect::Textbook(None),
        _ => return Ok(None),
    };
    // Reading checks the repeats against the limits.
    read_expression(text, dialect, options)?;
    let tree = parse(text, dialect, &mut NfaBuilder::new(options))?;
    Ok(trees::expression(&tree, &Letters::new(&tree, dialect, options, classes)?))
}

fn read_expression(
    text: &str,
    dialect: Dialect<'_>,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    let mut builder = NfaBuilder::new(options);
    let tree = parse(text, dialect, &mut builder)?;
    let start = builder.unnamed_state()?;
    builder.make_initial(start);
    let letters = Letters::new(&tree, dialect, options, Classes::Kept)?;
    Construction::new(&mut builder).add(&tree, &letters, start)?;
    let Parsed { value: mut automaton, mut warnings, .. } = builder.finish_expression()?;
    if tree.has_assertions() {
        let words = WordAutomaton::new(&automaton, FirstLetter::Root)?;
        automaton = assertion::resolved(&words, &options.limits)?;
    }
    if automaton.is_empty() && !matches!(text.trim(), "[]" | "∅" | "[^\\s\\S]") {
        let message = "the language is empty: every alternative has a part that matches no word, \
                       such as an empty class or a misplaced anchor";
        warnings.insert(0, Diagnostic::new(message).with_kind(tree_core::DiagnosticKind::Empty));
    }
    let mut budget = TIDYING_WORK;
    if !WordAutomaton::new(&automaton, FirstLetter::Root)?.nfa.trimmed().is_deterministic() {
        budget += TIDYING_WORK_PER_STATE * automaton.states().len() as u64;
    }
    let tidy = automaton.reduce(&options.limits.at_most(Limit::Work, budget));
    let words = WordAutomaton::new(tidy.as_ref().unwrap_or(&automaton), FirstLetter::Root)?;
    Ok(Parsed::new(words.nfa.trimmed().to_automaton(&words.letters, numbered).into(), warnings))
}

/// The variable and the right side of `X = …`, or of a grammar's `X -> …`.
fn equation(line: &str) -> Option<(&str, &str)> {
    let rest = line.trim_start_matches(lexer::is_in_variable);
    let right =
        ["=", "->", "→", "::="].iter().find_map(|sign| rest.trim_start().strip_prefix(sign))?;
    line.starts_with(char::is_alphabetic).then_some((&line[..line.len() - rest.len()], right))
}

/// Each variable is a state, and the first is initial. Several equations for one add up.
fn read_equations<'a>(
    text: &'a str,
    lines: impl Iterator<Item = &'a str>,
    options: &ReadOptions,
) -> Result<Parsed<Annotated>, ReadError> {
    let mut builder = NfaBuilder::new(options);
    let (mut variables, mut equations) = (Variables::default(), Vec::new());
    for line in lines {
        // A line that starts with a union sign continues the equation before it.
        if let (Some(right), Some(&(state, place, _))) =
            (line.strip_prefix(['|', '+']), equations.last())
        {
            equations.push((state, place, span_of(right, text)));
            continue;
        }
        let (name, right) = equation(line).ok_or_else(|| {
            Diagnostic::new(format!("expected an equation, found {}", Excerpt(line)))
                .at(span_of(line, text), "")
                .with_help("write one a line, as in `X = aX + bY + ε`")
        })?;
        let state = builder.state(name, span_of(name, text))?;
        if right.trim() == "∅" {
            builder.trees.exempt(state);
        }
        variables.insert(name, state);
        equations.push((state, span_of(name, text), span_of(right, text)));
    }
    builder.trees.end_named_states();
    let (start, place, _) = equations[0];
    builder.make_initial(start);
    let mut trees = Vec::new();
    for &(_, _, right) in &equations {
        let lexer = Lexer::new(text, right, Dialect::Textbook(Some(&variables)), options);
        trees.push(Tree::parse(lexer, &mut builder)?);
    }
    let mut construction = Construction::new(&mut builder);
    for (tree, (state, ..)) in trees.iter().zip(equations) {
        let letters = Letters::new(tree, Dialect::Textbook(None), options, Classes::Kept)?;
        construction.add(tree, &letters, state)?;
    }
    builder.finish_file(
        text,
        place,
        "a word can end only at a summand with no variable, such as `ε`",
    )
}
