//! The command for languages of words.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use kleene::{Error, FirstLetter, Form, Markup, PrintOptions, SolveOptions, Syntax};

use super::solving::{EffortArg, MethodArg, markup};

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum WordsCommand {
    /// Print a short regular expression for a language of words
    #[command(after_help = example!("regex automaton.jff --verify", "regex automaton.jff --method paper --steps --to textbook", "regex 're:(a|b)*a(a|b)*'"))]
    Regex(RegexArgs),
}

#[derive(Args)]
pub(crate) struct RegexArgs {
    /// The language: a word automaton, a regular expression, or any input whose trees are unary
    pub(crate) file: PathBuf,
    /// The notation: `regex` is for grep and Python, `re` is Python's with no extension, `textbook` has `+` for a choice
    /// [default: by the extension of -o, or else regex]
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub(crate) to: Option<RegexFormat>,
    /// `flat` is one expression; `equations` are right-linear, one for each state
    #[arg(long, value_enum, default_value = "flat")]
    pub(crate) form: RegexForm,
    /// Put LaTeX in a whole document
    #[arg(long)]
    pub(crate) standalone: bool,
    /// Where a tree has the first letter of its word: at the `leaf`, `a(b(x))` is `ba`
    #[arg(long, value_enum, value_name = "WHERE", default_value = "root")]
    pub(crate) first_letter: FirstLetterArg,
    /// `compact` looks for few letters; `paper` is the classroom solution by Arden's lemma
    /// [default: compact, and paper with --steps or --order]
    #[arg(long, value_enum)]
    method: Option<MethodArg>,
    /// How hard `compact` searches; `fast` solves the input as given, in one order
    #[arg(long, value_enum, default_value = "default")]
    effort: EffortArg,
    /// The states that `paper` eliminates first; the rest follow, last first
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    order: Vec<String>,
    /// Print the equations and each step of the classroom solution before the result
    #[arg(long)]
    steps: bool,
    /// Decide that the result has the input's language
    #[arg(long)]
    pub(crate) verify: bool,
    /// Print sizes and times on standard error
    #[arg(long)]
    pub(crate) stats: bool,
}

impl RegexArgs {
    /// How to solve, and how to print the result.
    pub(crate) fn options(
        &self,
        format: RegexFormat,
    ) -> Result<(SolveOptions, PrintOptions), Error> {
        let (syntax, to) = match format {
            RegexFormat::Regex => (Syntax::Regex, Markup::Text),
            RegexFormat::Re => (Syntax::Re, Markup::Text),
            RegexFormat::Textbook => (Syntax::Textbook, Markup::Text),
            RegexFormat::Latex => (Syntax::Textbook, Markup::Latex),
        };
        let mut options = SolveOptions::default()
            .syntax(syntax)
            .form(self.form.into())
            .first_letter(self.first_letter.into())
            .order(self.order.iter().map(|name| name.trim()))
            .effort(self.effort.into());
        options.method = self.method.map(Into::into);
        let options = options.steps(self.steps).verify(self.verify).stats(self.stats);
        Ok((options, markup(to, self.standalone)?.into()))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum RegexFormat {
    Regex,
    Re,
    Textbook,
    Latex,
}

mirror!(RegexForm for Form { Flat, Equations });
mirror!(FirstLetterArg for FirstLetter { Root, Leaf });
