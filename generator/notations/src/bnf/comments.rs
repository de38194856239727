//! Comments become blanks, so that everything else keeps its place.
//!
//! `//`, `#` and `/*` are also honest terminals, so after a symbol they start a comment only where
//! prose follows.

use super::reading::Reading;
use super::spelling::{self, Piece, is_bar, is_blank, is_in_name};
use crate::diagnostic::Location;
use std::collections::HashSet;
use std::ops::Range;

pub fn blanked(text: &str, reading: &mut Reading) -> String {
    let heads: HashSet<_> = spelling::lines(text).filter_map(head_of).collect();
    let (mut comments, tails) = find(text, &heads, reading);
    let mut text = text.to_owned();
    comments.iter().for_each(|comment| spelling::blank(&mut text, comment.clone()));

    let mut code = text.clone();
    tails.iter().for_each(|tail| spelling::blank(&mut code, tail.range.clone()));
    let symbols: HashSet<_> =
        code.split(|c| is_blank(c) || is_bar(c)).chain(heads.clone()).collect();
    for mark in ["//", "#"] {
        let tails: Vec<_> = tails.iter().filter(|tail| tail.mark == mark).collect();
        let after = |tail: &Tail| text[tail.range.start + mark.len()..tail.range.end].to_owned();
        if tails.iter().any(|tail| tail.is_certain || is_prose(&after(tail), &symbols)) {
            reading.remark(format!("comments after `{mark}`"));
            comments.extend(tails.iter().map(|tail| tail.range.clone()));
        } else if let Some(tail) = tails.iter().find(|tail| {
            let rest = after(tail);
            let is_symbol = |word| heads.contains(word) || mark == "#" && symbols.contains(word);
            !rest.contains(is_bar) && !rest.split_whitespace().any(is_symbol)
        }) {
            reading.warn(
                Piece { text: mark, start: tail.range.start }.location(),
                format!("`{mark}` is read as a terminal, though it could start a comment"),
                format!("give a comment a line of its own; for a terminal, write '{mark}'"),
            );
        }
    }

    comments.sort_by_key(|comment| comment.start);
    reading
        .comments
        .extend(comments.iter().map(|it| Location::Bytes { start: it.start, end: it.end }));
    comments.into_iter().for_each(|comment| spelling::blank(&mut text, comment));
    text
}

/// The end of a line, from a mark that may start a comment.
struct Tail {
    mark: &'static str,
    range: Range<usize>,
    is_certain: bool,
}

fn head_of(line: Piece<'_>) -> Option<&str> {
    Some(line.text[..spelling::find_arrow(line.text)?].trim_end_matches(is_blank))
}

/// The comments that leave no doubt, and the others.
fn find(
    text: &str,
    heads: &HashSet<&str>,
    reading: &mut Reading,
) -> (Vec<Range<usize>>, Vec<Tail>) {
    let (mut comments, mut tails) = (Vec::new(), Vec::new());
    let (mut rest, mut before, mut starts_line) = (Piece { text, start: 0 }, '\n', true);
    // With each pair, where it next closes.
    let mut blocks = [("/*", "*/", 0), ("(*", "*)", 0)];
    let mut has_slashes = false;
    while let Some(first) = rest.first() {
        let (start, is_apart) = (rest.start, is_blank(before) || matches!(before, ';' | '"'));
        let line = || { rest }.take_until(spelling::is_line_end).text;
        if let Some((_, close, end)) = blocks.iter_mut().find(|it| rest.text.starts_with(it.0)) {
            if *end < start + 2 {
                *end = rest.text[2..].find(*close).map_or(usize::MAX, |at| start + 2 + at);
            }
            let inside = text.get(start + 2..*end);
            if let Some(inside) = inside.filter(|it| starts_line || is_block_comment(it, heads)) {
                if !starts_line {
                    reading.remark(format!("comments in `{} {close}`", &rest.text[..2]));
                }
                comments.push(start..rest.take(inside.len() + 4).end());
                continue;
            }
        }
        let is_margin = spelling::is_line_end(before);
        let is_comment_line = starts_line && is_comment(rest.text, is_margin);
        let is_new_tail = is_apart && tails.last().is_none_or(|it: &Tail| it.range.end <= start);
        let mark = ["//", "# ", "#\t"].into_iter().find(|mark| rest.text.starts_with(mark));
        if is_comment_line {
            has_slashes |= mark == Some("//");
            comments.push(start..rest.take(line().len()).end());
            continue;
        } else if let Some(mark) = mark.filter(|_| is_new_tail) {
            let (mark, line) = (mark.trim_end(), line());
            if line.trim_end().len() > mark.len() {
                tails.push(Tail { mark, range: start..start + line.len(), is_certain: false });
            }
        }
        let mut quoted = rest;
        let opens_quote = !is_in_name(before) && before != '>';
        if opens_quote && quoted.take_quoted().is_some_and(|it| it.is_ok()) {
            (rest, before, starts_line) = (quoted, '"', false);
        } else {
            rest.take(first.len_utf8());
            starts_line = spelling::is_line_end(first) || starts_line && is_blank(first);
            before = first;
        }
    }
    tails.iter_mut().for_each(|tail| tail.is_certain = has_slashes && tail.mark == "//");
    (comments, tails)
}

/// Whether a line that starts so is a comment.
fn is_comment(text: &str, is_at_margin: bool) -> bool {
    let has_mark = |mark| {
        text.strip_prefix(mark).is_some_and(|it| spelling::arrow_at(it.trim_start()).is_none())
    };
    let is_ruler = || {
        let line = text.split(spelling::is_line_end).next().unwrap_or_default().trim_end();
        line.starts_with("```") || line.len() > 3 && line.chars().all(|c| "-=_*".contains(c))
    };
    text.starts_with('#') && spelling::attribute(text).is_none()
        || text.starts_with("//")
        || is_at_margin && (["-- ", "% "].into_iter().any(has_mark) || is_ruler())
}

/// `C -> /* Text */` and `E -> (*E) | (E*)` hold none.
fn is_block_comment(inside: &str, heads: &HashSet<&str>) -> bool {
    let is_code =
        !inside.trim().is_empty() && inside.split_whitespace().all(|it| heads.contains(it));
    let is_set_apart =
        inside.starts_with([' ', '\t', '*']) && !inside.trim_start().starts_with(is_bar);
    !is_code && (is_set_apart || !inside.contains(|c| is_bar(c) || c == '\n' || c == ')'))
}

/// Whether it has a word that the rules do not use. Before a bar, it takes two such words.
fn is_prose(text: &str, symbols: &HashSet<&str>) -> bool {
    let words = text.split(is_bar).next().unwrap_or_default().split_whitespace();
    let is_foreign = |word: &&str| {
        word.chars().filter(|c| c.is_alphabetic()).count() > 1 && !symbols.contains(word)
    };
    words.filter(is_foreign).count() > usize::from(text.contains(is_bar))
}
