//! The grammar as written in, the parts of the tables that only messages need out.

use super::Arena;
use super::nouns::nouns;
use crate::analysis::first::First;
use crate::analysis::follow;
use crate::analysis::productions::Productions;
use crate::analysis::token_set::TokenSet;
use crate::collect::CollectVec;
use crate::hash::Map;
use crate::lexer::Lexer;
use crate::lower::{Grammar, RuleId, Symbol};
use foresee_core::error::LONGEST_LIST;
use foresee_core::outline::{self, NAMED, NULLABLE, Outline};

/// `None` if every message is a short list of tokens.
pub fn outline<'t>(grammar: &Grammar, arena: &'t Arena) -> Option<&'t Outline<'t>> {
    let productions = Productions::new(grammar);
    let first = First::new(&productions);
    let has_help =
        grammar.rules.iter().concat_map(|it| &it.productions).any(|it| !it.helps.is_empty());
    let has_name = grammar.nodes.iter().any(|node| node.display.is_some());
    if !has_help && !has_name && !may_expect_many(&productions, &first) {
        return None;
    }
    let (mut texts, mut indexes) = (vec![""], Map::default());
    indexes.insert(String::new(), 0);
    let mut index_of = |text: &str| -> u32 {
        *indexes.entry(text.to_owned()).or_insert_with(|| {
            texts.push(arena.text(text));
            texts.len() as u32 - 1
        })
    };
    let (mut symbols, mut starts, mut flagged) = (Vec::new(), Vec::new(), Vec::new());
    for (id, noun) in (0..).zip(nouns(grammar, &first)) {
        let rule = &grammar[RuleId(id)];
        starts.push(symbols.len() as u32);
        let is_named = rule.node.is_some_and(|node| grammar[node].display.is_some());
        let flags =
            NAMED * u32::from(is_named) + NULLABLE * u32::from(first.is_nullable(RuleId(id)));
        flagged.push(4 * index_of(&noun) + flags);
        for production in &rule.productions {
            let mut read = 0;
            for &symbol in &production.symbols {
                let symbol = match symbol {
                    Symbol::Token(token) => outline::Symbol::Token(token.0 as u16),
                    Symbol::Rule(rule) => outline::Symbol::Rule(rule.0),
                    _ => continue,
                };
                for (_, help) in production.helps.iter().filter(|it| it.0 == read) {
                    symbols.push(outline::Symbol::Help(index_of(help)).packed());
                }
                symbols.push(symbol.packed());
                read += 1;
            }
            symbols.push(outline::Symbol::End(id).packed());
        }
    }
    for entry in &grammar.entries {
        use outline::Symbol::{End, Rule, Token};
        let root = starts.len() as u32;
        starts.push(symbols.len() as u32);
        flagged.push(0);
        symbols.extend_from_slice(&[
            Rule(entry.rule.0).packed(),
            Token(0).packed(),
            End(root).packed(),
        ]);
    }
    let (symbols, starts, nouns) = (arena.keep(symbols), arena.keep(starts), arena.keep(flagged));
    Some(arena.one(Outline { symbols, starts, nouns, texts: arena.keep(texts) }))
}

/// Whether more tokens than a message lists can start the text, or follow some one token.
fn may_expect_many(productions: &Productions, first: &First) -> bool {
    // Where there are so many tokens, the answer is seldom no, and not worth the time.
    if productions.accepted.len() > 6 * LONGEST_LIST {
        return true;
    }
    let mut after = vec![TokenSet::default(); productions.accepted.len()];
    for (token, set) in follow::of_tokens(productions, first).iter().enumerate() {
        for kind in &productions.accepted[token] {
            after[kind.index()].add_all(set);
        }
    }
    let starts = productions.roots.iter().map(|&root| first.of_rule(root));
    starts.chain(&after).any(|set| set.count() > LONGEST_LIST)
}

/// As `Tables::spellings` has them.
pub fn spellings<'t>(grammar: &Grammar, arena: &'t Arena) -> &'t [(u16, &'t str)] {
    let mut spellings = Vec::new();
    for (kind, token) in (0..).zip(&grammar.tokens) {
        let shown = token.display.strip_prefix('`').and_then(|it| it.strip_suffix('`'));
        // A fix is text, so it cannot hold bytes that are not UTF-8.
        let literal = token
            .literal
            .as_deref()
            .filter(|it| foresee_grammar::spelling::bytes::spelling(it).is_none());
        let literal = literal.filter(|_| !token.role.is_internal());
        if literal != shown {
            spellings.push((kind, arena.text(literal.unwrap_or_default())));
        }
    }
    arena.keep(spellings)
}

/// As `Tables::identifiers` has them.
pub fn identifiers(lexer: &Lexer) -> Vec<u16> {
    let hosts = lexer.outcomes.iter().filter(|outcome| outcome.hosts_keywords);
    let mut kinds = hosts.map(|outcome| outcome.pattern.token.0 as u16).collect_vec();
    kinds.dedup();
    kinds
}
