//! The sort of a term, from the problem's declarations and the operators of SMT-LIB's theories.

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Work};
use tree_core::{Limits, ReadError};

use super::literals::{Basic, canonical};
use super::problem::Problem;
use super::sexpr::{Forest, Sexpr};
use crate::{Automaton, StateId};

/// The operators whose result always has one sort.
const FIXED: [(&str, &str); 5] = [
    (
        "Bool",
        "not and or xor => = distinct < <= > >= is_int bvult bvule bvugt bvuge bvslt bvsle bvsgt \
         bvsge str.< str.<= str.prefixof str.suffixof str.contains str.in_re str.is_digit fp.eq fp.lt \
         fp.leq fp.gt fp.geq fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN \
         fp.isNegative fp.isPositive seq.contains seq.prefixof seq.suffixof",
    ),
    ("Int", "div mod to_int bv2nat ubv_to_int str.len str.indexof str.to_int str.to_code seq.len"),
    ("Real", "/ to_real fp.to_real"),
    (
        "String",
        "str.++ str.at str.substr str.replace str.replace_all str.replace_re str.replace_re_all \
         str.from_int str.from_code",
    ),
    (
        "RegLan",
        "str.to_re re.none re.all re.allchar re.++ re.union re.inter re.* re.+ re.opt re.comp \
         re.diff re.range",
    ),
];

/// The operators whose result has the sort of their first argument.
const LIKE_FIRST: &str = "bvnot bvneg bvand bvor bvxor bvnand bvnor bvxnor bvadd bvsub bvmul bvudiv \
    bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr store fp.abs fp.neg fp.rem fp.min fp.max seq.++ \
    seq.extract seq.at seq.replace";

/// Those whose result has the sort of their last argument, after a rounding mode.
const LIKE_LAST: &str = "fp.add fp.sub fp.mul fp.div fp.fma fp.sqrt fp.roundToIntegral";

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

pub(super) struct Theory {
    /// The result sort of each declared name.
    declared: HashMap<String, String>,
    /// The sort of a numeral, which in a logic with no integers is `Real`.
    numerals: Basic,
}

