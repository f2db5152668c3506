//! Compares two automata, and prints the minimal automaton of their difference.

use tree_automata::Automaton;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let all: Automaton = "Final States n  Transitions zero -> n  s(n) -> n".parse()?;
    let even: Automaton = "Final States e  Transitions zero -> e  s(e) -> o  s(o) -> e".parse()?;
    let limits = Default::default();
    if let Some(tree) = all.inclusion_counterexample(&even, &limits)? {
        println!("% {tree} is not even");
    }
    print!("{}", all.difference(&even, &limits)?.minimize(&limits)?);
    Ok(())
}
