//! The tree of valid input.

use super::builder::{Builder, Skipped, brief};
use crate::machine::{Driver, Reduction, Stop, Window};
use crate::source::Text;
use crate::tables::Tables;
use crate::token::Lexer;

/// For grammars without predicates.
pub struct TreeDriver<L> {
    pub lexer: L,
    window: Window,
    /// Skipped text after the next token. All before that token is in the tree.
    skipped: Skipped,
    pub builder: Builder,
}

impl<'input, L: Lexer<'input>> TreeDriver<L> {
    pub fn new(mut lexer: L) -> Self {
        let mut builder = Builder::for_text(lexer.source().bytes());
        let window = Window::new(&mut lexer, |token| builder.leaf(token.kind, token.start));
        Self { lexer, window, skipped: Skipped::new(), builder }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, tables: &Tables) {
        let Self { lexer, window, skipped, builder } = self;
        if window.advance(tables, lexer, |token| builder.leaf(token.kind, token.start)) {
            builder.skipped_before(window.next.start, skipped);
        }
    }
}

impl<'input, L: Lexer<'input>> Driver<'_> for TreeDriver<L> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        Ok(self
            .window
            .peek(distance, &mut self.lexer, |token| self.skipped.push_back(brief(token))))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, wanted: u16, _: bool, tables: &Tables) {
        self.builder.token(tables.as_chosen(self.window.next, wanted));
        self.advance(tables);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, reduction: Reduction, tables: &Tables) -> Result<(), Stop> {
        self.builder.reduce(reduction, tables);
        Ok(())
    }

    #[inline]
    fn spares_frames(&self) -> bool {
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_and_reduce(
        &mut self,
        _: u16,
        _: bool,
        marker: u32,
        tables: &Tables,
    ) -> Result<(), Stop> {
        self.builder.token_and_marker(self.window.next, marker, tables);
        self.advance(tables);
        Ok(())
    }

    fn read(&self) -> usize {
        self.window.read
    }
}
