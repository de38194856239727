//! The drivers for valid input, which stop at the first sign of anything else.

use super::control::{Driver, Reduction, Stop};
use super::host::{Host, Hosted, Semantics, numbered};
use super::tables::Tables;
use crate::Span;
use crate::token::{Lexer, Token};
use crate::tree::Builder;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The next token, and those that a decision has looked at after it.
pub(super) struct Window {
    pub next: Token<u16>,
    ahead: VecDeque<Token<u16>>,
}

impl Window {
    fn new(next: Token<u16>) -> Self {
        Self { next, ahead: VecDeque::new() }
    }

    #[inline]
    fn peek(&mut self, distance: usize, mut read: impl FnMut() -> Token<u16>) -> u16 {
        if distance == 0 {
            return self.next.kind;
        }
        while self.ahead.len() < distance {
            self.ahead.push_back(read());
        }
        self.ahead[distance - 1].kind
    }

    #[inline]
    fn advance(&mut self, read: impl FnOnce() -> Token<u16>) {
        self.next = self.ahead.pop_front().unwrap_or_else(read);
    }
}

#[inline(never)]
fn read<'input>(lexer: &mut impl Lexer<'input>) -> Token<u16> {
    numbered(lexer.next_token(|_| {}))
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
        let window = Window::new(read(&mut lexer));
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
        Ok(self.window.peek(distance, || read(&mut self.host.lexer)))
    }

    #[inline]
    fn shift(&mut self, wanted: u16, keeps_value: bool) {
        let span = self.window.next.span();
        if keeps_value {
            self.host.push_token(wanted, span);
        }
        self.starts.push(span.start);
        self.last_end = span.end;
        self.window.advance(|| read(&mut self.host.lexer));
    }

    #[inline]
    fn reduce(&mut self, reduction: Reduction) -> Result<(), Stop> {
        let inputs = reduction.range(self.starts.len());
        let start = self.starts.get(inputs.start).copied().unwrap_or(self.window.next.start);
        replace(&mut self.starts, inputs, start);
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

#[inline(never)]
fn read_keeping<'input>(
    lexer: &mut impl Lexer<'input>,
    skipped: &mut VecDeque<Token<u16>>,
) -> Token<u16> {
    numbered(lexer.next_token(|token| skipped.push_back(numbered(token))))
}

impl<'input, L: Lexer<'input>> TreeDriver<L> {
    pub fn new(tables: &'static Tables, mut lexer: L) -> Self {
        let mut skipped = VecDeque::new();
        let window = Window::new(read_keeping(&mut lexer, &mut skipped));
        Self { tables, lexer, window, skipped, builder: Builder::default() }
    }
}

impl<'input, L: Lexer<'input>> Driver for TreeDriver<L> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        Ok(self.window.peek(distance, || read_keeping(&mut self.lexer, &mut self.skipped)))
    }

    #[inline]
    fn shift(&mut self, _: u16, _: bool) {
        let next = self.window.next;
        while let Some(&skipped) = self.skipped.front().filter(|skipped| skipped.start < next.start)
        {
            self.builder.leaf(skipped);
            self.skipped.pop_front();
        }
        self.builder.token(next);
        self.window.advance(|| read_keeping(&mut self.lexer, &mut self.skipped));
    }

    #[inline]
    fn reduce(&mut self, reduction: Reduction) -> Result<(), Stop> {
        self.builder.reduce(reduction, self.tables.node_of(reduction.marker));
        Ok(())
    }

    fn test(&mut self, _: u32) -> Result<bool, Stop> {
        Err(Stop::Paused)
    }
}
