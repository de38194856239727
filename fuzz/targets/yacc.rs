#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    foresee_fuzz::load("fuzz.y", text);
});
