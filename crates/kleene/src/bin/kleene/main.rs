//! The `kleene` command. It parses arguments, calls [`kleene::Language`], and prints. This is the
//! only layer that touches files and terminals.

mod args;
mod commands;
mod context;
mod exit;
mod extension;
mod help;
mod ignored;
mod input;
mod json;
mod notes;
mod output;
mod progress;
mod snippet;

use std::process::ExitCode;

use args::Cli;
use context::Context;

fn main() -> ExitCode {
    let (Cli { command, global }, matches) = help::parse();
    let mut context = Context::new(&global);
    context.notes.warn_of_options(ignored::by_command(&matches));
    let outcome = start_threads(global.threads)
        .and_then(|()| progress::watch(global.limits(), || commands::run(&command, &mut context)));
    let exit = outcome.unwrap_or_else(|error| context.notes.fail(&error));
    context.flush();
    ExitCode::from(exit as u8)
}

/// Without `--threads` the pool starts on first use, so a command that needs none pays for none.
fn start_threads(threads: Option<u16>) -> Result<(), kleene::Error> {
    let Some(threads) = threads else { return Ok(()) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
    pool.map_err(|error| exit::usage(format!("cannot start {threads} threads: {error}")))
}
