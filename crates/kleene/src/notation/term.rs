//! Reads trees that are written as terms, or as equations that name their repeated parts.

use std::borrow::Cow;
use std::collections::HashMap;

use tree_automata::SharedTerm;
use tree_automata::internal::SharedTermBuilder;
use tree_core::internal::{Excerpt, Lexer, Token, read_term};
use tree_core::{Alphabet, Diagnostic, Span, Term};

/// `name = right_side`, where the name is written at `span`.
struct Equation<'a> {
    name: Cow<'a, str>,
    span: Span,
    right_side: Term,
}

pub(super) fn parse(text: &str) -> Result<SharedTerm, Diagnostic> {
    let mut lexer = Lexer::new(text)?;
    if !at_equation(&lexer)? {
        return Ok(SharedTerm::from(&text.parse::<Term>()?));
    }
    let tree = equations(&mut lexer, |_| false)?;
    if *lexer.token() != Token::End {
        return Err(lexer.unexpected("the next equation"));
    }
    Ok(tree)
}

/// An empty line ends the equations of a tree.
pub(super) fn parse_all(text: &str) -> Result<Vec<SharedTerm>, Diagnostic> {
    let after_empty_line = |lexer: &Lexer<'_>| {
        let gap = &text[lexer.previous().end()..lexer.span().start()];
        gap.split_inclusive('\n').skip(1).any(|line| line.ends_with('\n') && line.trim().is_empty())
    };
    let (mut lexer, mut alphabet, mut trees) = (Lexer::new(text)?, Alphabet::new(), Vec::new());
    while *lexer.token() != Token::End {
        trees.push(match at_equation(&lexer)? {
            true => equations(&mut lexer, after_empty_line)?,
            false => SharedTerm::from(&read_term(&mut lexer, &mut alphabet)?),
        });
    }
    Ok(trees)
}

fn at_equation(lexer: &Lexer<'_>) -> Result<bool, Diagnostic> {
    let mut ahead = lexer.clone();
    Ok(ahead.eat_name()?.is_some() && *ahead.token() == Token::Equals)
}

/// Reads equations until the tree `ends`, and returns the tree of the first.
fn equations(
    lexer: &mut Lexer<'_>,
    ends: impl Fn(&Lexer<'_>) -> bool,
) -> Result<SharedTerm, Diagnostic> {
    let (mut equations, mut alphabet) = (Vec::new(), Alphabet::new());
    while equations.is_empty() || (at_equation(lexer)? && !ends(lexer)) {
        let (span, name) = (lexer.span(), lexer.eat_name()?.unwrap_or_default());
        lexer.advance()?;
        equations.push(Equation { name, span, right_side: read_term(lexer, &mut alphabet)? });
        lexer.eat(&Token::Semicolon)?;
    }
    substitute(&equations)
}

/// The tree of the first equation, with each variable replaced by its own.
fn substitute(equations: &[Equation<'_>]) -> Result<SharedTerm, Diagnostic> {
    let error = |at: usize, fault: &str| {
        let Equation { name, span, .. } = &equations[at];
        Diagnostic::new(format!("{} {fault}", Excerpt(name))).at(*span, "")
    };
    let mut positions = HashMap::new();
    for (at, equation) in equations.iter().enumerate() {
        if positions.insert(&*equation.name, at).is_some() {
            return Err(error(at, "has two equations").with_help(
                "in a file of trees, put an empty line between the equations of two trees",
            ));
        }
    }
    let mut builder = SharedTermBuilder::default();
    let (mut trees, mut is_entered) = (vec![None; equations.len()], vec![false; equations.len()]);
    // A depth-first search, which builds a right side once the variables in it are built.
    let mut stack = vec![(0, false)];
    while let Some((at, is_ready)) = stack.pop() {
        let right_side = &equations[at].right_side;
        if is_ready {
            trees[at] = Some(builder.term(right_side, |name| trees[*positions.get(name)?]));
        } else if !is_entered[at] {
            is_entered[at] = true;
            stack.push((at, true));
            let leaves = right_side.preorder().iter().filter(|symbol| symbol.is_constant());
            stack.extend(leaves.filter_map(|leaf| Some((*positions.get(leaf.name())?, false))));
        } else if trees[at].is_none() {
            return Err(error(at, "is defined in terms of itself, so it is not a finite tree"));
        }
    }
    match (trees.iter().position(Option::is_none), trees[0]) {
        (None, Some(root)) => Ok(builder.finish(root)),
        (unused, _) => {
            Err(error(unused.unwrap_or(0), "is not used in the tree of the first equation"))
        }
    }
}
