//! Follows the rival ways of one decision through the tokens, in lockstep, until one is left.
//!
//! A rule that several threads call at one token runs once. If an earlier search saw it through to
//! its last end, it does not run at all: its callers sleep until each of those ends. Two ways that
//! come to the same point of the machine's stack go on as the earlier one.

use super::callers::Callers;
use super::memo::{Id, Key, Manner, Memo, NONE, Place, State};
use super::sight::{Sight, Stale};
use crate::machine::{Driver, Frame, Stop};
use crate::recognizer::{RESERVE, STEPS_A_TOKEN};
use crate::seen::Seen;
use crate::tables::{Choice, Op, Rule, Tables, branch};
use alloc::vec::Vec;

/// How deep `&x` and `!x` may be tried inside each other. Only this recurses.
const MOST_TESTS: u8 = 100;
/// The level under which the outcome of a `&x` or `!x` is kept.
const TEST: u32 = u32::MAX;
/// The way of a thread inside a call, which works for all the ways that wait for the call.
const SHARED: u16 = 0;

pub enum Halt {
    Stop(Stop),
    Stale,
}

impl From<Stale> for Halt {
    fn from(_: Stale) -> Self {
        Self::Stale
    }
}

pub enum Finding {
    /// The way with this index is the first that can lead to a parse.
    Leads(usize),
    /// All fail, and this is the first of those that get furthest.
    Fails(usize),
}

#[derive(Clone, Copy, Debug)]
struct Thread {
    frame: Frame,
    /// The call that it is in or, for a thread of one way, how many of the machine's frames lie under it.
    owner: Id,
    /// One more than the index of its way, or `SHARED`.
    way: u16,
    /// The group of the non-associative operator whose right operand ends here, or 0.
    seal: u32,
    /// The least level of the operand that ends here, or 0. It has declined the operators from there up.
    ceiling: u32,
}

#[derive(Clone, Copy, Debug)]
struct Sleeper {
    thread: Thread,
    until: Place,
    /// The end of a complete call that it waits for, if that is why it sleeps.
    end: Id,
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    caller: Thread,
    callee: Id,
    /// One more than the index of the callee's next edge, or 0.
    next: Id,
}

/// What all the searches of one parse share.
#[derive(Debug)]
pub struct Shared {
    pub tables: &'static Tables,
    pub memo: Memo,
    pub sight: Sight,
    pub callers: Callers,
    pub fuel: usize,
}

/// Room for a run, which the next one uses again.
#[derive(Debug, Default)]
pub struct Room {
    pub alternatives: Vec<usize>,
    ready: Vec<Thread>,
    /// Threads of one way each. They run after the shared ones, the earliest way first.
    waiting: Vec<Thread>,
    asleep: Vec<Sleeper>,
    edges: Vec<Edge>,
    seen: Seen,
    /// Calls, each with the place before which it has asked predicates.
    askers: Vec<(Place, Id)>,
}

pub struct Run<'a> {
    shared: &'a mut Shared,
    driver: &'a mut dyn Driver,
    room: &'a mut Room,
    frames: &'a [Frame],
    manner: Manner,
    /// How many runs it is inside.
    nesting: u8,
    place: Place,
    kind: u16,
    asked_until: Place,
    /// Whether a call at this place has gained a way since it called others.
    has_widened: bool,
    /// The way that has come to the bottom of the stack.
    accepted: Option<u16>,
}

impl<'a> Run<'a> {
    pub fn new(
        shared: &'a mut Shared,
        driver: &'a mut dyn Driver,
        room: &'a mut Room,
        frames: &'a [Frame],
        manner: Manner,
    ) -> Self {
        let place = shared.sight.here;
        let (asked_until, has_widened, accepted) = (0, false, None);
        Self {
            shared,
            driver,
            room,
            frames,
            manner,
            nesting: 0,
            place,
            kind: 0,
            asked_until,
            has_widened,
            accepted,
        }
    }

