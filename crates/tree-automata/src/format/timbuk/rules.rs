//! The `Transitions` of a Timbuk file.

use tree_core::internal::lint::unsupported;
use tree_core::internal::{Name, Scanner, is_blank};
use tree_core::{Diagnostic, Limit, ReadError, Span};

use super::fast_path::FastPath;
use super::reader::Reader;
use crate::StateId;
use crate::format::reading::{Places, Role};

/// The limits are checked at least once in this many rules.
const BATCH: usize = 4096;

impl<'a> Reader<'a, '_> {
    pub(super) fn transitions(&mut self, heading: Span) -> Result<(), ReadError> {
        self.pending.transitions.get_or_insert(heading);
        self.lexer.at = heading.end();
        self.pending.builder.expect_rules(self.lexer.text.len() - heading.end());
        // The fast path does not record places.
        let batch = if self.places == Places::Kept { 0 } else { BATCH };
        let (mut children, mut fast_path) = (Vec::new(), FastPath::new());
        loop {
            self.lexer.skip_blanks();
            self.lexer.at =
                fast_path.read(self.lexer.text, self.lexer.at, &mut self.pending, batch);
            self.pending.check(&self.options.limits)?;
            self.lexer.skip_blanks();
            let start = self.lexer;
            let operator = self.operator();
            if operator.is_none() && self.lexer.skip_stray()? {
                continue;
            }
            if start.peek().is_none() {
                return Ok(());
            }
            match self.rule(operator, &mut children) {
                Ok(()) => {}
                Err(ReadError::Invalid(error)) => {
                    self.lexer = start;
                    let ends = !self.continues(|_| true)?;
                    return if ends {
                        Ok(())
                    } else {
                        Err(top_down(*start).unwrap_or(error).into())
                    };
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// The symbol of a rule, if only libvata's reading finds one here: `%(q, q) -> q`, `. -> q`.
    #[inline]
    fn operator(&mut self) -> Option<Name<'a>> {
        let (name, after) = self.lexer.operator()?;
        // Release 0.2.1 wrote a symbol with an arrow between brackets, `[a->b]`, with no quotes.
        if after.starts_with("->") && name.contains('[') {
            let word = &self.lexer.rest()[..self.lexer.word_len()];
            if word.len() > name.len() && self.declared.has(word) {
                return None;
            }
        }
        let line = after.trim_start_matches([' ', '\t']);
        let continues = line.starts_with(['(', '→']) || line.starts_with("->");
        if continues && name.starts_with('%') && !self.declared.has(name) {
            // `%` starts a rule only if it is the whole symbol and the line has the shape of a
            // rule. `%f(q) -> q` is a rule that is commented out.
            let line = line.lines().next()?;
            let (left, right) = line.split_once("->").or_else(|| line.split_once('→'))?;
            let is_rule = (left.is_empty() || left.trim_end().ends_with(')'))
                && !right.trim().contains(is_blank)
                && !right.trim().is_empty();
            if !is_rule || name != "%" {
                let span = self.lexer.span(name.len());
                if is_rule {
                    self.percent_signs.push((span, true));
                }
                return None;
            }
        }
        // libvata always writes `Ops`. Without it, a leading quote is more likely an unclosed one.
        let is_unclosed = !self.has_ops && name.starts_with(['\'', '"']);
        (continues && !is_unclosed).then(|| self.lexer.take(name.len()))?
    }

    /// Reads a rule, whose symbol may have been read, and stops right after it.
    #[inline]
    fn rule(
        &mut self,
        symbol: Option<Name<'a>>,
        children: &mut Vec<StateId>,
    ) -> Result<(), ReadError> {
        self.lexer.skip_trivia()?;
        let symbol = symbol.map_or_else(|| self.name("a rule"), Ok)?;
        let has_brackets = self.lexer.peek() == Some(b'(');
        children.clear();
        if has_brackets {
            self.children(children)?;
        }
        if !self.lexer.eat_arrow() {
            let error = self.lexer.unexpected("`->`");
            let is_comment = symbol.text.starts_with('#') || symbol.text.starts_with("//");
            let error =
                if is_comment { error.with_help("a comment starts with `%`") } else { error };
            return Err(error.at(symbol.span, "in the rule that starts here").into());
        }
        self.lexer.skip_trivia()?;
        let name = self.name("the rule's target state")?;
        if self.lexer.peek() == Some(b'(') {
            return Err(self.lexer.unexpected("the next rule").into());
        }
        self.lexer.at = name.span.end();
        let target = self.pending.builder.state(&name, Role::Target);
        if has_brackets {
            self.pending.rule(&symbol, children, target);
        } else {
            self.pending.bare_rule(symbol, target, &self.declared);
        }
        Ok(())
    }

    /// Reads `(p, q)`.
    #[inline]
    fn children(&mut self, children: &mut Vec<StateId>) -> Result<(), ReadError> {
        let open = self.lexer.span(1);
        self.lexer.at += 1;
        self.lexer.skip_trivia()?;
        while !self.lexer.eat(")") {
            if !children.is_empty() && !self.lexer.eat(",") {
                let error = self.lexer.unexpected("`,` or `)`").at(open, "opened here");
                return Err(match self.lexer.peek() {
                    Some(b'(') => error.with_help(
                        "the children of a rule are states; give the inner term a rule of its own",
                    ),
                    _ => error,
                }
                .into());
            }
            self.lexer.skip_trivia()?;
            let child = self.name("a state")?;
            children.push(self.pending.builder.state(&child, Role::Child));
            self.options.limits.check(Limit::Rank, children.len())?;
        }
        Ok(self.lexer.skip_trivia()?)
    }
}

/// The error for the faulty rule at `start`, if it has children to the right of its arrow.
fn top_down(start: Scanner<'_>) -> Option<Diagnostic> {
    let line = start.line();
    let (_, right) = line.split_once("->").or_else(|| line.split_once('→'))?;
    let target = right.trim_start().trim_start_matches(|c: char| !is_blank(c) && c != '(');
    target.trim_start().starts_with('(').then(|| {
        unsupported("this rule is top-down, and those under `Transitions` are bottom-up")
            .at(Span::new(start.at, start.at + line.trim_end().len()), "")
            .with_help(
                "turn each rule round, as in `f(p, q) -> r`; or make the file a grammar, with the \
                 start state alone on a line before the rules and no headings",
            )
    })
}
