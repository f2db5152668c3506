//! The equation automaton, and the continuation automaton, which is also the position automaton.
//!
//! A partial derivative has the form `E .c1 F1 .c2 F2 …`, where `E` is an argument of a symbol. It
//! is stored as `E` and the chain of products after it. The derivatives by a symbol `f` are then:
//!
//! ```text
//! f⁻¹(f(E1, …, En)) = {(E1, …, En)}        f⁻¹(E + F) = f⁻¹(E) ∪ f⁻¹(F)
//! f⁻¹(E .c F) = f⁻¹(E) .c F, and f⁻¹(F) too if the tree c is in E
//! f⁻¹(E*c)    = f⁻¹(E) .c E*c
//! ```
//!
//! In the equation automaton equal derivatives are one state. The continuation automaton first
//! numbers the occurrences of the symbols that are no constants. Argument `k` of occurrence `f`
//! then has one derivative, its *continuation*, and the two together are a state. The roots of the
//! continuation are Follow(E, f, k), so these are the rules of the position automaton too.

use hashbrown::{HashMap, HashSet};
use tree_core::internal::{IdVec, Work, primed};
use tree_core::{Alphabet, Limit, LimitError, Limits, Rank, SymbolId};
use tree_expr::{Arena, ExprId, Node};

use super::Construction;
use crate::{Automaton, StateId};

tree_core::define_id! {
    /// A chain of products `.c1 F1 .c2 F2 …`.
    struct Chain;
}

/// A subexpression, and how many numbered occurrences are written before it.
type Occurrence = (ExprId, u64);

/// An occurrence with the products that follow it.
type Derivative = (Occurrence, Option<Chain>);

/// A symbol, the number of its occurrence, and that of an argument. Both count from 1.
type Position<'a> = (&'a str, u64, usize);

struct Derivatives<'a> {
    arena: &'a Arena,
    /// The numbered occurrences in each subexpression; empty if none is numbered.
    widths: HashMap<ExprId, u64>,
    /// The first product of each chain, as its constant and the derivative that replaces it.
    links: IdVec<Chain, (SymbolId, Derivative)>,
    chains: HashMap<(SymbolId, Derivative), Chain>,
    /// What each chain replaces a constant by.
    replacements: HashMap<(Chain, SymbolId), Option<Derivative>>,
    work: Work,
}

pub(super) fn build(
    arena: &Arena,
    root: ExprId,
    construction: Construction,
    alphabet: Alphabet,
    limits: &Limits,
) -> Result<Automaton, LimitError> {
    let (is_numbered, mut widths) = (construction != Construction::Equation, HashMap::new());
    if is_numbered {
        limits.check_stored(Limit::Size, arena.size(root).0)?;
        for expr in arena.postorder(&[root]) {
            let below = arena.children(expr).iter().map(|child| widths[child]);
            widths.insert(expr, below.fold(own_width(arena, expr), u64::saturating_add));
        }
    }
    let (links, chains, replacements) = Default::default();
    let mut all =
        Derivatives { arena, widths, links, chains, replacements, work: Work::new(limits) };
    let mut automaton = Automaton::over(alphabet);
    let add_state = |automaton: &mut Automaton, position: Option<Position<'_>>, is_root| {
        if construction != Construction::Continuation {
            return automaton.add_numbered_state(is_root);
        }
        let name = position.map_or("root".into(), |(f, number, k)| format!("{f}_{number}_{k}"));
        let name = primed(&name, |name| automaton.alphabet.find(name, Rank(0)).is_some());
        automaton.add_state(&name, is_root)
    };
    let whole = all.normal(((root, 0), None));
    let mut derivatives = IdVec::<StateId, Derivative>::from(vec![whole]);
    let mut states = HashMap::new();
    states.insert((None, whole), add_state(&mut automaton, None, true));
    let mut next = 0;
    while let Some(&derivative) = derivatives.raw.get(next) {
        for (occurrence, chain) in all.roots(derivative)? {
            let (Node::Apply(f, _) | Node::Closure(_, f)) = arena.node(occurrence.0) else {
                continue;
            };
            let f = &arena.alphabet()[f];
            let arguments = all.operands(occurrence).into_iter().take(f.rank().0);
            let children = Vec::from_iter(arguments.zip(1..).map(|(argument, k)| {
                let position = is_numbered.then_some((f.name(), occurrence.1.saturating_add(1), k));
                let derivative = all.normal((argument, chain));
                *states.entry((position, derivative)).or_insert_with(|| {
                    derivatives.push(derivative);
                    add_state(&mut automaton, position, false)
                })
            }));
            all.work.spend(20 + 100 * children.len())?;
            let symbol = automaton.alphabet.insert(f.name(), f.rank());
            automaton.add_rule(symbol, children, StateId::new(next));
            limits.check(Limit::States, derivatives.len())?;
            limits.check(Limit::Rules, automaton.rules().len())?;
        }
        next += 1;
    }
    Ok(automaton.without_repeats().trim())
}

