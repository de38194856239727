#![no_main]

use foresee_generator::notations::bnf::Notation;

libfuzzer_sys::fuzz_target!(|text: &str| {
    foresee_fuzz::readers::load_standard(text, Notation::Iso);
});
