//! What a text in the expression syntax holds.

use tree_core::internal::IdVec;
use tree_core::{Span, SymbolId};

use crate::{Arena, ExprId, VarId};

/// A text in the expression syntax: one expression, or named ones. Read it with [`str::parse`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The nodes.
    pub arena: Arena,
    /// What the text denotes: its expression, or its first variable.
    pub root: ExprId,
    /// Each `name = expression`, in written order.
    pub definitions: Vec<(VarId, ExprId)>,
    #[doc(hidden)]
    pub places: Places,
}

/// Where the parts of a text were written. The arena cannot say, since it stores equal parts once.
#[derive(Clone, Debug, Default)]
pub struct Places {
    pub(crate) definitions: IdVec<VarId, Span>,
    pub(crate) variables: Vec<(VarId, Span)>,
    pub(crate) operators: Vec<OperatorPlace>,
    pub(crate) bare_constants: Vec<(SymbolId, Span)>,
    pub(crate) first_zero: Option<Span>,
    pub(crate) stray_zeros: Vec<Span>,
    pub(crate) own_summands: Vec<(VarId, Span)>,
    pub(crate) repeated_summands: Vec<[Span; 2]>,
    pub(crate) mixed_sums: Vec<[Span; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OperatorPlace {
    pub(crate) expr: ExprId,
    /// Where the left operand starts.
    pub(crate) start: usize,
    pub(crate) span: Span,
}

impl Places {
    /// The left side of a variable's definition.
    pub fn definition(&self, variable: VarId) -> Span {
        self.definitions.get(variable).copied().unwrap_or_default()
    }

    /// The constants of a system that are first written with no quotes and no `()`, and where.
    pub fn bare_constants(&self) -> impl Iterator<Item = (SymbolId, Span)> {
        self.bare_constants.iter().copied()
    }

    /// The first `0`.
    pub fn first_zero(&self) -> Option<Span> {
        self.first_zero
    }

    /// Each `0` that is a summand or an argument, and so may be meant as a symbol. `∅` never is.
    pub fn stray_zeros(&self) -> &[Span] {
        &self.stray_zeros
    }

    /// Each variable that is a summand of its own right side, and where it first is.
    pub fn own_summands(&self) -> &[(VarId, Span)] {
        &self.own_summands
    }

    /// Each summand that repeats an earlier one of its sum, and that earlier one.
    pub fn repeated_summands(&self) -> &[[Span; 2]] {
        &self.repeated_summands
    }

    /// A `+` and a `|` of each sum that is written with both.
    pub fn mixed_sums(&self) -> &[[Span; 2]] {
        &self.mixed_sums
    }

    /// Records what has no effect in a sum. If it is a whole right side, `defined` is its variable,
    /// as an id and as an expression.
    pub(crate) fn check_summands(
        &mut self,
        summands: &mut [(ExprId, Span)],
        defined: Option<(VarId, ExprId)>,
    ) {
        summands.sort_by_key(|&(summand, _)| summand);
        for equal in summands.chunk_by(|a, b| a.0 == b.0) {
            let (summand, first) = equal[0];
            match defined {
                Some((variable, own)) if own == summand => {
                    self.own_summands.push((variable, first))
                }
                _ => {
                    self.repeated_summands.extend(equal[1..].iter().map(|&(_, span)| [span, first]))
                }
            }
        }
    }

    /// Each product and closure, with the place of its sign and constant.
    pub fn operators(&self) -> impl Iterator<Item = (ExprId, Span)> {
        self.operators.iter().map(|place| (place.expr, place.span))
    }

    /// An occurrence of `variable` in the left operand of `operator`, and the operator, both in
    /// the definition of `defined`.
    pub fn under(&self, defined: VarId, variable: VarId, operator: ExprId) -> Option<(Span, Span)> {
        let from = self.definition(defined).start();
        let place = self.operators.iter().find(|p| p.expr == operator && p.start >= from)?;
        let operand = place.start..place.span.start();
        let inside = |(v, span): &&(VarId, Span)| *v == variable && operand.contains(&span.start());
        Some((self.variables.iter().find(inside)?.1, place.span))
    }
}
