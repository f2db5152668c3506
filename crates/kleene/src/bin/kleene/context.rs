//! What every command works with: reading its inputs, and writing its result.

use std::fmt::Display;
use std::path::Path;

use kleene::{Diagnostic, Error, Language};

use crate::args::Global;
use crate::exit::{Exit, Outcome, usage};
use crate::input::{Role, is_standard, load};
use crate::notes::Notes;
use crate::output::{Output, Render};
use crate::progress::Progress;

pub(crate) struct Context<'a> {
    pub(crate) global: &'a Global,
    pub(crate) notes: Notes,
    pub(crate) progress: Progress,
}

impl<'a> Context<'a> {
    pub(crate) fn new(global: &'a Global) -> Self {
        Self { global, notes: Notes::default(), progress: Progress::default() }
    }

    /// Reads the command's input. Progress is shown only after that, which may wait for a keyboard.
    pub(crate) fn read(&mut self, path: &Path) -> Result<Language, Error> {
        let input = load(path, Role::Only, self.global, &mut self.notes)?;
        self.progress = Progress::start();
        let language = Language::read(input)?;
        self.notes.warn_of_reading(&language, self.global.strict)?;
        Ok(language)
    }

    pub(crate) fn read_pair(&mut self, a: &Path, b: &Path) -> Result<(Language, Language), Error> {
        if is_standard(a) && is_standard(b) {
            return Err(usage("standard input can be only one of the two inputs"));
        }
        let a = load(a, Role::First, self.global, &mut self.notes)?;
        let b = load(b, Role::Second, self.global, &mut self.notes)?;
        self.progress = Progress::start();
        let (a, b) = Language::read_pair(a, b)?;
        self.notes.warn_of_reading(&a, self.global.strict)?;
        self.notes.warn_of_reading(&b, self.global.strict)?;
        Ok((a, b))
    }

    /// Holds the warnings and notes of an operation.
    pub(crate) fn warn(&mut self, notes: &[Diagnostic]) -> Result<(), Error> {
        self.notes.warn(notes, None, self.global.strict)
    }

    /// Writes the command's result, after the notes so far.
    pub(crate) fn emit(&mut self, render: Render<'_>) -> Outcome {
        let output = Output::new(render, self.global.max_output)?;
        self.flush();
        output.write(self.global.output.as_deref())?;
        Ok(Exit::Done)
    }

    /// Writes a text that ends in a line break.
    pub(crate) fn text(&mut self, text: &dyn Display) -> Outcome {
        self.emit(&|out| write!(out, "{text}"))
    }

    /// Writes each item on a line.
    pub(crate) fn lines<T: Display>(&mut self, items: &[T]) -> Outcome {
        self.emit(&|out| items.iter().try_for_each(|item| writeln!(out, "{item}")))
    }

    pub(crate) fn flush(&mut self) {
        self.progress = Progress::default();
        self.notes.flush();
    }
}
