//! A tree, and a listing of trees.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex, PoisonError};

use kleene::tree_core::{Rank, Symbol};
use kleene::{Description, Error, Expression, Notation, Source, Term};
use pyo3::basic::CompareOp;
use pyo3::prelude::*;

use crate::failure::{invalid, raise};
use crate::names::{self, NOTATIONS};
use crate::worker::run;

/// A term, and how it is written. Python compares and hashes only the term.
#[pyclass(frozen, from_py_object, module = "kleene._native")]
#[derive(Clone)]
pub(crate) struct Tree(Arc<Term>, Notation);

impl From<Term> for Tree {
    fn from(term: Term) -> Self {
        Self(Arc::new(term), Notation::Term)
    }
}

impl Tree {
    pub(crate) fn written_out(tree: kleene::Tree) -> Result<Self, Error> {
        Ok(Self(Arc::new(tree.to_term()?.into_owned()), tree.notation()))
    }

    pub(crate) fn to_library(&self) -> kleene::Tree {
        Term::clone(&self.0).into()
    }
}

#[pymethods]
impl Tree {
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str) -> PyResult<Self> {
        let term = py.detach(|| text.parse::<Term>());
        let source = || Arc::new(Source::new("<tree>", text));
        term.map(Self::from).map_err(|error| raise(py, &Error::from(error).about(&source())))
    }

    #[staticmethod]
    fn node(symbol: &str, children: Vec<Self>) -> Self {
        let children: Vec<_> = children.into_iter().map(|child| Term::clone(&child.0)).collect();
        Term::node(symbol, &children).into()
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
        Ok(Self(Arc::new(term), names::notation(notation).map_err(|e| raise(py, &e))?))
    }

    fn notation(&self) -> &'static str {
        names::name(NOTATIONS, &self.1)
    }

    fn __richcmp__(&self, other: &Self, comparison: CompareOp) -> bool {
        comparison.matches(self.0.cmp(&other.0))
    }

    fn __hash__(&self) -> u64 {
        BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.0)
    }

    fn preorder(&self) -> Vec<(&str, usize)> {
        self.0.preorder().iter().map(|symbol| (symbol.name(), symbol.rank().0)).collect()
    }

    fn symbol(&self) -> &str {
        self.0.root().name()
    }

    fn children(&self) -> Vec<Self> {
        self.0.children().map(|child| Self(Arc::new(child), self.1)).collect()
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn height(&self) -> usize {
        self.0.height()
    }

    fn text(&self) -> String {
        self.1.display(&self.0).to_string()
    }

    fn term(&self) -> String {
        self.0.to_string()
    }

    fn svg(&self) -> Option<String> {
        let figure = Description::from(Expression::from(&*self.0)).draw(&Default::default());
        figure.ok().map(|figure| figure.svg().to_string())
    }
}

/// The trees of a language, smallest first.
#[pyclass(frozen, module = "kleene._native")]
pub(crate) struct Trees(Arc<Mutex<dyn Iterator<Item = Result<kleene::Tree, Error>> + Send>>);

impl Trees {
    pub(crate) fn new(
        trees: impl Iterator<Item = Result<kleene::Tree, Error>> + Send + 'static,
    ) -> Self {
        Self(Arc::new(Mutex::new(trees)))
    }
}

#[pymethods]
impl Trees {
    fn next(&self, py: Python<'_>) -> PyResult<Option<Tree>> {
        let trees = Arc::clone(&self.0);
        run(py, move || {
            let next = trees.lock().unwrap_or_else(PoisonError::into_inner).next();
            next.transpose()?.map(Tree::written_out).transpose()
        })
    }
}
