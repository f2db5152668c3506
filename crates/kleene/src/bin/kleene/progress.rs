//! Shows that long work is going on, on a terminal only.

use std::io::IsTerminal;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use kleene::{Limit, Limits, Monitor};

use crate::args::Global;

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// What the library last said that it was doing, until the display takes it.
static NEWS: Mutex<Option<String>> = Mutex::new(None);

/// Runs `command`. On a terminal, the spinner then names the running operation, and says how much
/// of the limit on work it has used.
pub(crate) fn watch<T>(limits: Limits, command: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return command();
    }
    let monitor = Monitor::with_progress(move |progress| {
        if let (Some(operation), Ok(mut news)) = (progress.operation, NEWS.lock()) {
            let used = (100.0 * progress.work as f64 / limits.get(Limit::Work) as f64).min(100.0);
            *news = Some(format!("{operation}, {used:.0}% of --max-work"));
        }
    });
    monitor.watch(command).expect("nothing cancels it")
}

/// A spinner, which becomes a bar once it is given a length. Dropping it clears it.
#[derive(Default)]
pub(crate) struct Progress(Option<(ProgressBar, Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub(crate) fn start(global: &Global) -> Self {
        if global.quiet || !std::io::stderr().is_terminal() {
            return Self(None);
        }
        let bar = ProgressBar::hidden()
            .with_style(style("{spinner} {msg}, {elapsed}"))
            .with_message("working");
        let (stop, stopped) = mpsc::channel();
        let shown = bar.clone();
        let ticker = thread::spawn(move || {
            if stopped.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    if let Some(news) = NEWS.lock().ok().and_then(|mut news| news.take()) {
                        shown.set_message(news);
                    }
                    shown.tick();
                }
                shown.finish_and_clear();
            }
        });
        Self(Some((bar, stop, ticker)))
    }

    pub(crate) fn set_files(&self, files: usize) {
        if let Some((bar, ..)) = &self.0 {
            bar.set_length(files as u64);
            bar.set_style(style("[{bar:40}] {pos}/{len} files, {elapsed}").progress_chars("=> "));
        }
    }

    pub(crate) fn advance(&self) {
        self.0.iter().for_each(|(bar, ..)| bar.inc(1));
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((_, stop, ticker)) = self.0.take() {
            drop(stop);
            let _ = ticker.join();
        }
    }
}
