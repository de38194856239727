//! A conflict with no sign of ambiguity in; an error out, which says how much lookahead it needs, if any is enough.

use super::fixes::SettingFixes;
use super::marks::Mark;
use super::words;
use crate::analysis::budget::Budget;
use crate::analysis::shortest::Shortest;
use crate::collect::CollectVec;
use crate::decide::examples::Examples;
use crate::diagnostic::{Diagnostic, Location};
use crate::lower::{Grammar, TokenId};
use crate::settle::{ConflictGroup, Plan, WrittenAlternative};
use crate::syntax;

const STEPS_PER_EXAMPLE: usize = 20_000;
/// Of a conflict between more alternatives, only these many are shown.
const HEADINGS: [&str; 4] = ["input 1", "input 2", "input 3", "input 4"];

pub const SEARCH: &str = "let the parser search as far ahead as it takes, with #![lookahead(any)], or with `--lookahead any` in the command";

pub fn explain(
    source: &syntax::Grammar,
    grammar: &Grammar,
    plan: &Plan,
    shortest: &Shortest,
    group: &ConflictGroup,
) -> Diagnostic {
    let (rule, ref conflict) = group.conflicts[0];
    let (limit, shared) = (grammar.settings.lookahead, conflict.lookahead.len());
    let mut shown = Vec::new();
    for &alternative in conflict.alternatives.iter().take(HEADINGS.len()) {
        let budget = &Budget::new(STEPS_PER_EXAMPLE);
        let examples = Examples { facts: plan.facts(), shortest, budget };
        let example = examples.taking(rule, alternative, &conflict.lookahead).or_else(|| {
            let budget = &Budget::new(STEPS_PER_EXAMPLE);
            Examples { budget, ..examples }.taking_quickly(rule, alternative, &conflict.lookahead)
        });
        shown.push((WrittenAlternative::new(&plan.productions, rule, alternative), example));
    }
    let marks =
        Mark::each(grammar, &shown.iter().map(|(rival, it)| (rival, it.as_ref())).collect_vec());
    let name = marks[0].written.rule;
    let message = match group.enough {
        Some(enough) => {
            format!("`{name}` needs {enough} tokens of lookahead, and the limit is {limit}")
        }
        None => format!("no fixed lookahead was found that decides `{name}`"),
    };
    let labels = marks.iter().enumerate().map(|(at, mark)| {
        (
            mark.written.location,
            format!("in input {}, {} {} the •", at + 1, mark.subject(), mark.verb()),
        )
    });
    let mut diagnostic = words::labelled(Diagnostic::error(Location::Whole, message), labels);
    for ((_, example), heading) in shown.iter().zip(HEADINGS) {
        let input = match example {
            Some(example) => words::input(grammar, example, shared),
            None => format!("… • «{}» …", words::tokens(grammar, &conflict.lookahead)),
        };
        diagnostic = diagnostic.footer(heading, input);
    }
    let choice = "the parser has to choose at the •, but the inputs share the tokens in «»";
    diagnostic =
        diagnostic.note(if shared < limit && conflict.lookahead.last() != Some(&TokenId::EOF) {
            "the generator reached its work limit after the tokens in «», which the inputs share"
                .to_owned()
        } else if group.enough.is_none() && group.too_little > limit {
            format!("{choice}; {} tokens are too few as well", group.too_little)
        } else {
            choice.to_owned()
        });
    diagnostic = words::note_predicates(diagnostic, shown.iter().filter_map(|(_, it)| it.as_ref()));
    match group.enough {
        Some(enough) => diagnostic
            .help(format!("raise the limit with #![lookahead({enough})], or with `--lookahead {enough}` in the command; #![lookahead(any)] has none"))
            .fix_lookahead(source, &enough.to_string()),
        None => diagnostic.help(SEARCH).help(
            "or let both use one rule for the part that they share, so that the choice comes after it",
        ),
    }
    .fix_lookahead(source, "any")
}
