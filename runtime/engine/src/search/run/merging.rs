//! Drops a path that cannot succeed where an earlier one has not: one with the same configuration, or one
//! with a memoised failure.

use super::{Config, Retry, Room, Run};

/// Where a path is compared with earlier ones.
#[derive(Clone, Copy)]
pub enum Point {
    AfterToken,
    /// With the index of its first alternative.
    Fork(u32),
    /// Where it is about to be deferred.
    SecondReading,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    First,
    Again,
    KnownToFail,
}

impl Run<'_, '_> {
    /// `heat` is how often the position has been entered.
    #[inline(never)]
    pub(super) fn visit(&mut self, at: Config, point: Point, heat: u8) -> Visit {
        let learns = self.learns_at(heat);
        let Room { stacks, memo, failures, steps, .. } = &mut *self.room;
        let root = learns.then(|| match point {
            Point::Fork(first) => failures.root(1, first, at.position, at.seal),
            _ => failures.root(0, at.state, at.position, at.seal),
        });
        if root.is_some_and(|root| failures.is_known(root, at.stack, stacks, memo)) {
            return Visit::KnownToFail;
        }
        let (below, call) = stacks.identify(at.stack, memo, self.moves, self.tables);
        let mut with_state = || stacks.with_state(at.state, below, self.moves, self.tables);
        let (identity, tag) = match point {
            Point::AfterToken => (with_state(), 0),
            Point::Fork(first) => (below, first + 1),
            Point::SecondReading => (with_state(), u32::MAX),
        };
        let Some(visit) = memo.visit([identity, at.position, at.seal.into(), tag], call, steps)
        else {
            failures.spoil();
            return Visit::Again;
        };
        if let Some(attempt) = root.map(|root| failures.begin(root, visit)) {
            self.push_choice(Retry::Learn(attempt), &at);
        }
        Visit::First
    }

    /// Whether failures are memoised at a position that has been entered so often.
    pub(super) fn learns_at(&self, heat: u8) -> bool {
        heat > self.learns_from && self.nesting == 0
    }
}
