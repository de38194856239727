//! The least k for which a grammar is LL(k), and strong LL(k).
//!
//! Two alternatives break strong LL(k) if they share a lookahead. They break LL(k) if they share it
//! on one and the same stack. Either way they also share each shorter prefix of it, so the search
//! lengthens only the lookaheads that are shared, and the longest one found explains every k.

use super::grammar::{END, Grammar, Production, Word};
use super::properties::{self, Shortest};
use super::sets::{Horizon, Sets};
use super::stacks::Stacks;
use super::table::{Cell, Table};
use crate::budget::Budget;
use crate::failure::Outcome;

#[derive(Clone, Debug)]
pub struct Conflict {
    pub productions: [Production; 2],
    pub lookahead: Word,
}

impl Conflict {
    /// The greatest k that it rules out.
    pub fn reach(&self) -> usize {
        if self.lookahead.last() == Some(&END) { usize::MAX } else { self.lookahead.len() }
    }

    pub fn cut(&self, k: usize) -> Self {
        Self { lookahead: self.lookahead.iter().copied().take(k).collect(), ..*self }
    }

    /// Each pair of alternatives in the cell.
    pub fn all_in(cell: &Cell) -> impl Iterator<Item = Self> {
        cell.productions().enumerate().flat_map(move |(index, first)| {
            cell.productions().skip(index + 1).map(move |second| Self {
                productions: [first, second],
                lookahead: cell.lookahead.clone(),
            })
        })
    }
}

/// The conflicts that reach furthest, up to the highest k that was tried.
#[derive(Default)]
pub struct Classes {
    highest: usize,
    pub ll: Option<Conflict>,
    pub strong: Option<Conflict>,
}

fn reach(conflict: Option<&Conflict>) -> usize {
    conflict.map_or(0, Conflict::reach)
}

impl Classes {
    /// The highest k that is tried unless another is asked for.
    pub const DEFAULT_HIGHEST: usize = 5;

    /// Alternatives that no sentence needs play no part.
    pub fn new(grammar: &Grammar, highest: usize, budget: &Budget) -> Outcome<Self> {
        let trimmed = properties::trimmed(grammar);
        let mut classes = Self { highest, ..Self::default() };
        let mut batches = vec![vec![Word::new()]];
        while let Some(prefixes) = batches.pop().filter(|_| classes.least_ll().is_some()) {
            let mut shared = classes.lengthen(&trimmed, &prefixes, budget)?;
            shared.retain(|word| word.len() < highest && word.last() != Some(&END));
            // One word is often enough to reach the highest k. If not, all must be tried, and
            // larger batches are cheaper.
            while !shared.is_empty() {
                batches.push(shared.split_off(shared.len() / 4));
            }
        }
        // Alternatives are numbered as written, not as trimmed.
        let shortest = Shortest::new(grammar);
        for production in
            classes.ll.iter_mut().chain(&mut classes.strong).flat_map(|c| &mut c.productions)
        {
            let mut kept = grammar
                .alternatives(production.rule)
                .filter(|(_, body)| shortest.length(body).is_some());
            *production =
                kept.nth(production.alternative).map_or(*production, |(written, _)| written);
        }
        Ok(classes)
    }

    pub fn fails_for_every_k(&self) -> bool {
        reach(self.ll.as_ref()) == usize::MAX
    }

    pub fn least_ll(&self) -> Option<usize> {
        self.least(self.ll.as_ref())
    }

    pub fn least_strong(&self) -> Option<usize> {
        self.least(self.strong.as_ref())
    }

    fn least(&self, conflict: Option<&Conflict>) -> Option<usize> {
        (reach(conflict) < self.highest).then(|| reach(conflict) + 1)
    }

    /// The shared lookaheads that are one terminal longer than a prefix, and may still matter.
    fn lengthen(
        &mut self,
        grammar: &Grammar,
        prefixes: &[Word],
        budget: &Budget,
    ) -> Outcome<Vec<Word>> {
        let sets = Sets::new(grammar, Horizon::beyond(prefixes, budget)?, budget)?;
        let (table, stacks) =
            (Table::new(grammar, &sets, budget)?, Stacks::new(grammar, &sets, budget));
        let (length, mut shared) = (prefixes[0].len(), Vec::new());
        for cell in table.cells().filter(|cell| cell.is_conflict() && cell.lookahead.len() > length)
        {
            if prefixes.binary_search_by(|word| word[..].cmp(&cell.lookahead[..length])).is_err() {
                continue;
            }
            for conflict in Conflict::all_in(&cell).map(|conflict| conflict.cut(length + 1)) {
                budget.store(length)?;
                if conflict.reach() > reach(self.strong.as_ref()) {
                    self.strong = Some(conflict.clone());
                }
                if conflict.reach() <= reach(self.ll.as_ref()) {
                    break;
                }
                if stacks.find(conflict.productions, &conflict.lookahead)?.is_some() {
                    self.ll = Some(conflict);
                    break;
                }
            }
            shared.push(cell.lookahead[..=length].to_vec());
        }
        shared.sort();
        shared.dedup();
        Ok(shared)
    }
}
