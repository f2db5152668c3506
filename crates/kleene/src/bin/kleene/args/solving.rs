//! The options of `expr`, `solve` and `explain`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use kleene::tree_expr::Width;
use kleene::{Effort, Error, Form, Markup, Method, PrintOptions, SolveOptions};

use super::Global;
use crate::exit::usage;

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum SolvingCommand {
    /// Print a rational expression for the language
    #[command(after_help = example!("expr automaton.tmb --verify", "expr automaton.tmb --form equations --examples", "expr automaton.tmb --method paper --steps", "expr automata/ --out-dir expressions/"))]
    Expr(ExprArgs),
    /// Print an expression for every variable of a system, or every state of an automaton
    #[command(after_help = example!("solve system.rte --method paper --order E3,E4"))]
    Solve(SolveArgs),
}

#[derive(Args)]
pub(crate) struct SolveArgs {
    /// The system or automaton
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) solving: Solving,
    #[command(flatten)]
    pub(crate) presentation: Presentation,
}

#[derive(Args)]
pub(crate) struct ExprArgs {
    /// The language; with --out-dir, any number of files and folders
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) solving: Solving,
    #[command(flatten)]
    pub(crate) presentation: Presentation,
    /// Convert each input, in parallel, to a file in this folder
    #[arg(long, value_name = "DIR")]
    pub(crate) out_dir: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Solving {
    /// `compact` looks for a short result; `paper` is the paper's canonical resolution
    #[arg(long, value_enum, default_value = "compact")]
    method: MethodArg,
    /// `equations` is the easiest to read; `flat` is one expression; `shared` names its repeated parts
    #[arg(long, value_enum, default_value = "auto")]
    form: FormArg,
    /// How hard `compact` searches; `fast` solves the input as given and keeps its state names
    #[arg(long, value_enum, default_value = "default")]
    effort: EffortArg,
    /// The variables or states that `paper` eliminates first; the rest follow, last first
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    order: Vec<String>,
}

impl Solving {
    pub(crate) fn options(&self) -> SolveOptions {
        let options = SolveOptions::default().method(self.method.into()).form(self.form.into());
        options.effort(self.effort.into()).order(self.order.iter().map(|name| name.trim()))
    }
}

#[derive(Args)]
pub(crate) struct Presentation {
    /// The output format [default: by the extension of -o, or else text]
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub(crate) to: Option<ExprFormat>,
    /// Put LaTeX in a whole document
    #[arg(long)]
    pub(crate) standalone: bool,
    /// Break text at this many columns; 0 is one line [default: 100, and 0 for `paper`]
    #[arg(long, value_name = "N")]
    pub(crate) width: Option<u16>,
    /// With `--form equations`, add a smallest tree of each variable as a comment
    #[arg(long)]
    examples: bool,
    /// With `--form equations`, add the input's states that each variable stands for as a comment
    #[arg(long)]
    origins: bool,
    /// Print each step of the resolution before the result
    #[arg(long)]
    pub(crate) steps: bool,
    /// Decide that the result has the input's language
    #[arg(long)]
    pub(crate) verify: bool,
    /// Print sizes and times on standard error
    #[arg(long)]
    pub(crate) stats: bool,
}

impl Presentation {
    /// How to solve, and how to print the result.
    pub(crate) fn options(
        &self,
        to: ExprFormat,
        solving: &Solving,
        global: &Global,
    ) -> Result<(SolveOptions, PrintOptions), Error> {
        if self.steps && to == ExprFormat::Dot {
            return Err(usage("steps cannot be written as DOT")
                .with_hint("use `--to text`, `latex` or `json`", []));
        }
        if (self.examples || self.origins)
            && (solving.form != FormArg::Equations || to != ExprFormat::Text)
        {
            let flag = if self.examples { "--examples" } else { "--origins" };
            return Err(usage(format!("`{flag}` needs `--form equations`, as text")));
        }
        let mut printing = PrintOptions::from(markup(to.into(), self.standalone)?);
        printing.notation = global.notation.map(Into::into).unwrap_or_default();
        printing.width = self.width.map(|columns| match columns {
            0 => Width::Unlimited,
            columns => Width::Columns(columns.into()),
        });
        let options =
            solving.options().steps(self.steps).examples(self.examples).origins(self.origins);
        Ok((options.verify(self.verify).stats(self.stats), printing))
    }
}

/// The markup that `--to` and `--standalone` ask for.
pub(super) fn markup(to: Markup, is_standalone: bool) -> Result<Markup, Error> {
    match (to, is_standalone) {
        (_, false) => Ok(to),
        (Markup::Latex, true) => Ok(Markup::LatexDocument),
        (_, true) => Err(usage("`--standalone` needs `--to latex`")),
    }
}

mirror!(MethodArg for Method { Compact, Paper });
mirror!(FormArg for Form { Auto, Flat, Shared, Equations });
mirror!(EffortArg for Effort { Fast, Default, Max });

mirror!(ExprFormat for Markup { Text, Latex, Json, Dot });

impl ExprFormat {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Text => "rte",
            Self::Latex => "tex",
            Self::Json => "json",
            Self::Dot => "dot",
        }
    }
}
