//! Results have the automaton's language, by its own runs and a real engine, and are short.

mod common;

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use common::{config, engine, language, words};
use proptest::prelude::*;
use tree_automata::{Automaton, Builder, Difference};
use tree_core::{Limit, Limits, Monitor, ReadError};
use tree_eqsys::{Effort, Method, SolveError};
use tree_words::{
    END, FirstLetter, Regex, RegexOptions, Role, Syntax, WordAutomaton, WordFormat, mirror,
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
            prop_assert_eq!(text.matches(char::is_alphabetic).count() as u64, regex.width());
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
    let written = |regex| checked(&view(&language(regex, WordFormat::Regex)), &brief()).to_string();
    assert_eq!(written("-\\<\\> \\."), "[-][<][>][ ]\\.");
    assert_eq!(written("a|b|c|d|x|\\^|<go>"), "[a-dx]|\\^|<go>");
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

/// What `work` returns when it is cancelled at its first progress report.
fn cancelled_midway<T>(work: impl FnOnce() -> T) -> T {
    let cell = Arc::new(OnceLock::<Monitor>::new());
    let own = Arc::clone(&cell);
    let monitor = cell.get_or_init(|| Monitor::with_progress(move |_| own.get().unwrap().cancel()));
    let mut result = None;
    assert!(monitor.watch(|| result = Some(work())).is_err(), "no progress was reported");
    result.unwrap()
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