    /// The alternative to take. `frame` is the rule's own, over the machine's.
    pub fn decide(&mut self, rule: &'static Rule, frame: Frame) -> Result<Finding, Halt> {
        let owner = self.frames.len() as Id;
        let thread = Thread { frame, owner, way: 1, seal: 0, ceiling: 0 };
        self.kind = self.kind_at(self.place)?;
        let Room { alternatives, ready, waiting, asleep, edges, askers, seen } = self.room;
        (alternatives.clear(), ready.clear(), waiting.clear());
        (asleep.clear(), edges.clear(), askers.clear(), seen.clear());
        self.list(rule, thread)?;
        let ways = self.room.alternatives.len();
        if ways == 0 {
            return if self.nesting == 0 {
                Err(Halt::Stop(Stop::Syntax))
            } else {
                Ok(Finding::Fails(0))
            };
        } else if ways == 1 && self.nesting == 0 {
            return Ok(Finding::Leads(self.room.alternatives[0]));
        }
        for (way, &alternative) in (1..).zip(&self.room.alternatives) {
            let frame = Frame { rest: rule.alternatives[alternative], ..frame };
            self.room.waiting.push(Thread { frame, way, ..thread });
        }
        let first_call = self.shared.memo.calls.len();
        let finding = self.follow()?;
        self.close(first_call);
        let alternative = |way: usize| self.room.alternatives[way];
        Ok(match finding {
            Finding::Leads(way) => Finding::Leads(alternative(way)),
            Finding::Fails(way) => Finding::Fails(alternative(way)),
        })
    }

    fn follow(&mut self) -> Result<Finding, Halt> {
        let mut first = 1;
        loop {
            self.run_all()?;
            let (before, mut last, mut next) =
                (core::mem::replace(&mut first, u16::MAX), 0, Place::MAX);
            for sleeper in &self.room.asleep {
                let ways = self.ways(sleeper.thread);
                (first, last, next) =
                    (first.min(ways.0), last.max(ways.1), next.min(sleeper.until));
            }
            if let Some(way) = self.accepted {
                return Ok(Finding::Leads(usize::from(way) - 1));
            } else if self.room.asleep.is_empty() {
                return Ok(Finding::Fails(usize::from(before) - 1));
            }
            // A test is not over until its rule has ended.
            if first == last && self.nesting == 0 {
                return Ok(Finding::Leads(usize::from(first) - 1));
            }
            (self.place, self.kind) = (next, self.kind_at(next)?);
            self.wake();
        }
    }

    fn wake(&mut self) {
        let (mut asleep, place) = (core::mem::take(&mut self.room.asleep), self.place);
        self.spend(asleep.len());
        self.room.seen.clear();
        asleep.retain_mut(|sleeper| {
            while sleeper.until == place {
                if sleeper.end == NONE {
                    let list = if sleeper.thread.way == SHARED {
                        &mut self.room.ready
                    } else {
                        &mut self.room.waiting
                    };
                    list.push(sleeper.thread);
                    return false;
                }
                let end = self.shared.memo.ends[sleeper.end as usize];
                self.resume(Thread { seal: end.seal, ..sleeper.thread });
                if end.next == NONE {
                    return false;
                }
                (sleeper.end, sleeper.until) =
                    (end.next, self.shared.memo.ends[end.next as usize].place);
            }
            true
        });
        self.room.asleep = asleep;
    }

    /// Takes every thread to the token after this one, or to its end.
    fn run_all(&mut self) -> Result<(), Halt> {
        let first_edge = self.room.edges.len();
        self.run_ready()?;
        // All that a thread adds to them is of its own way, so they stay in order.
        self.room.waiting.sort_unstable_by_key(|thread| core::cmp::Reverse(thread.way));
        while let Some(thread) = self.room.waiting.pop() {
            if self.is_new(thread) {
                self.room.ready.push(thread);
                self.run_ready()?;
            }
        }
        while core::mem::take(&mut self.has_widened) {
            for at in first_edge..self.room.edges.len() {
                let Edge { caller, callee, .. } = self.room.edges[at];
                self.widen(callee, caller);
            }
        }
        Ok(())
    }

