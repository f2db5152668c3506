//! Results have the automaton's language, by its own runs and a real engine, and are short.

mod common;

use std::collections::BTreeSet;

use common::{config, engine, language, words};
use proptest::prelude::*;
use tree_automata::{Automaton, Builder, Difference};
use tree_core::internal::cancelled_midway;
use tree_core::{Limit, Limits, Monitor, ReadError};
use tree_eqsys::{Effort, Method, SolveError};
use tree_words::{
    CharSet, END, FirstLetter, Piece, Regex, RegexOptions, Role, Syntax, WordAutomaton, WordFormat,
    mirror,
};

/// The plain reference: transitions between numbered states.
#[derive(Clone, Debug)]
struct Plain {
    initial: Vec<usize>,
    finals: Vec<usize>,
    edges: Vec<(usize, char, usize)>,
}

impl Plain {
    fn accepts(&self, word: &str) -> bool {
        let step = |states: BTreeSet<usize>, c| {
            self.edges.iter().filter(|e| states.contains(&e.0) && e.1 == c).map(|e| e.2).collect()
        };
        let reached = word.chars().fold(self.initial.iter().copied().collect(), step);
        self.finals.iter().any(|state| reached.contains(state))
    }

    fn words(&self) -> WordAutomaton {
        let mut builder = Builder::new();
        let state = |builder: &mut Builder, number: usize| builder.state(&format!("s{number}"));
        for &(from, letter, to) in &self.edges {
            let (from, to) = (state(&mut builder, from), state(&mut builder, to));
            builder.rule(&letter.to_string(), &[to], from);
        }
        for &number in &self.initial {
            let initial = state(&mut builder, number);
            builder.final_state(initial);
        }
        for &number in &self.finals {
            let last = state(&mut builder, number);
            builder.rule(END, &[], last);
        }
        view(&builder.finish(&Limits::default()).unwrap())
    }
}

fn view(automaton: &Automaton) -> WordAutomaton {
    WordAutomaton::new(automaton, FirstLetter::Root).unwrap()
}

fn automata(letters: Vec<char>) -> impl Strategy<Value = Plain> {
    (1..7usize).prop_flat_map(move |len| {
        let states = || prop::collection::vec(0..len, 1..3);
        let edges = prop::collection::vec(
            (0..len, prop::sample::select(letters.clone()), 0..len),
            0..3 * len,
        );
        (states(), states(), edges).prop_map(|(initial, finals, edges)| Plain {
            initial,
            finals,
            edges,
        })
    })
}

/// The search takes half of a low limit for its budget, which keeps these tests quick.
fn brief() -> RegexOptions {
    RegexOptions::default().limits(Limits::default().with(Limit::Work, 3_000_000))
}

fn checked(words: &WordAutomaton, options: &RegexOptions) -> Regex {
    let regex = words.regex(options).unwrap().regex;
    assert_eq!(regex.verify(words, &Limits::default()).unwrap(), None, "{regex}");
    regex
}

fn letters_in(regex: &Regex) -> u64 {
    let letters = |piece| match piece {
        Piece::Letter(_) => 1,
        Piece::Class(class) => class.len() as u64,
        Piece::Set(set) => set.len(),
        _ => 0,
    };
    regex.pieces().map(letters).sum()
}

fn written(regex: &str) -> String {
    checked(&view(&language(regex, WordFormat::Regex)), &brief()).to_string()
}

