//! Alto's automata: top-down rules `S! -> f(A, B) [0.5]`, in which `!` marks a final state.

use std::fmt;

use tree_core::internal::lint::{empty, unsupported};
use tree_core::internal::{Excerpt, Name, Quoting, Scanner, is_blank, primed};
use tree_core::{Diagnostic, Limit, ReadError, Span};

use super::codec::{Codec, RuleWriter, Writer};
use super::reading::head::{Cue, FINAL_MARKS, Head, starts_with_arrow, trim};
use super::reading::{CheckedBuilder, Places, Role, STATES, unused_weights};
use super::spelling::{Spelling, UNUSED, exempt_unused, unused_symbols};
use crate::{Automaton, ReadOptions, StateId, Weighting, WriteError};

/// Identifies the format even when no state is final.
const HEADER: &str = "// Alto tree automaton, written by kleene";

/// Alto's grammar asks for at least one rule, so this one, which makes no tree, stands for none.
const NO_RULE: &str = "empty! -> empty(empty)";

/// Alto's reader of grammars reads automata too, and takes these for keywords unless they are quoted.
const KEYWORDS: [&str; 2] = ["feature", "interpretation"];

pub(super) const CODEC: Codec = Codec {
    detect,
    read,
    writer: Writer::Rules(RuleWriter {
        write,
        check_names,
        comment: Some("// "),
        tool: "Alto",
        tool_reads_state: |name, _| is_quotable(name),
        tool_reads_symbol: |_| true,
    }),
};

fn detect(head: &Head<'_>, cue: Cue) -> bool {
    match cue {
        Cue::Comment => head.comment_lines().any(|line| line.starts_with("// Alto tree automaton")),
        Cue::Mark => {
            head.has_arrow()
                && (has_final_mark(head.body) || head.rules().any(|(_, right)| has_weight(right)))
        }
        // The reader refuses an IRTG by name.
        Cue::Heading => is_irtg(head),
        _ => false,
    }
}

fn is_irtg(head: &Head<'_>) -> bool {
    head.word == "interpretation" && head.first_line().contains(':') && !head.has_arrow()
}

