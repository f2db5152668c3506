//! The VATA format: a section `@NTA`, `%` keys, and rules `parent symbol (child child)`.

use std::fmt;

use hashbrown::HashSet;
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, Limit, Parsed, Rank, ReadError, Span, SymbolId};

use super::scanner::{
    Declarations, Name, Scanner, Spelling, is_blank, quoted, with_suffixes_settled, without_suffix,
};
use crate::{Automaton, Builder, ReadOptions};

fn ends_name(c: char) -> bool {
    is_blank(c) || "()#\"".contains(c)
}

pub(super) fn write(automaton: &Automaton, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let spell = |name: &str| {
        let is_odd = |c: char| ends_name(c) || c.is_control() || c == ':';
        quoted(
            name,
            !name.contains(is_odd) && !name.starts_with(['%', '@']) && !name.contains(','),
            '"',
        )
        .to_string()
    };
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

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Parsed<Automaton>, ReadError> {
    let sections = sections(Line(Scanner { text, at: 0 }))?;
    let place = sections[options.choose(&sections)?].1;
    with_suffixes_settled(|whole_names| {
        let mut section = Section { whole_names, options, draft: Draft::default() };
        let mut line = Line(Scanner { text, at: place.end() });
        while line.next_line() && line.0.peek() != Some(b'@') {
            if line.0.eat("%") { section.key(&mut line)? } else { section.rule(&mut line)? }
        }
        let Draft { builder, declared, first_uses, has_root } = section.draft;
        let mut warnings =
            Vec::from_iter(declared.clashes(&builder.automaton.alphabet, &first_uses));
        if !has_root {
            let warning = Diagnostic::new("there is no `%Root` line, so the language is empty");
            warnings.push(warning.at(place, "").with_help("list the final states as `%Root q`"));
        }
        Ok(Parsed::new(builder.finish(&options.limits)?, warnings))
    })
}

/// The name and the place of each section.
fn sections(mut line: Line<'_>) -> Result<Vec<(String, Span)>, Diagnostic> {
    let mut sections: Vec<(String, Span)> = Vec::new();
    while line.next_line() {
        let start = line.0;
        match (line.0.peek(), sections.last_mut()) {
            (Some(b'@'), _) => {
                let kind = line.expect("a section type")?;
                if !kind.text.eq_ignore_ascii_case("@NTA") {
                    let message = format!(
                        "{} is not a tree automaton; only `@NTA` sections are read",
                        Excerpt(&kind.text)
                    );
                    return Err(Diagnostic::new(message).at(kind.span, ""));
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
        line.0.skip_line();
    }
    Ok(sections)
}

/// Reads the tokens of one line at a time.
struct Line<'a>(Scanner<'a>);

impl<'a> Line<'a> {
    /// Moves to the next token, on this line or a later one, and tells whether there is one.
    fn next_line(&mut self) -> bool {
        self.0.skip_in_line(b'#');
        while self.0.eat("\n") {
            self.0.skip_in_line(b'#');
        }
        self.0.peek().is_some()
    }

    fn name(&mut self) -> Result<Option<Name<'a>>, Diagnostic> {
        let rest = self.0.rest();
        let name = match self.0.peek() {
            Some(b'"') => Some(self.0.quoted('"')?),
            _ => self.0.take(rest.find(ends_name).unwrap_or(rest.len())),
        };
        self.0.skip_in_line(b'#');
        Ok(name)
    }

    fn expect(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        self.name()?.ok_or_else(|| self.0.unexpected(what))
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.0.eat(token);
        self.0.skip_in_line(b'#');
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
            self.0.at = name.span.start();
            name = self.0.take(len).expect("the stem is not empty");
        }
        let digits =
            (self.0.at == name.span.end() && self.0.eat(":")).then(|| self.expect("a rank"));
        Ok((name, digits.transpose()?))
    }
}

#[derive(Default)]
struct Draft<'a> {
    builder: Builder,
    declared: Declarations<'a>,
    first_uses: Vec<(SymbolId, Span)>,
    has_root: bool,
}

struct Section<'a, 'b> {
    whole_names: &'b HashSet<String>,
    options: &'b ReadOptions,
    draft: Draft<'a>,
}

impl<'a> Section<'a, '_> {
    fn key(&mut self, line: &mut Line<'a>) -> Result<(), ReadError> {
        let Draft { builder, declared, has_root, .. } = &mut self.draft;
        let key = line.expect("a key such as `%Root`")?.text.to_ascii_lowercase();
        *has_root |= key == "root";
        while !line.0.at_line_end() {
            match key.as_str() {
                "name" => builder.automaton.name = line.expect("a name")?.text.into_owned(),
                "alphabet" => {
                    if let (name, Some(digits)) = line.entry(&HashSet::new())? {
                        builder.symbol(&name.text, declared.declare(name.clone(), digits)?);
                    }
                }
                "root" | "states" => {
                    let state = builder.state(&line.entry(self.whole_names)?.0.text);
                    builder.automaton.finals[state] |= key == "root";
                    self.options.limits.check(Limit::States, builder.automaton.state_count())?;
                }
                // The format lets a file carry keys of its own.
                _ => line.0.skip_line(),
            }
        }
        Ok(())
    }

    fn rule(&mut self, line: &mut Line<'a>) -> Result<(), ReadError> {
        let (builder, limits) = (&mut self.draft.builder, &self.options.limits);
        let parent = builder.state(&line.expect("a rule's parent state")?.text);
        let symbol = line.expect("the rule's symbol")?;
        let open = Span::new(line.0.at, line.0.at + 1);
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
            children.push(builder.state(&child.text));
            limits.check(Limit::Rank, children.len())?;
        }
        if has_brackets && !line.eat(")") {
            return Err(line.0.unexpected("a state or `)`").at(open, "opened here").into());
        }
        if !line.0.at_line_end() {
            let error = line.0.unexpected("the end of the rule");
            return Err(error.with_help("a rule is `parent symbol (child child)`").into());
        }
        let known = builder.automaton.alphabet.len();
        let id = builder.symbol(&symbol.text, Rank(children.len()));
        self.draft.first_uses.extend((id.index() == known).then_some((id, symbol.span)));
        builder.automaton.add_rule(id, children, parent);
        limits.check(Limit::States, builder.automaton.state_count())?;
        Ok(limits.check(Limit::Rules, builder.automaton.heads.len())?)
    }
}
