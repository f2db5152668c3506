//! The caption of a step, as words and formulas that each notation then writes.

use tree_core::SymbolId;
use tree_expr::{ExprId, VarId};

use crate::StepKind;

/// A part of a step's caption.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Phrase {
    Words(&'static str),
    Variable(VarId),
    Constant(SymbolId),
    Expression(ExprId),
}

impl StepKind {
    /// The step's caption.
    #[doc(hidden)]
    pub fn caption(self) -> Vec<Phrase> {
        use Phrase::{Constant, Expression, Variable, Words};
        match self {
            Self::Start => vec![Words("Start from the system")],
            Self::Factor => vec![Words("Factor the summands")],
            Self::Substitute(x) => vec![Words("Substitute "), Variable(x)],
            Self::Split { variable, recursive, rest } => vec![
                Words("Split "),
                Variable(variable),
                Words(" into the recursive part "),
                Expression(recursive),
                Words(" and the rest "),
                Expression(rest),
            ],
            Self::Factorize(x, c) => {
                vec![Words("Factorize "), Variable(x), Words(" on "), Constant(c)]
            }
            Self::Contract(x) => vec![Words("Contract "), Variable(x), Words(" by Arden's lemma")],
            Self::Bind(x, c) => vec![Words("Bind "), Variable(x), Words(" to "), Constant(c)],
            Self::Restore(x) => {
                vec![
                    Words("Restore "),
                    Variable(x),
                    Words(", since its loop is entered at another variable"),
                ]
            }
            Self::Assemble(x) => vec![
                Words("Assemble "),
                Variable(x),
                Words(" by doing the remaining steps at once"),
            ],
            Self::Simplify(x) => vec![Words("Simplify "), Variable(x)],
        }
    }
}
