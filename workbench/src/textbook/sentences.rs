//! Every short sentence of a grammar, and the shortest that has two parse trees.
//!
//! Productions are cut into parts of two: the symbols so far, and one more. Round n finds the words
//! of each part whose shortest sentence has length n. Each way to make a word is tried once, so a
//! word that is made twice has two trees.

use super::grammar::{Grammar, Symbol, Word};
use super::properties::{self, Shortest};
use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, VecDeque};

/// The parts are the rules, then the terminals, then ε, then each non-empty start of a body.
#[derive(Default)]
struct Part {
    /// The pairs of parts that make it.
    joins: Vec<[usize; 2]>,
    /// The parts that it helps to make, with its partner and whether it stands on the left.
    uses: Vec<(usize, usize, bool)>,
    /// The length of its shortest word.
    least: usize,
    /// The fewest terminals around it in a sentence; `None` if no sentence holds it.
    margin: Option<usize>,
    /// The use that gives that margin.
    best_use: Option<(usize, usize, bool)>,
    source: Source,
    words: BTreeMap<usize, BTreeSet<Word>>,
}

#[derive(Clone, Copy, Default)]
enum Source {
    #[default]
    Empty,
    Symbol(Symbol),
    Join,
}

pub struct Sentences<'a> {
    grammar: &'a Grammar,
    budget: &'a Budget,
    shortest: Shortest,
    parts: Vec<Part>,
    next_length: usize,
    /// The last round that found a word.
    fruitful: usize,
    widest_margin: usize,
    /// A part, and the first word that was made twice.
    doubled: Option<(usize, Word)>,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a Grammar, budget: &'a Budget) -> Self {
        let shortest = Shortest::new(grammar);
        let parts = Vec::new();
        let mut sentences = Self {
            grammar,
            budget,
            shortest,
            parts,
            next_length: 0,
            fruitful: 0,
            widest_margin: 0,
            doubled: None,
        };
        sentences.cut_into_parts();
        sentences.find_margins();
        sentences
    }

    fn cut_into_parts(&mut self) {
        let grammar = properties::trimmed(self.grammar);
        let rules = (0..grammar.rules.len()).map(Symbol::of_rule);
        for symbol in rules.chain((0..grammar.terminals.len() as u32).map(Symbol::Terminal)) {
            let least = self.shortest.length(&[symbol]).unwrap_or(usize::MAX);
            self.parts.push(Part { least, source: Source::Symbol(symbol), ..Part::default() });
        }
        let empty = self.parts.len();
        // A second ε, so that no part is ever joined with itself.
        self.parts.extend([Part::default(), Part::default()]);
        let part_of = |symbol: &Symbol| match *symbol {
            Symbol::Rule(rule) => rule as usize,
            Symbol::Terminal(terminal) => grammar.rules.len() + terminal as usize,
        };
        for (production, body) in grammar.productions() {
            let mut so_far = empty;
            for next in body[..body.len().saturating_sub(1)].iter().map(part_of) {
                let least = self.parts[so_far].least.saturating_add(self.parts[next].least);
                self.parts.push(Part { least, source: Source::Join, ..Part::default() });
                self.join(self.parts.len() - 1, so_far, next);
                so_far = self.parts.len() - 1;
            }
            self.join(production.rule, so_far, body.last().map_or(empty + 1, part_of));
        }
    }

    fn join(&mut self, whole: usize, left: usize, right: usize) {
        self.parts[whole].joins.push([left, right]);
        self.parts[left].uses.push((whole, right, true));
        self.parts[right].uses.push((whole, left, false));
    }

    fn find_margins(&mut self) {
        let mut queue = BinaryHeap::from([Reverse((0usize, self.grammar.start(), None))]);
        while let Some(Reverse((margin, part, best_use))) = queue.pop() {
            if self.parts[part].margin.is_some() {
                continue;
            }
            (self.parts[part].margin, self.parts[part].best_use) = (Some(margin), best_use);
            self.widest_margin = margin;
            for &[left, right] in &self.parts[part].joins {
                for (inner, partner, is_left) in [(left, right, true), (right, left, false)] {
                    let margin = margin.saturating_add(self.parts[partner].least);
                    queue.push(Reverse((margin, inner, Some((part, partner, is_left)))));
                }
            }
        }
    }

    /// The sentences of the next length, from 0 on; `None` if there are no more of any length.
    pub fn next_length(&mut self) -> Outcome<Option<Vec<Word>>> {
        let total = self.next_length;
        // A new word is a terminal, or joins two that are known.
        if total > self.widest_margin.saturating_add(2 * self.fruitful + 1) {
            return Ok(None);
        }
        self.next_length += 1;
        self.round(total).map(Some).map_err(|failure| match (failure, total.checked_sub(1)) {
            (Failure::Unable(message), Some(done)) => Failure::Unable(format!(
                "{message}\nnote: the search got as far as --max-length {done}"
            )),
            (failure, _) => failure,
        })
    }

    fn round(&mut self, total: usize) -> Outcome<Vec<Word>> {
        let mut agenda = self.join_earlier_words(total)?;
        if !agenda.is_empty() {
            self.fruitful = total;
        }
        while let Some((part, word)) = agenda.pop_front() {
            if !self.parts[part].words.entry(word.len()).or_default().insert(word.clone()) {
                self.doubled.get_or_insert((part, word));
                continue;
            }
            for &(whole, partner, is_left) in &self.parts[part].uses {
                self.budget.spend(2)?;
                let length =
                    self.length_in_round(whole, total).and_then(|n| n.checked_sub(word.len()));
                for other in self.words(partner, length) {
                    let pair = if is_left { [&word, other] } else { [other, &word] };
                    agenda.push_back((whole, self.concat(pair)?));
                }
            }
        }
        Ok(self.words(self.grammar.start(), Some(total)).cloned().collect())
    }

    fn join_earlier_words(&self, total: usize) -> Outcome<VecDeque<(usize, Word)>> {
        let mut agenda = VecDeque::new();
        self.budget.spend(2 * self.parts.len())?;
        for (index, part) in self.parts.iter().enumerate() {
            let Some(length) = self.length_in_round(index, total) else { continue };
            match (part.source, length) {
                (Source::Empty, 0) => agenda.push_back((index, Word::new())),
                (Source::Symbol(Symbol::Terminal(terminal)), 1) => {
                    agenda.push_back((index, vec![terminal]))
                }
                _ => {}
            }
            for &[left, right] in &part.joins {
                for (&left_length, firsts) in self.parts[left].words.range(..=length) {
                    self.budget.spend(4)?;
                    for second in self.words(right, Some(length - left_length)) {
                        for first in firsts {
                            agenda.push_back((index, self.concat([first, second])?));
                        }
                    }
                }
            }
        }
        Ok(agenda)
    }

    fn length_in_round(&self, part: usize, total: usize) -> Option<usize> {
        total.checked_sub(self.parts[part].margin?)
    }

    fn words(&self, part: usize, length: Option<usize>) -> impl Iterator<Item = &Word> {
        length.and_then(|length| self.parts[part].words.get(&length)).into_iter().flatten()
    }

    fn concat(&self, [first, second]: [&Word; 2]) -> Outcome<Word> {
        self.budget.store(Budget::ENTRY + first.len() + second.len())?;
        Ok([&first[..], second].concat())
    }

    /// A shortest sentence with two trees, if the lengths so far have one.
    pub fn ambiguous(&self) -> Outcome<Option<Word>> {
        let Some((mut part, mut word)) = self.doubled.clone() else { return Ok(None) };
        while let Some((whole, mut partner, is_left)) = self.parts[part].best_use {
            let mut symbols = Vec::new();
            while let Source::Join = self.parts[partner].source {
                let [left, right] = self.parts[partner].joins[0];
                symbols.extend(self.symbol(right));
                partner = left;
            }
            symbols.extend(self.symbol(partner));
            symbols.reverse();
            let other = self.shortest.word(self.grammar, &symbols, self.budget)?;
            word = self.concat(if is_left { [&word, &other] } else { [&other, &word] })?;
            part = whole;
        }
        Ok(Some(word))
    }

    fn symbol(&self, part: usize) -> Option<Symbol> {
        match self.parts[part].source {
            Source::Symbol(symbol) => Some(symbol),
            Source::Empty | Source::Join => None,
        }
    }
}
