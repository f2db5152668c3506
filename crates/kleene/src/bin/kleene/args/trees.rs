//! The commands that take, print or count trees.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use kleene::Bounds;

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
        #[command(flatten)]
        answering: Answering,
    },
    /// Print a smallest tree of the language, or a best one; exit with 1 if there is none
    #[command(after_help = example!("witness automaton.tmb", "witness egraph.json --best --each-root", "witness egraph.json --form shared"))]
    Witness {
        /// The language
        file: PathBuf,
        #[command(flatten)]
        answering: Answering,
        #[command(flatten)]
        ranking: Ranking,
        /// Print each root's name and its own tree
        #[arg(long)]
        each_root: bool,
        #[command(flatten)]
        printing: Printing,
    },
    /// Print the trees of the language, smallest or best first
    #[command(after_help = example!("enumerate automaton.tmb -n 5", "enumerate automaton.tmb --size 1..7", "enumerate grammar.rtg --best -n 10"))]
    Enumerate {
        /// The language
        file: PathBuf,
        /// How many trees [default: 20, or all within --size, --height, --length or --max-size]
        #[arg(short = 'n', long, value_name = "N")]
        count: Option<usize>,
        #[command(flatten)]
        bounds: BoundsArgs,
        #[command(flatten)]
        ranking: Ranking,
        #[command(flatten)]
        printing: Printing,
        #[command(flatten)]
        answering: Answering,
    },
    /// Print the exact number of distinct trees: of all, or of each size or height of a range
    #[command(after_help = example!("count automaton.tmb", "count automaton.tmb --size 101", "count automaton.tmb --height 1..5"))]
    Count {
        /// The language
        file: PathBuf,
        #[command(flatten)]
        bounds: BoundsArgs,
        /// Print each root's name and its own count
        #[arg(long)]
        each_root: bool,
        #[command(flatten)]
        answering: Answering,
    },
    /// Print trees drawn uniformly, from a finite language or within bounds; exit with 1 if there is none
    #[command(after_help = example!("sample automaton.tmb --size 15 -n 3 --seed 7", "sample automaton.tmb --height 2..4"))]
    Sample {
        /// The language
        file: PathBuf,
        #[command(flatten)]
        bounds: BoundsArgs,
        /// How many trees
        #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
        count: usize,
        /// The same seed gives the same trees
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        #[command(flatten)]
        printing: Printing,
        #[command(flatten)]
        answering: Answering,
    },
    /// Print a summary: sizes, components, and whether it is deterministic, ambiguous, empty, finite
    #[command(after_help = example!("info automaton.tmb"))]
    Info {
        /// The language
        file: PathBuf,
        #[command(flatten)]
        answering: Answering,
    },
}

#[derive(Args)]
pub(crate) struct Answering {
    /// The output format [default: by the extension of -o, or else text]
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub(crate) to: Option<AnswerFormat>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum AnswerFormat {
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct Ranking {
    /// Go by cost or probability, and print each tree's weight
    #[arg(long)]
    pub(crate) best: bool,
    /// Print the weight, also with shared subtrees counted once, on standard error
    #[arg(long, requires = "best")]
    pub(crate) stats: bool,
}

#[derive(Args)]
pub(crate) struct BoundsArgs {
    /// The number of nodes, or of a word's letters; a number, or a range such as 1..20
    #[arg(long, value_name = "N", value_parser = numbers)]
    size: Option<Numbers>,
    /// The number of nodes on a longest branch; a number or a range
    #[arg(long, value_name = "N", value_parser = numbers, conflicts_with = "size")]
    height: Option<Numbers>,
    /// The number of letters of a word; a number or a range
    #[arg(long, value_name = "N", value_parser = numbers, conflicts_with_all = ["size", "height"])]
    length: Option<Numbers>,
}

impl BoundsArgs {
    pub(crate) fn bounds(&self) -> Option<Bounds> {
        self.up_to(u64::MAX)
    }

    /// The bounds with their end at most at `size`, which a tree's height and length are too.
    pub(crate) fn up_to(&self, size: u64) -> Option<Bounds> {
        let range = |numbers: &Option<Numbers>| {
            numbers.as_ref().map(|numbers| *numbers.all.start()..=size.min(*numbers.all.end()))
        };
        (range(&self.size).map(Bounds::size))
            .or(range(&self.height).map(Bounds::height))
            .or(range(&self.length).map(Bounds::length))
    }

    /// The name of the option that gives the bounds.
    pub(crate) fn measure(&self) -> &'static str {
        match (&self.height, &self.length) {
            (Some(_), _) => "height",
            (_, Some(_)) => "length",
            _ => "size",
        }
    }

    pub(crate) fn is_range(&self) -> bool {
        [&self.size, &self.height, &self.length].into_iter().flatten().any(|given| given.is_range)
    }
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
struct Numbers {
    all: RangeInclusive<u64>,
    is_range: bool,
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
