//! A lexer with a grammar's actions: all of a parse that depends on the user's types.

use super::control::Reduction;
use crate::Span;
use crate::list::push;
use crate::source::Text;
use crate::token::{Flaw, Lexer, Token, numbered};
use alloc::vec::Vec;

/// What generated code does with values.
pub trait Semantics<'input, L: Lexer<'input>> {
    type Value;
    type Error;

    /// False where tokens carry values, which can be taken only once.
    const CAN_REREAD: bool = true;

    /// Whether [`Semantics::reduce`] looks at its span. If not, it may be given any.
    const NEEDS_SPANS: bool = false;

    /// Whether it does so for a marker that has slots above it.
    const DELAYS_SPANS: bool = false;

    /// Whether a node of an AST has passed `max_depth`.
    #[inline]
    fn is_too_deep(&self) -> bool {
        false
    }

    /// The value of a token that was read for this kind.
    fn token(
        &mut self,
        kind: u16,
        span: Span,
        lexer: &L,
        source: &'input L::Text,
    ) -> Option<Self::Value>;

    /// Replaces the marker's inputs, on top of the stack, with its value.
    ///
    /// # Errors
    ///
    /// That of a `=>?` action, whose inputs are gone.
    fn reduce(
        &mut self,
        marker: u32,
        stack: &mut Vec<Self::Value>,
        span: Span,
        source: &'input L::Text,
    ) -> Result<(), Self::Error>;

    fn test(&mut self, predicate: u32, next: &'input L::Text) -> bool;
}

/// The tables and the actions are generated together, so the stack always holds what a marker expects.
#[cold]
pub fn mismatch() -> ! {
    unreachable!("the stack of values does not match the tables")
}

/// [`mismatch`], for a value that has been popped. It is leaked, since the code to drop it would keep
/// every popped value out of registers.
#[inline]
pub fn misplaced<T>(value: T) -> ! {
    core::mem::forget(value);
    mismatch()
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn text_of<T: Text + ?Sized>(source: &T, span: Span) -> &T {
    source.part(span.range())
}

/// For a tree of a grammar without predicates.
pub struct NoValues;

impl<'input, L: Lexer<'input>> Semantics<'input, L> for NoValues {
    type Value = ();
    type Error = ();

    fn token(&mut self, _: u16, _: Span, _: &L, _: &'input L::Text) -> Option<()> {
        None
    }

    fn reduce(&mut self, _: u32, _: &mut Vec<()>, _: Span, _: &'input L::Text) -> Result<(), ()> {
        Ok(())
    }

    fn test(&mut self, _: u32, _: &'input L::Text) -> bool {
        false
    }
}

/// A trait object, so that errors and recovery are compiled once, and not for each grammar.
pub trait Host {
    fn next_token(&mut self, skipped: &mut dyn FnMut(Token<u16>)) -> Token<u16>;

    fn flaw(&self) -> Flaw;

    /// [`Lexer::runs_out`].
    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool;

    /// Goes back to the first token.
    fn restart(&mut self);

    /// Goes back to the first token of [`Lexer::closing_brackets`], if that gives a lexer.
    fn close_brackets(&mut self) -> bool;

    fn can_reread(&self) -> bool;

    /// Tells whether the token had a value to push.
    fn push_token(&mut self, kind: u16, span: Span) -> bool;

    /// Tells whether the action succeeded. If not, its error is kept.
    fn reduce(&mut self, reduction: Reduction, span: Span) -> bool;

    /// As [`Semantics::is_too_deep`].
    fn is_too_deep(&self) -> bool {
        false
    }

    /// Drops this many values from under the top `above`.
    fn discard(&mut self, count: usize, above: usize);

    fn test(&mut self, predicate: u32, next: Span) -> bool;
}

pub struct Hosted<'input, L: Lexer<'input>, S: Semantics<'input, L>> {
    pub source: &'input L::Text,
    pub lexer: L,
    pub semantics: S,
    pub stack: Vec<S::Value>,
    /// The values that are out of the way while a delayed marker runs.
    above: Vec<S::Value>,
    pub errors: Vec<S::Error>,
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> Hosted<'input, L, S> {
    pub fn new(lexer: L, semantics: S) -> Self {
        let (stack, above, errors) = Default::default();
        Self { source: lexer.source(), lexer, semantics, stack, above, errors }
    }

    /// [`Host::reduce`] with no values above the marker's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_top(&mut self, marker: u32, span: Span) -> bool {
        let result = self.semantics.reduce(marker, &mut self.stack, span, self.source);
        result.map_err(|error| self.errors.push(error)).is_ok()
    }
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> Host for Hosted<'input, L, S> {
    fn next_token(&mut self, skipped: &mut dyn FnMut(Token<u16>)) -> Token<u16> {
        numbered(self.lexer.next_token(|token| skipped(numbered(token))))
    }

    fn flaw(&self) -> Flaw {
        self.lexer.flaw()
    }

    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
        self.lexer.runs_out(start, each)
    }

    fn close_brackets(&mut self) -> bool {
        self.lexer.closing_brackets().map(|lexer| self.lexer = lexer).is_some()
    }

    fn restart(&mut self) {
        self.lexer = self.lexer.restart();
    }

    fn can_reread(&self) -> bool {
        S::CAN_REREAD
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_token(&mut self, kind: u16, span: Span) -> bool {
        self.semantics
            .token(kind, span, &self.lexer, self.source)
            .map(|value| push(&mut self.stack, value))
            .is_some()
    }

    #[inline(never)]
    fn reduce(&mut self, reduction: Reduction, span: Span) -> bool {
        let below = self.stack.len() - reduction.values_above;
        self.above.extend(self.stack.drain(below..));
        let succeeded = self.reduce_top(reduction.marker, span);
        self.stack.append(&mut self.above);
        succeeded
    }

    fn is_too_deep(&self) -> bool {
        self.semantics.is_too_deep()
    }

    fn discard(&mut self, count: usize, above: usize) {
        let end = self.stack.len() - above;
        self.stack.drain(end - count..end);
    }

    fn test(&mut self, predicate: u32, next: Span) -> bool {
        self.semantics.test(predicate, self.source.part(next.range()))
    }
}
