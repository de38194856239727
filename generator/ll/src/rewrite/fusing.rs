//! Joins a rule to what follows a call of it. In `item* last`, the choice is between one more `item`
//! and `last`; only in `F = item F | last` are the two side by side, to be factored.

use super::draft::Draft;
use super::parser::RewriteKind;
use crate::analysis::productions::{Alternative, Position, called};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{RuleId, Symbol};
use crate::sorted::SortedMap;

pub struct Fusion {
    /// The rule with the conflict, and those that lead to it by calls in last place.
    pub chain: Vec<RuleId>,
    /// The position after each call to fuse. No two are in one alternative.
    pub calls: Vec<Position>,
}

impl Fusion {
    /// The rules that it copies or changes.
    pub fn rules(&self) -> Vec<RuleId> {
        self.chain.iter().copied().chain(self.calls.iter().map(|call| call.rule)).collect_vec()
    }
}

/// Leaves the remaining calls as they are once the draft has grown to `most`.
pub fn fuse(draft: &mut Draft, Fusion { chain, calls }: &Fusion, most: usize) {
    let chain: SortedMap<_, _> =
        chain.iter().map(|&rule| (rule, draft.productions[rule].alternatives.clone())).collect();
    for &call in calls {
        if draft.growth > most {
            return;
        }
        let mut caller = draft.productions.alternative(call).clone();
        let mut rest =
            Alternative { symbols: caller.symbols.split_off(call.index - 1), ..caller.clone() };
        let after = rest.symbols.len() - 1;
        rest.origins.clear();
        rest.preferences
            .retain(|preference| preference.followed_by.is_some_and(|count| count <= after));
        for preference in &mut caller.preferences {
            preference.followed_by =
                preference.followed_by.and_then(|count| count.checked_sub(after));
        }
        let fused = fused(draft, &chain, call.rule, &caller.symbols, &rest);
        caller.symbols.push_all(fused.map(Symbol::Rule));
        draft.productions[call.rule].alternatives[call.alternative] = caller;
        draft.note(call.rule, RewriteKind::Factored);
    }
}

/// The rule that stands for `rest`, which starts with a rule of the chain and ends `caller`.
fn fused(
    draft: &mut Draft,
    chain: &SortedMap<RuleId, Vec<Alternative>>,
    caller: RuleId,
    before: &[Symbol],
    rest: &Alternative,
) -> Option<RuleId> {
    let start = called(rest.symbols[0])?;
    let mut below = draft.slots_after(caller, before);
    below.truncate(below.len() - draft.productions[start].inherited.len());
    let mut pending = Vec::new();
    let version_of = |draft: &mut Draft, pending: &mut Vec<_>, rule: RuleId| {
        let mut meaning = rest.clone();
        meaning.symbols[0] = Symbol::Rule(rule);
        let mut part = draft.part_of(
            caller,
            "rest",
            [&below[..], &draft.productions[rule].inherited].concat(),
        );
        part.alternatives.push(meaning);
        let known = draft.productions.rules.len();
        let version = draft.share(part);
        if version.index() == known {
            pending.push((rule, version));
        }
        version
    };
    let whole = version_of(draft, &mut pending, start);
    while let Some((rule, version)) = pending.pop() {
        let mut alternatives = chain[&rule].clone();
        for alternative in &mut alternatives {
            match alternative.symbols.last_mut() {
                Some(Symbol::Rule(next)) if chain.contains_key(next) => {
                    *next = version_of(draft, &mut pending, *next)
                }
                _ => *alternative = rest.unfolded(0, alternative),
            }
        }
        draft.define(version, alternatives);
    }
    Some(whole)
}
