//! Tokens from a lexer of the user's. They are all read at once and kept, since an iterator cannot
//! be read again.

use crate::source::Text;
use crate::token::{Flaw, Kind, Lexer, Token};
use alloc::borrow::Cow;
use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cell::RefCell;
use core::fmt::Display;
use core::ops::Range;

/// `V` is an enum of the values that tokens carry.
pub struct Outside<'input, K, V, S: ?Sized = str> {
    source: &'input S,
    stream: Rc<Stream<K, V>>,
    next: usize,
}

struct Stream<K, V> {
    /// They cover the text without a gap.
    tokens: Vec<Token<K>>,
    is_skipped: fn(K) -> bool,
    /// The message of each invalid token, under its index.
    refusals: Vec<(usize, Cow<'static, str>)>,
    /// The values not yet taken, each under the index of its token.
    values: RefCell<vec::IntoIter<(usize, V)>>,
}

impl<'input, K: Kind, V, S: Text + ?Sized> Outside<'input, K, V, S> {
    /// `read` gives a token's kind and value, or `INVALID` for one that the grammar lacks. The text
    /// between tokens has the kind `gap`.
    pub fn new<T>(
        source: &'input S,
        items: impl IntoIterator<Item = (Result<T, impl Display>, Range<usize>)>,
        read: fn(T) -> (K, Option<V>),
        is_skipped: fn(K) -> bool,
        gap: K,
    ) -> Self {
        let (mut tokens, mut refusals, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let mut at = 0;
        for (item, Range { start, end }) in items {
            let is_mark = (1..=source.erased().mark_length()).contains(&end.max(1));
            if is_mark && item.is_err() {
                continue;
            }
            if let Some(message) = bad_span(source, at, start..end) {
                refusals.push((tokens.len(), message));
                tokens.push(Token { kind: K::INVALID, start: at, end: at });
                continue;
            }
            tokens.extend((at < start).then_some(Token { kind: gap, start: at, end: start }));
            let (kind, value, refusal) = match item.map(read) {
                Ok((kind, value)) if kind != K::INVALID => (kind, value, None),
                Ok(_) => (K::INVALID, None, Some("the grammar has no such token".into())),
                Err(error) => (K::INVALID, None, Some(error.to_string().into())),
            };
            values.extend(value.map(|value| (tokens.len(), value)));
            refusals.extend(refusal.map(|message| (tokens.len(), message)));
            tokens.push(Token { kind, start, end });
            at = end;
        }
        tokens.extend((at < source.bytes().len()).then_some(Token {
            kind: gap,
            start: at,
            end: source.bytes().len(),
        }));
        let values = RefCell::new(values.into_iter());
        Self { source, stream: Rc::new(Stream { tokens, is_skipped, refusals, values }), next: 0 }
    }

    /// Moves out the value of the token of this kind at `start`. Values are taken in the order of
    /// the text, each at most once.
    pub fn take_value(&self, kind: K, start: usize) -> Option<V> {
        let Stream { tokens, values, .. } = &*self.stream;
        let is_wanted = |token: Token<K>| token.start == start && token.kind == kind;
        values.borrow_mut().find(|&(index, _)| is_wanted(tokens[index])).map(|(_, value)| value)
    }
}

fn bad_span(
    source: &(impl Text + ?Sized),
    last_end: usize,
    span: Range<usize>,
) -> Option<Cow<'static, str>> {
    let fault = if span.start > span.end {
        "ends before it starts"
    } else if span.end > source.bytes().len() {
        "ends past the text"
    } else if span.start < last_end {
        "starts before the last token ended"
    } else if source.get(span.clone()).is_none() {
        "splits a character"
    } else {
        return None;
    };
    Some(format!("the lexer gave the next token the span {span:?}, which {fault}").into())
}

impl<'input, K: Kind, V, S: Text + ?Sized> Lexer<'input> for Outside<'input, K, V, S> {
    type Kind = K;
    type Text = S;

    #[inline]
    fn source(&self) -> &'input S {
        self.source
    }

    fn restart(&self) -> Self {
        Self { source: self.source, stream: Rc::clone(&self.stream), next: 0 }
    }

    fn next_token(&mut self, mut skipped: impl FnMut(Token<K>)) -> Token<K> {
        while let Some(&token) = self.stream.tokens.get(self.next) {
            self.next += 1;
            if !(self.stream.is_skipped)(token.kind) {
                return token;
            }
            skipped(token);
        }
        Token { kind: K::EOF, start: self.source.bytes().len(), end: self.source.bytes().len() }
    }

    fn flaw(&self) -> Flaw {
        let refusals = &self.stream.refusals;
        let found = refusals.binary_search_by_key(&self.next, |(index, _)| index + 1);
        found.map_or(Flaw::NoToken, |at| Flaw::Refused(refusals[at].1.clone()))
    }
}
