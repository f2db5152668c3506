//! The page of a language of words, in the notation of textbooks.

use std::fmt::{self, Display, Formatter};

use tree_core::Term;
use tree_words::{EpsilonNfa, Piece, Regex, Role, Solved, StepKind, WordAutomaton, display_word};

use super::formula::{Formula, Mark, Marked, Token};
use super::mathml;
use super::skeleton::{LARGEST_SYNTAX_TREE, Section, Skeleton, counted, picture};
use super::steps::{self, A, B, Repeated, Step};
use super::trees::renamings;
use crate::Figure;
use crate::svg::escaped;

/// Displays as one self-contained HTML page on a language of words: the answer, and then the
/// classroom solution.
///
/// Start from [`WordPage::new`], and set the fields that you have.
#[derive(Clone, Copy, Debug)]
pub struct WordPage<'a> {
    /// The heading.
    pub title: &'a str,
    /// The classroom solution with its steps, in the textbook's syntax.
    pub classroom: Option<&'a Solved>,
    /// The shortest words of the language.
    pub examples: &'a [Term],
    /// Whether the expressions were verified.
    pub is_verified: bool,
    /// The automaton to show, as its file has it.
    #[doc(hidden)]
    pub as_written: Option<&'a EpsilonNfa>,
    words: &'a WordAutomaton,
    regex: &'a Regex,
}

impl Display for WordPage<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let examples = |f: &mut Formatter<'_>| self.shortest_words(f);
        let is_small = self.regex.size() <= LARGEST_SYNTAX_TREE;
        let syntax_tree = is_small.then(|| Figure::of_regex(self.regex));
        let skeleton = Skeleton {
            title: self.title,
            subtitle: "From a word automaton to a regular expression, by Arden's lemma.",
            members: "words",
            is_verified: self.is_verified,
            answer: &|f| self.answer(f),
            texts: &[self.regex.to_string()],
            syntax_tree: syntax_tree.as_ref(),
            examples_heading: "The shortest words",
            examples: if self.examples.is_empty() { None } else { Some(&examples) },
            is_empty: self.regex.pieces().eq([Piece::Empty]),
            sections: &[
                Section { id: "automaton", heading: "The automaton", body: &|f| self.automaton(f) },
                Section { id: "steps", heading: "The steps", body: &|f| self.steps(f) },
            ],
        };
        skeleton.fmt(f)
    }
}

impl<'a> WordPage<'a> {
    /// The page on `words`, whose answer is `regex`, in the textbook's syntax.
    pub fn new(words: &'a WordAutomaton, regex: &'a Regex) -> Self {
        Self {
            title: "",
            classroom: None,
            examples: &[],
            is_verified: false,
            as_written: None,
            words,
            regex,
        }
    }

    fn answer(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<h3>As a regular expression</h3>\n")?;
        expression(f, self.regex)?;
        writeln!(
            f,
            "<p class=aside>It has {}. + is union, ∗ repeats, and ε is the empty word.</p>",
            counted(self.regex.width() as usize, "letter")
        )
    }

    fn automaton(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let nfa = self.as_written.cloned().unwrap_or_else(|| self.words.clone().into());
        let states = nfa.states().states().len();
        let steps = self.classroom.and_then(|classroom| classroom.steps.as_ref());
        let variables =
            || nfa.states().states().filter_map(|state| Some((state, steps?.variable_of(state)?)));
        write!(
            f,
            "<p>It has {} and {}. A word is accepted if it leads from an initial state, which has an arrow with no source, to a final state, which has a double border.",
            counted(states, "state"),
            counted(nfa.transitions().len(), "transition")
        )?;
        renamings(f, variables().map(|(state, variable)| (nfa.states().name(state), variable)))?;
        f.write_str("</p>\n")?;
        if nfa.empty_moves() > 0 {
            f.write_str("<p>An arrow with ε is followed without reading a letter. In an equation, it is a variable with no letter before it.</p>\n")?;
        }
        picture(f, states, || {
            let mut figure = Figure::of_epsilon_nfa(&nfa);
            for (state, variable) in variables() {
                figure.rename(state, variable);
            }
            figure
        })
    }

