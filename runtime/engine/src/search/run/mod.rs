//! Follows the rival ways of one decision through the tokens, in lockstep, until one is left.
//!
//! A rule that several threads call at one token runs once. If an earlier search saw it through to
//! its last end, it does not run at all: its callers sleep until each of those ends. Two ways that
//! come to the same point of the machine's stack go on as the earlier one.

mod choices;
mod shortcuts;
mod steps;

use super::branches::Branches;
use super::callers::Callers;
use super::memo::{Id, Manner, Memo, Place, State};
use super::precedents::{Path, Precedents, Step};
use super::sight::{Sight, Stale};
use super::threads::{Thread, Threads};
use crate::machine::{Driver, Frame, Stop};
use crate::recognizer::{RESERVE, STEPS_A_TOKEN};
use crate::tables::{Op, Rule, Tables};
use alloc::vec::Vec;

/// A search that reads more tokens than this sets no precedent, and turns to the memo.
const MOST_NOTED: usize = 32;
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
pub struct Shared<'t> {
    pub tables: &'t Tables<'t>,
    pub memo: Memo,
    pub sight: Sight,
    pub precedents: Precedents,
    pub callers: Callers<'t>,
    pub branches: Branches<'t>,
    pub fuel: usize,
    /// Each token up to this one has added to the fuel.
    pub paid_until: Place,
    /// Lists of alternatives, one on top of another.
    pub alternatives: Vec<usize>,
}

pub struct Run<'t, 'a> {
    shared: &'a mut Shared<'t>,
    driver: &'a mut dyn Driver<'t>,
    threads: &'a mut Threads<'t>,
    frames: &'a [Frame<'t>],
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

impl<'t, 'a> Run<'t, 'a> {
    pub fn new(
        shared: &'a mut Shared<'t>,
        driver: &'a mut dyn Driver<'t>,
        threads: &'a mut Threads<'t>,
        frames: &'a [Frame<'t>],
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
    pub fn decide(&mut self, rule: &'t Rule<'t>, frame: Frame<'t>) -> Result<Finding, Halt> {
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

    #[inline]
    fn kind_at(&mut self, place: Place) -> Result<u16, Halt> {
        self.last_seen = self.last_seen.max(place);
        self.shared.sight.kind(self.driver, place).map_err(Halt::Stop)
    }
}

#[inline]
fn past_markers<'t>(mut ops: &'t [Op]) -> &'t [Op] {
    while let [Op::Reduce(..) | Op::Delayed(..), rest @ ..] = ops {
        ops = rest;
    }
    ops
}
