//! Finds the innermost open alternative that has anything to do with a token.
//!
//! In a chain of `else if`, or of nested lambdas, each search would otherwise pass all the open ones.

use crate::machine::Frame;
use crate::tables::{Choice, Op, Tables};
use alloc::vec::Vec;

/// A shorter walk is not worth noting.
const LEAST_WALK: usize = 32;
/// How many calls deep an alternative is followed, to see that it reads nothing.
const MOST_CALLS: usize = 8;

/// The frame in which a thread goes on.
#[derive(Clone, Copy)]
pub struct Landing {
    pub index: usize,
    /// The least operator level of the frame over it, unless that is the thread's own.
    pub ceiling: Option<u32>,
}

#[derive(Debug)]
pub struct Callers<'t> {
    tables: &'t Tables<'t>,
    /// A number of frames and a kind of token, sorted, with how many of the frames that token leaves.
    walks: Vec<((usize, u16), usize)>,
}

impl<'t> Callers<'t> {
    pub fn new(tables: &'t Tables<'t>) -> Self {
        Self { tables, walks: Vec::new() }
    }

    /// Forgets all about the frames from this one up.
    pub fn keep(&mut self, frames: usize) {
        while self.walks.pop_if(|((from, _), _)| *from > frames).is_some() {}
    }

    /// Passes the frames at the top that would end at this token, but never the lowest. `None` if the
    /// next one cannot take it.
    pub fn land(&mut self, frames: &[Frame<'t>], kind: u16) -> Option<Landing> {
        let (tables, mut last) = (self.tables, Fate::Ends);
        let mut known = self.walks.partition_point(|&((from, _), _)| from <= frames.len());
        let (mut left, mut walked) = (frames.len(), 0);
        while left > 1 {
            while known > 0 && self.walks[known - 1].0 > (left, kind) {
                known -= 1;
            }
            if known > 0 && self.walks[known - 1].0 == (left, kind) {
                left = self.walks[known - 1].1;
                break;
            }
            last = fate(tables, frames[left - 1], kind, MOST_CALLS);
            if last != Fate::Ends {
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
        if last == Fate::Ends {
            last = fate(tables, frames[left - 1], kind, MOST_CALLS);
        }
        let ceiling = frames.get(left).map(|frame| frame.least);
        (last != Fate::Fails).then_some(Landing { index: left - 1, ceiling })
    }
}

/// What a token alone shows of the rest of an alternative.
#[derive(PartialEq, Eq)]
enum Fate {
    /// Nothing is left to read or to test.
    Ends,
    Fails,
    Unknown,
}

fn fate(tables: &Tables, frame: Frame, kind: u16, calls: usize) -> Fate {
    for &op in frame.rest {
        let found = match (op, frame.callee(op)) {
            (Op::Reduce(..) | Op::Delayed(..), _) => Fate::Ends,
            (Op::Expect(it) | Op::Keep(it), _) if !tables.accepts(kind, it) => Fate::Fails,
            (_, Some((rule, least, _))) if calls > 0 => {
                let rule = &tables.rules[rule as usize];
                match rule.by_next_token(kind) {
                    Ok(alternative) => {
                        let rest = rule.alternatives[rule.at_level(alternative, least)];
                        fate(tables, Frame { rest, least, ..frame }, kind, calls - 1)
                    }
                    Err(Choice::Fail) => Fate::Fails,
                    Err(_) => Fate::Unknown,
                }
            }
            _ => Fate::Unknown,
        };
        if found != Fate::Ends {
            return found;
        }
    }
    Fate::Ends
}
