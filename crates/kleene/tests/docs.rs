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
fn the_picture_in_the_guide_is_current() {
    let sandbox = Sandbox::new();
    sandbox.write("lists", fs::read(workspace().join("fixtures/simple/even-lists.tmb")).unwrap());
    let drawn = sandbox.output("draw lists --to svg");
    assert!(
        drawn == fs::read_to_string(workspace().join("docs/automaton.svg")).unwrap(),
        "draw docs/automaton.svg again"
    );
}

/// A link to another page names a file that exists, and a heading that it has.
#[test]
fn every_link_leads_somewhere() {
    let docs = fs::read_dir(workspace().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|e| e == "md"));
    for page in pages.chain([workspace().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0) {
            if link.starts_with("https://") {
                continue;
            }
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = fs::read_to_string(target).unwrap_or_else(|_| panic!("{page:?}: {link}"));
            let is_anchor = |heading: &str| {
                let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
                words.replace(|c: char| !c.is_alphanumeric() && c != '-', "") == anchor
            };
            let mut headings = target.lines().filter(|line| line.starts_with('#'));
            assert!(anchor.is_empty() || headings.any(is_anchor), "{page:?}: {link}");
        }
    }
}

#[test]
fn every_command_and_option_is_in_the_reference() {
    let pages = ["docs/commands.md", "docs/limits.md"];
    let manual = pages.map(|page| fs::read_to_string(workspace().join(page)).unwrap()).concat();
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
