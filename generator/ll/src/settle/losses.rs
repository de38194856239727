//! Sentences that the parser rejects because a `#[prefer]` commits it to the wrong alternative.
//!
//! Whether there is one cannot be decided, so likely sentences are made and the plan is run on them.

use super::counterexample::WrittenAlternative;
use super::plan::Plan;
use super::replay;
use crate::analysis::budget::Budget;
use crate::analysis::shortest::Shortest;
use crate::decide::Conflict;
use crate::decide::examples::{Derivation, Examples};
use crate::hash::Set;
use crate::lower::{Grammar, Role, RuleId, Symbol};

/// The work for each of the two searches, for one alternative of one conflict.
const STEPS_PER_SEARCH: usize = 6_000;
const STEPS_AT_THE_LIMIT: usize = 60_000;

pub struct Loss {
    pub winner: WrittenAlternative,
    pub loser: WrittenAlternative,
    /// The sentence, by way of the loser.
    pub derivation: Derivation,
}

/// A sentence that needs an alternative of the conflict which the parser does not take.
pub fn lost_sentence(
    grammar: &Grammar,
    plan: &Plan,
    shortest: &Shortest,
    (rule, conflict): (RuleId, &Conflict),
    budget: &Budget,
) -> Option<Loss> {
    let rivals = &conflict.alternatives;
    let taken = replay::choices(&plan.verdicts[&rule].decision, &conflict.lookahead);
    let winner = *taken.iter().find(|index| rivals.contains(index))?;
    // Where a commitment came only because the tokens ran out, a loss is likely, and worth more work.
    let reach = plan.shallow.get(&rule).copied().unwrap_or(plan.limit);
    let steps =
        if conflict.lookahead.len() == reach { STEPS_AT_THE_LIMIT } else { STEPS_PER_SEARCH };
    for &loser in rivals {
        if taken.contains(&loser) {
            continue;
        }
        let mut tried = Set::default();
        let mut is_lost = |example: &Derivation, budget: &Budget| {
            let is_astray = |&(made_in, at, taken): &replay::Move| {
                (made_in, at) == (rule, example.decision_at) && taken != loser
            };
            let tokens = example.tokens();
            is_sure_sentence(grammar, example)
                && tried.insert(tokens.clone())
                && replay::rejection(plan, example.root, &tokens, budget)
                    .is_some_and(|moves| moves.iter().any(is_astray))
        };
        // A conflict names only one of the lookaheads that lead to it. The second search tries others.
        let found = [false, true].into_iter().find_map(|tries_others| {
            budget.lend(steps, |budget| {
                let examples = Examples { facts: plan.facts(), shortest, budget };
                let wanted = &mut |example: &Derivation| is_lost(example, budget);
                if tries_others {
                    examples.parting_where(rule, [loser, winner], conflict.lookahead.len(), wanted)
                } else {
                    examples.taking_where(rule, loser, &conflict.lookahead, wanted)
                }
            })
        });
        if let Some(derivation) = found {
            let written = |it| WrittenAlternative::new(&plan.productions, rule, it);
            return Some(Loss { winner: written(winner), loser: written(loser), derivation });
        }
    }
    None
}

/// Whether a lexer can yield it, and no predicate has a say in it.
fn is_sure_sentence(grammar: &Grammar, example: &Derivation) -> bool {
    example.symbols.iter().all(|symbol| match *symbol {
        Symbol::Token(token) => !matches!(grammar[token].role, Role::Error | Role::Any),
        Symbol::Predicate(_) => false,
        _ => true,
    })
}
