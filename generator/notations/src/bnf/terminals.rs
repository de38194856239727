//! The bare words that are no terminals, and those that were probably meant as something else.

use super::heads::Heads;
use super::reading::Reading;
use super::spelling::{self, Piece};
use super::words::{Body, Kind, Word};
use crate::diagnostic::Diagnostic;
use std::collections::{HashMap, HashSet};

pub fn settle(heads: &Heads, bodies: &mut [Body], reading: &mut Reading) {
    drop_end_marker(heads, bodies, reading);
    find_empty(heads, bodies, reading);
    question_slash(bodies, reading);
    question_names(heads, bodies, reading);
    question_joined(heads, bodies, reading);
}

fn is_terminal(heads: &Heads, word: &Word) -> bool {
    word.kind == Kind::Bare && heads.find(word.piece.text).is_none()
}

/// `Z -> S $` spells out the end of input, which follows the start anyway.
fn drop_end_marker(heads: &Heads, bodies: &mut [Body], reading: &mut Reading) {
    let words = bodies.iter().flat_map(|body| &body.words);
    let is_called = words
        .clone()
        .any(|it| it.kind == Kind::Bare && heads.find(it.piece.text) == Some(heads.start));
    let parts: Vec<_> =
        bodies.iter().filter(|body| body.rule == heads.start).flat_map(Body::parts).collect();
    let is_marker = parts.iter().all(|part| part.last().is_some_and(|last| last.is_bare("$")))
        && parts.iter().any(|part| part.len() > 1)
        && words.filter(|word| word.is_bare("$")).count() == parts.len();
    if is_marker && !is_called && heads.find("$").is_none() {
        reading.remark("`$` as the end of input");
        bodies.iter_mut().for_each(|body| body.words.retain(|word| !word.is_bare("$")));
    }
}

fn find_empty(heads: &Heads, bodies: &mut [Body], reading: &mut Reading) {
    // Where each terminal first stands alone in an alternative, and whether it ever has company.
    let (mut alone, mut accompanied) = (Vec::<Piece>::new(), HashSet::new());
    let is_edge = |word: &Word| {
        matches!(word.kind, Kind::Bar | Kind::Open | Kind::Close | Kind::Attribute(_))
    };
    for part in bodies.iter().flat_map(|body| body.words.split(is_edge)) {
        match part {
            [only] => alone.extend(is_terminal(heads, only).then_some(only.piece)),
            _ => accompanied
                .extend(part.iter().filter(|it| is_terminal(heads, it)).map(|it| it.piece.text)),
        }
    }
    let is_recursive = |body: &&Body| {
        body.words
            .iter()
            .any(|it| it.kind == Kind::Bare && heads.find(it.piece.text) == Some(body.rule))
    };
    let recursive: HashSet<_> = bodies.iter().filter(is_recursive).map(|it| it.rule).collect();
    let ends_recursion = |word: Piece| {
        recursive.contains(&bodies[bodies.partition_point(|it| it.end <= word.start)].rule)
    };
    let given = reading.options.empty.as_deref();
    let (mut empty, mut seen) = (Vec::from_iter(given), HashSet::new());
    alone.retain(|word| {
        given.is_none() && !spelling::is_empty_word(word.text) && seen.insert(word.text)
    });
    for word @ Piece { text, .. } in alone {
        let (is_likely, is_lonely) = (spelling::is_likely_empty(text), !accompanied.contains(text));
        let is_doubtful = spelling::is_doubtfully_empty(text)
            || spelling::is_remotely_empty(text) && ends_recursion(word);
        if is_likely && is_lonely {
            empty.push(text);
        } else if is_likely || is_lonely && is_doubtful {
            reading.warn(
                word.location(),
                format!("`{text}` is read as a terminal, though it could be the empty string"),
                format!(
                    "pass `--empty '{text}'` or write ε if it is; for a terminal, write '{text}'"
                ),
            );
        }
    }
    for word in
        bodies.iter_mut().flat_map(|body| &mut body.words).filter(|it| it.kind == Kind::Bare)
    {
        if spelling::is_empty_word(word.piece.text) {
            word.kind = Kind::Empty;
        } else if empty.contains(&word.piece.text) {
            reading.remark(format!("`{}` as the empty string", word.piece.text));
            word.kind = Kind::Empty;
        }
    }
}

/// Some courses part alternatives with a slash.
fn question_slash(bodies: &[Body], reading: &mut Reading) {
    let mut alternatives = HashMap::<_, usize>::new();
    bodies
        .iter()
        .for_each(|body| *alternatives.entry(body.rule).or_default() += body.parts().count());
    let only = bodies.iter().filter(|body| alternatives[&body.rule] == 1 && body.words.len() > 1);
    let has_bars = bodies.iter().any(|body| body.parts().count() > 1);
    if let Some(slash) =
        only.flat_map(|body| &body.words[1..]).find(|word| word.is_bare("/") && !has_bars)
    {
        reading.warn(
            slash.piece.location(),
            "`/` is read as a terminal, and does not part alternatives",
            "write `|` between alternatives; for a terminal, write '/'",
        );
    }
}

fn question_names(heads: &Heads, bodies: &[Body], reading: &mut Reading) {
    let (has_capitals, mut seen) = (heads.are_capitals(), HashSet::new());
    for word in bodies.iter().flat_map(|body| &body.words).filter(|it| is_terminal(heads, it)) {
        let text = spelling::normalize(word.piece.text);
        let in_angles = text.starts_with('<') && text.ends_with('>') && text.len() > 3;
        if (in_angles || has_capitals && spelling::is_capital(&text)) && seen.insert(text.clone()) {
            reading.warn(
                word.piece.location(),
                format!("`{text}` heads no rule, so it is a terminal"),
                format!("give it a rule, or write {}", spelling::quote(&text)),
            );
        }
    }
}

/// A terminal that looks like several: `id+id`, `+TEp`, `0-9`, or `ab` beside `a` and `b`.
fn question_joined(heads: &Heads, bodies: &[Body], reading: &mut Reading) {
    let is_questioned = |it: &Diagnostic| it.notes.iter().any(|it| it.text.contains("--notation"));
    if reading.options.notation.is_some() || reading.diagnostics.iter().any(is_questioned) {
        return;
    }
    let terminals = bodies.iter().flat_map(|it| &it.words).filter(|it| is_terminal(heads, it));
    let mut terminals = terminals.map(|it| it.piece);
    let singles: HashSet<char> = terminals.clone().filter_map(|it| it.text.parse().ok()).collect();
    // Beside a whole alphabet, every keyword is made of terminals.
    let has_few = singles.iter().filter(|it| it.is_alphanumeric()).count() < 10;
    let is_joined = |Piece { text, .. }: &Piece| {
        let is_row = |c: char| c.is_alphanumeric() && singles.contains(&c) && has_few;
        let is_mixed = text.contains(char::is_alphanumeric)
            && text.contains(|c| ",;()[]{}+*=".contains(c))
            && !text.starts_with('<');
        let is_range = matches!(text.as_bytes(), [_, b'-', _] | [_, b'.', b'.', _])
            && text.starts_with(char::is_alphanumeric);
        text.chars().count() > 1
            && (is_mixed
                || is_range
                || text.chars().all(is_row)
                || text.chars().all(|c| "abc".contains(c)))
    };
    if let Some(word) = terminals.find(is_joined) {
        reading.warn_of_joined(word);
    }
}
