//! Searching from a descent parser. Its callers are no data, so a table machine without values trails
//! it. That catches up only when a search is due.

use crate::Error;
use crate::input::Searches;
use crate::machine::{Control, Driver, Reduction, Stop, Window};
use crate::source::Text;
use crate::tables::Tables;
use crate::token::Lexer;
use alloc::vec::Vec;

pub struct Trail<'t, L> {
    tables: &'t Tables<'t>,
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
        Self { tables, control: Control::new(tables, entry), lexer, window, told: 0 }
    }
}

impl<'input, L: Lexer<'input>> Searches<'input, L> for Trail<'_, L> {
    fn search<E>(
        &mut self,
        outcomes: &mut Vec<bool>,
        test: &mut dyn FnMut(u32, &'input L::Text) -> bool,
    ) -> Result<usize, Option<Error<E>>> {
        let Trail { tables, control, lexer, window, told } = self;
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

    #[inline]
    fn reduce(&mut self, _: Reduction, _: &Tables) -> Result<(), Stop> {
        Ok(())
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
