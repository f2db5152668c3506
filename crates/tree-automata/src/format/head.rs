//! Tells a text's format from its first lines.

mod format;

pub use format::Format;
use tree_core::{Diagnostic, DiagnosticKind, Span};
use tree_words::WordFormat;

const TIMBUK_SECTIONS: [&str; 10] = [
    "Ops",
    "Automaton",
    "States",
    "Final",
    "Transitions",
    "Vars",
    "Const",
    "TRS",
    "Regexp",
    "SRegexp",
];
/// The first lines of AutoQ's present format, which the Timbuk reader refuses by name.
const AUTOQ_SECTIONS: [&str; 4] = ["Numbers", "Constants", "Predicates", "Extended Dirac"];
const SYGUS_COMMANDS: [&str; 6] = ["set-", "synth-", "define-", "declare-", "check-", "inv-"];
const ARROWS: [&str; 5] = ["->", "→", "=>", "⇒", "::="];
/// What Alto puts after a final state.
const MARKS: [char; 2] = ['!', '°'];

impl Format {
    /// The format of `text`.
    ///
    /// # Errors
    ///
    /// If the text is empty, could be in two formats, or is of a kind that is not read.
    pub fn detect(text: &str) -> Result<Self, Diagnostic> {
        let head = Head::new(text);
        let found = head.declared().or_else(|| WordFormat::detect(text).map(Self::from));
        found.or_else(|| head.with_heading()).map_or_else(|| head.without_heading(), Ok)
    }

    /// The format in which [`Description::read`](crate::Description::read) reads `text`: the `given`
    /// one, or else the detected one. VTF that holds a word automaton is [`Mata`](Self::Mata).
    ///
    /// # Errors
    ///
    /// As for [`detect`](Self::detect), if none is given.
    pub fn given_or_detected(given: Option<Self>, text: &str) -> Result<Self, Diagnostic> {
        match given {
            Some(Self::Vtf) if WordFormat::detect(text) == Some(WordFormat::Mata) => Ok(Self::Mata),
            Some(format) => Ok(format),
            None => Self::detect(text),
        }
    }
}

/// The start of a text.
struct Head<'a> {
    comments: &'a str,
    /// The text from its first word on.
    first: &'a str,
    word: &'a str,
    after: &'a str,
}

impl<'a> Head<'a> {
    fn new(text: &'a str) -> Self {
        let first = skip_comments(text);
        let (word, after) = split_word(first);
        Self { comments: &text[..text.len() - first.len()], first, word, after }
    }

    fn lines(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.first.lines().map(trim)
    }

    fn comment_lines(&self) -> impl Iterator<Item = &'a str> {
        self.comments.lines().map(|line| trim(line).trim_end())
    }

    fn has_finals(&self) -> bool {
        self.lines()
            .any(|line| line.get(..12).is_some_and(|s| s.eq_ignore_ascii_case("Final States")))
    }

    /// The format that a comment names, or that the first sign shows.
    fn declared(&self) -> Option<Format> {
        let command = self.first.strip_prefix('(').map_or("", trim);
        // In a grammar, what starts another format's comment can start a name.
        let has_name = self.comment_lines().any(|line| !line.is_empty() && !line.starts_with('%'));
        if self.comment_lines().any(|line| line == "% TYPE RTG")
            && (has_name || !self.first.is_empty())
        {
            Some(Format::Rtg)
        } else if self.comment_lines().any(|line| line.starts_with("// Alto tree automaton")) {
            Some(Format::Alto)
        } else if self.first.starts_with(';')
            || SYGUS_COMMANDS.iter().any(|c| command.starts_with(c))
        {
            Some(Format::Sygus)
        } else if self.first.starts_with('{') {
            Some(if is_egraph(self.first) { Format::Egraph } else { Format::Json })
        } else {
            None
        }
    }

    /// The format of a text that starts with a section or with the start symbol of a grammar.
    fn with_heading(&self) -> Option<Format> {
        let Self { word, after, .. } = *self;
        let next = skip_comments(after);
        let is_alone = after[..after.len() - next.len()].contains('\n');
        let is_grammar = is_alone
            && !next.starts_with(['+', '|', '.', '*'])
            && starts_rule(next)
            && !word.eq_ignore_ascii_case("@NTA");
        let is_section =
            TIMBUK_SECTIONS.iter().any(|s| s.eq_ignore_ascii_case(word.trim_end_matches(':')));
        if is_grammar {
            let is_start =
                || self.lines().any(|line| split_word(line).0 == word && starts_rule(line));
            let is_timbuk = is_section && (!is_start() || self.has_finals());
            return Some(if is_timbuk { Format::Timbuk } else { Format::Rtg });
        }
        if starts_rule(self.first) && !self.has_finals() {
            return None;
        }
        let is_operand = next.is_empty() || next.starts_with(['=', '(', '+', '|', '*', '·', '.']);
        // In `Ops +:2` the sign is a symbol.
        let entry = next.split_whitespace().next().unwrap_or_default();
        let declares = entry.contains(':') && !entry.contains('"');
        let line = self.lines().next().unwrap_or_default().trim_end();
        let is_autoq =
            line.starts_with("Root States") || (AUTOQ_SECTIONS.contains(&line) && !is_operand);
        if is_autoq || (is_section && (!is_operand || declares || self.has_finals())) {
            return Some(Format::Timbuk);
        }
        self.first.starts_with('@').then_some(Format::Vtf)
    }

    /// The format of an expression, or of rules with nothing before them.
    fn without_heading(&self) -> Result<Format, Diagnostic> {
        let place = Span::new(self.comments.len(), self.comments.len() + self.word.len());
        let unsupported =
            |what: &str| Diagnostic::new(what).with_kind(DiagnosticKind::Unsupported).at(place, "");
        let line = self.lines().next().unwrap_or_default();
        let code = line.split(['#', '"']).next().unwrap_or_default();
        let is_rule = starts_rule(self.first) || ARROWS.iter().any(|arrow| code.contains(arrow));
        if self.first.is_empty() {
            let help = "the empty language is written `0`, or as an automaton with no final state";
            return Err(Diagnostic::new("the input is empty")
                .at(Span::default(), "")
                .with_help(help));
        } else if self.word == "interpretation" && code.contains(':') {
            return Err(unsupported("this is an IRTG of Alto; only its `.auto` automata are read"));
        } else if self.first.starts_with("```") {
            return Err(
                unsupported("no format has Markdown fences").with_help("remove these lines")
            );
        }
        // The expression syntax has no arrows, and its comments start with `#`.
        if !is_rule
            && !self.comment_lines().any(|line| line.starts_with('%') || line.starts_with("/*"))
        {
            return Ok(Format::Rte);
        }
        let rules =
            self.lines().filter_map(|line| ARROWS.iter().find_map(|arrow| line.split_once(arrow)));
        let has_tree = |(_, right): (&str, &str)| right.contains('(') || right.contains(" | ");
        let is_top_down =
            rules.clone().any(has_tree) && !rules.clone().any(|(left, _)| left.contains('('));
        if self.has_finals() {
            Ok(Format::Timbuk)
        } else if self.comments.contains("%Root") {
            Ok(Format::Vtf)
        } else if is_rule
            && (has_mark(self.first) || rules.clone().any(|(_, right)| has_weight(right)))
        {
            Ok(Format::Alto)
        } else if is_rule && (is_top_down || line.contains("::=")) {
            Ok(Format::Rtg)
        } else {
            Err(Diagnostic::new("the format is ambiguous: this may be Timbuk with no `Final States`, or a grammar with no start symbol")
                .with_kind(DiagnosticKind::Ambiguous)
                .at(place, "")
                .with_help("put `Final States …` and `Transitions`, or the start symbol, before the rules; or name the format, as with `Format::Rtg`"))
        }
    }
}

