//! Code in a target language never runs. Where it may decide the parse it is an error, and all the
//! rest is one warning.

use super::file::{Code, CodeKind};
use crate::diagnostic::Diagnostic;

const MOST_MARKED: usize = 3;

/// What an action calls to refuse a text, or to move in it.
const STEERING: [&str; 10] = [
    "notifyerrorlisteners",
    "throw",
    "raise",
    "panic",
    "consume",
    "seek",
    "pushmode",
    "popmode",
    "enable",
    "disable",
];
/// What a lexer overrides to change the tokens.
const EMITTING: [&str; 3] = ["nexttoken", "next_token", "emit"];

pub fn report(code: &[Code], diagnostics: &mut Vec<Diagnostic>) {
    let mut ignored = Vec::new();
    for piece in code.iter().filter(|it| !it.text.trim_matches(['{', '}', ' ', '\n']).is_empty()) {
        match refusal(piece) {
            Some((message, help)) => {
                let error = Diagnostic::error(piece.location, message);
                diagnostics
                    .push(error.note("code in ANTLR's target language cannot run here").help(help));
            }
            None => ignored.push(piece.location),
        }
    }
    if let [first, rest @ ..] = &ignored[..] {
        let places =
            if rest.is_empty() { String::new() } else { format!(", in {} places", ignored.len()) };
        let warning =
            Diagnostic::warning(*first, format!("target-language code is left out{places}"));
        let warning = rest.iter().take(MOST_MARKED - 1).fold(warning, |it, &at| it.also(at, ""));
        diagnostics.push(warning.help("do its work on the tree, through the views in `ast`"));
    }
}

fn refusal(piece: &Code) -> Option<(&'static str, &'static str)> {
    let text = piece.text.to_lowercase();
    let calls = |names: &[&str]| {
        text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| names.contains(&word))
    };
    Some(match piece.kind {
        CodeKind::ParserPredicate => (
            "a semantic predicate decides the parse here",
            "remove it, run `foresee convert`, and write it there as `#[when(…)]`, `&x`, `!x` or `soft`",
        ),
        CodeKind::LexerPredicate => (
            "a semantic predicate decides the token here",
            "use a lexer mode; or remove it, run `foresee convert`, and use `#![contextual]` or `#[finish(…)]` there",
        ),
        CodeKind::LexerAction => (
            "a lexer action may change the token here",
            "write a command such as `-> skip`, `-> type(X)` or `-> pushMode(M)`, or remove it if it changes nothing",
        ),
        CodeKind::LexerClass => ("a lexer's `superClass` may change the tokens", OWN_LEXER),
        CodeKind::LexerMembers if calls(&EMITTING) => ("this lexer code makes tokens", OWN_LEXER),
        CodeKind::ParserAction if calls(&STEERING) => (
            "this action may refuse the text or change the tokens",
            "remove it and check the tree; or run `foresee convert`, and write it there as `=>? { … }`",
        ),
        _ => return None,
    })
}

const OWN_LEXER: &str = "remove it, run `foresee convert`, and use `#![indentation]`, `#![line_ends]` or `#![lexer(Type)]` there";
