//! A tree with its equal subtrees stored once.

use std::fmt;

use hashbrown::HashSet;
use tree_core::internal::{Lists, Work, primed};
use tree_core::{Limit, LimitError, Limits, Size, Symbol, Term};

/// A tree with its equal subtrees stored once, which can be exponentially smaller than a [`Term`].
///
/// [`Display`](fmt::Display) writes its [`parts`](Self::parts) as equations, one a line, or just
/// the tree if nothing repeats. Either reads back as the language of this one tree.
///
/// ```
/// use tree_automata::Automaton;
///
/// let full: Automaton = "Final States r  Transitions a -> p  f(p, p) -> q  f(q, q) -> r".parse()?;
/// let tree = full.shared_witness().expect("the language has a tree");
/// assert_eq!(tree.to_string(), "T = f(T1, T1)\nT1 = f(a, a)");
/// assert_eq!(tree.to_term(&Default::default())?.size(), 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SharedTerm {
    pub(super) symbols: Vec<Symbol>,
    pub(super) children: Lists<usize, u32>,
    pub(super) size: Size,
}

impl SharedTerm {
    /// The number of nodes of the tree when it is written out.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The number of nodes on a longest branch.
    pub(super) fn height(&self) -> u64 {
        let mut heights = vec![0; self.symbols.len()];
        for (at, children) in self.children.iter().rev() {
            heights[at] = 1 + children.iter().map(|&c| heights[c as usize]).max().unwrap_or(0);
        }
        heights[0]
    }

    /// Each distinct subtree: its root, and the places of its children in this list. The whole tree
    /// is first, and a child comes after all its parents.
    pub fn subtrees(
        &self,
    ) -> impl ExactSizeIterator<Item = (&Symbol, &[u32])> + DoubleEndedIterator {
        self.symbols.iter().zip(self.children.iter().map(|(_, children)| children))
    }

    /// The tree, written out.
    ///
    /// # Errors
    ///
    /// If it has more nodes than [`Limit::Size`] allows.
    pub fn to_term(&self, limits: &Limits) -> Result<Term, LimitError> {
        limits.check_stored(Limit::Size, self.size.0)?;
        Ok(self.unfold(0, |_| None))
    }

    /// As [`to_term`](Self::to_term), and counts the tree's bytes in `work`.
    pub(super) fn write_out(&self, limits: &Limits, work: &mut Work) -> Result<Term, LimitError> {
        let term = self.to_term(limits)?;
        work.spend(size_of_val(term.preorder())).map(|()| term)
    }

    /// The whole tree, and then each subtree that is used in several places and is no leaf, with a
    /// name for each. A part stands as a leaf of that name in the parts before it, and no symbol of
    /// the tree has such a name.
    pub fn parts(&self) -> Vec<(Symbol, Term)> {
        let mut uses = vec![0usize; self.symbols.len()];
        for &child in self.children.items().iter() {
            uses[child as usize] += 1;
        }
        let taken: HashSet<_> = self.symbols.iter().map(Symbol::name).collect();
        let mut names = vec![None; uses.len()];
        let is_named = |&at: &usize| at == 0 || uses[at] > 1 && !self.symbols[at].is_constant();
        for (number, at) in (0..uses.len()).filter(is_named).enumerate() {
            let name = if number == 0 { "T".to_owned() } else { format!("T{number}") };
            names[at] = Some(Symbol::constant(&primed(&name, |name| taken.contains(name))));
        }
        let part = |at: usize| Some((names[at].clone()?, self.unfold(at, |at| names[at].as_ref())));
        (0..names.len()).filter_map(part).collect()
    }

    /// The subtree at `top`, with a leaf in place of each part below it that has a `name`.
    fn unfold<'a>(&'a self, top: usize, name: impl Fn(usize) -> Option<&'a Symbol>) -> Term {
        let (mut preorder, mut stack) = (Vec::new(), vec![top as u32]);
        while let Some(at) = stack.pop().map(|at| at as usize) {
            match name(at).filter(|_| at != top) {
                Some(name) => preorder.push(name.clone()),
                None => {
                    preorder.push(self.symbols[at].clone());
                    stack.extend(self.children[at].iter().rev());
                }
            }
        }
        Term::from_preorder(preorder).expect("each node has its symbol's rank")
    }
}

impl fmt::Display for SharedTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.parts()[..] {
            [(_, whole)] => whole.fmt(f),
            parts => parts.iter().enumerate().try_for_each(|(line, (name, part))| {
                write!(f, "{}{name} = {part}", if line == 0 { "" } else { "\n" })
            }),
        }
    }
}
