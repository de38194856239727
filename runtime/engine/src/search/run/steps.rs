//! One thread's steps at one token.

use super::{Halt, Run, UNSEEN, past_markers};
use crate::machine::{Frame, Stop};
use crate::search::callers::Landing;
use crate::search::memo::{Id, Key, NONE, State};
use crate::search::precedents::Step;
use crate::search::threads::{SHARED, Thread};
use crate::tables::{Choice, Op, Rule};

impl<'t> Run<'t, '_> {
    /// Runs a thread until it reads the token, waits or fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step(&mut self, mut thread: Thread<'t>) -> Result<(), Halt> {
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
    fn read(&mut self, thread: &Thread<'t>, wanted: u16, rest: &'t [Op]) {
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
    fn passes(&mut self, thread: &mut Thread<'t>, op: Op) -> Result<bool, Halt> {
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
        thread: &mut Thread<'t>,
        rest: &'t [Op],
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
    fn join(&mut self, caller: &Thread<'t>, id: Id) -> Result<(), Halt> {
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
        thread: &mut Thread<'t>,
        rule: &'t Rule<'t>,
        choice: Option<&'t Choice<'t>>,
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

    pub(super) fn leave_frame(&mut self, thread: &Thread<'t>) {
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
}
