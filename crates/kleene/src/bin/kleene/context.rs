//! What every command works with: reading its inputs, and writing its result.

use std::fmt::Display;
use std::path::Path;

use clap::ValueEnum;
use kleene::{Diagnostic, Error, Language};

use crate::args::{AnswerFormat, Answering, Global};
use crate::exit::{Exit, Outcome};
use crate::input::{Role, check_standard, load};
use crate::notes::Notes;
use crate::output::{Output, Render};
use crate::progress::Progress;
use crate::{extension, ignored};

pub(crate) struct Context<'a> {
    pub(crate) global: &'a Global,
    pub(crate) notes: Notes,
    pub(crate) progress: Progress,
}

impl<'a> Context<'a> {
    pub(crate) fn new(global: &'a Global) -> Self {
        Self { global, notes: Notes::new(global.quiet), progress: Progress::default() }
    }

    /// Reads the command's input. Progress is shown only after that, which may wait for a keyboard.
    pub(crate) fn read(&mut self, path: &Path) -> Result<Language, Error> {
        let input = load(path, Role::Only, self.global, &mut self.notes)?;
        self.progress = Progress::start(self.global);
        let language = Language::read(input)?;
        self.notes.warn_of_options(ignored::by_inputs(self.global, &[&language]));
        self.notes.warn_of_reading(&language, self.global.strict)?;
        Ok(language)
    }

    pub(crate) fn read_pair(&mut self, a: &Path, b: &Path) -> Result<(Language, Language), Error> {
        check_standard([a, b])?;
        let a = load(a, Role::First, self.global, &mut self.notes)?;
        let b = load(b, Role::Second, self.global, &mut self.notes)?;
        self.progress = Progress::start(self.global);
        let (a, b) = Language::read_pair(a, b)?;
        self.notes.warn_of_options(ignored::by_inputs(self.global, &[&a, &b]));
        self.notes.warn_of_reading(&a, self.global.strict)?;
        self.notes.warn_of_reading(&b, self.global.strict)?;
        Ok((a, b))
    }

    /// The extension of `-o`, in lower case.
    pub(crate) fn extension(&self) -> Option<String> {
        Some(self.global.output.as_ref()?.extension()?.to_str()?.to_lowercase())
    }

    /// The format that `--to` has `given`, or else the one that the extension of `-o` names.
    pub(crate) fn format<T: ValueEnum>(&self, given: Option<T>) -> Option<T> {
        given
            .or_else(|| extension::format(&self.extension()?, |name| T::from_str(name, false).ok()))
    }

    pub(crate) fn answer_format(&self, args: &Answering) -> AnswerFormat {
        self.format(args.to).unwrap_or(AnswerFormat::Text)
    }

    /// Warns that the format which the extension names cannot hold the result. That is no error,
    /// since scripts for release 0.2.1 could give the output any name.
    pub(crate) fn warn_of_extension(&mut self, format: &str, cause: &dyn Display) {
        let extension = self.extension().unwrap_or_default();
        let message =
            format!("the result is written as {format}, and not as `.{extension}`: {cause}");
        self.notes.warn_of_options([message]);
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
