//! How time grows with the input, and shrinks with threads.

use std::time::Instant;

use anyhow::{Result, ensure};
use kleene::{Form, Options};

use super::Bench;
use crate::families;
use crate::table::{self, row};

pub(super) fn chain(bench: &Bench) -> Result<()> {
    println!("A chain, converted to the flat form and read back (best of 3)\n");
    let (mut rows, mut times) = (Vec::new(), Vec::new());
    for states in [100_000, 1_000_000] {
        let (input, result) = (bench.save(&families::chain(states))?, bench.path("chain.rte"));
        let converting = bench.run(3, "expr --form flat --stats", &[&input])?;
        std::fs::rename(bench.stdout(), &result)?;
        let reading = bench.run(3, "info", &[&result])?;
        let size = converting.stat("size").unwrap_or_default();
        ensure!(
            std::fs::read_to_string(bench.stdout())?.contains(&format!("size: {size}\n")),
            "the result reads back with another size"
        );
        times.push([converting.seconds, reading.seconds]);
        let cells = [&converting, &reading]
            .map(|m| row![format!("{:.2}", m.seconds), format!("{:.0}", m.megabytes)]);
        rows.push([row![states, size], cells.concat()].concat());
    }
    let ratio = |part: usize| format!("{:.1}", times[1][part] / times[0][part]);
    rows.push(row!["ratio", "", ratio(0), "", ratio(1), ""]);
    table::print(&["states", "size", "convert, s", "peak MB", "read back, s", "peak MB"], &rows);
    Ok(())
}

pub(super) fn threads() -> Result<()> {
    const COMPONENTS: usize = 400;
    const STATES: usize = 40;
    println!(
        "{COMPONENTS} components of {STATES} states, to the flat form, in process (best of 5)\n"
    );
    let automaton = families::components(COMPONENTS, STATES, 1);
    let (system, options) = (automaton.to_system(), Options::default().form(Form::Flat));
    let solver = || system.expression(&options);
    let whole = || automaton.expression(&options).map(|conversion| conversion.solution);
    let mut rows = Vec::new();
    for (name, solve) in [
        ("the solver", &solver as &(dyn Fn() -> _ + Sync)),
        ("with the choice of automaton", &whole),
    ] {
        let (mut seconds, mut results) = ([f64::MAX; 2], [String::new(), String::new()]);
        for threads in [1, 2].into_iter().cycle().take(10) {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
            let started = Instant::now();
            let solution = pool.install(solve)?;
            seconds[threads - 1] = seconds[threads - 1].min(started.elapsed().as_secs_f64());
            results[threads - 1] = solution.to_string();
        }
        ensure!(results[0] == results[1], "the result depends on the number of threads");
        let [one, two] = seconds;
        rows.push(row![
            name,
            format!("{one:.2}"),
            format!("{two:.2}"),
            format!("{:.2}", one / two)
        ]);
    }
    table::print(&["", "1 thread, s", "2 threads, s", "speed-up"], &rows);
    Ok(())
}
