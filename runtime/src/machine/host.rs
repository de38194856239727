//! A lexer with a grammar's actions: all of a parse that depends on the user's types.

use super::control::Reduction;
use crate::Span;
use crate::source::Text;
use crate::token::{Flaw, Lexer, Token, numbered};
use alloc::vec::Vec;

/// What generated code does with values.
pub trait Semantics<'input, L: Lexer<'input>> {
    type Value;
    type Error;

    /// False where tokens carry values, which can be taken only once.
    const CAN_REREAD: bool = true;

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

/// Builds nothing, and repeats what the predicates said in an earlier parse.
pub struct Replay<'a>(pub core::slice::Iter<'a, bool>);

impl<'input, L: Lexer<'input>> Semantics<'input, L> for Replay<'_> {
    type Value = ();
    type Error = ();

    fn token(&mut self, _: u16, _: Span, _: &L, _: &'input L::Text) -> Option<()> {
        None
    }

    fn reduce(&mut self, _: u32, _: &mut Vec<()>, _: Span, _: &'input L::Text) -> Result<(), ()> {
        Ok(())
    }

    fn test(&mut self, _: u32, _: &'input L::Text) -> bool {
        self.0.next() == Some(&true)
    }
}

/// A trait object, so that errors and recovery are compiled once, and not for each grammar.
pub trait Host {
    fn next_token(&mut self, skipped: &mut dyn FnMut(Token<u16>)) -> Token<u16>;

    fn flaw(&self) -> Flaw;

    /// Goes back to the first token.
    fn restart(&mut self);

    fn can_reread(&self) -> bool;

    /// Tells whether the token had a value to push.
    fn push_token(&mut self, kind: u16, span: Span) -> bool;

    /// Tells whether the action succeeded. If not, its error is kept.
    fn reduce(&mut self, reduction: Reduction, span: Span) -> bool;

    /// Drops this many values from under the top `above`.
    fn discard(&mut self, count: usize, above: usize);

    fn test(&mut self, predicate: u32, next: Span) -> bool;
}

pub struct Hosted<'input, L: Lexer<'input>, S: Semantics<'input, L>> {
    pub source: &'input L::Text,
    pub lexer: L,
    pub semantics: S,
    pub stack: Vec<S::Value>,
    pub errors: Vec<S::Error>,
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> Hosted<'input, L, S> {
    pub fn new(lexer: L, semantics: S) -> Self {
        Self { source: lexer.source(), lexer, semantics, stack: Vec::new(), errors: Vec::new() }
    }

    fn reduce_top(&mut self, marker: u32, span: Span) -> bool {
        self.semantics
            .reduce(marker, &mut self.stack, span, self.source)
            .map_err(|error| self.errors.push(error))
            .is_ok()
    }
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> Host for Hosted<'input, L, S> {
    fn next_token(&mut self, skipped: &mut dyn FnMut(Token<u16>)) -> Token<u16> {
        numbered(self.lexer.next_token(|token| skipped(numbered(token))))
    }

    fn flaw(&self) -> Flaw {
        self.lexer.flaw()
    }

    fn restart(&mut self) {
        self.lexer = self.lexer.restart();
    }

    fn can_reread(&self) -> bool {
        S::CAN_REREAD
    }

    #[inline]
    fn push_token(&mut self, kind: u16, span: Span) -> bool {
        self.semantics
            .token(kind, span, &self.lexer, self.source)
            .map(|value| self.stack.push(value))
            .is_some()
    }

    #[inline]
    fn reduce(&mut self, reduction: Reduction, span: Span) -> bool {
        if reduction.values_above == 0 {
            return self.reduce_top(reduction.marker, span);
        }
        let mut above = self.stack.split_off(self.stack.len() - reduction.values_above);
        let succeeded = self.reduce_top(reduction.marker, span);
        self.stack.append(&mut above);
        succeeded
    }

    fn discard(&mut self, count: usize, above: usize) {
        let end = self.stack.len() - above;
        self.stack.drain(end - count..end);
    }

    fn test(&mut self, predicate: u32, next: Span) -> bool {
        self.semantics.test(predicate, self.source.part(next.range()))
    }
}
