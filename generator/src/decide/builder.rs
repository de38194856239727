//! Builds a rule's lookahead tree, deepening only the prefixes that collide.

use super::ranking::{Ranking, rank};
use super::threads::{Thread, Threads};
use super::{Decision, Facts};
use crate::analysis::budget::Budget;
use crate::analysis::productions::{Origin, Role, Rule, parting};
use crate::analysis::token_set::TokenSet;
use crate::hash::Map;
use crate::lower::{PreferId, RuleId, TokenId};
use crate::sorted;

/// The steps that may go into the tokens after one first token.
const STEPS_PER_FIRST_TOKEN: usize = 400_000;
/// The steps that may go into telling a winner from a loser that seems to offer nothing else.
const STEPS_PER_SECOND_LOOK: usize = 4_000;
/// A branch with more tokens than this becomes the default, to keep the code short.
const LONG_BRANCH: usize = 12;
/// The same, for the body of a loop or an option.
const LONG_LOOP_BRANCH: usize = 4;
const MOST_PAIRS: usize = 200;

/// Alternatives that can all go on with the same tokens.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// Two or more, ascending.
    pub alternatives: Vec<usize>,
    pub lookahead: Vec<TokenId>,
    /// The `#[prefer]`s that settle it.
    pub settled_by: Vec<PreferId>,
}

impl Conflict {
    /// What the user wrote for each of its alternatives.
    pub fn origins(&self, rule: &Rule) -> Vec<Origin> {
        parting(
            &self.alternatives.iter().map(|&index| &rule.alternatives[index]).collect::<Vec<_>>(),
        )
    }

    /// The same, sorted and without repeats.
    pub fn choice(&self, rule: &Rule) -> Vec<Origin> {
        let mut origins = self.origins(rule);
        sorted::sort(&mut origins);
        origins.dedup();
        origins
    }

    /// Pairs of its alternatives: all of them, unless they are very many.
    pub fn pairs(&self) -> Vec<[usize; 2]> {
        let later = |(at, &one): (usize, &usize)| {
            self.alternatives[at + 1..].iter().map(move |&other| [one, other])
        };
        self.alternatives.iter().enumerate().flat_map(later).take(MOST_PAIRS).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Verdict {
    /// Complete if every conflict is settled.
    pub decision: Decision,
    /// One for each set of alternatives.
    pub conflicts: Vec<Conflict>,
}

pub fn decide(facts: Facts, rule: RuleId, limit: usize, budget: &Budget) -> Verdict {
    let mut threads = Threads::new(facts);
    let start = threads.start(rule);
    let mut builder = Builder {
        facts,
        rule: &facts.productions[rule],
        limit,
        threads,
        lookahead: Vec::new(),
        conflicts: Vec::new(),
        known: Map::default(),
        looking_again: false,
    };
    let decision = builder.build(start, budget).unwrap_or(Decision::Fail);
    Verdict { decision, conflicts: builder.conflicts }
}

struct Builder<'a> {
    facts: Facts<'a>,
    rule: &'a Rule,
    limit: usize,
    threads: Threads<'a>,
    /// The tokens that lead to the node being built.
    lookahead: Vec<TokenId>,
    conflicts: Vec<Conflict>,
    known: Map<(usize, Vec<Thread>), Decision>,
    looking_again: bool,
}

impl Builder<'_> {
    /// The tree for these sorted threads, or the conflict that stops it.
    fn build(&mut self, threads: Vec<Thread>, budget: &Budget) -> Result<Decision, Conflict> {
        match alternatives_of(&threads)[..] {
            [] => return Ok(Decision::Fail),
            [only] => return Ok(Decision::Take(only)),
            _ => {}
        }
        if let Some(predicate) = threads.iter().filter_map(|thread| thread.marks.guard).min() {
            let guarded = |thread: &Thread| thread.marks.guard == Some(predicate);
            let (mut holds, mut otherwise) = (threads.clone(), threads.clone());
            holds.retain(|thread| {
                threads
                    .iter()
                    .any(|other| other.alternative == thread.alternative && guarded(other))
            });
            holds
                .iter_mut()
                .filter(|thread| guarded(thread))
                .for_each(|thread| thread.marks.guard = None);
            otherwise.retain(|thread| !guarded(thread));
            let (holds, otherwise) =
                (self.build(holds, budget)?.into(), self.build(otherwise, budget)?.into());
            return Ok(Decision::Test { predicate, holds, otherwise });
        }
        let key = (self.lookahead.len(), threads);
        if let Some(decision) = self.known.get(&key) {
            budget.spend(decision.size());
            return Ok(decision.clone());
        }
        let decision = self.settle_or_deepen(&key.1, budget)?;
        self.known.insert(key, decision.clone());
        Ok(decision)
    }

