//! The plan for a grammar that may search.
//!
//! A search returns the first parse, and rewriting may change which that is: in `a b | a c` the choice
//! comes before those inside `a`, and in `a (b | c)` after them. So a written rule is rewritten only if
//! that settles all of it, and no search lies in what it reads before it chooses.

use super::plan::Plan;
use super::planner::Planner;
use super::rounds::Policy;
use crate::analysis::budget::Budget;
use crate::analysis::productions::{called, reads};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{NodeId, RuleId, Searching};
use crate::sorted::SortedSet;

/// With more rules to search than this, rewriting is not tried: few of them would be spared.
const MOST_SEARCHED: usize = 24;
const ATTEMPTS: usize = 3;

pub fn plan(planner: &Planner, limit: usize, rules: usize) -> Plan {
    let budget = Budget::new(usize::MAX);
    let attempt = |policy: &Policy| planner.attempt(limit, policy, &budget);
    let all = (0..rules).map(NodeId::new).collect();
    let as_written = planner.unbounded(limit, &Policy { untouched: all, ..Policy::default() });
    let searched = owners(&as_written, &by_order(&as_written));
    if !(1..=MOST_SEARCHED).contains(&searched.len()) {
        return as_written;
    }
    let cost = as_written.cost;
    let with_all_costs = |plan| Plan { cost: cost + (usize::MAX - budget.left()), ..plan };
    let mut policy = Policy::default();
    for round in 0..ATTEMPTS {
        let mut plan = attempt(&policy);
        if round == 0 && !plan.undecided().is_empty() {
            let second =
                attempt(&Policy { may_delay_actions: plan.undecided(), ..Policy::default() });
            plan = if by_order(&second).is_empty() { second } else { plan };
        }
        let open = by_order(&plan);
        let has_moved = owners(&plan, &open).iter().any(|owner| !searched.contains(owner));
        let spoilt = owners(&plan, &[factored_past(&plan, &open), open].concat());
        if spoilt.iter().all(|owner| policy.untouched.contains(owner)) {
            // To join a loop to its caller may only have moved the search there.
            let is_ordered = plan.productions.searching == Searching::Ordered;
            return with_all_costs(if has_moved && is_ordered { as_written } else { plan });
        }
        policy.untouched.extend(spoilt.iter().copied());
    }
    with_all_costs(as_written)
}

/// The rules in which the order of alternatives counts.
fn by_order(plan: &Plan) -> Vec<RuleId> {
    let open = plan.verdicts.iter().filter(|(_, verdict)| {
        !verdict.searches.is_empty()
            || verdict.conflicts.iter().any(|it| !it.is_firm(&plan.productions))
    });
    open.map(|&(rule, _)| rule).collect_vec()
}

fn owners(plan: &Plan, rules: &[RuleId]) -> SortedSet<NodeId> {
    rules.iter().map(|&rule| plan.productions[rule].owner).collect()
}

/// The rules with a factored prefix that leads to one of `open`.
fn factored_past(plan: &Plan, open: &[RuleId]) -> Vec<RuleId> {
    let mut leads_there = vec![false; plan.productions.rules.len()];
    let mut pending = open.to_vec();
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut leads_there[rule.index()], true) {
            pending.push_all(plan.follow.calls(rule).iter().map(|call| call.rule));
        }
    }
    let is_past = |&rule: &RuleId| {
        let merged = plan.productions[rule].alternatives.iter().filter(|it| it.is_merged);
        let mut prefixes =
            merged.concat_map(|it| it.symbols.iter().rev().filter(|&&it| reads(it)).skip(1));
        prefixes.any(|&symbol| called(symbol).is_some_and(|rule| leads_there[rule.index()]))
    };
    plan.verdicts.keys().filter(is_past).collect_vec()
}
