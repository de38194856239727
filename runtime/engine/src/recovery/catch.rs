//! Recovery through `error` alternatives.
//!
//! The parse goes back to the start of an open construct that has one, and all from there up to a token
//! that can follow becomes one `error` token. The nearest such token wins, then the innermost construct.
//! Brackets are skipped in pairs, and one that the `error` would have to leave ends it.

use crate::recognizer::ConfigSet;
use crate::repair::{Bracket, Edit, Stream, completion, completion_at_end};
use crate::token::Kind;
use crate::tuning::{LONGEST_COMPLETION, MOST_LANDINGS, OUTER_TOKENS};
use alloc::vec::Vec;

/// A place where an `error` token fits.
pub struct Landing {
    /// The checkpoint to go back to, unless the machine can stay where it is.
    pub checkpoint: Option<usize>,
    /// The number of the first token that the `error` stands for.
    from: usize,
    /// The state after it.
    prefix: ConfigSet,
}

/// The landings among the tokens `from..=to`, after this state, the innermost first.
pub fn landings(
    stream: &mut Stream,
    error: u16,
    checkpoint: Option<usize>,
    mut prefix: ConfigSet,
    (from, to): (usize, usize),
) -> Vec<Landing> {
    let mut landings: Vec<Landing> = Vec::new();
    for from in from..=to {
        let after = stream.recognizer.read(prefix, error);
        landings.extend(after.map(|prefix| Landing { checkpoint, from, prefix }));
        let read;
        (prefix, read) = stream.read_text(prefix, from, from + 1);
        if read == 0 || from == to {
            break;
        } else if let Some(opener) = stream.tokens.opener_of(from) {
            landings.truncate(landings.partition_point(|landing| landing.from <= opener));
        }
    }
    landings.into_iter().rev().take(MOST_LANDINGS).collect()
}

/// The landing to take, of those given innermost first, with an edit that ends no sooner than `first`.
pub fn land<'a>(
    stream: &mut Stream,
    error: u16,
    landings: &'a [Landing],
    first: usize,
) -> Option<(&'a Landing, Edit)> {
    let innermost = landings.first()?;
    let earliest = earliest_ends(stream, landings, first);
    let (closers, states) = completion(stream, innermost.prefix, LONGEST_COMPLETION);
    let left_open = stream.tokens.left_open(first);
    let outside = closers.iter().position(|&kind| Some(kind) == left_open).map(|at| at + 1);
    let mut to = first;
    let (landing, mut kinds) = loop {
        let kind = stream.tokens.kind(to);
        let mut ready =
            landings.iter().zip(&earliest).filter(|&(_, &end)| end <= to).map(|it| it.0);
        if let Some(landing) = ready.clone().find(|it| stream.recognizer.fits(it.prefix, kind)) {
            break (landing, Vec::new());
        } else if kind == u16::EOF {
            break (innermost, completion_at_end(stream, innermost.prefix, to));
        } else if let Some(opener) = stream.tokens.opener_of(to)
            && let Some(landing) = ready.find(|landing| landing.from > opener)
        {
            let (kinds, states) = completion(stream, landing.prefix, LONGEST_COMPLETION);
            if let Some(length) = states.iter().position(|&it| stream.recognizer.fits(it, kind)) {
                break (landing, kinds[..length].into());
            }
        } else if let Some(outside) = outside
            && let Some(length) = outer_start(stream, &states, outside, to)
        {
            break (innermost, closers[..length].into());
        }
        to = stream.tokens.closer_of(to).unwrap_or(to) + 1;
    };
    kinds.insert(0, error);
    Some((landing, Edit { from: landing.from, to, kinds }))
}

/// For each landing, the token after the brackets that are open between it and `first`.
fn earliest_ends(stream: &mut Stream, landings: &[Landing], first: usize) -> Vec<usize> {
    let (mut at, mut end) = (first, first);
    let earliest = |landing: &Landing| {
        while at > landing.from {
            at -= 1;
            match stream.tokens.opener_of(at) {
                Some(opener) => at = opener,
                None => end = stream.tokens.closer_of(at).map_or(end, |closer| end.max(closer + 1)),
            }
        }
        end
    };
    landings.iter().map(earliest).collect()
}

/// The first state in which the text can go on from this token, if that is only outside the open bracket.
fn outer_start(
    stream: &mut Stream,
    states: &[ConfigSet],
    outside: usize,
    at: usize,
) -> Option<usize> {
    let kind = stream.tokens.kind(at);
    let is_closer = matches!(stream.tokens.bracket(kind), Bracket::Closes(_));
    let first = states.iter().position(|&state| stream.recognizer.fits(state, kind))?;
    let trial = stream.recognizer.begin_trial();
    let (_, read) = stream.read_text(states[first], at, at + OUTER_TOKENS);
    stream.recognizer.end_trial(trial, false);
    (first >= outside && !is_closer && read == OUTER_TOKENS).then_some(first)
}
