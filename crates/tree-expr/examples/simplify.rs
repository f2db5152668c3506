//! Simplifies the expression given as an argument, and lists its smallest trees.

use tree_core::Diagnostic;
use tree_expr::Expression;

fn main() -> Result<(), Diagnostic> {
    let text = std::env::args().nth(1).unwrap_or("a + h(h(a + h(x))*x .x a)".into());
    let expression = text.parse::<Expression>()?.simplify();
    println!("{expression}  # size {}", expression.size());
    println!("{}", expression.language_up_to(4));
    Ok(())
}
