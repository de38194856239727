//! Recovery that needs no help from the grammar.
//!
//! First it looks for one token to insert, leave out or replace, at the error or just before, and takes
//! the edit that lets the parse go furthest (Burke and Fisher). Failing that, it leaves tokens out up to
//! one that fits somewhere along the shortest way to end the input, and inserts that much (Röhrich).

use super::explore::Explorer;
use super::rounds::Recovery;
use crate::token::Kind;
use alloc::vec::Vec;

/// How far after the error an edit is judged.
const HORIZON: usize = 48;
/// An edit has to get this far past the error.
const LEAST_PROGRESS: usize = 3;
/// The most kinds that are tried at one place.
const MOST_KINDS: usize = 64;
/// Edits are tried only while there are no more than this, and so many for each token read.
const FREE_ATTEMPTS: usize = 50_000;
const ATTEMPTS_A_TOKEN: usize = 4;
const LONGEST_COMPLETION: usize = 32;

#[derive(Clone, Copy)]
struct Edit {
    offset: usize,
    removed: usize,
    inserted: Option<u16>,
}

/// Edits the tokens ahead, of which the one at `error` does not fit. Gives the number of the token at
/// which the parse goes on.
pub fn repair(recovery: &mut Recovery, error: usize) -> usize {
    let Some(Edit { offset, removed, inserted }) = best_edit(recovery, error) else {
        return skip_and_complete(recovery, error);
    };
    let stream = &mut recovery.driver.stream;
    let resumes_at = stream.at(error.max(offset + removed)).number;
    (0..removed).for_each(|_| stream.remove(offset));
    inserted.into_iter().for_each(|kind| stream.insert(offset, kind, None));
    resumes_at
}

fn best_edit(recovery: &mut Recovery, error: usize) -> Option<Edit> {
    let stream = &mut recovery.driver.stream;
    if recovery.attempts > FREE_ATTEMPTS + ATTEMPTS_A_TOKEN * stream.at(error).number {
        return None;
    }
    let kinds = stream.kinds(error + HORIZON);
    // A stretch of invalid text is one mistake.
    let invalid = kinds[error..].iter().take_while(|&&kind| kind == u16::INVALID).count();
    let least = error + invalid.saturating_sub(1) + LEAST_PROGRESS;
    if kinds.get(error + invalid..least)?.contains(&u16::INVALID) {
        return None;
    }
    let mut explorer = Explorer::new(recovery.driver.tables, &recovery.control, &[]);
    let (mut best, mut to_beat, mut edited) = (None, least - 1, Vec::new());
    for offset in (if invalid > 0 { error } else { 0 }..=error).rev() {
        let expected = explorer.expected(&kinds[..offset]);
        let insertions = expected
            .iter()
            .filter(|&&kind| kind != u16::EOF)
            .take(MOST_KINDS)
            .map(|&kind| Some(kind));
        let width = if kinds[offset] == u16::EOF { 0 } else { invalid.max(1) };
        let edits = insertions
            .clone()
            .map(|kind| (0, kind))
            .chain([(width, None)])
            .chain(insertions.map(|kind| (width, kind)));
        for (removed, inserted) in edits {
            recovery.attempts += 1;
            edited.clear();
            edited
                .extend(kinds[..offset].iter().chain(&inserted).chain(&kinds[offset + removed..]));
            let reach = explorer.reach(explorer.here(), &edited, edited.len());
            // As a place in the tokens before the edit.
            let progress =
                (reach.min(edited.len()) + removed).saturating_sub(usize::from(inserted.is_some()));
            if progress > to_beat {
                (best, to_beat) = (Some(Edit { offset, removed, inserted }), progress);
            }
            if to_beat == kinds.len() {
                return best;
            }
        }
    }
    best
}

pub fn skip_and_complete(recovery: &mut Recovery, error: usize) -> usize {
    let stream = &mut recovery.driver.stream;
    let mut explorer = Explorer::new(recovery.driver.tables, &recovery.control, &[]);
    let completion = explorer.completion(&stream.kinds(error), LONGEST_COMPLETION);
    let mut misfits = Vec::from([u16::INVALID]);
    let length = loop {
        // Two tokens have to fit, since in garbage one often does.
        let pair = [error, error + 1].map(|offset| stream.at(offset).token.kind);
        if pair[0] == u16::EOF {
            break completion.iter().take_while(|&&(_, kind)| kind != u16::EOF).count();
        }
        if pair[1] != u16::INVALID
            && let Err(place) = misfits.binary_search(&pair[0])
        {
            let mut furthest = 0;
            let fits = completion.iter().position(|&(thread, _)| {
                furthest = explorer.reach(thread, &pair, 2).max(furthest);
                furthest >= 2 || (furthest == 1 && pair[1] == u16::EOF)
            });
            if let Some(length) = fits {
                break length;
            } else if furthest == 0 && recovery.driver.tables.lookahead == 1 {
                misfits.insert(place, pair[0]);
            }
        }
        stream.remove(error);
    };
    let resumes_at = stream.at(error).number;
    completion[..length].iter().rev().for_each(|&(_, kind)| stream.insert(error, kind, None));
    resumes_at
}
