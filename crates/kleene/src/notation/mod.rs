//! How trees are written as text.

mod flat;
mod sexpr;
mod word;

use std::fmt::{self, Display};

use tree_automata::{Run, SharedTerm};
use tree_core::{Alphabet, Diagnostic, Symbol, Term};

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
}

impl Notation {
    /// Writes a tree on one line.
    pub fn display(self, term: &Term) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Term => term.fmt(f),
            Self::Sexpr => sexpr::write(f, term),
            Self::Word => word::write(f, term),
        })
    }

    /// Writes a shared tree as [`display`](Self::display) writes its term, which is never built.
    /// The text can be exponentially long.
    pub fn display_flat(self, tree: &SharedTerm) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Word if tree.subtrees().all(|(_, children)| children.len() < 2) => {
                self.display_shared(tree).fmt(f)
            }
            Self::Term | Self::Word => flat::write(f, tree, Self::Term, ["", "(", ", "]),
            Self::Sexpr => flat::write(f, tree, self, ["(", " ", " "]),
        })
    }

    /// Writes a tree with its repeated parts named: as nested `let`s on one line for an
    /// S-expression, and otherwise as equations, one a line.
    pub fn display_shared(self, tree: &SharedTerm) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Term => tree.fmt(f),
            Self::Sexpr => sexpr::write_shared(f, tree),
            Self::Word => match &tree.parts()[..] {
                [(_, whole)] => word::write(f, whole),
                _ => tree.fmt(f),
            },
        })
    }

    /// Writes the name of a symbol.
    pub fn display_symbol(self, symbol: &Symbol) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Term => symbol.fmt(f),
            Self::Sexpr => sexpr::write_name(f, symbol),
            Self::Word => word::write_letter(f, symbol),
        })
    }

    /// Writes a line for each node of a run, or for a word its path: `p -a-> q -b-> r`.
    pub fn display_run(self, run: &Run<'_>) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Word => word::write_path(f, run),
            _ => run.display_with(|symbol| self.display_symbol(symbol)).fmt(f),
        })
    }

    /// Reads one tree. `alphabet` is that of the language in question, and may be empty. It settles
    /// what could be read in two ways, such as `(Constant Int)` or the word `go stop`.
    ///
    /// # Errors
    ///
    /// At the first place where the text is not a tree.
    pub fn parse(self, text: &str, alphabet: &Alphabet) -> Result<Term, Diagnostic> {
        match self {
            Self::Term => text.parse(),
            Self::Sexpr => sexpr::parse(text, alphabet),
            Self::Word => tree_words::parse_word(text, alphabet),
        }
    }

    /// As [`parse`](Self::parse), for any number of trees, such as one a line. Each line is a
    /// word, so an empty line is the empty word.
    ///
    /// # Errors
    ///
    /// At the first place where the text is not a tree.
    pub fn parse_all(self, text: &str, alphabet: &Alphabet) -> Result<Vec<Term>, Diagnostic> {
        match self {
            Self::Term => Term::parse_all(text),
            Self::Sexpr => sexpr::parse_all(text, alphabet),
            Self::Word => word::parse_all(text, alphabet),
        }
    }
}
