//! Each format as it occurs, what is refused, and what is written.

mod common;

use common::{config, engine, language, tree, words};
use proptest::prelude::*;
use tree_automata::{Automaton, Construction, ReadOptions};
use tree_core::{Alphabet, DiagnosticKind, Limit, Limits, ReadError};
use tree_words::WordFormat::{self, Dot, Jflap, Mata, Regex, Textbook};
use tree_words::{
    display_word, needs_alphabet, parse_alphabet, parse_letters, parse_word, read, write_jflap,
    write_mata,
};

#[track_caller]
fn assert_language(automaton: &Automaton, regex: &str) {
    let difference =
        automaton.equivalence_counterexample(&language(regex, Regex), &Limits::default());
    assert_eq!(difference.unwrap(), None, "not {regex}: {automaton}");
}

/// With any line ends, the text has the language of `regex`, and one warning with each of `warned`.
#[track_caller]
fn reads(text: &str, format: WordFormat, regex: &str, warned: &[&str]) {
    for end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', end);
        assert_eq!(
            WordFormat::detect(&text),
            Some(format).filter(|f| !matches!(f, Regex | Textbook))
        );
        let parsed = read(&text, format, &ReadOptions::default()).unwrap();
        assert_language(&parsed.value, regex);
        assert_eq!(parsed.warnings.len(), warned.len(), "{:?}", parsed.warnings);
        for (warning, warned) in parsed.warnings.iter().zip(warned) {
            assert!(warning.message.contains(warned), "{warning}");
        }
    }
}

/// The error says `cause`, and points at text that starts with `place`.
#[track_caller]
fn refuses(text: &str, format: WordFormat, cause: &str, place: &str) {
    let Err(ReadError::Invalid(error)) = read(text, format, &ReadOptions::default()) else {
        panic!("{text} is not refused");
    };
    assert!(error.message.contains(cause), "{error}");
    assert!(text[error.labels[0].span.start()..].starts_with(place), "{error}");
}

fn limit(text: &str, format: WordFormat) -> Option<Limit> {
    match read(text, format, &ReadOptions::default()) {
        Err(ReadError::Limit(error)) => Some(error.limit),
        _ => None,
    }
}

/// Two states whose names are each other's ids, and one transition.
fn jflap(read: &str) -> String {
    format!(
        "<structure><type>fa</type>\n<state id='0' name='1'><initial/></state>\n\
         <state id='1' name='0'><final/></state>\n\
         <transition><from>0</from><to>1</to>{read}</transition></structure>"
    )
}

#[test]
fn jflap_labels_are_read_as_jflap_reads_them() {
    reads(&jflap("<read>aba</read>"), Jflap, "aba", &[]);
    reads(&jflap("<read>[0-3]</read>"), Jflap, "0|1|2|3", &[]);
    reads(&jflap("<read>&lt;&#97;<![CDATA[&]]></read>"), Jflap, "\\<a&", &[]);
    for empty in ["", "<read/>", "<read></read>"] {
        reads(&jflap(empty), Jflap, "()", &[]);
    }
    reads(&jflap("<read>λ</read>"), Jflap, "()", &["the empty word"]);
    reads(&jflap("<read>a,b</read>"), Jflap, "a,b", &["3 letters in a row"]);
    reads(&jflap("<read>Wait</read>"), Jflap, "Wait", &["4 letters"]);
    let whole = read(&jflap("<read>nil</read>"), Jflap, &ReadOptions::default().whole_labels(true));
    assert_language(&whole.unwrap().value, "<nil>");
    let expression = "<structure><type>re</type><expression>(a+!)b*</expression></structure>";
    reads(expression, Jflap, "a?b*", &[]);
    reads(&jflap("").replace("<final/>", ""), Jflap, "[]", &["no final state"]);
}

#[test]
fn other_jflap_files_are_refused_by_name() {
    for (kind, name) in
        [("pda", "pushdown"), ("turing", "Turing"), ("mealy", "Mealy"), ("lsystem", "L-system")]
    {
        refuses(&jflap("").replace(">fa<", &format!(">{kind}<")), Jflap, name, "<type>");
    }
    refuses(&jflap("").replace("<initial/>", ""), Jflap, "no initial state", "<structure>");
    refuses(&jflap("").replace("<to>1", "<to>q1"), Jflap, "no state has the id `q1`", "<to>");
    refuses(&jflap("<read>a"), Jflap, "malformed", "</transition>");
    refuses("<?xml version='1.0'?><svg/>", Jflap, "not a JFLAP file", "<svg");
}

