//! The LL(k) tables by context, T(A, L), of Aho and Ullman (The Theory of Parsing, section 5.1).
//!
//! In: a grammar and its FIRST_k. Out: a grammar of the same language with a copy of each rule A for
//! each set L of lookaheads that can follow A on one stack, and that grammar's table. The table has a
//! conflict if and only if the given grammar is not LL(k).

use super::grammar::{END, Grammar, Rule, Symbol};
use super::names::Names;
use super::sets::{Sets, Words};
use super::table::Table;
use crate::budget::Budget;
use crate::failure::Outcome;
use std::collections::BTreeMap;

pub struct Contexts {
    /// Terminals and alternatives keep their indexes. A rule with one context keeps its name, and the
    /// copies of any other are numbered: `A1`, `A2`.
    pub grammar: Grammar,
    /// For each copy, the given rule A and the set L.
    pub origins: Vec<(usize, Words)>,
    /// A row for each copy.
    pub table: Table,
}

impl Contexts {
    pub fn new(given: &Grammar, sets: &Sets, budget: &Budget) -> Outcome<Self> {
        let mut copies = Copies::default();
        let entries = given.entries.iter().map(|&it| copies.index(it, [vec![END]].into(), budget));
        let entries = entries.collect::<Outcome<_>>()?;
        let (mut bodies, mut rows) = (Vec::new(), Vec::new());
        while let Some((rule, context)) = copies.origins.get(rows.len()).cloned() {
            let (mut alternatives, mut row) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
            for (production, body) in given.alternatives(rule) {
                let lookaheads = sets.first_before(body, &context, budget)?;
                // Nothing follows the rules of an alternative that derives no word.
                let mut after = if lookaheads.is_empty() { Words::new() } else { context.clone() };
                let mut contexts = Vec::new();
                for &symbol in body.iter().rev() {
                    let before = sets.first_before(&[symbol], &after, budget)?;
                    contexts.push(std::mem::replace(&mut after, before));
                }
                let copied = body.iter().zip(contexts.into_iter().rev()).map(|(&symbol, after)| {
                    let Some(inner) = symbol.rule() else { return Ok(symbol) };
                    copies.index(inner, after, budget).map(Symbol::of_rule)
                });
                alternatives.push(copied.collect::<Outcome<_>>()?);
                for word in lookaheads {
                    row.entry(word).or_default().push(production.alternative);
                }
            }
            bodies.push(alternatives);
            rows.push(row);
        }
        let rules = copies.names(given).into_iter().zip(bodies);
        let rules = rules.map(|(name, alternatives)| Rule { name, alternatives }).collect();
        let grammar = Grammar::new(given.terminals.clone(), rules, entries);
        Ok(Self { grammar, origins: copies.origins, table: Table { rows } })
    }
}

#[derive(Default)]
struct Copies {
    origins: Vec<(usize, Words)>,
    indexes: BTreeMap<(usize, Words), usize>,
}

impl Copies {
    fn index(&mut self, rule: usize, context: Words, budget: &Budget) -> Outcome<usize> {
        budget.store(2 * context.len() * Budget::ENTRY)?;
        Ok(*self.indexes.entry((rule, context)).or_insert_with_key(|origin| {
            self.origins.push(origin.clone());
            self.origins.len() - 1
        }))
    }

    fn names(&self, given: &Grammar) -> Vec<String> {
        let mut counts = vec![0; given.rules.len()];
        self.origins.iter().for_each(|&(rule, _)| counts[rule] += 1);
        let mut names = Names::new(given.rules.iter().map(|it| &it.name).chain(&given.terminals));
        let name = |&(rule, _): &(usize, Words)| match counts[rule] {
            1 => given.rules[rule].name.clone(),
            _ => names.numbered(&given.rules[rule].name),
        };
        self.origins.iter().map(name).collect()
    }
}
