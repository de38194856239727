//! The threads of one search, and the calls that they wait for.

use super::memo::{Id, Memo, NONE, Place, State};
use crate::machine::Frame;
use crate::seen::{Seen, pair};
use crate::tables::Op;
use alloc::vec::Vec;

/// The way of a thread inside a call, which works for all the ways that wait for the call.
pub const SHARED: u16 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Thread<'t> {
    pub frame: Frame<'t>,
    /// The call that it is in or, for a thread of one way, how many of the machine's frames lie under it.
    pub owner: Id,
    /// One more than the index of its way, or `SHARED`.
    pub way: u16,
    /// The group of the non-associative operator whose right operand ends here, or 0.
    pub seal: u32,
    /// The least level of the operand that ends here, or 0. It has declined the operators from there up.
    pub ceiling: u32,
}

impl<'t> Thread<'t> {
    /// The first and the last way that it works for.
    #[inline]
    pub fn ways(&self, memo: &Memo) -> (u16, u16) {
        if self.way == SHARED { memo[self.owner].ways } else { (self.way, self.way) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Sleeper<'t> {
    pub thread: Thread<'t>,
    pub until: Place,
    /// The end of a complete call that it waits for, if that is why it sleeps.
    pub end: Id,
}

impl<'t> Sleeper<'t> {
    /// Whether it has read the token before this place.
    #[inline]
    pub fn is_due(&self, place: Place) -> bool {
        self.until == place && self.end == NONE
    }

    /// What it wants in the bracket at this place, and the kind that closes that.
    #[inline]
    pub fn inside(&self, place: Place) -> Option<(u32, u16)> {
        match self.thread.frame.rest {
            [Op::Inside(inside, close), ..] if self.is_due(place + 1) => Some((*inside, *close)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Edge<'t> {
    caller: Thread<'t>,
    callee: Id,
    /// One more than the index of the callee's next edge, or 0.
    next: Id,
}

/// The next search uses its room again.
#[derive(Debug, Default)]
pub struct Threads<'t> {
    pub ready: Vec<Thread<'t>>,
    /// Threads of one way each. They run after the shared ones, the earliest way first.
    pub waiting: Vec<Thread<'t>>,
    pub asleep: Vec<Sleeper<'t>>,
    /// Those that have come to the end of the decision's rule at this token, the earliest way first.
    pub ended: Vec<Thread<'t>>,
    /// Calls, each with the place before which it has asked predicates.
    pub askers: Vec<(Place, Id)>,
    /// The steps taken since they were last paid for.
    pub work: usize,
    edges: Vec<Edge<'t>>,
    /// The first edge made at this token, and whether a call has gained a way since it called others.
    first_edge: usize,
    has_widened: bool,
    seen: Seen,
}

impl<'t> Threads<'t> {
    pub fn clear(&mut self) {
        self.ready.clear();
        self.waiting.clear();
        self.asleep.clear();
        self.ended.clear();
        self.askers.clear();
        self.edges.clear();
        self.seen.clear();
        (self.first_edge, self.has_widened) = (0, false);
    }

    #[inline]
    pub fn sleep(&mut self, thread: Thread<'t>, until: Place, end: Id) {
        self.asleep.push(Sleeper { thread, until, end });
    }

    /// The first and the last way of the sleepers, and the first place at which one wakes.
    #[inline]
    pub fn extent(&self, memo: &Memo) -> (u16, u16, Place) {
        self.asleep.iter().fold((u16::MAX, 0, Place::MAX), |(first, last, next), sleeper| {
            let ways = sleeper.thread.ways(memo);
            (first.min(ways.0), last.max(ways.1), next.min(sleeper.until))
        })
    }

    /// Whether the callers would treat all that have ended as they do the first.
    pub fn end_alike(&self) -> bool {
        self.ended.iter().all(|it| it.way == self.ended[0].way || it.seal == self.ended[0].seal)
    }

    /// Makes those that want this inside of the bracket at `start` sleep until its `end`. Unless that is
    /// `lasting`, their calls are no use to later searches. Gives the first place at which a thread wakes.
    pub fn send_past(
        &mut self,
        start: Place,
        (inside, close): (u32, u16),
        end: Place,
        is_lasting: bool,
    ) -> Option<Place> {
        for sleeper in self.asleep.iter_mut().filter(|it| it.inside(start) == Some((inside, close)))
        {
            let Thread { frame, owner, way, .. } = &mut sleeper.thread;
            let is_close = |op: &Op| matches!(*op, Op::Expect(it) | Op::Keep(it) if it == close);
            frame.rest = &frame.rest[frame.rest.iter().position(is_close)?..];
            sleeper.until = end;
            self.askers.extend((!is_lasting && *way == SHARED).then_some((Place::MAX, *owner)));
        }
        self.asleep.iter().map(|sleeper| sleeper.until).min()
    }

    /// Wakes those that sleep until this place, which is a new one unless it was only half seen to.
    pub fn wake(&mut self, memo: &Memo, place: Place, is_new: bool) {
        self.seen.clear();
        if is_new {
            self.first_edge = self.edges.len();
        }
        self.work += self.asleep.len();
        let mut at = 0;
        while let Some(&Sleeper { thread, until, end }) = self.asleep.get(at) {
            if until != place {
                at += 1;
            } else if end == NONE {
                self.asleep.swap_remove(at);
                if thread.way == SHARED { &mut self.ready } else { &mut self.waiting }.push(thread);
            } else {
                let end = memo.ends[end as usize];
                self.resume(Thread { seal: end.seal, ..thread });
                if end.next == NONE {
                    self.asleep.swap_remove(at);
                } else {
                    let sleeper = &mut self.asleep[at];
                    (sleeper.end, sleeper.until) = (end.next, memo.ends[end.next as usize].place);
                }
            }
        }
    }

    #[inline]
    pub fn resume(&mut self, thread: Thread<'t>) {
        self.work += 1;
        if thread.way != SHARED {
            self.waiting.push(thread);
        } else if self.is_new(&thread) {
            self.ready.push(thread);
        }
    }

    /// Whether no thread at this token has had the same future. Its way does not count.
    #[inline]
    pub fn is_new(&mut self, thread: &Thread<'t>) -> bool {
        let Thread { frame, owner, way, seal, ceiling } = *thread;
        let stack = pair(owner, frame.rest.len() as u32 * 2 + u32::from(way == SHARED));
        let key =
            [frame.rest.as_ptr().addr() as u64, stack, pair(seal, ceiling), frame.least.into()];
        self.seen.get_or_insert(key, 0).is_none()
    }

    /// Makes the thread wait for a call that is running.
    #[inline]
    pub fn link(&mut self, memo: &mut Memo, caller: Thread<'t>, callee: Id) {
        let (ways, call) = (caller.ways(memo), &mut memo[callee]);
        let next = core::mem::replace(&mut call.callers, self.edges.len() as Id + 1);
        if next == NONE {
            call.ways = ways;
        } else {
            self.has_widened |= widen(&mut call.ways, ways);
        }
        self.edges.push(Edge { caller, callee, next });
    }

    /// Tells every call at this token of all the ways that wait for it.
    pub fn pass_on_ways(&mut self, memo: &mut Memo) {
        while core::mem::take(&mut self.has_widened) {
            for Edge { caller, callee, .. } in &self.edges[self.first_edge..] {
                let ways = caller.ways(memo);
                self.has_widened |= widen(&mut memo[*callee].ways, ways);
            }
        }
    }

    /// Resumes the callers of the thread's call, which ends at this place. It may give one of them back.
    #[inline]
    pub fn end_call(
        &mut self,
        memo: &mut Memo,
        thread: &Thread<'t>,
        place: Place,
    ) -> Option<Thread<'t>> {
        if !memo.add_end(thread.owner, place, thread.seal) {
            return None;
        }
        let (start, mut next) = (memo[thread.owner].key.start, memo[thread.owner].callers);
        loop {
            let &Edge { mut caller, next: older, .. } =
                self.edges.get((next as usize).wrapping_sub(1))?;
            if start < place {
                caller.seal = thread.seal;
            }
            // No twin can wait for a call that its owner made at its very start.
            if caller.way != SHARED || memo[caller.owner].key.start != start || start == place {
                self.resume(caller);
            } else if older == NONE {
                return Some(caller);
            } else {
                self.ready.push(caller);
            }
            next = older;
        }
    }

    /// Leaves the calls of this search, from the one with this index, fit for later ones.
    pub fn close(&mut self, memo: &mut Memo, first_call: usize, running: State) {
        let Self { asleep, askers, edges, .. } = self;
        for call in &mut memo.calls[first_call..] {
            if call.state == running {
                call.state = State::Complete;
            }
        }
        // What holds of a call holds of its callers. The highest place comes first, and stands for
        // a thread that is still alive.
        askers.sort_unstable();
        let alive = asleep.iter().filter(|sleeper| sleeper.thread.way == SHARED);
        askers.extend(alive.map(|sleeper| (Place::MAX, sleeper.thread.owner)));
        while let Some((until, id)) = askers.pop() {
            let call = &mut memo[id];
            if call.asked_until >= until {
                continue;
            }
            call.asked_until = until;
            if until == Place::MAX {
                call.state = State::Abandoned;
            }
            let mut next = call.callers;
            while let Some(edge) = edges.get((next as usize).wrapping_sub(1)) {
                askers.extend((edge.caller.way == SHARED).then_some((until, edge.caller.owner)));
                next = edge.next;
            }
        }
    }
}

/// Tells whether that adds a way.
#[inline]
fn widen(ways: &mut (u16, u16), more: (u16, u16)) -> bool {
    let wider = (ways.0.min(more.0), ways.1.max(more.1));
    core::mem::replace(ways, wider) != wider
}
