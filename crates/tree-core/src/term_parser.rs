//! Reads trees: expressions with no operators.

use std::borrow::Cow;
use std::str::FromStr;

use crate::internal::{Lexer, Token};
use crate::{Alphabet, Diagnostic, Rank, Span, Term};

/// An open bracket. It holds the children of the node at this index, or only groups if there is
/// none.
struct Open {
    node: Option<usize>,
    span: Span,
}

impl Term {
    /// Reads any number of trees, separated by white space, as in a file with one tree a line.
    ///
    /// # Errors
    ///
    /// At the first place where the text is not a tree.
    pub fn parse_all(text: &str) -> Result<Vec<Term>, Diagnostic> {
        let mut lexer = Lexer::new(text)?;
        let mut alphabet = Alphabet::new();
        let mut terms = Vec::new();
        while *lexer.token() != Token::End {
            terms.push(read_term(&mut lexer, &mut alphabet)?);
        }
        Ok(terms)
    }
}

impl FromStr for Term {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let mut lexer = Lexer::new(text)?;
        let term = read_term(&mut lexer, &mut Alphabet::new())?;
        match lexer.token() {
            Token::End => Ok(term),
            _ => Err(unexpected(&lexer, "the end of the tree")),
        }
    }
}

/// Reads the tree that starts at the current token. Its symbols are added to `alphabet`.
pub fn read_term(lexer: &mut Lexer<'_>, alphabet: &mut Alphabet) -> Result<Term, Diagnostic> {
    let mut nodes: Vec<(Cow<'_, str>, usize)> = Vec::new();
    let mut open: Vec<Open> = Vec::new();
    'operand: loop {
        let span = lexer.span();
        if lexer.eat(&Token::Open)? {
            open.push(Open { node: None, span });
            continue;
        }
        let Some(name) = lexer.eat_name()? else { return Err(unexpected(lexer, "a symbol")) };
        nodes.push((name, 0));
        let span = lexer.span();
        if lexer.eat(&Token::Open)? && !lexer.eat(&Token::Close)? {
            open.push(Open { node: Some(nodes.len() - 1), span });
            continue;
        }
        while let Some(&Open { node, span }) = open.last() {
            if let Some(node) = node {
                nodes[node].1 += 1;
                if lexer.eat(&Token::Comma)? {
                    continue 'operand;
                }
            }
            if !lexer.eat(&Token::Close)? {
                let expected = if node.is_some() { "`,` or `)`" } else { "`)`" };
                return Err(unexpected(lexer, expected).at(span, "opened here"));
            }
            open.pop();
        }
        // The alphabet lets equal symbols share their name.
        let symbols = nodes.iter().map(|(name, rank)| {
            let id = alphabet.insert(name, Rank(*rank));
            alphabet[id].clone()
        });
        return Ok(Term::from_preorder(symbols.collect()).expect("ranks were counted"));
    }
}

fn unexpected(lexer: &Lexer<'_>, expected: &str) -> Diagnostic {
    let error = lexer.unexpected(expected);
    match lexer.token() {
        Token::Zero => error.with_help("the symbol named 0 is written `\"0\"`"),
        Token::Plus | Token::Dot | Token::Star => error.with_help("a tree has no operators"),
        _ => error,
    }
}
