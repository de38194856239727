//! FIRST and FOLLOW by hand: sweeps over the productions in order, until one adds nothing.
//!
//! These are a course's rules, which do not ask whether a rule derives a word or can be reached. With
//! no useless rule they end in the sets of [`super::sets`], and otherwise they may hold more.

use super::grammar::{Grammar, Production, Symbol, Word};
use super::sets::{Horizon, Words};
use crate::budget::Budget;
use crate::failure::Outcome;

/// What one production added to the set of one rule.
pub struct Addition {
    pub rule: usize,
    pub words: Words,
    /// `None` for the end of input after a start rule.
    pub production: Option<Production>,
    pub reason: Reason,
    /// The whole set afterwards.
    pub set: Words,
}

#[derive(Clone, Copy)]
pub enum Reason {
    Start,
    /// FIRST of the body from this place on.
    First(usize),
    /// FOLLOW of the production's own rule, after the body from this place on.
    Follow(usize),
}

#[derive(Default)]
pub struct Sweeps {
    /// The last one is empty.
    pub rounds: Vec<Vec<Addition>>,
    pub sets: Vec<Words>,
}

impl Sweeps {
    fn new(grammar: &Grammar) -> Self {
        Self { rounds: vec![Vec::new()], sets: vec![Words::new(); grammar.rules.len()] }
    }

    fn add(
        &mut self,
        rule: usize,
        mut words: Words,
        production: Option<Production>,
        reason: Reason,
        budget: &Budget,
    ) -> Outcome {
        words.retain(|word| self.sets[rule].insert(word.clone()));
        if let Some(round) = self.rounds.last_mut().filter(|_| !words.is_empty()) {
            budget.spend(self.sets[rule].len() * Budget::ENTRY)?;
            round.push(Addition { rule, words, production, reason, set: self.sets[rule].clone() });
        }
        Ok(())
    }

    /// Opens another round if the last one changed a set.
    fn goes_on(&mut self) -> bool {
        let has_changed = self.rounds.last().is_some_and(|round| !round.is_empty());
        self.rounds.extend(has_changed.then(Vec::new));
        has_changed
    }
}

pub struct Rounds {
    pub first: Sweeps,
    pub follow: Sweeps,
}

impl Rounds {
    pub fn new(grammar: &Grammar, k: usize, budget: &Budget) -> Outcome<Self> {
        let mut first = Sweeps::new(grammar);
        loop {
            for (production, body) in grammar.productions() {
                let words = first_of(body, &first.sets, k, budget)?;
                first.add(production.rule, words, Some(production), Reason::First(0), budget)?;
            }
            if !first.goes_on() {
                break;
            }
        }
        let mut follow = Sweeps::new(grammar);
        for &entry in &grammar.entries {
            follow.add(
                entry,
                Words::from([Horizon::Length(k).end()]),
                None,
                Reason::Start,
                budget,
            )?;
        }
        loop {
            for (production, body) in grammar.productions() {
                for (after, rule) in (1..).zip(body).filter_map(|(at, it)| Some((at, it.rule()?))) {
                    let words = first_of(&body[after..], &first.sets, k, budget)?;
                    let (whole, short) = words.into_iter().partition(|word| word.len() == k);
                    let carried =
                        Horizon::Length(k).concat(short, &follow.sets[production.rule], budget)?;
                    follow.add(rule, whole, Some(production), Reason::First(after), budget)?;
                    follow.add(rule, carried, Some(production), Reason::Follow(after), budget)?;
                }
            }
            if !follow.goes_on() {
                return Ok(Self { first, follow });
            }
        }
    }
}

/// A word that is long enough stays, whatever is known of the symbols after it.
fn first_of(symbols: &[Symbol], first: &[Words], k: usize, budget: &Budget) -> Outcome<Words> {
    let (mut whole, mut short) = (Words::new(), Words::from([Word::new()]));
    budget.store(0)?;
    for &symbol in symbols {
        let next = match symbol {
            Symbol::Terminal(terminal) => &Words::from([vec![terminal]]),
            Symbol::Rule(rule) => &first[rule as usize],
        };
        let longer: Words;
        (longer, short) = Horizon::Length(k)
            .concat(short, next, budget)?
            .into_iter()
            .partition(|word| word.len() == k);
        whole.extend(longer);
        if short.is_empty() {
            break;
        }
    }
    whole.append(&mut short);
    Ok(whole)
}
