//! Runs work without the GIL, where Ctrl-C can stop it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use kleene::{Error, Monitor};
use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::failure::raise;

/// How long a signal may wait to be noticed.
const PATIENCE: Duration = Duration::from_millis(20);

/// The idle pools, each with the process that has its threads. A call takes a pool for itself, so it
/// waits for no other call. rayon's global pool would also hang in a child after `fork`.
static IDLE: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// The result of `work`. A signal handler that raises cancels it, and does not wait for it to end.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = channel();
    let task = move || drop(sender.send(work()));
    let mut outcome = None;
    supervise(py, Box::new(task), &mut || {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(PATIENCE)) {
            Err(RecvTimeoutError::Timeout) => return false,
            received => outcome = received.ok(),
        }
        true
    })?;
    let panicked = || PyRuntimeError::new_err("an internal error; this is a bug in kleene");
    outcome.ok_or_else(panicked)?.map_err(|error| raise(py, &error))
}

/// Starts `task`, and handles signals until `is_done`.
fn supervise(
    py: Python<'_>,
    task: Box<dyn FnOnce() + Send>,
    is_done: &mut dyn FnMut() -> bool,
) -> PyResult<()> {
    let (process, monitor) = (std::process::id(), Monitor::new());
    let idle = || IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    let found = idle().pop_if(|(owner, _)| *owner == process);
    let pool = match found {
        Some((_, pool)) => pool,
        None => ThreadPoolBuilder::new().build().map_err(|e| PyOSError::new_err(e.to_string()))?,
    };
    let watcher = monitor.clone();
    pool.spawn(move || drop(catch_unwind(AssertUnwindSafe(|| watcher.watch(task)))));
    while !is_done() {
        py.check_signals().inspect_err(|_| monitor.cancel())?;
    }
    idle().push((process, pool));
    Ok(())
}
