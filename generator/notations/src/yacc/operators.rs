//! Copies in; the same language and trees out, with one rule of operators in the place of its copies
//! wherever precedence climbing does exactly what they do.
//!
//! The levels are guessed from the declarations, and the guess is then held against each copy. A rule
//! keeps its copies if an operator's level is not that of its first token, or if that token can follow
//! the rule in another way.

use super::analysis::Analysis;
use super::copies::{self, CopiedProduction, RuleCopy};
use super::file::{END, ERROR, File, Precedence, Symbol};
use crate::bnf::spelling::Attribute;
use crate::syntax::{Fixity, Operator};
use foresee_grammar::analysis::token_set::{TokenSet, gather};
use foresee_grammar::lower::TokenId;
use std::collections::BTreeSet;

/// An operator, and the token after its left operand if it has one.
#[derive(Clone, Copy)]
struct Guess {
    fixity: Fixity,
    level: u64,
    token: Option<TokenId>,
}

impl Guess {
    /// Whether the last operand of this one takes the other.
    fn yields_to(self, other: Self) -> bool {
        other.level > self.level
            || (other.level == self.level && matches!(self.fixity, Fixity::Right | Fixity::Prefix))
    }

    fn clashes_with(self, other: Self) -> bool {
        self.fixity == Fixity::Nonassoc && other.level == self.level
    }
}

pub fn restore(file: &File, analysis: &Analysis, copies: &mut Vec<RuleCopy>) {
    let follow = follow_outside_operators(analysis);
    // For each rule: its copies, and those among them that are called as something else than an operand.
    let mut families = vec![(Vec::new(), BTreeSet::new()); file.nonterminals.len()];
    for (index, copy) in copies.iter().enumerate() {
        families[copy.nonterminal].0.push(index);
        let calls = copy.alternatives.iter().flat_map(|it| others(analysis, copy.nonterminal, it));
        for callee in calls.copied().chain((index < analysis.starts.len()).then_some(index)) {
            families[copies[callee].nonterminal].1.insert(callee);
        }
    }
    for (rule, (family, called)) in families.iter().enumerate() {
        let (Some(&whole), 1) = (called.first(), called.len()) else { continue };
        let Some(guesses) = guesses(file, &copies[whole]) else { continue };
        let mut tokens = guesses.iter().flatten().filter_map(|it| it.token);
        if tokens.any(|it| follow[rule].contains(it))
            || !family.iter().all(|&it| is_part_of(analysis, &copies[it], &copies[whole]))
            || !agrees(copies, &copies[whole], &guesses)
        {
            continue;
        }
        let levels: BTreeSet<_> = guesses.iter().flatten().map(|it| it.level).collect();
        for (alternative, guess) in copies[whole].alternatives.iter_mut().zip(guesses) {
            let Some(Guess { fixity, level, .. }) = guess else { continue };
            let level = levels.range(..=level).count() as u32;
            let location = file.productions[alternative.production].location;
            alternative.operator = Some(Operator { fixity, level, location });
            if let Some(last) = alternative.callees.last_mut().filter(|_| fixity != Fixity::Postfix)
            {
                *last = whole;
                alternative.not_before.clear();
            }
        }
    }
    let all: Vec<_> = (0..copies.len()).collect();
    *copies = copies::reachable(copies, &all, &all[..analysis.starts.len()]);
}

/// Whether the body starts with the rule, and whether it ends with it.
fn ends(body: &[Symbol], rule: usize) -> (bool, bool) {
    let own = Symbol::Nonterminal(rule);
    match *body {
        [first, .., last] => (first == own, last == own),
        _ => (false, false),
    }
}

/// The callees that are no operand at either end.
fn others<'a>(analysis: &Analysis, rule: usize, alternative: &'a CopiedProduction) -> &'a [usize] {
    let (starts, ends) = ends(&analysis.bodies[alternative.production], rule);
    &alternative.callees[usize::from(starts)..alternative.callees.len() - usize::from(ends)]
}

