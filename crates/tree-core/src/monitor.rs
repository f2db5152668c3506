//! Cancels long work, and reports its progress.

use std::cell::RefCell;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

/// An operation that can run long. Displays as what it does: "minimising".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// Reading a text.
    Reading,
    /// Finding an expression.
    Solving,
    /// Building the automaton of an expression or a system.
    Construction,
    /// Deciding inclusion, which equivalence and verification also do.
    Inclusion,
    /// A union of automata.
    Union,
    /// An intersection of automata.
    Intersection,
    /// The complement of an automaton.
    Complement,
    /// The subset construction.
    Determinization,
    /// Finding the minimal automaton.
    Minimization,
    /// Finding a simulation, or a smaller nondeterministic automaton.
    Reduction,
    /// Counting trees.
    Counting,
    /// Listing trees.
    Listing,
    /// Drawing random trees.
    Sampling,
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Reading => "reading",
            Self::Solving => "solving",
            Self::Construction => "building the automaton",
            Self::Inclusion => "deciding inclusion",
            Self::Union => "taking the union",
            Self::Intersection => "intersecting",
            Self::Complement => "complementing",
            Self::Determinization => "determinising",
            Self::Minimization => "minimising",
            Self::Reduction => "reducing",
            Self::Counting => "counting",
            Self::Listing => "listing trees",
            Self::Sampling => "sampling",
        })
    }
}

/// How far an operation has come. Most end long before their budget does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The innermost operation that is running.
    pub operation: Option<Operation>,
    /// The [work](crate::Limit::Work) that it has done.
    pub work: u64,
    /// The work at which it gives up.
    pub max_work: u64,
}

/// The work was [cancelled](Monitor::cancel).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
#[non_exhaustive]
pub struct Cancelled;

/// Watches whatever kleene does inside [`watch`](Self::watch), on every thread that takes part.
///
/// A clone is the same monitor, so another thread can hold one and cancel.
///
/// ```
/// use tree_core::Monitor;
///
/// let monitor = Monitor::with_progress(|progress| eprintln!("{} steps", progress.work));
/// assert_eq!(monitor.watch(|| 1 + 1), Ok(2));
/// monitor.clone().cancel();
/// assert!(monitor.watch(|| 1 + 1).is_err());
/// ```
#[derive(Clone, Default)]
pub struct Monitor {
    is_cancelled: Arc<AtomicBool>,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Monitor {
    /// A monitor that only cancels.
    pub fn new() -> Self {
        Self::default()
    }

    /// A monitor that also calls `listener` every few milliseconds of work, on the working thread.
    pub fn with_progress(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..Self::default() }
    }

    /// Makes the watched work end soon, and any later work at once. A step that takes linear time,
    /// such as reading or printing, runs to its end.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// Runs `work`. Of nested monitors, the innermost watches.
    ///
    /// # Errors
    ///
    /// If the monitor is cancelled by the time that `work` ends. Inside `work`, every budget then
    /// counts as spent, so its result may be incomplete and is dropped.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> Result<T, Cancelled> {
        let result = Scope { monitor: Some(self.clone()), ..Scope::current() }.run(work);
        if self.is_cancelled() { Err(Cancelled) } else { Ok(result) }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("is_cancelled", &self.is_cancelled).finish_non_exhaustive()
    }
}

/// A thread's current monitor and operation. It is thread-local because `Limits` is `Copy`, and so
/// cannot carry a monitor.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    monitor: Option<Monitor>,
    pub(crate) operation: Option<Operation>,
    methods: Option<Arc<Mutex<Vec<String>>>>,
}

thread_local! {
    static SCOPE: RefCell<Scope> = RefCell::default();
}

impl Scope {
    pub(crate) fn current() -> Self {
        SCOPE.with_borrow(Self::clone)
    }

    /// Runs `work` in this scope. The outer one comes back even after a panic.
    pub(crate) fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Outer(Scope);
        impl Drop for Outer {
            fn drop(&mut self) {
                SCOPE.set(std::mem::take(&mut self.0));
            }
        }
        let _outer = Outer(SCOPE.replace(self.clone()));
        work()
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.monitor.as_ref().is_some_and(Monitor::is_cancelled)
    }

    pub(crate) fn report(&self, work: u64, max_work: u64) {
        if let Some(Monitor { listener: Some(listener), .. }) = &self.monitor {
            listener(Progress { operation: self.operation, work, max_work });
        }
    }
}

/// Lets kleene's crates declare which operation is running.
pub trait Named {
    /// Runs `work`, whose progress reports and limit errors then name this operation.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
}

impl Named for Operation {
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        Scope { operation: Some(self), ..Scope::current() }.run(work)
    }
}

/// Runs `work`, and also returns the methods that were [recorded](record_method) in it. A test uses
/// this to check that a fallback ran.
pub fn methods_used<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    let methods = Arc::new(Mutex::new(Vec::new()));
    let result = Scope { methods: Some(methods.clone()), ..Scope::current() }.run(work);
    let methods = methods.lock().expect("recording does not panic").clone();
    (result, methods)
}

/// Notes that the method with this name gave a result. It has no effect outside [`methods_used`].
pub fn record_method(name: impl fmt::Display) {
    SCOPE.with_borrow(|scope| {
        if let Some(methods) = &scope.methods {
            methods.lock().expect("recording does not panic").push(name.to_string());
        }
    });
}

/// For tests: what `task` returns when it is cancelled at its first progress report.
///
/// # Panics
///
/// If it ends without a report.
#[track_caller]
pub fn cancelled_midway<T>(task: impl FnOnce() -> T) -> T {
    let itself = Arc::new(std::sync::OnceLock::<Monitor>::new());
    let handle = Arc::clone(&itself);
    let cancel = move |_| handle.get().expect("it is set before it watches").cancel();
    let (monitor, mut outcome) = (itself.get_or_init(|| Monitor::with_progress(cancel)), None);
    assert!(monitor.watch(|| outcome = Some(task())).is_err(), "the task is too short to report");
    outcome.expect("the task has run")
}
