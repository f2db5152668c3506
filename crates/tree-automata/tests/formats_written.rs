//! The writers: what they write reads back, and is what the format's own tool reads.

mod common;

use std::collections::BTreeSet;

use common::limits;
use proptest::prelude::*;
use tree_automata::{Automaton, Builder, Format, ReadOptions, WriteError, WriteOptions};
use tree_core::{DiagnosticKind, Parsed};

fn read(format: Format, text: &str) -> Parsed<Automaton> {
    Automaton::read(text, format, &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn what_is_written_is_what_the_owner_reads() {
    let automaton = read(
        Format::Timbuk,
        r#"Final States [0,1] Transitions ',' -> a:b  * -> a:b  '"'(a:b) -> [0,1]  '%'(a:b) -> [0,1]
           '=>'(a:b) -> [0,1]  x@y -> [0,1]  'x:y' -> [0,1]  'x\\ y' -> [0,1]"#,
    );
    let report = [Format::Timbuk, Format::Vtf, Format::Rtg, Format::Alto].map(|format| {
        let Parsed { value, warnings, .. } =
            automaton.value.write(format, &WriteOptions::default()).unwrap();
        let warnings = warnings.iter().map(|w| format!("{:?}: {}\n", w.kind, w.message));
        format!("{value}{}\n", warnings.collect::<String>())
    });
    insta::assert_snapshot!(report.concat());
}

fn awkward_name() -> impl Strategy<Value = String> {
    const NAMES: &[&str] = &[
        "0",
        "",
        " ",
        "a b",
        "States",
        "final",
        "Transitions",
        "Ops",
        "set",
        "start",
        "unused",
        "q0",
        "'",
        "\"",
        "\"\"\"",
        "\\",
        "\\n",
        "\n",
        "\r",
        "[1,2]",
        "[",
        "]",
        "][",
        "[a b]",
        "[a->b]",
        "[a→b]",
        "x[=>%/*]",
        "f(x)",
        "a,b",
        "a:1",
        "a:",
        ":",
        "->",
        "=>",
        "→",
        "a.",
        ".",
        ";",
        "%",
        "%Root",
        "#",
        "@NTA",
        "/*",
        "{",
        "{q0}",
        "=",
        "a|b",
        "a\\",
        "a#1",
        "a@1",
        "%a",
        "*",
        "::=",
        "Regexp",
        "木",
        "дерево",
        "é",
        "\u{feff}",
        "\u{a0}",
    ];
    prop_oneof![
        4 => "q{0,14}[ab01]{1,3}",3 => prop::sample::select(NAMES).prop_map(String::from), 2 => "[a0 '\"\\\\(),:;.%#@/*=>\\[\\]-]{1,4}"]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(5 * ProptestConfig::default().cases))]

    #[test]
    fn what_is_written_reads_back(plain in common::automaton(), names in prop::collection::vec(awkward_name(), 14)) {
        let mut builder = Builder::new();
        let states: Vec<_> = plain.states().map(|q| builder.state(&names[q.index()])).collect();
        builder.name(&names[4]).symbol(&names[5], tree_core::Rank(names[4].len() % 3));
        for rule in plain.rules() {
            let children: Vec<_> = rule.children.iter().map(|child| states[child.index()]).collect();
            builder.rule(&names[6 + rule.symbol.index()], &children, states[rule.target.index()]);
        }
        for state in plain.final_states() {
            builder.final_state(states[state.index()]);
        }
        let automaton = builder.finish(&limits()).unwrap();
        let symbols = |a: &Automaton| a.alphabet().iter().map(|(_, f)| f.clone()).collect::<BTreeSet<_>>();
        for format in [Format::Timbuk, Format::Vtf, Format::Rtg, Format::Alto] {
            if let Ok(written) = automaton.write(format, &WriteOptions::default()) {
                let text = written.value.to_string();
                prop_assert!(read(format, &text).value.is_equivalent(&automaton, &limits()).unwrap(), "{}", text);
            }
            let text = match automaton.display(format) {
                Ok(text) => text.to_string(),
                Err(WriteError::StateIsConstant(name)) => {
                    prop_assert!(format == Format::Rtg && automaton.state(&name).is_some());
                    continue;
                }
                Err(error) => {
                    prop_assert!(format == Format::Alto && error.to_string().contains("no escapes"));
                    continue;
                }
            };
            let Parsed { value, mut warnings, .. } = read(format, &text);
            // Only final states with no tree are worth a word.
            warnings.retain(|warning| !(warning.kind == DiagnosticKind::Note && value.is_empty()));
            prop_assert_eq!((symbols(&value), warnings), (symbols(&automaton), Vec::new()), "{}", text);
            // Timbuk's ordinary rules have a fast path, which a blank before each `(` turns off.
            if format == Format::Timbuk && !names.iter().any(|name| name.contains('(')) {
                prop_assert_eq!(read(format, &text.replace('(', " (")).value.to_string(), value.to_string());
            }
            prop_assert!(value.is_equivalent(&automaton, &limits()).unwrap(), "{}", text);
            prop_assert!(matches!(format, Format::Rtg | Format::Alto) || value.to_string() == automaton.to_string(), "{}", text);
        }
    }
}
