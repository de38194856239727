//! A lowered grammar as a textbook's: markers and predicates go, and helpers are rules like any other.

use super::grammar::{Grammar, Rule, Symbol, Terminal};
use super::names::Names;
use super::properties;
use foresee_generator::lower::{self, TokenId};
use foresee_generator::rewrite::Parser;
use std::collections::{HashMap, HashSet};

pub struct Plain {
    /// It starts with the given rules, at their own indexes.
    pub grammar: Grammar,
    /// The terminal for each token that the rules can read.
    pub terminals: HashMap<TokenId, Terminal>,
}

/// The text of a literal, or else the token's name.
fn token_name(token: &lower::Token) -> &str {
    token.literal.as_ref().filter(|_| token.written.starts_with('"')).unwrap_or(&token.written)
}

pub fn as_written(lowered: &lower::Grammar) -> Plain {
    let mut builder = Builder::new(lowered, lowered.rules.len());
    let rules = lowered.rules.iter().map(|rule| {
        builder.rule(&rule.name, rule.productions.iter().map(|production| &production.symbols))
    });
    let rules = rules.collect();
    builder.finish(rules, lowered.entries.iter().map(|entry| entry.rule.index()).collect())
}

/// `EOF`, `&x` and `!x` read nothing, so the helpers that test them have no place in a textbook's
/// grammar. Takes them out of what [`as_written`] gave, after which its rules have other indexes.
pub fn drop_lookahead_helpers(lowered: &lower::Grammar, grammar: &mut Grammar) {
    if !lowered.looks_ahead() {
        return;
    }
    let written = (0..lowered.rules.len()).filter(|&rule| lowered.rules[rule].node.is_some());
    let entries = std::mem::replace(&mut grammar.entries, written.collect());
    let is_kept = properties::reachable(grammar, |_| true);
    let kept = (0..is_kept.len()).filter(|&rule| is_kept[rule]);
    let indexes: HashMap<_, _> = kept.zip(0..).collect();
    let mut is_kept = is_kept.into_iter();
    grammar.rules.retain(|_| is_kept.next() == Some(true));
    for symbol in grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flatten() {
        *symbol = symbol.rule().map_or(*symbol, |rule| Symbol::of_rule(indexes[&rule]));
    }
    grammar.entries = entries.iter().map(|entry| indexes[entry]).collect();
}

/// A rule that rewriting adds is named after its owner, as a textbook does it: `E'`.
pub fn rewritten(lowered: &lower::Grammar, parser: &Parser) -> Plain {
    let mut builder = Builder::new(lowered, parser.rules.len());
    let written: HashSet<_> = lowered.rules.iter().map(|rule| &rule.name).collect();
    let literals = lowered.tokens.iter().filter_map(|token| token.literal.as_ref());
    let mut names = Names::new(written.iter().copied().chain(literals));
    let rules = parser.rules.iter().map(|rule| {
        let is_added = !written.contains(&rule.name);
        let name = if is_added { &names.primed(&lowered[rule.owner].name) } else { &rule.name };
        builder.rule(name, rule.alternatives.iter())
    });
    let rules = rules.collect();
    builder.finish(rules, parser.entries.iter().map(|entry| entry.index()).collect())
}

struct Builder<'a> {
    lowered: &'a lower::Grammar,
    rule_count: usize,
    texts: Vec<String>,
    terminals: HashMap<TokenId, Terminal>,
    symbols: HashMap<TokenId, Symbol>,
    /// A rule for each token that others may stand for, as soft keywords do for a name.
    classes: Vec<Rule>,
    rule_names: Names,
    terminal_names: Names,
}

impl<'a> Builder<'a> {
    fn new(lowered: &'a lower::Grammar, rule_count: usize) -> Self {
        Self {
            lowered,
            rule_count,
            texts: Vec::new(),
            terminals: HashMap::new(),
            symbols: HashMap::new(),
            classes: Vec::new(),
            rule_names: Names::default(),
            terminal_names: Names::default(),
        }
    }

    fn finish(mut self, mut rules: Vec<Rule>, entries: Vec<usize>) -> Plain {
        rules.append(&mut self.classes);
        Plain { grammar: Grammar::new(self.texts, rules, entries), terminals: self.terminals }
    }

    fn rule<'b>(
        &mut self,
        name: &str,
        bodies: impl Iterator<Item = &'b Vec<lower::Symbol>>,
    ) -> Rule {
        let name = self.rule_names.claim_head(name);
        let bodies = bodies.map(|body| {
            let symbols = body.iter().filter_map(|symbol| match *symbol {
                lower::Symbol::Token(token) => Some(self.token(token)),
                lower::Symbol::Rule(rule) | lower::Symbol::Operand(rule, _) => {
                    Some(Symbol::of_rule(rule.index()))
                }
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
            symbol = Symbol::of_rule(self.rule_count + self.classes.len());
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