/// Whether JSON has the keys of an e-graph. The `nodes` of kleene's own documents are a list.
fn is_egraph(json: &str) -> bool {
    let has = |key: &str, start: char| {
        let mut values = json.split(key).skip(1).filter_map(|rest| trim(rest).strip_prefix(':'));
        values.any(|value| trim(value).starts_with(start))
    };
    !json.starts_with(r#"{"kind""#) && (has(r#""nodes""#, '{') || has(r#""root_eclasses""#, '['))
}

/// Whether a state has Alto's mark: as a left side, or as a child.
fn has_mark(text: &str) -> bool {
    text.match_indices(MARKS).any(|(at, mark)| {
        let (before, after) = (&text[..at], trim(&text[at + mark.len()..]));
        let is_attached = !before.ends_with(|c: char| c.is_whitespace() || c == '(');
        starts_with_arrow(after) || (is_attached && after.starts_with([',', ')']))
    })
}

/// Whether a right side ends in a weight as Alto writes it.
fn has_weight(right: &str) -> bool {
    let weight = right.trim_end().strip_suffix(']').and_then(|rest| rest.rsplit_once(" ["));
    weight
        .is_some_and(|(symbol, number)| !symbol.trim().is_empty() && number.parse::<f64>().is_ok())
}

fn trim(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

fn starts_with_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.starts_with(arrow))
}

/// Whether `text` starts with one name and an arrow.
fn starts_rule(text: &str) -> bool {
    let (word, after) = split_word(text);
    !word.is_empty() && starts_with_arrow(trim(trim(after).trim_start_matches(MARKS)))
}

/// The text after white space and the comments of every format but SyGuS.
fn skip_comments(mut text: &str) -> &str {
    loop {
        text = trim(text);
        text = match text.as_bytes() {
            [b'%' | b'#', ..] | [b'/', b'/', ..] => &text[text.find('\n').unwrap_or(text.len())..],
            [b'/', b'*', ..] if text[2..].contains("*/") => {
                text[2..].split_once("*/").unwrap_or_default().1
            }
            _ => return text,
        };
    }
}

/// The first word, quoted or not, and the rest.
fn split_word(text: &str) -> (&str, &str) {
    let mut is_escaped = false;
    let closes = |c| {
        !std::mem::replace(&mut is_escaped, false) && {
            is_escaped = c == '\\';
            c == '"'
        }
    };
    let len = match text.strip_prefix('"') {
        Some(inside) => inside.find(closes).map(|at| at + 2),
        None => {
            let ends = |&(at, c): &(usize, char)| {
                c.is_whitespace() || "(=%".contains(c) || starts_with_arrow(&text[at..])
            };
            text.char_indices().find(ends).map(|(at, _)| at)
        }
    };
    text.split_at(len.unwrap_or(text.len()))
}
