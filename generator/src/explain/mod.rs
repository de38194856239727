//! A lowered grammar in; its parser out, or the reasons why there is none, in the user's own words.

mod ambiguity;
mod conflicts;
mod preferences;
mod recursion;
mod trees;
mod words;

use crate::analysis::budget::Budget;
use crate::analysis::shortest::Shortest;
use crate::diagnostic::Diagnostic;
use crate::lower::Grammar;
use crate::rewrite::{self, Parser, Plan, Planner};
use conflicts::Dispute;

/// All the work on one grammar may take this many times what one attempt may.
const ATTEMPTS: usize = 3;

pub fn parser(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Parser> {
    let planner = match Planner::new(grammar) {
        Ok(planner) => planner,
        Err(obstacles) => {
            diagnostics.extend(recursion::explain(grammar, &obstacles));
            return None;
        }
    };
    let (limit, budget) = (grammar.settings.lookahead, Budget::new(ATTEMPTS * planner.allowance()));
    let plan = planner.plan(limit, &budget);
    if plan.undecided().is_empty() {
        return accept(grammar, &plan, diagnostics);
    }
    let shortest = Shortest::new(&plan.productions);
    let mut disputes = Dispute::all(&plan, &shortest);
    if disputes.iter().any(|dispute| dispute.witness.is_none()) {
        let second = planner.plan_again(&plan, limit, &budget);
        let left = second.undecided();
        if left.is_empty() {
            return accept(grammar, &second, diagnostics);
        }
        // Those that the second attempt settled are no fault, once the others are fixed.
        if disputes.iter().any(|dispute| dispute.touches(&left)) {
            disputes.retain(|dispute| dispute.witness.is_some() || dispute.touches(&left));
        }
        conflicts::find_lookahead(&mut disputes, &planner, &plan, limit);
    }
    diagnostics.extend(disputes.iter().map(|dispute| dispute.explain(grammar, &plan, &shortest)));
    None
}

fn accept(grammar: &Grammar, plan: &Plan, diagnostics: &mut Vec<Diagnostic>) -> Option<Parser> {
    let remarks = preferences::check(grammar, plan);
    let is_sound = !remarks.iter().any(Diagnostic::is_error);
    diagnostics.extend(remarks);
    is_sound.then(|| rewrite::parser(plan))
}
