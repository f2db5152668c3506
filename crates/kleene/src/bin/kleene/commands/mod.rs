//! What each command does.

mod accepts;
mod automata;
mod batch;
mod compare;
mod count;
mod manual;
mod pictures;
mod solving;
mod trees;

use crate::args::{Command, SolvingCommand, WordsCommand};
use crate::context::Context;
use crate::exit::Outcome;

pub(crate) fn run(command: &Command, context: &mut Context<'_>) -> Outcome {
    match command {
        Command::Solving(SolvingCommand::Expr(args)) => match &args.out_dir {
            Some(folder) => batch::run(args, folder, context),
            None => solving::expr(args, context),
        },
        Command::Solving(SolvingCommand::Solve(args)) => solving::solve(args, context),
        Command::Words(WordsCommand::Regex(args)) => solving::regex(args, context),
        Command::Automata(command) => automata::run(command, context),
        Command::Trees(command) => trees::run(command, context),
        Command::Pictures(command) => pictures::run(command, context),
        Command::Completions { shell } => manual::completions(*shell, context),
        Command::Man => manual::page(context),
    }
}
