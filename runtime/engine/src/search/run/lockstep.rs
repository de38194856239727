//! Ranks the readings of tokens in polynomial time, where to defer paths takes too many of them.
//!
//! In a very ambiguous grammar, exponentially many stacks can wait at one token. The recognizer shares them
//! in a graph, so it decides here, from left to right: a token has its first reading if the text can go on
//! from that as far as from any. The two states are followed until one fails or both are the same. The
//! search then only has to pass over the second readings of those tokens.
//!
//! The recognizer knows nothing of predicates and searched `&x`, so a grammar with those cannot use this.

use super::{Halt, Run};
use crate::machine::Stop;
use crate::recognizer::{ConfigSet, Recognizer, Terminal};
use crate::token::Kind;
use alloc::vec::Vec;

/// What a token costs the recognizer at least, in steps of the search.
const LEAST_STEPS: usize = 4;

pub struct Lockstep<'t> {
    recognizer: Recognizer<'t>,
    /// For each position so far, whether only its first reading counts, and the state after them.
    is_first: Vec<bool>,
    prefix: ConfigSet,
}

impl<'t> Lockstep<'t> {
    /// `prefix` is the state at the run's first position.
    pub fn new(prefix: ConfigSet, recognizer: Recognizer<'t>) -> Self {
        Self { recognizer, is_first: Vec::new(), prefix }
    }

    /// Whether the first parse has the first reading of this token.
    pub(super) fn has_first_reading(&mut self, position: u32, run: &mut Run) -> Result<bool, Halt> {
        while self.is_first.len() <= position as usize {
            let next = self.is_first.len() as u32;
            let kind = run.kind_at(next)?;
            let mut is_first = false;
            if run.tables.has_second_reading(kind) {
                let trial = self.recognizer.begin_trial();
                let outcome = self.gets_as_far(next, run);
                self.recognizer.end_trial(trial, false);
                is_first = outcome?;
            }
            let token = if is_first { Terminal::first_reading(kind) } else { kind.into() };
            self.prefix = self.read(self.prefix, token, run)?.ok_or(Halt::Failed)?;
            self.recognizer.collect_garbage([&mut self.prefix]);
            self.is_first.push(is_first);
        }
        Ok(self.is_first[position as usize])
    }

    /// Whether the first reading of the token after the prefix gets as far as any reading does.
    fn gets_as_far(&mut self, mut position: u32, run: &mut Run) -> Result<bool, Halt> {
        let (mut kind, mut states) = (run.kind_at(position)?, [self.prefix; 2]);
        let mut token = Terminal::first_reading(kind);
        loop {
            states = match (
                self.read(states[0], token, run)?,
                self.read(states[1], kind.into(), run)?,
            ) {
                (Some(first), Some(any)) => [first, any],
                (_, any) => return Ok(any.is_none()),
            };
            if kind == u16::EOF || self.recognizer.is_same(states[0], states[1]) {
                return Ok(true);
            }
            self.recognizer.collect_garbage(&mut states);
            position += 1;
            kind = run.kind_at(position)?;
            token = kind.into();
        }
    }

    fn read(
        &mut self,
        prefix: ConfigSet,
        token: Terminal,
        run: &mut Run,
    ) -> Result<Option<ConfigSet>, Halt> {
        let longer = self.recognizer.read(prefix, token);
        run.room.steps += LEAST_STEPS + self.recognizer.last_work();
        run.check_now_and_then()?;
        if self.recognizer.is_exhausted() { Err(Halt::Stop(Stop::Exhausted)) } else { Ok(longer) }
    }
}
