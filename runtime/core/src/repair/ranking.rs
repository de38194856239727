//! Ranks edits by their reach: how far the text then goes on without an error.
//!
//! An edit that unbalances a bracket may fail thousands of tokens later, so each runs to its end. It
//! stops sooner where it comes to the same state as an earlier one, whose fate it then shares.

use super::stream::{Edit, Stream};
use crate::recognizer::ConfigSet;
use crate::token::Kind;
use crate::tuning::{BATCH, FIRST_COMPARISON, INDEPENDENT_DISTANCE, WINDOW, WINNING_MARGIN};
use alloc::vec::Vec;

/// The reach of an edit after which no error is in sight.
pub const FLAWLESS: usize = usize::MAX;

pub struct Ranking<'t, 'a, 'h> {
    pub stream: &'a mut Stream<'t, 'h>,
    /// The number of the token that does not fit.
    pub error: usize,
    /// How many more tokens may be tried.
    pub credit: isize,
    pub best: Option<Edit>,
    /// The number of the first token that does not fit after the best edit, or that an edit has to pass.
    pub reach: usize,
    /// Whether the best edit undoes a likely slip, so that another has to do clearly better.
    pub is_likely: bool,
    /// An edit without brackets that gets this far past the error is taken to be flawless.
    pub horizon: usize,
    /// Each state that an edit has come to: before which token, and with what reach.
    states: Vec<(usize, ConfigSet, usize)>,
}

impl<'t, 'a, 'h> Ranking<'t, 'a, 'h> {
    pub fn new(stream: &'a mut Stream<'t, 'h>, credit: isize, reach: usize) -> Self {
        Self {
            error: stream.next,
            stream,
            credit,
            best: None,
            reach,
            is_likely: false,
            horizon: WINDOW,
            states: Vec::new(),
        }
    }

    pub fn is_over(&self) -> bool {
        self.reach == FLAWLESS || self.credit <= 0
    }

    /// The kinds that could be put after the prefix, each with the state after it.
    pub fn insertions(&mut self, prefix: ConfigSet) -> Vec<(u16, ConfigSet)> {
        let (kinds, recognizer) = (self.stream.insertable(prefix), &mut self.stream.recognizer);
        let longer = |kind| Some((kind, recognizer.read(prefix, kind)?));
        let insertions: Vec<_> = kinds.into_iter().filter_map(longer).collect();
        self.credit -= insertions.len() as isize;
        insertions
    }

    /// Enters the edit that puts one kind in the place of `from..to`, given the state before it.
    pub fn enter_kind(&mut self, prefix: ConfigSet, from: usize, to: usize, kind: u16) {
        if !self.is_over() {
            self.credit -= 1;
            if let Some(after) = self.stream.recognizer.read(prefix, kind) {
                self.enter(after, from, to, &[kind]);
            }
        }
    }

    /// Enters an edit, given the state after its kinds. Of two that do equally well, the first wins.
    pub fn enter(&mut self, prefix: ConfigSet, from: usize, to: usize, kinds: &[u16]) {
        if self.is_over() {
            return;
        }
        let independent = self.error + INDEPENDENT_DISTANCE;
        let mut bar = self.reach;
        if self.is_likely || self.reach >= independent {
            bar = independent.max(self.reach + WINNING_MARGIN);
        }
        let horizon = self.horizon;
        if self.stream.moves_a_bracket(from..to, kinds) {
            self.horizon = WINDOW;
        }
        let reach = self.reach_from(prefix, to);
        self.horizon = horizon;
        if reach > bar {
            (self.best, self.reach) = (Some(Edit { from, to, kinds: kinds.into() }), reach);
        }
    }

    /// The number of the first token from `next` on that does not fit.
    pub fn reach_from(&mut self, mut prefix: ConfigSet, mut next: usize) -> usize {
        let (known, mut distance) = (self.states.len(), FIRST_COMPARISON);
        let reach = loop {
            let stage = self.error + distance;
            if next < stage {
                match self.run(prefix, next, stage) {
                    Ok(after) => (prefix, next) = (after, stage),
                    Err(reach) => break reach,
                }
                let recognizer = &self.stream.recognizer;
                let mut rivals = self.states[..known].iter();
                if let Some(rival) =
                    rivals.find(|it| it.0 == stage && recognizer.is_same(it.1, prefix))
                {
                    break rival.2;
                }
                self.states.push((stage, prefix, 0));
            }
            if distance >= self.horizon {
                break FLAWLESS;
            }
            distance *= 4;
        };
        for state in &mut self.states[known..] {
            state.2 = reach;
        }
        reach
    }

    /// The state before the token `to`, or else the reach.
    fn run(
        &mut self,
        mut prefix: ConfigSet,
        mut next: usize,
        to: usize,
    ) -> Result<ConfigSet, usize> {
        let trial = self.stream.recognizer.begin_trial();
        // Most edits fail at once.
        let mut batch = 2;
        let outcome = loop {
            let (count, read);
            count = batch.min(to - next);
            (prefix, read) = self.stream.read_text(prefix, next, next + count);
            (next, batch) = (next + read, BATCH);
            self.credit -= 1 + read as isize;
            if read > 0 && self.stream.tokens.kind(next - 1) == u16::EOF {
                break Err(FLAWLESS);
            } else if read < count {
                break Err(next);
            } else if next == to {
                break Ok(prefix);
            }
            self.stream.recognizer.collect_garbage([&mut prefix]);
        };
        self.stream.recognizer.end_trial(trial, outcome.is_ok());
        outcome
    }
}
