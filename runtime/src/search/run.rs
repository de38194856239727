//! Follows the rival ways of one decision through the tokens, in lockstep, until one is left.
//!
//! A rule that several threads call at one token runs once. If an earlier search saw it through to
//! its last end, it does not run at all: its callers sleep until each of those ends. Two ways that
//! come to the same point of the machine's stack go on as the earlier one.

use super::branches::Branches;
use super::callers::{Callers, Landing};
use super::memo::{Id, Key, Manner, Memo, NONE, Place, State};
use super::precedents::{Path, Precedents, Step};
use super::sight::{Sight, Stale, UNCLOSED};
use super::threads::{SHARED, Thread, Threads};
use crate::machine::{Driver, Frame, Stop};
use crate::recognizer::{RESERVE, STEPS_A_TOKEN};
use crate::tables::{Choice, Op, Rule, Tables};
use alloc::vec::Vec;

/// How deep `&x` and `!x` may be tried inside each other. Only this recurses.
const MOST_TESTS: u8 = 100;
/// A search that reads more tokens than this sets no precedent, and turns to the memo.
const MOST_NOTED: usize = 32;
/// The level under which the outcome of a `&x` or `!x` is kept.
const TEST: u32 = u32::MAX;
/// The kind of a token that has not been looked at.
const UNSEEN: u16 = u16::MAX;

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

/// What all the searches of one parse share.
#[derive(Debug)]
pub struct Shared {
    pub tables: &'static Tables,
    pub memo: Memo,
    pub sight: Sight,
    pub precedents: Precedents,
    pub callers: Callers,
    pub branches: Branches,
    pub fuel: usize,
    /// Each token up to this one has added to the fuel.
    pub paid_until: Place,
    /// Lists of alternatives, one on top of another.
    pub alternatives: Vec<usize>,
}

pub struct Run<'a> {
    shared: &'a mut Shared,
    driver: &'a mut dyn Driver,
    threads: &'a mut Threads,
    frames: &'a [Frame],
    manner: Manner,
    /// How many runs it is inside. All but the outermost test a `&x` or `!x`.
    nesting: u8,
    place: Place,
    kind: u16,
    asked_until: Place,
    /// The way that has come to the bottom of the stack.
    accepted: Option<u16>,
    /// Whether a thread has read this token as an opening bracket.
    has_opened: bool,
    /// Whether a thread has gone on in the machine's frames.
    has_left: bool,
    /// While it is setting a precedent.
    pub path: Option<Path>,
    last_seen: Place,
}

impl<'a> Run<'a> {
    pub fn new(
        shared: &'a mut Shared,
        driver: &'a mut dyn Driver,
        threads: &'a mut Threads,
        frames: &'a [Frame],
        manner: Manner,
    ) -> Self {
        let (place, kind) = (shared.sight.here, UNSEEN);
        Self {
            shared,
            driver,
            threads,
            frames,
            manner,
            nesting: 0,
            place,
            kind,
            asked_until: 0,
            accepted: None,
            has_opened: false,
            has_left: false,
            path: None,
            last_seen: 0,
        }
    }

    /// The alternative to take. `frame` is the rule's own, over the machine's.
    pub fn decide(&mut self, rule: &'static Rule, frame: Frame) -> Result<Finding, Halt> {
        let thread = Thread { frame, owner: self.frames.len() as Id, way: 1, seal: 0, ceiling: 0 };
        self.kind = self.kind_at(self.place)?;
        self.threads.clear();
        let (listed, choice) = (self.shared.alternatives.len(), self.narrow(rule)?);
        self.list(rule, choice, &thread)?;
        let ways = &self.shared.alternatives[listed..];
        let finding = match ways.len() {
            0 if self.nesting == 0 => return Err(Halt::Stop(Stop::Syntax)),
            0 => return Ok(Finding::Fails(0)),
            1 if self.nesting == 0 => Finding::Leads(0),
            _ => {
                for (way, &alternative) in ways.iter().enumerate().rev() {
                    let frame = Frame { rest: rule.alternatives[alternative], ..frame };
                    self.threads.waiting.push(Thread { frame, way: way as u16 + 1, ..thread });
                }
                let first_call = self.shared.memo.calls.len();
                let finding = self.follow()?;
                self.threads.close(&mut self.shared.memo, first_call, State::Running(self.nesting));
                finding
            }
        };
        let alternative = |way: usize| self.shared.alternatives[listed + way];
        let finding = match finding {
            Finding::Leads(way) => Finding::Leads(alternative(way)),
            Finding::Fails(way) => Finding::Fails(alternative(way)),
        };
        self.shared.alternatives.truncate(listed);
        if let Finding::Leads(alternative) = finding {
            self.end_path(Step::Take(alternative as u16));
        }
        Ok(finding)
    }

