//! A finished decision in; a shortest sentence on which it runs the search out.
//!
//! The shortest starts that its tree or its automaton leaves open are completed to a sentence, in one
//! search. The work is bounded, so a large grammar may get a longer sentence than it has, or none.

use super::plan::Plan;
use crate::analysis::budget::Budget;
use crate::analysis::shortest::Shortest;
use crate::collect::{CollectVec, PushAll};
use crate::decide::Decision;
use crate::decide::examples::{Derivation, Examples};
use crate::lower::{RuleId, Symbol, TokenId};
use crate::rewrite::Rule;
use crate::sorted;
use std::rc::Rc;

/// The work for all decisions, and the least and the most that one gets of it.
const STEPS: usize = 4_000_000;
const STEPS_PER_DECISION: (usize, usize) = (10_000, 200_000);
/// Of the tokens that lead straight to one search.
const MOST_KINDS: usize = 8;
const MOST_STARTS: usize = 24;
const LONGEST_START: usize = 2_000;

/// The rules still have the ids of the plan.
pub fn add_examples(plan: &Plan, brackets: &[i8], rules: &mut [Rule]) {
    let count = rules.iter().filter(|rule| rule.is_searched()).count();
    let steps = (STEPS / count.max(1)).clamp(STEPS_PER_DECISION.0, STEPS_PER_DECISION.1);
    let mut shortest = None;
    for (id, rule) in rules.iter_mut().enumerate().filter(|(_, rule)| rule.is_searched()) {
        let shortest = shortest.get_or_insert_with(|| Shortest::new(&plan.productions));
        rule.example =
            example(plan, shortest, brackets, (RuleId::new(id), rule), steps).map(Rc::new);
    }
}

fn example(
    plan: &Plan,
    shortest: &Shortest,
    brackets: &[i8],
    (id, rule): (RuleId, &Rule),
    steps: usize,
) -> Option<Derivation> {
    let spelled = |symbols: &Vec<Symbol>| {
        let all = shortest.expand(&plan.productions, symbols, LONGEST_START)?.into_iter();
        let token = |it| if let Symbol::Token(token) = it { Some(token) } else { None };
        Some(all.filter_map(token).collect_vec())
    };
    let of_dfa = rule.dfa.iter().concat_map(|dfa| &dfa.undecided).filter_map(spelled).collect_vec();
    let mut of_tree = open_starts(&rule.decision);
    // The tree may leave out which second token leads to a search.
    of_tree.push_all(plan.verdicts[&id].searches.iter().map(|it| it.lookahead.clone()));
    let is_searched = &mut |it: &Derivation| {
        let ahead = &it.tokens()[it.decision_at..];
        searches(&rule.decision, ahead)
            && rule.dfa.as_ref().is_none_or(|dfa| dfa.run(brackets, ahead).is_none())
    };
    let mut find = |starts, quickly, steps| {
        let examples = Examples { facts: plan.facts(), shortest, budget: &Budget::new(steps) };
        examples.starting_with(id, starts, quickly, is_searched)
    };
    let found = find(&of_dfa, false, steps).or_else(|| find(&of_dfa, true, steps));
    // The automaton's starts have one text for each bracket, which the tree may decide.
    let other = find(&of_tree, false, if found.is_some() { STEPS_PER_DECISION.0 } else { steps });
    let best = other.into_iter().chain(found).min_by_key(|it| it.tokens().len());
    best.or_else(|| find(&of_tree, true, steps))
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
                    let most = if let Decision::Search(_) = child { MOST_KINDS } else { 1 };
                    for kind in kinds.iter().take(most).rev() {
                        pending.push((child, [&start[..], &[*kind]].concat()));
                    }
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
