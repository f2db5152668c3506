//! The VATA format: a section `@NTA`, `%` keys, and rules `parent symbol (child child)`.

use std::fmt;

use hashbrown::HashSet;
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, Limit, ReadError, Span, SymbolId};

use super::codec::{Codec, RuleWriter, Writer};
use super::head::{Cue, Head, starts_rule};
use super::scanner::{
    Declarations, Escapes, Name, Scanner, is_blank, with_lists_settled, without_suffix,
};
use super::sketch::{Places, Role, STATES, Sketch, empty, unsupported};
use super::spelling::{Spelling, quoted};
use crate::{Automaton, ReadOptions};

const TOOL: &str = "VTF's own parser";

pub(super) const CODEC: Codec = Codec {
    detect,
    read,
    writer: Writer::Rules(RuleWriter {
        write,
        check_names: |_| Ok(()),
        tool: TOOL,
        // Its one escape is `\"`, and a backslash at the end of a line continues the line.
        tool_reads_state: |name, _| !name.contains(['\\', '\n', '\r']),
        tool_reads_symbol: |name| is_plain(name) || !name.contains(['\\', '\n', '\r']),
    }),
};

fn detect(head: &Head<'_>, cue: Cue) -> bool {
    match cue {
        // The nonterminals of a grammar may start with `@` too.
        Cue::Heading => {
            head.word.starts_with('@')
                && !starts_rule(head.body)
                && (!head.has_start_line() || head.word.eq_ignore_ascii_case("@NTA"))
        }
        Cue::Mark => head.comment_lines().any(|line| line.starts_with("%Root")),
        _ => false,
    }
}

fn ends_name(c: char) -> bool {
    is_blank(c) || "()#\"".contains(c)
}

fn is_plain(name: &str) -> bool {
    let is_odd = |c: char| ends_name(c) || c.is_control() || c == ':' || c == ',';
    !name.contains(is_odd) && !name.starts_with(['%', '@'])
}

fn write(automaton: &Automaton, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let spell = |name: &str| quoted(name, is_plain(name), '"').to_string();
    let names = Spelling::new(automaton, spell, spell);
    writeln!(f, "@NTA\n%Name {}", spell(automaton.name()))?;
    names.declarations(f, "%Alphabet", automaton.alphabet())?;
    names.line(f, "%States", automaton.states())?;
    names.line(f, "%Root", automaton.final_states())?;
    automaton.rules().try_for_each(|rule| {
        let children = names.list(rule.children.iter().copied(), " ");
        writeln!(f, "{} {} ({children})", names.states[rule.target], names.symbols[rule.symbol])
    })
}

fn read(text: &str, options: &ReadOptions, places: Places) -> Result<Sketch, ReadError> {
    let sections = sections(Line::new(text, 0))?;
    let place = sections[options.choose(&sections)?].1;
    with_lists_settled(|whole_names| {
        let mut section = Section {
            whole_names,
            options,
            sketch: Sketch::new(STATES, places),
            declared: Declarations::default(),
            first_uses: Vec::new(),
        };
        let no_root = empty("there is no `%Root` line").at(place, "");
        section.sketch.no_final = Some(no_root.with_help("list the final states as `%Root q`"));
        let mut line = Line::new(text, place.end());
        while line.next_line() && line.scanner.peek() != Some(b'@') {
            if line.scanner.eat("%") { section.key(&mut line)? } else { section.rule(&mut line)? }
        }
        let Section { mut sketch, declared, first_uses, .. } = section;
        sketch.constants_as_children(&sketch.strays());
        sketch.warnings.extend(declared.clashes(&sketch.builder.automaton.alphabet, &first_uses));
        sketch.warnings.extend(declared.slips(&sketch, &first_uses));
        sketch.warnings.extend(line.escapes.warnings(text, TOOL));
        Ok(sketch)
    })
}

