#![no_main]

use foresee_cli::budget::Budget;
use foresee_cli::pda::{read, run, to_grammar};
use foresee_generator::files;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, input) = foresee_fuzz::split(text);
    let mut diagnostics = Vec::new();
    let automaton = read::read(text, None, &mut diagnostics);
    files::render(&diagnostics, "fuzz", text, false);
    if let Some(automaton) = automaton {
        let symbols = automaton.inputs.names.len();
        let word: Vec<_> =
            input.bytes().filter_map(|byte| usize::from(byte).checked_rem(symbols)).collect();
        let _ = run::run(&automaton, &word, &Budget::new(1));
        let _ = to_grammar::to_grammar(&automaton, false, &Budget::new(1));
    }
});
