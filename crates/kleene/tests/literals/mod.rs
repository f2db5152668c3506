//! `(Constant T)` as every literal of its sort, against a reference that reads the grammar directly.

use kleene::{Format, Language, Notation, ReadOptions, Term};
use proptest::prelude::*;

const NONTERMINALS: usize = 3;
/// What a production can be. `N` is a nonterminal.
const SHAPES: [&str; 7] = ["x", "0", "7", "(Constant Int)", "(Constant Int)", "(- N)", "(+ N N)"];

/// A nonterminal, a shape, and the nonterminals in it.
type Production = (usize, &'static str, [usize; 2]);

fn grammar() -> impl Strategy<Value = Vec<Production>> {
    let children = prop::array::uniform2(0..NONTERMINALS);
    prop::collection::vec((0..NONTERMINALS, prop::sample::select(&SHAPES[..]), children), 2..9)
}

fn language(grammar: &[Production]) -> Language {
    let group = |own: usize| {
        let terms = grammar.iter().filter(|rule| rule.0 == own).map(|(_, shape, [a, b])| {
            shape.replacen('N', &format!("S{a}"), 1).replacen('N', &format!("S{b}"), 1)
        });
        format!("(S{own} Int (S{own} {}))", Vec::from_iter(terms).join(" "))
    };
    let groups: String = (0..NONTERMINALS).map(group).collect();
    format!("(synth-fun f ((x Int)) Int ((S0 Int) (S1 Int) (S2 Int)) ({groups}))").parse().unwrap()
}

fn derives(grammar: &[Production], from: usize, tree: &Term) -> bool {
    let (name, children) = (tree.root().name(), Vec::from_iter(tree.children()));
    let is_numeral = |tree: &Term| tree.root().name().parse::<u8>().is_ok();
    grammar.iter().filter(|rule| rule.0 == from).any(|&(_, shape, below)| match shape {
        "(Constant Int)" => is_numeral(tree) || (name == "-" && is_numeral(&children[0])),
        _ => {
            shape.trim_start_matches('(').starts_with(name)
                && children.iter().zip(below).all(|(child, from)| derives(grammar, from, child))
        }
    })
}

/// The trees of up to four nodes, with one literal that no grammar names.
fn small_trees() -> Vec<Term> {
    let leaves = ["x", "0", "7", "5"];
    let mut texts = Vec::new();
    for a in leaves {
        texts.extend([a.to_owned(), format!("(- {a})"), format!("(- (- {a}))")]);
        for b in leaves {
            texts.extend([
                format!("(+ {a} {b})"),
                format!("(+ (- {a}) {b})"),
                format!("(- (+ {a} {b}))"),
            ]);
        }
    }
    texts.iter().map(|text| Notation::Sexpr.parse(text, &Default::default()).unwrap()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(ProptestConfig::default().cases.div_ceil(8)))]

    #[test]
    fn every_operation_takes_a_constant_for_any_literal(first in grammar(), second in grammar()) {
        let (a, b) = (language(&first), language(&second));
        // The rest of a sort must also survive a file.
        let only_a: Language = a.difference(&b)?.write(Format::Timbuk)?.value.to_string().parse()?;
        let (either, both, again) = (a.union(&b)?, a.intersection(&b)?, only_a.union(&b)?);
        let symbols: Language = r#""+"(x, "-"("Constant Int"))"#.parse()?;
        let others = a.with_symbols_of(&symbols)?.complement()?;
        let inclusion = a.inclusion(&b)?;
        for term in small_trees() {
            let (in_a, in_b) = (derives(&first, 0, &term), derives(&second, 0, &term));
            let tree = term.into();
            let found = [&a, &either, &both, &only_a, &again, &others].map(|l| l.accepts(&tree).unwrap());
            let expected = [in_a, in_a || in_b, in_a && in_b, in_a && !in_b, in_a || in_b, !in_a];
            prop_assert_eq!(found, expected, "{}", tree);
            prop_assert!(!inclusion.holds() || !in_a || in_b);
        }
        if let Some(tree) = inclusion.counterexample() {
            let term = tree.to_term()?;
            prop_assert!(derives(&first, 0, &term) && !derives(&second, 0, &term), "{}", term);
        }
        prop_assert!(again.is_equivalent(&either)?);
        prop_assert!(either.write(Format::Sygus).is_ok());
    }
}

