//! Shell completions and the manual page, both made from the definition of the arguments.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::args::Cli;
use crate::context::Context;
use crate::exit::Outcome;

pub(super) fn completions(shell: Shell, context: &mut Context<'_>) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "kleene", &mut script);
    context.emit(&|out| out.write_all(&script))
}

/// One page, with a section for each command in place of a page for each.
pub(super) fn page(context: &mut Context<'_>) -> Outcome {
    context.emit(&|out| {
        let cli = Cli::command();
        let man = Man::new(cli.clone());
        man.render_title(out)?;
        man.render_name_section(out)?;
        man.render_synopsis_section(out)?;
        section(out, ".SH DESCRIPTION", |out| man.render_extra_section(out))?;
        man.render_options_section(out)?;
        writeln!(out, ".SH COMMANDS")?;
        for command in cli.get_subcommands() {
            let name = format!("kleene {}", command.get_name());
            let man = Man::new(command.clone().bin_name(&name).disable_help_flag(true));
            section(out, &format!(".SS \"{name}\""), |out| man.render_description_section(out))?;
            section(out, ".PP", |out| man.render_synopsis_section(out))?;
            section(out, "", |out| man.render_options_section(out))?;
            section(out, ".PP\n.nf", |out| man.render_extra_section(out))?;
            writeln!(out, ".fi")?;
        }
        Ok(())
    })
}

/// Writes what `render` does, under `heading` in place of its own.
fn section(
    out: &mut dyn Write,
    heading: &str,
    render: impl Fn(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut roff = Vec::new();
    render(&mut roff)?;
    let roff = String::from_utf8_lossy(&roff);
    let body = roff.lines().filter(|line| !line.starts_with(".SH"));
    heading.lines().chain(body).try_for_each(|line| writeln!(out, "{line}"))
}
