//! The commands and their help, in a module for each family.

macro_rules! example {
    ($($line:literal),+) => { concat!("Example:" $(, "\n  kleene ", $line)+) };
}

/// Defines an option's values, each standing for the library's variant of the same name.
macro_rules! mirror {
    ($name:ident for $target:ident { $($variant:ident),+ }) => {
        #[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
        pub(crate) enum $name { $($variant),+ }

        impl From<$name> for $target {
            fn from(value: $name) -> Self {
                match value { $($name::$variant => Self::$variant),+ }
            }
        }
    };
}

mod automata;
mod global;
mod pictures;
mod solving;
mod trees;
mod words;

pub(crate) use automata::*;
use clap::{Parser, Subcommand};
pub(crate) use global::*;
pub(crate) use pictures::*;
pub(crate) use solving::*;
pub(crate) use trees::*;
pub(crate) use words::*;

const OVERVIEW: &str = "\
A FILE is a tree automaton (Timbuk, VTF, Alto, JSON), a grammar (also SyGuS), an e-graph, an
expression, a system of equations or a word automaton (JFLAP, DOT, mata), detected from its content. `-` is
standard input, and `re:TEXT` or `textbook:TEXT` is a regular expression with no file.

Exit codes: 0 done, or yes; 1 no; 2 bad input or usage; 3 a limit was reached; 4 a result failed
its verification.

Example:
  kleene expr automaton.tmb --verify";

/// Turns tree automata into short, checked rational expressions, and works with regular tree languages
#[derive(Parser)]
#[command(name = "kleene", bin_name = "kleene", version, after_help = OVERVIEW)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) global: Global,
}

// Only the chosen command builds its arguments, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    #[command(flatten)]
    Solving(SolvingCommand),
    #[command(flatten)]
    Words(WordsCommand),
    #[command(flatten)]
    Automata(AutomataCommand),
    #[command(flatten)]
    Trees(TreesCommand),
    #[command(flatten)]
    Pictures(PicturesCommand),
    /// Print the completion script for a shell
    #[command(after_help = example!("completions bash > ~/.local/share/bash-completion/completions/kleene"))]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = example!("man | man -l -"))]
    Man,
}
