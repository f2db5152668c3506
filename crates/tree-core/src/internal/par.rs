//! Parallel loops with the `rayon` feature, and plain ones without. Results keep their order,
//! and the caller's [`Monitor`](crate::Monitor) watches every thread.

/// Applies `f` to each item.
pub fn map<T: Send, U: Send>(items: Vec<T>, f: impl Fn(T) -> U + Sync + Send) -> Vec<U> {
    let mut slots: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
    let f = &f;
    let mut tasks: Vec<_> =
        slots.iter_mut().map(|(item, result)| move || *result = item.take().map(f)).collect();
    run(&mut tasks.iter_mut().map(|task| task as Task<'_>).collect::<Vec<_>>());
    slots.into_iter().map(|(_, result)| result.expect("every task has run")).collect()
}

/// Runs both closures.
pub fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut a, mut b, mut first, mut second) = (Some(a), Some(b), None, None);
    run(&mut [&mut || first = a.take().map(|a| a()), &mut || second = b.take().map(|b| b())]);
    first.zip(second).expect("every task has run")
}

/// A type-erased closure, so that rayon's machinery is compiled once and not for each caller.
type Task<'a> = &'a mut (dyn FnMut() + Send);

fn run(tasks: &mut [Task<'_>]) {
    #[cfg(feature = "rayon")]
    if tasks.len() > 1 {
        use rayon::prelude::*;
        let scope = crate::monitor::Scope::current();
        return tasks.par_iter_mut().for_each(|task| scope.run(task));
    }
    tasks.iter_mut().for_each(|task| task());
}
