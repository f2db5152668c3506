//! Timbuk: `Ops`, `Automaton`, `States`, `Final States`, and `Transitions` such as `f(p, q) -> r`.

mod fast_path;
mod lexer;
mod lists;
mod pending;
mod reader;
mod rules;

use std::fmt;

use tree_core::internal::is_blank;

use super::codec::{Codec, RuleWriter, Writer};
use super::reading::head::{Cue, Head, split_word, starts_rule};
use super::spelling::{Spelling, quoted};
use crate::Automaton;

pub(super) const CODEC: Codec = Codec {
    detect,
    read: reader::read,
    writer: Writer::Rules(RuleWriter {
        write,
        check_names: |_| Ok(()),
        comment: None,
        tool: "libvata",
        // libvata takes quotes for part of a name. That changes a symbol, and is harmless in a state.
        tool_reads_state: |name, _| {
            !name.contains(|c| is_blank(c) || "(),:".contains(c))
                && !name.contains("->")
                && !name.starts_with('{')
        },
        tool_reads_symbol: is_bare_symbol,
    }),
};

fn detect(head: &Head<'_>, cue: Cue) -> bool {
    match cue {
        Cue::Heading => starts_with_section(head),
        Cue::Mark => !head.may_be_expression() && has_final_states(head),
        _ => false,
    }
}

fn has_final_states(head: &Head<'_>) -> bool {
    head.lines().any(|line| line.get(..12).is_some_and(|s| s.eq_ignore_ascii_case("Final States")))
}

/// Whether the first word is a keyword, and not a name of that spelling in a grammar or an expression.
fn starts_with_section(head: &Head<'_>) -> bool {
    const FIRST_SECTIONS: [&str; 10] = [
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
    let next = head.after_word();
    let is_operand = next.is_empty() || next.starts_with(['=', '(', '+', '|', '*', '·', '.']);
    let is_keyword =
        FIRST_SECTIONS.iter().any(|s| s.eq_ignore_ascii_case(head.word.trim_end_matches(':')));
    if !is_keyword {
        // The reader refuses AutoQ's present format by name.
        let line = head.first_line();
        return !head.has_start_line()
            && (line.starts_with("Root States") || (reader::AUTOQ.contains(&line) && !is_operand));
    }
    let is_name = if head.has_start_line() {
        head.lines().any(|line| split_word(line).0 == head.word && starts_rule(line))
    } else {
        // In `Ops +:2` the sign is a symbol.
        let entry = next.split_whitespace().next().unwrap_or_default();
        let is_declaration = entry.contains(':') && !entry.contains('"');
        starts_rule(head.body) || (is_operand && !is_declaration)
    };
    !is_name || has_final_states(head)
}

fn is_bare_symbol(name: &str) -> bool {
    !name.is_empty() && !name.contains("->") && (lexer::is_plain(name) || lexer::is_operator(name))
}

/// Writes all five sections, each on the one line that libvata expects.
pub(super) fn write(automaton: &Automaton, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // A symbol is followed by `:`, `(` or `->`, so it cannot be taken for a keyword.
    let symbol = |name: &str| quoted(name, is_bare_symbol(name), '\'').to_string();
    let state = |name: &str| {
        let is_keyword = lexer::Keyword::of(name).is_some_and(|(k, _)| k != lexer::Keyword::Regexp);
        quoted(name, lexer::is_plain(name) && !is_keyword && !name.starts_with(['{', '=']), '\'')
            .to_string()
    };
    let names = Spelling::new(automaton, symbol, state);
    names.declarations(f, "Ops", automaton.alphabet())?;
    writeln!(f, "\nAutomaton {}", state(automaton.name()))?;
    names.line(f, "States", automaton.states())?;
    names.line(f, "Final States", automaton.final_states())?;
    f.write_str("Transitions\n")?;
    automaton.rules().try_for_each(|rule| {
        let (symbol, target) = (&names.symbols[rule.symbol], &names.states[rule.target]);
        match rule.children {
            [] => writeln!(f, "{symbol} -> {target}"),
            children => {
                writeln!(f, "{symbol}({}) -> {target}", names.list(children.iter().copied(), ", "))
            }
        }
    })
}
