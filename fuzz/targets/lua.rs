#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    foresee_backends::lua::check(text);
});
