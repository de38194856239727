//! Tokens that depend on their place, for `#![contextual]`.
//!
//! A [`Chooser`] takes the longest of the tokens that may follow the last one somewhere in the grammar.
//! That is the right one unless it cannot come at this very place, and a shorter one can. Only where a
//! shorter one does match, [`Contextual`] asks a recognizer of its own, and has the token read again if
//! need be. So the tokens still depend on the text alone.

mod chooser;
mod contexts;
mod history;
mod lazy_dfa;
mod longest;

pub use chooser::{Chooser, Expectation, Layer};
pub use contexts::Contexts;

use crate::tables::Tables;
use crate::token::{Kind, Lexer, Token};
use history::History;

pub struct Contextual<'t, L> {
    inner: L,
    history: History<'t>,
    /// Where the last token with text ends.
    last_end: usize,
}

impl<'t, 'input, L: Layer<'input>> Contextual<'t, L> {
    pub fn new(inner: L, tables: &'t Tables<'t>, entry: usize) -> Self {
        Self { inner, history: History::new(tables, entry), last_end: 0 }
    }

    /// Whether a doubted token stands. If not, the chooser is ready to read it again.
    #[inline(never)]
    fn confirms(&mut self, token: Token<L::Kind>) -> bool {
        let stands = self.history.push_if_fits(token.kind.index());
        if !stands {
            self.inner.retract(token);
            self.narrow(token.start);
        }
        stands
    }

    /// Whether an empty token stands. A tie ends a line if the first of its readings that fits does.
    #[inline(never)]
    fn confirms_empty(&mut self, kind: L::Kind) -> bool {
        let mut readings = self.inner.expectation().line_ends();
        kind == L::Kind::EOF
            || readings.find(|&(it, _)| self.history.fitted(it)).is_none_or(|(_, ends)| ends)
    }

    /// Tells the chooser exactly what can come at this offset.
    #[cold]
    fn narrow(&mut self, at: usize) {
        if let Some(mut fits) = self.history.fits() {
            self.inner.expectation().narrow(&mut fits, at, at == self.last_end);
        }
    }
}

impl<'t, 'input, L: Layer<'input>> Lexer<'input> for Contextual<'t, L> {
    type Kind = L::Kind;
    type Text = L::Text;

    pass_on_to!(inner);

    fn restart(&self) -> Self {
        Self::new(self.inner.restart(), self.history.tables, self.history.entry)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_token(&mut self, mut skipped: impl FnMut(Token<L::Kind>)) -> Token<L::Kind> {
        let token = loop {
            let token = self.inner.next_token(&mut skipped);
            if self.inner.expectation().doubts(token.span()) {
                if self.confirms(token) {
                    break token;
                }
            } else if token.start < token.end || self.confirms_empty(token.kind) {
                self.history.push(token.kind.index());
                break token;
            }
        };
        if token.start < token.end {
            self.last_end = token.end;
        }
        if self.inner.expectation().follow(token.kind.index()) > token.end {
            self.narrow(token.end);
        }
        token
    }

    fn closing_brackets(&self) -> Option<Self> {
        Some(Self::new(self.inner.closing_brackets()?, self.history.tables, self.history.entry))
    }
}
