//! How trees are written as text.

mod flat;
mod sexpr;
mod term;
mod text;
mod word;

use std::fmt::{self, Display};

pub(crate) use sexpr::grammar;
use tree_automata::{Run, SharedTerm};
use tree_core::{Alphabet, Diagnostic, Limit, Limits, Size, Symbol, Term};

/// A way to write trees.
///
/// ```
/// use kleene::Notation;
///
/// let tree = Notation::Sexpr.parse("(+ x 0)", &Default::default())?;
/// assert_eq!(Notation::Term.display(&tree).to_string(), r#""+"(x, "0")"#);
/// # Ok::<(), kleene::Diagnostic>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `f(a, b)`, as in expressions.
    #[default]
    Term,
    /// `(f a b)`, as in egg and SMT-LIB.
    Sexpr,
    /// `ab` for `a(b(nil))`, with `ε` for the empty word and `<go>` for a letter of several
    /// characters. A tree that is no word is written as a term.
    Word,
    /// A word as it is: each character is a letter, and nothing is escaped. A letter of several
    /// characters is written as `<go>`, and cannot be read.
    Text,
}

impl Notation {
    /// Whether it writes a unary tree as a word.
    pub(crate) fn is_for_words(self) -> bool {
        matches!(self, Self::Word | Self::Text)
    }

    /// Writes a tree on one line.
    pub fn display(self, term: &Term) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Term => term.fmt(f),
            Self::Sexpr => sexpr::write(f, term),
            Self::Word => word::write(f, term),
            Self::Text => text::write(f, term),
        })
    }

    /// Writes a shared tree as [`display`](Self::display) writes its term, which is never built.
    /// The text can be exponentially long.
    pub fn display_flat(self, tree: &SharedTerm) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Word | Self::Text if tree.subtrees().all(|(_, children)| children.len() < 2) => {
                self.display_shared(tree).fmt(f)
            }
            Self::Term | Self::Word | Self::Text => {
                flat::write(f, tree, |f, symbol| symbol.fmt(f), ["", "(", ", "])
            }
            Self::Sexpr => sexpr::write_flat(f, tree),
        })
    }

    /// Writes a tree with its repeated parts named: as nested `let`s on one line for an
    /// S-expression, and otherwise as equations, one a line.
    pub fn display_shared(self, tree: &SharedTerm) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Term => tree.fmt(f),
            Self::Sexpr => sexpr::write_shared(f, tree),
            Self::Word | Self::Text => match &tree.parts()[..] {
                [(_, whole)] => self.display(whole).fmt(f),
                _ => tree.fmt(f),
            },
        })
    }

    /// Writes the name of a symbol.
    pub fn display_symbol(self, symbol: &Symbol) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Term => symbol.fmt(f),
            Self::Sexpr => sexpr::write_name(f, symbol),
            Self::Word | Self::Text => word::write_letter(f, symbol),
        })
    }

    /// Writes a line for each node of a run, or for a word its path: `p -a-> q -b-> r`.
    pub fn display_run(self, run: &Run<'_>) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Word | Self::Text => word::write_path(f, run),
            _ => run.display_with(|symbol| self.display_symbol(symbol)).fmt(f),
        })
    }

    /// Reads one tree: flat or shared in this notation, or as kleene's JSON.
    ///
    /// `alphabet` is that of the language in question, and may be empty. It settles what could be
    /// read in two ways, such as `(Constant Int)` or the word `go stop`.
    ///
    /// # Errors
    ///
    /// At the first place where the text is not a tree, or if a shared tree, written out, would pass
    /// the default [`Limit::Size`].
    pub fn parse(self, text: &str, alphabet: &Alphabet) -> Result<Term, Diagnostic> {
        Ok(written_out(&[self.parse_shared(text, alphabet)?], text)?.remove(0))
    }

    /// As [`parse`](Self::parse), for any number of trees, such as one a line. An empty line ends
    /// the equations of a shared term. Each line is a word, so there it is the empty word.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    pub fn parse_all(self, text: &str, alphabet: &Alphabet) -> Result<Vec<Term>, Diagnostic> {
        written_out(&self.parse_all_shared(text, alphabet)?, text)
    }

    /// As [`parse`](Self::parse), without writing the tree out. Time and memory are linear in `text`.
    pub(crate) fn parse_shared(
        self,
        text: &str,
        alphabet: &Alphabet,
    ) -> Result<SharedTerm, Diagnostic> {
        from_json(text).filter(|_| self != Self::Text).unwrap_or_else(|| match self {
            Self::Term => term::parse(text),
            Self::Sexpr => sexpr::parse(text, alphabet),
            Self::Word => word::parse(text, alphabet),
            Self::Text => Ok(text::parse(text)),
        })
    }

    /// As [`parse_all`](Self::parse_all), without writing the trees out.
    pub(crate) fn parse_all_shared(
        self,
        text: &str,
        alphabet: &Alphabet,
    ) -> Result<Vec<SharedTerm>, Diagnostic> {
        match (from_json(text), self) {
            (_, Self::Text) => Ok(text.lines().map(text::parse).collect()),
            (Some(tree), _) => Ok(vec![tree?]),
            (None, Self::Term) => term::parse_all(text),
            (None, Self::Sexpr) => sexpr::parse_all(text, alphabet),
            (None, Self::Word) => word::parse_all(text, alphabet),
        }
    }
}

/// The tree that `text` holds, if it is a JSON document of the kind `term`.
fn from_json(text: &str) -> Option<Result<SharedTerm, Diagnostic>> {
    if !text.trim_start().starts_with('{') || !text.contains("\"preorder\"") {
        return None;
    }
    #[cfg(feature = "serde")]
    return Some(tree_automata::parse_json::<Term>(text).map(|term| SharedTerm::from(&term)));
    #[cfg(not(feature = "serde"))]
    Some(Err(Diagnostic::new("reading JSON needs the `serde` feature of kleene")))
}

/// The `trees` that were read from `text`, as terms.
fn written_out(trees: &[SharedTerm], text: &str) -> Result<Vec<Term>, Diagnostic> {
    // Trees that are written flat always fit: even a word has at most two nodes for each byte.
    let most = Limits::default().get(Limit::Size).max(2 * text.len() as u64);
    let limits = Limits::default().with(Limit::Size, most);
    let total: Size = trees.iter().map(SharedTerm::size).sum();
    let terms = limits
        .check_total(Limit::Size, total.0)
        .and_then(|()| trees.iter().map(|tree| tree.to_term(&limits)).collect());
    terms.map_err(|error| Diagnostic::new(format!("the tree is too large to write out: {error}")))
}