#[test]
fn entities_are_expanded_within_the_limit_and_never_fetched() {
    let with = |entities: &str| format!("<!DOCTYPE s [{entities}]>{}", jflap("<read>&e9;</read>"));
    reads(&with("<!ENTITY e0 'ab'><!ENTITY e9 \"&e0;c&e0;\">"), Jflap, "abcab", &[]);
    let levels =
        (1..10).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)));
    let bomb = format!("<!ENTITY e0 'lol'>{}", levels.collect::<String>());
    assert_eq!(limit(&with(&bomb), Jflap), Some(Limit::Input));
    refuses(&with("<!ENTITY e9 SYSTEM 'other.txt'>"), Jflap, "e9", "&e9;");
}

fn dot(body: &str) -> String {
    format!(
        "// a comment\ndigraph g {{\n__start0 [label=\"\", shape=none]\n__start0 -> p\n{body}\n}}"
    )
}

#[test]
fn diagrams_are_read_by_their_markers_shapes_and_labels() {
    let edge = |label: &str| dot(&format!("q [shape=doublecircle]; p -> q [label={label}]"));
    reads(&edge("\"10c\""), Dot, "<10c>", &[]);
    reads(&edge("\"a\" + \"b\""), Dot, "<ab>", &[]);
    reads(&edge("<<b>a</b>>"), Dot, "a", &[]);
    reads(&edge("\"f(x, y)\""), Dot, "<f(x, y)>", &[]);
    reads(&edge("\",\""), Dot, ",", &[]);
    reads(&edge("\"(\\n,\\n␣, a\""), Dot, "[(, a]", &["a choice of 4 letters"]);
    reads(&edge("\"a, b\\nε\""), Dot, "[ab]?", &["a choice of 3 letters"]);
    for empty in ["\"\"", "ε", "\"&lambda;\""] {
        reads(&edge(empty), Dot, "()", &[]);
    }
    let defaults = "node [shape=doublecircle] q; { node [shape=circle] r } edge [label=a] p -> r -> {q s} q:n -> q [label=b]";
    reads(&dot(defaults), Dot, "aab*", &[]);
    let starts = "digraph { i [shape=point] j [style=invis] i -> p j -> q q [peripheries=2] p -> q [label=0] }";
    reads(starts, Dot, "0?", &[]);
    let caption = "digraph { go [shape=plaintext] p [shape=doublecircle] go -> p [label=a] }";
    reads(caption, Dot, "()", &["marks the start"]);
    reads(&dot("p -> q [label=a]"), Dot, "[]", &["no final state"]);
    let nested = format!("{}p [shape=doublecircle]{}", "{".repeat(50_000), "}".repeat(50_000));
    assert_language(&language(&dot(&nested), Dot), "()");
}

#[test]
fn other_diagrams_are_refused_by_name() {
    for (label, name) in
        [("a/x", "Mealy"), ("a:0.5", "Markov"), ("0.5", "Markov"), ("( / push(()", "pushdown")]
    {
        let text = dot(&format!("p [shape=doublecircle] p -> p [label=\"{label}\"]"));
        refuses(&text, Dot, name, &format!("\"{label}"));
    }
    refuses(&dot("p [shape=doublecircle, label=\"0 / a\"]"), Dot, "Moore", "\"0 / a");
    refuses(&dot("p [shape=record, label=\"p|1\"] q"), Dot, "Moore", "\"p|1");
    refuses("digraph { p -> q }", Dot, "no start marker", "digraph");
    refuses("graph { p -- q }", Dot, "undirected", "graph");
    refuses(&dot("p -> [label=a]"), Dot, "expected a node", "[label=a");
    assert_eq!(WordFormat::detect("digraph(a) + graph"), None);
}

