//! Regular expressions over an open alphabet, against plain references.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use kleene::tree_core::{Rank, Symbol};
use kleene::tree_words::{CharSet, parse_alphabet};
use kleene::{
    Bounds, Construction, Description, DiagnosticKind, Format, Input, Language, Limit, Limits,
    ReadOptions,
};

fn read(format: Format, text: &str) -> Language {
    Language::read(Input::new(text).format(format)).unwrap_or_else(|e| panic!("{text:?}: {e}"))
}

fn re(text: &str) -> Language {
    read(Format::Re, text)
}

fn over(alphabet: &str, format: Format, text: &str) -> Language {
    let options = ReadOptions::default().letters(parse_alphabet(alphabet).unwrap());
    Language::read(Input::new(text).format(format).options(options)).unwrap()
}

fn has(language: &Language, word: &str) -> bool {
    language.accepts(&re("x").parse_tree(word).unwrap()).unwrap()
}

fn count(language: &Language, length: u64) -> String {
    language.counts(Bounds::length(length..=length)).unwrap()[0].to_string()
}

fn first(language: &Language, count: usize) -> Vec<String> {
    language.enumerate(None).unwrap().take(count).map(|word| word.unwrap().to_string()).collect()
}

#[track_caller]
fn assert_same(a: &Language, b: &Language) {
    assert_eq!(a.equivalence(b).unwrap().to_string(), "yes");
}

/// A seeded source of choices.
struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % end
    }

    fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        let choices: Vec<_> = choices.split(';').collect();
        choices[self.below(choices.len())]
    }

    fn pattern(&mut self, depth: usize, atoms: &str) -> String {
        if depth == 0 {
            return self.pick(atoms).to_owned();
        }
        let (left, right) = (self.pattern(depth - 1, atoms), self.pattern(depth - 1, atoms));
        match self.below(6) {
            0 => left,
            1 | 2 => format!("{left}{right}"),
            3 => format!("(?:{left}|{right})"),
            4 => format!("({left}){}", self.pick("*;+;?;*?;+?;??;{2};{,2};{1,};{1,2}?;{,}")),
            _ => format!("{}{left}){right}", self.pick("(?:;(?s:;(?m:;(?i:;(?-i:")),
        }
    }
}

#[test]
fn sets_of_characters_have_the_usual_operations() {
    const EDGES: [char; 8] = ['\0', '-', ']', '^', '\u{d7ff}', '\u{e000}', '\u{ffff}', char::MAX];
    let mut random = Random(1);
    for _ in 0..100 {
        let [a, b]: [CharSet; 2] = std::array::from_fn(|_| {
            (0..3).map(|_| EDGES[random.below(8)]..=EDGES[random.below(8)]).collect()
        });
        for c in EDGES.into_iter().chain(['\x01', 'a', '\u{e001}']) {
            assert_eq!(a.union(&b).contains(c), a.contains(c) || b.contains(c));
            assert_eq!(a.intersection(&b).contains(c), a.contains(c) && b.contains(c));
            assert_eq!(a.complement().contains(c), !a.contains(c));
        }
        assert_eq!(a.len() + a.complement().len(), 1_112_064);
        if !a.is_empty() {
            assert_eq!(CharSet::of_letter(&a.to_letter()).as_ref(), Some(&a));
            assert_eq!(count(&re(&a.to_string()), 1), a.len().to_string());
        }
    }
}

