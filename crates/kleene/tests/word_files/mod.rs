//! The files of word automata: those of other programs, kleene's own, and moves on the empty word.

mod empty_moves;
mod other_programs;
mod round_trip;

use kleene::{Format, Input, Language};
use proptest::test_runner::{Config, RngSeed};

/// Seeded, unless the environment names a seed.
fn config() -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(20);
    }
    config
}

fn regex(text: &str) -> Language {
    Language::read(Input::new(text).format(Format::Regex)).unwrap()
}

/// The text has the language of `expected`, and one warning with each of `warned`.
#[track_caller]
fn reads(text: &str, expected: &str, warned: &[&str]) -> Language {
    let language: Language = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(language.equivalence(&regex(expected)).unwrap().to_string(), "yes", "{text}");
    let messages: Vec<_> = language.warnings().iter().map(|warning| &warning.message).collect();
    assert_eq!(messages.len(), warned.len(), "{text}: {messages:?}");
    for (message, warned) in messages.iter().zip(warned) {
        assert!(message.contains(warned), "{text}: {message}");
    }
    language
}

#[track_caller]
fn refuses(text: &str, cause: &str) {
    let error = text.parse::<Language>().expect_err(text).to_string();
    assert!(error.contains(cause), "{text}: {error}");
}

fn alphabet(language: &Language) -> Vec<String> {
    let mut letters = kleene::tree_words::letters(language.automaton().unwrap().alphabet());
    letters.sort();
    letters
}
