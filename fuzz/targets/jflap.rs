#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    foresee_fuzz::load("fuzz.jff", text);
    foresee_fuzz::automaton(text);
});