/// The name and the place of each section.
fn sections(mut line: Line<'_>) -> Result<Vec<(String, Span)>, Diagnostic> {
    let mut sections: Vec<(String, Span)> = Vec::new();
    while line.next_line() {
        let start = line.scanner;
        match (line.scanner.peek(), sections.last_mut()) {
            (Some(b'@'), _) => {
                let kind = line.expect("a section type")?;
                if !kind.text.eq_ignore_ascii_case("@NTA") {
                    let message = format!(
                        "{} is not a tree automaton; only `@NTA` sections are read",
                        Excerpt(&kind.text)
                    );
                    return Err(unsupported(message).at(kind.span, ""));
                }
                sections.push((String::new(), kind.span));
            }
            (_, None) => return Err(start.unexpected("`@NTA`")),
            (Some(b'%'), Some((name, _)))
                if line.expect("a key")?.text.eq_ignore_ascii_case("%Name") =>
            {
                *name = line.name()?.map_or(String::new(), |name| name.text.into_owned());
            }
            _ => {}
        }
        line.scanner.skip_line();
    }
    Ok(sections)
}

/// Reads the tokens of one line at a time.
struct Line<'a> {
    scanner: Scanner<'a>,
    escapes: Escapes,
    /// The names so far that end in a backslash of their own.
    backslashed: HashSet<&'a str>,
}

impl<'a> Line<'a> {
    fn new(text: &'a str, at: usize) -> Self {
        let scanner = Scanner { text, at };
        Self { scanner, escapes: Escapes::default(), backslashed: HashSet::new() }
    }

    /// Where the line goes on, if the word of `len` bytes that starts here ends it with a backslash.
    ///
    /// Release 0.2.0 wrote a name that ends in a backslash bare, also last on its `%States` and
    /// `%Root` lines. So a key is never a continuation, and a name that was seen stays a name.
    fn continuation(&mut self, len: usize) -> Option<usize> {
        let word = Some(&self.scanner.rest()[..len]).filter(|word| word.ends_with('\\'))?;
        let mut ahead = Scanner { at: self.scanner.at + len, ..self.scanner };
        ahead.skip_in_line(b'#');
        let ends_line = ahead.eat("\n");
        ahead.skip_in_line(b'#');
        if ends_line
            && !matches!(ahead.peek(), Some(b'%' | b'@'))
            && !self.backslashed.contains(word)
        {
            return Some(ahead.at);
        }
        self.backslashed.insert(word);
        None
    }

    /// Moves past blanks, a comment, and the break of a continued line.
    fn skip(&mut self) {
        self.scanner.skip_in_line(b'#');
        while self.scanner.peek() == Some(b'\\')
            && self.scanner.rest()[1..].starts_with(is_blank)
            && let Some(next) = self.continuation(1)
        {
            self.scanner.at = next;
        }
    }

    /// Moves to the next token, on this line or a later one, and tells whether there is one.
    fn next_line(&mut self) -> bool {
        self.scanner.skip_in_line(b'#');
        while self.scanner.eat("\n") {
            self.scanner.skip_in_line(b'#');
        }
        self.scanner.peek().is_some()
    }

    fn name(&mut self) -> Result<Option<Name<'a>>, Diagnostic> {
        let rest = self.scanner.rest();
        let name = if rest.starts_with('"') {
            let name = self.scanner.quoted('"')?;
            self.escapes.look(self.scanner.text, &name, &['n', 'r', '\\']);
            Some(name)
        } else {
            let len = rest.find(ends_name).unwrap_or(rest.len());
            let next = self.continuation(len);
            let name = self.scanner.take(len - usize::from(next.is_some()));
            self.scanner.at = next.unwrap_or(self.scanner.at);
            name
        };
        self.skip();
        Ok(name)
    }

    fn expect(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        self.name()?.ok_or_else(|| self.scanner.unexpected(what))
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.scanner.eat(token);
        self.skip();
        found
    }

    /// An entry of a list: a name, and the digits of its `:rank` if it has one.
    fn entry(
        &mut self,
        whole_names: &HashSet<String>,
    ) -> Result<(Name<'a>, Option<Name<'a>>), Diagnostic> {
        let mut name = self.expect("a name")?;
        if !name.is_quoted {
            let stem = without_suffix(&name.text).filter(|stem| !stem.is_empty());
            let Some(len) = stem.map(str::len).filter(|_| !whole_names.contains(&*name.text))
            else {
                return Ok((name, None));
            };
            self.scanner.at = name.span.start();
            name = self.scanner.take(len).expect("the stem is not empty");
        }
        let digits = (self.scanner.at == name.span.end() && self.scanner.eat(":"))
            .then(|| self.expect("a rank"));
        Ok((name, digits.transpose()?))
    }
}

