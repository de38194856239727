//! Finds where in the grammar, as it was written, the parse stands at an error.
//!
//! In: the last tokens before the error. Out: the Earley items that hold after them. It is Earley's
//! recognizer with Aycock and Horspool's treatment of empty rules. Unless the tokens start the text, they
//! are read as a substring: a rule that began before them may return to any of its callers. So the items
//! are a superset of the true ones, and the cost does not grow with the text.

use crate::outline::{NULLABLE, Outline, Symbol};
use crate::seen::{Seen, pair};
use crate::tables::Tables;
use alloc::vec;
use alloc::vec::Vec;

/// The origin of an item that began before the first token.
pub const UNKNOWN: u32 = u32::MAX;
const NO_LINK: u32 = u32::MAX;
/// An ambiguous grammar takes cubic time, so the work is bounded.
const MOST_STEPS: usize = 4_000_000;

#[derive(Clone, Copy)]
pub struct Item {
    /// The place of its next symbol in the outline.
    pub at: u32,
    /// How many of the tokens stand before its production.
    pub origin: u32,
}

pub struct Chart<'t> {
    pub outline: &'t Outline<'t>,
    /// The items after the last token.
    pub items: Vec<Item>,
    /// How many tokens have been read.
    pub position: u32,
    known: Seen,
    /// For an origin and a rule: the first link of the list of items that wait there for that rule.
    lists: Seen,
    waiting: Vec<(Item, u32)>,
}

impl<'t> Chart<'t> {
    /// `entry` is given if the tokens start the text. Gives `None` if the work passes its limit.
    pub fn new(tables: &'t Tables<'t>, kinds: &[u16], entry: Option<usize>) -> Option<Self> {
        let outline = tables.outline?;
        let (items, known, lists, waiting) = Default::default();
        let mut chart = Self { outline, items, position: 0, known, lists, waiting };
        let mut steps = 0;
        if let Some(entry) = entry {
            let root = outline.starts.len() - tables.entries.len() + entry;
            chart.add(Item { at: outline.starts[root], origin: UNKNOWN });
            chart.close(&mut steps)?;
        } else {
            for at in 0..outline.symbols.len() as u32 {
                let item = Item { at, origin: UNKNOWN };
                match outline.symbol(at) {
                    Symbol::Rule(rule) => _ = chart.wait(UNKNOWN, rule, item),
                    _ => chart.items.push(item),
                }
            }
        }
        for &kind in kinds {
            chart.position += 1;
            chart.known.clear();
            for item in core::mem::take(&mut chart.items) {
                if matches!(outline.symbol(item.at), Symbol::Token(it) if tables.accepts(kind, it))
                {
                    chart.advance(item);
                }
            }
            chart.close(&mut steps)?;
        }
        Some(chart)
    }

    /// The items that have read something.
    pub fn kernel(&self) -> impl Iterator<Item = Item> {
        self.items.iter().copied().filter(|item| item.origin != self.position)
    }

    /// Visits each symbol that can come first from one of these places. It enters a rule if told to, once.
    pub fn leading(&self, mut places: Vec<u32>, visit: &mut dyn FnMut(Symbol) -> bool) {
        let outline = self.outline;
        let (mut is_visited, mut next) = (vec![false; outline.starts.len()], 0);
        while let Some(&at) = places.get(next) {
            next += 1;
            match outline.symbol(at) {
                Symbol::End(_) => {}
                Symbol::Help(_) => places.push(at + 1),
                symbol @ Symbol::Token(_) => _ = visit(symbol),
                symbol @ Symbol::Rule(rule) => {
                    if !core::mem::replace(&mut is_visited[rule as usize], true) && visit(symbol) {
                        places.extend(outline.productions(rule));
                    }
                    places.extend(outline.has(rule, NULLABLE).then_some(at + 1));
                }
            }
        }
    }

    /// Predicts and completes.
    fn close(&mut self, steps: &mut usize) -> Option<()> {
        let (outline, mut next) = (self.outline, 0);
        while let Some(&item) = self.items.get(next) {
            (next, *steps) = (next + 1, *steps + 1);
            match outline.symbol(item.at) {
                Symbol::Token(_) => {}
                Symbol::Help(_) => self.advance(item),
                Symbol::Rule(rule) => {
                    let origin = self.position;
                    if self.wait(origin, rule, item) {
                        self.items.extend(outline.productions(rule).map(|at| Item { at, origin }));
                    }
                    if outline.has(rule, NULLABLE) {
                        self.advance(item);
                    }
                }
                Symbol::End(_) if item.origin == self.position => {}
                Symbol::End(rule) => {
                    let key = [pair(item.origin, rule), 1, 0, 0];
                    if self.known.get_or_insert(key, 0).is_none() {
                        let mut link = self.lists.get_or_insert(key, NO_LINK).unwrap_or(NO_LINK);
                        while let Some(&(caller, later)) = self.waiting.get(link as usize) {
                            self.advance(caller);
                            (link, *steps) = (later, *steps + 1);
                        }
                    }
                }
            }
        }
        (*steps <= MOST_STEPS).then_some(())
    }

    /// Tells whether the item is the first that waits there for the rule.
    fn wait(&mut self, origin: u32, rule: u32, item: Item) -> bool {
        let link = self.waiting.len() as u32;
        let first = self.lists.get_or_insert([pair(origin, rule), 1, 0, 0], link);
        let later =
            first.map(|first| core::mem::replace(&mut self.waiting[first as usize].1, link));
        self.waiting.push((item, later.unwrap_or(NO_LINK)));
        first.is_none()
    }

    fn advance(&mut self, item: Item) {
        self.add(Item { at: item.at + 1, ..item });
    }

    fn add(&mut self, item: Item) {
        if self.known.get_or_insert([pair(item.at, item.origin), 0, 0, 0], 0).is_none() {
            self.items.push(item);
        }
    }
}
