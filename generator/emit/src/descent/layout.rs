//! Which rules become methods, which are written out where they are called, and which are loops.

use super::inlining::{Inlining, split_lists};
use super::jumps::{MOST_IN_LOOP, jumps};
use super::loops::{join_before_loop, rotate_separated_lists};
use crate::analysis::productions::called;
use crate::collect::{CollectVec, PushAll};
use crate::graph;
use crate::lower::{Grammar, RuleId, Symbol};
use crate::rewrite::{Parser, Rule};

/// A helper with no more symbols than this is written out at every call.
const SMALL: usize = 14;

pub struct Layout {
    /// The parser's rules under their own ids, then more helpers. An alternative that is never taken
    /// has no symbols.
    pub rules: Vec<Rule>,
    pub cycles: Vec<Cycle>,
    cycle_of: Vec<Option<usize>>,
    pub inlining: Inlining,
    written_out: Vec<bool>,
    takes_level: Vec<bool>,
}

/// Helpers that jump to each other.
pub struct Cycle {
    pub members: Vec<RuleId>,
    /// A member that every path round the cycle passes, which makes the cycle one plain loop. Without
    /// it, each member is a state of a machine.
    pub header: Option<RuleId>,
}

impl Layout {
    pub fn new(grammar: &Grammar, parser: &Parser) -> Self {
        let mut rules = parser.rules.clone();
        for rule in &mut rules {
            let mut is_taken = vec![false; rule.alternatives.len()];
            rule.decision.taken().into_iter().for_each(|index| is_taken[index] = true);
            rule.alternatives
                .iter_mut()
                .zip(is_taken)
                .filter(|(_, taken)| !taken)
                .for_each(|(symbols, _)| symbols.clear());
        }
        rotate_separated_lists(grammar, &mut rules);
        (0..rules.len()).map(RuleId::new).for_each(|rule| join_before_loop(&mut rules, rule));
        let inlining = split_lists(grammar, &mut rules);
        let jumps = rules
            .iter()
            .map(|rule| jumps(&rules, rule).map(RuleId::index).collect_vec())
            .collect_vec();
        let groups = graph::cycles(&jumps);
        let cycle = |members: &Vec<usize>| Cycle {
            members: members.iter().copied().map(RuleId::new).collect_vec(),
            header: header(&rules, &jumps, members),
        };
        let mut takes_level = vec![false; rules.len()];
        for members in graph::components(&jumps) {
            let takes = members
                .iter()
                .any(|&at| has_levels(&rules[at]) || jumps[at].iter().any(|&to| takes_level[to]));
            members.iter().for_each(|&member| takes_level[member] = takes);
        }
        let (cycles, cycle_of) =
            (groups.iter().map(cycle).collect_vec(), graph::membership(&groups, rules.len()));
        let mut layout =
            Self { rules, cycles, cycle_of, inlining, written_out: Vec::new(), takes_level };
        layout.written_out = layout.choose_written_out(&parser.entries);
        layout
    }

    pub fn cycle_of(&self, rule: RuleId) -> Option<usize> {
        self.cycle_of[rule.index()]
    }

    pub fn is_header(&self, rule: RuleId) -> bool {
        self.cycle_of(rule).is_some_and(|cycle| self.cycles[cycle].header == Some(rule))
    }

    /// The cycle in which the rule is a state.
    pub fn machine_of(&self, rule: RuleId) -> Option<usize> {
        self.cycle_of(rule).filter(|&cycle| self.cycles[cycle].header.is_none())
    }

    pub fn is_written_out(&self, rule: RuleId) -> bool {
        self.written_out[rule.index()]
    }

    /// Whether it needs to know the least operator level to take.
    pub fn takes_level(&self, rule: RuleId) -> bool {
        self.takes_level[rule.index()]
    }

    fn choose_written_out(&self, entries: &[RuleId]) -> Vec<bool> {
        let mut uses = vec![0; self.rules.len()];
        let mut pending = entries.to_vec();
        while let Some(rule) = pending.pop() {
            uses[rule.index()] += 1;
            if uses[rule.index()] > 1 {
                continue;
            }
            match self
                .cycle_of(rule)
                .filter(|_| self.is_header(rule) || self.machine_of(rule).is_some())
            {
                Some(cycle) => {
                    let calls = self.cycles[cycle]
                        .members
                        .iter()
                        .flat_map(|&member| callees(&self[member]));
                    pending.push_all(calls.filter(|&callee| self.cycle_of(callee) != Some(cycle)));
                }
                None => pending.push_all(callees(&self[rule])),
            }
        }
        let helpers = |rule| {
            callees(rule).filter(|&callee| !self[callee].counted).map(RuleId::index).collect_vec()
        };
        let calls: Vec<Vec<usize>> = self.rules.iter().map(helpers).collect_vec();
        let mut weights = vec![0usize; self.rules.len()];
        for members in graph::components(&calls) {
            let below =
                members.iter().flat_map(|&member| &calls[member]).map(|&callee| weights[callee]);
            let weight = members
                .iter()
                .map(|&member| size(&self.rules[member]))
                .chain(below)
                .fold(0, usize::saturating_add);
            members.iter().for_each(|&member| weights[member] = weight);
        }
        let choose = |(at, rule): (usize, &Rule)| {
            !rule.counted
                && !self.inlining.lists.contains(&RuleId::new(at))
                && self.machine_of(RuleId::new(at)).is_none()
                && (uses[at] == 1 || weights[at] <= SMALL)
        };
        self.rules.iter().enumerate().map(choose).collect_vec()
    }
}

impl std::ops::Index<RuleId> for Layout {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }
}

pub fn callees(rule: &Rule) -> impl Iterator<Item = RuleId> {
    rule.alternatives.iter().flatten().copied().filter_map(called)
}

fn has_levels(rule: &Rule) -> bool {
    rule.alternatives.iter().any(|symbols| matches!(symbols.first(), Some(Symbol::Level(_))))
}

fn size(rule: &Rule) -> usize {
    rule.alternatives.iter().map(|symbols| symbols.len() + 1).sum()
}

/// The member that, as the top of a loop with the others written out inside it, gives the least code.
fn header(rules: &[Rule], jumps: &[Vec<usize>], members: &[usize]) -> Option<RuleId> {
    if members.len() > MOST_IN_LOOP {
        return None;
    }
    let code_size = |header: usize| {
        let onward = |&member: &usize| {
            jumps[member]
                .iter()
                .filter(|&&to| to != header)
                .filter_map(|to| members.binary_search(to).ok())
                .collect_vec()
        };
        let onward: Vec<Vec<usize>> = members.iter().map(onward).collect_vec();
        let mut sizes = vec![0usize; members.len()];
        for at in graph::components(&onward).into_iter().flatten() {
            sizes[at] = onward[at]
                .iter()
                .map(|&to| sizes[to])
                .fold(size(&rules[members[at]]), usize::saturating_add);
        }
        graph::cycles(&onward).is_empty().then(|| (sizes.into_iter().max(), header))
    };
    // An operator loop ends with `break`, so it has to be the header.
    let operator_loop = members.iter().copied().find(|&member| has_levels(&rules[member]));
    let candidates =
        members.iter().copied().filter(|&member| operator_loop.is_none_or(|only| only == member));
    let (code, header) = candidates.filter_map(code_size).min()?;
    let once: usize = members.iter().map(|&member| size(&rules[member])).sum();
    (code? <= 2 * once + SMALL).then_some(RuleId::new(header))
}
