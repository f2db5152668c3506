//! The commands that show an automaton show its moves on the empty word.

use std::collections::BTreeSet;

use kleene::{Language, SolveOptions};
use proptest::collection::vec;
use proptest::prelude::*;

use super::config;
use crate::common::Sandbox;

#[test]
fn the_commands_show_the_automaton_in_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("sorted.mata", "@NFA\n%Initial p\n%Final r\np a p\np () q\nq b q\nq () r\nr c r");
    sandbox.write("pairs.mata", "@NFA\n%Initial p\n%Final p\np a q\nq b p");
    sandbox.write("sums.rtg", "Sum\nSum -> plus(Sum Atom)\nSum -> Atom\nAtom -> x");
    insta::assert_snapshot!(sandbox.transcript(&[
        "info sorted.mata",
        "info sums.rtg",
        "accepts sorted.mata ac --run",
        "accepts sorted.mata aba --run",
        "accepts pairs.mata abb --run",
        "accepts pairs.mata aba --run",
        "accepts sums.rtg plus(x,x) --run",
        "determinize sorted.mata --subset-names --to dot",
        "determinize sums.rtg --subset-names --to vtf",
        "draw sorted.mata",
        "regex sorted.mata --steps --to textbook",
        "regex sorted.mata --form equations --verify",
    ]));
    for file in ["sorted.mata", "sums.rtg"] {
        assert!(sandbox.output(&format!("draw {file} --to svg")).contains(">ε</text>"), "{file}");
        assert!(sandbox.output(&format!("explain {file}")).contains(">ε</text>"), "{file}");
    }
}

/// A JFLAP file whose states are numbers. It starts in 0 and ends in 2.
fn jflap(arrows: &[(u8, String, u8)]) -> String {
    let mut text = r#"<structure><type>fa</type><state id="0" name="0"><initial/></state>
        <state id="1" name="1"/><state id="2" name="2"><final/></state>"#
        .to_owned();
    for (from, label, to) in arrows {
        text += &format!(
            "<transition><from>{from}</from><to>{to}</to><read>{label}</read></transition>"
        );
    }
    text + "</structure>"
}

#[test]
fn a_label_of_several_letters_stays_one_arrow() {
    let sandbox = Sandbox::new();
    let arrows = [(0, "aba", 1), (1, "b", 1), (1, "cc", 2), (2, "", 0)];
    sandbox.write("words.jff", jflap(&arrows.map(|(from, label, to)| (from, label.into(), to))));
    insta::assert_snapshot!(sandbox.transcript(&[
        "info words.jff",
        "draw words.jff",
        "accepts words.jff abacc --run",
        "regex words.jff --form equations --verify",
        "regex words.jff --steps --order 1,X0 --to textbook",
        "regex words.jff --order 7",
    ]));
    let page = sandbox.output("explain words.jff");
    assert!(page.contains("It has 3 states and 4 transitions.") && page.contains(">aba</text>"));
    assert!(page.contains("A state has the name of its variable: <code>0</code> is "));
}

#[test]
fn typed_equations_get_no_further_variables() {
    let typed = "X = (a + b)*aY + end\nY = (c + ab*)*bbX + ε\n";
    let ran = Sandbox::new().pipe("regex - --from textbook --form equations --verify", typed);
    assert_eq!(ran.stdout, typed);
}

/// A source, a letter or the empty word, and a target.
type Move = (u8, Option<char>, u8);

/// The states that `letter`, and then the empty word, lead to.
fn step(moves: &[Move], from: &BTreeSet<u8>, letter: Option<char>) -> BTreeSet<u8> {
    let targets = |from: &BTreeSet<u8>, letter| -> Vec<u8> {
        moves.iter().filter(|m| from.contains(&m.0) && m.1 == letter).map(|m| m.2).collect()
    };
    let mut set =
        if letter.is_some() { targets(from, letter).into_iter().collect() } else { from.clone() };
    for _ in 0..4 {
        set.extend(targets(&set, None));
    }
    set
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn labels_of_several_letters_keep_their_words(arrows in vec((0..3u8, "[ab,]{0,3}", 0..3u8), 0..7)) {
        let language: Language = jflap(&arrows).parse().unwrap();
        let drawn: Language = language.draw(&Default::default()).unwrap().dot().to_string().parse().unwrap();
        prop_assert!(drawn.is_equivalent(&language).unwrap());
        let verified = SolveOptions::default().verify(true);
        language.regex(&verified.clone().steps(true)).unwrap();
        language.regex(&verified.form(kleene::Form::Equations)).unwrap();
    }

    #[test]
    fn runs_and_subsets_follow_the_moves(
        moves in vec((0..4u8, prop::sample::select(vec![None, Some('a'), Some('b')]), 0..4u8), 0..10),
        word in "[ab]{0,4}",
    ) {
        let mut text = "@NFA\n%States q0 q1 q2 q3\n%Alphabet a b\n%Initial q0\n%Final q3\n".to_owned();
        for (from, letter, to) in &moves {
            text += &format!("q{from} {} q{to}\n", letter.map_or("()".into(), String::from));
        }
        let language: Language = text.parse().unwrap();
        let mut sets = vec![step(&moves, &[0].into(), None)];
        for letter in word.chars() {
            sets.push(step(&moves, sets.last().unwrap(), Some(letter)));
        }

        let tree = language.parse_tree(&word).unwrap();
        let run = language.run(&tree).unwrap().unwrap();
        if sets.last().unwrap().contains(&3) {
            let path: Vec<_> = run.split(' ').collect();
            prop_assert_eq!((path[0], path[path.len() - 1]), ("q0", "q3"));
            let mut read = String::new();
            for part in path.windows(3).step_by(2) {
                let letter = part[1].chars().nth(1).filter(|&c| c != 'ε');
                let (from, to) = (part[0][1..].parse().unwrap(), part[2][1..].parse().unwrap());
                prop_assert!(moves.contains(&(from, letter, to)), "{}", run);
                read.extend(letter);
            }
            prop_assert_eq!(&read, &word);
        } else if let Some(position) = sets.iter().position(BTreeSet::is_empty) {
            prop_assert!(run.contains(&format!("\nstuck at letter {position}:")), "{}", run);
        } else {
            prop_assert!(run.contains("\nthe word ends in"), "{}", run);
        }

        let drawn: Language = language.draw(&Default::default()).unwrap().dot().to_string().parse().unwrap();
        prop_assert_eq!(drawn.info().unwrap(), language.info().unwrap());
        prop_assert!(drawn.is_equivalent(&language).unwrap());
        language.regex(&SolveOptions::default().steps(true).verify(true)).unwrap();

        let subsets = language.determinize_with_subset_names().unwrap();
        prop_assert!(subsets.is_equivalent(&language).unwrap());
        let name = |set: &BTreeSet<u8>| {
            format!("\"{{{}}}\"", set.iter().map(|q| format!("q{q}")).collect::<Vec<_>>().join(","))
        };
        let expected: Vec<_> = sets.iter().filter(|set| !set.is_empty()).map(name).collect();
        let run = subsets.run(&tree).unwrap().unwrap();
        let path: Vec<_> = run.lines().next().unwrap().split(' ').step_by(2).collect();
        prop_assert_eq!(path, expected);
    }
}
