//! The commands and their help.

mod global;
mod solving;
mod values;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
pub(crate) use global::{Global, option_for};
pub(crate) use solving::{ExprArgs, Presentation, Solving};
pub(crate) use values::{
    AutomatonFormat, ConstructionArg, DrawFormat, ExprFormat, Subject, TreeFormat,
};

const OVERVIEW: &str = "\
A FILE is an automaton (Timbuk, VTF, JSON), a regular tree grammar, an expression or a system of
equations, told apart by content. `-` is standard input.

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

macro_rules! example {
    ($($line:literal),+) => { concat!("Example:" $(, "\n  kleene ", $line)+) };
}

// Only the chosen command builds its arguments, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Print a rational expression for the language
    #[command(after_help = example!("expr automaton.tmb --verify", "expr automaton.tmb --method paper --steps", "expr automata/ --out-dir expressions/"))]
    Expr(ExprArgs),
    /// Print an expression for every variable of a system, or every state of an automaton
    #[command(after_help = example!("solve system.rte --method paper --order E3,E4"))]
    Solve {
        /// The system or automaton
        file: PathBuf,
        #[command(flatten)]
        solving: Solving,
        #[command(flatten)]
        presentation: Presentation,
    },
    /// Print an automaton for the language
    #[command(after_help = example!("automaton expression.rte --method position", "automaton automaton.tmb --to vtf"))]
    Automaton {
        #[command(flatten)]
        operand: Unary,
        /// The construction
        #[arg(long, value_enum, default_value = "direct")]
        method: ConstructionArg,
    },
    /// Decide whether two languages are equal; if not, print a tree that shows it
    #[command(after_help = example!("equiv automaton.tmb expression.rte"))]
    Equiv(Pair),
    /// Decide whether B includes A; if not, print a tree that shows it
    #[command(after_help = example!("incl smaller.tmb larger.tmb"))]
    Incl(Pair),
    /// Decide whether a tree is in the language
    #[command(after_help = example!("accepts automaton.tmb 'f(b, h(a))' --run", "accepts automaton.tmb --trees trees.txt"))]
    Accepts {
        /// The language
        file: PathBuf,
        /// The tree, such as `f(a, b)`
        #[arg(required_unless_present = "trees")]
        tree: Option<String>,
        /// Answer for each tree of this file; the exit code is 0 if all are accepted
        #[arg(long, value_name = "FILE", conflicts_with = "tree")]
        trees: Option<PathBuf>,
        /// Also print the state of each node in an accepting run
        #[arg(long)]
        run: bool,
    },
    /// Print a smallest tree of the language; exit with 1 if there is none
    #[command(after_help = example!("witness automaton.tmb"))]
    Witness {
        /// The language
        file: PathBuf,
        /// The output format
        #[arg(long, value_enum, default_value = "text")]
        to: TreeFormat,
    },
    /// Print an automaton for the trees in A or in B
    #[command(after_help = example!("union a.tmb b.tmb -o either.tmb"))]
    Union(Binary),
    /// Print an automaton for the trees in both A and B
    #[command(after_help = example!("intersect a.tmb b.rte -o both.tmb"))]
    Intersect(Binary),
    /// Print an automaton for the trees in A and not in B
    #[command(after_help = example!("difference a.tmb b.tmb | kleene expr -"))]
    Difference(Binary),
    /// Print an automaton for the other trees over the declared and used symbols
    #[command(after_help = example!("complement automaton.tmb | kleene witness -"))]
    Complement(Unary),
    /// Print the deterministic automaton of the subset construction
    #[command(after_help = example!("determinize automaton.tmb --max-states 10000"))]
    Determinize(Unary),
    /// Print the minimal deterministic automaton, canonically numbered and with no sink
    #[command(after_help = example!("minimize automaton.tmb -o minimal.tmb"))]
    Minimize(Unary),
    /// Print the automaton reduced by downward simulation
    #[command(after_help = example!("reduce automaton.tmb -o smaller.tmb"))]
    Reduce(Unary),
    /// Print the automaton without its useless states
    #[command(after_help = example!("trim automaton.tmb"))]
    Trim(Unary),
    /// Print the trees of the language, smallest first
    #[command(after_help = example!("enumerate automaton.tmb -n 5", "enumerate automaton.tmb --max-size 7"))]
    Enumerate {
        /// The language
        file: PathBuf,
        /// How many trees [default: 20, or with --max-size all up to that size]
        #[arg(short = 'n', long, value_name = "N")]
        count: Option<usize>,
    },
    /// Print the exact number of distinct trees of a size
    #[command(after_help = example!("count automaton.tmb --size 101"))]
    Count {
        /// The language
        file: PathBuf,
        /// The number of nodes
        #[arg(long, value_name = "N")]
        size: u64,
    },
    /// Print trees of a size, drawn uniformly; exit with 1 if there is none
    #[command(after_help = example!("sample automaton.tmb --size 15 -n 3 --seed 7"))]
    Sample {
        /// The language
        file: PathBuf,
        /// The number of nodes
        #[arg(long, value_name = "N")]
        size: u64,
        /// How many trees
        #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
        count: usize,
        /// The same seed gives the same trees
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
    /// Print a summary: sizes, components, and whether it is deterministic, empty, finite
    #[command(after_help = example!("info automaton.tmb"))]
    Info {
        /// The language
        file: PathBuf,
    },
    /// Draw an automaton, its dependency graph, an expression or a tree
    #[command(after_help = example!("draw automaton.tmb -o automaton.svg", "draw automaton.tmb --show graph --to tikz", "witness automaton.tmb | kleene draw - -o tree.svg"))]
    Draw(DrawArgs),
    /// Write a web page that explains the resolution step by step
    #[command(after_help = example!("explain automaton.tmb -o page.html", "explain automaton.tmb --method paper -o page.html"))]
    Explain(ExplainArgs),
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

#[derive(Args)]
pub(crate) struct Unary {
    /// The language
    pub(crate) file: PathBuf,
    /// The output format
    #[arg(long, value_enum, default_value = "timbuk")]
    pub(crate) to: AutomatonFormat,
}

#[derive(Args)]
pub(crate) struct Pair {
    /// The first language
    pub(crate) a: PathBuf,
    /// The second language
    pub(crate) b: PathBuf,
}

#[derive(Args)]
pub(crate) struct Binary {
    #[command(flatten)]
    pub(crate) pair: Pair,
    /// The output format
    #[arg(long, value_enum, default_value = "timbuk")]
    pub(crate) to: AutomatonFormat,
}

#[derive(Args)]
pub(crate) struct DrawArgs {
    /// The language, or a tree
    pub(crate) file: PathBuf,
    /// What to draw [default: what FILE holds; for equations, their graph]
    #[arg(long, value_enum, value_name = "WHAT")]
    pub(crate) show: Option<Subject>,
    /// The output format [default: by the extension of -o, or else dot]
    #[arg(long, value_enum)]
    pub(crate) to: Option<DrawFormat>,
    /// Put TikZ in a whole LaTeX document
    #[arg(long)]
    pub(crate) standalone: bool,
    /// The most nodes and lines in a drawing
    #[arg(long, value_name = "N", default_value_t = crate::draw::MOST_ELEMENTS)]
    pub(crate) max_drawing: usize,
}

#[derive(Args)]
pub(crate) struct ExplainArgs {
    /// The language
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) solving: Solving,
    /// The most expression nodes in all the steps together
    #[arg(long, value_name = "N", default_value_t = 300_000)]
    pub(crate) max_page: u64,
}
