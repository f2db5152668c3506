//! Times whole processes.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use kleene::Automaton;
use tempfile::TempDir;
use wait4::Wait4;

/// The program under test, and a folder for inputs and outputs.
pub(super) struct Bench {
    pub(super) kleene: PathBuf,
    folder: TempDir,
}

pub(super) struct Measurement {
    pub(super) seconds: f64,
    /// The time of all threads on a core, which other load changes less.
    pub(super) cpu_seconds: f64,
    /// Peak resident memory.
    pub(super) megabytes: f64,
    pub(super) exit: Option<i32>,
    pub(super) stderr: String,
}

impl Measurement {
    /// The value of a line `name: value` of `--stats`.
    pub(super) fn stat(&self, name: &str) -> Option<&str> {
        self.stderr.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }
}

impl Bench {
    pub(super) fn new() -> Result<Self> {
        Ok(Self { kleene: crate::build_kleene()?, folder: TempDir::new()? })
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Where the last process's standard output is.
    pub(super) fn stdout(&self) -> PathBuf {
        self.path("stdout")
    }

    pub(super) fn save(&self, automaton: &Automaton) -> Result<PathBuf> {
        let path = self.path(&format!("{}-{}.tmb", automaton.name(), automaton.states().len()));
        fs::write(&path, automaton.to_string())?;
        Ok(path)
    }

    /// The fastest of `runs` runs of `program` with `words` and then `files` as its arguments.
    pub(super) fn measure(
        &self,
        runs: usize,
        program: &Path,
        words: &str,
        files: &[&Path],
    ) -> Result<Measurement> {
        let arguments =
            || words.split(' ').map(OsStr::new).chain(files.iter().map(|file| file.as_os_str()));
        let once = |_| -> Result<Measurement> {
            let mut command = Command::new(std::env::current_exe()?);
            command
                .arg("measure")
                .arg(self.path("report"))
                .arg("--")
                .arg(program)
                .args(arguments());
            command
                .stdin(Stdio::null())
                .stdout(File::create(self.stdout())?)
                .stderr(File::create(self.path("stderr"))?);
            let is_measured = command.status()?.success();
            let stderr = fs::read_to_string(self.path("stderr"))?;
            anyhow::ensure!(is_measured, "{stderr}");
            let report = fs::read_to_string(self.path("report"))?;
            let [seconds, cpu_seconds, bytes, exit] = report.split(' ').collect::<Vec<_>>()[..]
            else {
                anyhow::bail!("no report")
            };
            Ok(Measurement {
                seconds: seconds.parse()?,
                cpu_seconds: cpu_seconds.parse()?,
                megabytes: bytes.parse::<f64>()? / 1e6,
                exit: exit.parse().ok(),
                stderr,
            })
        };
        let all = (0..runs).map(once).collect::<Result<Vec<_>>>()?;
        all.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).context("nothing was run")
    }

    /// As [`measure`](Self::measure), for kleene, which must exit with 0 or 1.
    pub(super) fn run(&self, runs: usize, words: &str, files: &[&Path]) -> Result<Measurement> {
        let measurement = self.measure(runs, &self.kleene, words, files)?;
        anyhow::ensure!(
            matches!(measurement.exit, Some(0 | 1)),
            "kleene {words} {files:?}: {}",
            measurement.stderr
        );
        Ok(measurement)
    }
}

/// Runs a command, and writes its seconds, CPU seconds, peak bytes and exit code to `report`.
///
/// A child's peak memory starts at its parent's, so the parent is a new, small process.
pub(crate) fn measure(report: &Path, command: &[OsString]) -> Result<()> {
    let (program, arguments) = command.split_first().context("there is no command")?;
    let started = Instant::now();
    let child = Command::new(program).args(arguments).spawn();
    let ended = child.with_context(|| format!("cannot run {}", program.display()))?.wait4()?;
    let seconds = started.elapsed().as_secs_f64();
    let exit = ended.status.code().map_or("signal".to_owned(), |code| code.to_string());
    let cpu_seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Ok(fs::write(report, format!("{seconds} {cpu_seconds} {} {exit}", ended.rusage.maxrss))?)
}
