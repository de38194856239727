//! Tries a `#[prefer]` out, so that a message advises only one that works.

use super::plan::Plan;
use super::planner::Planner;
use super::searching;
use crate::analysis::budget::Budget;
use crate::analysis::productions::Origin;
use crate::diagnostic::Location;
use crate::lower::{Grammar, PreferId, Searching};
use crate::rewrite;

/// A grammar with more takes too long to try.
const MOST_CONFLICTS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trial {
    Settles,
    LeavesOpen,
    /// Something could then never be chosen.
    Shadows,
    Unknown,
}

/// `edited` is the grammar of the plan that `failed`, with more `#[prefer]`s at [`Location::Whole`].
pub fn try_preferring(edited: &Grammar, failed: &Plan, budget: &Budget) -> Trial {
    if budget.left() <= failed.cost || failed.conflicts().count() > MOST_CONFLICTS {
        return Trial::Unknown;
    }
    let Ok(base) = rewrite::with_loops(edited) else { return Trial::Unknown };
    // The edit may renumber helpers, but no written rule.
    let is_written =
        |it: &Origin| edited.rules.get(it.rule().index()).is_some_and(|it| it.node.is_some());
    let frozen = failed.frozen.iter().chain(failed.given_up.iter()).copied().filter(is_written);
    let (planner, limit) = (Planner::hasty(base), edited.settings.lookahead);
    let plan = if edited.settings.searching == Searching::No {
        planner.replan(limit, frozen.collect(), budget)
    } else {
        budget.spend(failed.cost);
        searching::plan(&planner, limit, edited.nodes.len())
    };
    let is_new = |id: &PreferId| matches!(edited[*id].location, Location::Whole);
    let is_preferred = |origin: &Origin| match *origin {
        Origin::Production(rule, index) => {
            edited[rule].productions[index].prefer.iter().any(is_new)
        }
        Origin::End(_) => false,
    };
    let has_a_say = plan.conflicts().any(|(_, conflict)| conflict.settled_by.iter().any(is_new));
    if budget.is_spent() {
        Trial::Unknown
    } else if !has_a_say || plan.undecided().iter().any(is_preferred) {
        Trial::LeavesOpen
    } else if plan.never_chosen().len() > failed.never_chosen().len() {
        Trial::Shadows
    } else {
        Trial::Settles
    }
}
