//! What keeps backtracking polynomial: the configurations that have been visited, and where calls end.
//!
//! A call here is a fork at a position. Once all its alternatives are exhausted, its ends are known in the
//! order of their first parses, whatever the stack. That does not hold if a path in it was dropped because
//! another call had visited the same configuration: the call is then partial, and runs again if asked for.

use super::interner::{Id, Interner, Key, NONE};
use super::log::Path;
use alloc::vec::Vec;

/// A call that has run this often without becoming complete is isolated, so that nothing cuts it short.
const MOST_RUNS: u8 = 16;
/// Before that, from this many runs on, paths merge at its position. Many runs may be on stacks that are alike.
const FEW_RUNS: u8 = 3;
/// A call has to have so many ends before they are hashed.
const FEW_ENDS: u8 = 4;
/// A call with more ends than this runs again, until it is isolated. In `(x+)*` each call can end at every later
/// token: to go through all those ends is quadratic, where paths that run merge at once.
const MANY_ENDS: u8 = 8;
const UNVISITED: Id = Id::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Progress {
    Running,
    Partial,
    Complete,
}

#[derive(Clone, Copy)]
struct Call {
    fork: u32,
    seal: u16,
    progress: Progress,
    /// How often the same call has run before.
    runs: u8,
    /// How many ends it has, up to 255.
    ends: u8,
    /// The call before it at its position.
    older: Id,
    /// The innermost call around it, which has a lower number. It is set when its stack gets an identity.
    outer: Id,
    /// How many paths had been deferred or suspended when it began.
    interruptions: u32,
    start: Path,
    first_end: Id,
    last_end: Id,
}

#[derive(Clone, Copy)]
pub struct End {
    pub position: u32,
    pub seal: u16,
    /// The first path that led here goes from `start` to `path`.
    pub start: Path,
    pub path: Path,
    pub next: Id,
}

pub enum Lookup {
    /// The first end, or `NONE` if the call fails.
    Complete(Id),
    /// Its last run, or `NONE`.
    Open(Id),
    /// Its last run, which has many ends or is one of many. Paths had better merge here.
    Crowded(Id),
}

#[derive(Default)]
pub struct Memo {
    /// Each with the innermost call at its first visit.
    visited: Interner,
    calls: Vec<Call>,
    /// The ends of each call after its first few.
    many_ends: Interner,
    ends: Vec<End>,
}

impl Memo {
    pub fn clear(&mut self) {
        self.visited.clear();
        self.calls.clear();
        self.many_ends.clear();
        self.ends.clear();
    }

    /// The number of the visit if the configuration is new, and else it adds to `steps`. `call` is the
    /// innermost around it.
    pub fn visit(&mut self, configuration: Key, mut call: Id, steps: &mut usize) -> Option<Id> {
        let id = self.visited.intern(configuration, UNVISITED).0;
        let mut other = *self.visited.value(id);
        if other == UNVISITED {
            *self.visited.value(id) = call;
            return Some(id);
        }
        // The calls that were not open at the first visit miss the ends that lie beyond it.
        while call != other && call != NONE {
            if call > other {
                self.cut_short(call);
                call = self.calls[call as usize - 1].outer;
            } else {
                other = self.calls[other as usize - 1].outer;
            }
            *steps += 1;
        }
        None
    }

    pub fn forget(&mut self, visit: Id) {
        *self.visited.value(visit) = UNVISITED;
    }

    /// A path in this call has been dropped, which might have come to an end of it.
    pub fn cut_short(&mut self, call: Id) {
        let progress = &mut self.calls[call as usize - 1].progress;
        debug_assert_ne!(*progress, Progress::Complete, "it is on the stack");
        *progress = Progress::Partial;
    }

    pub fn set_outer(&mut self, call: Id, outer: Id) {
        self.calls[call as usize - 1].outer = outer;
    }

    /// Finds a fork among the calls of a position, from the last of them.
    #[inline]
    pub fn look_up(&self, mut id: Id, fork: u32, seal: u16) -> Lookup {
        while let Some(call) = self.calls.get((id as usize).wrapping_sub(1)) {
            if (call.fork, call.seal) != (fork, seal) {
                id = call.older;
            } else if call.ends > MANY_ENDS && call.runs < MOST_RUNS {
                return Lookup::Crowded(id);
            } else if call.progress == Progress::Complete {
                return Lookup::Complete(call.first_end);
            } else if call.runs >= FEW_RUNS {
                return Lookup::Crowded(id);
            } else {
                break;
            }
        }
        Lookup::Open(id)
    }

