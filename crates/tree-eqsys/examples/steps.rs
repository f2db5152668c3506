//! Solves a system by the paper's method, and shows each step.

use tree_eqsys::{Method, Options, System};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let system: System =
        "Tree = leaf + node(Forest)   Forest = nil + cons(Tree, Forest)".parse()?;
    let solution = system.solve(&Options::default().method(Method::Paper).steps(true))?;
    if let Some(steps) = solution.steps() {
        println!("{steps}\n");
    }
    println!("{solution}");
    Ok(())
}
