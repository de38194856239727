//! A draft in; a plan out, in which no transformation can remove another conflict.
//!
//! Each round decides the rules that have changed, and applies one transformation against each conflict. A budget
//! for each choice as written makes the rounds end.

use super::counterexample::Counterexample;
use super::decider::Decider;
use super::plan::Plan;
use super::transformations::{Chooser, Transformation};
use crate::analysis::budget::Budget;
use crate::analysis::first::First;
use crate::analysis::follow::Follow;
use crate::analysis::productions::{Alternative, Origin, size};
use crate::analysis::shortest::Shortest;
use crate::collect::{CollectVec, PushAll};
use crate::decide::examples::Examples;
use crate::decide::{Conflict, Facts, Verdict};
use crate::lower::{Grammar, NodeId, RuleId, Searching};
use crate::rewrite::delay::Delay;
use crate::rewrite::draft::Draft;
use crate::rewrite::{factoring, fusing};
use crate::sorted::{SortedMap, SortedSet};
use std::cell::OnceCell;

/// The work that may go into one choice as written. Unfolding `a = "(" a ")"` beside `b = "(" b ")"`
/// never ends by itself.
const STEPS_PER_CHOICE: usize = 150_000;
/// The same where a search can take over.
const STEPS_BEFORE_SEARCH: usize = 12_000;
const STEPS_PER_SYMBOL: usize = 8;
const STEPS_PER_COUNTEREXAMPLE: usize = 20_000;
/// After this much work, it is worth asking whether the grammar is ambiguous and all work in vain.
pub const STEPS_BEFORE_AMBIGUITY_CHECK: usize = 100_000;
const STEPS_PER_AMBIGUITY_CHECK: usize = 60_000;
const STEPS_PER_SUSPECT: usize = 3_000;

/// How far to go for each choice as written.
#[derive(Clone, Default)]
pub struct Policy {
    /// These only get their visible prefixes factored.
    pub frozen: SortedSet<Origin>,
    /// For these, the markers of written rules may be delayed.
    pub may_delay_actions: SortedSet<Origin>,
    /// The written rules whose conflicts are left to a search.
    pub untouched: SortedSet<NodeId>,
    /// Whether to stop, once the work is long, at an ambiguity that nothing can settle.
    pub checks_ambiguity: bool,
}

pub struct Rounds<'a> {
    draft: Draft<'a>,
    first: First,
    limit: usize,
    policy: &'a Policy,
    budget: &'a Budget,
    decider: &'a Decider,
    /// The budget at the start.
    allowance: usize,
    /// The last verdict on each rule that needed no step.
    verdicts: SortedMap<RuleId, Verdict>,
    /// The reach of each of those that has less than the limit.
    shallow: SortedMap<RuleId, usize>,
    /// The steps that are left when it is time to look for an ambiguity.
    check_at: Option<usize>,
    fatal_ambiguity: Option<Counterexample>,
    spent: SortedMap<Origin, usize>,
    given_up: SortedSet<Origin>,
}

/// A step, the rule that needs it, and the choice that pays for it.
type Work = (RuleId, Transformation, Vec<Origin>);

impl<'a> Rounds<'a> {
    pub fn new(
        draft: Draft<'a>,
        limit: usize,
        policy: &'a Policy,
        budget: &'a Budget,
        decider: &'a Decider,
    ) -> Self {
        let first = First::new(&draft.productions);
        Self {
            draft,
            first,
            limit,
            policy,
            budget,
            decider,
            allowance: budget.left(),
            verdicts: SortedMap::default(),
            shallow: SortedMap::default(),
            check_at: budget
                .left()
                .checked_sub(STEPS_BEFORE_AMBIGUITY_CHECK)
                .filter(|_| policy.checks_ambiguity),
            fatal_ambiguity: None,
            spent: SortedMap::default(),
            given_up: SortedSet::default(),
        }
    }

    pub fn run(mut self) -> Plan {
        loop {
            self.first.catch_up(&self.draft.productions);
            let follow = Follow::new(&self.draft.productions, &self.first);
            self.budget.spend(follow.reachable.len() * 4);
            let was_full_round = self.verdicts.is_empty();
            let work = self.decide_all(&follow);
            if self.fatal_ambiguity.is_some() {
                self.given_up.extend(work.into_iter().concat_map(|(.., choice)| choice));
                return self.finish(follow);
            } else if !work.is_empty() {
                self.apply(work);
            } else if was_full_round {
                return self.finish(follow);
            } else {
                // A step in one rule changes what follows others.
                (self.verdicts, self.shallow) = Default::default();
            }
        }
    }