    fn follow(&mut self) -> Result<Finding, Halt> {
        let (mut before, mut tokens) = (1, 0);
        loop {
            self.run_all()?;
            let (first, last, mut next) = self.threads.extent(&self.shared.memo);
            if let Some(ended) = self.threads.ended.first().map(|thread| thread.way) {
                // A way that is alone has no need to ask the callers.
                let is_alone = first.min(ended) == last.max(ended) && self.threads.end_alike();
                if is_alone && self.asked_until == 0 {
                    return Ok(Finding::Leads(usize::from(ended) - 1));
                }
                while let Some(thread) = self.threads.ended.pop() {
                    self.leave_frame(&thread);
                }
                continue;
            } else if let Some(way) = self.accepted {
                return Ok(Finding::Leads(usize::from(way) - 1));
            } else if self.threads.asleep.is_empty() {
                return Ok(Finding::Fails(usize::from(before) - 1));
            } else if first == last && self.nesting == 0 {
                return Ok(Finding::Leads(usize::from(first) - 1));
            } else if core::mem::take(&mut self.has_opened) && self.nesting == 0 {
                let Some(place) = self.pass_bracket()? else {
                    return Ok(Finding::Fails(usize::from(first) - 1));
                };
                next = place;
            }
            (before, tokens) = (first, tokens + 1);
            if tokens == MOST_NOTED {
                self.end_path(Step::Search);
            }
            if next > self.shared.paid_until {
                self.shared.paid_until = next;
                self.shared.fuel = RESERVE.min(self.shared.fuel + STEPS_A_TOKEN);
            }
            // A test first tries to end without the token, so that an error lies at the last one seen.
            let is_new = core::mem::replace(&mut self.place, next) < next;
            self.kind = if is_new && self.nesting > 0 { UNSEEN } else { self.kind_at(next)? };
            self.threads.wake(&self.shared.memo, next, is_new);
        }
    }

    /// After an opening bracket: sends the threads to its end, if what they all want inside is the same.
    /// On valid input one of them is right, so all would get there. Gives the next place at which a
    /// thread wakes, or `None` if all must fail.
    #[inline(never)]
    fn pass_bracket(&mut self) -> Result<Option<Place>, Halt> {
        let start = self.place;
        let (mut wanted, mut is_unanimous) = (None, true);
        for at in 0..self.threads.asleep.len() {
            let sleeper = self.threads.asleep[at];
            is_unanimous &= match (sleeper.inside(start), past_markers(sleeper.thread.frame.rest)) {
                (Some(inside), _) => *wanted.get_or_insert(inside) == inside,
                (None, [Op::Expect(kind) | Op::Keep(kind), ..]) if sleeper.is_due(start + 1) => {
                    !self.shared.tables.accepts(self.kind_at(start + 1)?, *kind)
                }
                _ => false,
            };
        }
        let was_unanimous = |&(inside, _): &(u32, u16)| {
            self.path.is_none() && self.shared.sight.bracket(start).inside == inside
        };
        let Some((inside, close)) = wanted.filter(|it| is_unanimous || was_unanimous(it)) else {
            return Ok(Some(start + 1));
        };
        let end = self.shared.sight.closed_at(self.driver, start, close).map_err(Halt::Stop)?;
        if end == UNCLOSED {
            return Ok(None);
        } else if self.last_seen < end {
            self.note(Step::Pass(self.back_to(start), close));
            self.path.iter_mut().for_each(|path| self.shared.precedents.passed(path, end));
        }
        // What predicates ruled out for this search, they may allow for the next.
        let is_lasting = self.asked_until == 0;
        if is_lasting {
            self.shared.sight.bracket_mut(start).inside = inside;
        }
        self.last_seen = self.last_seen.max(end);
        Ok(self.threads.send_past(start, (inside, close), end, is_lasting))
    }

