//! A parse that finds each error, reports it, and edits the tokens ahead until they fit again.
//!
//! Every round reads a token of the text, leaves one out, or ends the parse.

use super::careful::{Careful, Goal};
use super::explore::{ACCEPTED, Explorer};
use super::stream::Stream;
use super::{catch, repair};
use crate::error::{self, Error, Found};
use crate::machine::Host;
use crate::machine::{Control, Driver, Reduction, Stop};
use crate::tables::{Op, Tables};
use crate::tree::Builder;
use alloc::vec::Vec;

/// The machine stays this far behind, so that a repair can be made before the place of the error.
const DEFERRAL: usize = 3;
/// The tokens that are checked at a time. Each predicate starts a new check, so with them it is fewer.
const BATCH: usize = 64;

pub struct Outcome {
    /// Each action's error stands here as `()`, and is kept by the host.
    pub errors: Vec<Error<()>>,
    pub builder: Builder,
    /// Whether the host has a value that stands for all of the text.
    pub is_whole: bool,
}

pub struct Recovery<'a> {
    pub control: Control,
    pub driver: Careful<'a>,
    source: &'a str,
    errors: Vec<Error<()>>,
    /// The number of the token at which the last recovery went on. An error no later is part of it.
    resumed_at: Option<usize>,
    has_completed: bool,
    /// The number of the next token when an action last failed.
    failed_at: Option<usize>,
    is_whole: bool,
    /// The repairs that have been tried.
    pub attempts: usize,
}

pub fn run(
    tables: &'static Tables,
    entry: usize,
    goal: Goal,
    source: &str,
    host: &mut dyn Host,
) -> Outcome {
    let mut recovery = Recovery {
        control: Control::new(tables, entry),
        driver: Careful::new(tables, goal, Stream::new(host, goal == Goal::Tree)),
        source,
        errors: Vec::new(),
        resumed_at: None,
        has_completed: false,
        failed_at: None,
        is_whole: true,
        attempts: 0,
    };
    while recovery.round() {}
    let Recovery { mut errors, driver, is_whole, .. } = recovery;
    error::locate(&mut errors, source);
    Outcome {
        errors,
        is_whole: is_whole && driver.slots.first().is_some_and(|slot| !slot.is_broken),
        builder: driver.builder,
    }
}

