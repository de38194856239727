#![no_main]

use foresee_fuzz::languages::Language;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((language, text)) = Language::with_text(bytes) {
        foresee_fuzz::completion::check(language, &text);
    }
});
