//! The driver for input that may be broken. It shows the machine only tokens that are known to fit, so
//! no decision is ever wrong, and the first token that does not fit is the place of the error.

use super::stream::{Piece, Stream};
use crate::Span;
use crate::machine::replace;
use crate::machine::{Driver, Frame, Reduction, Stop};
use crate::tables::{Op, Tables};
use crate::tree::Builder;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    FirstError,
    /// A tree. Actions run only for the state that predicates read.
    Tree,
    /// A value, through `error` alternatives.
    Value,
}

#[derive(Clone, Copy)]
pub struct Slot {
    start: usize,
    pub has_value: bool,
    /// Something in it is missing. No action sees it.
    pub is_broken: bool,
}

/// The machine before a call that is still open, and that may take an `error` alternative.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub top: Frame,
    pub frames: usize,
    pub slots: usize,
    /// The length of the history.
    pub read: usize,
    pub last_end: usize,
}

pub struct Careful<'h> {
    pub tables: &'static Tables,
    pub goal: Goal,
    pub stream: Stream<'h>,
    /// How many of the tokens ahead the machine may see.
    pub visible: usize,
    pub last_end: usize,
    pub builder: Builder,
    /// Empty unless actions run.
    pub slots: Vec<Slot>,
    pub checkpoints: Vec<Checkpoint>,
    /// For a value: every token that has been read.
    pub history: Vec<Piece>,
    /// What predicates have said in the step that the machine stands before.
    pub outcomes: Vec<(u32, bool)>,
    /// How many of them that step has been told since it was last resumed.
    pub told: usize,
    /// Whether the machine paused because a predicate has just spoken.
    pub has_asked: bool,
    /// Whether predicates count as true until the next token is read, to get past one that has refused it.
    pub overrules: bool,
    /// What was expected at the next token, before the machine moved on to a predicate there.
    pub expected_here: Option<Vec<u16>>,
    /// The span of the action that failed last.
    pub failed: Span,
    /// Whether nothing of the text has been read since an `error` element.
    follows_error: bool,
}

impl<'h> Careful<'h> {
    pub fn new(tables: &'static Tables, goal: Goal, stream: Stream<'h>) -> Self {
        Self {
            tables,
            goal,
            stream,
            visible: 0,
            last_end: 0,
            builder: Builder::default(),
            slots: Vec::new(),
            checkpoints: Vec::new(),
            history: Vec::new(),
            outcomes: Vec::new(),
            told: 0,
            has_asked: false,
            overrules: false,
            expected_here: None,
            failed: Span::default(),
            follows_error: false,
        }
    }

    pub fn runs_actions(&self) -> bool {
        self.goal == Goal::Value || (self.goal == Goal::Tree && self.tables.has_predicates)
    }

    /// Puts a broken slot in the place of a rule that is not parsed.
    pub fn skip_rule(&mut self, inherited: usize) {
        let reduction =
            Reduction { marker: 0, inputs: inherited + 1, slots_above: 0, values_above: 0 };
        self.stream.insert(0, 0, None);
        self.follows_error = false;
        self.shift(0, false);
        if self.goal == Goal::Tree {
            self.builder.merge(reduction);
        }
        if self.runs_actions() {
            self.break_slots(reduction);
        }
    }

    fn break_slots(&mut self, reduction: Reduction) {
        let inputs = reduction.range(self.slots.len());
        let values = |slots: &[Slot]| slots.iter().filter(|slot| slot.has_value).count();
        self.stream
            .host
            .discard(values(&self.slots[inputs.clone()]), values(&self.slots[inputs.end..]));
        let start = self.slots[inputs.start].start;
        replace(&mut self.slots, inputs, Slot { start, has_value: false, is_broken: true });
    }

    fn forget_outcomes(&mut self) {
        self.outcomes.clear();
        self.told = 0;
    }
}

