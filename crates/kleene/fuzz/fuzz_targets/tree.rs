#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    for term in kleene::Term::parse_all(text).unwrap_or_default() {
        assert_eq!(term.to_string().parse(), Ok(term));
    }
});
