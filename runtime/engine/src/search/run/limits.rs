//! The limits on a search's work, memory and depth. Each grows with the text, so only a text whose cost
//! does not follow its length meets one.

use super::{Halt, Run};
use crate::machine::Stop;
use crate::search::log::MOST_ENTRIES;
use crate::search::stacks::NodeId;

const STEPS_IN_RESERVE: usize = 50_000_000;
const STEPS_A_TOKEN: usize = 1_000;
const BYTES_IN_RESERVE: usize = 256 << 20;
const BYTES_A_TOKEN: usize = 2_048;
/// A run that has taken so many steps for each token merges paths and memoises failures at all positions that
/// are hotter than this.
const COSTLY_STEPS_A_TOKEN: usize = 24;
const HOT_IF_COSTLY: u8 = 4;
pub const STEPS_BETWEEN_CHECKS: usize = 1 << 12;

/// A path may nest deeper than `max_depth` and still fail, so the parser judges the one that it is given.
/// The search only stops where a stack has so many nodes, for each rule that may be open and in all.
const HEIGHT_A_RULE: usize = 16;
pub const LEAST_HEIGHT: usize = 1 << 14;

impl Run<'_, '_> {
    #[inline]
    pub fn check_now_and_then(&mut self) -> Result<(), Halt> {
        if self.room.steps < self.next_check { Ok(()) } else { self.check() }
    }

    /// Sets a lower limit on the steps from now on, unless there is one already.
    pub fn allow_steps(&mut self, steps: usize) {
        self.most_steps = self.most_steps.min(self.room.steps.saturating_add(steps));
    }

    pub fn allow_any_steps(&mut self) {
        self.most_steps = usize::MAX;
    }

    #[cold]
    pub fn check(&mut self) -> Result<(), Halt> {
        let room = &*self.room;
        self.next_check = room.steps + STEPS_BETWEEN_CHECKS;
        let allowed = |reserve: usize, each, tokens: usize| {
            tokens.saturating_mul(each).saturating_add(reserve)
        };
        let bytes = room.stacks.bytes()
            + room.memo.bytes()
            + room.failures.bytes()
            + room.facts.bytes()
            + size_of_val(&room.choices[..])
            + size_of::<u64>() * room.log.len();
        let seen = room.positions.len();
        if room.steps - self.first_step > COSTLY_STEPS_A_TOKEN * seen + STEPS_BETWEEN_CHECKS {
            self.usually_merges_from = self.usually_merges_from.min(HOT_IF_COSTLY);
            self.merges_from = self.merges_from.min(HOT_IF_COSTLY);
            self.learns_from = HOT_IF_COSTLY;
        }
        let is_within = room.steps
            <= allowed(STEPS_IN_RESERVE, STEPS_A_TOKEN, self.mode.read + seen)
            && room.steps <= self.most_steps
            && bytes <= allowed(BYTES_IN_RESERVE, BYTES_A_TOKEN, seen)
            && room.log.len().max(seen) < MOST_ENTRIES / 2;
        if is_within { Ok(()) } else { Err(Halt::Stop(Stop::Exhausted)) }
    }

    /// Called whenever the number of nodes has doubled.
    #[cold]
    pub(super) fn measure(&mut self, top: NodeId) -> Result<(), Halt> {
        self.next_measure = 2 * top as usize;
        let most = self.tables.max_depth.saturating_mul(HEIGHT_A_RULE).max(LEAST_HEIGHT);
        if self.room.stacks.height(top) > most { Err(Halt::Stop(Stop::TooDeep)) } else { Ok(()) }
    }
}
