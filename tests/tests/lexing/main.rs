//! From token patterns to tokens.

mod bytes;
mod contextual;
mod diagnostics;
mod functions;
mod indentation;
mod layers;
mod line_ends;
mod matching;
mod nesting;
mod outside;
mod overlapping;
mod partial;
mod pieces;
mod properties;
mod reference;
mod shortcuts;

use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::{lexer, lower, syntax};

/// The grammar and its lexer, or the errors of the lexer's stage.
fn build(text: &str) -> Result<(lower::Grammar, lexer::Lexer), Vec<Diagnostic>> {
    let mut diagnostics = Vec::new();
    let written = syntax::parse(text.parse().unwrap(), &mut diagnostics);
    let mut grammar = lower::lower(&written, &mut diagnostics);
    diagnostics.retain(Diagnostic::is_error);
    assert!(diagnostics.is_empty(), "{text}\n{diagnostics:?}");
    lexer::build(&mut grammar, &mut diagnostics).map(|lexer| (grammar, lexer)).ok_or(diagnostics)
}

/// The tokens of a tree as `Kind:text`, apart from unnamed skipped text. They must cover the text.
#[macro_export]
macro_rules! spelled {
    ($parse:ident, $text:expr $(, $more:expr)?) => {{
        let (tree, _) = $parse($text $(, $more)?);
        assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), $text);
        let shown = tree.tokens().filter(|token| token.kind() != TokenKind::Skipped);
        let spell = |kind, text: &str| format!("{kind:?}:{}", text.escape_debug());
        shown.map(|token| spell(token.kind(), token.text())).collect::<Vec<_>>().join(" ")
    }};
}