    fn shortest_words(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<p id=words>")?;
        for word in self.examples.iter().filter_map(display_word) {
            write!(f, "<code>{}</code> ", escaped(&word.to_string()))?;
        }
        f.write_str("</p>\n")
    }

    fn steps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(Solved { regex, steps: Some(all), .. }) = self.classroom else {
            return f.write_str("<p>The classroom solution is too long for a page.</p>\n");
        };
        steps::list(f, all.iter().map(page_step), Repeated::All)?;
        let (width, best) = (regex.width(), self.regex.width());
        write!(f, "<p>The steps give this expression of {}.", counted(width as usize, "letter"))?;
        if best < width {
            f.write_str(
                " The shorter one above was found by a search, and matches the same words.",
            )?;
        }
        f.write_str("</p>\n")?;
        expression(f, regex)
    }
}

fn expression(f: &mut Formatter<'_>, regex: &Regex) -> fmt::Result {
    let tokens = formula(regex.pieces());
    let row = mathml::equation(None, mathml::formula(&tokens, &[], 0), "");
    writeln!(f, "{}{row}</div>", mathml::start_equations(regex.size()))
}

fn formula<'a>(pieces: impl Iterator<Item = Piece<'a>>) -> Formula<'a> {
    let mut tokens = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Letter(name) => tokens.push(Token::Letter(name)),
            Piece::Variable(name) => tokens.push(Token::Variable(name)),
            Piece::Epsilon => tokens.push(Token::Plain('ε')),
            Piece::Empty => tokens.push(Token::Plain('∅')),
            Piece::Open => tokens.push(Token::Open),
            Piece::Close => tokens.push(Token::Close),
            Piece::Union => tokens.push(Token::Plus),
            Piece::Plus => tokens.push(Token::Repeat('+')),
            Piece::Optional => tokens.push(Token::Repeat('?')),
            Piece::Set(set) => tokens.extend(set.to_string().chars().map(Token::Plain)),
            Piece::Class(class) => {
                tokens.extend([&['['], &class[..], &[']']].concat().into_iter().map(Token::Plain))
            }
            _ => tokens.push(Token::Repeat('∗')),
        }
    }
    tokens
}

fn page_step(step: tree_words::Step<'_>) -> Step<'_> {
    let caption = match step.kind().caption() {
        (words, Some(x)) => format!("{words} {}", mathml::inline(Token::Variable(x))),
        (words, None) => words.to_owned(),
    };
    let reason = match step.kind() {
        StepKind::Arden(_) => &format!(
            "The least solution of <i>X</i> = {A}<i>X</i> + {B} is {A}<sup>∗</sup>{B}: repeat {A} any number of times, and end with {B}."
        ),
        StepKind::Substitute(_) => steps::SUBSTITUTION,
        StepKind::Regroup => {
            "Brackets are multiplied out, and summands that end in the same variable are collected."
        }
        _ => {
            "A state's variable stands for the words that lead from it to a final state. The language is that of the first variable."
        }
    };
    let (mut changed, mut premise) = (Vec::new(), None);
    for equation in step.equations() {
        let (variable, mut right_side) = (equation.variable(), Marked::default());
        for (role, pieces) in equation.runs() {
            let mark = match role {
                Role::Unchanged => Mark::None,
                Role::Changed => Mark::New,
                Role::ArdenA => Mark::A,
                Role::ArdenB => Mark::B,
            };
            right_side.push(&formula(pieces), mark);
        }
        changed.push((variable, right_side));
        if let Some([a, b]) = equation.arden().map(|parts| parts.map(formula)) {
            premise = Some((variable, Marked::premise(&a, &[Token::Variable(variable)], &b)));
        }
    }
    let restarts = step.kind() == StepKind::Start;
    Step { caption, reason: reason.to_owned(), restarts, premise, changed }
}