fn multiples(of: usize) -> Plain {
    let edges = (0..of).flat_map(|n| [(n, '0', 2 * n % of), (n, '1', (2 * n + 1) % of)]).collect();
    Plain { initial: vec![0], finals: vec![0], edges }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn every_method_and_syntax_keeps_the_language(plain in automata(vec!['a', 'b', 'c'])) {
        let automaton = plain.words();
        for options in [brief(), brief().effort(Effort::Fast), brief().method(Method::Paper)] {
            checked(&automaton, &options.clone().syntax(Syntax::Textbook));
            let regex = checked(&automaton, &options);
            let text = regex.to_string();
            prop_assert_eq!(letters_in(&regex), regex.width());
            let matches = engine(&text);
            for word in words(&['a', 'b', 'c'], 5) {
                prop_assert_eq!(matches(&word), plain.accepts(&word), "{} on {}", text, word);
            }
        }
    }

    #[test]
    fn any_character_can_be_a_letter(
        (letters, plain) in prop::sample::subsequence("\\.^$|?*+()[]{}<>-&~:=!# \t\n/09AXsaé∅ελ".chars().collect::<Vec<_>>(), 4)
            .prop_flat_map(|letters| (Just(letters.clone()), automata(letters)))
    ) {
        let equations = plain.words().equations(&Limits::default()).unwrap();
        prop_assert_eq!(equations.verify(&plain.words(), &Limits::default()).unwrap(), None);
        let fast = brief().effort(Effort::Fast);
        checked(&plain.words(), &fast.clone().syntax(Syntax::Textbook));
        let text = checked(&plain.words(), &fast).to_string();
        let matches = engine(&text);
        for word in words(&letters, 3) {
            prop_assert_eq!(matches(&word), plain.accepts(&word), "{} on {}", text, word);
        }
    }

    #[test]
    fn each_step_keeps_the_language(
        plain in automata(vec!['a', 'b']),
        first in prop::collection::vec(any::<prop::sample::Index>(), 0..5),
    ) {
        let automaton = plain.words();
        let states: Vec<_> = automaton.states().collect();
        let order = first.iter().map(|index| *index.get(&states)).collect();
        let options = brief().method(Method::Paper).order(order);
        checked(&automaton, &options);
        let steps = automaton.regex(&options.steps(true)).unwrap().steps.unwrap();
        let mut system: Vec<(&str, String)> = Vec::new();
        for step in steps.iter() {
            for equation in step.equations() {
                match system.iter_mut().find(|(variable, _)| *variable == equation.variable()) {
                    Some((_, old)) => *old = equation.to_string(),
                    None => system.push((equation.variable(), equation.to_string())),
                }
            }
            let text: Vec<_> = system.iter().map(|(_, line)| line.as_str()).collect();
            let now = language(&text.join("\n"), WordFormat::Textbook);
            prop_assert!(now.is_equivalent(&automaton.to_automaton(), &Limits::default()).unwrap(), "{}", steps);
        }
    }
}

#[test]
fn the_classroom_solution_shows_each_step() {
    let even = view(&language("E = aO + bE + ε\nO = aE + bO", WordFormat::Textbook));
    let solved = even.regex(&brief().method(Method::Paper).steps(true)).unwrap();
    let steps = "\
1. The equations
     E = bE + aO + ε
     O = aE + bO
2. Arden's lemma on O
     O = b*aE
3. Substitute O
     E = bE + ab*aE + ε
4. Regroup
     E = (b + ab*a)E + ε
5. Arden's lemma on E
     E = (b + ab*a)*
";
    assert_eq!(solved.steps.unwrap().to_string(), steps);
    assert_eq!(solved.regex.to_string(), "(b|ab*a)*");
}

#[test]
fn the_order_of_elimination_can_be_chosen() {
    let even = view(&language("E = aO + bE + ε\nO = aE + bO", WordFormat::Textbook));
    let order = |names: &[&str]| {
        even.elimination_order(&names.iter().map(|&name| name.into()).collect::<Vec<_>>())
    };
    let options = brief().method(Method::Paper).steps(true).order(order(&["E"]).unwrap());
    let steps = even.regex(&options).unwrap().steps.unwrap();
    let expected = "\
1. The equations
     E = bE + aO + ε
     O = aE + bO
2. Arden's lemma on E
     E = b*(aO + ε)
3. Regroup
     E = b*aO + b*
4. Substitute E
     O = a(b*aO + b*) + bO
5. Regroup
     O = (b + ab*a)O + ab*
6. Arden's lemma on O
     O = (b + ab*a)*ab*
7. Substitute O
     E = b*a(b + ab*a)*ab* + b*
8. Regroup
     E = b* + b*a(b + ab*a)*ab*
";
    assert_eq!(steps.to_string(), expected);
    assert_eq!(order(&["Q"]), Err(SolveError::UnknownInOrder("Q".into())));
    assert_eq!(order(&["O", "O"]), Err(SolveError::RepeatedInOrder("O".into())));

    let equation = |step: usize| steps.iter().nth(step - 1).unwrap().equations().next().unwrap();
    let lengths = |step| -> Vec<_> {
        let runs = equation(step).runs().into_iter().filter(|(role, _)| *role != Role::Unchanged);
        runs.map(|(role, run)| (role, run.count())).collect()
    };
    assert_eq!(lengths(2), [(Role::ArdenA, 1), (Role::ArdenB, "(aO+e)".len())]);
    assert_eq!(lengths(4), [(Role::Changed, "(b*aO+b*)".len())]);
    assert_eq!(equation(6).arden().unwrap().map(Iterator::count), ["b+ab*a".len(), "ab*".len()]);
}