    /// Adds a call to those of a position, after its `earlier` run. Gives its number, and whether to isolate it.
    #[inline]
    pub fn begin(
        &mut self,
        last: &mut Id,
        (fork, seal): (u32, u16),
        earlier: Id,
        start: Path,
        interruptions: u32,
    ) -> (Id, bool) {
        let mut runs = 0;
        if earlier != NONE {
            runs = self.calls[earlier as usize - 1].runs.saturating_add(1);
            self.unlink(last, earlier);
        }
        let older = core::mem::replace(last, self.calls.len() as Id + 1);
        let (progress, outer, first_end, last_end) = (Progress::Running, NONE, NONE, NONE);
        self.calls.push(Call {
            fork,
            seal,
            progress,
            runs,
            ends: 0,
            older,
            outer,
            interruptions,
            start,
            first_end,
            last_end,
        });
        (*last, runs >= MOST_RUNS)
    }

    /// So a position never lists more calls than the grammar has forks.
    fn unlink(&mut self, last: &mut Id, call: Id) {
        let (older, mut link) = (self.calls[call as usize - 1].older, *last);
        if link == call {
            *last = older;
            return;
        }
        while self.calls[link as usize - 1].older != call {
            link = self.calls[link as usize - 1].older;
        }
        self.calls[link as usize - 1].older = older;
    }

    /// Tells whether the end is new. If it is, the path has to be pinned.
    #[inline]
    pub fn add_end(&mut self, id: Id, position: u32, seal: u16, path: Path) -> bool {
        let call = &mut self.calls[id as usize - 1];
        debug_assert_ne!(call.progress, Progress::Complete, "a complete call has all its ends");
        let mut known = call.first_end;
        for _ in 0..call.ends.min(FEW_ENDS) {
            let end = &self.ends[known as usize - 1];
            if (end.position, end.seal) == (position, seal) {
                return false;
            }
            known = end.next;
        }
        if call.ends >= FEW_ENDS && !self.many_ends.intern([id, position, seal.into(), 0], 0).1 {
            return false;
        }
        call.ends = call.ends.saturating_add(1);
        let new = self.ends.len() as Id + 1;
        match core::mem::replace(&mut call.last_end, new) {
            NONE => call.first_end = new,
            last => self.ends[last as usize - 1].next = new,
        }
        self.ends.push(End { position, seal, start: call.start, path, next: NONE });
        true
    }

    /// All alternatives of the call have been tried.
    #[inline]
    pub fn finish(&mut self, id: Id, interruptions: u32) {
        let call = &mut self.calls[id as usize - 1];
        if call.progress == Progress::Running && call.interruptions == interruptions {
            call.progress = Progress::Complete;
        }
    }

    #[inline]
    pub fn end(&self, id: Id) -> End {
        self.ends[id as usize - 1]
    }

    pub fn bytes(&self) -> usize {
        let tables = self.visited.bytes() + self.many_ends.bytes();
        tables + size_of_val(&self.calls[..]) + size_of_val(&self.ends[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_complete(memo: &Memo, last: Id, fork: u32) -> bool {
        matches!(memo.look_up(last, fork, 0), Lookup::Complete(_))
    }

    #[test]
    fn a_call_keeps_the_first_path_to_each_end_in_order() {
        let (mut memo, mut last) = (Memo::default(), NONE);
        let (call, _) = memo.begin(&mut last, (1, 0), NONE, 3, 0);
        for (path, position) in (10..).zip((0..7).rev().chain(0..7)) {
            assert_eq!(memo.add_end(call, position, 0, path), path < 17);
        }
        assert!(!is_complete(&memo, last, 1));
        memo.finish(call, 0);
        let Lookup::Complete(mut next) = memo.look_up(last, 1, 0) else { panic!() };
        for wanted in (0..7).rev().zip(10..) {
            let end = memo.end(next);
            assert_eq!((end.position, end.path), wanted);
            next = end.next;
        }
        assert_eq!(next, NONE);
    }

    #[test]
    fn only_the_calls_that_another_cut_short_stay_partial() {
        let (mut memo, mut last, steps) = (Memo::default(), NONE, &mut 0);
        let [outer, first, second] =
            [1, 2, 3].map(|it| memo.begin(&mut last, (it, 0), NONE, 0, 0).0);
        memo.set_outer(first, outer);
        memo.set_outer(second, outer);
        let news = [first, first, second].map(|call| memo.visit([7; 4], call, steps).is_some());
        assert_eq!(news, [true, false, false]);
        for call in [second, first, outer] {
            memo.finish(call, 0);
        }
        assert_eq!([1, 2, 3].map(|fork| is_complete(&memo, last, fork)), [true, true, false]);
    }

    #[test]
    fn a_call_that_never_completes_is_isolated_in_the_end() {
        let (mut memo, mut last) = (Memo::default(), NONE);
        for runs in 0..2 * MOST_RUNS {
            for fork in [1, 2] {
                let (Lookup::Open(earlier) | Lookup::Crowded(earlier)) =
                    memo.look_up(last, fork, 0)
                else {
                    panic!()
                };
                assert_eq!(memo.begin(&mut last, (fork, 0), earlier, 0, 0).1, runs >= MOST_RUNS);
            }
        }
    }
}
