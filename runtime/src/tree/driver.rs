//! The tree of valid input.

use super::builder::{Builder, Skipped, brief};
use crate::machine::{Driver, Reduction, Stop, Window};
use crate::source::Text;
use crate::tables::Tables;
use crate::token::Lexer;

/// For grammars without predicates.
pub struct TreeDriver<L> {
    tables: &'static Tables,
    pub lexer: L,
    window: Window,
    /// Skipped text that has been read, and is not yet in the tree.
    skipped: Skipped,
    pub builder: Builder,
}

impl<'input, L: Lexer<'input>> TreeDriver<L> {
    pub fn new(tables: &'static Tables, mut lexer: L) -> Self {
        let mut skipped = Skipped::new();
        let window = Window::new(&mut lexer, |token| skipped.push_back(brief(token)));
        Self { tables, builder: Builder::for_text(lexer.source().bytes()), lexer, window, skipped }
    }
}

impl<'input, L: Lexer<'input>> Driver for TreeDriver<L> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        Ok(self
            .window
            .peek(distance, &mut self.lexer, |token| self.skipped.push_back(brief(token))))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, wanted: u16, _: bool) {
        let next = self.window.next;
        self.builder.skipped_before(next.start, &mut self.skipped);
        self.builder.token(self.tables.as_chosen(next, wanted));
        self.window.advance(&mut self.lexer, |token| self.skipped.push_back(brief(token)));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, reduction: Reduction) -> Result<(), Stop> {
        self.builder.reduce(reduction, self.tables);
        Ok(())
    }

    fn test(&mut self, _: u32) -> Result<bool, Stop> {
        Err(Stop::Paused)
    }

    fn read(&self) -> usize {
        self.window.read
    }

    fn test_ahead(&mut self, _: u32, _: usize) -> bool {
        true
    }
}
