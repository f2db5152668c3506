//! Lets `(Constant T)` stand for every literal of its sort, while the operations on automata see
//! only plain symbols. Nothing here is public API.
//!
//! Before an operation, the leaf is *split*: into the literals that an operand names, and one leaf for
//! the rest. Afterwards it is *joined* again, if that keeps the language.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Work};
use tree_core::{Alphabet, LimitError, Limits, Rank, Symbol, SymbolId};

use super::literals::{Basic, COMPOUNDS, Template, canonical, negated};
use crate::{Automaton, SharedTerm, StateId};

/// Whether the spellings of one SMT-LIB symbol are taken for each other: `#x0F` and `#b00001111`,
/// `-1` and `(- 1)`, `int.to.str` and `str.from_int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spellings {
    /// They are, as suits SyGuS.
    Equal,
    /// Names are only text.
    Distinct,
}

/// The operands with their spellings made to agree and their constants split, unless that changes
/// nothing.
///
/// # Errors
///
/// If the rules pass `limits`.
pub fn aligned(
    operands: [&Automaton; 2],
    spellings: Spellings,
    limits: &Limits,
) -> Result<Option<[Automaton; 2]>, LimitError> {
    let Some(plan) = Plan::new(operands.map(Automaton::alphabet), spellings) else {
        return Ok(None);
    };
    Ok(Some([plan.apply(operands[0], limits)?, plan.apply(operands[1], limits)?]))
}

/// An automaton and a tree such that the one accepts the other exactly if the language of
/// `automaton` has `tree`, unless they would be the same as those.
///
/// # Errors
///
/// If the rules pass `limits`.
pub fn aligned_with_tree(
    automaton: &Automaton,
    tree: &SharedTerm,
    spellings: Spellings,
    limits: &Limits,
) -> Result<Option<(Automaton, SharedTerm)>, LimitError> {
    let symbols: Alphabet = tree.subtrees().map(|(symbol, _)| symbol).collect();
    let Some(plan) = Plan::new([automaton.alphabet(), &symbols], spellings) else {
        return Ok(None);
    };
    let mut builder = crate::internal::SharedTermBuilder::default();
    let mut built = vec![None; tree.subtrees().len()];
    for (at, (symbol, children)) in tree.subtrees().enumerate().rev() {
        let children: Vec<_> = children.iter().filter_map(|&child| built[child as usize]).collect();
        built[at] = Some(match plan.negated(symbol) {
            Some(digits) => {
                let number = builder.node(digits, &[]);
                builder.node("-", &[number])
            }
            None => builder.node(&plan.name(symbol), &children),
        });
    }
    let tree = builder.finish(built[0].expect("a tree has a root"));
    Ok(Some((plan.apply(automaton, limits)?, tree)))
}

/// The result of an operation on split operands, with plain `(Constant T)` wherever the language
/// allows it.
pub fn joined(automaton: Automaton, limits: &Limits) -> Automaton {
    let templates = automaton.alphabet.iter().filter_map(|(_, symbol)| Template::of(symbol));
    let partial = templates.filter(|template| !template.excluded.is_empty());
    let sorts: BTreeSet<_> = partial.map(|template| template.sort).collect();
    sorts.into_iter().fold(automaton, |automaton, sort| {
        let whole = with_whole_template(&automaton, sort);
        let is_same = match aligned([&whole, &automaton], Spellings::Distinct, limits) {
            Ok(Some([a, b])) => a.is_equivalent(&b, limits) == Ok(true),
            _ => false,
        };
        if is_same { whole } else { automaton }
    })
}

/// A literal that `symbol` stands for, if it is a `(Constant T)`.
pub fn representative(symbol: &Symbol) -> Option<String> {
    Template::of(symbol)?.member()
}

/// Whether `alphabet` has a `(Constant T)`.
pub fn has_templates(alphabet: &Alphabet) -> bool {
    alphabet.iter().any(|(_, symbol)| Template::of(symbol).is_some())
}

/// Whether `symbol` is another spelling of a symbol of `alphabet`, or may be part of a literal that a
/// `(Constant T)` there stands for.
pub fn covers(alphabet: &Alphabet, symbol: &Symbol, spellings: Spellings) -> bool {
    alphabet.iter().any(|(_, own)| match Template::of(own) {
        Some(Template { sort, .. }) => {
            sort.has_operator(symbol) || (symbol.is_constant() && sort.has_literal(symbol.name()))
        }
        None => {
            spellings == Spellings::Equal
                && own.rank() == symbol.rank()
                && canonical(own.name()) == canonical(symbol.name())
        }
    })
}

