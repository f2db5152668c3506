#![no_main]

use kleene::{Format, Input, Language, Limit, Limits, ReadOptions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    kleene_fuzz::exercise(text, Some(Format::Re));
    // Over all characters the automaton has classes, which must survive being written too.
    let limits = Limits::default().with(Limit::Work, 2_000_000).with(Limit::States, 10_000);
    let input = Input::new(text).format(Format::Re).options(ReadOptions::default().limits(limits));
    if let Ok(language) = Language::read(input) {
        let back: Language =
            language.write(Format::Mata).unwrap().value.to_string().parse().unwrap();
        assert!(language.is_equivalent(&back).unwrap_or(true));
    }
});