    fn run_ready(&mut self) -> Result<(), Halt> {
        while let Some(thread) = self.room.ready.pop() {
            if self.shared.fuel == 0 {
                return Err(Halt::Stop(Stop::Exhausted));
            }
            self.spend(1);
            self.step(thread)?;
        }
        Ok(())
    }

    /// Runs a thread until it reads the token, waits, forks or fails.
    #[inline]
    fn step(&mut self, mut thread: Thread) -> Result<(), Halt> {
        let tables = self.shared.tables;
        loop {
            let Some((&op, rest)) = thread.frame.rest.split_first() else {
                self.end(thread);
                return Ok(());
            };
            let before = thread;
            thread.frame.rest = rest;
            let (id, least, keeps_frame) = match op {
                Op::Expect(wanted) | Op::Keep(wanted) => {
                    if tables.accepts(self.kind, wanted) {
                        self.sleep(Thread { seal: 0, ceiling: 0, ..thread }, self.place + 1, NONE);
                    }
                    return Ok(());
                }
                Op::Require(predicate) if self.ask(predicate, thread)? == Some(false) => {
                    return Ok(());
                }
                Op::Level(level) if (1..=level).contains(&thread.ceiling) => return Ok(()),
                Op::Unsealed(group) if thread.seal == group => return Ok(()),
                Op::Seal(group) => {
                    thread.seal = group;
                    continue;
                }
                _ => match before.frame.callee(op) {
                    Some(callee) => callee,
                    None => continue,
                },
            };
            let rule = &tables.rules[id as usize];
            let only = if self.manner.is_blind && rule.alternatives.len() > 1 {
                None
            } else {
                match rule.by_next_token(self.kind) {
                    Ok(alternative) => Some(rule.alternatives[rule.at_level(alternative, least)]),
                    Err(Choice::Fail) => return Ok(()),
                    Err(_) => None,
                }
            };
            if keeps_frame {
                let Some(inner) = self.call(thread, id, least)? else { return Ok(()) };
                thread = inner;
            }
            if let Some(rest) = only {
                thread.frame.rest = rest;
                // Rounds of a loop that began at different tokens meet here.
                if keeps_frame || rest.is_empty() || self.is_new(thread) {
                    continue;
                }
                return Ok(());
            }
            let listed = self.room.alternatives.len();
            self.list(rule, thread)?;
            while self.room.alternatives.len() > listed {
                thread.frame.rest = rule.alternatives[self.room.alternatives.pop().unwrap_or(0)];
                if keeps_frame || self.is_new(thread) {
                    self.room.ready.push(thread);
                }
            }
            return Ok(());
        }
    }

    /// The thread that runs the rule, unless one does already or has done so.
    #[inline]
    fn call(&mut self, caller: Thread, rule: u32, least: u32) -> Result<Option<Thread>, Halt> {
        let caller = Thread { ceiling: least, ..caller };
        let key = Key { rule, least, start: self.place, manner: self.manner };
        let running = State::Running(self.nesting);
        let Some(id) = self.shared.memo.find(key, running) else {
            let tables = self.shared.tables;
            let depth = caller.frame.depth + u32::from(tables.rules[rule as usize].is_counted);
            if depth as usize > tables.max_depth {
                return Err(Halt::Stop(Stop::TooDeep));
            }
            let owner = self.shared.memo.add(key, running);
            self.shared.memo[owner].ways = self.ways(caller);
            self.link(caller, owner);
            let frame = Frame { rest: &[], least, depth };
            return Ok(Some(Thread { frame, owner, way: SHARED, seal: 0, ceiling: 0 }));
        };
        let call = self.shared.memo[id];
        if call.state == running {
            self.link(caller, id);
            self.widen(id, caller);
        } else if call.asked_until > 0 {
            self.rely_on(id, caller)?;
            // Had it run, it would have kept its way alive until a predicate refused it.
            if self.shared.memo.ends[call.last_end as usize].place.max(self.place) + 1
                < call.asked_until
            {
                let frame = Frame { rest: &[Op::Expect(u16::MAX)], ..caller.frame };
                self.sleep(Thread { frame, ..caller }, call.asked_until - 1, NONE);
            }
        }
        let mut next = call.first_end;
        while next != NONE {
            let end = self.shared.memo.ends[next as usize];
            if end.place > self.place {
                self.sleep(caller, end.place, next);
                break;
            }
            self.resume(caller);
            next = end.next;
        }
        Ok(None)
    }

