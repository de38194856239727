//! A `&x` or `!x` in; a lookahead tree that tests it out, where the texts of `x` fit the limit.

use super::{Decision, Facts};
use crate::analysis::budget::Budget;
use crate::analysis::productions::Alternative;
use crate::collect::{CollectVec, PushAll};
use crate::lower::{RuleId, Symbol, TokenId};
use crate::sorted::SortedMap;

const STEPS: usize = 20_000;

/// What is left to read of `x`, last symbol first.
type Form = Vec<Symbol>;

/// A tree that gives `Take(0)` where `Symbol::Ahead(rule, is_wanted)` holds, and `Fail` elsewhere.
/// Unlike other trees it is right on any input. `None` if that takes a search.
pub fn test_ahead(facts: Facts, rule: RuleId, is_wanted: bool, limit: usize) -> Option<Decision> {
    let tester = Tester { facts, is_wanted, limit, budget: Budget::new(STEPS) };
    tester.tree(vec![vec![Symbol::Rule(rule)]], 0)
}

/// Whether the tokens start with a text of the rule. `None` if the steps run out, or a predicate has a say.
pub fn starts_with(
    facts: Facts,
    rule: RuleId,
    tokens: &[TokenId],
    budget: &Budget,
) -> Option<bool> {
    let productions = facts.productions;
    // Each form has the number of tokens that it has read. While a test runs, the other forms wait.
    let (mut forms, mut waiting) = (vec![(vec![Symbol::Rule(rule)], 0)], Vec::new());
    loop {
        let form = forms.pop();
        let is_there = form.is_some();
        if let Some((mut form, read)) = form
            && let Some(symbol) = form.pop()
        {
            budget.spend(1 + form.len() / 4);
            let next = tokens.get(read).copied().unwrap_or(TokenId::EOF);
            match symbol {
                _ if budget.is_spent() => return None,
                Symbol::Predicate(_) => return None,
                Symbol::Token(token) if !productions.accepted[token.index()].contains(&next) => {}
                Symbol::Token(_) => forms.push((form, read + 1)),
                Symbol::Rule(rule) | Symbol::Operand(rule, _) => {
                    let with = |each: &Alternative| {
                        form.iter().chain(each.symbols.iter().rev()).copied().collect_vec()
                    };
                    forms.push_all(
                        productions[rule].alternatives.iter().map(|each| (with(each), read)),
                    );
                }
                Symbol::Ahead(rule, is_wanted) => {
                    let outer =
                        std::mem::replace(&mut forms, vec![(vec![Symbol::Rule(rule)], read)]);
                    waiting.push((outer, (form, read), is_wanted));
                }
                _ => forms.push((form, read)),
            }
            continue;
        }
        let Some((outer, tester, is_wanted)) = waiting.pop() else { return Some(is_there) };
        forms = outer;
        forms.push_all(Some(tester).filter(|_| is_wanted == is_there));
    }
}

struct Tester<'a> {
    facts: Facts<'a>,
    is_wanted: bool,
    limit: usize,
    budget: Budget,
}

impl Tester<'_> {
    fn leaf(&self, is_there: bool) -> Decision {
        if is_there == self.is_wanted { Decision::Take(0) } else { Decision::Fail }
    }

    fn tree(&self, mut forms: Vec<Form>, depth: usize) -> Option<Decision> {
        let productions = self.facts.productions;
        let (mut after, mut is_plain) = (SortedMap::<TokenId, Vec<Form>>::default(), true);
        while let Some(mut form) = forms.pop() {
            self.budget.spend(1);
            match form.pop() {
                _ if self.budget.is_spent() => return None,
                None => return Some(self.leaf(true)),
                Some(Symbol::Token(token)) => {
                    for &kind in &productions.accepted[token.index()] {
                        after.get_or_default(kind).push(form.clone());
                    }
                }
                Some(Symbol::Marker(..)) => forms.push(form),
                Some(Symbol::Rule(rule)) => self.expand(rule, &form, &mut forms),
                // Only more of itself follows the end of input, so `EOF` may as well read it.
                Some(Symbol::Ahead(rule, true)) if productions.is_end(rule) => {
                    self.expand(rule, &form, &mut forms);
                }
                Some(_) => is_plain = false,
            }
        }
        if !is_plain || (depth == self.limit && !after.is_empty()) {
            return None;
        }
        let (mut branches, otherwise) = (Vec::<(Vec<TokenId>, Decision)>::new(), self.leaf(false));
        for (kind, forms) in after {
            let child = self.tree(forms, depth + 1)?;
            match branches.iter_mut().find(|(_, known)| *known == child) {
                Some((kinds, _)) => kinds.push(kind),
                None => branches.push((vec![kind], child)),
            }
        }
        Some(Decision::peek(depth, branches, otherwise))
    }

    fn expand(&self, rule: RuleId, rest: &[Symbol], forms: &mut Vec<Form>) {
        for alternative in &self.facts.productions[rule].alternatives {
            forms.push(rest.iter().chain(alternative.symbols.iter().rev()).copied().collect_vec());
        }
    }
}
