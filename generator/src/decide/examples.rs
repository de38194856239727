//! Inputs that show a conflict: a shortest one with two derivations, or one for a single alternative.
//!
//! Both come from one A* search over pairs of sentential forms that must derive the same text. When
//! one form runs out, both continue at a call of the rule that they are in.

use super::Facts;
use crate::analysis::budget::Budget;
use crate::analysis::productions::{Position, Role, called, reads};
use crate::analysis::shortest::Shortest;
use crate::analysis::token_set::TokenSet;
use crate::hash::Set;
use crate::lower::{RuleId, Symbol, TokenId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const LONGEST_FORM: usize = 80;
const LONGEST_DERIVATION: usize = 5_000;

/// A whole input, as tokens and markers in the order that a parser meets them.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub symbols: Vec<Symbol>,
    /// How many tokens come before the decision.
    pub decision_at: usize,
    symbols_before: usize,
}

impl Derivation {
    pub fn after_decision(&self) -> &[Symbol] {
        &self.symbols[self.symbols_before..]
    }

    /// Its tokens, without the end of input.
    pub fn tokens(&self) -> Vec<TokenId> {
        let token = |symbol: &Symbol| match symbol {
            Symbol::Token(token) if *token != TokenId::EOF => Some(*token),
            _ => None,
        };
        self.symbols.iter().filter_map(token).collect()
    }
}

#[derive(Clone, Copy)]
pub struct Examples<'a> {
    pub facts: Facts<'a>,
    pub shortest: &'a Shortest,
    pub budget: &'a Budget,
}

/// A symbol still to be derived. Inside an operand, `bare` keeps the operator loop from taking any
/// operator, so that what precedence settles does not count as a second derivation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    symbol: Symbol,
    bare: bool,
}

#[derive(Clone)]
struct State {
    /// What each side has left, last symbol first.
    forms: [Vec<Item>; 2],
    /// The outermost rule entered so far.
    within: RuleId,
    /// The tokens matched so far, and those before the calls that were entered.
    length: usize,
    parent: Option<usize>,
    /// What each side derived since the parent.
    derived: [Vec<Symbol>; 2],
    call: Option<Position>,
    alternatives: [usize; 2],
}

