//! Productions in; the shortest text of each rule, and the shortest sentence around it, out.
//!
//! Both come from Dijkstra's algorithm, the first in Knuth's form for grammars.

use super::productions::{Position, Productions, called};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{RuleId, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Lengths are in tokens, and saturate: a few rules can derive nothing shorter than 2^64.
#[derive(Clone, Debug)]
pub struct Shortest {
    /// The length of each rule, and the alternative that has it.
    best: Vec<(usize, usize)>,
    /// The fewest tokens around each rule, and the call that gives them.
    around: Vec<(usize, Option<Position>)>,
}

/// For each rule, its least weight and the alternative that has it. This is Knuth's generalisation of
/// Dijkstra's algorithm: an alternative is ready once its rules are.
pub fn shortest_alternatives(
    rules: &[Vec<&[Symbol]>],
    weight: &dyn Fn(Symbol) -> usize,
) -> Vec<(usize, usize)> {
    let mut found: Vec<Option<(usize, usize)>> = vec![None; rules.len()];
    let mut waiting = vec![Vec::new(); rules.len()];
    let mut woken = Vec::new();
    for (id, alternatives) in rules.iter().enumerate() {
        woken.push_all((0..alternatives.len()).map(|alternative| (id, alternative)));
    }
    let mut ready = BinaryHeap::new();
    loop {
        while let Some((id, alternative)) = woken.pop() {
            let add = |sum: usize, &symbol: &Symbol| match called(symbol) {
                Some(rule) => {
                    found[rule.index()].map(|(length, _)| sum.saturating_add(length)).ok_or(rule)
                }
                None => Ok(sum.saturating_add(weight(symbol))),
            };
            match rules[id][alternative].iter().try_fold(0, add) {
                Ok(length) => ready.push(Reverse((length, id, alternative))),
                Err(unknown) => waiting[unknown.index()].push((id, alternative)),
            }
        }
        let Some(Reverse((length, id, alternative))) = ready.pop() else { break };
        if found[id].is_none() {
            found[id] = Some((length, alternative));
            woken.append(&mut waiting[id]);
        }
    }
    found.into_iter().map(|found| found.unwrap_or((usize::MAX, 0))).collect_vec()
}

impl Shortest {
    pub fn new(productions: &Productions) -> Self {
        let rules = productions
            .rules
            .iter()
            .map(|rule| rule.alternatives.iter().map(|it| &it.symbols[..]).collect_vec());
        let weight = |symbol| usize::from(matches!(symbol, Symbol::Token(_)));
        let best = shortest_alternatives(&rules.collect_vec(), &weight);
        let mut shortest = Self { best, around: vec![(usize::MAX, None); productions.rules.len()] };
        shortest.measure_surroundings(productions);
        shortest
    }

    fn measure_surroundings(&mut self, productions: &Productions) {
        // Its entries have the type of those above, so that one heap is compiled for both.
        let mut ready = BinaryHeap::new();
        for root in &productions.roots {
            self.around[root.index()].0 = 0;
            ready.push(Reverse((0, root.index(), 0_usize)));
        }
        while let Some(Reverse((outside, id, _))) = ready.pop() {
            if outside > self.around[id].0 {
                continue;
            }
            for (alternative, each) in productions.rules[id].alternatives.iter().enumerate() {
                let whole = self.of_sequence(&each.symbols).saturating_add(outside);
                for (index, &symbol) in each.symbols.iter().enumerate() {
                    let Some(callee) = called(symbol).filter(|_| whole < usize::MAX) else {
                        continue;
                    };
                    let around = whole - self.best[callee.index()].0;
                    if around < self.around[callee.index()].0 {
                        let after =
                            Position { rule: RuleId::new(id), alternative, index: index + 1 };
                        self.around[callee.index()] = (around, Some(after));
                        ready.push(Reverse((around, callee.index(), 0)));
                    }
                }
            }
        }
    }

    pub fn of_symbol(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(_) => 1,
            Symbol::Rule(rule) | Symbol::Operand(rule, _) => self.best[rule.0 as usize].0,
            _ => 0,
        }
    }

    pub fn of_sequence(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().fold(0, |sum, &symbol| sum.saturating_add(self.of_symbol(symbol)))
    }

    /// The fewest tokens that a sentence has outside the rule, the end of input among them.
    pub fn around(&self, rule: RuleId) -> usize {
        self.around[rule.index()].0
    }

    /// The position after the call of the rule in that sentence; `None` for a root.
    pub fn nearest_call(&self, rule: RuleId) -> Option<Position> {
        self.around[rule.index()].1
    }

    /// The symbols with every rule replaced by its shortest derivation, if that takes at most `limit`.
    pub fn expand(
        &self,
        productions: &Productions,
        symbols: &[Symbol],
        limit: usize,
    ) -> Option<Vec<Symbol>> {
        let mut pending = symbols.iter().rev().copied().collect_vec();
        let mut expanded = Vec::new();
        for _ in 0..limit {
            let Some(symbol) = pending.pop() else { return Some(expanded) };
            match called(symbol) {
                Some(rule) => {
                    let best = &productions[rule].alternatives[self.best[rule.index()].1];
                    pending.push_all(best.symbols.iter().rev().copied());
                }
                None => expanded.push(symbol),
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expression_grammar() {
        let productions = Productions::expressions();
        let shortest = Shortest::new(&productions);
        assert!(shortest.best.iter().map(|it| it.0).eq([1, 0, 1, 0, 1, 2]));
        assert_eq!(shortest.around(RuleId(1)), 2);
        let sentence = shortest.expand(&productions, &[Symbol::Rule(RuleId(0))], 100);
        assert_eq!(sentence, Some(vec![Symbol::Token(crate::lower::TokenId('i' as u32))]));
    }
}
