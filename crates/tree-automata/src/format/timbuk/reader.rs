//! Reads the sections of a Timbuk file. White space is free, and declarations are optional.

use hashbrown::HashSet;
use tree_core::internal::lint::{doubtful, few, unsupported};
use tree_core::internal::{Name, Scanner};
use tree_core::{Diagnostic, ReadError, Span};

use super::lexer::{Keyword, Lexer};
use super::pending::PendingAutomaton;
use crate::ReadOptions;
use crate::format::reading::declarations::{Declarations, read_with_exact_names};
use crate::format::reading::{CheckedBuilder, Places};

/// The lines with which AutoQ starts a file in its present format.
pub(super) const AUTOQ: [&str; 5] =
    ["Numbers", "Constants", "Predicates", "Root States", "Extended Dirac"];

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    places: Places,
) -> Result<CheckedBuilder, ReadError> {
    read_with_exact_names(|exact_names| {
        let mut reader = Reader {
            lexer: Lexer(Scanner::new(text)),
            options,
            places,
            exact_names,
            declared: Declarations::default(),
            has_ops: false,
            percent_signs: Vec::new(),
            regexps: Vec::new(),
            found: Vec::new(),
            pending: PendingAutomaton::new(places),
            chosen: None,
            is_usual_case: true,
        };
        reader.sections()?;
        reader.finish()
    })
}

pub(super) struct Reader<'a, 'b> {
    pub(super) lexer: Lexer<'a>,
    pub(super) options: &'b ReadOptions,
    pub(super) places: Places,
    pub(super) exact_names: &'b HashSet<String>,
    pub(super) declared: Declarations<'a>,
    pub(super) has_ops: bool,
    /// Each `%` that libvata and Timbuk read differently, and whether it is read as a comment.
    pub(super) percent_signs: Vec<(Span, bool)>,
    regexps: Vec<Span>,
    /// The name and place of each automaton so far. The last is in `pending`.
    found: Vec<(String, Span)>,
    pub(super) pending: PendingAutomaton<'a>,
    /// The wanted automaton, once a later one has started.
    chosen: Option<PendingAutomaton<'a>>,
    /// Whether the last keyword had its usual letter case.
    is_usual_case: bool,
}

