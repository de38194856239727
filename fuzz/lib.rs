//! What the targets that read grammars share.

use foresee_cli::interpreter::Interpreter;
use foresee_generator::diagnostic::{Diagnostic, has_errors};
use foresee_generator::{Backend, files, pipeline, syntax};

/// The definition, and after a NUL the input to try it on.
pub fn split(text: &str) -> (&str, &str) {
    text.split_once('\0').unwrap_or((text, ""))
}

/// Takes a grammar through every stage, in both back ends, and parses the input with it.
pub fn generate(
    written: &syntax::Grammar,
    mut diagnostics: Vec<Diagnostic>,
    text: &str,
    input: &str,
) {
    let mut compiled = pipeline::compile(written, &mut diagnostics);
    assert_eq!(compiled.parser.is_some() && compiled.lexer.is_some(), !has_errors(&diagnostics));
    files::render(&diagnostics, "fuzz", text, false);
    for backend in [Backend::Descent, Backend::Table] {
        compiled.grammar.settings.backend = backend;
        let formatted = files::format_file(&compiled, &files::runtime_path("foresee").unwrap());
        // A recogniser holds none of the user's Rust, so it has to be valid.
        assert!(formatted.is_ok() || !written.is_textbook, "{formatted:?}");
    }
    if let (Some(parser), Some(lexer)) = (&compiled.parser, &compiled.lexer)
        && let Ok(interpreter) = Interpreter::new(&compiled.grammar, parser, lexer)
        && let Ok((tree, errors)) = interpreter.parse(0, input)
    {
        assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), input);
        assert!(errors.iter().all(|error| error.report("input", input).to_string().contains('^')));
    }
}