/// The reference has one symbol for each of 300 letters.
#[test]
fn classes_give_the_answers_of_single_letters() {
    const ALPHABET: &str = "\\u0100-\\u022b";
    const ATOMS: &str = ".;ā;[^ā];[Ā-ď];[^Ĉ-ȫ];[ą-Ȁ]";
    let options = ReadOptions::default().letters(parse_alphabet(ALPHABET).unwrap());
    let mut random = Random(2);
    for _ in 0..25 {
        let texts = [(); 2].map(|()| format!("{}|.", random.pattern(2, ATOMS)));
        let [a, b] = texts.each_ref().map(|text| over(ALPHABET, Format::Re, text));
        let [plain_a, plain_b] = texts.each_ref().map(|text| {
            let single = Description::read(text, Some(Format::Re), &options).unwrap().value;
            Language::from(single)
        });
        assert!(a.has_classes() && !plain_a.has_classes());
        for (own, plain) in [
            (a.union(&b), plain_a.union(&plain_b)),
            (a.intersection(&plain_b), plain_a.intersection(&plain_b)),
            (a.difference(&b), plain_a.difference(&plain_b)),
            (a.complement(), plain_a.complement()),
            (a.construct(Construction::Position), Ok(plain_a.clone())),
        ] {
            let (own, plain) = (own.unwrap(), plain.unwrap());
            assert_eq!(count(&own, 3), count(&plain, 3), "{texts:?}");
            assert!(own.is_equivalent(&plain).unwrap(), "{texts:?}");
        }
        let terms = |language: &Language| -> Vec<_> {
            let words = language.enumerate(None).unwrap().take(400);
            words.map(|word| word.unwrap().to_term().unwrap().into_owned()).collect()
        };
        assert_eq!(terms(&a), terms(&plain_a), "{texts:?}");
        match a.inclusion(&b).unwrap().counterexample() {
            Some(word) => {
                assert!(plain_a.accepts(&word).unwrap() && !plain_b.accepts(&word).unwrap())
            }
            None => assert!(plain_a.is_included_in(&plain_b).unwrap()),
        }
    }
}

#[test]
fn all_of_unicode_is_counted_and_shown_by_readable_members() {
    assert_eq!(count(&re("[^a]."), 2), (1_112_063u64 * 1_112_063).to_string());
    assert_eq!(first(&re("[^b]x|\\n"), 4), ["\n", "ax", "cx", "dx"]);
    assert_eq!(re("[^@]+@.").witness().unwrap().unwrap().to_string(), "a@a");
    let comparison = re("[^@]+").equivalence(&re("[a-z\\t]+|.\\n")).unwrap();
    assert_eq!(comparison.to_string(), "no\n0  # in A, not in B");
    let spaced = read(Format::Regex, "a.b");
    assert!(spaced.accepts(&spaced.parse_tree("a b").unwrap()).unwrap());
    let widened = re("[^a]").with_symbols(&[Symbol::new("b", Rank(1))]).unwrap();
    assert!(has(&widened, "b") && count(&widened.complement().unwrap(), 1) == "1");
}

#[test]
fn samples_are_uniform_over_words_and_not_over_classes() {
    let language = re("[\\u0100-\\u03ff]{2}|x[\\u1000-\\u10ff]|[\\u2000-\\u22ff][\\u2000-\\u20ff]");
    let mut seen = BTreeMap::new();
    for word in language.sample(Some(Bounds::length(2..=2)), 2000, 0).unwrap().value {
        assert!(language.accepts(&word).unwrap());
        *seen.entry(u32::from(word.to_string().chars().next().unwrap()) >> 8).or_insert(0) += 1;
    }
    // The blocks 1 to 3 each start a quarter of the words, and 0x20 to 0x22 each a twelfth.
    assert!((1..=3).all(|block| (420..580).contains(&seen[&block])), "{seen:?}");
    assert!((0x20..=0x22).all(|block| (115..220).contains(&seen[&block])), "{seen:?}");
}

#[test]
fn every_format_keeps_the_language_of_classes_or_refuses() {
    let language = read(Format::Regex, "[\\u0100-\\u0220]+(a|<go on>)");
    for &format in Format::ALL.iter().filter(|format| format.writes_automata()) {
        let Ok(written) = language.write(format) else {
            assert!(matches!(format, Format::Sygus) || !cfg!(feature = "serde"));
            continue;
        };
        let text = written.value.to_string();
        assert!(format == Format::Dot || !text.contains('\u{fdd0}'), "{format:?}");
        assert_same(&text.parse().unwrap(), &language);
    }
    let expression = language.expression(&Default::default()).unwrap().to_string();
    let solution = language.solve(&Default::default()).unwrap().to_string();
    assert!(!expression.contains('\u{fdd0}') && !solution.contains('\u{fdd0}'));
    assert_same(&expression.parse().unwrap(), &language);
    let tight = re(".").with_limits(Limits::default().with(Limit::Rules, 1000));
    assert!(tight.write(Format::Timbuk).is_err() && tight.write(Format::Mata).is_ok());
}

