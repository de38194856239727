//! A lowered grammar as a textbook's: markers and predicates go, and helpers are rules like any other.

use super::grammar::{Grammar, Rule, Symbol, Terminal};
use super::names::Names;
use foresee_generator::lower::{self, TokenId};
use std::collections::HashMap;

pub struct Plain {
    /// It starts with the lowered rules, at their own indexes.
    pub grammar: Grammar,
    /// The terminal for each token that the rules can read.
    pub terminals: HashMap<TokenId, Terminal>,
}

/// The text of a literal, or else the token's name.
pub fn token_name(token: &lower::Token) -> &str {
    token.literal.as_ref().filter(|_| token.written.starts_with('"')).unwrap_or(&token.written)
}

pub fn plain(lowered: &lower::Grammar) -> Plain {
    let mut builder = Builder::new(lowered);
    let mut rules: Vec<_> = lowered.rules.iter().map(|rule| builder.rule(rule)).collect();
    rules.append(&mut builder.classes);
    let entries = lowered.entries.iter().map(|entry| entry.rule.index()).collect();
    Plain { grammar: Grammar::new(builder.texts, rules, entries), terminals: builder.terminals }
}

struct Builder<'a> {
    lowered: &'a lower::Grammar,
    texts: Vec<String>,
    terminals: HashMap<TokenId, Terminal>,
    symbols: HashMap<TokenId, Symbol>,
    /// A rule for each token that others may stand for, as soft keywords do for a name.
    classes: Vec<Rule>,
    rule_names: Names,
    terminal_names: Names,
}

impl<'a> Builder<'a> {
    fn new(lowered: &'a lower::Grammar) -> Self {
        Self {
            lowered,
            texts: Vec::new(),
            terminals: HashMap::new(),
            symbols: HashMap::new(),
            classes: Vec::new(),
            rule_names: Names::default(),
            terminal_names: Names::default(),
        }
    }

    fn rule(&mut self, rule: &lower::Rule) -> Rule {
        let name = self.rule_names.claim_head(&rule.name);
        let bodies = rule.productions.iter().map(|production| {
            let symbols = production.symbols.iter().filter_map(|symbol| match *symbol {
                lower::Symbol::Token(token) => Some(self.token(token)),
                lower::Symbol::Rule(rule) => Some(Symbol::of_rule(rule.index())),
                _ => None,
            });
            symbols.collect()
        });
        Rule { name, alternatives: bodies.collect() }
    }

    fn token(&mut self, token: TokenId) -> Symbol {
        if let Some(&symbol) = self.symbols.get(&token) {
            return symbol;
        }
        let lowered = self.lowered;
        let all = (0..lowered.tokens.len()).map(TokenId::new);
        let others: Vec<_> =
            all.filter(|&other| lowered[other].reads_as.contains(&token)).collect();
        let mut symbol = self.terminal(token);
        if !others.is_empty() {
            let mut alternatives = vec![vec![symbol]];
            alternatives.extend(others.into_iter().map(|other| vec![self.terminal(other)]));
            let name = self.rule_names.claim_head(&format!("any_{}", lowered[token].variant));
            symbol = Symbol::of_rule(lowered.rules.len() + self.classes.len());
            self.classes.push(Rule { name, alternatives });
        }
        self.symbols.insert(token, symbol);
        symbol
    }

    fn terminal(&mut self, token: TokenId) -> Symbol {
        Symbol::Terminal(*self.terminals.entry(token).or_insert_with(|| {
            let name = match self.lowered[token].role {
                lower::Role::Adjacent(plain) => &format!("~{}", token_name(&self.lowered[plain])),
                _ => token_name(&self.lowered[token]),
            };
            self.texts.push(self.terminal_names.claim(name));
            self.texts.len() as Terminal - 1
        }))
    }
}
