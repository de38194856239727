//! A lowered grammar in; a plan in which every choice is decided out, or what stands in the way.
//!
//! This is the loop between `decide` and `rewrite`: decide each rule, take a step against each
//! conflict, and decide again.

mod conflict_groups;
mod counterexample;
mod decider;
mod finish;
mod losses;
mod ordered_factoring;
mod plan;
mod planner;
mod replay;
mod rounds;
#[cfg(feature = "files")]
mod searched_inputs;
mod searching;
mod shortcuts;
mod transformations;
mod trial;

pub use conflict_groups::ConflictGroup;
pub use counterexample::{Counterexample, WrittenAlternative};
pub use losses::{Loss, lost_sentence};
pub use plan::Plan;
pub use trial::{Trial, try_preferring};

use crate::analysis::budget::Budget;
use crate::analysis::shortest::Shortest;
use crate::lower::{Grammar, Searching};
use crate::rewrite::{self, Obstacle, Parser};
use planner::Planner;

/// All the work on one grammar may take this many times what one attempt may.
const ATTEMPTS: usize = 3;

pub enum Outcome {
    Decided(Plan),
    Conflicting(Plan, Vec<ConflictGroup>),
    Blocked(Vec<Obstacle>),
}

impl Outcome {
    pub fn parser(&self, grammar: &Grammar) -> Option<Parser> {
        match self {
            Self::Decided(plan) => Some(finish::parser(grammar, plan)),
            Self::Conflicting(..) | Self::Blocked(_) => None,
        }
    }
}

pub fn settle(grammar: &Grammar) -> Outcome {
    let planner = match rewrite::with_loops(grammar) {
        Ok(mut base) => {
            if grammar.settings.searching == Searching::Ordered {
                ordered_factoring::factor(&mut base);
            }
            Planner::new(base)
        }
        Err(obstacles) => return Outcome::Blocked(obstacles),
    };
    let (limit, budget) = (grammar.settings.lookahead, Budget::new(ATTEMPTS * planner.allowance()));
    if grammar.settings.searching != Searching::No {
        let plan = searching::plan(&planner, limit, grammar.nodes.len());
        if grammar.settings.searching == Searching::Ordered {
            return Outcome::Decided(plan);
        }
        let mut groups = ConflictGroup::all(&plan, &Shortest::new(&plan.productions));
        groups.retain(|group| group.counterexample.is_some());
        return if groups.is_empty() {
            Outcome::Decided(plan)
        } else {
            Outcome::Conflicting(plan, groups)
        };
    }
    let plan = planner.plan(limit, &budget);
    if plan.undecided().is_empty() {
        return Outcome::Decided(plan);
    }
    let mut groups = ConflictGroup::all(&plan, &Shortest::new(&plan.productions));
    if plan.fatal_ambiguity.is_none() && groups.iter().any(|group| group.counterexample.is_none()) {
        let second = planner.plan_again(&plan, limit, &budget);
        let left = second.undecided();
        if left.is_empty() {
            return Outcome::Decided(second);
        }
        // Those that the second attempt settled are no fault, once the others are fixed.
        if groups.iter().any(|group| group.touches(&left)) {
            groups.retain(|group| group.counterexample.is_some() || group.touches(&left));
        }
        conflict_groups::find_lookahead(&mut groups, &planner, &plan, limit);
    }
    if (!grammar.prefers.is_empty() || groups.iter().all(|group| group.counterexample.is_none()))
        && let Some(shorter) = planner.with_less_lookahead(&plan)
    {
        return Outcome::Decided(shorter);
    }
    Outcome::Conflicting(plan, groups)
}