#[test]
fn intervals_keep_the_language_and_the_alphabet() {
    for text in ["\"[^\"\\\\]*\"", ".|<a\\nb>|<[x]>", "a\\sb", "[\\u0100-\\u0300#]x{0}", "[\\s\\S]"]
    {
        let language = read(Format::Regex, text);
        let back: Language =
            language.write(Format::Mata).unwrap().value.to_string().parse().unwrap();
        assert_same(&back, &language);
        assert_same(&back.complement().unwrap(), &language.complement().unwrap());
    }
    let frozen = include_str!("../../../fixtures/frozen/0.2.2/words-intervals.mata");
    assert_same(&frozen.parse().unwrap(), &re(r#""([^"\\]|\\.)*""#));
}

#[test]
fn regex_borrows_letters_and_warns_if_that_changes_the_answer() {
    let warns = |notes: &[kleene::Diagnostic]| notes.iter().any(|n| n.kind != DiagnosticKind::Note);
    let (any, lower) = (read(Format::Regex, ".*"), read(Format::Regex, "[a-z]*"));
    let narrowed = any.equivalence(&lower).unwrap();
    assert!(narrowed.holds() && warns(narrowed.notes()));
    assert!(!warns(lower.inclusion(&any).unwrap().notes()));
    assert!(warns(any.difference(&lower).unwrap().warnings()));
    assert!(!warns(any.intersection(&lower).unwrap().warnings()));
    let automaton = any.equivalence(&lower.minimize().unwrap()).unwrap();
    assert!(automaton.holds() && automaton.notes().is_empty());
    assert_same(&any, &any.minimize().unwrap());
    assert_same(&any, &re("[^\\n]*"));
    assert_eq!(count(&over("ab", Format::Regex, "x."), 2), "3");
    assert_eq!(count(&over("ab", Format::Re, "x."), 2), "2");
}

#[test]
fn textbook_signs_are_letters_only_where_the_alphabet_may_have_them() {
    for (text, pattern) in [
        ("Σ*⋅b⁺", "[ab]*b"),
        ("a+ɛ", "a?"),
        ("(a U b)Λ", "a|b"),
        ("aΣ+Λ", "aΣ|Λ"),
        ("∑∘a+φ", "[ab]a"),
        ("aUb", "aUb"),
    ] {
        let alone = read(Format::Textbook, text);
        assert_eq!(alone.warnings()[0].kind, DiagnosticKind::Doubtful);
        assert_same(&alone, &re(pattern));
    }
    assert_same(&read(Format::Textbook, "X = [^+ ]X + a"), &re("[^+ ]*a"));
}

#[test]
fn a_character_can_be_left_out_of_a_class() {
    let options = kleene::tree_automata::ReadOptions::default().without_symbols(["c", "é"]);
    let language = Language::read(Input::new("[^a]b").format(Format::Re).options(options)).unwrap();
    assert_same(&language, &re("[^acé]b"));
    assert_eq!(language.warnings(), []);
}

#[test]
fn a_pattern_keeps_its_shape_unless_the_search_improves_it() {
    let octet = "25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9]";
    for (typed, printed) in [
        (octet, octet),
        ("(true|false)", "true|false"),
        ("ab|ac", "a[bc]"),
        ("(b*a)+bb", "[ab]*abb"),
        ("unbreakable|unthinkable", "un(brea|thin)kable"),
        // This one backtracks exponentially as it is typed.
        ("([a-z]+-?)+", "([a-z]-?)+"),
    ] {
        assert_eq!(re(typed).regex(&Default::default()).unwrap().to_string(), printed);
    }
}

#[test]
fn a_pattern_that_keeps_its_shape_keeps_its_words() {
    let options = kleene::SolveOptions::default().effort(kleene::Effort::Fast).verify(true);
    let mut random = Random(5);
    for _ in 0..150 {
        let text = random.pattern(3, "ab;cab;[ab];[^a];b|;();.;c{0}");
        assert!(re(&text).regex(&options).is_ok(), "{text}");
    }
}

#[test]
fn a_pattern_stands_in_for_a_result_that_is_too_large() {
    let options = kleene::tree_automata::ReadOptions::default()
        .limits(kleene::Limits::default().with(kleene::tree_core::Limit::Size, 1000));
    let language = Language::read(Input::new("(a?b?){90}").format(Format::Re).options(options));
    assert_eq!(language.unwrap().regex(&Default::default()).unwrap().to_string(), "(a?b?){90}");
}

#[test]
fn a_text_beside_words_is_read_only_if_its_reading_is_clear() {
    let beside = |text: &str, pattern: &str| {
        let (a, b) = Language::read_pair(Input::new(text), Input::new(pattern).format(Format::Re))?;
        a.is_equivalent(&b)
    };
    for (text, pattern) in [
        ("ab\n", "ab"),
        ("a|b", "[ab]"),
        ("a + b\n", "a|b"),
        ("[ab]+c?\n", "[ab]+c?"),
        ("#[ab]\n", "#[ab]"),
        ("X = aX + b\n", "a*b"),
        ("a(nil) + n(i(l(nil)))", "a|nil"),
        ("nil", "x{0}"),
    ] {
        assert!(beside(text, pattern).unwrap(), "{text}");
    }
    assert!(!beside("abc", "ab").unwrap() && !beside("f(a, b)", "ab").unwrap());
    for (text, pattern) in [("ab+ba", "ab|ba"), ("0", "0"), ("nil", "nil")] {
        assert_eq!(beside(text, pattern).unwrap_err().diagnostic().kind, DiagnosticKind::Ambiguous);
    }
}

/// Each line of the input is a pattern and its words in hexadecimal. Each line of the output has a
/// digit for each word, or is `error`.
const PYTHON: &str = "
import re, sys, warnings
warnings.simplefilter('ignore')
for line in sys.stdin.read().splitlines():
    pattern, *words = (bytes.fromhex(part).decode() for part in line.split(','))
    try:
        compiled = re.compile(pattern, re.ASCII)
        print(''.join(str(int(bool(compiled.fullmatch(word)))) for word in words))
    except re.error:
        print('error')
";

#[test]
#[ignore = "needs Python"]
fn re_means_what_it_does_in_python() {
    const ATOMS: &str = r"a;b;A;é;1;_; ;-;\n;.;.;\d;\w;\W;\s;\S;\D;[ab];[^a];[]a];[^]];[^\W_];[a\S];[A-a];[a-];[\b];[[];[&&];<;>;];{;};{a};{1, 2};\<;\x41;\u00e9;\U0001f600;\141;\0;[\ud800-\uffff];^;$;\A;\Z;\b;\B;(?#c);()";
    const SIGNS: &str = r"a;a;b;(;(;);););[;];^;$;-;|;*;+;?;{;};1;,;\;.;(?:;(?i); ;#;d;W;b";
    const LETTERS: &str = "a;a;a;b;b;A;B;é;É;1;_; ;-;\n;\n;];[;{;};<;😀;\0;\u{8}";
    let hex = |text: &String| text.bytes().map(|byte| format!("{byte:02x}")).collect::<String>();
    let (mut random, mut cases, mut input) = (Random(3), Vec::new(), String::new());
    for round in 0..3000 {
        let mut pattern = random.pick(";;;;(?i);(?s);(?m);(?x);(?ims)").to_owned();
        if round % 3 == 0 {
            pattern.extend((0..=random.below(7)).map(|_| random.pick(SIGNS)));
        } else {
            pattern += &random.pattern(1 + round % 3, ATOMS);
        }
        let language = Language::read(Input::new(&pattern).format(Format::Re));
        // Python 3.14 changed whether `\B` matches the empty word.
        let shortest = usize::from(pattern.contains("\\B"));
        let mut words: Vec<String> = (0..40)
            .map(|_| (0..shortest + random.below(4)).map(|_| random.pick(LETTERS)).collect())
            .collect();
        if let Ok(language) = &language {
            words.extend(first(language, 5).into_iter().filter(|word| word.len() >= shortest));
            let samples = language.sample(Some(Bounds::length(4..=4)), 5, 0).unwrap().value;
            words.extend(samples.iter().map(ToString::to_string));
        }
        input += &[&pattern].into_iter().chain(&words).map(hex).collect::<Vec<_>>().join(",");
        input.push('\n');
        cases.push((pattern, language, words));
    }
    let mut python = Command::new("python3");
    python.args(["-c", PYTHON]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut python = python.spawn().unwrap();
    python.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = String::from_utf8(python.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(output.lines().count(), cases.len());
    let text = re("x");
    for ((pattern, language, words), answers) in cases.iter().zip(output.lines()) {
        match language {
            _ if answers == "error" => {}
            Err(error) => {
                assert_eq!(
                    error.diagnostic().kind,
                    DiagnosticKind::Unsupported,
                    "{pattern}: {error}"
                );
            }
            Ok(language) => {
                for (word, answer) in words.iter().zip(answers.chars()) {
                    let is_accepted = language.accepts(&text.parse_tree(word).unwrap()).unwrap();
                    assert_eq!(is_accepted, answer == '1', "{pattern:?} on {word:?}");
                }
            }
        }
    }
}
