//! A rule in; its lookahead tree and its conflicts out.
//!
//! This is strong LL(k) with a depth for each branch: only the prefixes that several alternatives share are
//! made longer. Where the limit or the budget ends first, the leaf is a conflict or a search.

use super::configurations::{Configuration, Simulator, Stack};
use super::ranking::{Ranking, Rivals};
use super::{Conflict, Decision, Facts, Verdict};
use crate::analysis::budget::Budget;
use crate::analysis::productions::{Role, Rule};
use crate::analysis::token_set::TokenSet;
use crate::collect::CollectVec;
use crate::hash::Map;
use crate::lower::{PredicateId, RuleId, Searching, TokenId};
use crate::sorted;
use std::rc::Rc;

/// The steps that may go into the tokens after one first token.
const STEPS_PER_FIRST_TOKEN: usize = 400_000;
/// The same where a search can take over, so that giving up costs only speed.
const STEPS_BEFORE_SEARCH: usize = 6_000;
/// There, the steps for all first tokens together, and what each alternative adds to them.
const STEPS_BEFORE_ALL_SEARCHES: usize = 20_000;
const STEPS_PER_ALTERNATIVE: usize = 400;
/// The steps that may go into telling a winner from a loser that seems to offer nothing else.
const STEPS_PER_SECOND_LOOK: usize = 4_000;
/// The steps for ordering all searches of one decision, and the most predicates that it asks before one.
const STEPS_FOR_ORDER: usize = 1_000_000;
const MOST_PREDICATES: usize = 6;
/// A branch with more tokens than this becomes the default, to keep the code short.
const LONG_BRANCH: usize = 12;
/// The same, for the body of a loop or an option.
const LONG_LOOP_BRANCH: usize = 4;

pub fn decide(facts: Facts, rule: RuleId, limit: usize, budget: &Budget) -> Verdict {
    let mut simulator = Simulator::new(facts, limit);
    let start = simulator.start(rule);
    let mut builder = Builder {
        facts,
        rule: &facts.productions[rule],
        searching: facts.productions.searching,
        limit,
        simulator,
        lookahead: Vec::new(),
        conflicts: Vec::new(),
        searches: Vec::new(),
        known: Map::default(),
        known_searches: Map::default(),
        looking_again: false,
        reserve: Rc::new(Budget::new(STEPS_FOR_ORDER)),
    };
    let steps = match builder.searching {
        Searching::No => usize::MAX,
        _ => STEPS_BEFORE_ALL_SEARCHES + STEPS_PER_ALTERNATIVE * start.len(),
    };
    let decision = budget.lend(steps, |part| builder.build(start, part)).unwrap_or(Decision::Fail);
    budget.spend(STEPS_FOR_ORDER - builder.reserve.left());
    let searches = if decision.searches() { builder.searches } else { Vec::new() };
    Verdict { decision, conflicts: builder.conflicts, searches }
}

struct Builder<'a> {
    facts: Facts<'a>,
    rule: &'a Rule,
    searching: Searching,
    limit: usize,
    simulator: Simulator<'a>,
    /// The tokens that lead to the node being built.
    lookahead: Vec<TokenId>,
    conflicts: Vec<Conflict>,
    searches: Vec<Conflict>,
    known: Map<(usize, Vec<Configuration>), Decision>,
    known_searches: Map<Vec<Configuration>, Decision>,
    looking_again: bool,
    /// For the steps that the order of a search depends on.
    reserve: Rc<Budget>,
}

/// The configurations that lookahead could not tell apart, and the tokens that they share.
type Stuck = (Vec<Configuration>, Vec<TokenId>);

