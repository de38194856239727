//! A lexer that gives again the tokens which another has given, so that repair can run after the parse.

use crate::token::{Flaw, Kind, Lexer, Token};

#[derive(Clone, Copy)]
pub struct Recorded<'a> {
    text: &'a [u8],
    /// The offset that the text had when the tokens were read.
    offset: usize,
    tokens: &'a [Token<u16>],
    next: usize,
}

impl<'a> Recorded<'a> {
    #[must_use]
    pub fn new(text: &'a [u8], offset: usize, tokens: &'a [Token<u16>]) -> Self {
        Self { text, offset, tokens, next: 0 }
    }
}

impl<'a> Lexer<'a> for Recorded<'a> {
    type Kind = u16;
    type Text = [u8];

    fn source(&self) -> &'a [u8] {
        self.text
    }

    fn restart(&self) -> Self {
        Self { next: 0, ..*self }
    }

    fn next_token(&mut self, _: impl FnMut(Token<u16>)) -> Token<u16> {
        let Some(&Token { kind, start, end }) = self.tokens.get(self.next) else {
            return Token { kind: u16::EOF, start: self.text.len(), end: self.text.len() };
        };
        self.next += 1;
        Token { kind, start: start - self.offset, end: end - self.offset }
    }

    fn flaw(&self) -> Flaw {
        Flaw::NoToken
    }
}