/// One for each alternative. `None` if the rule is not one for operator attributes.
fn guesses(file: &File, copy: &RuleCopy) -> Option<Vec<Option<Guess>>> {
    // A unary operator stands beside the binary ones of its level, on the side that they group to.
    let beside = |it: Precedence, tighter| {
        4 * u64::from(it.level) + if it.associativity == Some(tighter) { 2 } else { 0 }
    };
    let mut all = Vec::new();
    for alternative in &copy.alternatives {
        let production = &file.productions[alternative.production];
        let own = production.precedence;
        if production.attributes.iter().any(|it| matches!(it.0, Attribute::Operator(..))) {
            return None;
        }
        all.push(match (ends(&production.body, copy.nonterminal), production.body.get(1)) {
            ((false, false), _) => None,
            ((false, true), _) => {
                let level = own.map_or(0, |it| beside(it, Fixity::Left));
                Some(Guess { fixity: Fixity::Prefix, level, token: None })
            }
            ((true, true), Some(&Symbol::Terminal(token))) => {
                let fixity = own.and_then(|it| it.associativity).unwrap_or(Fixity::Right);
                let level = own.map_or(1, |it| 4 * u64::from(it.level) + 1);
                Some(Guess { fixity, level, token: Some(token) })
            }
            ((true, false), Some(&Symbol::Terminal(token))) => {
                let precedence = file.terminals[token.index()].precedence;
                let level = precedence.map_or(u64::MAX, |it| beside(it, Fixity::Right));
                Some(Guess { fixity: Fixity::Postfix, level, token: Some(token) })
            }
            ((true, _), _) => return None,
        });
    }
    let some = || all.iter().flatten();
    let compete =
        some().any(|it| it.token.is_some()) && some().any(|it| it.fixity != Fixity::Postfix);
    compete.then_some(all)
}

/// Whether the copy is the whole rule less some alternatives, with itself as their left operand.
fn is_part_of(analysis: &Analysis, copy: &RuleCopy, whole: &RuleCopy) -> bool {
    copy.alternatives.iter().all(|own| {
        let skipped = usize::from(ends(&analysis.bodies[own.production], copy.nonterminal).0);
        let at = whole.alternatives.binary_search_by_key(&own.production, |it| it.production);
        at.map(|at| &whole.alternatives[at]).is_ok_and(|model| {
            own.callees[skipped..] == model.callees[skipped..] && own.not_before == model.not_before
        })
    })
}

/// Whether each last operand has just the operators that the guesses give it, and may be followed by
/// just the others, less those that are not associative.
fn agrees(copies: &[RuleCopy], whole: &RuleCopy, guesses: &[Option<Guess>]) -> bool {
    let all = || whole.alternatives.iter().zip(guesses.iter().copied());
    let operators = || guesses.iter().flatten().filter_map(|it| Some((*it, it.token?)));
    let tokens: BTreeSet<_> = operators().map(|(_, token)| token).collect();
    all().all(|(alternative, own)| {
        let Some(own) = own.filter(|it| it.fixity != Fixity::Postfix) else { return true };
        let is_taken = |it: Guess| it.token.is_none() || own.yields_to(it);
        let taken = all().filter(|it| it.1.is_none_or(is_taken)).map(|it| it.0.production);
        let operand = &copies[alternative.callees[alternative.callees.len() - 1]];
        let is_barred = |token| alternative.not_before.binary_search(&token).is_ok();
        taken.eq(operand.alternatives.iter().map(|it| it.production))
            && operators()
                .all(|(it, token)| is_barred(token) == (own.yields_to(it) || own.clashes_with(it)))
            && alternative.not_before.iter().all(|it| tokens.contains(it))
    })
}

/// For each rule, FOLLOW without what follows it as an operand at either end of its own productions.
fn follow_outside_operators(analysis: &Analysis) -> Vec<TokenSet> {
    let count = analysis.productions.len();
    let (mut follow, mut outside) =
        (vec![TokenSet::default(); count], vec![TokenSet::default(); count]);
    let mut ends_of = vec![Vec::new(); count];
    for (head, productions) in analysis.productions.iter().enumerate() {
        for body in productions.iter().map(|&it| &analysis.bodies[it]) {
            let (mut next, mut is_last) = (TokenSet::default(), true);
            for (at, &symbol) in body.iter().enumerate().rev() {
                if let Symbol::Nonterminal(callee) = symbol {
                    follow[callee].add_all(&next);
                    if callee != head || body.len() == 1 || (at > 0 && at + 1 < body.len()) {
                        outside[callee].add_all(&next);
                        ends_of[callee].extend(is_last.then_some(head));
                    }
                }
                if !analysis.can_be_empty(symbol) {
                    (next, is_last) = (TokenSet::default(), false);
                }
                analysis.add_first(&[symbol], &mut next);
            }
        }
    }
    gather(&mut follow, &ends_of);
    for (set, heads) in outside.iter_mut().zip(ends_of) {
        heads.into_iter().for_each(|head| set.add_all(&follow[head]));
        // Neither of these can be an operator.
        [END, ERROR].into_iter().for_each(|it| set.insert(it));
    }
    outside
}
