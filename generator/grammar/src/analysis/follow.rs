//! Productions and FIRST in; the calls of each rule, and FOLLOW, out.
//!
//! FOLLOW of a rule is the set of tokens that can come after it, found as FIRST is. Only rules that an entry
//! point reaches count as callers.

use super::first::First;
use super::productions::{Position, Productions, Role, called};
use super::token_set::TokenSet;
use crate::lower::{RuleId, Symbol};

#[derive(Clone, Debug)]
pub struct Follow {
    pub reachable: Vec<RuleId>,
    calls: Vec<Vec<Position>>,
    sets: Vec<TokenSet>,
}

impl Follow {
    pub fn new(productions: &Productions, first: &First) -> Self {
        let count = productions.rules.len();
        let reachable = productions.parsed();
        let mut calls = vec![Vec::new(); count];
        let mut sets = vec![TokenSet::default(); count];
        let mut ends = vec![Vec::new(); count];
        for &rule in &reachable {
            for (alternative, each) in productions[rule].alternatives.iter().enumerate() {
                for (index, &symbol) in each.symbols.iter().enumerate() {
                    let Some(callee) = called(symbol) else { continue };
                    let after = Position { rule, alternative, index: index + 1 };
                    calls[callee.index()].push(after);
                    let resume = resumption(productions, after);
                    if first.add_sequence(
                        productions,
                        productions.rest(resume),
                        &mut sets[callee.index()],
                    ) {
                        ends[callee.index()].push(resume.rule.index());
                    }
                }
            }
        }
        super::token_set::gather(&mut sets, &ends);
        Self { reachable, calls, sets }
    }

    /// The position just after each call of the rule.
    pub fn calls(&self, rule: RuleId) -> &[Position] {
        &self.calls[rule.0 as usize]
    }

    pub fn of_rule(&self, rule: RuleId) -> &TokenSet {
        &self.sets[rule.0 as usize]
    }
}

/// FOLLOW of each token.
pub fn of_tokens(productions: &Productions, first: &First) -> Vec<TokenSet> {
    let follow = Follow::new(productions, first);
    let mut sets = vec![TokenSet::default(); productions.accepted.len()];
    for &rule in &follow.reachable {
        for alternative in &productions[rule].alternatives {
            for (at, symbol) in alternative.symbols.iter().enumerate() {
                let Symbol::Token(token) = symbol else { continue };
                let set = &mut sets[token.index()];
                if first.add_sequence(productions, &alternative.symbols[at + 1..], set) {
                    set.add_all(follow.of_rule(rule));
                }
            }
        }
    }
    sets
}

/// Where lookahead goes on after a call. After an operand it skips to the end of the operator loop:
/// the operand's own loop has offered every operator already, and precedence, not lookahead, settles
/// which of the two takes one.
pub fn resumption(productions: &Productions, after: Position) -> Position {
    match productions.alternative(after).symbols[after.index - 1] {
        Symbol::Operand(rule, _) => match productions[rule].role {
            Role::Operands(operators) => Position {
                rule: operators,
                alternative: productions[operators].alternatives.len() - 1,
                index: 0,
            },
            Role::Plain | Role::OperatorLoop => after,
        },
        _ => after,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expression_grammar() {
        let productions = Productions::expressions();
        let follow = Follow::new(&productions, &First::new(&productions));
        let sets = (0..5).map(|rule| Productions::spell(&follow.of_rule(RuleId(rule)).tokens()));
        assert_eq!(sets.collect::<Vec<_>>(), ["$)", "$)", "$)+", "$)+", "$)*+"]);
    }
}