fn problem(sort: &str, terms: &str) -> Language {
    let grammar = format!("((S {sort})) ((S {sort} ({terms})))");
    format!(
        "(define-sort Bit () (_ BitVec 1)) (synth-fun f ((x {sort}) (y {sort})) {sort} {grammar})"
    )
    .parse()
    .unwrap()
}

fn accepts(language: &Language, text: &str) -> bool {
    language.accepts(&language.parse_tree(text).unwrap()).unwrap()
}

#[test]
fn each_sort_has_its_own_literals() {
    for (sort, literals, others) in [
        (
            "Int",
            &["12", "-3", "(- 3)", "(Constant Int)"][..],
            &["1.5", "x", "(- x)", "(/ 1 2)"][..],
        ),
        ("Real", &["1.5", "2", "(/ (- 1) 2)", "(- (/ 1 2))"], &["true", "(/ x 2)"]),
        ("Bool", &["true", "false"], &["0"]),
        ("String", &[r#""a ""b"" (c""#], &["a"]),
        ("(_ BitVec 4)", &["#xA", "#b0110", "(_ bv3 4)"], &["#xAB", "3"]),
        ("Bit", &["#b1"], &["#b11"]),
    ] {
        let any = problem(sort, &format!("(Constant {sort})"));
        assert!(literals.iter().all(|text| accepts(&any, text)), "{sort}");
        assert!(!others.iter().any(|text| accepts(&any, text)), "{sort}");
    }
    for (sort, all) in [("Bool", "true false"), ("Bit", "#b0 (_ bv1 1)")] {
        let any = problem(sort, &format!("(Constant {sort})"));
        assert!(any.is_equivalent(&problem(sort, all)).unwrap(), "{sort}");
    }
}

#[test]
fn the_spellings_of_a_symbol_are_one() {
    let old = problem("Int", "-1 (str.len (int.to.str S)) (bv2nat #xF)");
    let new = problem("Int", "(- 1) (str.len (str.from_int S)) (bv2nat #b1111)");
    assert!(old.is_equivalent(&new).unwrap());
    assert!(
        accepts(&old, "(str.len (str.from_int (- 1)))") && accepts(&new, "(bv2nat (_ bv15 4))")
    );
    assert!(!accepts(&old, "(- 2)") && !accepts(&new, "(bv2nat #x0F)"));
    let run = old.run(&old.parse_tree("(bv2nat #b1111)").unwrap()).unwrap();
    assert!(run.is_some_and(|run| run.contains("#xF")));
}

#[test]
fn an_answer_is_taken_as_a_solver_prints_it() {
    let sums = problem("Int", "x (+ S y) (Constant Int)");
    assert!(accepts(&sums, "(define-fun f ((x Int) (y Int)) Int (+ x y))"));
    assert!(!accepts(&sums, "unsat\n(define-fun f ((y Int) (x Int)) Int (+ x y))"));
    assert!(accepts(
        &sums,
        "(\n(define-fun g () Int 0)\n(define-fun f ((a Int) (b Int)) Int (let ((c (- 4))) (+ c b)))\n)"
    ));
    let short = sums.parse_tree("(define-fun f ((x Int)) Int x)").unwrap_err();
    assert_eq!(short.line_and_column(), Some((1, 15)));

    let two = "(synth-fun f () Int ((Start Int (0)))) (synth-fun g () Int ((Start Int (1))))";
    let other = two.parse::<Language>().unwrap().parse_tree("(define-fun g () Int 1)");
    assert!(other.unwrap_err().to_string().contains("this defines `g`"));
    let chosen = kleene::Input::new(two).options(ReadOptions::default().automaton("g"));
    assert!(accepts(&Language::read(chosen).unwrap(), "(define-fun g () Int 1)"));
}
