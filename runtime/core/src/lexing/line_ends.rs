//! Ends a line with an empty token, for `#![line_ends]`.

use super::contextual::{Expectation, Layer};
use super::sets;
use crate::source::Text;
use crate::token::{Kind, Lexer, Token};
use alloc::vec::Vec;

#[derive(Debug)]
pub struct LineEnds<'t, L, K> {
    inner: L,
    ending: K,
    /// The set of the kinds after which a line may end.
    after: &'t [u64],
    /// The end of the last token, if it is one of those.
    open_at: Option<usize>,
    /// The same, before that token.
    was_open_at: Option<usize>,
    /// The token after an ending, and the skipped text between them.
    held: Option<Token<K>>,
    gap: Vec<Token<K>>,
}

impl<'t, L, K> LineEnds<'t, L, K> {
    pub fn new(inner: L, ending: K, after: &'t [u64]) -> Self {
        Self { inner, ending, after, open_at: None, was_open_at: None, held: None, gap: Vec::new() }
    }
}

impl<'input, K: Kind, L: Lexer<'input, Kind = K>> Lexer<'input> for LineEnds<'_, L, K> {
    type Kind = K;
    type Text = L::Text;

    pass_on_to!(inner);

    fn restart(&self) -> Self {
        Self::new(self.inner.restart(), self.ending, self.after)
    }

    /// The ending stands right after the last token, so that no span takes in a comment behind it.
    #[inline]
    fn next_token(&mut self, skipped: impl FnMut(Token<K>)) -> Token<K> {
        let token =
            self.held.take().unwrap_or_else(|| self.inner.next_token(|it| self.gap.push(it)));
        self.was_open_at = self.open_at.take();
        if let Some(end) = self.was_open_at
            && (token.kind == K::EOF || self.source().bytes()[end..token.start].contains(&b'\n'))
        {
            self.held = Some(token);
            return Token { kind: self.ending, start: end, end };
        }
        self.gap.drain(..).for_each(skipped);
        self.open_at = sets::contains(self.after, token.kind.index()).then_some(token.end);
        token
    }

    fn closing_brackets(&self) -> Option<Self> {
        Some(Self::new(self.inner.closing_brackets()?, self.ending, self.after))
    }
}

impl<'input, K: Kind, L: Layer<'input, Kind = K>> Layer<'input> for LineEnds<'_, L, K> {
    #[inline]
    fn expectation(&mut self) -> &mut Expectation<'input> {
        self.inner.expectation()
    }

    fn retract(&mut self, token: Token<K>) {
        self.open_at = self.was_open_at;
        self.inner.retract(token);
    }
}
