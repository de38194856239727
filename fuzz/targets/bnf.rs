#![no_main]

use foresee_generator::files;
use foresee_generator::notations::bnf;
use foresee_workbench::budget::Budget;
use foresee_workbench::textbook::classify::Classes;
use foresee_workbench::textbook::grammar::Grammar;
use foresee_workbench::textbook::transform::{self, Form};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, input) = foresee_fuzz::readers::split(text);
    let mut diagnostics = Vec::new();
    let notation = text.starts_with(' ').then_some(bnf::Notation::Compact);
    let Some(read) =
        bnf::read(text, &bnf::Options { notation, ..Default::default() }, &mut diagnostics)
    else {
        return drop(files::render(&diagnostics, "fuzz", text, false));
    };
    if let Some(grammar) = Grammar::from_bnf(&read) {
        let budget = Budget::new(1);
        let _ = Classes::new(&grammar, 2, &budget);
        for form in [Form::NoLeftRecursion, Form::Factored, Form::Cnf, Form::LeftBranching] {
            let _ = transform::apply(&grammar, form, &budget);
        }
    }
    foresee_fuzz::readers::generate(&read, &mut diagnostics, input);
    files::render(&diagnostics, "fuzz", text, false);
    proc_macro2::extra::invalidate_current_thread_spans();
});
