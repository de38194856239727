//! Decides rules on steps of their own, so that a hard decision never costs an easy one its verdict.
//!
//! A decision whose tree is too large to build gets the verdict of a smaller lookahead limit. More
//! lookahead therefore does no worse than less.

use crate::analysis::budget::Budget;
use crate::decide::{Facts, Verdict, decide};
use crate::lower::{RuleId, Searching, TokenId};
use crate::sorted::SortedMap;

/// What each decision may take, whatever the others took, and what each alternative adds to that.
const OWN_STEPS: usize = 3_000;
const STEPS_PER_ALTERNATIVE: usize = 20;
/// What it may borrow while the grammar is still being rewritten.
const BORROWED_STEPS: usize = 40_000;

pub struct Decider {
    /// For borrowing.
    spare: Budget,
    /// For the decisions that are still shallow when rewriting is over.
    reserve: Budget,
}

pub struct BoundedVerdict {
    pub verdict: Verdict,
    /// The limit that it holds for. It is shallow if that is less than what was asked.
    pub reach: usize,
}

impl Decider {
    pub fn new(allowance: usize) -> Self {
        Self { spare: Budget::new(allowance), reserve: Budget::new(allowance) }
    }

    /// The decision's own steps are charged to `account`, which may be spent already.
    pub fn rule(
        &self,
        facts: Facts,
        rule: RuleId,
        limit: usize,
        account: &Budget,
    ) -> BoundedVerdict {
        if facts.productions.searching != Searching::No {
            // What it has no steps for is searched, which costs only speed.
            return BoundedVerdict { verdict: decide(facts, rule, limit, account), reach: limit };
        }
        let own = OWN_STEPS + STEPS_PER_ALTERNATIVE * facts.productions[rule].alternatives.len();
        let steps = own + BORROWED_STEPS.min(self.spare.left());
        let (budget, again) = (Budget::new(steps), Budget::new(steps / 2));
        let (verdict, reach) = match whole(facts, rule, limit, &budget) {
            Ok(verdict) => (verdict, limit),
            Err(cut_short) => deepest(facts, rule, 1..limit, &again).unwrap_or((cut_short, 0)),
        };
        let used = steps + steps / 2 - budget.left() - again.left();
        self.spare.spend(used.saturating_sub(own));
        account.spend(used.min(own));
        BoundedVerdict { verdict, reach }
    }

    /// Gives each shallow verdict an equal share of the reserve. `shallow` has the reach of each.
    pub fn deepen(
        &self,
        facts: Facts,
        limit: usize,
        verdicts: &mut SortedMap<RuleId, Verdict>,
        shallow: &mut SortedMap<RuleId, usize>,
    ) {
        let count = shallow.len();
        for (done, (rule, reach)) in std::mem::take(shallow).into_iter().enumerate() {
            let share = self.reserve.left() / (count - done);
            let between = |part: &Budget| deepest(facts, rule, reach + 1..limit, part);
            let found = match self.reserve.lend(share, |part| whole(facts, rule, limit, part)) {
                Ok(verdict) => Some((verdict, limit)),
                Err(_) => self.reserve.lend(share / 4, between),
            };
            let found = found.filter(|(deeper, _)| !is_open(deeper) || is_open(&verdicts[&rule]));
            let reach = found.map_or(reach, |(deeper, reach)| {
                verdicts.insert(rule, deeper);
                reach
            });
            shallow.extend((reach < limit).then_some((rule, reach)));
        }
    }
}

fn is_open(verdict: &Verdict) -> bool {
    verdict.conflicts.iter().any(|conflict| conflict.settled_by.is_empty())
}

/// The verdict, as an error if the steps ran out before it was known.
fn whole(facts: Facts, rule: RuleId, limit: usize, budget: &Budget) -> Result<Verdict, Verdict> {
    let verdict = decide(facts, rule, limit, budget);
    let is_cut_short = verdict.conflicts.iter().any(|conflict| {
        let lookahead = &conflict.lookahead;
        let stops_early = lookahead.len() < limit && lookahead.last() != Some(&TokenId::EOF);
        conflict.settled_by.is_empty() && (stops_early || budget.is_spent())
    });
    if is_cut_short || (budget.is_spent() && !verdict.searches.is_empty()) {
        Err(verdict)
    } else {
        Ok(verdict)
    }
}

/// The verdict for the largest of these limits that the budget reaches.
fn deepest(
    facts: Facts,
    rule: RuleId,
    limits: std::ops::Range<usize>,
    budget: &Budget,
) -> Option<(Verdict, usize)> {
    limits.map_while(|limit| Some((whole(facts, rule, limit, budget).ok()?, limit))).last()
}
