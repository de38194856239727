//! The order of the rewrites, and what comes of them.

use super::draft::Draft;
use super::parser::Rewrite;
use super::rounds::{Policy, Rounds};
use super::{left_recursion, operators};
use crate::analysis::budget::Budget;
use crate::analysis::first::First;
use crate::analysis::follow::Follow;
use crate::analysis::left_corners::{self, Corner};
use crate::analysis::productions::{Origin, Productions, Role};
use crate::decide::{Conflict, Facts, Verdict};
use crate::graph;
use crate::lower::{Grammar, RuleId};
use crate::sorted::{SortedMap, SortedSet};

/// The work that one attempt may take, and what each symbol of a large grammar adds to it.
const STEPS: usize = 550_000;
const STEPS_PER_SYMBOL: usize = 200;
/// How often rewriting may start again without the choices that it gave up on.
const RESTARTS: usize = 2;

/// Productions without left recursion, rewritten as far as that helps, and the verdict on each
/// reachable rule.
pub struct Plan {
    pub productions: Productions,
    pub first: First,
    pub follow: Follow,
    pub verdicts: SortedMap<RuleId, Verdict>,
    pub rewrites: Vec<Rewrite>,
    /// The choices as written for which rewriting did not come to an end, and was undone.
    pub frozen: SortedSet<Origin>,
}

/// Left recursion that no loop can stand for. Corners are those of the productions as lowered.
pub enum Obstacle {
    /// Rules that derive each other with nothing around them.
    Cycle(Vec<Corner>),
    /// It stands behind a predicate, or behind something that can be empty.
    Hidden(Vec<Corner>),
    /// This alternative of a rule with operators leads back to the rule, and has no attribute.
    BesideOperators(Origin),
    TooLarge(RuleId),
}

impl Plan {
    pub fn facts(&self) -> Facts<'_> {
        Facts { productions: &self.productions, first: &self.first, follow: &self.follow }
    }

    pub fn conflicts(&self) -> impl Iterator<Item = (RuleId, &Conflict)> {
        self.verdicts.iter().flat_map(|(rule, verdict)| {
            verdict.conflicts.iter().map(move |conflict| (*rule, conflict))
        })
    }

    /// The alternatives as written that are in a conflict which nothing settles.
    pub fn undecided(&self) -> SortedSet<Origin> {
        let open = self.conflicts().filter(|(_, conflict)| conflict.settled_by.is_empty());
        open.flat_map(|(rule, conflict)| conflict.choice(&self.productions[rule])).collect()
    }
}

/// A grammar with its operators and left recursion turned into loops.
pub struct Planner<'g> {
    base: Draft<'g>,
}

impl<'g> Planner<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, Vec<Obstacle>> {
        let mut base = Draft::new(grammar);
        let first = First::new(&base.productions);
        if !left_corners::recursive_groups(&base.productions, &first).is_empty() {
            refuse(
                left_corners::cycles(&base.productions, &first).into_iter().map(Obstacle::Cycle),
            )?;
            refuse(
                left_corners::hidden_recursion(&base.productions, &first)
                    .into_iter()
                    .map(Obstacle::Hidden),
            )?;
        }
        operators::expand(&mut base);
        let first = First::new(&base.productions);
        let groups = left_corners::recursive_groups(&base.productions, &first);
        let group_of = graph::membership(&groups, base.productions.rules.len());
        let beside_operators = |corner: Corner| {
            let Corner { at, callee } = corner;
            let is_recursive = group_of[at.rule.index()].is_some()
                && group_of[at.rule.index()] == group_of[callee.index()];
            let origin = base.productions.alternative(at).origins[0];
            (is_recursive && base.productions[at.rule].role != Role::Plain)
                .then_some(Obstacle::BesideOperators(origin))
        };
        refuse(
            left_corners::corners(&base.productions, &first)
                .into_iter()
                .filter_map(beside_operators),
        )?;
        left_recursion::remove(&mut base, &groups, &group_of)
            .map_err(|too_large| vec![Obstacle::TooLarge(too_large.0)])?;
        Ok(Self { base })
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
        self.attempt(limit, &Policy { frozen, desperate }, budget).0
    }

    /// One attempt, to see what another limit would leave undecided.
    pub fn probe(&self, limit: usize, frozen: SortedSet<Origin>, budget: &Budget) -> Plan {
        self.attempt(limit, &Policy { frozen, ..Policy::default() }, budget).0
    }

    fn attempt(&self, limit: usize, policy: &Policy, budget: &Budget) -> (Plan, SortedSet<Origin>) {
        budget.lend(self.allowance(), |part| {
            Rounds::new(self.base.clone(), limit, policy, part).run()
        })
    }
}

fn refuse(obstacles: impl Iterator<Item = Obstacle>) -> Result<(), Vec<Obstacle>> {
    let obstacles: Vec<_> = obstacles.collect();
    if obstacles.is_empty() { Ok(()) } else { Err(obstacles) }
}
