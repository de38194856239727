//! A plan without open conflicts in; the parser out.
//!
//! Afterwards every rule is reachable and has a unique name, each `&x` is a rule of its own, and all recursion
//! counts towards the depth limit.

use super::plan::Plan;
use super::shortcuts::shortcuts;
use crate::analysis::productions::{Origin, called, named};
use crate::collect::{CollectVec, PushAll};
use crate::decide::{Decision, test_ahead};
use crate::graph;
use crate::hash::{Map, Set};
use crate::lower::{Grammar, RuleId, Symbol};
use crate::rewrite::{Parser, Rewrite, RewriteKind, Rule};
use crate::{regular, sorted};

/// A helper of one alternative is copied into all its callers if it has no more symbols than this.
const SHORT: usize = 4;

pub fn parser(grammar: &Grammar, plan: &Plan) -> Parser {
    let brackets = regular::brackets(grammar);
    let shortcuts = shortcuts(plan, &brackets);
    let reachable = plan.productions.reachable();
    let rule = |(id, rule): (usize, &crate::analysis::productions::Rule)| {
        let verdict = plan.verdicts.get(&RuleId::new(id));
        let is_used = reachable.binary_search(&RuleId::new(id)).is_ok();
        let alternatives = rule.alternatives.iter().filter(|_| is_used);
        // A search tries every alternative of a rule that it looks ahead for.
        let undecided =
            if rule.alternatives.len() == 1 { Decision::Take(0) } else { Decision::Fail };
        let (decision, dfa) = match shortcuts.get(&RuleId::new(id)) {
            Some(shortcut) => shortcut.clone(),
            None => (verdict.map_or(undecided, |verdict| verdict.decision.clone()), None),
        };
        Rule {
            name: rule.name.clone(),
            owner: rule.owner,
            searched_at: verdict.and_then(|it| it.searches.first()).map(|it| {
                match it.origins(rule)[0] {
                    Origin::Production(rule, index) => grammar[rule].productions[index].location,
                    Origin::End(rule) => grammar[rule].location,
                }
            }),
            counted: rule.counted,
            inherited: rule.inherited.clone(),
            value: rule.value,
            alternatives: alternatives.map(|each| each.symbols.clone()).collect_vec(),
            decision,
            dfa,
            example: None,
        }
    };
    let mut rules = plan.productions.rules.iter().enumerate().map(rule).collect_vec();
    // Only files and the command show them, and the macro has no time to spare.
    #[cfg(feature = "files")]
    super::searched_inputs::add_examples(plan, &brackets, &mut rules);
    add_tests(grammar, plan, &mut rules);
    inline_sequences(&mut rules);
    count_all_recursion(&mut rules);
    // A root may call a copy of its entry rule, made for the end of input.
    let entry = |&root: &RuleId| called(plan.productions[root].alternatives[0].symbols[0]);
    let (mut rules, entries) =
        renumbered(&rules, plan.productions.roots.iter().filter_map(entry).collect_vec());
    make_names_unique(&mut rules);
    let lookahead = rules.iter().map(|rule| rule.decision.lookahead()).fold(1, usize::max);
    let mut rewrites = plan.rewrites.clone();
    for (rule, _) in plan.conflicts().filter(|(_, conflict)| !conflict.settled_by.is_empty()) {
        rewrites
            .insert(Rewrite { rule: plan.productions[rule].owner, kind: RewriteKind::Preferred });
    }
    Parser { rules, entries, lookahead, brackets, rewrites: rewrites.to_vec() }
}

/// Gives each `&x` and `!x` a rule that reads nothing, and whose decision is the test.
fn add_tests(grammar: &Grammar, plan: &Plan, rules: &mut Vec<Rule>) {
    let (mut ids, mut tests, known) = (Map::default(), Vec::new(), rules.len());
    for symbol in rules.iter_mut().concat_map(|rule| &mut rule.alternatives).flattened() {
        let Symbol::Ahead(rule, is_wanted) = *symbol else { continue };
        let test = *ids.entry(*symbol).or_insert_with(|| {
            let (item, tree) =
                (&plan.productions[rule], test_ahead(plan.facts(), rule, is_wanted, plan.limit));
            let stem = item.name.trim_end_matches("_item");
            tests.push(Rule {
                name: format!("{}_{stem}", if is_wanted { "before" } else { "not_before" }),
                owner: item.owner,
                searched_at: grammar.rules.get(rule.index()).map(|it| it.location),
                counted: false,
                inherited: Vec::new(),
                value: None,
                alternatives: vec![Vec::new()],
                decision: tree.unwrap_or(Decision::Ahead(rule, is_wanted)),
                dfa: None,
                example: None,
            });
            RuleId::new(known + tests.len() - 1)
        });
        *symbol = Symbol::Ahead(test, is_wanted);
    }
    rules.append(&mut tests);
}

