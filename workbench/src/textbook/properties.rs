//! What each rule can do: derive ε, derive any word, be reached, start with itself.

use super::grammar::{Grammar, Symbol, Word, rules_in};
use crate::budget::Budget;
use crate::failure::Outcome;
use foresee_generator::graph;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A shortest word of each rule, by Knuth's generalisation of Dijkstra's algorithm.
pub struct Shortest {
    /// Its length, which saturates, and the alternative that gives it. Following those always ends.
    best: Vec<Option<(usize, usize)>>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let mut shortest = Self { best: vec![None; grammar.rules.len()] };
        let mut unknown = vec![Vec::new(); grammar.rules.len()];
        let mut queue = BinaryHeap::new();
        for (production, body) in grammar.productions() {
            unknown[production.rule].push(rules_in(body).count());
            queue.extend(shortest.length(body).map(|length| Reverse((length, production))));
        }
        let uses = grammar.uses();
        while let Some(Reverse((length, production))) = queue.pop() {
            if shortest.best[production.rule].is_some() {
                continue;
            }
            shortest.best[production.rule] = Some((length, production.alternative));
            for &(user, _) in &uses[production.rule] {
                let unknown = &mut unknown[user.rule][user.alternative];
                *unknown -= 1;
                if *unknown == 0 {
                    let length = shortest.length(grammar.body(user));
                    queue.extend(length.map(|length| Reverse((length, user))));
                }
            }
        }
        shortest
    }

    /// `None` if the symbols derive no word.
    pub fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0usize, |sum, symbol| {
            let length = symbol.rule().map_or(Some(1), |rule| Some(self.best[rule]?.0))?;
            Some(sum.saturating_add(length))
        })
    }

    pub fn is_productive(&self, rule: usize) -> bool {
        self.best[rule].is_some()
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.length(&[symbol]) == Some(0)
    }

    /// The symbols must derive some word.
    pub fn word(&self, grammar: &Grammar, symbols: &[Symbol], budget: &Budget) -> Outcome<Word> {
        let (mut word, mut stack) = (Word::new(), symbols.iter().rev().collect::<Vec<_>>());
        while let Some(&symbol) = stack.pop() {
            budget.spend(4)?;
            match symbol {
                Symbol::Terminal(terminal) => word.push(terminal),
                Symbol::Rule(rule) => {
                    if let Some((1.., alternative)) = self.best[rule as usize] {
                        let body = &grammar.rules[rule as usize].alternatives[alternative];
                        stack.extend(body.iter().rev());
                    }
                }
            }
        }
        Ok(word)
    }

    /// The symbols that a body can start with once those before them have vanished.
    pub fn left_edge<'a>(&self, body: &'a [Symbol]) -> &'a [Symbol] {
        let solid = body.iter().position(|&symbol| !self.is_nullable(symbol));
        &body[..solid.map_or(body.len(), |place| place + 1)]
    }
}

/// Which rules an entry reaches through the bodies that `allowed` lets pass.
pub fn reachable(grammar: &Grammar, allowed: impl Fn(&[Symbol]) -> bool) -> Vec<bool> {
    let (mut reached, mut stack) = (vec![false; grammar.rules.len()], grammar.entries.clone());
    while let Some(rule) = stack.pop() {
        if !std::mem::replace(&mut reached[rule], true) {
            let bodies = grammar.rules[rule].alternatives.iter().filter(|body| allowed(body));
            stack.extend(bodies.flat_map(|body| rules_in(body)));
        }
    }
    reached
}

/// Which rules stand in the derivation of some sentence.
pub fn useful(grammar: &Grammar, shortest: &Shortest) -> Vec<bool> {
    let reached = reachable(grammar, |body| shortest.length(body).is_some());
    reached
        .iter()
        .enumerate()
        .map(|(rule, &reached)| reached && shortest.is_productive(rule))
        .collect()
}

/// The grammar with only the alternatives that some sentence needs. Rules keep their indexes.
pub fn trimmed(grammar: &Grammar) -> Grammar {
    let (shortest, mut trimmed) = (Shortest::new(grammar), grammar.clone());
    for (rule, useful) in trimmed.rules.iter_mut().zip(useful(grammar, &shortest)) {
        rule.alternatives.retain(|body| useful && shortest.length(body).is_some());
    }
    trimmed
}

/// The groups of rules that can start with each other, or a rule with itself, each in order.
pub fn left_recursive_groups(grammar: &Grammar) -> Vec<Vec<usize>> {
    let shortest = Shortest::new(grammar);
    let corners = grammar.rules.iter().map(|rule| {
        rule.alternatives.iter().flat_map(|body| rules_in(shortest.left_edge(body))).collect()
    });
    let mut groups = graph::cycles(&corners.collect::<Vec<_>>());
    groups.sort();
    groups
}

pub fn left_recursive(grammar: &Grammar) -> Vec<usize> {
    let mut rules = left_recursive_groups(grammar).concat();
    rules.sort_unstable();
    rules
}
