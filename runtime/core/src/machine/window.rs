//! The tokens ahead of the machine, on valid input.

use crate::Span;
use crate::tables::Tables;
use crate::token::{Lexer, Token, numbered};
use alloc::collections::VecDeque;

/// The next token, and those that a decision has looked at after it. `skipped` gets all text between.
pub struct Window {
    pub next: Token<u16>,
    ahead: VecDeque<Token<u16>>,
    /// How many tokens have been read, in a parse that searches.
    pub read: usize,
}

impl Window {
    pub fn new<'input>(lexer: &mut impl Lexer<'input>, skipped: impl FnMut(Token<u16>)) -> Self {
        let mut window =
            Self { next: Token { kind: 0, start: 0, end: 0 }, ahead: VecDeque::new(), read: 0 };
        window.lex(lexer, skipped);
        window
    }

    #[inline]
    pub fn peek<'input>(
        &mut self,
        distance: usize,
        lexer: &mut impl Lexer<'input>,
        skipped: impl FnMut(Token<u16>),
    ) -> u16 {
        if distance == 0 { self.next.kind } else { self.peek_further(distance, lexer, skipped) }
    }

    /// Of a token that has been peeked at.
    pub fn span_at(&self, distance: usize) -> Span {
        distance.checked_sub(1).map_or(self.next, |at| self.ahead[at]).span()
    }

    #[inline(never)]
    fn peek_further<'input>(
        &mut self,
        distance: usize,
        lexer: &mut impl Lexer<'input>,
        mut skipped: impl FnMut(Token<u16>),
    ) -> u16 {
        while self.ahead.len() < distance {
            self.ahead.push_back(numbered(lexer.next_token(|token| skipped(numbered(token)))));
        }
        self.ahead[distance - 1].kind
    }

    /// Tells whether the new token had been peeked at, in which case `skipped` gets nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance<'input>(
        &mut self,
        tables: &Tables,
        lexer: &mut impl Lexer<'input>,
        skipped: impl FnMut(Token<u16>),
    ) -> bool {
        if tables.lookahead > 1 || tables.search.is_some() {
            self.read += 1;
            if let Some(token) = self.ahead.pop_front() {
                self.next = token;
                return true;
            }
        }
        match lexer.next_if_trivial() {
            Some(token) => self.next = numbered(token),
            None => self.lex(lexer, skipped),
        }
        false
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lex<'input>(&mut self, lexer: &mut impl Lexer<'input>, mut skipped: impl FnMut(Token<u16>)) {
        self.next = numbered(lexer.next_token(|token| skipped(numbered(token))));
    }
}
