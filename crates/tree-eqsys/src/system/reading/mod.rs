//! Reads a system, and warns of what is likely to be a mistake.

mod checks;

use std::str::FromStr;
use std::sync::Arc;

use tree_core::internal::lint::unknown_name;
use tree_core::internal::{Lexer, Token};
use tree_core::{Diagnostic, DiagnosticKind, Limit, Limits, Parsed, ReadError};
use tree_expr::{Document, Node};

use self::checks::advise_words;
use crate::System;

impl FromStr for System {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let Document { arena, root, definitions, places, .. } = text.parse()?;
        let right_sides = definitions.into_iter().map(|(_, right_side)| right_side);
        Ok(Self { places: Some(Arc::new(places)), ..Self::from_parts(arena, right_sides, root) })
    }
}

impl System {
    /// Reads an expression or equations within `limits`.
    ///
    /// There is a warning for each part that can have no effect, such as a variable with no tree,
    /// and for each constant that looks like a mistyped variable.
    ///
    /// # Errors
    ///
    /// If the text is malformed or passes a limit.
    pub fn read(text: &str, limits: &Limits) -> Result<Parsed<Self>, ReadError> {
        Self::read_goal(text, None, limits, |_| false)
    }

    /// As [`read`](Self::read), with a `variable` as the goal if one is named. `is_empty` decides
    /// emptiness, and is asked only where the checks of this crate cannot tell.
    #[doc(hidden)]
    pub fn read_goal(
        text: &str,
        variable: Option<&str>,
        limits: &Limits,
        is_empty: impl FnOnce(&Self) -> bool,
    ) -> Result<Parsed<Self>, ReadError> {
        limits.check_total(Limit::Input, text.len() as u64)?;
        check_depth(text, limits)?;
        let mut system: Self = text.parse().map_err(|error| with_advice(error, text))?;
        system.check_limits(limits)?;
        if let Some(name) = variable {
            let names = system.variables().map(|variable| system.name(variable));
            let found =
                system.variable(name).ok_or_else(|| unknown_name("variable", name, names))?;
            system = system.with_goal(found);
        }
        let places = system.places.clone().unwrap_or_default();
        let mut warnings = system.warnings(&places);
        let written = match system.arena.node(system.goal) {
            Node::Var(variable) => system.right_side(variable),
            _ => system.goal,
        };
        let has_products_of_variables =
            || places.operators().next().is_some() && system.dependency_graph().is_recursive();
        if system.arena.node(written) != Node::Zero
            && warnings.iter().all(|warning| warning.kind != DiagnosticKind::Empty)
            && (places.first_zero().is_some() || has_products_of_variables())
            && is_empty(&system)
        {
            let zero = places.stray_zeros().first().copied().or(places.first_zero());
            warnings.retain(|warning| warning.labels.first().map(|label| label.span) != zero);
            let reason = match zero {
                Some(span) => Diagnostic::new(
                    "the language is empty: every tree would need a subtree from `0`, which is the empty language",
                )
                .at(span, "")
                .with_help("the symbol named 0 is written `\"0\"`"),
                None => Diagnostic::new(
                    "the language is empty: a variable recurses through a product and has no base case",
                )
                .with_help("add a base case to the right operand of the product"),
            };
            let is_meant = !system.zero_variables().1.is_empty();
            let kind = if is_meant { DiagnosticKind::Note } else { DiagnosticKind::Empty };
            warnings.insert(0, reason.with_kind(kind));
        }
        Ok(Parsed::new(system, warnings))
    }

    /// Fails if there are more variables, or a higher rank, than `limits` allow.
    #[doc(hidden)]
    pub fn check_limits(&self, limits: &Limits) -> Result<(), tree_core::LimitError> {
        limits.check_total(Limit::States, self.right_sides.len() as u64)?;
        let mut ranks = self.arena.alphabet().iter().map(|(_, symbol)| symbol.rank().0 as u64);
        ranks.try_for_each(|rank| limits.check_total(Limit::Rank, rank))
    }
}

/// Limits the nesting depth by the limit on states, since an open bracket takes about as much
/// memory.
fn check_depth(text: &str, limits: &Limits) -> Result<(), ReadError> {
    // Counting bytes is quick and overestimates the depth, so most texts need no lexing.
    if limits.check(Limit::States, text.bytes().filter(|&byte| byte == b'(').count()).is_ok() {
        return Ok(());
    }
    let (mut lexer, mut depth) = (Lexer::new(text)?, 0usize);
    while *lexer.token() != Token::End {
        depth += usize::from(*lexer.token() == Token::Open);
        depth = depth.saturating_sub(usize::from(*lexer.token() == Token::Close));
        limits.check(Limit::States, depth)?;
        lexer.advance()?;
    }
    Ok(())
}

/// Adds advice to a syntax error if the text looks like a regular expression for words.
fn with_advice(error: Diagnostic, text: &str) -> Diagnostic {
    let code = || text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    let has_mark = |line: &str| {
        let after = |sign| line.split(sign).skip(1);
        line.contains(['?', '[', '{', '\\', '^', '$', '∪', 'ε', 'λ'])
            || line.contains(".*")
            || line.ends_with('+')
            || after('*').any(|rest| !rest.starts_with(char::is_alphabetic))
            || after(')')
                .any(|rest| rest.starts_with(|c: char| c == '(' || c == '+' || c.is_alphanumeric()))
            || (line.contains('=') && !text.contains('('))
    };
    let is_tree_like =
        |line: &str| line.contains(", ") || line.contains('"') || line.contains("->");
    advise_words(error, code().any(has_mark) && !code().any(is_tree_like))
}
