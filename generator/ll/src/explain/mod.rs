//! What `settle` made of a grammar in; its errors and warnings out, in the user's own words.

mod ambiguity;
mod conflicts;
mod fixes;
mod lookahead;
mod marks;
mod operators;
mod preferences;
mod recursion;
mod trees;
mod words;

use crate::diagnostic::Diagnostic;
use crate::lower::Grammar;
use crate::settle::Outcome;
use crate::{rewrite, syntax};

/// An input on which the rule's decision searches, with a `•` where it does.
pub fn searched_input(grammar: &Grammar, rule: &rewrite::Rule) -> Option<String> {
    rule.example.as_ref().map(|example| words::input(grammar, example, 0))
}

pub fn explain(source: &syntax::Grammar, grammar: &Grammar, outcome: &Outcome) -> Vec<Diagnostic> {
    match outcome {
        Outcome::Decided(plan) => preferences::check(source, grammar, plan),
        Outcome::Conflicting(plan, groups) => conflicts::explain(source, grammar, plan, groups),
        Outcome::Blocked(obstacles) => recursion::explain(grammar, obstacles),
    }
}