impl<'a> Reader<'a, '_> {
    fn sections(&mut self) -> Result<(), ReadError> {
        self.lexer.skip_trivia()?;
        while self.lexer.peek().is_some() {
            let (keyword, span) = self.keyword(|_| true)?.ok_or_else(|| self.no_section())?;
            if self.found.is_empty()
                && matches!(keyword, Keyword::States | Keyword::Final | Keyword::Transitions)
            {
                self.start("", span);
            }
            match keyword {
                Keyword::Ops => self.operators(span)?,
                Keyword::Automaton => self.header(span)?,
                Keyword::States | Keyword::Final => self.states(keyword, span)?,
                Keyword::Transitions => self.transitions(span)?,
                Keyword::Skipped | Keyword::Regexp => {
                    if keyword == Keyword::Regexp {
                        self.regexps.push(span);
                    }
                    self.skip_section()?;
                }
            }
        }
        Ok(())
    }

    fn no_section(&self) -> Diagnostic {
        match AUTOQ.iter().find(|heading| self.lexer.rest().starts_with(**heading)) {
            Some(heading) => unsupported("this is AutoQ's present format, which is not read")
                .at(Span::new(self.lexer.at, self.lexer.at + heading.len()), "")
                .with_help("only AutoQ's older files, with `Ops` and `Final States`, are Timbuk"),
            None => (self.lexer.unexpected("a section such as `Ops` or `Final States`")).with_help(
                "the rules need the lines `Final States …` and `Transitions` before them",
            ),
        }
    }

    fn finish(self) -> Result<CheckedBuilder, ReadError> {
        let unread = |span: Span| {
            let heading = &self.lexer.text[span.range()];
            unsupported(format!("Timbuk's `{heading}` sections are not read"))
                .at(span, "")
                .with_help("give the language as an `Automaton`, or in kleene's expressions")
        };
        let position = match (self.options.choose(&self.found), self.regexps.first()) {
            (Err(error), Some(&span)) if self.found.is_empty() || error.labels.is_empty() => {
                return Err(unread(span).into());
            }
            (position, _) => position?,
        };
        // libvata leaves `Ops` empty when it writes.
        let is_from_libvata = self.has_ops && self.declared.alphabet.is_empty();
        let pending = self.chosen.unwrap_or(self.pending);
        let mut builder =
            pending.finish(self.found[position].1, &self.declared, is_from_libvata)?;
        if self.options.automaton.is_none() {
            let kind = tree_core::DiagnosticKind::NoEffect;
            builder.warnings.extend(few(&self.regexps, |&span| unread(span).with_kind(kind)));
        }
        let percent_signs =
            self.percent_signs.iter().filter(|&&(_, is_comment)| is_from_libvata || !is_comment);
        builder.warnings.extend(few(percent_signs, |&(span, is_comment)| {
            let warning = match is_comment {
                true => doubtful("this line is read as a comment; to libvata it is a rule"),
                false => {
                    doubtful("this is read as a symbol, as libvata does; to Timbuk it is a comment")
                }
            };
            warning
                .at(span, "")
                .with_help("put a blank after `%` for a comment, or quote the symbol")
        }));
        Ok(builder)
    }

    /// Moves past the keyword that starts here, if one does and it is `allowed`.
    ///
    /// A word that is followed by a rank, a bracket or an arrow is a name. So is a keyword in an
    /// unusual letter case in the middle of a line, unless the previous keyword was written that
    /// way too.
    fn keyword(
        &mut self,
        allowed: impl Fn(Keyword) -> bool,
    ) -> Result<Option<(Keyword, Span)>, Diagnostic> {
        let mut ahead = self.lexer;
        let Some(word) = ahead.heading_word() else { return Ok(None) };
        let (spelling, mut span) = (word.text.strip_suffix(':').unwrap_or(&word.text), word.span);
        let Some((keyword, is_usual)) =
            Keyword::of(spelling).filter(|&(keyword, _)| allowed(keyword))
        else {
            return Ok(None);
        };
        ahead.skip_trivia()?;
        let before = self.lexer.text[..span.start()].trim_end_matches([' ', '\t', '\u{feff}']);
        let starts_line = before.is_empty() || before.ends_with('\n');
        let has_rank =
            spelling.len() < word.text.len() && ahead.peek().is_some_and(|b| b.is_ascii_digit());
        let is_symbol =
            |(_, after): (_, &str)| after.trim_start_matches(' ').starts_with([':', '(', '-']);
        let has_arrow = ahead.clone().eat_arrow() && !ahead.operator().is_some_and(is_symbol);
        let continues = has_rank || matches!(ahead.peek(), Some(b'(' | b':')) || has_arrow;
        if continues || !(starts_line || is_usual || !self.is_usual_case) {
            return Ok(None);
        }
        if keyword == Keyword::Final {
            match ahead.heading_word() {
                Some(next) if next.text.trim_end_matches(':').eq_ignore_ascii_case("States") => {
                    span = Span::new(span.start(), next.span.end());
                }
                _ => return Ok(None),
            }
            ahead.skip_trivia()?;
        }
        (self.lexer, self.is_usual_case) = (ahead, is_usual);
        Ok(Some((keyword, span)))
    }

    /// Moves past stray punctuation, and returns whether the section continues. It ends with the
    /// text, or before a keyword that is `allowed`.
    #[inline]
    pub(super) fn continues(
        &mut self,
        allowed: impl Fn(Keyword) -> bool,
    ) -> Result<bool, Diagnostic> {
        self.skip_punctuation()?;
        let (lexer, is_usual_case) = (self.lexer, self.is_usual_case);
        let ends = self.lexer.peek().is_none() || self.keyword(allowed)?.is_some();
        (self.lexer, self.is_usual_case) = (lexer, is_usual_case);
        Ok(!ends)
    }

    #[inline]
    fn skip_punctuation(&mut self) -> Result<(), Diagnostic> {
        while self.lexer.skip_stray()? {
            self.lexer.skip_trivia()?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn name(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        self.lexer.name()?.ok_or_else(|| self.lexer.unexpected(what))
    }

    fn is_wanted(&self) -> bool {
        let name = self.found.last().map(|(name, _)| name);
        self.chosen.is_none()
            && self.options.automaton.as_ref().is_none_or(|wanted| Some(wanted) == name)
    }

    fn start(&mut self, name: &str, span: Span) {
        let previous = std::mem::replace(&mut self.pending, PendingAutomaton::new(self.places));
        if !self.found.is_empty() && self.is_wanted() {
            self.chosen = Some(previous);
        }
        self.found.push((name.to_owned(), span));
        if self.is_wanted() {
            self.pending.builder.inner.name(name).automaton.alphabet =
                self.declared.alphabet.clone();
        }
    }

    fn header(&mut self, span: Span) -> Result<(), Diagnostic> {
        let line_goes_on = !self.lexer.text[span.end()..self.lexer.at].contains('\n');
        let is_named =
            self.continues(|keyword| !keyword.is_outside_automaton() || !line_goes_on)?;
        let name = if is_named { Some(self.name("the automaton's name")?) } else { None };
        self.start(name.as_ref().map_or("", |name| &name.text), span);
        self.skip_punctuation()
    }

    /// Moves to the next section that concerns an automaton.
    fn skip_section(&mut self) -> Result<(), Diagnostic> {
        // After the rules, a `States` line belongs to the section that is being skipped.
        let is_complete = self.pending.transitions.is_some();
        let ends = |keyword| match keyword {
            Keyword::Ops | Keyword::Automaton | Keyword::Regexp => true,
            Keyword::Skipped => false,
            _ => !is_complete,
        };
        while self.continues(ends)? {
            let len = self.lexer.word_len().max(self.lexer.rest().ceil_char_boundary(1));
            self.lexer.at += len;
            self.lexer.skip_trivia()?;
        }
        Ok(())
    }
}
