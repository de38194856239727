//! The tokens ahead of the machine, on valid input.

use crate::Span;
use crate::token::{Lexer, Token, numbered};
use alloc::collections::VecDeque;

/// The next token, and those that a decision has looked at after it. `skipped` gets all text between.
pub struct Window {
    pub next: Token<u16>,
    ahead: VecDeque<Token<u16>>,
    /// How many tokens have been read.
    pub read: usize,
}

impl Window {
    pub fn new<'input>(lexer: &mut impl Lexer<'input>, skipped: impl FnMut(Token<u16>)) -> Self {
        let mut window =
            Self { next: Token { kind: 0, start: 0, end: 0 }, ahead: VecDeque::new(), read: 0 };
        window.read(lexer, skipped);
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance<'input>(
        &mut self,
        lexer: &mut impl Lexer<'input>,
        skipped: impl FnMut(Token<u16>),
    ) {
        self.read += 1;
        if self.ahead.is_empty()
            && let Some(token) = lexer.next_if_trivial()
        {
            self.next = numbered(token);
        } else {
            self.read(lexer, skipped);
        }
    }

    #[inline(never)]
    fn read<'input>(
        &mut self,
        lexer: &mut impl Lexer<'input>,
        mut skipped: impl FnMut(Token<u16>),
    ) {
        match self.ahead.pop_front() {
            Some(token) => self.next = token,
            None => self.next = numbered(lexer.next_token(|token| skipped(numbered(token)))),
        }
    }
}
