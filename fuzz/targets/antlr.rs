#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    foresee_fuzz::readers::load("Fuzz.g4", text);
});
