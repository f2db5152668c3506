//! Regular tree grammars as Tiburon writes them: the start symbol, then rules `q -> A(q1 B(q2))`.

mod lexer;
mod reader;

use std::fmt;

use tree_core::internal::{is_blank, primed};
use tree_core::{Rank, SymbolId};

use self::lexer::{HEADER, TOOL};
use super::codec::{Codec, RuleWriter, Writer};
use super::reading::head::{Cue, Head};
use super::spelling::{Spelling, UNUSED, quoted, unused_symbols};
use crate::{Automaton, WriteError};

pub(super) const CODEC: Codec = Codec {
    detect,
    read: reader::read,
    writer: Writer::Rules(RuleWriter {
        write,
        check_names,
        comment: Some("% "),
        tool: TOOL,
        // Tiburon has no escapes, and takes `%` for a comment even in quotes.
        tool_reads_state: |name, automaton| {
            (is_plain(name) || is_quotable(name))
                && !name.contains(['#', '@', '"'])
                && !name.contains("->")
                && automaton.alphabet().find(name, Rank(0)).is_none()
        },
        tool_reads_symbol: |name| is_plain(name) || is_quotable(name) || name == "\"",
    }),
};

fn detect(head: &Head<'_>, cue: Cue) -> bool {
    match cue {
        Cue::Comment => {
            // In a grammar, what starts another format's comment can start a name.
            let has_name =
                head.comment_lines().any(|line| !line.is_empty() && !line.starts_with('%'));
            head.comment_lines().any(|line| line == HEADER) && (has_name || !head.body.is_empty())
        }
        Cue::Heading => head.has_start_line(),
        Cue::Shape => head.has_arrow() && (head.first_line().contains("::=") || is_top_down(head)),
        _ => false,
    }
}

/// Whether some rule has children or alternatives after its arrow, and none has children before it.
fn is_top_down(head: &Head<'_>) -> bool {
    let has_children = head.rules().any(|(_, right)| right.contains('('));
    let has_bar = |line: &str| {
        line.starts_with('|') || line.trim_end().ends_with('|') || line.contains(" | ")
    };
    (has_children || head.lines().any(has_bar)) && !head.rules().any(|(left, _)| left.contains('('))
}

/// Whether `name` can be the symbol of a rule without quotes. Tiburon takes a bare `*` for a state.
fn is_plain(name: &str) -> bool {
    let is_odd = |c: char| is_blank(c) || c.is_control() || "()%\"".contains(c);
    !matches!(name, "" | "*") && !name.contains(is_odd)
}

fn is_quotable(name: &str) -> bool {
    !name.is_empty() && !name.contains(['%', '"', '\\', '\n', '\r'])
}

fn spell_state(name: &str) -> String {
    let is_odd = name.contains([',', '#', '@', '→', '⇒'])
        || name.starts_with('{')
        || ["->", "=>", "/*"].iter().any(|token| name.contains(token));
    quoted(name, is_plain(name) && !is_odd, '"').to_string()
}

fn spell_symbol(name: &str) -> String {
    if name == "\"" { r#"""""#.to_owned() } else { quoted(name, is_plain(name), '"').to_string() }
}

fn check_names(automaton: &Automaton) -> Result<(), WriteError> {
    let mut constants = automaton.alphabet().iter().filter(|(_, symbol)| symbol.is_constant());
    match constants.find(|(_, symbol)| automaton.state(symbol.name()).is_some()) {
        Some((_, symbol)) => Err(WriteError::StateIsConstant(symbol.name().to_owned())),
        None => Ok(()),
    }
}

fn write(automaton: &Automaton, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let names = Spelling::new(automaton, spell_symbol, spell_state);
    // Without a weight after it, the `#` or `@` in a symbol would start a weight or a tie.
    let end = |id: SymbolId| if names.symbols[id].contains(['#', '@']) { " # 1" } else { "" };
    let fresh = |name| {
        primed(name, |n| {
            automaton.state(n).is_some() || automaton.alphabet().find(n, Rank(0)).is_some()
        })
    };
    writeln!(f, "{HEADER}")?;
    match automaton.final_states().collect::<Vec<_>>()[..] {
        [only] => writeln!(f, "{}", names.states[only])?,
        [] => writeln!(f, "{0}\n{0} -> {0}", fresh("start"))?,
        ref finals => {
            let start = fresh("start");
            writeln!(f, "{start}")?;
            finals
                .iter()
                .try_for_each(|&state| writeln!(f, "{start} -> {}", names.states[state]))?;
        }
    }

    for (state, rules) in automaton.rules_by_target().iter() {
        let left = &names.states[state];
        // A state with no rule would be read back as a constant.
        if rules.is_empty() {
            writeln!(f, "{left} -> {left}")?;
        }
        for rule in rules.iter().map(|&id| automaton.rule(id)) {
            let (symbol, end) = (&names.symbols[rule.symbol], end(rule.symbol));
            let children = names.list(rule.children.iter().copied(), " ");
            match rule.children {
                [] => writeln!(f, "{left} -> {symbol}{end}")?,
                _ => writeln!(f, "{left} -> {symbol}({children}){end}")?,
            }
        }
    }

    let unused = fresh(UNUSED);
    for (id, rank) in unused_symbols(automaton) {
        let (name, end) = (&names.symbols[id], end(id));
        match rank {
            0 => writeln!(f, "{unused} -> {name}{end}")?,
            _ => writeln!(f, "{unused} -> {name}({}){end}", vec![&*unused; rank].join(" "))?,
        }
    }
    Ok(())
}
