//! The tables that generated code would hold, made at run time and never freed. They keep no values.

use foresee::__private::machine::{self, Choice, Op, Rule, Search, Tables};
use foresee_generator::decide::Decision;
use foresee_generator::emit::table::{insides::insides, pairs::pairs, rows};
use foresee_generator::lower::{Grammar, RuleId, Symbol, TokenId};
use foresee_generator::rewrite::{self, Parser};

pub fn tables(grammar: &Grammar, parser: &Parser) -> &'static Tables<'static> {
    let insides = insides(grammar, parser);
    let ops = |id: usize, index: usize, symbols: &[Symbol]| {
        leak((0..symbols.len()).flat_map(|at| {
            let inside = insides.get(&(RuleId::new(id), index, at));
            let inside = inside.map(|&(inside, close)| Op::Inside(inside, close.0 as u16));
            [op(grammar, parser, symbols, at)].into_iter().chain(inside)
        }))
    };
    let rule = |((id, rule), shortest): ((usize, &rewrite::Rule), usize)| Rule {
        name: rule.name.clone().leak(),
        choice: choice(&rule.decision),
        alternatives: leak((0..).zip(&rule.alternatives).map(|(index, it)| ops(id, index, it))),
        row: rows::row(grammar, parser, rule).leak(),
        shortest,
        inherits: rule.inherited.len(),
        is_counted: rule.counted,
        catches: false,
    };
    Box::leak(Box::new(Tables {
        rules: leak(parser.rules.iter().enumerate().zip(rows::shortest(grammar, parser)).map(rule)),
        entries: leak(parser.entries.iter().map(|entry| Op::Call(entry.0))),
        tags: leak(grammar.markers.iter().map(|marker| leak(marker.tags.iter().map(|tag| tag.0)))),
        markers: leak(grammar.markers.iter().map(|marker| rows::marker(grammar, marker) & !1)),
        names: leak(grammar.tokens.iter().map(|token| &*token.display.clone().leak())),
        readings: numbered(rows::readings(grammar)),
        pairs: numbered(pairs(grammar)),
        adjacent: numbered(rows::adjacent(grammar)),
        spellings: &[],
        identifiers: &[],
        any: rows::any(grammar).map_or(0, |token| token.0 as u16),
        replay: rows::needs_replay(grammar, parser).then_some(machine::replay),
        first_tie: grammar.first_tie().map_or(u16::MAX, |token| token.0 as u16),
        error: grammar.error_token().map_or(0, |token| token.0 as u16),
        lookahead: parser.lookahead,
        max_depth: grammar.settings.max_depth,
        has_predicates: !grammar.predicates.is_empty(),
        search: parser.searches().then_some(Search::boxed),
    }))
}

pub fn leak<T>(items: impl Iterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

fn numbered(pairs: Vec<(TokenId, TokenId)>) -> &'static [(u16, u16)] {
    leak(pairs.into_iter().map(|(one, other)| (one.0 as u16, other.0 as u16)))
}

fn op(grammar: &Grammar, parser: &Parser, symbols: &[Symbol], at: usize) -> Op {
    match symbols[at] {
        Symbol::Token(token) => Op::Expect(token.0 as u16),
        Symbol::Rule(rule) if rows::is_jump(parser, symbols, at) => Op::Jump(rule.0),
        Symbol::Rule(rule) | Symbol::Ahead(rule, _) => Op::Call(rule.0),
        Symbol::Operand(rule, least) => Op::Operand(rule.0, least),
        Symbol::Marker(marker, above) if above.slots == 0 => {
            Op::Reduce(marker.0, grammar[marker].inputs.len() as u16)
        }
        Symbol::Marker(marker, above) => {
            Op::Delayed(marker.0, grammar[marker].inputs.len() as u16, above.slots, 0)
        }
        Symbol::Predicate(predicate) => Op::Require(predicate.0),
        Symbol::Level(level) => Op::Level(level),
        Symbol::Seal(group) => Op::Seal(group),
        Symbol::Unsealed(group) => Op::Unsealed(group),
    }
}

fn choice(decision: &Decision) -> Choice<'static> {
    let boxed = |decision| &*Box::leak(Box::new(choice(decision)));
    match decision {
        Decision::Take(alternative) => Choice::Take(*alternative),
        Decision::Fail => Choice::Fail,
        Decision::Search(all) => Choice::Search(leak(all.iter().map(|&it| it as u16))),
        Decision::Ahead(rule, is_wanted) => Choice::Ahead(rule.0, *is_wanted),
        Decision::Peek { depth, branches, otherwise } => {
            let branches = branches.iter().map(|(kinds, child)| {
                (leak(kinds.iter().map(|kind| kind.0 as u16)), choice(child))
            });
            Choice::Peek(*depth, leak(branches), boxed(otherwise))
        }
        Decision::Test { predicate, holds, otherwise } => {
            Choice::Test(predicate.0, boxed(holds), boxed(otherwise))
        }
    }
}
