//! Decisions that no fixed lookahead settles. Only a grammar that has one links this.
//!
//! A search runs no action and moves nothing. It reads ahead just until the choice is known, and keeps
//! where each rule ended for the searches inside that stretch, so that nesting stays linear. It passes over
//! brackets that cannot matter, and a short search is made only once for the same kinds of token.

mod branches;
mod callers;
mod memo;
mod precedents;
mod run;
mod sight;
mod threads;
mod trail;

pub use trail::Trail;

use crate::machine::{Driver, Frame, Searcher, Stop};
use crate::recognizer::{RESERVE, STEPS_A_TOKEN};
use crate::tables::Tables;
use alloc::boxed::Box;
use alloc::vec::Vec;
use branches::Branches;
use callers::Callers;
use memo::{Manner, Memo};
use precedents::{Precedents, Step};
use run::{Finding, Halt, Run, Shared};
use sight::Sight;
use threads::Threads;

/// A memo with more calls than this is dropped even if it reaches a few tokens further.
const MANY_CALLS: usize = 1024;
const FEW_TOKENS: usize = 8;

#[derive(Debug)]
pub struct Search<'t> {
    shared: Shared<'t>,
    threads: Threads<'t>,
    /// How many tokens the machine had read at the last search.
    read: usize,
}

impl<'t> Search<'t> {
    /// What `Tables::search` holds.
    #[must_use]
    pub fn boxed<'a>(tables: &'a Tables<'a>) -> Box<dyn Searcher<'a> + 'a> {
        let shared = Shared {
            tables,
            memo: Memo::new(),
            sight: Sight::default(),
            precedents: Precedents::new(tables.rules.len()),
            callers: Callers::new(tables),
            branches: Branches::new(),
            fuel: RESERVE,
            paid_until: 0,
            alternatives: Vec::new(),
        };
        Box::new(Search { shared, threads: Threads::default(), read: 0 })
    }

    fn forget(&mut self) {
        self.shared.memo.clear();
        self.shared.sight.clear();
        self.shared.paid_until = 0;
        self.shared.alternatives.clear();
    }
}

impl<'t> Searcher<'t> for Search<'t> {
    fn choose(
        &mut self,
        rule: u32,
        frame: Frame<'t>,
        frames: &[Frame<'t>],
        kept: usize,
        driver: &mut dyn Driver<'t>,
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
        let Shared { precedents, sight, callers, tables, .. } = &mut self.shared;
        let mut path = match precedents.follow((rule, frame, frames), sight, callers, driver)? {
            Step::Take(alternative) => return Ok(alternative.into()),
            Step::Unknown => precedents.start(rule, frame.least, sight.here),
            _ => None,
        };
        let (rule, mut manner) = (&tables.rules[rule as usize], Manner::default());
        loop {
            let mut run = Run::new(&mut self.shared, driver, &mut self.threads, frames, manner);
            run.path = path.take();
            match run.decide(rule, frame) {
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
