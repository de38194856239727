//! What to say about a grammar that is decided: a `#[prefer]` that does nothing or too much.

use super::words;
use crate::analysis::budget::Budget;
use crate::analysis::productions::{Origin, Productions};
use crate::analysis::shortest::Shortest;
use crate::decide::Conflict;
use crate::decide::examples::Examples;
use crate::diagnostic::Diagnostic;
use crate::lower::{Grammar, PreferId, RuleId};
use crate::settle::{Plan, Witness};
use crate::sorted::{SortedMap, SortedSet};

const STEPS_PER_PREFERENCE: usize = 200_000;
const STEPS_FOR_ALL: usize = 1_000_000;
/// A first, short search under each conflict finds most ambiguities.
const STEPS_PER_SEARCH: [usize; 2] = [5_000, 60_000];

pub fn check(grammar: &Grammar, plan: &Plan) -> Vec<Diagnostic> {
    let mut diagnostics = never_chosen(grammar, plan);
    if grammar.prefers.is_empty() || !diagnostics.is_empty() {
        return diagnostics;
    }
    let written = Productions::new(grammar);
    let in_use = written
        .reachable()
        .into_iter()
        .flat_map(|rule| &written[rule].alternatives)
        .flat_map(|each| &each.preferences);
    let mut settled: SortedMap<PreferId, Vec<_>> =
        in_use.map(|preference| (preference.id, Vec::new())).collect();
    for (rule, conflict) in plan.conflicts() {
        conflict
            .settled_by
            .iter()
            .for_each(|&id| settled.get_or_default(id).push((rule, conflict)));
    }
    let (shortest, budget) = (Shortest::new(&plan.productions), Budget::new(STEPS_FOR_ALL));
    for (id, conflicts) in settled.into_iter().filter(|&(id, _)| !grammar[id].allow_unused) {
        let location = grammar[id].location;
        let search = |budget: &Budget| shows_ambiguity(plan, &shortest, &conflicts, budget);
        match conflicts.first() {
            None => diagnostics.push(
                Diagnostic::warning(location, "this #[prefer] settles nothing")
                    .help("lookahead decides without it, so remove it"),
            ),
            Some(_) if budget.lend(STEPS_PER_PREFERENCE, search) || budget.is_spent() => {}
            Some(&(rule, conflict)) => {
                diagnostics.push(may_reject(grammar, plan, &shortest, id, rule, conflict))
            }
        }
    }
    diagnostics
}

fn shows_ambiguity(
    plan: &Plan,
    shortest: &Shortest,
    conflicts: &[(RuleId, &Conflict)],
    budget: &Budget,
) -> bool {
    STEPS_PER_SEARCH.iter().any(|&steps| {
        conflicts.iter().any(|&(rule, conflict)| {
            budget.lend(steps, |budget| {
                Witness::find(
                    &Examples { facts: plan.facts(), shortest, budget },
                    rule,
                    &conflict.pairs(),
                )
                .is_some()
            })
        })
    })
}

fn may_reject(
    grammar: &Grammar,
    plan: &Plan,
    shortest: &Shortest,
    id: PreferId,
    rule: RuleId,
    conflict: &Conflict,
) -> Diagnostic {
    let message = "this #[prefer] settles a conflict that shows no sign of ambiguity, so valid input may be rejected";
    let mut diagnostic = Diagnostic::warning(grammar[id].location, message);
    let alternatives = &plan.productions[rule].alternatives;
    let loser = conflict
        .alternatives
        .iter()
        .find(|&&index| alternatives[index].preferences.iter().all(|each| each.id != id));
    let examples =
        Examples { facts: plan.facts(), shortest, budget: &Budget::new(STEPS_PER_SEARCH[1]) };
    if let Some(example) =
        loser.and_then(|&loser| examples.taking(rule, loser, &conflict.lookahead))
    {
        diagnostic =
            diagnostic.footer("input", words::input(grammar, &example, conflict.lookahead.len()));
    }
    diagnostic.help("remove it to see the conflict explained, or keep it and put #[allow(unused)] before the rule")
}

fn never_chosen(grammar: &Grammar, plan: &Plan) -> Vec<Diagnostic> {
    let (mut chosen, mut passed_over) = (SortedSet::<Origin>::default(), SortedSet::default());
    for &(rule, ref verdict) in plan.verdicts.iter() {
        let taken: SortedSet<_> = verdict.decision.taken().into_iter().collect();
        for (index, alternative) in plan.productions[rule].alternatives.iter().enumerate() {
            // A factored alternative is only a way to those of its helper, which have their own say.
            if taken.contains(&index) {
                chosen
                    .extend(alternative.origins.iter().copied().filter(|_| !alternative.is_merged));
            } else {
                passed_over.extend(alternative.origins.iter().copied());
            }
        }
    }
    let explain = |&origin: &Origin| {
        let written = words::written(grammar, origin, None);
        let message = match origin {
            _ if written.is_alternative => {
                format!("{} of `{}` can never be chosen", written.phrase, written.rule)
            }
            Origin::Production(..) => format!(
                "one way to match {} in `{}` can never be chosen",
                written.phrase, written.rule
            ),
            Origin::End(_) => format!("`{}` can never end", written.rule),
        };
        Diagnostic::error(written.location, message)
            .note("wherever it could stand, something marked #[prefer], or a keyword, wins")
            .help("remove it, or move the #[prefer]")
    };
    passed_over.iter().filter(|origin| !chosen.contains(origin)).map(explain).collect()
}
