//! Attempts at a grammar, each from the same start.

use super::plan::Plan;
use super::rounds::{Policy, Rounds};
use crate::analysis::budget::Budget;
use crate::analysis::productions::Origin;
use crate::rewrite::draft::Draft;
use crate::sorted::SortedSet;

/// The work that one attempt may take, and what each symbol of a large grammar adds to it.
const STEPS: usize = 550_000;
const STEPS_PER_SYMBOL: usize = 200;
/// How often rewriting may start again without the choices that it gave up on.
const RESTARTS: usize = 2;

/// A grammar with its operators and left recursion turned into loops.
pub struct Planner<'g> {
    base: Draft<'g>,
}

impl<'g> Planner<'g> {
    pub fn new(base: Draft<'g>) -> Self {
        Self { base }
    }

    /// The work that one attempt at this grammar may take.
    pub fn allowance(&self) -> usize {
        STEPS + STEPS_PER_SYMBOL * self.base.productions.size()
    }

    /// A plan in which only the markers of helpers are delayed.
    pub fn plan(&self, limit: usize, budget: &Budget) -> Plan {
        let mut policy = Policy::default();
        for _ in 0..RESTARTS {
            let (plan, given_up) = self.attempt(limit, &policy, budget);
            if given_up.is_empty() {
                return plan;
            }
            policy.frozen.extend(given_up.iter().copied());
        }
        self.attempt(limit, &policy, budget).0
    }

    /// One more attempt at what `failed` left undecided, with the markers of written rules delayed too.
    pub fn plan_again(&self, failed: &Plan, limit: usize, budget: &Budget) -> Plan {
        let desperate = failed.undecided();
        let frozen =
            failed.frozen.iter().copied().filter(|origin| !desperate.contains(origin)).collect();
        self.attempt(limit, &Policy { frozen, desperate, ..Policy::default() }, budget).0
    }

    /// One attempt, to see what another limit would leave undecided.
    pub fn probe(&self, limit: usize, frozen: SortedSet<Origin>, budget: &Budget) -> Plan {
        self.attempt(limit, &Policy { frozen, ..Policy::default() }, budget).0
    }

    /// An attempt that never runs out of steps as a whole, for a policy that allows hardly any rewriting.
    pub fn unbounded(&self, limit: usize, policy: &Policy) -> Plan {
        Rounds::new(self.base.clone(), limit, policy, &Budget::new(usize::MAX / 2)).run().0
    }

    pub fn attempt(
        &self,
        limit: usize,
        policy: &Policy,
        budget: &Budget,
    ) -> (Plan, SortedSet<Origin>) {
        budget.lend(self.allowance(), |part| {
            Rounds::new(self.base.clone(), limit, policy, part).run()
        })
    }
}
