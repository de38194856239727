//! The lexer of a grammar's own token patterns.
//!
//! The tables of a [`Lexicon`] define it. Generated code adds a shortcut for the common cases, and
//! leaves all others to the tables.

use super::BYTE_ORDER_MARK;
use super::automaton::Automaton;
use super::keywords::Keywords;
use super::matcher::{Matcher, broken};
use crate::token::{Flaw, Kind, Lexer, Token};
use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;

/// A token function: from the opening and the rest of the text, the bytes of the rest that it takes.
type Finish = fn(&str, &str) -> Result<usize, Cow<'static, str>>;

/// Calls a user's token function as the scanner needs it.
///
/// # Errors
///
/// The function's message.
pub fn finish_with<'a, E: Into<Cow<'static, str>>>(
    function: impl FnOnce(&'a str, &'a str) -> Result<usize, E>,
    opening: &'a str,
    rest: &'a str,
) -> Result<usize, Cow<'static, str>> {
    function(opening, rest).map_err(Into::into)
}

#[derive(Debug)]
pub struct Lexicon<K: 'static> {
    pub automaton: Automaton,
    /// The start state of each mode, `main` first.
    pub starts: &'static [u16],
    pub outcomes: &'static [Outcome<K>],
    /// The kind of a byte-order mark.
    pub skipped: K,
}

/// What a match of one pattern is, and what then happens, in order.
pub type Outcome<K> = (K, &'static [Effect<K>]);

#[derive(Debug)]
pub enum Effect<K: 'static> {
    /// The text may be one of these instead.
    Keywords(&'static Keywords<K>),
    Finish(Finish),
    Push(u16),
    /// With no mode to leave it does nothing, and the parser judges the token.
    Pop,
}

/// The token patterns of a grammar.
pub trait Patterns: Copy {
    type Kind: Kind + 'static;

    fn lexicon(self) -> &'static Lexicon<Self::Kind>;

    fn is_skipped(self, kind: Self::Kind) -> bool;

    /// The kind and the end of the token at `start`, or `INVALID` to leave it to the tables. Before
    /// `horizon`, it must leave them all that may wander or that starts outside ASCII.
    #[inline]
    fn shortcut(_text: &[u8], _start: usize, _mode: u16, _horizon: usize) -> (Self::Kind, usize) {
        (Self::Kind::INVALID, 0)
    }
}

#[derive(Debug)]
pub struct Scanner<'input, P> {
    patterns: P,
    source: &'input str,
    at: usize,
    mode: u16,
    outer_modes: Vec<u16>,
    matcher: Matcher,
    flaw: Flaw,
}

impl<'input, P: Patterns> Scanner<'input, P> {
    #[inline]
    pub fn new(patterns: P, source: &'input str) -> Self {
        let mut matcher = Matcher::default();
        matcher.horizon = usize::from(source.starts_with(BYTE_ORDER_MARK));
        let (outer_modes, flaw) = (Vec::new(), Flaw::NoToken);
        Self { patterns, source, at: 0, mode: 0, outer_modes, matcher, flaw }
    }

    pub(super) fn is_in_pushed_mode(&self) -> bool {
        !self.outer_modes.is_empty()
    }

    /// The kind and the end of the token at `start`.
    #[cold]
    #[inline(never)]
    fn by_tables(&mut self, start: usize) -> (P::Kind, usize) {
        let (source, lexicon) = (self.source, self.patterns.lexicon());
        if start == source.len() {
            return (P::Kind::EOF, start);
        } else if start == 0 && source.starts_with(BYTE_ORDER_MARK) {
            return (lexicon.skipped, BYTE_ORDER_MARK.len());
        }
        let (automaton, state) = (&lexicon.automaton, lexicon.starts[usize::from(self.mode)]);
        let Some((outcome, mut end)) = self.matcher.longest(automaton, state, source, start) else {
            let (flaw, end) = broken(automaton, state, source, start);
            self.flaw = flaw;
            return (P::Kind::INVALID, end);
        };
        let (mut kind, effects) = lexicon.outcomes[outcome];
        for effect in effects {
            match *effect {
                Effect::Keywords(words) => kind = words.kind(source.as_bytes(), start, end, kind),
                Effect::Finish(function) => match finish(function, source, start, end) {
                    Ok(taken) => end += taken,
                    Err(message) => {
                        // The function may have read all the rest, so nothing reads that again.
                        self.flaw = Flaw::Refused(message);
                        return (P::Kind::INVALID, source.len());
                    }
                },
                Effect::Push(mode) => {
                    self.outer_modes.push(self.mode);
                    self.mode = mode;
                }
                Effect::Pop => self.mode = self.outer_modes.pop().unwrap_or(0),
            }
        }
        (kind, end)
    }
}

fn finish(
    function: Finish,
    source: &str,
    start: usize,
    end: usize,
) -> Result<usize, Cow<'static, str>> {
    let rest = &source[end..];
    let taken = function(&source[start..end], rest)?;
    if rest.is_char_boundary(taken) {
        return Ok(taken);
    }
    let place = if taken > rest.len() { "past the end of the text" } else { "inside a character" };
    Err(format!("the function that finishes this token ends it {place}").into())
}

impl<'input, P: Patterns> Lexer<'input> for Scanner<'input, P> {
    type Kind = P::Kind;

    #[inline]
    fn source(&self) -> &'input str {
        self.source
    }

    fn restart(&self) -> Self {
        Self::new(self.patterns, self.source)
    }

    #[inline]
    fn next_token(&mut self, mut skipped: impl FnMut(Token<P::Kind>)) -> Token<P::Kind> {
        let (text, mut start) = (self.source.as_bytes(), self.at);
        loop {
            let (mut kind, mut end) = P::shortcut(text, start, self.mode, self.matcher.horizon);
            if kind == P::Kind::INVALID {
                (kind, end) = self.by_tables(start);
            }
            let token = Token { kind, start, end };
            if !self.patterns.is_skipped(kind) {
                self.at = end;
                return token;
            }
            skipped(token);
            start = end;
        }
    }

    fn flaw(&self) -> Flaw {
        self.flaw.clone()
    }
}
