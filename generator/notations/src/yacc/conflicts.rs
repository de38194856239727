//! An automaton in; the actions that Bison takes out of it, and the conflicts that it counts, out.
//!
//! In each state, precedence first weighs each reduction against the shifts that are left, in the order
//! of the productions. Of what remains for one terminal, an error of `%nonassoc` comes first, then the
//! shift, then the earliest reduction.

use super::automaton::{Automaton, State};
use super::file::{File, Symbol};
use crate::hash::{Map, Set};
use crate::syntax::Fixity;
use foresee_grammar::analysis::token_set::TokenSet;
use foresee_grammar::lower::TokenId;
use std::cmp::Ordering;

/// Two or more actions on one terminal, which precedence does not settle.
pub struct Conflict {
    pub state: usize,
    pub token: TokenId,
    pub can_shift: bool,
    /// In order.
    pub reductions: Vec<usize>,
}

/// The lookaheads that a reduction loses.
pub struct Loss {
    /// In order.
    pub tokens: Vec<TokenId>,
    pub is_total: bool,
}

#[derive(Default)]
pub struct Resolution {
    /// By state and terminal.
    pub lost_shifts: Set<(usize, TokenId)>,
    /// By state and production.
    pub lost_reductions: Map<(usize, usize), Loss>,
    pub conflicts: Vec<Conflict>,
    /// The terminals on which a reduction beats another action. Only for those does it matter that
    /// LALR(1) gives a reduction lookaheads from other contexts.
    pub sensitive: TokenSet,
}

impl Resolution {
    pub fn new(file: &File, automaton: &Automaton) -> Self {
        let (mut all, keeps_conflicts) = (Self::default(), file.keeps_conflicts());
        for (id, state) in automaton.states.iter().enumerate() {
            all.resolve(file, id, state, keeps_conflicts);
        }
        if !file.keeps_unreachable_states {
            let is_reached = all.reached(automaton);
            all.conflicts.retain(|conflict| is_reached[conflict.state]);
        }
        all
    }

    fn resolve(&mut self, file: &File, id: usize, state: &State, keeps_conflicts: bool) {
        let shifted = state.shifted();
        let (mut offered, mut contested) = (shifted.clone(), TokenSet::default());
        for (_, lookaheads) in &state.reductions {
            contested.add_all(&offered.common(lookaheads));
            offered.add_all(lookaheads);
        }
        for token in contested.tokens() {
            let rivals = state.reductions.iter().filter(|it| it.1.contains(token));
            let (mut can_shift, mut is_error) = (shifted.contains(token), false);
            let mut left = Vec::new();
            for &(production, _) in rivals.clone() {
                let (shifts, reduces) = match can_shift {
                    true => weigh(file, production, token),
                    false => (false, true),
                };
                (can_shift, is_error) = (shifts, is_error || !(shifts || reduces));
                left.extend(reduces.then_some(production));
            }
            let kept = match (is_error, keeps_conflicts, can_shift) {
                (true, ..) | (_, false, true) => &[][..],
                (_, true, _) => &left[..],
                (_, false, false) => &left[..1],
            };
            for (production, lookaheads) in rivals.filter(|it| kept.binary_search(&it.0).is_err()) {
                let nothing = Loss { tokens: Vec::new(), is_total: false };
                let loss = self.lost_reductions.entry((id, *production)).or_insert(nothing);
                loss.tokens.push(token);
                loss.is_total = loss.tokens.len() == lookaheads.count();
            }
            if shifted.contains(token) && !can_shift {
                self.lost_shifts.insert((id, token));
            }
            if !can_shift || left.len() > 1 {
                self.sensitive.insert(token);
            }
            if left.len() + usize::from(can_shift) > 1 {
                self.conflicts.push(Conflict { state: id, token, can_shift, reductions: left });
            }
        }
    }

    /// Which states the remaining transitions lead to.
    fn reached(&self, automaton: &Automaton) -> Vec<bool> {
        let states = &automaton.states;
        let mut is_reached: Vec<_> = states.iter().map(|it| it.reached_by.is_none()).collect();
        let mut pending: Vec<_> = (0..states.len()).filter(|&it| is_reached[it]).collect();
        while let Some(state) = pending.pop() {
            for &(symbol, next) in &states[state].transitions {
                if !is_reached[next] && !self.is_lost(state, symbol) {
                    is_reached[next] = true;
                    pending.push(next);
                }
            }
        }
        is_reached
    }

    pub fn is_lost(&self, state: usize, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Terminal(token) if self.lost_shifts.contains(&(state, token)))
    }
}

/// Whether precedence keeps the shift of the terminal, and whether it keeps the reduction.
fn weigh(file: &File, production: usize, token: TokenId) -> (bool, bool) {
    let both =
        file.productions[production].precedence.zip(file.terminals[token.index()].precedence);
    let Some((rule, next)) = both else { return (true, true) };
    match (next.level.cmp(&rule.level), next.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Some(Fixity::Right)) => (true, false),
        (Ordering::Less, _) | (Ordering::Equal, Some(Fixity::Left)) => (false, true),
        (Ordering::Equal, Some(_)) => (false, false),
        (Ordering::Equal, None) => (true, true),
    }
}
