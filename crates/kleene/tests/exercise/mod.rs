//! What the fuzzers and the mutation tests check of any text.

use kleene::tree_automata::Format as Written;
use kleene::{Description, Format, Limit, Limits, ReadError, ReadOptions, Size, System};

/// Reads `text`. An error must point into the text, and what is read must survive being written.
#[allow(unreachable_pub, reason = "this is also the root of the fuzzers' library")]
pub fn exercise(text: &str, format: Option<Format>) {
    let limits = Limits::default().with(Limit::Work, 2_000_000).with(Limit::Rank, 50);
    let diagnostics = match Description::read(text, format, &ReadOptions::default().limits(limits))
    {
        Ok(parsed) => {
            rewrite(&parsed.value, &limits);
            parsed.warnings
        }
        Err(ReadError::Invalid(diagnostic)) => vec![diagnostic],
        Err(_) => Vec::new(),
    };
    for label in diagnostics.iter().flat_map(|diagnostic| &diagnostic.labels) {
        assert!(text.get(label.span.range()).is_some(), "{text:?}");
    }
}

fn rewrite(description: &Description, limits: &Limits) {
    if let Description::System(system) = description
        && system.size() < Size(10_000)
    {
        assert_eq!(system.to_string().parse::<System>().unwrap().to_string(), system.to_string());
    }
    let Ok(automaton) = description.to_automaton(limits) else { return };
    for format in [Written::Timbuk, Written::Vtf, Written::Rtg] {
        let Ok(text) = automaton.display(format).map(|text| text.to_string()) else { continue };
        let Ok(Description::Automaton(read)) = text.parse() else {
            panic!("cannot read back {text}")
        };
        assert_eq!(read.alphabet().len(), automaton.alphabet().len(), "{text}");
        assert!(format == Written::Rtg || read.to_string() == automaton.to_string(), "{text}");
    }
}
