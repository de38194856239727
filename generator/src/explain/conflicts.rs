//! Conflicts that nothing settles: ambiguous, short of lookahead, or beyond any lookahead that was tried.

use super::words;
use crate::analysis::budget::Budget;
use crate::analysis::shortest::Shortest;
use crate::decide::examples::{Derivation, Examples};
use crate::diagnostic::{Diagnostic, Location};
use crate::lower::{Grammar, Symbol, TokenId};
use crate::settle::{Dispute, Plan};

const STEPS_PER_EXAMPLE: usize = 20_000;
/// Of a conflict between more alternatives than this, only these many are shown.
const MOST_SHOWN: usize = 4;

impl Dispute {
    pub fn explain(&self, grammar: &Grammar, plan: &Plan, shortest: &Shortest) -> Diagnostic {
        match &self.witness {
            Some(witness) => note_predicates(witness.explain(grammar), &witness.derivations()),
            None => self.explain_lookahead(grammar, plan, shortest),
        }
    }

    fn explain_lookahead(&self, grammar: &Grammar, plan: &Plan, shortest: &Shortest) -> Diagnostic {
        let (rule, ref conflict) = self.conflicts[0];
        let (limit, shared) = (grammar.settings.lookahead, conflict.lookahead.len());
        let mut shown = Vec::new();
        for (&alternative, origin) in conflict
            .alternatives
            .iter()
            .zip(conflict.origins(&plan.productions[rule]))
            .take(MOST_SHOWN)
        {
            let examples =
                Examples { facts: plan.facts(), shortest, budget: &Budget::new(STEPS_PER_EXAMPLE) };
            let example = examples.taking(rule, alternative, &conflict.lookahead);
            let can_end =
                plan.first.can_skip_all(&plan.productions[rule].alternatives[alternative].symbols);
            shown.push((words::written(grammar, origin, example.as_ref()), example, can_end));
        }
        let name = shown[0].0.rule;
        let message = match self.enough {
            Some(enough) => {
                format!("`{name}` needs {enough} tokens of lookahead, and the limit is {limit}")
            }
            None => format!("no fixed lookahead was found that decides `{name}`"),
        };
        let labels = shown.iter().enumerate().map(|(at, (written, _, can_end))| {
            let subject = if written.is_alternative { "this" } else { &written.phrase };
            let verb = if *can_end { "ends at" } else { "is taken at" };
            (written.location, format!("in input {}, {subject} {verb} the •", at + 1))
        });
        let mut diagnostic = words::labelled(Diagnostic::error(Location::Whole, message), labels);
        for ((_, example, _), heading) in
            shown.iter().zip(["input 1", "input 2", "input 3", "input 4"])
        {
            let unknown = || format!("… • «{}» …", words::tokens(grammar, &conflict.lookahead));
            diagnostic = diagnostic.footer(
                heading,
                example
                    .as_ref()
                    .map_or_else(unknown, |example| words::input(grammar, example, shared)),
            );
        }
        diagnostic = diagnostic.note(if shared < limit && conflict.lookahead.last() != Some(&TokenId::EOF) {
            "the search reached its work limit after the tokens in «», which the inputs share".to_owned()
        } else if self.enough.is_none() && self.too_little > limit {
            format!("the parser has to choose at the •, but the inputs share the tokens in «»; {} tokens are too few as well", self.too_little)
        } else {
            "the parser has to choose at the •, but the inputs share the tokens in «»".to_owned()
        });
        let examples: Vec<_> =
            shown.iter().filter_map(|(_, example, _)| example.as_ref()).collect();
        note_predicates(diagnostic, &examples).help(match self.enough {
            Some(enough) => format!("raise the limit with #![lookahead({enough})], or with `--lookahead {enough}` in the command"),
            None => "let both use one rule for the part that they share, so that the choice comes after it; an `=>?` action can refuse what that lets through".to_owned(),
        })
    }
}

fn note_predicates(diagnostic: Diagnostic, examples: &[&Derivation]) -> Diagnostic {
    let mut symbols = examples.iter().flat_map(|example| example.after_decision());
    if !symbols.any(|symbol| matches!(symbol, Symbol::Predicate(_))) {
        return diagnostic;
    }
    diagnostic.note("a #[when] cannot make this choice, as a token or an action comes before it, and no action is delayed past a predicate")
}
