//! The conflict groups in; errors out for the few that look most like causes, and a count of the rest.

use super::ambiguity::Ambiguity;
use super::fixes::SettingFixes;
use super::{fixes, lookahead};
use crate::analysis::budget::Budget;
use crate::analysis::shortest::Shortest;
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Location};
use crate::lower::{Grammar, Searching};
use crate::settle::{ConflictGroup, Plan};
use crate::sorted;
use crate::syntax;

const MOST_SHOWN: usize = 5;
const MOST_NAMED: usize = 6;
const STEPS_FOR_ALL_TRIALS: usize = 300_000;

pub fn explain(
    source: &syntax::Grammar,
    grammar: &Grammar,
    plan: &Plan,
    groups: &[ConflictGroup],
) -> Vec<Diagnostic> {
    let counterexamples = groups.iter().map(|group| group.counterexample.as_ref());
    let mut all =
        counterexamples.map(|it| Some(Ambiguity::new(grammar, it?))).enumerate().collect_vec();
    // A choice on which work was cut short may be no fault at all.
    let is_sure = |at: usize| groups[at].counterexample.is_some() || !groups[at].is_cut_short(plan);
    if (0..groups.len()).any(is_sure) {
        all.retain(|&(at, _)| is_sure(at));
    }
    let unsure = groups.len() - all.len();
    // An ambiguity inside a rule shows again, with more around it, wherever that rule is opened.
    sorted::sort_by_key(&mut all, |(_, found)| {
        found.as_ref().map_or((usize::MAX, 0), Ambiguity::extent)
    });
    let (mut shown, mut hidden) = (Vec::<(usize, Option<Ambiguity>)>::new(), Vec::new());
    let is_crowded = all.len() > MOST_SHOWN;
    for (at, found) in all {
        let mut earlier = shown.iter().filter_map(|(_, other)| other.as_ref().zip(found.as_ref()));
        if shown.len() == MOST_SHOWN
            || earlier.any(|(cause, found)| found.repeats(cause, is_crowded))
        {
            hidden.push(at);
        } else {
            shown.push((at, found));
        }
    }
    sorted::sort_by_key(&mut shown, |&(at, _)| at);
    let (shortest, trials) = (Shortest::new(&plan.productions), Budget::new(STEPS_FOR_ALL_TRIALS));
    let explain = |(at, found): &(usize, Option<Ambiguity>)| match found {
        Some(ambiguity) => ambiguity.explain(source, plan, &trials),
        None => lookahead::explain(source, grammar, plan, &shortest, &groups[*at]),
    };
    let mut diagnostics = shown.iter().map(explain).collect_vec();
    let waiting = (unsure > 0).then(|| {
        let choices = if unsure == 1 { "choice is" } else { "choices are" };
        format!("{unsure} more {choices} still open, and may be settled by rewriting once the errors are fixed")
    });
    if !hidden.is_empty() {
        let hidden = hidden.iter().map(|&at| &groups[at]).collect_vec();
        diagnostics.push(rest(
            source,
            grammar,
            &hidden,
            groups.iter().any(|it| it.counterexample.is_some()),
        ));
    }
    if let Some((waiting, last)) = waiting.and_then(|waiting| Some((waiting, diagnostics.pop()?))) {
        diagnostics.push(last.note(waiting));
    }
    diagnostics
}

fn rest(
    source: &syntax::Grammar,
    grammar: &Grammar,
    hidden: &[&ConflictGroup],
    is_ambiguous: bool,
) -> Diagnostic {
    let mut names = Vec::new();
    for origin in hidden.iter().filter_map(|group| group.origins.first()) {
        let name = format!("`{}`", grammar[grammar[origin.rule()].owner].name);
        names.push_all(Some(name).filter(|name| !names.contains(name)));
    }
    let others = if names.len() > MOST_NAMED { " and other rules" } else { "" };
    names.truncate(MOST_NAMED);
    let conflicts = if hidden.len() == 1 { "conflict is" } else { "conflicts are" };
    let message = format!("{} more {conflicts} not shown", hidden.len());
    let error = Diagnostic::error(Location::Whole, message)
        .note(format!("in {}{others}; fixing those above may remove some", names.join(", ")));
    if !is_ambiguous && grammar.settings.searching == Searching::No {
        error.help(lookahead::SEARCH).fix_lookahead(source, "any")
    } else if fixes::has_settings(source) {
        error
            .help("to take the grammar as it stands, add #![ordered]: of several parses, the one with the earlier alternative wins")
            .fix_by_adding(source, "#![ordered]")
    } else {
        error
    }
}
