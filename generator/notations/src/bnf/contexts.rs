//! A head such as the `CB` of `CB -> BC` is two symbols, which no context-free grammar has.

use super::heads::Heads;
use super::reading::Reading;
use super::spelling::is_capital;
use super::words::{Body, Kind};
use crate::diagnostic::Diagnostic;
use crate::rules::reached;
use std::collections::HashSet;

/// A head is several symbols if no rule leads to it as a whole, and each of its characters is a symbol
/// elsewhere. That is an error where symbols run together, and else a warning.
pub fn refuse(heads: &Heads, bodies: &[Body], reading: &mut Reading) {
    let name = |rule: usize| heads.names[rule].text.as_str();
    let is_row = |it: &str| it.len() <= 6 && it.chars().all(char::is_alphanumeric);
    let (capitals, rows): (Vec<_>, Vec<_>) =
        (0..heads.names.len()).partition(|&it| it == heads.start || is_capital(name(it)));
    let are_rows = rows.iter().all(|&it| is_row(name(it)) && name(it).contains(char::is_uppercase));
    if reading.options.notation.is_some() || rows.len() > 100 || !are_rows {
        return;
    }
    let mut calls = vec![Vec::new(); heads.names.len()];
    let (mut symbols, mut is_compact) = (HashSet::new(), false);
    for body in bodies.iter().filter(|_| !rows.is_empty()) {
        for text in body.words.iter().filter(|it| it.kind == Kind::Bare).map(|it| it.piece.text) {
            calls[body.rule].extend(heads.find(text));
            // The `P` of `EP` and `TP` stands nowhere else.
            let rest = rows.iter().fold(text.to_owned(), |rest, &it| rest.replace(name(it), ""));
            symbols.extend(rest.chars());
            is_compact |= heads.find(text).is_none() && text.len() > 1 && !is_capital(text);
        }
    }
    let is_reached = reached(&calls, capitals);
    let is_symbol = |c: char| symbols.contains(&c) || heads.find(&c.to_string()).is_some();
    let Some(&row) = rows.iter().find(|&&it| !is_reached[it] && name(it).chars().all(is_symbol))
    else {
        return;
    };
    let (text, location) = (name(row), heads.names[row].location);
    let help = format!("if `{text}` is one name, pass `--notation bnf`");
    let is_word =
        text.starts_with(char::is_uppercase) && text.chars().skip(1).all(char::is_lowercase);
    if is_compact && !is_word {
        let message = format!("the grammar is not context-free: `{text}` is more than one symbol");
        reading.report(
            Diagnostic::error(location, message)
                .note("a rule of a context-free grammar has one symbol before its arrow")
                .help(help),
        );
    } else if is_compact || !is_word {
        let message = format!("`{text}` is read as one name; as several it is not context-free");
        reading.warn(location, message, help);
    }
}
