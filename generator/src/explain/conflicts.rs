//! Conflicts that nothing settles: ambiguous, short of lookahead, or beyond any lookahead that was tried.

use super::ambiguity::Witness;
use super::words;
use crate::analysis::budget::Budget;
use crate::analysis::productions::Origin;
use crate::analysis::shortest::Shortest;
use crate::decide::Conflict;
use crate::decide::examples::{Derivation, Examples};
use crate::diagnostic::{Diagnostic, Location};
use crate::limits::MAX_LOOKAHEAD;
use crate::lower::{Grammar, RuleId, Symbol, TokenId};
use crate::rewrite::{Plan, Planner};
use crate::sorted::{self, SortedMap, SortedSet};

const STEPS_FOR_ALL_WITNESSES: usize = 600_000;
const STEPS_PER_WITNESS: usize = 150_000;
const STEPS_PER_EXAMPLE: usize = 20_000;
/// Of a conflict between more alternatives than this, only these many are shown.
const MOST_SHOWN: usize = 4;

/// The conflicts that share alternatives as written, and so are one mistake.
pub struct Dispute<'p> {
    origins: SortedSet<Origin>,
    conflicts: Vec<(RuleId, &'p Conflict)>,
    pub witness: Option<Witness>,
    /// The least lookahead that settles it, and the most that is known not to.
    enough: Option<usize>,
    too_little: usize,
}

impl<'p> Dispute<'p> {
    pub fn all(plan: &'p Plan, shortest: &Shortest) -> Vec<Self> {
        let mut disputes: Vec<Option<Self>> = Vec::new();
        let mut dispute_of: SortedMap<Origin, usize> = SortedMap::default();
        for (rule, conflict) in
            plan.conflicts().filter(|(_, conflict)| conflict.settled_by.is_empty())
        {
            let choice = conflict.choice(&plan.productions[rule]);
            let mut joined = Self {
                origins: SortedSet::default(),
                conflicts: Vec::new(),
                witness: None,
                enough: None,
                too_little: 0,
            };
            for mut earlier in
                choice.iter().filter_map(|origin| disputes[*dispute_of.get(origin)?].take())
            {
                joined.origins.extend(earlier.origins.iter().copied());
                joined.conflicts.append(&mut earlier.conflicts);
            }
            joined.origins.extend(choice);
            joined.conflicts.push((rule, conflict));
            dispute_of.extend(joined.origins.iter().map(|&origin| (origin, disputes.len())));
            disputes.push(Some(joined));
        }
        let mut disputes: Vec<_> = disputes.into_iter().flatten().collect();
        sorted::sort_by_key(&mut disputes, |dispute| dispute.origins.first().copied());
        let budget = Budget::new(STEPS_FOR_ALL_WITNESSES);
        let count = disputes.len();
        for (done, dispute) in disputes.iter_mut().enumerate() {
            budget.lend(2 * budget.left() / (count - done + 1), |share| {
                dispute.find_witness(plan, shortest, share)
            });
        }
        disputes
    }

    fn find_witness(&mut self, plan: &Plan, shortest: &Shortest, budget: &Budget) {
        sorted::sort_by_key(&mut self.conflicts, |&(rule, _)| shortest.around(rule));
        for (done, &(rule, conflict)) in self.conflicts.iter().enumerate() {
            let share =
                STEPS_PER_WITNESS.min(2 * budget.left() / (self.conflicts.len() - done + 1));
            let found = budget.lend(share, |budget| {
                Witness::find(
                    &Examples { facts: plan.facts(), shortest, budget },
                    rule,
                    &conflict.pairs(),
                )
            });
            self.witness = self.witness.take().into_iter().chain(found).min_by_key(Witness::length);
        }
    }

    pub fn touches(&self, origins: &SortedSet<Origin>) -> bool {
        !self.origins.is_disjoint(origins)
    }

    pub fn explain(&self, grammar: &Grammar, plan: &Plan, shortest: &Shortest) -> Diagnostic {
        match &self.witness {
            Some(witness) => note_predicates(witness.explain(grammar), &witness.derivations()),
            None => self.explain_lookahead(grammar, plan, shortest),
        }
    }

    fn explain_lookahead(&self, grammar: &Grammar, plan: &Plan, shortest: &Shortest) -> Diagnostic {
        let (rule, conflict) = self.conflicts[0];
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

/// Finds the least lookahead above the limit that settles each dispute without a witness.
pub fn find_lookahead(disputes: &mut [Dispute], planner: &Planner, failed: &Plan, limit: usize) {
    let budget = Budget::new(planner.allowance() / 2);
    let mut open: Vec<_> =
        disputes.iter_mut().filter(|dispute| dispute.witness.is_none()).collect();
    for lookahead in limit + 1..=MAX_LOOKAHEAD {
        if open.is_empty() {
            return;
        }
        let undecided = planner.probe(lookahead, failed.frozen.clone(), &budget).undecided();
        if budget.is_spent() {
            return;
        }
        open.retain_mut(|dispute| {
            let is_open = dispute.touches(&undecided);
            if is_open {
                dispute.too_little = lookahead
            } else {
                dispute.enough = Some(lookahead)
            }
            is_open
        });
    }
}

fn note_predicates(diagnostic: Diagnostic, examples: &[&Derivation]) -> Diagnostic {
    let mut symbols = examples.iter().flat_map(|example| example.after_decision());
    if !symbols.any(|symbol| matches!(symbol, Symbol::Predicate(_))) {
        return diagnostic;
    }
    diagnostic.note("a #[when] cannot make this choice, as a token or an action comes before it, and no action is delayed past a predicate")
}
