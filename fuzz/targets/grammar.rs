#![no_main]

use foresee_generator::{files, syntax};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, input) = foresee_fuzz::split(text.trim_start_matches('\u{FEFF}'));
    let mut diagnostics = Vec::new();
    match files::tokens(text) {
        Ok(tokens) => foresee_fuzz::generate(
            &syntax::parse(tokens, &mut diagnostics),
            diagnostics,
            text,
            input,
        ),
        Err(error) => drop(files::render(&[error], "fuzz", text, false)),
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
