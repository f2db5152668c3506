//! `regex`, and the other commands on languages of words.
#![cfg(feature = "cli")]

mod common;
mod word_files;

use common::{Sandbox, workspace};

/// An even number of `a`, in each format as release 0.2.1 wrote it.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for end in [".jff", ".mata", ".regex", "-equations.txt"] {
        let frozen = workspace().join(format!("fixtures/frozen/0.2.1/words{end}"));
        sandbox.write(&format!("even{end}"), std::fs::read(frozen).unwrap());
    }
    sandbox
}

#[test]
fn the_frozen_files_keep_their_language() {
    let sandbox = sandbox();
    for (file, format) in [
        ("even.jff", "auto"),
        ("even.mata", "auto"),
        ("even.regex", "regex"),
        ("even-equations.txt", "textbook"),
    ] {
        let text = sandbox.read(file);
        let wide = text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in
            [format!("\u{feff}{}", text.replace('\n', " \r")).into_bytes(), wide, text.into_bytes()]
        {
            let ran = sandbox
                .pipe(&format!("equiv - regex:b*(ab*ab*)* --from {format} --from auto"), saved);
            assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("yes\n", ""), "{file}");
        }
    }
}

#[test]
fn the_other_commands_speak_of_words() {
    insta::assert_snapshot!(sandbox().transcript(&[
        "equiv regex:.* even.jff",
        "accepts even.jff abba",
        "enumerate even.jff -n 4",
        "count even.jff --length 3",
        "minimize regex:(a|b)*ab",
        "automaton regex:(a|b)*a --method position",
    ]));
}

#[test]
fn regex_prints_each_notation() {
    let sandbox = sandbox();
    sandbox.write("leaf.tmb", "Final States q Transitions x -> p go(p) -> q b(q) -> q");
    insta::assert_snapshot!(sandbox.transcript(&[
        "regex even.jff --verify",
        "regex textbook:aa*+b+c --to regex",
        "regex regex:a+b? --to textbook",
        "regex leaf.tmb",
        "regex leaf.tmb --first-letter leaf --to latex",
        "regex even.mata --method paper --steps",
        "regex even.mata --steps --to latex",
        "regex even.mata --form equations --verify",
        "regex even.mata --max-size 3",
        "regex even.mata --method compact --steps",
        "regex paper.tmb",
    ]));
}

#[test]
fn what_regex_prints_reads_back() {
    let sandbox = sandbox();
    for (options, format) in [
        ("", "regex"),
        ("--steps", "regex"),
        ("--steps --to textbook", "textbook"),
        ("--form equations", "textbook"),
    ] {
        let printed = sandbox.output(&format!("regex even.jff {options}"));
        let ran = sandbox.pipe(&format!("equiv - even.jff --from {format} --from auto"), printed);
        assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("yes\n", ""), "{options}");
    }
}

#[test]
fn stats_give_the_width() {
    assert!(sandbox().run("regex even.jff --stats").stderr.contains("\nwidth: 4\n"));
}

#[cfg(unix)]
#[test]
fn grep_takes_the_result_whatever_the_letters() {
    let sandbox = Sandbox::new();
    let letters = r"-<>\.^$|?*+()[]{} &:";
    let escaped: Vec<_> = letters.chars().map(|c| format!("\\{c}")).collect();
    sandbox.write("all", format!("{}({})+", escaped.concat(), escaped.join("|")));
    let words: String = letters.chars().map(|c| format!("{letters}{c}{c}\n")).collect();
    sandbox.write("lines", format!("{letters}\n{words}{letters}a\n"));
    let ran = sandbox.shell(r#"grep -Ex "$(kleene regex all --from regex)" lines"#);
    assert_eq!((ran.stdout, ran.stderr), (words, String::new()));
}