impl Recovery<'_> {
    /// Tells whether there is more to do.
    fn round(&mut self) -> bool {
        let (tables, goal) = (self.driver.tables, self.driver.goal);
        let (fitting, is_error) = self.check();
        // Where actions run, all before the error is parsed first: one of them may fail sooner.
        let deferral = if goal == Goal::Tree && !tables.has_predicates && fitting != ACCEPTED {
            DEFERRAL
        } else {
            0
        };
        let held_back = deferral.min(fitting);
        (self.driver.visible, self.driver.told) = (fitting - held_back, 0);
        let lexed_ahead = self.driver.stream.ahead.len();
        let stop = self.control.run(tables, &mut self.driver);
        let has_read_one = tables.has_predicates && self.driver.stream.ahead.len() < lexed_ahead;
        let has_news = core::mem::take(&mut self.driver.has_asked);
        match stop {
            Stop::Accepted => false,
            Stop::Paused if has_news || has_read_one || !is_error => true,
            Stop::Paused => self.syntax_error(self.driver.visible + held_back),
            Stop::Syntax | Stop::Search => self.syntax_error(0),
            Stop::Action => {
                self.errors.push(Error::unlocated_action(self.driver.failed));
                let next = Some(self.driver.stream.at(0).number);
                // The action of an `error` alternative may fail too.
                if goal == Goal::Value && core::mem::replace(&mut self.failed_at, next) != next {
                    self.resumed_at = catch::after_action(self).max(self.resumed_at);
                }
                true
            }
            Stop::TooDeep | Stop::Exhausted => {
                self.errors.push(Error::unlocated_too_deep(self.driver.stream.at(0).token.span()));
                self.is_whole = false;
                self.give_up()
            }
        }
    }

    /// How many of the tokens ahead are known to fit, and whether the next one is known not to.
    fn check(&mut self) -> (usize, bool) {
        let tables = self.driver.tables;
        let batch = tables.lookahead + if tables.has_predicates { 1 } else { BATCH };
        let kinds = self.driver.stream.kinds(batch + tables.lookahead);
        let mut explorer = Explorer::new(tables, &self.control, &self.driver.outcomes);
        let here = explorer.here();
        let reach = explorer.reach(here, &kinds, batch);
        if explorer.has_met_predicate && self.driver.expected_here.is_none() {
            self.driver.expected_here = Some(explorer.expected(&[]));
        }
        if reach >= batch {
            return (reach, false);
        }
        // A decision that saw the bad token may have failed before it.
        let exact = (reach..reach + tables.lookahead)
            .find(|&count| !explorer.is_viable(here, &kinds[..=count]));
        (exact.unwrap_or(reach), true)
    }

    fn syntax_error(&mut self, offset: usize) -> bool {
        let piece = self.driver.stream.at(offset);
        let is_new = self.resumed_at.is_none_or(|resumed| piece.number > resumed);
        if is_new {
            self.report(offset);
        }
        if self.driver.goal == Goal::FirstError {
            return false;
        }
        let is_refused = offset == 0
            && !self.driver.overrules
            && self.only_a_predicate_refuses(piece.token.kind);
        (self.driver.outcomes, self.driver.told, self.driver.expected_here) = (Vec::new(), 0, None);
        let may_catch = is_new && self.driver.goal == Goal::Value;
        let resumes_at =
            if let Some(caught) = may_catch.then(|| catch::after_syntax(self, offset)).flatten() {
                caught
            } else if is_refused {
                (self.driver.overrules, self.is_whole) = (true, false);
                piece.number
            } else if is_new {
                self.is_whole = false;
                repair::repair(self, offset)
            } else if piece.is_end() && !core::mem::replace(&mut self.has_completed, true) {
                repair::skip_and_complete(self, offset)
            } else {
                let stream = &mut self.driver.stream;
                while stream.at(offset).is_inserted {
                    stream.remove(offset);
                }
                if stream.at(offset).is_end() {
                    return self.give_up();
                }
                stream.remove(offset);
                self.is_whole = false;
                stream.at(offset).number
            };
        self.resumed_at = self.resumed_at.max(Some(resumes_at));
        true
    }

    fn only_a_predicate_refuses(&self, kind: u16) -> bool {
        let mut explorer = Explorer::new(self.driver.tables, &self.control, &[]);
        !self.driver.outcomes.is_empty() && explorer.is_viable(explorer.here(), &[kind])
    }

    fn report(&mut self, offset: usize) {
        let (tables, piece, kinds) = (
            self.driver.tables,
            self.driver.stream.at(offset),
            self.driver.stream.kinds(offset + 1),
        );
        let mut explorer = Explorer::new(tables, &self.control, &self.driver.outcomes);
        explorer.is_viable(explorer.here(), &kinds);
        let is_chained = explorer.chained_at == Some(offset);
        let known = self.driver.expected_here.take().filter(|_| offset == 0);
        let mut expected = known.unwrap_or_else(|| explorer.expected(&kinds[..offset]));
        // An adjacent token says nothing where its plain form may stand too. The end of input goes last.
        let all = if tables.readings.is_empty() { Vec::new() } else { expected.clone() };
        expected.retain(|&kind| {
            !all.iter().any(|&other| {
                kind != other && tables.accepts(kind, other) && is_form_of(tables, kind, other)
            })
        });
        let has_end = usize::from(expected.first() == Some(&0));
        expected.rotate_left(has_end);
        // A list that the message cuts short starts with the token that leads to the end soonest.
        if expected.len() > error::MOST_EXPECTED
            && let [(_, soonest)] = explorer.completion(&kinds[..offset], 1)[..]
            && let Some(at) = expected.iter().position(|&kind| kind == soonest && kind != 0)
        {
            expected[..=at].rotate_right(1);
        }
        let is_refused = tables.has_predicates && expected.contains(&piece.token.kind);
        let found = Found {
            is_refused,
            token: piece.token,
            flaw: self.driver.stream.flaw(piece),
            is_chained,
        };
        self.errors.push(Error::unlocated_syntax(self.source, tables.names, &expected, found));
    }

    /// Closes all that is open without reading on. The rest of the text is left out.
    fn give_up(&mut self) -> bool {
        let Self { control, driver, .. } = self;
        while driver.goal != Goal::FirstError {
            let Some((&op, rest)) = control.top.rest.split_first() else {
                let Some(frame) = control.frames.pop() else { break };
                control.top = frame;
                continue;
            };
            control.top.rest = rest;
            if let Some((rule, ..)) = control.top.callee(op) {
                let rule = &driver.tables.rules[rule as usize];
                if rule.is_counted {
                    driver.skip_rule(rule.inherits);
                } else {
                    control.frames.push(control.top);
                    control.top.rest = rule.alternatives[rule.shortest];
                }
            } else if let Op::Expect(0) = op {
                while !driver.stream.at(0).is_end() {
                    self.is_whole = false;
                    driver.stream.remove(0);
                }
                driver.shift(0, false);
            } else if let Op::Expect(kind) | Op::Keep(kind) = op {
                driver.stream.insert(0, kind, None);
                driver.shift(kind, matches!(op, Op::Keep(_)));
            } else if Reduction::of(op).is_some_and(|reduction| driver.reduce(reduction).is_err()) {
                self.errors.push(Error::unlocated_action(driver.failed));
            }
        }
        false
    }
}

/// Whether `kind` is the adjacent form of `plain`. A soft keyword is named by itself.
fn is_form_of(tables: &Tables, kind: u16, plain: u16) -> bool {
    tables.names[usize::from(kind)].starts_with(tables.names[usize::from(plain)])
}
