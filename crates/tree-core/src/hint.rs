//! Advice that names a setting, which each front end spells in its own way.

use std::fmt;

use crate::Limit;

/// Something that a user can set or call, named in the help of a [`Diagnostic`](crate::Diagnostic).
///
/// It displays as it is written in Rust. The command spells it as a flag, and Python as a keyword
/// argument, through [`Diagnostic::help_with`](crate::Diagnostic::help_with).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// Which automaton to take from a text that has several.
    Automaton,
    /// The state whose trees are wanted.
    State,
    /// The letters of a language of words.
    Alphabet,
    /// That each label of a word automaton is one letter.
    WholeLabels,
    /// The order in which variables are eliminated.
    Order,
    /// That the steps are recorded.
    Steps,
    /// That a result is verified.
    Verify,
    /// The size of the trees that are asked for.
    Size,
    /// The length of the words that are asked for.
    Length,
    /// That trees are ordered by their weights.
    Best,
    /// That the roots are taken one by one.
    EachRoot,
    /// The symbols that are left out on reading.
    WithoutSymbols,
    /// That the weights are what this name says, such as `cost`.
    Weights(&'static str),
    /// The bound of a limit.
    Limit(Limit),
    /// The most nodes and lines in a picture.
    MaxDrawing,
    /// The most expression nodes on a page.
    MaxPage,
    /// The input format of this name, such as `rtg`.
    Format(&'static str),
    /// The notation of this name, such as `sexpr`.
    Notation(&'static str),
    /// The form of this name, such as `shared`.
    Form(&'static str),
    /// The method of this name, such as `paper`.
    Method(&'static str),
    /// The effort of this name, such as `fast`.
    Effort(&'static str),
    /// The operation of this name, such as `regex`.
    Operation(&'static str),
}

impl Setting {
    /// The name of the setting, in snake case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Automaton => "automaton",
            Self::State => "state",
            Self::Alphabet => "letters",
            Self::WholeLabels => "whole_labels",
            Self::Order => "order",
            Self::Steps => "steps",
            Self::Verify => "verify",
            Self::Size => "size",
            Self::Length => "length",
            Self::Best => "best",
            Self::EachRoot => "each_root",
            Self::WithoutSymbols => "without_symbols",
            Self::Weights(_) => "weights",
            Self::Limit(_) => "limit",
            Self::MaxDrawing => "max_drawing",
            Self::MaxPage => "max_page",
            Self::Format(_) => "format",
            Self::Notation(_) => "notation",
            Self::Form(_) => "form",
            Self::Method(_) => "method",
            Self::Effort(_) => "effort",
            Self::Operation(name) => name,
        }
    }

    /// The value that the advice gives it, if it is one of a list of choices.
    pub fn choice(self) -> Option<&'static str> {
        match self {
            Self::Format(choice)
            | Self::Notation(choice)
            | Self::Weights(choice)
            | Self::Form(choice)
            | Self::Method(choice)
            | Self::Effort(choice) => Some(choice),
            Self::Limit(Limit::Input) => Some("input"),
            Self::Limit(Limit::States) => Some("states"),
            Self::Limit(Limit::Rules) => Some("rules"),
            Self::Limit(Limit::Rank) => Some("rank"),
            Self::Limit(Limit::Size) => Some("size"),
            Self::Limit(Limit::Work) => Some("work"),
            _ => None,
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let capitalized = |word: &str| word[..1].to_uppercase() + &word[1..];
        let name = self.name();
        match (self, self.choice()) {
            (Self::Weights(choice), _) => write!(f, "Weighting::{}", capitalized(choice)),
            (_, Some(choice)) => write!(f, "{}::{}", capitalized(name), capitalized(choice)),
            (Self::Operation(_) | Self::Best, _) => write!(f, "Language::{name}"),
            (Self::EachRoot, _) => write!(f, "Language::roots"),
            (Self::Order | Self::Steps | Self::Verify, _) => write!(f, "SolveOptions::{name}"),
            (Self::Size | Self::Length, _) => write!(f, "Bounds::{name}"),
            (Self::MaxDrawing, _) => write!(f, "PictureOptions::{name}"),
            (Self::MaxPage, _) => write!(f, "ExplainOptions::{name}"),
            _ => write!(f, "ReadOptions::{name}"),
        }
    }
}

/// One line of advice, with `{}` in the place of each of its settings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hint {
    pub(crate) text: String,
    pub(crate) settings: Vec<Setting>,
}

impl Hint {
    /// The line, with each setting in backticks. The places are counted from the end, since a
    /// user's name that has `{}` in it may be quoted before them.
    pub(crate) fn spelled(&self, spell: &dyn Fn(Setting) -> String) -> String {
        let mut parts: Vec<_> = self.text.rsplitn(self.settings.len() + 1, "{}").collect();
        let mut line = parts.pop().unwrap_or_default().to_owned();
        for (&setting, after) in self.settings.iter().zip(parts.into_iter().rev()) {
            line += &format!("`{}`{after}", spell(setting));
        }
        line
    }
}
