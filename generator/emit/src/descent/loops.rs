//! Rearranges helpers so that each loop, and each part of one, is written once.

use super::jumps::{MOST_IN_LOOP, jump, jumps};
use crate::analysis::productions::called;
use crate::collect;
use crate::collect::PushAll;
use crate::decide::Decision;
use crate::lower::{Above, Grammar, MarkerId, RuleId, Symbol};
use crate::rewrite::Rule;
use crate::sorted::SortedMap;

/// `x M`, with `M = s x M | ε`, becomes `R`, with `R = x T` and `T = s R | ε`: a loop that tests for the
/// separator at its end. The first round starts on an empty slot in place of a separator.
pub fn rotate_separated_lists(grammar: &Grammar, rules: &mut Vec<Rule>) {
    let mut rotated = SortedMap::default();
    for id in 0..rules.len() {
        let mut alternatives = rules[id].alternatives.clone();
        for symbols in &mut alternatives {
            for at in (3..=symbols.len()).rev() {
                let Some(&[item, Symbol::Marker(first, above), Symbol::Rule(rest)]) =
                    symbols.get(at - 3..at)
                else {
                    continue;
                };
                let [more, end] = &rules[rest.index()].alternatives[..] else { continue };
                let &[
                    separator,
                    again,
                    push @ Symbol::Marker(later, later_above),
                    Symbol::Rule(itself),
                ] = &more[..]
                else {
                    continue;
                };
                let (first, later) = (&grammar[first], &grammar[later]);
                let is_list = end.is_empty()
                    && itself == rest
                    && again == item
                    && !rules[rest.index()].counted
                    && rules[rest.index()].inherited.len() == 1;
                let is_same_push = [above, later_above] == [Above::default(); 2]
                    && first.build == later.build
                    && first.node.is_none()
                    && (first.inputs.len(), later.inputs.len()) == (2, 3);
                if !is_list
                    || !is_same_push
                    || called(item).is_some_and(|item| !rules[item.index()].inherited.is_empty())
                {
                    continue;
                }
                let round = *rotated.get_or_insert_with(rest, || {
                    let (list, [round, tail]) = (
                        rules[rest.index()].clone(),
                        [0, 1].map(|offset| RuleId::new(rules.len() + offset)),
                    );
                    let (inherited, alternatives) =
                        (later.inputs[..2].to_vec(), vec![vec![item, push, Symbol::Rule(tail)]]);
                    rules.push(Rule {
                        inherited,
                        alternatives,
                        decision: Decision::Take(0),
                        ..list.clone()
                    });
                    rules.push(Rule {
                        alternatives: vec![vec![separator, Symbol::Rule(round)], Vec::new()],
                        ..list
                    });
                    round
                });
                collect::replace(
                    symbols,
                    at - 3..at,
                    [Symbol::Marker(MarkerId::UNIT, Above::default()), Symbol::Rule(round)],
                );
            }
        }
        rules[id].alternatives = alternatives;
    }
}

/// `A = α L | β L`, where `L` is a loop, becomes `A = (α | β) L`, so that the loop is written once.
pub fn join_before_loop(rules: &mut Vec<Rule>, rule: RuleId) {
    if !rules[rule.index()].counted {
        return;
    }
    let mut loops = before(rules, rule, None).unwrap_or_default();
    loops.retain(|&other| {
        rules[other.index()].inherited.len() == 1
            && jumps(rules, &rules[other.index()]).any(|to| to == other)
    });
    let on_every_path = |&join: &RuleId| Some((join, before(rules, rule, Some(join))?));
    let Some((join, path)) = loops.iter().take(MOST_IN_LOOP).find_map(on_every_path) else {
        return;
    };
    if path.len() == 1 && rules[rule.index()].alternatives.len() == 1 {
        return;
    }
    let copies: SortedMap<_, _> =
        path.iter().zip(rules.len()..).map(|(&old, new)| (old, RuleId::new(new))).collect();
    for &old in &path {
        let mut copy = Rule {
            counted: false,
            value: rules[join.index()].inherited[0],
            ..rules[old.index()].clone()
        };
        for symbols in copy.alternatives.iter_mut().filter(|symbols| !symbols.is_empty()) {
            let target = symbols.pop().and_then(called).filter(|&target| target != join);
            symbols.push_all(target.map(|target| Symbol::Rule(copies[&target])));
        }
        rules.push(copy);
    }
    rules[rule.index()].alternatives = vec![vec![Symbol::Rule(copies[&rule]), Symbol::Rule(join)]];
    rules[rule.index()].decision = Decision::Take(0);
}

/// The rules that jumps lead through, from `start` up to `join`; `None` if a path can end without it.
fn before(rules: &[Rule], start: RuleId, join: Option<RuleId>) -> Option<Vec<RuleId>> {
    let mut path = vec![start];
    let mut visited = 0;
    while let Some(rule) = path.get(visited).map(|rule| &rules[rule.index()]) {
        visited += 1;
        for index in rule.decision.taken() {
            match jump(rules, &rule.alternatives[index]) {
                None if join.is_some() => return None,
                Some(to) if Some(to) != join && !path.contains(&to) => path.push(to),
                _ => {}
            }
        }
    }
    Some(path)
}