    fn settle_or_deepen(
        &mut self,
        threads: &[Thread],
        budget: &Budget,
    ) -> Result<Decision, Conflict> {
        if self.lookahead.is_empty() {
            return self.deepen(threads, budget);
        }
        let at_end =
            self.lookahead.len() == self.limit || self.lookahead.last() == Some(&TokenId::EOF);
        let Some(ranking) = rank(&self.rule.alternatives, threads) else {
            return if at_end { Err(self.conflict(threads)) } else { self.deepen(threads, budget) };
        };
        let Ranking { winners, losers, .. } = &ranking;
        let same_future =
            losers.iter().all(|loser| winners.iter().any(|winner| winner.stack == loser.stack));
        if !at_end && !same_future {
            if self.looking_again || !self.next_of(losers).is_subset(&self.next_of(winners)) {
                return self.deepen(threads, budget);
            }
            // Searching to the limit for a token that only a loser takes can be exponential, and in a
            // real ambiguity finds none.
            let settled = self.conflicts.len();
            self.looking_again = true;
            let deeper = budget.lend(STEPS_PER_SECOND_LOOK, |part| self.deepen(threads, part));
            self.looking_again = false;
            if deeper.is_ok() {
                return deeper;
            }
            self.conflicts.truncate(settled);
        }
        if !ranking.credited.is_empty() {
            self.record(Conflict { settled_by: ranking.credited, ..self.conflict(threads) });
        }
        self.build(ranking.winners, budget)
    }

    fn deepen(&mut self, threads: &[Thread], budget: &Budget) -> Result<Decision, Conflict> {
        let depth = self.lookahead.len();
        let groups: Vec<_> = threads.chunk_by(|a, b| a.alternative == b.alternative).collect();
        // Each next token, with a group that can read it.
        let mut offers = Vec::new();
        for (index, group) in groups.iter().enumerate() {
            offers.extend(self.next_of(group).tokens().into_iter().map(|token| (token, index)));
        }
        sorted::sort(&mut offers);
        budget.spend(threads.len() + if depth == 0 { 0 } else { offers.len() / 4 });

        let mut branches: Vec<(Vec<TokenId>, Decision)> = Vec::new();
        let mut branch_of = Map::default();
        for offer in offers.chunk_by(|a, b| a.0 == b.0) {
            let token = offer[0].0;
            let child = if let [(_, only)] = offer {
                Decision::Take(groups[*only][0].alternative)
            } else {
                let rivals: Vec<_> =
                    offer.iter().flat_map(|&(_, group)| groups[group]).copied().collect();
                if depth > 0 {
                    self.after(token, &rivals, budget)?
                } else {
                    self.after_first(token, &rivals, budget)
                }
            };
            let branch = *branch_of.entry(child).or_insert_with_key(|child: &Decision| {
                branches.push((Vec::new(), child.clone()));
                branches.len() - 1
            });
            branches[branch].0.push(token);
        }
        Ok(self.choose_default(depth, branches))
    }

