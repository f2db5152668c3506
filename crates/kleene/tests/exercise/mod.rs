//! What the fuzzers and the mutation tests check of any text.

use kleene::tree_automata::WriteOptions;
use kleene::tree_automata::internal::constants::{self, Spellings};
use kleene::{Description, Format, Limit, Limits, ReadError, ReadOptions, Size, System};

/// Reads `text`. An error must point into the text, and what is read must survive being written.
#[allow(unreachable_pub, reason = "this is also the root of the fuzzers' library")]
pub fn exercise(text: &str, format: Option<Format>) {
    let limits = Limits::default().with(Limit::Work, 2_000_000).with(Limit::Rank, 50);
    // `\p{L}` would give 140,000 rules, and writing those in every format takes a fuzzer a minute.
    let limits = limits.with(Limit::Rules, 600);
    let options = ReadOptions::default().limits(limits).letters(["a", "b"]);
    let diagnostics = match Description::read(text, format, &options) {
        Ok(parsed) => {
            rewrite(&parsed.value, text, &limits);
            parsed.warnings
        }
        Err(ReadError::Invalid(diagnostic)) => vec![diagnostic],
        Err(_) => Vec::new(),
    };
    for label in diagnostics.iter().flat_map(|diagnostic| &diagnostic.labels) {
        assert!(text.get(label.span.range()).is_some(), "{text:?}");
    }
}

fn rewrite(description: &Description, source: &str, limits: &Limits) {
    if let Description::System(system) = description
        && system.size() < Size(10_000)
    {
        assert_eq!(system.to_string().parse::<System>().unwrap().to_string(), system.to_string());
    }
    let Ok(automaton) = description.to_automaton(limits) else { return };
    let options = WriteOptions::default().problem(source, None).limits(*limits);
    for &format in Format::ALL {
        let Ok(written) = format.write(&automaton, &options) else { continue };
        // What JFLAP would misread, kleene reads as JFLAP does.
        if format.is_words() && !written.warnings.is_empty() {
            continue;
        }
        let text = written.value.to_string();
        // The rest of a problem is copied, with whatever hid its format.
        let is_hidden = format == Format::Sygus && Format::detect(source).ok() != Some(format);
        let given = is_hidden.then_some(format);
        let read = match Description::read(&text, given, &ReadOptions::default()) {
            Ok(parsed) => parsed.value,
            Err(error) => panic!("{error}: cannot read back {text}"),
        };
        let read = read.to_automaton(limits).unwrap();
        // Version 2 of SyGuS spells some symbols in another way.
        let respelled = match format {
            Format::Sygus => constants::aligned([&read, &automaton], Spellings::Equal, limits),
            _ => Ok(None),
        };
        let Ok(respelled) = respelled else { continue };
        let [back, own] = respelled.as_ref().map_or([&*read, &*automaton], <[_; 2]>::each_ref);
        assert_ne!(back.is_equivalent(own, limits), Ok(false), "{text}");
        if matches!(
            format,
            Format::Timbuk | Format::Vtf | Format::Rtg | Format::Alto | Format::Json
        ) {
            assert_eq!(read.alphabet().len(), automaton.alphabet().len(), "{text}");
        }
    }
}
