//! Runs the commands that the README and the docs show, and compares what they print.
#![cfg(all(feature = "cli", unix))]

mod common;

use std::fs;

use common::{Sandbox, workspace};

/// In a `console` block, a line that starts with `$ ` is run. The lines after it are its standard
/// error and output together, and a last line `…` stands for any more.
#[test]
fn every_console_block_is_true() {
    let docs = fs::read_dir(workspace().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in docs
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .chain([workspace().join("README.md")])
    {
        let sandbox = Sandbox::new();
        std::os::unix::fs::symlink(workspace().join("fixtures"), sandbox.path("fixtures")).unwrap();
        for block in fs::read_to_string(&page).unwrap().split("```console").skip(1) {
            for run in block.split_once("\n```").unwrap().0.split("\n$ ").skip(1) {
                let (command, expected) = run.split_once('\n').unwrap_or((run, ""));
                let printed = sandbox.shell(&format!("exec 2>&1; {command}")).stdout;
                let shown = expected.strip_suffix('…').filter(|start| printed.starts_with(start));
                assert!(
                    shown.is_some() || printed.trim_end() == expected,
                    "{}: $ {command}\n{printed}",
                    page.display()
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 20);
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let drawn = Sandbox::new().output("draw paper.tmb --to svg");
    assert!(
        drawn == fs::read_to_string(workspace().join("docs/automaton.svg")).unwrap(),
        "draw docs/automaton.svg again"
    );
}

#[test]
fn every_command_and_option_is_in_the_manual() {
    let docs = fs::read_dir(workspace().join("docs")).unwrap();
    let pages = docs.map(|page| page.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|extension| extension == "md"));
    let manual: String = pages.map(|page| fs::read_to_string(page).unwrap()).collect();
    let sandbox = Sandbox::new();
    for command in sandbox.commands() {
        assert!(manual.contains(&format!("`{command}")), "{command}");
        let help = sandbox.output(&format!("{command} --help"));
        for option in
            help.split_whitespace().filter(|word| word.starts_with("--") && *word != "--help")
        {
            assert!(manual.contains(option.trim_end_matches([',', ']'])), "{command} {option}");
        }
    }
}
