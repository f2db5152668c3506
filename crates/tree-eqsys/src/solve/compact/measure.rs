//! Which of a plan's definitions are written in place, and the exact size that results.
//!
//! This is a compiler's occurrence analysis, as in GHC's `OccurAnal`: going from the innermost
//! definition out, count how often each nonterminal is used in the scope that binds it, up to two.
//! Take `X = f(Y, Y) + g(Z)`, `Y = a + h(X)`, `Z = k(b)`, with `Y` bound inside the loop `X`:
//!
//! | Definition | Own size | Inside it | Size | Written |
//! | --- | ---: | --- | ---: | --- |
//! | `Y` | 4 | | 4 | `a + h(x)` |
//! | `Z` | 2 | | 2 | `k(b)` |
//! | `X` | 6 | `Y`, twice: bound, 4 + 1; a loop with a base, 1 | 12 | `(f(y, y) .y Y)*x .x g(Z)` |
//! | outermost | 1 | `X` and `Z`, once: in place, 12 − 1 and 2 − 1 | 13 | |

use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{LimitError, Size, SymbolId};

use super::plan::{Definition, Plan, Planning};
use crate::Form;
use crate::solve::grammar::{Alternative, Grammar, Nonterminal};

/// Binding a definition adds one node, the product.
const BINDING: Size = Size(1);
/// `A*x .x B` has a closure and a product in place of the `+` of `A + B`.
const LOOP_WITH_BASE: Size = Size(1);
/// `A*x .x 0` has three nodes more than `A`.
const LOOP_WITHOUT_BASE: Size = Size(3);
/// The work of counting one use, and the bytes of keeping a count for an enclosing scope.
const COUNTING_WORK: usize = 2;
const KEEPING_WORK: usize = 8;

/// The two parts of a loop's equation `X = A + B`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Half {
    /// The alternatives that lead back to `X`.
    Recursive,
    /// The others.
    Base,
}

/// A definition in a scope.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) definition: Definition,
    pub(super) nonterminal: Nonterminal,
    /// Whether it is written in place: it is used once in the scope, or is a single leaf.
    pub(super) is_inlined: bool,
}

/// A [`Plan`] with the size of its flat expression. The size is computed without building the
/// expression, which may be exponentially large.
pub(crate) struct Measured {
    /// The scope inside each definition, users first, and last the outermost scope.
    scopes: Lists<Definition, Entry>,
    /// For a loop, whether each alternative leads back to it; for any other definition, nothing.
    recursive: Lists<Definition, bool>,
    size: Size,
}

impl Measured {
    /// The plan of a tidied grammar; `None` as soon as its size is known to pass `largest`.
    pub(crate) fn new(
        grammar: &Grammar,
        planning: Planning,
        largest: Size,
        work: &mut Work,
    ) -> Result<Option<Self>, LimitError> {
        let Some(plan) = Plan::new(grammar, planning, largest, work)? else { return Ok(None) };
        let mut measured =
            Self { scopes: Lists::default(), recursive: Lists::default(), size: Size(1) };
        let mut sizes = IdVec::<Definition, Size>::default();
        // What each definition uses from outside, and whether more than once.
        let mut outside = Lists::<Definition, (Nonterminal, u8)>::default();
        let mut uses = IdVec::<Nonterminal, u8>::from(vec![0; grammar.len()]);
        let mut member_of =
            IdVec::<Nonterminal, Option<Definition>>::from(vec![None; grammar.len()]);
        let mut used = Vec::new();
        for (definition, inner) in plan.inner.iter() {
            let own = plan.nonterminals.get(definition).copied();
            let written = if own.is_some() { &plan.uses[definition] } else { &[Grammar::ROOT] };
            let nested = inner.iter().flat_map(|&member| &outside[member]).copied();
            for (nonterminal, count) in written.iter().map(|&n| (n, 1)).chain(nested) {
                work.spend(COUNTING_WORK)?;
                if uses[nonterminal] == 0 {
                    used.push(nonterminal);
                }
                uses[nonterminal] = (uses[nonterminal] + count).min(2);
            }
            let mut size = Size(own.map_or(1, |own| grammar.size(own)) as u64);
            measured.scopes.push(inner.iter().map(|&member| {
                let nonterminal = plan.nonterminals[member];
                let is_inlined = uses[nonterminal] == 1 || grammar.is_leaf(nonterminal);
                // An inlined definition replaces the node of its occurrence.
                size = size
                    + if is_inlined { Size(sizes[member].0 - 1) } else { sizes[member] + BINDING };
                member_of[nonterminal] = Some(definition);
                Entry { definition: member, nonterminal, is_inlined }
            }));
            let is_inside = |n: Nonterminal| Some(n) == own || member_of[n] == Some(definition);
            let looping = own.filter(|&own| uses[own] > 0);
            let leads_back = |a: Alternative<'_>| a.arguments.iter().any(|&used| is_inside(used));
            let alternatives = looping.into_iter().flat_map(|own| grammar.alternatives(own));
            measured.recursive.push(alternatives.map(leads_back));
            if looping.is_some() {
                let has_base = measured.recursive[definition].contains(&false);
                size = size + if has_base { LOOP_WITH_BASE } else { LOOP_WITHOUT_BASE };
            }
            let counted = used.drain(..).map(|n| (n, std::mem::take(&mut uses[n])));
            outside.push(counted.filter(|&(n, _)| !is_inside(n)));
            work.spend(KEEPING_WORK * outside[definition].len())?;
            if size > largest {
                return Ok(None);
            }
            measured.size = size;
            sizes.push(size);
        }
        Ok(Some(measured))
    }

