//! What `settle` made of a grammar in; its errors and warnings out, in the user's own words.

mod ambiguity;
mod conflicts;
mod preferences;
mod recursion;
mod trees;
mod words;

use crate::analysis::shortest::Shortest;
use crate::diagnostic::Diagnostic;
use crate::lower::Grammar;
use crate::settle::Outcome;

pub fn explain(grammar: &Grammar, outcome: &Outcome) -> Vec<Diagnostic> {
    match outcome {
        Outcome::Decided(plan) => preferences::check(grammar, plan),
        Outcome::Disputed(plan, disputes) => {
            let shortest = Shortest::new(&plan.productions);
            disputes.iter().map(|dispute| dispute.explain(grammar, plan, &shortest)).collect()
        }
        Outcome::Blocked(obstacles) => recursion::explain(grammar, obstacles),
    }
}