    #[inline]
    fn link(&mut self, caller: Thread, callee: Id) {
        let next = core::mem::replace(
            &mut self.shared.memo[callee].callers,
            self.room.edges.len() as Id + 1,
        );
        self.room.edges.push(Edge { caller, callee, next });
    }

    fn widen(&mut self, id: Id, caller: Thread) {
        let (more, ways) = (self.ways(caller), &mut self.shared.memo[id].ways);
        self.has_widened |= more.0 < ways.0 || more.1 > ways.1;
        *ways = (ways.0.min(more.0), ways.1.max(more.1));
    }

    #[inline]
    fn ways(&self, thread: Thread) -> (u16, u16) {
        if thread.way == SHARED {
            self.shared.memo[thread.owner].ways
        } else {
            (thread.way, thread.way)
        }
    }

    /// The thread's alternative has ended.
    #[inline]
    fn end(&mut self, thread: Thread) {
        if thread.way != SHARED {
            return self.leave_frame(thread);
        } else if !self.shared.memo.add_end(thread.owner, self.place, thread.seal) {
            return;
        }
        let call = self.shared.memo[thread.owner];
        let mut next = call.callers;
        while let Some(&Edge { caller, next: older, .. }) =
            self.room.edges.get((next as usize).wrapping_sub(1))
        {
            let seal = if call.key.start == self.place { caller.seal } else { thread.seal };
            self.resume(Thread { seal, ..caller });
            next = older;
        }
    }

    fn leave_frame(&mut self, thread: Thread) {
        let open = &self.frames[..thread.owner as usize];
        if open.is_empty() {
            self.accepted.get_or_insert(thread.way);
            return;
        }
        let left = self.shared.callers.left_by(self.shared.tables, open, self.kind);
        let ceiling = open.get(left).unwrap_or(&thread.frame).least;
        self.room.waiting.push(Thread {
            frame: open[left - 1],
            owner: left as Id - 1,
            ceiling,
            ..thread
        });
    }

    #[inline]
    fn resume(&mut self, thread: Thread) {
        self.spend(1);
        if thread.way != SHARED {
            self.room.waiting.push(thread);
        } else if self.is_new(thread) {
            self.room.ready.push(thread);
        }
    }

    #[inline]
    fn sleep(&mut self, thread: Thread, until: Place, end: Id) {
        self.room.asleep.push(Sleeper { thread, until, end });
    }

    /// Whether no thread at this token has had the same future. Its way does not count.
    #[inline]
    fn is_new(&mut self, Thread { frame, owner, way, seal, ceiling }: Thread) -> bool {
        let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        let stack = pair(owner, frame.rest.len() as u32 * 2 + u32::from(way == SHARED));
        let key =
            [frame.rest.as_ptr().addr() as u64, stack, pair(seal, ceiling), frame.least.into()];
        self.room.seen.get_or_insert(key, 0).is_none()
    }

    #[inline]
    fn spend(&mut self, steps: usize) {
        self.shared.fuel = self.shared.fuel.saturating_sub(steps);
    }

    fn kind_at(&mut self, place: Place) -> Result<u16, Halt> {
        if place as usize >= self.shared.sight.kinds.len() {
            self.shared.fuel = RESERVE.min(self.shared.fuel + STEPS_A_TOKEN);
        }
        self.shared.sight.kind(self.driver, place).map_err(Halt::Stop)
    }

    /// Adds the alternatives of the rule that the thread may take, in order.
    fn list(&mut self, rule: &'static Rule, thread: Thread) -> Result<(), Halt> {
        let listed = self.room.alternatives.len();
        if self.manner.is_blind && rule.alternatives.len() > 1 {
            self.room.alternatives.extend(0..rule.alternatives.len());
        } else {
            match rule.by_next_token(self.kind) {
                Ok(alternative) => self.room.alternatives.push(alternative),
                Err(choice) => self.list_by(choice, thread)?,
            }
        }
        // An operator that binds too loosely ends the loop, and that comes last.
        let (least, mut ends_loop) = (thread.frame.least, None);
        if least > 0 {
            let is_loose = |it: &mut usize| rule.at_level(*it, least) != *it;
            ends_loop = self.room.alternatives.extract_if(listed.., is_loose).last();
        }
        let end = rule.alternatives.len() - 1;
        if ends_loop.is_some() && !self.room.alternatives[listed..].contains(&end) {
            self.room.alternatives.push(end);
        }
        Ok(())
    }

