//! The commands that draw.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use kleene::{ExplainOptions, Figure, Subject};

use super::global::quantity;
use super::solving::Solving;

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum PicturesCommand {
    /// Draw an automaton, its dependency graph, an expression or a tree
    #[command(after_help = example!("draw automaton.tmb -o automaton.svg", "draw automaton.tmb --show graph --to tikz", "witness automaton.tmb | kleene draw - -o tree.svg"))]
    Draw(DrawArgs),
    /// Write a web page that explains the resolution step by step
    #[command(after_help = example!("explain automaton.tmb -o page.html", "explain automaton.tmb --method paper -o page.html"))]
    Explain(ExplainArgs),
}

#[derive(Args)]
pub(crate) struct DrawArgs {
    /// The language, or a tree
    pub(crate) file: PathBuf,
    /// What to draw [default: what FILE holds; for equations, their graph]
    #[arg(long, value_enum, value_name = "WHAT")]
    pub(crate) show: Option<SubjectArg>,
    /// The output format [default: by the extension of -o, or else dot]
    #[arg(long, value_enum)]
    pub(crate) to: Option<DrawFormat>,
    /// Put TikZ in a whole LaTeX document
    #[arg(long)]
    pub(crate) standalone: bool,
    /// The most nodes and lines in a drawing
    #[arg(long, value_name = "N", value_parser = quantity, default_value_t = Figure::MOST_READABLE as u64)]
    pub(crate) max_drawing: u64,
}

#[derive(Args)]
pub(crate) struct ExplainArgs {
    /// The language
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) solving: Solving,
    /// The most expression nodes in all the steps together
    #[arg(long, value_name = "N", value_parser = quantity, default_value_t = ExplainOptions::default().max_page.0)]
    pub(crate) max_page: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum DrawFormat {
    Dot,
    Tikz,
    Svg,
}

mirror!(SubjectArg for Subject { Automaton, Graph, Expression, Tree });
