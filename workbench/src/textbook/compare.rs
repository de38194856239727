//! A shortest sentence that one of two grammars has and the other lacks.
//!
//! In: two context-free grammars, whose terminals are matched by name, and a length. Out: the first
//! such sentence in the order of length and then of the terminals, if one is that short. Whether two
//! grammars have the same language is undecidable, so there is no answer for all lengths.
//!
//! It is a breadth-first search of the product of two subset constructions. What can follow a prefix is
//! the set of stacks that a top-down parser can have after it, and prefixes that leave the same sets
//! are followed once. Ambiguity can make those sets large. Then the sentences are listed instead.

use super::grammar::{Grammar, Symbol, Terminal, Word};
use super::properties::{self, Shortest};
use super::sentences::Sentences;
use super::transform::{self, Form};
use crate::budget::Budget;
use crate::failure::Outcome;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

#[derive(Debug, PartialEq, Eq)]
pub struct Difference {
    pub sentence: Word,
    /// The grammar that has it: 0 or 1.
    pub side: usize,
}

/// Two grammars with one list of terminals.
pub struct Pair(pub [Grammar; 2]);

impl Pair {
    pub fn new(grammars: [&Grammar; 2]) -> Self {
        let (mut terminals, mut indexes) = (Vec::new(), HashMap::new());
        for name in grammars.iter().flat_map(|grammar| &grammar.terminals) {
            indexes.entry(name).or_insert_with(|| {
                terminals.push(name.clone());
                terminals.len() as Terminal - 1
            });
        }
        Self(grammars.map(|grammar| {
            let mut rules = grammar.rules.clone();
            for symbol in rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flatten() {
                if let Symbol::Terminal(terminal) = symbol {
                    *terminal = indexes[&grammar.terminals[*terminal as usize]];
                }
            }
            Grammar::new(terminals.clone(), rules, vec![grammar.start()])
        }))
    }

    /// For each side, the terminals that stand in its sentences and in none of the other's.
    pub fn own_terminals(&self) -> [Word; 2] {
        let used = self.0.each_ref().map(|grammar| {
            let trimmed = properties::trimmed(grammar);
            let symbols = trimmed.productions().flat_map(|(_, body)| body);
            BTreeSet::from_iter(symbols.filter_map(|symbol| match *symbol {
                Symbol::Terminal(terminal) => Some(terminal),
                Symbol::Rule(_) => None,
            }))
        });
        [0, 1].map(|side| used[side].difference(&used[1 - side]).copied().collect())
    }

    pub fn difference(&self, max_length: usize, budget: &Budget) -> Outcome<Option<Difference>> {
        self.by_stacks(max_length, &budget.renewed())
            .or_else(|_| self.by_listing(max_length, budget))
    }

    pub fn by_stacks(&self, max_length: usize, budget: &Budget) -> Outcome<Option<Difference>> {
        let mut sides = [StackPool::new(&self.0[0], budget)?, StackPool::new(&self.0[1], budget)?];
        let starts = [sides[0].start(max_length)?, sides[1].start(max_length)?];
        let mut seen = HashSet::from([starts.clone()]);
        let mut queue = VecDeque::from([(Word::new(), starts)]);
        while let Some((prefix, sets)) = queue.pop_front() {
            let accepts = sets.each_ref().map(|set| set.contains(&EMPTY));
            if accepts[0] != accepts[1] {
                return Ok(Some(Difference { sentence: prefix, side: usize::from(accepts[1]) }));
            }
            let mut moves = BTreeMap::<Terminal, [Vec<usize>; 2]>::new();
            for (side, set) in sets.iter().enumerate() {
                for &stack in set {
                    if let Some((Symbol::Terminal(top), below)) = sides[side].cells[stack].top {
                        moves.entry(top).or_default()[side].push(below);
                    }
                }
            }
            for (terminal, [first, second]) in moves {
                // A stack with a terminal on top was kept, so there is room for one.
                let room = max_length - prefix.len() - 1;
                let next = [sides[0].expand(first, room)?, sides[1].expand(second, room)?];
                budget.store(2 * (next[0].len() + next[1].len()) + prefix.len())?;
                if seen.insert(next.clone()) {
                    queue.push_back(([&prefix[..], &[terminal]].concat(), next));
                }
            }
        }
        Ok(None)
    }

    pub fn by_listing(&self, max_length: usize, budget: &Budget) -> Outcome<Option<Difference>> {
        let mut sides = self.0.each_ref().map(|grammar| Sentences::new(grammar, budget));
        for _ in 0..=max_length {
            let found = [sides[0].next_length()?, sides[1].next_length()?];
            if found == [None, None] {
                break;
            }
            let [first, second] = found.map(|words| BTreeSet::from_iter(words.unwrap_or_default()));
            if let Some(sentence) = first.symmetric_difference(&second).next() {
                let side = usize::from(second.contains(sentence));
                return Ok(Some(Difference { sentence: sentence.clone(), side }));
            }
        }
        Ok(None)
    }
}

const EMPTY: usize = 0;

struct Cell {
    /// The symbol on top, and the stack below it.
    top: Option<(Symbol, usize)>,
    /// The length of the shortest word that the whole stack derives.
    least: usize,
}

/// The stacks of a top-down parser, each stored once.
struct StackPool<'a> {
    /// It has no left recursion, so expanding comes to an end.
    grammar: Grammar,
    shortest: Shortest,
    budget: &'a Budget,
    cells: Vec<Cell>,
    indexes: HashMap<(Symbol, usize), usize>,
}

impl<'a> StackPool<'a> {
    fn new(grammar: &Grammar, budget: &'a Budget) -> Outcome<Self> {
        let (grammar, _) = transform::apply(grammar, Form::NoUseless, budget)?;
        let (grammar, _) = transform::apply(&grammar, Form::NoLeftRecursion, budget)?;
        // Alternatives that start alike would double the stacks at each level of nesting.
        let (grammar, _) = transform::apply(&grammar, Form::Factored, budget)?;
        let (shortest, cells) = (Shortest::new(&grammar), vec![Cell { top: None, least: 0 }]);
        Ok(Self { grammar, shortest, budget, cells, indexes: HashMap::new() })
    }

    fn start(&mut self, room: usize) -> Outcome<Vec<usize>> {
        let start = self.push(Symbol::of_rule(self.grammar.start()), EMPTY);
        self.expand(Vec::from_iter(start), room)
    }

    /// `None` if the symbol derives nothing.
    fn push(&mut self, symbol: Symbol, below: usize) -> Option<usize> {
        let least = self.shortest.length(&[symbol])?.saturating_add(self.cells[below].least);
        Some(*self.indexes.entry((symbol, below)).or_insert_with(|| {
            self.cells.push(Cell { top: Some((symbol, below)), least });
            self.cells.len() - 1
        }))
    }

    /// Expands each rule on top in every way. It keeps the stacks that `room` tokens can empty, sorted.
    fn expand(&mut self, mut pending: Vec<usize>, room: usize) -> Outcome<Vec<usize>> {
        let (mut seen, mut stacks) = (HashSet::new(), Vec::new());
        while let Some(stack) = pending.pop() {
            if self.cells[stack].least > room || !seen.insert(stack) {
                continue;
            }
            let Some((Symbol::Rule(rule), below)) = self.cells[stack].top else {
                stacks.push(stack);
                continue;
            };
            for body in self.grammar.rules[rule as usize].alternatives.clone() {
                self.budget.store(4 * body.len())?;
                pending.extend(body.iter().rev().try_fold(below, |it, &top| self.push(top, it)));
            }
        }
        stacks.sort_unstable();
        Ok(stacks)
    }
}
