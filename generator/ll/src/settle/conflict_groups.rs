//! A plan in; its open conflicts out, in one group for each cause, with a counterexample or the lookahead it needs.

use super::counterexample::Counterexample;
use super::plan::Plan;
use super::planner::Planner;
use crate::analysis::budget::Budget;
use crate::analysis::productions::Origin;
use crate::analysis::shortest::Shortest;
use crate::collect::CollectVec;
use crate::decide::Conflict;
use crate::decide::examples::Examples;
use crate::limits::MAX_LOOKAHEAD;
use crate::lower::{RuleId, Searching};
use crate::sorted::{self, SortedMap, SortedSet};

const STEPS_FOR_ALL_COUNTEREXAMPLES: usize = 600_000;
const STEPS_PER_COUNTEREXAMPLE: usize = 150_000;
/// The same two where an ambiguity is known already, or where a search decides and each build of a
/// grammar that is accepted spends them in vain.
const STEPS_IN_HASTE: (usize, usize) = (200_000, 20_000);

/// The conflicts that share alternatives as written, and so are one mistake.
pub struct ConflictGroup {
    pub origins: SortedSet<Origin>,
    pub conflicts: Vec<(RuleId, Conflict)>,
    pub counterexample: Option<Counterexample>,
    /// The least lookahead that settles it, and the most that is known not to.
    pub enough: Option<usize>,
    pub too_little: usize,
}

impl ConflictGroup {
    pub fn all(plan: &Plan, shortest: &Shortest) -> Vec<Self> {
        let mut groups: Vec<Option<Self>> = Vec::new();
        let mut group_of: SortedMap<Origin, usize> = SortedMap::default();
        for (rule, conflict) in
            plan.conflicts().filter(|(_, conflict)| conflict.settled_by.is_empty())
        {
            let choice = conflict.choice(&plan.productions[rule]);
            let mut joined = Self {
                origins: SortedSet::default(),
                conflicts: Vec::new(),
                counterexample: None,
                enough: None,
                too_little: 0,
            };
            for mut earlier in
                choice.iter().filter_map(|origin| groups[*group_of.get(origin)?].take())
            {
                joined.origins.extend(earlier.origins.iter().copied());
                joined.conflicts.append(&mut earlier.conflicts);
            }
            joined.origins.extend(choice);
            joined.conflicts.push((rule, conflict.clone()));
            group_of.extend(joined.origins.iter().map(|&origin| (origin, groups.len())));
            groups.push(Some(joined));
        }
        let mut groups = groups.into_iter().flattened().collect_vec();
        sorted::sort_by_key(&mut groups, |group| group.origins.first().copied());
        let (for_all, for_one) = match plan.productions.searching {
            Searching::No if plan.fatal_ambiguity.is_none() => {
                (STEPS_FOR_ALL_COUNTEREXAMPLES, STEPS_PER_COUNTEREXAMPLE)
            }
            _ => STEPS_IN_HASTE,
        };
        let budget = Budget::new(for_all);
        let count = groups.len();
        for (done, group) in groups.iter_mut().enumerate() {
            budget.lend(2 * budget.left() / (count - done + 1), |share| {
                group.find_counterexample(plan, shortest, for_one, share)
            });
        }
        if let Some(fatal_ambiguity) = &plan.fatal_ambiguity
            && groups.iter().all(|group| group.counterexample.is_none())
        {
            let origins = fatal_ambiguity
                .sides
                .iter()
                .concat_map(|side| side.rival.paths[0].iter().copied())
                .collect();
            let at = groups.iter().position(|group| group.touches(&origins));
            if let Some(group) = groups.get_mut(at.unwrap_or(0)) {
                group.counterexample = Some(fatal_ambiguity.clone());
            }
        }
        groups
    }

    fn find_counterexample(
        &mut self,
        plan: &Plan,
        shortest: &Shortest,
        most: usize,
        budget: &Budget,
    ) {
        sorted::sort_by_key(&mut self.conflicts, |&(rule, _)| shortest.around(rule));
        for (done, &(rule, ref conflict)) in self.conflicts.iter().enumerate() {
            let share = most.min(2 * budget.left() / (self.conflicts.len() - done + 1));
            let found = budget.lend(share, |budget| {
                Counterexample::find(
                    &Examples { facts: plan.facts(), shortest, budget },
                    rule,
                    &conflict.pairs(),
                )
            });
            self.counterexample = self
                .counterexample
                .take()
                .into_iter()
                .chain(found)
                .min_by_key(Counterexample::length);
        }
    }

    /// Whether the work on it was stopped for the sake of others.
    pub fn is_cut_short(&self, plan: &Plan) -> bool {
        plan.fatal_ambiguity.is_some()
            || self.origins.iter().all(|origin| plan.starved.contains(origin))
    }

    pub fn touches(&self, origins: &SortedSet<Origin>) -> bool {
        !self.origins.is_disjoint(origins)
    }
}

/// Finds the least lookahead above the limit that settles each conflict group without a counterexample.
pub fn find_lookahead(
    groups: &mut [ConflictGroup],
    planner: &Planner,
    failed: &Plan,
    limit: usize,
) {
    let budget = Budget::new(planner.allowance() / 2);
    let mut open = groups.iter_mut().filter(|group| group.counterexample.is_none()).collect_vec();
    for lookahead in limit + 1..=MAX_LOOKAHEAD {
        if open.is_empty() {
            return;
        }
        let probed = planner.probe(lookahead, failed.frozen.clone(), &budget);
        let undecided = probed.undecided();
        if budget.is_spent() || !probed.shallow.is_empty() {
            return;
        }
        open.retain_mut(|group| {
            let is_open = group.touches(&undecided);
            if is_open {
                group.too_little = lookahead
            } else {
                group.enough = Some(lookahead)
            }
            is_open
        });
    }
}