#[test]
fn mata_and_vtf_have_one_letter_a_token() {
    let vtf =
        "# c\n@NFA\n%Initial \"p 0\"\n%Final q\n%Final \\\n r\n\"p 0\" 011 q # c\nq () r\nr a r";
    reads(vtf, Mata, "<011>a*", &[]);
    reads("@NFA-explicit\n%Initial p\n%Final q\np e q\nq nil q\n%Epsilon e", Mata, "<nil>*", &[]);
    reads("@NFA-explicit\n%Initial p | q\n%Final !p & !q\np a q\nq b r", Mata, "a?b", &[]);
    refuses("@NFA-bits\n%Initial p\np a1 & !a2 q", Mata, "`@NFA-bits`", "@NFA");
    refuses("@AFA-explicit\n", Mata, "alternating", "@AFA");
    refuses("@NFA\n%Initial p\np a", Mata, "three parts", "p a");
    refuses("@NFA\n%Initial p & q\n", Mata, "not a set of states", "p &");
    refuses("@NFA\n%Final p\n", Mata, "no initial state", "@NFA");
    let two = "@NFA\n%Name x\n%Initial p\n@NFA\n%Name y\n%Initial p\n%Final p\np b p";
    assert_language(&read(two, Mata, &ReadOptions::default().automaton("y")).unwrap().value, "b*");
    assert_eq!(WordFormat::detect("@NTA\n%Root q"), None);
}

#[test]
fn the_two_syntaxes_differ() {
    assert!(
        language("a+b", Regex).accepts(&tree("aab")) && !language("a+b", Regex).accepts(&tree("a"))
    );
    reads("a + b\n", Textbook, "a|b", &[]);
    reads("(a ∪ λ)·(b|!)** + ∅c + ø + \\+<go>", Textbook, "a?b*|\\+<go>", &[]);
    reads("# a comment\n^(?:a|\\d)(?P<x>\\x62|[])$\n", Regex, "[a0-9]b", &[]);
    reads("a?", Textbook, "a\\?", &["`?` is read as a letter"]);
    reads("a|ε", Regex, "a|[ε]", &["`ε` is read as a letter"]);
    refuses("(a)\\1", Regex, "back-reference", "\\1");
    reads("a+?b??|\\{{", Regex, "a+b?|\\{\\{", &["`{` is read as a letter"]);
    reads("[]a]|[]|<[a-c]>", Regex, "a|\\]|<[a-c]>", &["is read as one letter"]);
    refuses("a(?=b)", Regex, "look-around", "(?=");
    refuses("(?<!a)b", Regex, "look-around", "(?<!");
    refuses("a+*", Regex, "second repeat", "*");
    refuses("a*+", Regex, "possessive", "*+");
    refuses("\\x+1", Regex, "2 hex digits", "\\x");
    refuses("a{3,2}", Regex, "larger number first", "{");
    refuses("a(b", Regex, "never closed", "(b");
    refuses("a[z-a]", Regex, "not a range", "z-a");
    refuses("a++b", Textbook, "operand is missing", "+b");
    assert_eq!(limit("a{99999999999999999999}", Regex), Some(Limit::States));
    assert_eq!(limit("((){9999}){9999}", Regex), Some(Limit::States));
    assert_language(
        &language(&format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000)), Regex),
        "a",
    );
}

#[test]
fn a_dot_ranges_over_the_alphabet() {
    assert!(needs_alphabet("a[^b]", Regex) && !needs_alphabet("a[.]\\.", Regex));
    refuses("a.", Regex, "alphabet", ".");
    let options = ReadOptions::default().letters(parse_letters("b,go").unwrap());
    assert_language(&read("a.[^<go>]", Regex, &options).unwrap().value, "a(a|b|<go>)[ab]");
    for (text, letters) in
        [("a-c1", "a b c 1"), ("<go><up>", "go up"), ("{0, 1}", "0 1"), ("x-z,go", "x y z go")]
    {
        assert_eq!(parse_letters(text).unwrap().join(" "), letters);
    }
    for (text, letters) in [
        ("a-b .,", "a|b| |.|,"),
        ("a-b0-1 x-y", "a|b|0|1| |x|y"),
        ("a-b 0-1", "a|b|0|1"),
        ("a-b0-1,+,-", "a|b|0|1|+|-"),
        ("log-in, + -", "log-in|+|-"),
    ] {
        assert_eq!(parse_letters(text).unwrap().join("|"), letters);
    }
}

#[test]
fn a_class_is_read_as_one_symbol_for_each_letter() {
    let classes = ReadOptions::default().letters(parse_alphabet("\\u0100-\\u02ff").unwrap());
    let automaton = read("[^\\u0100]a", WordFormat::Re, &classes).unwrap().value;
    assert_eq!(tree_words::letters(automaton.alphabet()).len(), 513);
    assert!(automaton.accepts(&tree("\u{2ff}a")) && !automaton.accepts(&tree("\u{100}a")));
}

