//! Searching from a descent parser, whose callers are no data.
//!
//! Without predicates, the first searched decision has the whole text searched, and the parser follows the
//! record. With predicates, or if the text is broken, a table machine without values trails the parser to
//! know its callers. That catches up only when a decision is due.

use super::whole::{Parse, positions};
use crate::Error;
use crate::input::Searches;
use crate::machine::{Control, Driver, Stop, Window};
use crate::source::Text;
use crate::tables::Tables;
use crate::token::Lexer;
use alloc::vec::Vec;

pub struct Trail<'t, L> {
    tables: &'t Tables<'t>,
    /// The entry point, until the whole text has been searched.
    entry: Option<usize>,
    /// The decisions that are yet to come, the last first.
    record: Vec<u16>,
    control: Control<'t>,
    lexer: L,
    window: Window,
    /// How many of the parser's outcomes it has been told.
    told: usize,
}

impl<'t, 'input, L: Lexer<'input>> Trail<'t, L> {
    pub fn new(tables: &'t Tables<'t>, entry: usize, lexer: &L) -> Self {
        let mut lexer = lexer.restart();
        let window = Window::new(&mut lexer, |_| {});
        let (control, entry) =
            (Control::new(tables, entry), Some(entry).filter(|_| !tables.has_predicates));
        Self { tables, entry, record: Vec::new(), control, lexer, window, told: 0 }
    }
}

impl<'input, L: Lexer<'input>> Searches<'input, L> for Trail<'_, L> {
    fn search<E>(
        &mut self,
        outcomes: &mut Vec<bool>,
        test: &mut dyn FnMut(u32, &'input L::Text) -> bool,
    ) -> Result<usize, Option<Error<E>>> {
        let Trail { tables, entry, record, control, lexer, window, told } = self;
        if let Some(entry) = entry.take()
            && let Some(mut parse) = Parse::of(tables, entry, positions(lexer.restart()))
        {
            *record = parse.decisions();
        }
        if let Some(alternative) = record.pop() {
            return Ok(alternative.into());
        }
        let mut follower = Follower { lexer, window, outcomes, told, test };
        let found = match control.run_to_search(tables, &mut follower) {
            Stop::Search => control.search(tables, &mut follower),
            stop => Err(stop),
        };
        found.map_err(|stop| stop.limit(lexer.source().erased(), window.next.span()))
    }
}

struct Follower<'a, 'input, L: Lexer<'input>> {
    lexer: &'a mut L,
    window: &'a mut Window,
    outcomes: &'a mut Vec<bool>,
    told: &'a mut usize,
    test: &'a mut dyn FnMut(u32, &'input L::Text) -> bool,
}

impl<'input, L: Lexer<'input>> Driver<'_> for Follower<'_, 'input, L> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        Ok(self.window.peek(distance, self.lexer, |_| {}))
    }

    #[inline]
    fn shift(&mut self, _: u16, _: bool, tables: &Tables) {
        self.window.advance(tables, self.lexer, |_| {});
    }

    fn test(&mut self, _: u32) -> Result<bool, Stop> {
        *self.told += 1;
        self.outcomes.get(*self.told - 1).copied().ok_or(Stop::Syntax)
    }

    fn read(&self) -> usize {
        self.window.read
    }

    fn test_ahead(&mut self, predicate: u32, distance: usize) -> bool {
        let next = self.lexer.source().part(self.window.span_at(distance).range());
        let holds = (self.test)(predicate, next);
        self.outcomes.push(holds);
        *self.told += 1;
        holds
    }
}