/// `automaton` with every literal of `sort` in place of the rest, and without the rules that this
/// makes needless.
fn with_whole_template(automaton: &Automaton, sort: Basic) -> Automaton {
    let alphabet = &automaton.alphabet;
    let is_template =
        |id: SymbolId| Template::of(&alphabet[id]).is_some_and(|own| own.sort == sort);
    let is_template: IdVec<SymbolId, _> = alphabet.iter().map(|(id, _)| is_template(id)).collect();
    let mut has_template = IdVec::from(vec![false; automaton.state_count()]);
    for rule in automaton.rules().filter(|rule| is_template[rule.symbol]) {
        has_template[rule.target] = true;
    }
    let mut is_number: IdVec<StateId, _> = vec![false; automaton.state_count()].into();
    let gives_numbers = |id, is_number: &IdVec<StateId, bool>| {
        let (rule, symbol) = (automaton.rule(id), &alphabet[automaton.rule(id).symbol]);
        match rule.children {
            [] => is_template[rule.symbol] || sort.has_literal(symbol.name()),
            children => sort.has_operator(symbol) && children.iter().all(|&child| is_number[child]),
        }
    };
    // The argument of an integer is a leaf. That of a real, as in `(- (/ 1 2))`, has two levels.
    let by_target = automaton.rules_by_target();
    for _ in 0..if sort == Basic::Real { 2 } else { 1 } {
        let are_numbers = |rules: &[_]| rules.iter().all(|&id| gives_numbers(id, &is_number));
        is_number = by_target.iter().map(|(_, rules)| are_numbers(rules)).collect();
    }
    let mut whole = without_rules_or_symbols(automaton);
    let name = Template::whole(sort).name();
    let rename = |(id, symbol): (_, &Symbol)| {
        whole.alphabet.insert(if is_template[id] { &name } else { symbol.name() }, symbol.rank())
    };
    let ids: IdVec<SymbolId, _> = alphabet.iter().map(rename).collect();
    for (id, &(symbol, target)) in automaton.heads.iter_enumerated() {
        if is_template[symbol] || !has_template[target] || !gives_numbers(id, &is_number) {
            whole.add_rule(ids[symbol], automaton.children[id].iter().copied(), target);
        }
    }
    whole.without_repeats().trim()
}

fn without_rules_or_symbols(automaton: &Automaton) -> Automaton {
    let (alphabet, heads, children) = Default::default();
    Automaton { alphabet, heads, children, ..automaton.fork() }
}

/// How the symbols of two operands are brought to agree.
#[derive(Default)]
struct Plan {
    /// The spelling that replaces another.
    respelled: HashMap<Symbol, String>,
    /// The leaves such as `-7` that are replaced by `(- 7)`.
    negatives: BTreeSet<Symbol>,
    /// For each sort that has a template: the literals that are named, and the template of the rest.
    splits: BTreeMap<Basic, (BTreeSet<String>, Template)>,
}

impl Plan {
    fn new(alphabets: [&Alphabet; 2], spellings: Spellings) -> Option<Self> {
        let mut plan = Self::default();
        if spellings == Spellings::Equal {
            plan.respell(alphabets);
        }
        let symbols = || alphabets.into_iter().flat_map(Alphabet::iter).map(|(_, symbol)| symbol);
        let mut splits = BTreeMap::new();
        for template in symbols().filter_map(Template::of) {
            let sort = template.sort;
            let (_, rest) = splits.entry(sort).or_insert((BTreeSet::new(), Template::whole(sort)));
            rest.excluded.extend(template.excluded);
        }
        for (sort, (named, rest)) in &mut splits {
            let mut unnamed = rest.excluded.clone();
            unnamed.remove(COMPOUNDS);
            for symbol in symbols().filter(|symbol| plan.negated(symbol).is_none()) {
                if sort.has_operator(symbol) {
                    rest.excluded.insert(COMPOUNDS.to_owned());
                } else if symbol.is_constant() && sort.has_literal(symbol.name()) {
                    let value = canonical(symbol.name());
                    unnamed.remove(&*value);
                    rest.excluded.insert(value.into_owned());
                    named.insert(plan.name(symbol));
                }
            }
            named.append(&mut unnamed);
        }
        splits.retain(|_, (_, rest)| !rest.excluded.is_empty());
        plan.splits = splits;
        let is_idle =
            plan.respelled.is_empty() && plan.negatives.is_empty() && plan.splits.is_empty();
        (!is_idle).then_some(plan)
    }

    /// Where one operand lacks a spelling that the other has and has another, both get the first.
    fn respell(&mut self, alphabets: [&Alphabet; 2]) {
        let mut groups = HashMap::<_, [Vec<&Symbol>; 2]>::new();
        for (side, alphabet) in alphabets.into_iter().enumerate() {
            let has = |name, rank| alphabets[1 - side].find(name, Rank(rank)).is_some();
            for (_, symbol) in alphabet.iter() {
                let name = symbol.name();
                groups.entry((canonical(name), symbol.rank())).or_default()[side].push(symbol);
                let digits = negated(name).filter(|_| symbol.is_constant());
                if digits.is_some_and(|digits| !has(name, 0) && has("-", 1) && has(digits, 0)) {
                    self.negatives.insert(symbol.clone());
                }
            }
        }
        for [firsts, seconds] in groups.into_values() {
            let agree = firsts.len() == seconds.len() && firsts.iter().all(|f| seconds.contains(f));
            if let Some(first) = firsts.first().filter(|_| !seconds.is_empty() && !agree) {
                for &symbol in firsts.iter().chain(&seconds) {
                    self.respelled.insert(symbol.clone(), first.name().to_owned());
                }
            }
        }
    }

