//! FIRST and FOLLOW as least fixed points, for any k.
//!
//! FIRST(α) holds the words that α derives, each cut at the horizon. FOLLOW(A) holds FIRST(β $) for
//! each sentential form α A β. So a word in a set is either cut, or all that there is.

use super::grammar::{END, Grammar, Symbol, Terminal, Word, rules_in};
use crate::budget::Budget;
use crate::failure::Outcome;
use foresee_generator::graph;
use std::collections::{BTreeSet, HashSet};

pub type Words = BTreeSet<Word>;

/// Where words are cut.
pub enum Horizon {
    /// After k terminals.
    Length(usize),
    /// One terminal after a word stops being one of these, which are closed under taking parts.
    /// This looks far along a few words, where whole sets would grow as terminals^k.
    Beyond(HashSet<Word>),
}

impl Horizon {
    /// Sees one terminal past each of the words.
    pub fn beyond(words: &[Word], budget: &Budget) -> Outcome<Self> {
        let mut parts = HashSet::from([Word::new()]);
        for word in words {
            for length in 1..=word.len() {
                budget.spend((word.len() - length + 1) * (length + Budget::ENTRY))?;
                parts.extend(word.windows(length).map(<[_]>::to_vec));
            }
        }
        Ok(Self::Beyond(parts))
    }

    /// The end of input, cut.
    pub fn end(&self) -> Word {
        if self.is_open(&[]) { vec![END] } else { Word::new() }
    }

    /// Whether what follows the word still matters.
    fn is_open(&self, word: &[Terminal]) -> bool {
        word.last() != Some(&END)
            && match self {
                Self::Length(k) => word.len() < *k,
                Self::Beyond(parts) => parts.contains(word),
            }
    }

    /// Each word of `left` followed by each of `right`, cut.
    pub fn concat(&self, left: Words, right: &Words, budget: &Budget) -> Outcome<Words> {
        let mut joined = Words::new();
        for mut word in left.into_iter().filter(|_| !right.is_empty()) {
            budget.spend(Budget::ENTRY / 2)?;
            if !self.is_open(&word) {
                joined.insert(word);
                continue;
            }
            let length = word.len();
            for after in right {
                for &terminal in after {
                    word.push(terminal);
                    if !self.is_open(&word) {
                        break;
                    }
                }
                budget.store(word.len())?;
                joined.insert(word.clone());
                word.truncate(length);
            }
        }
        Ok(joined)
    }
}

pub struct Sets {
    pub horizon: Horizon,
    pub first: Vec<Words>,
    pub follow: Vec<Words>,
    /// FIRST_0 holds ε whatever a rule derives, so there FIRST_1 has to tell which rules are nullable.
    longer: Option<Box<Self>>,
}

impl Sets {
    pub fn new(grammar: &Grammar, horizon: Horizon, budget: &Budget) -> Outcome<Self> {
        let empty = vec![Words::new(); grammar.rules.len()];
        let longer =
            (!horizon.is_open(&[])).then(|| Self::new(grammar, Horizon::Length(1), budget));
        let longer = longer.transpose()?.map(Box::new);
        let mut sets = Self { horizon, first: empty.clone(), follow: empty, longer };
        let calls = grammar.rules.iter().map(|rule| {
            rule.alternatives.iter().flat_map(|body| rules_in(body)).collect::<Vec<_>>()
        });
        let callees_first = graph::components(&calls.collect::<Vec<_>>()).concat();
        sets.find_first(grammar, &callees_first, budget)?;
        sets.find_follow(grammar, &callees_first, budget)?;
        Ok(sets)
    }

    fn find_first(&mut self, grammar: &Grammar, order: &[usize], budget: &Budget) -> Outcome {
        let uses = grammar.uses();
        let mut agenda = Agenda::new(order.to_vec());
        (0..grammar.rules.len()).for_each(|rule| agenda.add(rule));
        while let Some(rule) = agenda.take() {
            let known = self.first[rule].len();
            for body in &grammar.rules[rule].alternatives {
                let words = self.first_of(body, budget)?;
                self.first[rule].extend(words);
            }
            if self.first[rule].len() > known {
                uses[rule].iter().for_each(|(user, _)| agenda.add(user.rule));
            }
        }
        Ok(())
    }

