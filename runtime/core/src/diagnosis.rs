//! The first error in a text that has failed to parse.

use crate::error::{Error, Found, MOST_EXPECTED};
use crate::recognizer::{ConfigSet, Recognizer, Terminal};
use crate::source::{Source, Text};
use crate::tables::Tables;
use crate::token::{Flaw, Kind, Lexer, Token, next_numbered};
use crate::tuning::BATCH;
use alloc::vec::Vec;

/// `outcomes` is what the predicates said, in order.
#[cold]
pub fn diagnose<'t, 'input, E>(
    tables: &'t Tables<'t>,
    entry: usize,
    mut lexer: impl Lexer<'input>,
    outcomes: &[bool],
) -> Error<E> {
    let (source, mut recognizer) = (lexer.source().erased(), Recognizer::new(tables));
    let mut last = usize::MAX;
    if let Some(replay) = tables.replay {
        let mut again = lexer.restart();
        let next = &mut || next_numbered(&mut again);
        let note =
            &mut |token, predicate, holds| _ = recognizer.answers.note(token, predicate, holds);
        last = replay(tables, entry, next, outcomes, note);
    }
    let next = &mut || {
        let token = next_numbered(&mut lexer);
        (token, (token.kind == u16::INVALID).then(|| lexer.flaw()))
    };
    let error = first_error(tables, entry, &mut recognizer, source, next, last);
    // Only a lexer that gives other tokens the second time leaves none.
    error
        .and_then(|error| error.with_action(|| None))
        .unwrap_or_else(Error::unrepeatable)
        .located(source)
}

/// The error is known to be no later than the token with the number `last`.
pub fn first_error<'t>(
    tables: &'t Tables<'t>,
    entry: usize,
    recognizer: &mut Recognizer<'t>,
    source: Source,
    next: &mut dyn FnMut() -> (Token<u16>, Option<Flaw>),
    last: usize,
) -> Option<Error<()>> {
    let (mut prefix, mut number) = (recognizer.start(entry), 0);
    let (mut tokens, mut terminals) = (Vec::new(), Vec::new());
    loop {
        let (token, flaw) = next();
        tokens.push(token);
        terminals.push(Terminal { kind: token.kind, number });
        let is_last = number == last;
        number += 1;
        if tokens.len() < BATCH && token.kind != u16::EOF && flaw.is_none() && !is_last {
            continue;
        }
        let read;
        (prefix, read) =
            recognizer.read_all(prefix, &terminals[..terminals.len() - usize::from(is_last)]);
        if let Some(&token) = tokens.get(read) {
            if recognizer.is_exhausted() {
                return Some(Error::unlocated_too_ambiguous(token.span()));
            }
            let expected = expected(recognizer, prefix);
            let found =
                (terminals[read].number, token, flaw.filter(|_| token.kind == u16::INVALID));
            return Some(syntax_error(tables, recognizer, source, prefix, &expected, found));
        } else if token.kind == u16::EOF {
            return None;
        }
        tokens.clear();
        terminals.clear();
        recognizer.tidy([&mut prefix]);
    }
}

/// The error for a token that does not fit after the prefix, given with its number and its flaw.
pub fn syntax_error(
    tables: &Tables,
    recognizer: &mut Recognizer,
    source: Source,
    prefix: ConfigSet,
    expected: &[u16],
    (number, token, flaw): (usize, Token<u16>, Option<Flaw>),
) -> Error<()> {
    let is_chained = recognizer.is_chained(prefix, Terminal { kind: token.kind, number });
    let is_refused = tables.replay.is_some() && recognizer.fits(prefix, token.kind);
    let found = Found { token, flaw, is_chained, is_refused };
    Error::unlocated_syntax(source, tables.names, expected, found)
}

/// The kinds that fit, in the order of a message.
pub fn expected(recognizer: &mut Recognizer, prefix: ConfigSet) -> Vec<u16> {
    let mut expected = recognizer.expected(prefix);
    if expected.first() == Some(&u16::EOF) {
        expected.remove(0);
        expected.push(u16::EOF);
    }
    // A list that the message cuts short starts with the token that leads to the end soonest.
    if expected.len() > MOST_EXPECTED
        && let Some(&soonest) = recognizer.completion(prefix, MOST_EXPECTED).first()
        && let Some(at) = expected.iter().position(|&kind| kind == soonest)
    {
        expected.remove(at);
        expected.insert(0, soonest);
    }
    expected
}
