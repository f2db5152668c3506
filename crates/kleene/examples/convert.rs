//! Prints a verified expression for the file given as an argument, in any format.

use kleene::{Description, Limits, Options};

const LISTS: &str = "Final States l  Transitions nil -> l  a -> x  cons(x, l) -> l";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input: Description = match std::env::args_os().nth(1) {
        Some(path) => kleene::decode(std::fs::read(path)?)?.value.parse()?,
        None => LISTS.parse()?,
    };
    let solution = input.expression(&Options::default())?.solution;
    assert_eq!(input.verify(solution.system(), &Limits::default())?, None);
    println!("{solution}");
    Ok(())
}
