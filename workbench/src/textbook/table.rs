//! The strong LL(k) table: A -> α stands in row A under each word of FIRST(α FOLLOW(A)).

use super::grammar::{Grammar, Production, Word};
use super::sets::Sets;
use crate::budget::Budget;
use crate::failure::Outcome;
use std::collections::{BTreeMap, BTreeSet};

pub struct Table {
    /// For each rule, the alternatives in each cell that has any.
    pub rows: Vec<BTreeMap<Word, Vec<usize>>>,
}

pub struct Cell<'a> {
    pub rule: usize,
    pub lookahead: &'a Word,
    pub alternatives: &'a [usize],
}

impl Cell<'_> {
    pub fn is_conflict(&self) -> bool {
        self.alternatives.len() > 1
    }

    pub fn productions(&self) -> impl Iterator<Item = Production> {
        self.alternatives.iter().map(|&alternative| Production { rule: self.rule, alternative })
    }
}

impl Table {
    pub fn new(grammar: &Grammar, sets: &Sets, budget: &Budget) -> Outcome<Self> {
        let mut rows = vec![BTreeMap::<_, Vec<_>>::new(); grammar.rules.len()];
        for (rule, row) in rows.iter_mut().enumerate() {
            for (alternative, words) in sets.predict(grammar, rule, budget)?.into_iter().enumerate()
            {
                budget.spend(words.len() * Budget::ENTRY)?;
                words.into_iter().for_each(|word| row.entry(word).or_default().push(alternative));
            }
        }
        Ok(Self { rows })
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        self.rows.iter().enumerate().flat_map(|(rule, row)| {
            row.iter().map(move |(lookahead, alternatives)| Cell { rule, lookahead, alternatives })
        })
    }

    /// The lookaheads that some cell has, in order.
    pub fn columns(&self) -> Vec<&Word> {
        self.rows.iter().flat_map(BTreeMap::keys).collect::<BTreeSet<_>>().into_iter().collect()
    }
}
