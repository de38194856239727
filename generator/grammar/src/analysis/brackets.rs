//! The tokens that pair up as brackets. Recovery skips them together, and closes what was left open.
//!
//! Besides `()`, `[]` and `{}`, a token closes a pair if every production balances it with some others,
//! as Lua's do `end` with `do`, `if` and `function`.

use crate::collect::{CollectVec, PushAll};
use crate::lower::{Grammar, Role, RuleId, Symbol, TokenId};

/// The most rules that may close a pair for their callers.
const MOST_ROUNDS: usize = 8;

/// Each opening token with its closing one. No token opens two pairs, or both opens and closes.
pub fn pairs(grammar: &Grammar) -> Vec<(TokenId, TokenId)> {
    let usual = grammar.usual_brackets();
    let bodies =
        Bodies::new(grammar, usual.iter().concat_map(|&(one, other)| [one, other]).collect_vec());
    let mut pairs = usual;
    for closer in bodies.closers() {
        let openers = bodies.openers(closer);
        let is_free = |&(one, other): &(TokenId, TokenId)| {
            closer != one && closer != other && !openers.contains(&one) && !openers.contains(&other)
        };
        // All or none: Lua's `then` would close `elseif`, but `if` belongs to `end`.
        // A soft keyword is no bracket where it is a name.
        let is_soft = |token: &TokenId| {
            grammar[*token].reads_as.iter().any(|&other| grammar[other].role != Role::Any)
        };
        if pairs.iter().all(is_free) && !is_soft(&closer) && !openers.iter().any(is_soft) {
            pairs.push_all(openers.into_iter().map(|opener| (opener, closer)));
        }
    }
    pairs
}

struct Bodies {
    /// Each production's rule, and its tokens and rules.
    all: Vec<(RuleId, Vec<Symbol>)>,
    /// For each token and then each rule, the productions that have it.
    users: Vec<Vec<usize>>,
    tokens: usize,
    /// The usual brackets, which pair with nothing else.
    taken: Vec<TokenId>,
    /// For each rule, the number of its productions.
    sizes: Vec<usize>,
}

impl Bodies {
    fn new(grammar: &Grammar, taken: Vec<TokenId>) -> Self {
        let (tokens, sizes) = (
            grammar.tokens.len(),
            grammar.rules.iter().map(|it| it.productions.len()).collect_vec(),
        );
        let mut bodies = Self {
            all: Vec::new(),
            users: vec![Vec::new(); tokens + sizes.len()],
            tokens,
            taken,
            sizes,
        };
        for (id, rule) in grammar.rules.iter().enumerate() {
            for production in &rule.productions {
                let mut body = Vec::new();
                for &symbol in &production.symbols {
                    let (symbol, key) = match symbol {
                        Symbol::Token(token) => {
                            let plain = grammar.public_kind(token);
                            (Symbol::Token(plain), plain.index())
                        }
                        Symbol::Rule(rule) => (symbol, tokens + rule.index()),
                        _ => continue,
                    };
                    body.push(symbol);
                    if bodies.users[key].last() != Some(&bodies.all.len()) {
                        bodies.users[key].push(bodies.all.len());
                    }
                }
                bodies.all.push((RuleId::new(id), body));
            }
        }
        bodies
    }

    fn users(&self, symbol: Symbol) -> impl Iterator<Item = &(RuleId, Vec<Symbol>)> {
        let users: &[usize] = match symbol {
            Symbol::Token(token) => &self.users[token.index()],
            Symbol::Rule(rule) => &self.users[self.tokens + rule.index()],
            _ => &[],
        };
        users.iter().map(|&index| &self.all[index])
    }

    /// The tokens that somewhere follow a rule, and nowhere start a production.
    fn closers(&self) -> Vec<TokenId> {
        let may_close = |&token: &TokenId| {
            let symbol = Symbol::Token(token);
            let follows_rule =
                |pair: &[Symbol]| matches!(pair[0], Symbol::Rule(_)) && pair[1] == symbol;
            self.users(symbol).all(|(_, body)| body[0] != symbol)
                && self.users(symbol).any(|(_, body)| body.windows(2).any(follows_rule))
        };
        (TokenId::INVALID.index() + 1..self.tokens)
            .map(TokenId::new)
            .filter(may_close)
            .collect_vec()
    }

    /// The tokens that balance this one, or none if it cannot be balanced.
    fn openers(&self, closer: TokenId) -> Vec<TokenId> {
        // The token, and the rules that close a pair which their caller has opened.
        let mut closing = vec![Symbol::Token(closer)];
        for _ in 0..MOST_ROUNDS {
            let (mut openers, mut unopened) = (Vec::new(), Vec::new());
            for &symbol in &closing {
                for (rule, body) in self.users(symbol) {
                    for at in (0..body.len()).filter(|&at| body[at] == symbol) {
                        let opener =
                            body[..at].iter().rev().find(|&&it| self.may_open(it, &closing));
                        match opener {
                            Some(opener) if !openers.contains(opener) => openers.push(*opener),
                            Some(_) => {}
                            None => unopened.push(*rule),
                        }
                    }
                }
            }
            let is_new = |rule: &&RuleId| {
                !closing.contains(&Symbol::Rule(**rule))
                    && unopened.iter().filter(|other| other == rule).count()
                        == self.sizes[rule.index()]
            };
            match unopened.iter().find(is_new) {
                Some(&rule) => closing.push(Symbol::Rule(rule)),
                None if self.is_balanced(&openers, &closing) => {
                    let token =
                        |symbol| if let Symbol::Token(token) = symbol { Some(token) } else { None };
                    return openers.into_iter().filter_map(token).collect_vec();
                }
                None => break,
            }
        }
        Vec::new()
    }

    /// Whether it is a token of the user's with something closing after it, wherever it stands.
    fn may_open(&self, symbol: Symbol, closing: &[Symbol]) -> bool {
        let is_closed = |body: &[Symbol]| {
            body.iter().rev().take_while(|&&later| later != symbol).any(|it| closing.contains(it))
        };
        matches!(symbol, Symbol::Token(token) if token > TokenId::INVALID && !self.taken.contains(&token))
            && !closing.contains(&symbol)
            && self.users(symbol).all(|(_, body)| is_closed(body))
    }

    fn is_balanced(&self, openers: &[Symbol], closing: &[Symbol]) -> bool {
        let count =
            |body: &[Symbol], set: &[Symbol]| body.iter().filter(|it| set.contains(it)).count();
        let is_used = |&symbol: &Symbol| self.users(symbol).next().is_some();
        closing.iter().all(is_used)
            && openers.iter().chain(closing).concat_map(|&symbol| self.users(symbol)).all(
                |(rule, body)| {
                    let owed = usize::from(closing.contains(&Symbol::Rule(*rule)));
                    count(body, openers) + owed == count(body, closing)
                },
            )
    }
}