struct Section<'a, 'b> {
    whole_names: &'b HashSet<String>,
    options: &'b ReadOptions,
    sketch: Sketch,
    declared: Declarations<'a>,
    first_uses: Vec<(SymbolId, Span)>,
}

impl<'a> Section<'a, '_> {
    fn key(&mut self, line: &mut Line<'a>) -> Result<(), ReadError> {
        let Self { sketch, declared, .. } = self;
        let key = line.expect("a key such as `%Root`")?;
        let (span, key) = (key.span, key.text.to_ascii_lowercase());
        if key == "root" {
            sketch.no_final = Some(empty("`%Root` lists no state").at(span, ""));
        }
        while !line.scanner.at_line_end() {
            match key.as_str() {
                "name" => sketch.builder.automaton.name = line.expect("a name")?.text.into_owned(),
                "alphabet" => {
                    if let (name, Some(digits)) = line.entry(&HashSet::new())? {
                        sketch.builder.symbol(&name.text, declared.declare(name.clone(), digits)?);
                    }
                }
                "root" | "states" => {
                    let role = if key == "root" { Role::Final } else { Role::Declared };
                    sketch.state(&line.entry(self.whole_names)?.0, role);
                    sketch.check(&self.options.limits)?;
                }
                // The format lets a file carry keys of its own.
                _ => {
                    let continues = line.scanner.line().trim_end().ends_with('\\');
                    line.scanner.skip_line();
                    if continues {
                        line.scanner.at = line.scanner.text[..line.scanner.at].trim_end().len() - 1;
                        line.scanner.at = line.continuation(1).unwrap_or(line.scanner.at + 1);
                        line.skip();
                    }
                }
            }
        }
        Ok(())
    }

    fn rule(&mut self, line: &mut Line<'a>) -> Result<(), ReadError> {
        let (sketch, limits) = (&mut self.sketch, &self.options.limits);
        let parent = sketch.state(&line.expect("a rule's parent state")?, Role::Target);
        let symbol = line.expect("the rule's symbol")?;
        let open = Span::new(line.scanner.at, line.scanner.at + 1);
        let has_brackets = line.eat("(");
        let mut children = Vec::new();
        while (has_brackets || children.is_empty())
            && let Some(child) = line.name()?
        {
            if !child.is_quoted && child.text.contains(',') && !child.text.ends_with(']') {
                let error = Diagnostic::new("children stand apart by spaces, not commas")
                    .at(child.span, "");
                return Err(error.with_help("a name with a comma goes in double quotes").into());
            }
            children.push(sketch.state(&child, Role::Child));
            limits.check(Limit::Rank, children.len())?;
        }
        if has_brackets && !line.eat(")") {
            return Err(line.scanner.unexpected("a state or `)`").at(open, "opened here").into());
        }
        if !line.scanner.at_line_end() {
            let error = line.scanner.unexpected("the end of the rule");
            return Err(error.with_help("a rule is `parent symbol (child child)`").into());
        }
        let known = sketch.automaton().alphabet.len();
        let id = sketch.symbol(&symbol, children.len(), false);
        self.first_uses.extend((id.index() == known).then_some((id, symbol.span)));
        sketch.rule(id, &children, parent);
        Ok(sketch.check(limits)?)
    }
}
