//! Soft keywords and ties: tokens that can be read in two ways.
//!
//! Of two parses, the first is the one with the first reading at the first token that they read differently.
//! Only then does the order of alternatives count. So a path that is about to take a second reading is
//! deferred. When all others have failed, those that were deferred at the last such token go on, in order.
//!
//! That exhausts all earlier choice points, so it is done only at a contested token: one whose first reading
//! may stand between its two neighbours. If too many paths wait, the run ends, and is repeated with a
//! [`super::Lockstep`].

use super::merging::{Point, Visit};
use super::{Config, Halt, Retry, Run};
use crate::machine::Stop;
use crate::search::moves::Reading;

/// So many paths may be deferred, and more for each token. A debug build allows few, so that the short texts
/// of tests get to the lockstep.
const DEFERRALS_IN_RESERVE: usize = if cfg!(debug_assertions) { 4 } else { 2_000 };
const DEFERRALS_A_TOKEN: usize = if cfg!(debug_assertions) { 2 } else { 16 };
/// So many deferred paths are moved in the time of one step.
const MOVES_A_STEP: usize = 16;

impl Run<'_, '_> {
    /// Whether a run with a lockstep may succeed where this one has passed a limit.
    pub fn wants_lockstep(&self) -> bool {
        self.deferrals > 0 && self.tables.replay.is_none()
    }

    /// Before a move that reads such a token. Fails if the path has to wait.
    #[inline(never)]
    pub(super) fn weigh(&mut self, at: Config, reading: Reading) -> Result<(), Halt> {
        if self.tests > 0 {
            return Ok(());
        } else if let Some(mut lockstep) = self.lockstep.take_if(|_| reading == Reading::Second) {
            let is_first = lockstep.has_first_reading(at.position, self);
            self.lockstep = Some(lockstep);
            return if is_first? { Err(Halt::Failed) } else { Ok(()) };
        } else if self.lockstep.is_some() || self.nesting > 0 || !self.is_contested(at.position)? {
            return Ok(());
        }
        // A path that waits at a later token has taken the first reading of this one.
        let is_awaited = self.room.deferred.last().is_some_and(|it| it.position >= at.position);
        if reading == Reading::First {
            self.merges_from = self.usually_merges_from;
            return Ok(());
        } else if self.released == Some(at.position) || !(self.has_choices() || is_awaited) {
            return Ok(());
        }
        // A rival that comes the same way must not cost more than a step.
        self.merges_from = 0;
        if self.visit(at, Point::SecondReading, 0) == Visit::First {
            let later = self.room.deferred.partition_point(|it| it.position <= at.position);
            self.room.steps += (self.room.deferred.len() - later) / MOVES_A_STEP;
            self.room.deferred.insert(later, at);
            self.room.log.pin();
            self.kept_nodes = self.kept_nodes.max(at.stack + 1);
            self.protected = self.protected.max(self.kept_nodes);
            self.room.failures.spoil();
            (self.interruptions, self.deferrals) = (self.interruptions + 1, self.deferrals + 1);
        }
        let most = DEFERRALS_IN_RESERVE + DEFERRALS_A_TOKEN * self.room.positions.len();
        let is_too_many = self.deferrals > most && self.wants_lockstep();
        Err(if is_too_many { Halt::Stop(Stop::Exhausted) } else { Halt::Failed })
    }

    fn is_contested(&mut self, position: u32) -> Result<bool, Halt> {
        let Err(index) = self.room.contested.binary_search(&position) else { return Ok(true) };
        let before = position.checked_sub(1).map(|it| self.room.positions[it as usize].kind);
        let (kind, after) = (self.kind_at(position)?, self.kind_at(position + 1)?);
        let is_contested = self.moves.neighbours.fit(self.tables, before, kind, after);
        if is_contested {
            self.room.contested.insert(index, position);
        }
        Ok(is_contested)
    }

    /// Whether a contested token has been read between these positions.
    #[inline]
    pub(super) fn is_contested_in(&self, start: u32, end: u32) -> bool {
        let all = &self.room.contested;
        all.last().is_some_and(|&last| last >= start)
            && all[all.partition_point(|&it| it < start)] < end
    }

    /// Makes choice points of the paths that were deferred at the last token. Tells whether there are any.
    #[cold]
    pub(super) fn release(&mut self) -> bool {
        let Some(last) = self.room.deferred.last().filter(|_| self.nesting == 0) else {
            return false;
        };
        let position = last.position;
        while let Some(path) = self.room.deferred.pop_if(|it| it.position == position) {
            self.push_choice(Retry::Resume(path.state), &path);
        }
        self.released = Some(position);
        self.merges_from = self.usually_merges_from;
        true
    }
}
