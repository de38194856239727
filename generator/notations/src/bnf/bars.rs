//! A symbol other than `|` between alternatives, as `--bar` names it.

use super::arrows::opening;
use super::reading::Reading;
use super::spelling::{self, Piece, bracketed_length, is_bar, is_in_name};
use super::words::{Body, Kind};
use std::collections::HashMap;

/// Writes `|` for the symbol, wherever it stands in an alternative outside quotes and names.
/// Blanks fill the rest of a longer symbol, so offsets in the text stay the same.
pub fn replace(text: &mut String, reading: &mut Reading) {
    let Some(bar) = reading.options.bar.as_deref().filter(|it| !it.is_empty() && *it != "|") else {
        return;
    };
    let (mut places, mut usual) = (Vec::new(), None);
    for line in spelling::filled_lines(text) {
        let (mut rest, mut before) = (opening(line, false).map_or(line, |it| it.body), ' ');
        while let Some(first) = rest.first() {
            let mut quoted = rest;
            let name = bracketed_length(rest.text, 60)
                .filter(|_| rest.text[first.len_utf8()..].starts_with(char::is_alphabetic))
                .filter(|_| first != '[');
            let is_word = bar.chars().all(char::is_alphabetic) && bar.len() > 1;
            let after = rest.text.strip_prefix(bar);
            if after
                .is_some_and(|it| !is_word || !is_in_name(before) && !it.starts_with(is_in_name))
            {
                places.push(rest.take(bar.len()).start);
            } else if !is_in_name(before) && quoted.take_quoted().is_some_and(|it| it.is_ok()) {
                rest = quoted;
            } else {
                let taken = rest.take(name.unwrap_or(first.len_utf8()));
                usual = usual.or(is_bar(first).then_some(taken.location()));
            }
            before = first;
        }
    }
    if let Some(usual) = usual.filter(|_| !places.is_empty()) {
        let message = format!("`|` parts alternatives too, beside `{bar}`");
        reading.warn(usual, message, "for a terminal, write '|'");
    }
    for start in places {
        spelling::blank(text, start..start + bar.len());
        text.replace_range(start..=start, "|");
    }
}

/// Warns of a `/` that probably separates alternatives, as it does in some courses.
///
/// That is one before a word for the empty string. In a file with no `|`, it is also one in a rule's only
/// alternative, or one of several in a body. Any other is taken for the operator of division.
pub fn warn_of_slash(bodies: &[Body], reading: &mut Reading) {
    let mut alternatives = HashMap::<_, usize>::new();
    for body in bodies {
        *alternatives.entry(body.rule).or_default() += body.parts().count();
    }
    let has_bars = bodies.iter().any(|body| body.parts().count() > 1);
    let find = |body: &Body<'_>| {
        let words = body.words.iter().enumerate().filter(|(_, it)| it.kind == Kind::Bare);
        let mut slashes = words.flat_map(|(index, word)| {
            word.piece.text.match_indices('/').filter_map(move |(at, _)| {
                let (before, after) = (&word.piece.text[..at], &word.piece.text[at + 1..]);
                let next = body.words.get(index + 1).filter(|_| after.is_empty());
                let after = next.map_or(after, |it| it.piece.text);
                let is_inside = (index > 0 || at > 0) && !after.is_empty();
                // `//`, `/=`, `/>` and `</` are terminals of their own.
                let is_mark =
                    before.ends_with(['/', '<', '*']) || after.starts_with(['/', '=', '>']);
                let is_empty = spelling::is_empty_word(after) || spelling::is_likely_empty(after);
                (is_inside && !is_mark).then_some((word.piece.start + at, is_empty))
            })
        });
        let is_only = !has_bars && alternatives[&body.rule] == 1;
        let is_row = !has_bars && slashes.clone().count() > 1;
        slashes.find(|&(_, is_empty)| is_empty || is_only || is_row).map(|it| it.0)
    };
    if let Some(start) = bodies.iter().find_map(find).filter(|_| reading.options.bar.is_none()) {
        reading.warn(
            Piece { text: "/", start }.location(),
            "`/` is read as a terminal, and does not part alternatives",
            "pass `--bar /` if it does; for a terminal, write '/'",
        );
    }
}

/// Warns of a character that looks like `|`, in a file that has no true one.
pub fn warn_of_look_alike(bodies: &[Body], reading: &mut Reading) {
    let mut words = bodies.iter().flat_map(|body| &body.words);
    if words.clone().any(|it| it.kind == Kind::Bar) {
        return;
    }
    let found = words.find_map(|word| {
        let (at, text) = word.piece.text.match_indices(['¦', 'ǀ', '┃', '⎪', '⏐']).next()?;
        (word.kind == Kind::Bare).then_some(Piece { text, start: word.piece.start + at })
    });
    if let Some(mark @ Piece { text, .. }) = found {
        reading.warn(
            mark.location(),
            format!("`{text}` is read as a terminal, and does not part alternatives"),
            format!("write `|`, or pass `--bar {text}`; for a terminal, write '{text}'"),
        );
    }
}
