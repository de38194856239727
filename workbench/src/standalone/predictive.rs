//! A grammar with its LL(k) table, as a predictive parser runs it.

use super::table::Row;
use crate::textbook::grammar::{Grammar, Symbol, rules_in};
use crate::textbook::properties::{self, Shortest};

/// No rule is left recursive or unreachable, and each alternative has a lookahead.
pub struct Predictive {
    /// The grammar as written, if this one differs.
    pub(super) written: Option<Grammar>,
    pub grammar: Grammar,
    /// For each rule, each lookahead with the alternative to take.
    pub rows: Vec<Row>,
    /// For each rule, whether it takes its one alternative without looking.
    pub(super) is_forced: Vec<bool>,
    /// Sentences on what the parser does that its rules do not show.
    pub(super) remarks: Vec<&'static str>,
}

impl Predictive {
    /// Leaves out the alternatives that no lookahead picks, and the rules that only they reach.
    pub(super) fn pruned(grammar: &Grammar, mut rows: Vec<Row>, is_forced: Vec<bool>) -> Self {
        let mut grammar = grammar.clone();
        grammar.entries.truncate(1);
        for (rule, row) in grammar.rules.iter_mut().zip(&mut rows) {
            let mut taken: Vec<_> = row.iter().map(|entry| entry.1).collect();
            taken.sort_unstable();
            taken.dedup();
            row.iter_mut().for_each(|entry| entry.1 = taken.partition_point(|&it| it < entry.1));
            rule.alternatives = taken.iter().map(|&it| rule.alternatives[it].clone()).collect();
        }
        let reached = properties::reachable(&grammar, |_| true);
        let mut kept: Vec<_> = (0..rows.len()).filter(|&rule| reached[rule]).collect();
        kept.sort_by_key(|&rule| rule != grammar.start());
        let mut indexes = vec![0; rows.len()];
        kept.iter().enumerate().for_each(|(index, &rule)| indexes[rule] = index);
        let mut rules: Vec<_> = kept.iter().map(|&rule| grammar.rules[rule].clone()).collect();
        for symbol in rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flatten() {
            *symbol = symbol.rule().map_or(*symbol, |rule| Symbol::of_rule(indexes[rule]));
        }
        Self {
            written: None,
            grammar: Grammar::new(grammar.terminals, rules, vec![0]),
            rows: kept.iter().map(|&rule| std::mem::take(&mut rows[rule])).collect(),
            is_forced: kept.iter().map(|&rule| is_forced[rule]).collect(),
            remarks: Vec::new(),
        }
    }

    /// The most tokens that a choice looks at.
    pub fn lookahead(&self) -> usize {
        self.rows.iter().flatten().map(|(word, _)| word.len()).max().unwrap_or(1)
    }

    /// The most calls that can be opened, one inside the other, without reading a token.
    pub(super) fn calls_per_token(&self) -> usize {
        let shortest = Shortest::new(&self.grammar);
        let mut depths = vec![1; self.rows.len()];
        loop {
            let known = depths.clone();
            for (production, body) in self.grammar.productions() {
                for corner in rules_in(shortest.left_edge(body)) {
                    let depth = (depths[corner] + 1).min(depths.len());
                    depths[production.rule] = depths[production.rule].max(depth);
                }
            }
            if depths == known {
                return depths.into_iter().max().unwrap_or(1);
            }
        }
    }
}
