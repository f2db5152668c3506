//! Reads the sections of a Timbuk file. White space is free, and declarations are optional.

use hashbrown::HashSet;
use tree_core::{Diagnostic, Limit, Parsed, ReadError, Span};

use super::draft::Draft;
use super::lexer::Keyword;
use super::usual::UsualRules;
use crate::format::scanner::{Declarations, Name, Scanner, with_suffixes_settled, without_suffix};
use crate::{Automaton, ReadOptions, StateId};

pub(in crate::format) fn read(
    text: &str,
    options: &ReadOptions,
) -> Result<Parsed<Automaton>, ReadError> {
    with_suffixes_settled(|whole_names| {
        let mut reader = Reader {
            scanner: Scanner { text, at: 0 },
            options,
            whole_names,
            declared: Declarations::default(),
            found: Vec::new(),
            draft: Draft::default(),
            chosen: None,
            is_usual_case: true,
        };
        reader.sections()?;
        let place = reader.found[options.choose(&reader.found)?].1;
        reader.chosen.unwrap_or(reader.draft).finish(place, &reader.declared, &options.limits)
    })
}

struct Reader<'a, 'b> {
    scanner: Scanner<'a>,
    options: &'b ReadOptions,
    whole_names: &'b HashSet<String>,
    declared: Declarations<'a>,
    /// The name and place of each automaton so far. The last is in `draft`.
    found: Vec<(String, Span)>,
    draft: Draft<'a>,
    /// The wanted automaton, once a later one has started.
    chosen: Option<Draft<'a>>,
    /// Whether the last keyword had its usual letter case.
    is_usual_case: bool,
}