    /// Adds a step to the precedent, if this search sets one.
    fn note(&mut self, step: Step) {
        if let Some(path) = &mut self.path {
            let seen = &self.shared.sight.kinds[..=self.last_seen as usize];
            self.shared.precedents.note(path, seen, step);
        }
    }

    fn end_path(&mut self, last: Step) {
        self.note(last);
        self.path = None;
    }

    /// No lookahead reaches 2^16 tokens.
    fn back_to(&self, place: Place) -> u16 {
        (self.last_seen - place) as u16
    }

    /// Takes every thread to the token after this one, or to its end.
    fn run_all(&mut self) -> Result<(), Halt> {
        self.run_ready()?;
        // All that a thread adds to them is of its own way, so they stay in order.
        self.threads.waiting.sort_unstable_by_key(|thread| core::cmp::Reverse(thread.way));
        while let Some(thread) = self.threads.waiting.pop() {
            if self.threads.is_new(&thread) {
                self.threads.ready.push(thread);
                self.run_ready()?;
            }
        }
        self.threads.pass_on_ways(&mut self.shared.memo);
        let fuel = self.shared.fuel.checked_sub(core::mem::take(&mut self.threads.work));
        self.shared.fuel = fuel.ok_or(Halt::Stop(Stop::Exhausted))?;
        Ok(())
    }

    #[inline(never)]
    fn run_ready(&mut self) -> Result<(), Halt> {
        while let Some(thread) = self.threads.ready.pop() {
            self.threads.work += 1;
            if self.threads.work > self.shared.fuel {
                return Err(Halt::Stop(Stop::Exhausted));
            }
            self.step(thread)?;
        }
        Ok(())
    }