#[test]
fn the_obvious_expression_is_found_behind_a_minimal_automaton() {
    let limits = Limits::default();
    for (regex, width) in
        [("[ab]*abaab[ab]*", 9), ("[abc]*a[abc][abc]", 10), ("(ab|ba)*|c+", 5), ("a?b?c?d?e?", 5)]
    {
        let backwards = mirror(&language(regex, WordFormat::Regex)).unwrap();
        let minimal = mirror(&backwards.minimize(&limits).unwrap()).unwrap();
        let found = checked(&view(&minimal), &RegexOptions::default());
        assert!(found.width() <= width, "{found} for {regex}");
    }
}

#[test]
fn the_binary_multiples_of_15_take_under_600_letters() {
    assert!(checked(&multiples(15).words(), &RegexOptions::default()).width() < 600);
}

#[test]
fn a_higher_limit_on_work_never_loses_the_result() {
    let with = |work| RegexOptions::default().limits(Limits::default().with(Limit::Work, work));
    let words = multiples(21).words();
    let is_solved: Vec<_> = (1..12).map(|n| words.regex(&with(n * n * 10_000)).is_ok()).collect();
    assert!(is_solved.is_sorted() && !is_solved[0] && is_solved[10], "{is_solved:?}");
}

#[test]
fn letters_are_written_for_grep() {
    assert_eq!(written("-\\<\\> \\.[ ]"), "[-][<][>] \\.[ ]");
    assert_eq!(written("a|b|c|d|x|\\^|\\]|-|<go>"), "[a-dx^-]|\\]|<go>");
    assert_eq!(written("\\^|-"), "[-^]");
}

#[test]
fn everyday_patterns_come_back_as_a_programmer_writes_them() {
    for pattern in [
        "[ab]*abb",
        "[a-z][0-9a-z]*",
        "[0-9]{4}-[0-9]{2}-[0-9]{2}",
        "[0-9]{1,3}(,[0-9]{3})*",
        "([0-9a-f]{2}:){5}[0-9a-f]{2}",
        "[a-z]{2,}",
        "(ab){2,40}c",
        "[ab]{1,500}",
        "www\\.banana a{5}",
        "[ -~]+",
        "[\\t-\\r ]",
    ] {
        assert_eq!(written(pattern), pattern);
    }
}

#[test]
fn the_familiar_expression_wins_from_the_minimal_automaton_too() {
    for (regex, familiar) in [("(b*a)+bb", "[ab]*abb"), ("(a*b+a)+", "[ab]*ba")] {
        let backwards = mirror(&language(regex, WordFormat::Regex)).unwrap();
        let minimal = mirror(&backwards.minimize(&Limits::default()).unwrap()).unwrap();
        assert_eq!(checked(&view(&minimal), &RegexOptions::default()).to_string(), familiar);
    }
}

#[test]
fn a_result_does_not_backtrack_exponentially_or_has_a_warning() {
    let solved = |regex, effort| {
        let words = view(&language(regex, WordFormat::Regex));
        let solved = words.regex(&brief().effort(effort)).unwrap();
        assert_eq!(solved.regex.verify(&words, &Limits::default()).unwrap(), None);
        (solved.regex.to_string(), solved.warnings.len())
    };
    for effort in [Effort::Fast, Effort::Default] {
        assert_eq!(solved("(a|aa)+", effort), ("a+".into(), 0));
        assert_eq!(solved("(a+b?)+", effort), ("(ab?)+".into(), 0));
        let (text, warnings) = solved("(aaa|aaaa)+", effort);
        assert!(warnings == 0 && !text.contains("(aaaa?)+"), "{text}");
    }
    // Both minimal automata have thousands of states, and the loop is ambiguous.
    assert_eq!(solved("([ab]*a[ab]{14}c[ab]{14}a[ab]*(ddd|dddd)+)+", Effort::Fast).1, 1);
}

#[test]
fn brackets_stay_shallow() {
    // Every prefix of a word in which no long part repeats.
    let len = 1000;
    let letter = |n: usize| char::from(b'a' + (n * n / 7 % 23) as u8);
    let edges = (0..len).map(|n| (n, letter(n), n + 1)).collect();
    let prefixes = Plain { initial: vec![0], finals: (0..=len).collect(), edges };
    let regex = checked(&prefixes.words(), &RegexOptions::default().effort(Effort::Fast));
    let depths = regex.to_string().into_bytes().into_iter().scan(0, |depth, c| {
        *depth += i32::from(c == b'(') - i32::from(c == b')');
        Some(*depth)
    });
    assert!(depths.max().unwrap() < 100 && regex.width() <= 2 * len as u64);
}

