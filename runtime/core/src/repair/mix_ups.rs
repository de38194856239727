//! Signs that people type for one another: those that look alike, and those of other languages.

use super::tokens::TokenBuffer;

/// What is typed, and what is meant. Of those that start alike, the longer and then the likelier come first.
pub const MIX_UPS: &[(&str, &str)] = &[
    ("===", "=="),
    ("==", "="),
    ("=>", ">="),
    ("=>", "->"),
    ("=<", "<="),
    ("=", "=="),
    ("=", ":"),
    ("=", ":="),
    (":=", "="),
    (":", "="),
    (":", ";"),
    (";", ","),
    (";", ":"),
    (",", ";"),
    ("->", "=>"),
    ("<>", "!="),
    ("!==", "!="),
    ("!=", "<>"),
    ("!=", "~="),
    ("!", "not"),
    ("&&", "and"),
    ("||", "or"),
    ("and", "&&"),
    ("or", "||"),
    ("else if", "elif"),
    ("elif", "elseif"),
];

/// The number of the token after this text, if the tokens from `from` on spell exactly that.
pub fn end_of(tokens: &mut TokenBuffer, from: usize, typed: &str) -> Option<usize> {
    let start = tokens.at(from).start;
    let end = start + typed.len();
    if tokens.source.get(start..end) != Some(typed.as_bytes()) || tokens.is_blank(from) {
        return None;
    }
    (from..from + typed.len()).find(|&last| tokens.at(last).end == end).map(|last| last + 1)
}