    fn list_by(&mut self, choice: &'static Choice, thread: Thread) -> Result<(), Halt> {
        match *choice {
            Choice::Take(alternative) => self.room.alternatives.push(alternative),
            Choice::Fail => {}
            Choice::Search(all) => {
                self.room.alternatives.extend(all.iter().map(|&it| usize::from(it)))
            }
            Choice::Peek(distance, branches, otherwise) => {
                let kind = self.kind_at(self.place + distance as Place)?;
                self.list_by(branch(kind, branches, otherwise), thread)?;
            }
            Choice::Test(predicate, holds, otherwise) => {
                let answer = self.ask(predicate, thread)?;
                for (child, given) in [(holds, true), (otherwise, false)] {
                    if answer != Some(!given) {
                        self.list_by(child, thread)?;
                    }
                }
            }
            Choice::Ahead(rule, is_wanted) => {
                if self.is_ahead(rule, thread)? == is_wanted {
                    self.room.alternatives.push(0);
                }
            }
        }
        Ok(())
    }

    /// `None` if the predicate may say anything.
    fn ask(&mut self, predicate: u32, thread: Thread) -> Result<Option<bool>, Halt> {
        if self.manner.is_lenient && self.place > self.shared.sight.here {
            return Ok(None);
        }
        self.note_asking(self.place + 1, thread);
        Ok(Some(self.shared.sight.ask(self.driver, self.place, predicate)?))
    }

    /// Makes sure that the predicates still say what they told a complete call.
    fn rely_on(&mut self, id: Id, thread: Thread) -> Result<(), Stale> {
        let until = self.shared.memo[id].asked_until;
        self.note_asking(until, thread);
        self.shared.sight.confirm_all(self.driver, self.place, until)
    }

    fn note_asking(&mut self, until: Place, thread: Thread) {
        self.asked_until = self.asked_until.max(until);
        self.room.askers.extend((thread.way == SHARED).then_some((until, thread.owner)));
    }

    /// Whether the tokens ahead start with a text of the rule.
    fn is_ahead(&mut self, rule: u32, thread: Thread) -> Result<bool, Halt> {
        let manner = Manner { is_blind: true, ..self.manner };
        let key = Key { rule, least: TEST, start: self.place, manner };
        let id = if let Some(known) = self.shared.memo.find(key, State::Complete) {
            known
        } else if self.nesting == MOST_TESTS {
            return Err(Halt::Stop(Stop::TooDeep));
        } else {
            let (mut room, tables) = (Room::default(), self.shared.tables);
            let mut test = Run::new(self.shared, self.driver, &mut room, &[], manner);
            (test.nesting, test.place) = (self.nesting + 1, self.place);
            let finding =
                test.decide(&tables.rules[rule as usize], Frame { least: 0, ..thread.frame })?;
            let asked_until = test.asked_until;
            let id = self.shared.memo.add(key, State::Complete);
            self.shared.memo[id].asked_until = asked_until;
            if let Finding::Leads(_) = finding {
                self.shared.memo.add_end(id, self.place, 0);
            }
            id
        };
        if self.shared.memo[id].asked_until > 0 {
            self.rely_on(id, thread)?;
        }
        Ok(self.shared.memo[id].first_end != NONE)
    }

    /// Leaves the calls of this run, from the one with this index, fit for later runs.
    fn close(&mut self, first_call: usize) {
        let (memo, Room { asleep, askers, edges, .. }) = (&mut self.shared.memo, &mut *self.room);
        for call in &mut memo.calls[first_call..] {
            if call.state == State::Running(self.nesting) {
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
