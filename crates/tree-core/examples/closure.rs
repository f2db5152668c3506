//! Builds the small binary trees as a closure, and then replaces their leaves.

use tree_core::{Diagnostic, Language, Symbol};

fn main() -> Result<(), Diagnostic> {
    let hole = Symbol::constant("c");
    let shapes = "f(c, c)".parse::<Language>()?.closure_up_to(&hole, 5);
    println!("shapes: {shapes}");
    println!("trees:  {}", shapes.product_up_to(&hole, &"a b".parse()?, 3));
    Ok(())
}
