#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    foresee_fuzz::readers::load("fuzz.jff", text);
    foresee_fuzz::readers::automaton(text);
});
