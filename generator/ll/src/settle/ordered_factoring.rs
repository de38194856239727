//! The rules of an ordered grammar in; the same rules out, left-factored wherever that is proved to keep the
//! first parse of every input.
//!
//! Manuals write `sum "?" … | sum` at each level of an expression. No fixed lookahead sees past `sum`, so
//! each level would be searched. Prefixes that hold only tokens and short rules are left to lookahead.

use crate::analysis::first::First;
use crate::analysis::follow::Follow;
use crate::analysis::productions::{Alternative, Productions, Role, called};
use crate::analysis::token_set::TokenSet;
use crate::collect::CollectVec;
use crate::decide::Facts;
use crate::graph;
use crate::lower::{RuleId, Symbol};
use crate::regular::{Derivatives, Prover, brackets, is_balanced};
use crate::rewrite::delay::Delay;
use crate::rewrite::draft::Draft;
use crate::rewrite::factoring::{Factored, shared_prefixes};
use crate::sorted::SortedMap;

/// The work for all proofs, and in a small grammar for each of its symbols. One proof may take half of what is left.
const STEPS_PER_SYMBOL: usize = 250;
const STEPS: usize = 700_000;
/// What an easy proof gets after hard ones have taken the rest.
const LEAST_STEPS_PER_PROOF: usize = 3_000;
/// How many of the shared prefixes of some alternatives are tried, the longest first.
const MOST_PREFIXES: usize = 3;

pub fn factor(draft: &mut Draft) {
    // The proofs speak of the rules as they were. Factoring changes neither their texts nor what follows them.
    let productions = &draft.productions.clone();
    let first = &First::new(productions);
    let facts = Facts { productions, first, follow: &Follow::new(productions, first) };
    let brackets = &brackets(draft.grammar);
    let steps = STEPS.min(STEPS_PER_SYMBOL * productions.size());
    let mut factorer =
        Factorer { facts, brackets, steps, is_long: long_rules(productions), prover: None };
    let plain = facts.follow.reachable.iter().filter(|&&it| productions[it].role == Role::Plain);
    // Each rule, with the one whose end it shares.
    let mut pending = plain.rev().map(|&rule| (rule, rule)).collect_vec();
    while let Some((rule, context)) = pending.pop() {
        let mut replacements = SortedMap::default();
        for members in factorer.groups(draft, rule) {
            if let Some(factored) = factorer.longest_safe(draft, (rule, context), &members) {
                let (merged, rest) = factored.with_own_helper(draft, rule);
                replacements.extend(members.iter().map(|&member| (member, None)));
                replacements.insert(members[0], Some(merged));
                pending.push((rest, context));
            }
        }
        let old = std::mem::take(&mut draft.productions[rule].alternatives).into_iter().enumerate();
        let new = old.filter_map(|(index, kept)| replacements.remove(&index).unwrap_or(Some(kept)));
        draft.productions[rule].alternatives = new.collect_vec();
    }
}

/// For each rule, whether its texts can be of any length.
fn long_rules(productions: &Productions) -> Vec<bool> {
    let mut edges = Vec::new();
    for rule in &productions.rules {
        let symbols = rule.alternatives.iter().concat_map(|it| &it.symbols);
        edges.push(symbols.copied().filter_map(called).map(RuleId::index).collect_vec());
    }
    let mut is_long = vec![true; edges.len()];
    for group in graph::components(&edges) {
        if let [only] = group[..] {
            is_long[only] = edges[only].iter().any(|&callee| is_long[callee]);
        }
    }
    is_long
}

struct Factorer<'a> {
    facts: Facts<'a>,
    brackets: &'a [i8],
    is_long: Vec<bool>,
    steps: usize,
    /// Made for the first proof.
    prover: Option<Prover<'a>>,
}

impl Factorer<'_> {
    /// Alternatives that start with one symbol, and that no rival stands between in the order of the search.
    fn groups(&self, draft: &Draft, rule: RuleId) -> Vec<Vec<usize>> {
        let alternatives = &draft.productions[rule].alternatives;
        let (mut groups, mut open) = (Vec::<Vec<usize>>::new(), SortedMap::default());
        for (index, Alternative { symbols, preferences, .. }) in alternatives.iter().enumerate() {
            let head = Delay::Helpers.head(draft, symbols).filter(|_| preferences.is_empty());
            let Some(head) = head.map(|at| draft.original(symbols[at])) else { continue };
            let is_clear = |&&group: &&usize| {
                let last = groups[group][groups[group].len() - 1];
                alternatives[last + 1..index].iter().all(|it| self.are_apart(&it.symbols, symbols))
            };
            if let Some(&group) = open.get(&head).filter(is_clear) {
                groups[group].push(index);
            } else {
                open.insert(head, groups.len());
                groups.push(vec![index]);
            }
        }
        groups.retain(|members| members.len() > 1);
        groups
    }

    /// Whether no token can start both.
    fn are_apart(&self, one: &[Symbol], other: &[Symbol]) -> bool {
        let Facts { productions, first, .. } = self.facts;
        let (mut ones, mut others) = (TokenSet::default(), TokenSet::default());
        !first.add_sequence(productions, one, &mut ones)
            && !first.add_sequence(productions, other, &mut others)
            && !ones.meets(&others)
    }

    fn longest_safe(
        &mut self,
        draft: &Draft,
        (rule, context): (RuleId, RuleId),
        members: &[usize],
    ) -> Option<Factored> {
        let Facts { productions, first, .. } = self.facts;
        let mut prefixes = shared_prefixes(draft, rule, members);
        prefixes.retain(|Factored { prefix, .. }| {
            // A search passes over a bracket only if one alternative holds both its ends.
            prefix.iter().copied().filter_map(called).any(|callee| self.is_long[callee.index()])
                && !first.can_skip_all(prefix)
                && is_balanced(productions, self.brackets, prefix)
        });
        prefixes.into_iter().rev().take(MOST_PREFIXES).find(|Factored { prefix, rests }| {
            let rests = rests.iter().map(|rest| &rest.symbols[..]).collect_vec();
            if productions.has_predicates && !self.is_decided_by_next_token(&rests, context) {
                return false;
            }
            let new = || Prover::new(Derivatives::new(self.facts, self.brackets));
            let prover = self.prover.get_or_insert_with(new);
            let left = self.steps.saturating_sub(prover.derivatives.diagram.steps);
            let steps = LEAST_STEPS_PER_PROOF.max(left / 2);
            prover.is_factorable(context, prefix, &rests, steps)
        })
    }

    /// A predicate at the start of an alternative changes its place, and factoring makes new starts.
    fn is_decided_by_next_token(&self, rests: &[&[Symbol]], context: RuleId) -> bool {
        let Facts { productions, first, follow } = self.facts;
        let mut seen = TokenSet::default();
        rests.iter().all(|rest| {
            let mut starts = TokenSet::default();
            if first.add_sequence(productions, rest, &mut starts) {
                starts.add_all(follow.of_rule(context));
            }
            let is_new = !starts.meets(&seen);
            seen.add_all(&starts);
            is_new
        })
    }
}
