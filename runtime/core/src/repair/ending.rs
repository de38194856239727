//! Repairs that insert part of the shortest way to end the input. One of them always exists (Röhrich).

use super::stream::{Edit, Stream};
use crate::recognizer::ConfigSet;
use crate::token::Kind;
use crate::tuning::LONGEST_COMPLETION;
use alloc::vec::Vec;

/// As much as fits of a short way to end the input, and the states before, between and after its kinds.
pub fn completion(
    stream: &mut Stream,
    prefix: ConfigSet,
    most: usize,
) -> (Vec<u16>, Vec<ConfigSet>) {
    let (mut kinds, mut states) = (stream.recognizer.completion(prefix, most), Vec::from([prefix]));
    for &kind in &kinds {
        let Some(after) = stream.recognizer.read(states[states.len() - 1], kind) else { break };
        states.push(after);
    }
    kinds.truncate(states.len() - 1);
    (kinds, states)
}

/// All that is open at the end of input, with this number.
pub fn completion_at_end(stream: &mut Stream, prefix: ConfigSet, end: usize) -> Vec<u16> {
    completion(stream, prefix, LONGEST_COMPLETION * (end + LONGEST_COMPLETION)).0
}

/// Leaves out tokens up to one that fits somewhere along that way, and inserts the way up to there.
pub fn skip_and_complete(stream: &mut Stream) -> Edit {
    let (from, prefix) = (stream.next, stream.prefix());
    let (mut kinds, states) = completion(stream, prefix, LONGEST_COMPLETION);
    let (mut misfits, mut to) = (Vec::from([u16::INVALID]), from);
    loop {
        let kind = stream.tokens.kind(to);
        if kind == u16::EOF {
            return Edit { from, to, kinds: completion_at_end(stream, prefix, to) };
        } else if let Err(place) = misfits.binary_search(&kind) {
            // Two tokens have to fit, since in garbage one often does.
            let least = if stream.tokens.kind(to + 1) == u16::EOF { 1 } else { 2 };
            let (trial, mut furthest) = (stream.recognizer.begin_trial(), 0);
            let length = states.iter().position(|&state| {
                furthest = stream.read_text(state, to, to + 2).1.max(furthest);
                furthest >= least
            });
            stream.recognizer.end_trial(trial, false);
            if let Some(length) = length {
                kinds.truncate(length);
                return Edit { from, to, kinds };
            } else if furthest == 0 {
                misfits.insert(place, kind);
            }
        }
        to = stream.tokens.closer_of(to).unwrap_or(to) + 1;
    }
}