impl Driver for Careful<'_> {
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        if distance < self.visible {
            Ok(self.stream.at(distance).token.kind)
        } else {
            Err(Stop::Paused)
        }
    }

    fn shift(&mut self, wanted: u16, keeps_value: bool) {
        let piece = self.stream.at(0);
        self.stream.ahead.pop_front();
        // With predicates, each token gets a round of its own.
        self.visible = if self.tables.has_predicates { 0 } else { self.visible.saturating_sub(1) };
        self.expected_here = None;
        let was_refused = core::mem::take(&mut self.overrules);
        let is_error = piece.is_inserted
            && wanted != 0
            && wanted == self.tables.error
            && self.goal == Goal::Value;
        let is_missing = piece.is_inserted && !is_error;
        match self.goal {
            Goal::FirstError => {}
            Goal::Tree if is_missing => self.builder.hole(),
            Goal::Tree => self.stream.place(piece, &mut self.builder),
            Goal::Value => self.history.push(piece),
        }
        if !is_missing {
            self.last_end = piece.token.end;
            self.follows_error = is_error;
        }
        if self.runs_actions() {
            let has_value = keeps_value
                && !is_missing
                && self.stream.host.push_token(wanted, piece.token.span());
            // The `;` of `error ";"` may be missing at the end of input, and the alternative still counts.
            let is_broken =
                was_refused || has_value != keeps_value || (is_missing && !self.follows_error);
            self.slots.push(Slot { start: piece.token.start, has_value, is_broken });
        }
    }

    fn reduce(&mut self, mut reduction: Reduction) -> Result<(), Stop> {
        if self.goal == Goal::Tree {
            self.builder.reduce(reduction, self.tables);
        }
        if !self.runs_actions() {
            return Ok(());
        }
        let inputs = reduction.range(self.slots.len());
        while self.checkpoints.last().is_some_and(|checkpoint| checkpoint.slots > inputs.start) {
            self.checkpoints.pop();
        }
        if self.slots[inputs.clone()].iter().any(|slot| slot.is_broken) {
            self.break_slots(reduction);
            return Ok(());
        }
        reduction.values_above =
            self.slots[inputs.end..].iter().filter(|slot| slot.has_value).count();
        let start = self
            .slots
            .get(inputs.start)
            .map_or_else(|| self.stream.at(0).token.start, |slot| slot.start);
        let span = Span::of_match(start, self.last_end);
        let succeeded = self.stream.host.reduce(reduction, span);
        let has_value = succeeded && self.tables.leaves_value(reduction.marker);
        replace(&mut self.slots, inputs, Slot { start, has_value, is_broken: !succeeded });
        self.failed = span;
        if succeeded { Ok(()) } else { Err(Stop::Action) }
    }

    /// What was known to fit may not once the predicate has spoken, so the machine waits for a new check.
    fn test(&mut self, predicate: u32) -> Result<bool, Stop> {
        self.peek(0)?;
        if let Some(&(_, holds)) = self.outcomes.get(self.told) {
            self.told += 1;
            return Ok(holds);
        }
        let next = self.stream.at(0).token.span();
        self.outcomes.push((predicate, self.overrules || self.stream.host.test(predicate, next)));
        self.has_asked = true;
        Err(Stop::Paused)
    }

    fn read(&self) -> usize {
        self.stream.ahead.front().map_or(0, |piece| piece.number)
    }

    fn test_ahead(&mut self, predicate: u32, distance: usize) -> bool {
        let next = self.stream.at(distance).token.span();
        self.stream.host.test(predicate, next)
    }

    fn chose(&mut self, top: Frame, frames: usize, rule: u32, _: usize) {
        self.forget_outcomes();
        if self.goal == Goal::Value && self.tables.rules[rule as usize].catches {
            let (slots, read, last_end) = (self.slots.len(), self.history.len(), self.last_end);
            self.checkpoints.push(Checkpoint { top, frames, slots, read, last_end });
        }
    }

    fn passed(&mut self) {
        self.forget_outcomes();
    }

    fn returned(&mut self, frames: usize) {
        let has_ended = |checkpoint: &Checkpoint| {
            checkpoint.frames + usize::from(!matches!(checkpoint.top.rest, [Op::Jump(_)])) > frames
        };
        while self.checkpoints.last().is_some_and(has_ended) {
            self.checkpoints.pop();
        }
    }
}
