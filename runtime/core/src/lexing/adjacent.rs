//! Tells the tokens that touch the one before them, for `~`.

use super::contextual::{Expectation, Layer};
use crate::token::{Kind, Lexer, Token};

#[derive(Debug)]
pub struct Adjacent<'t, L, K> {
    pub inner: L,
    /// Each kind that a rule puts after `~`, and what it is called where it touches.
    forms: &'t [(K, K)],
    last_end: usize,
    end_before: usize,
}

impl<'t, L, K> Adjacent<'t, L, K> {
    pub fn new(inner: L, forms: &'t [(K, K)]) -> Self {
        Self { inner, forms, last_end: 0, end_before: 0 }
    }
}

impl<'input, K: Kind, L: Lexer<'input, Kind = K>> Lexer<'input> for Adjacent<'_, L, K> {
    type Kind = K;
    type Text = L::Text;

    pass_on_to!(inner);

    fn restart(&self) -> Self {
        Self::new(self.inner.restart(), self.forms)
    }

    #[inline]
    fn next_token(&mut self, skipped: impl FnMut(Token<K>)) -> Token<K> {
        let mut token = self.inner.next_token(skipped);
        if token.start == self.last_end {
            let form = self.forms.iter().find(|(plain, _)| *plain == token.kind);
            token.kind = form.map_or(token.kind, |&(_, adjacent)| adjacent);
        }
        // An empty token, such as an indent, hides no gap.
        if token.start < token.end {
            self.end_before = core::mem::replace(&mut self.last_end, token.end);
        }
        token
    }

    fn closing_brackets(&self) -> Option<Self> {
        Some(Self::new(self.inner.closing_brackets()?, self.forms))
    }
}

impl<'input, K: Kind, L: Layer<'input, Kind = K>> Layer<'input> for Adjacent<'_, L, K> {
    #[inline]
    fn expectation(&mut self) -> &mut Expectation<'input> {
        self.inner.expectation()
    }

    fn retract(&mut self, mut token: Token<K>) {
        let form = self.forms.iter().find(|(_, adjacent)| *adjacent == token.kind);
        token.kind = form.map_or(token.kind, |&(plain, _)| plain);
        self.last_end = self.end_before;
        self.inner.retract(token);
    }
}
