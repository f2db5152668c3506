//! Reads the expression syntax, with its stack on the heap.

use std::borrow::Cow;
use std::str::FromStr;

use tree_core::internal::{Excerpt, Lexer, Token};
use tree_core::{Diagnostic, Rank, Span, SymbolId};

use crate::document::{OperatorPlace, Places};
use crate::{Arena, Document, ExprId, Node, VarId};

impl FromStr for Document {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let lexer = Lexer::new(text)?;
        let mut parser = Parser {
            text,
            lexer,
            arena: Arena::new(),
            places: Places::default(),
            summands: Vec::new(),
        };
        let mut definitions = Vec::new();
        let root = if parser.at_definition()? {
            parser.declare_variables()?;
            while *parser.lexer.token() != Token::End {
                definitions.push(parser.definition()?);
            }
            parser.arena.var(definitions[0].0)
        } else {
            let root = parser.sum(None)?;
            if *parser.lexer.token() != Token::End {
                return Err(parser.after_operand("`+`, a product, a closure or the end"));
            }
            root
        };
        Ok(Self { arena: parser.arena, root, definitions, places: parser.places })
    }
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    arena: Arena,
    places: Places,
    /// The summands that are names, of the sums that are still open, and their places.
    summands: Vec<(ExprId, Span)>,
}

/// The unfinished part of a sum.
#[derive(Default)]
struct Pending {
    /// The summands so far.
    sum: Option<ExprId>,
    /// A product that waits for its right operand: the left one, the constant and its place.
    product: Option<(ExprId, SymbolId, Span)>,
    /// Where the current summand starts.
    start: usize,
    /// Where the sum's summands start in the parser's list.
    first_summand: usize,
    /// The first `+` and the first `|`.
    signs: [Option<Span>; 2],
}

/// An open bracket.
struct Bracket<'a> {
    outside: Pending,
    span: Span,
    /// The symbol before the bracket, if it holds arguments, and its place.
    symbol: Option<(Cow<'a, str>, Span)>,
    first_argument: usize,
}

impl<'a> Parser<'a> {
    fn at_definition(&self) -> Result<bool, Diagnostic> {
        let mut ahead = self.lexer.clone();
        Ok(ahead.eat_name()?.is_some() && *ahead.token() == Token::Equals)
    }