    fn negated<'a>(&self, symbol: &'a Symbol) -> Option<&'a str> {
        negated(symbol.name()).filter(|_| self.negatives.contains(symbol))
    }

    /// The new name of a symbol. That of a template stands for the rest of its sort.
    fn name(&self, symbol: &Symbol) -> String {
        match Template::of(symbol).and_then(|template| self.splits.get(&template.sort)) {
            Some((_, rest)) => rest.name(),
            None => self.respelled.get(symbol).map_or(symbol.name(), String::as_str).to_owned(),
        }
    }

    fn apply(&self, automaton: &Automaton, limits: &Limits) -> Result<Automaton, LimitError> {
        let result = without_rules_or_symbols(automaton);
        let mut rules = Rules { result, helpers: HashMap::new(), limits, work: Work::new(limits) };
        let by_symbol = automaton.rules_by_symbol();
        for (id, symbol) in automaton.alphabet.iter() {
            let own = by_symbol[id].iter().map(|&rule| automaton.rule(rule));
            let template = Template::of(symbol);
            if let Some(digits) = self.negated(symbol) {
                for rule in own {
                    let number =
                        rules.helper(digits, |rules, state| rules.add(digits, &[], state))?;
                    rules.add("-", &[number], rule.target)?;
                }
            } else if let Some(template) = template
                && let Some((named, rest)) = self.splits.get(&template.sort)
            {
                let mut leaves = named.clone();
                leaves.extend(rest.member().map(|_| rest.name()));
                let is_member = |leaf: &&String| !template.excluded.contains(&*canonical(leaf));
                let members: Vec<_> = leaves.iter().filter(is_member).collect();
                for leaf in &members {
                    rules.result.alphabet.insert(leaf, Rank(0));
                }
                for rule in own {
                    members.iter().try_for_each(|leaf| rules.add(leaf, &[], rule.target))?;
                    if rest.excluded.contains(COMPOUNDS) && !template.excluded.contains(COMPOUNDS) {
                        rules.add_compounds(template.sort, &leaves, rule.target)?;
                    }
                }
            } else {
                let name = self.name(symbol);
                rules.result.alphabet.insert(&name, symbol.rank());
                for rule in own {
                    rules.add(&name, rule.children, rule.target)?;
                }
            }
        }
        Ok(rules.result.without_repeats())
    }
}

/// An automaton that is getting its new rules.
struct Rules<'a> {
    result: Automaton,
    /// The states for the parts of numbers, by what they stand for.
    helpers: HashMap<String, StateId>,
    limits: &'a Limits,
    work: Work,
}

impl Rules<'_> {
    fn add(&mut self, name: &str, children: &[StateId], target: StateId) -> Result<(), LimitError> {
        let symbol = self.result.alphabet.insert(name, Rank(children.len()));
        self.result.add_rule_within(symbol, children, target, self.limits, &mut self.work)
    }

    /// The state for `key`. If it is new, `fill` adds its rules.
    fn helper(
        &mut self,
        key: &str,
        fill: impl FnOnce(&mut Self, StateId) -> Result<(), LimitError>,
    ) -> Result<StateId, LimitError> {
        if let Some(&state) = self.helpers.get(key) {
            return Ok(state);
        }
        let state = self.result.add_state("Number", false);
        self.helpers.insert(key.to_owned(), state);
        fill(self, state).map(|()| state)
    }

    /// Adds the numbers that solvers write with operators: `(- n)`, and for reals also `(/ n m)`,
    /// `(/ (- n) m)` and `(- (/ n m))`.
    fn add_compounds(
        &mut self,
        sort: Basic,
        leaves: &BTreeSet<String>,
        target: StateId,
    ) -> Result<(), LimitError> {
        let plain = self.helper(&sort.name(), |rules, state| {
            leaves.iter().try_for_each(|leaf| rules.add(leaf, &[], state))
        })?;
        self.add("-", &[plain], target)?;
        if sort == Basic::Real {
            let negative = self.helper("-", |rules, state| rules.add("-", &[plain], state))?;
            let quotient =
                self.helper("/", |rules, state| rules.add("/", &[plain, plain], state))?;
            self.add("/", &[plain, plain], target)?;
            self.add("/", &[negative, plain], target)?;
            self.add("-", &[quotient], target)?;
        }
        Ok(())
    }
}