fn callees(rule: &Rule) -> impl Iterator<Item = usize> {
    rule.alternatives.iter().flattened().copied().filter_map(called).map(RuleId::index)
}

fn calls_among(rules: &[Rule], is_member: impl Fn(&Rule) -> bool) -> Vec<Vec<usize>> {
    rules
        .iter()
        .map(|rule| callees(rule).filter(|&callee| is_member(&rules[callee])).collect_vec())
        .collect_vec()
}

/// Replaces each call of a helper that has nothing to decide with its symbols.
fn inline_sequences(rules: &mut [Rule]) {
    let is_sequence = |rule: &Rule| !rule.counted && rule.alternatives.len() == 1;
    let mut uses = vec![0; rules.len()];
    for callee in rules.iter().concat_map(callees) {
        uses[callee] += 1;
    }
    for id in graph::components(&calls_among(rules, is_sequence)).into_iter().flattened() {
        let inlined = |&symbol: &Symbol| match symbol {
            Symbol::Rule(callee) if is_sequence(&rules[callee.index()]) => {
                let symbols = &rules[callee.index()].alternatives[0];
                if uses[callee.index()] == 1 || symbols.len() <= SHORT {
                    symbols.clone()
                } else {
                    vec![symbol]
                }
            }
            _ => vec![symbol],
        };
        let alternatives = rules[id]
            .alternatives
            .iter()
            .map(|symbols| symbols.iter().concat_map(inlined).collect_vec());
        rules[id].alternatives = alternatives.collect_vec();
    }
}

/// Unfolding can leave recursion that passes through no written rule. Each such call gets a rule
/// around it that counts towards the depth limit.
fn count_all_recursion(rules: &mut Vec<Rule>) {
    let groups = graph::cycles(&calls_among(rules, |rule| !rule.counted));
    let group_of = graph::membership(&groups, rules.len());
    let mut wrappers = Map::default();
    for &id in groups.iter().flattened() {
        let mut alternatives = rules[id].alternatives.clone();
        for symbol in alternatives.iter_mut().concat_map(|symbols| symbols.iter_mut().rev().skip(1))
        {
            let Symbol::Rule(callee) = *symbol else { continue };
            if group_of[callee.index()] == group_of[id] {
                *symbol = Symbol::Rule(*wrappers.entry(callee).or_insert_with(|| {
                    let inner = rules[callee.index()].clone();
                    let (name, alternatives) =
                        (format!("nested_{}", inner.name), vec![vec![Symbol::Rule(callee)]]);
                    rules.push(Rule {
                        name,
                        counted: true,
                        alternatives,
                        decision: Decision::Take(0),
                        dfa: None,
                        example: None,
                        ..inner
                    });
                    RuleId::new(rules.len() - 1)
                }));
            }
        }
        rules[id].alternatives = alternatives;
    }
}

/// The rules that the entry points reach, each helper after its written rule, and the entry points.
fn renumbered(rules: &[Rule], mut entries: Vec<RuleId>) -> (Vec<Rule>, Vec<RuleId>) {
    let mut seen = vec![false; rules.len()];
    let mut pending = entries.iter().map(|entry| entry.index()).collect_vec();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut seen[id], true) {
            let symbols = rules[id].alternatives.iter().flattened().copied();
            pending.push_all(symbols.filter_map(named).map(RuleId::index));
            if let Decision::Ahead(item, _) = rules[id].decision {
                pending.push(item.index());
            }
        }
    }
    let mut order = (0..rules.len()).filter(|&id| seen[id]).collect_vec();
    sorted::sort_by_key(&mut order, |&id| (rules[id].owner, !rules[id].counted));
    let mut new_id = vec![RuleId(0); rules.len()];
    for (new, &old) in order.iter().enumerate() {
        new_id[old] = RuleId::new(new);
    }
    let mut kept = order.iter().map(|&id| rules[id].clone()).collect_vec();
    for symbol in kept.iter_mut().concat_map(|rule| &mut rule.alternatives).flattened() {
        if let Symbol::Rule(rule) | Symbol::Operand(rule, _) | Symbol::Ahead(rule, _) = symbol {
            *rule = new_id[rule.index()];
        }
    }
    for rule in &mut kept {
        if let Decision::Ahead(item, _) = &mut rule.decision {
            *item = new_id[item.index()];
        }
    }
    entries.iter_mut().for_each(|entry| *entry = new_id[entry.index()]);
    (kept, entries)
}

/// Written rules choose first, so they keep their names.
fn make_names_unique(rules: &mut [Rule]) {
    let mut taken = Set::default();
    let mut numbers: Map<String, usize> = Map::default();
    let mut rules = rules.iter_mut().collect_vec();
    sorted::sort_by_key(&mut rules, |rule| !rule.counted);
    for rule in rules {
        let stem = rule.name.clone();
        while !taken.insert(rule.name.clone()) {
            let number = numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            rule.name = format!("{stem}_{number}");
        }
    }
}
