//! Tokens that depend on their place, for `#![contextual]`.
//!
//! A [`Chooser`] takes the longest of the tokens that may follow the last one somewhere in the grammar.
//! That is the right one unless it cannot come at this very place, and a shorter one can. Only where a
//! shorter one does match, [`Contextual`] asks a recognizer of its own, and has the token read again if
//! need be. So the tokens still depend on the text alone.

mod chooser;
mod contexts;
mod longest;

pub use chooser::{Chooser, Layer, Place};
pub use contexts::Contexts;

use crate::recognizer::{Prefix, Recognizer};
use crate::tables::Tables;
use crate::token::{Flaw, Kind, Lexer, Token};
use alloc::vec::Vec;

/// After an error the recognizer passes over tokens that do not fit. It is trusted again once this many
/// in a row have.
const PROBATION: usize = 3;

pub struct Contextual<L> {
    inner: L,
    tables: &'static Tables,
    entry: usize,
    recognizer: Option<(Recognizer, Prefix)>,
    /// The kinds that the recognizer has yet to read.
    unread: Vec<u16>,
    probation: usize,
    /// Where the last token with text ends.
    last_end: usize,
}

impl<'input, L: Layer<'input>> Contextual<L> {
    pub fn new(inner: L, tables: &'static Tables, entry: usize) -> Self {
        Self {
            inner,
            tables,
            entry,
            recognizer: None,
            unread: Vec::new(),
            probation: 0,
            last_end: 0,
        }
    }

    /// The recognizer after all tokens so far, if it can be trusted.
    fn caught_up(&mut self) -> Option<&mut (Recognizer, Prefix)> {
        let (recognizer, prefix) = self.recognizer.get_or_insert_with(|| {
            let mut recognizer = Recognizer::new(self.tables);
            let start = recognizer.start(self.entry);
            (recognizer, start)
        });
        for kind in self.unread.drain(..) {
            let longer = recognizer.read(*prefix, kind);
            self.probation = longer.map_or(PROBATION, |_| self.probation.saturating_sub(1));
            *prefix = longer.unwrap_or(*prefix);
            recognizer.tidy([&mut *prefix]);
        }
        self.recognizer.as_mut().filter(|_| self.probation == 0)
    }

    /// Whether a doubted token stands. If not, the chooser is ready to read it again.
    #[inline(never)]
    fn confirms(&mut self, token: Token<L::Kind>) -> bool {
        let Some((recognizer, prefix)) = self.caught_up() else {
            self.unread.push(token.kind.index());
            return true;
        };
        let Some(longer) = recognizer.read(*prefix, token.kind.index()) else {
            self.inner.retract(token);
            self.narrow(token.start);
            return false;
        };
        *prefix = longer;
        recognizer.tidy([prefix]);
        true
    }

    /// Tells the chooser exactly what can come at this offset.
    #[cold]
    fn narrow(&mut self, at: usize) {
        if self.caught_up().is_some()
            && let Some((recognizer, prefix)) = &mut self.recognizer
        {
            let mut fits = |kind| recognizer.fits(*prefix, kind);
            self.inner.place().narrow(&mut fits, at, at == self.last_end);
        }
    }
}

impl<'input, L: Layer<'input>> Lexer<'input> for Contextual<L> {
    type Kind = L::Kind;
    type Text = L::Text;

    #[inline]
    fn source(&self) -> &'input L::Text {
        self.inner.source()
    }

    fn restart(&self) -> Self {
        Self::new(self.inner.restart(), self.tables, self.entry)
    }

    #[inline]
    fn next_token(&mut self, mut skipped: impl FnMut(Token<L::Kind>)) -> Token<L::Kind> {
        let token = loop {
            let token = self.inner.next_token(&mut skipped);
            if !self.inner.place().doubts(token.span()) {
                self.unread.push(token.kind.index());
                break token;
            } else if self.confirms(token) {
                break token;
            }
        };
        if token.start < token.end {
            self.last_end = token.end;
        }
        if self.inner.place().follow(token.kind.index()) > token.end {
            self.narrow(token.end);
        }
        token
    }

    fn flaw(&self) -> Flaw {
        self.inner.flaw()
    }
}
