//! Spares the calls of a small rule that recurses only through lists, as `value = NUMBER | "[" value* "]"` does.
//!
//! Each such list becomes a method, and the rule is inlined into it. A leaf then costs no call, and its
//! value goes straight into the list. A rule that leads to an inlined rule outside its own cycle is not
//! inlined, since a chain of such rules would multiply the code at each link.

use crate::analysis::productions::called;
use crate::collect;
use crate::decide::Decision;
use crate::graph;
use crate::lower::{Above, Grammar, RuleId, Symbol};
use crate::rewrite::Rule;

/// The most symbols that an inlined rule may have, and the most places that may call it.
const MOST_SYMBOLS: usize = 40;
const MOST_CALLS: usize = 6;

#[derive(Default)]
pub struct Inlining {
    pub rules: Vec<RuleId>,
    /// New helpers, each of which reads one list of those rules.
    pub lists: Vec<RuleId>,
}

/// Chooses the rules to inline, and moves each of their recursive lists into a new helper.
pub fn split_lists(grammar: &Grammar, rules: &mut Vec<Rule>) -> Inlining {
    let mut calls = vec![Vec::new(); rules.len()];
    let mut uses = vec![0; rules.len()];
    for (rule, callees) in rules.iter().zip(&mut calls) {
        for callee in rule.alternatives.iter().flatten().filter_map(|&symbol| called(symbol)) {
            callees.push(callee.index());
            uses[callee.index()] += 1;
        }
    }
    let (mut inlining, mut leads_to_inlined) = (Inlining::default(), vec![false; rules.len()]);
    for members in graph::components(&calls) {
        let recurses = |rule: RuleId| members.binary_search(&rule.index()).is_ok();
        let is_above_inlined =
            members.iter().any(|&at| calls[at].iter().any(|&to| leads_to_inlined[to]));
        let inlined_before = inlining.rules.len();
        for &at in &members {
            if !is_above_inlined
                && uses[at] <= MOST_CALLS
                && is_small_with_leaf(&rules[at])
                && let Some((alternatives, lists)) = without_lists(grammar, rules, at, &recurses)
            {
                rules[at].alternatives = alternatives;
                inlining.rules.push(RuleId::new(at));
                for list in lists {
                    inlining.lists.push(RuleId::new(rules.len()));
                    rules.push(list);
                }
            }
        }
        for &at in &members {
            leads_to_inlined[at] = is_above_inlined || inlining.rules.len() > inlined_before;
        }
    }
    inlining
}

/// Whether it is a small written rule with an alternative that calls nothing.
fn is_small_with_leaf(rule: &Rule) -> bool {
    let is_leaf = |symbols: &Vec<Symbol>| symbols.iter().all(|&it| called(it).is_none());
    rule.counted
        && rule.alternatives.iter().map(Vec::len).sum::<usize>() <= MOST_SYMBOLS
        && rule.alternatives.iter().any(is_leaf)
}

/// The rule's alternatives with a call of a new helper for each list that recurses, and those helpers.
/// `None` if it has no such list, or if anything else in it recurses.
fn without_lists(
    grammar: &Grammar,
    rules: &[Rule],
    rule: usize,
    recurses: &dyn Fn(RuleId) -> bool,
) -> Option<(Vec<Vec<Symbol>>, Vec<Rule>)> {
    let (mut alternatives, mut lists) = (rules[rule].alternatives.clone(), Vec::new());
    for symbols in &mut alternatives {
        let mut end = symbols.len();
        while let Some(call) =
            symbols[..end].iter().rposition(|&it| called(it).is_some_and(recurses))
        {
            // A list is a call of a helper, after a marker with no inputs for each slot that it inherits.
            let Symbol::Rule(helper) = symbols[call] else { return None };
            let helper = &rules[helper.index()];
            end = call.checked_sub(helper.inherited.len()).filter(|&start| start < call)?;
            let is_empty_slot = |symbol: &Symbol| match *symbol {
                Symbol::Marker(marker, above) => {
                    above == Above::default() && grammar[marker].inputs.is_empty()
                }
                _ => false,
            };
            if helper.counted || !symbols[end..call].iter().all(is_empty_slot) {
                return None;
            }
            let list = symbols[end..=call].to_vec();
            collect::replace(
                symbols,
                end..call + 1,
                [Symbol::Rule(RuleId::new(rules.len() + lists.len()))],
            );
            lists.push(Rule {
                inherited: Vec::new(),
                alternatives: vec![list],
                decision: Decision::Take(0),
                ..helper.clone()
            });
        }
    }
    (!lists.is_empty()).then_some((alternatives, lists))
}
