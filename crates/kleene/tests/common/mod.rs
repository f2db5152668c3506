//! Runs the command in a folder of its own.
#![allow(dead_code)]

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub(crate) fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The files of one folder of `fixtures/`, in order.
pub(crate) fn fixtures(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(workspace().join("fixtures").join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Symbols and states whose names mean something in HTML, DOT or LaTeX.
pub(crate) const HOSTILE: &str = r#"Final States '</svg>' Transitions
    '<script>' -> 'q_%$'   'a"b'('q_%$') -> '</svg>'   '\\end'('</svg>', 'q_%$') -> '</svg>'
    '{&amp;#^~' -> '</svg>'   'é λ 木'('</svg>') -> '</svg>'"#;

pub(crate) struct Ran {
    pub(crate) exit: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// A scratch folder that holds the paper's automaton as `paper.tmb`.
pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        fs::copy(workspace().join("fixtures/paper/automaton.tmb"), sandbox.path("paper.tmb"))
            .unwrap();
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in a folder of the sandbox, in order.
    pub(crate) fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `program`, to be run in the sandbox with `kleene` on its path and all three streams piped.
    pub(crate) fn command(&self, program: &str) -> Command {
        let folder = Path::new(env!("CARGO_BIN_EXE_kleene")).parent().unwrap().to_owned();
        let path = std::env::var_os("PATH").unwrap_or_default();
        let mut command =
            Command::new(if program == "kleene" { env!("CARGO_BIN_EXE_kleene") } else { program });
        command.env(
            "PATH",
            std::env::join_paths([folder].into_iter().chain(std::env::split_paths(&path))).unwrap(),
        );
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs kleene with the words of `arguments`, and `stdin` as its input.
    pub(crate) fn pipe(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Ran {
        finish(self.command("kleene").args(arguments.split_whitespace()), stdin.as_ref())
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        self.pipe(arguments, "")
    }

    /// The output of a run that must succeed.
    pub(crate) fn output(&self, arguments: &str) -> String {
        let Ran { exit, stdout, stderr } = self.run(arguments);
        assert_eq!(exit, 0, "kleene {arguments}\n{stderr}");
        stdout
    }

    /// The commands that the help lists.
    pub(crate) fn commands(&self) -> Vec<String> {
        let help = self.output("--help");
        let listed = help
            .lines()
            .skip_while(|&line| line != "Commands:")
            .skip(1)
            .map_while(|line| line.split_whitespace().next());
        listed.filter(|&command| command != "help").map(String::from).collect()
    }

    /// Runs a line of the shell.
    pub(crate) fn shell(&self, line: &str) -> Ran {
        finish(self.command("sh").args(["-c", line]), b"")
    }

    /// Each run as a terminal would show it, with its exit code.
    pub(crate) fn transcript(&self, runs: &[&str]) -> String {
        let one = |arguments: &&str| {
            let Ran { exit, stdout, stderr } = self.run(arguments);
            assert!(
                exit < 2 || stdout.is_empty(),
                "kleene {arguments} failed and printed a result"
            );
            format!("$ kleene {arguments}\n{stderr}{stdout}[exit {exit}]\n\n")
        };
        runs.iter().map(one).collect()
    }
}

pub(crate) fn finish(command: &mut Command, stdin: &[u8]) -> Ran {
    let mut child = command
        .spawn()
        .unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(stdin);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        exit: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}
