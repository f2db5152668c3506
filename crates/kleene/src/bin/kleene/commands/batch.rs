//! `expr --out-dir`: many inputs in one call.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Instant;

use kleene::{Error, Language};
use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};

use super::solving::{VERIFIED, options, report};
use crate::args::{ExprArgs, ExprFormat};
use crate::context::Context;
use crate::exit::{Exit, Outcome, io_error, usage};
use crate::input::{Role, is_standard, load};
use crate::notes::Notes;
use crate::output::{Output, check_len, identity};
use crate::progress::Progress;

/// An input, and its path below the folder that was given, or its name if it was given itself.
struct Job {
    input: PathBuf,
    relative: PathBuf,
}

pub(super) fn run(args: &ExprArgs, folder: &Path, context: &mut Context<'_>) -> Outcome {
    let global = context.global;
    if global.output.is_some() || args.files.iter().any(|file| is_standard(file)) {
        return Err(usage(
            "`--out-dir` names each result after its file, so it cannot go with `-o` or `-`",
        ));
    }
    let format = args.presentation.to.unwrap_or(ExprFormat::Text);
    let (options, printing) = options(&args.solving, &args.presentation, context)?;
    fs::create_dir_all(folder).map_err(|error| io_error("create", folder, &error))?;
    let mut exit = Exit::Done;
    let jobs = collect(&args.files, folder, |error| exit = context.notes.fail(&error));
    if jobs.is_empty() {
        return Err(usage("there is no file to convert"));
    }
    let targets = targets(&jobs, folder, format.extension());
    context.progress = Progress::start(global);
    context.progress.set_files(jobs.len());

    let convert = |job: &Job, target: Result<PathBuf, Error>, notes: &mut Notes| {
        let (target, started) = (target?, Instant::now());
        let language = Language::read(load(&job.input, Role::Only, global, notes)?)?;
        notes.warn_of_reading(&language, global.strict)?;
        let reading = started.elapsed();
        let resolution = language.expression(&options)?;
        let mut own = notes.empty_copy();
        let reported = report(&resolution, VERIFIED, reading, global, &mut own);
        notes.append_under(language.source().name(), own);
        let write = || {
            reported?;
            check_len(resolution.least_len(printing.markup), global.max_output)?;
            let (text, parent) = (resolution.write(&printing)?, target.parent().unwrap_or(folder));
            fs::create_dir_all(parent).map_err(|error| io_error("create", parent, &error))?;
            Output::new(&|out| write!(out, "{text}"), global.max_output)?.write(Some(&target))
        };
        write().map_err(|error| error.about(language.source()))
    };
    let reports = jobs.par_iter().zip(targets).map(|(job, target)| {
        let mut notes = context.notes.empty_copy();
        let exit = convert(job, target, &mut notes)
            .map_or_else(|error| notes.fail(&error), |()| Exit::Done);
        context.progress.advance();
        (exit, notes)
    });
    let mut converted = 0;
    for (own, notes) in reports.collect::<Vec<_>>() {
        converted += usize::from(own == Exit::Done);
        exit = exit.max(own);
        context.notes.append(notes);
    }
    context.notes.remark(format!(
        "converted {converted} of {} files into {}",
        jobs.len(),
        folder.display()
    ));
    Ok(exit)
}

/// The files that were given, and those below the folders, in order and each once. Hidden files,
/// links to folders and the output folder are passed over.
fn collect(given: &[PathBuf], out_dir: &Path, mut report: impl FnMut(Error)) -> Vec<Job> {
    let out_dir = fs::canonicalize(out_dir).ok();
    let mut jobs = Vec::new();
    for root in given {
        if !root.is_dir() {
            jobs.push(Job {
                input: root.clone(),
                relative: root.file_name().unwrap_or_default().into(),
            });
            continue;
        }
        let is_wanted = |entry: &DirEntry| {
            let is_out_dir = || fs::canonicalize(entry.path()).ok() == out_dir;
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            !(is_hidden || entry.file_type().is_dir() && is_out_dir())
        };
        let walk = WalkDir::new(root).min_depth(1).sort_by_file_name();
        for entry in walk.into_iter().filter_entry(is_wanted) {
            match entry.map(DirEntry::into_path) {
                // A broken link is a job too, so that it is reported.
                Ok(input) if input.is_file() || !input.exists() => {
                    let relative = input.strip_prefix(root).unwrap_or(&input).to_owned();
                    jobs.push(Job { input, relative });
                }
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(root).to_owned();
                    let cause = error.into_io_error().unwrap_or(ErrorKind::Other.into());
                    report(io_error("read", &path, &cause));
                }
            }
        }
    }
    let mut seen = HashSet::new();
    jobs.retain(|job| seen.insert(job.input.clone()));
    jobs
}

/// Where each result goes: the input's name with `extension` in place of its own, or after its own
/// where that would be an input or another result. No result replaces an input or another result.
fn targets(jobs: &[Job], folder: &Path, extension: &str) -> Vec<Result<PathBuf, Error>> {
    let inputs: HashSet<_> = jobs.iter().filter_map(|job| identity(&job.input)).collect();
    let is_input = |path: &Path| identity(path).is_some_and(|file| inputs.contains(&file));
    let short = |job: &Job| folder.join(&job.relative).with_extension(extension);
    let mut wanted: HashMap<PathBuf, usize> = HashMap::new();
    for job in jobs {
        *wanted.entry(short(job)).or_default() += 1;
    }
    let mut taken = HashSet::new();
    let target = |job: &Job| {
        let mut path = short(job);
        if wanted[&path] > 1 || is_input(&path) {
            path = folder.join(&job.relative).with_added_extension(extension);
        }
        // Links can give two results one file.
        if is_input(&path) || !taken.insert(identity(&path).ok_or_else(|| path.clone())) {
            let message =
                format!("the result for {} would replace {}", job.input.display(), path.display());
            return Err(usage(message).with_hint("convert it into another folder", []));
        }
        Ok(path)
    };
    jobs.iter().map(target).collect()
}
