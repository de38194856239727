//! Finds a stack on which given alternatives of one rule all fit a lookahead.
//!
//! The search climbs from the rule towards the start, through the places where rules are used. All
//! that it remembers is how much of the lookahead each alternative has covered.

use super::grammar::{Body, END, Grammar, Production, Symbol, Terminal};
use super::properties::Shortest;
use super::sets::Sets;
use crate::budget::Budget;
use crate::failure::Outcome;
use std::collections::HashSet;

/// A sentential form around one rule.
#[derive(Clone, Default)]
pub struct Context {
    pub before: Body,
    pub after: Body,
}

pub struct Stacks<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    budget: &'a Budget,
    uses: Vec<Vec<(Production, usize)>>,
}

struct Visit {
    rule: usize,
    covered: [usize; 2],
    /// The visit below, and the place where its rule stands in this one.
    below: Option<(usize, Production, usize)>,
}

impl<'a> Stacks<'a> {
    /// The sets must see each lookahead whole.
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, budget: &'a Budget) -> Self {
        let (shortest, mut uses) = (Shortest::new(grammar), grammar.uses());
        for places in &mut uses {
            places.retain(|&(user, _)| shortest.length(grammar.body(user)).is_some());
        }
        Self { grammar, sets, budget, uses }
    }

    /// The context nearest to the start. To ask about one alternative, give it twice.
    pub fn find(
        &self,
        productions: [Production; 2],
        lookahead: &[Terminal],
    ) -> Outcome<Option<Context>> {
        let rule = productions[0].rule;
        let (mut visits, mut seen) = (Vec::new(), HashSet::new());
        for covered in self.advance(productions.map(|p| self.grammar.body(p)), [0, 0], lookahead)? {
            seen.insert((rule, covered));
            visits.push(Visit { rule, covered, below: None });
        }
        let mut index = 0;
        while let Some(&Visit { rule, covered, .. }) = visits.get(index) {
            let is_done = |place: &usize| matches!(lookahead[*place..], [] | [END]);
            if covered.iter().all(is_done) && self.grammar.entries.contains(&rule) {
                return Ok(Some(self.context(&visits, index)));
            }
            for &(user, place) in &self.uses[rule] {
                let rest = &self.grammar.body(user)[place + 1..];
                for covered in self.advance([rest, rest], covered, lookahead)? {
                    if seen.insert((user.rule, covered)) {
                        let below = Some((index, user, place));
                        visits.push(Visit { rule: user.rule, covered, below });
                    }
                }
            }
            index += 1;
        }
        Ok(None)
    }

    fn advance(
        &self,
        symbols: [&[Symbol]; 2],
        from: [usize; 2],
        lookahead: &[Terminal],
    ) -> Outcome<Vec<[usize; 2]>> {
        let ends = |side: usize| {
            self.sets.ends(symbols[side].iter().copied(), lookahead, from[side], self.budget)
        };
        let (first, second) = (ends(0)?, ends(1)?);
        self.budget.spend((first.len() * second.len() + 1) * Budget::ENTRY)?;
        Ok(first.iter().flat_map(|&one| second.iter().map(move |&other| [one, other])).collect())
    }

    fn context(&self, visits: &[Visit], mut index: usize) -> Context {
        let mut context = Context::default();
        while let Some((below, user, place)) = visits[index].below {
            let body = self.grammar.body(user);
            context.before.extend(&body[..place]);
            context.after.extend(body[place + 1..].iter().rev());
            index = below;
        }
        context.after.reverse();
        context
    }
}
