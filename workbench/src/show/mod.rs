//! Results as text for a terminal, as JSON, as Graphviz DOT, and in the formats of a hand-out.

pub mod conflict;
pub mod dot;
pub mod format;
pub mod grid;
pub mod json;
mod latex;
pub mod moves;
pub mod parsed;
pub mod plan;
pub mod rounds;
pub mod svg;
pub mod tree;

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::{Grammar, Word, spaced};
use foresee::__private::Text;
use foresee_generator::diagnostic::escape_controls;
use foresee_generator::lower::Token;
use std::borrow::Cow;

/// The widest that a table or a drawing may be before another layout takes its place.
pub const PAGE_WIDTH: usize = 140;

/// `1 tree`, `2 trees`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A text as it is, and bytes with `\xFF` for those that are not UTF-8.
pub fn readable(text: &(impl Text + ?Sized)) -> Cow<'_, str> {
    text.erased().shown(0..text.bytes().len())
}

/// The text of a token on one line, cut short. `None` if there is nothing to see.
pub fn excerpt(text: &str) -> Option<String> {
    const SHOWN: usize = 40;
    let shown = escape_controls(&text.chars().take(SHOWN).collect::<String>());
    let more = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
    (!text.trim().is_empty()).then(|| shown + more)
}

/// The text of a token, or its name if that is blank.
pub fn token_text(token: &Token, text: &str) -> String {
    excerpt(text).unwrap_or_else(|| token.written.clone())
}

/// A literal as it is, and any other token by its name and its text.
pub fn token(token: &Token, text: &str) -> String {
    match excerpt(text) {
        Some(text) if token.literal.is_none() => format!("{} {text}", token.written),
        _ => token_text(token, text),
    }
}

/// `FIRST`, or `FIRST_2`.
pub fn indexed(name: &str, k: usize) -> String {
    if k == 1 { name.to_owned() } else { format!("{name}_{k}") }
}

/// `{a b, $, ε}`, with ε last as textbooks have it.
pub fn set<'a>(
    grammar: &Grammar,
    words: impl IntoIterator<Item = &'a Word>,
    budget: &Budget,
) -> Outcome<String> {
    let (empty, others): (Vec<_>, Vec<_>) = words.into_iter().partition(|word| word.is_empty());
    let mut members = Vec::new();
    for word in others.into_iter().chain(empty) {
        let spellings = word.iter().map(|&terminal| match grammar.spell_ahead(terminal) {
            "," => "','",
            "{" => "'{'",
            "}" => "'}'",
            spelling => spelling,
        });
        members.push(spaced(spellings));
        budget.store(members.last().map_or(0, String::len))?;
    }
    Ok(format!("{{{}}}", members.join(", ")))
}

/// A stack or the rest of an input, with `…` for the middle of a long one.
pub fn elided<'a>(symbols: impl DoubleEndedIterator<Item = &'a str> + Clone) -> String {
    const SHOWN: usize = 40;
    if symbols.clone().nth(SHOWN).is_none() {
        return spaced(symbols);
    }
    spaced(symbols.clone().take(SHOWN - 2).chain(["…"]).chain(symbols.rev().take(1)))
}
