//! The VATA format: a section `@NTA`, `%` keys, and rules `parent symbol (child child)`.

use std::fmt;

use hashbrown::HashSet;
use tree_core::internal::lint::{empty, unsupported};
use tree_core::internal::{Excerpt, Name, Quoting, is_blank};
use tree_core::{Diagnostic, Limit, ReadError, Span, SymbolId};

use super::codec::{Codec, RuleWriter, Writer};
use super::reading::declarations::{Declarations, read_with_exact_names, without_suffix};
use super::reading::head::{Cue, Head, starts_rule};
use super::reading::{CheckedBuilder, Dialect, Places, Role, STATES, Section};
use super::spelling::{Spelling, quoted};
use crate::{Automaton, ReadOptions};

const TOOL: &str = "VTF's own parser";

pub(super) const CODEC: Codec = Codec {
    detect,
    read,
    writer: Writer::Rules(RuleWriter {
        write,
        check_names: |_| Ok(()),
        comment: None,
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

fn is_plain(name: &str) -> bool {
    let is_odd = |c: char| is_blank(c) || c.is_control() || "()#\":,".contains(c);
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

const DIALECT: Dialect =
    Dialect { headers: "`@NTA`", quoting: Quoting::ESCAPED, brackets_end_names: true };

fn read(text: &str, options: &ReadOptions, places: Places) -> Result<CheckedBuilder, ReadError> {
    let section = Section::open(text, DIALECT, options)?;
    let header = &text[section.header.range()];
    if !header.eq_ignore_ascii_case("@NTA") {
        let message =
            format!("{} is not a tree automaton; only `@NTA` sections are read", Excerpt(header));
        return Err(unsupported(message).at(section.header, "").into());
    }
    read_with_exact_names(|exact_names| {
        let mut builder = CheckedBuilder::new(STATES, places);
        builder.inner.name(&section.name);
        let no_root = empty("there is no `%Root` line").at(section.header, "");
        builder.no_final_warning = Some(no_root.with_help("list the final states as `%Root q`"));
        let (section, declared, first_uses) =
            (section.clone(), Declarations::default(), Vec::new());
        Reader { section, exact_names, options, builder, declared, first_uses }.read()
    })
}

struct Reader<'a, 'b> {
    section: Section<'a>,
    exact_names: &'b HashSet<String>,
    options: &'b ReadOptions,
    builder: CheckedBuilder,
    declared: Declarations<'a>,
    first_uses: Vec<(SymbolId, Span)>,
}

impl<'a> Reader<'a, '_> {
    fn read(mut self) -> Result<CheckedBuilder, ReadError> {
        while self.section.next_line() {
            match self.section.key()? {
                Some(key) => self.values(&key)?,
                None => self.rule()?,
            }
        }
        let Self { section, mut builder, declared, first_uses, .. } = self;
        builder.constants_as_children(&builder.undefined_states());
        builder.warnings.extend(declared.clashes(&builder.inner.automaton.alphabet, &first_uses));
        builder.warnings.extend(declared.typos(&builder, &first_uses));
        builder.warnings.extend(section.escapes.warnings(section.scanner.text, TOOL));
        Ok(builder)
    }

    fn values(&mut self, key: &Name<'_>) -> Result<(), ReadError> {
        if key.text == "root" {
            self.builder.no_final_warning = Some(empty("`%Root` lists no state").at(key.span, ""));
        }
        while !self.section.scanner.at_line_end() {
            match &*key.text {
                "alphabet" => {
                    if let (name, Some(digits)) = self.entry(&HashSet::new())? {
                        let rank = self.declared.declare(name.clone(), digits)?;
                        self.builder.inner.symbol(&name.text, rank);
                    }
                }
                "root" | "states" => {
                    let role = if key.text == "root" { Role::Final } else { Role::Declared };
                    let (name, _) = self.entry(self.exact_names)?;
                    self.builder.state(&name, role);
                    self.builder.check(&self.options.limits)?;
                }
                _ => self
                    .builder
                    .warnings
                    .extend(self.section.skip_key(key, &["Root", "States", "Alphabet"])),
            }
        }
        Ok(())
    }

    /// An entry of a list: a name, and the digits of its `:rank` if it has one.
    fn entry(
        &mut self,
        exact_names: &HashSet<String>,
    ) -> Result<(Name<'a>, Option<Name<'a>>), Diagnostic> {
        let mut name = self.section.expect("a name")?;
        if !name.is_quoted {
            let stem = without_suffix(&name.text).filter(|stem| !stem.is_empty());
            let Some(len) = stem.map(str::len).filter(|_| !exact_names.contains(&*name.text))
            else {
                return Ok((name, None));
            };
            self.section.scanner.at = name.span.start();
            name = self.section.scanner.take(len).expect("the stem is not empty");
        }
        let digits = (self.section.scanner.at == name.span.end() && self.section.scanner.eat(":"))
            .then(|| self.section.expect("a rank"));
        Ok((name, digits.transpose()?))
    }

    fn rule(&mut self) -> Result<(), ReadError> {
        let (line, builder, limits) = (&mut self.section, &mut self.builder, &self.options.limits);
        let parent = builder.state(&line.expect("a rule's parent state")?, Role::Target);
        let symbol = line.expect("the rule's symbol")?;
        let open = line.scanner.span(1);
        let has_brackets = line.eat("(");
        let mut children = Vec::new();
        while (has_brackets || children.is_empty())
            && let Some(child) = line.next_name()?
        {
            if !child.is_quoted && child.text.contains(',') && !child.text.ends_with(']') {
                let error = Diagnostic::new("children are separated by spaces, not commas")
                    .at(child.span, "");
                return Err(error.with_help("a name with a comma goes in double quotes").into());
            }
            children.push(builder.state(&child, Role::Child));
            limits.check(Limit::Rank, children.len())?;
        }
        if has_brackets && !line.eat(")") {
            return Err(line.scanner.unexpected("a state or `)`").at(open, "opened here").into());
        }
        if !line.scanner.at_line_end() {
            let error = line.scanner.unexpected("the end of the rule");
            return Err(error.with_help("a rule is `parent symbol (child child)`").into());
        }
        let known = builder.automaton().alphabet.len();
        let id = builder.symbol(&symbol, children.len(), false);
        if id.index() == known {
            self.first_uses.push((id, symbol.span));
        }
        builder.rule(id, &children, parent);
        Ok(builder.check(limits)?)
    }
}
