//! The text of a picture. It is set like the formulas, and measured without knowing the font.

use tree_expr::internal::MathName;
use unicode_width::UnicodeWidthChar;

use super::Colour;

/// The size of text, in pixels.
pub(crate) const FONT_SIZE: f64 = 16.0;
/// The size of a subscript, relative to other text.
pub(crate) const INDEX_SIZE: f64 = 0.72;

/// A name or a sign.
#[derive(Clone, Debug)]
pub(crate) enum Span {
    Symbol(String),
    /// A variable, or the state of a tree automaton.
    Variable(String, Option<Colour>),
    /// A letter of a word, or any text that is shown as it was typed.
    Letter(String),
    /// Punctuation or an operator. It never comes from the input.
    Sign(&'static str),
    /// The product on this constant.
    Product(String),
    /// The closure on this constant.
    Closure(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Face {
    Italic,
    Upright,
    Typewriter,
}

/// Text in one face and size.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub(crate) text: String,
    pub(crate) face: Face,
    pub(crate) is_index: bool,
    pub(crate) colour: Option<Colour>,
}

/// A name as one line of visible text.
pub(crate) fn visible(name: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    name.chars()
        .map(|c| if is_hidden(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

pub(crate) fn is_number(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether formulas set `name` in italics.
pub(crate) fn is_word(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// A line of an arrow's label, whose letters are separated by commas.
pub(crate) fn letters(line: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    for letter in line.split(", ") {
        if !spans.is_empty() {
            spans.push(Span::Sign(", "));
        }
        spans.push(if letter == "ε" { Span::Sign("ε") } else { Span::Letter(letter.to_owned()) });
    }
    spans
}

/// The spans as they are written in a text file.
pub(crate) fn plain(spans: &[Span]) -> String {
    let mut text = String::new();
    for span in spans {
        match span {
            Span::Symbol(name) | Span::Variable(name, _) | Span::Letter(name) => text += name,
            Span::Sign(sign) => text += sign,
            Span::Product(constant) => text += &format!(".{constant}"),
            Span::Closure(constant) => text += &format!("*{constant}"),
        }
    }
    text
}

impl Run {
    fn new(text: &str, face: Face) -> Self {
        Self { text: text.to_owned(), face, is_index: false, colour: None }
    }

    /// An upper estimate for Latin Modern and Times.
    fn width(&self) -> f64 {
        let ems = |c: char| match c {
            _ if !c.is_ascii() => 0.3 + 0.4 * c.width().unwrap_or(1) as f64,
            _ if self.face == Face::Typewriter => 0.61,
            ' ' | ',' | '|' | 'i' | 'j' | 'l' => 0.32,
            '(' | ')' | 'f' | 't' | 'r' | 's' => 0.42,
            'm' | 'w' | '+' => 0.82,
            'M' | 'W' => 1.0,
            'A'..='Z' => 0.75,
            _ => 0.53,
        };
        let size = if self.is_index { INDEX_SIZE * FONT_SIZE } else { FONT_SIZE };
        size * self.text.chars().map(ems).sum::<f64>()
    }
}

/// A word is italic, and a letter's number is its subscript. Other names are set in a typewriter
/// face, so that they are not taken for operators.
fn name_runs(name: &str) -> Vec<Run> {
    if let Some((letter, index, primes)) = MathName::Symbol(name).indexed() {
        let mut runs = vec![
            Run::new(&letter.to_string(), Face::Italic),
            Run { is_index: true, ..Run::new(index, Face::Upright) },
            Run::new(&"′".repeat(primes.len()), Face::Upright),
        ];
        runs.retain(|run| !run.text.is_empty());
        return runs;
    }
    vec![match name {
        "" => Run::new("\"\"", Face::Typewriter),
        _ if is_number(name) => Run::new(name, Face::Upright),
        _ if is_word(name) => Run::new(name, Face::Italic),
        _ => Run::new(name, Face::Typewriter),
    }]
}

impl Span {
    pub(crate) fn runs(&self) -> Vec<Run> {
        let operator = |sign: &str, constant: &str| {
            let mut runs = vec![Run::new(sign, Face::Upright)];
            runs.extend(name_runs(constant).into_iter().map(|run| Run { is_index: true, ..run }));
            runs
        };
        match self {
            Self::Symbol(name) => name_runs(name),
            Self::Variable(name, colour) => {
                name_runs(name).into_iter().map(|run| Run { colour: *colour, ..run }).collect()
            }
            Self::Letter(name) if name.len() == 1 => name_runs(name),
            Self::Letter(name) => vec![Run::new(name, Face::Typewriter)],
            Self::Sign("ε") => vec![Run::new("ε", Face::Italic)],
            // Alone in a box, the usual dot is too faint.
            Self::Sign("·") => vec![Run::new("•", Face::Upright)],
            Self::Sign(sign) => vec![Run::new(sign, Face::Upright)],
            Self::Product(constant) => operator("·", constant),
            Self::Closure(constant) => operator("∗", constant),
        }
    }
}

/// The width of a line of text, in pixels.
pub(crate) fn width(spans: &[Span]) -> f64 {
    spans.iter().flat_map(Span::runs).map(|run| run.width()).sum()
}