    fn find_follow(&mut self, grammar: &Grammar, order: &[usize], budget: &Budget) -> Outcome {
        let mut agenda = Agenda::new(order.iter().rev().copied().collect());
        // Only the words that a rule has not yet handed down to its bodies are handed down.
        let mut fresh = vec![Words::new(); grammar.rules.len()];
        for &entry in &grammar.entries {
            self.follow[entry].insert(self.horizon.end());
            fresh[entry].insert(self.horizon.end());
            agenda.add(entry);
        }
        while let Some(rule) = agenda.take() {
            let handed = std::mem::take(&mut fresh[rule]);
            for body in &grammar.rules[rule].alternatives {
                let Some(leftmost) = body.iter().position(|s| s.rule().is_some()) else { continue };
                let mut after = None;
                for (place, &symbol) in body.iter().enumerate().skip(leftmost).rev() {
                    let words = after.as_ref().unwrap_or(&handed);
                    if let Some(inner) = symbol.rule() {
                        for word in words {
                            budget.store(word.len())?;
                            if !self.follow[inner].contains(word) {
                                self.follow[inner].insert(word.clone());
                                fresh[inner].insert(word.clone());
                                agenda.add(inner);
                            }
                        }
                    }
                    if place > leftmost {
                        after = Some(self.first_before(&[symbol], words, budget)?);
                    }
                }
            }
        }
        Ok(())
    }

    pub fn is_nullable(&self, rule: usize) -> bool {
        self.longer.as_deref().unwrap_or(self).first[rule].first().is_some_and(Vec::is_empty)
    }

    pub fn first_of(&self, symbols: &[Symbol], budget: &Budget) -> Outcome<Words> {
        let mut words = Words::from([Word::new()]);
        budget.store(symbols.len())?;
        if rules_in(symbols).any(|rule| self.first[rule].is_empty()) {
            return Ok(Words::new());
        }
        for &symbol in symbols {
            let next = match symbol {
                Symbol::Terminal(terminal) => &Words::from([vec![terminal]]),
                Symbol::Rule(rule) => &self.first[rule as usize],
            };
            words = self.horizon.concat(words, next, budget)?;
            if !words.iter().any(|word| self.horizon.is_open(word)) {
                break;
            }
        }
        Ok(words)
    }

    /// FIRST of the symbols, followed by any of the words.
    pub fn first_before(
        &self,
        symbols: &[Symbol],
        after: &Words,
        budget: &Budget,
    ) -> Outcome<Words> {
        self.horizon.concat(self.first_of(symbols, budget)?, after, budget)
    }

    /// The lookaheads on which a strong LL parser takes each alternative of the rule.
    pub fn predict(&self, grammar: &Grammar, rule: usize, budget: &Budget) -> Outcome<Vec<Words>> {
        let bodies = grammar.rules[rule].alternatives.iter();
        bodies.map(|body| self.first_before(body, &self.follow[rule], budget)).collect()
    }

    /// The places in `word` at which the symbols can end if they start at `from`. All that reaches
    /// or passes its end counts as its end. The horizon must see all of the word.
    pub fn ends(
        &self,
        symbols: impl IntoIterator<Item = Symbol>,
        word: &[Terminal],
        from: usize,
        budget: &Budget,
    ) -> Outcome<BTreeSet<usize>> {
        let mut places = BTreeSet::from([from]);
        for symbol in symbols {
            if places.first().is_none_or(|&place| place == word.len()) {
                break;
            }
            for place in std::mem::take(&mut places) {
                let rest = &word[place..];
                budget.spend((rest.len() + 1) * Budget::ENTRY)?;
                match symbol {
                    _ if rest.is_empty() => places.extend([place]),
                    Symbol::Terminal(first) => {
                        places.extend((first == rest[0]).then_some(place + 1))
                    }
                    Symbol::Rule(rule) => {
                        let first = &self.first[rule as usize];
                        let whole =
                            (0..rest.len()).filter(|&length| first.contains(&rest[..length]));
                        places.extend(whole.map(|length| place + length));
                        let next = first.range(rest.to_vec()..).next();
                        places
                            .extend(next.filter(|next| next.starts_with(rest)).map(|_| word.len()));
                    }
                }
            }
        }
        Ok(places)
    }
}

/// The rules still to visit, swept again and again in one order.
struct Agenda {
    order: Vec<usize>,
    ranks: Vec<usize>,
    waiting: BTreeSet<usize>,
    next: usize,
}

impl Agenda {
    fn new(order: Vec<usize>) -> Self {
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &rule)| ranks[rule] = rank);
        Self { order, ranks, waiting: BTreeSet::new(), next: 0 }
    }

    fn add(&mut self, rule: usize) {
        self.waiting.insert(self.ranks[rule]);
    }

    fn take(&mut self) -> Option<usize> {
        let rank = *self.waiting.range(self.next..).next().or(self.waiting.first())?;
        self.waiting.remove(&rank);
        self.next = rank + 1;
        Some(self.order[rank])
    }
}
