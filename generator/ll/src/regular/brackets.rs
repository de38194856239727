//! A grammar in; the kinds of token that lookahead counts as brackets out.
//!
//! Any choice of brackets is sound, because lookahead passes over a stretch only where [`balanced_rules`]
//! shows that all its texts are balanced.

use crate::analysis::productions::{Productions, called};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{Grammar, Role, Symbol, TokenId};

/// For each kind of token: 1 if it opens a bracket, -1 if it closes one, and else 0.
pub fn brackets(grammar: &Grammar) -> Vec<i8> {
    let mut signs = vec![0; grammar.tokens.len()];
    for (open, close) in grammar.usual_brackets() {
        (signs[open.index()], signs[close.index()]) = (1, -1);
    }
    if let Some(it) = grammar.patterns().and_then(|it| it.indentation.as_ref()) {
        (signs[it.indent.index()], signs[it.dedent.index()]) = (1, -1);
    }
    // In `"${" expression "}"`, the first token opens what the last one closes.
    for production in grammar.rules.iter().concat_map(|rule| &rule.productions) {
        let sign = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => isize::from(signs[grammar.public_kind(token).index()]),
            _ => 0,
        };
        if let [Symbol::Token(first), ..] = production.symbols[..]
            && production.symbols.iter().map(sign).sum::<isize>() == -1
            && grammar[first].role == Role::Ordinary
            && signs[first.index()] == 0
        {
            signs[first.index()] = 1;
        }
    }
    (0..signs.len()).map(|id| signs[grammar.public_kind(TokenId::new(id)).index()]).collect_vec()
}

/// What a token of the grammar does to the depth of brackets. `None` if that depends on the text, as
/// for `ANY`.
pub fn sign(productions: &Productions, brackets: &[i8], token: TokenId) -> Option<i8> {
    let own = brackets[token.index()];
    productions.accepted[token.index()].iter().all(|it| brackets[it.index()] == own).then_some(own)
}

/// Whether the brackets among the symbols themselves match up.
pub fn is_balanced(productions: &Productions, brackets: &[i8], symbols: &[Symbol]) -> bool {
    let mut depth = 0;
    for symbol in symbols {
        if let Symbol::Token(token) = *symbol {
            match sign(productions, brackets, token) {
                Some(sign) if depth + isize::from(sign) >= 0 => depth += isize::from(sign),
                _ => return false,
            }
        }
    }
    depth == 0
}

/// For each rule, whether it and all that it calls close each bracket in the alternative that opens it.
pub fn balanced_rules(productions: &Productions, brackets: &[i8]) -> Vec<bool> {
    let (mut callers, mut unbalanced) = (vec![Vec::new(); productions.rules.len()], Vec::new());
    for (id, rule) in productions.rules.iter().enumerate() {
        for alternative in &rule.alternatives {
            if !is_balanced(productions, brackets, &alternative.symbols) {
                unbalanced.push(id);
            }
            for callee in alternative.symbols.iter().copied().filter_map(called) {
                callers[callee.index()].push(id);
            }
        }
    }
    let mut balanced = vec![true; callers.len()];
    while let Some(id) = unbalanced.pop() {
        if std::mem::replace(&mut balanced[id], false) {
            unbalanced.push_all(callers[id].iter().copied());
        }
    }
    balanced
}
