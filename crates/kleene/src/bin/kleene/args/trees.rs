//! The commands that take, print or count trees.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum TreesCommand {
    /// Decide whether a tree is in the language
    #[command(after_help = example!("accepts automaton.tmb 'f(b, h(a))' --run", "accepts automaton.tmb --trees trees.txt"))]
    Accepts {
        /// The language
        file: PathBuf,
        /// The tree, such as `f(a, b)`; `(f a b)` for an e-graph or a SyGuS file; `abba` for words
        #[arg(required_unless_present = "trees", allow_negative_numbers = true)]
        tree: Option<String>,
        /// Answer for each tree of this file; the exit code is 0 if all are accepted
        #[arg(long, value_name = "FILE", conflicts_with = "tree")]
        trees: Option<PathBuf>,
        /// Also print the state of each node in an accepting run, or where a rejected word gets stuck
        #[arg(long)]
        run: bool,
    },
    /// Print a smallest tree of the language; exit with 1 if there is none
    #[command(after_help = example!("witness automaton.tmb", "witness egraph.json --form shared"))]
    Witness {
        /// The language
        file: PathBuf,
        /// The output format
        #[arg(long, value_enum, default_value = "text")]
        to: TreeFormat,
        #[command(flatten)]
        printing: Printing,
    },
    /// Print the trees of the language, smallest first
    #[command(after_help = example!("enumerate automaton.tmb -n 5", "enumerate automaton.tmb --max-size 7"))]
    Enumerate {
        /// The language
        file: PathBuf,
        /// How many trees [default: 20, or with --max-size all up to that size]
        #[arg(short = 'n', long, value_name = "N")]
        count: Option<usize>,
        #[command(flatten)]
        printing: Printing,
    },
    /// Print the exact number of distinct trees: of all, of a size, or of a height
    #[command(after_help = example!("count automaton.tmb", "count automaton.tmb --size 101", "count automaton.tmb --height 1..5"))]
    Count {
        /// The language
        file: PathBuf,
        /// The number of nodes, or of a word's letters; for a range such as 1..20, print a table
        #[arg(long, value_name = "N", value_parser = numbers)]
        size: Option<Numbers>,
        /// The number of nodes on a longest branch, or a range
        #[arg(long, value_name = "N", value_parser = numbers, conflicts_with = "size")]
        height: Option<Numbers>,
        /// The number of letters of a word, or a range
        #[arg(long, value_name = "N", value_parser = numbers, conflicts_with_all = ["size", "height"])]
        length: Option<Numbers>,
    },
    /// Print trees of a size, drawn uniformly; exit with 1 if there is none
    #[command(after_help = example!("sample automaton.tmb --size 15 -n 3 --seed 7"))]
    Sample {
        /// The language
        file: PathBuf,
        /// The number of nodes, or of a word's letters [default: any, if the language is finite]
        #[arg(long, value_name = "N")]
        size: Option<u64>,
        /// The number of letters of a word
        #[arg(long, value_name = "N", conflicts_with = "size")]
        length: Option<u64>,
        /// How many trees
        #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
        count: usize,
        /// The same seed gives the same trees
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        #[command(flatten)]
        printing: Printing,
    },
    /// Print a summary: sizes, components, and whether it is deterministic, ambiguous, empty, finite
    #[command(after_help = example!("info automaton.tmb"))]
    Info {
        /// The language
        file: PathBuf,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum TreeFormat {
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct Printing {
    /// `shared` names each repeated part of a tree, and writes it once
    #[arg(long, value_enum, default_value = "flat")]
    form: TreeForm,
}

impl Printing {
    pub(crate) fn is_shared(&self) -> bool {
        self.form == TreeForm::Shared
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum TreeForm {
    Flat,
    Shared,
}

/// One number, or a range that holds both its ends.
#[derive(Clone)]
pub(crate) struct Numbers {
    pub(crate) all: RangeInclusive<u64>,
    pub(crate) is_range: bool,
}

fn numbers(text: &str) -> Result<Numbers, &'static str> {
    let number =
        |text: &str| text.parse().map_err(|_| "expected a number, or a range such as 1..20");
    let ends = ["..=", "..", "-"].into_iter().find_map(|dots| text.split_once(dots));
    let (first, last) = ends.unwrap_or((text, text));
    let all = number(first)?..=number(last)?;
    if all.is_empty() {
        return Err("the range ends before it starts");
    }
    Ok(Numbers { all, is_range: ends.is_some() })
}