/// The words of one letter from each set, in turn.
fn of_sets(sets: &[&CharSet]) -> WordAutomaton {
    let mut builder = Builder::new();
    let mut rest = builder.state("end");
    builder.rule(END, &[], rest);
    for (at, set) in sets.iter().enumerate().rev() {
        let state = builder.state(&format!("s{at}"));
        builder.rule(&set.to_letter(), &[rest], state);
        rest = state;
    }
    builder.final_state(rest);
    view(&builder.finish(&Limits::default()).unwrap())
}

#[test]
fn a_letter_that_stands_for_a_set_is_written_as_a_class() {
    let text = |sets: &[&CharSet], syntax| {
        of_sets(sets).regex(&brief().syntax(syntax)).unwrap().regex.to_string()
    };
    let (han, few) = (CharSet::from_iter(['一'..='龥']), CharSet::from_iter(['a'..='c']));
    let (line, quote) = (CharSet::from('\n'), CharSet::from('"'));
    assert_eq!(text(&[&han, &han], Syntax::Regex), "[\\u4e00-\\u9fa5]{2}");
    assert_eq!(text(&[&line.complement(), &line], Syntax::Regex), ".\\n");
    assert_eq!(text(&[&quote, &quote.complement()], Syntax::Re), "\"[^\"]");
    assert_eq!(text(&[&CharSet::all()], Syntax::Re), "[\\s\\S]");
    assert_eq!(text(&[&few, &han], Syntax::Textbook), "(a+b+c)[\\u4e00-\\u9fa5]");
    let regex = of_sets(&[&han, &han]).regex(&brief()).unwrap().regex;
    assert_eq!((regex.width(), letters_in(&regex)), (2 * han.len(), 2 * han.len()));
    let latex = regex.latex().to_string();
    assert!(latex.contains("u9fa5") && latex.ends_with("}^{2}"), "{latex}");
}

#[test]
fn re_has_no_extension() {
    let words = |regex| view(&language(regex, WordFormat::Regex));
    let text = |regex| words(regex).regex(&brief().syntax(Syntax::Re)).unwrap().regex.to_string();
    assert_eq!([text("\\<a\\>"), text("[]")], ["<a>", "[^\\s\\S]"]);
    assert!(words("a|<go>[]").check_syntax(Syntax::Re).is_ok());
    assert!(words("a|<go>").check_syntax(Syntax::Re).unwrap_err().message.contains("`go`"));
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_class_means_the_same_to_an_engine(
        ranges in prop::collection::vec((0..140u8, 0..40u8, 0..3u8), 1..6),
        is_negated: bool,
    ) {
        let range = |(start, len, is_long): (u8, u8, u8)| {
            char::from(start)..=char::from(start + if is_long == 0 { len } else { len % 3 })
        };
        let listed: CharSet = ranges.into_iter().map(range).collect();
        let set = if is_negated { listed.complement() } else { listed };
        let text = of_sets(&[&set]).regex(&brief()).unwrap().regex.to_string();
        let matches = engine(&text);
        for c in ('\0'..='\u{c0}').chain([char::MAX]) {
            prop_assert_eq!(matches(&c.to_string()), set.contains(c), "{} on {:?}", text, c);
        }
    }
}

#[test]
fn a_long_chain_is_no_deeper_or_longer_than_itself() {
    let len = 10_000;
    let edges = (0..len).flat_map(|n| [(n, 'a', n + 1), (n + 1, 'b', 0)]).collect();
    let resets = Plain { initial: vec![0], finals: vec![len], edges };
    let regex = resets.words().regex(&RegexOptions::default().effort(Effort::Fast)).unwrap().regex;
    assert!(regex.to_string().matches(['a', 'b']).count() <= 3 * len + 3, "{}", regex.width());
    let edges = (0..100).flat_map(|n| [(n, 'a', n + 1), (n + 1, 'b', n)]).collect();
    checked(&Plain { initial: vec![0], finals: vec![0], edges }.words(), &brief());
}

#[test]
fn a_result_past_the_size_limit_is_refused() {
    let limits = Limits::default().with(Limit::Size, 100_000);
    for method in [Method::Compact, Method::Paper] {
        let error = multiples(301)
            .words()
            .regex(&RegexOptions::default().method(method).limits(limits))
            .unwrap_err();
        assert_eq!(error.limit, Limit::Size);
    }
}