impl<'a> Reader<'a, '_> {
    fn sections(&mut self) -> Result<(), ReadError> {
        self.scanner.skip_trivia()?;
        while self.scanner.peek().is_some() {
            let Some((keyword, span)) = self.keyword(|_| true)? else {
                let error = self.scanner.unexpected("a section such as `Ops` or `Final States`");
                return Err(error
                    .with_help(
                        "the rules need the lines `Final States …` and `Transitions` before them",
                    )
                    .into());
            };
            if self.found.is_empty()
                && matches!(keyword, Keyword::States | Keyword::Final | Keyword::Transitions)
            {
                self.start("", span);
            }
            match keyword {
                Keyword::Ops => self.operators()?,
                Keyword::Automaton => self.header(span)?,
                Keyword::States | Keyword::Final => self.states(keyword)?,
                Keyword::Transitions => self.transitions(span)?,
                Keyword::Skipped => self.skip_section()?,
            }
        }
        Ok(())
    }

    /// Moves past the keyword that starts here, if one does and it is `allowed`.
    ///
    /// A word that goes on as a declaration or a rule is a name. So is one in an unusual letter
    /// case in the middle of a line, unless the file writes its keywords that way.
    fn keyword(
        &mut self,
        allowed: impl Fn(Keyword) -> bool,
    ) -> Result<Option<(Keyword, Span)>, Diagnostic> {
        let mut ahead = self.scanner;
        let Some(word) = ahead.take(ahead.timbuk_word()) else { return Ok(None) };
        let (spelling, mut span) = (word.text.strip_suffix(':').unwrap_or(&word.text), word.span);
        let Some((keyword, is_usual)) =
            Keyword::of(spelling).filter(|&(keyword, _)| allowed(keyword))
        else {
            return Ok(None);
        };
        ahead.skip_trivia()?;
        let before = self.scanner.text[..span.start()].trim_end_matches([' ', '\t', '\u{feff}']);
        let starts_line = before.is_empty() || before.ends_with('\n');
        let has_rank =
            spelling.len() < word.text.len() && ahead.peek().is_some_and(|b| b.is_ascii_digit());
        let goes_on =
            has_rank || matches!(ahead.peek(), Some(b'(' | b':')) || ahead.clone().eat_arrow();
        if goes_on || !(starts_line || is_usual || !self.is_usual_case) {
            return Ok(None);
        }
        if keyword == Keyword::Final {
            match ahead.take(ahead.timbuk_word()) {
                Some(next) if next.text.trim_end_matches(':').eq_ignore_ascii_case("States") => {
                    span = Span::new(span.start(), next.span.end());
                }
                _ => return Ok(None),
            }
            ahead.skip_trivia()?;
        }
        (self.scanner, self.is_usual_case) = (ahead, is_usual);
        Ok(Some((keyword, span)))
    }

    /// Moves past stray punctuation, and tells whether the section goes on: it ends with the text,
    /// or before a keyword that is `allowed`.
    #[inline]
    fn goes_on(&mut self, allowed: impl Fn(Keyword) -> bool) -> Result<bool, Diagnostic> {
        self.skip_punctuation()?;
        let (scanner, is_usual_case) = (self.scanner, self.is_usual_case);
        let ends = self.scanner.peek().is_none() || self.keyword(allowed)?.is_some();
        (self.scanner, self.is_usual_case) = (scanner, is_usual_case);
        Ok(!ends)
    }

    #[inline]
    fn skip_punctuation(&mut self) -> Result<(), Diagnostic> {
        while matches!(self.scanner.peek(), Some(b'.' | b';' | b','))
            && self.scanner.timbuk_word() == 0
        {
            let rest = self.scanner.rest();
            self.scanner.at += rest.len() - rest.trim_start_matches(['.', ';', ',']).len();
            self.scanner.skip_trivia()?;
        }
        Ok(())
    }

    #[inline]
    fn name(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        self.scanner.timbuk_name()?.ok_or_else(|| self.scanner.unexpected(what))
    }

    fn is_wanted(&self) -> bool {
        let name = self.found.last().map(|(name, _)| name);
        self.chosen.is_none()
            && self.options.automaton.as_ref().is_none_or(|wanted| Some(wanted) == name)
    }

    fn start(&mut self, name: &str, span: Span) {
        let previous = std::mem::take(&mut self.draft);
        if !self.found.is_empty() && self.is_wanted() {
            self.chosen = Some(previous);
        }
        self.found.push((name.to_owned(), span));
        if self.is_wanted() {
            self.draft.builder.name(name).automaton.alphabet = self.declared.alphabet.clone();
        }
    }

    fn header(&mut self, span: Span) -> Result<(), Diagnostic> {
        let line_goes_on = !self.scanner.text[span.end()..self.scanner.at].contains('\n');
        let is_named = self.goes_on(|keyword| keyword != Keyword::Skipped || !line_goes_on)?;
        let name = if is_named { Some(self.name("the automaton's name")?) } else { None };
        self.start(name.as_ref().map_or("", |name| &name.text), span);
        self.skip_punctuation()
    }

    /// An entry of a list: a name, and the digits of its `:rank` if it has one.
    fn entry(
        &mut self,
        what: &str,
        whole_names: &HashSet<String>,
    ) -> Result<(Name<'a>, Option<Name<'a>>), Diagnostic> {
        let mut name = self.name(what)?;
        if !name.is_quoted && !whole_names.contains(&*name.text) {
            let stem = without_suffix(&name.text)
                .or(name.text.strip_suffix(':'))
                .filter(|s| !s.is_empty());
            if let Some(len) = stem.map(str::len).filter(|_| self.scanner.peek() != Some(b':')) {
                self.scanner.at = name.span.start();
                name = self.scanner.take(len).expect("the stem is not empty");
            }
        }
        if !self.scanner.eat(":") {
            return Ok((name, None));
        }
        self.scanner.skip_trivia()?;
        Ok((name, Some(self.name("a rank")?)))
    }

    fn operators(&mut self) -> Result<(), Diagnostic> {
        while self.goes_on(|_| true)? {
            let (name, Some(digits)) = self
                .entry("a symbol such as `f:2`", &HashSet::new())
                .map_err(with_missing_heading)?
            else {
                self.refuse_rule()?;
                continue;
            };
            let rank = self.declared.declare(name.clone(), digits)?;
            if self.draft.transitions.is_none() {
                self.draft.builder.symbol(&name.text, rank);
            }
        }
        Ok(())
    }

    fn states(&mut self, list: Keyword) -> Result<(), ReadError> {
        self.draft.has_finals |= list == Keyword::Final;
        // Only after the rules can another kind of section follow; before, `set` is a state.
        let is_complete = self.draft.transitions.is_some();
        while self.goes_on(|keyword| is_complete || keyword != Keyword::Skipped)? {
            let (name, _) =
                self.entry("a state", self.whole_names).map_err(with_missing_heading)?;
            self.refuse_rule()?;
            let state = self.draft.builder.state(&name.text);
            if list == Keyword::Final {
                self.draft.builder.final_state(state);
            }
            self.draft.check(&self.options.limits)?;
        }
        Ok(())
    }

    fn refuse_rule(&self) -> Result<(), Diagnostic> {
        if self.scanner.peek() == Some(b'(') || self.scanner.clone().eat_arrow() {
            return Err(with_missing_heading(self.scanner.unexpected("a list of names")));
        }
        Ok(())
    }

    fn transitions(&mut self, span: Span) -> Result<(), ReadError> {
        self.draft.transitions.get_or_insert(span);
        let (mut children, mut usual) = (Vec::new(), UsualRules::new());
        loop {
            /// The limits are checked at least this often.
            const BATCH: usize = 4096;
            self.scanner.at =
                usual.read(self.scanner.text, self.scanner.at, &mut self.draft, BATCH);
            self.draft.check(&self.options.limits)?;
            self.scanner.skip_trivia()?;
            self.skip_punctuation()?;
            let start = self.scanner;
            if start.peek().is_none() {
                return Ok(());
            }
            let symbol = self.name("a rule")?;
            let has_brackets = self.scanner.peek() == Some(b'(');
            children.clear();
            if has_brackets {
                self.children(&mut children)?;
            }
            if !self.scanner.eat_arrow() {
                let mut error = self.scanner.unexpected("`->`");
                error = error.at(symbol.span, "in the rule that starts here");
                self.scanner = start;
                return if self.goes_on(|_| true)? { Err(error.into()) } else { Ok(()) };
            }
            self.scanner.skip_trivia()?;
            let target = self.name("the rule's target state")?;
            let target = self.draft.builder.state(&target.text);
            if has_brackets {
                self.draft.rule(&symbol, &children, target);
            } else {
                self.draft.bare_rule(symbol, target, &self.declared);
            }
            self.draft.check(&self.options.limits)?;
        }
    }

    /// Reads `(p, q)`.
    #[inline]
    fn children(&mut self, children: &mut Vec<StateId>) -> Result<(), ReadError> {
        let open = Span::new(self.scanner.at, self.scanner.at + 1);
        self.scanner.at += 1;
        self.scanner.skip_trivia()?;
        while !self.scanner.eat(")") {
            if !children.is_empty() && !self.scanner.eat(",") {
                let error = self.scanner.unexpected("`,` or `)`").at(open, "opened here");
                return Err(match self.scanner.peek() {
                    Some(b'(') => error.with_help(
                        "the children of a rule are states; give the inner term a rule of its own",
                    ),
                    _ => error,
                }
                .into());
            }
            self.scanner.skip_trivia()?;
            let child = self.name("a state")?;
            children.push(self.draft.builder.state(&child.text));
            self.options.limits.check(Limit::Rank, children.len())?;
        }
        Ok(self.scanner.skip_trivia()?)
    }

    /// Moves to the next section that concerns an automaton.
    fn skip_section(&mut self) -> Result<(), Diagnostic> {
        // After the rules, a `States` line belongs to the section that is being skipped.
        let is_complete = self.draft.transitions.is_some();
        let ends = |keyword| match keyword {
            Keyword::Ops | Keyword::Automaton => true,
            Keyword::Skipped => false,
            _ => !is_complete,
        };
        while self.goes_on(ends)? {
            self.scanner.at +=
                self.scanner.timbuk_word().max(self.scanner.rest().ceil_char_boundary(1));
            self.scanner.skip_trivia()?;
        }
        Ok(())
    }
}

fn with_missing_heading(error: Diagnostic) -> Diagnostic {
    error.with_help("if the rules start here, put the line `Transitions` before them")
}
