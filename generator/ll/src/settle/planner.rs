//! A grammar without left recursion in; a plan out, from one or more attempts with different policies.
//!
//! Each attempt starts from the same rules, so one that runs out of steps leaves nothing behind.

use super::decider::Decider;
use super::plan::Plan;
use super::rounds::{Policy, Rounds, STEPS_BEFORE_AMBIGUITY_CHECK};
use crate::analysis::budget::Budget;
use crate::analysis::productions::Origin;
use crate::decide::Facts;
use crate::rewrite::draft::Draft;
use crate::sorted::SortedSet;

/// The work that one attempt may take, and what each symbol of a large grammar adds to it.
const STEPS: usize = 550_000;
const STEPS_PER_SYMBOL: usize = 200;
/// How often rewriting may start again without the choices that it gave up on.
const RESTARTS: usize = 2;
/// The work for each smaller limit after a failure, the least that a symbol takes of it, and the limit up
/// to which all are tried.
const STEPS_PER_RETRY: usize = 25_000;
const STEPS_PER_RETRIED_SYMBOL: usize = 20;
const MOST_RETRIED: usize = 5;

/// A grammar with its operators and left recursion turned into loops.
pub struct Planner<'g> {
    base: Draft<'g>,
    allowance: usize,
    decider: Decider,
}

impl<'g> Planner<'g> {
    pub fn new(base: Draft<'g>) -> Self {
        let allowance = STEPS + STEPS_PER_SYMBOL * base.productions.size();
        Self { base, allowance, decider: Decider::new(allowance) }
    }

    /// One that is soon done, and may leave open what more work would decide.
    pub fn hasty(base: Draft<'g>) -> Self {
        Self { decider: Decider::new(STEPS / 20), ..Self::new(base) }
    }

    /// The work that one attempt at this grammar may take.
    pub fn allowance(&self) -> usize {
        self.allowance
    }

    /// A plan in which only the markers of helpers are delayed.
    pub fn plan(&self, limit: usize, budget: &Budget) -> Plan {
        self.replan(limit, SortedSet::default(), budget)
    }

    /// The same, with these choices only factored.
    pub fn replan(&self, limit: usize, frozen: SortedSet<Origin>, budget: &Budget) -> Plan {
        let mut policy =
            Policy { checks_ambiguity: frozen.is_empty(), frozen, ..Policy::default() };
        let mut plan = self.attempt(limit, &policy, budget);
        for restart in 1..=RESTARTS {
            if plan.given_up.is_empty() || plan.fatal_ambiguity.is_some() {
                break;
            }
            // With the hard choices out of the way, those that they starved may yet come to an end.
            let is_spared = |origin: &Origin| restart < RESTARTS && plan.starved.contains(origin);
            policy.frozen.extend(plan.given_up.iter().copied().filter(|it| !is_spared(it)));
            plan = self.attempt(limit, &policy, budget);
        }
        let Some(fatal_ambiguity) = plan.fatal_ambiguity else { return self.deepened(plan, limit) };
        // What is left to do is to explain, and that is best done on the rules as written.
        policy.frozen.extend(plan.given_up.iter().copied());
        policy.checks_ambiguity = false;
        let steps = 2 * STEPS_BEFORE_AMBIGUITY_CHECK + self.allowance / 8;
        Plan {
            fatal_ambiguity: Some(fatal_ambiguity),
            ..budget.lend(steps, |part| self.attempt(limit, &policy, part))
        }
    }

    /// One more attempt at what `failed` left undecided, with the markers of written rules delayed too.
    pub fn plan_again(&self, failed: &Plan, limit: usize, budget: &Budget) -> Plan {
        let may_delay_actions = failed.undecided();
        let frozen = failed
            .frozen
            .iter()
            .copied()
            .filter(|origin| !may_delay_actions.contains(origin))
            .collect();
        let policy = Policy { frozen, may_delay_actions, ..Policy::default() };
        self.deepened(self.attempt(limit, &policy, budget), limit)
    }

    /// A plan without conflicts for a smaller limit, if one is soon found. Less lookahead leads to other
    /// rewrites, and lets a `#[prefer]` commit before its losers are in conflict with each other.
    pub fn with_less_lookahead(&self, failed: &Plan) -> Option<Plan> {
        let is_worth_trying = |&limit: &usize| limit <= MOST_RETRIED || limit + 1 == failed.limit;
        let hasty = Self::hasty(self.base.clone());
        let is_small = self.base.productions.size() * STEPS_PER_RETRIED_SYMBOL <= STEPS_PER_RETRY;
        let mut limits = (1..failed.limit).rev().filter(|limit| is_small && is_worth_trying(limit));
        limits.find_map(|limit| {
            let plan = hasty.attempt(limit, &Policy::default(), &Budget::new(STEPS_PER_RETRY));
            (plan.undecided().is_empty() && plan.never_chosen().is_empty()).then_some(plan)
        })
    }

    /// One attempt, to see what another limit would leave undecided.
    pub fn probe(&self, limit: usize, frozen: SortedSet<Origin>, budget: &Budget) -> Plan {
        self.attempt(limit, &Policy { frozen, ..Policy::default() }, budget)
    }

    /// An attempt that never runs out of steps as a whole, for a policy that allows hardly any rewriting.
    pub fn unbounded(&self, limit: usize, policy: &Policy) -> Plan {
        Rounds::new(self.base.clone(), limit, policy, &Budget::new(usize::MAX / 2), &self.decider)
            .run()
    }

    pub fn attempt(&self, limit: usize, policy: &Policy, budget: &Budget) -> Plan {
        budget.lend(self.allowance, |part| {
            Rounds::new(self.base.clone(), limit, policy, part, &self.decider).run()
        })
    }

    fn deepened(&self, mut plan: Plan, limit: usize) -> Plan {
        let facts =
            Facts { productions: &plan.productions, first: &plan.first, follow: &plan.follow };
        self.decider.deepen(facts, limit, &mut plan.verdicts, &mut plan.shallow);
        plan
    }
}
