//! A decided plan in; a diagnostic out for each `#[prefer]` that settles nothing or loses a sentence, and for each
//! alternative that is never chosen.

use super::fixes::SettingFixes;
use super::marks::Mark;
use super::words;
use crate::analysis::budget::Budget;
use crate::analysis::productions::{Origin, Productions};
use crate::analysis::shortest::Shortest;
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Edit, Severity, has_errors};
use crate::lower::{Grammar, Prefer, PreferId, Searching};
use crate::settle::{self, Loss, Plan};
use crate::sorted::SortedMap;
use crate::syntax::{self, PreferKind};
use std::cell::OnceCell;

/// The work that may go into finding a sentence that one `#[prefer]` loses, and that all of them do.
const STEPS_PER_PREFERENCE: usize = 200_000;
const STEPS_FOR_ALL: usize = 800_000;

pub fn check(source: &syntax::Grammar, grammar: &Grammar, plan: &Plan) -> Vec<Diagnostic> {
    let mut diagnostics = never_chosen(grammar, plan);
    let commits = grammar.settings.searching == Searching::No && !grammar.prefers.is_empty();
    if !commits || has_errors(&diagnostics) {
        return diagnostics;
    }
    let written = Productions::new(grammar);
    let in_use = written
        .reachable()
        .into_iter()
        .concat_map(|rule| &written[rule].alternatives)
        .concat_map(|each| &each.preferences);
    let mut settled: SortedMap<PreferId, Vec<_>> =
        in_use.map(|preference| (preference.id, Vec::new())).collect();
    for (rule, conflict) in plan.conflicts() {
        conflict
            .settled_by
            .iter()
            .for_each(|&id| settled.get_or_default(id).push((rule, conflict)));
    }
    let (shortest, share) = (OnceCell::new(), STEPS_FOR_ALL / settled.len().max(1));
    for (id, conflicts) in settled.into_iter().filter(|&(id, _)| !grammar[id].allow_unused) {
        let prefer = &grammar[id];
        if conflicts.is_empty() && prefer.kind == PreferKind::Plain {
            diagnostics.push(
                Diagnostic::warning(prefer.location, "this #[prefer] settles nothing")
                    .help("lookahead decides without it, so remove it")
                    .fix("Remove the #[prefer]", [Edit::replace(prefer.location, "")]),
            );
        } else if prefer.kind != PreferKind::Always && !conflicts.is_empty() {
            let shortest = shortest.get_or_init(|| Shortest::new(&plan.productions));
            let budget = Budget::new(STEPS_PER_PREFERENCE.min(share));
            let lost = conflicts.into_iter().find_map(|conflict| {
                settle::lost_sentence(grammar, plan, shortest, conflict, &budget)
            });
            diagnostics.push_all(lost.map(|lost| loses(source, grammar, prefer, &lost)));
        }
    }
    diagnostics
}

fn loses(source: &syntax::Grammar, grammar: &Grammar, prefer: &Prefer, lost: &Loss) -> Diagnostic {
    let is_lazy = prefer.kind == PreferKind::Lazy;
    let name = if is_lazy { "lazy suffix" } else { "#[prefer]" };
    let mark =
        &Mark::each(grammar, &[(&lost.loser, Some(&lost.derivation)), (&lost.winner, None)])[0];
    let warning = Diagnostic::warning(
        prefer.location,
        format!("this {name} makes the parser reject valid input"),
    )
    .here("the parser commits to this at the •")
    .also(mark.written.location, format!("in the input, {} {} the •", mark.subject(), mark.verb()))
    .footer("input", words::input(grammar, &lost.derivation, 0))
    .help("to take such input, let the parser search with #![lookahead(any)]")
    .fix_lookahead(source, "any");
    if is_lazy {
        return warning;
    }
    warning
        .help("if it should be rejected, write #[prefer(always)], which commits on the next token")
        .fix("Change to #[prefer(always)]", [Edit::replace(prefer.location, "#[prefer(always)]")])
}

fn never_chosen(grammar: &Grammar, plan: &Plan) -> Vec<Diagnostic> {
    let is_ordered = grammar.settings.searching == Searching::Ordered;
    let explain = |origin: Origin| {
        let written = words::written(grammar, origin);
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
        let error = Diagnostic::error(written.location, message);
        if is_ordered {
            Diagnostic { severity: Severity::Warning, ..error }
                .note(
                    "wherever it could stand, an earlier or a preferred alternative matches the same text",
                )
                .help("remove it, or put it before the one that wins")
        } else {
            error
                .note("wherever it could stand, something marked #[prefer], or a keyword, wins")
                .help("remove it, or move the #[prefer]")
        }
    };
    let is_allowed =
        |origin: &Origin| is_ordered && grammar[grammar[origin.rule()].owner].allow_unused;
    let causes = without_consequences(grammar, plan.never_chosen());
    causes.into_iter().filter(|origin| !is_allowed(origin)).map(explain).collect_vec()
}

/// Leaves out those that only the others lead to.
fn without_consequences(grammar: &Grammar, mut dead: Vec<Origin>) -> Vec<Origin> {
    if dead.len() > 1 {
        let mut alive = Productions::new(grammar);
        for rule in &mut alive.rules[..grammar.rules.len()] {
            rule.alternatives.retain(|each| dead.binary_search(&each.origins[0]).is_err());
        }
        let reached = alive.reachable();
        dead.retain(|origin| reached.binary_search(&origin.rule()).is_ok());
    }
    dead
}
