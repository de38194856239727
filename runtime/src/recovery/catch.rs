//! Recovery through `error` alternatives.
//!
//! The parse goes back to the start of an open construct that has one, and all from there up to a token
//! that can follow becomes one `error` token. The nearest such token wins, then the innermost construct.

use super::explore::{Explorer, Thread};
use super::rounds::Recovery;
use super::stream::Piece;
use crate::Span;
use alloc::vec::Vec;

/// Only so many of the innermost open constructs are tried.
const MOST_CHECKPOINTS: usize = 16;

/// A place where an `error` token fits.
struct Landing {
    /// The checkpoint to go back to, unless the machine can stay where it is.
    checkpoint: Option<usize>,
    thread: Thread,
    /// The tokens to read from there, and then the `error` token.
    kinds: Vec<u16>,
}

/// The token at `error` does not fit. Gives the number of the one at which the parse goes on.
pub fn after_syntax(recovery: &mut Recovery, error: usize) -> Option<usize> {
    let landings = landings(recovery, error, true);
    land(recovery, &landings, error)
}

/// The same after an action has failed.
pub fn after_action(recovery: &mut Recovery) -> Option<usize> {
    // The last token that was read may be the one that ends the `error` alternative.
    let driver = &mut recovery.driver;
    let is_inside =
        driver.checkpoints.last().is_some_and(|checkpoint| checkpoint.read < driver.history.len());
    let last = driver.history.pop_if(|last| is_inside && !last.is_inserted);
    last.into_iter().for_each(|last| driver.stream.ahead.push_front(last));
    let landings = landings(recovery, 0, false);
    if landings.is_empty() && last.is_some() {
        recovery.driver.history.extend(recovery.driver.stream.ahead.pop_front());
    }
    land(recovery, &landings, 0)
}

/// The innermost first.
fn landings(recovery: &mut Recovery, error: usize, may_stay: bool) -> Vec<Landing> {
    let (tables, ahead) = (recovery.driver.tables, recovery.driver.stream.kinds(error));
    let (driver, mut explorer) = (&recovery.driver, Explorer::new(tables, &recovery.control, &[]));
    let stay = may_stay.then(|| (None, explorer.here(), ahead.clone()));
    let back = driver.checkpoints.iter().enumerate().rev().take(MOST_CHECKPOINTS).map(
        |(index, checkpoint)| {
            let since = driver.history[checkpoint.read..]
                .iter()
                .map(|piece| piece.token.kind)
                .chain(ahead.iter().copied());
            // A decision may have looked past these to see the `error`.
            let may_keep =
                checkpoint.read == driver.history.len() || driver.stream.host.can_reread();
            let most = if may_keep { tables.lookahead - 1 } else { 0 };
            (
                Some(index),
                Thread::new(checkpoint.top, checkpoint.frames, 0),
                since.take(most).collect(),
            )
        },
    );
    let landing = |(checkpoint, thread, since): (Option<usize>, Thread, Vec<u16>)| {
        let tries = (0..=since.len()).rev().map(|kept| [&since[..kept], &[tables.error]].concat());
        tries.into_iter().find(|kinds| explorer.is_viable(thread, kinds)).map(|kinds| Landing {
            checkpoint,
            thread,
            kinds,
        })
    };
    stay.into_iter().chain(back).filter_map(landing).collect()
}

fn land(recovery: &mut Recovery, landings: &[Landing], error: usize) -> Option<usize> {
    let innermost = landings.first()?;
    let driver = &mut recovery.driver;
    let mut explorer = Explorer::new(driver.tables, &recovery.control, &[]);
    let (mut misfits, mut end) = (Vec::new(), error);
    let landing = loop {
        let next = driver.stream.at(end);
        if let Err(place) = misfits.binary_search(&next.token.kind) {
            let fits = |it: &&Landing| {
                explorer.is_viable(it.thread, &[&it.kinds[..], &[next.token.kind]].concat())
            };
            match landings.iter().find(fits).or(next.is_end().then_some(innermost)) {
                Some(landing) => break landing,
                None => misfits.insert(place, next.token.kind),
            }
        }
        end += 1;
    };

    let mut covered: Vec<Piece> = Vec::new();
    if let Some(index) = landing.checkpoint {
        let checkpoint = driver.checkpoints[index];
        driver.checkpoints.truncate(index);
        (recovery.control.top, recovery.control.seal) = (checkpoint.top, 0);
        recovery.control.frames.truncate(checkpoint.frames);
        driver.stream.host.discard(
            driver.slots.drain(checkpoint.slots..).filter(|slot| slot.has_value).count(),
            0,
        );
        driver.last_end = checkpoint.last_end;
        covered = driver.history.split_off(checkpoint.read);
    }
    covered.extend(driver.stream.ahead.drain(..end));
    let (kept, skipped) = covered.split_at(landing.kinds.len() - 1);
    let before = kept.last().map_or(driver.last_end, |piece| piece.token.end);
    let span = match (skipped.first(), skipped.last()) {
        (Some(first), Some(last)) => Span { start: first.token.start, end: last.token.end },
        _ => Span { start: before, end: before },
    };
    let resumes_at = driver.stream.at(0).number;
    driver.stream.insert(0, driver.tables.error, Some(span));
    kept.iter().rev().for_each(|&piece| driver.stream.ahead.push_front(piece));
    Some(resumes_at)
}
