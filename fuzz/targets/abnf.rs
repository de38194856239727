#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    foresee_fuzz::readers::load("fuzz.abnf", text);
});