#[test]
fn verification_gives_a_word() {
    let of = |regex| view(&language(regex, WordFormat::Regex));
    let difference =
        checked(&of("ab"), &brief()).verify(&of("ab|abc"), &Limits::default()).unwrap();
    assert_eq!(difference, Some(Difference::OnlyFirst(common::tree("abc"))));
}

#[test]
fn one_leaf_ends_a_word_and_several_are_letters() {
    let written = |rules: &str, first| {
        let trees: Automaton = format!("Final States q Transitions {rules}").parse().unwrap();
        checked(&WordAutomaton::new(&trees, first).unwrap(), &brief()).to_string()
    };
    assert_eq!(written("x -> p a(p) -> q b(q) -> q f(r, r) -> q", FirstLetter::Root), "b*a");
    assert_eq!(written("x -> p a(p) -> q b(q) -> q", FirstLetter::Leaf), "ab*");
    assert_eq!(written("x -> p nil -> p a(p) -> q", FirstLetter::Root), "ax?");
}

const LIMITS: [Limit; 6] =
    [Limit::Input, Limit::States, Limit::Rules, Limit::Rank, Limit::Size, Limit::Work];

fn unlimited() -> Limits {
    LIMITS.iter().fold(Limits::default(), |limits, &limit| limits.with(limit, u64::MAX))
}

#[test]
fn an_extreme_limit_gives_the_right_language_or_its_own_error() {
    let words = multiples(2).words();
    let (regex, equations) = (checked(&words, &brief()), words.equations(&unlimited()).unwrap());
    for (limit, max) in
        LIMITS.into_iter().flat_map(|limit| [0, 1, u64::MAX].map(|max| (limit, max)))
    {
        let limits = Limits::default().with(limit, max);
        let options = RegexOptions::default().limits(limits);
        let efforts = [Effort::Fast, Effort::Default, Effort::Max]
            .map(|effort| options.clone().effort(effort));
        let mut errors = Vec::new();
        for options in efforts.into_iter().chain([options.method(Method::Paper).steps(true)]) {
            for syntax in [Syntax::Regex, Syntax::Textbook] {
                match words.regex(&options.clone().syntax(syntax)) {
                    Ok(solved) => {
                        assert_eq!(solved.regex.verify(&words, &unlimited()).unwrap(), None);
                        assert!(solved.regex.size().0 <= limits.get(Limit::Size));
                    }
                    Err(error) => errors.push(error),
                }
            }
        }
        errors.extend(words.equations(&limits).err());
        for verdict in [regex.verify(&words, &limits), equations.verify(&words, &limits)] {
            match verdict {
                Err(ReadError::Limit(error)) => errors.push(error),
                verdict => assert_eq!(verdict.unwrap(), None),
            }
        }
        assert!(errors.iter().all(|error| error.limit == limit && max <= 1), "{errors:?}");
    }
}

#[test]
fn an_astronomical_result_is_refused_and_never_printed() {
    let classroom = RegexOptions::default().method(Method::Paper).limits(unlimited());
    let clique = |len: usize| {
        let edges = (0..len * len).map(|n| (n / len, 'a', n % len)).collect();
        Plain { initial: vec![0], finals: vec![0], edges }.words()
    };
    assert_eq!(clique(50).regex(&classroom).unwrap_err().limit, Limit::Size);
    let huge = clique(25).regex(&classroom).unwrap().regex;
    assert!(matches!(huge.verify(&clique(25), &unlimited()), Err(ReadError::Limit(_))));
}

/// No limit can be reached here, so an error about the work shows that cancelling stopped it.
#[test]
fn cancelling_stops_solving_and_verifying_under_the_largest_limits() {
    let options = RegexOptions::default().limits(unlimited());
    let large = multiples(5001).words();
    for options in [options.clone().effort(Effort::Fast), options.clone().method(Method::Paper)] {
        assert_eq!(cancelled_midway(|| large.regex(&options)).unwrap_err().limit, Limit::Work);
    }
    assert_eq!(cancelled_midway(|| large.equations(&unlimited())).unwrap_err().limit, Limit::Work);

    // A cancelled search keeps its first result, which the rest of the search would have shortened.
    let small = multiples(15).words();
    let stopped =
        cancelled_midway(|| small.regex(&options.clone().effort(Effort::Max))).unwrap().regex;
    assert!(stopped.width() > checked(&small, &options).width());

    let monitor = Monitor::new();
    monitor.cancel();
    assert!(monitor.watch(|| assert!(stopped.verify(&small, &unlimited()).is_err())).is_err());
}
