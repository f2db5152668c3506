//! A tree, and a listing of trees.

use std::sync::{Arc, Mutex, PoisonError};

use kleene::tree_core::{Rank, Symbol};
use kleene::tree_words::END;
use kleene::{Description, Error, Expression, Language, Notation, Source, Term};
use pyo3::basic::CompareOp;
use pyo3::prelude::*;

use crate::failure::{invalid, raise};
use crate::names::{self, NOTATIONS};
use crate::node::Node;
use crate::pictures::{self, Drawing};
use crate::worker::run;

/// A tree, and how it is written. Python compares and hashes only the tree.
#[pyclass(frozen, from_py_object, module = "kleene._native")]
#[derive(Clone)]
pub(crate) struct Tree(Arc<Node>, Notation);

impl Tree {
    pub(crate) fn written_out(tree: kleene::Tree) -> Result<Self, Error> {
        Ok(Self(Node::of(&*tree.to_term()?), tree.notation()))
    }

    pub(crate) fn to_library(&self) -> Result<kleene::Tree, Error> {
        Ok(self.0.to_term()?.into())
    }

    fn to_term(&self, py: Python<'_>) -> PyResult<Term> {
        self.0.to_term().map_err(|error| raise(py, &error))
    }
}

#[pymethods]
impl Tree {
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str) -> PyResult<Self> {
        let node = py.detach(|| text.parse::<Term>().map(|term| Node::of(&term)));
        let source = || Arc::new(Source::new("<tree>", text));
        let node = node.map_err(|error| raise(py, &Error::from(error).about(&source())))?;
        Ok(Self(node, Notation::Term))
    }

    #[staticmethod]
    fn node(symbol: &str, children: Vec<Self>) -> Self {
        Self(Node::new(symbol, children.into_iter().map(|child| child.0).collect()), Notation::Term)
    }

    #[staticmethod]
    fn word(letters: Vec<String>) -> Self {
        let mut word = Node::new(END, Vec::new());
        for letter in letters.iter().rev() {
            word = Node::new(letter, vec![word]);
        }
        Self(word, Notation::Word)
    }

    #[staticmethod]
    fn from_preorder(
        py: Python<'_>,
        symbols: Vec<(String, usize)>,
        notation: &str,
    ) -> PyResult<Self> {
        let symbols = symbols.iter().map(|(name, rank)| Symbol::new(name, Rank(*rank)));
        let term = Term::from_preorder(symbols.collect());
        let term = term.ok_or_else(|| raise(py, &invalid("the ranks do not make one tree")))?;
        Ok(Self(Node::of(&term), names::notation(notation).map_err(|e| raise(py, &e))?))
    }

    fn notation(&self) -> &'static str {
        names::name(NOTATIONS, &self.1)
    }

    fn is_shown_as_word(&self) -> bool {
        self.0.is_word && matches!(self.1, Notation::Word | Notation::Text)
    }

    /// The letters, if it is the tree of a word.
    fn letters(&self) -> Option<Vec<&str>> {
        let letters = self.0.preorder().filter(|symbol| !symbol.is_constant());
        self.0.is_word.then(|| letters.map(Symbol::name).collect())
    }

    fn __richcmp__(&self, other: &Self, comparison: CompareOp) -> bool {
        match comparison {
            CompareOp::Eq | CompareOp::Ne if self.0.hash != other.0.hash => {
                matches!(comparison, CompareOp::Ne)
            }
            _ => comparison.matches(self.0.compare(&other.0)),
        }
    }

    fn __hash__(&self) -> u64 {
        self.0.hash
    }

    fn preorder(&self, py: Python<'_>) -> PyResult<Vec<(&str, usize)>> {
        self.0.check_size().map_err(|error| raise(py, &error))?;
        Ok(self.0.preorder().map(|symbol| (symbol.name(), symbol.rank().0)).collect())
    }

    fn symbol(&self) -> &str {
        self.0.symbol.name()
    }

    fn children(&self) -> Vec<Self> {
        self.0.children.iter().map(|child| Self(Arc::clone(child), self.1)).collect()
    }

    fn size(&self) -> u64 {
        self.0.size.0
    }

    fn height(&self) -> u64 {
        self.0.height
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        Ok(self.1.display(&self.to_term(py)?).to_string())
    }

    fn term(&self, py: Python<'_>) -> PyResult<String> {
        Ok(self.to_term(py)?.to_string())
    }

    fn draw(&self, py: Python<'_>, drawing: Drawing) -> PyResult<String> {
        let tree = Description::from(Expression::from(&self.to_term(py)?));
        pictures::draw(py, Language::from(tree), drawing)
    }
}

/// A tree, with its weight if the trees are listed by weight.
type Listed = (kleene::Tree, Option<f64>);

/// The trees of a language, each found when it is asked for.
#[pyclass(frozen, module = "kleene._native")]
pub(crate) struct Trees(Arc<Mutex<dyn Iterator<Item = Result<Listed, Error>> + Send>>);

impl Trees {
    pub(crate) fn new(trees: impl Iterator<Item = Result<Listed, Error>> + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(trees)))
    }
}

#[pymethods]
impl Trees {
    fn next(&self, py: Python<'_>) -> PyResult<Option<(Tree, Option<f64>)>> {
        let trees = Arc::clone(&self.0);
        run(py, move || {
            let next = trees.lock().unwrap_or_else(PoisonError::into_inner).next();
            let Some((tree, weight)) = next.transpose()? else { return Ok(None) };
            Ok(Some((Tree::written_out(tree)?, weight)))
        })
    }
}
