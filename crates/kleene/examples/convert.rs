//! Prints a verified expression for the file given as an argument, in any format.

use kleene::{Language, SolveOptions};

const LISTS: &str = "Final States l  Transitions nil -> l  a -> x  cons(x, l) -> l";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let language: Language = match std::env::args_os().nth(1) {
        Some(path) => kleene::decode(std::fs::read(path)?)?.value.parse()?,
        None => LISTS.parse()?,
    };
    println!("{}", language.expression(&SolveOptions::default().verify(true))?);
    Ok(())
}
