#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(decoded) = kleene::decode(bytes.to_vec()) {
        kleene_fuzz::exercise(&decoded.value, None);
    }
});
