//! Covers each nonterminal's summands by fewer: `f(p, r) + f(q, r)` is `f(p + q, r)`.

mod merge;

use crate::grammar::Grammar;
use crate::{Effort, par};
use merge::Sums;

/// Tidied grammars for the same language that may be shorter; none if nothing factors.
pub(super) fn variants(grammar: &Grammar, effort: Effort) -> Vec<Grammar> {
    // Sums that stay apart add no entry to any loop, so a reducible grammar stays reducible.
    let ways =
        if effort == Effort::Fast { vec![Sums::Apart] } else { vec![Sums::Apart, Sums::Shared] };
    par::map(ways, |sums| merge::merged(grammar, sums)).into_iter().flatten().collect()
}
