//! What kleene writes reads back with the same words and the same alphabet.

use kleene::tree_automata::Builder;
use kleene::tree_core::Rank;
use kleene::{Format, Input, Language, Limits, Notation, SolveOptions, Syntax};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{alphabet, config, reads};
use crate::common::workspace;

#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "a", "b", "0", "1", " ", "\n", "\r", "\t", "\0", "\u{a0}", "\u{85}", "\u{feff}", ",", "|", "+", "-",
    "[", "]", "(", "{", "\"", "'", "\\", "&", "<", ">", "%", "#", ";", "/", ":", "␣", "λ", "ε", "ɛ",
    "Σ", "∅", "!", "", "eps", "<eps>", "nil", "0-9", "[a-z]", "a, b", "a/b", "a:0.5", "0.5", "-->",
    "&amp;", "\\n", "\\N", "%20;", "()", "label", "Wait",
];

fn names() -> impl Strategy<Value = String> {
    let piece = || prop::sample::select(AWKWARD).prop_map(String::from);
    prop_oneof![
        6 => piece(),
        2 => vec(piece(), 2..5).prop_map(|pieces| pieces.concat()),
        1 => any::<char>().prop_map(String::from),
    ]
}

prop_compose! {
    /// Any number of initial and final states, and some letters that no transition has.
    fn automata()(
        letters in vec(names(), 1..6),
        states in vec((names(), any::<bool>(), any::<bool>()), 1..4),
        moves in vec((0..3usize, 0..5usize, 0..3usize), 0..7),
    ) -> Language {
        let mut builder = Builder::new();
        builder.symbol("nil", Rank(0));
        for letter in &letters {
            builder.symbol(letter, Rank(1));
        }
        let mut ids = Vec::new();
        for (name, is_initial, is_final) in &states {
            let state = builder.state(name);
            if *is_initial {
                builder.final_state(state);
            }
            if *is_final {
                builder.rule("nil", &[], state);
            }
            ids.push(state);
        }
        for (from, letter, to) in moves {
            builder.rule(&letters[letter % letters.len()], &[ids[to % ids.len()]], ids[from % ids.len()]);
        }
        let trees = Language::from(builder.finish(&Limits::default()).unwrap());
        let json = trees.write(Format::Json).unwrap().value.to_string();
        Language::read(Input::new(json).notation(Notation::Word)).unwrap()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_file_reads_back(language in automata()) {
        let formats = [Format::Jflap, Format::Dot, Format::Mata, language.output_format()];
        let mut texts = Vec::from(formats.map(|format| language.write(format).unwrap().value.to_string()));
        texts.push(language.draw(&Default::default()).unwrap().dot().to_string());
        for text in texts {
            let back: Language = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
            prop_assert!(back.is_equivalent(&language).unwrap(), "{}", text);
            prop_assert_eq!(alphabet(&back), alphabet(&language), "{}", text);
            prop_assert!(back.is_empty().unwrap() || back.warnings().is_empty(), "{}", text);
        }
    }

    #[test]
    fn every_expression_reads_back(language in automata()) {
        for (syntax, format) in [(Syntax::Regex, Format::Regex), (Syntax::Textbook, Format::Textbook)] {
            let options = SolveOptions::default().syntax(syntax).effort(kleene::Effort::Fast);
            let text = format!("{}\n", language.regex(&options).unwrap());
            let back = Language::read(Input::new(&text).format(format));
            let back = back.unwrap_or_else(|error| panic!("{text:?}: {error}"));
            prop_assert!(back.is_equivalent(&language).unwrap(), "{:?}", text);
        }
    }
}

fn frozen(name: &str) -> String {
    std::fs::read_to_string(workspace().join("fixtures/frozen").join(name)).unwrap()
}

#[test]
fn the_frozen_files_keep_their_letters() {
    let letters = r"([ɛ]|<a\|b>|<0-9>)(\||,|<<eps\>>|[ ]|<x,y>|\n)|[λ]<a/b>";
    reads(&frozen("0.2.1/words.dot"), "b*(ab*ab*)*", &[]);
    reads(&frozen("0.2.1/words-letters.dot"), letters, &["as kleene 0.2.1 wrote it"]);
    reads(&frozen("0.2.1/words-letters.jff"), "[ɛ][|,]", &["`ɛ` is read as a letter"]);
    for name in ["letters.dot", "letters-drawn.dot", "letters.jff"] {
        let language =
            reads(&frozen(&format!("0.2.2/words-{name}")), &format!("{letters}|\\x01"), &[]);
        assert!(alphabet(&language).contains(&"unused".to_owned()), "{name}");
    }
}

#[test]
fn the_frozen_classes_and_paths_keep_their_words() {
    reads(&frozen("0.2.2/words-path-drawn.dot"), "[ab]*a", &[]);
    let read = |text: &str, format| Language::read(Input::new(text).format(format)).unwrap();
    let expected = read(r"-<[^a\]]{2,4}> |[一-龥].\x01{", Format::Re);
    for format in [Format::Re, Format::Regex, Format::Textbook] {
        let language = read(&frozen(&format!("0.2.2/words-classes.{}", format.name())), format);
        assert!(language.is_equivalent(&expected).unwrap(), "{format:?}");
    }
}

#[test]
fn an_edited_label_overrules_the_letters_beside_it() {
    let dot = super::regex("[λ]").write(Format::Dot).unwrap().value.to_string();
    reads(&dot.replace("label=\"λ\"", "label=\"b\""), "b", &[]);
}