type Shared<'f, 'a> =
    dyn FnMut(&mut Builder<'a>, TokenId, &[Configuration]) -> Result<Decision, Stuck> + 'f;

impl<'a> Builder<'a> {
    /// The tree for these sorted configurations.
    fn build(&mut self, configs: Vec<Configuration>, budget: &Budget) -> Result<Decision, Stuck> {
        match alternatives_of(&configs)[..] {
            [] => return Ok(Decision::Fail),
            [only] => return Ok(Decision::Take(only)),
            _ => {}
        }
        if let Some((predicate, [holds, otherwise])) = self.split_by_predicate(&configs) {
            let (holds, otherwise) =
                (self.build(holds, budget)?.into(), self.build(otherwise, budget)?.into());
            return Ok(Decision::Test { predicate, holds, otherwise });
        }
        let key = (self.lookahead.len(), configs);
        if let Some(decision) = self.known.get(&key) {
            budget.spend(decision.size());
            return Ok(decision.clone());
        }
        let decision = self.settle_or_deepen(&key.1, budget)?;
        self.known.insert(key, decision.clone());
        Ok(decision)
    }

    /// The first predicate that a configuration has met, with the configurations that are left if it holds and if not.
    fn split_by_predicate(
        &self,
        configs: &[Configuration],
    ) -> Option<(PredicateId, [Vec<Configuration>; 2])> {
        let predicate = configs.iter().filter_map(|config| config.marks.guard).min()?;
        let guarded = |config: &Configuration| config.marks.guard == Some(predicate);
        let (mut holds, searches) = (Vec::new(), self.searching != Searching::No);
        for group in self.rivals(configs).groups {
            // It speaks for the whole alternative, so that the order is the same after any number of tokens.
            let has_true_predicate = group.iter().any(guarded);
            for mut config in group.iter().copied().filter(|_| has_true_predicate || searches) {
                config.marks.guard = config.marks.guard.filter(|&it| it != predicate);
                config.marks.has_true_predicate |= has_true_predicate && searches;
                holds.push(config);
            }
        }
        Some((predicate, [holds, configs.iter().copied().filter(|it| !guarded(it)).collect_vec()]))
    }

    fn settle_or_deepen(
        &mut self,
        configs: &[Configuration],
        budget: &Budget,
    ) -> Result<Decision, Stuck> {
        if self.lookahead.is_empty() {
            return self.deepen(configs, budget);
        }
        let at_end =
            self.lookahead.len() == self.limit || self.lookahead.last() == Some(&TokenId::EOF);
        let rivals = self.rivals(configs);
        let is_waiting = configs.iter().any(|config| config.marks.is_waiting());
        if let Some(ranking) =
            rivals.rank_firmly(&self.facts.productions.firm).filter(|_| at_end || !is_waiting)
        {
            return self.commit(configs, ranking, budget);
        }
        if self.searching != Searching::No {
            let kept = self.without_covered(configs);
            if kept.len() < configs.len() {
                return self.build(kept, budget);
            }
        }
        let Some(ranking) = rivals.rank().filter(|_| self.searching == Searching::No) else {
            return if at_end { Err(self.stuck(configs)) } else { self.deepen(configs, budget) };
        };
        let Ranking { winners, losers, .. } = &ranking;
        let same_future = !is_waiting
            && losers.iter().all(|loser| winners.iter().any(|winner| winner.stack == loser.stack));
        if !at_end && !same_future {
            if self.looking_again || !self.next_of(losers).is_subset(&self.next_of(winners)) {
                return self.deepen(configs, budget);
            }
            // Searching to the limit for a token that only a loser takes can be exponential, and in a
            // real ambiguity finds none.
            let settled = self.conflicts.len();
            self.looking_again = true;
            let deeper = budget.lend(STEPS_PER_SECOND_LOOK, |part| self.deepen(configs, part));
            self.looking_again = false;
            if deeper.is_ok() {
                return deeper;
            }
            self.conflicts.truncate(settled);
        }
        if !ranking.credited.is_empty() {
            return self.commit(configs, ranking, budget);
        }
        // A keyword comes before its reading as a name, but loses no sentence for that.
        let Ranking { winners, mut losers, .. } = ranking;
        losers.retain(|loser| !winners.iter().any(|winner| winner.covers(loser)));
        if losers.is_empty() {
            return self.build(winners, budget);
        }
        record(&mut self.searches, conflict(configs, &self.lookahead));
        let later = self.rivals(&losers).in_order(self.searching);
        Ok(self.build(winners, budget)?.or_else(&later))
    }

    fn commit(
        &mut self,
        configs: &[Configuration],
        ranking: Ranking,
        budget: &Budget,
    ) -> Result<Decision, Stuck> {
        let settled =
            Conflict { settled_by: ranking.credited, ..conflict(configs, &self.lookahead) };
        record(&mut self.conflicts, settled);
        self.build(ranking.winners, budget)
    }

    /// Without the configurations that could only repeat what an earlier alternative reads.
    fn without_covered(&mut self, configs: &[Configuration]) -> Vec<Configuration> {
        let (mut kept, mut firsts) = (Vec::new(), Map::<Stack, _>::default());
        for (rank, config) in self.rivals(configs).ranks(self.searching) {
            let (first_rank, first) = *firsts.entry(config.stack).or_insert((rank, config));
            if first.alternative == config.alternative || !first.covers(&config) {
                kept.push(config);
            } else if first_rank.by_text == rank.by_text {
                let pair = [first.min(config), first.max(config)];
                self.record_open(&pair, &self.lookahead.clone());
            }
        }
        kept.sort_unstable();
        kept
    }

    fn deepen(&mut self, configs: &[Configuration], budget: &Budget) -> Result<Decision, Stuck> {
        let is_first = self.lookahead.is_empty();
        self.branch(configs, budget, &mut |builder, token, rivals| {
            if is_first {
                Ok(builder.after_first(token, rivals, budget))
            } else {
                builder.after(token, rivals, budget)
            }
        })
    }

    /// A branch for each next token. `shared` makes it where several alternatives can read the token.
    fn branch(
        &mut self,
        configs: &[Configuration],
        budget: &Budget,
        shared: &mut Shared<'_, 'a>,
    ) -> Result<Decision, Stuck> {
        let depth = self.lookahead.len();
        let groups = self.rivals(configs).groups;
        let offers = groups.iter().map(|group| self.next_of(group)).collect_vec();
        let (mut offered, mut contested) = (TokenSet::default(), TokenSet::default());
        for offer in &offers {
            contested.add_all(&offered.common(offer));
            offered.add_all(offer);
        }
        let count: usize = if depth == 0 { 0 } else { offers.iter().map(TokenSet::count).sum() };
        budget.spend(configs.len() + count / 4);

        let mut tokens = contested.tokens();
        if depth == 0 && self.searching != Searching::No {
            // Hundreds of keywords that may be names must not take the steps of the name itself.
            sorted::sort_by_key(&mut tokens, |it| self.facts.productions.is_literal[it.index()]);
        }
        let mut tokens_of = Map::<Decision, TokenSet>::default();
        for token in tokens {
            let mut rivals = Vec::new();
            for (group, offer) in groups.iter().zip(&offers) {
                if offer.contains(token) {
                    rivals.extend_from_slice(group);
                }
            }
            tokens_of.entry(shared(self, token, &rivals)?).or_default().insert(token);
        }
        for (group, offer) in groups.iter().zip(&offers) {
            let own = offer.without(&contested);
            if own.count() > 0 {
                tokens_of.entry(Decision::Take(group[0].alternative)).or_default().add_all(&own);
            }
        }
        let mut branches =
            tokens_of.into_iter().map(|(child, tokens)| (tokens.tokens(), child)).collect_vec();
        sorted::sort_by_key(&mut branches, |(tokens, _)| tokens[0]);
        Ok(self.choose_default(depth, branches))
    }

    /// A conflict under one first token does not stop the work under the others.
    fn after_first(
        &mut self,
        token: TokenId,
        rivals: &[Configuration],
        budget: &Budget,
    ) -> Decision {
        let (alternatives, searches) = (alternatives_of(rivals), self.searching != Searching::No);
        let is_same =
            |known: &Conflict| known.settled_by.is_empty() && known.alternatives == alternatives;
        if searches && self.searches.iter().any(is_same) {
            return self.searched(token, rivals, budget);
        } else if !searches && self.conflicts.iter().any(is_same) {
            return Decision::Fail;
        }
        let steps = if searches { STEPS_BEFORE_SEARCH } else { STEPS_PER_FIRST_TOKEN };
        let (configs, lookahead) = match budget.lend(steps, |part| self.after(token, rivals, part))
        {
            Ok(decision) => return decision,
            Err(stuck) => stuck,
        };
        // No rewriting sees through a long `&x`, or tells the tokens of a tie apart.
        let needs_search = |config: &Configuration| {
            config.marks.is_unsure
                || config.marks.is_waiting()
                || config.marks.reading != configs[0].marks.reading
        };
        let is_searched = searches || configs.iter().any(needs_search);
        if !configs.iter().any(needs_search) {
            self.record_open(&configs, &lookahead);
        }
        if !is_searched {
            return Decision::Fail;
        }
        record(&mut self.searches, conflict(&configs, &lookahead));
        self.searched(token, rivals, budget)
    }

    /// A search among the rivals, or among those that one more token leaves.
    fn searched(&mut self, token: TokenId, rivals: &[Configuration], budget: &Budget) -> Decision {
        // Steps that may change which parse is the first are not spared.
        let reserve = Rc::clone(&self.reserve);
        let budget = if self.simulator.may_reorder { &reserve } else { budget };
        let configs = self.simulator.step(rivals, token, 0, budget);
        let configs = if budget.is_spent() { rivals.to_vec() } else { configs };
        self.searched_after(token, configs, MOST_PREDICATES, budget)
    }

    /// The same for configurations that have read the token. It first asks up to this many predicates.
    fn searched_after(
        &mut self,
        token: TokenId,
        mut configs: Vec<Configuration>,
        predicates: usize,
        budget: &Budget,
    ) -> Decision {
        let productions = self.facts.productions;
        if let rivals @ ([] | [_]) = &alternatives_of(&configs)[..] {
            return Decision::first_of(rivals.to_vec());
        } else if let Some((predicate, [holds, otherwise])) =
            self.split_by_predicate(&configs).filter(|_| predicates > 0)
        {
            let mut side = |it| self.searched_after(token, it, predicates - 1, budget).into();
            return Decision::Test { predicate, holds: side(holds), otherwise: side(otherwise) };
        }
        if !configs.iter().any(|config| config.marks.is_waiting())
            && let Some(ranking) = self.rivals(&configs).rank_firmly(&productions.firm)
        {
            let settled = Conflict { settled_by: ranking.credited, ..conflict(&configs, &[token]) };
            record(&mut self.conflicts, settled);
            configs = ranking.winners;
        }
        let first_of = |builder: &Self, configs: &[Configuration]| {
            budget.spend(4 * configs.len());
            Decision::first_of(builder.rivals(configs).in_order(builder.searching))
        };
        if budget.is_spent() || self.limit == 1 || token == TokenId::EOF {
            return first_of(self, &configs);
        }
        // Keywords that are read as names all lead to the same configurations.
        if let Some(known) = self.known_searches.get(&configs) {
            budget.spend(known.size());
            return known.clone();
        }
        self.lookahead.push(token);
        let mut last = (Vec::new(), Decision::Fail);
        let decision = self.branch(&configs, budget, &mut |builder, second, rivals| {
            // Only `~` can change the order.
            if productions.is_adjacent[second.index()] && builder.searching != Searching::Ordered {
                let stepped = builder.simulator.step(rivals, second, 1, budget);
                return Ok(first_of(builder, if budget.is_spent() { rivals } else { &stepped }));
            } else if last.0 != rivals {
                last = (rivals.to_vec(), first_of(builder, rivals));
            }
            Ok(last.1.clone())
        });
        self.lookahead.pop();
        self.known_searches.entry(configs).or_insert(decision.unwrap_or(Decision::Fail)).clone()
    }

    fn after(
        &mut self,
        token: TokenId,
        rivals: &[Configuration],
        budget: &Budget,
    ) -> Result<Decision, Stuck> {
        let stepped = self.simulator.step(rivals, token, self.lookahead.len(), budget);
        self.lookahead.push(token);
        let decision =
            if budget.is_spent() { Err(self.stuck(rivals)) } else { self.build(stepped, budget) };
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

    fn next_of(&self, configs: &[Configuration]) -> TokenSet {
        let mut next = TokenSet::default();
        configs.iter().for_each(|config| self.simulator.add_next(config.stack, &mut next));
        next
    }

    fn rivals<'t>(&self, configs: &'t [Configuration]) -> Rivals<'t>
    where
        'a: 't,
    {
        Rivals::new(&self.rule.alternatives, configs)
    }

    fn stuck(&self, configs: &[Configuration]) -> Stuck {
        (configs.to_vec(), self.lookahead.clone())
    }

    /// Notes that only their order tells these configurations apart, if a search is there to follow it. It
    /// is no conflict where a keyword or a predicate puts one of them first.
    fn record_open(&mut self, configs: &[Configuration], lookahead: &[TokenId]) {
        if self.searching == Searching::No {
            return record(&mut self.conflicts, conflict(configs, lookahead));
        }
        let ranks = self.rivals(configs).ranks(self.searching);
        let is_best = |alternative| {
            ranks
                .iter()
                .any(|(it, _)| it.alternative == alternative && it.by_text == ranks[0].0.by_text)
        };
        let mut best = configs.iter().copied().filter(|it| is_best(it.alternative)).collect_vec();
        if let Some(Ranking { winners, credited, .. }) = self.rivals(&best).rank() {
            record(
                &mut self.conflicts,
                Conflict { settled_by: credited, ..conflict(&best, lookahead) },
            );
            best = winners;
        }
        if alternatives_of(&best).len() > 1 {
            record(&mut self.conflicts, conflict(&best, lookahead));
        }
    }
}

fn conflict(configs: &[Configuration], lookahead: &[TokenId]) -> Conflict {
    Conflict {
        alternatives: alternatives_of(configs),
        lookahead: lookahead.to_vec(),
        settled_by: Vec::new(),
    }
}

fn record(all: &mut Vec<Conflict>, conflict: Conflict) {
    let same = |known: &Conflict| {
        known.alternatives == conflict.alternatives && known.settled_by == conflict.settled_by
    };
    if !all.iter().any(same) {
        all.push(conflict);
    }
}

fn alternatives_of(configs: &[Configuration]) -> Vec<usize> {
    let mut alternatives = configs.iter().map(|config| config.alternative).collect_vec();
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
