//! The commands that compare automata or print one.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand, ValueEnum};
use kleene::tree_core::{Rank, Symbol};
use kleene::{Construction, Format};

use super::Answering;

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum AutomataCommand {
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
    #[command(after_help = example!("equiv automaton.tmb expression.rte", "equiv model.jff class/*.jff"))]
    Equiv(Compared),
    /// Decide whether B includes A; if not, print a tree that shows it
    #[command(after_help = example!("incl smaller.tmb larger.tmb"))]
    Incl(Compared),
    /// Print an automaton for the trees in A or in B
    #[command(after_help = example!("union a.tmb b.tmb -o either.tmb"))]
    Union(Binary),
    /// Print an automaton for the trees in both A and B
    #[command(after_help = example!("intersect a.tmb b.rte -o both.tmb"))]
    Intersect(Binary),
    /// Print an automaton for the trees in A and not in B
    #[command(after_help = example!("difference a.tmb b.tmb | kleene expr -"))]
    Difference(Binary),
    /// Print an automaton for the other trees over the declared, used and given symbols
    #[command(after_help = example!("complement automaton.tmb | kleene witness -", "complement expression.rte --symbols b:0,g:1", "complement expression.rte --symbols-from automaton.tmb"))]
    Complement(Widened),
    /// Print the deterministic automaton of the subset construction
    #[command(after_help = example!("determinize automaton.tmb --max-states 10000"))]
    Determinize {
        #[command(flatten)]
        operand: Deterministic,
        /// Name each state after its subset, such as {p,q}, which is closed under moves on the empty word
        #[arg(long)]
        subset_names: bool,
    },
    /// Print the minimal deterministic automaton, canonically numbered
    #[command(after_help = example!("minimize automaton.tmb -o minimal.tmb", "minimize automaton.tmb --complete"))]
    Minimize(Deterministic),
    /// Print the automaton reduced by downward simulation
    #[command(after_help = example!("reduce automaton.tmb -o smaller.tmb"))]
    Reduce(Unary),
    /// Print the automaton without its useless states
    #[command(after_help = example!("trim automaton.tmb"))]
    Trim(Unary),
}

#[derive(Args)]
pub(crate) struct Unary {
    /// The language
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) writing: Writing,
}

#[derive(Args)]
pub(crate) struct Widened {
    #[command(flatten)]
    pub(crate) operand: Unary,
    /// Add symbols to the alphabet, each as NAME:RANK, such as b:0,g:1
    #[arg(long, value_name = "SYMBOLS", value_parser = symbols)]
    pub(crate) symbols: Vec<Symbols>,
    /// Add the symbols of another language to the alphabet
    #[arg(long, value_name = "FILE")]
    pub(crate) symbols_from: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Deterministic {
    #[command(flatten)]
    pub(crate) widened: Widened,
    /// Add a sink state, so that every left side over the alphabet has a rule
    #[arg(long)]
    pub(crate) complete: bool,
}

#[derive(Args)]
pub(crate) struct Writing {
    /// The output format [default: by the extension of -o, or else timbuk, and for words mata or jflap]
    #[arg(long, value_name = "FORMAT", value_parser = output_format())]
    pub(crate) to: Option<Format>,
    /// Leave the symbols that no rule uses out of the alphabet
    #[arg(long)]
    pub(crate) drop_unused_symbols: bool,
}

#[derive(Clone)]
pub(crate) struct Symbols(pub(crate) Vec<Symbol>);

/// Reads `NAME:RANK` items with commas or blanks between them. A name that has those inside it
/// stands in double quotes, so that a forgotten rank is an error.
fn symbols(text: &str) -> Result<Symbols, String> {
    let is_separator = |c: char| c == ',' || c.is_whitespace();
    let (mut symbols, mut rest) = (Vec::new(), text.trim());
    while !rest.is_empty() || symbols.is_empty() {
        // The first character is part of the name, whatever it is.
        let item = rest.match_indices(':').filter(|&(at, _)| at > 0).find_map(|(at, _)| {
            let (rank, later) =
                rest[at + 1..].split_once(is_separator).unwrap_or((&rest[at + 1..], ""));
            Some((&rest[..at], rank.parse().ok()?, later.trim_start()))
        });
        let lacks_rank =
            |name: &str| name.split(is_separator).filter(|word| !word.is_empty()).count() > 1;
        let (name, rank, later) = match item {
            Some((name, rank, later))
                if name.len() > 1 && name.starts_with('"') && name.ends_with('"') =>
            {
                (&name[1..name.len() - 1], rank, later)
            }
            Some(item) if !lacks_rank(item.0) => item,
            _ => return Err("write each symbol as NAME:RANK, such as b:0,g:1".to_owned()),
        };
        symbols.push(Symbol::new(name, Rank(rank)));
        rest = later;
    }
    Ok(Symbols(symbols))
}

#[derive(Args)]
pub(crate) struct Compared {
    /// The first language
    pub(crate) a: PathBuf,
    /// The second language; several are each compared with A, and each gets a line
    #[arg(required = true, value_name = "B")]
    pub(crate) others: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) answering: Answering,
    /// Compare the roots one by one, and not their unions
    #[arg(long)]
    pub(crate) each_root: bool,
}

#[derive(Args)]
pub(crate) struct Binary {
    /// The first language
    pub(crate) a: PathBuf,
    /// The second language
    pub(crate) b: PathBuf,
    #[command(flatten)]
    pub(crate) writing: Writing,
}

mirror!(ConstructionArg for Construction { Direct, Equation, Position, Follow, Continuation });

fn output_format() -> impl TypedValueParser<Value = Format> {
    let formats = Format::ALL.iter().filter(|format| format.writes_automata());
    PossibleValuesParser::new(formats.map(|format| format.name()))
        .try_map(|name| Format::named(&name).ok_or("there is no such format"))
}
