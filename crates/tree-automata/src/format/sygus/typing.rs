//! Infers the sorts of an automaton's states from the grammars that it came from.
//!
//! A grammar declares the sort of each nonterminal, and so of the term at the root of each
//! production. The [theories](super::theory) give those of most nested terms. A term's sort depends
//! only on its operator and the sorts of its arguments, so the productions give some more. A nested
//! term whose sort stays unknown forms a class of its own. It is not recursive, so the writer can
//! inline it where it is used.

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Interner, Lists, Names, Work};
use tree_core::{LimitError, SymbolId};

use crate::automaton::rule_cost;
use crate::{Automaton, StateId};

/// A grammar that was read, and the sort of each state that has one.
pub(super) type Sorted = (Automaton, IdVec<StateId, Option<String>>);

/// The rules of the grammars, over classes of states.
pub(super) struct Typing {
    /// The first classes are these sorts. Each later class is a nested term of unknown sort, whose
    /// children are all of earlier classes.
    pub(super) sorts: Names<usize>,
    /// The classes of the children, for each symbol of the automaton and each class.
    signatures: HashMap<(SymbolId, usize), Vec<Vec<usize>>>,
}

impl Typing {
    pub(super) fn new(
        automaton: &Automaton,
        grammars: &[Sorted],
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        let mut sorts = Names::default();
        let states = grammars.iter().flat_map(|(_, sorts)| sorts);
        let given: Vec<Option<usize>> =
            states.map(|sort| Some(sorts.insert(sort.as_ref()?))).collect();
        let mut classes: Vec<_> =
            given.iter().zip(sorts.len()..).map(|(sort, own)| sort.unwrap_or(own)).collect();
        let (mut rules, mut offset) = (Vec::new(), 0);
        for (grammar, _) in grammars {
            for rule in grammar.rules() {
                let symbol = &grammar.alphabet[rule.symbol];
                let children: Vec<_> = rule.children.iter().map(|q| offset + q.index()).collect();
                let known = automaton.alphabet.find(symbol.name(), symbol.rank());
                rules.extend(known.map(|symbol| (symbol, children, offset + rule.target.index())));
            }
            offset += grammar.state_count();
        }
        // Rules with a sort go first, and a nested term after its arguments.
        rules.sort_by_key(|&(_, _, target)| given[target].is_none().then_some(target));
        let signature = |classes: &[usize], children: &[usize]| -> Vec<_> {
            children.iter().map(|&c| classes[c]).collect()
        };
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            let mut class_of = HashMap::new();
            for (symbol, children, target) in &rules {
                work.spend(rule_cost(children.len()))?;
                let class = *class_of
                    .entry((*symbol, signature(&classes, children)))
                    .or_insert(classes[*target]);
                if given[*target].is_none() && class < classes[*target] {
                    (classes[*target], is_settled) = (class, false);
                }
            }
        }
        let mut signatures = HashMap::<_, Vec<_>>::new();
        for (symbol, children, target) in &rules {
            signatures
                .entry((*symbol, classes[*target]))
                .or_default()
                .push(signature(&classes, children));
        }
        for signatures in signatures.values_mut() {
            signatures.sort_unstable();
            signatures.dedup();
        }
        Ok(Self { sorts, signatures })
    }

    /// The automaton for those trees of `automaton` that have `sort`. Its states are pairs of a
    /// state of `automaton` and a class, and the table that is returned gives the pair of each.
    pub(super) fn split(
        &self,
        automaton: &Automaton,
        sort: usize,
        work: &mut Work,
    ) -> Result<(Automaton, Interner<StateId, usize>), LimitError> {
        let (mut product, mut pairs) =
            (Automaton::over(automaton.alphabet.clone()), Interner::default());
        let mut pair = |product: &mut Automaton, state: StateId, class: usize| {
            let (id, is_new): (StateId, _) = pairs.insert(&[state.index(), class]);
            if is_new {
                product.add_numbered_state(automaton.is_final(state) && class == sort);
            }
            (id, is_new)
        };
        let finals = automaton.final_states();
        let mut stack: Vec<_> = finals.map(|q| (pair(&mut product, q, sort).0, q, sort)).collect();
        let by_target: Lists<_, _> = automaton.rules_by_target();
        while let Some((target, state, class)) = stack.pop() {
            for rule in by_target[state].iter().map(|&id| automaton.rule(id)) {
                work.spend(1)?;
                for signature in self.signatures.get(&(rule.symbol, class)).into_iter().flatten() {
                    work.spend(rule_cost(signature.len()))?;
                    let mut children = Vec::new();
                    for (&child, &class) in rule.children.iter().zip(signature) {
                        let (id, is_new) = pair(&mut product, child, class);
                        if is_new {
                            stack.push((id, child, class));
                        }
                        children.push(id);
                    }
                    product.add_rule(rule.symbol, children, target);
                }
            }
        }
        Ok((product, pairs))
    }
}