    /// Declares all variables first, since a name is a variable even before its equation.
    fn declare_variables(&mut self) -> Result<(), Diagnostic> {
        let mut ahead = self.lexer.clone();
        while *ahead.token() != Token::End {
            let span = ahead.span();
            match ahead.eat_name()? {
                None => ahead.advance()?,
                Some(name) if *ahead.token() == Token::Equals => {
                    let variable = self.arena.variable(&name);
                    if let Some(&first) = self.places.definitions.get(variable) {
                        return Err(Diagnostic::new(format!(
                            "{} has two equations",
                            Excerpt(&name)
                        ))
                        .at(span, "the second")
                        .at(first, "the first")
                        .with_help("join their right sides with `+`"));
                    }
                    self.places.definitions.push(span);
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    fn definition(&mut self) -> Result<(VarId, ExprId), Diagnostic> {
        if !self.at_definition()? {
            return Err(self.after_operand("`+`, a product, a closure or the next equation"));
        }
        let name = self.lexer.eat_name()?.unwrap_or_default();
        self.lexer.advance()?;
        let variable = self.arena.variable(&name);
        let right_side = self.sum(Some(variable))?;
        self.lexer.eat(&Token::Semicolon)?;
        Ok((variable, right_side))
    }

    /// Reads an expression, which may be the right side of the variable `defined`.
    fn sum(&mut self, defined: Option<VarId>) -> Result<ExprId, Diagnostic> {
        let mut brackets: Vec<Bracket<'a>> = Vec::new();
        let mut arguments: Vec<ExprId> = Vec::new();
        let mut pending = Pending::default();
        loop {
            let span = self.lexer.span();
            let mut start = span.start();
            if pending.product.is_none() {
                pending.start = start;
            }
            let name = self.lexer.eat_name()?;
            let open = self.lexer.span();
            let opens = self.lexer.eat(&Token::Open)?;
            let mut operand = match name {
                Some(name) if !opens || self.lexer.eat(&Token::Close)? => self.leaf(&name, span)?,
                None if !opens && self.lexer.eat(&Token::Zero)? => {
                    let is_nested = !brackets.is_empty() || pending.sum.is_some();
                    self.zero(is_nested, pending.product.is_some())?
                }
                None if !opens => return Err(self.lexer.unexpected("an expression")),
                name => {
                    brackets.push(Bracket {
                        outside: std::mem::replace(&mut pending, self.new_sum()),
                        span: open,
                        symbol: name.map(|name| (name, span)),
                        first_argument: arguments.len(),
                    });
                    continue;
                }
            };
            while let Some(sum) = self.operators(operand, start, &mut pending)? {
                let Some(bracket) = brackets.last() else {
                    self.end_sum(&pending, defined);
                    return Ok(sum);
                };
                if bracket.symbol.is_some() && self.lexer.eat(&Token::Comma)? {
                    arguments.push(sum);
                    self.end_sum(&pending, None);
                    pending = self.new_sum();
                    break;
                }
                if !self.lexer.eat(&Token::Close)? {
                    let expected = if bracket.symbol.is_some() { "`,` or `)`" } else { "`)`" };
                    return Err(self.after_operand(expected).at(bracket.span, "opened here"));
                }
                let bracket = brackets.pop().expect("a bracket is open");
                // In `a + (b + c)` the inner summands are those of the outer sum.
                let is_inner_sum = bracket.symbol.is_none()
                    && bracket.outside.product.is_none()
                    && !matches!(self.lexer.token(), Token::Star | Token::Dot)
                    && matches!(self.arena.node(sum), Node::Sum(..));
                if !is_inner_sum {
                    self.end_sum(&pending, None);
                }
                (operand, start, pending) = (sum, bracket.span.start(), bracket.outside);
                if let Some((name, span)) = bracket.symbol {
                    arguments.push(sum);
                    let children = &arguments[bracket.first_argument..];
                    let symbol = self.symbol(&name, Rank(children.len()), span)?;
                    (operand, start) = (self.arena.apply_symbol(symbol, children), span.start());
                    arguments.truncate(bracket.first_argument);
                }
            }
        }
    }

    fn new_sum(&self) -> Pending {
        Pending { first_summand: self.summands.len(), ..Pending::default() }
    }

    fn end_sum(&mut self, sum: &Pending, defined: Option<VarId>) {
        let summands = &mut self.summands[sum.first_summand..];
        // `X = X` is reported as having no base case.
        let is_sum = sum.signs != [None; 2] || summands.len() > 1;
        let own = defined.filter(|_| is_sum).and_then(|variable| {
            let is_own = |&expr: &ExprId| self.arena.node(expr) == Node::Var(variable);
            Some((variable, summands.iter().map(|&(expr, _)| expr).find(is_own)?))
        });
        self.places.check_summands(summands, own);
        self.summands.truncate(sum.first_summand);
    }

    /// Reads the operators after an atom that begins at `start`. Returns the sum if it ends here,
    /// and `None` if another operand must follow.
    fn operators(
        &mut self,
        mut operand: ExprId,
        start: usize,
        pending: &mut Pending,
    ) -> Result<Option<ExprId>, Diagnostic> {
        while *self.lexer.token() == Token::Star {
            let (c, span) = self.operator_constant("closure", "write `E*c`")?;
            operand = self.arena.closure(operand, c);
            self.places.operators.push(OperatorPlace { expr: operand, start, span });
        }
        if let Some((left, c, span)) = pending.product.take() {
            operand = self.arena.product(left, c, operand);
            self.places.operators.push(OperatorPlace { expr: operand, start: pending.start, span });
        }
        if *self.lexer.token() == Token::Dot {
            let (c, span) = self.operator_constant("product", "write `E .c F`")?;
            if !matches!(self.lexer.token(), Token::Name(_) | Token::Open | Token::Zero) {
                let constant = Excerpt(self.arena.alphabet()[c].name());
                let error = self.lexer.unexpected("the product's right operand");
                return Err(error
                    .at(span, format!("{constant} is read as its constant"))
                    .with_help("a product names the constant that it replaces: write `E .c F`"));
            }
            pending.product = Some((operand, c, span));
            return Ok(None);
        }
        let sum = pending.sum.take().map_or(operand, |left| self.arena.sum(left, operand));
        // Only the names in equations are checked, since the paper's method repeats other summands.
        if self.has_definitions()
            && matches!(self.arena.node(operand), Node::Var(_) | Node::Apply(_, []))
        {
            self.summands.push((operand, Span::new(pending.start, self.lexer.previous().end())));
        }
        let sign = self.lexer.span();
        if self.lexer.eat(&Token::Plus)? {
            pending.signs[usize::from(&self.text[sign.range()] == "|")].get_or_insert(sign);
            pending.sum = Some(sum);
            return Ok(None);
        }
        if let [Some(plus), Some(bar)] = pending.signs {
            self.places.mixed_sums.push([plus, bar]);
        }
        Ok(Some(sum))
    }

    fn operator_constant(&mut self, what: &str, fix: &str) -> Result<(SymbolId, Span), Diagnostic> {
        let sign = self.lexer.span();
        self.lexer.advance()?;
        let span = self.lexer.span();
        let missing = || {
            Diagnostic::new(format!("this {what} has no constant"))
                .at(sign, "")
                .with_help(format!("name the leaf that it replaces: {fix}"))
        };
        let name = self.lexer.eat_name()?.ok_or_else(missing)?;
        if *self.lexer.token() == Token::Equals {
            return Err(missing());
        }
        Ok((self.symbol(&name, Rank(0), span)?, Span::new(sign.start(), span.end())))
    }

    fn leaf(&mut self, name: &str, span: Span) -> Result<ExprId, Diagnostic> {
        if *self.lexer.token() == Token::Equals && self.has_definitions() {
            let message = "expected an expression, found the next equation";
            return Err(Diagnostic::new(message).at(span, ""));
        }
        if let Some(variable) = self.arena.find_variable(name) {
            self.places.variables.push((variable, span));
            return Ok(self.arena.var(variable));
        }
        let known = self.arena.alphabet().len();
        let symbol = self.symbol(name, Rank(0), span)?;
        if symbol.index() == known && self.has_definitions() {
            let is_bare =
                self.lexer.previous() == span && !self.text[span.range()].starts_with('"');
            if is_bare {
                self.places.bare_constants.push((symbol, span));
            }
        }
        Ok(self.arena.leaf(symbol))
    }

    fn zero(&mut self, is_nested: bool, is_right_operand: bool) -> Result<ExprId, Diagnostic> {
        if *self.lexer.token() == Token::Open {
            return Err(Diagnostic::new("`0` is the empty language and takes no arguments")
                .at(self.lexer.previous(), "")
                .with_help("the symbol named 0 is written `\"0\"`"));
        }
        let (span, next) = (self.lexer.previous(), self.lexer.token());
        let is_operand = is_right_operand || matches!(next, Token::Star | Token::Dot);
        if !is_operand && (is_nested || *next == Token::Plus) && &self.text[span.range()] == "0" {
            self.places.stray_zeros.push(span);
        }
        self.places.first_zero.get_or_insert(span);
        Ok(self.arena.zero())
    }

    fn symbol(&mut self, name: &str, rank: Rank, span: Span) -> Result<SymbolId, Diagnostic> {
        if let Some(variable) = self.arena.find_variable(name) {
            let role = if rank == Rank(0) { "be an operator's constant" } else { "take arguments" };
            return Err(Diagnostic::new(format!("the variable {} cannot {role}", Excerpt(name)))
                .at(span, "")
                .at(self.places.definition(variable), "its equation"));
        }
        Ok(self.arena.symbol(name, rank))
    }

    fn has_definitions(&self) -> bool {
        !self.places.definitions.is_empty()
    }

    /// The error for a token that cannot follow an operand.
    fn after_operand(&self, expected: &str) -> Diagnostic {
        let error = self.lexer.unexpected(expected);
        // In `E . f(a, b)` the symbol `f` is taken for the constant, and the comma is the first
        // thing that does not fit.
        let before = &self.text[..self.lexer.span().start()];
        let after_dot = before.rsplit_once(['.', '·']).is_some_and(|(_, rest)| {
            let name = rest.trim_start().trim_start_matches(char::is_alphanumeric);
            name.starts_with('(') && !name.contains(')')
        });
        match self.lexer.token() {
            Token::Comma if after_dot => {
                error.with_help("a product names the constant that it replaces: write `E .c F`")
            }
            Token::Name(_) | Token::Zero => error.with_help("is a `+` or a `,` missing before it?"),
            _ => error,
        }
    }
}
