//! Productions in; which rules are nullable, and FIRST of each, out.
//!
//! FIRST of a rule is the set of tokens that it can start with. It is the least fixed point of the textbook's
//! equations, found in one pass over strongly connected components (DeRemer and Pennello's digraph algorithm).

use super::productions::{Productions, called};
use super::token_set::TokenSet;
use crate::collect::PushAll;
use crate::lower::{RuleId, Symbol};

#[derive(Clone, Debug, Default)]
pub struct First {
    nullable: Vec<bool>,
    sets: Vec<TokenSet>,
}

impl First {
    pub fn new(productions: &Productions) -> Self {
        let mut first = Self::default();
        first.catch_up(productions);
        first
    }

    /// Takes in the rules added since. What the older ones derive has not changed.
    pub fn catch_up(&mut self, productions: &Productions) {
        let old = self.sets.len();
        self.find_nullable(productions, old);
        let new_rules = &productions.rules[old..];
        let mut sets = vec![TokenSet::default(); new_rules.len()];
        let mut starts_with = vec![Vec::new(); new_rules.len()];
        for (new, rule) in new_rules.iter().enumerate() {
            for alternative in &rule.alternatives {
                for &symbol in self.leading(&alternative.symbols) {
                    match called(symbol) {
                        Some(callee) if callee.index() >= old => {
                            starts_with[new].push(callee.index() - old)
                        }
                        _ => _ = self.add_sequence(productions, &[symbol], &mut sets[new]),
                    }
                }
            }
        }
        super::token_set::gather(&mut sets, &starts_with);
        self.sets.append(&mut sets);
    }

    fn find_nullable(&mut self, productions: &Productions, old: usize) {
        self.nullable.resize(productions.rules.len(), false);
        // An alternative waits on the first rule in it that is not yet known to be nullable.
        let mut waiting = vec![Vec::new(); productions.rules.len() - old];
        let mut ready: Vec<(usize, &[Symbol])> = Vec::new();
        for (id, rule) in productions.rules.iter().enumerate().skip(old) {
            ready.push_all(
                rule.alternatives.iter().map(|alternative| (id, &alternative.symbols[..])),
            );
        }
        while let Some((id, symbols)) = ready.pop() {
            let Some(at) = symbols.iter().position(|&symbol| !self.can_skip(symbol)) else {
                self.nullable[id] = true;
                ready.append(&mut waiting[id - old]);
                continue;
            };
            if let Some(new) = called(symbols[at]).and_then(|rule| rule.index().checked_sub(old)) {
                waiting[new].push((id, &symbols[at..]));
            }
        }
    }

    pub fn is_nullable(&self, rule: RuleId) -> bool {
        self.nullable[rule.0 as usize]
    }

    pub fn of_rule(&self, rule: RuleId) -> &TokenSet {
        &self.sets[rule.0 as usize]
    }

    pub fn can_skip(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(_) => false,
            Symbol::Rule(rule) | Symbol::Operand(rule, _) => self.is_nullable(rule),
            _ => true,
        }
    }

    pub fn can_skip_all(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.can_skip(symbol))
    }

    /// The symbols that can come first: up to and with the first that cannot be empty.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.can_skip(symbol));
        &symbols[..solid.map_or(symbols.len(), |at| at + 1)]
    }

    /// Adds FIRST of the symbols to `set`, and tells whether they can all be empty.
    pub fn add_sequence(
        &self,
        productions: &Productions,
        symbols: &[Symbol],
        set: &mut TokenSet,
    ) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Token(token) => {
                    productions.accepted[token.index()].iter().for_each(|&kind| set.insert(kind));
                }
                Symbol::Rule(rule) | Symbol::Operand(rule, _) => set.add_all(self.of_rule(rule)),
                _ => {}
            }
            if !self.can_skip(symbol) {
                return false;
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expression_grammar() {
        let first = First::new(&Productions::expressions());
        let rules = (0..5).map(RuleId);
        let sets: Vec<_> =
            rules.clone().map(|rule| Productions::spell(&first.of_rule(rule).tokens())).collect();
        assert_eq!(sets, ["(i", "+", "(i", "*", "(i"]);
        assert!(rules.map(|rule| first.is_nullable(rule)).eq([false, true, false, true, false]));
    }
}
