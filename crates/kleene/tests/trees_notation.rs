//! Trees as S-expressions and as words.

use kleene::tree_automata::SharedTerm;
use kleene::tree_core::Alphabet;
use kleene::{Automaton, Description, Format, Limits, Notation, Term};
use proptest::prelude::*;

fn read(text: &str, alphabet: &Alphabet) -> String {
    match Notation::Sexpr.parse(text, alphabet) {
        Ok(term) => term.to_string(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn names_are_written_as_their_tools_write_them() {
    let cases = [
        ("(+ x 0)", r#""+"(x, "0")"#),
        ("(| a (|| #x0F -1.5))", r##""|"(a, "||"("#x0F", "-1.5"))"##),
        (r#"(= s "; "" )")"#, r#""="(s, "\"; \"\" )\"")"#),
        ("((_ extract 3 0) (_ bv0 8))", r#""(_ extract 3 0)"("(_ bv0 8)")"#),
        ("(f (as nil (List Int)) |a b| |()|)", r#"f("(as nil (List Int))", "a b", "()")"#),
        (
            "(f (Constant (_ BitVec 8)) (Constant Int))",
            r#"f("Constant (_ BitVec 8)", "Constant Int")"#,
        ),
    ];
    for (sexpr, term) in cases {
        assert_eq!(read(sexpr, &Alphabet::new()), term);
        assert_eq!(Notation::Sexpr.display(&term.parse().unwrap()).to_string(), sexpr);
    }
    assert_eq!(
        read(" ( f ; a comment\r\n (nil) ( _  bv0\t8 ) |g| ) ", &Alphabet::new()),
        r#"f(nil, "(_ bv0 8)", g)"#
    );
}

#[test]
fn a_name_that_is_a_list_gets_bars_beside_an_operator_with_its_head() {
    let tree: Term = r#"as("(as nil L)", b)"#.parse().unwrap();
    let written = Notation::Sexpr.display(&tree).to_string();
    assert_eq!(written, "(as |(as nil L)| b)");
    assert_eq!(read(&written, &tree.preorder().iter().collect()), tree.to_string());
}

#[test]
fn an_operator_of_the_language_is_no_part_of_a_name() {
    let tree: Term = "as(Constant(three), _(int))".parse().unwrap();
    assert_eq!(
        read("(as (Constant three) (_ int))", &tree.preorder().iter().collect()),
        tree.to_string()
    );
}

#[test]
fn an_error_has_a_place_and_a_cause() {
    let cases = [
        ("", "expected a symbol, found the end of the input (at byte 0)"),
        ("(f a ", "expected `)`, found the end of the input (at byte 4)"),
        ("(f (_ a", "expected `)`, found the end of the input (at byte 7)"),
        ("(f ())", "expected a symbol, found `)` (at byte 4)"),
        ("((f a) b)", "expected a symbol, found `(` (at byte 1)"),
        ("(f a) bé", "expected the end of the tree, found `bé` (at byte 6)"),
        ("f(a, b)", "expected a blank, found `(` (at byte 1)"),
        ("(f \"a)", "this quote is never closed (at byte 3)"),
        ("(f |a\\", "this bar is never closed (at byte 3)"),
    ];
    for (text, error) in cases {
        assert_eq!(read(text, &Alphabet::new()), error);
    }
}

#[test]
fn no_depth_overflows_the_stack() {
    let text = format!("{}a{}", "(g ".repeat(500_000), ")".repeat(500_000));
    let tree = Notation::Sexpr.parse(&text, &Alphabet::new()).unwrap();
    assert_eq!(Notation::Sexpr.display(&tree).to_string(), text);
}

#[test]
fn shared_parts_are_bound_before_they_are_used() {
    let text = "Final States s Transitions a -> p g(p) -> q f(q, q) -> r t(r, q, r) -> s";
    let tree = text.parse::<Automaton>().unwrap().shared_witness().unwrap();
    assert_eq!(
        Notation::Sexpr.display_shared(&tree).to_string(),
        "(let ((T2 (g a))) (let ((T1 (f T2 T2))) (t T1 T2 T1)))"
    );
    let term = tree.to_term(&Default::default()).unwrap();
    for notation in [Notation::Term, Notation::Sexpr, Notation::Word] {
        assert_eq!(notation.display_flat(&tree).to_string(), notation.display(&term).to_string());
    }
}

#[test]
fn a_name_is_the_same_in_a_file_and_in_a_tree() {
    for leaf in [
        r"|x\y z|",
        r"|p\n|",
        r"|end\|",
        r"|\\|",
        "|2nd|",
        "|y|",
        r#""\""#,
        "(as |a b| |L|)",
        "(Constant (BitVec 4))",
    ] {
        let problem: Description =
            format!("(synth-fun f () T ((S T)) ((S T ((g {leaf} {leaf})))))").parse().unwrap();
        let automaton = problem.to_automaton(&Limits::default()).unwrap();
        let tree =
            Notation::Sexpr.parse(&format!("(g {leaf} {leaf})"), automaton.alphabet()).unwrap();
        assert!(automaton.accepts(&tree), "{leaf}");
        let printed = Notation::Sexpr.display(&tree).to_string();
        assert_eq!(Notation::Sexpr.parse(&printed, automaton.alphabet()), Ok(tree));
    }
    // Release 0.2.1 doubled every backslash.
    assert_eq!(read(r"|x\\y z|", &Alphabet::new()), r#""x\\y z""#);
}

#[test]
fn a_let_binds_as_in_smt_lib() {
    let none = Alphabet::new();
    assert_eq!(read("(let ((x a) (y x)) (f (let ((x (g x))) x) x y))", &none), "f(g(a), a, x)");
    assert_eq!(read("(let x (f a) x)", &none), "let(x, f(a), x)");
}

#[test]
fn equations_that_are_not_one_tree_are_refused() {
    let doubling: String = (0..90).map(|i| format!("T{i} = f(T{0}, T{0})\n", i + 1)).collect();
    for (text, cause) in [
        ("T = f(U) U = g(T)", "in terms of itself"),
        ("T = f(U) V = a", "`V` is not used"),
        ("T = a T = b", "two equations"),
        ("T = a + b", "found `+`"),
        (&doubling, "too large"),
    ] {
        let error = Notation::Term.parse(text, &Alphabet::new()).unwrap_err();
        assert!(error.message.contains(cause), "{text}: {error}");
    }
}

#[test]
fn an_s_expression_is_detected_unless_it_is_or_resembles_an_expression() {
    for text in
        ["(+ x 0)", "(-> a b)\n", "(let ((T1 (g a))) (f T1 T1))", "(set-union a b)", "#x0F", "-1"]
    {
        assert_eq!(Format::detect(text), Ok(Format::Sexpr), "{text}");
    }
    for text in ["(a + b)", "(a + b c)", "(f(a, b) c)", "(a | b | c d)", "(a*)", "(f a", "0", "x"] {
        assert_eq!(Format::detect(text), Ok(Format::Rte), "{text}");
    }
}

fn text() -> impl Strategy<Value = String> {
    let pieces = [
        "(",
        ")",
        " ",
        "|",
        "\"",
        "\\",
        ";",
        "\n",
        "&",
        "n",
        "é",
        "(_ ",
        "as",
        "Constant ",
        "T",
        "1",
        "let",
        "nil",
        "=",
        "<",
    ];
    prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..5).prop_map(|all| all.concat())
}

proptest! {
    #[test]
    fn any_names_read_back(names in prop::array::uniform4(text())) {
        let [f, g, a, b] = &names;
        let trees = [Term::node(f, &[Term::leaf(a), Term::node(g, &[Term::leaf(b)])]), Term::leaf(a), Term::leaf(b)];
        let lines: String = trees.iter().map(|tree| format!("{}\n", Notation::Sexpr.display(tree))).collect();
        prop_assert_eq!(lines.lines().count(), 3);
        let alphabet = trees[0].preorder().iter().collect();
        prop_assert_eq!(Notation::Sexpr.parse_all(&lines, &alphabet).unwrap(), trees);
    }

    #[test]
    fn every_printed_tree_reads_back(names in prop::array::uniform4(text())) {
        let [f, g, a, b] = &names;
        let part = Term::node(g, &[Term::leaf(b)]);
        let pair = Term::node(f, &[part.clone(), part.clone()]);
        let word = Term::node(g, &[Term::node(g, &[Term::leaf("nil")])]);
        let trees = [Term::node(f, &[pair.clone(), Term::leaf(a), pair.clone()]), pair, word, part];
        let alphabet: Alphabet = trees.iter().flat_map(Term::preorder).collect();
        for notation in [Notation::Term, Notation::Sexpr, Notation::Word] {
            // A line is a word, and in an S-expression `as` is either an operator or part of a name.
            let is_ambiguous = match notation {
                Notation::Word => names.concat().contains('\n'),
                Notation::Sexpr => f == "as",
                _ => false,
            };
            if is_ambiguous {
                continue;
            }
            let mut file = String::new();
            for term in &trees {
                let tree = SharedTerm::from(term);
                let shared = notation.display_shared(&tree).to_string();
                for text in [&shared, &notation.display_flat(&tree).to_string()] {
                    prop_assert_eq!(&notation.parse(text, &alphabet).unwrap(), term, "{}", text);
                }
                file += &shared;
                file += if notation == Notation::Term { "\n\n" } else { "\n" };
                #[cfg(feature = "serde")]
                prop_assert_eq!(&notation.parse(&serde_json::to_string(term).unwrap(), &alphabet).unwrap(), term);
                // As a language there is no alphabet to say that `as` is an operator.
                if notation != Notation::Word && g != "as" {
                    let format = if notation == Notation::Term { Format::Rte } else { Format::Sexpr };
                    let language = Description::read(&shared, Some(format), &Default::default()).unwrap().value;
                    let only = tree_expr::Expression::from(term).into();
                    prop_assert_eq!(language.verify(&only, &Limits::default()), Ok(None), "{}", shared);
                }
            }
            prop_assert_eq!(&notation.parse_all(&file, &alphabet).unwrap(), &trees, "{}", file);
        }
    }

    #[test]
    fn any_text_is_a_tree_or_has_an_error_inside_it(pieces in prop::array::uniform3(text())) {
        let (text, none) = (pieces.concat(), Alphabet::new());
        match Notation::Sexpr.parse(&text, &none) {
            Ok(tree) => {
                let written = Notation::Sexpr.display(&tree).to_string();
                prop_assert_eq!(Notation::Sexpr.parse(&written, &tree.preorder().iter().collect()), Ok(tree));
            }
            Err(error) => prop_assert!(text.get(error.labels[0].span.range()).is_some()),
        }
    }
}

#[test]
fn each_line_is_a_word() {
    let words = Notation::Word.parse_all("ab\r\n\n<go>\n", &Alphabet::new()).unwrap();
    assert_eq!(words, Term::parse_all("a(b(nil)) nil go(nil)").unwrap());
    let error = Notation::Word.parse_all("ab\na<b\n", &Alphabet::new()).unwrap_err();
    assert_eq!(error.labels[0].span.range(), 4..5);
    assert_eq!(Notation::Word.display(&"f(a, b)".parse().unwrap()).to_string(), "f(a, b)");
}
