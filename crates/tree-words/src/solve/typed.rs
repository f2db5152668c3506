//! Keeps a pattern in the shape in which it was typed, where the search has only made it cryptic.
//!
//! The search counts letters, so it turns `true|false` into `(fals|tru)e`.

use std::sync::Arc;

use hashbrown::HashMap;
use tree_core::internal::Work;
use tree_core::{Limit, LimitError, Size};
use tree_eqsys::{Effort, Method, System};
use tree_expr::Node;

use super::algebra::Algebra;
use super::judge::{Judge, Runs};
use super::{RegexOptions, Solved, warnings};
use crate::nfa::Letter;
use crate::regex::NamedTerms;
use crate::regex::counting::counted;
use crate::regex::terms::{EMPTY, EPSILON, Kind, TermId, Terms};
use crate::{Piece, Regex, Syntax};

/// A pattern with more nodes, with its classes and repeats written out, is not considered.
const LARGEST: Size = Size(100_000);
/// One with more tokens is not read by anybody.
const MOST_TOKENS: usize = 400;
/// The typed pattern may have this many percent more tokens than the one that was found.
const MOST_EXCESS: usize = 25;
/// The work for testing its safety: a tenth of a second.
const TEST_WORK: u64 = 30_000_000;

impl Solved {
    /// What was `found` for a pattern, or else the pattern itself, whose
    /// [rational expression](crate::tree_expression) is `typed`.
    ///
    /// The pattern wins if it has fewer brackets, is not much longer, and does not backtrack
    /// exponentially. It also stands in for a result that passed the limit on the size.
    #[doc(hidden)]
    pub fn or_typed(
        found: Result<Self, LimitError>,
        typed: &System,
        options: &RegexOptions,
    ) -> Result<Self, LimitError> {
        let RegexOptions { syntax, method, effort, limits, .. } = *options;
        if method == Method::Paper || syntax == Syntax::Textbook || typed.size() > LARGEST {
            return found;
        }
        let (mut named, plain) = to_terms(typed);
        let (root, terms) = (counted(plain, &mut named.terms), named.terms.clone());
        let regex = Regex { named: Arc::new(named), root, syntax };
        let is_better = match &found {
            Ok(found) => effort != Effort::Max && is_plainer(&regex, &found.regex),
            Err(error) => error.limit == Limit::Size,
        };
        if !is_better || regex.size().0 > limits.get(Limit::Size) {
            return found;
        }
        let work = Work::new(&limits.at_most(Limit::Work, TEST_WORK));
        let mut algebra = Algebra::new(terms, true, work);
        let is_unsafe =
            Judge::new(true, u64::MAX).test(plain, Runs::Unknown, &mut algebra).is_unsafe;
        if is_unsafe && found.is_ok() {
            return found;
        }
        Ok(Self { warnings: warnings(&regex, is_unsafe), regex, steps: None })
    }
}

fn is_plainer(typed: &Regex, found: &Regex) -> bool {
    let ((tokens, brackets), (found_tokens, found_brackets)) = (measure(typed), measure(found));
    tokens <= MOST_TOKENS
        && brackets < found_brackets
        && 100 * tokens <= (100 + MOST_EXCESS) * found_tokens
}

/// The number of tokens and of opening brackets. Only the start of a long expression is counted.
fn measure(regex: &Regex) -> (usize, usize) {
    let pieces = || regex.printed_pieces().take(2 * MOST_TOKENS);
    (pieces().count(), pieces().filter(|piece| *piece == Piece::Open).count())
}

/// The regular expression with the shape of a rational one.
fn to_terms(typed: &System) -> (NamedTerms, TermId) {
    let arena = typed.arena();
    let letters: Vec<_> = arena.alphabet().iter().map(|(_, f)| f.name().to_owned()).collect();
    let (mut terms, mut made) = (Terms::over(&letters), HashMap::new());
    for expr in arena.postorder(&[typed.goal()]) {
        let parts: Vec<TermId> = arena.children(expr).iter().map(|child| made[child]).collect();
        let term = match arena.node(expr) {
            Node::Zero | Node::Var(_) => EMPTY,
            Node::Apply(_, []) => EPSILON,
            Node::Apply(letter, _) => Terms::of_letter(Letter::new(letter.index())),
            Node::Sum(..) => terms.flat(Kind::Union, &parts),
            Node::Product(..) => terms.flat(Kind::Concat, &parts),
            Node::Closure(..) => terms.node(Kind::Star, &parts),
        };
        made.insert(expr, term);
    }
    (NamedTerms { terms, letters }, made[&typed.goal()])
}
