//! The left-corner transform, on each group of rules that are left recursive through each other.
//!
//! `A/X` is the rest of an `A` whose leading `X` has been read. With `X` and `B` in the group:
//!
//! ```text
//! B = α          A   = α A/B       where α starts with no rule of the group
//! B = X β        A/X = β A/B
//!                A/A = ε
//! ```
//!
//! Markers stay in α and β, so they run in the order written. Each `A/X` is called last: a loop.

use super::delay::{Delay, hoisted};
use super::draft::Draft;
use super::parser::RewriteKind;
use crate::analysis::productions::{Alternative, Origin, called, named};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{RuleId, Symbol};
use crate::sorted::SortedMap;

/// The most symbols that the transform may make. It is quadratic in the size of a group.
pub const MOST_SYMBOLS: usize = 400_000;

/// The rule whose group passed [`MOST_SYMBOLS`].
pub struct TooLarge(pub RuleId);

pub fn remove(
    draft: &mut Draft,
    groups: &[Vec<usize>],
    group_of: &[Option<usize>],
) -> Result<(), TooLarge> {
    let members = |group: &[usize]| group.iter().map(|&rule| RuleId::new(rule)).collect_vec();
    for rule in groups.iter().concat_map(|group| members(group)) {
        expose_corners(draft, rule, &|callee| group_of[callee.index()] == group_of[rule.index()]);
    }
    let mut is_goal = vec![false; group_of.len()];
    for rule in draft.productions.reachable() {
        for alternative in &draft.productions[rule].alternatives {
            for (index, &symbol) in alternative.symbols.iter().enumerate() {
                let Some(callee) = named(symbol).map(RuleId::index) else { continue };
                let is_list = !draft.productions[rule].inherited.is_empty();
                is_goal[callee] |=
                    index > 0 || is_list || group_of[callee] != group_of[rule.index()];
            }
        }
    }
    for group in groups {
        let mut group = members(group);
        let goals = group.iter().copied().filter(|rule| is_goal[rule.index()]).collect_vec();
        // The loop of a list is no corner of anything once it has been unfolded.
        group.retain(|&rule| draft.productions[rule].inherited.is_empty());
        let written = group.iter().map(|&rule| (rule, draft.definition(rule))).collect_vec();
        for goal in goals.into_iter().filter(|goal| group.contains(goal)) {
            let all = written
                .iter()
                .concat_map(|(rule, alternatives)| alternatives.iter().map(|each| (*rule, each)));
            transform(draft, goal, &group, all);
            if draft.growth > MOST_SYMBOLS {
                return Err(TooLarge(goal));
            }
        }
        group.iter().for_each(|&rule| draft.note(rule, RewriteKind::LeftRecursion));
    }
    Ok(())
}

/// Makes each left-recursive call the first symbol, where the start of a list stands before it.
fn expose_corners(draft: &mut Draft, rule: RuleId, in_group: &dyn Fn(RuleId) -> bool) {
    let mut pending = draft.definition(rule).iter().rev().cloned().collect_vec();
    let mut exposed = Vec::new();
    while let Some(mut alternative) = pending.pop() {
        let head = Delay::Helpers.head(draft, &alternative.symbols).filter(|&head| head > 0);
        let corner = head.and_then(|head| {
            Some((head, called(alternative.symbols[head]).filter(|&callee| in_group(callee))?))
        });
        if let Some((head, callee)) = corner {
            let Some(symbols) = hoisted(draft, &alternative.symbols, head) else {
                pending.push_all(
                    draft
                        .definition(callee)
                        .iter()
                        .rev()
                        .map(|inner| alternative.unfolded(head, inner)),
                );
                continue;
            };
            alternative.symbols = symbols;
        }
        exposed.push(alternative);
    }
    draft.define(rule, exposed);
}

fn transform<'a>(
    draft: &mut Draft,
    goal: RuleId,
    group: &[RuleId],
    written: impl Iterator<Item = (RuleId, &'a Alternative)>,
) {
    let mut after = SortedMap::default();
    for &corner in group {
        let suffix = if corner == goal {
            "tail".to_owned()
        } else {
            format!("after_{}", draft.productions[corner].name)
        };
        let part = draft.part_of(goal, &suffix, vec![draft.productions[corner].value]);
        after.insert(corner, draft.add(part));
    }
    let mut made: SortedMap<RuleId, Vec<Alternative>> = SortedMap::default();
    for (rule, alternative) in written {
        let mut alternative = alternative.clone().then(&[Symbol::Rule(after[&rule])]);
        let corner = called(alternative.symbols[0]).and_then(|corner| after.get(&corner));
        if corner.is_some() {
            alternative.symbols.remove(0);
        }
        made.get_or_default(corner.copied().unwrap_or(goal)).push(alternative);
    }
    made.get_or_default(after[&goal]).push(Alternative::plain(Vec::new(), Origin::End(goal)));
    for (rule, alternatives) in made {
        draft.define(rule, alternatives);
    }
}
