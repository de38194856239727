//! Finds the innermost open alternative that has anything to do with a token.
//!
//! In a chain of `else if`, or of nested lambdas, each search would otherwise pass all the open ones.

use crate::machine::Frame;
use crate::tables::{Op, Tables};
use alloc::vec::Vec;

/// A shorter walk is not worth noting.
const LEAST_WALK: usize = 32;
/// How many calls deep an alternative is followed, to see that it reads nothing.
const MOST_CALLS: usize = 8;

#[derive(Debug, Default)]
pub struct Callers {
    /// A number of frames and a kind of token, sorted, with how many of the frames that token leaves.
    walks: Vec<((usize, u16), usize)>,
}

impl Callers {
    /// Forgets all about the frames from this one up.
    pub fn keep(&mut self, frames: usize) {
        while self.walks.pop_if(|((from, _), _)| *from > frames).is_some() {}
    }

    /// How many frames are left once those at the top that would end at this token are gone. The
    /// lowest always stays.
    pub fn left_by(&mut self, tables: &Tables, frames: &[Frame], kind: u16) -> usize {
        let mut known = self.walks.partition_point(|&((from, _), _)| from <= frames.len());
        let (mut left, mut walked) = (frames.len(), 0);
        while left > 1 {
            while known > 0 && self.walks[known - 1].0 > (left, kind) {
                known -= 1;
            }
            if known > 0 && self.walks[known - 1].0 == (left, kind) {
                left = self.walks[known - 1].1;
                break;
            } else if !ends_at(tables, frames[left - 1], kind, MOST_CALLS) {
                break;
            }
            (left, walked) = (left - 1, walked + 1);
        }
        // Searches move down the stack as well as up, so notes are left all along the way.
        for from in (frames.len() - walked..frames.len())
            .step_by(LEAST_WALK / 2)
            .skip(1)
            .filter(|_| walked >= LEAST_WALK)
        {
            let at = self.walks.partition_point(|&(key, _)| key < (from, kind));
            self.walks.insert(at, ((from, kind), left));
        }
        left
    }
}

/// Whether this token alone shows that the alternative has nothing left to read or to test.
fn ends_at(tables: &Tables, frame: Frame, kind: u16, calls: usize) -> bool {
    frame.rest.iter().all(|&op| {
        let Some((rule, least, _)) = frame.callee(op).filter(|_| calls > 0) else {
            return matches!(op, Op::Reduce(..) | Op::Delayed(..));
        };
        let rule = &tables.rules[rule as usize];
        let Ok(alternative) = rule.by_next_token(kind) else { return false };
        let rest = rule.alternatives[rule.at_level(alternative, least)];
        ends_at(tables, Frame { rest, least, ..frame }, kind, calls - 1)
    })
}
