//! Decisions that no fixed lookahead settles. Only a grammar that has one links this.
//!
//! A search runs no action and moves nothing. It reads ahead just until the choice is known, and keeps
//! where each rule ended for the searches inside that stretch, so that nesting stays linear.

mod branches;
mod callers;
mod memo;
mod run;
mod sight;
mod threads;
mod trail;

pub use trail::Trail;

use crate::machine::{Driver, Frame, Searcher, Stop};
use crate::recognizer::{RESERVE, STEPS_A_TOKEN};
use crate::tables::{Rule, Tables};
use alloc::boxed::Box;
use branches::Branches;
use memo::{Manner, Memo};
use run::{Finding, Halt, Run, Shared};
use threads::Threads;

/// A memo with more calls than this is dropped even if it reaches a few tokens further.
const MANY_CALLS: usize = 1024;
const FEW_TOKENS: usize = 8;

#[derive(Debug)]
pub struct Search {
    shared: Shared,
    threads: Threads,
    /// How many tokens the machine had read at the last search.
    read: usize,
}

impl Search {
    /// What `Tables::search` holds.
    #[must_use]
    pub fn boxed(tables: &'static Tables) -> Box<dyn Searcher> {
        let (sight, callers, alternatives) = Default::default();
        let (memo, branches) = (Memo::new(), Branches::new());
        let shared = Shared { tables, memo, sight, callers, branches, fuel: RESERVE, alternatives };
        Box::new(Self { shared, threads: Threads::default(), read: 0 })
    }

    fn forget(&mut self) {
        self.shared.memo.clear();
        self.shared.sight.clear();
        self.shared.alternatives.clear();
    }
}

impl Searcher for Search {
    fn choose(
        &mut self,
        rule: &'static Rule,
        frame: Frame,
        frames: &[Frame],
        kept: usize,
        driver: &mut dyn Driver,
    ) -> Result<usize, Stop> {
        let moved = driver.read().wrapping_sub(core::mem::replace(&mut self.read, driver.read()));
        let shared = &mut self.shared;
        shared.callers.keep(kept);
        shared.sight.advance(moved);
        shared.fuel = RESERVE.min(shared.fuel.saturating_add(moved.saturating_mul(STEPS_A_TOKEN)));
        if shared.sight.left() <= if shared.memo.calls.len() > MANY_CALLS { FEW_TOKENS } else { 0 }
        {
            self.forget();
        }
        let mut manner = Manner::default();
        loop {
            match Run::new(&mut self.shared, driver, &mut self.threads, frames, manner)
                .decide(rule, frame)
            {
                // The actions that a predicate waits for, such as that of a `typedef`, have not run.
                Ok(Finding::Fails(_))
                    if self.shared.tables.has_predicates && !manner.is_lenient =>
                {
                    manner.is_lenient = true;
                }
                Ok(Finding::Leads(alternative) | Finding::Fails(alternative)) => {
                    return Ok(alternative);
                }
                Err(Halt::Stale) => self.forget(),
                Err(Halt::Stop(stop)) => {
                    self.forget();
                    return Err(stop);
                }
            }
        }
    }
}
