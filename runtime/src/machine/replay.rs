//! Finds the token at which each predicate of a failed parse was asked.

use super::control::{Control, Driver, Reduction, Stop};
use crate::tables::Tables;
use alloc::collections::VecDeque;

/// What `Tables::replay` holds.
pub fn replay(
    tables: &'static Tables,
    entry: usize,
    next: &mut dyn FnMut() -> u16,
    outcomes: &[bool],
    note: &mut dyn FnMut(usize, u32, bool),
) -> usize {
    let mut replay = Replay { next, ahead: VecDeque::new(), read: 0, outcomes, note };
    match Control::new(tables, entry).run(tables, &mut replay) {
        Stop::Syntax => replay.read + replay.ahead.len().saturating_sub(1),
        _ => usize::MAX,
    }
}

struct Replay<'a> {
    next: &'a mut dyn FnMut() -> u16,
    ahead: VecDeque<u16>,
    read: usize,
    outcomes: &'a [bool],
    note: &'a mut dyn FnMut(usize, u32, bool),
}

impl Driver for Replay<'_> {
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        while self.ahead.len() <= distance {
            self.ahead.push_back((self.next)());
        }
        Ok(self.ahead[distance])
    }

    fn shift(&mut self, _: u16, _: bool) {
        self.ahead.pop_front();
        self.read += 1;
    }

    fn reduce(&mut self, _: Reduction) -> Result<(), Stop> {
        Ok(())
    }

    fn test(&mut self, predicate: u32) -> Result<bool, Stop> {
        let &holds = self.outcomes.split_off_first().ok_or(Stop::Paused)?;
        (self.note)(self.read, predicate, holds);
        Ok(holds)
    }

    fn read(&self) -> usize {
        self.read
    }

    /// These are not noted: the actions before that token had not run.
    fn test_ahead(&mut self, _: u32, _: usize) -> bool {
        self.outcomes.split_off_first() == Some(&true)
    }
}
