#![no_main]

use serde_json::Value;

const FIELDS: [&str; 7] = ["text", "input", "view", "notation", "lookahead", "start", "empty"];

// A question as JSON, or its fields between NULs, which a fuzzer changes more easily.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let fields = || Value::from_iter(FIELDS.into_iter().zip(text.split('\0')));
    let answer =
        foresee_workbench::play::answer(&serde_json::from_str(text).unwrap_or_else(|_| fields()));
    assert!(answer["verdict"].is_string());
    proc_macro2::extra::invalidate_current_thread_spans();
});