#[test]
fn mata_has_intervals() {
    let file = |rest: &str| format!("@NFA-intervals\n%Initial p\n%Final q\n{rest}");
    reads(&file("p [a-c\\-] | [\\u{20}] q\nq x q\nq [] p"), Mata, "[a-c \\-]x*", &[]);
    reads(&file("p [^b] q\nq [\\min-b] q\n%Alphabet-enum [a-c] d"), Mata, "[acd][ab]*", &[]);
    reads(&file("%Alphabet-numbers\np [97-99] q"), Mata, "[a-c]", &["the character with that"]);
    refuses(&file("p [\\d] q"), Mata, "not a class", "[\\d]");
    refuses(&file("p [b-a] q"), Mata, "not a class", "[b-a]");
}

#[test]
fn equations_are_right_linear() {
    reads("X = aX + bY + ε\nY = (a+b)X\n", Textbook, "(a|b[ab])*", &[]);
    reads("q1 = a q10 + b*(q1 + c)\n\n# c\nq10 = d", Textbook, "b*(ad|c)", &[]);
    reads("S -> aS | b\nS -> c", Textbook, "a*[bc]", &[]);
    reads("S -> aS\n  | b\n  + c", Textbook, "a*[bc]", &[]);
    reads("X = aY + b", Textbook, "aY|b", &["`Y` is read as a letter"]);
    refuses("X = Xa + b", Textbook, "not right-linear", "Xa");
    refuses("X = (aX)* + b", Textbook, "not right-linear", "X)");
    refuses("X = a\nb", Textbook, "expected an equation", "b");
}

#[test]
fn words_read_back() {
    let none = Alphabet::new();
    for text in ["ε", "ab", "<nil>a", "1+1 = 2", "< >\\<\\\\\\ε", "<a\\>b>"] {
        assert_eq!(display_word(&parse_word(text, &none).unwrap()).unwrap().to_string(), text);
    }
    assert_eq!(parse_word("", &none).unwrap().to_string(), "nil");
    let coins = language("<5c><gum>", Regex);
    assert_eq!(parse_word("5c, gum", coins.alphabet()).unwrap().to_string(), "5c(gum(nil))");
    assert!(parse_word("a<b", &none).is_err());
    assert!(display_word(&"a(x)".parse().unwrap()).is_none());
}

#[test]
fn what_is_written_reads_back() {
    for regex in ["[]", "()", "(a|bc)*d?", "[<][ ]&\"[λ]\\\\#", "<go>+<nil><a b>|\\(\\)"] {
        let automaton = language(regex, Regex).union(&language("x", Regex));
        let (jflap, mata) = (write_jflap(&automaton).unwrap(), write_mata(&automaton).unwrap());
        reads(&jflap.value, Jflap, &format!("{regex}|x"), &[]);
        reads(&mata.value, Mata, &format!("{regex}|x"), &[]);
        let kinds: Vec<_> = jflap.warnings.iter().map(|warning| warning.kind).collect();
        assert_eq!(kinds == [DiagnosticKind::Unportable], regex.contains("<go>"));
    }
    let pairs: Automaton = "Final States q Transitions a -> q f(q, q) -> q".parse().unwrap();
    assert!(write_mata(&pairs).unwrap_err().message.contains("`f` with 2 children"));
}

fn expressions() -> impl Strategy<Value = String> {
    let atoms =
        prop::sample::select(vec!["a", "b", "c", "()", "[ab]", "[^a]", "."]).prop_map(String::from);
    atoms.prop_recursive(4, 16, 2, |inner| {
        let repeats =
            prop::sample::select(vec!["*", "+", "?", "{0}", "{2}", "{0,2}", "{1,3}", "{2,}"]);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("{a}{b}")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("{a}|{b}")),
            (inner, repeats).prop_map(|(a, repeat)| format!("({a}){repeat}")),
        ]
    })
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn an_expression_means_what_it_does_to_a_real_engine(regex in expressions()) {
        let options = ReadOptions::default().letters(["a", "b", "c"]);
        let (automaton, matches) = (read(&regex, Regex, &options).unwrap().value, engine(&regex));
        let system = tree_words::tree_expression(&regex, Regex, &options).unwrap().unwrap().into();
        let positions = Automaton::from_system(&system, Construction::Position, &options.limits).unwrap();
        prop_assert!(positions.is_equivalent(&automaton, &options.limits).unwrap());
        for word in words(&['a', 'b', 'c'], 4) {
            prop_assert_eq!(automaton.accepts(&tree(&word)), matches(&word), "{}", word);
        }
    }
}