    /// Runs a thread until it reads the token, waits or fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, mut thread: Thread) -> Result<(), Halt> {
        loop {
            let Some((&op, rest)) = past_markers(thread.frame.rest).split_first() else {
                if thread.way != SHARED {
                    if !self.has_left && self.nesting == 0 {
                        self.threads.ended.push(thread);
                    } else {
                        self.leave_frame(&thread);
                    }
                    return Ok(());
                }
                match self.threads.end_call(&mut self.shared.memo, &thread, self.place) {
                    Some(caller) => thread = caller,
                    None => return Ok(()),
                }
                continue;
            };
            let goes_on = match op {
                Op::Expect(wanted) | Op::Keep(wanted) => {
                    self.read(&thread, wanted, rest);
                    return Ok(());
                }
                Op::Call(rule) => self.call(&mut thread, rest, rule, 0)?,
                Op::Operand(rule, least) => self.call(&mut thread, rest, rule, least)?,
                Op::Jump(rule) => {
                    let rule = &self.shared.tables.rules[rule as usize];
                    let choice = self.narrow(rule)?;
                    self.enter(&mut thread, rule, choice, true)?
                }
                _ => {
                    thread.frame.rest = rest;
                    self.passes(&mut thread, op)?
                }
            };
            if !goes_on {
                return Ok(());
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, thread: &Thread, wanted: u16, rest: &'static [Op]) {
        if self.kind == UNSEEN {
            self.threads.sleep(*thread, self.place, NONE);
        } else if self.shared.tables.accepts(self.kind, wanted) {
            let frame = Frame { rest, ..thread.frame };
            self.has_opened |= matches!(rest, [Op::Inside(..), ..]);
            self.threads.sleep(
                Thread { frame, seal: 0, ceiling: 0, ..*thread },
                self.place + 1,
                NONE,
            );
        }
    }

    /// Takes a step that reads nothing.
    #[inline(never)]
    fn passes(&mut self, thread: &mut Thread, op: Op) -> Result<bool, Halt> {
        Ok(match op {
            Op::Require(predicate) => self.ask(predicate, thread)? != Some(false),
            Op::Level(level) => !(1..=level).contains(&thread.ceiling),
            Op::Unsealed(group) => thread.seal != group,
            Op::Seal(group) => {
                thread.seal = group;
                true
            }
            _ => true,
        })
    }

    /// Makes a call, after which `rest` is left. Tells whether the thread goes on, in the rule or past it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(
        &mut self,
        thread: &mut Thread,
        rest: &'static [Op],
        id: u32,
        least: u32,
    ) -> Result<bool, Halt> {
        let tables = self.shared.tables;
        let rule = &tables.rules[id as usize];
        let choice = self.narrow(rule)?;
        (thread.frame.rest, thread.ceiling) = (rest, least);
        // What matches nothing or one token is not worth a place in the memo.
        match choice {
            Some(Choice::Fail) => return Ok(false),
            Some(&Choice::Take(only)) if self.kind != UNSEEN => {
                match past_markers(rule.alternatives[only]) {
                    [] => return Ok(true),
                    [Op::Expect(wanted) | Op::Keep(wanted), after @ ..]
                        if past_markers(after).is_empty() =>
                    {
                        self.read(thread, *wanted, rest);
                        return Ok(false);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        let key = Key { rule: id, least, start: self.place, manner: self.manner };
        let running = State::Running(self.nesting);
        if let Some(known) = self.shared.memo.find(key, running, self.path.is_none()) {
            self.join(thread, known)?;
            return Ok(false);
        }
        let depth = thread.frame.depth + u32::from(rule.is_counted);
        if depth as usize > tables.max_depth {
            return Err(Halt::Stop(Stop::TooDeep));
        }
        let owner = self.shared.memo.add(key, running);
        self.threads.link(&mut self.shared.memo, *thread, owner);
        *thread =
            Thread { frame: Frame { rest, least, depth }, owner, way: SHARED, seal: 0, ceiling: 0 };
        self.enter(thread, rule, choice, false)
    }

    /// Makes the thread wait for each end of a call that is running or complete.
    #[inline(never)]
    fn join(&mut self, caller: &Thread, id: Id) -> Result<(), Halt> {
        let call = self.shared.memo[id];
        if call.state != State::Complete {
            self.threads.link(&mut self.shared.memo, *caller, id);
        } else if call.asked_until > 0 {
            self.rely_on(id, caller)?;
            // Had it run, it would have kept its way alive until a predicate refused it.
            let last_end = self.shared.memo.ends[call.last_end as usize].place;
            if last_end.max(self.place) + 1 < call.asked_until {
                let frame = Frame { rest: &[Op::Expect(UNSEEN)], ..caller.frame };
                self.threads.sleep(Thread { frame, ..*caller }, call.asked_until - 1, NONE);
            }
        }
        let mut next = call.first_end;
        while next != NONE {
            let end = self.shared.memo.ends[next as usize];
            if end.place > self.place {
                self.threads.sleep(*caller, end.place, next);
                break;
            }
            self.threads.resume(*caller);
            next = end.next;
        }
        Ok(())
    }

    /// Starts the alternatives that the choice leaves, and tells whether the thread goes on in one.
    /// Rounds of a loop that began at different tokens meet after a jump.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(
        &mut self,
        thread: &mut Thread,
        rule: &'static Rule,
        choice: Option<&'static Choice>,
        is_jump: bool,
    ) -> Result<bool, Halt> {
        if let Some(&Choice::Take(only)) = choice {
            thread.frame.rest = rule.alternatives[rule.at_level(only, thread.frame.least)];
            return Ok(!is_jump || thread.frame.rest.is_empty() || self.threads.is_new(thread));
        }
        let listed = self.shared.alternatives.len();
        self.list(rule, choice, thread)?;
        for alternative in self.shared.alternatives.drain(listed..) {
            thread.frame.rest = rule.alternatives[alternative];
            if !is_jump || self.threads.is_new(thread) {
                self.threads.ready.push(*thread);
            }
        }
        Ok(false)
    }

    fn leave_frame(&mut self, thread: &Thread) {
        let open = &self.frames[..thread.owner as usize];
        if open.is_empty() {
            self.end_path(Step::Search);
            self.accepted.get_or_insert(thread.way);
            return;
        }
        let landing = self.shared.callers.land(open, self.kind);
        match u16::try_from(self.frames.len() - open.len()) {
            Ok(above) => self.note(Step::Return(self.back_to(self.place), above)),
            Err(_) => self.end_path(Step::Search),
        }
        if let Some(path) = &mut self.path {
            self.shared.precedents.landed(path, landing, open);
        }
        if let Some(Landing { index, ceiling }) = landing {
            let (frame, ceiling) = (open[index], ceiling.unwrap_or(thread.frame.least));
            self.threads.waiting.push(Thread { frame, owner: index as Id, ceiling, ..*thread });
            self.has_left = true;
        }
    }

    #[inline]
    fn kind_at(&mut self, place: Place) -> Result<u16, Halt> {
        self.last_seen = self.last_seen.max(place);
        self.shared.sight.kind(self.driver, place).map_err(Halt::Stop)
    }

    /// What the tokens ahead leave of the rule's choice. `None` stands for all its alternatives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn narrow(&mut self, rule: &'static Rule) -> Result<Option<&'static Choice>, Halt> {
        if self.manner.is_blind && rule.alternatives.len() > 1 {
            return Ok(None);
        }
        let choice = match rule.choice {
            Choice::Peek(0, ..) if self.kind != UNSEEN => {
                self.shared.branches.after(&rule.choice, self.kind)
            }
            _ => &rule.choice,
        };
        self.peek_through(choice).map(Some)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek_through(&mut self, mut choice: &'static Choice) -> Result<&'static Choice, Halt> {
        while let Choice::Peek(distance, ..) = *choice {
            let kind = self.kind_at(self.place + distance as Place)?;
            choice = self.shared.branches.after(choice, kind);
        }
        Ok(choice)
    }

    /// Adds the alternatives of the rule that the thread may take, in order.
    #[inline(never)]
    fn list(
        &mut self,
        rule: &'static Rule,
        choice: Option<&'static Choice>,
        thread: &Thread,
    ) -> Result<(), Halt> {
        let (listed, least) = (self.shared.alternatives.len(), thread.frame.least);
        match choice {
            Some(choice) => self.list_by(choice, thread)?,
            None => self.shared.alternatives.extend(0..rule.alternatives.len()),
        }
        // An operator that binds too loosely ends the loop, and that comes last.
        let (all, end) = (&mut self.shared.alternatives, rule.alternatives.len() - 1);
        let is_loose = |it: &mut usize| rule.at_level(*it, least) != *it;
        if least > 0
            && all.extract_if(listed.., is_loose).count() > 0
            && !all[listed..].contains(&end)
        {
            all.push(end);
        }
        Ok(())
    }

    fn list_by(&mut self, choice: &'static Choice, thread: &Thread) -> Result<(), Halt> {
        match *self.peek_through(choice)? {
            Choice::Take(alternative) => self.shared.alternatives.push(alternative),
            Choice::Fail | Choice::Peek(..) => {}
            Choice::Search(all) => {
                self.shared.alternatives.extend(all.iter().map(|&it| usize::from(it)))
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
                    self.shared.alternatives.push(0);
                }
            }
        }
        Ok(())
    }

    /// `None` if the predicate may say anything.
    fn ask(&mut self, predicate: u32, thread: &Thread) -> Result<Option<bool>, Halt> {
        self.end_path(Step::Search);
        if self.manner.is_lenient && self.place > self.shared.sight.here {
            return Ok(None);
        }
        self.kind_at(self.place)?;
        self.note_asking(self.place + 1, thread);
        Ok(Some(self.shared.sight.ask(self.driver, self.place, predicate)?))
    }

    /// Makes sure that the predicates still say what they told a complete call.
    fn rely_on(&mut self, id: Id, thread: &Thread) -> Result<(), Stale> {
        let until = self.shared.memo[id].asked_until;
        self.note_asking(until, thread);
        self.shared.sight.confirm_all(self.driver, self.place, until)
    }

    fn note_asking(&mut self, until: Place, thread: &Thread) {
        self.asked_until = self.asked_until.max(until);
        self.threads.askers.extend((thread.way == SHARED).then_some((until, thread.owner)));
    }

    /// Whether the tokens ahead start with a text of the rule.
    fn is_ahead(&mut self, rule: u32, thread: &Thread) -> Result<bool, Halt> {
        self.end_path(Step::Search);
        let manner = Manner { is_blind: true, ..self.manner };
        let key = Key { rule, least: TEST, start: self.place, manner };
        let id = if let Some(known) = self.shared.memo.find(key, State::Complete, true) {
            known
        } else if self.nesting == MOST_TESTS {
            return Err(Halt::Stop(Stop::TooDeep));
        } else {
            let (mut threads, tables) = (Threads::default(), self.shared.tables);
            let mut test = Run::new(self.shared, self.driver, &mut threads, &[], manner);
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
}

#[inline]
fn past_markers(mut ops: &'static [Op]) -> &'static [Op] {
    while let [Op::Reduce(..) | Op::Delayed(..), rest @ ..] = ops {
        ops = rest;
    }
    ops
}
