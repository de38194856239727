//! What keeps backtracking polynomial: the configurations that have been visited, and where calls end.
//!
//! A call here is a fork at a position. Once all its alternatives are exhausted, its ends are known in the
//! order of their first parses, whatever the stack. That does not hold if a path in it was dropped because
//! another call had visited the same configuration: the call is then partial, and runs again if asked for.

use super::interner::{Id, Interner, Key, NONE};
use super::log::Path;
use alloc::vec::Vec;

/// A call that has run this often without becoming complete is isolated, so that nothing cuts it short.
const MOST_RUNS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Progress {
    Running,
    Partial,
    Complete,
}

#[derive(Clone, Copy, Debug)]
struct Call {
    progress: Progress,
    /// The innermost call around it, which has a lower number.
    outer: Id,
    /// How often the same call has run before.
    runs: u32,
    /// How many paths had been suspended when it began.
    suspensions: u32,
    start: Path,
    first_end: Id,
    last_end: Id,
}

#[derive(Clone, Copy, Debug)]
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
    /// How often it has run.
    Open(u32),
}

#[derive(Debug, Default)]
pub struct Memo {
    /// Each with the innermost call at its first visit.
    visited: Interner,
    /// Each with its latest run.
    latest: Interner,
    calls: Vec<Call>,
    end_numbers: Interner,
    ends: Vec<End>,
}

impl Memo {
    pub fn clear(&mut self) {
        self.visited.clear();
        self.latest.clear();
        self.calls.clear();
        self.end_numbers.clear();
        self.ends.clear();
    }

    /// Tells whether a configuration is new, and adds to `steps` if not. `call` is the innermost around it.
    pub fn visit(&mut self, configuration: Key, mut call: Id, steps: &mut usize) -> bool {
        let (id, is_new) = self.visited.intern(configuration, call);
        let mut other = *self.visited.value(id);
        // The calls that were not open at the first visit miss the ends that lie beyond it.
        while call != other && call != NONE {
            if call > other {
                let cut = &mut self.calls[call as usize - 1];
                debug_assert_ne!(cut.progress, Progress::Complete, "it is on the stack");
                (cut.progress, call) = (Progress::Partial, cut.outer);
            } else {
                other = self.calls[other as usize - 1].outer;
            }
            *steps += 1;
        }
        is_new
    }

    pub fn look_up(&self, key: Key) -> Lookup {
        match self.latest.get(key).map(|call| &self.calls[call as usize - 1]) {
            Some(call) if call.progress == Progress::Complete => Lookup::Complete(call.first_end),
            Some(call) => Lookup::Open(call.runs + 1),
            None => Lookup::Open(0),
        }
    }

    /// The number of the new call, and whether to isolate it.
    pub fn begin(
        &mut self,
        key: Key,
        runs: u32,
        outer: Id,
        start: Path,
        suspensions: u32,
    ) -> (Id, bool) {
        let (progress, first_end, last_end) = (Progress::Running, NONE, NONE);
        self.calls.push(Call { progress, outer, runs, suspensions, start, first_end, last_end });
        let (call, id) = (self.calls.len() as Id, self.latest.intern(key, NONE).0);
        *self.latest.value(id) = call;
        (call, runs >= MOST_RUNS)
    }

    /// Tells whether the end is new. If it is, the path has to be pinned.
    pub fn add_end(&mut self, id: Id, position: u32, seal: u16, path: Path) -> bool {
        let (end, is_new) = self.end_numbers.intern([id, position, seal.into(), 0], 0);
        if is_new {
            let call = &mut self.calls[id as usize - 1];
            debug_assert_ne!(call.progress, Progress::Complete, "a complete call has all its ends");
            match core::mem::replace(&mut call.last_end, end) {
                NONE => call.first_end = end,
                last => self.ends[last as usize - 1].next = end,
            }
            self.ends.push(End { position, seal, start: call.start, path, next: NONE });
        }
        is_new
    }

    /// All alternatives of the call have been tried.
    pub fn finish(&mut self, id: Id, suspensions: u32) {
        let call = &mut self.calls[id as usize - 1];
        if call.progress == Progress::Running && call.suspensions == suspensions {
            call.progress = Progress::Complete;
        }
    }

    pub fn end(&self, id: Id) -> End {
        self.ends[id as usize - 1]
    }

    pub fn bytes(&self) -> usize {
        let tables = self.visited.bytes() + self.latest.bytes() + self.end_numbers.bytes();
        tables + size_of_val(&self.calls[..]) + size_of_val(&self.ends[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_complete(memo: &Memo, fork: u32) -> bool {
        matches!(memo.look_up([fork, 0, 0, 0]), Lookup::Complete(_))
    }

    #[test]
    fn a_call_keeps_the_first_path_to_each_end_in_order() {
        let mut memo = Memo::default();
        let (call, _) = memo.begin([1, 0, 0, 0], 0, NONE, 3, 0);
        let news = [(9, 10), (4, 11), (9, 12)].map(|(end, path)| memo.add_end(call, end, 0, path));
        assert_eq!((news, is_complete(&memo, 1)), ([true, true, false], false));
        memo.finish(call, 0);
        let Lookup::Complete(first) = memo.look_up([1, 0, 0, 0]) else { panic!() };
        let (first, second) = (memo.end(first), memo.end(memo.end(first).next));
        assert_eq!([first, second].map(|it| (it.position, it.path)), [(9, 10), (4, 11)]);
        assert_eq!(second.next, NONE);
    }

    #[test]
    fn only_the_calls_that_another_cut_short_stay_partial() {
        let (mut memo, steps) = (Memo::default(), &mut 0);
        let (outer, _) = memo.begin([1, 0, 0, 0], 0, NONE, 0, 0);
        let [first, second] = [2, 3].map(|fork| memo.begin([fork, 0, 0, 0], 0, outer, 0, 0).0);
        let news = [first, first, second].map(|call| memo.visit([7; 4], call, steps));
        assert_eq!(news, [true, false, false]);
        [second, first, outer].into_iter().for_each(|call| memo.finish(call, 0));
        assert_eq!([1, 2, 3].map(|fork| is_complete(&memo, fork)), [true, true, false]);
    }
}
