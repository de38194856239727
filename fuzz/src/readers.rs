//! Reads a grammar or an automaton, and tries it on an input.

use crate::errors::check_places;
use foresee_cli::convert;
use foresee_generator::diagnostic::{Diagnostic, has_errors};
use foresee_generator::notations::bnf::{Notation, Options};
use foresee_generator::{Backend, files, pipeline, syntax};
use foresee_workbench::budget::Budget;
use foresee_workbench::interpreter::Interpreter;
use foresee_workbench::pda::{read, run, to_grammar};
use std::path::Path;

/// The definition, and after a NUL the input to try it on.
pub fn split(text: &str) -> (&str, &str) {
    text.split_once('\0').unwrap_or((text, ""))
}

/// Reads a grammar as a file of this name, and generates from it. Each file that it names has its text.
pub fn load(name: &str, text: &str) {
    load_as(name, text, None);
}

/// The same for a standard's EBNF. A text that starts with a blank is left to detection.
pub fn load_standard(text: &str, notation: Notation) {
    load_as("fuzz.ebnf", text, Some(notation).filter(|_| !text.starts_with(' ')));
}

/// Converts a lalrpop file. The result goes through every stage.
pub fn lalrpop(text: &str) {
    let mut diagnostics = Vec::new();
    let converted = convert::lalrpop::convert(text, &mut diagnostics);
    assert_eq!(converted.is_none(), has_errors(&diagnostics));
    files::render(&diagnostics, "fuzz.lalrpop", text, false);
    if let Some(converted) = converted {
        load("fuzz.foresee", &converted.text(false));
    }
}

fn load_as(name: &str, text: &str, notation: Option<Notation>) {
    let (text, input) = split(text.trim_start_matches('\u{FEFF}'));
    let (options, read) = (files::CfgOptions::default(), |_: &Path| Ok(text.to_owned()));
    let (mut loader, mut diagnostics) = (files::Loader::new(&options), Vec::new());
    loader.read = &read;
    loader.notation = Options { notation, ..Options::default() };
    match loader.load(Path::new(name), text, &mut diagnostics) {
        Some(written) => generate(&written, &mut diagnostics, input),
        None => assert!(has_errors(&diagnostics), "refused without a reason"),
    }
    files::render_in(&diagnostics, &loader.sources, false);
    proc_macro2::extra::invalidate_current_thread_spans();
}

/// Takes a grammar through every stage, in both back ends, and parses the input with it.
pub fn generate(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>, input: &str) {
    let mut compiled = pipeline::compile(written, diagnostics);
    assert_eq!(compiled.parser.is_some() && compiled.lexer.is_some(), !has_errors(diagnostics));
    for backend in [Backend::Descent, Backend::Table] {
        compiled.grammar.settings.backend = backend;
        let formatted = files::format_file(&compiled, &files::runtime_path("foresee").unwrap());
        // Other notations hold none of the user's Rust, so their code has to be valid.
        let is_foreign = written.is_textbook || written.has_foreign_names;
        assert!(formatted.is_ok() || !is_foreign, "{formatted:?}");
    }
    if let (Some(parser), Some(lexer)) = (&compiled.parser, &compiled.lexer)
        && let Ok(interpreter) = Interpreter::new(&compiled.grammar, parser, lexer)
    {
        if compiled.grammar.settings.bytes {
            let _ = interpreter.parse_any(0, input.as_bytes());
        } else if let Ok((tree, errors)) = interpreter.parse(0, input) {
            let kept: String = tree.tokens().map(|token| token.text()).collect();
            assert!(kept == input || compiled.grammar.entries[0].is_partial);
            check_places(&errors, input);
        }
    }
}

/// Reads an automaton, runs it on the input, and makes its grammar.
pub fn automaton(text: &str) {
    let (text, input) = split(text);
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
}
