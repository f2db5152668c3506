//! The lists of a Timbuk file: `Ops`, `States` and `Final States`.

use hashbrown::HashSet;
use tree_core::internal::{Name, is_blank};
use tree_core::{Diagnostic, Limit, ReadError, Span};

use super::lexer::Keyword;
use super::reader::Reader;
use crate::format::reading::Role;
use crate::format::reading::declarations::without_suffix;

impl<'a> Reader<'a, '_> {
    /// An entry of a list: a name, and the digits of its `:rank` if it has one.
    fn entry(
        &mut self,
        what: &str,
        exact_names: &HashSet<String>,
    ) -> Result<(Name<'a>, Option<Name<'a>>), Diagnostic> {
        let mut name = self.name(what)?;
        if !name.is_quoted && !exact_names.contains(&*name.text) {
            let stem = without_suffix(&name.text)
                .or(name.text.strip_suffix(':'))
                .filter(|s| !s.is_empty());
            if let Some(len) = stem.map(str::len).filter(|_| self.lexer.peek() != Some(b':')) {
                self.lexer.at = name.span.start();
                name = self.lexer.take(len).expect("the stem is not empty");
            }
        }
        if !self.lexer.eat(":") {
            return Ok((name, None));
        }
        self.lexer.skip_trivia()?;
        Ok((name, Some(self.name("a rank")?)))
    }

    pub(super) fn operators(&mut self, heading: Span) -> Result<(), Diagnostic> {
        (self.has_ops, self.lexer.at) = (true, heading.end());
        loop {
            self.lexer.skip_blanks();
            let (name, digits) = match self.operator_entry() {
                Some(entry) => entry,
                None if self.lexer.skip_stray()? => continue,
                None if !self.continues(|_| true)? => return Ok(()),
                None => match self
                    .entry("a symbol such as `f:2`", &HashSet::new())
                    .map_err(with_missing_heading)?
                {
                    (name, Some(digits)) => (name, digits),
                    _ => {
                        self.refuse_rule()?;
                        continue;
                    }
                },
            };
            self.lexer.at = digits.span.end();
            let rank = self.declared.declare(name.clone(), digits)?;
            if self.pending.transitions.is_none() {
                self.pending.builder.inner.symbol(&name.text, rank);
            }
        }
    }

    /// Reads a declaration that libvata accepts although its name is punctuation: `%:2`, `[:0`.
    fn operator_entry(&mut self) -> Option<(Name<'a>, Name<'a>)> {
        let (name, after) = self.lexer.operator()?;
        let rank = after.strip_prefix(':')?;
        let digits = rank.bytes().take_while(u8::is_ascii_digit).count();
        if digits == 0 || !rank[digits..].chars().next().is_none_or(is_blank) {
            return None;
        }
        // `%f:2` may also be a declaration that is commented out. At the start of a line it is read
        // so.
        let is_doubtful =
            name.strip_prefix('%').is_some_and(|s| s.starts_with(char::is_alphanumeric));
        let before = self.lexer.text[..self.lexer.at].trim_end_matches([' ', '\t']);
        if is_doubtful && before.ends_with('\n') {
            return None;
        }
        let name = self.lexer.take(name.len())?;
        if is_doubtful {
            self.percent_signs.push((name.span, false));
        }
        self.lexer.at += 1;
        Some((name, self.lexer.take(digits)?))
    }

    pub(super) fn states(&mut self, list: Keyword, heading: Span) -> Result<(), ReadError> {
        let role = if list == Keyword::Final { Role::Final } else { Role::Declared };
        self.pending.finals = self.pending.finals.or((role == Role::Final).then_some(heading));
        // Other kinds of section come only after the rules. Before them, a word such as `set` is a
        // state.
        let is_complete = self.pending.transitions.is_some();
        let (may_be_set, mut set) = (matches!(self.lexer.peek(), Some(b'=' | b'{')), Vec::new());
        while self.continues(|keyword| is_complete || !keyword.is_outside_automaton())? {
            let (name, _) =
                self.entry("a state", self.exact_names).map_err(with_missing_heading)?;
            self.refuse_rule()?;
            if may_be_set {
                set.push(name);
            } else {
                self.pending.builder.state(&name, role);
            }
            self.options.limits.check(Limit::States, set.len())?;
            self.pending.check(&self.options.limits)?;
        }
        self.strip_braces(&mut set);
        for name in set.iter().filter(|name| name.is_quoted || !name.text.is_empty()) {
            self.pending.builder.state(name, role);
        }
        Ok(())
    }

    /// Takes the `=` and the braces off `= {p, q}`, unless they are part of the names of states.
    fn strip_braces(&self, set: &mut [Name<'a>]) {
        let is_kept = |name: &Name<'_>| {
            name.is_quoted
                || self.exact_names.contains(&*name.text)
                || self.pending.builder.automaton().state(&name.text).is_some()
        };
        let strip = |name: &mut Name<'a>, front: usize, back: usize| {
            name.span = Span::new(name.span.start() + front, name.span.end() - back);
            name.text = self.lexer.text[name.span.range()].into();
        };
        if let Some(first) = set.first_mut().filter(|n| n.text.starts_with('=') && !is_kept(n)) {
            strip(first, 1, 0);
        }
        let start = usize::from(set.first().is_some_and(|first| first.text.is_empty()));
        if let (Some(first), Some(last)) = (set.get(start), set.last())
            && (first.text.starts_with('{') && !is_kept(first))
            && (last.text.ends_with('}') && !is_kept(last))
        {
            strip(&mut set[start], 1, 0);
            strip(&mut set[set.len() - 1], 0, 1);
        }
    }

    fn refuse_rule(&self) -> Result<(), Diagnostic> {
        if self.lexer.peek() == Some(b'(') || self.lexer.clone().eat_arrow() {
            return Err(with_missing_heading(self.lexer.unexpected("a list of names")));
        }
        Ok(())
    }
}

fn with_missing_heading(error: Diagnostic) -> Diagnostic {
    error.with_help("if the rules start here, put the line `Transitions` before them")
}
