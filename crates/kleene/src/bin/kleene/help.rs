//! Parses the command line, and answers the two things that clap does not: a short help for `-h`,
//! and a file in the place of a command.

use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};
use kleene::Format;

use crate::args::Cli;

const SHORT_TEMPLATE: &str = "{about}\n{usage-heading} {usage}\n\n{all-args}{after-help}";
const MORE: &str =
    "`--help` also has the options of every command: `-o`, `--from`, `-q`, the limits and more.";

/// The arguments. On a mistake or a request for help, this prints and ends the process.
pub(crate) fn parse() -> (Cli, ArgMatches) {
    let parsed = Cli::command()
        .try_get_matches()
        .and_then(|matches| Cli::from_arg_matches(&matches).map(|arguments| (arguments, matches)));
    parsed.unwrap_or_else(|error| match error.kind() {
        ErrorKind::DisplayHelp if std::env::args_os().any(|argument| argument == "-h") => {
            with_short_help().try_get_matches().err().unwrap_or(error).exit()
        }
        ErrorKind::InvalidSubcommand => suggest_a_command(&error).unwrap_or(error).exit(),
        _ => error.exit(),
    })
}

/// The command line, where each command's help has only its own options and one example.
fn with_short_help() -> Command {
    let mut cli = Cli::command();
    cli.build();
    let shorten = |command: Command| {
        let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let first = examples.lines().nth(1).unwrap_or_default().trim();
        let ending = format!("Example: {first}\n{MORE}");
        hide_globals(command).help_template(SHORT_TEMPLATE).after_help(ending)
    };
    hide_globals(cli).after_help(MORE).mut_subcommands(shorten)
}

fn hide_globals(command: Command) -> Command {
    command.mut_args(|argument| {
        let is_hidden = argument.is_global_set() || argument.get_id() == "help";
        argument.hide(is_hidden)
    })
}

/// The error for `kleene FILE`, if the unknown command is a file or an expression.
fn suggest_a_command(error: &clap::Error) -> Option<clap::Error> {
    let ContextValue::String(operand) = error.get(ContextKind::InvalidSubcommand)? else {
        return None;
    };
    let inline = operand.split_once(':').and_then(|(name, _)| Format::named(name));
    let path = Path::new(operand);
    if inline.is_none() && !path.is_file() && path.extension().is_none() {
        return None;
    }
    let is_plain = operand.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c));
    let quoted =
        if is_plain { operand.clone() } else { format!("'{}'", operand.replace('\'', r"'\''")) };
    let suggestion = format!(
        "a command must come before {quoted}

  kleene expr {quoted} --form equations   shows the trees that it accepts
  kleene regex {quoted}                   shows its words as a regular expression
  kleene info {quoted}                    gives a summary

`kleene --help` lists every command.\n"
    );
    Some(clap::Error::raw(ErrorKind::InvalidSubcommand, suggestion))
}