impl Theory {
    pub(super) fn new<'a>(
        forest: &'a Forest<'a>,
        problem: &Problem<'a>,
        limits: &Limits,
    ) -> Result<Self, ReadError> {
        let (mut pairs, mut numerals) = (Vec::new(), Basic::Int);
        for command in forest.commands() {
            match (command.head(), &command.items().skip(1).collect::<Vec<_>>()[..]) {
                ("set-logic", [logic]) => {
                    let logic = logic.spelling();
                    if ["LRA", "NRA", "RDL", "Reals"].iter().any(|end| logic.ends_with(end)) {
                        numerals = Basic::Real;
                    }
                }
                ("declare-var" | "declare-const", &[name, sort])
                | (
                    "define-fun" | "define-fun-rec" | "declare-fun" | "synth-fun",
                    &[name, _, sort, ..],
                ) => {
                    pairs.push([name, sort]);
                }
                ("declare-datatype", &[sort, constructors]) => {
                    datatype(sort, constructors, &mut pairs)
                }
                ("declare-datatypes", &[sorts, definitions]) => {
                    let sorts = sorts.items().filter_map(|sort| sort.items().next());
                    for (sort, constructors) in sorts.zip(definitions.items()) {
                        datatype(sort, constructors, &mut pairs);
                    }
                }
                _ => {}
            }
        }
        // A parameter hides any other declaration of its name.
        pairs.extend(problem.chosen.parameters.items().filter_map(|pair| pair.tuple("").ok()));
        let (mut declared, mut work) = (HashMap::new(), Work::new(limits));
        for [name, sort] in pairs {
            let sort = problem.sorts.resolve(sort, &mut work, limits)?;
            declared.insert(name.name().text.into_owned(), sort);
        }
        Ok(Self { declared, numerals })
    }

    /// Gives the nested terms of `grammar` their sorts, where those are known.
    pub(super) fn complete(&self, grammar: &Automaton, sorts: &mut IdVec<StateId, Option<String>>) {
        // A leaf that is a whole production has the sort of its nonterminal everywhere.
        let mut leaves = HashMap::new();
        for rule in grammar.rules().filter(|rule| rule.children.is_empty()) {
            if let Some(sort) = &sorts[rule.target] {
                leaves.entry(rule.symbol).or_insert_with(|| sort.clone());
            }
        }
        // The one rule of a nested term comes after those of its arguments.
        for rule in grammar.rules() {
            if sorts[rule.target].is_none() {
                let arguments: Vec<_> =
                    rule.children.iter().map(|&q| sorts[q].as_deref()).collect();
                let name = grammar.alphabet[rule.symbol].name();
                sorts[rule.target] =
                    leaves.get(&rule.symbol).cloned().or_else(|| self.sort(name, &arguments));
            }
        }
    }

    fn sort(&self, name: &str, arguments: &[Option<&str>]) -> Option<String> {
        if let Some(sort) = self.declared.get(name) {
            return Some(sort.clone());
        }
        if let Some(sort) = Basic::of_literal(name).filter(|_| arguments.is_empty()) {
            return Some(if sort == Basic::Int { self.numerals } else { sort }.name());
        }
        let name = &*canonical(name);
        if let Some((sort, _)) = FIXED.iter().find(|(_, names)| is_among(name, names)) {
            return Some((*sort).to_owned());
        }
        let sort = match (name, arguments) {
            ("+" | "-" | "*" | "abs", operands) | ("ite", [_, operands @ ..]) => {
                if operands.contains(&Some("Real")) {
                    "Real"
                } else {
                    // A term of unknown sort beside an integer may be a real.
                    let known = operands.iter().flatten().next()?;
                    Some(*known).filter(|&sort| sort != "Int" || !operands.contains(&None))?
                }
            }
            ("select", [array, index]) => {
                let sorts = (*array)?.strip_prefix("(Array ")?.strip_suffix(')')?;
                sorts.strip_prefix((*index)?)?.strip_prefix(' ')?
            }
            (_, [first, ..]) if is_among(name, LIKE_FIRST) => (*first)?,
            (_, [.., last]) if is_among(name, LIKE_LAST) => (*last)?,
            _ if name.starts_with("(_ is ") => "Bool",
            _ => return Some(Basic::BitVec(width(name, arguments)?).name()),
        };
        Some(sort.to_owned())
    }
}

/// Adds each constructor and selector of a datatype with its sort, unless the datatype has parameters.
fn datatype<'a>(sort: Sexpr<'a>, constructors: Sexpr<'a>, pairs: &mut Vec<[Sexpr<'a>; 2]>) {
    for constructor in constructors.items().filter(|_| constructors.head() != "par") {
        let mut items = constructor.items();
        pairs.push([items.next().unwrap_or(constructor), sort]);
        pairs.extend(items.filter_map(|selector| selector.tuple("").ok()));
    }
}

/// The width of the result of an operator that changes the width of bit vectors.
fn width(name: &str, arguments: &[Option<&str>]) -> Option<usize> {
    let of = |sort: &Option<&str>| match Basic::named((*sort)?)? {
        Basic::BitVec(width) => Some(width),
        _ => None,
    };
    match name {
        "concat" => {
            return arguments.iter().try_fold(0usize, |sum, sort| sum.checked_add(of(sort)?));
        }
        "bvcomp" => return Some(1),
        _ => {}
    }
    let mut words = name.strip_prefix("(_ ")?.strip_suffix(')')?.split(' ');
    let (operator, index) = (words.next()?, words.next()?.parse::<usize>().ok()?);
    match operator {
        "extract" => index.checked_add(1)?.checked_sub(words.next()?.parse().ok()?),
        "zero_extend" | "sign_extend" => of(arguments.first()?)?.checked_add(index),
        "repeat" => of(arguments.first()?)?.checked_mul(index),
        "rotate_left" | "rotate_right" => of(arguments.first()?),
        "int2bv" | "int_to_bv" => Some(index),
        _ => None,
    }
}