    fn decide_all(&mut self, follow: &Follow) -> Vec<Work> {
        let facts = Facts { productions: &self.draft.productions, first: &self.first, follow };
        let shortest = OnceCell::new();
        let searching = facts.productions.searching;
        let patience =
            if searching == Searching::No { STEPS_PER_CHOICE } else { STEPS_BEFORE_SEARCH };

        let (mut work, mut suspects) = (Vec::new(), Vec::new());
        for &rule in &follow.reachable {
            if self.verdicts.contains_key(&rule) {
                continue;
            }
            let (before, known) = (self.budget.left(), work.len());
            let bounded = self.decider.rule(facts, rule, self.limit, self.budget);
            let verdict = bounded.verdict;
            for conflict in &verdict.conflicts {
                let choice = conflict.choice(&facts.productions[rule]);
                let is_in =
                    |set: &SortedSet<Origin>| choice.iter().all(|origin| set.contains(origin));
                let is_settled = !conflict.settled_by.is_empty();
                if self.check_at.is_some() && !is_settled {
                    suspects.push((rule, conflict.pairs()));
                }
                let delay = if is_in(&self.policy.may_delay_actions) && !is_settled {
                    Delay::Rules
                } else {
                    Delay::Helpers
                };
                let chooser = Chooser {
                    draft: &self.draft,
                    facts,
                    rule,
                    conflict,
                    delay,
                    budget: self.budget,
                };
                let is_costly =
                    |origin| self.spent.get(origin).is_some_and(|&spent| spent > patience);
                let is_untouched = self.policy.untouched.contains(&facts.productions[rule].owner);
                // These prefer one way where the alternatives part, as they do without a search.
                let prefers_late = conflict.is_firm(facts.productions)
                    || (is_untouched && is_settled && searching == Searching::Any);
                let step = if prefers_late || is_in(&self.policy.frozen) {
                    chooser.factoring().filter(|_| !self.budget.is_spent())
                } else if is_untouched {
                    None
                } else if self.budget.is_spent() || choice.iter().all(is_costly) {
                    self.given_up.extend(choice.iter().copied());
                    None
                } else {
                    chooser.step()
                };
                // An ambiguity that `#[prefer]` settles right here needs no look at what follows.
                if is_settled
                    && matches!(step, Some(Transformation::Fuse(_)))
                    && is_ambiguous(facts, &shortest, rule, conflict, self.budget)
                {
                    continue;
                }
                work.push_all(step.map(|step| (rule, step, choice)));
            }
            let share = (before - self.budget.left()) / (work.len() - known).max(1);
            for (.., choice) in &work[known..] {
                charge(&mut self.spent, choice, share.min(STEPS_PER_CHOICE / 16));
            }
            if work.len() == known {
                self.verdicts.insert(rule, verdict);
                self.shallow.extend((bounded.reach < self.limit).then_some((rule, bounded.reach)));
            }
        }
        if !work.is_empty() && self.check_at.take_if(|at| self.budget.left() < *at).is_some() {
            self.fatal_ambiguity = fatal_ambiguity(facts, self.draft.grammar, suspects);
        }
        work
    }

    /// Takes the steps that do not get in each other's way. The others come up again.
    fn apply(&mut self, work: Vec<Work>) {
        let mut replaced: SortedMap<RuleId, SortedMap<usize, Vec<Alternative>>> =
            SortedMap::default();
        let mut touched = SortedSet::default();
        for (rule, step, choice) in &work {
            if self.budget.is_spent() {
                break;
            } else if let Transformation::Factor { .. } | Transformation::Unfold { .. } = step {
                let before = self.draft.growth;
                self.replace(*rule, step, replaced.get_or_default(*rule));
                self.pay(choice, before);
            }
        }
        for (rule, mut replacements) in replaced {
            let old = std::mem::take(&mut self.draft.productions[rule].alternatives);
            let new = old.into_iter().enumerate().concat_map(|(index, kept)| {
                replacements.remove(&index).unwrap_or_else(|| vec![kept])
            });
            self.draft.productions[rule].alternatives = new.collect_vec();
            touched.insert(rule);
        }
        for (_, step, choice) in &work {
            if self.budget.is_spent() {
                break;
            }
            let before = self.draft.growth;
            let mut claim = |rules: Vec<RuleId>| {
                let is_free = !rules.iter().any(|rule| touched.contains(rule));
                touched.extend(rules.into_iter().filter(|_| is_free));
                is_free
            };
            match step {
                Transformation::Split(split) if claim(split.rules()) => {
                    split.apply(&mut self.draft)
                }
                Transformation::Fuse(fusion) if claim(fusion.rules()) => {
                    let most = self.most_growth();
                    fusing::fuse(&mut self.draft, fusion, most);
                }
                _ => continue,
            }
            self.pay(choice, before);
        }
        self.verdicts.retain(|rule| !touched.contains(rule));
        self.shallow.retain(|rule| !touched.contains(rule));
    }