/// Whether a state has Alto's mark: as a left side, or as a child.
fn has_final_mark(text: &str) -> bool {
    text.match_indices(FINAL_MARKS).any(|(at, mark)| {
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

/// Quotes hold any name that has at most one kind of them.
fn is_quotable(name: &str) -> bool {
    !(name.contains('\r') || (name.contains('\'') && name.contains('"')))
}

fn check_names(automaton: &Automaton) -> Result<(), WriteError> {
    let symbols = automaton.alphabet().iter().map(|(_, symbol)| symbol.name());
    let mut names = symbols.chain(automaton.states().map(|state| automaton.state_name(state)));
    names.find(|name| !is_quotable(name)).map_or(Ok(()), |name| {
        let message = format!("Alto has no escapes, and cannot hold the name {}", Excerpt(name));
        Err(unsupported(message).into())
    })
}

fn spell(name: &str) -> String {
    let is_bare = name.starts_with(|c: char| c.is_ascii_alphabetic() || "_*$@+".contains(c))
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_<>*$@+/.-".contains(c))
        && !name.contains("->")
        && !KEYWORDS.contains(&name);
    match (is_bare, name.contains('\'')) {
        (true, _) => name.to_owned(),
        (false, false) => format!("'{name}'"),
        (false, true) => format!("\"{name}\""),
    }
}

fn write(automaton: &Automaton, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let names = Spelling::new(automaton, spell, spell);
    writeln!(f, "{HEADER}")?;
    if automaton.alphabet().is_empty() {
        return writeln!(f, "{NO_RULE}");
    }

    for (state, rules) in automaton.rules_by_target().iter() {
        let mark = if automaton.is_final(state) { "!" } else { "" };
        for rule in rules.iter().map(|&id| automaton.rule(id)) {
            write!(f, "{}{mark} -> {}", names.states[state], names.symbols[rule.symbol])?;
            match rule.children {
                [] => writeln!(f)?,
                children => writeln!(f, "({})", names.list(children.iter().copied(), ", "))?,
            }
        }
    }

    let unused = spell(&primed(UNUSED, |name| automaton.state(name).is_some()));
    for (id, rank) in unused_symbols(automaton) {
        write!(f, "{unused} -> {}", names.symbols[id])?;
        match rank {
            0 => writeln!(f)?,
            _ => writeln!(f, "({})", vec![&*unused; rank].join(", "))?,
        }
    }
    Ok(())
}

fn read(text: &str, options: &ReadOptions, places: Places) -> Result<CheckedBuilder, ReadError> {
    let head = Head::new(text);
    if is_irtg(&head) {
        let place = Span::new(head.comments.len(), head.comments.len() + head.word.len());
        return Err(unsupported("this is an IRTG of Alto; only its `.auto` automata are read")
            .at(place, "")
            .into());
    }
    let mut reader =
        Reader { scanner: Scanner::new(text), builder: CheckedBuilder::new(STATES, places) };
    reader.builder.expect_weights(options.weighting.unwrap_or(Weighting::Probability));
    reader.scanner.skip_comments(&["//"])?;
    let first = reader.scanner.span(0);
    if text.lines().next() == Some(HEADER) {
        let start = reader.scanner;
        if reader.eat(NO_RULE)? && reader.scanner.peek().is_some() {
            reader.scanner = start;
        }
    }
    let (mut children, mut has_weight) = (Vec::new(), false);
    while reader.scanner.peek().is_some() {
        let target = reader.state("a rule", Role::Target)?;
        if !reader.eat("->")? && !reader.eat("→")? {
            return Err(reader.scanner.unexpected("`->`").into());
        }
        let symbol = reader.name("the rule's symbol", Role::Child)?;
        let open = reader.scanner.span(1);
        children.clear();
        if reader.eat("(")? {
            while !reader.eat(")")? {
                if !children.is_empty() && !reader.eat(",")? {
                    let error = reader.scanner.unexpected("`,` or `)`").at(open, "opened here");
                    return Err(error.with_help("the children of a rule are states").into());
                }
                children.push(reader.state("a state", Role::Child)?);
                options.limits.check(Limit::Rank, children.len())?;
            }
        }
        let weight = reader.weight()?;
        has_weight |= weight.is_some();
        let symbol = reader.builder.symbol(&symbol, children.len(), false);
        reader.builder.rule(symbol, &children, target);
        reader.builder.weigh_rule(weight.unwrap_or(1.0));
        reader.builder.check(&options.limits)?;
    }
    let mut builder = reader.builder;
    if has_weight {
        builder.warnings.push(unused_weights("weights"));
    }
    builder.no_final_warning =
        Some(empty("no state is final").at(first, "").with_help("mark one with `!`: `S! -> a`"));
    if text.lines().next() == Some(HEADER) {
        exempt_unused(&mut builder);
    }
    Ok(builder)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    builder: CheckedBuilder,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, token: &str) -> Result<bool, Diagnostic> {
        let found = self.scanner.eat(token);
        self.scanner.skip_comments(&["//"])?;
        Ok(found)
    }

    /// Reads a name and the white space after it. The arrow may follow a target with no blank.
    fn name(&mut self, what: &str, role: Role) -> Result<Name<'a>, Diagnostic> {
        let rest = self.scanner.rest();
        let name = if rest.starts_with(['\'', '"']) {
            self.scanner.quoted(&Quoting::VERBATIM)?
        } else {
            let len = rest.find(|c| is_blank(c) || "()[],!°→".contains(c)).unwrap_or(rest.len());
            let after = rest[len..].trim_start_matches(|c| is_blank(c) || "!°".contains(c));
            let is_whole = role != Role::Target || after.starts_with("->");
            let len = rest[..len].find("->").filter(|&at| at == 0 || !is_whole).unwrap_or(len);
            self.scanner.take(len).ok_or_else(|| self.scanner.unexpected(what))?
        };
        self.scanner.skip_comments(&["//"])?;
        Ok(name)
    }

    fn state(&mut self, what: &str, role: Role) -> Result<StateId, Diagnostic> {
        let name = self.name(what, role)?;
        let state = self.builder.state(&name, role);
        if self.eat("!")? || self.eat("°")? {
            self.builder.mention(state, Role::Final, name.span);
        }
        Ok(state)
    }

    /// Moves past `[0.5]`, and returns the number if it is there.
    fn weight(&mut self) -> Result<Option<f64>, Diagnostic> {
        if !self.eat("[")? {
            return Ok(None);
        }
        let rest = self.scanner.rest();
        let len = rest.find(|c| is_blank(c) || c == ']').unwrap_or(rest.len());
        let weight = rest[..len].parse().map_err(|_| self.scanner.unexpected("a weight"))?;
        self.scanner.at += len;
        self.scanner.skip_comments(&["//"])?;
        self.eat("]")?.then_some(Some(weight)).ok_or_else(|| self.scanner.unexpected("`]`"))
    }
}
