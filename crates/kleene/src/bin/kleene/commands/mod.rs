//! What each command does.

mod automata;
mod batch;
mod expr;
mod info;
mod manual;
mod present;
mod trees;

use std::fmt::Display;
use std::path::Path;

use kleene::{Automaton, Limits};

use crate::args::{Command, Global, Pair};
use crate::failure::{Exit, Failure};
use crate::input::{Input, Role, is_standard};
use crate::notes::Notes;
use crate::output::{Output, Render};
use crate::progress::Progress;
use crate::{draw, explain};

pub(crate) type Outcome = Result<Exit, Failure>;

/// What every command works with.
pub(crate) struct Context<'a> {
    pub(crate) global: &'a Global,
    pub(crate) limits: Limits,
    pub(crate) notes: Notes,
    progress: Progress,
}

impl<'a> Context<'a> {
    pub(crate) fn new(global: &'a Global) -> Self {
        Self {
            global,
            limits: global.limits(),
            notes: Notes::default(),
            progress: Progress::default(),
        }
    }

    /// Reads the command's input. The work starts after that, which may have waited for a keyboard.
    pub(crate) fn read(&mut self, path: &Path) -> Result<Input, Failure> {
        let input = Input::read(path, Role::Only, self.global, &mut self.notes)?;
        self.progress = Progress::start();
        Ok(input)
    }

    fn automaton(&mut self, path: &Path) -> Result<Automaton, Failure> {
        self.read(path)?.into_automaton(&self.limits)
    }

    fn automata(&mut self, Pair { a, b }: &Pair) -> Result<(Automaton, Automaton), Failure> {
        if is_standard(a) && is_standard(b) {
            return Err(Failure::usage("standard input can be only one of the two inputs"));
        }
        let (global, limits, mut later) = (self.global, &self.limits, Notes::default());
        let read =
            |path, role, notes| Input::read(path, role, global, notes)?.into_automaton(limits);
        let (a, b) = rayon::join(
            || read(a, Role::First, &mut self.notes),
            || read(b, Role::Second, &mut later),
        );
        self.notes.append(later);
        self.progress = Progress::start();
        Ok((a?, b?))
    }

    /// Writes the command's result, after the notes so far.
    pub(crate) fn emit(&mut self, render: Render<'_>) -> Outcome {
        let output = Output::new(render, self.global.max_output)?;
        self.flush();
        output.write(self.global.output.as_deref())?;
        Ok(Exit::Done)
    }

    /// Writes each item on a line.
    fn lines<T: Display>(&mut self, items: &[T]) -> Outcome {
        self.emit(&|out| items.iter().try_for_each(|item| writeln!(out, "{item}")))
    }

    pub(crate) fn flush(&mut self) {
        self.progress = Progress::default();
        self.notes.flush();
    }
}

pub(crate) fn run(command: &Command, context: &mut Context<'_>) -> Outcome {
    match command {
        Command::Expr(args) => match &args.out_dir {
            Some(folder) => batch::run(args, folder, context),
            None => expr::expr(args, context),
        },
        Command::Solve { file, solving, presentation } => {
            expr::solve(file, solving, presentation, context)
        }
        Command::Automaton { operand, method } => {
            automata::construct(operand, (*method).into(), context)
        }
        Command::Equiv(pair) => automata::equivalence(pair, context),
        Command::Incl(pair) => automata::inclusion(pair, context),
        Command::Union(args) => automata::binary(args, |a, b, _| Ok(a.union(b)), context),
        Command::Intersect(args) => automata::binary(args, Automaton::intersection, context),
        Command::Difference(args) => automata::binary(args, Automaton::difference, context),
        Command::Complement(args) => automata::unary(args, Automaton::complement, context),
        Command::Determinize(args) => automata::unary(args, Automaton::determinize, context),
        Command::Minimize(args) => automata::unary(args, Automaton::minimize, context),
        Command::Reduce(args) => automata::unary(args, Automaton::reduce, context),
        Command::Trim(args) => automata::unary(args, |automaton, _| Ok(automaton.trim()), context),
        Command::Accepts { file, tree, trees, run } => {
            trees::accepts(file, tree.as_deref(), trees.as_deref(), *run, context)
        }
        Command::Witness { file, to } => trees::witness(file, *to, context),
        Command::Enumerate { file, count } => trees::enumerate(file, *count, context),
        Command::Count { file, size } => trees::count(file, kleene::Size(*size), context),
        Command::Sample { file, size, count, seed } => {
            trees::sample(file, kleene::Size(*size), *count, *seed, context)
        }
        Command::Info { file } => info::run(file, context),
        Command::Draw(args) => draw::run(args, context),
        Command::Explain(args) => explain::run(args, context),
        Command::Completions { shell } => manual::completions(*shell, context),
        Command::Man => manual::page(context),
    }
}

pub(crate) use expr::{advise, describe};