    fn replace(
        &mut self,
        rule: RuleId,
        step: &Transformation,
        replacements: &mut SortedMap<usize, Vec<Alternative>>,
    ) {
        match step {
            Transformation::Factor { members, opening, delay }
                if !members.iter().any(|member| replacements.contains_key(member)) =>
            {
                let merged = factoring::factor(&mut self.draft, rule, members, *opening, *delay);
                replacements.extend(members.iter().map(|&member| (member, Vec::new())));
                replacements.insert(members[0], vec![merged]);
            }
            Transformation::Unfold { heads, contested } if replacements.is_empty() => {
                let most = self.most_growth();
                for &(member, head) in heads {
                    if self.draft.growth > most {
                        break;
                    }
                    let unfolded = factoring::unfold(
                        &mut self.draft,
                        &self.first,
                        rule,
                        member,
                        head,
                        contested,
                    );
                    self.draft.growth += size(&unfolded);
                    replacements.insert(member, unfolded);
                }
            }
            _ => {}
        }
    }

    /// Where one step has to stop, so that it cannot run far past the budget.
    fn most_growth(&self) -> usize {
        self.draft.growth + self.budget.left() / STEPS_PER_SYMBOL
    }

    fn pay(&mut self, choice: &[Origin], growth_before: usize) {
        let steps = (self.draft.growth - growth_before + 1) * STEPS_PER_SYMBOL;
        self.budget.spend(steps);
        charge(&mut self.spent, choice, steps);
    }

    fn finish(self, follow: Follow) -> Plan {
        let Draft { productions, rewrites, .. } = self.draft;
        let spent = |origin: &Origin| self.spent.get(origin).copied().unwrap_or(0);
        let fair = self.given_up.iter().map(spent).sum::<usize>() / self.given_up.len().max(1) / 2;
        let starved = self.given_up.iter().copied().filter(|origin| spent(origin) < fair).collect();
        Plan {
            productions,
            first: self.first,
            follow,
            verdicts: self.verdicts,
            rewrites,
            limit: self.limit,
            frozen: self.policy.frozen.clone(),
            given_up: self.given_up,
            starved,
            shallow: self.shallow,
            cost: self.allowance - self.budget.left(),
            fatal_ambiguity: self.fatal_ambiguity,
        }
    }
}

/// An ambiguity that nothing can settle, between one of these pairs of alternatives.
fn fatal_ambiguity(
    facts: Facts,
    grammar: &Grammar,
    suspects: Vec<(RuleId, Vec<[usize; 2]>)>,
) -> Option<Counterexample> {
    let (shortest, budget) =
        (&Shortest::new(facts.productions), Budget::new(STEPS_PER_AMBIGUITY_CHECK));
    // A third alternative may yet win over both of a pair.
    let can_rank = !grammar.prefers.is_empty() || !grammar.predicates.is_empty();
    let share = STEPS_PER_SUSPECT.max(STEPS_PER_AMBIGUITY_CHECK / 2 / suspects.len().max(1));
    let mut suspects = suspects.into_iter().filter(|(_, pairs)| pairs.len() == 1 || !can_rank);
    suspects.find_map(|(rule, pairs)| {
        budget.lend(share, |budget| {
            Counterexample::find_plain(&Examples { facts, shortest, budget }, rule, &pairs)
        })
    })
}

fn charge(spent: &mut SortedMap<Origin, usize>, choice: &[Origin], steps: usize) {
    choice.iter().for_each(|&origin| *spent.get_or_default(origin) += steps);
}

fn is_ambiguous(
    facts: Facts,
    shortest: &OnceCell<Shortest>,
    rule: RuleId,
    conflict: &Conflict,
    budget: &Budget,
) -> bool {
    let shortest = shortest.get_or_init(|| Shortest::new(facts.productions));
    budget.lend(STEPS_PER_COUNTEREXAMPLE, |budget| {
        Examples { facts, shortest, budget }.ambiguity(rule, &conflict.pairs()).is_some()
    })
}