    /// A conflict under one first token does not stop the search under the others.
    fn after_first(&mut self, token: TokenId, rivals: &[Thread], budget: &Budget) -> Decision {
        let alternatives = alternatives_of(rivals);
        if self
            .conflicts
            .iter()
            .any(|known| known.settled_by.is_empty() && known.alternatives == alternatives)
        {
            return Decision::Fail;
        }
        budget.lend(STEPS_PER_FIRST_TOKEN, |part| self.after(token, rivals, part)).unwrap_or_else(
            |conflict| {
                self.record(conflict);
                Decision::Fail
            },
        )
    }

    fn after(
        &mut self,
        token: TokenId,
        rivals: &[Thread],
        budget: &Budget,
    ) -> Result<Decision, Conflict> {
        let stepped = self.threads.step(rivals, token, self.lookahead.len(), budget);
        self.lookahead.push(token);
        let decision = if budget.is_spent() {
            Err(self.conflict(rivals))
        } else {
            self.build(stepped, budget)
        };
        self.lookahead.pop();
        decision
    }

    /// Invalid input may take any branch, so the default is whichever reads best.
    fn choose_default(
        &self,
        depth: usize,
        mut branches: Vec<(Vec<TokenId>, Decision)>,
    ) -> Decision {
        let is_empty = |decision: &Decision| match decision {
            Decision::Take(index) => {
                self.facts.first.can_skip_all(&self.rule.alternatives[*index].symbols)
            }
            _ => false,
        };
        let empty = branches.iter().position(|(_, child)| is_empty(child));
        let plain = (0..branches.len()).filter(|&at| matches!(branches[at].1, Decision::Take(_)));
        let longest = plain.max_by_key(|&at| branches[at].0.len());
        let exceeds = |length: usize| longest.filter(|&at| branches[at].0.len() > length);
        let default = match empty {
            _ if depth > 0 => longest.or(Some(0)),
            Some(_) if self.rule.role == Role::OperatorLoop => empty,
            Some(at) => exceeds(LONG_LOOP_BRANCH.max(branches[at].0.len())).or(empty),
            None => exceeds(LONG_BRANCH),
        };
        let otherwise = default
            .filter(|_| !branches.is_empty())
            .map_or(Decision::Fail, |at| branches.remove(at).1);
        if branches.is_empty() {
            return otherwise;
        }
        Decision::Peek { depth, branches, otherwise: otherwise.into() }
    }

    fn next_of(&self, threads: &[Thread]) -> TokenSet {
        let mut next = TokenSet::default();
        threads.iter().for_each(|thread| self.threads.add_next(thread.stack, &mut next));
        next
    }

    fn conflict(&self, threads: &[Thread]) -> Conflict {
        Conflict {
            alternatives: alternatives_of(threads),
            lookahead: self.lookahead.clone(),
            settled_by: Vec::new(),
        }
    }

    fn record(&mut self, conflict: Conflict) {
        let same = |known: &Conflict| {
            known.alternatives == conflict.alternatives && known.settled_by == conflict.settled_by
        };
        if !self.conflicts.iter().any(same) {
            self.conflicts.push(conflict);
        }
    }
}

fn alternatives_of(threads: &[Thread]) -> Vec<usize> {
    let mut alternatives: Vec<_> = threads.iter().map(|thread| thread.alternative).collect();
    alternatives.dedup();
    alternatives
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::{first::First, follow::Follow, productions::Productions};

    fn verdict(rules: &[&str], rule: u32, limit: usize) -> Verdict {
        let productions = &Productions::sketch(rules);
        let first = &First::new(productions);
        let facts = Facts { productions, first, follow: &Follow::new(productions, first) };
        decide(facts, RuleId(rule), limit, &Budget::new(10_000))
    }

    #[test]
    fn lookahead_crosses_the_end_of_a_rule() {
        let not_strong = ["a B a a | b B b a", "b |"];
        assert_eq!(Productions::spell(&verdict(&not_strong, 1, 2).conflicts[0].lookahead), "ba");
        let deep_enough = verdict(&not_strong, 1, 5);
        assert!(deep_enough.conflicts.is_empty());
        assert_eq!(deep_enough.decision.lookahead(), 3);
    }
}
