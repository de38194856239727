//! A parser as the runtime's table machine sees it. The emitter spells these out, and the command
//! runs them as they are.

use crate::analysis::shortest::shortest_alternatives;
use crate::collect::CollectVec;
use crate::decide::Decision;
use crate::lower::{Grammar, Marker, Role, RuleId, Symbol, TokenId};
use crate::rewrite::{Parser, Rule};
use crate::sorted;

/// In a row of the LL(1) table: the next token alone does not decide.
pub const ASK: u8 = u8::MAX;
/// A larger table is left out, and the lookahead trees decide alone.
const MOST_CELLS: usize = 200_000;

/// Whether the symbol at `index` is a call that the machine makes as a jump.
pub fn is_jump(parser: &Parser, symbols: &[Symbol], index: usize) -> bool {
    index + 1 == symbols.len()
        && matches!(symbols[index], Symbol::Rule(rule) if !parser[rule].counted)
}

/// For each rule, the alternative that ends it in the fewest tokens. Guards and `error` count as many.
pub fn shortest(grammar: &Grammar, parser: &Parser) -> Vec<usize> {
    let weight = |symbol| match symbol {
        Symbol::Token(token) if grammar[token].role == Role::Error => 1000,
        Symbol::Token(_) => 1,
        Symbol::Predicate(_) => 100,
        _ => 0,
    };
    let rules: Vec<Vec<&[Symbol]>> = parser
        .rules
        .iter()
        .map(|rule| rule.alternatives.iter().map(Vec::as_slice).collect_vec())
        .collect_vec();
    shortest_alternatives(&rules, &weight)
        .into_iter()
        .map(|(_, alternative)| alternative)
        .collect_vec()
}

/// The rule's row of the LL(1) table: for each kind of token, an alternative or [`ASK`].
pub fn row(grammar: &Grammar, parser: &Parser, rule: &Rule) -> Vec<u8> {
    let cell = |decision: &Decision| match decision {
        Decision::Take(alternative) => u8::try_from(*alternative).unwrap_or(ASK),
        _ => ASK,
    };
    let Decision::Peek { depth: 0, branches, otherwise } = &rule.decision else {
        return Vec::new();
    };
    if parser.rules.len() * grammar.tokens.len() > MOST_CELLS {
        return Vec::new();
    }
    let mut row = vec![cell(otherwise); grammar.tokens.len()];
    for (kinds, decision) in branches {
        kinds.iter().for_each(|kind| row[kind.index()] = cell(decision));
    }
    row
}

/// Whether recovery may come back to the start of the rule, to take an `error` alternative.
pub fn catches(error_token: Option<TokenId>, parser: &Parser, rule: RuleId) -> bool {
    fn looks_for(decision: &Decision, token: TokenId) -> bool {
        matches!(decision, Decision::Peek { branches, .. } if branches.iter().any(|(kinds, _)| kinds.contains(&token)))
            || decision.children().into_iter().any(|child| looks_for(child, token))
    }
    let rule = &parser[rule];
    error_token.is_some_and(|error| {
        looks_for(&rule.decision, error)
            || rule.alternatives.iter().flatten().any(|&symbol| symbol == Symbol::Token(error))
    })
}

/// Twice the kind of node that it closes, or 0, plus 1 if it leaves a value.
pub fn marker(grammar: &Grammar, marker: &Marker) -> u32 {
    2 * grammar.kind_of(marker).map_or(0, |kind| kind.0 + 1) + u32::from(marker.output.is_some())
}

/// The kinds that the node of each entry point can have, that of its rule first.
pub fn roots(grammar: &Grammar) -> Vec<Vec<u16>> {
    let of_rule = |node| {
        let kinds = (1..).zip(&grammar.kinds).filter(|(_, kind)| kind.node == node);
        kinds.map(|(number, _)| number).collect_vec()
    };
    grammar.entries.iter().map(|entry| of_rule(grammar[entry.rule].owner)).collect_vec()
}

/// Each kind of token with one that it may stand for, sorted.
pub fn readings(grammar: &Grammar) -> Vec<(TokenId, TokenId)> {
    let tokens = grammar.tokens.iter().enumerate();
    let mut pairs = tokens
        .flat_map(|(id, token)| token.reads_as.iter().map(move |&other| (TokenId::new(id), other)))
        .collect_vec();
    sorted::sort(&mut pairs);
    pairs
}

/// Each adjacent form of a token, with its plain one.
pub fn adjacent(grammar: &Grammar) -> Vec<(TokenId, TokenId)> {
    let form = |id: TokenId| match grammar[id].role {
        Role::Adjacent(plain) => Some((id, plain)),
        _ => None,
    };
    (0..grammar.tokens.len()).map(TokenId::new).filter_map(form).collect_vec()
}

/// The token that stands for `ANY`, if the grammar uses it.
pub fn any(grammar: &Grammar) -> Option<TokenId> {
    grammar.tokens.iter().position(|token| token.role == Role::Any).map(TokenId::new)
}

/// Whether a parse can fail where the recognizer alone sees nothing wrong: at a predicate, or at a
/// searched `&x` or `!x`.
pub fn needs_replay(grammar: &Grammar, parser: &Parser) -> bool {
    !grammar.predicates.is_empty()
        || parser.rules.iter().any(|rule| matches!(rule.decision, Decision::Ahead(..)))
}
