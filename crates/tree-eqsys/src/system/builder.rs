//! Builds a system from names.

use hashbrown::HashMap;
use tree_expr::{Arena, ExprId, Expression, Node};

use crate::{System, SystemError};

/// Collects equations in any order. As in the text syntax, a constant is a variable exactly when it
/// has an equation, and the system stands for the first variable.
///
/// ```
/// use tree_eqsys::System;
///
/// let parity = System::builder()
///     .equation("Even", "zero + s(Odd)".parse()?)
///     .equation("Odd", "s(Even)".parse()?)
///     .finish()?;
/// assert_eq!(parity, "Even = zero + s(Odd)   Odd = s(Even)".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SystemBuilder {
    equations: Vec<(String, Expression)>,
}

impl System {
    /// A builder with no equation.
    pub fn builder() -> SystemBuilder {
        SystemBuilder::default()
    }
}

impl SystemBuilder {
    /// Adds `variable = right_side`.
    pub fn equation(&mut self, variable: &str, right_side: Expression) -> &mut Self {
        self.equations.push((variable.to_owned(), right_side));
        self
    }

    /// The system. With no equation, it is the expression `0`.
    ///
    /// # Errors
    ///
    /// If a variable has two equations, takes arguments, or is an operator's constant.
    pub fn finish(&self) -> Result<System, SystemError> {
        let mut arena = Arena::new();
        for (position, (name, _)) in self.equations.iter().enumerate() {
            if arena.variable(name).index() != position {
                return Err(SystemError::Repeated(name.clone()));
            }
        }
        let right_sides = self.equations.iter().map(|(_, side)| import(&mut arena, side)).collect();
        let first = self.equations.first().map(|(name, _)| arena.variable(name));
        let goal = match first {
            Some(variable) => arena.var(variable),
            None => arena.zero(),
        };
        System::new(arena, right_sides, goal)
    }
}

/// Copies `expression` into `arena`. A constant with the name of one of its variables becomes that
/// variable.
fn import(arena: &mut Arena, expression: &Expression) -> ExprId {
    let source = expression.arena();
    let name = |symbol| source.alphabet()[symbol].name();
    let mut images: HashMap<ExprId, ExprId> = HashMap::new();
    for expr in source.postorder(&[expression.root()]) {
        let operands: Vec<_> = source.children(expr).iter().map(|child| images[child]).collect();
        let image = match source.node(expr) {
            Node::Apply(f, _) => match arena.find_variable(name(f)) {
                Some(variable) if operands.is_empty() => arena.var(variable),
                _ => arena.apply(name(f), &operands),
            },
            Node::Product(_, c, _) => {
                let c = arena.constant(name(c));
                arena.product(operands[0], c, operands[1])
            }
            Node::Closure(_, c) => {
                let c = arena.constant(name(c));
                arena.closure(operands[0], c)
            }
            // An `Expression` has no variable, and `0` is the sum of nothing.
            Node::Sum(..) | Node::Zero | Node::Var(_) => arena.sum_of(operands),
        };
        images.insert(expr, image);
    }
    images[&expression.root()]
}
