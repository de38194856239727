//! A plan in; out, for each decision that searches, what unbounded lookahead makes of it.
//!
//! Where the next token is enough after all, the tree takes that alternative. The rest is a lookahead DFA.

use super::plan::Plan;
use crate::analysis::productions::Role;
use crate::collect::CollectVec;
use crate::decide::Decision;
use crate::lower::{RuleId, Searching, Symbol, TokenId};
use crate::regular::{Derivatives, LookaheadDfa, lookahead_dfa};
use crate::sorted::{self, SortedMap};

/// The work for all decisions, and the most for one. In a small grammar, each symbol adds to a least.
const STEPS: usize = 1_000_000;
const STEPS_PER_DECISION: usize = 60_000;
const LEAST_STEPS: usize = 2_000;
const STEPS_PER_SYMBOL: usize = 25;
/// What a name or a number counts for beside a keyword, apart from how often the grammar mentions each.
const WEIGHT_OF_PATTERN: u32 = 12;

pub fn shortcuts(
    plan: &Plan,
    brackets: &[i8],
) -> SortedMap<RuleId, (Decision, Option<LookaheadDfa>)> {
    let searched = plan.verdicts.iter().filter(|(_, it)| it.decision.searches()).collect_vec();
    let mut found = SortedMap::default();
    if searched.is_empty() {
        return found;
    }
    let (mut derivatives, weights) = (Derivatives::new(plan.facts(), brackets), weights(plan));
    let most = STEPS_PER_DECISION.min(LEAST_STEPS + STEPS_PER_SYMBOL * plan.productions.size());
    for (done, &&(rule, ref verdict)) in searched.iter().enumerate() {
        if derivatives.commits(rule) {
            continue;
        }
        let alternatives = &plan.productions[rule].alternatives;
        let mut order = (0..alternatives.len()).collect_vec();
        sorted::sort_by_key(&mut order, |&at| alternatives[at].preferences.is_empty());
        // Elsewhere, what an alternative meets on its first token has a say in its place.
        let can_cover = plan.productions.searching == Searching::Ordered
            && plan.productions[rule].role == Role::Plain
            && alternatives.iter().all(|it| it.preferences.len() <= 1);
        let left = STEPS.saturating_sub(derivatives.diagram.steps);
        let steps = most.min(3 * left / (searched.len() - done + 2));
        if let Some(dfa) =
            lookahead_dfa(&mut derivatives, rule, (&order, can_cover), &weights, steps)
        {
            let decision = sharpened(&verdict.decision, &dfa);
            let dfa = decision.searches().then_some(dfa);
            found.insert(rule, (decision, dfa));
        }
    }
    found
}

/// A guess at how common each kind of token is in real text.
fn weights(plan: &Plan) -> Vec<u32> {
    let productions = &plan.productions;
    let weight = |&is_literal: &bool| if is_literal { 1 } else { WEIGHT_OF_PATTERN };
    let mut weights = productions.is_literal.iter().map(weight).collect_vec();
    for &rule in &plan.follow.reachable {
        for symbol in productions[rule].alternatives.iter().concat_map(|it| &it.symbols) {
            if let Symbol::Token(token) = symbol {
                weights[token.index()] += 1;
            }
        }
    }
    // A token with no blank before it is as common as the same with one.
    (0..weights.len()).map(|kind| weights[productions.plain[kind].index()]).collect_vec()
}

/// The tree without the searches that the next token settles.
fn sharpened(tree: &Decision, dfa: &LookaheadDfa) -> Decision {
    let Decision::Peek { depth: 0, branches, otherwise } = tree else { return tree.clone() };
    let mut sharp: Vec<(Vec<TokenId>, Decision)> = Vec::new();
    for (kinds, child) in branches {
        let searches = child.searches();
        for &kind in kinds {
            let taken = dfa.by_next_token(kind).filter(|_| searches).map(Decision::Take);
            let child = taken.as_ref().unwrap_or(child);
            match sharp.iter_mut().rfind(|(_, known)| known == child) {
                Some((kinds, _)) => kinds.push(kind),
                None => sharp.push((vec![kind], child.clone())),
            }
        }
    }
    sharp.iter_mut().for_each(|(kinds, _)| sorted::sort(kinds));
    Decision::peek(0, sharp, (**otherwise).clone())
}
