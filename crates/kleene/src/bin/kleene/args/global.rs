//! The options of every command.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use kleene::{Format, Limit, Limits, Notation, Weighting};

mirror!(NotationArg for Notation { Term, Sexpr, Word, Text });

mirror!(WeightingArg for Weighting { Cost, Probability });

/// A value of `--without-symbols`.
#[derive(Clone)]
pub(crate) struct SymbolNames(pub(crate) Vec<String>);

/// Splits at each comma that is outside brackets and quotes, and is not a name by itself.
fn symbol_names(text: &str) -> Result<SymbolNames, String> {
    let (mut names, mut name) = (Vec::new(), String::new());
    let (mut depth, mut is_quoted) = (0usize, false);
    for c in text.chars() {
        match c {
            ',' if depth == 0 && !is_quoted && !name.is_empty() => {
                names.push(std::mem::take(&mut name));
                continue;
            }
            ' ' if name.is_empty() => continue,
            '"' => is_quoted = !is_quoted,
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        name.push(c);
    }
    if name.is_empty() {
        return Err("expected names with commas between them, such as depth,size".to_owned());
    }
    names.push(name);
    Ok(SymbolNames(names))
}

/// A value of `--alphabet`.
#[derive(Clone)]
pub(crate) struct Letters(pub(crate) Vec<String>);

fn letters(text: &str) -> Result<Letters, String> {
    kleene::tree_words::parse_alphabet(text).map(Letters).map_err(|error| error.message)
}

/// A value of `--from`: a format, or none for `auto`.
#[derive(Clone, Copy)]
pub(crate) struct InputFormat(pub(crate) Option<Format>);

fn input_format() -> impl TypedValueParser<Value = InputFormat> {
    let names = ["auto"].into_iter().chain(Format::ALL.iter().map(|format| format.name()));
    PossibleValuesParser::new(names).map(|name| InputFormat(Format::named(&name)))
}

#[derive(Args)]
pub(crate) struct Global {
    /// Write to this file, which is replaced only once the result is whole
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "Input and output")]
    pub(crate) output: Option<PathBuf>,
    /// The input's format; give it twice for A and B [default: auto, detected from the content]
    #[arg(
        long,
        global = true,
        value_parser = input_format(),
        value_name = "FORMAT",
        help_heading = "Input and output"
    )]
    pub(crate) from: Vec<InputFormat>,
    /// Which automaton or SyGuS function of a file with several; give it twice for A and B
    #[arg(long, global = true, value_name = "NAME", help_heading = "Input and output")]
    pub(crate) automaton: Vec<String>,
    /// Take the trees of this state, class, nonterminal or variable; give it twice for A and B
    #[arg(long, global = true, value_name = "NAME", help_heading = "Input and output")]
    pub(crate) state: Vec<String>,
    /// The letters of a language of words, such as `ab`, `a-z0-9`, `go,stop`, `ascii` or `unicode`
    #[arg(long, global = true, value_name = "LETTERS", value_parser = letters, help_heading = "Input and output")]
    pub(crate) alphabet: Option<Letters>,
    /// Take each label of a word automaton for one letter, however long
    #[arg(long, global = true, help_heading = "Input and output")]
    pub(crate) whole_labels: bool,
    /// Leave out these symbols and their rules on reading, such as `depth,size`
    #[arg(long, global = true, value_name = "NAMES", value_parser = symbol_names, allow_hyphen_values = true, help_heading = "Input and output")]
    pub(crate) without_symbols: Vec<SymbolNames>,
    /// What the weights of rules are [default: cost for e-graphs, probability for Tiburon and Alto]
    #[arg(long, global = true, value_enum, help_heading = "Input and output")]
    pub(crate) weights: Option<WeightingArg>,
    /// How trees are printed and taken [default: that of the input's format]
    #[arg(long, global = true, value_enum, help_heading = "Input and output")]
    pub(crate) notation: Option<NotationArg>,
    /// Leave out notes and progress; warnings and errors still appear
    #[arg(short, long, global = true, help_heading = "Input and output")]
    pub(crate) quiet: bool,
    /// Make warnings errors
    #[arg(long, global = true, help_heading = "Input and output")]
    pub(crate) strict: bool,
    /// The number of threads; results do not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Limits")]
    pub(crate) threads: Option<u16>,
    #[arg(long, global = true, value_name = "N", value_parser = quantity, help = described("Bytes of an input", Limit::Input), help_heading = "Limits")]
    max_input: Option<u64>,
    #[arg(long, global = true, value_name = "N", value_parser = quantity, help = described("States or variables", Limit::States), help_heading = "Limits")]
    max_states: Option<u64>,
    #[arg(long, global = true, value_name = "N", value_parser = quantity, help = described("Rules of an automaton", Limit::Rules), help_heading = "Limits")]
    max_rules: Option<u64>,
    #[arg(long, global = true, value_name = "N", value_parser = quantity, help = described("Children of a symbol", Limit::Rank), help_heading = "Limits")]
    max_rank: Option<u64>,
    #[arg(long, global = true, value_name = "N", value_parser = quantity, help = described("Nodes of a flat expression or a tree", Limit::Size), help_heading = "Limits")]
    pub(crate) max_size: Option<u64>,
    #[arg(long, global = true, value_name = "N", value_parser = quantity, help = described("Steps of one operation", Limit::Work), help_heading = "Limits")]
    max_work: Option<u64>,
    /// Bytes of the output
    #[arg(long, global = true, value_name = "N", value_parser = quantity, default_value = "1G", help_heading = "Limits")]
    pub(crate) max_output: u64,
}

impl Global {
    pub(crate) fn limits(&self) -> Limits {
        let given = [
            (Limit::Input, self.max_input),
            (Limit::States, self.max_states),
            (Limit::Rules, self.max_rules),
            (Limit::Rank, self.max_rank),
            (Limit::Size, self.max_size),
            (Limit::Work, self.max_work),
        ];
        given.into_iter().fold(Limits::default(), |limits, (limit, max)| {
            max.map_or(limits, |max| limits.with(limit, max))
        })
    }
}

const SUFFIXES: [(char, u64); 3] = [('G', 1_000_000_000), ('M', 1_000_000), ('k', 1_000)];

fn described(what: &str, limit: Limit) -> String {
    let max = Limits::default().get(limit);
    match SUFFIXES.into_iter().find(|&(_, unit)| max.is_multiple_of(unit)) {
        Some((suffix, unit)) => format!("{what} [default: {}{suffix}]", max / unit),
        None => format!("{what} [default: {max}]"),
    }
}

/// A whole number, perhaps with `k`, `M` or `G` after it: the parser of every numeric limit.
pub(crate) fn quantity(text: &str) -> Result<u64, String> {
    let scaled = |(suffix, unit): (char, u64)| {
        Some((text.strip_suffix([suffix.to_ascii_lowercase(), suffix.to_ascii_uppercase()])?, unit))
    };
    let (digits, unit) = SUFFIXES.into_iter().find_map(scaled).unwrap_or((text, 1));
    let number: u64 = digits
        .replace('_', "")
        .parse()
        .map_err(|_| "expected a number such as 5000, 20k, 3M or 1G")?;
    Ok(number.saturating_mul(unit))
}
