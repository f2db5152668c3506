//! The language of an expression, by definition.

use hashbrown::HashMap;
use tree_core::FiniteLanguage;

use crate::{Arena, ExprId, Node, VarId};

/// A language for each variable. A variable that was given none stands for the empty language.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assignment {
    /// Empty languages are left out, so that equal assignments have equal tables.
    languages: HashMap<VarId, FiniteLanguage>,
    empty: FiniteLanguage,
}

impl Assignment {
    /// Every variable empty.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives `variable` a language.
    pub fn set(&mut self, variable: VarId, language: FiniteLanguage) {
        self.languages.remove(&variable);
        if !language.is_empty() {
            self.languages.insert(variable, language);
        }
    }

    /// The language of `variable`.
    pub fn get(&self, variable: VarId) -> &FiniteLanguage {
        self.languages.get(&variable).unwrap_or(&self.empty)
    }
}

impl Arena {
    /// The trees of at most `max_size` nodes that `expr` denotes under `assignment`.
    ///
    /// This follows the definition and lists every tree. It is the reference for tests, and is slow
    /// beyond small sizes.
    pub fn language_up_to(
        &self,
        expr: ExprId,
        assignment: &Assignment,
        max_size: usize,
    ) -> FiniteLanguage {
        let alphabet = self.alphabet();
        let mut of: HashMap<ExprId, FiniteLanguage> = HashMap::new();
        for part in self.postorder(&[expr]) {
            let language = match self.node(part) {
                Node::Zero => FiniteLanguage::new(),
                Node::Var(variable) => {
                    if let Some((&key, _)) = assignment.languages.get_key_value(&variable) {
                        // Panics if the key is another arena's variable at the same position.
                        self.own_variable(key);
                    }
                    assignment.get(variable).up_to(max_size)
                }
                Node::Apply(f, children) => {
                    let children: Vec<_> = children.iter().map(|child| &of[child]).collect();
                    FiniteLanguage::apply_up_to(alphabet[f].name(), &children, max_size)
                }
                Node::Sum(left, right) => of[&left].union(&of[&right]),
                Node::Product(left, c, right) => {
                    of[&left].product_up_to(&alphabet[c], &of[&right], max_size)
                }
                Node::Closure(body, c) => of[&body].closure_up_to(&alphabet[c], max_size),
            };
            of.insert(part, language);
        }
        of.remove(&expr).unwrap_or_default()
    }
}