/// 1 if the root of `expr` is a symbol that gets a number.
fn own_width(arena: &Arena, expr: ExprId) -> u64 {
    matches!(arena.node(expr), Node::Apply(_, [_, ..])).into()
}

impl Derivatives<'_> {
    fn operands(&self, (expr, before): Occurrence) -> Vec<Occurrence> {
        let mut next = before.saturating_add(own_width(self.arena, expr));
        let place = |&child: &ExprId| {
            let Some(&width) = self.widths.get(&child) else { return (child, 0) };
            let before = next;
            next = next.saturating_add(width);
            (child, before)
        };
        self.arena.children(expr).iter().map(place).collect()
    }

    fn link(&mut self, c: SymbolId, replacement: Derivative) -> Option<Chain> {
        self.work.charge(60);
        Some(
            *self
                .chains
                .entry((c, replacement))
                .or_insert_with(|| self.links.push_and_get_key((c, replacement))),
        )
    }

    /// The derivative with its own products moved to the chain, so that equal expressions compare
    /// equal.
    fn normal(&mut self, (mut occurrence, mut chain): Derivative) -> Derivative {
        while let Node::Product(_, c, _) = self.arena.node(occurrence.0) {
            let operands = self.operands(occurrence);
            (occurrence, chain) = (operands[0], self.link(c, (operands[1], chain)));
        }
        (occurrence, chain)
    }

    /// What the first product on `c` in `chain` substitutes for `c`.
    fn replacement(&mut self, chain: Option<Chain>, c: SymbolId) -> Option<Derivative> {
        let (mut passed, mut rest) = (Vec::new(), chain);
        let found = loop {
            let Some(link) = rest else { break None };
            match (self.replacements.get(&(link, c)), self.links[link]) {
                (Some(&known), _) => break known,
                (_, (d, replacement)) if d == c => break Some(replacement),
                (_, (_, (_, later))) => rest = later,
            }
            passed.push(link);
        };
        self.work.charge(40 * passed.len());
        self.replacements.extend(passed.into_iter().map(|link| ((link, c), found)));
        found
    }

    /// The occurrences that can be the root of a tree of `derivative`, each with its chain:
    /// symbols, and closures whose constant no later product replaces.
    fn roots(&mut self, derivative: Derivative) -> Result<Vec<Derivative>, LimitError> {
        let (mut stack, mut seen, mut roots) = (vec![derivative], HashSet::new(), Vec::new());
        while let Some(derivative) = stack.pop() {
            self.work.spend(20)?;
            let (occurrence, chain) = self.normal(derivative);
            if !seen.insert((occurrence, chain)) {
                continue;
            }
            let node = self.arena.node(occurrence.0);
            match node {
                Node::Sum(..) => {
                    stack.extend(self.operands(occurrence).into_iter().rev().map(|e| (e, chain)))
                }
                Node::Closure(_, c) => {
                    stack.push((self.operands(occurrence)[0], self.link(c, (occurrence, chain))))
                }
                _ => {}
            }
            match node {
                Node::Apply(c, []) | Node::Closure(_, c) => match self.replacement(chain, c) {
                    Some(replacement) => stack.push(replacement),
                    None => roots.push((occurrence, chain)),
                },
                Node::Apply(..) => roots.push((occurrence, chain)),
                _ => {}
            }
        }
        Ok(roots)
    }
}
