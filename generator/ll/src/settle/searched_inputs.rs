//! A finished decision in; a shortest sentence on which it runs the search out.
//!
//! The shortest starts that its tree or its automaton leaves open are each completed to a sentence. The
//! work is bounded, so a large grammar may get a longer sentence than it has, or none.

use super::plan::Plan;
use crate::analysis::budget::Budget;
use crate::analysis::shortest::Shortest;
use crate::analysis::token_set::TokenSet;
use crate::collect::{CollectVec, PushAll};
use crate::decide::Decision;
use crate::decide::examples::{Derivation, Examples};
use crate::lower::{RuleId, Symbol, TokenId};
use crate::rewrite::Rule;
use crate::sorted;
use std::rc::Rc;

const STEPS_PER_DECISION: usize = 10_000;
const STEPS_PER_SENTENCE: usize = 2_500;
const MOST_STARTS: usize = 6;
const LONGEST_START: usize = 2_000;

/// The rules still have the ids of the plan.
pub fn add_examples(plan: &Plan, brackets: &[i8], rules: &mut [Rule]) {
    let mut shortest = None;
    for (id, rule) in rules.iter_mut().enumerate().filter(|(_, rule)| rule.is_searched()) {
        let shortest = shortest.get_or_insert_with(|| Shortest::new(&plan.productions));
        rule.example = example(plan, shortest, brackets, (RuleId::new(id), rule)).map(Rc::new);
    }
}

fn example(
    plan: &Plan,
    shortest: &Shortest,
    brackets: &[i8],
    (id, rule): (RuleId, &Rule),
) -> Option<Derivation> {
    let spelled = |symbols: &Vec<Symbol>| {
        let all = shortest.expand(&plan.productions, symbols, LONGEST_START)?.into_iter();
        let token = |it| if let Symbol::Token(token) = it { Some(token) } else { None };
        Some(all.filter_map(token).collect_vec())
    };
    let mut starts = match &rule.dfa {
        Some(dfa) => dfa.undecided.iter().filter_map(spelled).collect_vec(),
        None => open_starts(&rule.decision),
    };
    // The tree may leave out which second token leads to a search.
    starts.push_all(plan.verdicts[&id].searches.iter().map(|it| it.lookahead.clone()).take(2));
    let [budget, spare] = [STEPS_PER_DECISION; 2].map(Budget::new);
    let mut best = None::<Derivation>;
    for start in &starts {
        for alternative in 0..rule.alternatives.len() {
            let (symbols, mut firsts) = (&rule.alternatives[alternative], TokenSet::default());
            if !plan.first.add_sequence(&plan.productions, symbols, &mut firsts)
                && start.first().is_some_and(|&kind| !firsts.contains(kind))
            {
                continue;
            }
            let found = budget.lend(STEPS_PER_SENTENCE, |budget| {
                Examples { facts: plan.facts(), shortest, budget }.taking(id, alternative, start)
            });
            let found = found.or_else(|| {
                spare.lend(if best.is_none() { STEPS_PER_SENTENCE } else { 0 }, |budget| {
                    let examples = Examples { facts: plan.facts(), shortest, budget };
                    examples.taking_quickly(id, alternative, start)
                })
            });
            let is_searched = |it: &Derivation| {
                let ahead = &it.tokens()[it.decision_at..];
                searches(&rule.decision, ahead)
                    && rule.dfa.as_ref().is_none_or(|dfa| dfa.run(brackets, ahead).is_none())
            };
            best = best
                .into_iter()
                .chain(found.filter(is_searched))
                .min_by_key(|it| it.tokens().len());
        }
    }
    best
}

/// Whether the tree may search where the input goes on with these tokens and then ends.
fn searches(tree: &Decision, tokens: &[TokenId]) -> bool {
    match tree {
        Decision::Peek { depth, .. } => {
            searches(tree.after(tokens.get(*depth).copied().unwrap_or(TokenId::EOF)), tokens)
        }
        Decision::Search(_) => true,
        _ => tree.children().into_iter().any(|child| searches(child, tokens)),
    }
}

/// The shortest ways through a tree to a search.
fn open_starts(tree: &Decision) -> Vec<Vec<TokenId>> {
    let (mut pending, mut found) = (vec![(tree, Vec::new())], Vec::new());
    while let Some((tree, start)) = pending.pop() {
        match tree {
            Decision::Peek { branches, otherwise, .. } => {
                for (kinds, child) in branches.iter().rev() {
                    pending.push((child, [&start[..], &kinds[..1]].concat()));
                }
                pending.push_all(
                    matches!(**otherwise, Decision::Search(_)).then(|| (&**otherwise, start)),
                );
            }
            Decision::Search(_) => found.push(start),
            _ => pending.push_all(tree.children().into_iter().map(|it| (it, start.clone()))),
        }
    }
    sorted::sort_by_key(&mut found, Vec::len);
    found.truncate(MOST_STARTS);
    found
}