impl Examples<'_> {
    /// A shortest input whose derivations part at the rule, between one of these pairs of alternatives.
    pub fn ambiguity(
        &self,
        rule: RuleId,
        pairs: &[[usize; 2]],
    ) -> Option<([usize; 2], [Derivation; 2])> {
        let symbols = |index: usize| &self.facts.productions[rule].alternatives[index].symbols[..];
        let starts = pairs.iter().map(|&pair| self.start(rule, pair, pair.map(symbols))).collect();
        let (states, goal) = self.search(starts, false)?;
        let derivations = [self.derivation(&states, goal, 0)?, self.derivation(&states, goal, 1)?];
        Some((states[goal].alternatives, derivations))
    }

    /// A shortest input that takes the alternative with this lookahead.
    pub fn taking(
        &self,
        rule: RuleId,
        alternative: usize,
        lookahead: &[TokenId],
    ) -> Option<Derivation> {
        let tokens: Vec<_> = lookahead.iter().map(|&token| Symbol::Token(token)).collect();
        let symbols = &self.facts.productions[rule].alternatives[alternative].symbols;
        let (states, goal) =
            self.search(vec![self.start(rule, [alternative; 2], [symbols, &tokens])], true)?;
        self.derivation(&states, goal, 0)
    }

    fn start(&self, within: RuleId, alternatives: [usize; 2], forms: [&[Symbol]; 2]) -> State {
        let forms = forms.map(|symbols| self.items(symbols, false));
        State {
            forms,
            within,
            length: 0,
            parent: None,
            derived: Default::default(),
            call: None,
            alternatives,
        }
    }

    fn items(&self, symbols: &[Symbol], bare: bool) -> Vec<Item> {
        let item = |&symbol: &Symbol| match symbol {
            Symbol::Operand(..) => Item { symbol, bare: true },
            Symbol::Rule(rule) => {
                Item { symbol, bare: bare && !self.facts.productions[rule].counted }
            }
            _ => Item { symbol, bare: false },
        };
        symbols.iter().rev().map(item).collect()
    }

    /// With `prefix_only`, the second form is lookahead, and the search ends when that is matched.
    fn search(&self, mut fresh: Vec<State>, prefix_only: bool) -> Option<(Vec<State>, usize)> {
        let (mut states, mut queue, mut seen) = (Vec::new(), BinaryHeap::new(), Set::default());
        loop {
            for mut state in fresh.drain(..) {
                let size = state.forms[0].len() + state.forms[1].len();
                self.budget.spend(4 + size / 2);
                state.pass_markers();
                if size <= LONGEST_FORM && self.can_match(&state) {
                    let least_left =
                        state.forms.iter().map(|form| self.least(form)).max().unwrap_or(0);
                    let total = state
                        .length
                        .saturating_add(least_left)
                        .saturating_add(self.shortest.around(state.within));
                    queue.push(Reverse((total, least_left + size, states.len())));
                    states.push(state);
                }
            }
            let Reverse((.., index)) = queue.pop().filter(|_| !self.budget.is_spent())?;
            let state = &states[index];
            if state.forms[1].is_empty() && (prefix_only || state.forms[0].is_empty()) {
                return Some((states, index));
            }
            let reading = |form: &Vec<Item>| {
                form.iter().copied().filter(|item| reads(item.symbol)).collect::<Vec<_>>()
            };
            if seen.insert((state.forms.each_ref().map(reading), state.within)) {
                let next = State {
                    parent: Some(index),
                    derived: Default::default(),
                    call: None,
                    ..state.clone()
                };
                self.advance(next, prefix_only, &mut fresh);
            }
        }
    }

    fn least(&self, form: &[Item]) -> usize {
        form.iter()
            .fold(0usize, |sum, item| sum.saturating_add(self.shortest.of_symbol(item.symbol)))
            .min(usize::MAX / 2)
    }

    /// Whether the two forms can start with the same token.
    fn can_match(&self, state: &State) -> bool {
        let Facts { productions, first, follow } = self.facts;
        let next = |form: &Vec<Item>| {
            let mut set = TokenSet::default();
            if form
                .iter()
                .rev()
                .all(|item| first.add_sequence(productions, &[item.symbol], &mut set))
            {
                set.add_all(follow.of_rule(state.within));
            }
            set
        };
        state.forms[1].is_empty() || next(&state.forms[0]).meets(&next(&state.forms[1]))
    }

    fn advance(&self, mut state: State, prefix_only: bool, fresh: &mut Vec<State>) {
        let productions = self.facts.productions;
        let heads = state.forms.each_ref().map(|form| form.last().copied());
        let rules = heads.map(|head| head.and_then(|item| called(item.symbol)));
        if let Some(side) = rules.iter().position(Option::is_some) {
            self.expand(&state, side, fresh);
        }
        let matched = match heads {
            [Some(left), Some(right)] => match (left.symbol, right.symbol) {
                (Symbol::Token(wanted), Symbol::Token(kind)) if prefix_only => {
                    productions.accepted[wanted.index()].contains(&kind)
                }
                _ => left.symbol == right.symbol,
            },
            _ => return self.enter_calls(&state, prefix_only, fresh),
        };
        if let Some(Item { symbol, .. }) = heads[0].filter(|_| matched) {
            state.length = state.length.saturating_add(self.shortest.of_symbol(symbol));
            for side in 0..2 {
                state.forms[side].pop();
                state.derived[side].push(symbol);
            }
            fresh.push(state);
        }
    }

    fn expand(&self, state: &State, side: usize, fresh: &mut Vec<State>) {
        let mut state = state.clone();
        let Some(Item { symbol, bare }) = state.forms[side].pop() else { return };
        let Some(rule) = called(symbol).map(|rule| &self.facts.productions[rule]) else { return };
        let operators =
            if bare && rule.role == Role::OperatorLoop { rule.alternatives.len() - 1 } else { 0 };
        for alternative in &rule.alternatives[operators..] {
            let mut next = state.clone();
            next.forms[side].extend(self.items(&alternative.symbols, bare));
            fresh.push(next);
        }
    }

    fn enter_calls(&self, state: &State, prefix_only: bool, fresh: &mut Vec<State>) {
        let Facts { productions, follow, .. } = self.facts;
        for &call in follow.calls(state.within) {
            let (before, after) = productions.alternative(call).symbols.split_at(call.index);
            let after = self.items(
                after,
                matches!(before[call.index - 1], Symbol::Operand(..)) && !prefix_only,
            );
            let length =
                state.length.saturating_add(self.shortest.of_sequence(&before[..call.index - 1]));
            let mut next = State { within: call.rule, call: Some(call), length, ..state.clone() };
            for form in &mut next.forms[..if prefix_only { 1 } else { 2 }] {
                form.splice(0..0, after.iter().copied());
            }
            fresh.push(next);
        }
    }

    fn derivation(&self, states: &[State], goal: usize, side: usize) -> Option<Derivation> {
        let productions = self.facts.productions;
        let mut path: Vec<_> =
            std::iter::successors(Some(&states[goal]), |state| Some(&states[state.parent?]))
                .collect();
        path.reverse();
        let mut after: Vec<_> =
            path.iter().flat_map(|state| &state.derived[side]).copied().collect();
        after.extend(states[goal].forms[side].iter().rev().map(|item| item.symbol));
        let mut calls: Vec<_> = path.iter().filter_map(|state| state.call).collect();
        let mut within = states[goal].within;
        while let Some(call) = self.shortest.nearest_call(within) {
            after.extend(productions.rest(call));
            calls.push(call);
            within = call.rule;
        }
        let before = calls
            .iter()
            .rev()
            .flat_map(|&call| &productions.alternative(call).symbols[..call.index - 1]);
        let before: Vec<_> = before.copied().collect();
        let expand = |symbols| self.shortest.expand(productions, symbols, LONGEST_DERIVATION);
        let (expanded, after) = (expand(&before)?, expand(&after)?);
        let (symbols_before, decision_at) = (expanded.len(), self.shortest.of_sequence(&before));
        Some(Derivation { symbols: [expanded, after].concat(), symbols_before, decision_at })
    }
}

impl State {
    fn pass_markers(&mut self) {
        for (form, derived) in self.forms.iter_mut().zip(&mut self.derived) {
            while let Some(item) = form.pop_if(|item| !reads(item.symbol)) {
                derived.push(item.symbol);
            }
        }
    }
}
