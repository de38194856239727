//! The drivers for valid input, which stop at the first sign of anything else.

use super::control::{Driver, Reduction, Stop};
use super::host::{Host, Hosted, Semantics, numbered};
use super::tables::Tables;
use crate::Span;
use crate::token::{Lexer, Token};
use crate::tree::Builder;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The next token, and those that a decision has looked at after it. `skipped` gets all text between.
pub(super) struct Window {
    pub next: Token<u16>,
    ahead: VecDeque<Token<u16>>,
}

impl Window {
    fn new<'input>(lexer: &mut impl Lexer<'input>, skipped: impl FnMut(Token<u16>)) -> Self {
        let mut window = Self { next: Token { kind: 0, start: 0, end: 0 }, ahead: VecDeque::new() };
        window.read(lexer, skipped);
        window
    }

    #[inline]
    fn peek<'input>(
        &mut self,
        distance: usize,
        lexer: &mut impl Lexer<'input>,
        skipped: impl FnMut(Token<u16>),
    ) -> u16 {
        if distance == 0 { self.next.kind } else { self.peek_further(distance, lexer, skipped) }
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

    #[inline]
    fn advance<'input>(&mut self, lexer: &mut impl Lexer<'input>, skipped: impl FnMut(Token<u16>)) {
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

pub(super) struct ValueDriver<'input, L, S: Semantics<'input, L>> {
    pub host: Hosted<'input, L, S>,
    pub window: Window,
    /// Where the text of each slot starts.
    starts: Vec<usize>,
    last_end: usize,
    /// The span of the action that failed.
    pub failed: Span,
    /// What each predicate said.
    pub outcomes: Vec<bool>,
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> ValueDriver<'input, L, S> {
    pub fn new(mut lexer: L, semantics: S) -> Self {
        let window = Window::new(&mut lexer, |_| {});
        Self {
            host: Hosted::new(lexer, semantics),
            window,
            starts: Vec::new(),
            last_end: 0,
            failed: Span::default(),
            outcomes: Vec::new(),
        }
    }
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> Driver for ValueDriver<'input, L, S> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        Ok(self.window.peek(distance, &mut self.host.lexer, |_| {}))
    }

    #[inline]
    fn shift(&mut self, wanted: u16, keeps_value: bool) {
        let span = self.window.next.span();
        if keeps_value {
            self.host.push_token(wanted, span);
        }
        self.starts.push(span.start);
        self.last_end = span.end;
        self.window.advance(&mut self.host.lexer, |_| {});
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, reduction: Reduction) -> Result<(), Stop> {
        let inputs = reduction.range(self.starts.len());
        let start = self.starts.get(inputs.start).copied().unwrap_or(self.window.next.start);
        if reduction.is_plain() {
            self.starts.truncate(inputs.start + 1);
        } else {
            replace(&mut self.starts, inputs, start);
        }
        let span = Span::of_match(start, self.last_end);
        if self.host.reduce(reduction, span) {
            return Ok(());
        }
        self.failed = span;
        Err(Stop::Action)
    }

    fn test(&mut self, predicate: u32) -> Result<bool, Stop> {
        let holds = self.host.test(predicate, self.window.next.span());
        self.outcomes.push(holds);
        Ok(holds)
    }
}

/// Puts one slot in the place of a marker's inputs.
#[inline]
pub(crate) fn replace<T: Copy>(slots: &mut Vec<T>, inputs: core::ops::Range<usize>, slot: T) {
    #[cold]
    fn under_others<T: Copy>(slots: &mut Vec<T>, inputs: core::ops::Range<usize>, slot: T) {
        slots.splice(inputs, [slot]);
    }
    if inputs.end == slots.len() {
        slots.truncate(inputs.start);
        slots.push(slot);
    } else {
        under_others(slots, inputs, slot);
    }
}

/// For grammars without predicates.
pub(super) struct TreeDriver<L> {
    tables: &'static Tables,
    pub lexer: L,
    window: Window,
    /// Skipped text that has been read, and is not yet in the tree.
    skipped: VecDeque<Token<u16>>,
    pub builder: Builder,
}

impl<'input, L: Lexer<'input>> TreeDriver<L> {
    pub fn new(tables: &'static Tables, mut lexer: L) -> Self {
        let mut skipped = VecDeque::new();
        let window = Window::new(&mut lexer, |token| skipped.push_back(token));
        Self { tables, builder: Builder::for_text(lexer.source()), lexer, window, skipped }
    }
}

impl<'input, L: Lexer<'input>> Driver for TreeDriver<L> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        Ok(self.window.peek(distance, &mut self.lexer, |token| self.skipped.push_back(token)))
    }

    #[inline]
    fn shift(&mut self, _: u16, _: bool) {
        let next = self.window.next;
        while let Some(&skipped) = self.skipped.front().filter(|skipped| skipped.start < next.start)
        {
            self.builder.leaf(skipped.kind, skipped.start);
            self.skipped.pop_front();
        }
        self.builder.token(next);
        self.window.advance(&mut self.lexer, |token| self.skipped.push_back(token));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, reduction: Reduction) -> Result<(), Stop> {
        self.builder.reduce(reduction, self.tables.node_of(reduction.marker));
        Ok(())
    }

    fn test(&mut self, _: u32) -> Result<bool, Stop> {
        Err(Stop::Paused)
    }
}