    /// The size of the flat expression.
    pub(crate) fn size(&self) -> Size {
        self.size
    }

    /// The definition that stands for the whole expression. Its right side is the root.
    pub(super) fn outermost(&self) -> Definition {
        Definition::new(self.scopes.len() - 1)
    }

    /// What is bound inside a definition, users first.
    pub(super) fn scope(&self, definition: Definition) -> &[Entry] {
        &self.scopes[definition]
    }

    /// The alternatives in one half of a loop.
    pub(super) fn alternatives<'a>(
        &'a self,
        grammar: &'a Grammar,
        entry: Entry,
        half: Half,
    ) -> impl Iterator<Item = Alternative<'a>> {
        let marked = grammar.alternatives(entry.nonterminal).zip(&self.recursive[entry.definition]);
        marked
            .filter(move |&(_, &is_recursive)| is_recursive == (half == Half::Recursive))
            .map(|(alternative, _)| alternative)
    }

    pub(super) fn is_loop(&self, definition: Definition) -> bool {
        !self.recursive[definition].is_empty()
    }

    /// A placeholder for each nonterminal that is bound or a loop somewhere, named from the outside in.
    ///
    /// In a result that is too long to read, all inlined loops that bind nothing else share one
    /// placeholder. They cannot capture each other's leaves, and equal loops then become one node
    /// of the arena, which saves memory.
    pub(super) fn placeholders(
        &self,
        grammar: &Grammar,
        mut name: impl FnMut(Option<Nonterminal>) -> SymbolId,
    ) -> IdVec<Nonterminal, Option<SymbolId>> {
        let mut placeholders = IdVec::from(vec![None; grammar.len()]);
        let is_readable = self.size <= Form::LARGEST_AUTO_FLAT;
        let mut needs_own = IdVec::<Nonterminal, _>::from(vec![is_readable; grammar.len()]);
        for entry in self.scopes.items() {
            needs_own[entry.nonterminal] |=
                !entry.is_inlined || !self.scope(entry.definition).is_empty();
        }
        let mut common = None;
        let mut seen = IdVec::from(vec![false; self.scopes.len()]);
        let mut stack: Vec<_> = self.scope(self.outermost()).iter().rev().collect();
        while let Some(entry) = stack.pop() {
            let is_needed = !entry.is_inlined || self.is_loop(entry.definition);
            if is_needed && placeholders[entry.nonterminal].is_none() {
                placeholders[entry.nonterminal] = Some(if needs_own[entry.nonterminal] {
                    name(Some(entry.nonterminal))
                } else {
                    *common.get_or_insert_with(|| name(None))
                });
            }
            if !std::mem::replace(&mut seen[entry.definition], true) {
                stack.extend(self.scope(entry.definition).iter().rev());
            }
        }
        placeholders
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::System;
    use crate::solve::grammar::lower;

    const PLANNING: Planning = Planning { exact_up_to: 0, work: 0 };

    /// A ring that is too large for the search of headers, with `chords` as further edges.
    fn ring(len: usize, chords: &[(usize, usize)]) -> Grammar {
        let equation = |i: usize| {
            let own = chords.iter().filter(|chord| chord.0 == i);
            let others: String = own.map(|(_, j)| format!(" + g(X{j})")).collect();
            format!("X{i} = a + f(X{}){others}\n", (i + 1) % len)
        };
        let system: System = (0..len).map(equation).collect::<String>().parse().unwrap();
        lower(&system, &mut Work::unlimited()).unwrap().tidied()
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(32))]

        #[test]
        fn planning_gives_up_only_past_the_size(
            chords in prop::collection::vec((0..140usize, 0..140usize), 0..120),
        ) {
            let grammar = ring(140, &chords);
            let size = |largest| {
                let plan = Measured::new(&grammar, PLANNING, largest, &mut Work::unlimited());
                plan.unwrap().map(|plan| plan.size())
            };
            let exact = size(Size::SATURATED).unwrap();
            prop_assert_eq!(size(exact), Some(exact));
        }
    }

    #[test]
    fn a_hopeless_plan_is_given_up_early() {
        let chords: Vec<_> = (0..2_000).map(|i| (i, (7 * i * i + 3 * i + 11) % 2_000)).collect();
        let work = &mut Work::of(20_000_000);
        let plan = Measured::new(&ring(2_000, &chords), PLANNING, Size(100_000), work);
        assert!(plan.is_ok_and(|plan| plan.is_none()));
    }
}
