//! What a rule derives. It takes no decision, so it is quick, and it holds for a refused grammar too.

use super::reading::{Purpose, Reading};
use super::workspace::Workspace;
use foresee_generator::analysis::first::First;
use foresee_generator::analysis::follow::Follow;
use foresee_generator::analysis::productions::Productions;
use foresee_generator::analysis::shortest::Shortest;
use foresee_generator::analysis::token_set::TokenSet;
use foresee_generator::lower::{self, RuleId, Symbol, TokenId};
use std::path::Path;

/// The symbols that the derivation of a shortest sentence may take.
const MOST_STEPS: usize = 5000;

/// Tokens are as the grammar writes them. For a template, these hold over all of its instances.
pub struct Facts {
    pub first: Vec<String>,
    pub follow: Vec<String>,
    pub can_be_empty: bool,
    pub shortest: Option<Vec<String>>,
    /// Whether alternatives with errors are left out.
    pub is_partial: bool,
}

impl Facts {
    /// `None` for a rule that `#[cfg]` turns off, and for a template that nothing applies.
    pub fn new(workspace: &Workspace, key: &Path, (index, name): &(usize, String)) -> Option<Self> {
        let reading = Reading::new(workspace, key, Purpose::Analysis);
        let (written, _) = reading.grammars.get(*index)?;
        let grammar = lower::lower(written, &mut Vec::new());
        let is_meant =
            |&rule: &RuleId| grammar[rule].node.is_some_and(|node| grammar[node].name == *name);
        let rules: Vec<_> = (0..grammar.rules.len()).map(RuleId::new).filter(is_meant).collect();
        rules.first()?;

        let mut productions = Productions::new(&grammar);
        // A name stands for itself here, and not also for each soft keyword.
        productions.accepted.iter_mut().for_each(|kinds| kinds.truncate(1));
        let first = First::new(&productions);
        let follow = Follow::new(&productions, &first);
        for rule in &mut productions.rules {
            rule.alternatives.retain(|it| !it.symbols.contains(&Symbol::Token(TokenId::INVALID)));
        }
        let shortest = Shortest::new(&productions);

        let spell = |token: TokenId| match &grammar[token].literal {
            Some(text) if written.is_textbook => text.clone(),
            _ if token == TokenId::EOF => if written.is_textbook { "$" } else { "EOF" }.to_owned(),
            _ => grammar[token].written.clone(),
        };
        let union = |set: &dyn Fn(RuleId) -> TokenSet| {
            let mut all = TokenSet::default();
            rules.iter().for_each(|&rule| all.add_all(&set(rule)));
            let mut tokens = all.tokens();
            tokens.retain(|&token| token != TokenId::INVALID);
            tokens.sort_by_key(|&token| token == TokenId::EOF);
            tokens.into_iter().map(spell).collect()
        };
        let best =
            rules.iter().map(|&rule| Symbol::Rule(rule)).min_by_key(|&it| shortest.of_symbol(it));
        let best = best.filter(|&it| shortest.of_symbol(it) < MOST_STEPS);
        let word =
            |symbol| if let Symbol::Token(token) = symbol { Some(spell(token)) } else { None };
        Some(Self {
            first: union(&|rule| first.of_rule(rule).clone()),
            follow: union(&|rule| follow.of_rule(rule).clone()),
            can_be_empty: rules.iter().any(|&rule| first.is_nullable(rule)),
            shortest: best
                .and_then(|best| shortest.expand(&productions, &[best], MOST_STEPS))
                .map(|symbols| symbols.into_iter().filter_map(word).collect()),
            is_partial: !grammar.sound || reading.has_gaps,
        })
    }
}
